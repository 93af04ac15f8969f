package matrix

import (
	"fmt"
	"iter"
	"sort"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/linalg"
)

// Sparse is a matrix of numbers that takes memory in proportion to its nonzeros,
// whatever its shape. It never changes, so goroutines may share it. The zero value
// is no matrix: its methods that return an error return one that matches [ErrShape].
//
// Its eliminations take a context, use every core, and fail with [ErrTooLarge]
// if one allocation needs more than the default memory limit. For other limits, or a
// certificate of the rank, pass [Sparse.Space] to the function Rank of package ncrank.
type Sparse[E any] struct {
	space *Space[E] // with no variables
}

// Entry is a value in a row and a column, both counted from 0.
type Entry[E any] struct {
	Row, Col int
	Value    E
}

// NewSparse returns the rows×cols matrix that is the sum of the entries, in any
// order. Entries in the same place add up.
func NewSparse[E any](f field.Field[E], rows, cols int, entries []Entry[E]) (*Sparse[E], error) {
	terms := make([]Term[E], len(entries))
	for k, entry := range entries {
		terms[k] = Term[E]{Var: Constant, Row: entry.Row, Col: entry.Col, Coef: entry.Value}
	}
	space, err := NewSparseSpace(f, rows, cols, 0, terms)
	if err != nil {
		return nil, err
	}
	return &Sparse[E]{space}, nil
}

// SparseFromDense returns a copy of a.
func SparseFromDense[E any](a *Dense[E]) (*Sparse[E], error) {
	space, err := NewAffineSpace(a)
	if err != nil {
		return nil, err
	}
	return &Sparse[E]{space}, nil
}

// SparseFromSpace returns the constant term of a space in which no variable occurs,
// such as package matio reads from a file of numbers. It copies nothing. If a
// variable occurs, the error matches [ErrShape].
func SparseFromSpace[E any](a *Space[E]) (*Sparse[E], error) {
	if a.Field() == nil {
		return nil, errMissing
	}
	e, s := a.parts()
	if used := s.Used(); len(used) > 0 {
		return nil, failure(ErrShape, "the variable %s occurs, so this is no matrix of numbers", a.Name(used[0]))
	}
	constant := *s
	constant.Vars = 0
	return &Sparse[E]{wrapSpace(e, &constant, nil)}, nil
}

// Field returns the field of the entries, or nil for a nil pointer or the zero value.
func (a *Sparse[E]) Field() field.Field[E] { return a.Space().Field() }

// Space returns a as the constant term of a space with no variables, or nil for
// a nil pointer or the zero value. It copies nothing.
func (a *Sparse[E]) Space() *Space[E] {
	if a == nil {
		return nil
	}
	return a.space
}

// Dims returns the numbers of rows and columns.
func (a *Sparse[E]) Dims() (rows, cols int) {
	if a.Field() == nil {
		return 0, 0
	}
	return a.space.Dims()
}

// At returns the entry in row i and column j, in time logarithmic in the nonzeros.
// It panics if that is outside the matrix.
func (a *Sparse[E]) At(i, j int) E {
	if rows, cols := a.Dims(); i < 0 || i >= rows || j < 0 || j >= cols {
		panic(failure(ErrShape, "(%d, %d) is outside the %d×%d matrix", i, j, rows, cols))
	}
	e, s := a.space.parts()
	if len(s.Dense) > 0 {
		return s.Dense[0].Mat.At(i, j)
	}
	t, wanted := s.Sparse, linalg.Term[E]{Var: Constant, Row: i, Col: j}
	if k, ok := sort.Find(t.Len(), func(k int) int { return linalg.CompareTerms(wanted, t.At(k)) }); ok {
		return t.Coef[k]
	}
	return e.Zero()
}

// Entries yields the nonzeros, row by row.
func (a *Sparse[E]) Entries() iter.Seq[Entry[E]] {
	return func(yield func(Entry[E]) bool) {
		if a.Field() == nil {
			return
		}
		for term := range a.space.Terms() {
			if !yield(Entry[E]{term.Row, term.Col, term.Coef}) {
				return
			}
		}
	}
}

// Dense returns a dense copy of a. For a very large shape the error matches [ErrTooLarge].
func (a *Sparse[E]) Dense() (*Dense[E], error) {
	if a.Field() == nil {
		return nil, errMissing
	}
	e, s := a.space.parts()
	if err := checkBytes("the dense matrix", float64(s.Rows)*float64(s.Cols)*e.Bytes()); err != nil {
		return nil, err
	}
	return wrapDense(e, s.Coefficient(e, Constant)), nil
}

// Transpose returns the transpose of a, or nil for a nil pointer or the zero value.
func (a *Sparse[E]) Transpose() *Sparse[E] {
	if a.Field() == nil {
		return nil
	}
	return &Sparse[E]{a.space.Transpose()}
}

// Equal reports whether a and b have the same field, shape and entries.
func (a *Sparse[E]) Equal(b *Sparse[E]) bool { return a.Space().Equal(b.Space()) }

// String gives the shape, the field and the number of nonzeros.
func (a *Sparse[E]) String() string {
	if a.Field() == nil {
		return "<nil>"
	}
	count := 0
	for range a.Entries() {
		count++
	}
	rows, cols := a.Dims()
	return fmt.Sprintf("%d×%d matrix over %v, nonzeros: %d", rows, cols, a.Field(), count)
}

// MarshalJSON writes what [Space.MarshalJSON] does for [Sparse.Space].
func (a Sparse[E]) MarshalJSON() ([]byte, error) {
	if a.space == nil {
		return []byte("{}"), nil
	}
	return a.space.MarshalJSON()
}

// UnmarshalJSON reads what MarshalJSON writes, over the fields of [Dense.UnmarshalJSON].
func (a *Sparse[E]) UnmarshalJSON(data []byte) error {
	var space Space[E]
	if a.space != nil {
		space = *a.space
	}
	if err := space.UnmarshalJSON(data); err != nil || space.Field() == nil {
		return err
	}
	read, err := SparseFromSpace(&space)
	if err == nil {
		*a = *read
	}
	return err
}
