package table

import (
	"io"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// Options says how a reader wants its cells. The zero value is fine.
type Options struct {
	// Grammar parses one cell; nil means [expr.Parse].
	Grammar func(string) (*expr.Node, error)
	// Unit is the element, in angle brackets, that stands for the i of 2i and
	// 1.j. If it is empty the field's generator does, provided its square is −1.
	Unit string
	// Commuting says that the grammar reads imaginary numbers itself.
	Commuting bool
	// Structural says that numbers will become variables. It then matters little
	// how they are rounded, and they may be infinite.
	Structural bool
	// Noted says that somebody hears the notes. Without it, a guess that needs
	// a note is refused.
	Noted bool
	// These are as in package matio. Labels is called by [Table.Parse].
	Fractions, BitPatterns, BitRows bool
	Labels                          func(rows, cols []string)
}

// Open decodes r and reads it as a text over f. It refuses the formats that
// hold only numbers, whose lines would pass for rows.
func Open[E any](r io.Reader, f field.Field[E], opts Options) (*Table, error) {
	in, err := Sniff(r)
	if err != nil {
		return nil, err
	}
	if in.Format != Text {
		return nil, faultAt(0, fault.ErrSyntax,
			"this is %s, which has no formulas: read it with package matio", in.Format)
	}
	return ReadOver(in, f, opts)
}

// ReadOver is [Open] for a text that has been through [Sniff]. It reads all of
// it, and finds its rows and cells. A fault in the text is an [*Error]. Time and
// memory are linear in the length of the text.
func ReadOver[E any](in *Input, f field.Field[E], opts Options) (*Table, error) {
	facts := fieldFacts{name: f.String(), finite: f.Order().Sign() > 0, wrapsAt: WrapsAt(f)}
	facts.patterns = func(modulus uint64) (patternText, string, error) {
		p, err := NewPatterns(f, modulus)
		if err != nil {
			return nil, "", err
		}
		return func(n *big.Int) (string, error) {
			element, err := p.Element(n)
			return f.Format(element), err
		}, p.Note, nil
	}
	if unit, ok := Unit(f); ok && opts.Unit == "" {
		opts.Unit = expr.QuoteElement(f.Format(unit))
	}
	return read(in, in.size, facts, opts)
}

// fieldFacts is what the layout and the notes need to know of the field.
type fieldFacts struct {
	name    string
	finite  bool
	wrapsAt *big.Int // see WrapsAt
	// patterns is NewPatterns for this field.
	patterns func(modulus uint64) (text patternText, note string, err error)
}

// patternText returns the text of the element that has a bit pattern.
type patternText func(n *big.Int) (string, error)

// Unit returns the generator of an extension field, if its square is −1.
func Unit[E any](f field.Field[E]) (unit E, ok bool) {
	extension, ok := f.(interface{ Generator() E })
	if !ok {
		return unit, false
	}
	unit = extension.Generator()
	return unit, f.IsZero(f.Add(f.Mul(unit, unit), f.One()))
}

// WrapsAt returns p for a field GF(p^k) with k > 1, and otherwise nil. There,
// somebody who writes an integer from p on has probably another element in mind.
func WrapsAt[E any](f field.Field[E]) *big.Int {
	if p := f.Characteristic(); p.Sign() > 0 && f.Order().Cmp(p) > 0 {
		return p
	}
	return nil
}
