package table

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// survey gathers what can only be judged from the whole table.
type survey struct {
	*Table
	first map[string]int // where each name first occurs
	// exponents has numbers such as 2e1 and 2e+1, by the variable that would
	// make them a product instead.
	exponents    map[string]span
	point, comma mark
	tabbed       bool // tabs stand between entries of the first row
	// Whether there is a variable below the first row, and right of the first
	// column; and how many cells of that row and column are a name alone.
	below, beside       bool
	topNames, leftNames int
}

// mark records the numbers that have a point in them, or those with a comma.
type mark struct {
	first   span
	seen    bool
	decimal bool // in one of them it cannot be a thousands separator
}

var thousands = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

func (m *mark) add(number span, text string) {
	if !m.seen {
		m.first, m.seen = number, true
	}
	m.decimal = m.decimal || !thousands.MatchString(text)
}

func (s *survey) add(cell Cell) (err error) {
	if err := s.checkLookalikes(cell); err != nil {
		return err
	}
	if !cell.Tree.Constant {
		s.below, s.beside = s.below || cell.Row > 0, s.beside || cell.Col > 0
	}
	if cell.Tree.Op == expr.Variable && cell.Row == 0 {
		s.topNames++
	}
	if cell.Tree.Op == expr.Variable && cell.Col == 0 {
		s.leftNames++
	}
	cell.Tree.Walk(func(n *expr.Node) {
		place := span{cell.Offset + n.Start, cell.Offset + n.End}
		switch {
		case err != nil:
		case n.Op == expr.Variable:
			err = s.addVariable(n, place)
		case n.Op == expr.Number:
			err = s.addNumber(place)
		}
	})
	return err
}

func (s *survey) addVariable(n *expr.Node, place span) error {
	if s.directives.declared {
		name, ok := s.directives.byName[n.Name]
		if !ok {
			return faultAt(place.start, fault.ErrSyntax, "%s is not among the variables declared on line %d",
				expr.Excerpt(n.Name), s.line(s.directives.offsets["variables"]))
		}
		n.Name = name
	} else if _, seen := s.first[n.Name]; !seen {
		s.first[strings.Clone(n.Name)] = place.start
	}
	return nil
}

func (s *survey) addNumber(place span) error {
	text := s.of(place)
	at := strings.IndexAny(text, ".,eE")
	switch {
	case at < 0:
		if len(text) == 3 && text[0] == '0' && afterDigitGroup.MatchString(s.text[max(0, place.start-4):place.start]) {
			return faultAt(place.start, fault.ErrAmbiguous, "%s looks like part of a number with a thousands separator: remove the separator", expr.Excerpt(text))
		}
	case text[at] == '.':
		s.point.add(place, text)
	case text[at] == ',':
		s.comma.add(place, text)
	case isDigit(text[at+1]):
		s.exponents[text[at:]] = place
	default:
		s.exponents[text[at:at+1]] = place
	}
	return nil
}

// afterDigitGroup matches what precedes the 000 of "1,000" or "1 000".
var afterDigitGroup = regexp.MustCompile(`\d[,\pZ]$`)

// checkNumbers refuses points and commas that may be thousands separators.
func (s *survey) checkNumbers() error {
	doubtful := func(m mark) error {
		return faultAt(m.first.start, fault.ErrAmbiguous,
			"%s is ambiguous: it may have a decimal mark or a thousands separator; remove a separator, or add a 0 to a decimal",
			expr.Excerpt(s.of(m.first)))
	}
	european := s.layout.by == semicolons
	switch {
	case s.point.seen && s.comma.seen:
		return faultAt(s.comma.first.start, fault.ErrAmbiguous, "%s has a comma, but %s on line %d has a point: use one decimal mark, and no thousands separator",
			expr.Excerpt(s.of(s.comma.first)), expr.Excerpt(s.of(s.point.first)), s.line(s.point.first.start))
	case s.point.seen && !s.point.decimal && european:
		return doubtful(s.point)
	case s.comma.seen && !s.comma.decimal && !european:
		return doubtful(s.comma)
	case s.comma.seen && !s.comma.decimal:
		s.note("the comma in %s was read as a decimal comma", expr.Excerpt(s.of(s.comma.first)))
	}
	return nil
}

// checkNames refuses names that may be products, and notes those that may be
// constants or labels.
func (s *survey) checkNames(names []string) error {
	inUse := func(name string) bool { _, ok := s.first[name]; return ok }
	for _, name := range names {
		if expr.RunTogether(name, inUse) {
			return faultAt(s.first[name], fault.ErrAmbiguous,
				"%s is ambiguous, because each of its letters is a variable too: write * in a product, or rename it, or list the names after %svariables",
				expr.Excerpt(name), DirectivePrefix)
		}
		if number, ok := s.exponents[name]; ok {
			return faultAt(number.start, fault.ErrAmbiguous, "%s is ambiguous, because %s is a variable: write * in a product, or a point in a number",
				expr.Excerpt(s.of(number)), name)
		}
		if plain := norm.NFKC.String(name); plain != name && inUse(plain) {
			s.note("%s and %s were read as two variables", name, plain)
		}
		// In a run such as g, h, i the letter is plainly a variable.
		if name == "i" && !inUse("h") && !inUse("j") || name == "I" && !inUse("H") && !inUse("J") ||
			name == "im" || name == "pi" || name == "Pi" || name == "π" {
			s.note("%s was read as a variable, not as a constant", name)
		}
	}
	if !s.layout.bracketed && s.Rows > 1 && s.Cols > 1 {
		if s.topNames == s.Cols && !s.below {
			s.note("line %d was read as a row of variables; if it has column headings, put # before it", s.line(s.layout.rows[0].start))
		} else if s.leftNames == s.Rows && (!s.beside || s.topNames == s.Cols && len(names) == s.Rows+s.Cols-1) {
			s.note("the first column was read as variables; if it has row labels, remove it")
		}
	}
	return nil
}
