// Command first computes a noncommutative rank, looks at both halves of its
// proof, and checks them. Read it before the other tutorials.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

func main() {
	// The entries are linear in x, y and z. None is zero, and no row is a
	// multiple of another, so nothing shows that the matrix is singular.
	a, err := matio.Parse(`
		z+x,  z+y,   z
		2x+1, 2y+1,  1
		x+y,  2y,    y`, field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}

	result, err := ncrank.Compute(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("nc-rank:", result.Rank)

	// The rank is no larger, because every coefficient sends the subspace Shrunk
	// into the smaller subspace Image.
	fmt.Println("shrunk subspace:", result.Shrunk)
	fmt.Println("its image:      ", result.Image)

	// It is no smaller, because some d×d matrices for x, y and z give d times
	// that rank. Here d is 1: numbers are enough.
	fmt.Println("witness of size:", result.Witness.Size)

	// Verify checks both halves exactly. It trusts nothing in the result, so a
	// result from a file or from a stranger is as good as your own.
	fmt.Println("verified:", ncrank.Verify(a, result) == nil)

	// A false claim does not pass.
	result.Rank++
	fmt.Println(ncrank.Verify(a, result))
}
