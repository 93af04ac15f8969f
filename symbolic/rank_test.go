package symbolic_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/symbolic"
)

// byMethod has a matrix over Q for each way in which a rank is settled.
var byMethod = map[symbolic.Method]struct {
	text string
	rank int
}{
	symbolic.ByShape:          {"[[x, 1, y], [1, y/x, 0]]", 2},
	symbolic.ByCover:          {"[[a*b, b, c], [d, 0, 0], [cos(a), 0, 0]]", 2},
	symbolic.ByTutteBerge:     {"[[0, a*b, 1/c], [-b*a, 0, a^2 - 1], [-1/c, (1 - a)*(1 + a), 0]]", 2},
	symbolic.ByShrunkSubspace: {"[[1/a + 1/b, -1/a, -1/b], [-1/a, 1/a + c, -c], [-1/b, -c, 1/b + c]]", 2},
	symbolic.ByKernel:         {"[[1, sin(x)], [2*cos(x), sin(2*x)]]", 1},
	symbolic.ByGrid:           {"[[(x + 1)^150, (x^2 - 1)^75], [(x^2 - 1)^75, (x - 1)^150]]", 1},
	symbolic.Unproved:         {"[[(x + y + z)^90, (x + y + z)^91], [1, x + y + z]]", 1},
}

func TestEachMethod(t *testing.T) {
	for method, c := range byMethod {
		for _, a := range []*matrixOverQ{parse(c.text), parse(c.text).Transpose()} {
			r := wantRank(t, a, c.rank)
			if r.Proof.Method != method || r.Exact != (method != symbolic.Unproved) {
				t.Errorf("%s: got %v, want the method %v", c.text, r, method)
			}
			if r.Exact != (r.ErrorBound == 0) || r.ErrorBound > 0x1p-64 {
				t.Errorf("%s: the error bound is %g", c.text, r.ErrorBound)
			}
		}
	}
}

func TestQuickAndEffort(t *testing.T) {
	quick := must(symbolic.Rank(t.Context(), parse("[[1, x], [y, x*y]]"), &symbolic.Options{Quick: true}))
	if quick.Rank != 1 || quick.Exact {
		t.Errorf("quick: %v", quick)
	}
	a, opts := parse("[[(x + y + z)^28, (x + y + z)^29], [w, w*(x + y + z)]]"), &symbolic.Options{Effort: 50}
	usual, thorough := rankOf(t, a), must(symbolic.Rank(t.Context(), a, opts))
	if err := symbolic.VerifyContext(t.Context(), a, thorough, opts); usual.Exact || !thorough.Exact || err != nil {
		t.Errorf("got %v, and with more effort %v, %v", usual, thorough, err)
	}
}

// wantZero checks whether a formula is zero, and returns the result.
func wantZero(t reporter, formula string, zero bool) *resultOverQ {
	t.Helper()
	rank := 1
	if zero {
		rank = 0
	}
	return wantRank(t, parse("[["+formula+"]]"), rank)
}

func TestIdentities(t *testing.T) {
	for _, identity := range []string{
		"I^2 + 1", "im*2i + 2", "sqrt(-4) - 2*I", "sqrt(2)*sqrt(3) - sqrt(6)", "sqrt(8/9) - 2*sqrt(2)/3",
		"sqrt(-2)*sqrt(-3) + sqrt(6)", "sqrt(0)", "sqrt(1 + x - x) - 1", "2^(3/2) - sqrt(8)", "0.25^0.5 - 1/2",
		"sqrt(1000003*999983)*sqrt(999983*7) - 999983*sqrt(7*1000003)", "x^(5 - 2) - x^3",
		"exp(I*pi) + 1", "exp(0) - 1", "sin(pi)", "cos(pi/4) - sqrt(2)/2", "cos(pi/6) - sqrt(3)/2",
		"cos(pi/5) - (1 + sqrt(5))/4", "cos(pi/12) - (sqrt(6) + sqrt(2))/4", "tan(pi/8) - sqrt(2) + 1",
		"sin(2*pi/7) + sin(4*pi/7) + sin(8*pi/7) - sqrt(7)/2", "sqrt(63)*sin(pi/3) - sqrt(21)*3/2",
		"cos(pi/9)*cos(2*pi/9)*cos(4*pi/9) - 1/8", "sin(0.001*pi)^2 + cos(0.001*pi)^2 - 1",
		"sin(t - 2*pi/3) + sin(t)/2 + sqrt(3)*cos(t)/2", "cos(p + q) - cos(p)*cos(q) + sin(p)*sin(q)",
		"Sin[2 x] - 2*Sin[x]*Cos[x] + Sqrt[4] - 2 + Cos[Pi/2]", "exp(I*x) - cos(x) - I*sin(x)", "cos(I*x) - cosh(x)",
		"tanh(x/2) - sinh(x)/(1 + cosh(x))", "sec(x)^2 - tan(x)^2 - 1", "csc(x)^2 - cot(x)^2 - 1",
		"sin^2(x) + cos²(x) - 1",
		"sech(x)^2 + tanh(x)^2 - 1", "coth(x)^2 - csch(x)^2 - 1", "exp((x + y)^2) - exp(x^2)*exp(x*y)^2*exp(y^2)",
		"sin(2*pi*f*t + pi) + sin(t*f*2*pi)", "exp(sqrt(8)*x) - exp(sqrt(2)*x)^2", "exp(t/r/c)*exp(-t/(c*r)) - 1",
		"exp(x/(x + 1))*exp(1/(x + 1)) - exp(1)", "exp(1/x - 1/(x + 1)) - exp(1/(x^2 + x))",
		"cos(pi*x/(x + y) + pi*y/(x + y)) + 1", "sin(2) - 2*sin(1)*cos(1)", "1/(1 + 1/(1 + x)) - (x + 1)/(x + 2)",
	} {
		if r := wantZero(t, identity, true); !r.Exact {
			t.Errorf("%s: %v", identity, r)
		}
	}
}

func TestNearIdentities(t *testing.T) {
	for _, formula := range []string{
		"cos(pi/4) + sqrt(2)/2", "cos(pi/6) + sqrt(3)/2", "sqrt(-2)*sqrt(-3) - sqrt(6)", "sqrt(2) + sqrt(3) - sqrt(10)",
		"cos(2*pi/5) - (1 + sqrt(5))/4", "sin(2*pi/7) + sin(4*pi/7) + sin(8*pi/7) + sqrt(7)/2", "pi - 355/113",
		"sin(3.141592653589793)", "sin(x + 1e-30) - sin(x)", "exp(x*y) - exp(x)*exp(y)", "sin(pi*x)", "sqrt(-1) + I",
		"cos(0.7853981633974483*t) - cos(t)", "exp(1) - 2.718281828", "exp(1/(x + 1)) - exp(1/(x + 2))",
		modular.Prime(0).Characteristic().String(), "sin(0.123456789012*pi)",
	} {
		if r := wantZero(t, formula, false); !r.Exact {
			t.Errorf("%s: %v", formula, r)
		}
	}
}

// These need a prime beyond a word, or GF(p²), for their error bound.
func TestLargeFields(t *testing.T) {
	var roots []string
	for _, p := range []int{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37} {
		roots = append(roots, fmt.Sprintf("sqrt(%d)", p))
	}
	sum := "(" + strings.Join(roots, " + ") + ")"
	for _, formula := range []string{
		"cos(1.7853981633974483*t) - cos(0.7853981633974483*t)*cos(t) + sin(0.7853981633974483*t)*sin(t)",
		"(((x + 1)^9999)^9999)^9999 - (((1 + x)^9999)^9999)^9999",
		"sin(0.123456789012*pi)^2 + cos(0.123456789012*pi)^2 - 1",
		sum + "*sqrt(6) - sqrt(2)*sqrt(3)*" + sum,
	} {
		if r := wantZero(t, formula, true); r.ErrorBound > 0x1p-64 {
			t.Errorf("%s: %v", formula, r)
		}
		wantZero(t, formula+" + 1e-40", false)
	}
	tower := "(((x + 1)^8192)^8192)^8192 + ((x^8192)^8192)^8192"
	wantRank(t, must(symbolic.Parse("[["+tower+" + 1]]", prime(2))), 0)
	wantRank(t, must(symbolic.Parse("[["+tower+"]]", prime(2))), 1)
}

func TestDegreeBeyondAnyBound(t *testing.T) {
	a, b := symbolic.Var("x"), symbolic.Var("x").Add(symbolic.Int(0))
	for range 400 {
		a, b = a.Mul(a).Add(symbolic.Int(1)), b.Mul(b).Add(symbolic.Int(1))
	}
	wantRank(t, must(symbolic.NewMatrix(rationals, [][]*symbolic.Formula{{a}})), 1)
	zero := must(symbolic.NewMatrix(rationals, [][]*symbolic.Formula{{a.Sub(b)}}))
	if r, err := symbolic.Rank(t.Context(), zero, nil); !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestAssumptionsAreListed(t *testing.T) {
	const independent = " is an independent symbol"
	for _, c := range []struct {
		formula string
		zero    bool
		want    []string
	}{
		{"f(x + y) - f(y + x)", true, []string{"f(x + y)" + independent}},
		{"f(x, y) - f(y, x)", false, []string{"f(x, y)" + independent, "f(y, x)" + independent}},
		{"sin(q(t))^2 + cos(q(t))^2 - 1", true, []string{"q(t)" + independent}},
		{"ln(x) - Log[x]", true, []string{"log(x)" + independent}},
		{"sqrt(x)^2 - x", false, []string{"sqrt(x)" + independent}},
		{"x^(3/2) - x*sqrt(x)", true, []string{"sqrt(x)" + independent}},
		{"x^(n + 1) - x*x^n", true, []string{
			"log(x)" + independent, "x^(n + 1) is an exponential of log(x)", "x^n is an exponential of log(x)",
		}},
		{"exp(cos(x))", false, []string{"exp(cos(x))" + independent}},
		{"exp(1) + pi", false, []string{"exp(1)" + independent}},
		{"E^(2*x + 1)*log(E) - E*exp(x)^2", true, []string{"E is exp(1)"}},
		{"exp(1) - E", false, []string{"E is a variable, and not exp(1)"}},
		{"exp((a + b + c + d)^99)", false, []string{"exp((a + b + c + d)^99)" + independent}},
	} {
		if r := wantZero(t, c.formula, c.zero); r.Exact || !slices.Equal(r.Assumptions, c.want) {
			t.Errorf("%s: got %v, want the assumptions %q", c.formula, r, c.want)
		}
	}
	if r := wantRank(t, must(symbolic.Parse("[[sin(x)^2 + cos(x)^2 - 1]]", prime(7))), 1); len(r.Assumptions) != 2 {
		t.Errorf("over GF(7): %v", r)
	}
}

func TestDivisionByZero(t *testing.T) {
	for entry, part := range map[string]string{
		"1/(x - x)":                   "1/(x - x)",
		"0*y/(sin(x)^2+cos(x)^2 - 1)": "1/(sin(x)^2 + cos(x)^2 - 1)",
		"1/x + tan(pi/2)":             "tan(pi/2)",
		"f(1/(x*y - y*x))":            "1/(x*y - y*x)",
		"x^n + (x - x)^(-1/2)":        "(x - x)^(-1/2)",
	} {
		_, err := symbolic.Rank(t.Context(), parse("[[1, x, 2], [1/y, 3, "+entry+"]]"), nil)
		fault, ok := errors.AsType[*symbolic.UndefinedError](err)
		if !ok || !errors.Is(err, symbolic.ErrUndefined) || !strings.Contains(err.Error(), "row 2, column 3") {
			t.Errorf("%s: %v", entry, err)
		} else if fault.Row != 1 || fault.Col != 2 || fault.Part.String() != part {
			t.Errorf("%s: %+v", entry, *fault)
		}
	}
	_, err := symbolic.Rank(t.Context(), must(symbolic.Parse("[[1/(x + x)]]", prime(2))), nil)
	if !errors.Is(err, symbolic.ErrUndefined) {
		t.Errorf("over GF(2): %v", err)
	}
	wantRank(t, must(symbolic.Parse("[[1/(x^2 + x)]]", prime(2))), 1)
}

func checkFrobenius[E any](t *testing.T, f field.Field[E]) {
	p, order := f.Characteristic(), f.Order()
	if p.BitLen() < 10 {
		wantRank(t, must(symbolic.Parse(fmt.Sprintf("[[(x + y)^%d, 1], [x^%[1]d + y^%[1]d, 1]]", p), f)), 1)
	}
	if order.BitLen() < 12 {
		wantRank(t, must(symbolic.Parse(fmt.Sprintf("[[x^%d - x]]", order), f)), 1)
	}
	c, x := symbolic.Element(f, f.Element(order.Uint64()-2)), symbolic.Var("x")
	square := symbolic.Element(f, f.Mul(f.Element(order.Uint64()-2), f.Element(order.Uint64()-2)))
	for offset, rank := range []int{1, 2} {
		corner := square.Mul(x).Add(symbolic.Int(int64(offset)))
		a := must(symbolic.NewMatrix(f, [][]*symbolic.Formula{{x.Pow(-1), c}, {c, corner}}))
		if r := wantRank(t, a, rank); !r.Exact {
			t.Errorf("over %v: %v", f, r)
		}
	}
}

func TestFiniteFields(t *testing.T) {
	for _, p := range []uint64{2, 3, 251, 65537, 1<<31 - 1, 1<<61 - 1} {
		checkFrobenius(t, prime(p))
	}
	for _, order := range [][2]int{{2, 2}, {2, 8}, {3, 4}, {7, 1}, {2, 40}} {
		checkFrobenius[uint64](t, must(field.NewGalois(uint64(order[0]), order[1])))
	}
	checkFrobenius[testutil.Residue](t, testutil.UserField{P: 5})
}

// ownRationals is Q as a user might write it, which no fast path knows.
type ownRationals struct{ field.Rationals }

func (ownRationals) String() string { return "my Q" }

func TestOwnInfiniteField(t *testing.T) {
	var f field.Field[*big.Rat] = ownRationals{}
	for method, c := range byMethod {
		if method != symbolic.ByKernel && method != symbolic.ByGrid {
			wantRank(t, must(symbolic.Parse(c.text, f)), c.rank)
		}
	}
	if r := wantRank(t, must(symbolic.Parse("[[1, I], [I, -1]]", f)), 2); r.Exact {
		t.Errorf("I is a symbol only by assumption: %v", r)
	}
}

func TestFromSpace(t *testing.T) {
	// Three triangles around a vertex have no perfect matching, but a fractional one.
	edges := [][2]int{{0, 1}, {0, 4}, {0, 7}}
	for k := 1; k < 10; k += 3 {
		edges = append(edges, [2]int{k, k + 1}, [2]int{k + 1, k + 2}, [2]int{k, k + 2})
	}
	r := wantRank(t, must(symbolic.FromSpace(must(matrix.Tutte(prime(2), 10, edges)))), 8)
	if r.Proof.Method != symbolic.ByTutteBerge || !slices.Equal(r.Proof.Barrier, []int{0}) {
		t.Errorf("got %v with the barrier %v", r, r.Proof.Barrier)
	}
	const text = "[[y + 1, 2*x - y/2], [3*y + 3, 6*x - 1.5*y]]"
	fromSpace := wantRank(t, must(symbolic.FromSpace(must(matio.Parse(text, rationals)))), 1)
	if err := symbolic.Verify(parse(text), fromSpace); err != nil || !fromSpace.Exact {
		t.Errorf("%v does not hold for the text: %v", fromSpace, err)
	}
}

func TestEmptyShapes(t *testing.T) {
	for _, text := range []string{"#edmonds:shape 0 3\n[]", "#edmonds:shape 2 0\n[]", "[]", "[[0, 0], [0, 0]]"} {
		a := parse(text)
		if r := wantRank(t, parse(a.String()), 0); !r.Exact {
			t.Errorf("%q: %v", text, r)
		}
		if err := symbolic.VerifyStructure(a, must(symbolic.Explain(t.Context(), a, nil))); err != nil {
			t.Errorf("%q: %v", text, err)
		}
		_, cols := a.Dims()
		wantRank(t, must(symbolic.Kernel(t.Context(), a, nil)), cols)
	}
}

func TestSeeds(t *testing.T) {
	primeFor := func(text string, seed uint64) string {
		return must(symbolic.Rank(t.Context(), parse(text), &symbolic.Options{Seed: seed})).Witness.Prime.String()
	}
	usual := primeFor("[[x, 2]]", 0)
	if usual != primeFor("[[x, 2]]", 0) || usual == primeFor("[[x, 2]]", 1) || usual == primeFor("[[x, 3]]", 0) {
		t.Error("the prime must depend on the seed and the input, and on nothing else")
	}
	a := rigidity(framework(60, 10), 3)
	one := must(symbolic.Rank(t.Context(), a, &symbolic.Options{Workers: 1}))
	if diff := cmp.Diff(one, wantRank(t, a, 174), cmp.Comparer(func(a, b *big.Int) bool {
		return a.String() == b.String()
	})); diff != "" {
		t.Error(diff)
	}
}

func TestLimitsAndBadArguments(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	good := parse("[[1, x], [y, x*y]]")
	result := rankOf(t, good)
	for _, c := range []struct {
		ctx  context.Context
		a    *matrixOverQ
		opts *symbolic.Options
		want error
	}{
		{ended, good, nil, context.Canceled},
		{t.Context(), good, &symbolic.Options{MemoryLimit: 10}, matrix.ErrTooLarge},
		{t.Context(), nil, nil, matrix.ErrShape},
		{t.Context(), &matrixOverQ{}, nil, matrix.ErrShape},
		{t.Context(), parse("[[sin(pi/(1000000007*1000000009))]]"), nil, matrix.ErrTooLarge},
	} {
		_, errRank := symbolic.Rank(c.ctx, c.a, c.opts)
		_, errExplain := symbolic.Explain(c.ctx, c.a, c.opts)
		_, errKernel := symbolic.Kernel(c.ctx, c.a, c.opts)
		errVerify := symbolic.VerifyContext(c.ctx, c.a, result, c.opts)
		for _, err := range []error{errRank, errExplain, errKernel, errVerify} {
			if !errors.Is(err, c.want) || !strings.HasPrefix(err.Error(), "symbolic: ") {
				t.Errorf("got %v, want %v", err, c.want)
			}
		}
	}
}
