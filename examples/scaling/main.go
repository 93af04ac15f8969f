// Scaling shows operator scaling at work on a regular and a singular matrix, and
// why a verdict needs more than floating point.
//
// With -svg FILE it also draws how the two converge:
//
//	go run ./examples/scaling -svg docs/images/convergence.svg
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math/big"
	"os"

	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/scaling"
)

var picture = flag.String("svg", "", "write the picture to this file")

// Both matrices have determinant zero. The first is invertible all the same if
// x, y and z do not commute. The second is not: it hides a 2×2 block of zeros.
const (
	regular = `
		0,         -x+y+z,    -x+2y+2z
		-x-y-z,    -3x-y+z,   -2x+y+4z
		x-y-z,     0,         -x+3y+2z`
	singular = `
		2x+z,      3x+y+2z,   x+2y+z
		3x+y+z,    5x+3y+2z,  2x+3y+z
		3x+y+2z,   4x+4y+4z,  x+5y+2z`
)

const (
	size  = 3
	steps = 160
	// Algorithm G calls an operator regular once its distance is below this.
	threshold = 1.0 / (12 * size)
)

func main() {
	flag.Parse()
	ctx := context.Background()
	a := must(matio.Parse[*big.Rat](regular, field.Rationals{}))
	b := must(matio.Parse[*big.Rat](singular, field.Rationals{}))

	// The coefficients of x, y and z are the Kraus operators. Scaling normalises
	// them from the right and the left in turn. A regular operator approaches a
	// doubly stochastic one, and a singular one keeps its distance.
	converging := must(scaling.Scale(ctx, operator(a), nil))
	stuck := must(scaling.Scale(ctx, operator(b), nil))
	fmt.Println("Scale, first matrix: ", converging.Stop)
	fmt.Printf("Scale, second matrix: %v at distance %.2f\n", stuck.Stop, stuck.History[len(stuck.History)-1])

	// Scale gave up because rounding errors were taking over. Press on regardless,
	// and they make the singular operator pass the test.
	var fooled []float64
	for t := operator(b); len(fooled) < steps; {
		t = must(t.NormalizeRight())
		fooled = append(fooled, t.Distance())
		t = must(t.NormalizeLeft())
		fooled = append(fooled, t.Distance())
	}
	fmt.Println("plain float64 calls the second matrix regular:", fooled[steps-1] < threshold)

	// Decide cannot be fooled. It returns integer scalings that prove its verdict,
	// and Verify checks them with no floating point at all.
	for i, space := range []*matrix.Space[*big.Rat]{a, b} {
		result := must(scaling.Decide(ctx, space, nil))
		fmt.Printf("Decide, %s matrix: regular %v, proof checked %v\n", []string{"first", "second"}[i], result.Regular, scaling.Verify(space, result) == nil)
	}

	if *picture != "" {
		svg := plot([]curve{
			{name: "singular, plain float64", colour: "#6e6e6e", dashed: true, distances: fooled},
			{name: "singular, Scale: " + stuck.Stop.String(), colour: "#d55e00", distances: stuck.History},
			{name: "regular, Scale: " + converging.Stop.String(), colour: "#0072b2", distances: converging.History},
		})
		if err := os.WriteFile(*picture, []byte(svg), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

// operator hands the coefficients of a to gonum.
func operator(a *matrix.Space[*big.Rat]) *scaling.Operator[*mat.Dense] {
	var kraus []mat.Matrix
	for variable := range a.Vars() {
		entries, _ := matrix.Floats(a.Coefficient(variable))
		kraus = append(kraus, mat.NewDense(size, size, entries))
	}
	return must(scaling.NewOperator(kraus...))
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
