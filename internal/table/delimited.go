package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/internal/fault"
)

// delimited finds the layout of a matrix without brackets.
func (t *Table) delimited(body span) (layout, error) {
	rows, err := t.rowsOf(t.lines(body))
	switch {
	case err != nil:
		return layout{}, err
	case t.declaredSeparator != 0:
		return t.choose(layout{rows: rows, by: t.declaredSeparator})
	case t.has(semicolons, rows...):
		return t.withSemicolons(body, rows)
	}
	return t.choose(t.candidates(rows)...)
}

// candidates lists the readings of rows that have no semicolon.
func (t *Table) candidates(rows []span) []layout {
	var list []layout
	hasCommas := t.has(commas, rows...)
	// A comma that only begins or ends a row says little, unless spaces compete.
	hasLoose := t.has(looseCommas, rows...) && slices.ContainsFunc(rows, func(row span) bool {
		return t.has(looseCommas, t.withoutEdgeCommas(row)) || t.has(spaces, t.trim(row))
	})
	hasTabs := t.has(tabs, rows...)
	if hasTabs && !hasLoose {
		list = append(list, layout{rows: rows, by: tabs})
	}
	if hasCommas {
		list = append(list, layout{rows: rows, by: commas})
	}
	if hasLoose {
		// "0,5, 1,5" and "1,000, 2,000" may be two entries.
		if t.hasTightComma(rows) {
			list = append(list, layout{rows: rows, by: looseCommas, rivalOnly: true})
		}
		return list
	}
	trimmed := make([]span, len(rows))
	for i, row := range rows {
		trimmed[i] = t.trim(row)
	}
	if hasCommas && !t.has(spaces, trimmed...) {
		// Tabs, if any, only indent or trail: the commas are what separates.
		return list[len(list)-1:]
	}
	if !hasTabs || !t.blankTabCells(rows) {
		list = append(list, layout{rows: rows, by: spaces})
	}
	return list
}

// withoutEdgeCommas leaves out the empty cells at the ends of a row.
func (t *Table) withoutEdgeCommas(row span) span {
	row = t.trim(row)
	row.start = row.end - len(strings.TrimLeft(t.of(row), ","))
	row.end = row.start + len(strings.TrimRight(t.of(row), ","))
	return row
}

func (t *Table) hasTightComma(rows []span) bool {
	for _, row := range rows {
		for at := row.start; at < row.end; at++ {
			if t.text[at] == ',' && betweenDigits(t.text, at) {
				return true
			}
		}
	}
	return false
}

// blankTabCells reports whether runs of tabs may mark blank cells rather than
// align the entries. Closing them up would move entries to other columns.
func (t *Table) blankTabCells(rows []span) bool {
	first := rows[0]
	sameCount, samePlaces := true, true
	places, indent := t.tabRuns(first), t.leadingBlanks(first, tabs)
	for _, row := range rows[1:] {
		if t.leadingBlanks(row, tabs) != indent {
			return true
		}
		sameCount = sameCount && strings.Count(t.of(row), "\t") == len(places)-1
		samePlaces = samePlaces && t.tabRuns(row) == places
	}
	return sameCount && !samePlaces
}

// tabRuns pictures which of the cells between tabs are blank.
func (t *Table) tabRuns(row span) string {
	var picture []byte
	for cell := range t.split(row, tabs) {
		picture = append(picture, byte(min(1, cell.end-cell.start)))
	}
	return string(picture)
}

// withSemicolons decides whether semicolons end cells, as in a spreadsheet
// with decimal commas, or rows, as in MATLAB.
func (t *Table) withSemicolons(body span, lines []span) (layout, error) {
	asCells := layout{rows: lines, by: semicolons}
	rows, err := t.rowsOf(t.split(body, semicolons|newlines))
	if len(rows) != len(lines) && len(lines) > 1 || err != nil {
		return t.choose(asCells)
	}
	for _, line := range lines {
		if t.leadingBlanks(line, semicolons) > 0 {
			return t.choose(asCells)
		}
	}
	if len(rows) == len(lines) { // each line merely ends with one
		return t.choose(t.candidates(rows)...)
	}
	if !t.has(commas|spaces, rows...) {
		return t.choose(asCells)
	}
	return t.choose(append(t.candidates(rows), asCells)...)
}

// checkBannerless refuses what looks like the body of a Matrix Market file:
// a size line, and then just that many entries at distinct places. Short
// tables can have this form by chance, so it lets those pass.
func (t *Table) checkBannerless(l *layout) error {
	const fewestEntries = 5
	plain := !l.bracketed && !l.labelled && l.by&(spaces|tabs) != 0
	if !plain || l.cols != 3 || len(l.rows) <= fewestEntries || t.directives.shape != nil {
		return nil
	}
	var size [3]int
	seen := map[[2]int]bool{}
	for i, row := range l.rows {
		var numbers [3]int
		col := 0
		for cell := range t.cells(l, row) {
			numbers[col], _ = strconv.Atoi(t.of(cell)) // 0, if not a number, fails below
			col++
		}
		place := [2]int{numbers[0], numbers[1]}
		if i == 0 {
			size = numbers
		} else if seen[place] {
			return nil
		} else {
			seen[place] = true
		}
		if size[2] != len(l.rows)-1 || min(place[0], place[1]) < 1 || place[0] > size[0] || place[1] > size[1] {
			return nil
		}
	}
	return faultAt(l.rows[0].start, fault.ErrAmbiguous,
		"this looks like Matrix Market without its first line: add the %%%%MatrixMarket banner or, for a table "+
			"of three columns, use commas")
}
