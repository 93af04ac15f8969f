package cat0_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/cat0"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

func ExampleSolve() {
	a, err := matio.Parse(`
		x,   y,   z
		x+z, y,   z
		x+y, y,   z`, field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := cat0.Solve(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("rank", result.Rank, "optimal", result.Exact)
	fmt.Println("X =", result.X)
	fmt.Println("Y =", result.Y)
	fmt.Println(cat0.Verify(a, result))
	// Output:
	// rank 2 optimal true
	// X = span{(1, 0, -1), (0, 1, -1)}
	// Y = span{(0, 1, 0), (0, 0, 1)}
	// <nil>
}

// The shortest path between two lines of the plane passes through no other line.
func ExamplePoint_Geodesic() {
	q := field.Rationals{}
	first, err := cat0.NewPoint(matrix.FromInts(q, [][]int64{{1, 2}, {0, 1}}), []float64{1, 0})
	if err != nil {
		log.Fatal(err)
	}
	second, err := cat0.NewPoint(matrix.FromInts(q, [][]int64{{1, 3}, {0, 1}}), []float64{1, 0})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("distance %.3f\n", first.Distance(second))
	chain, weights := first.Geodesic(second, 0.25).Support()
	for k, subspace := range chain {
		fmt.Println(weights[k], subspace)
	}
	// Output:
	// distance 1.414
	// 0.25 span{}
	// 0.5 span{(1, 2)}
	// 0.25 span{(1, 0), (0, 1)}
}

// Three votes on a subspace of Q³. Their median is the majority's line.
func ExampleMinimize() {
	q := field.Rationals{}
	type point = *cat0.Point[*big.Rat]
	var terms []cat0.Resolvent[point]
	var start point
	for _, vote := range [][][]int64{{{1, 1, 0}}, {{1, 1, 0}}, {{0, 1, 0}, {0, 0, 1}}} {
		vertex, err := cat0.Combine([]*matrix.Subspace[*big.Rat]{matrix.FromInts(q, vote).RowSpace()}, []float64{1})
		if err != nil {
			log.Fatal(err)
		}
		terms, start = append(terms, cat0.DistanceResolvent(vertex, 1)), vertex
	}
	median, _, err := cat0.Minimize(context.Background(), start, terms, cat0.Harmonic(1), 100, nil)
	if err != nil {
		log.Fatal(err)
	}
	chain, weights := median.Support()
	fmt.Println(chain[slices.Index(weights, slices.Max(weights))])
	// Output: span{(1, 1, 0)}
}

// The determinant is 8x² − 24y², and 8 divides it but 16 does not.
func ExampleValDet() {
	a, err := matio.Parse("2x, 4y\n6y, 4x", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := cat0.ValDet(context.Background(), a, 2, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("singular", result.Singular, "valuation", result.Valuation)
	fmt.Println(cat0.VerifyValDet(a, 2, result))
	// Output:
	// singular false valuation 3
	// <nil>
}
