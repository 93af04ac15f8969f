package field

import "math/big"

// Field is exact arithmetic on elements of type E.
//
// Elements are immutable values: a method never changes its arguments, and
// callers never change a result. Every method must be safe for concurrent
// use. Package fieldtest checks an implementation against these laws.
type Field[E any] interface {
	// Zero returns the additive identity.
	Zero() E
	// One returns the multiplicative identity.
	One() E
	// Add returns a + b.
	Add(a, b E) E
	// Neg returns −a.
	Neg(a E) E
	// Mul returns a·b.
	Mul(a, b E) E
	// Inv returns 1/a. It panics if a is zero.
	Inv(a E) E
	// IsZero reports whether a is zero.
	IsZero(a E) bool
	// Equal reports whether a and b are the same element.
	Equal(a, b E) bool

	// Characteristic returns the least p > 0 with p·1 = 0, or 0 if there is none.
	Characteristic() *big.Int
	// Order returns the number of elements, or 0 if the field is infinite.
	Order() *big.Int
	// Element numbers the elements: indices below the order give distinct
	// elements, with Element(0) zero and Element(1) one. In a finite field
	// larger indices wrap around.
	Element(index uint64) E

	// Format returns the text of a. Equal elements have the same text.
	Format(a E) string
	// Parse reads what Format writes.
	Parse(text string) (E, error)
	// String names the field. Two fields with the same name and element type
	// are taken to be the same, so the name must settle the arithmetic.
	String() string
}
