package ncrank_test

import (
	"context"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// With a variable for each entry, the fine blocks give an order of solving.
func ExampleBlocks() {
	a, err := matio.Parse(`
		a, 0, b, 0
		0, c, 0, 0
		d, e, f, 0
		0, 0, g, h`, field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	form, err := ncrank.Blocks(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	for k := len(form.Fine) - 1; k >= 0; k-- {
		fmt.Println("solve rows", form.Fine[k].Rows, "for columns", form.Fine[k].Cols)
	}
	fmt.Println(ncrank.VerifyBlocks(a, form))
	// Output:
	// solve rows [1] for columns [1]
	// solve rows [0 2] for columns [0 2]
	// solve rows [3] for columns [3]
	// <nil>
}

// Numbers can cancel, so the zero blocks may need more than a permutation.
func ExampleBlockForm_Bases() {
	a, err := matio.Parse(`
		1, 1, 1
		1, 1, 2
		0, 0, x`, field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	form, err := ncrank.Blocks(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	s, t, err := form.Bases(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	transformed, err := a.Transform(s, t)
	if err != nil {
		log.Fatal(err)
	}
	for term := range transformed.Terms() {
		fmt.Println("a nonzero in row", term.Row, "and column", term.Col)
	}
	fmt.Printf("%+v\n", form.Overdetermined)
	// Output:
	// a nonzero in row 0 and column 1
	// a nonzero in row 0 and column 2
	// a nonzero in row 1 and column 2
	// a nonzero in row 2 and column 2
	// {Height:2 Width:1 Rows:[0 1 2] Cols:[2]}
}
