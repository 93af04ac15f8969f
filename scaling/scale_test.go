package scaling_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling"
)

// logCapacity is accurate to 1e-6 for the small sizes used here.
func logCapacity(t *rapid.T, op *scaling.Operator[*mat.Dense]) float64 {
	result := testutil.Must(scaling.Scale(context.Background(), op, &scaling.Options{Tolerance: 1e-16}))
	if result.Stop != scaling.Converged {
		t.Skip("too close to an operator with no exact scaling")
	}
	return result.LogCapacity
}

func logDet(a mat.Matrix) float64 {
	log, _ := mat.LogDet(a)
	return log
}

func drawOperator(t *rapid.T, largest int) *scaling.Operator[*mat.Dense] {
	random := drawSource(t).Rand
	return operator(gaussians(random, 1+random.IntN(largest), 3+random.IntN(2))...)
}

// Proposition 2.7.
func TestCapacityUnderChangeOfBasis(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		op, random := drawOperator(t, 5), drawSource(t).Rand
		b, c := gaussian(random, op.Size()), gaussian(random, op.Size())
		var changed []mat.Matrix
		for _, a := range op.Kraus() {
			var product mat.Dense
			product.Product(b, a, c)
			changed = append(changed, &product)
		}
		wantNear(t, "the log-capacity", logCapacity(t, operator(changed...)), logCapacity(t, op)+2*logDet(b)+2*logDet(c), 1e-6)
	})
}

// Proposition 2.8.
func TestCapacityOfNormalizedIsAtMostOne(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		op := drawOperator(t, 5)
		for _, normalized := range []*scaling.Operator[*mat.Dense]{testutil.Must(op.NormalizeLeft()), testutil.Must(op.NormalizeRight())} {
			if got := logCapacity(t, normalized); got > 1e-9 {
				t.Fatalf("the log-capacity is %g", got)
			}
		}
	})
}

// Proposition 2.20.
func TestCapacityOfTensorProduct(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		first, other := testutil.Must(drawOperator(t, 3).NormalizeRight()), testutil.Must(drawOperator(t, 2).NormalizeRight())
		var kraus []mat.Matrix
		for _, a := range first.Kraus() {
			for _, b := range other.Kraus() {
				var product mat.Dense
				product.Kronecker(a, b)
				kraus = append(kraus, &product)
			}
		}
		if got, bound := logCapacity(t, first), logCapacity(t, operator(kraus...))/float64(other.Size()); got < bound-1e-6 {
			t.Fatalf("the log-capacity %g is below %g", got, bound)
		}
	})
}

// Claim 2.15, on the paper's own normalisations. Scale takes Cholesky factors
// instead, and must report the same distances.
func TestCapacityGrowsWithEachStep(t *testing.T) {
	tested := 0
	testutil.Check(t, func(t *rapid.T) {
		op := drawOperator(t, 5)
		n := float64(op.Size())
		history := testutil.Must(scaling.Scale(t.Context(), op, &scaling.Options{Budget: 4})).History
		op = testutil.Must(op.NormalizeRight())
		for j, distance := range history {
			wantNear(t, "the distance", distance, op.Distance(), 1e-9)
			next := testutil.Must([]func() (*scaling.Operator[*mat.Dense], error){op.NormalizeLeft, op.NormalizeRight}[j%2]())
			if distance > 1/(12*n) {
				tested++
				if gain := logCapacity(t, next) - logCapacity(t, op); gain < 1/(36*n) {
					t.Fatalf("step %d gains %g at distance %g", j+2, gain, distance)
				}
			}
			op = next
		}
	})
	if tested == 0 {
		t.Error("no step was far enough from doubly stochastic")
	}
}

func TestCapacityOfOneKrausOperator(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := drawSource(t).Rand
		a := gaussian(random, 1+random.IntN(8))
		wantNear(t, "the log-capacity", logCapacity(t, operator(a)), 2*logDet(a), 1e-8)

		z := complexGaussians(random, 2, 1)[0]
		got := testutil.Must(scaling.Scale(t.Context(), testutil.Must(scaling.NewComplexOperator(z)), nil))
		wantNear(t, "the complex one", got.LogCapacity, 2*math.Log(cmplx.Abs(z.At(0, 0)*z.At(1, 1)-z.At(0, 1)*z.At(1, 0))), 1e-8)
	})
}

func TestScaleStops(t *testing.T) {
	regular := floatOperator(parse("2*x, x+5*y\ny, 3*x+y"))
	for _, c := range []struct {
		op   *scaling.Operator[*mat.Dense]
		opts *scaling.Options
		want scaling.Stop
	}{
		{regular, nil, scaling.Converged},
		{regular, &scaling.Options{Budget: 3}, scaling.BudgetSpent},
		{floatOperator(parse("x, y\n0, z")), &scaling.Options{Budget: 500}, scaling.BudgetSpent},
		{floatOperator(parse("x, y, z\nu, 0, 0\nv, 0, 0")), nil, scaling.IllConditioned},
	} {
		got := testutil.Must(scaling.Scale(t.Context(), c.op, c.opts))
		if got.Stop != c.want || c.want == scaling.BudgetSpent && len(got.History) != c.opts.Budget {
			t.Errorf("stopped as %v after %d steps, want %v", got.Stop, len(got.History), c.want)
		}
	}
	for text, name := range map[string]string{"x, y\nx, y": "T(I)", "x, y\n0, 0": "T(I)", "x, 3*x\ny, 3*y": "T*(I)", "x, 0\ny, 0": "T*(I)"} {
		wantError(t, second(scaling.Scale(t.Context(), floatOperator(parse(text)), nil)), matrix.ErrSingular, name)
	}
	wantError(t, second(scaling.Scale(t.Context(), operator(mat.NewDense(2, 2, []float64{1e-300, 1e300, 0, 1e-300})), nil)), scaling.ErrRange, "float64")
}

// Algorithm G in plain float64 passes the paper's test on singular input. Scale
// stops before that.
func TestFloatingPointLies(t *testing.T) {
	const n = 4
	op := floatOperator(source(1).HiddenBlock(n, n, 4, 3, 2))
	plain := op
	for step := 0; plain.Distance() > 1.0/(12*n); step++ {
		if step == 1000 {
			t.Fatal("rounding did not make the operator regular")
		}
		plain = testutil.Must(testutil.Must(plain.NormalizeRight()).NormalizeLeft())
	}
	if got := testutil.Must(scaling.Scale(t.Context(), op, &scaling.Options{Tolerance: 1.0 / (12 * n)})); got.Stop != scaling.IllConditioned {
		t.Errorf("Scale stopped as %v", got.Stop)
	}
}

// Here the errors that grow arise in places where the input has zeros.
func TestScaleNoticesDrift(t *testing.T) {
	op := floatOperator(wild(source(0x1fb0), 4, 4, 3))
	got := testutil.Must(scaling.Scale(t.Context(), op, nil))
	if got.Stop != scaling.IllConditioned {
		t.Errorf("stopped as %v", got.Stop)
	}
	wantScaled(t, op, got)
}

// wantScaled compares the scaled operator with L·A·R, formed exactly.
func wantScaled(t failer, op *scaling.Operator[*mat.Dense], got *scaling.Scaling[*mat.Dense]) {
	t.Helper()
	l, r := testutil.Must(matrix.FromFloats(got.Left)), testutil.Must(matrix.FromFloats(got.Right))
	exact := floatOperator(testutil.Must(exactSpace(op).Transform(l, r))).Kraus()[1:]
	for k, scaled := range got.Scaled.Kraus() {
		if !mat.EqualApprox(scaled, exact[k], 1e-4) {
			t.Fatalf("Kraus operator %d is %v, and L·A·R is %v", k, scaled, exact[k])
		}
	}
}

func TestScaleGradedEntries(t *testing.T) {
	for text, want := range map[string]float64{
		"1e300*x, 0\n0, 1e300*x":               1200,
		"1e-300*x, 0\n0, 1e-300*x":             -1200,
		"1e300*x, 0\n0, 1e-300*x":              0,
		"x, 1e300*x\n0, x":                     0,
		"1e300*x, 2e300*x\n1e-300*x, 1e-300*x": 0,
		"1e300*x, 1e-300*x\n2e300*x, 1e-300*x": 0,
		"x, x\nx, 1.00000001*x":                -16,
	} {
		got, err := scaling.Scale(t.Context(), floatOperator(parse(text)), nil)
		if err != nil || got.Stop != scaling.Converged {
			t.Fatalf("%q: %+v, %v", text, got, err)
		}
		wantNear(t, text, got.LogCapacity, want*math.Ln10, 1e-6)
	}
}

// Whatever the magnitudes, Scale gives an error or scalings that do what it says.
func TestScaleIsRightOrSaysSo(t *testing.T) {
	answered := 0
	testutil.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 4).Draw(t, "n")
		op := floatOperator(wild(drawSource(t), n, n, rapid.SampledFrom([]int{3, 30, 300}).Draw(t, "digits")))
		got, err := scaling.Scale(t.Context(), op, &scaling.Options{Budget: 300})
		if errors.Is(err, matrix.ErrSingular) || errors.Is(err, scaling.ErrRange) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		answered++
		wantScaled(t, op, got)
	})
	if answered == 0 {
		t.Error("no operator was scaled")
	}
}
