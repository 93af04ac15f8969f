package testutil

import (
	"fmt"
	"math/big"
	"strconv"
)

// UserField is the integers modulo a small prime P, written as a user would:
// it has the methods of field.Field[Residue] and no fast path knows it.
type UserField struct{ P int }

// Residue is an element of a UserField: one more than its least non-negative
// representative. Its zero value is no element at all, and arithmetic on it
// panics, which exposes code that takes it for zero. As a word, it shares the
// compiled code of uint64.
type Residue uint64

func (a Residue) value() int {
	if a == 0 {
		panic("testutil: the zero value of Residue is not a field element")
	}
	return int(a) - 1
}

func (f UserField) residue(n int) Residue { return Residue((n%f.P+f.P)%f.P + 1) }

// Zero returns 0.
func (f UserField) Zero() Residue { return f.residue(0) }

// One returns 1.
func (f UserField) One() Residue { return f.residue(1) }

// Add returns a + b.
func (f UserField) Add(a, b Residue) Residue { return f.residue(a.value() + b.value()) }

// Neg returns −a.
func (f UserField) Neg(a Residue) Residue { return f.residue(-a.value()) }

// Mul returns a·b.
func (f UserField) Mul(a, b Residue) Residue { return f.residue(a.value() * b.value()) }

// Inv returns 1/a. It panics if a is zero.
func (f UserField) Inv(a Residue) Residue {
	if f.IsZero(a) {
		panic("testutil: inverse of zero")
	}
	inverse := f.One()
	for n := f.P - 2; n > 0; n /= 2 {
		if n%2 == 1 {
			inverse = f.Mul(inverse, a)
		}
		a = f.Mul(a, a)
	}
	return inverse
}

// IsZero reports whether a is zero.
func (f UserField) IsZero(a Residue) bool { return a.value() == 0 }

// Equal reports whether a and b are the same element.
func (f UserField) Equal(a, b Residue) bool { return a.value() == b.value() }

// Characteristic returns P.
func (f UserField) Characteristic() *big.Int { return big.NewInt(int64(f.P)) }

// Order returns P.
func (f UserField) Order() *big.Int { return big.NewInt(int64(f.P)) }

// Element returns index modulo P.
func (f UserField) Element(index uint64) Residue { return f.residue(int(index % uint64(f.P))) }

// Format returns a in decimal.
func (f UserField) Format(a Residue) string { return strconv.Itoa(a.value()) }

// Parse reads a decimal integer.
func (f UserField) Parse(text string) (Residue, error) {
	n, err := strconv.Atoi(text)
	if err != nil {
		return 0, err
	}
	return f.residue(n), nil
}

// String returns a name such as "Z/7".
func (f UserField) String() string { return fmt.Sprintf("Z/%d", f.P) }
