package completion_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

// formula returns a formula in two variables with so many operators, and a
// function that computes it.
func (d drawer[E]) formula(operators int) (completion.Formula[E], func([]E) E) {
	if operators == 0 {
		if v := d.IntN(3); v < 2 {
			return completion.Variable[E](v), func(point []E) E { return point[v] }
		}
		c := d.element()
		return completion.Constant(c), func([]E) E { return c }
	}
	if d.IntN(4) == 0 {
		p, value := d.formula(operators - 1)
		return p.Neg(), func(point []E) E { return d.f.Neg(value(point)) }
	}
	share := d.IntN(operators)
	p, left := d.formula(share)
	q, right := d.formula(operators - 1 - share)
	if d.IntN(2) == 0 {
		return p.Add(q), func(point []E) E { return d.f.Add(left(point), right(point)) }
	}
	return p.Mul(q), func(point []E) E { return d.f.Mul(left(point), right(point)) }
}

// sentence returns a sentence of so many equations, and a function that tests it.
func (d drawer[E]) sentence(equations int) (s completion.Sentence[E], holds func([]E) bool) {
	if equations == 1 {
		p, left := d.formula(d.IntN(3))
		q, right := d.formula(0)
		s, holds = p.Equals(q), func(point []E) bool { return d.f.Equal(left(point), right(point)) }
	} else {
		share := 1 + d.IntN(equations-1)
		p, left := d.sentence(share)
		q, right := d.sentence(equations - share)
		if d.IntN(3) == 0 {
			s, holds = p.Or(q), func(point []E) bool { return left(point) || right(point) }
		} else {
			s, holds = p.And(q), func(point []E) bool { return left(point) && right(point) }
		}
	}
	if d.IntN(5) == 0 {
		inner := holds
		return s.Not(), func(point []E) bool { return !inner(point) }
	}
	return s, holds
}

func determinantAgrees[E any](t *rapid.T, f field.Field[E]) {
	d := newDrawer(t, f)
	p, value := d.formula(d.IntN(9))
	a := testutil.Must(completion.FormulaToDeterminant(f, p))
	n, _ := a.Dims()
	if n > completion.Length(p)+2 {
		t.Fatalf("size %d for length %d", n, completion.Length(p))
	}
	for point := range points(f, 2) {
		m := testutil.Must(a.Evaluate(point[:a.Vars()]))
		if want := value(point); !f.Equal(m.Det(), want) || !f.Equal(testutil.Must(p.Evaluate(f, point)), want) || m.Rank() < n-1 {
			t.Fatalf("at %v the determinant is %v, not %v, or the rank is low, for\n%v", point, m.Det(), want, a)
		}
	}
}

func TestFormulaIsTheDeterminant(t *testing.T) {
	overSmallFields(t, determinantAgrees, determinantAgrees)
}

func reductionsAgree[E any](t *rapid.T, f field.Field[E]) {
	d := newDrawer(t, f)
	equations := 1 + d.IntN(4)
	s, holds := d.sentence(equations)
	truth := false
	for point := range points(f, 2) {
		if truth = truth || holds(point); testutil.Must(s.Holds(f, point)) != holds(point) {
			t.Fatalf("Holds is wrong at %v", point)
		}
	}
	check := func(a *matrix.Space[E], decision *completion.Decision[E]) {
		if expectAnswer(t, a, decision, truth); truth && !testutil.Must(s.Holds(f, decision.Result.Point)) {
			t.Fatalf("the point %v does not satisfy the sentence", decision.Result.Point)
		}
	}
	a, k, err := completion.SentenceToMinRank(f, s)
	if err != nil {
		t.Fatal(err)
	}
	check(a, testutil.Must(completion.RankAtMost(ctx, a, k, nil)))
	if equations <= 3 && a.Vars() <= varsFor(f) {
		a = testutil.Must(completion.SentenceToSingular(f, s, nil))
		check(a, testutil.Must(completion.Singular(ctx, a, nil)))
	}
	if equations <= 2 && a.Vars() <= 3 {
		a = testutil.Must(completion.SentenceToNonsingular(f, s))
		check(a, testutil.Must(completion.Nonsingular(ctx, a, nil)))
	}
}

func TestReducedSentencesAgreeWithBruteForce(t *testing.T) {
	overSmallFields(t, reductionsAgree, reductionsAgree)
}

// Table 6 as printed makes this sentence false.
func TestFalseConjunctionUnderADisjunction(t *testing.T) {
	for _, f := range []field.Field[uint64]{gf3, gf4, galois(5, 1)} {
		is := func(c uint64) completion.Sentence[uint64] {
			return completion.Variable[uint64](0).Equals(completion.Constant(c))
		}
		s := is(1).And(is(2)).Or(is(0))
		a, k, _ := completion.SentenceToMinRank(f, s)
		r := testutil.Must(completion.MinRank(ctx, a, nil))
		if expectRank(t, a, r, k); r.Point[0] != 0 {
			t.Errorf("over %v, x is %d", f, r.Point[0])
		}
		a = testutil.Must(completion.SentenceToSingular(f, s, nil))
		expectAnswer(t, a, testutil.Must(completion.Singular(ctx, a, nil)), true)
	}
}

// singularOnlyAtOrigin checks the matrix of x = 0 ∧ y = 0 on a grid.
func singularOnlyAtOrigin[E any](t *testing.T, f field.Field[E], modulus []E, values ...E) {
	s := completion.IsZero(completion.Variable[E](0)).And(completion.IsZero(completion.Variable[E](1)))
	a := testutil.Must(completion.SentenceToSingular(f, s, modulus))
	for _, x := range values {
		for _, y := range values {
			if det := testutil.Must(a.Evaluate([]E{x, y})).Det(); f.IsZero(det) != (f.IsZero(x) && f.IsZero(y)) {
				t.Errorf("over %v the determinant at (%v, %v) is %v", f, x, y, det)
			}
		}
	}
}

func TestConjunctionAsOneEquation(t *testing.T) {
	zero, one := rationals.Zero(), rationals.One()
	singularOnlyAtOrigin(t, rationals, nil, zero, one, rationals.Neg(one))
	singularOnlyAtOrigin(t, gf3, []uint64{2, 1, 0, 2}, 0, 1, 2)
}

// The sentence goes back to a matrix, so both directions must keep the truth.
func TestMinRankSentenceAgreesWithBruteForce(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		d := newDrawer(t, gf2)
		a := d.once(1+d.IntN(3), 1+d.IntN(2), 2)
		least, _ := bruteForce(a)
		for k := least - 1; k <= least; k++ {
			s, truth := testutil.Must(completion.MinRankToSentence(a, k)), false
			for point := range points(gf2, max(2, s.Vars())) {
				if truth = testutil.Must(s.Holds(gf2, point)); truth {
					if rank := testutil.Must(a.Evaluate(point[:2])).Rank(); rank > k {
						t.Fatalf("the sentence for %d holds at rank %d", k, rank)
					}
					break
				}
			}
			if truth != (k == least) {
				t.Fatalf("the sentence for %d is %t, and the least rank is %d", k, truth, least)
			}
			b, bound, _ := completion.SentenceToMinRank(gf2, s)
			expectAnswer(t, b, testutil.Must(completion.RankAtMost(ctx, b, bound, nil)), truth)
		}
	})
}
