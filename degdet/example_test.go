package degdet_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
)

// The heaviest perfect matching of a bipartite graph.
func ExampleCompute() {
	edges := [][2]int{{0, 0}, {0, 1}, {1, 0}, {1, 1}}
	weights := []int64{9, 7, 6, 1}
	a, err := matrix.Bipartite(field.Rationals{}, 2, 2, edges)
	if err != nil {
		log.Fatal(err)
	}
	result, err := degdet.Compute(context.Background(), a, weights, &degdet.Options{Vertex: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("weight:", result.Degree)
	fmt.Println("edges used:", result.Vertex.Uses)
	fmt.Println("fault:", degdet.Verify(a, weights, result))
	// Output:
	// weight: 13
	// edges used: [0 1 1 0]
	// fault: <nil>
}

// The shortest arborescence is a common base of two matroids: one arc enters
// each node but the root, and the arcs form a tree.
func ExampleCompute_arborescence() {
	// The columns are the arcs root→a, root→b, a→b and b→a. The rows are a and b.
	q := field.Rationals{}
	heads := matrix.FromInts(q, [][]int64{{1, 0, 0, 1}, {0, 1, 1, 0}})
	incidence := matrix.FromInts(q, [][]int64{{1, 0, -1, 1}, {0, 1, 1, -1}})
	negatedLengths := []int64{-10, -12, -2, -1}
	a, err := matrix.RankOne(heads, incidence)
	if err != nil {
		log.Fatal(err)
	}
	result, err := degdet.Compute(context.Background(), a, negatedLengths, &degdet.Options{Vertex: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Degree, result.Vertex.Uses)
	// Output: -12 [1 0 1 0]
}

// Both columns have their only entry in row 0, so there is no perfect matching.
func ExampleCompute_singular() {
	a, err := matrix.Bipartite(field.Rationals{}, 2, 2, [][2]int{{0, 0}, {0, 1}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := degdet.Compute(context.Background(), a, []int64{1, 2}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Singular, result.Shrunk, "goes into", result.Image)
	// Output: true span{(1, 0), (0, 1)} goes into span{(1, 0)}
}

// A triangle has a fractional perfect matching, with one half on each edge.
// Rounding makes costs of 3,000 bits as cheap as short ones.
func ExampleComputeBig() {
	a, err := matrix.Tutte(field.Rationals{}, 3, [][2]int{{0, 1}, {1, 2}, {2, 0}})
	if err != nil {
		log.Fatal(err)
	}
	huge := new(big.Int).Lsh(big.NewInt(1), 3000)
	costs := []*big.Int{huge, big.NewInt(7), new(big.Int).Neg(huge)}
	result, err := degdet.ComputeBig(context.Background(), a, costs, &degdet.Options{Method: degdet.StronglyPolynomial})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("degree", result.Degree, "in", result.Counts.Phases, "phases")
	fmt.Println("fault:", degdet.VerifyBig(a, costs, result))
	// Output:
	// degree 7 in 5 phases
	// fault: <nil>
}

// The heavy block at the top left has rank one, so it cannot be used twice.
func ExampleComputeTwoMatching() {
	blocks := matrix.FromInts(field.Rationals{}, [][]int64{
		{1, 0, 1, 2},
		{0, 0, 3, 4},
		{1, 1, 2, 0},
		{0, 1, 0, 1},
	})
	a, err := matrix.Partitioned(blocks, []int{2, 2}, []int{2, 2})
	if err != nil {
		log.Fatal(err)
	}
	costs := []int64{5, 1, 1, 3}
	result, err := degdet.ComputeTwoMatching(context.Background(), a, costs, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("rank", result.Rank, "and weight", result.Weight)
	for _, edge := range result.Edges {
		fmt.Printf("%+v\n", edge)
	}
	fmt.Println("fault:", degdet.VerifyTwoMatching(a, costs, result))
	// Output:
	// rank 4 and weight 10
	// {Row:0 Col:0 Var:0 Uses:1}
	// {Row:0 Col:1 Var:1 Uses:1}
	// {Row:1 Col:0 Var:2 Uses:1}
	// {Row:1 Col:1 Var:3 Uses:1}
	// fault: <nil>
}
