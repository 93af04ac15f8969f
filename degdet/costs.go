package degdet

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/matrix"
)

// pricing holds the cost of the constant term and then that of each variable.
// Inside the package the constant term is one more variable, and may have any cost.
type pricing []big.Int

func newPricing(vars int) pricing { return make(pricing, vars+1) }

// of returns the cost of a variable, or of linalg.Constant, in place.
func (p pricing) of(variable int) *big.Int { return &p[variable-linalg.Constant] }

// checkInput checks the shapes of a square problem, and copies its costs.
func checkInput[E any, C int64 | *big.Int](a *matrix.Space[E], costs []C) (pricing, error) {
	if err := checkSquare(a, costs); err != nil {
		return nil, err
	}
	return pricingOf(costs), nil
}

// checkSquare is checkCosts for a space that must be square.
func checkSquare[E any, C int64 | *big.Int](a *matrix.Space[E], costs []C) error {
	if a.Field() != nil {
		if rows, cols := a.Dims(); rows != cols {
			return fmt.Errorf("degdet: %w: the space is %d×%d, and only a square one has a determinant; "+
				"ComputeMinors takes any shape", matrix.ErrShape, rows, cols)
		}
	}
	return checkCosts(a, costs)
}

// checkCosts checks that there is a space, and a cost for each of its variables.
func checkCosts[E any, C int64 | *big.Int](a *matrix.Space[E], costs []C) error {
	if a.Field() == nil {
		return fmt.Errorf("degdet: %w: the space is nil or uninitialised", matrix.ErrShape)
	}
	if len(costs) != a.Vars() {
		return fmt.Errorf("degdet: %w: %d costs for %d variables", matrix.ErrShape, len(costs), a.Vars())
	}
	if long, ok := any(costs).([]*big.Int); ok {
		if k := slices.Index(long, nil); k >= 0 {
			return fmt.Errorf("degdet: %w: cost %d is nil", matrix.ErrShape, k)
		}
	}
	return nil
}

// pricingOf copies costs that have been checked.
func pricingOf[C int64 | *big.Int](costs []C) pricing {
	prices := newPricing(len(costs))
	for k, cost := range costs {
		switch cost := any(cost).(type) {
		case int64:
			prices.of(k).SetInt64(cost)
		case *big.Int:
			prices.of(k).Set(cost)
		}
	}
	return prices
}

// wordsOf returns the costs as words, and whether they all fit.
func wordsOf[C int64 | *big.Int](costs []C) (words []int64, fit bool) {
	if words, ok := any(costs).([]int64); ok {
		return words, true
	}
	for _, cost := range any(costs).([]*big.Int) {
		if !cost.IsInt64() {
			return nil, false
		}
		words = append(words, cost.Int64())
	}
	return words, true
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
