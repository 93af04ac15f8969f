package linalg

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Assemble sums entries into a sparse matrix. It ignores their Var.
func Assemble[E any](e *kernel.Engine[E], rows, cols int, entries []Term[E]) *sparse.Matrix[E] {
	rowOf := make([]int32, len(entries))
	for k, entry := range entries {
		rowOf[k] = int32(entry.Row)
	}
	order, start := groupBy(rowOf, rows)
	m, sum := sparse.New[E](cols), sparse.NewAccumulator(e, cols)
	m.Start, m.Index, m.Value = slices.Grow(m.Start, rows), make([]int32, 0, len(entries)), make([]E, 0, len(entries))
	for i := range rows {
		e.Env.Check()
		for _, k := range order[start[i]:start[i+1]] {
			sum.Add(int32(entries[k].Col), entries[k].Coef)
		}
		sum.Flush(m)
	}
	return m
}

// groupBy lists the positions of each key in order: those of key k are
// order[start[k]:start[k+1]].
func groupBy(keys []int32, limit int) (order []int32, start []int) {
	start, order = sparse.Offsets(keys, limit), make([]int32, len(keys))
	next := slices.Clone(start)
	for position, key := range keys {
		order[next[key]] = int32(position)
		next[key]++
	}
	return order, start
}
