package completion_test

import (
	"context"
	"io"
	"testing"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

type solverOf[E, R any] = func(context.Context, *matrix.Space[E], *completion.Options) (*R, error)

func storedResult[E any](
	name string, a *matrix.Space[E], solve solverOf[E, completion.Result[E]],
) codectest.Checker {
	type result = completion.Result[E]
	optimum := testutil.Must(solve(ctx, a, nil))
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return solve(ctx, a, nil) },
		Save:    func(w io.Writer, r *result) error { return completion.Save(w, r, a.Field()) },
		Load:    func(r io.Reader) (*result, error) { return completion.Load(r, a.Field()) },
		Verify:  func(r *result) error { return completion.VerifyStrict(a, r) },
		Answer: func(r *result) any {
			return r.Lower <= optimum.Rank && optimum.Rank <= r.Upper || r.Maximum != optimum.Maximum
		},
	}
}

func storedDecision(name string, a *matrix.Space[uint64]) codectest.Checker {
	type decision = completion.Decision[uint64]
	return codectest.Case[decision]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*decision, error) { return completion.SingularOverClosure(ctx, a, nil) },
		Save:    func(w io.Writer, r *decision) error { return completion.SaveDecision(w, r, a.Field()) },
		Load:    func(r io.Reader) (*decision, error) { return completion.LoadDecision(r, a.Field()) },
		Verify:  func(r *decision) error { return completion.VerifyDecisionStrict(a, r) },
		Answer:  func(r *decision) any { return r.Answer == completion.Yes || r.Threshold != 1 || r.Result.Maximum },
	}
}

func storedSeries(name string, terms ...uint64) codectest.Checker {
	type series = completion.Series[uint64]
	return codectest.Case[series]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*series, error) { return completion.MinSeries(ctx, gf3, 1, terms, nil) },
		Save:    completion.SaveSeries[uint64],
		Load:    func(r io.Reader) (*series, error) { return completion.LoadSeries(r, gf3) },
		Verify:  func(r *series) error { return completion.VerifySeries(gf3, 1, terms, r) },
		Answer:  func(r *series) any { return r.Rank },
	}
}

func storedCases() []codectest.Checker {
	return []codectest.Checker{
		storedResult("least", parse(rationals, paperExample), completion.MinRank),
		storedResult("greatest", parse(gf4, "x, 1, 1\ny, 1, 1\nz, 1, 1"), completion.MaxCompletion),
		storedDecision("decision", parse(gf2, "x, 1\n1, x+1")),
		storedSeries("series", 0, 1, 1, 2, 0, 2),
	}
}

func TestResultsAreStored(t *testing.T) { codectest.Run(t, storedCases()...) }

func FuzzLoad(f *testing.F) { codectest.Fuzz(f, storedCases()...) }

func TestResultsPrintReadably(t *testing.T) {
	codectest.Print(t, storedCases(), map[string]string{
		"least":    "least rank 3; both bounds have certificates",
		"greatest": "greatest rank 2; both bounds have certificates",
		"decision": "is the least rank over the closure at most 1? yes: two points have different determinants",
		"series":   "rational series of least rank 2 in 1 letter",
	})
}
