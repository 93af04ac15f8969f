// Completion fills in the missing entries of a matrix so that its rank is as
// low as it can be.
//
// A table that a few hidden factors explain has low rank, so the completion of
// least rank is the simplest guess at its gaps.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
)

// Each row is a shop and each column a month. Later shops have reported less,
// so the gaps form a staircase. Each gap is a variable of its own.
const staircase = `
	1, 2, 3,  4,  5
	2, 1, 2,  1,  2
	3, 3, 5,  5,  a
	4, 5, 8,  b,  c
	5, 4, 7,  d,  e`

// Here no order of the rows and columns makes a staircase of the gaps.
const scattered = `
	a, 2, 3, 4, 5
	2, b, 2, 1, 2
	3, 3, c, 5, 7
	4, 5, 8, d, 12
	5, 4, 7, 6, e`

func main() {
	// A staircase takes one elimination, over any field.
	fmt.Println("A staircase, over Q:")
	if err := complete(staircase, field.Rationals{}); err != nil {
		log.Fatal(err)
	}

	// For other gaps over Q no algorithm is known, and the error says so.
	fmt.Println("\nScattered gaps, over Q:")
	if err := complete(scattered, field.Rationals{}); errors.Is(err, completion.ErrInfiniteField) {
		fmt.Println("this needs a finite field")
	} else if err != nil {
		log.Fatal(err)
	}

	// Over a finite field a search settles it. That can take exponential time,
	// so it has a budget, which completion.Options can change.
	fmt.Println("\nScattered gaps, modulo 13:")
	f, err := field.NewPrime(13)
	if err != nil {
		log.Fatal(err)
	}
	if err := complete(scattered, f); err != nil {
		log.Fatal(err)
	}
}

// complete prints a completion of least rank.
func complete[E any](text string, f field.Field[E]) error {
	a, err := matio.Parse(text, f)
	if err != nil {
		return err
	}
	result, err := completion.MinRank(context.Background(), a, nil)
	if err != nil {
		return err
	}
	// Verify recomputes the rank at the point. If the result is Certified, it
	// also checks a proof that no point does better.
	if err := completion.Verify(a, result); err != nil {
		return err
	}
	filled, err := a.Evaluate(result.Point)
	if err != nil {
		return err
	}
	fmt.Println(filled)
	// If the budget runs out, the bounds are still true, but they do not meet.
	switch {
	case !result.Exact:
		fmt.Printf("the least rank is between %d and %d\n", result.Lower, result.Upper)
	case result.Certified:
		fmt.Printf("the least rank is %d: rows %v are always independent\n", result.Rank, result.Independent)
	default:
		fmt.Printf("the least rank is %d: the search ruled out all less\n", result.Rank)
	}
	return nil
}
