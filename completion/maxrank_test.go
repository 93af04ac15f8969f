package completion_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

const (
	threeLines = "x, 0, 0\n0, y, 0\n0, 0, x+y"
	skew3      = "0, x, y\n-x, 0, z\n-y, -z, 0"
)

func TestFieldAndClosureDiffer(t *testing.T) {
	a := parse(gf2, threeLines)
	expectRank(t, a, testutil.Must(completion.MaxRank(ctx, a, nil)), 2)
	expectAnswer(t, a, testutil.Must(completion.Nonsingular(ctx, a, nil)), false)
	expectAnswer(t, a, testutil.Must(completion.NonsingularOverClosure(ctx, a, nil)), true)
	r := testutil.Must(completion.MaxRankOverClosure(ctx, a, nil))
	if expectRank(t, a, r, 3); r.Modulus == nil || !r.Closure || !r.Certified {
		t.Errorf("got %+v", r)
	}

	a = parse(gf2, "x, 1\n1, x+1")
	expectAnswer(t, a, testutil.Must(completion.Singular(ctx, a, nil)), false)
	expectAnswer(t, a, testutil.Must(completion.SingularOverClosure(ctx, a, nil)), true)
}

// One variable and at most 15 rows leave a best point in GF(16).
func TestClosureAgreesWithBruteForceInAnExtension(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		d := newDrawer(t, gf2)
		a := d.space(1, true)
		n, _ := a.Dims()
		if n > 15 {
			return
		}
		large := testutil.Must(matrix.NewSparseSpace(gf16, n, n, 1, slices.Collect(a.Terms())))
		_, greatest := bruteForce(large)
		expectRank(t, a, testutil.Must(completion.MaxRankOverClosure(ctx, a, nil)), greatest)
		expectAnswer(t, a, testutil.Must(completion.NonsingularOverClosure(ctx, a, nil)), greatest == n)

		dets := map[uint64]bool{}
		for point := range points(gf16, 1) {
			dets[testutil.Must(large.Evaluate(point)).Det()] = true
		}
		decision := testutil.Must(completion.SingularOverClosure(ctx, a, nil))
		if (decision.Answer == completion.Yes) != (len(dets) > 1 || dets[0]) || completion.VerifyDecision(a, decision) != nil {
			t.Fatalf("got %v for\n%v", decision.Answer, a)
		}
	})
}

func belowNCRank[E any](t *testing.T, f field.Field[E]) {
	a := parse(f, skew3)
	r := testutil.Must(completion.MaxRankOverClosure(ctx, a, &completion.Options{ErrorBound: 1e-30}))
	if r.Lower != 2 || r.Upper != 3 || r.Exact || r.ErrorBound > 1e-30 || completion.Verify(a, r) != nil {
		t.Errorf("over %v got %+v", f, r)
	}
	if d := testutil.Must(completion.NonsingularOverClosure(ctx, a, nil)); d.Answer != completion.ProbablyNo || d.ErrorBound > 1e-12 || completion.VerifyDecision(a, d) != nil {
		t.Errorf("over %v got %+v", f, d)
	}
	expectRank(t, a, testutil.Must(completion.MaxRank(ctx, a, nil)), 2)
	expectAnswer(t, a, testutil.Must(completion.Nonsingular(ctx, a, nil)), false)
}

func TestRankBelowTheNCRank(t *testing.T) {
	belowNCRank(t, rationals)
	belowNCRank(t, gf4)
	belowNCRank(t, user)
	belowNCRank(t, galois(1<<61-1, 1))
}

func TestLargeGridIsSearchedOnRequest(t *testing.T) {
	var edges [][2]int
	for i := range 5 {
		for k := range i {
			edges = append(edges, [2]int{i, k})
		}
	}
	a := testutil.Must(matrix.Tutte(galois(101, 1), 5, edges))
	if r := testutil.Must(completion.MaxRank(ctx, a, nil)); r.Exact || r.Rank != 4 || r.ErrorBound > 1e-12 {
		t.Errorf("got %+v", r)
	}
	expectRank(t, a, testutil.Must(completion.MaxRank(ctx, a, &completion.Options{Budget: 1 << 24})), 4)
	expectAnswer(t, a, testutil.Must(completion.Nonsingular(ctx, a, nil)), false)
}

// The determinant has 4 roots among the 11 values, which is as many as Lemma 1 allows.
func TestErrorBoundIsHonest(t *testing.T) {
	a := parse(galois(11, 1), "x, 0, 0, 0\n0, x-1, 0, 0\n0, 0, x-2, 0\n0, 0, 0, x-3")
	misses, stated := 0.0, 0.0
	const seeds = 600
	for seed := range uint64(seeds) {
		if r := testutil.Must(completion.MaxRankOverClosure(ctx, a, &completion.Options{Seed: seed, ErrorBound: 0.2})); r.Rank < 4 {
			misses, stated = misses+1, r.ErrorBound
		}
	}
	if rate := misses / seeds; stated > 0.2 || rate < 0.7*stated || rate > 1.3*stated || misses == 0 {
		t.Errorf("%g of the runs missed, and the stated bound is %g", rate, stated)
	}
}

func onceAgrees[E any](t *rapid.T, f field.Field[E]) {
	d := newDrawer(t, f)
	rows, cols := 1+d.IntN(6), 1+d.IntN(6)
	if d.IntN(4) > 0 {
		cols = rows
	}
	a := d.once(rows, cols, d.IntN(varsFor(f)+1))
	least, greatest := bruteForce(a)
	r := testutil.Must(completion.MaxCompletion(ctx, a, nil))
	if expectRank(t, a, r, greatest); !r.Certified || !cmp.Equal(r, testutil.Must(completion.MaxCompletion(ctx, a, &completion.Options{Seed: 7}))) {
		t.Fatalf("the result is not certified, or depends on the seed")
	}
	expectRank(t, a, testutil.Must(completion.MaxRankOverClosure(ctx, a, nil)), greatest)
	if rows == cols {
		expectAnswer(t, a, testutil.Must(completion.Singular(ctx, a, &completion.Options{Budget: 1})), least < rows)
		expectAnswer(t, a, testutil.Must(completion.SingularOverClosure(ctx, a, nil)), least < rows)
	}
}

func TestEachVariableOnceAgreesWithBruteForce(t *testing.T) {
	overSmallFields(t, onceAgrees, onceAgrees)
}

func completionMeetsNCRank[E any](t *rapid.T, f field.Field[E], size int) {
	d := newDrawer(t, f)
	n := 1 + d.IntN(size)
	var terms []matrix.Term[E]
	for v := range 2 * n {
		if d.IntN(3) > 0 {
			terms = append(terms, matrix.Term[E]{Var: v, Row: d.IntN(n), Col: d.IntN(n), Coef: d.nonzero()})
		}
		terms = append(terms, matrix.Term[E]{Var: matrix.Constant, Row: d.IntN(n), Col: d.IntN(n), Coef: d.nonzero()})
	}
	a := d.shuffled(n, n, 2*n, terms)
	expectRank(t, a, testutil.Must(completion.MaxCompletion(ctx, a, nil)), testutil.Must(ncrank.Compute(ctx, a, nil)).Rank)
}

func TestMaxCompletionMeetsTheNCRank(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) { completionMeetsNCRank(t, gf2, 60) })
	testutil.Check(t, func(t *rapid.T) { completionMeetsNCRank(t, rationals, 12) })
}

func TestMaxCompletionSurvivesAnUnluckyPrime(t *testing.T) {
	p := new(big.Rat).SetUint64(modular.Prime(0).Modulus())
	for _, value := range []*big.Rat{p, rationals.Inv(p)} {
		a := testutil.Must(matrix.NewSparseSpace(rationals, 3, 3, 1, []matrix.Term[*big.Rat]{
			{Var: matrix.Constant, Coef: value}, {Row: 1, Col: 1, Coef: p},
		}))
		expectRank(t, a, testutil.Must(completion.MaxCompletion(ctx, a, nil)), 2)
	}
}

// The matrix is invertible at the origin, and is triangular until the last
// variables close cycles, which have chords.
func TestSingularFindsAPointOnLongCycles(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		d := newDrawer(t, rationals)
		n := 2 + d.IntN(7)
		var terms []matrix.Term[*big.Rat]
		for i := range n {
			terms = append(terms, matrix.Term[*big.Rat]{Var: matrix.Constant, Row: i, Col: i, Coef: d.nonzero()})
		}
		vars := 3 * n
		for v := range vars {
			row := d.IntN(n - 1)
			col := min(n-1, row+1+d.IntN(2))
			if v >= vars-2 && d.IntN(2) == 0 {
				row, col = n-1-d.IntN(2), d.IntN(2)
			}
			terms = append(terms, matrix.Term[*big.Rat]{Var: v, Row: row, Col: col, Coef: d.nonzero()})
		}
		a := d.shuffled(n, n, vars, terms)
		varies := testutil.Must(completion.SingularOverClosure(ctx, a, nil)).Second != nil
		expectAnswer(t, a, testutil.Must(completion.Singular(ctx, a, nil)), varies)
	})
}

func TestConstantDeterminant(t *testing.T) {
	a := parse(rationals, "1+x, x\n-x, 1-x")
	d := testutil.Must(completion.SingularOverClosure(ctx, a, nil))
	if d.Answer != completion.ProbablyNo || d.ErrorBound > 1e-12 || completion.VerifyDecision(a, d) != nil {
		t.Errorf("got %+v", d)
	}
	var structure *completion.StructureError
	if _, err := completion.MaxCompletion(ctx, a, nil); !errors.As(err, &structure) {
		t.Errorf("got %v for a repeated variable", err)
	}
}
