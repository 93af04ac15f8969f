package ncrank_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// Every 3×3 skew-symmetric matrix of numbers is singular, but with matrices
// for the variables this one is invertible.
func Example() {
	a, err := matio.Parse("[[0, x, y], [-x, 0, 1], [-y, -1, 0]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := ncrank.Compute(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("nc-rank:", result.Rank)
	fmt.Println("with scalars:", result.CommutativeRank)
	fmt.Println("size of the witness:", result.Witness.Size)
	fmt.Println("proof holds:", ncrank.Verify(a, result) == nil)
	// Output:
	// nc-rank: 3
	// with scalars: 2
	// size of the witness: 2
	// proof holds: true
}

// No entry of this matrix is zero, yet a change of bases shows a 2×2 zero block.
func ExampleResult_ZeroBlock() {
	a, err := matio.Parse(`
		x, y,   z
		x, y,   z+u
		x, y, 2*z+v`, field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := ncrank.Compute(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	s, t, err := result.ZeroBlock()
	if err != nil {
		log.Fatal(err)
	}
	exposed, err := a.Transform(s, t)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("nc-rank:", result.Rank)
	fmt.Println(exposed)
	// Output:
	// nc-rank: 2
	// x, y,   z
	// 0, 0,   u
	// 0, 0, v+z
}

func ExampleLoad() {
	f, err := field.NewPrime(2)
	if err != nil {
		log.Fatal(err)
	}
	a, err := matio.Parse("[[x, 0, 0], [0, y, 0], [0, 0, x+y]]", f)
	if err != nil {
		log.Fatal(err)
	}
	result, err := ncrank.Compute(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := ncrank.Save(&file, result); err != nil {
		log.Fatal(err)
	}

	loaded, err := ncrank.Load(&file, f)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(loaded.Rank, ncrank.Verify(a, loaded))
	loaded.Rank = 2
	fmt.Println(ncrank.Verify(a, loaded))
	// Output:
	// 3 <nil>
	// ncrank: invalid certificate: the commutative rank 3 is not between 0 and the rank 2
}
