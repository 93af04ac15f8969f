// Command young finds the best constant C in Young's inequality for convolutions,
//
//	∫∫ f(x)·g(y)·h(x − y) dx dy ≤ C·‖f‖_p·‖g‖_q·‖h‖_r,
//
// as a Brascamp–Lieb constant. The maps are x, y and x − y, and the exponents are 1/p, 1/q
// and 1/r. Beckner's formula gives C in this case, so the two can be compared. For most
// other maps there is no formula.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling/brascamplieb"
)

var maps = []*matrix.Dense[*big.Rat]{
	matrix.FromInts(field.Rationals{}, [][]int64{{1, 0}}),
	matrix.FromInts(field.Rationals{}, [][]int64{{0, 1}}),
	matrix.FromInts(field.Rationals{}, [][]int64{{1, -1}}),
}

// constant returns the checked result for three exponents with one denominator.
func constant(denominator int64, numerators ...int64) *brascamplieb.Result {
	var exponents []*big.Rat
	for _, numerator := range numerators {
		exponents = append(exponents, big.NewRat(numerator, denominator))
	}
	options := &brascamplieb.Options{Tolerance: 1e-12}
	result, err := brascamplieb.Constant(context.Background(), maps, exponents, options)
	if err != nil {
		log.Fatal(err)
	}
	if err := brascamplieb.Verify(maps, exponents, result); err != nil {
		log.Fatal(err)
	}
	return result
}

func beckner(exponents ...float64) float64 {
	square := 1.0
	for _, p := range exponents {
		square *= math.Pow(1-p, 1-p) / math.Pow(p, p)
	}
	return math.Sqrt(square)
}

func main() {
	// The exponents must add up to 2, and none may pass 1. Inside that triangle, C is below 1.
	inside := constant(4, 2, 3, 3)
	fmt.Printf("1/2, 3/4, 3/4: %.9f ≤ C ≤ %.9f\n", inside.Lower, inside.Upper)
	fmt.Printf("  Beckner's formula: %.9f\n", beckner(0.5, 0.75, 0.75))

	// Gaussians attain it: f^p is exp(−π·a·x²), and so on. Only the ratios of the a matter.
	ratio := new(big.Rat).Quo(inside.Gaussians[0].At(0, 0), inside.Gaussians[1].At(0, 0))
	fmt.Println("  a for f over a for g:", ratio.FloatString(6))

	// After the change of variables the three maps are unit vectors u, with Σ exponent·u·uᵀ = I.
	for j, b := range maps {
		u, _ := matrix.Floats(inside.Left[j].Mul(b).Mul(inside.Right))
		fmt.Printf("  map %d becomes (%.4f, %.4f)\n", j, u[0], u[1])
	}

	// On an edge of the triangle C is 1, but no functions attain it: they must spread ever
	// further along a critical subspace.
	edge := constant(2, 2, 1, 1)
	fmt.Printf("1, 1/2, 1/2: %.9f ≤ C ≤ %.9f\n", edge.Lower, edge.Upper)
	fmt.Println("  critical:", edge.Critical)

	// However little beyond the edge, spreading along that subspace breaks the inequality.
	fmt.Println("1.000001, 0.5, 0.499999:", constant(1_000_000, 1_000_001, 500_000, 499_999))

	// And with the wrong sum, stretching all three functions breaks it.
	fmt.Println("1/2, 1/2, 1/2:", constant(2, 1, 1, 1))
}
