package table

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// Error is a fault at one place in the text.
type Error struct {
	Line, Column int // from 1; the column counts characters
	// Err gives the cause. It matches one of the kinds in package
	// fault, unless the caller of [Table.Parse] chose another kind.
	Err error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d, column %d: %v", e.Line, e.Column, e.Err) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// faultAt returns an error at an offset in the text, for locate to finish.
func faultAt(offset int, kind error, format string, args ...any) error {
	return &expr.Error{Offset: offset, Kind: kind, Reason: fmt.Sprintf(format, args...)}
}

// shifted moves a fault in a cell to the cell's place in the text.
func shifted(err error, start int) error {
	var at *expr.Error
	if errors.As(err, &at) {
		return &expr.Error{Offset: start + at.Offset, Kind: at.Kind, Reason: at.Reason}
	}
	return err
}

// locate gives a fault its line and column.
func (t *Table) locate(err error) error {
	var at *expr.Error
	if !errors.As(err, &at) {
		return err
	}
	offset := min(at.Offset, len(t.source))
	if r, size := utf8.DecodeRuneInString(t.source[offset:]); r == utf8.RuneError && size == 1 {
		err = faultAt(offset, fault.ErrSyntax, "the byte %#x is not UTF-8: save the file as UTF-8", t.source[offset])
	}
	start := strings.LastIndexByte(t.source[:offset], '\n') + 1
	return &Error{Line: t.line(offset), Column: expr.Column(t.source[start:], offset-start), Err: err}
}

// both is a kind of error that matches two others.
func both(a, b error) error { return errors.Join(a, b) }

// afterMatrix refuses the text that follows a matrix.
func (t *Table) afterMatrix(rest span) error {
	return faultAt(rest.start, fault.ErrSyntax,
		"unexpected %s after the matrix: it could change the meaning, so apply it first or remove it",
		expr.Excerpt(t.of(t.trim(rest))))
}
