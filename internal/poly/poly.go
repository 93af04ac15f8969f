// Package poly is arithmetic on dense polynomials in one variable, and their
// factorization over finite fields.
//
// A polynomial is the slice of its coefficients, low degree first. Arguments
// may end in zeros; results never do, so the zero polynomial is empty. No
// function changes its arguments, but a result may share memory with one.
// Products and quotients are the schoolbook ones, quadratic in the degree.
package poly

import (
	"math/big"
	"slices"
)

// Ring is the arithmetic of the coefficients. Every field.Field is one. Inv is
// called only on leading coefficients of divisors, and not when they are one.
type Ring[E any] interface {
	Zero() E
	One() E
	Add(a, b E) E
	Neg(a E) E
	Mul(a, b E) E
	Inv(a E) E
	IsZero(a E) bool
	Equal(a, b E) bool
}

// Trim returns a without its leading zero coefficients.
func Trim[E any](f Ring[E], a []E) []E {
	for len(a) > 0 && f.IsZero(a[len(a)-1]) {
		a = a[:len(a)-1]
	}
	return a
}

// Pad returns a copy of a, which has at most n coefficients, with exactly n.
func Pad[E any](f Ring[E], a []E, n int) []E {
	padded := make([]E, n)
	zero := f.Zero()
	for i := copy(padded, a); i < n; i++ {
		padded[i] = zero
	}
	return padded
}

// Add returns a + b.
func Add[E any](f Ring[E], a, b []E) []E {
	if len(a) < len(b) {
		a, b = b, a
	}
	sum := slices.Clone(a)
	for i, c := range b {
		sum[i] = f.Add(sum[i], c)
	}
	return Trim(f, sum)
}

// Sub returns a − b.
func Sub[E any](f Ring[E], a, b []E) []E {
	difference := Pad(f, a, max(len(a), len(b)))
	for i, c := range b {
		difference[i] = f.Add(difference[i], f.Neg(c))
	}
	return Trim(f, difference)
}

// addMultiple adds c·a to the first len(a) coefficients of sum, in place.
func addMultiple[E any](f Ring[E], sum []E, c E, a []E) {
	if f.IsZero(c) {
		return
	}
	for i, x := range a {
		sum[i] = f.Add(sum[i], f.Mul(c, x))
	}
}

// Scale returns c·a.
func Scale[E any](f Ring[E], c E, a []E) []E {
	scaled := make([]E, len(a))
	for i, x := range a {
		scaled[i] = f.Mul(c, x)
	}
	return Trim(f, scaled)
}

// Monic returns a divided by its leading coefficient, or zero if a is zero.
func Monic[E any](f Ring[E], a []E) []E {
	a = Trim(f, a)
	if len(a) == 0 || f.Equal(a[len(a)-1], f.One()) {
		return a
	}
	return Scale(f, f.Inv(a[len(a)-1]), a)
}

// Mul returns a·b, in memory of its own.
func Mul[E any](f Ring[E], a, b []E) []E {
	a, b = Trim(f, a), Trim(f, b)
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	product := Pad(f, nil, len(a)+len(b)-1)
	for i, c := range a {
		addMultiple(f, product[i:], c, b)
	}
	return Trim(f, product)
}

// DivMod returns the quotient and remainder of a by b. It panics if b is zero.
// Zero coefficients just below the leading one of b cost nothing.
func DivMod[E any](f Ring[E], a, b []E) (quotient, remainder []E) {
	return divide(f, slices.Clone(a), b)
}

// divide is DivMod with both results stored over a.
func divide[E any](f Ring[E], a, b []E) (quotient, remainder []E) {
	a, b = Trim(f, a), Trim(f, b)
	degree := len(b) - 1
	if degree < 0 {
		panic("poly: division by zero")
	}
	if len(a) <= degree {
		return nil, a
	}
	inverse := b[degree]
	monic := f.Equal(inverse, f.One())
	if !monic {
		inverse = f.Inv(inverse)
	}
	tail := Trim(f, b[:degree])
	for i := len(a) - 1; i >= degree; i-- {
		if !monic {
			a[i] = f.Mul(a[i], inverse)
		}
		addMultiple(f, a[i-degree:], f.Neg(a[i]), tail)
	}
	return a[degree:], Trim(f, a[:degree:degree])
}

// Mod returns the remainder of a by modulus.
func Mod[E any](f Ring[E], a, modulus []E) []E {
	_, remainder := DivMod(f, a, modulus)
	return remainder
}

// MulMod returns the remainder of a·b by modulus.
func MulMod[E any](f Ring[E], a, b, modulus []E) []E {
	_, remainder := divide(f, Mul(f, a, b), modulus)
	return remainder
}

// PowMod returns the remainder of aⁿ by modulus, for n ≥ 0.
func PowMod[E any](f Ring[E], a []E, n *big.Int, modulus []E) []E {
	power := Mod(f, []E{f.One()}, modulus)
	for i := n.BitLen() - 1; i >= 0; i-- {
		power = MulMod(f, power, power, modulus)
		if n.Bit(i) == 1 {
			power = MulMod(f, a, power, modulus)
		}
	}
	return power
}

// GCD returns the monic greatest common divisor, or zero if a and b are zero.
func GCD[E any](f Ring[E], a, b []E) []E {
	// Monic remainders keep the coefficients small over infinite fields.
	a, b = Monic(f, a), Monic(f, b)
	for len(b) > 0 {
		a, b = b, Monic(f, Mod(f, a, b))
	}
	return a
}

// InvMod returns the inverse of a modulo a nonconstant polynomial, and whether
// there is one.
func InvMod[E any](f Ring[E], a, modulus []E) ([]E, bool) {
	// Each remainder is congruent to a times its cofactor.
	previous, remainder := modulus, Mod(f, a, modulus)
	previousCofactor, cofactor := []E(nil), []E{f.One()}
	for len(remainder) > 0 {
		scale := f.Inv(remainder[len(remainder)-1])
		remainder, cofactor = Scale(f, scale, remainder), Scale(f, scale, cofactor)
		if len(remainder) == 1 {
			return cofactor, true
		}
		quotient, next := DivMod(f, previous, remainder)
		previous, remainder = remainder, next
		previousCofactor, cofactor = cofactor, Sub(f, previousCofactor, Mul(f, quotient, cofactor))
	}
	return nil, false
}

// Derivative returns the formal derivative of a.
func Derivative[E any](f Ring[E], a []E) []E {
	var derivative []E
	exponent := f.Zero()
	for i := 1; i < len(a); i++ {
		exponent = f.Add(exponent, f.One())
		derivative = append(derivative, f.Mul(exponent, a[i]))
	}
	return Trim(f, derivative)
}

// Evaluate returns a(x).
func Evaluate[E any](f Ring[E], a []E, x E) E {
	value := f.Zero()
	for _, c := range slices.Backward(a) {
		value = f.Add(f.Mul(value, x), c)
	}
	return value
}
