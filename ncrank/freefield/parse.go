package freefield

import (
	"errors"
	"io"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

// Parse reads a formula, in time linear in the text. Its errors wrap a
// [*ParseError], which errors.As finds.
//
// Factors may stand side by side, as in 2x or x y, but a run of letters is one
// name: xy is not a product. Decimals are exact. <t+1> is the element that the
// field's own Parse method reads from "t+1".
func Parse(text string) (*Formula, error) {
	var a *Formula
	tree, err := expr.Reciprocal.Parse(text)
	if err == nil {
		a, err = fromTree(tree)
	}
	if fault, ok := errors.AsType[*expr.Error](err); ok {
		before := text[:min(fault.Offset, len(text))]
		line := before[strings.LastIndexByte(before, '\n')+1:]
		err = &table.Error{Line: 1 + strings.Count(before, "\n"), Column: expr.Column(line, len(line)), Err: err}
	}
	return a, public(err)
}

// MustParse is [Parse] for text that is part of a program. It panics on an error.
func MustParse(text string) *Formula {
	a, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return a
}

// fromTree converts a syntax tree. Its error has the offset of the first part
// that is past a limit.
func fromTree(n *expr.Node) (*Formula, error) {
	a := &Formula{op: n.Op, exponent: n.Exponent, name: n.Name, value: n.Value, args: make([]*Formula, len(n.Args))}
	if len(n.Args) == 0 {
		a.bits = n.Bits
	}
	for i, arg := range n.Args {
		var err error
		if a.args[i], err = fromTree(arg); err != nil {
			return nil, err
		}
	}
	if a = complete(a); a.err != nil {
		return nil, &expr.Error{Offset: n.Start, Kind: matrix.ErrTooLarge, Reason: a.err.Error()}
	}
	return a, nil
}

// ReadOptions adjusts [ReadMatrix]. Nil and zero fields mean the defaults.
type ReadOptions struct {
	// Note, if not nil, is told of each choice that a person may want to check,
	// such as a first line that was skipped as a title.
	Note func(text string)
	// Fractions, BitPatterns and Labels are as in [matio.Options].
	Fractions, BitPatterns bool
	Labels                 func(rows, cols []string)
}

// ReadMatrix reads a matrix of formulas over f from the whole of r, in any text
// layout and encoding of package matio. The error for a fault at a known place
// wraps a [*ParseError]. Time and memory are linear in the text. It stops as
// soon as r returns an error, which is the way to cancel it.
//
// Matrix Market and the other sparse formats hold only numbers: read them with
// matio, and use [FromSpace].
func ReadMatrix[E any](r io.Reader, f field.Field[E], opts *ReadOptions) (*Matrix[E], error) {
	if f == nil {
		return nil, public(errNilField)
	}
	if opts == nil {
		opts = &ReadOptions{}
	}
	t, err := table.Open(r, f, table.Options{
		Grammar: expr.Free.Parse, Noted: opts.Note != nil,
		Fractions: opts.Fractions, BitPatterns: opts.BitPatterns, Labels: opts.Labels,
	})
	if err != nil {
		return nil, public(err)
	}
	const bytesPerFormula = 160 // of an entry with one symbol
	if err := t.Reserve(table.BudgetOf(r), int64(t.Nonzeros)*bytesPerFormula); err != nil {
		return nil, public(err)
	}
	a := &Matrix[E]{field: f, rows: t.Rows, cols: t.Cols}
	_, err = t.Parse(func(cell table.Cell) error {
		formula, err := fromTree(cell.Tree)
		if err != nil {
			return err
		}
		if err := checkConstants(f, cell.Tree); err != nil {
			return err
		}
		return a.put(cell.Row, cell.Col, formula)
	})
	if opts.Note != nil {
		for _, note := range t.Notes {
			opts.Note(note)
		}
	}
	if err != nil {
		return nil, public(err)
	}
	return a, nil
}

// ParseMatrix is [ReadMatrix] for a string, with the default options.
func ParseMatrix[E any](text string, f field.Field[E]) (*Matrix[E], error) {
	return ReadMatrix(strings.NewReader(text), f, nil)
}

// checkConstants finds a number that f lacks while its place is still known.
func checkConstants[E any](f field.Field[E], tree *expr.Node) (err error) {
	tree.Walk(func(n *expr.Node) {
		if err == nil && (n.Op == expr.Number || n.Op == expr.Element) {
			_, err = expr.Evaluate(f, n)
		}
	})
	return err
}
