package matching_test

import (
	"context"
	"errors"
	"testing"

	"github.com/edmonds/edmonds/degdet/matching"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/internal/testutil"
)

func storedAssignment[C matching.Number](name string, table [][]C, goal goal) codectest.Checker {
	type result = matching.Result[C]
	costs := testutil.Must(matching.Dense(table))
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return matching.Assign(context.Background(), costs, goal, nil) },
		Save:    matching.Save[C],
		Load:    matching.Load[C],
		Verify:  func(r *result) error { return matching.Verify(costs, goal, r) },
		Answer:  func(r *result) any { return len(r.Pairs) },
	}
}

func storedResults() []codectest.Checker {
	crowded := [][]int64{{4, no, no}, {2, no, no}, {3, 1 << 53, 1<<53 + 1}}
	costs := testutil.Must(matching.Dense(crowded))
	star := [][2]int{{0, 1}, {0, 2}, {0, 3}, {3, 4}, {4, 5}, {5, 3}}
	return []codectest.Checker{
		storedAssignment("int64", crowded, goal{Size: matching.Largest}),
		storedAssignment("float64", [][]float64{{0.1, 0.7, 0.3}, {0.2, 0.9, 1e-9}}, goal{Maximize: true}),
		codectest.Case[matching.InfeasibleError]{
			Path: "testdata/v1/infeasible.json",
			Compute: func() (*matching.InfeasibleError, error) {
				_, err := matching.Assign(context.Background(), costs, goal{}, nil)
				claim, _ := errors.AsType[*matching.InfeasibleError](err)
				return claim, nil
			},
			Save: matching.SaveInfeasible,
			Load: matching.LoadInfeasible,
			Verify: func(claim *matching.InfeasibleError) error {
				return matching.VerifyInfeasible(costs, goal{}, claim)
			},
			Answer: func(claim *matching.InfeasibleError) any { return claim.Most },
		},
		codectest.Case[matching.Matching]{
			Path:    "testdata/v1/maximum.json",
			Compute: func() (*matching.Matching, error) { return matching.Maximum(context.Background(), 6, star, nil) },
			Save:    matching.SaveMaximum,
			Load:    matching.LoadMaximum,
			Verify:  func(m *matching.Matching) error { return matching.VerifyMaximum(6, star, m) },
			Answer:  func(m *matching.Matching) any { return m.Size },
		},
	}
}

func TestStoredResults(t *testing.T) { codectest.Run(t, storedResults()...) }

func FuzzLoad(f *testing.F) { codectest.Fuzz(f, storedResults()...) }
