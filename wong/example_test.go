package wong_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/wong"
)

// Fill in the unknown entries of a matrix so that its rank is greatest.
func ExampleMaxRank() {
	a, err := matio.Parse("[[x, 1, 1], [1, y, 1], [1, 1, 1]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := wong.MaxRank(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("rank", result.Rank, "at", result.Point)
	fmt.Println("proven:", wong.Verify(a, result) == nil)
	// Output:
	// rank 3 at [0/1 0/1]
	// proven: true
}

// In GF(2) either x or x + 1 is zero, so the point lies in GF(4): x = t, with
// 1 + t + t² = 0.
func ExampleMaxRank_smallField() {
	f, _ := field.NewPrime(2)
	a, _ := matio.Parse("[[x, 0], [0, x + 1]]", f)
	result, err := wong.MaxRank(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("rank %d at x = %v modulo %v\n", result.Rank, result.Point, result.Modulus)
	// Output:
	// rank 2 at x = [0 1] modulo [1 1 1]
}

// No subspace proves that the 3×3 skew-symmetric matrices are singular.
func ExamplePromiseError() {
	a, _ := matio.Parse("[[0, x, y], [-x, 0, z], [-y, -z, 0]]", field.Rationals{})
	_, err := wong.MaxRank(context.Background(), a, nil)
	if broken, ok := errors.AsType[*wong.PromiseError[*big.Rat]](err); ok {
		fmt.Println("the rank is at least", broken.Rank)
	}
	fmt.Println(err)
	// Output:
	// the rank is at least 2
	// wong: broken promise: matrices of rank one do not span the space; the best element found has rank 2
}

// Both columns have the sum x − y, so adding the first row to the second, and then
// subtracting the second column from the first, makes this triangular.
func ExampleNonsingular() {
	ctx := context.Background()
	a, _ := matio.Parse("[[x, z - y], [-y, x - z]]", field.Rationals{})
	decision, err := wong.Nonsingular(ctx, a, nil)
	if err != nil {
		log.Fatal(err)
	}
	form, err := wong.Triangularizable(ctx, a, decision.Point, decision.Modulus, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("nonsingular:", decision.Nonsingular)
	fmt.Println("triangularizable:", form.Triangularizable, "with blocks", form.Blocks)
	// Output:
	// nonsingular: true
	// triangularizable: true with blocks [1 1]
}

func ExampleCertify() {
	f, _ := field.NewPrime(7)
	a, _ := matio.Parse("[[x, y, z], [y, 0, 0], [z, 0, 0]]", f)
	for _, values := range [][]uint64{{1, 0, 0}, {0, 1, 0}} {
		if result, err := wong.Certify(context.Background(), a, values, nil); err != nil {
			fmt.Println(err)
		} else {
			fmt.Println("rank", result.Rank, "is greatest:", result.Shrunk, "goes into", result.Image)
		}
	}
	// Output:
	// wong: no singularity witness: term 2 of the second Wong sequence leaves the image of the element, which has rank 1
	// rank 2 is greatest: span{(0, 1, 0), (0, 0, 1)} goes into span{(1, 0, 0)}
}

// The equations x′ = −x, z′ = y, 0 = z have index 2, and only x is free to start anywhere.
func ExamplePencilSequences() {
	f := field.Rationals{}
	lead := matrix.FromInts(f, [][]int64{{1, 0, 0}, {0, 0, 1}, {0, 0, 0}})
	a := matrix.FromInts(f, [][]int64{{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}})
	pencil, err := wong.PencilSequences(context.Background(), lead, a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("regular:", pencil.Regular, "index:", len(pencil.W)-1)
	fmt.Println("consistent initial values:", pencil.V[len(pencil.V)-1])
	// Output:
	// regular: true index: 2
	// consistent initial values: span{(1, 0, 0)}
}

// Two steps lead from the first unit vector out of the plane of the first two.
func ExamplePowerOverflow() {
	f, _ := field.NewPrime(2)
	d, _ := matio.Parse("[[0, 0, 0], [x, 0, 0], [0, y, 0]]", f)
	from, into := matrix.CoordinateSubspace(f, 3, 0), matrix.CoordinateSubspace(f, 3, 0, 1)
	fmt.Println(wong.PowerOverflow(context.Background(), d, from, into, nil))
	// Output: 2 [1 1] <nil>
}

func ExampleOracleRank() {
	f, _ := field.NewPrime(101)
	hidden, _ := matio.Parse("[[x + y, y], [y, y]]", f)
	fmt.Println(wong.OracleRank(context.Background(), f, 2, func(values []uint64) (int, error) {
		element, err := hidden.Evaluate(values)
		if err != nil {
			return 0, err
		}
		return element.Rank(), nil
	}))
	// Output: 2 [1 1] <nil>
}
