package modular

import (
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/work"
)

// shortFraction finds small integers whose quotient is value modulo modulus. It runs
// Euclid's algorithm on the two, in which each remainder is value times a known
// cofactor. It stops at a remainder of at most size bits (Wang, 1981), or at one
// that is more than gap bits shorter than the one before, which seldom happens by
// chance (Monagan, 2004). value is in [0, modulus), and gap is at least 32.
func shortFraction(modulus, value *big.Int, size, gap int) (numerator, denominator *big.Int) {
	before, numerator := new(big.Int).Set(modulus), new(big.Int).Set(value)
	cofactor, denominator := new(big.Int), big.NewInt(1)
	var quotient, product big.Int
	var leap lehmer
	for numerator.BitLen() > size && before.BitLen()-numerator.BitLen() <= gap {
		if numerator.BitLen() > size+128 && leap.find(before, numerator) {
			leap.apply(before, numerator)
			leap.apply(cofactor, denominator)
			continue
		}
		quotient.QuoRem(before, numerator, before)
		cofactor.Sub(cofactor, product.Mul(&quotient, denominator))
		before, numerator, cofactor, denominator = numerator, before, denominator, cofactor
	}
	if denominator.Sign() < 0 {
		numerator.Neg(numerator)
		denominator.Neg(denominator)
	}
	return numerator, denominator
}

// lehmer is the product of as many steps of Euclid's algorithm as the leading
// words of two numbers decide (Knuth, Algorithm 4.5.2L).
type lehmer struct {
	a, b, c, d big.Int
	spare      [3]big.Int
}

// find reports whether the leading words of u > v decide any step.
func (l *lehmer) find(u, v *big.Int) bool {
	shift := uint(u.BitLen() - 62)
	x, y := l.a.Rsh(u, shift).Int64(), l.a.Rsh(v, shift).Int64()
	a, b, c, d := int64(1), int64(0), int64(0), int64(1)
	for y+c > 0 && y+d > 0 {
		q := (x + a) / (y + c)
		if q != (x+b)/(y+d) {
			break
		}
		a, b, c, d = c, d, a-q*c, b-q*d
		x, y = y, x-q*y
	}
	l.a.SetInt64(a)
	l.b.SetInt64(b)
	l.c.SetInt64(c)
	l.d.SetInt64(d)
	return b != 0
}

func (l *lehmer) apply(u, v *big.Int) {
	first, second, third := l.spare[0].Mul(u, &l.a), l.spare[1].Mul(v, &l.b), l.spare[2].Mul(u, &l.c)
	u.Add(first, second)
	v.Add(third, first.Mul(v, &l.d))
}

// centre replaces a value in [0, modulus) by the one of least magnitude with its residue.
func centre(value, modulus, half *big.Int) {
	if value.Cmp(half) > 0 {
		value.Sub(value, modulus)
	}
}

// Vector is a list of rationals over one positive denominator, not in lowest terms.
type Vector struct {
	Numerators  []big.Int
	Denominator *big.Int
}

// Rationals returns the entries in lowest terms. They may share storage with v and each other.
//
// A gcd costs as much as ten products. So the numerators of a run are multiplied
// modulo the denominator, and one gcd with that gives all that they can have in
// common with it, which is usually a small number.
func (v Vector) Rationals(env *work.Env) []*big.Rat {
	const run = 256
	values, zero := make([]*big.Rat, len(v.Numerators)), new(big.Rat)
	words := float64(len(v.Denominator.Bits()))
	env.Ranges(len(values), run, float64(len(values))*(200+2*words*words), func(low, high int) {
		shared := v.sharedPart(env, low, high)
		var common, rest big.Int
		for i := low; i < high; i++ {
			numerator, denominator := &v.Numerators[i], v.Denominator
			if values[i] = zero; numerator.Sign() == 0 {
				continue
			}
			env.Check()
			if common.GCD(nil, nil, rest.Rem(numerator, shared), shared); common.BitLen() > 1 {
				numerator, denominator = new(big.Int).Quo(numerator, &common), new(big.Int).Quo(denominator, &common)
			}
			values[i] = lowestTerms(numerator, denominator)
		}
	})
	return values
}

// sharedPart returns a divisor of the denominator that has the same gcd as it
// with each nonzero numerator in a range.
func (v Vector) sharedPart(env *work.Env, low, high int) *big.Int {
	if v.Denominator.BitLen() <= 64 {
		return v.Denominator
	}
	product, long, quotient := big.NewInt(1), new(big.Int), new(big.Int)
	for i := low; i < high && product.Sign() != 0; i++ {
		if numerator := &v.Numerators[i]; numerator.Sign() != 0 {
			env.Check()
			quotient.QuoRem(long.Mul(product, numerator), v.Denominator, product)
		}
	}
	return product.GCD(nil, nil, product, v.Denominator)
}

// lowestTerms returns the fraction of two coprime integers without taking their
// gcd. It keeps their storage.
func lowestTerms(numerator, denominator *big.Int) *big.Rat {
	value := new(big.Rat)
	if denominator.BitLen() > 1 {
		// Once a Rat has been set, Num and Denom refer into it.
		value.SetInt64(1).Denom().SetBits(slices.Clip(denominator.Bits()))
	}
	if value.Num().SetBits(slices.Clip(numerator.Bits())); numerator.Sign() < 0 {
		value.Num().Neg(value.Num())
	}
	return value
}
