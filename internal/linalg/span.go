package linalg

import (
	"math/bits"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Span is a growing subspace. It is sparse until it is given dense vectors or
// fills in. It eliminates in the field itself, so over Q prefer RowSpace.
type Span[E any] struct {
	e      *kernel.Engine[E]
	n      int
	sparse *sparse.Echelon[E] // at most one of the two is set
	dense  *dense.Echelon[E]
	free   kernel.Scratch[E]
}

// NewSpan returns the zero subspace for vectors of length n.
func NewSpan[E any](e *kernel.Engine[E], n int) *Span[E] { return &Span[E]{e: e, n: n} }

// Dim returns the dimension so far.
//
//go:noinline
func (s *Span[E]) Dim() int {
	switch {
	case s.dense != nil:
		return s.dense.Dim()
	case s.sparse != nil:
		return s.sparse.Dim()
	}
	return 0
}

// IsDense reports whether the span has turned dense.
func (s *Span[E]) IsDense() bool { return s.dense != nil }

// Add includes the vectors, which it does not change.
func (s *Span[E]) Add(vectors Vectors[E]) {
	if m := vectors.Sparse; m != nil && s.dense == nil {
		if s.sparse == nil {
			s.sparse = sparse.NewEchelon(s.e, s.n)
		}
		// Short vectors go first: a long one would fill every later one that
		// meets its pivot.
		lengths := make([]int32, m.Rows())
		for i := range lengths {
			lengths[i] = int32(bits.Len(uint(m.Start[i+1] - m.Start[i])))
		}
		order, _ := groupBy(lengths, bits.UintSize)
		for ; len(order) > 0 && s.Dim() < s.n && !s.filled(); order = order[1:] {
			s.e.Env.Check()
			s.sparse.Add(m.Row(int(order[0])))
		}
		if !s.filled() {
			s.sparse.Reduce()
			return
		}
		vectors.Sparse = sparse.New[E](s.n)
		for _, i := range order {
			vectors.Sparse.AppendRow(m.Row(int(i)))
		}
	}
	if s.dense == nil {
		known := Basis(s.e, s.Subspace())
		s.sparse, s.dense = nil, dense.NewEchelon(s.e, s.n, false)
		s.Add(known)
	}
	for chunk := range denseChunks(s.e, vectors) {
		if s.dense.Add(chunk); s.Dim() == s.n {
			return
		}
	}
}

// filled reports whether the sparse rows have grown long enough that the
// dense kernels would reduce a vector sooner.
func (s *Span[E]) filled() bool {
	dim, entries := s.sparse.Dim(), s.sparse.Entries()
	return s.e.Word() && dim >= 16 && entries > 16*dim && crowded(entries, dim, s.n-dim)
}

// Subspace returns the canonical form of the span so far.
func (s *Span[E]) Subspace() Subspace[E] {
	switch {
	case s.dense != nil:
		pivots, free, tail := s.dense.Form()
		return sorted(s.e, pivots, free, tail)
	case s.sparse != nil:
		pivots, free, tail := s.sparse.Form()
		return Subspace[E]{Pivots: pivots, Free: free, Tail: Settle(s.e, tail)}
	}
	return Coordinate[E](make([]bool, s.n))
}

// Combine overwrites each row of dst with the combination of a basis that the
// same row of weights gives. weights has Dim columns.
func Combine[E any](s *Span[E], dst, weights kernel.Mat[E]) {
	e := s.e
	if s.Dim() == 0 {
		kernel.Fill(dst, e.Zero())
		return
	}
	var pivots, free []int
	rest := s.free.Mat(e, dst.Rows, s.n-s.Dim())
	kernel.Fill(rest, e.Zero())
	if s.dense != nil {
		var tail kernel.Mat[E]
		pivots, free, tail = s.dense.Form()
		e.MulAdd(rest, weights, tail)
	} else {
		var tail *sparse.Matrix[E]
		pivots, free, tail = s.sparse.Form()
		for k := range pivots {
			index, value := tail.Row(k)
			for n, j := range index {
				for i := range dst.Rows {
					rest.Set(i, int(j), e.Add(rest.At(i, int(j)), e.Mul(weights.At(i, k), value[n])))
				}
			}
		}
	}
	for i := range dst.Rows {
		row := dst.Row(i)
		for k, weight := range weights.Row(i) {
			row[pivots[k]] = weight
		}
		for j, value := range rest.Row(i) {
			row[free[j]] = value
		}
	}
}

// liftFrom is the vector length from which elimination modulo primes beats
// elimination in fractions. Tests force it to extremes.
var liftFrom = 7

// liftable returns the domain of e if vectors of length n are best reduced
// modulo primes, and otherwise nil.
func liftable[E any](e *kernel.Engine[E], n int) *modular.Domain {
	if domain := modular.DomainOf(e.Field); n >= liftFrom && domain.Liftable() {
		return domain
	}
	return nil
}

// RowSpace returns the span of the vectors of source, which have length n.
func RowSpace[E any](e *kernel.Engine[E], n int, source Source[E]) Subspace[E] {
	if domain := liftable(e, n); domain != nil {
		return liftOne(e, domain, n, source, theSpan)
	}
	return rowSpace(e, n, source)
}

func rowSpace[E any](e *kernel.Engine[E], n int, source Source[E]) Subspace[E] {
	span := NewSpan(e, n)
	for list := range source {
		if span.Add(list); span.Dim() == n {
			break
		}
	}
	return span.Subspace()
}

// Kernel returns the vectors that are orthogonal to every vector of source.
func Kernel[E any](e *kernel.Engine[E], n int, source Source[E]) Subspace[E] {
	if domain := liftable(e, n); domain != nil {
		return liftOne(e, domain, n, source, theKernel)
	}
	return nullSpace(e, n, source)
}

func nullSpace[E any](e *kernel.Engine[E], n int, source Source[E]) Subspace[E] {
	var form *dense.Echelon[E]
	equations := sparse.New[E](n)
	for list := range source {
		if list.Sparse != nil {
			for i := range list.Sparse.Rows() {
				equations.AppendRow(list.Sparse.Row(i))
			}
			e.Env.Reserve("a sparse system", sparse.Bytes(e, len(equations.Index)))
			continue
		}
		if form == nil {
			form = dense.NewEchelon(e, n, true)
		}
		if form.Add(list.Dense); form.Dim() == n {
			break
		}
	}
	if form == nil {
		return rowSpace(e, n, From(Settle(e, sparse.Factor(e, equations).Kernel())))
	}
	for chunk := range denseChunks(e, Vectors[E]{Sparse: equations}) {
		form.Add(chunk)
	}
	// Each equation ends at its pivot, so each solution starts at its own.
	pivots, free, tail := form.Form()
	return Annihilator(e, sorted(e, pivots, free, tail))
}

// Rank returns the rank of v, which it does not change.
func Rank[E any](e *kernel.Engine[E], v Vectors[E]) int {
	if v.Sparse == nil && e.Word() {
		return dense.Rank(e, v.Dense)
	}
	if v.Sparse == nil {
		v.Dense = e.Clone(v.Dense)
	}
	return ConsumeRank(e, v)
}

// ConsumeRank is Rank for a v that it may overwrite.
func ConsumeRank[E any](e *kernel.Engine[E], v Vectors[E]) int {
	rows, cols := v.Dims()
	if v.Sparse != nil && isScattered(v.Sparse) {
		return len(v.Sparse.Index)
	}
	if domain := liftable(e, min(rows, cols)); domain != nil {
		if cols > rows {
			v, cols = Transpose(e, v), rows
		}
		return cols - liftOne(e, domain, cols, From(v), thePivots).Dim()
	}
	if v.Sparse == nil && e.Modulus() == 2 {
		return dense.Rank(e, v.Dense) // which packs the bits, and writes nothing back
	}
	if v.Sparse == nil {
		return dense.Factor(e, v.Dense).Rank
	}
	if rank, ok := sparse.RankByBlocks(e, v.Sparse, 0); ok {
		return rank
	}
	return sparse.Factor(e, v.Sparse).Rank
}

// isScattered reports whether no two entries share a row or a column.
func isScattered[E any](m *sparse.Matrix[E]) bool {
	for i := range m.Rows() {
		if m.Start[i+1]-m.Start[i] > 1 {
			return false
		}
	}
	taken := make([]bool, m.Cols)
	for _, col := range m.Index {
		if taken[col] {
			return false
		}
		taken[col] = true
	}
	return true
}
