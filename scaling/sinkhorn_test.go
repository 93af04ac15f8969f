package scaling_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/ALTree/bigfloat"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling"
)

// permanent expands along the rows, from the given one, avoiding used columns.
func permanent(a *mat.Dense, row int, used uint) *big.Float {
	n, _ := a.Dims()
	if row == n {
		return big.NewFloat(1)
	}
	sum := new(big.Float).SetPrec(100)
	for j := range n {
		if used>>j&1 == 0 {
			minor := permanent(a, row+1, used|1<<j)
			sum.Add(sum, minor.Mul(minor, big.NewFloat(a.At(row, j))))
		}
	}
	return sum
}

func TestSinkhornEnclosesPermanent(t *testing.T) {
	stops := map[scaling.Stop]int{}
	testutil.Check(t, func(t *rapid.T) {
		random := drawSource(t).Rand
		for _, digits := range []float64{0, 2, 300} {
			n, density := 1+random.IntN(5), 0.4+random.Float64()
			a := mat.NewDense(n, n, nil)
			for k := range n * n {
				if random.Float64() < density {
					a.Set(k/n, k%n, math.Pow(10, digits*(2*random.Float64()-1)))
				}
			}
			got := testutil.Must(scaling.Sinkhorn(t.Context(), a, &scaling.Options{Budget: 1 + random.IntN(500)}))
			stops[got.Stop]++
			want := toFloat(bigfloat.Log(permanent(a, 0, 0)))
			if !(got.LogPermanentLower <= want && want <= got.LogPermanentUpper) {
				t.Fatalf("%g is outside [%g, %g] for %v", want, got.LogPermanentLower, got.LogPermanentUpper, a)
			}
			for k := range n * n {
				i, j := k/n, k%n
				wantNear(t, "an entry", got.Scaled.At(i, j), math.Exp(got.LogLeft[i]+math.Log(a.At(i, j))+got.LogRight[j]), 1e-9*max(1, a.At(i, j)))
			}
			if got.Stop != scaling.Converged {
				continue
			}
			if gap := got.LogPermanentUpper - got.LogPermanentLower; gap > float64(n) {
				t.Fatalf("the bounds are a factor e^%g apart", gap)
			}
			for i := range n {
				wantNear(t, "a row sum", floats.Sum(mat.Row(nil, i, got.Scaled)), 1, 2e-6)
				wantNear(t, "a column sum", floats.Sum(mat.Col(nil, i, got.Scaled)), 1, 2e-6)
			}
		}
	})
	if stops[scaling.Converged] == 0 || stops[scaling.BudgetSpent] == 0 || stops[scaling.Singular] == 0 {
		t.Errorf("not every stop was seen: %v", stops)
	}
}

// The constant matrix attains the lower bound, and a diagonal one the upper.
func TestSinkhornTightBounds(t *testing.T) {
	const n = 200
	a := mat.NewDense(n, n, nil)
	a.Apply(func(int, int, float64) float64 { return 1e300 }, a)
	logFactorial, _ := math.Lgamma(n + 1)
	wantNear(t, "the lower bound", testutil.Must(scaling.Sinkhorn(t.Context(), a, nil)).LogPermanentLower, logFactorial+n*300*math.Ln10, 1e-5)
	diagonal := mat.NewDiagDense(2, []float64{0x1p-1070, 0x1p1000})
	wantNear(t, "the upper bound", testutil.Must(scaling.Sinkhorn(t.Context(), diagonal, nil)).LogPermanentUpper, -70*math.Ln2, 1e-9)
}

func TestSinkhornWithoutMatching(t *testing.T) {
	got := testutil.Must(scaling.Sinkhorn(t.Context(), mat.NewDense(3, 3, []float64{1, 2, 3, 4, 0, 0, 5, 0, 0}), nil))
	if got.Stop != scaling.Singular || !math.IsInf(got.LogPermanentUpper, -1) {
		t.Errorf("stopped as %v with the bound %v", got.Stop, got.LogPermanentUpper)
	}
}

func TestSinkhornErrors(t *testing.T) {
	wantError(t, second(scaling.Sinkhorn(t.Context(), nil, nil)), matrix.ErrShape, "nil")
	wantError(t, second(scaling.Sinkhorn(t.Context(), mat.NewDense(1, 2, nil), nil)), matrix.ErrShape, "1×2")
	wantError(t, second(scaling.Sinkhorn(t.Context(), mat.NewDense(2, 2, []float64{1, -1, 1, 1}), nil)), scaling.ErrArgument, "-1 in row 0, column 1")
}
