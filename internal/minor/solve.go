package minor

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Solve returns an x with m·x = b, and whether there is one. It is zero outside
// some basis of the columns of m.
//
// Over Q and number fields the basis comes from a prime. Its columns are surely
// independent, so a solution is found by lifting one kernel vector for each column
// of b. If there is none, either the prime was unlucky or the rank says that the
// system has none.
func Solve[E any](e *kernel.Engine[E], m *sparse.Matrix[E], b kernel.Mat[E]) (kernel.Mat[E], bool) {
	x, domain := e.Zeros(m.Cols, b.Cols), modular.DomainOf(e.Field)
	if !domain.Liftable() {
		return x, sparse.Factor(e, m).Solve(x, b)
	}
	v, rank := linalg.Vectors[E]{Sparse: m}, -1
	for index := 0; ; index++ {
		at := domain.Maps(index)[0]
		word := kernel.New[uint64](at.Field, e.Env)
		reduced, ok := linalg.MapVectors(word, v, modular.Reducer[E](at))
		if !ok {
			continue
		}
		basis := columnBasis(word, reduced.Sparse)
		if solveIn(e, m, basis, x, b) {
			return x, true
		}
		if rank < 0 {
			rank = Largest(e, v, Options{}).Rank
		}
		if rank == len(basis) {
			return x, false
		}
	}
}

// columnBasis returns, ascending, columns that are independent and almost surely span the rest.
func columnBasis(e *kernel.Engine[uint64], m *sparse.Matrix[uint64]) (cols []int32) {
	for _, p := range sparse.Reveal(e, m, sparse.Goal{Random: probes(0, e.Modulus())}).Pivots {
		cols = append(cols, p.Col)
	}
	slices.Sort(cols)
	return cols
}

// solveIn solves in some independent columns. The kernel of (b, those columns) has
// one vector for each column of b if there is a solution, and starts with the identity.
func solveIn[E any](e *kernel.Engine[E], m *sparse.Matrix[E], basis []int32, x, b kernel.Mat[E]) bool {
	both := sparse.New[E](b.Cols + len(basis))
	for i := range m.Rows() {
		for j, value := range b.Row(i) {
			if !e.IsZero(value) {
				both.Put(int32(j), e.Neg(value))
			}
		}
		index, value := m.Row(i)
		for k, col := range index {
			if position, ok := slices.BinarySearch(basis, col); ok {
				both.Put(int32(b.Cols+position), value[k])
			}
		}
		both.EndRow()
	}
	solutions := linalg.Kernel(e, both.Cols, linalg.From(linalg.Vectors[E]{Sparse: both}))
	if solutions.Dim() < b.Cols {
		return false
	}
	for j := range b.Cols {
		for position, value := range solutions.Tail.Entries(e, j) {
			x.Set(int(basis[position]), j, value)
		}
	}
	return true
}
