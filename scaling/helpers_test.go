package scaling_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/scaling"
)

type space = matrix.Space[*big.Rat]

var rationals field.Field[*big.Rat] = field.Rationals{}

func parse(text string) *space { return testutil.Must(matio.Parse(text, rationals)) }

func source(seed uint64) *planted.Source[*big.Rat] { return planted.New(rationals, seed) }

func drawSource(t *rapid.T) *planted.Source[*big.Rat] { return source(rapid.Uint64().Draw(t, "seed")) }

func emptySpace(rows, cols int) *space {
	return testutil.Must(matrix.NewSparseSpace(rationals, rows, cols, 0, nil))
}

func gaussian(random *rand.Rand, n int) *mat.Dense {
	a := mat.NewDense(n, n, nil)
	a.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, a)
	return a
}

func gaussians(random *rand.Rand, n, count int) (kraus []mat.Matrix) {
	for range count {
		kraus = append(kraus, gaussian(random, n))
	}
	return kraus
}

func operator(kraus ...mat.Matrix) *scaling.Operator[*mat.Dense] {
	return testutil.Must(scaling.NewOperator(kraus...))
}

// floatOperator rounds the coefficients of a to float64.
func floatOperator(a *space) *scaling.Operator[*mat.Dense] {
	n, _ := a.Dims()
	var kraus []mat.Matrix
	for variable := matrix.Constant; variable < a.Vars(); variable++ {
		data, _ := matrix.Floats(a.Coefficient(variable))
		kraus = append(kraus, mat.NewDense(n, n, data))
	}
	return operator(kraus...)
}

// exactSpace returns the space whose coefficients are exactly the Kraus operators.
func exactSpace(t *scaling.Operator[*mat.Dense]) *space {
	var mats []*matrix.Dense[*big.Rat]
	for _, a := range t.Kraus() {
		mats = append(mats, testutil.Must(matrix.FromFloats(a)))
	}
	return testutil.Must(matrix.NewSpace(mats...))
}

func toFloat(x *big.Float) float64 {
	value, _ := x.Float64()
	return value
}

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func wantNear(t failer, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s is %.17g, want %.17g within %g", what, got, want, tolerance)
	}
}

func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.HasPrefix(err.Error(), "scaling: ") || !strings.Contains(err.Error(), words) {
		t.Errorf("got error %v, want %q with the words %q", err, kind, words)
	}
}

func second[T any](_ T, err error) error { return err }
