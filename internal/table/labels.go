package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/fault"
)

// How R labels the rows and columns of a matrix that has no names.
var unnamed = regexp.MustCompile(`^\[(?:,\d+|\d+,)\]$`)

// labelled finds a table whose first line and first column are labels. The sign
// of that is a corner with nothing in it: an empty cell, as spreadsheets and
// pandas save it, or no cell at all, as R and pandas print it.
func (t *Table) labelled(body span) (l layout, found bool, err error) {
	var top []span // the first two lines
	for line := range t.lines(body) {
		if t.unpadded(line) != "" {
			if top = append(top, line); len(top) == 2 {
				break
			}
		}
	}
	for _, by := range []separators{tabs, semicolons, commas, spaces} {
		if len(top) < 2 || t.declaredSeparator != 0 && by != t.declaredSeparator {
			continue
		}
		if headings := t.headings(top[0], top[1], by); headings != nil {
			return t.underHeadings(headings, span{top[1].start, body.end}, by)
		}
	}
	return l, false, nil
}

// headings returns the labels of the columns, if that is what the first line has.
func (t *Table) headings(first, second span, by separators) []string {
	if start := t.trim(first).start; start == first.start && !strings.ContainsRune(`,;"`, rune(t.text[start])) {
		return nil
	}
	pieces := func(line span) []span {
		var list []span
		for piece := range t.split(line, by) {
			if list = append(list, piece); len(list) > MaxWritten {
				return nil
			}
		}
		for len(list) > 0 && t.of(list[len(list)-1]) == "" {
			list = list[:len(list)-1]
		}
		return list
	}
	top, row := pieces(first), pieces(second)
	if len(top) == 0 || len(row) < 2 || t.of(t.unquote(row[0])) == "" {
		return nil
	}
	switch {
	case len(top) == len(row) && len(top) > 2 && t.of(t.unquote(top[0])) == "":
		top = top[1:]
	case len(top) != len(row)-1:
		return nil
	case t.unquote(top[0]) != top[0] && t.unquote(row[0]) != row[0] && t.unquote(row[1]) == row[1]:
	case by != spaces || len(top) == 1 && !unnamed.MatchString(t.of(top[0])):
		return nil
	default: // each must end where the entry below it does
		at, below, offset := first.start, second.start, 0
		for j, heading := range top {
			offset += utf8.RuneCountInString(t.text[at:heading.end])
			offset -= utf8.RuneCountInString(t.text[below:row[j+1].end])
			if at, below = heading.end, row[j+1].end; offset != 0 && !unnamed.MatchString(t.of(heading)) {
				return nil
			}
		}
	}
	labels := make([]string, len(top))
	for j, heading := range top {
		if labels[j] = t.label(heading); labels[j] == "" {
			return nil
		}
	}
	return labels
}

// underHeadings reads the rows, each of which begins with its label.
func (t *Table) underHeadings(headings []string, body span, by separators) (l layout, found bool, err error) {
	// Numbers may be a first row that lacks an entry, unless they count the columns
	// or the rows are named by words.
	numeric := !slices.ContainsFunc(headings, func(label string) bool { return !isNumeral(label) })
	heard := t.opts.Noted || t.opts.Labels != nil
	firstLabel := ""
	for cell := range t.split(span{body.start, body.start + len(t.head(body))}, by) {
		firstLabel = t.of(cell)
		break
	}
	plausible := countsFrom(0, headings) || countsFrom(1, headings) || hasWord(firstLabel)
	if numeric && (!heard || !plausible) {
		return l, false, nil
	}
	rows, err := t.rowsOf(t.lines(body))
	if err != nil {
		return l, true, err
	}
	labels := make([]string, len(rows))
	for i, row := range rows {
		var cells int
		for cell := range t.split(row, by) {
			if cells++; cells == 1 {
				labels[i], rows[i].start = t.label(cell), row.end
				continue
			}
			rows[i].start = cell.start
			break
		}
		if labels[i] == "" {
			return l, true, faultAt(row.start, fault.ErrSyntax, "this row has no label, but the first row has one")
		}
	}
	if l, err = t.choose(layout{rows: rows, by: by, labelled: true}); err != nil {
		return l, true, err
	}
	sure := unnamed.MatchString(headings[0]) || unnamed.MatchString(labels[0]) ||
		t.opts.Labels != nil && (!numeric || countsFrom(0, headings) && countsFrom(0, labels))
	if !sure {
		t.note("the first line and the first column were read as labels, because the corner is empty; " +
			"if they are entries, write 0 there")
	}
	return l, true, t.setLabels(labels, headings, &l, body.start)
}

// setLabels keeps the labels, if they fit the layout and say more than R's
// [1,] does. Either list may be nil.
func (t *Table) setLabels(rows, cols []string, l *layout, offset int) error {
	if rows != nil && len(rows) != len(l.rows) || cols != nil && len(cols) != l.cols {
		return faultAt(offset, fault.ErrShape, "the labels do not fit the %d×%d entries", len(l.rows), l.cols)
	}
	if len(rows) > 0 && !unnamed.MatchString(rows[0]) {
		t.RowLabels = rows
	}
	if len(cols) > 0 && !unnamed.MatchString(cols[0]) {
		t.ColLabels = cols
	}
	return nil
}

func (t *Table) label(cell span) string {
	return strings.ToValidUTF8(strings.Clone(t.of(t.unquote(cell))), "\ufffd")
}

// texts returns the pieces of s as labels.
func (t *Table) texts(s span, by separators) (labels []string) {
	for cell := range t.cells(&layout{by: by}, s) {
		labels = append(labels, t.label(cell))
	}
	return labels
}

func isNumeral(text string) bool {
	return strings.Trim(text, "0123456789+-−.,/eE") == "" && text != "e" && text != "E"
}

func countsFrom(first int, labels []string) bool {
	for i, label := range labels {
		if label != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}
