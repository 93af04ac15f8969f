package freefield

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// verdict returns "equal", "different" or "undefined".
func verdict[E any](t failer, f field.Field[E], left, right *Formula) string {
	t.Helper()
	result, err := decide(t, f, left, right)
	switch {
	case errors.Is(err, ErrUndefined):
		return "undefined"
	case err != nil:
		t.Fatalf("%v = %v over %v: %v", left, right, f, err)
	case result.Equal:
		return "equal"
	}
	return "different"
}

// moreFields gives further verdicts, by the name of the field.
var moreFields = map[string]func(t *testing.T, left, right *Formula) string{}

// checkEveryField is for identities whose verdict is the same over every field.
func checkEveryField(t *testing.T, leftText, rightText, want string) {
	t.Helper()
	left, right := MustParse(leftText), MustParse(rightText)
	verdicts := map[string]string{
		"Q":       verdict(t, rationals, left, right),
		"GF(2)":   verdict(t, two, left, right),
		"GF(7)":   verdict(t, prime(7), left, right),
		"GF(2^8)": verdict(t, testutil.Must(field.NewGalois(2, 8)), left, right),
		"large":   verdict(t, large, left, right),
		"user":    verdict(t, testutil.UserField{P: 5}, left, right),
	}
	for name, decide := range moreFields {
		verdicts[name] = decide(t, left, right)
	}
	for name, got := range verdicts {
		if got != want {
			t.Errorf("%s = %s over %s: got %s, want %s", leftText, rightText, name, got, want)
		}
	}
}

func TestCorpus(t *testing.T) {
	rows := testutil.Table(t, testutil.Corpus(t, "cases", "identities.tsv"))
	if len(rows) == 0 {
		t.Fatal("no identities")
	}
	for _, row := range rows {
		checkEveryField(t, row["left"], row["right"], row["verdict"])
	}
}

func TestKnownIdentities(t *testing.T) {
	check := func(t *testing.T) {
		for _, c := range [][3]string{
			{"inv(a) - inv(b)", "inv(a)*(b - a)*inv(b)", "equal"},
			{"(1 - a b)**-1", "1 + a (1 - b a)^(-1) b", "equal"},
			{"(p*q)^-2", "q^-1*p^-1*q^-1*p^-1", "equal"},
			{"(a b - b a)^-1 a b", "1 + (a b - b a)^-1 b a", "equal"},
			{"a^0", "1", "equal"},
			{"1 + 1 - 1", "1", "equal"},
			{"0", "1", "different"},
			{"(a + b)^2", "a^2 + a b + a b + b^2", "different"},
			{"a b a^-1", "b", "different"},
			{"a^64", "a", "different"},
			{"(a b - b a)^-1", "0", "different"},
			{"1/0", "1", "undefined"},
			{"a", "((b - b)^-1 + a)^-1", "undefined"},
			{"((a - a)^-1)^0", "1", "undefined"},
			{"((a b)^-1 - b^-1 a^-1)^-3", "a", "undefined"},
		} {
			checkEveryField(t, c[0], c[1], c[2])
		}
	}
	t.Run("evaluation first", check)
	withoutQuickSizes(t)
	t.Run("rank first", check)
}

func TestClassicalIdentities(t *testing.T) {
	for name, c := range map[string][3]string{
		"Woodbury":           {"inv(a + u c v)", "inv(a) - inv(a) u inv(inv(c) + v inv(a) u) v inv(a)", "equal"},
		"Woodbury, swapped":  {"inv(a + u c v)", "inv(a) - inv(a) u inv(inv(c) + u inv(a) v) v inv(a)", "different"},
		"push-through":       {"inv(1 + a b) a", "a inv(1 + b a)", "equal"},
		"pushed wrongly":     {"inv(1 + a b) a", "a inv(1 + a b)", "different"},
		"Schur complements":  {"inv(a - b inv(d) c) b inv(d)", "inv(a) b inv(d - c inv(a) b)", "equal"},
		"Wagner, 2×2 only":   {"(x y - y x)^2 z", "z (x y - y x)^2", "different"},
		"commuting powers":   {"(x + 1)^12 (x - 1)^12", "(x^2 - 1)^12", "equal"},
		"powers in two ways": {"(x + 1)^12 (y - 1)^12", "((x + 1) (y - 1))^12", "different"},
	} {
		t.Run(name, func(t *testing.T) { checkEveryField(t, c[0], c[1], c[2]) })
	}
}

func TestConstantsBelongToTheField(t *testing.T) {
	x := Var("x")
	p := Int(int64(modular.Prime(1).Modulus())).Mul(Int(int64(modular.Prime(0).Modulus())))
	for number, c := range [][2]string{
		{verdict(t, two, MustParse("(x + 1)^2"), MustParse("x^2 + 1")), "equal"},
		{verdict(t, rationals, MustParse("(x + 1)^2"), MustParse("x^2 + 1")), "different"},
		{verdict(t, prime(7), MustParse("(7x)^-1"), x), "undefined"},
		{verdict(t, prime(7), MustParse("x/2"), MustParse("4x")), "equal"},
		{verdict(t, rationals, MustParse("0.1x + 0.2x"), MustParse("3/10*x")), "equal"},
		// The first primes of the search are unlucky here.
		{verdict(t, rationals, p.Mul(x), Int(0)), "different"},
		{verdict(t, rationals, p.Mul(x).Inv(), p.Inv().Mul(x.Inv())), "equal"},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %s, want %s", number, c[0], c[1])
		}
	}
	if _, err := Equal(ctx, two, MustParse("0.5x"), x, nil); !errors.Is(err, matrix.ErrField) {
		t.Errorf("one half in GF(2): got %v", err)
	}
}

func TestUndefinedNamesTheInnermostZero(t *testing.T) {
	_, err := IsZero(ctx, rationals, MustParse("y + (0*(x*(y*x)^-1*y - 1)^-2)^-1"), nil)
	undefined, ok := errors.AsType[*UndefinedError](err)
	if want := "x*(y*x)^-1*y - 1"; !ok || undefined.Subformula.String() != want || !strings.Contains(err.Error(), want) {
		t.Fatalf("got %v, want it to name %s", err, want)
	}
}

// The linear matrix of this undefined formula is full, which is why a point,
// and not a rank, proves that inverses exist.
func TestFullnessDoesNotProveDefined(t *testing.T) {
	c := testutil.Must(compile(testutil.Must(ParseMatrix("[[((x - x)^-1 + y)^-1 + 1]]", rationals)), nil))
	space := testutil.Must(c.system().space())
	if rows, _ := space.Dims(); testutil.Must(ncrank.Compute(ctx, space, nil)).Rank != rows {
		t.Error("the linear matrix is not full")
	}
	if _, err := Rank(ctx, c.matrix, nil); !errors.Is(err, ErrUndefined) {
		t.Errorf("got %v", err)
	}
}

// The standard polynomial of degree 2d vanishes on d×d matrices and on no
// larger ones (Amitsur and Levitzki).
func TestStandardPolynomial(t *testing.T) {
	for d := 1; d <= 3; d++ {
		a := standard(2 * d)
		if value := testutil.Must(Evaluate(ctx, rationals, a, randomPoint(rationals, 1, d, a.Vars()...))); !value.IsZero() {
			t.Errorf("degree %d at size %d is\n%v", 2*d, d, value)
		}
		if result := testutil.Must(decide(t, rationals, a, Int(0))); result.Equal || result.Counterexample.Size != d+1 {
			t.Errorf("degree %d over Q: got %+v", 2*d, result.Counterexample)
		}
		if result := testutil.Must(decide(t, two, a, Int(0))); result.Equal || result.Counterexample.Size != d+1 {
			t.Errorf("degree %d over GF(2): got %+v", 2*d, result.Counterexample)
		}
	}
}

func TestInverseThatNeedsLargeMatrices(t *testing.T) {
	withoutQuickSizes(t)
	a := standard(4)
	result := testutil.Must(decide(t, rationals, a.Mul(a.Inv()), Int(1)))
	if !result.Equal || result.Proof.Defined.Size != 3 {
		t.Errorf("got %+v, want a proof at size 3", result.Proof)
	}
}

func TestCounterexamplesAreSmall(t *testing.T) {
	for _, c := range []struct {
		left, right  string
		overQ, over2 int
	}{
		{"x^2", "x", 1, 2},
		{"x*y", "y*x", 2, 2},
		{"(x*y - y*x)^2*z", "z*(x*y - y*x)^2", 3, 3}, // Hall's identity
		{"x^-1*(x + 1)^-1", "0", 1, 2},
	} {
		left, right := MustParse(c.left), MustParse(c.right)
		w := testutil.Must(decide(t, rationals, left, right)).Counterexample
		if small := testutil.Must(decide(t, two, left, right)).Counterexample; w.Size != c.overQ || small.Size != c.over2 {
			t.Errorf("%v: sizes %d and %d", c, w.Size, small.Size)
		}
		for name, m := range w.Matrices {
			if strings.Trim(m.String(), "-01, \n") != "" {
				t.Errorf("%v: %s is\n%v", c, name, m)
			}
		}
	}
}

// Over GF(2) these inverses almost never exist together at a random matrix.
func TestManyInversesOverTwoElements(t *testing.T) {
	g, product := newGenerator(3), Int(1)
	for k := range 40 {
		product = product.Mul(Var(fmt.Sprint("w", k)).Add(Var(letters[g.IntN(3)])).Inv())
	}
	if got := verdict(t, two, product, Int(0)); got != "different" {
		t.Errorf("got %s", got)
	}
}

func TestRewritingKeepsTheValue(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		g := newGenerator(rapid.Uint64().Draw(t, "seed"))
		a := g.positive(rapid.IntRange(1, 12).Draw(t, "leaves"))
		b := g.rewrite(g.rewrite(a, 2), 4)
		if got := verdict(t, rationals, a, b); got != "equal" {
			t.Fatalf("%v = %v: got %s", a, b, got)
		}
		// In a small field a positive formula may be zero.
		if got := verdict(t, prime(3), a, b); got == "different" {
			t.Fatalf("%v = %v over GF(3): got %s", a, b, got)
		}
	})
}

func TestSwappingFactorsChangesTheValue(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		g := newGenerator(rapid.Uint64().Draw(t, "seed"))
		// With a variable of its own, each factor is outside the other's centralizer.
		p, q := g.positive(3).Add(Var("p")), g.positive(3).Mul(Var("q"))
		left, right := p.Mul(q), q.Mul(p)
		for range rapid.IntRange(0, 4).Draw(t, "depth") {
			other := g.positive(2)
			wrap := []func(*Formula) *Formula{other.Add, other.Mul, (*Formula).Inv}[g.IntN(3)]
			left, right = wrap(left), wrap(right)
		}
		result, err := decide(t, rationals, left, g.rewrite(right, 3))
		if err != nil || result.Equal || result.Counterexample.Size != 2 {
			t.Fatalf("%v = %v: got %+v, %v", left, right, result, err)
		}
	})
}

func TestVerdictsMatchRandomMatrices(t *testing.T) {
	withoutQuickSizes(t)
	seen := map[string]int{}
	for seed := range uint64(600) {
		g := newGenerator(seed)
		left, right := g.wild(1+g.IntN(5)), g.wild(1+g.IntN(2))
		want := "different"
		if value := naive(large, left.Sub(right), 6, randomPoint(large, seed, 6, letters...)); value == nil {
			want = "undefined"
		} else if value.IsZero() {
			want = "equal"
		}
		if got := verdict(t, large, left, right); got != want {
			t.Fatalf("%v = %v: got %s, want %s", left, right, got, want)
		}
		seen[want]++
	}
	if len(seen) != 3 {
		t.Errorf("the verdicts were only %v", seen)
	}
}

func TestLargeIdentities(t *testing.T) {
	for _, sides := range []func(int) (left, right *Formula){tower, rewritten} {
		left, right := sides(400)
		if got := verdict(t, rationals, left, right); got != "equal" {
			t.Errorf("got %s", got)
		}
		if got := verdict(t, large, left, right.Add(standard(4))); got != "different" {
			t.Errorf("after a change: got %s", got)
		}
	}
}

func TestEqualSeedsGiveEqualResults(t *testing.T) {
	for _, right := range []string{"y^-1*x^-1", "x^-1*y^-1"} {
		run := func() *Result[uint64] {
			return testutil.Must(Equal(ctx, prime(5), MustParse("(x*y)^-1"), MustParse(right), &Options{Seed: 9}))
		}
		if diff := cmp.Diff(run(), run()); diff != "" {
			t.Error(diff)
		}
	}
}

func TestContextAndMemoryLimit(t *testing.T) {
	left, right := tower(400)
	ended, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := Equal(ended, rationals, left, right, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if _, err := Equal(ctx, rationals, left, right, &Options{MemoryLimit: 1 << 12}); !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
