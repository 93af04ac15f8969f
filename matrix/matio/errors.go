package matio

import (
	"errors"
	"fmt"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

// Errors match one of these under errors.Is, or [matrix.ErrShape] for rows of
// the wrong length and indices out of range, [matrix.ErrField] for a number
// that the field lacks, or [matrix.ErrTooLarge]. Errors of the underlying
// reader or writer are wrapped.
var (
	// ErrSyntax means that the input is in neither format, or is cut short.
	ErrSyntax = errors.New("matio: syntax error")
	// ErrAmbiguous means that the input has two plausible readings.
	ErrAmbiguous = errors.New("matio: ambiguous input")
	// ErrNonlinear means that an entry multiplies variables, or has a power or
	// an inverse of one. Package ncrank/freefield takes such entries.
	ErrNonlinear = errors.New("matio: nonlinear entry")
	// ErrComplex means that an entry has an imaginary part, and no square root
	// of −1 is known in the field. See [Options].
	ErrComplex = errors.New("matio: complex entry")
	// ErrEntries means that a matrix does not fit the chosen [Entries], or has
	// no exact Matrix Market form.
	ErrEntries = errors.New("matio: unsuitable entries")
)

// ParseError is a fault at one place in the input.
type ParseError struct {
	Line, Column int   // from 1; the column counts characters
	Err          error // the cause
}

// Error returns the place and the cause.
func (e *ParseError) Error() string {
	return fmt.Sprintf("matio: line %d, column %d: %v", e.Line, e.Column, e.Err)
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

// publicKinds maps the kinds of the internal packages to exported ones.
var publicKinds = []struct{ internal, public error }{
	{expr.ErrSyntax, ErrSyntax},
	{expr.ErrAmbiguous, ErrAmbiguous},
	{expr.ErrLimit, matrix.ErrTooLarge},
	{expr.ErrValue, matrix.ErrField},
	{table.ErrShape, matrix.ErrShape},
	{table.ErrBinary, ErrSyntax},
}

// public turns an error of any origin into one that callers can match.
func public(err error) error {
	if err == nil {
		return nil
	}
	var placed *table.Error
	if errors.As(err, &placed) {
		err = placed.Err
	}
	for _, kinds := range publicKinds {
		if errors.Is(err, kinds.internal) {
			err = cause(kinds.public, "%v", err)
			break
		}
	}
	if placed != nil {
		return &ParseError{Line: placed.Line, Column: placed.Column, Err: err}
	}
	return fmt.Errorf("matio: %w", err)
}
