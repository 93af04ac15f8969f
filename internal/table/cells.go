package table

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// Cell is one parsed entry.
type Cell struct {
	Row, Col int // from 0
	// Text is the formula, to which the offsets in Tree refer.
	Text string
	Tree *expr.Node
	// Offset is where Text begins in the file, for [Table.Locate].
	Offset int
}

// Locate turns an [*expr.Error] about a cell's text into an [*Error] with the
// line and column in the file. Other errors pass unchanged.
func (t *Table) Locate(cell Cell, err error) error { return t.locate(shifted(err, cell.Offset)) }

// Parse parses the cells row by row, and calls visit for each but those that
// are just "0". It stops at the first error, which it passes through
// [Table.Locate]. Some ambiguities show only once every cell is seen, so what
// visit has gathered counts only if the error is nil.
//
// It returns the names of the variables: in their declared order if there is
// one, and otherwise sorted with numbers by value, so that x2 precedes x10.
func (t *Table) Parse(visit func(Cell) error) (names []string, err error) {
	s := survey{Table: t, first: map[string]int{}, exponents: map[string]span{}}
	s.tabbed = len(t.layout.rows) > 0 && t.has(tabs, t.trim(t.layout.rows[0]))
	var bits int64
	const bytesBetweenChecks = 1 << 16
	checked := 0 // the offset at which the budget was last asked
	for i, row := range t.layout.rows {
		col := -1
		for place := range t.cells(&t.layout, row) {
			if col++; t.of(place) == "0" {
				continue
			}
			if place.start-checked > bytesBetweenChecks {
				if err := t.budget.Reserve(0); err != nil {
					return nil, err
				}
				checked = place.start
			}
			text, tree, err := t.parseCell(place, &bits)
			if err != nil {
				return nil, t.locate(err)
			}
			cell := Cell{Row: i, Col: col, Text: text, Tree: tree, Offset: place.start}
			if err := s.add(cell); err != nil {
				return nil, t.locate(err)
			}
			if err := visit(cell); err != nil {
				return nil, t.Locate(cell, err)
			}
		}
	}
	if err := s.checkNumbers(); err != nil {
		return nil, t.locate(err)
	}
	if t.directives.declared {
		return t.directives.names, nil
	}
	names = slices.SortedFunc(maps.Keys(s.first), compareNames)
	if err := s.checkNames(names); err != nil {
		return nil, t.locate(err)
	}
	return names, nil
}

// parseCell parses a cell, and adds the size of its numbers to bits. A comma
// that is left between two digits, outside an index or an element, is a decimal
// comma.
func (t *Table) parseCell(cell span, bits *int64) (string, *expr.Node, error) {
	text := t.of(cell)
	if strings.Contains(text, ",") {
		pointed := []byte(text)
		for at, depth := 0, 0; at < len(text); at++ {
			switch text[at] {
			case '[', '{':
				depth++
			case ']', '}':
				depth--
			case '<':
				_, length := expr.CutElement(text[at:])
				at += max(0, length-1)
			case ',':
				if depth == 0 && t.betweenDigits(cell.start+at) {
					pointed[at] = '.'
				}
			}
		}
		text = string(pointed)
	}
	tree, err := t.opts.Grammar(text)
	if err != nil {
		return "", nil, shifted(err, cell.start)
	}
	tree.Walk(func(n *expr.Node) { *bits += n.Cost() })
	if expr.OverBudget(*bits, int64(cell.end)) {
		return "", nil, faultAt(cell.start, fault.ErrTooLarge, "%s", expr.OverBudgetReason)
	}
	return text, tree, nil
}

// compareNames orders names by their bytes, but runs of digits by their value.
func compareNames(a, b string) int {
	for x, y := a, b; x != "" && y != ""; {
		if !isDigit(x[0]) || !isDigit(y[0]) {
			if x[0] != y[0] {
				return cmp.Compare(x[0], y[0])
			}
			x, y = x[1:], y[1:]
		} else {
			var m, n string
			m, x = cutNumber(x)
			n, y = cutNumber(y)
			if order := cmp.Or(cmp.Compare(len(m), len(n)), strings.Compare(m, n)); order != 0 {
				return order
			}
		}
		if (x == "") != (y == "") {
			return cmp.Compare(len(x), len(y))
		}
	}
	return strings.Compare(a, b)
}

// cutNumber splits off the leading digits of text, without leading zeros.
func cutNumber(text string) (digits, rest string) {
	end := 0
	for end < len(text) && isDigit(text[end]) {
		end++
	}
	return strings.TrimLeft(text[:end], "0"), text[end:]
}
