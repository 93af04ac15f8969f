package scaling_test

import (
	"context"
	"testing"

	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/scaling"
)

func storedResult(name string, a *space) codectest.Checker {
	type result = scaling.Result
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return scaling.Decide(context.Background(), a, nil) },
		Save:    scaling.Save,
		Load:    scaling.Load,
		Verify:  func(r *result) error { return scaling.Verify(a, r) },
		Answer:  func(r *result) any { return r.Regular },
	}
}

func storedRank(name string, a *space) codectest.Checker {
	type result = scaling.RankResult
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return scaling.Rank(context.Background(), a, nil) },
		Save:    scaling.SaveRank,
		Load:    scaling.LoadRank,
		Verify:  func(r *result) error { return scaling.VerifyRank(a, r) },
		Answer:  func(r *result) any { return r.Rank },
	}
}

func storedCases() []codectest.Checker {
	return []codectest.Checker{
		storedResult("regular", parse("x, y/2\n3y, 1")),
		storedResult("singular", parse("x, 2x\ny, 2y")),
		storedRank("rank", parse("x, 2x, 0\ny, 2y, 0")),
	}
}

func TestResultsAreStored(t *testing.T) { codectest.Run(t, storedCases()...) }

func FuzzLoad(f *testing.F) { codectest.Fuzz(f, storedCases()...) }

func TestResultsPrintReadably(t *testing.T) {
	codectest.Print(t, storedCases(), map[string]string{
		"regular":  "regular: the scalings make the operator nearly doubly stochastic (4 steps)",
		"singular": "singular: the scalings put the capacity below that of any regular matrix (0 steps)",
		"rank":     "nc-rank 1, by scaling bordered matrices (15 steps)",
	})
}
