package edmonds_test

import (
	"context"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/symbolic"
)

// One pump fills two tanks at the rates p and q, and both drain at the rate k. The
// pump can set both levels only if the Kalman matrix [b, A·b] has rank 2.
func Example() {
	a, err := symbolic.Parse("[[p, -k*p], [q, -k*q]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := symbolic.Rank(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("rank", result.Rank)
	fmt.Println("proved:", result.Exact && symbolic.Verify(a, result) == nil)
	// Output:
	// rank 1
	// proved: true
}

// With numbers for x and y this matrix has rank 2 at most. With matrices it can
// be invertible, so its noncommutative rank is 3.
func Example_noncommutative() {
	a, err := matio.Parse("[[0, x, y], [-x, 0, 1], [-y, -1, 0]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := ncrank.Compute(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Rank, result.CommutativeRank)
	fmt.Println(ncrank.Verify(a, result) == nil)
	// Output:
	// 3 2
	// true
}

// Three workers can do three jobs, but two of them only the same one. The rank
// of the bipartite graph's matrix is the size of a maximum matching, and its proof
// names the jobs that too few workers can do.
func Example_matching() {
	a, err := matrix.Bipartite(field.Rationals{}, 3, 3, [][2]int{{0, 0}, {1, 0}, {2, 1}, {2, 2}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := ncrank.Compute(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("jobs done:", result.Rank)
	fmt.Println("jobs", result.Shrunk.Pivots(), "share workers", result.Image.Pivots())
	fmt.Println("verified:", ncrank.Verify(a, result) == nil)
	// Output:
	// jobs done: 2
	// jobs [1 2] share workers [2]
	// verified: true
}
