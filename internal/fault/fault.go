// Package fault holds the errors that several packages export, so that one
// name means one value throughout the module.
package fault

import "errors"

// The kinds of error. The packages that export them say what each one means.
var (
	ErrAmbiguous   = errors.New("ambiguous input")
	ErrArgument    = errors.New("invalid argument")
	ErrCertificate = errors.New("invalid certificate")
	ErrField       = errors.New("wrong field")
	ErrFormat      = errors.New("malformed certificate")
	ErrShape       = errors.New("wrong shape")
	ErrSyntax      = errors.New("syntax error")
	ErrTooLarge    = errors.New("too large")
	ErrUndecided   = errors.New("undecided")
	ErrUndefined   = errors.New("undefined formula")
)
