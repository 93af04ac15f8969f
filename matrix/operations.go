package matrix

import (
	"fmt"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// Evaluate returns A0 + Σ Ai·point[i].
func (a *Space[E]) Evaluate(point []E) (*Dense[E], error) {
	values := make([]E, len(point))
	for variable, value := range point {
		var err error
		if values[variable], err = own(a.Field(), value); err != nil {
			return nil, fmt.Errorf("matrix: value %d: %w", variable, err)
		}
	}
	return a.evaluate(1, len(point), values)
}

// EvaluateMatrices returns A0 ⊗ I + Σ Ai ⊗ point[i]: each entry becomes a
// block, with the square matrices of point in place of the variables. They
// must share a size, which is 1 if there are none.
func (a *Space[E]) EvaluateMatrices(point []*Dense[E]) (*Dense[E], error) {
	if err := checkAlike(point); err != nil {
		return nil, err
	}
	d := 1
	var values []E
	for _, x := range point {
		m := x.contents().Value
		if d = m.Rows; m.Cols != d {
			return nil, failure(ErrShape, "the substituted matrices are %d×%d, not square", d, m.Cols)
		}
		if err := checkFields(a.Field(), x.Field()); err != nil {
			return nil, err
		}
		for i := range d {
			values = append(values, m.Row(i)...)
		}
	}
	grid, err := a.evaluate(d, len(point), values)
	if err != nil || d <= 1 {
		return grid, err
	}
	// The grid is Σ X ⊗ A. A shuffle of rows and of columns makes it Σ A ⊗ X.
	e, s := a.parts()
	shuffle := func(n int) []int {
		order := make([]int, n*d)
		for k := range order {
			order[k] = k%d*n + k/d
		}
		return order
	}
	m, spare := grid.contents().Value, e.Blank(d*s.Rows, d*s.Cols)
	kernel.CopyRows(spare, m, shuffle(s.Rows))
	kernel.CopyCols(m, spare, shuffle(s.Cols))
	return grid, nil
}

func (a *Space[E]) evaluate(d, count int, values []E) (*Dense[E], error) {
	e, s := a.parts()
	if count != s.Vars {
		return nil, failure(ErrShape, "%d values for %d variables", count, s.Vars)
	}
	rows, cols := float64(d)*float64(s.Rows), float64(d)*float64(s.Cols)
	if err := checkBytes("the value", (rows+8)*(cols+8)*e.Bytes()); err != nil {
		return nil, err
	}
	value := s.Evaluate(e, linalg.Point[E]{Size: d, Vars: dense.Count(count), Entries: values})
	return wrapDense(e, linalg.AsDense(e, value)), nil
}

// Image returns the span of A·x over all coefficients A and all x in u.
func (a *Space[E]) Image(u *Subspace[E]) (*Subspace[E], error) {
	e, s := a.parts()
	if err := u.checkIn(e.Field, s.Cols); err != nil {
		return nil, err
	}
	return wrapSubspace(e, s.Image(e, u.contents().Value)), nil
}

// Preimage returns the vectors that every coefficient sends into w.
func (a *Space[E]) Preimage(w *Subspace[E]) (*Subspace[E], error) {
	e, s := a.parts()
	if err := w.checkIn(e.Field, s.Rows); err != nil {
		return nil, err
	}
	return wrapSubspace(e, s.Preimage(e, w.contents().Value)), nil
}

// Transpose returns the space with every coefficient transposed.
func (a *Space[E]) Transpose() *Space[E] {
	e, s := a.parts()
	return wrapSpace(e, s.Transpose(e), a.names())
}

// Transform returns left·a·right. With invertible matrices it is a change of
// both bases, but any that fit will do.
func (a *Space[E]) Transform(left, right *Dense[E]) (*Space[E], error) {
	if left.Field() == nil || right.Field() == nil {
		return nil, errMissing
	}
	e, s := a.parts()
	l, r := left.contents().Value, right.contents().Value
	if !field.Same(e.Field, left.Field()) || !field.Same(e.Field, right.Field()) {
		return nil, failure(ErrField, "a space over %v between matrices over %v and %v", e.Field, left.Field(), right.Field())
	}
	if l.Cols != s.Rows || r.Rows != s.Cols {
		return nil, failure(ErrShape, "a %d×%d space between a %d×%d and a %d×%d matrix", s.Rows, s.Cols, l.Rows, l.Cols, r.Rows, r.Cols)
	}
	count := float64(len(s.Used()) + 1)
	if err := checkBytes("the transformed space", count*float64(l.Rows)*float64(r.Cols)*e.Bytes()); err != nil {
		return nil, err
	}
	return wrapSpace(e, s.Transform(e, l, r), a.names()), nil
}

// DirectSum returns the block diagonal space with blocks a and b. The variables
// of b follow those of a. They keep their names if all are distinct, and
// otherwise get the default ones.
func (a *Space[E]) DirectSum(b *Space[E]) (*Space[E], error) {
	if err := checkFields(a.Field(), b.Field()); err != nil {
		return nil, err
	}
	e, s := a.parts()
	other := b.contents().Value
	var terms []linalg.Term[E]
	for term := range s.Terms(e) {
		terms = append(terms, term)
	}
	for term := range other.Terms(e) {
		if term.Var != Constant {
			term.Var += s.Vars
		}
		term.Row, term.Col = term.Row+s.Rows, term.Col+s.Cols
		terms = append(terms, term)
	}
	sum, err := sumTerms(e, s.Rows+other.Rows, s.Cols+other.Cols, s.Vars+other.Vars, terms)
	if err != nil || a.names() == nil && b.names() == nil {
		return sum, err
	}
	names := appendNames(appendNames(nil, s.Vars, a.names()), other.Vars, b.names())
	if named, err := sum.WithNames(names); err == nil {
		return named, nil
	}
	return sum, nil
}

// BlowUp returns A0 ⊗ I + Σ Ai ⊗ Xi, where each Xi is a d×d matrix of new
// variables: its entry (s, t) is variable (i·d + s)·d + t.
func (a *Space[E]) BlowUp(d int) (*Space[E], error) {
	if d < 1 {
		return nil, failure(ErrShape, "the size of a blow-up is %d, not positive", d)
	}
	e, s := a.parts()
	count := 1 + float64(s.Sparse.Len()) + float64(len(s.Dense))*float64(s.Rows)*float64(s.Cols)
	if err := checkBytes("the blow-up", count*float64(d)*float64(d)*(e.Bytes()+40)); err != nil {
		return nil, err
	}
	var terms []linalg.Term[E]
	for term := range s.Terms(e) {
		for k := range d * d {
			copied := linalg.Term[E]{Var: term.Var*d*d + k, Row: term.Row*d + k/d, Col: term.Col*d + k%d, Coef: term.Coef}
			if term.Var == Constant {
				if copied.Var = Constant; k/d != k%d {
					continue
				}
			}
			terms = append(terms, copied)
		}
	}
	return sumTerms(e, s.Rows*d, s.Cols*d, s.Vars*d*d, terms)
}
