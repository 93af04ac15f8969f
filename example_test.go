package edmonds_test

import (
	"context"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Three workers can do three jobs, but two of them only the same one. The rank
// of the graph's matrix is the size of a maximum matching, and its proof names
// the jobs that too few workers can do.
func Example() {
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
