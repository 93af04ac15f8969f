package scaling_test

import (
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

func complexMatrix(n int, at func(i, j int) complex128) *mat.CDense {
	a := mat.NewCDense(n, n, nil)
	for i := range n {
		for j := range n {
			a.Set(i, j, at(i, j))
		}
	}
	return a
}

func complexGaussians(random *rand.Rand, n, count int) (kraus []mat.CMatrix) {
	for range count {
		kraus = append(kraus, complexMatrix(n, func(int, int) complex128 { return complex(random.NormFloat64(), random.NormFloat64()) }))
	}
	return kraus
}

func complexIdentity(n int) *mat.CDense {
	a := mat.NewCDense(n, n, nil)
	for i := range n {
		a.Set(i, i, 1)
	}
	return a
}

// sandwich returns a·x·b from the definition.
func sandwich(a, x, b mat.CMatrix) *mat.CDense {
	n, _ := a.Dims()
	return complexMatrix(n, func(i, j int) (sum complex128) {
		for k := range n {
			for l := range n {
				sum += a.At(i, k) * x.At(k, l) * b.At(l, j)
			}
		}
		return sum
	})
}

func wantSame(t failer, what string, got, want mat.CMatrix) {
	t.Helper()
	if !mat.CEqualApprox(got, want, 1e-8) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestComplexOperator(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := drawSource(t).Rand
		n := 1 + random.IntN(4)
		kraus, x := complexGaussians(random, n, 2), complexGaussians(random, n, 1)[0].(*mat.CDense)
		a, b, identity := kraus[0], kraus[1], complexIdentity(n)
		op := testutil.Must(scaling.NewComplexOperator(kraus...))
		sum := func(p, q *mat.CDense) *mat.CDense {
			return complexMatrix(n, func(i, j int) complex128 { return p.At(i, j) + q.At(i, j) })
		}
		wantSame(t, "T(X)", testutil.Must(op.Apply(x)), sum(sandwich(a, x, a.H()), sandwich(b, x, b.H())))
		wantSame(t, "T*(X)", testutil.Must(op.Dual().Apply(x)), sum(sandwich(a.H(), x, a), sandwich(b.H(), x, b)))

		distance := 0.0
		for _, side := range []*scaling.Operator[*mat.CDense]{op, op.Dual()} {
			for k, z := range testutil.Must(side.Apply(identity)).RawCMatrix().Data {
				distance += math.Pow(cmplx.Abs(z-identity.At(k/n, k%n)), 2)
			}
		}
		wantNear(t, "the distance", op.Distance(), distance, 1e-12*distance)
		wantSame(t, "T_L(I)", testutil.Must(testutil.Must(op.NormalizeLeft()).Apply(identity)), identity)
		wantSame(t, "T_R*(I)", testutil.Must(testutil.Must(op.NormalizeRight()).Dual().Apply(identity)), identity)

		scaled := testutil.Must(scaling.Scale(t.Context(), op, &scaling.Options{Budget: 1 + random.IntN(30)}))
		for k, got := range scaled.Scaled.Kraus() {
			wantSame(t, "a scaled Kraus operator", got, sandwich(scaled.Left, kraus[k], scaled.Right))
		}
		wantNear(t, "the last distance", scaled.History[len(scaled.History)-1], scaled.Scaled.Distance(), 1e-10)
	})
}

// The normalisations use the symmetric root, not merely some root.
func TestNormalizeUsesSymmetricRoot(t *testing.T) {
	root, rotation := mat.NewDense(2, 2, []float64{2, 1, 1, 3}), mat.NewDense(2, 2, []float64{0.6, -0.8, 0.8, 0.6})
	for _, size := range []float64{1, 1e300, 1e-300} {
		var before, after mat.Dense
		before.Mul(root, rotation)
		before.Scale(size, &before)
		after.Mul(rotation, root)
		after.Scale(size, &after)
		for _, got := range []*scaling.Operator[*mat.Dense]{
			testutil.Must(operator(&before).NormalizeLeft()), testutil.Must(operator(&after).NormalizeRight()),
		} {
			if !mat.EqualApprox(got.Kraus()[0], rotation, 1e-14) {
				t.Errorf("size %g: got %v", size, mat.Formatted(got.Kraus()[0]))
			}
		}
	}
}

func TestOperatorSharesNothing(t *testing.T) {
	a := mat.NewDense(1, 1, []float64{2})
	op := operator(a)
	a.Set(0, 0, 5)
	op.Kraus()[0].Set(0, 0, 7)
	testutil.Must(scaling.Scale(t.Context(), op, nil))
	testutil.Must(op.NormalizeLeft())
	wantNear(t, "T(5)", testutil.Must(op.Apply(a)).At(0, 0), 20, 0)
}

func TestOperatorErrors(t *testing.T) {
	good, ones := mat.NewDiagDense(2, []float64{1, 2}), mat.NewDense(2, 2, []float64{1, 1, 1, 1})
	wantError(t, second(scaling.NewOperator()), matrix.ErrShape, "no Kraus")
	wantError(t, second(scaling.NewOperator(nil)), matrix.ErrShape, "operator 0 is nil")
	wantError(t, second(scaling.NewOperator(good, (*mat.Dense)(nil))), matrix.ErrShape, "operator 1 is nil")
	wantError(t, second(scaling.NewOperator(new(mat.Dense))), matrix.ErrShape, "0×0")
	wantError(t, second(scaling.NewOperator(mat.NewDense(2, 3, nil))), matrix.ErrShape, "2×3")
	wantError(t, second(scaling.NewOperator(good, mat.NewDense(3, 3, nil))), matrix.ErrShape, "operator 1 is 3×3")
	wantError(t, second(scaling.NewOperator(mat.NewDiagDense(3000, nil))), matrix.ErrTooLarge, "3000 rows")
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		a := mat.NewDense(2, 2, []float64{1, 1, bad, 1})
		wantError(t, second(scaling.NewOperator(good, a)), scaling.ErrArgument, "row 1, column 0")
		wantError(t, second(operator(good).Apply(a)), scaling.ErrArgument, "row 1, column 0")
		wantError(t, second(scaling.NewComplexOperator(mat.NewCDense(2, 2, []complex128{1, complex(0, bad), 1, 1}))), scaling.ErrArgument, "row 0, column 1")
		wantError(t, second(scaling.Sinkhorn(t.Context(), a, nil)), scaling.ErrArgument, "row 1, column 0")
		wantError(t, second(scaling.Scale(t.Context(), operator(good), &scaling.Options{Tolerance: bad})), scaling.ErrArgument, "tolerance")
	}
	wantError(t, second(operator(good).Apply(nil)), matrix.ErrShape, "nil")
	wantError(t, second(operator(good).Apply(mat.NewDense(1, 1, nil))), matrix.ErrShape, "must be 2×2")
	wantError(t, second(scaling.Scale(t.Context(), new(scaling.Operator[*mat.Dense]), nil)), matrix.ErrShape, "no Kraus")

	for _, a := range []mat.Matrix{ones, mat.NewDense(2, 2, nil)} {
		wantError(t, second(operator(a).NormalizeLeft()), matrix.ErrSingular, "T(I)")
		wantError(t, second(operator(a).NormalizeRight()), matrix.ErrSingular, "T*(I)")
	}
	huge := operator(mat.NewDense(2, 2, []float64{1e300, 1e300, 1e300, -1e300}))
	wantError(t, second(huge.Apply(ones)), scaling.ErrRange, "overflows")
	if got := huge.Distance(); !math.IsInf(got, 1) {
		t.Errorf("the distance is %v, want +Inf", got)
	}
}
