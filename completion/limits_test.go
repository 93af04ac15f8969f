package completion

import (
	"context"
	"errors"
	"io"
	"math"
	"math/big"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

type solver func(context.Context, *matrix.Space[uint64], *Options) error

// verified returns a solver that also checks its answer.
func verified[R any](solve func(context.Context, *matrix.Space[uint64], *Options) (*R, error), check func(*matrix.Space[uint64], *R) error) solver {
	return func(ctx context.Context, a *matrix.Space[uint64], opts *Options) error {
		r, err := solve(ctx, a, opts)
		if err != nil {
			return err
		}
		return check(a, r)
	}
}

var solvers = map[string]solver{
	"MinRank":                verified(MinRank, Verify),
	"MinCompletion":          verified(MinCompletion, Verify),
	"MaxRank":                verified(MaxRank, Verify),
	"MaxRankOverClosure":     verified(MaxRankOverClosure, Verify),
	"MaxCompletion":          verified(MaxCompletion, Verify),
	"Singular":               verified(Singular, VerifyDecision),
	"SingularOverClosure":    verified(SingularOverClosure, VerifyDecision),
	"Nonsingular":            verified(Nonsingular, VerifyDecision),
	"NonsingularOverClosure": verified(NonsingularOverClosure, VerifyDecision),
}

func TestEverySolverAtTheEdges(t *testing.T) {
	ended, cancel := context.WithCancel(ctx)
	cancel()
	a := parse(gf2, "1, 1\n1, x")
	var group sync.WaitGroup
	for name, solve := range solvers {
		expect := func(err, want error) {
			if !errors.Is(err, want) || err != nil && !strings.HasPrefix(err.Error(), "completion: ") {
				t.Errorf("%s: got %v, want %v", name, err, want)
			}
		}
		group.Go(func() { expect(solve(ctx, a, nil), nil) })
		expect(solve(ctx, nil, nil), matrix.ErrShape)
		expect(solve(ended, a, nil), context.Canceled)
		expect(solve(ctx, a, &Options{MemoryLimit: 10}), matrix.ErrTooLarge)
		expect(solve(ctx, a, &Options{Workers: -1}), nil)
		expect(solve(ctx, a, &Options{Budget: -1}), ErrArgument)
		expect(solve(ctx, a, &Options{ErrorBound: math.NaN()}), ErrArgument)
		for _, shape := range [][3]int{{0, 0, 0}, {0, 0, 2}, {3, 3, 0}, {3, 3, 2}, {0, 3, 1}, {3, 0, 1}} {
			var want error
			if shape[0] != shape[1] && strings.Contains(name, "ingular") {
				want = matrix.ErrShape
			}
			expect(solve(ctx, testutil.Must(matrix.NewSparseSpace(gf2, shape[0], shape[1], shape[2], nil)), nil), want)
		}
	}
	group.Wait()
}

func TestVerifiersStopOnACancelledContext(t *testing.T) {
	ended, cancel := context.WithCancel(ctx)
	cancel()
	a := parse(gf2, "1, 1\n1, x")
	result, decision := testutil.Must(MinRank(ctx, a, nil)), testutil.Must(Singular(ctx, a, nil))
	series := func(coefficients ...uint64) func(context.Context) error {
		s := testutil.Must(MinSeries(ctx, gf2, 1, coefficients, nil))
		return func(c context.Context) error { return VerifySeriesContext(c, gf2, 1, coefficients, s, nil) }
	}
	for name, check := range map[string]func(context.Context) error{
		"result":      func(c context.Context) error { return VerifyContext(c, a, result, nil) },
		"decision":    func(c context.Context) error { return VerifyDecisionContext(c, a, decision, nil) },
		"series":      series(0, 1, 1, 0, 1),
		"zero series": series(0),
	} {
		if err := check(ctx); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if err := check(ended); !errors.Is(err, context.Canceled) || errors.Is(err, ErrCertificate) {
			t.Errorf("%s, cancelled: got %v", name, err)
		}
	}
}

func TestContextEndsAnUnboundedSearch(t *testing.T) {
	brief, cancel := context.WithTimeout(ctx, 30*time.Millisecond)
	defer cancel()
	if _, err := MinRank(brief, plant(gf16, 1, 12, 40, 6), &Options{Budget: math.MaxInt}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestLargeSparseInputIsNotMadeDense(t *testing.T) {
	const n = 5000
	var terms []matrix.Term[uint64]
	for i := range n {
		terms = append(terms, matrix.Term[uint64]{Var: i, Row: i, Col: i, Coef: 1}, matrix.Term[uint64]{Var: matrix.Constant, Row: i, Col: i, Coef: 1})
	}
	opts := &Options{MemoryLimit: 16 << 20}
	a := testutil.Must(matrix.NewSparseSpace(gf3, n, n, n, terms))
	expectRank(t, a, testutil.Must(MinRank(ctx, a, opts)), 0)

	for k := range terms {
		terms[k].Var, terms[k].Col = k, (terms[k].Col+k%2)%n
	}
	a = testutil.Must(matrix.NewSparseSpace(gf3, n, n, 2*n, terms))
	expectRank(t, a, testutil.Must(MaxRank(ctx, a, opts)), n)
}

func errorOf[T any](_ T, err error) error { return err }

func TestBadFormulas(t *testing.T) {
	x := Variable[uint64](0)
	long, deep := x, x
	for range 100 {
		long = long.Mul(long)
	}
	for range maxDepth + 1 {
		deep = deep.Neg()
	}
	toMinRank := func(c *CNF) error { _, _, err := CNFToMinRank(gf2, c); return err }
	huge := testutil.Must(matrix.NewSparseSpace(gf2, 1e6, 1e6, 0, nil))
	for k, c := range []struct{ got, want error }{
		{errorOf(FormulaToDeterminant(gf2, Formula[uint64]{})), ErrFormula},
		{errorOf(FormulaToDeterminant(gf2, x.Add(Formula[uint64]{}).Neg())), ErrFormula},
		{errorOf(FormulaToDeterminant(gf2, Variable[uint64](-1))), ErrFormula},
		{errorOf(FormulaToDeterminant(nil, x)), matrix.ErrField},
		{errorOf(FormulaToDeterminant(gf4, Constant[uint64](4))), matrix.ErrField},
		{errorOf(FormulaToDeterminant(rationals, Constant[*big.Rat](nil))), matrix.ErrField},
		{errorOf(FormulaToDeterminant(gf2, long)), matrix.ErrTooLarge},
		{errorOf(FormulaToDeterminant(gf2, deep)), matrix.ErrTooLarge},
		{errorOf(x.Evaluate(gf2, nil)), matrix.ErrShape},
		{errorOf(x.Equals(x).Holds(gf4, []uint64{9})), matrix.ErrField},
		{errorOf(SentenceToSingular(gf2, Sentence[uint64]{}.Not(), nil)), ErrFormula},
		{errorOf(SentenceToSingular(gf2, x.Equals(x), []uint64{1, 0, 1})), matrix.ErrField},
		{errorOf(SentenceToSingular(gf2, x.Equals(x), []uint64{1, 1})), matrix.ErrField},
		{errorOf(SentenceToNonsingular(rationals, Variable[*big.Rat](0).isZero())), ErrInfiniteField},
		{errorOf(SentenceToNonsingular(galois(1<<61-1, 1), x.Equals(x))), matrix.ErrTooLarge},
		{errorOf(MinRankToSentence[uint64](nil, 1)), matrix.ErrShape},
		{errorOf(MinRankToSentence(huge, 1)), matrix.ErrTooLarge},
		{WriteSMTLIB(io.Discard, gf2, x.Equals(x)), matrix.ErrField},
		{toMinRank(nil), ErrFormula},
		{toMinRank(&CNF{Vars: 1, Clauses: [][]int{{2}}}), ErrFormula},
		{toMinRank(&CNF{Vars: 1, Clauses: [][]int{{math.MinInt}}}), ErrFormula},
		{toMinRank(&CNF{Vars: 1, Clauses: [][]int{{}}}), ErrFormula},
		{toMinRank(&CNF{Vars: 4, Clauses: [][]int{{1, 2, 3, 4}}}), ErrFormula},
		{toMinRank(&CNF{Vars: math.MaxInt}), matrix.ErrTooLarge},
		{errorOf(Assignment(gf2, &CNF{Vars: 1}, nil)), matrix.ErrShape},
		{errorOf(MinSeries(ctx, gf2, 2, []uint64{1, 1}, nil)), matrix.ErrShape},
		{errorOf(MinSeries(ctx, gf2, 0, []uint64{1}, nil)), matrix.ErrShape},
		{errorOf(MinSeries(ctx, gf2, 1, nil, nil)), matrix.ErrShape},
		{errorOf(MinSeries(ctx, gf4, 1, []uint64{4}, nil)), matrix.ErrField},
		{errorOf(MinSeries(ctx, gf2, 1, make([]uint64, 1e5), nil)), matrix.ErrTooLarge},
	} {
		if !errors.Is(c.got, c.want) || !strings.HasPrefix(c.got.Error(), "completion: ") {
			t.Errorf("case %d: got %v, want %v", k, c.got, c.want)
		}
	}
}
