package field

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// Prime is the field GF(p) of integers modulo a prime p below 2^64.
//
// Its elements are the residues in [0, p). Arithmetic does not check that
// range; [Prime.Reduce] and [FromInt] bring other values into it. The zero
// value is not a field: use [NewPrime].
type Prime struct {
	p          uint64
	barrett    uint64 // ⌊(2^64 − 1)/p⌋
	shift      uint   // leading zero bits of p
	reciprocal uint64 // ⌊(2^128 − 1)/(p·2^shift)⌋ − 2^64
}

// NewPrime returns GF(p), or an error that matches [ErrComposite] if p is not
// prime. The primality test is exact and takes at most twelve modular powers.
func NewPrime(p uint64) (*Prime, error) {
	if p >= 2 {
		shift := uint(bits.LeadingZeros64(p))
		reciprocal, _ := bits.Div64(^(p << shift), math.MaxUint64, p<<shift)
		f := &Prime{p: p, barrett: math.MaxUint64 / p, shift: shift, reciprocal: reciprocal}
		if f.isField() {
			return f, nil
		}
	}
	return nil, fmt.Errorf("%w: %d", ErrComposite, p)
}

// isField is the Miller–Rabin test to the first twelve prime bases, which no
// composite below 3·10^23 passes (Sorenson and Webster).
func (f *Prime) isField() bool {
	bases := [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}
	for _, base := range bases {
		if f.p%base == 0 {
			return f.p == base
		}
	}
	twos := bits.TrailingZeros64(f.p - 1)
	for _, base := range bases {
		x := powWord(f.Mul, base, (f.p-1)>>twos)
		if x == 1 {
			continue
		}
		for i := 1; i < twos && x != f.p-1; i++ {
			x = f.Mul(x, x)
		}
		if x != f.p-1 {
			return false
		}
	}
	return true
}

// powWord returns aⁿ under a product on words whose identity is 1.
func powWord(mul func(a, b uint64) uint64, a, n uint64) uint64 {
	power := uint64(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power = mul(power, a)
		}
		a = mul(a, a)
	}
	return power
}

// Modulus returns p.
func (f *Prime) Modulus() uint64 { return f.p }

// Zero returns 0.
func (f *Prime) Zero() uint64 { return 0 }

// One returns 1.
func (f *Prime) One() uint64 { return 1 }

// Add returns a + b.
func (f *Prime) Add(a, b uint64) uint64 { return f.sub(a, f.p-b) }

// sub returns a − b. It allows b = p.
func (f *Prime) sub(a, b uint64) uint64 {
	difference, borrow := bits.Sub64(a, b, 0)
	return difference + f.p&-borrow
}

// Neg returns −a.
func (f *Prime) Neg(a uint64) uint64 { return f.sub(0, a) }

// Mul returns a·b. It divides by multiplying with a stored reciprocal (Möller
// and Granlund, Improved division by invariant integers, Algorithm 4).
func (f *Prime) Mul(a, b uint64) uint64 {
	if f.shift >= 32 {
		_, remainder := f.divide(a * b)
		return remainder
	}
	shift := f.shift & 63 // the mask spares the compiler a range check
	divisor := f.p << shift
	high, low := bits.Mul64(a<<shift, b)
	quotient, fraction := bits.Mul64(high, f.reciprocal)
	fraction, carry := bits.Add64(fraction, low, 0)
	remainder := low - (quotient+high+carry+1)*divisor
	if remainder > fraction {
		remainder += divisor
	}
	if remainder >= divisor {
		remainder -= divisor
	}
	return remainder >> shift
}

// divide returns the quotient and remainder of any word by p. The estimate of
// the quotient is at most one too small.
func (f *Prime) divide(x uint64) (quotient, remainder uint64) {
	quotient, _ = bits.Mul64(x, f.barrett)
	remainder, borrow := bits.Sub64(x-quotient*f.p, f.p, 0)
	return quotient + 1 - borrow, remainder + f.p&-borrow
}

// Inv returns 1/a, by Euclid's algorithm. It panics if a is zero.
func (f *Prime) Inv(a uint64) uint64 {
	// The cofactors alternate in sign, so only their magnitudes are kept.
	previous, previousCofactor, cofactor, negative := f.p, uint64(0), uint64(1), false
	for a > 1 {
		quotient := previous / a
		previous, a = a, previous-quotient*a
		previousCofactor, cofactor = cofactor, previousCofactor+quotient*cofactor
		negative = !negative
	}
	if a == 0 {
		panic(inverseOfZero)
	}
	if negative {
		return f.p - cofactor
	}
	return cofactor
}

// IsZero reports whether a is zero.
func (f *Prime) IsZero(a uint64) bool { return a == 0 }

// Equal reports whether a and b are the same element.
func (f *Prime) Equal(a, b uint64) bool { return a == b }

// Characteristic returns p.
func (f *Prime) Characteristic() *big.Int { return new(big.Int).SetUint64(f.p) }

// Order returns p.
func (f *Prime) Order() *big.Int { return new(big.Int).SetUint64(f.p) }

// Element returns index modulo p.
func (f *Prime) Element(index uint64) uint64 {
	_, remainder := f.divide(index)
	return remainder
}

// Reduce returns a modulo p. The error is always nil.
func (f *Prime) Reduce(a uint64) (uint64, error) { return f.Element(a), nil }

func (f *Prime) fromInt(n int64) uint64 {
	if n < 0 {
		return f.Neg(f.Element(-uint64(n)))
	}
	return f.Element(uint64(n))
}

// residue returns n modulo p.
func (f *Prime) residue(n *big.Int) uint64 {
	if n.IsInt64() {
		return f.fromInt(n.Int64())
	}
	return new(big.Int).Mod(n, f.Order()).Uint64()
}

// Format returns a in decimal.
func (f *Prime) Format(a uint64) string { return strconv.FormatUint(a, 10) }

// Parse reads a number as [Rationals.Parse] does and reduces it modulo p. A
// denominator that p divides is an error.
func (f *Prime) Parse(text string) (uint64, error) {
	if n, err := strconv.ParseUint(text, 10, 64); err == nil {
		return f.Element(n), nil
	}
	r, err := Rationals{}.Parse(text)
	if err != nil {
		return 0, err
	}
	return FromRat(f, r)
}

// String returns a name such as "GF(7)".
func (f *Prime) String() string { return "GF(" + strconv.FormatUint(f.p, 10) + ")" }
