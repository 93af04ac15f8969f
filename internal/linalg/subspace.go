package linalg

import (
	"iter"
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Subspace is a reduced basis: vector i is one at Pivots[i], zero at the other
// pivots, and Tail[i][j] at Free[j]. Both lists ascend. It is never changed.
//
// It is canonical if each pivot is the first nonzero of its vector. Only
// Annihilator returns one that is not.
type Subspace[E any] struct {
	Pivots, Free []int
	Tail         Vectors[E]
}

// Coordinate returns the span of the unit vectors at the marked positions.
func Coordinate[E any](marked []bool) Subspace[E] {
	dim := 0
	for _, in := range marked {
		if in {
			dim++
		}
	}
	s := Subspace[E]{Pivots: make([]int, 0, dim), Free: make([]int, 0, len(marked)-dim)}
	for j, in := range marked {
		if in {
			s.Pivots = append(s.Pivots, j)
		} else {
			s.Free = append(s.Free, j)
		}
	}
	s.Tail.Sparse = sparse.Zero[E](dim, len(s.Free))
	return s
}

// Dim returns the dimension.
func (s Subspace[E]) Dim() int { return len(s.Pivots) }

// Ambient returns the length of the vectors.
func (s Subspace[E]) Ambient() int { return len(s.Pivots) + len(s.Free) }

// IsCoordinate reports whether the basis consists of unit vectors.
func IsCoordinate[E any](e *kernel.Engine[E], s Subspace[E]) bool {
	if s.Tail.Sparse != nil {
		return len(s.Tail.Sparse.Index) == 0
	}
	return e.AllZero(s.Tail.Dense)
}

// Marks returns, for each position, whether it is a pivot.
//
//go:noinline
func Marks[E any](s Subspace[E]) []bool {
	marked := make([]bool, s.Ambient())
	for _, pivot := range s.Pivots {
		marked[pivot] = true
	}
	return marked
}

// Entries yields the nonzeros of basis vector i, by position.
//
//go:noinline
func (s Subspace[E]) Entries(e *kernel.Engine[E], i int) iter.Seq2[int, E] {
	return func(yield func(int, E) bool) {
		pivot, pending := s.Pivots[i], true
		for j, value := range s.Tail.Entries(e, i) {
			if pending && s.Free[j] > pivot {
				if pending = false; !yield(pivot, e.One()) {
					return
				}
			}
			if !yield(s.Free[j], value) {
				return
			}
		}
		if pending {
			yield(pivot, e.One())
		}
	}
}

// Basis returns the basis vectors in new storage of the tail's kind.
func Basis[E any](e *kernel.Engine[E], s Subspace[E]) Vectors[E] {
	if s.Tail.Sparse != nil {
		return Vectors[E]{Sparse: sparseBasis(e, s)}
	}
	basis, one := e.Zeros(s.Dim(), s.Ambient()), e.One()
	for i, pivot := range s.Pivots {
		row := basis.Row(i)
		row[pivot] = one
		for j, value := range s.Tail.Dense.Row(i) {
			row[s.Free[j]] = value
		}
	}
	return Vectors[E]{Dense: basis}
}

func sparseBasis[E any](e *kernel.Engine[E], s Subspace[E]) *sparse.Matrix[E] {
	basis := sparse.New[E](s.Ambient())
	for i := range s.Pivots {
		e.Env.Check()
		for j, value := range s.Entries(e, i) {
			basis.Put(int32(j), value)
		}
		basis.EndRow()
	}
	return basis
}

// integralBasis returns a sparse basis, free of denominators if there are any.
func integralBasis[E any](e *kernel.Engine[E], s Subspace[E]) *sparse.Matrix[E] {
	basis := sparseBasis(e, s)
	if domain := modular.DomainOf(e.Field); domain != nil {
		for i := range basis.Rows() {
			if _, value := basis.Row(i); len(value) > 1 {
				e.Env.Check()
				modular.ClearDenominators(domain, value)
			}
		}
	}
	return basis
}

// Annihilator returns the vectors orthogonal to s, in a basis that is not canonical.
func Annihilator[E any](e *kernel.Engine[E], s Subspace[E]) Subspace[E] {
	tail := Transpose(e, s.Tail)
	values := tail.Dense.Data
	if tail.Sparse != nil {
		values = tail.Sparse.Value
	}
	e.Scale(values, e.Neg(e.One()))
	return Subspace[E]{Pivots: s.Free, Free: s.Pivots, Tail: tail}
}

// Equal reports whether two canonical subspaces are the same.
func Equal[E any](e *kernel.Engine[E], s, other Subspace[E]) bool {
	if s.Ambient() != other.Ambient() || !slices.Equal(s.Pivots, other.Pivots) {
		return false
	}
	a, b := AsSparse(e, s.Tail), AsSparse(e, other.Tail)
	return slices.Equal(a.Start, b.Start) && slices.Equal(a.Index, b.Index) && slices.EqualFunc(a.Value, b.Value, e.Equal)
}

// Contains reports whether every vector of source lies in s. It only
// multiplies, so over Q it needs no elimination.
func Contains[E any](e *kernel.Engine[E], s Subspace[E], source Source[E]) bool {
	if len(s.Free) == 0 {
		return true
	}
	var (
		residuals, knowns kernel.Scratch[E]
		equations         *sparse.Matrix[E]
		sum               *sparse.Accumulator[E]
	)
	for list := range source {
		// The dense kernels for words repay about this many zeros for each entry.
		const zeros = 64
		m := list.Sparse
		if s.Tail.Sparse != nil || m != nil && (!e.Word() || zeros*len(m.Index)/max(1, m.Cols) < m.Rows()) {
			if equations == nil {
				equations = integralBasis(e, Annihilator(e, s)).Transpose()
				sum = sparse.NewAccumulator(e, equations.Cols)
			}
			if !satisfy(e, list, equations, sum) {
				return false
			}
			continue
		}
		for chunk := range denseChunks(e, list) {
			residual, known := residuals.Mat(e, chunk.Rows, len(s.Free)), knowns.Mat(e, chunk.Rows, s.Dim())
			kernel.CopyCols(residual, chunk, s.Free)
			kernel.CopyCols(known, chunk, s.Pivots)
			e.MulSub(residual, known, s.Tail.Dense)
			if !e.AllZero(residual) {
				return false
			}
		}
	}
	return true
}

// satisfy reports whether each vector of list times equations is zero. sum is scratch space.
func satisfy[E any](e *kernel.Engine[E], list Vectors[E], equations *sparse.Matrix[E], sum *sparse.Accumulator[E],
) bool {
	rows, _ := list.Dims()
	for i := range rows {
		e.Env.Check()
		for j, factor := range list.Entries(e, i) {
			index, value := equations.Row(j)
			sum.AddRow(index, value, factor)
		}
		if !sum.Clear() {
			return false
		}
	}
	return true
}

// Sum returns the span of both subspaces.
func Sum[E any](e *kernel.Engine[E], s, other Subspace[E]) Subspace[E] {
	return RowSpace(e, s.Ambient(), From(Basis(e, s), Basis(e, other)))
}

// Intersect returns the vectors that lie in both subspaces.
func Intersect[E any](e *kernel.Engine[E], s, other Subspace[E]) Subspace[E] {
	return Kernel(e, s.Ambient(), From(Basis(e, Annihilator(e, s)), Basis(e, Annihilator(e, other))))
}

// sorted puts a dense reduced basis into the order of Subspace.
func sorted[E any](e *kernel.Engine[E], pivots, free []int, tail kernel.Mat[E]) Subspace[E] {
	var s Subspace[E]
	var rowOrder, colOrder []int
	rowOrder, s.Pivots = ascending(pivots)
	colOrder, s.Free = ascending(free)
	s.Tail.Dense = e.Blank(len(pivots), len(free))
	if len(free) > 0 {
		for i, from := range rowOrder {
			kernel.CopyCols(s.Tail.Dense.RowRange(i, i+1), tail.RowRange(from, from+1), colOrder)
		}
	}
	return s
}

// ascending returns the positions of list in the order of their values, and those values.
func ascending(list []int) (order, values []int) {
	order = dense.Count(len(list))
	slices.SortFunc(order, func(a, b int) int { return list[a] - list[b] })
	return order, slices.Sorted(slices.Values(list))
}

// FromEchelon returns the subspace with the given basis if that is in reduced
// echelon form, and otherwise the index of a vector that breaks the form.
func FromEchelon[E any](e *kernel.Engine[E], basis *sparse.Matrix[E]) (s Subspace[E], faulty int) {
	marked, one, last := make([]bool, basis.Cols), e.One(), int32(-1)
	for i := range basis.Rows() {
		index, value := basis.Row(i)
		if len(index) == 0 || index[0] <= last || !e.Equal(value[0], one) {
			return s, i
		}
		last, marked[index[0]] = index[0], true
	}
	s = Coordinate[E](marked)
	if len(basis.Index) == basis.Rows() {
		return s, -1
	}
	position := make([]int32, basis.Cols)
	for j, col := range s.Free {
		position[col] = int32(j)
	}
	tail := sparse.New[E](len(s.Free))
	for i := range basis.Rows() {
		index, value := basis.Row(i)
		for k := 1; k < len(index); k++ {
			if marked[index[k]] || index[k] <= index[k-1] || e.IsZero(value[k]) {
				return s, i
			}
			tail.Put(position[index[k]], value[k])
		}
		tail.EndRow()
	}
	s.Tail = Settle(e, tail)
	return s, -1
}

// Settle returns m in the storage that suits its density.
func Settle[E any](e *kernel.Engine[E], m *sparse.Matrix[E]) Vectors[E] {
	if crowded(len(m.Index), m.Rows(), m.Cols) {
		return Vectors[E]{Dense: m.Dense(e, 0, m.Rows())}
	}
	return Vectors[E]{Sparse: m}
}
