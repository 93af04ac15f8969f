package scaling_test

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling"
)

func complexProduct(a, b mat.CMatrix) *mat.CDense {
	rows, inner := a.Dims()
	_, cols := b.Dims()
	c := mat.NewCDense(rows, cols, nil)
	for i := range rows {
		for j := range cols {
			for k := range inner {
				c.Set(i, j, c.At(i, j)+a.At(i, k)*b.At(k, j))
			}
		}
	}
	return c
}

func complexGaussian(random *rand.Rand, rows, cols int, imaginary float64) *mat.CDense {
	data := make([]complex128, rows*cols)
	for k := range data {
		data[k] = complex(random.NormFloat64(), imaginary*random.NormFloat64())
	}
	return mat.NewCDense(rows, cols, data)
}

func complexMarginals(kraus []*mat.CDense) (sums [2]*mat.CDense) {
	for _, a := range kraus {
		for s, term := range []*mat.CDense{complexProduct(a, a.H()), complexProduct(a.H(), a)} {
			if sums[s] != nil {
				for k, x := range sums[s].RawCMatrix().Data {
					term.RawCMatrix().Data[k] += x
				}
			}
			sums[s] = term
		}
	}
	return sums
}

func realPart(a *mat.CDense) *mat.Dense {
	rows, cols := a.Dims()
	return filled(rows, cols, func(i, j int) float64 { return real(a.At(i, j)) })
}

func asComplex(a *mat.Dense) *mat.CDense {
	rows, cols := a.Dims()
	c := mat.NewCDense(rows, cols, nil)
	for k := range rows * cols {
		c.Set(k/cols, k%cols, complex(a.At(k/cols, k%cols), 0))
	}
	return c
}

func wantClose(t failer, what string, got, want *mat.CDense) {
	t.Helper()
	size, off := 0.0, 0.0
	for k, x := range want.RawCMatrix().Data {
		size, off = max(size, cmplx.Abs(x)), max(off, cmplx.Abs(x-got.RawCMatrix().Data[k]))
	}
	if !(off <= 1e-5*size) {
		t.Fatalf("%s is off by %v of %v", what, off, size)
	}
}

// fitEither calls FitOperator on complex matrices, or on their real parts.
func fitEither(kraus []*mat.CDense, wanted [2]*mat.CDense, isComplex bool) *scaling.OperatorFit[*mat.CDense] {
	ctx := context.Background()
	if isComplex {
		return testutil.Must(scaling.FitOperator(ctx, kraus, wanted[0], wanted[1], nil))
	}
	var parts []*mat.Dense
	for _, a := range kraus {
		parts = append(parts, realPart(a))
	}
	own := testutil.Must(scaling.FitOperator(ctx, parts, realPart(wanted[0]), realPart(wanted[1]), nil))
	result := &scaling.OperatorFit[*mat.CDense]{Left: asComplex(own.Left), Right: asComplex(own.Right), Stop: own.Stop}
	for _, b := range own.Scaled {
		result.Scaled = append(result.Scaled, asComplex(b))
	}
	return result
}

// The marginals of any scaling of an operator can be reached, even those of a singular scaling.
func TestFitOperatorReachesPlantedMarginals(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := drawRandom(t)
		rows, cols, imaginary := 1+random.IntN(4), 1+random.IntN(4), float64(random.IntN(2))
		rank := max(1, rows-random.IntN(2))
		left := complexProduct(complexGaussian(random, rows, rank, imaginary), complexGaussian(random, rank, rows, 0))
		var kraus, scaled []*mat.CDense
		for range 5 {
			kraus = append(kraus, complexGaussian(random, rows, cols, imaginary))
			scaled = append(scaled, complexProduct(left, kraus[len(kraus)-1]))
		}
		wanted := complexMarginals(scaled)
		result := fitEither(kraus, wanted, imaginary != 0)
		if result.Stop != scaling.Converged {
			t.Fatalf("%v", result.Stop)
		}
		for s, got := range complexMarginals(result.Scaled) {
			wantClose(t, "a marginal", got, wanted[s])
		}
		for k, a := range kraus {
			product := complexProduct(complexProduct(result.Left, a), result.Right)
			wantClose(t, "a scaled operator", product, result.Scaled[k])
		}
	})
}

func diagonal(entries ...float64) *mat.Dense {
	return mat.DenseCopyOf(mat.NewDiagDense(len(entries), entries))
}

// These operators send the first coordinate into the first. So the smaller eigenvalue on the
// right must fit into the larger one on the left, which triangular steps alone would miss.
func TestFitOperatorStartsInGeneralPosition(t *testing.T) {
	kraus := []*mat.Dense{diagonal(1e-200, 0), diagonal(0, 1e200), mat.NewDense(2, 2, []float64{0, 1, 0, 0})}
	result := testutil.Must(scaling.FitOperator(t.Context(), kraus, diagonal(0.6, 0.4), diagonal(0.7, 0.3), nil))
	if result.Stop != scaling.Converged {
		t.Errorf("%v at distance %v", result.Stop, result.History[len(result.History)-1])
	}
}

// One matrix has the same eigenvalues on both sides, so no others can be approached.
func TestFitOperatorDoesNotReachTheImpossible(t *testing.T) {
	kraus := []*mat.Dense{mat.NewDense(2, 2, []float64{1, 2, 3, 4})}
	result := testutil.Must(scaling.FitOperator(t.Context(), kraus, diagonal(0.9, 0.1), diagonal(0.5, 0.5), nil))
	if result.Stop == scaling.Converged {
		t.Error("it converged")
	}
	kraus[0] = mat.NewDense(2, 2, []float64{1, 1, 1, 1 + 1e-8})
	result = testutil.Must(scaling.FitOperator(t.Context(), kraus, diagonal(0.9, 0.1), diagonal(0.1, 0.9), nil))
	if result.Stop != scaling.Converged {
		t.Errorf("equal eigenvalues: %v", result.Stop)
	}
}

func TestFitOperatorRefusesBadInput(t *testing.T) {
	wide := mat.NewDense(1, 2, []float64{1, 2})
	call := func(left, right *mat.Dense, kraus ...*mat.Dense) error {
		return second(scaling.FitOperator(t.Context(), kraus, left, right, nil))
	}
	wantError(t, call(nil, nil), matrix.ErrShape, "no Kraus")
	wantError(t, call(nil, nil, wide, nil), matrix.ErrShape, "operator 1 is nil")
	wantError(t, call(nil, nil, wide, diagonal(1)), matrix.ErrShape, "must be 1×2")
	wantError(t, call(diagonal(1, 1), nil, wide), matrix.ErrShape, "left marginal")
	wantError(t, call(diagonal(1), diagonal(1, 1), wide), scaling.ErrArgument, "traces")
	wantError(t, call(diagonal(0), nil, wide), scaling.ErrArgument, "trace 0")
	wantError(t, call(nil, diagonal(2, -1), wide), scaling.ErrArgument, "negative eigenvalue -1")
	wantError(t, call(nil, mat.NewDense(2, 2, []float64{1, 1, 0, 1}), wide), scaling.ErrArgument, "adjoint")
	wantError(t, call(nil, diagonal(math.NaN(), 1), wide), scaling.ErrArgument, "NaN")
	wantError(t, call(nil, nil, wide), matrix.ErrSingular, "T*(I)")
	wantError(t, call(nil, nil, mat.DenseCopyOf(wide.T())), matrix.ErrSingular, " T(I)")
}

func ExampleFitOperator() {
	kraus := []*mat.Dense{
		mat.NewDense(2, 3, []float64{1, 2, 0, 0, 1, 1}),
		mat.NewDense(2, 3, []float64{0, 1, 3, 2, 0, 1}),
		mat.NewDense(2, 3, []float64{1, 0, 0, 1, 1, 0}),
	}
	wanted := mat.NewDense(2, 2, []float64{2, 0.5, 0.5, 1})
	// The right marginal is left as a multiple of the identity.
	result, err := scaling.FitOperator(context.Background(), kraus, wanted, nil, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	sum := mat.NewSymDense(2, nil)
	for _, b := range result.Scaled {
		sum.SymRankK(sum, 1, b)
	}
	fmt.Printf("%v\n%.3f\n", result.Stop, mat.Formatted(sum))
	// Output:
	// converged
	// ⎡2.000  0.500⎤
	// ⎣0.500  1.000⎦
}
