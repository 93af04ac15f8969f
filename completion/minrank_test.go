package completion_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

var ctx = context.Background()

const paperExample = "3, 7, -2, x1, x2\n2, 4, x3, x4, x5\n-3, 5, 6, 2, x6\n7, 2, 9, 1, 4"

func solversAgree[E any](t *rapid.T, f field.Field[E]) {
	d := newDrawer(t, f)
	a := d.space(d.IntN(varsFor(f)+1), d.IntN(2) == 0)
	least, greatest := bruteForce(a)
	opts := &completion.Options{Seed: d.Uint64()}
	expectRank(t, a, testutil.Must(completion.MinRank(ctx, a, opts)), least)
	expectRank(t, a, testutil.Must(completion.MaxRank(ctx, a, opts)), greatest)
	for k := least - 1; k <= least+1; k++ {
		expectAnswer(t, a, testutil.Must(completion.RankAtMost(ctx, a, k, opts)), k >= least)
	}
	if rows, cols := a.Dims(); rows == cols {
		expectAnswer(t, a, testutil.Must(completion.Singular(ctx, a, opts)), least < rows)
		expectAnswer(t, a, testutil.Must(completion.Nonsingular(ctx, a, opts)), greatest == rows)
	}
	opts.Budget = 1 << d.IntN(11)
	low, high := testutil.Must(completion.MinRank(ctx, a, opts)), testutil.Must(completion.MaxRank(ctx, a, opts))
	if low.Lower > least || high.Upper < greatest || completion.Verify(a, low) != nil || completion.Verify(a, high) != nil {
		t.Fatalf("a small budget gave %+v and %+v, and the ranks are %d to %d", low, high, least, greatest)
	}
}

func TestSolversAgreeWithBruteForce(t *testing.T) { overSmallFields(t, solversAgree, solversAgree) }

// Local search and the bounds settle most small input by themselves. Here each
// probe must decide every limit alone.
func probesAgree[E any](t *rapid.T, f field.Field[E], vars int) {
	a := newDrawer(t, f).space(vars, false)
	least, greatest := bruteForce(a)
	for sign, best := range map[int]int{1: least, -1: -greatest} {
		if err := completion.CheckProbes(ctx, a, sign, best); err != nil {
			t.Fatalf("%v, for\n%v", err, a)
		}
	}
}

func TestEachProbeAgreesWithBruteForce(t *testing.T) {
	overSmallFields(t,
		func(t *rapid.T, f field.Field[uint64]) { probesAgree(t, f, varsFor(f)) },
		func(t *rapid.T, f field.Field[testutil.Residue]) { probesAgree(t, f, 3) })
}

func TestEigenvaluesAgreeWithBruteForce(t *testing.T) {
	defer completion.AlwaysFindRoots()()
	testutil.Check(t, func(t *rapid.T) { probesAgree(t, galois(11, 1), 2) })
}

func TestMinRankInALargeField(t *testing.T) {
	f := galois(1<<61-1, 1)
	a := plant(f, 1, 6, 1, 3)
	expectRank(t, a, testutil.Must(completion.MinRank(ctx, a, nil)), 3)
	a = parse(f, "x-3000, 0, 0, 0\n0, x+y, 0, 0\n0, 0, y-7, 0\n0, 0, 0, 2y+6000")
	expectRank(t, a, testutil.Must(completion.MinRank(ctx, a, nil)), 1)
	a = planted.New(f, 2).Hide(plant(f, 2, 6, 3, 6))
	expectAnswer(t, a, testutil.Must(completion.Singular(ctx, a, nil)), true)
}

// There are 16^15 points, and the budget pays for about a million eliminations.
func TestPlantedInstance(t *testing.T) {
	testutil.Slow(t)
	a := plant(gf16, 1, 8, 15, 2)
	expectRank(t, a, testutil.Must(completion.MinRank(ctx, a, &completion.Options{Budget: 1 << 23})), 2)
}

func TestPlantedBlocksThatShareVariables(t *testing.T) {
	// The second block is the transpose of the first, so both lose rank together.
	a := plant(gf16, 1, 6, 10, 1)
	var terms []matrix.Term[uint64]
	for term := range a.Terms() {
		terms = append(terms, term, matrix.Term[uint64]{Var: term.Var, Row: 6 + term.Col, Col: 6 + term.Row, Coef: term.Coef})
	}
	a = testutil.Must(matrix.NewSparseSpace(gf16, 12, 12, 10, terms))
	expectRank(t, a, testutil.Must(completion.MinRank(ctx, a, &completion.Options{Budget: 1 << 22})), 2)
}

func TestScatteredEntriesAreRecovered(t *testing.T) {
	f, random := galois(7, 1), rand.New(rand.NewPCG(1, 1))
	whole := planted.New(f, 1).OfRank(12, 12, 2)
	var terms []matrix.Term[uint64]
	for k, at := range random.Perm(144) {
		term := matrix.Term[uint64]{Var: k, Row: at / 12, Col: at % 12, Coef: 1}
		if k >= 50 {
			term.Var, term.Coef = matrix.Constant, whole.At(at/12, at%12)
		}
		terms = append(terms, term)
	}
	a := testutil.Must(matrix.NewSparseSpace(f, 12, 12, 50, terms))
	expectRank(t, a, testutil.Must(completion.MinRank(ctx, a, &completion.Options{Budget: 1 << 22})), 2)
}

func TestPaperExample(t *testing.T) {
	a := parse(rationals, paperExample)
	r := testutil.Must(completion.MinRank(ctx, a, nil))
	if expectRank(t, a, r, 3); !r.Certified {
		t.Error("the result is not certified")
	}
}

func staircaseAgrees[E any](t *rapid.T, f field.Field[E]) {
	d := newDrawer(t, f)
	rows, cols, vars := 1+d.IntN(5), 1+d.IntN(5), 0
	terms := d.lowRank(rows, cols)
	for row := range rows {
		for col := cols - min(d.IntN(cols+1), varsFor(f)-vars); col < cols; col++ {
			terms, vars = append(terms, matrix.Term[E]{Var: vars, Row: row, Col: col, Coef: d.nonzero()}), vars+1
		}
	}
	a := d.shuffled(rows, cols, vars, terms)
	least, _ := bruteForce(a)
	for _, solve := range []func(context.Context, *matrix.Space[E], *completion.Options) (*completion.Result[E], error){completion.MinCompletion[E], completion.MinRank[E]} {
		r := testutil.Must(solve(ctx, a, &completion.Options{Budget: 1}))
		if expectRank(t, a, r, least); !r.Certified {
			t.Fatalf("the result is not certified")
		}
	}
}

func TestAlgorithmMRAgreesWithBruteForce(t *testing.T) {
	overSmallFields(t, staircaseAgrees, staircaseAgrees)
}

// This is large enough for the recursive elimination, and the two certificates
// prove the answer.
func TestAlgorithmMROnALargeStaircase(t *testing.T) {
	const n = 90
	whole := planted.New(gf3, 1).OfRank(n, n, 40)
	var terms []matrix.Term[uint64]
	for at := range n * n {
		term := matrix.Term[uint64]{Var: at, Row: at / n, Col: at % n, Coef: 2}
		if term.Row+term.Col < n-20 {
			term.Var, term.Coef = matrix.Constant, whole.At(term.Row, term.Col)
		}
		terms = append(terms, term)
	}
	a := testutil.Must(matrix.NewSparseSpace(gf3, n, n, n*n, terms))
	r := testutil.Must(completion.MinCompletion(ctx, a, nil))
	if expectRank(t, a, r, r.Rank); !r.Certified || r.Rank < 30 || r.Rank > 40 {
		t.Errorf("rank %d, certified %t", r.Rank, r.Certified)
	}
}

func TestInfiniteFieldSaysWhy(t *testing.T) {
	for text, want := range map[string]string{
		"x, 1\n2, x": "entry (1, 1): the variable x occurs more than once",
		"x, 1\n2, y": "entry (0, 0): it and (1, 1) are unknown while (0, 1) and (1, 0) are known",
	} {
		_, err := completion.MinRank(ctx, parse(rationals, text), nil)
		var structure *completion.StructureError
		if !errors.Is(err, completion.ErrInfiniteField) || !errors.As(err, &structure) || !strings.HasPrefix(structure.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := completion.Singular(ctx, parse(rationals, "x, 1\n2, x"), nil); !errors.Is(err, completion.ErrInfiniteField) {
		t.Errorf("Singular gave %v", err)
	}
}

func TestStructureErrorNamesACrossing(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		a := newDrawer(t, gf3).once(4, 5, 7)
		_, err := completion.MinCompletion(ctx, a, nil)
		var structure *completion.StructureError
		if err != nil && (!errors.As(err, &structure) || !strings.Contains(structure.Reason, "no order of the columns")) {
			t.Fatalf("got %v", err)
		}
	})
}

func TestBudgetLeavesBounds(t *testing.T) {
	a, opts := plant(gf16, 1, 10, 40, 4), &completion.Options{Budget: 1 << 18}
	r := testutil.Must(completion.MinRank(ctx, a, opts))
	if r.Exact || r.ErrorBound != 1 || r.Lower < 1 || r.Lower > 4 || r.Upper >= 10 || completion.Verify(a, r) != nil {
		t.Errorf("got %+v", r)
	}
	if again := testutil.Must(completion.MinRank(ctx, a, opts)); !cmp.Equal(r, again) {
		t.Errorf("the same seed gave another result: %s", cmp.Diff(r, again))
	}
	if d := testutil.Must(completion.RankAtMost(ctx, a, 4, opts)); d.Answer != completion.Unknown || completion.VerifyDecision(a, d) != nil {
		t.Errorf("got %+v", d)
	}
	for k, want := range map[int]bool{math.MinInt: false, math.MaxInt: true} {
		expectAnswer(t, a, testutil.Must(completion.RankAtMost(ctx, a, k, opts)), want)
	}
}
