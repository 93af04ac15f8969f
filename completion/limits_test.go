package completion_test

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

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

type solver func(context.Context, *matrix.Space[uint64], *completion.Options) error

// verified returns a solver that also checks its answer.
func verified[R any](solve func(context.Context, *matrix.Space[uint64], *completion.Options) (*R, error), check func(*matrix.Space[uint64], *R) error) solver {
	return func(ctx context.Context, a *matrix.Space[uint64], opts *completion.Options) error {
		r, err := solve(ctx, a, opts)
		if err != nil {
			return err
		}
		return check(a, r)
	}
}

var solvers = map[string]solver{
	"MinRank":                verified(completion.MinRank, completion.Verify),
	"MinCompletion":          verified(completion.MinCompletion, completion.Verify),
	"MaxRank":                verified(completion.MaxRank, completion.Verify),
	"MaxRankOverClosure":     verified(completion.MaxRankOverClosure, completion.Verify),
	"MaxCompletion":          verified(completion.MaxCompletion, completion.Verify),
	"Singular":               verified(completion.Singular, completion.VerifyDecision),
	"SingularOverClosure":    verified(completion.SingularOverClosure, completion.VerifyDecision),
	"Nonsingular":            verified(completion.Nonsingular, completion.VerifyDecision),
	"NonsingularOverClosure": verified(completion.NonsingularOverClosure, completion.VerifyDecision),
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
		expect(solve(ctx, a, &completion.Options{MemoryLimit: 10}), matrix.ErrTooLarge)
		expect(solve(ctx, a, &completion.Options{Workers: -1}), nil)
		expect(solve(ctx, a, &completion.Options{Budget: -1}), completion.ErrArgument)
		expect(solve(ctx, a, &completion.Options{ErrorBound: math.NaN()}), completion.ErrArgument)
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
	result, decision := testutil.Must(completion.MinRank(ctx, a, nil)), testutil.Must(completion.Singular(ctx, a, nil))
	series := func(coefficients ...uint64) func(context.Context) error {
		s := testutil.Must(completion.MinSeries(ctx, gf2, 1, coefficients, nil))
		return func(c context.Context) error { return completion.VerifySeriesContext(c, gf2, 1, coefficients, s, nil) }
	}
	for name, check := range map[string]func(context.Context) error{
		"result":      func(c context.Context) error { return completion.VerifyContext(c, a, result, nil) },
		"decision":    func(c context.Context) error { return completion.VerifyDecisionContext(c, a, decision, nil) },
		"series":      series(0, 1, 1, 0, 1),
		"zero series": series(0),
	} {
		if err := check(ctx); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if err := check(ended); !errors.Is(err, context.Canceled) || errors.Is(err, completion.ErrCertificate) {
			t.Errorf("%s, cancelled: got %v", name, err)
		}
	}
}

func TestContextEndsAnUnboundedSearch(t *testing.T) {
	brief, cancel := context.WithTimeout(ctx, 30*time.Millisecond)
	defer cancel()
	if _, err := completion.MinRank(brief, plant(gf16, 1, 12, 40, 6), &completion.Options{Budget: math.MaxInt}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestLargeSparseInputIsNotMadeDense(t *testing.T) {
	const n = 5000
	var terms []matrix.Term[uint64]
	for i := range n {
		terms = append(terms, matrix.Term[uint64]{Var: i, Row: i, Col: i, Coef: 1}, matrix.Term[uint64]{Var: matrix.Constant, Row: i, Col: i, Coef: 1})
	}
	opts := &completion.Options{MemoryLimit: 16 << 20}
	a := testutil.Must(matrix.NewSparseSpace(gf3, n, n, n, terms))
	expectRank(t, a, testutil.Must(completion.MinRank(ctx, a, opts)), 0)

	for k := range terms {
		terms[k].Var, terms[k].Col = k, (terms[k].Col+k%2)%n
	}
	a = testutil.Must(matrix.NewSparseSpace(gf3, n, n, 2*n, terms))
	expectRank(t, a, testutil.Must(completion.MaxRank(ctx, a, opts)), n)
}

func errorOf[T any](_ T, err error) error { return err }

func TestBadFormulas(t *testing.T) {
	x := completion.Variable[uint64](0)
	long, deep := x, x
	for range 100 {
		long = long.Mul(long)
	}
	for range completion.MaxDepth + 1 {
		deep = deep.Neg()
	}
	toMinRank := func(c *completion.CNF) error { _, _, err := completion.CNFToMinRank(gf2, c); return err }
	huge := testutil.Must(matrix.NewSparseSpace(gf2, 1e6, 1e6, 0, nil))
	for k, c := range []struct{ got, want error }{
		{errorOf(completion.FormulaToDeterminant(gf2, completion.Formula[uint64]{})), completion.ErrFormula},
		{errorOf(completion.FormulaToDeterminant(gf2, x.Add(completion.Formula[uint64]{}).Neg())), completion.ErrFormula},
		{errorOf(completion.FormulaToDeterminant(gf2, completion.Variable[uint64](-1))), completion.ErrFormula},
		{errorOf(completion.FormulaToDeterminant(nil, x)), matrix.ErrField},
		{errorOf(completion.FormulaToDeterminant(gf4, completion.Constant[uint64](4))), matrix.ErrField},
		{errorOf(completion.FormulaToDeterminant(rationals, completion.Constant[*big.Rat](nil))), matrix.ErrField},
		{errorOf(completion.FormulaToDeterminant(gf2, long)), matrix.ErrTooLarge},
		{errorOf(completion.FormulaToDeterminant(gf2, deep)), matrix.ErrTooLarge},
		{errorOf(x.Evaluate(gf2, nil)), matrix.ErrShape},
		{errorOf(x.Equals(x).Holds(gf4, []uint64{9})), matrix.ErrField},
		{errorOf(completion.SentenceToSingular(gf2, completion.Sentence[uint64]{}.Not(), nil)), completion.ErrFormula},
		{errorOf(completion.SentenceToSingular(gf2, x.Equals(x), []uint64{1, 0, 1})), matrix.ErrField},
		{errorOf(completion.SentenceToSingular(gf2, x.Equals(x), []uint64{1, 1})), matrix.ErrField},
		{errorOf(completion.SentenceToNonsingular(rationals, completion.IsZero(completion.Variable[*big.Rat](0)))), completion.ErrInfiniteField},
		{errorOf(completion.SentenceToNonsingular(galois(1<<61-1, 1), x.Equals(x))), matrix.ErrTooLarge},
		{errorOf(completion.MinRankToSentence[uint64](nil, 1)), matrix.ErrShape},
		{errorOf(completion.MinRankToSentence(huge, 1)), matrix.ErrTooLarge},
		{completion.WriteSMTLIB(io.Discard, gf2, x.Equals(x)), matrix.ErrField},
		{toMinRank(nil), completion.ErrFormula},
		{toMinRank(&completion.CNF{Vars: 1, Clauses: [][]int{{2}}}), completion.ErrFormula},
		{toMinRank(&completion.CNF{Vars: 1, Clauses: [][]int{{math.MinInt}}}), completion.ErrFormula},
		{toMinRank(&completion.CNF{Vars: 1, Clauses: [][]int{{}}}), completion.ErrFormula},
		{toMinRank(&completion.CNF{Vars: 4, Clauses: [][]int{{1, 2, 3, 4}}}), completion.ErrFormula},
		{toMinRank(&completion.CNF{Vars: math.MaxInt}), matrix.ErrTooLarge},
		{errorOf(completion.Assignment(gf2, &completion.CNF{Vars: 1}, nil)), matrix.ErrShape},
		{errorOf(completion.MinSeries(ctx, gf2, 2, []uint64{1, 1}, nil)), matrix.ErrShape},
		{errorOf(completion.MinSeries(ctx, gf2, 0, []uint64{1}, nil)), matrix.ErrShape},
		{errorOf(completion.MinSeries(ctx, gf2, 1, nil, nil)), matrix.ErrShape},
		{errorOf(completion.MinSeries(ctx, gf4, 1, []uint64{4}, nil)), matrix.ErrField},
		{errorOf(completion.MinSeries(ctx, gf2, 1, make([]uint64, 1e5), nil)), matrix.ErrTooLarge},
	} {
		if !errors.Is(c.got, c.want) || !strings.HasPrefix(c.got.Error(), "completion: ") {
			t.Errorf("case %d: got %v, want %v", k, c.got, c.want)
		}
	}
}
