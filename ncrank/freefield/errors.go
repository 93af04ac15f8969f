package freefield

import (
	"errors"
	"fmt"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// Errors match one of these under errors.Is, or one of [matrix.ErrShape],
// [matrix.ErrField], [matrix.ErrSingular] and [matrix.ErrTooLarge], or the error
// of a context.
var (
	// ErrSyntax reports text that is not a formula, or a malformed part of one
	// that is built in code.
	ErrSyntax = matio.ErrSyntax
	// ErrAmbiguous reports text with two plausible readings, such as x/y.
	ErrAmbiguous = matio.ErrAmbiguous
	// ErrUndefined reports a formula that inverts zero. See [UndefinedError].
	ErrUndefined = fault.ErrUndefined
	// ErrCertificate reports a result that does not prove what it claims. It is
	// the same error in every package.
	ErrCertificate = ncrank.ErrCertificate
	// ErrFormat reports a file that is not a certificate of a known version.
	ErrFormat = ncrank.ErrFormat
)

// ParseError is a fault at one place in a text. It comes wrapped, so find it
// with errors.As.
type ParseError = matio.ParseError

// UndefinedError reports a formula that is defined at no matrices at all. It
// matches [ErrUndefined].
type UndefinedError struct {
	// Subformula is inverted, and is itself defined and identically zero.
	Subformula *Formula

	subject string
}

// Error names the subformula, cut short if it is long.
func (e *UndefinedError) Error() string {
	return fmt.Sprintf("freefield: %s is undefined: it inverts %s, which is zero", e.subject, e.Subformula.excerpt())
}

// Unwrap returns [ErrUndefined].
func (e *UndefinedError) Unwrap() error { return ErrUndefined }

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
	return fmt.Errorf("freefield: %w", err)
}

// invalid returns an error that matches ErrCertificate.
func invalid(format string, args ...any) error {
	return fmt.Errorf("freefield: %w: %s", ErrCertificate, fmt.Sprintf(format, args...))
}
