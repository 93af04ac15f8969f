// Package planted makes random matrices and spaces with known answers, for
// tests and benchmarks.
package planted

import (
	"math/rand/v2"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
)

// Source draws values over one field.
type Source[E any] struct {
	Field field.Field[E]
	*rand.Rand
	order uint64 // 0 if the field is infinite
}

// New returns a source with a fixed seed.
func New[E any](f field.Field[E], seed uint64) *Source[E] {
	s := &Source[E]{Field: f, Rand: rand.New(rand.NewPCG(seed, 1)), order: 1<<64 - 1}
	if order := f.Order(); order.IsUint64() {
		s.order = order.Uint64()
	}
	return s
}

// Element returns a uniform element of a finite field. In an infinite field it
// returns an integer in [−4, 4], plus a multiple of the generator of an extension.
func (s *Source[E]) Element() E {
	if s.order != 0 {
		return s.Field.Element(s.Uint64N(s.order))
	}
	value := field.FromInt(s.Field, s.Int64N(9)-4)
	if extension, ok := s.Field.(interface{ Generator() E }); ok {
		value = s.Field.Add(value, s.Field.Mul(extension.Generator(), field.FromInt(s.Field, s.Int64N(3)-1)))
	}
	return value
}

// Nonzero returns a nonzero element.
func (s *Source[E]) Nonzero() E {
	for {
		if value := s.Element(); !s.Field.IsZero(value) {
			return value
		}
	}
}

// Elements returns n elements.
func (s *Source[E]) Elements(n int) []E {
	values := make([]E, n)
	for i := range values {
		values[i] = s.Element()
	}
	return values
}

// Dense returns a matrix of independent elements.
func (s *Source[E]) Dense(rows, cols int) *matrix.Dense[E] {
	return matrix.NewDense(s.Field, rows, cols, s.Elements(rows*cols))
}

// Invertible returns an invertible matrix.
func (s *Source[E]) Invertible(n int) *matrix.Dense[E] {
	for {
		if a := s.Dense(n, n); a.Rank() == n {
			return a
		}
	}
}

// OfRank returns a matrix of exactly the given rank.
func (s *Source[E]) OfRank(rows, cols, rank int) *matrix.Dense[E] {
	return s.Invertible(rows).Slice(0, rows, 0, rank).Mul(s.Invertible(cols).Slice(0, rank, 0, cols))
}

// Space returns a space of vars dense coefficients, at least one.
func (s *Source[E]) Space(rows, cols, vars int) *matrix.Space[E] {
	mats := make([]*matrix.Dense[E], vars)
	for k := range mats {
		mats[k] = s.Dense(rows, cols)
	}
	return must(matrix.NewSpace(mats...))
}

// Sparse returns a space of so many random terms, constant ones among them.
func (s *Source[E]) Sparse(rows, cols, vars, count int) *matrix.Space[E] {
	var terms []matrix.Term[E]
	for range min(count, count*rows*cols) {
		terms = append(terms, matrix.Term[E]{Var: s.IntN(vars+1) - 1, Row: s.IntN(rows), Col: s.IntN(cols), Coef: s.Element()})
	}
	return must(matrix.NewSparseSpace(s.Field, rows, cols, vars, terms))
}

// Hide changes both bases of a at random.
func (s *Source[E]) Hide(a *matrix.Space[E]) *matrix.Space[E] {
	rows, cols := a.Dims()
	return must(a.Transform(s.Invertible(rows), s.Invertible(cols)))
}

// HiddenBlock returns a space of vars dense coefficients with a hidden zero
// block of the given height and width. Its nc-rank is exactly
// min(rows, cols, rows + cols − height − width), which its first coefficient has.
func (s *Source[E]) HiddenBlock(rows, cols, vars, height, width int) *matrix.Space[E] {
	f, top := s.Field, rows-height
	mats := []*matrix.Dense[E]{matrix.NewDense(f, rows, cols, nil)}
	shift := min(top, width) // ones go above the block, and then beside it
	for i := range shift {
		mats[0].Set(i, i, f.One())
	}
	for i := range min(rows-shift, cols-width) {
		mats[0].Set(rows-1-i, width+i, f.One())
	}
	for len(mats) < vars {
		a := s.Dense(rows, cols)
		for i := top; i < rows; i++ {
			for j := range width {
				a.Set(i, j, f.Zero())
			}
		}
		mats = append(mats, a)
	}
	return s.Hide(must(matrix.NewSpace(mats...)))
}

// Kronecker returns a hidden Pencil.
func (s *Source[E]) Kronecker(n, steps int) *matrix.Space[E] { return s.Hide(s.Pencil(n, steps)) }

// Pencil returns a sparse n×n pencil of nc-rank n − 1, made of one wide and
// one tall Kronecker block. Its Wong sequence takes the given number of steps,
// which must be below n.
func (s *Source[E]) Pencil(n, steps int) *matrix.Space[E] {
	var terms []matrix.Term[E]
	for i := range n - 1 {
		for variable := range 2 {
			term := matrix.Term[E]{Var: variable, Row: i, Col: i + variable, Coef: s.Field.One()}
			if i >= steps {
				term.Row, term.Col = i+variable, i+1
			}
			terms = append(terms, term)
		}
	}
	return must(matrix.NewSparseSpace(s.Field, n, n, 2, terms))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
