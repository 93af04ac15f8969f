package symbolic

import (
	"errors"
	"fmt"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

// Errors match one of these under errors.Is, or one of [matrix.ErrShape],
// [matrix.ErrField] and [matrix.ErrTooLarge], or the error of a context. They are
// the same errors as in other packages.
var (
	// ErrSyntax reports text that is not a formula, or a malformed part of one
	// that is built in code.
	ErrSyntax = matio.ErrSyntax
	// ErrAmbiguous reports text with two plausible readings, such as 1/2x.
	ErrAmbiguous = matio.ErrAmbiguous
	// ErrUndefined reports an entry that divides by zero. See [UndefinedError].
	ErrUndefined = fault.ErrUndefined
	// ErrCertificate reports a result that does not prove what it claims.
	ErrCertificate = fault.ErrCertificate
	// ErrFormat reports a file that is not a stored result of a known version.
	ErrFormat = fault.ErrFormat
)

// ParseError is a fault at one place in a text. It comes wrapped, so find it
// with errors.As.
type ParseError = matio.ParseError

// UndefinedError reports an entry that divides by zero whatever the values of the
// variables. It matches [ErrUndefined]. Like a rank, that may have been judged at
// random points, and is then wrong with a chance of at most 2^−64.
type UndefinedError struct {
	// Row and Col count from 0. The message counts from 1, as those about files do.
	Row, Col int
	// Part is the part of the entry that is undefined.
	Part *Formula
}

// Error names the entry and the part, which is cut short if it is long.
func (e *UndefinedError) Error() string {
	return fmt.Sprintf("%s divides by zero, in %s", placeName(e.Row, e.Col), e.Part.excerpt())
}

// Unwrap returns [ErrUndefined].
func (e *UndefinedError) Unwrap() error { return ErrUndefined }

var (
	errNilField  = because(matrix.ErrField, "the field is nil")
	errNilMatrix = because(matrix.ErrShape, "the matrix is nil or uninitialised")
)

func placeName(row, col int) string {
	return fmt.Sprintf("the entry in row %d, column %d", row+1, col+1)
}

// because returns an error that matches kind without repeating its text.
func because(kind error, format string, args ...any) error {
	return &expr.Error{Kind: kind, Reason: fmt.Sprintf(format, args...)}
}

// public names the package in an error, and exports its place if it has one.
func public(err error) error {
	if err == nil {
		return nil
	}
	if placed, ok := errors.AsType[*table.Error](err); ok {
		err = (*ParseError)(placed)
	}
	return fmt.Errorf("symbolic: %w", err)
}

// invalid returns an error that matches ErrCertificate.
func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrCertificate, fmt.Errorf(format, args...))
}
