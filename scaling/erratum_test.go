//go:build thorough

package scaling

import (
	"math"
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix/matio"
)

// The error printed in Algorithm G′ stays large on this regular pair, on which
// TestScalePreciseGoesPastFloats sees the true distance vanish.
func TestPrintedErrorIsNotTheDistance(t *testing.T) {
	a := testutil.Must(matio.Parse("2*x, x+5*y\ny, 3*x+y", field.Rationals{}))
	toFloat := func(x *big.Float) float64 {
		value, _ := x.Float64()
		return value
	}
	it := newPreciseIteration(nil, primitiveOperator(nil, a, 2), big.NewInt(1), 128)
	for step := range 400 {
		it.step(20)
		u := it.marginal
		printed := math.Pow(toFloat(u.at(0, 0))-1, 2) + math.Pow(toFloat(u.at(1, 1))-1, 2) + 2*math.Pow(toFloat(u.at(0, 1)), 2)
		if printed < 0.5 {
			t.Fatalf("step %d: the printed error is %g", step, printed)
		}
	}
}
