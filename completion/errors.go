package completion

import (
	"errors"
	"fmt"
)

var (
	// ErrCertificate reports a result that does not prove what it claims.
	ErrCertificate = errors.New("invalid certificate")
	// ErrInfiniteField reports a question that this package can answer only over
	// a finite field. From a solver, the error is a [*StructureError] too, which
	// says why the method for every field does not apply.
	ErrInfiniteField = errors.New("the field is infinite")
	// ErrFormula reports a [Formula], [Sentence] or [CNF] that is malformed, or
	// that a reduction cannot take.
	ErrFormula = errors.New("invalid formula")
	// ErrSyntax reports text that is not DIMACS CNF.
	ErrSyntax = errors.New("syntax error")
)

// StructureError reports a matrix that lacks the form a method needs.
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

// ParseError reports a fault in a DIMACS file.
type ParseError struct {
	// Line counts from 1.
	Line int
	// Err gives the cause. It matches [ErrSyntax] or matrix.ErrTooLarge.
	Err error
}

// Error returns the line and the cause.
func (e *ParseError) Error() string { return fmt.Sprintf("completion: line %d: %v", e.Line, e.Err) }

// Unwrap returns the cause.
func (e *ParseError) Unwrap() error { return e.Err }

// failure returns an error of the package that matches kind.
func failure(kind error, format string, args ...any) error {
	return fmt.Errorf("completion: %w: %w", kind, fmt.Errorf(format, args...))
}
