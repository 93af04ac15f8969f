package completion

import (
	"errors"
	"fmt"

	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/matrix/matio"
)

var (
	// ErrCertificate reports a result that does not prove what it claims. It is the
	// same error in every package.
	ErrCertificate = fault.ErrCertificate
	// ErrInfiniteField reports a question that this package can answer only over
	// a finite field. From a solver, the error wraps a [*StructureError] too, which
	// says why the method for every field does not apply.
	ErrInfiniteField = errors.New("the field is infinite")
	// ErrFormula reports a [Formula], [Sentence] or [CNF] that is malformed, or
	// that a reduction cannot take.
	ErrFormula = errors.New("invalid formula")
	// ErrSyntax reports text that is not DIMACS CNF.
	ErrSyntax = matio.ErrSyntax
	// ErrArgument reports an option outside its range.
	ErrArgument = fault.ErrArgument
)

// StructureError reports a matrix that lacks the form a method needs. It comes
// wrapped, so find it with errors.As.
type StructureError struct {
	// Row and Col are an entry that breaks the form, counted from 0.
	Row, Col int
	// Reason says how it does.
	Reason string
}

// Error returns the place and the reason.
func (e *StructureError) Error() string {
	return fmt.Sprintf("entry (%d, %d): %s", e.Row, e.Col, e.Reason)
}

// ParseError reports a fault in a line of a DIMACS file. Its Column is 0. It
// comes wrapped, so find it with errors.As.
type ParseError = matio.ParseError

// failure returns an error of the package that matches kind.
func failure(kind error, format string, args ...any) error {
	return fmt.Errorf("completion: %w: %w", kind, fmt.Errorf(format, args...))
}
