package table

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/internal/fault"
)

// layout is one way to read the text as rows of cells.
type layout struct {
	rows      []span
	by        separators // what ends a cell
	bracketed bool
	labelled  bool // the rows begin after their labels
	// rivalOnly marks a reading that is plausible enough to put another in
	// doubt, but not to be chosen.
	rivalOnly bool

	margin, cols   int // blank cells before each row, and entries in it; set by measure
	nonzeros, long int // as in Table; set by measure

	// listed, if not nil, has every cell row by row, where no separator finds them.
	listed []span
	// spell, if not nil, gives the formula of a cell that is in another notation.
	spell func(cell span) (string, error)
}

// listedLayout makes rows of cols cells each.
func (t *Table) listedLayout(cells []span, cols int) layout {
	l := layout{listed: cells, cols: cols, bracketed: true, nonzeros: len(cells), long: len(cells)}
	for row := range slices.Chunk(cells, max(1, cols)) {
		l.rows = append(l.rows, row[0])
	}
	return l
}

// listedRows is listedLayout for rows that must be full and equally long.
func (t *Table) listedRows(rows [][]span) (layout, error) {
	cols := 0
	for i, row := range rows {
		if j := slices.IndexFunc(row, t.isEmpty); j >= 0 {
			return layout{}, emptyEntry(row[j], i, j)
		}
		if cols = len(rows[0]); len(row) != cols {
			return layout{}, faultAt(row[0].start, fault.ErrShape, "row %d has %s, but row 1 has %d",
				i+1, entries(len(row)), cols)
		}
	}
	return t.listedLayout(slices.Concat(rows...), cols), nil
}

func emptyEntry(cell span, row, col int) error {
	if row == 0 && col == 0 {
		return faultAt(cell.start, fault.ErrSyntax, "entry 1 of row 1 is empty: write 0 for zero or, "+
			"if the first row and column are labels, give each row and column a name")
	}
	return faultAt(cell.start, fault.ErrSyntax, "entry %d of row %d is empty: write 0 for zero", col+1, row+1)
}

// cells yields the entries of a row, unquoted. Blank cells at its end are left
// out, and so are the first l.margin.
func (t *Table) cells(l *layout, row span) iter.Seq[span] {
	return func(yield func(span) bool) {
		skip, blanks := l.margin, 0
		var blank span
		for cell := range t.split(row, l.by) {
			switch cell = t.unquote(cell); {
			case cell.start == cell.end && skip > 0:
				skip--
			case cell.start == cell.end:
				if blanks++; blanks == 1 {
					blank = cell
				}
			default:
				for skip = 0; blanks > 0; blanks-- {
					if !yield(blank) {
						return
					}
				}
				if !yield(cell) {
					return
				}
			}
		}
	}
}

// leadingBlanks counts the blank cells with which a row begins.
func (t *Table) leadingBlanks(row span, by separators) (count int) {
	for cell := range t.split(row, by) {
		if cell = t.unquote(cell); cell.start < cell.end {
			break
		}
		count++
	}
	return count
}

// measure checks that the rows are full and equally long, and sets l.cols.
func (t *Table) measure(l *layout) error {
	if !l.bracketed && !l.labelled && len(l.rows) > 1 {
		l.margin = MaxWritten
		for _, row := range l.rows {
			if l.margin = min(l.margin, t.leadingBlanks(row, l.by)); l.margin == 0 {
				break
			}
		}
	}
	for i, row := range l.rows {
		count := 0
		for cell := range t.cells(l, row) {
			if cell.start == cell.end {
				return emptyEntry(cell, i, count)
			}
			if count++; count > MaxWritten {
				return faultAt(cell.start, fault.ErrTooLarge, "there are more than %d columns", MaxWritten)
			}
			if text := t.of(cell); !plainlyZero(text) {
				if l.nonzeros++; len(text) > Short {
					l.long++
				}
			}
		}
		if i == 0 {
			l.cols = count
		} else if count != l.cols {
			return t.ragged(l, i, count)
		}
	}
	return nil
}

// plainlyZero recognises 0, -0.0 and 0.000e+00.
func plainlyZero(text string) bool {
	for at := range len(text) {
		c := text[at]
		inExponent := at > 0 && (c == '+' || c == 'e' || c == 'E')
		if c != '0' && c != '.' && c != ',' && c != '-' && !inExponent {
			return false
		}
	}
	return true
}

// ragged explains why row i has another length than the first. A stray
// bracket or quote is the likelier cause, so it looks for a bad cell first.
func (t *Table) ragged(l *layout, i, count int) error {
	for _, row := range []span{l.rows[0], l.rows[i]} {
		if strings.ContainsAny(t.of(row), `()[]{}"`) {
			if err := t.parses(&layout{rows: []span{row}, by: l.by, margin: l.margin}); err != nil {
				return err
			}
		}
	}
	return faultAt(t.trim(l.rows[i]).start, fault.ErrShape, "row %d has %s, but row 1 (line %d) has %d, with %s",
		i+1, entries(count), t.line(l.rows[0].start), l.cols, l.describe())
}

func entries(count int) string {
	if count == 1 {
		return "1 entry"
	}
	return fmt.Sprint(count, " entries")
}

func (l *layout) describe() string {
	return map[separators]string{
		commas: "commas", looseCommas: "a comma and a space", semicolons: "semicolons",
		tabs: "tabs", spaces: "spaces", commas | spaces: "commas or spaces", digits: "nothing",
	}[l.by] + " between entries"
}

// parses checks that every cell is a formula.
func (t *Table) parses(l *layout) error {
	var bits int64
	for _, row := range l.rows {
		for cell := range t.cells(l, row) {
			if _, err := t.parseCell(l, cell, &bits); err != nil {
				return err
			}
		}
	}
	return nil
}

// choose returns the one candidate that gives a matrix. If none does, the
// error is that of the first, which is the likeliest.
func (t *Table) choose(candidates ...layout) (layout, error) {
	var fitting []layout
	var firstErr error
	for i, l := range candidates {
		err := t.measure(&l)
		if i == 0 {
			if firstErr = err; errors.Is(err, fault.ErrTooLarge) {
				return l, err
			}
		}
		if err == nil && !slices.ContainsFunc(fitting, func(m layout) bool { return t.sameCells(&l, &m) }) {
			fitting = append(fitting, l)
		}
	}
	if firstErr == nil && len(fitting) == 1 {
		return fitting[0], nil // Parse finds any bad cell
	}
	var valid []layout
	for _, l := range fitting {
		switch err := t.parses(&l); {
		case err == nil:
			valid = append(valid, l)
		case errors.Is(err, fault.ErrTooLarge): // that is no evidence against the layout
			return l, err
		case firstErr == nil:
			firstErr = err
		}
	}
	switch {
	case len(valid) == 0 || valid[0].rivalOnly:
		return layout{}, firstErr
	case len(valid) == 1:
		return valid[0], nil
	}
	a, b := valid[0], valid[1]
	return a, faultAt(t.trim(a.rows[0]).start, fault.ErrAmbiguous,
		"the layout is ambiguous: %d×%d with %s, or %d×%d with %s; write it as [[a, b], [c, d]], with decimal "+
			"points and * for products",
		len(a.rows), a.cols, a.describe(), len(b.rows), b.cols, b.describe())
}

func (t *Table) sameCells(a, b *layout) bool {
	if a.cols != b.cols || len(a.rows) != len(b.rows) {
		return false
	}
	var left, right []span
	for i := range a.rows {
		left = slices.AppendSeq(left[:0], t.cells(a, a.rows[i]))
		right = slices.AppendSeq(right[:0], t.cells(b, b.rows[i]))
		if !slices.Equal(left, right) {
			return false
		}
	}
	return true
}
