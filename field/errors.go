package field

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/edmonds/edmonds/internal/fault"
)

// Every error of this package matches one of these under errors.Is.
var (
	// ErrComposite means that a characteristic is not prime: it is composite, 0 or 1.
	ErrComposite = errors.New("field: not a prime")
	// ErrReducible means that the modulus of an extension has a proper factor.
	ErrReducible = errors.New("field: reducible modulus")
	// ErrDegree means that an extension would have a degree below 1.
	ErrDegree = errors.New("field: degree below 1")
	// ErrElement means that a text or a value is not an element of the field.
	ErrElement = errors.New("field: not an element")
	// ErrTooLarge means that a field or a number is past a documented limit. It is
	// the same error as in package matrix.
	ErrTooLarge = fault.ErrTooLarge
)

const inverseOfZero = "field: inverse of zero"

// quote quotes the start of text, for an error message.
func quote(text string) string {
	const shown = 40
	if len(text) > shown {
		return strconv.Quote(text[:shown]) + "…"
	}
	return strconv.Quote(text)
}

// syntaxError says why text is not an element.
func syntaxError(text, cause string) error {
	return fmt.Errorf("%w: %s %s", ErrElement, quote(text), cause)
}
