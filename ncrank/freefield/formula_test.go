package freefield

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func TestParseAndPrint(t *testing.T) {
	for text, want := range map[string]string{
		"x^-1 + x^(-1) + x**-1 + inv(x) + x⁻¹": "x^-1 + x^-1 + x^-1 + x^-1 + x^-1",
		"2x y − (a - b)":                       "2*x*y - (a - b)",
		"-x^2 + (-x)^2 + a*-b":                 "-x^2 + (-x)^2 + a*(-b)",
		"x/2/(1+2) + 0.25^2":                   "x/2/(1 + 2) + (1/4)^2",
		"((x^2)^3)*(y*z)":                      "(x^2)^3*y*z",
		"<t+1>*a[1, 2]":                        "<t+1>*a[1,2]",
	} {
		if got := MustParse(text).String(); got != want {
			t.Errorf("%s prints as %s, want %s", text, got, want)
		}
	}
}

func TestSizeAndVars(t *testing.T) {
	for text, want := range map[string]int{"x": 1, "x - y": 3, "-x*y": 4, "x^-1": 2, "x^3": 5, "(x + y)^2": 7, "2^100": 2} {
		if got := MustParse(text).Size(); got != want {
			t.Errorf("%s has size %d, want %d", text, got, want)
		}
	}
	if got := MustParse("y*(x + y)^0 + 0*b").Vars(); !slices.Equal(got, []string{"y", "x", "b"}) {
		t.Errorf("got %v", got)
	}
}

func TestPrintingAndEvaluationKeepTheValue(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		a := newGenerator(seed).wild(rapid.IntRange(1, 10).Draw(t, "leaves"))
		at := randomPoint(rationals, seed, 2, letters...)
		want := naive(rationals, a, 2, at)
		got, err := Evaluate(ctx, rationals, MustParse(a.String()), at)
		if !got.Equal(want) || (want == nil) != errors.Is(err, matrix.ErrSingular) {
			t.Fatalf("%v is %v, %v; want %v", a, got, err, want)
		}
	})
}

func TestElementsOfEveryField(t *testing.T) {
	f := testutil.Must(field.NewGalois(3, 2))
	for index := range uint64(9) {
		got := testutil.Must(Evaluate(ctx, f, MustParse(Element(f, f.Element(index)).String()), nil))
		if got.At(0, 0) != f.Element(index) {
			t.Errorf("element %d came back as %v", index, got)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for _, c := range []struct {
		text         string
		kind         error
		line, column int
		says         string
	}{
		{"", ErrSyntax, 1, 1, "empty"},
		{"α +\n β + )", ErrSyntax, 2, 6, `found ")"`},
		{"x/y", ErrAmbiguous, 1, 2, "a*b^-1 or b^-1*a"},
		{"1/(x + 1)", ErrAmbiguous, 1, 2, "ambiguous"},
		{"x^1000000000", matrix.ErrTooLarge, 1, 3, "±10000"},
		{"1e999999999", matrix.ErrTooLarge, 1, 3, "±10000"},
		{"y + (x^9999)^9999", matrix.ErrTooLarge, 1, 5, "1000000 gates"},
		{strings.Repeat("(", 1_000_000), matrix.ErrTooLarge, 1, 5001, "nested"},
	} {
		_, err := Parse(c.text)
		at, ok := errors.AsType[*ParseError](err)
		if !ok || !errors.Is(err, c.kind) || at.Line != c.line || at.Column != c.column || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%.20q: got %v", c.text, err)
		}
	}
}

func TestBuildingErrors(t *testing.T) {
	x := Var("x")
	repeat := func(a *Formula, times int, step func(*Formula) *Formula) *Formula {
		for range times {
			a = step(a)
		}
		return a
	}
	square := func(a *Formula) *Formula { return a.Mul(a) }
	for number, c := range []struct {
		formula *Formula
		kind    error
	}{
		{nil, ErrSyntax},
		{&Formula{}, ErrSyntax},
		{x.Add(nil).Inv(), ErrSyntax},
		{Var("x y"), ErrSyntax},
		{Rat(nil), ErrSyntax},
		{Element[uint64](nil, 1), matrix.ErrField},
		{Element(rationals, nil), matrix.ErrField},
		{x.Pow(10001), matrix.ErrTooLarge},
		{repeat(x, 100, square), matrix.ErrTooLarge},
		{repeat(x, 6000, (*Formula).Inv), matrix.ErrTooLarge},
		{Int(1000).Pow(10000).Pow(10000), matrix.ErrTooLarge},
	} {
		_, equal := Equal(ctx, rationals, x, c.formula, nil)
		_, evaluate := Evaluate(ctx, rationals, c.formula, nil)
		_, linearize := Linearize(ctx, rationals, c.formula, nil)
		for _, err := range []error{c.formula.Err(), equal, evaluate, linearize, Verify(rationals, c.formula, x, nil)} {
			if !errors.Is(err, c.kind) || !strings.HasPrefix(err.Error(), "freefield: ") {
				t.Errorf("case %d: got %v", number, err)
			}
		}
		if c.formula.Size() != 0 || c.formula.Vars() != nil || !strings.Contains(c.formula.String(), "invalid") {
			t.Errorf("case %d: %v", number, c.formula)
		}
	}
	// A long sum is not nested, and the deepest formula is usable.
	if got := verdict(t, large, repeat(x, 19999, x.Add), Int(20000).Mul(x)); got != "equal" {
		t.Errorf("a long sum: got %s", got)
	}
	if got := verdict(t, large, MustParse(repeat(x, 5001, (*Formula).Inv).String()), x); got != "different" {
		t.Errorf("a deep formula: got %s", got)
	}
}

func TestLargeNumbersAreRefused(t *testing.T) {
	var terms []string
	for k := range 5000 {
		terms = append(terms, fmt.Sprint("x", k))
	}
	a := MustParse("(1e9999)^7*(" + strings.Join(terms, "+") + ")")
	if _, err := Linearize(ctx, rationals, a, nil); !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
	at := map[string]*matrix.Dense[*big.Rat]{"x": matrix.Identity(rationals, 1)}
	if _, err := Evaluate(ctx, rationals, MustParse("(1e9999*x)^10000"), at); !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestEvaluateErrors(t *testing.T) {
	type point = map[string]*matrix.Dense[uint64]
	one := matrix.Identity(two, 2)
	for says, c := range map[string]struct {
		at   point
		kind error
	}{
		`the variable "y"`: {point{"x": one}, matrix.ErrShape},
		"is 3×3, not 2×2":  {point{"x": one, "y": matrix.Identity(two, 3)}, matrix.ErrShape},
		`value of "y"`:     {point{"x": one, "y": matrix.Identity(large, 2)}, matrix.ErrField},
		`value of "x"`:     {point{"x": nil, "y": one}, matrix.ErrField},
		"inverts x + y":    {point{"x": one, "y": one}, matrix.ErrSingular},
	} {
		if _, err := Evaluate(ctx, two, MustParse("x*(x + y)^-1"), c.at); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want it to say %s", err, says)
		}
	}
}

func TestReadMatrix(t *testing.T) {
	for _, text := range []string{
		"[[1, x^-1], [0, y*x]]", "{{1, x^(-1)}, {0, y x}}", "A = [1 inv(x); 0 y*x];", "\ufeff1\tx**-1\r\n0\ty*x\r\n", "# a comment\n1 x^-1\n0 y*x",
	} {
		a, err := ParseMatrix(text, rationals)
		if err != nil || a.String() != "[[1, x^-1], [0, y*x]]" {
			t.Errorf("%q: got %v, %v", text, a, err)
		}
	}
	for text, c := range map[string]struct {
		kind error
		line int
	}{
		"x*y, 1\n1, x/y":                       {ErrAmbiguous, 2},
		"x*y, 1\n1":                            {matrix.ErrShape, 2},
		"x*y, 1\n1, 0.5*x":                     {matrix.ErrField, 2},
		"#edmonds:field GF(7)\nx*y":            {matrix.ErrField, 1},
		strings.Repeat("(x^1000)^499, 0\n", 9): {matrix.ErrTooLarge, 5},
	} {
		_, err := ParseMatrix(text, two)
		if at, ok := errors.AsType[*ParseError](err); !ok || !errors.Is(err, c.kind) || at.Line != c.line {
			t.Errorf("%q: got %v", text, err)
		}
	}
	if _, err := ParseMatrix("%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 1 5\n", two); !errors.Is(err, ErrSyntax) {
		t.Errorf("Matrix Market: got %v", err)
	}
	if _, err := NewMatrix(two, [][]*Formula{{nil, nil}, {nil}}); !errors.Is(err, matrix.ErrShape) {
		t.Errorf("ragged rows: got %v", err)
	}
	if _, err := Rank[uint64](ctx, nil, nil); !errors.Is(err, matrix.ErrShape) {
		t.Errorf("a nil matrix: got %v", err)
	}
}
