// Rigidity asks whether a framework of bars and ball joints can flex in space.
//
// The squared lengths of the bars are functions of the joints' coordinates. For n
// joints in general position, the framework is rigid just if their Jacobian has rank
// 3n − 6: only the six motions of a solid body then keep every length.
//
// The double banana has exactly 3n − 6 bars, and no part of it has too many. By
// counting it should be rigid. But its halves turn about the line through their tips.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/symbolic"
)

func squaredLength(bar string) *symbolic.Formula {
	var squares []*symbolic.Formula
	for _, axis := range []string{"x", "y", "z"} {
		from, to := symbolic.Var(axis+bar[:1]), symbolic.Var(axis+bar[1:])
		squares = append(squares, from.Sub(to).Pow(2))
	}
	return symbolic.Sum(squares...)
}

// report takes each bar as the letters of its two joints.
func report(name string, joints int, bars []string) {
	var lengths []*symbolic.Formula
	for _, bar := range bars {
		lengths = append(lengths, squaredLength(bar))
	}
	jacobian, err := symbolic.Jacobian(field.Rationals{}, lengths, nil)
	if err != nil {
		log.Fatal(err)
	}
	structure, err := symbolic.Explain(context.Background(), jacobian, nil)
	if err != nil {
		log.Fatal(err)
	}
	rank := structure.Result.Rank
	fmt.Printf("%s: %d bars, rank %d, internal motions: %d\n", name, len(bars), rank, 3*joints-6-rank)

	// A bar that takes part in a dependence can break, and nothing new will move.
	var spare []string
	for _, row := range structure.DependentRows {
		spare = append(spare, bars[row])
	}
	fmt.Println("  any one of these can go:", spare)
}

func main() {
	// Each banana is a triangle, with each corner joined to the tips N and S.
	var bars []string
	for _, triangle := range []string{"abc", "def"} {
		for k := range 3 {
			corner, next := triangle[k:k+1], triangle[(k+1)%3:][:1]
			bars = append(bars, corner+next, corner+"N", corner+"S")
		}
	}
	report("one banana", 5, bars[:9])
	report("the double banana", 8, bars)
	report("with a bar between the halves", 8, append(bars, "ad"))
}
