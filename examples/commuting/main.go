// Commuting shows why it matters whether variables commute: identities that
// hold for numbers fail for matrices, and a rank can grow.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/ncrank/freefield"
)

func main() {
	ctx, q := context.Background(), field.Rationals{}

	// All of these hold for numbers. The last even holds for all 2×2 matrices,
	// so testing it on small examples would mislead you.
	for _, sides := range [][2]string{
		{"x*(1 + y*x)^-1", "(1 + x*y)^-1*x"},
		{"(x + y)^2", "x^2 + 2*x*y + y^2"},
		{"(x*y - y*x)^2*z", "z*(x*y - y*x)^2"},
	} {
		result, err := freefield.Equal(ctx, q, freefield.MustParse(sides[0]), freefield.MustParse(sides[1]), nil)
		if err != nil {
			log.Fatal(err)
		}
		if result.Equal {
			fmt.Printf("%s = %s holds at every size\n", sides[0], sides[1])
		} else {
			fmt.Printf("%s = %s fails at size %d\n", sides[0], sides[1], result.Counterexample.Size)
		}
	}

	// With numbers for x and y, each of these matrices has determinant 0.
	fmt.Println()
	for _, text := range []string{
		"[[1, x], [y, y*x]]",                   // the second row is y times the first
		"[[1, x], [y, x*y]]",                   // here elimination leaves x·y − y·x
		"[[0, x, y], [-x, 0, 1], [-y, -1, 0]]", // and so it does here, with linear entries
	} {
		a, err := freefield.ParseMatrix(text, q)
		if err != nil {
			log.Fatal(err)
		}
		result, err := freefield.Rank(ctx, a, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v has nc-rank %d; invertible: %t\n", a, result.Rank, result.Full)
	}
}
