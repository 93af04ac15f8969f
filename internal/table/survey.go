package table

import (
	"math/big"
	"regexp"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// survey gathers what can only be judged from the whole table. This file has
// the refusals that follow from it, and notes.go has the notes.
type survey struct {
	*Table
	first map[string]int // where each name first occurs
	// exponents has numbers such as 2e1 and 2e+1, by the variable that would
	// make them a product instead.
	exponents    map[string]written
	point, comma mark
	precision    Precision
	wrapped      *big.Int // the first integer that is not below field.wrapsAt
	tabbed       bool     // tabs stand between entries of the first row

	unit                 string // as in Cell, for any of them
	unitAt               int
	imaginary, notFinite bool

	// Whether there is a variable below the first row, right of the first column,
	// and both; and how many cells of that row and column are a name alone.
	below, beside, within bool
	topNames, leftNames   int
}

func newSurvey(t *Table) *survey {
	s := &survey{Table: t, first: map[string]int{}, exponents: map[string]written{}}
	s.tabbed = len(t.layout.rows) > 0 && t.has(tabs, t.trim(t.layout.rows[0]))
	return s
}

func (s *survey) inUse(name string) bool { _, ok := s.first[name]; return ok }

// written is a number as the file has it.
type written struct {
	text   string
	offset int
}

// mark records the numbers that have a point in them, or those with a comma.
type mark struct {
	first   written
	seen    bool
	decimal bool // in one of them it cannot be a thousands separator
}

var (
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	// What precedes the 000 of "1,000" or "1 000".
	afterDigitGroup = regexp.MustCompile(`\d[,\pZ]$`)
)

func (m *mark) add(number written) {
	if !m.seen {
		m.first, m.seen = number, true
	}
	m.decimal = m.decimal || !thousands.MatchString(number.text)
}

// add takes in one cell, and changes its tree as the directives and options ask.
func (s *survey) add(cell Cell) (err error) {
	if err := s.checkLookalikes(cell); err != nil {
		return err
	}
	if err := s.addImaginary(cell); err != nil {
		return err
	}
	s.notFinite = s.notFinite || cell.notFinite
	if !cell.Tree.Constant {
		s.below, s.beside = s.below || cell.Row > 0, s.beside || cell.Col > 0
		s.within = s.within || cell.Row > 0 && cell.Col > 0
	}
	if cell.Tree.Op == expr.Variable && cell.Row == 0 {
		s.topNames++
	}
	if cell.Tree.Op == expr.Variable && cell.Col == 0 {
		s.leftNames++
	}
	if !s.opts.Fractions { // otherwise that is done
		s.measureDecimals(cell)
	}
	cell.Tree.Walk(func(n *expr.Node) {
		switch {
		case err != nil:
		case n.Op == expr.Variable:
			err = s.addVariable(n, cell.at(n.Start))
		case n.Op == expr.Number:
			if err = s.addNumber(cell, n); err == nil {
				err = s.revalue(n, cell.at(n.Start))
			}
		}
	})
	return err
}

func (s *survey) addImaginary(cell Cell) error {
	switch {
	case cell.unit == "":
		return nil
	case s.unit == "":
		s.unit, s.unitAt = cell.unit, cell.Offset
	case s.unit != cell.unit:
		return faultAt(cell.Offset, fault.ErrAmbiguous,
			"numbers end in both %s and %s, so they may not be imaginary: write * before a variable", s.unit, cell.unit)
	}
	if s.imaginary = s.imaginary || cell.imaginary; s.imaginary && s.opts.Unit == "" {
		return faultAt(cell.Offset, both(ErrComplex, fault.ErrAmbiguous),
			"this entry looks imaginary, and no square root of −1 is known in %s: read it over Q(i) or, "+
				"if %s is a variable, write * before it", s.field.name, cell.unit)
	}
	return nil
}

func (s *survey) addVariable(n *expr.Node, offset int) error {
	if s.directives.declared {
		name, ok := s.directives.byName[n.Name]
		if !ok {
			return faultAt(offset, fault.ErrSyntax, "%s is not among the variables declared on line %d",
				expr.Excerpt(n.Name), s.line(s.directives.offsets["variables"]))
		}
		n.Name = name
	} else if !s.inUse(n.Name) {
		s.first[strings.Clone(n.Name)] = offset
	}
	return nil
}

// addNumber records how a number is written.
func (s *survey) addNumber(cell Cell, n *expr.Node) error {
	number := written{cell.Text[n.Start:n.End], cell.at(n.Start)}
	if !cell.respelled {
		number.text = s.text[number.offset : number.offset+len(number.text)] // with any comma
	}
	text := number.text
	switch at := strings.IndexAny(text, ".,eE"); {
	case at < 0:
		before := s.text[max(0, number.offset-4):number.offset]
		if len(text) == 3 && text[0] == '0' && afterDigitGroup.MatchString(before) {
			return faultAt(number.offset, fault.ErrAmbiguous,
				"%s looks like part of a number with a thousands separator: remove the separator", expr.Excerpt(text))
		}
	case text[at] == '.' && !cell.respelled:
		s.point.add(number)
	case text[at] == ',':
		s.comma.add(number)
	case text[at] == '.':
	case isDigit(text[at+1]):
		s.exponents[text[at:]] = number
	default:
		s.exponents[text[at:at+1]] = number
	}
	return nil
}

func (s *survey) measureDecimals(cell Cell) {
	if !strings.ContainsAny(cell.Text, ".eE") {
		return
	}
	cell.Tree.Walk(func(n *expr.Node) {
		if n.Op == expr.Number {
			if d, err := expr.ParseDecimal(strings.Replace(cell.Text[n.Start:n.End], "*^", "e", 1)); err == nil {
				s.precision.Add(d)
			}
		}
	})
}

// revalue gives a number the value that the options ask for.
func (s *survey) revalue(n *expr.Node, offset int) error {
	switch {
	case !n.Value.IsInt():
		if s.opts.Fractions {
			n.Value = s.precision.Simplest(n.Value)
		}
	case s.opts.Structural:
	case s.opts.BitPatterns:
		element, err := s.pattern(n.Value.Num())
		if err != nil {
			return shifted(err, offset)
		}
		n.Op, n.Name, n.Value = expr.Element, element, nil
	case s.wrapped == nil && s.field.wrapsAt != nil && n.Value.Num().Cmp(s.field.wrapsAt) >= 0:
		s.wrapped = n.Value.Num()
	}
	return nil
}

// check refuses what is ambiguous in view of the whole table.
func (s *survey) check(names []string) error {
	if err := s.checkMarks(); err != nil || s.directives.declared {
		return err
	}
	for _, name := range names {
		if err := s.checkName(name); err != nil {
			return err
		}
	}
	return nil
}

// checkMarks refuses points and commas that may be thousands separators.
func (s *survey) checkMarks() error {
	doubtful := func(m mark) error {
		return faultAt(m.first.offset, fault.ErrAmbiguous, "%s is ambiguous: it may have a decimal mark or a "+
			"thousands separator; remove a separator, or add a 0 to a decimal", expr.Excerpt(m.first.text))
	}
	european := s.layout.by == semicolons
	switch point, comma := s.point, s.comma; {
	case point.seen && comma.seen:
		return faultAt(comma.first.offset, fault.ErrAmbiguous,
			"%s has a comma, but %s on line %d has a point: use one decimal mark, and no thousands separator",
			expr.Excerpt(comma.first.text), expr.Excerpt(point.first.text), s.line(point.first.offset))
	case point.seen && !point.decimal && european:
		return doubtful(point)
	case comma.seen && !comma.decimal && !european:
		return doubtful(comma)
	case comma.seen && !comma.decimal:
		s.note("the comma in %s was read as a decimal comma; if it parts thousands, remove it",
			expr.Excerpt(comma.first.text))
	}
	return nil
}

// checkName refuses a name that may be a product, or a part of a number.
func (s *survey) checkName(name string) error {
	number, inNumber := s.exponents[name]
	switch {
	case expr.RunTogether(name, s.inUse):
		return faultAt(s.first[name], fault.ErrAmbiguous, "%s is ambiguous, because each of its letters is a variable "+
			"too: write * in a product, or rename it, or list the names after %svariables", expr.Excerpt(name),
			DirectivePrefix)
	case inNumber:
		return faultAt(number.offset, fault.ErrAmbiguous,
			"%s is ambiguous, because %s is a variable: write * in a product, or a point in a number",
			expr.Excerpt(number.text), name)
	case name == s.unit:
		return faultAt(s.unitAt, fault.ErrAmbiguous, "this entry may be imaginary, but %s also stands alone: "+
			"write 1%[1]s for the square root of −1, or 2*%[1]s for twice a variable", name)
	case s.isGenerator(name):
		return faultAt(s.first[name], fault.ErrAmbiguous, "%s may be a variable or the generator of %s, whose modulus "+
			"depends on the program: write the generator as <t>, or rename the variable", name, s.stated.field)
	}
	return nil
}
