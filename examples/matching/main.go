// Matching finds a maximum matching in a graph with odd cycles, and proves it
// maximum. It then shows how matchings are ranks of matrices of unknowns, and
// uses that on a problem that no graph expresses: a matroid intersection.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/edmonds/edmonds/degdet/matching"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/wong"
)

var rationals = field.Rationals{}

func main() {
	ctx := context.Background()
	pairUp(ctx)
	twoTriangles(ctx)
	rainbowTree(ctx)
}

// pairUp puts as many people as possible into teams of two who get along.
func pairUp(ctx context.Context) {
	people := []string{"A", "B", "C", "D", "E", "F", "G", "H"}
	friends := [][2]int{{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}, {7, 0}, {7, 3}, {7, 6}}
	teams := must(matching.Maximum(ctx, len(people), friends, nil))
	for _, team := range teams.Edges() {
		fmt.Println("team:", pick(people, team[:]))
	}

	// The barrier says why there can be no more. Without H, the others fall into
	// the groups ABC, DEF and G. Each is odd, so each has somebody left over, and
	// H can team up with only one of those three.
	fmt.Println("barrier:", pick(people, teams.Barrier))
	fmt.Println("proven:", matching.VerifyMaximum(len(people), friends, teams) == nil)
}

// twoTriangles shows what matchings have to do with rank.
func twoTriangles(ctx context.Context) {
	// Tutte's matrix has an unknown for each edge. With numbers for the unknowns,
	// its greatest rank is the number of vertices in a maximum matching.
	edges := [][2]int{{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}}
	a := must(matrix.Tutte(rationals, 6, edges))
	fmt.Printf("\n%v\n", a)
	fmt.Println("matched vertices:", 2*must(matching.Maximum(ctx, 6, edges, nil)).Size)

	// The nc-rank answers another question. It allows half edges, and half of
	// each side of a triangle covers all three corners.
	fmt.Println("nc-rank:", must(ncrank.Compute(ctx, a, nil)).Rank)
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
	// Each unknown multiplies a matrix of rank one, which is what wong.MaxRank
	// asks for. The unknowns that it leaves nonzero are the edges.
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
