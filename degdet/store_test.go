package degdet_test

import (
	"io"
	"testing"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

func readSpace[E any](f field.Field[E], text string) *matrix.Space[E] {
	return testutil.Must(matio.Parse(text, f))
}

func storedResult[E any](name string, a *matrix.Space[E], costs ...int64) codectest.Checker {
	type result = degdet.Result[E]
	opts := &degdet.Options{Vertex: true}
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return degdet.Compute(background, a, costs, opts) },
		Save:    degdet.Save[E],
		Load:    func(r io.Reader) (*result, error) { return degdet.Load(r, a.Field()) },
		Verify:  func(r *result) error { return degdet.Verify(a, costs, r) },
		Answer:  func(r *result) any { return r.Degree },
	}
}

func storedTwoMatching(name string, a *matrix.Space[uint64], costs ...int64) codectest.Checker {
	return codectest.Case[twoMatching]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*twoMatching, error) { return degdet.ComputeTwoMatching(background, a, costs, nil) },
		Save:    degdet.SaveTwoMatching[uint64],
		Load:    func(r io.Reader) (*twoMatching, error) { return degdet.LoadTwoMatching(r, a.Field()) },
		Verify:  func(r *twoMatching) error { return degdet.VerifyTwoMatching(a, costs, r) },
		Answer:  func(r *twoMatching) any { return []any{r.Rank, r.Weight} },
	}
}

func storedCases() []codectest.Checker {
	return []codectest.Checker{
		storedResult("skew", readSpace(rationals, "0, x, y\n-x, 0, z\n-y, -z, 0"), 3, 1, -2),
		storedResult("mixed", readSpace(prime(2), "x+y, x\nx, x+1"), 5, 2),
		storedResult("singular", readSpace(prime(101), "x, 2x\ny, 2y"), 1, 2),
		storedTwoMatching("perfect", readSpace(large, "a 0 b 2b\n0 0 3b 4b\nc c 2d 0\n0 c 0 d"), 3, 1, 1, 3),
		storedTwoMatching("imperfect", readSpace(large, "a 0 0 0\n0 a 0 0\n0 0 b 0\n0 0 0 0"), 1, 2),
	}
}

func TestResultsAreStored(t *testing.T) { codectest.Run(t, storedCases()...) }

func FuzzLoad(f *testing.F) { codectest.Fuzz(f, storedCases()...) }

func TestResultsPrintReadably(t *testing.T) {
	codectest.Print(t, storedCases(), map[string]string{
		"skew": "degree 2, reached with 2×2 matrices; " +
			"potentials [-8 -5 -3] of rows and [2 5 7] of columns; vertex [1 1 1]",
		"mixed": "degree 7, reached with scalars; " +
			"potentials [-5 -5] of rows and [3 0] of columns; vertex [1 1]",
		"singular":  "singular, so the degree is −∞: a subspace of dimension 1 has an image of dimension 0",
		"perfect":   "perfect 2-matching of size 4 and weight 8: [(0,0)×1 (0,1)×1 (1,0)×1 (1,1)×1]",
		"imperfect": "2-matching of size 3, not perfect: [(0,0)×2 (1,1)×1]",
	})
}
