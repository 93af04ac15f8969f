package table

import (
	"errors"
	"iter"
	"maps"
	"slices"

	"github.com/edmonds/edmonds/internal/expr"
)

// Cell is one parsed entry.
type Cell struct {
	Row, Col int // from 0
	// Text is the formula, to which the offsets in Tree refer.
	Text string
	Tree *expr.Node
	// Offset is where the cell begins in the file, for [Table.Locate].
	Offset int

	respelled bool   // Text is not byte for byte what the file has
	unit      string // the i, j or im that follows a number, if any
	imaginary bool   // that number is not zero
	notFinite bool
}

// at returns the place in the file of an offset in the cell's text.
func (c Cell) at(offset int) int {
	if c.respelled {
		return c.Offset
	}
	return c.Offset + offset
}

// place moves a fault in the cell's text to its place in the file.
func (c Cell) place(err error) error {
	if at, ok := errors.AsType[*expr.Error](err); ok {
		return &expr.Error{Offset: c.at(at.Offset), Kind: at.Kind, Reason: at.Reason}
	}
	return err
}

// Locate turns an [*expr.Error] about a cell's text into an [*Error] with the
// line and column in the file. Other errors pass unchanged.
func (t *Table) Locate(cell Cell, err error) error { return t.locate(cell.place(err)) }

// Parse parses the cells row by row, and calls visit for each but those that
// are just "0". It stops at the first error, which it passes through
// [Table.Locate]. Some ambiguities show only once every cell is seen, so what
// visit has gathered counts only if the error is nil.
//
// It returns the names of the variables: in their declared order if there is
// one, and otherwise sorted with numbers by value, so that x2 precedes x10.
func (t *Table) Parse(visit func(Cell) error) (names []string, err error) {
	s := newSurvey(t)
	if t.opts.Fractions {
		if err := t.walk(func(cell Cell) error { s.measureDecimals(cell); return nil }); err != nil {
			return nil, err
		}
	}
	err = t.walk(func(cell Cell) error {
		if err := s.add(cell); err != nil {
			return t.locate(err)
		}
		return t.Locate(cell, visit(cell))
	})
	if err != nil {
		return nil, err
	}
	if names = t.directives.names; !t.directives.declared {
		names = slices.SortedFunc(maps.Keys(s.first), CompareNames)
	}
	if err := s.check(names); err != nil {
		return nil, t.locate(err)
	}
	s.addNotes(names)
	if t.opts.Labels != nil && (t.RowLabels != nil || t.ColLabels != nil) {
		t.opts.Labels(t.RowLabels, t.ColLabels)
	}
	return names, nil
}

// walk parses each cell that is not just "0".
func (t *Table) walk(visit func(Cell) error) error {
	const bytesBetweenChecks = 1 << 16
	var bits int64
	unchecked := 0 // bytes since the budget was last asked
	for i := range t.layout.rows {
		col := -1
		for place := range t.row(i) {
			if col++; t.of(place) == "0" && t.layout.spell == nil {
				continue
			}
			if unchecked += len(t.of(place)) + 1; unchecked > bytesBetweenChecks {
				if err := t.budget.Reserve(0); err != nil {
					return err
				}
				unchecked = 0
			}
			cell, err := t.parseCell(&t.layout, place, &bits)
			if err != nil {
				return t.locate(err)
			}
			cell.Row, cell.Col = i, col
			if err := visit(cell); err != nil {
				return err
			}
		}
	}
	return nil
}

// row yields the cells of a row of the settled layout.
func (t *Table) row(i int) iter.Seq[span] {
	l := &t.layout
	if l.listed != nil {
		return slices.Values(l.listed[i*l.cols : (i+1)*l.cols])
	}
	return t.cells(l, l.rows[i])
}
