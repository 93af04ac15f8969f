package symbolic_test

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/symbolic"
)

func TestDerivatives(t *testing.T) {
	for formula, derivative := range map[string]string{
		"x^3*y - y/x + x^0 + pi": "3*x^2*y + y/x^2", "y": "0", "exp(I*x^2)": "2*I*x*exp(I*x^2)",
		"sin(x)": "cos(x)", "cos(x*y)": "-y*sin(x*y)", "tan(x)": "1/cos(x)^2", "cot(x)": "-1/sin(x)^2",
		"sec(x)": "sin(x)/cos(x)^2", "csc(x)": "-cos(x)/sin(x)^2", "sinh(x)": "cosh(x)", "cosh(x)": "sinh(x)",
		"tanh(x)": "1/cosh(x)^2", "coth(x)": "-1/sinh(x)^2", "sech(x)": "-sinh(x)/cosh(x)^2",
		"csch(x)": "-cosh(x)/sinh(x)^2", "log(x^2)": "2/x", "sqrt(x)": "1/(2*sqrt(x))", "arctan(x)": "1/(1 + x^2)",
		"asin(x)": "1/sqrt(1 - x^2)", "acos(x)": "-1/sqrt(1 - x^2)", "asinh(x)": "1/sqrt(x^2 + 1)",
		"acosh(x)": "1/sqrt(x^2 - 1)", "atanh(x)": "1/(1 - x^2)", "x^x": "x^x*(log(x) + 1)",
		"f(x, 2*x)": "f_d1(x, 2*x) + 2*f_d2(x, 2*x)", "f_d2(x, y)": "f_d1_d2(x, y)",
	} {
		wantEqual(t, symbolic.MustParse(formula).Diff("x"), symbolic.MustParse(derivative))
	}
}

func TestJacobianColumns(t *testing.T) {
	formulas := []*symbolic.Formula{symbolic.MustParse("y*x^2"), symbolic.MustParse("z - 1")}
	for want, vars := range map[string][]string{
		"[[x^2, y*2*x, 0], [0, 0, 1]]": nil,
		"[[0, 0], [1, 0]]":             {"z", "unused"},
	} {
		if got := must(symbolic.Jacobian(rationals, formulas, vars)).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if _, err := symbolic.Jacobian(rationals, formulas, []string{"x", "x"}); !errors.Is(err, matrix.ErrShape) {
		t.Errorf("a repeated variable: %v", err)
	}
	wantRank(t, must(symbolic.Jacobian(prime(3), []*symbolic.Formula{symbolic.MustParse("x^3")}, nil)), 0)
}

// Written out, this formula would have 2^200 symbols.
func TestSharedPartsAreNotExpanded(t *testing.T) {
	x, y := symbolic.Var("x"), symbolic.Var("y")
	a := x.Mul(y)
	for range 200 {
		a = a.Add(a)
	}
	wantRank(t, must(symbolic.Jacobian(rationals, []*symbolic.Formula{a, x.Mul(y)}, nil)), 1)
	_, err := symbolic.Rank(t.Context(), must(symbolic.NewMatrix(rationals,
		[][]*symbolic.Formula{{a.Sub(a).Pow(-1)}})), nil)
	if !errors.Is(err, symbolic.ErrUndefined) || !strings.HasSuffix(err.Error(), "…") {
		t.Errorf("got %.300v", err)
	}
}

func TestFaultyFormulas(t *testing.T) {
	x := symbolic.Var("x")
	deep := x
	for range 200_001 {
		deep = deep.Neg()
	}
	for k, c := range []struct {
		formula *symbolic.Formula
		want    error
	}{
		{x.Add(nil), symbolic.ErrSyntax}, {&symbolic.Formula{}, symbolic.ErrSyntax},
		{symbolic.Var(""), symbolic.ErrSyntax},
		{symbolic.Rat(nil).Diff("x"), symbolic.ErrSyntax}, {symbolic.Sum(nil), symbolic.ErrSyntax},
		{symbolic.Apply("f"), symbolic.ErrSyntax}, {symbolic.Apply("a b", x), symbolic.ErrSyntax},
		{x.Pow(-1 << 31), matrix.ErrTooLarge}, {deep, matrix.ErrTooLarge},
		{symbolic.Rat(big.NewRat(1, 2)).Mul(x), matrix.ErrField}, {symbolic.Element(nil, 1), matrix.ErrField},
		{symbolic.MustParse("x^n"), matrix.ErrField},
	} {
		_, err := symbolic.NewMatrix(prime(2), [][]*symbolic.Formula{{nil, c.formula}})
		if !errors.Is(err, c.want) || !strings.Contains(err.Error(), "row 1, column 2") {
			t.Errorf("case %d: got %v, want %v", k, err, c.want)
		}
	}
	if _, err := symbolic.NewMatrix(rationals, [][]*symbolic.Formula{{x}, {x, x}}); !errors.Is(err, matrix.ErrShape) {
		t.Errorf("ragged rows: %v", err)
	}
}

func TestLayouts(t *testing.T) {
	for _, text := range []string{
		"[[1, x], [y, x*y]]", "1 x\ny x*y", "1,x\ny,y*x", "1;x/y\n0,5*y;x/2", "[1 cos(t); sec(t) 1]", "1\tx\ny\tx y",
		"Matrix([\n[1, f(x, y)],\n[2, 2*f(x,y)]])", "{{1, Sqrt[2]}, {Sin[x], Sqrt[2] Sin[x]}}", "[1 2im; 1im -2]",
		"array([[1.+0.j, 0.+1.j], [0.+1.j, -1.+0.j]])", "f(1,2), 1\nf(1, 2), 1",
		"%%MatrixMarket matrix array integer general\n2 2\n1\n2\n2\n4\n",
		"[[Derivative(x(t), (t, 2)), 1], [Derivative(x(t), (t, 2)), 1]]",
	} {
		a, err := symbolic.Parse(text, rationals)
		if rows, cols := a.Dims(); err != nil || rows != 2 || cols != 2 {
			t.Errorf("%q: %v, %v", text, a, err)
		} else {
			wantRank(t, a, 1)
		}
	}
}

func TestOnlyCommuting(t *testing.T) {
	for text, want := range map[string]bool{
		"[[x*y, 1/x, I, pi, 2/(x + y)]]": false, "[[1, x/y]]": true, "[[cos(t)]]": true, "[[x^(1/2)]]": true,
	} {
		if got := parse(text).OnlyCommuting(); got != want {
			t.Errorf("%s: %v", text, got)
		}
	}
}

func TestNamesOfConstants(t *testing.T) {
	const text = "[[1, I], [I, -1]]"
	var notes []string
	opts := &symbolic.ReadOptions{Note: func(note string) { notes = append(notes, note) }}
	wantRank(t, must(symbolic.Read(strings.NewReader(text), rationals, opts)), 1)
	wantRank(t, must(symbolic.Read(strings.NewReader(text), prime(7), opts)), 2)
	wantRank(t, must(symbolic.Read(strings.NewReader("#edmonds:variables I\n"+text), rationals, opts)), 2)
	if len(notes) != 2 || !strings.Contains(notes[0], "imaginary unit") ||
		!strings.Contains(notes[1], "as a variable") {
		t.Errorf("notes: %q", notes)
	}
	// Variables with awkward names survive the text, beside the constants that they resemble.
	i, pi, odd := symbolic.Var("I"), symbolic.Var("pi"), symbolic.Var("flow rate")
	a := must(symbolic.NewMatrix(rationals, [][]*symbolic.Formula{
		{i.Sub(symbolic.I()), nil, nil}, {nil, pi.Sub(symbolic.Pi()), nil}, {nil, odd, odd},
	}))
	again := parse(a.String())
	wantRank(t, again, 3)
	if !slices.Equal(slices.Sorted(slices.Values(again.Vars())), []string{"I", "flow rate", "pi"}) {
		t.Errorf("%s has the variables %q", a, again.Vars())
	}
}

func TestTextErrors(t *testing.T) {
	for _, c := range []struct {
		text         string
		want         error
		line, column int
	}{
		{"[[1, x],\n [y, cos(]]", symbolic.ErrSyntax, 2, 10},
		{"[[1, 1/2x]]", symbolic.ErrAmbiguous, 1, 7},
		{"[[x, y, xy]]", symbolic.ErrAmbiguous, 1, 9},
		{"[[x, x + 1/0]]", matrix.ErrField, 1, 12},
		{"[[x, x^99999]]", matrix.ErrTooLarge, 1, 8},
		{"[[1, 2], [3]]", matrix.ErrShape, 1, 11},
	} {
		_, err := symbolic.Parse(c.text, rationals)
		at, placed := errors.AsType[*symbolic.ParseError](err)
		if !errors.Is(err, c.want) || !placed || at.Line != c.line || at.Column != c.column {
			t.Errorf("%q: got %v, want %v at %d:%d", c.text, err, c.want, c.line, c.column)
		}
	}
	if _, err := symbolic.Parse("[[i, 2i]]", rationals); !errors.Is(err, symbolic.ErrAmbiguous) {
		t.Errorf("i as a variable and as the unit: %v", err)
	}
	if _, err := symbolic.Parse("[[x^(1/2)]]", prime(7)); !errors.Is(err, matrix.ErrField) {
		t.Errorf("a fractional power over GF(7): %v", err)
	}
	if _, err := symbolic.Parse("1", field.Field[uint64](nil)); !errors.Is(err, matrix.ErrField) {
		t.Errorf("a nil field: %v", err)
	}
	_, err := symbolic.ParseFormula("x +\n y + )")
	if at, placed := errors.AsType[*symbolic.ParseError](err); !placed || at.Line != 2 || at.Column != 6 {
		t.Errorf("a formula: %v", err)
	}
}
