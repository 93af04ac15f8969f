package ncrank_test

import (
	"context"
	"fmt"
	"io"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

func storedForm[E any](name string, a *matrix.Space[E]) codectest.Checker {
	type form = ncrank.BlockForm[E]
	return codectest.Case[form]{
		Path:    "testdata/blocks/" + name + ".json",
		Compute: func() (*form, error) { return ncrank.Blocks(background, a, nil) },
		Save:    ncrank.SaveBlocks[E],
		Load:    func(r io.Reader) (*form, error) { return ncrank.LoadBlocks(r, a.Field()) },
		Verify:  func(r *form) error { return ncrank.VerifyBlocks(a, r) },
		Answer:  func(r *form) any { return []any{r.Rank, r.SmallestImage, r.Largest, len(r.Fine)} },
	}
}

func storedForms() []codectest.Checker {
	return []codectest.Checker{
		storedForm("pattern", parse("a b c 0\n0 0 d e\n0 0 0 f\n0 0 0 g", prime(2))),
		storedForm("general", parse("x 2x 0\ny 2y 0\n0 0 x", field.Rationals{})),
	}
}

func TestBlocksAreStored(t *testing.T) { codectest.Run(t, storedForms()...) }

func FuzzLoadBlocks(f *testing.F) { codectest.Fuzz(f, storedForms()...) }

func ExampleBlockForm_String() {
	a, _ := matio.Parse("a b c 0\n0 0 d e\n0 0 0 f\n0 0 0 g", field.Rationals{})
	form, _ := ncrank.Blocks(context.Background(), a, nil)
	fmt.Println(form)
	// Output:
	// nc-rank 3
	// underdetermined part of size 1×2, involving rows [0] and columns [0 1]
	// regular part of size 1×1, involving rows [1] and columns [2]
	// overdetermined part of size 2×1, involving rows [2 3] and columns [3]
	// fine blocks of sizes [1]
}
