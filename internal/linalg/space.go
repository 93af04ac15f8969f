package linalg

import (
	"iter"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// Space is A0 + A1·x1 + … + Am·xm. Each nonzero coefficient is either in Dense
// or in Sparse. It is never changed.
type Space[E any] struct {
	Rows, Cols, Vars int
	Dense            []Coefficient[E] // by ascending Var
	Sparse           *Terms[E]
}

// Coefficient is the dense matrix that multiplies one variable.
type Coefficient[E any] struct {
	Var int
	Mat kernel.Mat[E]
}

// NewSpace sums the terms, whose indices must be in range. It reorders and
// overwrites them.
func NewSpace[E any](e *kernel.Engine[E], rows, cols, vars int, terms []Term[E]) *Space[E] {
	SortTerms(terms)
	merged := terms[:0]
	for k := 0; k < len(terms); {
		term := terms[k]
		for k++; k < len(terms) && CompareTerms(term, terms[k]) == 0; k++ {
			term.Coef = e.Add(term.Coef, terms[k].Coef)
		}
		if !e.IsZero(term.Coef) {
			merged = append(merged, term)
		}
	}
	s := &Space[E]{Rows: rows, Cols: cols, Vars: vars}
	thin := merged[:0]
	for start, end := 0, 0; start < len(merged); start = end {
		for end < len(merged) && merged[end].Var == merged[start].Var {
			end++
		}
		if !crowded(end-start, rows, cols) {
			thin = append(thin, merged[start:end]...)
			continue
		}
		m := e.Zeros(rows, cols)
		for _, term := range merged[start:end] {
			m.Set(term.Row, term.Col, term.Coef)
		}
		s.Dense = append(s.Dense, Coefficient[E]{merged[start].Var, m})
	}
	s.Sparse = newTerms[E](len(thin))
	for _, term := range thin {
		s.Sparse.put(term)
	}
	return s
}

// SpaceOf returns the space with the given coefficients, by ascending Var. It
// keeps the matrices.
func SpaceOf[E any](e *kernel.Engine[E], rows, cols, vars int, coefficients []Coefficient[E]) *Space[E] {
	s := &Space[E]{Rows: rows, Cols: cols, Vars: vars, Sparse: newTerms[E](0)}
	for _, c := range coefficients {
		entries := 0
		for i := 0; i < rows && !crowded(entries, rows, cols); i++ {
			for range (Vectors[E]{Dense: c.Mat}).Entries(e, i) {
				entries++
			}
		}
		if crowded(entries, rows, cols) {
			s.Dense = append(s.Dense, c)
			continue
		}
		for term := range c.terms(e) {
			s.Sparse.put(term)
		}
	}
	return s
}

//go:noinline
func (c Coefficient[E]) terms(e *kernel.Engine[E]) iter.Seq[Term[E]] {
	return func(yield func(Term[E]) bool) {
		for i := range c.Mat.Rows {
			for j, value := range c.Mat.Row(i) {
				if !e.IsZero(value) && !yield(Term[E]{Var: c.Var, Row: i, Col: j, Coef: value}) {
					return
				}
			}
		}
	}
}

// Terms yields the nonzeros in the order of CompareTerms.
//
//go:noinline
func (s *Space[E]) Terms(e *kernel.Engine[E]) iter.Seq[Term[E]] {
	return func(yield func(Term[E]) bool) {
		next := 0
		sparseBefore := func(variable int) bool {
			for ; next < s.Sparse.Len() && int(s.Sparse.Var[next]) < variable; next++ {
				if !yield(s.Sparse.At(next)) {
					return false
				}
			}
			return true
		}
		for _, c := range s.Dense {
			if !sparseBefore(c.Var) {
				return
			}
			for term := range c.terms(e) {
				if !yield(term) {
					return
				}
			}
		}
		sparseBefore(s.Vars)
	}
}

// HasConstant reports whether A0 is nonzero.
func (s *Space[E]) HasConstant() bool {
	return len(s.Dense) > 0 && s.Dense[0].Var == Constant || s.Sparse.Len() > 0 && s.Sparse.Var[0] == Constant
}

// Used returns the variables with a nonzero coefficient, ascending, without Constant.
func (s *Space[E]) Used() []int {
	var used []int
	for _, c := range s.Dense {
		used = append(used, c.Var)
	}
	return addUsed(used, s.Sparse.Var)
}

// addUsed adds the variables of the sparse terms to those of the dense coefficients.
//
//go:noinline
func addUsed(used []int, ofTerms []int32) []int {
	for k, variable := range ofTerms {
		if k == 0 || variable != ofTerms[k-1] {
			used = append(used, int(variable))
		}
	}
	slices.Sort(used)
	if len(used) > 0 && used[0] == Constant {
		return used[1:]
	}
	return used
}

// Coefficient returns a new dense copy of the coefficient of a variable.
func (s *Space[E]) Coefficient(e *kernel.Engine[E], variable int) kernel.Mat[E] {
	if at, ok := slices.BinarySearchFunc(s.Dense, variable, func(c Coefficient[E], v int) int { return c.Var - v }); ok {
		return e.Clone(s.Dense[at].Mat)
	}
	m, t := e.Zeros(s.Rows, s.Cols), s.Sparse
	for k, _ := slices.BinarySearch(t.Var, int32(variable)); k < t.Len() && int(t.Var[k]) == variable; k++ {
		m.Set(int(t.Row[k]), int(t.Col[k]), t.Coef[k])
	}
	return m
}

// Transpose transposes every coefficient.
func (s *Space[E]) Transpose(e *kernel.Engine[E]) *Space[E] {
	t := &Space[E]{Rows: s.Cols, Cols: s.Rows, Vars: s.Vars, Sparse: s.Sparse.transpose()}
	for _, c := range s.Dense {
		t.Dense = append(t.Dense, Coefficient[E]{c.Var, e.Transpose(c.Mat)})
	}
	return t
}

// MapSpace returns the image of s in another field, and whether every entry
// has an image.
func MapSpace[E, F any](to *kernel.Engine[F], s *Space[E], image func(E) (F, bool)) (*Space[F], bool) {
	area := float64(len(s.Dense)) * float64(s.Rows) * float64(s.Cols)
	to.Env.Reserve("a copy of the space", (area+3*float64(s.Sparse.Len()))*to.Bytes())
	mapped := &Space[F]{Rows: s.Rows, Cols: s.Cols, Vars: s.Vars, Sparse: newTerms[F](s.Sparse.Len())}
	for _, c := range s.Dense {
		m, ok := MapVectors(to, Vectors[E]{Dense: c.Mat}, image)
		if !ok {
			return nil, false
		}
		if !to.AllZero(m.Dense) {
			mapped.Dense = append(mapped.Dense, Coefficient[F]{c.Var, m.Dense})
		}
	}
	values := make([]F, s.Sparse.Len())
	if !mapElements(to, values, s.Sparse.Coef, image) {
		return nil, false
	}
	for k, value := range values {
		if term := s.Sparse.At(k); !to.IsZero(value) {
			mapped.Sparse.put(Term[F]{Var: term.Var, Row: term.Row, Col: term.Col, Coef: value})
		}
	}
	return mapped, true
}

// Transform returns left·s·right. A coefficient with few terms costs only as
// many rank-one products.
func (s *Space[E]) Transform(e *kernel.Engine[E], left, right kernel.Mat[E]) *Space[E] {
	var products []Coefficient[E]
	for _, c := range s.Dense {
		products = append(products, Coefficient[E]{c.Var, e.Product(e.Product(left, c.Mat), right)})
	}
	t := s.Sparse
	for start, end := 0, 0; start < t.Len(); start = end {
		var rows []int // those in which the coefficient has terms
		for ; end < t.Len() && t.Var[end] == t.Var[start]; end++ {
			if end == start || t.Row[end] != t.Row[end-1] {
				rows = append(rows, int(t.Row[end]))
			}
		}
		columns, combined := e.Blank(left.Rows, len(rows)), e.Zeros(len(rows), right.Cols)
		kernel.CopyCols(columns, left, rows)
		for k := start; k < end; k++ {
			i, _ := slices.BinarySearch(rows, int(t.Row[k]))
			e.AddScaled(combined.Row(i), right.Row(int(t.Col[k])), t.Coef[k])
		}
		products = append(products, Coefficient[E]{int(t.Var[start]), e.Product(columns, combined)})
	}
	SortCoefficients(products)
	return SpaceOf(e, left.Rows, right.Cols, s.Vars, products)
}

// WithoutConstant returns s with A0 left out. It shares the storage of s.
func WithoutConstant[E any](s *Space[E]) *Space[E] {
	rest, t := *s, s.Sparse
	if len(s.Dense) > 0 && s.Dense[0].Var == Constant {
		rest.Dense = s.Dense[1:]
	}
	if k, _ := slices.BinarySearch(t.Var, 0); k > 0 {
		rest.Sparse = &Terms[E]{Var: t.Var[k:], Row: t.Row[k:], Col: t.Col[k:], Coef: t.Coef[k:]}
	}
	return &rest
}
