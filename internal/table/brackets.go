package table

import (
	"cmp"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// literal reads the brackets with which s begins, and returns the rest of s.
func (t *Table) literal(s span) (l layout, rest span, err error) {
	openers := "[{"
	if t.text[s.start] == '(' { // a tuple of rows
		openers = "("
	}
	groups, rest, err := t.groups(s, openers)
	switch {
	case err != nil:
	case len(groups) > 1: // one row after another, as Sage and MATLAB print them
		l, err = t.nested(groups, true)
	default:
		l, err = t.enclosed(groups[0])
	}
	return l, rest, err
}

// groups reads the run of bracketed groups with which s begins, and returns
// their insides and the rest of s. A comma or a semicolon may follow each.
func (t *Table) groups(s span, openers string) (groups []span, rest span, err error) {
	var unclosed error
	groups, err = collectRows(func(yield func(span) bool) {
		rest = t.trim(s)
		for next := rest; next.start < next.end && strings.IndexByte(openers, t.text[next.start]) >= 0; {
			var end int
			if end, unclosed = t.closer(next); unclosed != nil || !yield(span{next.start + 1, end}) {
				return
			}
			rest = t.trim(span{end + 1, rest.end})
			if next = rest; strings.HasPrefix(t.of(next), ",") || strings.HasPrefix(t.of(next), ";") {
				next = t.trim(span{next.start + 1, next.end})
			}
		}
	})
	return groups, rest, cmp.Or(err, unclosed)
}

var bracketMarks = newByteSet("<()[]{}")

// closer returns the offset of the bracket that closes the one at s.start.
func (t *Table) closer(s span) (int, error) {
	const openers, closers = "([{", ")]}"
	var open []int
	for at := s.start; at < s.end; at++ {
		switch c := t.text[at]; c {
		case '<':
			_, length := expr.CutElement(t.text[at:s.end])
			at += max(0, length-1)
		case '(', '[', '{':
			if open = append(open, at); len(open) > expr.MaxDepth+2 {
				return 0, faultAt(at, fault.ErrTooLarge, "brackets are nested more than %d deep", expr.MaxDepth)
			}
		case ')', ']', '}':
			last := open[len(open)-1]
			if want := closers[strings.IndexByte(openers, t.text[last])]; c != want {
				return 0, faultAt(at, fault.ErrSyntax,
					`expected "%c" to close the "%c" on line %d, found "%c"`, want, t.text[last], t.line(last), c)
			}
			if open = open[:len(open)-1]; len(open) == 0 {
				return at, nil
			}
		default:
			at += bracketMarks.distance(t.text[at+1 : s.end])
		}
	}
	last := open[len(open)-1]
	return 0, faultAt(last, fault.ErrSyntax, `this "%c" is never closed: is the file cut short?`, t.text[last])
}

// enclosed finds the layout of what is inside the outer brackets.
func (t *Table) enclosed(inside span) (layout, error) {
	groups, rest, err := t.groups(inside, "[{(")
	if err != nil {
		return layout{}, err
	}
	// Parentheses make a row only as a Python tuple, with a comma in it.
	if len(groups) > 0 && (t.text[groups[0].start-1] != '(' || t.has(commas, groups[0])) {
		if text := t.of(rest); text != "" && text != "," && text != ";" {
			return layout{}, faultAt(rest.start, fault.ErrSyntax,
				"expected a row in brackets, found %s", expr.Excerpt(text))
		}
		return t.nested(groups, false)
	}
	if t.text[inside.start-1] == '{' {
		rows, _ := t.rowsOf(t.split(inside, 0)) // one row is within the limit
		return t.choose(layout{rows: rows, by: commas, bracketed: true})
	}
	if at := strings.Index(t.of(inside), ";;"); at >= 0 {
		return layout{}, faultAt(inside.start+at, fault.ErrAmbiguous,
			`";;" ends a row in MATLAB, but a column in Julia: write the rows, with one ";" after each`)
	}
	rows, err := t.rowsOf(t.split(inside, semicolons|newlines))
	if err != nil {
		return layout{}, err
	}
	if !t.has(commas, rows...) {
		return t.choose(layout{rows: rows, by: spaces, bracketed: true})
	}
	// MATLAB ends a cell at a space even beside commas; people mean a product.
	list := []layout{{rows: rows, by: commas, bracketed: true}, {rows: rows, by: commas | spaces, bracketed: true}}
	if !t.has(looseCommas, rows...) && t.has(spaces, rows...) { // [0,5 1,5] may have decimal commas
		list = append(list, layout{rows: rows, by: spaces, bracketed: true, rivalOnly: true})
	}
	return t.choose(list...)
}

// nested finds the layout of rows that each have brackets of their own. They
// are bare if no brackets enclose them all.
func (t *Table) nested(rows []span, bare bool) (layout, error) {
	listed := false // commas stand between the rows
	for i := 1; i < len(rows); i++ {
		between := t.text[rows[i-1].end:rows[i].start]
		listed = listed || strings.Contains(between, ",")
		if !bare && !strings.ContainsAny(between, ",;\n") {
			return layout{}, faultAt(rows[i].start-1, fault.ErrAmbiguous,
				"brackets side by side may be rows or blocks: put a comma between rows")
		}
	}
	byCommas := layout{rows: rows, by: commas, bracketed: true}
	bySpaces := layout{rows: rows, by: spaces, bracketed: true}
	switch {
	case t.text[rows[0].start-1] != '[' || t.has(commas, rows...):
		return t.choose(byCommas)
	case listed:
		return t.choose(byCommas, bySpaces)
	}
	return t.choose(bySpaces)
}
