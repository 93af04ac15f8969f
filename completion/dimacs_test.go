package completion_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/matrix"
)

const cleanDIMACS = "c two clauses\np cnf 12 2\n1 -2 3 0\n-1 12 0\n"

var dimacsForms = map[string]string{
	"clean":        cleanDIMACS,
	"SATLIB":       "c\np cnf 12  2 \n 1 -2 3 0\n-1 12 0\n%\n0\n\n",
	"CRLF":         strings.ReplaceAll(cleanDIMACS, "\n", "\r\n") + "\x1a",
	"CR":           strings.ReplaceAll(cleanDIMACS, "\n", "\r"),
	"mark":         "\ufeff" + cleanDIMACS,
	"UTF-16":       "\xff\xfe" + strings.Join(strings.Split(cleanDIMACS, ""), "\x00") + "\x00",
	"tabs":         strings.ReplaceAll(cleanDIMACS, " ", "\t"),
	"pasted":       strings.NewReplacer(" ", "\u00a0", "-", "\u2212").Replace(cleanDIMACS),
	"capitals":     strings.ToUpper(cleanDIMACS),
	"legacy page":  "c caf\xe9\n" + cleanDIMACS,
	"free layout":  "p cnf 12 2\n+1\n\n-2\nc between\n# also\n3 0 -1 12\n0",
	"long comment": "c " + strings.Repeat("x", 1<<17) + "\n" + cleanDIMACS,
}

func TestDIMACSForms(t *testing.T) {
	want := &completion.CNF{Vars: 12, Clauses: [][]int{{1, -2, 3}, {-1, 12}}}
	for name, text := range dimacsForms {
		if got, err := completion.ReadDIMACS(strings.NewReader(text)); err != nil || !cmp.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

var dimacsFaults = []struct {
	text  string
	line  int
	cause string
	kind  error
}{
	{"", 1, "no header", completion.ErrSyntax},
	{"1 2 0\n", 1, "before the header", completion.ErrSyntax},
	{"p wcnf 2 1\n", 1, "the header is", completion.ErrSyntax},
	{"p cnf 2 1 1\n", 1, "the header is", completion.ErrSyntax},
	{"p cnf -2 1\n", 1, "number of variables", completion.ErrSyntax},
	{"p cnf 2 1\np cnf 2 1\n", 2, "only one", completion.ErrSyntax},
	{"p cnf 2 1\n1, 2, 0\n", 2, "not a literal", completion.ErrSyntax},
	{"p cnf 2 1\n1 -0\n", 2, "not a literal", completion.ErrSyntax},
	{"p cnf 2 1\n1 3 0\n", 2, "past the header's 2 variables", completion.ErrSyntax},
	{"p cnf 2 1\n-99999999999999999999 0\n", 2, "past the header's 2 variables", completion.ErrSyntax},
	{"p cnf 2 1\n1 0\n2 0\n", 3, "more than", completion.ErrSyntax},
	{"p cnf 2 2\n1 0\n", 2, "cut short", completion.ErrSyntax},
	{"p cnf 2 1\n1 2\n%\n0\n", 4, "does not end in 0", completion.ErrSyntax},
	{"p cnf 2 2\n1 0\n%\n2 0\n", 4, "follows the %", completion.ErrSyntax},
	{"\x1f\x8b\x08", 1, "gzip", completion.ErrSyntax},
	{"p cnf 1000000000 1\n", 1, "limit", matrix.ErrTooLarge},
	{"p cnf 1 99999999999999999999999\n", 1, "limit", matrix.ErrTooLarge},
}

func TestDIMACSFaults(t *testing.T) {
	for _, c := range dimacsFaults {
		_, err := completion.ReadDIMACS(strings.NewReader(c.text))
		var fault *completion.ParseError
		if !errors.As(err, &fault) || fault.Line != c.line || !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%q: got %v, want line %d and %q", c.text, err, c.line, c.cause)
		}
	}
	if _, err := completion.ReadDIMACS(iotest.ErrReader(io.ErrClosedPipe)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failed read gave %v", err)
	}
}

func TestDIMACSCutShortIsRefused(t *testing.T) {
	for end := range len(cleanDIMACS) - 1 {
		if c, err := completion.ReadDIMACS(strings.NewReader(cleanDIMACS[:end])); err == nil {
			t.Errorf("%q was read as %v", cleanDIMACS[:end], c)
		}
	}
}

func TestDIMACSLengthIsLimited(t *testing.T) {
	defer func(old int64) { *completion.MaxDIMACS = old }(*completion.MaxDIMACS)
	*completion.MaxDIMACS = int64(len(cleanDIMACS))
	if _, err := completion.ReadDIMACS(strings.NewReader(cleanDIMACS)); err != nil {
		t.Error(err)
	}
	if _, err := completion.ReadDIMACS(strings.NewReader(cleanDIMACS + " ")); !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func FuzzReadDIMACS(f *testing.F) {
	for _, text := range dimacsForms {
		f.Add([]byte(text[:min(len(text), 200)]))
	}
	for _, c := range dimacsFaults {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := completion.ReadDIMACS(bytes.NewReader(data))
		if err != nil {
			var fault *completion.ParseError
			if !errors.As(err, &fault) || !errors.Is(err, completion.ErrSyntax) && !errors.Is(err, matrix.ErrTooLarge) {
				t.Fatalf("an error of no kind: %v", err)
			}
			return
		}
		if err := completion.CheckCNF(gf2, c); errors.Is(err, completion.ErrFormula) {
			t.Fatal(err)
		}
		text := fmt.Appendf(nil, "p cnf %d %d\n", c.Vars, len(c.Clauses))
		for _, clause := range c.Clauses {
			text = fmt.Appendf(text, "%s 0\n", strings.Trim(fmt.Sprint(clause), "[]"))
		}
		if again, err := completion.ReadDIMACS(bytes.NewReader(text)); err != nil || fmt.Sprint(again) != fmt.Sprint(c) {
			t.Fatalf("%v reads back as %v, %v", c, again, err)
		}
	})
}
