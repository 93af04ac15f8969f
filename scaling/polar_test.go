package scaling_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling"
)

// plantedPolar returns count Kraus operators whose row [A1 … Am] is U·Σ·Vᵀ, with
// the singular values that sigma gives, and its polar factor U·Vᵀ.
func plantedPolar(random *rand.Rand, n, count int, sigma func(i int) float64) ([]mat.Matrix, *mat.Dense) {
	orthogonal := func(size int) *mat.Dense {
		var qr mat.QR
		var q mat.Dense
		qr.Factorize(gaussian(random, size))
		qr.QTo(&q)
		return &q
	}
	u, v := orthogonal(n), orthogonal(n*count).Slice(0, n, 0, n*count)
	var polar, wide mat.Dense
	polar.Mul(u, v)
	u.Apply(func(_, j int, x float64) float64 { return x * sigma(j) }, u)
	wide.Mul(u, v)
	var kraus []mat.Matrix
	for k := range count {
		kraus = append(kraus, wide.Slice(0, n, k*n, (k+1)*n))
	}
	return kraus, &polar
}

func TestNormalizeFindsPlantedPolarFactors(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 67))
	for _, shape := range [][2]int{{2, 1}, {2, 3}, {9, 1}, {9, 2}, {70, 2}, {130, 1}} {
		n, count := shape[0], shape[1]
		for _, condition := range []float64{1, 30, 1e5, 9e9, 2e10, 1e17} {
			for name, share := range map[string]func(i int) float64{
				"spread":    func(i int) float64 { return float64(i) / float64(n-1) },
				"one small": func(i int) float64 { return float64(i / (n - 1)) },
			} {
				what := fmt.Sprintf("%d operators of size %d, condition %g, %s", count, n, condition, name)
				sigma := func(i int) float64 { return math.Pow(condition, -share(i)) }
				kraus, want := plantedPolar(random, n, count, sigma)
				got, err := operator(kraus...).NormalizeLeftContext(t.Context(), nil)
				if singular := errors.Is(err, matrix.ErrSingular); singular != (condition > 1e10) {
					t.Fatalf("%s: got %v", what, err)
				} else if singular {
					continue
				}
				for k, a := range got.Kraus() {
					if !mat.EqualApprox(a, want.Slice(0, n, k*n, (k+1)*n), 1e-14*condition) {
						t.Errorf("%s: operator %d is wrong", what, k)
					}
				}
				identity := mat.NewDense(n, n, nil)
				for i := range n {
					identity.Set(i, i, 1)
				}
				if !mat.EqualApprox(testutil.Must(got.Apply(identity)), identity, 1e-13) {
					t.Errorf("%s: T(I) is not I", what)
				}
			}
		}
	}
}

// countdown is a context that ends when it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestNormalizeKeepsToItsLimits(t *testing.T) {
	op := operator(gaussians(rand.New(rand.NewPCG(1, 2)), 20, 2)...)
	for _, asked := range []int{0, 3, 30} {
		if _, err := op.NormalizeRightContext(&countdown{t.Context(), asked}, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("ending after %d checks: got %v", asked, err)
		}
	}
	_, err := op.NormalizeLeftContext(t.Context(), &scaling.Options{MemoryLimit: 1000})
	wantError(t, err, matrix.ErrTooLarge, "the normalisation")
	for _, zeroRow := range []*mat.Dense{mat.NewDense(2, 2, nil), mat.NewDense(2, 2, []float64{1, 2, 0, 0})} {
		wantError(t, second(operator(zeroRow, zeroRow).NormalizeLeft()), matrix.ErrSingular, "T(I)")
	}
}

func BenchmarkNormalizeLeft(b *testing.B) {
	for _, count := range []int{1, 2} {
		b.Run(fmt.Sprintf("n=1024/m=%d", count), func(b *testing.B) {
			op := operator(gaussians(rand.New(rand.NewPCG(1, 2)), 1024, count)...)
			for b.Loop() {
				testutil.Must(op.NormalizeLeft())
			}
		})
	}
}

func BenchmarkCapacityAtTheGreatestPrecision(b *testing.B) {
	for _, text := range []string{"x", "3x"} {
		b.Run(text, func(b *testing.B) {
			for b.Loop() {
				testutil.Must(scaling.Capacity(b.Context(), parse(text), &scaling.Options{Precision: 1 << 16}))
			}
		})
	}
}
