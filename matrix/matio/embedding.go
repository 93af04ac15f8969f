package matio

import (
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

// embedding carries complex rationals into a field, and back where it can.
type embedding[E any] struct {
	field   field.Field[E]
	unit    E // a square root of −1, if hasUnit
	hasUnit bool
}

// newEmbedding takes the imaginary unit from its text if there is one, and
// otherwise from the field's generator. It never searches for a root: the two
// roots of a finite field can give different ranks.
func newEmbedding[E any](f field.Field[E], unit string) (embedding[E], error) {
	m := embedding[E]{field: f}
	isRoot := func(a E) bool { return f.IsZero(f.Add(f.Mul(a, a), f.One())) }
	if unit != "" {
		root, err := f.Parse(unit)
		if err != nil || !isRoot(root) {
			return m, cause(matrix.ErrField, "%s is not a square root of −1 in %s", expr.Excerpt(unit), f)
		}
		m.unit, m.hasUnit = root, true
	} else {
		m.unit, m.hasUnit = table.Unit(f)
	}
	return m, nil
}

// element returns the image of g. The error is ErrComplex or matrix.ErrField.
func (m embedding[E]) element(g gaussian) (E, error) {
	if same, ok := any(g.re).(E); ok && g.im == nil && any(m.field) == any(field.Rationals{}) {
		return same, nil // spares a copy of each of millions of entries
	}
	re, err := field.FromRat(m.field, g.re)
	if g.im != nil && !m.hasUnit {
		return re, ErrComplex
	}
	if err == nil && g.im != nil {
		var im E
		if im, err = field.FromRat(m.field, g.im); err == nil {
			re = m.field.Add(re, m.field.Mul(im, m.unit))
		}
	}
	if err != nil {
		return re, matrix.ErrField
	}
	return re, nil
}

// whyNot completes a sentence about a number that has no image.
func (m embedding[E]) whyNot(g gaussian) string {
	if g.im != nil && !m.hasUnit {
		return fmt.Sprintf("is complex, and no square root of −1 is known in %s", m.field)
	}
	return fmt.Sprintf("has no value in %s, where its denominator is zero", m.field)
}

// number returns a complex rational whose image is a, if it can find one.
// Nothing is assumed of the field's notation: each guess is checked.
func (m embedding[E]) number(a E) (g gaussian, ok bool) {
	switch a := any(a).(type) {
	case *big.Rat:
		g.re = a
	case []*big.Rat:
		if len(a) == 2 && a[1].Sign() != 0 {
			g = gaussian{a[0], a[1]}
		}
	}
	if g.re == nil {
		if g.re, ok = plainRational(m.field.Format(a)); !ok {
			return g, false
		}
	}
	image, err := m.element(g)
	return g, err == nil && m.field.Equal(image, a)
}

// plainRational reads "-3" or "22/7", and nothing more elaborate.
func plainRational(text string) (*big.Rat, bool) {
	for i, c := range []byte(text) {
		if (c < '0' || c > '9') && c != '/' && (c != '-' || i > 0) {
			return nil, false
		}
	}
	return new(big.Rat).SetString(text)
}
