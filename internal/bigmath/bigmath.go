// Package bigmath has logarithms and powers of a big.Float, for package scaling.
package bigmath

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/edmonds/edmonds/internal/work"
)

// Log returns the natural logarithm of a finite x > 0, to the precision of x.
//
// Each square root halves the logarithm. After k of them y is close to 1, and
// log x = 2^(k+1)·(z + z³/3 + z⁵/5 + …) for z = (y − 1)/(y + 1). For p bits, about
// √p roots and √p terms balance. It needs no constant, so calls share nothing.
func Log(env *work.Env, x *big.Float) *big.Float {
	closeness := 2 + int(math.Sqrt(float64(x.Prec())))/3
	// Subtracting 1 from the last root cancels about that many bits.
	precision := x.Prec() + uint(closeness) + 64
	float := func() *big.Float { return new(big.Float).SetPrec(precision) }
	y, z, one := float().Set(x), float(), big.NewFloat(1)
	roots := 0
	for z.Sub(y, one).Sign() != 0 && z.MantExp(nil) > -closeness {
		env.Check()
		y.Sqrt(y)
		roots++
	}
	z.Quo(z, y.Add(y, one))
	sum, square, term := float().Set(z), float().Mul(z, z), float()
	for odd := 3.0; z.Sign() != 0 && z.MantExp(nil) > sum.MantExp(nil)-int(precision); odd += 2 {
		env.Check()
		z.Mul(z, square)
		sum.Add(sum, term.Quo(z, big.NewFloat(odd)))
	}
	return sum.SetMantExp(sum, roots+1).SetPrec(x.Prec())
}

// Power returns xⁿ for n ≥ 1, to the precision of x. Its relative error is at most 2n roundings.
func Power(x *big.Float, n int) *big.Float {
	product := new(big.Float).Copy(x)
	for bit := bits.Len(uint(n)) - 2; bit >= 0; bit-- {
		product.Mul(product, product)
		if n>>bit&1 == 1 {
			product.Mul(product, x)
		}
	}
	return product
}
