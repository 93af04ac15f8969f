package field

import (
	"fmt"
	"math/big"
)

// Sub returns a − b.
func Sub[E any](f Field[E], a, b E) E {
	// The switches in this file name concrete types because a user's field that
	// embeds one of them may represent its elements differently.
	switch f := any(f).(type) {
	case *Prime:
		return any(f.sub(any(a).(uint64), any(b).(uint64))).(E)
	case Rationals:
		return any(f.sub(any(a).(*big.Rat), any(b).(*big.Rat))).(E)
	}
	return f.Add(a, f.Neg(b))
}

// FromInt returns n·1, the image of the integer n in f. Outside prime fields
// and Q this need not be f.Element(n): in GF(2^8), FromInt(f, 2) is zero.
func FromInt[E any](f Field[E], n int64) E {
	switch f := any(f).(type) {
	case *Prime:
		return any(f.fromInt(n)).(E)
	case *Galois:
		return any(f.prime.fromInt(n)).(E)
	case Rationals:
		return any(new(big.Rat).SetInt64(n)).(E)
	}
	return fromInteger(f, big.NewInt(n))
}

// fromInteger returns n·1, by doubling in a field that it does not know.
func fromInteger[E any](f Field[E], n *big.Int) E {
	switch own := any(f).(type) {
	case *Prime:
		return any(own.residue(n)).(E)
	case *Galois:
		return any(own.prime.residue(n)).(E)
	case Rationals:
		return any(new(big.Rat).SetInt(n)).(E)
	case extension[E]:
		if own.is(f) {
			return own.fromInteger(n)
		}
	}
	magnitude := new(big.Int).Abs(n)
	if p := f.Characteristic(); p.Sign() > 0 {
		magnitude.Mod(magnitude, p)
	}
	image := repeat(f.Add, f.Zero(), f.One(), magnitude)
	if n.Sign() < 0 {
		return f.Neg(image)
	}
	return image
}

// repeat combines n ≥ 0 copies of a under an associative operation.
func repeat[E any](combine func(a, b E) E, identity, a E, n *big.Int) E {
	result := identity
	for i := n.BitLen() - 1; i >= 0; i-- {
		result = combine(result, result)
		if n.Bit(i) == 1 {
			result = combine(result, a)
		}
	}
	return result
}

// FromRat returns the image of r in f, which shares no memory with r. The error
// matches [ErrElement] if r is nil or its denominator is zero in f.
func FromRat[E any](f Field[E], r *big.Rat) (E, error) {
	var none E
	if r == nil {
		return none, fmt.Errorf("%w: nil *big.Rat", ErrElement)
	}
	if _, ok := any(f).(Rationals); ok {
		return any(new(big.Rat).Set(r)).(E), nil
	}
	numerator := fromInteger(f, r.Num())
	if r.IsInt() {
		return numerator, nil
	}
	denominator := fromInteger(f, r.Denom())
	if f.IsZero(denominator) {
		return none, syntaxError(r.RatString(), "has a denominator that is zero in "+f.String())
	}
	return f.Mul(numerator, f.Inv(denominator)), nil
}

// Pow returns aⁿ, with 0⁰ = 1, in O(log |n|) products. It panics if a is zero
// and n is negative.
func Pow[E any](f Field[E], a E, n *big.Int) E {
	if n.Sign() < 0 {
		a, n = f.Inv(a), new(big.Int).Neg(n)
	}
	if _, ok := any(f).(Rationals); ok {
		// Powers of coprime integers are coprime, so no gcd is needed.
		power := new(big.Rat).Set(any(a).(*big.Rat))
		power.Num().Exp(power.Num(), n, nil)
		power.Denom().Exp(power.Denom(), n, nil)
		return any(power).(E)
	}
	return repeat(f.Mul, f.One(), a, n)
}

// Same reports whether f and g are the same field, that is, whether they have
// the same name. It does not allocate when both have one type of this package.
// A nil field is the same only as another.
func Same[E any](f, g Field[E]) bool {
	if f == nil || g == nil {
		return f == nil && g == nil
	}
	if first, ok := any(f).(*Prime); ok {
		if second, ok := any(g).(*Prime); ok {
			return first.p == second.p
		}
	}
	return f.String() == g.String()
}

// Reduce makes a value that came from outside safe to keep as an element of f.
// If f has a method
//
//	Reduce(a E) (E, error)
//
// as every field of this package does, the result is that method's: a canonical
// copy that shares no memory with a, or an error. Otherwise it is a itself.
func Reduce[E any](f Field[E], a E) (E, error) {
	if reducer, ok := f.(interface{ Reduce(E) (E, error) }); ok {
		return reducer.Reduce(a)
	}
	return a, nil
}
