// Controllability asks whether one input can steer a linear system x′ = A·x + b·u
// whose parameters are unknown. It can just if the Kalman matrix
// [b, A·b, A²·b, …] has full rank.
//
// The classical structural test looks only at where the nonzeros are. It goes wrong
// when one parameter occurs twice, as it does in any machine with two equal parts.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/symbolic"
)

// kalman returns the transpose of the Kalman matrix: row k is Aᵏ·b. No product is
// multiplied out, so this takes n³ steps however long the entries would be.
func kalman(a [][]*symbolic.Formula, b []*symbolic.Formula) [][]*symbolic.Formula {
	rows := [][]*symbolic.Formula{b}
	for len(rows) < len(b) {
		var next []*symbolic.Formula
		for i := range a {
			var terms []*symbolic.Formula
			for j, entry := range a[i] {
				terms = append(terms, entry.Mul(rows[len(rows)-1][j]))
			}
			next = append(next, symbolic.Sum(terms...))
		}
		rows = append(rows, next)
	}
	return rows
}

// pendulums asks about two pendulums, of the given lengths, on one cart. The input
// is the cart's acceleration, and the state is each angle and its rate.
func pendulums(first, second string) {
	ctx := context.Background()
	zero, one, g := symbolic.Int(0), symbolic.Int(1), symbolic.Var("g")
	l1, l2 := symbolic.Var(first), symbolic.Var(second)
	a := [][]*symbolic.Formula{
		{zero, one, zero, zero},
		{g.Div(l1), zero, zero, zero},
		{zero, zero, zero, one},
		{zero, zero, g.Div(l2), zero},
	}
	b := []*symbolic.Formula{zero, one.Div(l1).Neg(), zero, one.Div(l2).Neg()}

	k, err := symbolic.NewMatrix(field.Rationals{}, kalman(a, b))
	if err != nil {
		log.Fatal(err)
	}
	result, err := symbolic.Rank(ctx, k, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("lengths %s and %s: %v\n", first, second, result)
	if result.Rank == len(b) {
		fmt.Println("  controllable, for almost all values")
		return
	}

	// A vector that is orthogonal to every Aᵏ·b is a combination of the states that
	// the input cannot touch.
	untouched, err := symbolic.Kernel(ctx, k, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("  not controllable, for any values; the input cannot change", untouched.Transpose())
}

func main() {
	// Both systems have their nonzeros in the same places.
	pendulums("l1", "l2")
	pendulums("l", "l")
}
