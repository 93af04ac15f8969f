package matio

import (
	"errors"
	"math/big"
	"sort"
	"strings"
	"sync"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

// readText reads a table, and passes on its notes.
func readText[E any](in *table.Input, f field.Field[E], room budget, opts *Options) (*matrix.Space[E], error) {
	settings := table.Options{
		Grammar: parseLinear, Noted: opts.Note != nil, Labels: opts.Labels, Structural: opts.Entries != Constant,
		Fractions: opts.Fractions, BitPatterns: opts.BitPatterns, BitRows: opts.BitRows,
	}
	if settings.Structural {
		settings.Unit = "<t>" // as textNumbers reads it
	} else if opts.ImaginaryUnit != "" {
		if _, err := newEmbedding(f, opts.ImaginaryUnit); err != nil {
			return nil, err
		}
		settings.Unit = expr.QuoteElement(opts.ImaginaryUnit)
	}
	t, err := table.ReadOver(in, f, settings)
	if err != nil {
		return nil, err
	}
	if err := room.forText(t); err != nil {
		return nil, err
	}
	defer func() {
		for _, note := range t.Notes {
			opts.note("%s", note)
		}
	}()
	if !settings.Structural {
		return linearSpace(t, f)
	}
	n, err := textNumbers(t, opts.Entries)
	if err != nil {
		return nil, err
	}
	return interpret(n, f, opts)
}

// parseLinear is expr.Parse, but says of 1/x that another package can read it.
func parseLinear(text string) (*expr.Node, error) {
	tree, err := expr.Parse(text)
	if at, ok := errors.AsType[*expr.Error](err); ok && errors.Is(err, ErrAmbiguous) {
		if _, err := expr.Free.Parse(text); err == nil {
			return nil, faultAt(at.Offset, errors.Join(ErrNonlinear, ErrAmbiguous),
				"the quotient in %s is not linear in the variables", expr.Excerpt(text))
		}
	}
	return tree, err
}

func linearSpace[E any](t *table.Table, f field.Field[E]) (*matrix.Space[E], error) {
	c := collector[E]{field: f, numbers: map[string]int{}, short: map[string]E{}, terms: make([]linalg.Term[E], 0,
		t.Nonzeros)}
	names, err := t.Parse(c.addCell)
	if err != nil {
		return nil, err
	}
	renumbered := make([]int, len(c.numbers))
	for v, name := range names {
		if provisional, ok := c.numbers[name]; ok {
			renumbered[provisional] = v
		}
	}
	for i, term := range c.terms {
		if term.Var != matrix.Constant {
			c.terms[i].Var = renumbered[term.Var]
		}
	}
	return adopt(f, t.Rows, t.Cols, len(names), c.terms).WithNames(names)
}

// textNumbers reads a table that must have no variables.
func textNumbers(t *table.Table, entries Entries) (*numbers, error) {
	n := &numbers{modulus: t.Modulus(), rows: t.Rows, cols: t.Cols}
	n.entries = make([]entry, 0, t.Nonzeros)
	short := map[string]value{}
	_, err := t.Parse(func(cell table.Cell) error {
		if !cell.Tree.Constant {
			return cause(ErrEntries,
				"the %s reading is for a matrix of numbers, but %s has a variable", entries, expr.Excerpt(cell.Text))
		}
		v, ok := short[cell.Text]
		if !ok {
			number, err := evaluate(cell)
			if err != nil || number.isZero() {
				return err
			}
			if v = n.long(number.re, number.im); len(cell.Text) <= table.Short {
				short[cell.Text] = v
			}
		}
		n.entries = append(n.entries, entry{place: placeOf(cell.Row, cell.Col), digits: v.digits, exponent: v.exponent})
		return nil
	})
	return n, err
}

// evaluate returns the value of a constant cell, in which <t> is i.
func evaluate(cell table.Cell) (g gaussian, err error) {
	if !strings.Contains(cell.Text, "<t>") {
		g.re, err = expr.Evaluate[*big.Rat](field.Rationals{}, cell.Tree)
		return g, err
	}
	parts, err := expr.Evaluate[[]*big.Rat](gaussianField(), cell.Tree)
	if err != nil {
		return g, err
	}
	if g.re = parts[0]; parts[1].Sign() != 0 {
		g.im = parts[1]
	}
	return g, nil
}

var gaussianField = sync.OnceValue(field.Gaussian)

// collector expands linear formulas into terms. It numbers the variables as it
// meets them.
type collector[E any] struct {
	field   field.Field[E]
	numbers map[string]int
	terms   []linalg.Term[E]
	bits    int64        // of all coefficients
	short   map[string]E // the values of short constants, which their cells share

	parts []part[E] // of the current cell
	like  []E
}

// part is a coefficient, with an estimate of its size, times a variable.
type part[E any] struct {
	variable, bits int
	coef           E
}

func (c *collector[E]) addCell(cell table.Cell) error {
	if cell.Tree.Constant && len(cell.Text) <= table.Short {
		return c.addShort(cell)
	}
	c.parts = c.parts[:0]
	if err := c.expand(cell, cell.Tree, part[E]{variable: matrix.Constant, coef: c.field.One()}); err != nil {
		return err
	}
	if len(c.parts) > 1 {
		sort.Slice(c.parts, func(i, j int) bool { return c.parts[i].variable < c.parts[j].variable })
	}
	for rest := c.parts; len(rest) > 0; {
		variable, bits := rest[0].variable, 0
		for c.like = c.like[:0]; len(rest) > 0 && rest[0].variable == variable; rest = rest[1:] {
			if bits += rest[0].bits; bits > expr.MaxBits {
				return cause(matrix.ErrTooLarge,
					"a coefficient of %s may need more than %d bits", expr.Excerpt(cell.Text), expr.MaxBits)
			}
			c.like = append(c.like, rest[0].coef)
		}
		c.put(cell, variable, expr.Fold(c.like, c.field.Add))
	}
	return nil
}

func (c *collector[E]) addShort(cell table.Cell) (err error) {
	value, ok := c.short[cell.Text]
	if !ok {
		if value, err = expr.Evaluate(c.field, cell.Tree); err != nil {
			return err
		}
		c.short[cell.Text] = value
	}
	c.put(cell, matrix.Constant, value)
	return nil
}

func (c *collector[E]) put(cell table.Cell, variable int, coef E) {
	if !c.field.IsZero(coef) {
		c.terms = append(c.terms, linalg.Term[E]{Var: variable, Row: cell.Row, Col: cell.Col, Coef: coef})
	}
}

// expand adds the parts of n times the constant scale. Linearity is judged by
// form, so x*y - x*y is not linear.
func (c *collector[E]) expand(cell table.Cell, n *expr.Node, scale part[E]) (err error) {
	switch {
	case n.Constant:
		if scale, err = c.times(scale, n); err != nil {
			return err
		}
		return c.add(cell, n, scale)
	case n.Op == expr.Variable:
		number, ok := c.numbers[n.Name]
		if !ok {
			number = len(c.numbers)
			c.numbers[n.Name] = number
		}
		scale.variable = number
		return c.add(cell, n, scale)
	case n.Op == expr.Negation:
		scale.coef = c.field.Neg(scale.coef)
	case n.Op == expr.Power && n.Exponent == 0:
		return c.expandUnit(cell, n, scale)
	case n.Op == expr.Power && n.Exponent != 1:
		return nonlinear(cell, n)
	case n.Op == expr.Product:
		return c.expandProduct(cell, n, scale)
	}
	for _, arg := range n.Args {
		if err := c.expand(cell, arg, scale); err != nil {
			return err
		}
	}
	return nil
}

// expandUnit reads a^0 as 1, once it has seen that a is linear and defined.
func (c *collector[E]) expandUnit(cell table.Cell, n *expr.Node, scale part[E]) error {
	before := len(c.parts)
	if err := c.expand(cell, n.Args[0], scale); err != nil {
		return err
	}
	c.parts = c.parts[:before]
	return c.add(cell, n, scale)
}

func (c *collector[E]) expandProduct(cell table.Cell, n *expr.Node, scale part[E]) (err error) {
	var linear *expr.Node
	for _, factor := range n.Args {
		switch {
		case factor.Constant:
			if scale, err = c.times(scale, factor); err != nil {
				return err
			}
		case linear != nil:
			return nonlinear(cell, n)
		default:
			linear = factor
		}
	}
	return c.expand(cell, linear, scale)
}

func (c *collector[E]) times(scale part[E], constant *expr.Node) (part[E], error) {
	value, err := expr.Evaluate(c.field, constant)
	if err != nil {
		return scale, err
	}
	scale.coef = c.field.Mul(scale.coef, value)
	scale.bits += constant.Bits
	return scale, nil
}

func (c *collector[E]) add(cell table.Cell, n *expr.Node, p part[E]) error {
	if c.bits += int64(p.bits); expr.OverBudget(c.bits, int64(cell.Offset+len(cell.Text))) {
		return faultAt(n.Start, matrix.ErrTooLarge, "%s", expr.OverBudgetReason)
	}
	c.parts = append(c.parts, p)
	return nil
}

func nonlinear(cell table.Cell, n *expr.Node) error {
	return faultAt(n.Start, ErrNonlinear, "%s is not linear in the variables", expr.Excerpt(cell.Text[n.Start:n.End]))
}
