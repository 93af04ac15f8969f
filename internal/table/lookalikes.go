package table

import (
	"regexp"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

const (
	months = `(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)`
	// In German, French, Spanish, Italian, Portuguese and Dutch too.
	anyMonths = `(?i:` + months +
		`|mrz|mär|mai|okt|dez|janv|févr|mars|avr|juin|juil|août|sept|déc|ene|abr|ago|dic|gen|mag|giu|lug|set|` +
		`ott|fev|out|mrt|mei)`
)

var (
	// What a spreadsheet makes of a fraction such as 1/2.
	date = regexp.MustCompile(`^(\d\d?-` + months + `(-\d+)?|(\d\d-|\d\d?\. )` + anyMonths + `(-\d+)?|` + months +
		`-\d\d|\d{4}-\d\d-\d\d|\d\d?/\d\d?/(\d\d){1,2})$`)
	// Julia prints a dot for zero, and accounts print a dash.
	loneMark = regexp.MustCompile(`(?:\t|  )([-−–⋅·*])(?:\t|  )`)
	// The second half of 1 234 or of 1 1/2.
	secondHalf = regexp.MustCompile(`^(\d{3}([.,]\d+)?|\d+/\d+)$`)
)

// checkLookalikes refuses a cell that is a formula only by accident.
func (s *survey) checkLookalikes(cell Cell) error {
	if cell.respelled {
		return nil
	}
	text, spaced := cell.Text, s.layout.by&spaces != 0
	refuse := func(format string) error {
		return faultAt(cell.Offset, fault.ErrAmbiguous, format, expr.Excerpt(text))
	}
	if mayBeDate(cell) && date.MatchString(text) {
		return refuse("%s looks like a date, which is what a spreadsheet makes of a fraction; if it is a " +
			"formula, put it in parentheses")
	}
	if text[0] == '(' && !s.layout.bracketed {
		if cell.Tree.Op == expr.Number {
			return refuse("%s is ambiguous, because accounts write negative numbers so: use a minus, or drop " +
				"the parentheses")
		}
		inside := s.trim(span{cell.Offset + 1, cell.Offset + len(text) - 1})
		if s.Cols == 1 && cell.Tree.End < len(text) && s.has(spaces, inside) {
			return refuse("%s may be one entry or a row: put a row in square brackets, or drop the spaces")
		}
	}
	if spaced && (strings.Contains(text, "\t") || strings.Contains(text, "  ")) {
		if found := loneMark.FindStringSubmatchIndex(text); found != nil {
			return faultAt(cell.Offset+found[2], fault.ErrAmbiguous,
				"%s may be an operator or an entry: write 0 for zero, or close up the formula",
				expr.Excerpt(text[found[2]:found[3]]))
		}
	}
	if spaced && cell.Col > 0 && s.afterWeakSpace(cell.Offset) && secondHalf.MatchString(text) {
		return refuse("%s may belong to the number before it: remove a thousands separator, write 1 1/2 as 3/2, " +
			"or put commas between entries")
	}
	return nil
}

// mayBeDate spares most cells the cost of a regular expression.
func mayBeDate(cell Cell) bool {
	text := cell.Text
	return cell.Tree.Op != expr.Number && len(text) <= len("01-févr-2000") &&
		(len(cell.Tree.Args) > 2 || !cell.Tree.Constant && len(text) >= len("1-Jan"))
}

// afterWeakSpace reports whether a digit and one space come before an offset,
// and that space is of a kind that people also put inside a number.
func (s *survey) afterWeakSpace(at int) bool {
	for _, space := range []string{"\u00a0", "\u202f", "\u2009", " "} {
		if before, ok := strings.CutSuffix(s.text[:at], space); ok {
			return before != "" && isDigit(before[len(before)-1]) && (space != " " || s.tabbed)
		}
	}
	return false
}
