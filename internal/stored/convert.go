package stored

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/sparse"
)

// longText is a length up to which every field of this module reads its own texts.
const longText = 100_000

// Text returns the text of an element. It refuses one too long to be read back.
func Text[E any](f field.Field[E], value E) (string, error) {
	text := f.Format(value)
	if len(text) > longText {
		if _, err := f.Parse(text); err != nil {
			return "", fmt.Errorf("a value could not be read back: %w", err)
		}
	}
	return text, nil
}

// Element reads exactly what Text writes. Another spelling is refused, since a
// short text such as 1e9999 could stand for a long number.
func Element[E any](f field.Field[E], text string) (E, error) {
	value, err := f.Parse(text)
	if err != nil {
		return value, err
	}
	if canonical := f.Format(value); canonical != text {
		return value, fmt.Errorf("%.40q is not written as %.40q", text, canonical)
	}
	return value, nil
}

// Elements is Element for each text.
func Elements[E any](f field.Field[E], texts []string) (values []E, err error) {
	values = make([]E, len(texts))
	for k, text := range texts {
		if k > 0 && text == texts[k-1] {
			values[k] = values[k-1]
		} else if values[k], err = Element(f, text); err != nil {
			return nil, fmt.Errorf("value %d: %w", k, err)
		}
	}
	return values, nil
}

// FromMat returns the form of a matrix.
func FromMat[E any](f field.Field[E], m kernel.Mat[E]) (Dense, error) {
	form := Dense{Rows: m.Rows, Cols: m.Cols, Values: make([]string, 0, m.Rows*m.Cols)}
	for i := range m.Rows {
		for _, value := range m.Row(i) {
			text, err := Text(f, value)
			if err != nil {
				return form, err
			}
			form.Values = append(form.Values, text)
		}
	}
	return form, nil
}

// ToMat returns the matrix that a form stands for.
func ToMat[E any](f field.Field[E], form Dense) (m kernel.Mat[E], err error) {
	if err := CheckOrder(form.Rows, form.Cols); err != nil {
		return m, err
	}
	if int64(form.Rows)*int64(form.Cols) != int64(len(form.Values)) {
		return m, fmt.Errorf("%d values do not make a %d×%d matrix", len(form.Values), form.Rows, form.Cols)
	}
	values, err := Elements(f, form.Values)
	if err != nil {
		return m, err
	}
	return kernel.Wrap(form.Rows, form.Cols, values), nil
}

// FromSubspace returns the form of a canonical subspace.
func FromSubspace[E any](e *kernel.Engine[E], s linalg.Subspace[E]) (Subspace, error) {
	form := Subspace{s.Ambient(), Basis{Pivots: append([]int{}, s.Pivots...)}}
	for i, pivot := range s.Pivots {
		tail := Tail{Pivot: pivot}
		for position, value := range s.Entries(e, i) {
			if position == pivot {
				continue
			}
			text, err := Text(e.Field, value)
			if err != nil {
				return form, err
			}
			tail.Positions = append(tail.Positions, position)
			tail.Values = append(tail.Values, text)
		}
		if len(tail.Positions) > 0 {
			form.Tails = append(form.Tails, tail)
		}
	}
	return form, nil
}

// ToSubspace returns the subspace that a form stands for.
func ToSubspace[E any](e *kernel.Engine[E], form Subspace) (s linalg.Subspace[E], err error) {
	if err := CheckOrder(form.Ambient); err != nil {
		return s, err
	}
	basis, tails, one := sparse.New[E](form.Ambient), form.Tails, e.One()
	for _, pivot := range form.Pivots {
		tail := Tail{Pivot: pivot}
		if len(tails) > 0 && tails[0].Pivot == pivot {
			tail, tails = tails[0], tails[1:]
		}
		if err := tail.check(form.Ambient); err != nil {
			return s, err
		}
		values, err := Elements(e.Field, tail.Values)
		if err != nil {
			return s, fmt.Errorf("pivot %d: %w", pivot, err)
		}
		basis.Put(int32(pivot), one)
		for k, position := range tail.Positions {
			basis.Put(int32(position), values[k])
		}
		basis.EndRow()
	}
	if len(tails) > 0 {
		return s, fmt.Errorf("the tail of pivot %d is out of order, or has no such pivot", tails[0].Pivot)
	}
	s, faulty := linalg.FromEchelon(e, basis)
	if faulty >= 0 {
		return s, fmt.Errorf("the vector with pivot %d breaks the reduced echelon form", form.Pivots[faulty])
	}
	return s, nil
}

// check checks that the tail fits into a vector of length n.
func (t Tail) check(n int) error {
	if len(t.Values) != len(t.Positions) {
		return fmt.Errorf("pivot %d has %d positions and %d values", t.Pivot, len(t.Positions), len(t.Values))
	}
	for _, position := range append([]int{t.Pivot}, t.Positions...) {
		if position < 0 || position >= n {
			return fmt.Errorf("position %d is outside a vector of length %d", position, n)
		}
	}
	return nil
}

func compareTerms(a, b Term) int {
	return cmp.Or(cmp.Compare(a.Var, b.Var), cmp.Compare(a.Row, b.Row), cmp.Compare(a.Col, b.Col))
}

// Settle puts a form that was just filled in order. name gives the name of a variable.
func (s *Space) Settle(name func(variable int) string) {
	slices.SortFunc(s.Terms, compareTerms)
	named := false
	for v := 0; v < s.Vars && !named; v++ {
		named = name(v) != fmt.Sprintf("x%d", v+1)
	}
	for v := 0; v < s.Vars && named; v++ {
		s.Names = append(s.Names, name(v))
	}
}

// Check checks the sizes, and that the terms ascend, so that none is repeated.
func (s *Space) Check() error {
	for k := 1; k < len(s.Terms); k++ {
		if compareTerms(s.Terms[k-1], s.Terms[k]) >= 0 {
			return fmt.Errorf("term %d is repeated or out of order", k)
		}
	}
	return CheckOrder(s.Rows, s.Cols, s.Vars)
}
