package scaling_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/big"

	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/scaling"
)

// This matrix has determinant zero, but is invertible once x and y do not commute.
func ExampleDecide() {
	a, err := matio.Parse[*big.Rat]("[[0, x, y], [-x, 0, 1], [-y, -1, 0]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := scaling.Decide(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("regular:", result.Regular)
	fmt.Println("proven:", scaling.Verify(a, result) == nil)
	// Output:
	// regular: true
	// proven: true
}

func ExampleRank() {
	a, err := matio.Parse[*big.Rat]("[[x, y, z, 1], [y, 0, 0, 0], [1, 0, 0, 0]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := scaling.Rank(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	lower, upper := result.CommutativeBounds()
	fmt.Println("nc-rank:", result.Rank)
	fmt.Println("commutative rank: from", lower, "to", upper)
	fmt.Println("proven:", scaling.VerifyRank(a, result) == nil)
	// Output:
	// nc-rank: 2
	// commutative rank: from 1 to 2
	// proven: true
}

// With one Kraus operator the capacity is the square of its determinant, here far
// below the least float64.
func ExampleCapacity() {
	a, err := matio.Parse[*big.Rat]("[[1e-200*x, x], [0, 1e-200*x/3]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	bounds, err := scaling.Capacity(context.Background(), a, &scaling.Options{Precision: 120})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v\n%.30g\n%.30g\n", bounds.Stop, bounds.Lower, bounds.Upper)
	// Output:
	// converged
	// 1.11111111111111111111111111111e-801
	// 1.11111111111111111111111111111e-801
}

func ExampleScalePrecise() {
	a, err := matio.Parse[*big.Rat]("[[x, 2*y], [3*z, 4]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := scaling.ScalePrecise(context.Background(), a, &scaling.Options{Precision: 256, Tolerance: 1e-100})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, log-capacity %.40f\n", result.Stop, result.LogCapacity) // log 100
	// Output:
	// converged, log-capacity 4.6051701859880913680359829093687284152022
}

func ExampleScale() {
	t, err := scaling.NewOperator(
		mat.NewDense(2, 2, []float64{2, 1, 0, 3}),
		mat.NewDense(2, 2, []float64{0, 5, 1, 1}),
	)
	if err != nil {
		log.Fatal(err)
	}
	result, err := scaling.Scale(context.Background(), t, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("distance %.0f before, below 1e-12 after: %v\n", t.Distance(), result.Scaled.Distance() < 1e-12)
	fmt.Printf("%v, capacity %.3f\n", result.Stop, math.Exp(result.LogCapacity))
	// Output:
	// distance 2328 before, below 1e-12 after: true
	// converged, capacity 122.000
}

// A channel that applies the Pauli matrix Y half of the time is doubly stochastic.
func ExampleNewComplexOperator() {
	const half = math.Sqrt2 / 2
	t, err := scaling.NewComplexOperator(
		mat.NewCDense(2, 2, []complex128{half, 0, 0, half}),
		mat.NewCDense(2, 2, []complex128{0, -half * 1i, half * 1i, 0}),
	)
	if err != nil {
		log.Fatal(err)
	}
	state, err := t.Apply(mat.NewCDense(2, 2, []complex128{1, 0, 0, 0}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("distance %.6f, probabilities %.2f and %.2f\n", t.Distance(), real(state.At(0, 0)), real(state.At(1, 1)))
	// Output:
	// distance 0.000000, probabilities 0.50 and 0.50
}

// The permanent of this matrix is 1·4 + 2·3 = 10.
func ExampleSinkhorn() {
	result, err := scaling.Sinkhorn(context.Background(), mat.NewDense(2, 2, []float64{1, 2, 3, 4}), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", mat.Formatted(result.Scaled))
	fmt.Printf("permanent from %.1f to %.1f\n", math.Exp(result.LogPermanentLower), math.Exp(result.LogPermanentUpper))
	// Output:
	// ⎡0.449  0.551⎤
	// ⎣0.551  0.449⎦
	// permanent from 9.9 to 19.8
}
