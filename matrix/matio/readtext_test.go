package matio_test

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

var rationals field.Field[*big.Rat] = field.Rationals{}

// show prints a space without the help of the package under test.
func show[E any](a *matrix.Space[E]) string {
	rows, cols := a.Dims()
	cells := make([]string, rows*cols)
	for term := range a.Terms() {
		text := a.Field().Format(term.Coef)
		if term.Var != matrix.Constant {
			text = map[bool]string{true: strings.TrimSuffix(text, "1"), false: text}[text == "1" || text == "-1"] + a.Name(term.Var)
		}
		cell := &cells[term.Row*cols+term.Col]
		if *cell != "" && text[0] != '-' {
			*cell += "+"
		}
		*cell += text
	}
	var b strings.Builder
	for i, cell := range cells {
		if i > 0 {
			b.WriteString(map[bool]string{true: "; ", false: " "}[i%cols == 0])
		}
		if cell == "" {
			cell = "0"
		}
		b.WriteString(cell)
	}
	return b.String()
}

// texts has, for each matrix as show prints it, the ways to write it.
var texts = map[string][]string{
	"x 2y; -1 0": {
		"x, 2*y\n-1, 0\n", "x,2y\r\n-1,0", "x,2 y\r-1,0\r", "\ufeffx 2y\n−1 0\x1a", "x\t2 y\n-1\t0\n", "x;2y\n-1;0\n",
		"  x    2y\n\n\n -1     0  \n", "\tx\t2y\n\t-1\t0", "x\t\t2y\n-1\t0", "x,\t2y\n-1,\t0", "x\u00a02y\n–1\u00a00",
		`"x","2 y"` + "\n" + `"-1","0"`, "'x' '2 y'\n“-1” 0", "x,2y,\n,,\n-1,0,\n", ",x,2y\n,-1,0", "x;2y;\n-1;0;",
		"x, 2y;\n-1, 0;", "x, 2y; -1, 0", "sep=;\nx;2y\n-1;0", "\u200bx,2y\u200b\n-1,0",
		"# a, b\nx, 2y # first\n% c\n// d\n-1, 0 % last row\n", "# caf\xe9\nx, 2y\n-1, 0", "%{\n1, 1\n%}\nx, 2y\n#= 2, 2\n=#\n-1, 0",
		"My matrix\nx, 2y\n-1, 0", "Jacobian,,\nx,2y,\n-1,0,", "Table 1: the example (2024)\nx 2y\n-1 0", "Example\n\nx 2y\n-1 0",
		"2×2 Matrix{Num}:\n  x  2y\n -1   0", "A =\n\n  x 2*y\n -1 0\n", "A =\n[ x, 2*y]\n[-1,   0]\n", "[  x 2*y]\n[ -1   0]",
		"[[x, 2*y], [-1, 0]]", "[\n [x,\n  2 y],  # one\n [-1, 0,],\n]\n", "[(x, 2*y), (-1, 0)]", "[[x 2*y]\n [-1 0]]", "[['x', '2*y'], ['-1', '0']]",
		"M = matrix(SR, [[x, 2*y], [-1, 0]])", "from sympy import *\nx, y = symbols('x y')\nMatrix([[x, 2*y], [-1, 0]])",
		"np.array([[x, 2*y], [-1, 0]], dtype=object)", "{{x, 2 y}, {-1, 0}}", "Out[3]= {{x, 2 y}, (* two *)\n {-1, 0}} // MatrixForm",
		"A = [x 2*y; -1 0];", "syms x y\nA = [x, 2*y; ...\n -1, 0]; % done", "[x 2y\n -1 0]", "[x, 2 y; -1, 0]", "[x y + y; -1 0]", "[[x 2y]; [-1 0]]",
		"x 2y\u2028-1 0", "x 2y # one\v-1 0", "x 2y\u0085-1 0\f", "x, 20e–1y\n-1, 0", "# name: A\n# type: matrix\nx 2y\n-1 0",
		"```julia\n[x 2y; -1 0]\n```", "2x2 example\nx, 2y\n-1, 0", "Skew example\n[x 2y; -1 0]", "(x), 4y/2\n-(3-2), x-x", "x^1, y+y\n-x^0, 0e0",
	},
	"1/2 -3/2x; 1 2": {
		"0,5;-1,5x\n1;2", "0,5\t-1,5*x\n1\t2", "\"0,5\",\"-1,5 x\"\n1,2", "0,5 -1,5x\n1 2", ".5, -3/2*x\n1., 2", "[1//2 -15e-1x; 1 2]",
	},
	"x-y":                    {"x - y", "x-y", "x- y", "{{x -y}}", "[[x - y]]"},
	"x -y":                   {"x -y", "[x -y]", "x;-y", "{x, -y}", "x,-y,"},
	"x; y":                   {"x\ny", "[x; y]", "[[x], [y]]", "x;\ny;"},
	"1 2 3":                  {"[1 2, 3]", "1,2,3"},
	"1 2; 3 4":               {"1 2; 3 4", "[[1 2], [3 4]]", "1,2\n3,4", "\t1,2\n\t3,4", "[[1. 2.]\n [3. 4.]]"},
	"α 2β; alpha beta":       {`{{\[Alpha], 2 \[Beta]}, {alpha, beta}}`, "α 2β\nalpha beta"},
	"alpha beta; 1 2":        {"alpha beta\n1 2"},
	"mass 0; 0 cost":         {"mass 0\n0 cost", "mass, 0\n0, cost"},
	"Vin 0; 1 2":             {"Vin, 0\n1, 2", "[Vin 0; 1 2]"},
	"a[1,2] a_{2,1}":         {"a[1, 2], a_{2,1}", "a[1,2] a_{2,1}", "{{a[1, 2], a_{2,1}}}"},
	"x y xy":                 {"#edmonds:variables x y xy\nx, y, xy"},
	"2 2 2; 1 1 1; 2 2 1":    {"2 2 2\n1 1 1\n2 2 1"},
	"18446744073709551617 0": {"2^64+1, 0"},
}

func TestDialects(t *testing.T) {
	for want, list := range texts {
		for _, text := range list {
			if a, err := matio.Read(iotest.OneByteReader(strings.NewReader(text)), rationals, nil); err != nil {
				t.Errorf("%q: %v", text, err)
			} else if got := show(a); got != want {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}

func TestEncodings(t *testing.T) {
	for text, want := range map[string]string{
		"α, −1\r\n0, 2\r\n": "α -1; 0 2",
		"%%MatrixMarket matrix array real general\r\n1 2\r\n3\r\n4": "3 4",
	} {
		for _, e := range []encoding.Encoding{
			unicode.UTF8BOM, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		} {
			if a, err := matio.Parse(testutil.Must(e.NewEncoder().String(text)), rationals); err != nil || show(a) != want {
				t.Errorf("%q in %v: got %v, %v", text, e, a, err)
			}
		}
	}
}

type refusal struct {
	text         string
	kind         error
	line, column int
	words        string
}

func (c refusal) check(t *testing.T, opts *matio.Options) {
	t.Helper()
	a, err := matio.Read(strings.NewReader(c.text), rationals, opts)
	at := &matio.ParseError{}
	errors.As(err, &at)
	if a != nil || !errors.Is(err, c.kind) || at.Line != c.line || at.Column != c.column ||
		!strings.Contains(err.Error(), c.words) || !strings.HasPrefix(err.Error(), "matio: ") {
		t.Errorf("%.60q: got %v, want %v at %d:%d with %q", c.text, err, c.kind, c.line, c.column, c.words)
	}
}

var badTexts = []refusal{
	{"", matio.ErrSyntax, 1, 1, "no matrix"},
	{"# only\n", matio.ErrSyntax, 2, 1, "no matrix"},
	{"α, $\n1, 2", matio.ErrSyntax, 1, 4, `"$"`},
	{"1, 2\n3, caf\xe9", matio.ErrSyntax, 2, 7, "UTF-8"},
	{"1,,2\n3,4,5", matio.ErrSyntax, 1, 3, "empty"},
	{"1\t\t\n\t1\t\n\t\t1", matio.ErrSyntax, 2, 1, "empty"},
	{"1\t\t2\n3\t4\t", matio.ErrSyntax, 1, 3, "empty"},
	{",0,1\n0,5,6\n1,7,8", matio.ErrSyntax, 1, 1, "empty"},
	{"1, 2\n#N/A, 3\n4, 5", matio.ErrSyntax, 2, 1, "spreadsheet"},
	{"1;2\n#NV;3\n4;5", matio.ErrSyntax, 2, 1, "spreadsheet"},
	{"1;2\n#¡DIV/0!;3\n4;5", matio.ErrSyntax, 2, 1, "spreadsheet"},
	{"1;WAHR", matio.ErrSyntax, 1, 3, "not a number"},
	{"{{Sqrt[4], 2}, {1, 1}}", matio.ErrSyntax, 1, 3, "Sqrt[4]"},
	{" Columns 1 through 4\n1 2 3 4\n Columns 5 through 8\n5 6 7 8", matio.ErrSyntax, 1, 2, "mat2str"},
	{"1, 50%\n2, 3", matio.ErrSyntax, 1, 6, `"%"`},
	{"NaN 1\n2 3", matio.ErrSyntax, 1, 1, "NaN"},
	{"1 2 ...\n3 4 ...", matio.ErrSyntax, 1, 5, `"."`},
	{"[[1 2 ... 9]\n [1 2 ... 9]]", matio.ErrSyntax, 1, 7, `"."`},
	{"[[1, 2], [3, 4]", matio.ErrSyntax, 1, 1, "never closed"},
	{"[[1, 2}]", matio.ErrSyntax, 1, 7, `expected "]"`},
	{"[1 2; 3 4]'", matio.ErrSyntax, 1, 11, "after the matrix"},
	{"{{1, 2}} // Transpose", matio.ErrSyntax, 1, 10, "after the matrix"},
	{"A = [1 2]\nB = [3 4]", matio.ErrSyntax, 2, 1, "after the matrix"},
	{"matrix(GF(2), [[1, 1], [1, -1]])", matio.ErrAmbiguous, 1, 1, "function"},
	{"(* open\n1", matio.ErrSyntax, 1, 1, "never closed"},
	{"Title\n%%MatrixMarket matrix array real general\n1 1\n1", matio.ErrSyntax, 2, 1, "banner"},
	{"\x1b[31m%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 1", matio.ErrSyntax, 1, 6, "banner"},
	{"1 2:\n3 4", matio.ErrSyntax, 1, 4, `":"`},
	{"#edmonds:variables x\nx, y", matio.ErrSyntax, 2, 4, "declared"},
	{"\x1f\x8b\x08", matio.ErrSyntax, 0, 0, "gzip"},
	{"\x00\x00\x00\x00", matio.ErrSyntax, 0, 0, "not text"},

	{"1, 2\n\n3", matrix.ErrShape, 3, 1, "row 2 has 1 entry"},
	{"x, y\n1, 2, 3\n4, 5, 6", matrix.ErrShape, 2, 1, "row 2 has 3"},
	{"mass, 0\n1, 2, 3", matrix.ErrShape, 2, 1, "row 2 has 3"},
	{"#edmonds:shape 2 1\n1\n", matrix.ErrShape, 1, 1, "cut short"},
	{"#edmonds:field GF(7)\n6", matrix.ErrField, 1, 1, "GF(7)"},
	{"1, 1/(2-2)", matrix.ErrField, 1, 6, "division by zero"},

	{"1, x\ny, 1+y*x", matio.ErrNonlinear, 2, 6, `"y*x"`},
	{"{{x y}}", matio.ErrNonlinear, 1, 3, "not linear"},
	{"inv(x)", matio.ErrNonlinear, 1, 1, "not linear"},
	{"x²", matio.ErrNonlinear, 1, 1, "not linear"},

	{"1/x", matio.ErrAmbiguous, 1, 2, "quotient"},
	{"1, x\ny, xy", matio.ErrAmbiguous, 2, 4, "write *"},
	{"e, 2e+1", matio.ErrAmbiguous, 1, 4, "write *"},
	{"[1 2i; 3 4]", matio.ErrAmbiguous, 1, 4, "imaginary"},
	{"1,2;3,4", matio.ErrAmbiguous, 1, 1, "layout"},
	{"[x, 1 -y]", matio.ErrAmbiguous, 1, 2, "layout"},
	{"1 -1\t2 -3", matio.ErrAmbiguous, 1, 1, "layout"},
	{"0,5 -1,5\n1,5 -2,5", matio.ErrAmbiguous, 1, 1, "layout"},
	{"0,5, 1,5\n2,5, 3,5", matio.ErrAmbiguous, 1, 1, "layout"},
	{"1,000,2\n3,000,4", matio.ErrAmbiguous, 1, 3, "thousands"},
	{"1 000 2", matio.ErrAmbiguous, 1, 3, "thousands"},
	{"1,234\t5", matio.ErrAmbiguous, 1, 1, "thousands"},
	{"1.234;5\n1;2", matio.ErrAmbiguous, 1, 1, "thousands"},
	{"1.5;0,5\n1;2", matio.ErrAmbiguous, 1, 5, "decimal mark"},
	{"[[1,2] [3,4]]", matio.ErrAmbiguous, 1, 8, "side by side"},
	{"My matrix\nx 1\n1 0", matio.ErrAmbiguous, 1, 1, "heading"},
	{"Example 1\nx 1\n1 0", matio.ErrAmbiguous, 1, 1, "heading"},
	{"cost,price\n1,2", matio.ErrAmbiguous, 1, 1, "heading"},
	{"1,2\nTotal,2", matio.ErrAmbiguous, 2, 1, "remark"},
	{"1,(5)", matio.ErrAmbiguous, 1, 3, "negative"},
	{"A matrix\nx 1\n1 0", matio.ErrAmbiguous, 1, 1, "heading"},
	{"1,02-Jan", matio.ErrAmbiguous, 1, 3, "date"},
	{"5 5 5\n1 1 1\n2 2 1\n3 3 1\n4 4 1\n5 5 1", matio.ErrAmbiguous, 1, 1, "banner"},
	{"1  ⋅  2\n3  ⋅  4", matio.ErrAmbiguous, 1, 4, "write 0"},
	{"1\t-\t2\n3\t-\t4", matio.ErrAmbiguous, 1, 3, "write 0"},
	{"(1 -2)\n(3 -4)", matio.ErrAmbiguous, 1, 1, "one entry or a row"},
	{"1\u00a0234\n1\u00a0567", matio.ErrAmbiguous, 1, 3, "thousands"},
	{"1 1/2\t2\n3 1/4\t1", matio.ErrAmbiguous, 1, 3, "3/2"},
	{"[0,5 1,5; 2,5 3,5]", matio.ErrAmbiguous, 1, 2, "layout"},
	{"[1;2;;3;4]", matio.ErrAmbiguous, 1, 5, "Julia"},
	{"1;01. Feb", matio.ErrAmbiguous, 1, 3, "date"},
	{"1;02-janv", matio.ErrAmbiguous, 1, 3, "date"},
	{"1,Jan-02", matio.ErrAmbiguous, 1, 3, "date"},
	{"1,1/2/24", matio.ErrAmbiguous, 1, 3, "date"},
	{"1 -1.#IND", matio.ErrAmbiguous, 1, 6, "not a number"},
	{"[1f-3 2]", matio.ErrAmbiguous, 1, 2, "exponent"},
	{"[0b101 1]", matio.ErrAmbiguous, 1, 2, "binary"},
	{"123\\\n456 1", matio.ErrAmbiguous, 1, 4, "backslash"},
	{"A =\nDiagonal Matrix\n1 0\n0 1", matio.ErrAmbiguous, 2, 1, "heading"},
	{"# type: sparse matrix\n1 1 5\n2 2 3", matio.ErrAmbiguous, 1, 1, "Octave"},
	{"# type: matrix\n1 2\n# type: matrix\n3 4", matio.ErrAmbiguous, 3, 1, "second matrix"},

	{"1e999999999", matrix.ErrTooLarge, 1, 3, "exponent"},
	{"x^1000000000", matrix.ErrTooLarge, 1, 3, "exponent"},
	{"<1e9999>^999", matrix.ErrTooLarge, 1, 1, "larger than its text"},
	{"#edmonds:shape 1000000000 0", matrix.ErrTooLarge, 1, 1, "limit"},
}

func TestBadText(t *testing.T) {
	for _, c := range badTexts {
		c.check(t, nil)
	}
	refusal{strings.Repeat("[", 1e6), matrix.ErrTooLarge, 1, 5003, "nested"}.check(t, nil)
	refusal{strings.Repeat("(", 1e6), matrix.ErrTooLarge, 1, 5001, "nested"}.check(t, nil)
	refusal{strings.Repeat("% c\n", 3000) + realGeneral + "2 2 1\n1 1 5", matio.ErrSyntax, 3001, 1, "banner"}.check(t, nil)
	refusal{"1, x", matio.ErrEntries, 1, 4, "numbers"}.check(t, &matio.Options{Entries: matio.Generic})
	refusal{"1", matio.ErrEntries, 0, 0, "reading"}.check(t, &matio.Options{Entries: 9})
	for _, text := range []string{strings.Repeat("1e9999\n", 1e5), strings.Repeat("1e-9999,", 1e5), "1e9999*(" + strings.Repeat("x+", 1e5) + "x)"} {
		if _, err := matio.Parse(text, rationals); !errors.Is(err, matrix.ErrTooLarge) {
			t.Errorf("%.20q: got %v", text, err)
		}
	}
}

func TestLongTexts(t *testing.T) {
	refusal{strings.Repeat("1\n", 2e6+1), matrix.ErrTooLarge, 2e6 + 1, 1, "2000000 rows"}.check(t, nil)
	refusal{"#edmonds:variables " + strings.Repeat("a ", 1e7+1) + "\n1", matrix.ErrTooLarge, 1, 1, "10000000 variables"}.check(t, nil)
	tall := testutil.Must(matrix.NewSparseSpace(rationals, 2e6+1, 1, 0, nil))
	if err := matio.WriteText(io.Discard, tall); !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("a text that cannot be read back: got %v", err)
	}
	// So many rows are counted before they are listed.
	const n = 17_000
	for _, text := range []string{strings.Repeat("0\n\n", n) + "x", "[" + strings.Repeat("[0],", n) + "[x]]"} {
		if got := show(testutil.Must(matio.Parse(text, rationals))); got != strings.Repeat("0; ", n)+"x" {
			t.Errorf("%.20q: got %d bytes that end with %q", text, len(got), got[max(0, len(got)-20):])
		}
	}
}

func TestNotes(t *testing.T) {
	for text, want := range map[string]string{
		"My matrix\n1, 2":  "skipped as a title",
		"{{1, I}}":         "I was read as a variable",
		"A,B\n1,2":         "column headings",
		"r1,1,2\nr2,3,4":   "row labels",
		"1,250;2\n3;4":     "decimal comma",
		"[x₁ x1]":          "two variables",
		"g, h, i\n1, 2, x": "",
	} {
		var notes string
		testutil.Must(matio.Read(strings.NewReader(text), rationals, &matio.Options{Note: func(text string) { notes += text }}))
		if !strings.Contains(notes, want) || want == "" && notes != "" {
			t.Errorf("%q: got the notes %q, want %q", text, notes, want)
		}
	}
}

func TestVariableOrder(t *testing.T) {
	for text, want := range map[string]string{
		"y, x10, x2, x, x02, B, z-z":         "[B x x02 x2 x10 y z]",
		"#edmonds:variables y unused x\nx,y": "[y unused x]",
	} {
		if got := fmt.Sprint(names(testutil.Must(matio.Parse(text, rationals)))); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func names[E any](a *matrix.Space[E]) []string {
	list := make([]string, a.Vars())
	for v := range list {
		list[v] = a.Name(v)
	}
	return list
}

func TestEmptyShapes(t *testing.T) {
	for text, want := range map[string][2]int{"[]": {0, 0}, "{}": {0, 0}, "[[], []]": {2, 0}, "#edmonds:shape 0 3": {0, 3}} {
		if rows, cols := testutil.Must(matio.Parse(text, rationals)).Dims(); [2]int{rows, cols} != want {
			t.Errorf("%q: got %d×%d", text, rows, cols)
		}
	}
}

func TestFiniteFields(t *testing.T) {
	if got := show(testutil.Must(matio.Parse("1/2, -x, 7y, 0.1", testutil.Must(field.NewPrime(7))))); got != "4 6x 0 5" {
		t.Errorf("over GF(7): got %s", got)
	}
	// An integer is a multiple of 1, never the number of an element.
	if got := show(testutil.Must(matio.Parse("2, 3, <t+1>*<t>", testutil.Must(field.NewGalois(2, 2))))); got != "0 1 1" {
		t.Errorf("over GF(4): got %s", got)
	}
	if _, err := matio.Parse("0.5", testutil.Must(field.NewPrime(2))); !errors.Is(err, matrix.ErrField) {
		t.Errorf("one half over GF(2): got %v", err)
	}
}

// A reader that fails must never pass for a file that ends.
func TestReaderErrors(t *testing.T) {
	broken := errors.New("broken")
	for _, text := range []string{"", "1, 2\n", strings.Repeat("1, 2\n", 2000),
		"%%MatrixMarket matrix array real general\n1 1\n1", "%%MatrixMarket matrix array real general\n3000 1\n" + strings.Repeat("1\n", 3000),
	} {
		for _, tail := range []io.Reader{iotest.ErrReader(broken), &failOnce{broken}} {
			if _, err := matio.Read(io.MultiReader(strings.NewReader(text), tail), rationals, nil); !errors.Is(err, broken) {
				t.Errorf("%.20q: got %v", text, err)
			}
		}
	}
}

type failOnce struct{ err error }

func (f *failOnce) Read([]byte) (n int, err error) {
	err, f.err = f.err, io.EOF
	return 0, err
}
