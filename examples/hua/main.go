// Hua proves Hua's identity, which writes the product x·y·x with nothing but
// sums and inverses. Then it catches two ways of getting the identity wrong.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/ncrank/freefield"
)

func main() {
	ctx, q := context.Background(), field.Rationals{}

	// The variables stand for square matrices of any one size.
	left := freefield.MustParse("x - (x^-1 + (y^-1 - x)^-1)^-1")
	right := freefield.MustParse("x*y*x")
	result, err := freefield.Equal(ctx, q, left, right, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v = %v: %t\n", left, right, result.Equal)

	// Trying matrices could never cover every size. Instead the formulas become
	// linear equations, and the proof is a subspace that their matrix shrinks.
	// Verify checks that exactly, so you need not trust the search.
	proof := result.Proof.Linear
	fmt.Printf("the equations map %d dimensions into %d\n", proof.Shrunk.Dim(), proof.Image.Dim())
	if err := freefield.Verify(q, left, right, result); err != nil {
		log.Fatal(err)
	}
	fmt.Println("the proof is verified")

	// For numbers, x·y·x is x²·y. For matrices it is not, and the answer has
	// matrices that show it.
	wrong := freefield.MustParse("x^2*y")
	if result, err = freefield.Equal(ctx, q, left, wrong, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("\n%v = %v: %t\n", left, wrong, result.Equal)
	at := result.Counterexample.Matrices
	fmt.Printf("x is\n%v\ny is\n%v\n", at["x"], at["y"])
	gap, err := freefield.Evaluate(ctx, q, left.Sub(wrong), at)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("and there the sides differ by\n%v\n", gap)

	// A formula that inverts zero is neither equal nor different, however well
	// the zero is hidden. The error says where it is.
	_, err = freefield.IsZero(ctx, q, left.Sub(right).Inv(), nil)
	fmt.Printf("\n%v\n", err)
}
