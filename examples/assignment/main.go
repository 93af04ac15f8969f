// Assignment gives each of four machines one job so that the total time is
// least, and proves that no plan is faster. It then asks what can be done when
// time is short, and when a machine breaks.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/degdet/matching"
)

// cannot marks a job that a machine cannot do.
const cannot = matching.Forbidden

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

func main() {
	ctx := context.Background()
	costs := must(matching.Dense(hours))

	// The zero Goal asks for every job to be done, in the least total.
	result := must(matching.Assign(ctx, costs, matching.Goal{}, nil))
	show(result)

	// The proof gives each machine and each job a number. No pair takes fewer
	// hours than the sum of its two numbers, so no plan takes fewer than the sum
	// of all eight. Verify checks that, and that this plan meets the bound.
	fmt.Println("machines:", result.RowDual, "jobs:", result.ColDual)
	if err := matching.Verify(costs, matching.Goal{}, result); err != nil {
		log.Fatal(err)
	}
	fmt.Println("verified: no plan is faster")

	// The best two jobs need not be part of the best plan for all four.
	fmt.Println("\nonly two jobs:")
	show(must(matching.Assign(ctx, costs, matching.Goal{Size: matching.Exactly, Pairs: 2}, nil)))

	// When no plan exists, the error says which machines are at fault.
	fmt.Println("\nthe mill and the drill are left with brackets alone:")
	worn := must(matching.Dense([][]int64{
		hours[0],
		{cannot, 5, cannot, cannot},
		{cannot, 6, cannot, cannot},
		hours[3],
	}))
	_, err := matching.Assign(ctx, worn, matching.Goal{}, nil)
	if infeasible, ok := errors.AsType[*matching.InfeasibleError](err); ok {
		fmt.Println(pick(machines, infeasible.Obstacle.Rows), "can make only", pick(jobs, infeasible.Obstacle.Cols))
	}
	show(must(matching.Assign(ctx, worn, matching.Goal{Size: matching.Largest}, nil)))
}

func show(result *matching.Result[int64]) {
	for _, pair := range result.Pairs {
		fmt.Printf("%-8s makes the %-7s in %d hours\n", machines[pair.Row], jobs[pair.Col], hours[pair.Row][pair.Col])
	}
	fmt.Println("total:", result.Cost)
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
