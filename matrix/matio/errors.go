package matio

import (
	"errors"
	"fmt"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/table"
)

// Errors match one of these under errors.Is, or [matrix.ErrShape] for rows of
// the wrong length and indices out of range, [matrix.ErrField] for a number
// that the field lacks, or [matrix.ErrTooLarge]. Errors of the underlying
// reader or writer are wrapped.
var (
	// ErrSyntax means that the input is in no known format, or is cut short.
	ErrSyntax = fault.ErrSyntax
	// ErrAmbiguous means that the input has two plausible readings.
	ErrAmbiguous = fault.ErrAmbiguous
	// ErrNonlinear means that an entry multiplies variables, or has a power or
	// an inverse of one. Package ncrank/freefield takes such entries.
	ErrNonlinear = errors.New("nonlinear entry")
	// ErrComplex means that an entry has an imaginary part, and no square root
	// of −1 is known in the field. See [Options].
	ErrComplex = table.ErrComplex
	// ErrEntries means that a matrix does not fit the chosen [Entries], or has
	// no exact Matrix Market form.
	ErrEntries = errors.New("unsuitable entries")
)

// FieldError means that a text states its field, as matrix(GF(2), …) does, and
// is being read over another. Its one field, Stated, is a string with the name of
// the text's field, such as "GF(2^8)", which [field.ParseName] reads. It matches
// [matrix.ErrField]. Packages freefield and symbolic report it too.
type FieldError = table.FieldError

// ParseError is a fault at one place in the input. Packages freefield and
// completion report theirs with the same type.
type ParseError struct {
	Line, Column int   // from 1; the column counts characters, and is 0 for a whole line
	Err          error // the cause
}

// Error returns the place and the cause.
func (e *ParseError) Error() string {
	if e.Column == 0 {
		return fmt.Sprintf("line %d: %v", e.Line, e.Err)
	}
	return fmt.Sprintf("line %d, column %d: %v", e.Line, e.Column, e.Err)
}

// Unwrap returns the cause, which matches one of the Err variables.
func (e *ParseError) Unwrap() error { return e.Err }

// cause is an error that matches kind without repeating its text.
func cause(kind error, format string, args ...any) error {
	return faultAt(0, kind, format, args...)
}

// faultAt is a cause at an offset in a cell or a line.
func faultAt(offset int, kind error, format string, args ...any) error {
	return &expr.Error{Offset: offset, Kind: kind, Reason: fmt.Sprintf(format, args...)}
}

// public names the package in an error, and exports its place if it has one.
func public(err error) error {
	if err == nil {
		return nil
	}
	if placed, ok := errors.AsType[*table.Error](err); ok {
		err = (*ParseError)(placed)
	}
	return fmt.Errorf("matio: %w", err)
}
