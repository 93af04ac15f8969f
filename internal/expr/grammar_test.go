package expr_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// prefixForm writes a tree with every operator before its arguments.
func prefixForm(n *expr.Node) string {
	var args []string
	for _, arg := range n.Args {
		args = append(args, prefixForm(arg))
	}
	head := map[expr.Op]string{
		expr.Sum: "+", expr.Product: "*", expr.Negation: "-",
		expr.Power: fmt.Sprint("^", n.Exponent), expr.Call: n.Name,
	}[n.Op]
	switch n.Op {
	case expr.Number:
		return n.Value.RatString()
	case expr.Variable:
		return n.Name
	}
	return head + "(" + strings.Join(args, " ") + ")"
}

func TestEachGrammarTakesMore(t *testing.T) {
	for _, c := range []struct {
		text, tree    string
		least         expr.Grammar
		onlyCommuting bool
	}{
		{"x/2", "*(x ^-1(2))", expr.Linear, false},
		{"-2/x^3", "*(-(2) ^-1(^3(x)))", expr.Reciprocal, false},
		{"1/(x + 1)", "*(1 ^-1(+(x 1)))", expr.Free, false},
		{"x/y", "*(x ^-1(y))", expr.Commuting, true},
		{"1/x/y", "*(1 ^-1(x) ^-1(y))", expr.Commuting, true},
		{"cos(t)^2", "^2(cos(t))", expr.Commuting, true},
		{"sin^2(t)", "^2(sin(t))", expr.Commuting, true},
		{"sin (t)", "sin(t)", expr.Commuting, true},
		{"Sqrt[2] Sin[x + Pi]", "*(Sqrt(2) Sin(+(x Pi())))", expr.Commuting, true},
		{"D(x(t), (t, 2))", "D(x(t) (t 2))", expr.Commuting, true},
		{"x**(3/2)", "pow(x *(3 ^-1(2)))", expr.Commuting, true},
		{"e^{-x}y^-n", "*(pow(e -(x)) pow(y -(n)))", expr.Commuting, true},
		{"1 + 2j", "+(1 *(2 j()))", expr.Commuting, true},
	} {
		for g := expr.Linear; g <= expr.Commuting; g++ {
			tree, err := g.Parse(c.text)
			if (err == nil) != (g >= c.least) {
				t.Errorf("%s in grammar %d: error %v", c.text, g, err)
			} else if err == nil && (prefixForm(tree) != c.tree || tree.OnlyCommuting != c.onlyCommuting) {
				t.Errorf("%s in grammar %d: %s, only commuting: %v", c.text, g, prefixForm(tree), tree.OnlyCommuting)
			}
		}
	}
}

func TestArenaGivesTheSameTrees(t *testing.T) {
	arena := expr.Arena{Grammar: expr.Commuting}
	long := strings.Repeat("2*x*(y - 1.5) + ", 5000) + "1"
	for _, text := range []string{"f(x, 2)/y^3", long, "x + (y*", "-(a + b)*(c + 2)", long} {
		want, wantErr := expr.Commuting.Parse(text)
		got, err := arena.Parse(text)
		if (err == nil) != (wantErr == nil) || err == nil && prefixForm(got) != prefixForm(want) {
			t.Errorf("%.30s: the trees differ, with the errors %v and %v", text, err, wantErr)
		}
	}
}

func TestCommutingRefusals(t *testing.T) {
	for text, kind := range map[string]error{
		"f()": fault.ErrSyntax, "f(x": fault.ErrSyntax, "f[x)": fault.ErrSyntax, "(x, y)": fault.ErrSyntax,
		"sin x": fault.ErrSyntax, "x^": fault.ErrSyntax, "x/": fault.ErrSyntax, "x^y^z": fault.ErrAmbiguous,
		"sin^-1(x)": fault.ErrAmbiguous, "sin^2": fault.ErrSyntax,
		"1/2x": fault.ErrAmbiguous, "x^99999": fault.ErrTooLarge, strings.Repeat("f(", 6000): fault.ErrTooLarge,
	} {
		if _, err := expr.Commuting.Parse(text); !errors.Is(err, kind) {
			t.Errorf("%.20s: got %v, want %v", text, err, kind)
		}
	}
}
