package field

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Limits of Rationals.Parse. Reading a number takes time quadratic in its length.
const (
	maxNumberLength    = 200_000
	maxDecimalExponent = 10_000
)

// Rationals is the field Q. Its zero value is ready for use.
//
// Elements are non-nil. Arithmetic only reads its arguments, but may return one
// of them, so copy a result before changing it.
type Rationals struct{}

// Zero returns 0.
func (Rationals) Zero() *big.Rat { return new(big.Rat) }

// One returns 1.
func (q Rationals) One() *big.Rat { return q.Element(1) }

// Add returns a + b.
func (Rationals) Add(a, b *big.Rat) *big.Rat {
	switch {
	case a.Sign() == 0:
		return b
	case b.Sign() == 0:
		return a
	case a.IsInt() && b.IsInt():
		// Num refers into the Rat, and an unset denominator stands for 1.
		sum := new(big.Rat)
		sum.Num().Add(a.Num(), b.Num())
		return sum
	}
	return new(big.Rat).Add(a, b)
}

func (Rationals) sub(a, b *big.Rat) *big.Rat {
	switch {
	case b.Sign() == 0:
		return a
	case a.IsInt() && b.IsInt():
		difference := new(big.Rat)
		difference.Num().Sub(a.Num(), b.Num())
		return difference
	}
	return new(big.Rat).Sub(a, b)
}

// Neg returns −a.
func (Rationals) Neg(a *big.Rat) *big.Rat {
	if a.Sign() == 0 {
		return a
	}
	return new(big.Rat).Neg(a)
}

// Mul returns a·b.
func (Rationals) Mul(a, b *big.Rat) *big.Rat {
	switch {
	case a.Sign() == 0:
		return a
	case b.Sign() == 0:
		return b
	case a.IsInt() && b.IsInt():
		product := new(big.Rat)
		product.Num().Mul(a.Num(), b.Num())
		return product
	}
	return new(big.Rat).Mul(a, b)
}

// Inv returns 1/a. It panics if a is zero.
func (Rationals) Inv(a *big.Rat) *big.Rat {
	if a.Sign() == 0 {
		panic(inverseOfZero)
	}
	return new(big.Rat).Inv(a)
}

// IsZero reports whether a is zero.
func (Rationals) IsZero(a *big.Rat) bool { return a.Sign() == 0 }

// Equal reports whether a and b are the same number.
func (Rationals) Equal(a, b *big.Rat) bool {
	// A Rat is in lowest terms, so the products that Cmp forms are not needed.
	if a.IsInt() != b.IsInt() || a.Num().Cmp(b.Num()) != 0 {
		return false
	}
	return a.IsInt() || a.Denom().Cmp(b.Denom()) == 0
}

// Characteristic returns 0.
func (Rationals) Characteristic() *big.Int { return new(big.Int) }

// Order returns 0, which stands for infinity.
func (Rationals) Order() *big.Int { return new(big.Int) }

// Element returns the integer index.
func (Rationals) Element(index uint64) *big.Rat { return new(big.Rat).SetUint64(index) }

// Reduce returns a copy of a in lowest terms, or an error that matches
// [ErrElement] if a is nil.
func (Rationals) Reduce(a *big.Rat) (*big.Rat, error) {
	switch {
	case a == nil:
		return nil, fmt.Errorf("%w: nil *big.Rat", ErrElement)
	case a.IsInt():
		return new(big.Rat).Set(a), nil
	}
	return new(big.Rat).SetFrac(a.Num(), a.Denom()), nil
}

// Format returns a as an integer or a fraction in lowest terms, such as "-2/3".
func (Rationals) Format(a *big.Rat) string { return a.RatString() }

// Parse reads an integer ("-12"), a fraction of integers ("-2/3") or a decimal
// ("0.1", "2.5e-3"), exactly and always in base ten. It ignores surrounding
// space. More than 200,000 characters, or an exponent beyond ±10,000, is an
// error that matches [ErrTooLarge]; other errors match [ErrElement].
func (Rationals) Parse(text string) (*big.Rat, error) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return new(big.Rat).SetInt64(n), nil
	}
	if len(text) > maxNumberLength {
		return nil, fmt.Errorf("field: %w: %s has more than %d characters", ErrTooLarge, quote(text), maxNumberLength)
	}
	text = strings.TrimSpace(text)
	top, bottom, isFraction := strings.Cut(text, "/")
	if !isFraction {
		return parseDecimal(text)
	}
	numerator, topOK := new(big.Int).SetString(top, 10)
	denominator, bottomOK := new(big.Int).SetString(bottom, 10)
	switch {
	case !topOK || !bottomOK:
		return nil, syntaxError(text, "is not a fraction of two integers")
	case denominator.Sign() == 0:
		return nil, syntaxError(text, "divides by zero")
	}
	return new(big.Rat).SetFrac(numerator, denominator), nil
}

// parseDecimal stands in for Rat.SetString, which also takes other bases and
// exponents in the millions.
func parseDecimal(text string) (*big.Rat, error) {
	mantissa, exponentText := text, "0"
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		mantissa, exponentText = text[:i], text[i+1:]
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits, ok := new(big.Int).SetString(whole+fraction, 10)
	exponent, err := strconv.Atoi(exponentText) // out of range, it is the nearest int
	if !ok || strings.ContainsAny(fraction, "+-") || errors.Is(err, strconv.ErrSyntax) {
		return nil, syntaxError(text, "is not a number")
	}
	if exponent < -maxDecimalExponent || exponent > maxDecimalExponent {
		return nil, fmt.Errorf("field: %w: the exponent of %s is beyond ±%d", ErrTooLarge, quote(text), maxDecimalExponent)
	}
	exponent -= len(fraction)
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil)
	if exponent < 0 {
		return new(big.Rat).SetFrac(digits, scale), nil
	}
	return new(big.Rat).SetInt(digits.Mul(digits, scale)), nil
}

// String returns "Q".
func (Rationals) String() string { return "Q" }
