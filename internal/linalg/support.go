package linalg

import (
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Support returns, ascending, the positions at which some vector of s is nonzero.
func Support[E any](e *kernel.Engine[E], s Subspace[E]) []int {
	marked := make([]bool, s.Ambient())
	for i := range s.Dim() {
		e.Env.Check()
		for j := range s.Entries(e, i) {
			marked[j] = true
		}
	}
	return Coordinate[E](marked).Pivots
}

// PreimageSupport returns the dimension and the Support of the Preimage of
// target. It is exact and deterministic. For a sparse space it builds no basis,
// which could be dense: it samples the support, modulo a prime if it can, until
// the sampled positions alone leave the equations as many solutions.
func PreimageSupport[E any](e *kernel.Engine[E], s *Space[E], target Subspace[E]) (dim int, support []int) {
	if len(s.Dense) > 0 {
		preimage := s.Preimage(e, target)
		return preimage.Dim(), Support(e, preimage)
	}
	equations := sparse.New[E](s.Cols)
	for list := range s.products(e, Annihilator(e, target), true) {
		m := AsSparse(e, list)
		e.Env.Reserve("a sparse system", sparse.Bytes(e, len(equations.Index)+len(m.Index)))
		for i := range m.Rows() {
			equations.AppendRow(m.Row(i))
		}
	}
	for attempt := 0; ; attempt++ {
		sample := sampleKernel(e, equations, attempt)
		// Modulo a prime there can only be more solutions, and on fewer positions only fewer.
		if m := selectColumns(equations, sample.support); m.Cols-sparseRank(e, m) == sample.dim {
			return sample.dim, sample.support
		}
	}
}

// kernelSample is what a few solutions of a system show.
type kernelSample struct {
	dim     int
	support []int
	order   []int // the columns, with the free unknowns of a sparse elimination first
}

// sampleKernel solves m·x = 0 for fixed values of the free unknowns. A later
// attempt takes more of them, and another prime.
func sampleKernel[E any](e *kernel.Engine[E], m *sparse.Matrix[E], attempt int) kernelSample {
	if domain := modular.DomainOf(e.Field); domain.Liftable() {
		for index := attempt; ; index++ {
			reduction := domain.Maps(index)[0]
			word := kernel.New[uint64](reduction.Field, e.Env)
			if reduced, ok := MapVectors(word, Vectors[E]{Sparse: m}, modular.Reducer[E](reduction)); ok {
				return sampleKernel(word, reduced.Sparse, attempt)
			}
		}
	}
	count, values := 1+16*attempt, rand.NewPCG(1, uint64(attempt))
	before := e.Blank(m.Cols, count)
	for k := range before.Data {
		before.Data[k] = e.Element(values.Uint64() >> 32)
	}
	lu, x := sparse.Factor(e, m), e.Clone(before)
	lu.Solve(x, e.Zeros(m.Rows(), count))
	sample := kernelSample{dim: m.Cols - lu.Rank}
	var bound []int
	for j := range m.Cols {
		if e.FirstNonzero(x.Row(j)) >= 0 {
			sample.support = append(sample.support, j)
		}
		if slices.EqualFunc(x.Row(j), before.Row(j), e.Equal) {
			sample.order = append(sample.order, j)
		} else {
			bound = append(bound, j)
		}
	}
	sample.order = append(sample.order, bound...)
	return sample
}

// sparseRank is Rank. Where that needs a kernel, it takes the smaller one, in
// an order of the columns in which its echelon form is sparse.
func sparseRank[E any](e *kernel.Engine[E], m *sparse.Matrix[E]) int {
	if !modular.DomainOf(e.Field).Liftable() {
		return sparse.Factor(e, m).Rank
	}
	if m.Cols > m.Rows() {
		m = m.Transpose()
	}
	sample := sampleKernel(e, m, 0)
	if sample.dim == 0 {
		return m.Cols
	}
	ordered := Vectors[E]{Sparse: selectColumns(m, sample.order)}
	return m.Cols - liftOne(e, modular.DomainOf(e.Field), m.Cols, From(ordered), thePivots).Dim()
}

// selectColumns returns the given columns of m, less the rows that are zero in them.
func selectColumns[E any](m *sparse.Matrix[E], cols []int) *sparse.Matrix[E] {
	all, selected := m.Transpose(), sparse.New[E](m.Rows())
	for _, j := range cols {
		selected.AppendRow(all.Row(j))
	}
	m = selected.Transpose()
	m.Start = slices.Compact(m.Start)
	return m
}
