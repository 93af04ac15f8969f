package table

import (
	"fmt"
	"io"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// Options says how a reader wants its cells. The zero value is fine.
type Options struct {
	// Grammar parses one cell; nil means [expr.Parse].
	Grammar func(string) (*expr.Node, error)
	// Unit is the formula that stands for the i of 2i and 1.j. If it is empty,
	// the field's generator does, provided that its square is −1.
	Unit string
	// Commuting says that the variables commute, and that the grammar knows the
	// constants I and pi.
	Commuting bool
	// Noted says that somebody hears the notes. Without it, a guess that needs
	// a note is refused.
	Noted bool
	// Fractions and BitPatterns are as in package matio.
	Fractions, BitPatterns bool
}

// Open decodes r and reads it as a text over f. It refuses the formats that
// hold only numbers, whose lines would pass for rows.
func Open[E any](r io.Reader, f field.Field[E], opts Options) (*Table, error) {
	in, err := Sniff(r)
	if err != nil {
		return nil, err
	}
	if in.Format != Text {
		return nil, &expr.Error{Kind: fault.ErrSyntax,
			Reason: fmt.Sprintf("this is %s, which has no formulas: read it with package matio", in.Format)}
	}
	return ReadOver(in, f, opts)
}

// ReadOver is [Open] for a text that has been through [Sniff].
func ReadOver[E any](in *Input, f field.Field[E], opts Options) (*Table, error) {
	t, err := read(in, in.size, opts)
	if err != nil {
		return nil, err
	}
	return t, t.CheckField(f.String(), fault.ErrField)
}
