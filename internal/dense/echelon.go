package dense

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// Echelon keeps the reduced echelon form of a growing set of row vectors.
//
// The columns are stored permuted, pivots first, so the form is (I, T) and a
// new vector costs 2·dim·(n − dim) operations, in place.
type Echelon[E any] struct {
	e        *kernel.Engine[E]
	mirrored bool
	labels   []int // the original column at each position, negated if mirrored
	dim      int
	// store holds T from column dim − offset on. The columns before that are spent.
	store           kernel.Mat[E]
	offset          int
	residual, known kernel.Scratch[E]
}

// NewEchelon returns the empty form for vectors of length n. If mirrored, the
// pivot of a row is its last nonzero instead of its first.
func NewEchelon[E any](e *kernel.Engine[E], n int, mirrored bool) *Echelon[E] {
	labels := Count(n)
	if mirrored {
		for j := range labels {
			labels[j] = -j
		}
	}
	return &Echelon[E]{e: e, mirrored: mirrored, labels: labels, store: kernel.Mat[E]{Cols: n}}
}

// Dim returns the number of independent vectors so far.
func (f *Echelon[E]) Dim() int { return f.dim }

// Form returns the pivot column of each row, the other columns, and the
// entries in those, all in the order of storage. tail is valid until Add.
func (f *Echelon[E]) Form() (pivots, free []int, tail kernel.Mat[E]) {
	columns := slices.Clone(f.labels)
	if f.mirrored {
		for j, label := range columns {
			columns[j] = -label
		}
	}
	return columns[:f.dim], columns[f.dim:], f.store.View(0, f.dim, f.dim-f.offset, f.store.Cols)
}

// Add includes the rows of vectors, which it does not change. It returns the
// indices of those that were independent of all vectors before them, in order.
func (f *Echelon[E]) Add(vectors kernel.Mat[E]) (independent []int) {
	e := f.e
	pivots, free, tail := f.Form()
	if len(free) == 0 || vectors.Rows == 0 {
		return nil
	}
	residual, known := f.residual.Mat(e, vectors.Rows, len(free)), f.known.Mat(e, vectors.Rows, f.dim)
	e.Env.Ranges(vectors.Rows, 64, float64(vectors.Rows*vectors.Cols), func(top, bottom int) {
		kernel.CopyCols(residual.RowRange(top, bottom), vectors.RowRange(top, bottom), free)
		kernel.CopyCols(known.RowRange(top, bottom), vectors.RowRange(top, bottom), pivots)
	})
	e.MulSub(residual, known, tail)
	if e.AllZero(residual) {
		return nil
	}
	lu := factorLabelled(e, residual, f.labels[f.dim:])
	added, fresh := lu.Rank, lu.Reduce()
	for i := range tail.Rows {
		row := tail.Row(i)
		for _, swap := range lu.swaps {
			row[swap[0]], row[swap[1]] = row[swap[1]], row[swap[0]]
		}
	}
	kept := tail.ColRange(added, tail.Cols)
	e.MulSub(kept, tail.ColRange(0, added), fresh)
	dim := f.dim + added
	if dim > f.store.Rows {
		f.store, f.offset = e.Blank(min(len(f.labels), max(dim, 2*f.dim)), fresh.Cols), dim
		kernel.Copy(f.store.RowRange(0, f.dim), kept)
	}
	kernel.Copy(f.store.View(f.dim, dim, dim-f.offset, f.store.Cols), fresh)
	f.dim = dim
	return lu.RowOrder[:added]
}
