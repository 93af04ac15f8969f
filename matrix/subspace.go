package matrix

import (
	"iter"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/storage"
)

// Subspace is a subspace of Kⁿ. It holds the one basis that is in reduced row
// echelon form, sparsely if that is smaller, and never changes.
//
// Get one from [Dense.RowSpace], [Dense.ColumnSpace], [Dense.Kernel] or
// [CoordinateSubspace]. Methods that take two subspaces panic unless both lie
// in the same Kⁿ.
type Subspace[E any] storage.Subspace[E]

//go:noinline
func (u *Subspace[E]) contents() *storage.Contents[E, linalg.Subspace[E]] {
	return storage.OfSubspace((*storage.Subspace[E])(u))
}

//go:noinline
func wrapSubspace[E any](e *kernel.Engine[E], s linalg.Subspace[E]) *Subspace[E] {
	return (*Subspace[E])(storage.NewSubspace(e, s))
}

//go:noinline
func (u *Subspace[E]) parts() (*kernel.Engine[E], linalg.Subspace[E]) {
	c := u.contents()
	return c.Engine, c.Value
}

// CoordinateSubspace returns the span of the unit vectors of Kⁿ at the given
// positions, in O(n) memory. With no positions it is the zero subspace. It
// panics if a position is out of range.
func CoordinateSubspace[E any](f field.Field[E], n int, positions ...int) *Subspace[E] {
	must(checkCounts(n))
	marked := make([]bool, n)
	for _, position := range positions {
		if position < 0 || position >= n {
			panic(failure(ErrShape, "position %d in a vector of length %d", position, n))
		}
		marked[position] = true
	}
	return wrapSubspace(kernel.New(f, nil), linalg.Coordinate[E](marked))
}

// FullSubspace returns Kⁿ itself.
func FullSubspace[E any](f field.Field[E], n int) *Subspace[E] {
	return CoordinateSubspace(f, n).Complement()
}

// Field returns the field K, or nil for a nil pointer or the zero value.
//
//go:noinline
func (u *Subspace[E]) Field() field.Field[E] {
	if u == nil {
		return nil
	}
	return fieldOf(u.contents().Engine)
}

// Dim returns the dimension of u.
func (u *Subspace[E]) Dim() int { return u.contents().Value.Dim() }

// Ambient returns n, the length of the vectors.
func (u *Subspace[E]) Ambient() int { return u.contents().Value.Ambient() }

// Pivots returns the position of the first nonzero of each basis vector, ascending.
func (u *Subspace[E]) Pivots() []int { return slices.Clone(u.contents().Value.Pivots) }

// Basis returns the canonical basis as the rows of a Dim×Ambient matrix. For a
// large sparse subspace use [Subspace.Vector].
func (u *Subspace[E]) Basis() *Dense[E] {
	e, s := u.parts()
	return wrapDense(e, linalg.AsDense(e, linalg.Basis(e, s)))
}

// Vector yields the position and value of each nonzero of basis vector i.
func (u *Subspace[E]) Vector(i int) iter.Seq2[int, E] {
	e, s := u.parts()
	if i < 0 || i >= s.Dim() {
		panic(failure(ErrShape, "basis vector %d of a subspace of dimension %d", i, s.Dim()))
	}
	return s.Entries(e, i)
}

// checkIn reports an error unless u is a subspace of fⁿ.
func (u *Subspace[E]) checkIn(f field.Field[E], n int) error {
	if err := checkFields(f, u.Field()); err != nil {
		return err
	}
	if u.Ambient() != n {
		return failure(ErrShape, "a subspace of vectors of length %d where length %d is needed", u.Ambient(), n)
	}
	return nil
}

// Sum returns the smallest subspace that contains u and v.
func (u *Subspace[E]) Sum(v *Subspace[E]) *Subspace[E] {
	must(v.checkIn(u.Field(), u.Ambient()))
	e, s := u.parts()
	return wrapSubspace(e, linalg.Sum(e, s, v.contents().Value))
}

// Intersect returns the intersection of u and v.
func (u *Subspace[E]) Intersect(v *Subspace[E]) *Subspace[E] {
	must(v.checkIn(u.Field(), u.Ambient()))
	e, s := u.parts()
	return wrapSubspace(e, linalg.Intersect(e, s, v.contents().Value))
}

// Complement returns a subspace that meets u in zero and spans Kⁿ with it: the
// coordinate subspace of the positions that are not pivots.
func (u *Subspace[E]) Complement() *Subspace[E] {
	return CoordinateSubspace(u.Field(), u.Ambient(), u.contents().Value.Free...)
}

// Orthogonal returns the vectors whose dot product with every vector of u is
// zero. Its dimension is n − Dim, but over a finite field it may meet u.
func (u *Subspace[E]) Orthogonal() *Subspace[E] {
	e, s := u.parts()
	return wrapSubspace(e, linalg.Kernel(e, s.Ambient(), linalg.From(linalg.Basis(e, s))))
}

// Contains reports whether v is a subspace of u.
func (u *Subspace[E]) Contains(v *Subspace[E]) bool {
	must(v.checkIn(u.Field(), u.Ambient()))
	e, s := u.parts()
	return v.Dim() <= u.Dim() && linalg.Contains(e, s, linalg.From(linalg.Basis(e, v.contents().Value)))
}

// ContainsVector reports whether vector lies in u. It panics unless its length is n.
func (u *Subspace[E]) ContainsVector(vector []E) bool {
	e, s := u.parts()
	row := NewDense(e.Field, 1, s.Ambient(), append([]E{}, vector...))
	return linalg.Contains(e, s, linalg.From(row.rows()))
}

// Equal reports whether u and v are the same subspace over the same field.
func (u *Subspace[E]) Equal(v *Subspace[E]) bool {
	if u.Field() == nil || v.Field() == nil {
		return u.Field() == nil && v.Field() == nil
	}
	e, s := u.parts()
	return field.Same(e.Field, v.Field()) && linalg.Equal(e, s, v.contents().Value)
}
