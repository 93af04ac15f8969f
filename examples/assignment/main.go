// Assignment gives each of four machines one job so that the total time is
// least, and proves that no plan is faster.
//
// Put a variable times t^c in each entry of a matrix. Every term of the
// determinant then picks one entry in each row and column, and its degree in t
// is the sum of their c. So the degree of the determinant is the weight of the
// heaviest assignment.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
)

var (
	machines = []string{"lathe", "mill", "drill", "grinder"}
	jobs     = []string{"axle", "bracket", "flange", "gear"}

	// hours has a row for each machine and a column for each job.
	hours = [][]int64{
		{3, 8, 4, 9},
		{4, 5, 7, 6},
		{cannot, 6, 9, cannot},
		{5, cannot, 10, 12},
	}
)

// cannot marks a job that a machine cannot do.
const cannot = -1

func main() {
	// Each possible pair is an edge, with a variable and a cost of its own. The
	// degree is a maximum, so the cost is minus the time.
	var edges [][2]int
	var costs []int64
	for machine, row := range hours {
		for job, time := range row {
			if time != cannot {
				edges, costs = append(edges, [2]int{machine, job}), append(costs, -time)
			}
		}
	}
	a, err := matrix.Bipartite(field.Rationals{}, len(machines), len(jobs), edges)
	if err != nil {
		log.Fatal(err)
	}

	// Vertex asks for the assignment itself, and not only its weight.
	result, err := degdet.Compute(context.Background(), a, costs, &degdet.Options{Vertex: true})
	if err != nil {
		log.Fatal(err)
	}
	if result.Singular {
		log.Fatalf("jobs %v have only the machines %v", result.Shrunk.Pivots(), result.Image.Pivots())
	}
	for k, uses := range result.Vertex.Uses {
		if uses == 1 {
			fmt.Printf("%-8s makes the %-7s in %d hours\n", machines[edges[k][0]], jobs[edges[k][1]], -costs[k])
		}
	}
	fmt.Println("total:", new(big.Int).Neg(result.Degree))

	// The proof gives each machine and each job a number. No pair takes fewer
	// hours than the sum of its two numbers, so no plan takes fewer than the sum
	// of all eight. Verify checks that, and that this plan meets the bound.
	fmt.Println("machines:", result.Alpha, "jobs:", result.Beta)
	if err := degdet.Verify(a, costs, result); err != nil {
		log.Fatal(err)
	}
	fmt.Println("verified: no plan is faster")
}
