// Matching solves three problems on graphs by taking the rank of a matrix of
// unknowns: a bipartite matching, a matching in a general graph, and a matroid
// intersection.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/wong"
)

var rationals = field.Rationals{}

func main() {
	ctx := context.Background()
	assignJobs(ctx)
	pairUpTriangle(ctx)
	rainbowTree(ctx)
}

// assignJobs gives each job a machine of its own, as far as that is possible.
func assignJobs(ctx context.Context) {
	machines := []string{"lathe", "mill", "press", "laser"}
	jobs := []string{"shaft", "gear", "bolt", "panel"}
	able := [][2]int{{0, 0}, {0, 1}, {0, 2}, {1, 1}, {1, 2}, {2, 3}, {3, 3}} // machine, job

	// One unknown for each edge. The rank is the size of a maximum matching.
	a := must(matrix.Bipartite(rationals, len(machines), len(jobs), able))
	fmt.Println(a)

	// Each unknown multiplies a matrix of rank one, which is what wong.MaxRank
	// asks for. The unknowns that it leaves nonzero are the matching.
	result := must(wong.MaxRank(ctx, a, nil))
	fmt.Println("jobs done:", result.Rank)
	for _, edge := range chosen(result) {
		fmt.Printf("  %s on the %s\n", jobs[able[edge][1]], machines[able[edge][0]])
	}

	// The shrunk subspace says why no more can be done. For a graph it is Hall's
	// obstacle: a set of jobs with too few machines between them.
	fmt.Println("the jobs", pick(jobs, result.Shrunk.Pivots()), "have only", pick(machines, result.Image.Pivots()))
	fmt.Println("proven:", wong.Verify(a, result) == nil)
}

// pairUpTriangle shows where the two notions of rank part ways.
func pairUpTriangle(ctx context.Context) {
	// In a general graph each unknown stands twice, and has a matrix of rank two.
	a := must(matrix.Tutte(rationals, 3, [][2]int{{0, 1}, {1, 2}, {0, 2}}))
	fmt.Printf("\n%v\n", a)

	// With numbers for the unknowns, the greatest rank is twice the size of a
	// maximum matching. The nc-rank allows half edges: all three, here.
	result := must(ncrank.Compute(ctx, a, nil))
	fmt.Println("matching: at least", result.CommutativeRank/2)
	fmt.Println("fractional matching:", float64(result.Rank)/2)

	// So no subspace can prove the rank 2 greatest, and MaxRank does not claim it is.
	_, err := wong.MaxRank(ctx, a, nil)
	if broken, ok := errors.AsType[*wong.PromiseError[*big.Rat]](err); ok {
		fmt.Println("MaxRank reaches rank", broken.Rank, "without a proof")
	}
}

// rainbowTree looks for a spanning tree whose edges all differ in colour. Such
// edges are independent in two matroids at once.
func rainbowTree(ctx context.Context) {
	edges := []string{"AB red", "BC green", "AC blue", "CD red", "BD green"}
	// Edges have independent columns here just if they form no cycle,
	ends := matrix.FromInts(rationals, [][]int64{
		{1, 0, 1, 0, 0},   // A
		{-1, 1, 0, 0, 1},  // B
		{0, -1, -1, 1, 0}, // C
		{0, 0, 0, -1, -1}, // D
	})
	// and here just if no colour repeats.
	colours := matrix.FromInts(rationals, [][]int64{
		{1, 0, 0, 1, 0}, // red
		{0, 1, 0, 0, 1}, // green
		{0, 0, 1, 0, 0}, // blue
	})
	a := must(matrix.RankOne(ends, colours))
	fmt.Println("\nrainbow tree:")
	for _, edge := range chosen(must(wong.MaxRank(ctx, a, nil))) {
		fmt.Println(" ", edges[edge])
	}

	// Give each unknown the sum of its own matrix and all earlier ones. The span
	// is the same but the edges are hidden, and MaxRank does not need them.
	sums := []*matrix.Dense[*big.Rat]{a.Coefficient(0)}
	for k := 1; k < a.Vars(); k++ {
		sums = append(sums, sums[k-1].Add(a.Coefficient(k)))
	}
	hidden := must(matrix.NewSpace(sums...))
	fmt.Println("rank with the edges hidden:", must(wong.MaxRank(ctx, hidden, nil)).Rank)
}

// chosen lists the unknowns whose value is not zero.
func chosen(result *wong.Result[*big.Rat]) (unknowns []int) {
	for k, value := range result.Point {
		if value.Sign() != 0 {
			unknowns = append(unknowns, k)
		}
	}
	return unknowns
}

func pick(names []string, positions []int) (picked []string) {
	for _, position := range positions {
		picked = append(picked, names[position])
	}
	return picked
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
