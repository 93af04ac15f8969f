package matching_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/degdet/matching"
)

// Three workers, three jobs, and the hours that each would take.
func Example() {
	costs, err := matching.Dense([][]int64{
		{4, 1, 3},
		{2, 0, 5},
		{3, 2, matching.Forbidden},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := matching.Assign(context.Background(), costs, matching.Goal{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result)
	fmt.Println("proven:", matching.Verify(costs, matching.Goal{}, result) == nil)
	// Output:
	// total 6, optimal, with the pairs [{0 2} {1 1} {2 0}]
	// proven: true
}

// Two heavy pairs may be worth more than three light ones.
func ExampleGoal() {
	weights, err := matching.Sparse(3, 3, []matching.Entry[int64]{
		{Row: 0, Col: 0, Cost: 1}, {Row: 1, Col: 1, Cost: 1}, {Row: 2, Col: 2, Cost: 1},
		{Row: 0, Col: 1, Cost: 9}, {Row: 1, Col: 2, Cost: 7},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, goal := range []matching.Goal{
		{Maximize: true},
		{Maximize: true, Size: matching.Any},
		{Maximize: true, Size: matching.Exactly, Pairs: 1},
	} {
		result, err := matching.Assign(context.Background(), weights, goal, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(goal.Size, result.Cost, result.Pairs)
	}
	// Output:
	// Full 3 [{0 0} {1 1} {2 2}]
	// Any 16 [{0 1} {1 2}]
	// Exactly 9 [{0 1}]
}

// Tracks are the rows and detections the columns. A pair that is too far apart
// is forbidden, so not every track can be continued.
func ExampleFromMatrix() {
	far := math.Inf(1)
	costs, err := matching.FromMatrix(mat.NewDense(3, 3, []float64{
		0.5, far, far,
		0.25, far, far,
		1.5, 2.5, 0.75,
	}))
	if err != nil {
		log.Fatal(err)
	}
	_, err = matching.Assign(context.Background(), costs, matching.Goal{}, nil)
	if infeasible, ok := errors.AsType[*matching.InfeasibleError](err); ok {
		fmt.Println(infeasible)
	}
	result, err := matching.Assign(context.Background(), costs, matching.Goal{Size: matching.Largest}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result)
	// Output:
	// matching: infeasible: 2 of 3 pairs can be made, because rows [0 1] can take only column 0
	// total 1, optimal, with the pairs [{1 0} {2 2}]
	// no more are possible: rows [0 1] can take only column 0
}

// Three triangles hang on vertex 9, which can help only one of them.
func ExampleMaximum() {
	edges := [][2]int{
		{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {6, 7}, {7, 8}, {8, 6},
		{9, 0}, {9, 3}, {9, 6},
	}
	m, err := matching.Maximum(context.Background(), 10, edges, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m)
	fmt.Println("proven:", matching.VerifyMaximum(10, edges, m) == nil)
	// Output:
	// 8 of 10 vertices matched: [[0 1] [3 9] [4 5] [6 7]]
	// barrier: [9]
	// proven: true
}
