package degdet

import (
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/matrix"
)

// pricing holds the cost of the constant term and then that of each variable.
// Inside the package the constant term is one more variable, and may have any cost.
type pricing []big.Int

func newPricing(vars int) pricing { return make(pricing, vars+1) }

// of returns the cost of a variable, or of linalg.Constant, in place.
func (p pricing) of(variable int) *big.Int { return &p[variable-linalg.Constant] }

// checkInput checks the shapes of a problem, and copies its costs.
func checkInput[E any, C int64 | *big.Int](a *matrix.Space[E], costs []C) (pricing, error) {
	if a.Field() == nil {
		return nil, fmt.Errorf("degdet: %w: the space is nil or uninitialised", matrix.ErrShape)
	}
	if rows, cols := a.Dims(); rows != cols {
		return nil, fmt.Errorf("degdet: %w: the space is %d×%d, and only a square one has a determinant", matrix.ErrShape, rows, cols)
	}
	if len(costs) != a.Vars() {
		return nil, fmt.Errorf("degdet: %w: %d costs for %d variables", matrix.ErrShape, len(costs), a.Vars())
	}
	prices := newPricing(len(costs))
	for k, cost := range costs {
		switch cost := any(cost).(type) {
		case int64:
			prices.of(k).SetInt64(cost)
		case *big.Int:
			if cost == nil {
				return nil, fmt.Errorf("degdet: %w: cost %d is nil", matrix.ErrShape, k)
			}
			prices.of(k).Set(cost)
		}
	}
	return prices, nil
}

// addMultiple adds count·value to sum.
func addMultiple(sum, value *big.Int, count int) {
	sum.Add(sum, new(big.Int).Mul(value, big.NewInt(int64(count))))
}

// objective returns −Σalpha − Σbeta.
func objective(alpha, beta []*big.Int) *big.Int {
	sum := new(big.Int)
	for i := range alpha {
		sum.Sub(sum, alpha[i]).Sub(sum, beta[i])
	}
	return sum
}
