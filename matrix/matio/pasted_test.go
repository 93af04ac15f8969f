package matio_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

// hear reads a text, and returns the matrix as show prints it, the notes, and the labels.
func hear[E any](text string, f field.Field[E], opts matio.Options) (got, notes, labels string, err error) {
	opts.Note = func(text string) { notes += text + "\n" }
	opts.Labels = func(rows, cols []string) { labels = fmt.Sprintf("%q %q", rows, cols) }
	a, err := matio.Read(strings.NewReader(text), f, &opts)
	if err == nil {
		got = show(a)
	}
	return got, notes, labels, err
}

// pastes has, for each matrix over Q(i), texts that must give it without a note.
var pastes = map[string][]string{
	"1 2 3; 4 5 6": {
		"M = matrix{{1,2,3},{4,5,6}}", "i1 : matrix {{1,2,3},{4,5,6}}", "(%i1) A: matrix([1,2,3],[4,5,6])$",
		"A := Matrix(Rationals(), 2, 3, [1,2,3, 4,5,6]);\nRank(A);", "sage: matrix(QQ, 2, [1,2,3,4,5,6]).rank()\n2",
		"matrix(ZZ, [[1,2,3],[4,5,6]], sparse=True)", "matrix(ring=QQ, nrows=2, entries=[1,2,3,4,5,6])",
		"MatrixSpace(QQ, 2, 3)([1,2,3,4,5,6])", "MS = MatrixSpace(QQ,2,3)\nMS([1,2,3,4,5,6])", "QQ[1 2 3; 4 5 6]",
		"A <- matrix(c(1,4,2,5,3,6), nrow = 2)\nqr(A)$rank", "matrix(c(1,2,3,4,5,6), 2, 3, byrow=TRUE)",
		"matrix(c(1,4,2,5,3,6), ncol=3)", "rbind(c(1,2,3), c(4,5,6))", "array(c(1,4,2,5,3,6), dim=c(2,3))",
		"Int64[1 2 3; 4 5 6]", "Rational{Int}[1 2 3\n4 5 6]", "@SMatrix [1 2 3; 4 5 6]", "SMatrix{2,3}([1,4,2,5,3,6])",
		"Matrix{Float64}([1 2 3; 4 5 6])", "MatrixRank[{{1,2,3},{4,5,6}}]", "m = ({{1,2,3},{4,5,6}});\nMatrixRank[m]",
		"with(LinearAlgebra):\nA := Matrix(2, 3, [[1,2,3],[4,5,6]]):", "Mat([1,2,3;4,5,6])",
		"np.matrix('1 2 3; 4 5 6')",
		"tensor([[1., 2., 3.],\n  [4., 5., 6.]], device='cuda:0', requires_grad=True)", "np.array(((1,2,3),(4,5,6)))",
		"import numpy as np\nn = 7\nA = np.array([[1,2,3],[4,5,6]], dtype=int)\nr = " +
			"np.linalg.matrix_rank(A)\nprint(\"rank\", r)",
		">>> A = np.asarray([[1,2,3],\n...     [4,5,6]])\n>>> np.linalg.matrix_rank(A)\n2",
		"print(scipy.sparse.csr_matrix(np.array([[1,2,3],[4,5,6]])))", "((1, 2, 3), (4, 5, 6))",
		"DomainMatrix([[ZZ(1),2,3],[4,5,6]], (2, 3), ZZ)", "ImmutableDenseMatrix([[S(1), 2, 3], [4, 5, np.int64(6)]])",
		"int a[2][3] = {{1,2,3},{4,5,6}};", "a := [][]int{{1,2,3},{4,5,6}}", "const a = [[1,2,3],[4,5,6]];",
		"double[][] a = new double[][]{{1,2,3},{4,5,6}};", "mat.NewDense(2, 3, []float64{1,2,3,4,5,6})",
		"let a = array![[1,2,3],[4,5,6]];", "gap> m := [ [ 1, 2, 3 ], [ 4, 5, 6 ] ];;",
		"     [,1] [,2] [,3]\n[1,]    1    2    3\n[2,]    4    5    6\n",
		"┌       ┐\n│ 1 2 3 │\n│ 4 5 6 │\n└       ┘", "⎛1 2 3⎞\n\n⎝4 5 6⎠",
		"       [ 1  2  3 ]\n(%o1)  [         ]\n       [ 4  5  6 ]",
		"o2 = | 1 2 3 |\n     | 4 5 6 |\n\n              2       3\no2 : Matrix ZZ  <--- ZZ\n",
		`$$A = \left[ \begin{array}{cc|c} 1 & 2 & 3 \\ \hline 4 & 5 & 6 \end{array} \right].$$`,
		"\\[\n\\begin{bmatrix}\n1 & 2 & 3 \\\\\n4 & 5 & 6 \\\\[2pt] % last\n\\end{bmatrix}\n\\]",
		"array([[1.+0.j, 2.+0.j, 3.+0.j], [4.+0.j, 5.+0.j, 6.+0.j]])",
	},
	"1/2x -3/5y; 1+x 2α_1": {
		`\begin{pmatrix}\frac{x}{2} & -\dfrac35 y\\ \left(x+1\right) & 2\alpha_{1}\end{pmatrix}`,
		"x, y = sp.symbols('x y'); M = sp.Matrix([[x/2, sp.Rational(-3, 5)*y], [x + 1, 2*α_1]])\nM.rank()",
		"R.<x,y> = PolynomialRing(QQ)\nmatrix(R, [[x*Fraction(1,2), -3/5*y], [Symbol('x')+1, 2*α_1]])",
		"⎡  x    -3⋅y ⎤\n⎢  ─    ─────⎥\n⎢  2      5  ⎥\n⎢            ⎥\n⎣x + 1  2⋅α_1⎦",
		"[  x    -3*y ]\n[  -    -----]\n[  2      5  ]\n[            ]\n[x + 1  2*α_1]",
	},
	"1/2x 1/3y": {"[x  y]\n[-  -]\n[2  3]", "[(1 // 2) * x y/3]"},
	"8x 1/9":    {"[2.^3.*x 1 ./ 9]", "⎡ 3     -2⎤\n⎣2 ⋅x  3  ⎦", `\begin{matrix}2^3x & 3^{-2}\end{matrix}`},
	"t+1 -2*t; 1/2*t 3": {
		"[1+1i -2i; 0.5i 3]", "[[1.+1.j  0.-2.j ]\n [0.+0.5j 3. +0.j ]]", "[[(1+1j), -2j], [.5j, 3]]",
		"ComplexF64[1+im -2im; 0.0+0.5im 3]", "1 + 1i   0 - 2i\n0 + 0.5i   3",
		"⎡1 + ⅈ  -2⋅ⅈ⎤\n⎢           ⎥\n⎣ ⅈ/2     3 ⎦",
	},
	// These only look like programs, drawings or labels.
	"a[1] 2; 3 4":            {"a[1] 2\n3 4", "[a[1] 2]\n[   3 4]"},
	"1 -2; 3 -4":             {"[ 1 -2]\n[ 3 -4]"},
	"1; x-y; 2":              {"[  1  ]\n[x - y]\n[  2  ]"},
	"1 2; 3 4; 5 6":          {"1 2\n3 4\n5 6"},
	"1/4 33/100; 1/8 1/1024": {"0.25 0.33\n0.125 0.0009765625"},
	"1 0":                    {"np.array([[1, 0]], dtype=bool)"},
	"x x1 x2":                {"x, x1, x2"},
}

func TestPastes(t *testing.T) {
	for want, list := range pastes {
		for _, text := range list {
			if got, notes, _, err := hear(text, gaussians, matio.Options{}); got != want || notes != "" {
				t.Errorf("%q: got %s, want %s; notes %q, error %v", text, got, want, notes, err)
			}
		}
	}
}

var badPastes = []refusal{
	{"transpose([[1, 2]])", matio.ErrAmbiguous, 1, 1, "may change"},
	{"A = np.array(np.diag([1, 2]))", matio.ErrAmbiguous, 1, 14, "np.diag"},
	{"DiagonalMatrix[{1, 2}]", matio.ErrAmbiguous, 1, 1, "may change"},
	{"Inverse[{{1, 2},\n{3, 4}}]", matio.ErrAmbiguous, 1, 1, "may change"},
	{"NullSpace[{{1, 2}}]", matio.ErrAmbiguous, 1, 1, "may change"},
	{"Array[f, {2, 2}]", matio.ErrSyntax, 1, 6, `"["`},
	{"sparse([1 2], [1 2], [5 6])", matio.ErrAmbiguous, 1, 15, "argument"},
	{"Matrix([[1, 2]], shape=symmetric)", matio.ErrAmbiguous, 1, 18, "argument"},
	{"np.array([[1, 2]], dtype=bool)", matio.ErrAmbiguous, 1, 15, "would change"},
	{"np.array([[1, 2.5]], dtype=int)", matio.ErrAmbiguous, 1, 16, "would change"},
	{"Matrix([[1, 2]] * 2)", matio.ErrAmbiguous, 1, 17, "argument"},
	{"Matrix(QQ, 2, [1,2,3,4,5,6])", matio.ErrAmbiguous, 1, 1, "state both"},
	{"Matrix(2, 2, [1,2,3])", matrix.ErrShape, 1, 1, "does not fit"},
	{"matrix(2, 3, [[1,2],[3,4],[5,6]])", matrix.ErrShape, 1, 1, "does not fit"},
	{"matrix(QQ, 2, 2)", matio.ErrSyntax, 1, 1, "no entries"},
	{"matrix(Zmod(4), [[1, 2]])", matrix.ErrField, 1, 8, "zero divisors"},
	{"matrix(Qp(5), [[1, 2]])", matio.ErrAmbiguous, 1, 8, "argument"},
	{"R = QQ[x]/(x^2)\nmatrix(R, [[x]])", matio.ErrSyntax, 1, 10, "meaning"},
	{"x = 3\nA = [2x 1]", matio.ErrAmbiguous, 1, 1, "meaning"},
	{"A = 2*[1 2; 3 4]", matio.ErrAmbiguous, 1, 5, "written out"},
	{"Matrix([[1, 2]]).T", matio.ErrSyntax, 1, 17, "after the matrix"},
	{"np.array([1,2,3,4]).reshape(2,2)", matio.ErrSyntax, 1, 20, "after the matrix"},
	{"M = Matrix([[1, 2]])\nM[0] = 5", matio.ErrSyntax, 2, 1, "after the matrix"},
	{"M = Matrix([[1, 2]])\n(M*M).rank()", matio.ErrSyntax, 2, 1, "after the matrix"},
	{"M = Matrix([[1, 2]])\nM = M.rref()", matio.ErrSyntax, 2, 1, "after the matrix"},
	{"[1 2]\n3", matio.ErrSyntax, 2, 1, "after the matrix"},

	{`\begin{pmatrix} 1 \end{pmatrix}^T`, matio.ErrSyntax, 1, 32, "after the matrix"},
	{`x \begin{pmatrix} 1 \end{pmatrix}`, matio.ErrAmbiguous, 1, 1, "before the matrix"},
	{`\begin{pmatrix} 1 & 2`, matio.ErrSyntax, 1, 1, "never closed"},
	{`\begin{matrix}1 & \cdots\end{matrix}`, matio.ErrSyntax, 1, 19, `\cdots`},
	{`\begin{matrix}1 & \\ & 1\end{matrix}`, matio.ErrSyntax, 1, 19, "write 0"},
	{`\begin{matrix}1 & 2\\ 1\end{matrix}`, matrix.ErrShape, 1, 23, "row 2"},
	{`\begin{matrix}2\frac12\end{matrix}`, matio.ErrAmbiguous, 1, 15, "sum or a product"},
	{`\begin{matrix}x_12\end{matrix}`, matio.ErrAmbiguous, 1, 15, "braces"},
	{`\begin{matrix}\sin 2x\end{matrix}`, matio.ErrAmbiguous, 1, 15, "parentheses"},
	{`\begin{matrix}\bar{x+y}\end{matrix}`, matio.ErrSyntax, 1, 15, `\bar`},
	{`\begin{matrix}xy\end{matrix}`, matio.ErrNonlinear, 1, 15, "not linear"},
	{"[1  x ]\n[     ]\n[    2]\n[x  x ]", matio.ErrNonlinear, 3, 5, `"x^(2)"`},
	{"⎡1  x ⎤\n⎢    1⎥\n⎢     ⎥\n⎣2  3 ⎦", matio.ErrAmbiguous, 1, 5, "plain lines"},
	{"1/x, 1", matio.ErrNonlinear, 1, 2, "not linear"},
	{"1, 2j", matio.ErrComplex, 1, 4, "Q(i)"},
	{",a,b\nr,1,2\n,3,4", matio.ErrSyntax, 3, 1, "no label"},
	{",a,b\nr,1,2\ns,3", matrix.ErrShape, 3, 3, "row 2"},
}

func TestBadPastes(t *testing.T) {
	for _, c := range badPastes {
		c.check(t, nil)
	}
	for _, text := range []string{"[i 2i]", "[2i 3j]", ",5,3\n1,2,3\n4,5,6"} {
		if got, _, _, err := hear(text, gaussians, matio.Options{}); err == nil {
			t.Errorf("%q was read as %s", text, got)
		}
	}
}

func TestStatedField(t *testing.T) {
	for text, want := range map[string]string{
		"matrix(GF(7), [[1, 8]])": "GF(7)", "Matrix(FiniteField(2, 3), 1, 2, [1, 0])": "GF(2^3)",
		"F = GF(2**8, 'g')\nmatrix(F, [[1, 0]])": "GF(2^8)", "R = ZZ/5[x,y]\nmatrix{{x, y}}": "GF(5)",
		"R<x> := PolynomialRing(GF(3));\nMatrix(R, 1, 2, [x, 1]);": "GF(3)", "galois.GF(4)([[1, 0]])": "GF(2^2)",
		"MatrixRank[{{1, 2}}, Modulus -> 3]": "GF(3)", "matrix(Integers(11), [[1]])": "GF(11)",
		"R.<x> = GF(2)[]\nmatrix([[x]])": "GF(2)", "#edmonds:field GF(7)\n1": "GF(7)",
		realGeneral + "%edmonds:field GF(7)\n1 1 0\n": "GF(7)",
	} {
		_, err := matio.Parse(text, rationals)
		stated, ok := errors.AsType[*matio.FieldError](err)
		if !ok || stated.Stated != want || !errors.Is(err, matrix.ErrField) {
			t.Errorf("%q: got %v, want %s", text, err, want)
			continue
		}
		f := testutil.Must(field.ParseName(want)).Finite()
		if _, notes, _, err := hear(text, f, matio.Options{}); err != nil || notes != "" {
			t.Errorf("%q over %s: %q, %v", text, want, notes, err)
		}
	}
	_, err := matio.Parse("K.<g> = GF(4)\nmatrix(K, [[g, 1]])", testutil.Must(field.NewGalois(2, 2)))
	if !errors.Is(err, matio.ErrAmbiguous) {
		t.Errorf("a generator: got %v", err)
	}
}

func TestLabels(t *testing.T) {
	const named = `["r" "s"] ["a" "b"]`
	for text, want := range map[string]string{
		",a,b\nr,1,2\ns,3,4": named, "\"\",\"a\",\"b\"\n\"r\",1,2\n\"s\",3,4\n": named,
		"\ta\tb\nr\t1\t2\ns\t3\t4": named,
		"  a b\nr 1 2\ns 3 4":      named, "\"a\" \"b\"\n\"r\" 1 2\n\"s\" 3 4": named, ";a;b;\nr;1;2,0\ns;3;4": named,
		"pd.DataFrame([[1, 2], [3, 4]], index=['r', 's'], columns=['a', 'b'])": named,
		",0,1\n0,1,2\n1,3,4": `["0" "1"] ["0" "1"]`, "   0  1\n0  1  2\n1  3  4": `["0" "1"] ["0" "1"]`,
		"     a b\n[1,] 1 2\n[2,] 3 4":                     `[] ["a" "b"]`,
		",Flow in,\"Heat, out\"\nMass (kg),1,2\nTotal,3,4": `["Mass (kg)" "Total"] ["Flow in" "Heat, out"]`,
	} {
		got, notes, labels, err := hear(text, rationals, matio.Options{})
		if got != "1 2; 3 4" || labels != want || notes != "" {
			t.Errorf("%q: got %s with %s; notes %q, error %v", text, got, labels, notes, err)
		}
	}
}

// Each note names its cure, and the cure works.
func TestNotesAndCures(t *testing.T) {
	for _, c := range []struct {
		text, words string
		cure        matio.Options
		curedText   string
		want        string
	}{
		{"0.33333333 0.3\n-0.14285714 2", "-fractions", matio.Options{Fractions: true}, "", "1/3 3/10; -1/7 2"},
		{"0.6667x, 1.5", "2/3", matio.Options{Fractions: true}, "", "2/3x 3/2"},
		{"0.66666", "2/3", matio.Options{Fractions: true}, "", "2/3"},
		{mm + "array real general\n2 1\n3.3333333333333331e-01\n1.0000000000000001e-01", "1/3",
			matio.Options{Fractions: true}, "", "1/3; 1/10"},
		{"0.70710678, 1", "-entries mixed", matio.Options{Entries: matio.Mixed}, "", "x1 1"},
		{"1101\n0110", "-bitrows", matio.Options{BitRows: true}, "", "1 1 0 1; 0 1 1 0"},
		{"0 1\n1 2\n2 0", "-edges", matio.Options{EdgeList: true}, "", "0 1 1; 1 0 1; 1 1 0"},
		{"[(1, 2), (2, 3), (3, 4)]", "-edges", matio.Options{EdgeList: true, Entries: matio.Skew}, "",
			"0 x1 0 0; -x1 0 x2 0; 0 -x2 0 x3; 0 0 -x3 0"},
		{"Units: [kg]\n1 2 3", "title", matio.Options{}, "1 2 3", "1 2 3"},
		{",2019,2020\nSales,1,2", "labels", matio.Options{}, ",y2019,y2020\nSales,1,2", "1 2"},
		{"x, x2", "x^2", matio.Options{}, "#edmonds:variables x x2\nx, x2", "x x2"},
		{"o1 = | y2 1 |", "y^2", matio.Options{}, "[y2 1]", "y2 1"},
		{"1,2,\n3,4,", "write 0", matio.Options{}, "1,2,0\n3,4,0", "1 2 0; 3 4 0"},
		{",1\n,2", "write 0", matio.Options{}, "0,1\n0,2", "0 1; 0 2"},
		{"1,2\n,\n3,5", "write 0", matio.Options{}, "1,2\n0,0\n3,5", "1 2; 0 0; 3 5"},
		{"[[1, I]]", "write 1i", matio.Options{}, "[[1, 1i]]", "1 t"},
		{"[[x, 2i]]", "2*i", matio.Options{}, "[[h, 2*i]]", "h 2i"},
		{"eq,a,b\nr,1,2\ns,3,4", "corner", matio.Options{}, ",a,b\nr,1,2\ns,3,4", "1 2; 3 4"},
		{",1,2\n1,5,6\n2,7,8", "write 0", matio.Options{}, "0,1,2\n1,5,6\n2,7,8", "0 1 2; 1 5 6; 2 7 8"},
		{"Matrix(R, 1, 2, [1, 2])", "-field", matio.Options{}, "Matrix(QQ, 1, 2, [1, 2])", "1 2"},
		{mm + "coordinate pattern general\n1 1 1\n1 1 3", "to real", matio.Options{}, realGeneral + "1 1 1\n1 1 3",
			"3"},
	} {
		if _, notes, _, err := hear(c.text, gaussians, matio.Options{}); err != nil || !strings.Contains(notes,
			c.words) {
			t.Errorf("%q: got the notes %q and %v, want %q", c.text, notes, err, c.words)
		}
		if c.curedText == "" {
			c.curedText = c.text
		}
		if got, notes, _, err := hear(c.curedText, gaussians, c.cure); got != c.want || notes != "" {
			t.Errorf("%q, cured: got %s, want %s; notes %q, error %v", c.text, got, c.want, notes, err)
		}
	}
}

func TestBitPatterns(t *testing.T) {
	f := testutil.Must(field.NewGalois(2, 8))
	for _, text := range []string{"[[3, 142]]", "1 2 M\n1 1 3\n1 2 142\n0 0 0", "[0x03 0x8e]", "0b11, 2*71"} {
		if _, notes, _, err := hear(text, f, matio.Options{}); err == nil && !strings.Contains(notes, "-bitpatterns") {
			t.Errorf("%q: got the notes %q", text, notes)
		}
		got, notes, _, err := hear("#edmonds:modulus 0x11b\n"+text, f, matio.Options{})
		if got != "t+1 t^7+t^3+t^2+t" || notes != "" {
			t.Errorf("%q: got %s, %q, %v", text, got, notes, err)
		}
	}
	for _, text := range []string{"1, 256", "1 1 M\n1 1 256\n0 0 0"} {
		if _, _, _, err := hear(text, f, matio.Options{BitPatterns: true}); !errors.Is(err, matrix.ErrField) {
			t.Errorf("%q: got %v", text, err)
		}
	}
	if _, notes, _, err := hear("1, 0, <t>*x", f, matio.Options{}); notes != "" || err != nil {
		t.Errorf("clean input: %q, %v", notes, err)
	}
}

// erasureProduct multiplies bytes modulo a polynomial, bit by bit.
func erasureProduct(a, b, modulus int) (product int) {
	for ; b > 0; b >>= 1 {
		product ^= a * (b & 1)
		a <<= 1
		a ^= modulus * (a >> 8)
	}
	return product
}

func TestBitPatternsKeepProducts(t *testing.T) {
	f := testutil.Must(field.NewGalois(2, 8))
	testutil.Check(t, func(t *rapid.T) {
		a, b := rapid.IntRange(1, 255).Draw(t, "a"), rapid.IntRange(1, 255).Draw(t, "b")
		for head, modulus := range map[string]int{"": 0x11d, "#edmonds:modulus 0x187\n": 0x187} {
			text := fmt.Sprintf("%s[[%d*%d - %d, %d + %d - %d]]", head, a, b, erasureProduct(a, b, modulus), a, b, a^b)
			got, notes, _, err := hear(text, f, matio.Options{BitPatterns: true})
			if got != "0 0" || strings.Contains(notes, "0x11d") != (head == "") {
				t.Fatalf("%q: got %s, %q, %v", text, got, notes, err)
			}
		}
	})
	for _, text := range []string{"[[1, 2], [142, 1]]", mm + "array integer general\n2 2\n1\n142\n2\n1"} {
		a := testutil.Must(matio.Read(strings.NewReader(text), f, &matio.Options{BitPatterns: true}))
		if rank := a.Coefficient(matrix.Constant).Rank(); rank != 1 {
			t.Errorf("%q: got rank %d, but 142 is the inverse of 2", text, rank)
		}
		a = testutil.Must(matio.Parse("#edmonds:modulus 0x11b\n"+text, f))
		if rank := a.Coefficient(matrix.Constant).Rank(); rank != 2 {
			t.Errorf("%q as in AES: got rank %d", text, rank)
		}
	}
	for _, modulus := range []string{"0x101", "0x13"} { // reducible, and of another degree
		if _, err := matio.Parse("#edmonds:modulus "+modulus+"\n1", f); !errors.Is(err, matrix.ErrField) {
			t.Errorf("%s: got %v", modulus, err)
		}
	}
	wide := testutil.Must(field.NewGalois(2, 16))
	if got, _, _, err := hear("2*0x8000 - 0x100b", wide, matio.Options{BitPatterns: true}); got != "0" {
		t.Errorf("modulo 0x1100b: got %s, %v", got, err)
	}
}

// A small fraction comes back from every usual way to print it.
func TestFractionsComeBack(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		x := big.NewRat(rapid.Int64Range(-999, 999).Draw(t, "a"), rapid.Int64Range(1, 99).Draw(t, "b"))
		near, _ := x.Float64()
		text := fmt.Sprintf(rapid.SampledFrom([]string{"%.8f", "%.6f", "%.10g", "%.18e", "%v"}).Draw(t, "format"), near)
		// The second entry shows the precision, as its neighbours do in a real file.
		got, _, _, err := hear("["+text+" 0.123456]", rationals, matio.Options{Fractions: true})
		if first, _, _ := strings.Cut(got, " "); first != x.RatString() && x.Sign() != 0 || err != nil {
			t.Fatalf("%s: got %s, %v; want %v", text, got, err, x)
		}
	})
}

func TestEdgeLists(t *testing.T) {
	for text, want := range map[string]string{
		"# c\nFrom,To,Cost\nNew York,v10,1/2\n" +
			"v2,v10,3\nv10,v2,3.0\n": `0 0 1/2; 0 0 3; 1/2 3 0 ["New York" "v2" "v10"]`,
		"10 2 {}\n2 10 {}\n2 2 {}": `1 1; 1 0 ["2" "10"]`,
		"1 -> 2\n2 -- 1":           `0 1; 1 0 ["1" "2"]`,
		"E = [('a', 'b')]":         `0 1; 1 0 ["a" "b"]`,
	} {
		got, _, labels, err := hear(text, rationals, matio.Options{EdgeList: true})
		if !strings.HasPrefix(got+" "+labels, want) {
			t.Errorf("%q: got %s %s, %v", text, got, labels, err)
		}
	}
	for _, c := range []refusal{
		{"0 1, 1 2", matio.ErrAmbiguous, 1, 1, "own line"},
		{"1 2\n3", matio.ErrSyntax, 2, 1, "two vertices"}, {"1 2\n3 4 5", matio.ErrSyntax, 2, 1, "weight"},
		{"1 2 5\n2 1 6\n3 4 1", matio.ErrAmbiguous, 2, 1, "line 1"}, {"", matio.ErrSyntax, 1, 1, "no edge"},
	} {
		c.check(t, &matio.Options{EdgeList: true})
	}
	refusal{"01\n1x", matio.ErrSyntax, 2, 2, "digits"}.check(t, &matio.Options{BitRows: true})
	refusal{"01\n1", matrix.ErrShape, 2, 1, "row 2"}.check(t, &matio.Options{BitRows: true})
}

func TestValuesThatOnlyVariablesStandFor(t *testing.T) {
	for _, text := range []string{realGeneral + "1 3 4\n1 1 inf\n1 1 -inf\n1 2 NaN\n1 3 2", "-Inf, nan, 2",
		"2i, 1+1i, -2*1i*1i"} {
		if got, _, _, err := hear(text, rationals, matio.Options{Entries: matio.Mixed}); got != "x1 x2 2" {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
	refusal{realGeneral + "1 1 1\n1 1 inf", matio.ErrSyntax, 3, 5, "-entries generic"}.check(t, nil)
}

func FuzzPastes(f *testing.F) {
	for _, list := range pastes {
		for _, text := range list {
			f.Add(text, uint8(0))
		}
	}
	for i, c := range badPastes {
		f.Add(c.text, uint8(i))
	}
	f.Add("0 1 0.333\n1 2 2", uint8(9))
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		opts := &matio.Options{
			Note: func(string) {}, Fractions: choice&1 != 0, BitRows: choice&14 == 2, EdgeList: choice&14 == 8,
			Entries: matio.Entries(choice >> 4 % 4),
		}
		if _, err := matio.Read(strings.NewReader(text), gaussians, opts); err != nil {
			checkError(t, text, err)
		}
	})
}
