package matrix

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

func (a *Dense[E]) rows() linalg.Vectors[E] { return linalg.Vectors[E]{Dense: a.contents().Value} }

func (a *Dense[E]) checkSquare(what string) {
	if rows, cols := a.Dims(); rows != cols {
		panic(failure(ErrShape, "%s of a %d×%d matrix", what, rows, cols))
	}
}

// Rank returns the rank of a. Like every elimination here, it takes
// O(rows·cols·rank) field operations.
func (a *Dense[E]) Rank() int { return linalg.Rank(a.contents().Engine, a.rows()) }

// Det returns the determinant. It panics if a is not square.
func (a *Dense[E]) Det() E {
	a.checkSquare("determinant")
	return linalg.Det(a.parts())
}

// CharPoly returns the n + 1 coefficients of the characteristic polynomial
// det(x·I − a), lowest first, so the last is one. It takes O(n³) field operations,
// and over Q that many for each 50 bits of the answer. It panics if a is not square.
func (a *Dense[E]) CharPoly() []E {
	a.checkSquare("characteristic polynomial")
	return linalg.CharPoly(a.parts())
}

// Echelon returns the reduced row echelon form of a, in the shape of a, and
// the column of each pivot.
func (a *Dense[E]) Echelon() (form *Dense[E], pivots []int) {
	e, m := a.parts()
	span := a.RowSpace()
	full := e.Zeros(m.Rows, m.Cols)
	kernel.Copy(full.RowRange(0, span.Dim()), span.Basis().contents().Value)
	return wrapDense(e, full), span.Pivots()
}

// RowSpace returns the span of the rows of a.
func (a *Dense[E]) RowSpace() *Subspace[E] {
	e, m := a.parts()
	return wrapSubspace(e, linalg.RowSpace(e, m.Cols, linalg.From(a.rows())))
}

// ColumnSpace returns the span of the columns of a, which is its image.
func (a *Dense[E]) ColumnSpace() *Subspace[E] { return a.Transpose().RowSpace() }

// Kernel returns the subspace of the vectors x with a·x = 0.
func (a *Dense[E]) Kernel() *Subspace[E] {
	e, m := a.parts()
	return wrapSubspace(e, linalg.Kernel(e, m.Cols, linalg.From(a.rows())))
}

// Inverse returns the inverse of a, or an error matching [ErrSingular]. It
// panics if a is not square.
func (a *Dense[E]) Inverse() (*Dense[E], error) {
	a.checkSquare("inverse")
	e, m := a.parts()
	inverse, ok := linalg.Solve(e, m, e.Identity(m.Rows))
	if !ok {
		return nil, failure(ErrSingular, "the %d×%d matrix has no inverse", m.Rows, m.Cols)
	}
	return wrapDense(e, inverse), nil
}

// Solve returns an x with a·x = b, or an error matching [ErrNoSolution]. Of
// all solutions it is the one whose free unknowns are zero; the others differ
// from it by [Dense.Kernel]. It panics if b has not as many rows as a.
func (a *Dense[E]) Solve(b *Dense[E]) (*Dense[E], error) {
	must(checkFields(a.Field(), b.Field()))
	e, m := a.parts()
	if b.contents().Value.Rows != m.Rows {
		panic(failure(ErrShape, "%d equations with %d right-hand sides", m.Rows, b.contents().Value.Rows))
	}
	x, ok := linalg.Solve(e, m, b.contents().Value)
	if !ok {
		return nil, failure(ErrNoSolution, "a column of b is outside the column space of a")
	}
	return wrapDense(e, x), nil
}
