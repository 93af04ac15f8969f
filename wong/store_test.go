package wong_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/wong"
)

func storedResult[E any](name string, a *matrix.Space[E]) codectest.Checker {
	return codectest.Case[wong.Result[E]]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*wong.Result[E], error) { return wong.MaxRank(background, a, nil) },
		Save:    wong.Save[E],
		Load:    func(r io.Reader) (*wong.Result[E], error) { return wong.Load(r, a.Field()) },
		Verify:  func(r *wong.Result[E]) error { return wong.Verify(a, r) },
		Answer:  func(r *wong.Result[E]) any { return r.Rank },
	}
}

func storedDecision(name string, a *matrix.Space[uint64]) codectest.Checker {
	type decision = wong.Decision[uint64]
	return codectest.Case[decision]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*decision, error) { return wong.Nonsingular(background, a, nil) },
		Save:    func(w io.Writer, r *decision) error { return wong.SaveDecision(w, r, a.Field()) },
		Load:    func(r io.Reader) (*decision, error) { return wong.LoadDecision(r, a.Field()) },
		Verify:  func(r *decision) error { return wong.VerifyDecision(a, r) },
		Answer:  func(r *decision) any { return r.Nonsingular },
	}
}

func storedTriangular(name string, a *matrix.Space[uint64], at ...uint64) codectest.Checker {
	type form = wong.Triangular[uint64]
	return codectest.Case[form]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*form, error) { return wong.Triangularizable(background, a, at, nil, nil) },
		Save:    wong.SaveTriangular[uint64],
		Load:    func(r io.Reader) (*form, error) { return wong.LoadTriangular(r, a.Field()) },
		Verify:  func(r *form) error { return wong.VerifyTriangular(a, r) },
		Answer:  func(r *form) any { return r.Triangularizable },
	}
}

func storedCases() []codectest.Checker {
	gf4 := must(field.NewGalois(2, 2))
	return []codectest.Checker{
		storedResult("q", parse(rationals, "x, x/2\ny, y/2")),
		storedResult("gf2", parse(prime(2), "x 0 0\n0 x+1 0\n0 0 0")),
		storedDecision("nonsingular", parse(gf4, "x 0 0\n0 x+1 0\n0 0 y")),
		storedDecision("singular", parse(prime(5), "x 2x\ny 2y")),
		storedTriangular("triangular", parse(prime(5), "x y\n0 z"), 1, 0, 1),
		storedTriangular("irreducible", parse(prime(7), "a b\nc d"), 1, 0, 0, 1),
	}
}

func TestResultsAreStored(t *testing.T) { codectest.Run(t, storedCases()...) }

func FuzzLoad(f *testing.F) { codectest.Fuzz(f, storedCases()...) }

func ExampleLoad() {
	f := field.Rationals{}
	a, _ := matio.Parse("x, x\ny, y", f)
	result, _ := wong.MaxRank(context.Background(), a, nil)
	var file bytes.Buffer
	if err := wong.Save(&file, result); err != nil {
		panic(err)
	}
	loaded, err := wong.Load(&file, f)
	if err != nil {
		panic(err)
	}
	fmt.Println(loaded)
	fmt.Println(wong.Verify(a, loaded))
	// Output:
	// maximum rank 1, at a point of the field; a subspace of dimension 1 has an image of dimension 0
	// <nil>
}

func TestResultsPrintReadably(t *testing.T) {
	codectest.Print(t, storedCases(), map[string]string{
		"q": "maximum rank 1, at a point of the field; a subspace of dimension 1 has an image of dimension 0",
		"gf2": "maximum rank 2, at a point of an extension of degree 2; " +
			"a subspace of dimension 1 has an image of dimension 0",
		"nonsingular": "nonsingular, at a point of the field",
		"singular":    "singular: a subspace of dimension 1 has an image of dimension 0",
		"triangular":  "triangularizable: the diagonal blocks, of sizes [1 1], commute",
		"irreducible": "not triangularizable: " +
			"commutators generate the first of the diagonal blocks, of sizes [2]",
	})
}
