package matio_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

var smsFiles = map[string]string{
	"2 3 M\n1 1 5\n2 3 -70\n0 0 0\n":                             "5 0 0; 0 0 -70",
	"% c\n 2\t2  M \r\n\r\n2 1 1/3\r\n1 2 0\r\n2 1 1\r\n0 0 0":   "0 0; 4/3 0",
	"1 2 R\n1 2 -0.25\n1 1 18446744073709551617\n0 0 0\n# end\n": "18446744073709551617 -1/4",
	"1 1 M\n1 1 2\n1 1 -2\n0 0 0\n":                              "0",
	"2 1 M\n0 0 0\n":                                             "0; 0",
	// These are tables.
	"1 2 M\n3 4 5\n": "1 2 M; 3 4 5",
	"2 2 M\n1 1 x\n": "2 2 M; 1 1 x",
	"2,2,M\n0,0,0\n": "2 2 M; 0 0 0",
}

const alistHead = "3 2\n2 2\n1 2 1\n2 2\n"

var alistFiles = map[string]string{
	alistHead + "1 0\n1 2\n2 0\n1 2\n2 3\n":                     "1 1 0; 0 1 1",
	"# a code\n" + alistHead + "1\n2 1\n2 # last\n2 1\n3 2\n\n": "1 1 0; 0 1 1",
	"3 1\n1 2\n1 0 1\n2\n1\n\n1\n1 3\n":                         "1 0 1",
	"2 3\n2 1\n2 1\n1 1 1\n1 3\n2 0\n1\n2\n1\n":                 "1 0; 0 1; 1 0",
	"2 2\n2 2\n2 2\n2 2\n":                                      "2 2; 2 2; 2 2; 2 2",
}

// boeing returns a header with the given counts of lines, type and formats.
func boeing(counts, kind, formats string) string {
	return fmt.Sprintf("%-72s%-8s\n  %s\n%s\n%s\n", "1Title, with words", "KEY", counts, kind, formats)
}

var boeingFiles = map[string]string{
	boeing("3 1 1 1", "rua 2 3 3 0", "(4I1) (3I1) (3E8.1)") +
		"1334\n122\n-1.5E+00-2.0D+01 2.5-001\n": "-3/2 0 0; -20 0 1/4",
	boeing("4 2 1 1", "isa 2 2 2 0", "(2I4) (2I4) (2I4)") +
		"   1   3\n   3\n   1   2\n   7  -8\n": "7 -8; -8 0",
	boeing("2 1 1 0", "pra 1 2 1", "(3I2) (3I2)") + " 1 1 2\n 1\n": "0 1",
	boeing("3 1 1 1", "RZA 2 2 1 0", "(3I2) (3I2) (1P,2F6.2)") +
		" 1 2 2\n 2\n 30.00\n": "0 -3; 3 0",
	boeing("3 1 1 1", "rua 1 2 2 0", "(3I2) (3I2) (2E8.2)") + " 1 2 3\n 1 1\n     250 1.0E 01\n": "5/2 10",
	boeing("4 1 1 2", "cha 2 2 1 0", "(3I2) (3I2) (E9.1)") +
		" 1 2 2\n 2\n 1.0\n 2.0\n": "0 -2*t+1; 2*t+1 0",
	boeing("4 1 1 1 1", "RUA 1 1 1 0", "(2I2) (1I2) (1P1D9.1) (1E9.1)") + "F 1 0\n 1 2\n 1\n 4.0D0\n 9.0\n": "4",
}

func pack(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	testutil.Must(io.WriteString(w, text))
	w.Close()
	return packed.String()
}

func TestSparseFormats(t *testing.T) {
	others := map[string]string{realGeneral + "1 2 1\n1 2 5\n": "0 5", "\ufeffx, 1\r\n": "x 1"}
	for _, files := range []map[string]string{smsFiles, alistFiles, boeingFiles, others} {
		for text, want := range files {
			// Members of a gzip file follow each other.
			for _, form := range []string{text, pack(text), pack(text[:4]) + pack(text[4:])} {
				a, err := matio.Read(iotest.OneByteReader(strings.NewReader(form)), gaussians, nil)
				if err != nil {
					t.Errorf("%q: %v", text, err)
				} else if got := show(a); got != want {
					t.Errorf("%q: got %s, want %s", text, got, want)
				}
			}
		}
	}
}

var realHeader = boeing("3 1 1 1", "rua 2 2 2 0", "(3I2) (2I2) (2E8.1)")

var badSparse = []refusal{
	{"2 2 M\n1 1 5\n", matio.ErrSyntax, 2, 6, "cut short"},
	{"2 2 M\n1 3 5\n0 0 0", matrix.ErrShape, 2, 3, "from 1 to 2"},
	{"2 2 M\n0 0 5\n0 0 0", matrix.ErrShape, 2, 1, "from 1 to 2"},
	{"2 2 M\n1 1 - 5\n0 0 0", matio.ErrSyntax, 2, 5, "not a number"},
	{"2 2 M\n1 1 1/0\n0 0 0", matio.ErrSyntax, 2, 5, "fraction"},
	{"2 2 M\n1 1 1 1\n0 0 0", matio.ErrSyntax, 2, 7, "unexpected"},
	{"2 2 M\n0 0 0\n1 1 1", matio.ErrSyntax, 3, 1, "more after"},
	{"20000000 2 M\n0 0 0", matrix.ErrTooLarge, 1, 1, "limit"},

	{alistHead + "1\n1 2\n2\n1 2\n", matio.ErrSyntax, 8, 4, "cut short"},
	{alistHead + "1\n1 2\n2\n1 3\n2 3\n", matio.ErrSyntax, 8, 3, "does not list"},
	{alistHead + "1\n1 2\n2\n1 1\n2 3\n", matio.ErrSyntax, 8, 3, "twice"},
	{alistHead + "1\n1 2\n1\n1 2\n2 3\n", matio.ErrSyntax, 7, 1, "3 columns list it"},
	{alistHead + "1\n1 3\n", matrix.ErrShape, 6, 3, "from 1 to 2"},
	{alistHead + "1\n1 2\n2\n1 2\n2 3\n4", matio.ErrSyntax, 10, 1, "unexpected"},
	{"3 2\n2 2\n1 2 1\n2 1\n", matio.ErrSyntax, 4, 3, "add up"},
	{"3 2\n2 2\n1 2 1\n3 1\n", matio.ErrSyntax, 4, 1, "largest"},
	{"3 99999999\n2 2\n1 2 1\n2 2\n", matrix.ErrTooLarge, 1, 3, "limit"},

	{realHeader + " 1 2 3\n 1 2\n", matio.ErrSyntax, 6, 5, "cut short"},
	{realHeader + " 1 3 2\n", matio.ErrSyntax, 5, 6, "must rise"},
	{realHeader + " 1 2 3\n 1 3\n", matrix.ErrShape, 6, 4, "from 1 to 2"},
	{realHeader + " 1 2 3\n 1 2\n 1.0\n", matio.ErrSyntax, 7, 1, "2 numbers"},
	{realHeader + " 1 2 3\n 1 2\n 1.0 2.0\n 3.0", matio.ErrSyntax, 8, 2, "more after"},
	{boeing("3 1 1 1", "rse 2 2 2 3", "(3I2)"), matio.ErrSyntax, 3, 1, "assemble"},
	{boeing("3 1 1 1", "rua 2 2 2 0", "(3I2) (2A2)"), matio.ErrSyntax, 4, 7, "Fortran format"},
	{boeing("3 1 1 1", "rua 2 2 999999999 0", "(3I2)"), matrix.ErrTooLarge, 3, 9, "limit"},

	{pack("1, 2\n")[:20], matio.ErrSyntax, 0, 0, "cut short"},
	{pack("1, 2\n") + "and then some more", matio.ErrSyntax, 0, 0, "damaged"},
	{pack(pack("1, 2\n")), matio.ErrSyntax, 0, 0, "twice"},
}

func TestBadSparse(t *testing.T) {
	for _, c := range badSparse {
		c.check(t, nil)
	}
}

// A wrong checksum comes after the last entry, and must still be seen.
func TestDamagedGzip(t *testing.T) {
	for _, files := range []map[string]string{smsFiles, alistFiles, boeingFiles} {
		for text, want := range files {
			if strings.Contains(want, "M") {
				continue // only a short table may begin like SMS
			}
			packed := []byte(pack(text + strings.Repeat("\n", 1<<17)))
			packed[len(packed)-5]++
			if _, err := matio.Parse(string(packed), gaussians); !errors.Is(err, matio.ErrSyntax) {
				t.Errorf("%q: got %v", text, err)
			}
		}
	}
}

func TestHugeShapeCostsNothing(t *testing.T) {
	for _, text := range []string{
		"10000000 10000000 M\n10000000 1 2\n1 10000000 3\n0 0 0\n",
		realGeneral + "10000000 10000000 2\n10000000 1 2\n1 10000000 3\n",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		a := testutil.Must(matio.Parse(text, rationals))
		runtime.ReadMemStats(&after)
		if rows, _ := a.Dims(); rows != 1e7 || after.TotalAlloc-before.TotalAlloc > 4<<20 {
			t.Errorf("%q: %d rows took %d bytes", text, rows, after.TotalAlloc-before.TotalAlloc)
		}
	}
}

func TestWriteSMS(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(0, 9).Draw(t, "rows"), rapid.IntRange(0, 9).Draw(t, "cols")
		var terms []matrix.Term[*big.Rat]
		for range rapid.IntRange(0, rows*cols).Draw(t, "terms") {
			terms = append(terms, matrix.Term[*big.Rat]{
				Var: matrix.Constant, Coef: big.NewRat(rapid.Int64().Draw(t, "a"), rapid.Int64Range(1, 3).Draw(t, "b")),
				Row: rapid.IntRange(0, rows-1).Draw(t, "row"), Col: rapid.IntRange(0, cols-1).Draw(t, "col"),
			})
		}
		a := testutil.Must(matrix.NewSparseSpace(rationals, rows, cols, 0, terms))
		var out bytes.Buffer
		if err := matio.WriteSMS(&out, a); err != nil {
			t.Fatal(err)
		}
		lines := strings.SplitAfter(out.String(), "\n")
		shuffled := rapid.Permutation(lines[1:len(lines)-2]).Draw(t, "order")
		for _, text := range []string{out.String(), lines[0] + strings.Join(shuffled, "") + "0 0 0"} {
			if err := readsBack(a, []byte(text), matio.Constant); err != nil {
				t.Fatal(err)
			}
		}
	})
	for _, text := range []string{"1, x", "1, <t>"} {
		var out bytes.Buffer
		err := matio.WriteSMS(&out, testutil.Must(matio.Parse(text, testutil.Must(field.NewGalois(2, 2)))))
		if !errors.Is(err, matio.ErrEntries) || out.Len() > 0 {
			t.Errorf("%q: wrote %q, with the error %v", text, out.String(), err)
		}
	}
}

func TestLargeCorpus(t *testing.T) {
	f := testutil.Must(field.NewPrime(42013))
	for name, want := range map[string][3]int{
		"CAG_mat364.sms.gz":                  {364, 364, 13585},
		"Trefethen_2000.sms.gz":              {2000, 2000, 41906},
		"bibd_14_7.sms.gz":                   {91, 3432, 72072},
		"10GBPS-ETHERNET_1723_2048.alist.gz": {384, 2048, 12288},
		"MACKAY_4000_8000.alist.gz":          {4000, 8000, 24000},
		"DVB-S2_64800x32400.alist.gz":        {32400, 64800, 226799},
		"DVB-S2_64800x6480.alist.gz":         {6480, 64800, 194399},
		"Franz8.mtx.gz":                      {16728, 7176, 100368},
	} {
		data := testutil.Must(os.ReadFile(testutil.Corpus(t, "data", "large", name)))
		a, err := matio.Read(bytes.NewReader(data), f, nil)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		var got [3]int
		got[0], got[1] = a.Dims()
		for range a.Terms() {
			got[2]++
		}
		if got != want {
			t.Errorf("%s: got %v rows, columns and entries, want %v", name, got, want)
		}
	}
}

// fuzzFormat checks that a text is refused in a documented way or else survives
// writing, and that gzip changes nothing.
func fuzzFormat(f *testing.F, files map[string]string) {
	for text := range files {
		f.Add(text)
	}
	for _, c := range badSparse {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		a, err := matio.Parse(text, gaussians)
		if strings.HasPrefix(text, "\x1f\x8b") {
			if err != nil && !errors.As(err, new(*matio.ParseError)) {
				checkError(t, text, err)
			}
			return
		}
		b, packedErr := matio.Parse(pack(text), gaussians)
		if (err == nil) != (packedErr == nil) || !a.Equal(b) {
			t.Fatalf("got %v, %v, but with gzip %v, %v", a, err, b, packedErr)
		}
		var out bytes.Buffer
		if err != nil {
			checkError(t, text, err)
		} else if matio.WriteSMS(&out, a) == nil {
			if err := readsBack(a, out.Bytes(), matio.Constant); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func FuzzSMS(f *testing.F)    { fuzzFormat(f, smsFiles) }
func FuzzAlist(f *testing.F)  { fuzzFormat(f, alistFiles) }
func FuzzBoeing(f *testing.F) { fuzzFormat(f, boeingFiles) }
func FuzzGzip(f *testing.F) {
	fuzzFormat(f, map[string]string{pack("1, x\n"): "", pack("1 1 M\n0 0 0"): ""})
}

func BenchmarkReadSMS(b *testing.B) {
	const size = 500_000
	data := fmt.Appendln(nil, size, size, "M")
	for k := range 5 * size {
		data = fmt.Appendln(data, 1+k/5, 1+(k/5+k%5*700)%size, 1-k%2*2)
	}
	text, f := string(data)+"0 0 0\n", testutil.Must(field.NewPrime(42013))
	for name, file := range map[string]string{"plain": text, "gzip": pack(text)} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				testutil.Must(matio.Parse(file, f))
			}
		})
	}
}
