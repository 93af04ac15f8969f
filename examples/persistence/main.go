// Command persistence tells apart two persistence modules that have the same rank
// invariant, by their skyscraper invariants.
//
// When data is filtered by two parameters, such as scale and density, its homology is a
// grid of vector spaces, with maps to the right and downward. With one parameter the ranks
// of those maps say everything: they are the barcode. With two they do not.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

// module returns a module on a 2×2 grid, whose vertices are numbered by rows. Two classes a
// and b are born at (0, 0). A column of deaths is a combination of them: the first dies at
// (0, 1), the second at (1, 0), and the last two at (1, 1).
func module(deaths [][]int64) *quiver.Representation[uint64] {
	f, err := field.NewPrime(2)
	if err != nil {
		log.Fatal(err)
	}
	generators := [][2]int{{0, 0}, {0, 0}}
	relations := [][2]int{{0, 1}, {1, 0}, {1, 1}, {1, 1}}
	// If you have the maps themselves, use quiver.Grid, or quiver.Read for a file.
	r, err := quiver.Presented(2, 2, generators, relations, matrix.FromInts(f, deaths))
	if err != nil {
		log.Fatal(err)
	}
	return r
}

func report(name string, r *quiver.Representation[uint64]) {
	// A nil κ gives every cell of the grid the area 1.
	invariant, err := quiver.Skyscraper(context.Background(), r, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(name)

	// At the slope 0, the skyscraper invariant is the rank invariant.
	ranks := make([]int, len(r.Dims()))
	for to := range ranks {
		ranks[to] = invariant.Rank(0, to, new(big.Rat))
	}
	fmt.Println("  ranks from the corner:", ranks)

	// The filtration for the corner sorts the classes there by how much area they live in.
	// A slope is the number of classes over their area, so the short-lived come first.
	corner := invariant.Filtrations[0]
	for i, dims := range corner.Factors {
		fmt.Printf("  slope %s: dimensions %v, up to %v\n",
			corner.Slopes[i].RatString(), dims, corner.Subrepresentations[i][0])
	}

	// Each factor comes with a proof that no part of it is shorter-lived than the rest.
	fmt.Println("  verified:", quiver.VerifySkyscraper(r, nil, invariant) == nil)
}

func main() {
	report("a + b dies to the right, and again downward", module([][]int64{
		{1, 1, 1, 0},
		{1, 1, 0, 1},
	}))
	report("a + b dies to the right, and b downward", module([][]int64{
		{1, 0, 1, 0},
		{1, 1, 0, 1},
	}))
}
