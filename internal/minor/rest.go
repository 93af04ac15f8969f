package minor

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Numbering lists, ascending, the rows and the columns that Compact kept.
type Numbering struct {
	Rows, Cols []int32
}

// Compact drops the empty rows and columns of a space that has mostly such, so
// that work on it does not grow with its shape. Otherwise it returns s and nil.
func Compact[E any](s *linalg.Space[E]) (*linalg.Space[E], *Numbering) {
	t := s.Sparse
	if len(s.Dense) > 0 || s.Rows/4+s.Cols/4 <= t.Len()+256 {
		return s, nil
	}
	kept, terms := new(Numbering), &linalg.Terms[E]{Var: t.Var, Coef: t.Coef}
	kept.Rows, terms.Row = renumber(t.Row)
	kept.Cols, terms.Col = renumber(t.Col)
	return &linalg.Space[E]{Rows: len(kept.Rows), Cols: len(kept.Cols), Vars: s.Vars, Sparse: terms}, kept
}

// renumber returns the distinct values, ascending, and the place of each value among them.
//
//go:noinline
func renumber(values []int32) (distinct, places []int32) {
	distinct, places = slices.Clone(values), make([]int32, len(values))
	slices.Sort(distinct)
	distinct = slices.Compact(distinct)
	for k, value := range values {
		place, _ := slices.BinarySearch(distinct, value)
		places[k] = int32(place)
	}
	return distinct, places
}

// Sole returns the only nonzero coefficient of s, sharing its storage, with its
// variable. It reports false if there are several. That of a zero space is the constant.
func Sole[E any](s *linalg.Space[E]) (v linalg.Vectors[E], variable int, ok bool) {
	t := s.Sparse
	switch {
	case len(s.Dense) > 0:
		return linalg.Vectors[E]{Dense: s.Dense[0].Mat}, s.Dense[0].Var, len(s.Dense) == 1 && t.Len() == 0
	case t.Len() == 0:
		return linalg.Vectors[E]{Sparse: sparse.Zero[E](s.Rows, s.Cols)}, linalg.Constant, true
	case t.Var[0] != t.Var[t.Len()-1]:
		return v, 0, false
	}
	v.Sparse = &sparse.Matrix[E]{Cols: s.Cols, Start: sparse.Offsets(t.Row, s.Rows), Index: t.Col, Value: t.Coef}
	return v, int(t.Var[0]), true
}

// Rest returns the terms of s outside the marked rows and columns, in the shape of s.
func Rest[E any](e *kernel.Engine[E], s *linalg.Space[E], c *Cover) *linalg.Space[E] {
	if c.Size() == 0 {
		return s
	}
	rest := linalg.NewBuilder(e, s.Rows, s.Cols, 0)
	for term := range s.Terms(e) {
		if !c.Rows[term.Row] && !c.Cols[term.Col] {
			rest.Add(term)
		}
	}
	return rest.Space(s.Vars)
}
