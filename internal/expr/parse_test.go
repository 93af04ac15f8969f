package expr

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/testutil"
)

// prefix prints a tree in prefix notation.
func prefix(n *Node) string {
	switch n.Op {
	case Number:
		return n.Value.RatString()
	case Element:
		return "<" + n.Name + ">"
	case Variable:
		return n.Name
	}
	text := "(" + map[Op]string{Sum: "+", Product: "*", Negation: "-", Power: fmt.Sprint("^", n.Exponent)}[n.Op]
	for _, arg := range n.Args {
		text += " " + prefix(arg)
	}
	return text + ")"
}

var trees = map[string]string{
	"x*y - y*x":            "(+ (* x y) (- (* y x)))",
	"-x^2":                 "(- (^2 x))",
	"x^-1 y":               "(* (^-1 x) y)",
	"x^(-1)*x**-1*inv (x)": "(* (^-1 x) (^-1 x) (^-1 x))",
	"x^{-1}x⁻¹y²³":         "(* (^-1 x) (^-1 x) (^23 y))",
	"2x + 2 y − .5·α":      "(+ (* 2 x) (* 2 y) (- (* 1/2 α)))",
	"1/3*y":                "(* 1 (^-1 3) y)",
	"1/2 x":                "(* 1 (^-1 2) x)",
	"x/(1+2)":              "(* x (^-1 (+ 1 2)))",
	"1//2":                 "(* 1 (^-1 2))",
	"2(x)(y)":              "(* 2 x y)",
	"x*-y - --z":           "(+ (* x (- y)) (- z))",
	"1.5e2+2e + 1E−2+3*^2": "(+ 150 (* 2 e) 1/100 300)",
	"2d+1":                 "(+ (* 2 d) 1)",
	"xy x₁ a[1, 2] b_{3}":  "(* xy x₁ a[1,2] b_{3})",
	`\[Alpha]1 \[Omega]`:   "(* α1 ω)",
	"\u00b5 e\u0301":       "(* μ \u00e9)",
	`<a+1>x <"a>b">`:       "(* <a+1> x <a>b>)",
}

func TestParse(t *testing.T) {
	for text, want := range trees {
		if tree, err := Parse(text); err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := prefix(tree); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for _, c := range []struct {
		text   string
		kind   error
		offset int
	}{
		{"", fault.ErrSyntax, 0}, {"x+", fault.ErrSyntax, 2}, {"(x", fault.ErrSyntax, 0}, {"x)", fault.ErrSyntax, 1},
		{"1 000", fault.ErrSyntax, 2}, {"1.2.3", fault.ErrSyntax, 3}, {"x 2", fault.ErrSyntax, 2}, {"1_000", fault.ErrSyntax, 1},
		{"x^y", fault.ErrSyntax, 2}, {"x^0.5", fault.ErrSyntax, 2}, {"x^(1/2)", fault.ErrSyntax, 4}, {"x⁻", fault.ErrSyntax, 1},
		{"xᵀ", fault.ErrSyntax, 1}, {"x'", fault.ErrSyntax, 1}, {"NaN", fault.ErrSyntax, 0}, {"-Inf", fault.ErrSyntax, 1}, {"<1", fault.ErrSyntax, 0},
		{"x/y", fault.ErrAmbiguous, 1}, {"1/(2x)", fault.ErrAmbiguous, 1}, {"1/2x", fault.ErrAmbiguous, 1}, {"x^2^3", fault.ErrAmbiguous, 3},
		{"sqrt(2)", fault.ErrAmbiguous, 0}, {"1+2j", fault.ErrAmbiguous, 2}, {"0xFF", fault.ErrAmbiguous, 0}, {"1.0D+00", fault.ErrAmbiguous, 0},
		{"1e999999999", fault.ErrTooLarge, 2}, {"x^1000000000", fault.ErrTooLarge, 2}, {"(9^9999)^9999", fault.ErrTooLarge, 0},
		{strings.Repeat("+", MaxTokens) + "x", fault.ErrTooLarge, MaxTokens},
		{strings.Repeat("(", 1e6), fault.ErrTooLarge, MaxDepth}, {strings.Repeat("9", MaxDigits+1), fault.ErrTooLarge, 0},
	} {
		_, err := Parse(c.text)
		var fault *Error
		if !errors.Is(err, c.kind) || !errors.As(err, &fault) || fault.Offset != c.offset {
			t.Errorf("%s: got %#v, want %v at %d", Excerpt(c.text), err, c.kind, c.offset)
		}
	}
	if _, err := Parse(strings.Repeat("1e9999x+", 1e4) + "x"); !errors.Is(err, fault.ErrTooLarge) {
		t.Errorf("many huge numbers: got %v", err)
	}
}

func TestPositions(t *testing.T) {
	const text = "α + (x - x)^-1"
	tree, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	var spans []string
	tree.Walk(func(n *Node) { spans = append(spans, text[n.Start:n.End]) })
	if got, want := strings.Join(spans, "|"), text+"|α|(x - x)^-1|x - x|x|- x|x"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := Column(text, tree.Args[1].Start); got != 5 {
		t.Errorf("column %d, want 5", got)
	}
}

func TestDecimalsAgreeWithMathBig(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[-+]?[0-9]{1,22}(\.[0-9]{0,30})?([eE][-+]?[0-9]{1,2})?`).Draw(t, "text")
		want, _ := new(big.Rat).SetString(text)
		d, err := ParseDecimal(text)
		if err != nil || d.Rat().String() != want.String() {
			t.Fatalf("got %v, %v, want %v", d.Rat(), err, want)
		}
	})
}

func TestEvaluate(t *testing.T) {
	seven, err := field.NewPrime(7)
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]uint64{"1/2": 4, "-2^2": 3, "0.1*10": 1, "3^-2+<2>": 6, "0^0": 1} {
		tree, _ := Parse(text)
		if got, err := Evaluate(seven, tree); err != nil || got != want {
			t.Errorf("%s: got %d, %v, want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"1/7", "0*(3+4)^-1", "<?>", "1+x"} {
		tree, _ := Parse(text)
		if _, err := Evaluate(seven, tree); !errors.Is(err, fault.ErrField) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range trees {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		tree, err := Parse(text)
		if err != nil {
			var fault *Error
			if !errors.As(err, &fault) || fault.Offset < 0 || fault.Offset > len(text) {
				t.Fatalf("error without a place: %#v", err)
			}
			return
		}
		again, err := Parse(" " + text[tree.Start:tree.End])
		if err != nil || prefix(again) != prefix(tree) {
			t.Fatalf("the tree's own text reads differently: %v", err)
		}
		if _, err := Evaluate(field.Rationals{}, tree); err == nil && !tree.Constant {
			t.Fatal("a variable has a value")
		}
	})
}
