package kernel

import (
	"math/big"

	"github.com/edmonds/edmonds/internal/work"
)

// rationals multiplies matrices over Q in integers, so that an entry of the
// product costs one gcd, not one for each term.
type rationals struct{ plain[*big.Rat] }

// CommonDenominator returns the least common multiple of the denominators.
func CommonDenominator(values []*big.Rat) *big.Int {
	common := big.NewInt(1)
	var factor big.Int
	for _, value := range values {
		if value.IsInt() || factor.Rem(common, value.Denom()).Sign() == 0 {
			continue
		}
		factor.GCD(nil, nil, &factor, value.Denom())
		common.Mul(common, factor.Quo(value.Denom(), &factor))
	}
	return common
}

// Numerator returns value·denominator, which must be an integer. The result
// may share memory with value.
func Numerator(value *big.Rat, denominator *big.Int) *big.Int {
	switch {
	case value.Sign() == 0 || denominator.BitLen() == 1:
		return value.Num()
	case value.IsInt():
		return new(big.Int).Mul(value.Num(), denominator)
	}
	scaled := new(big.Int).Quo(denominator, value.Denom())
	return scaled.Mul(scaled, value.Num())
}

// integerRows scales each row of m to integers and returns the factors too.
func integerRows(env *work.Env, m Mat[*big.Rat]) (Mat[*big.Int], []*big.Int) {
	scaled := Wrap(m.Rows, m.Cols, make([]*big.Int, m.Rows*m.Cols))
	denominators := make([]*big.Int, m.Rows)
	for i := range m.Rows {
		env.Check()
		denominators[i] = CommonDenominator(m.Row(i))
		for j, value := range m.Row(i) {
			scaled.Set(i, j, Numerator(value, denominators[i]))
		}
	}
	return scaled, denominators
}

func (r rationals) mulAdd(env *work.Env, c, a, b Mat[*big.Rat], subtract bool) {
	columns := Wrap(b.Cols, b.Rows, make([]*big.Rat, b.Rows*b.Cols))
	columns.CopyTranspose(b)
	left, leftDenominators := integerRows(env, a)
	right, rightDenominators := integerRows(env, columns)
	env.Ranges(c.Rows, 1, 30*float64(a.Rows*a.Cols)*float64(b.Cols), func(i, _ int) {
		var sum, term, denominator big.Int
		for j := range c.Cols {
			if j%32 == 31 {
				env.Check()
			}
			sum.SetInt64(0)
			column := right.Row(j)
			for k, value := range left.Row(i) {
				if value.Sign() != 0 && column[k].Sign() != 0 {
					sum.Add(&sum, term.Mul(value, column[k]))
				}
			}
			if sum.Sign() == 0 {
				continue
			}
			if subtract {
				sum.Neg(&sum)
			}
			denominator.Mul(leftDenominators[i], rightDenominators[j])
			c.Set(i, j, addFraction(c.At(i, j), &sum, &denominator))
		}
	})
}

// addFraction returns value + numerator/denominator. It overwrites both integers.
func addFraction(value *big.Rat, numerator, denominator *big.Int) *big.Rat {
	if !value.IsInt() {
		numerator.Mul(numerator, value.Denom())
	}
	if value.Sign() != 0 {
		numerator.Add(numerator, new(big.Int).Mul(value.Num(), denominator))
	}
	if !value.IsInt() {
		denominator.Mul(denominator, value.Denom())
	}
	if denominator.BitLen() == 1 {
		return new(big.Rat).SetInt(numerator)
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}
