// Package linalg is the storage and the algorithms behind package matrix:
// subspaces and matrix spaces, sparse or dense, over any field. Its functions
// take an engine, so callers inside the module can bound and cancel them.
package linalg

import (
	"iter"
	"sync"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Vectors is a matrix in either storage, read as a list of row vectors.
type Vectors[E any] struct {
	Dense  kernel.Mat[E] // if Sparse is nil
	Sparse *sparse.Matrix[E]
}

// Source yields lists of vectors of one length. A list is valid only until
// the next.
type Source[E any] = iter.Seq[Vectors[E]]

// From returns the source of the given lists.
//
//go:noinline
func From[E any](lists ...Vectors[E]) Source[E] {
	return func(yield func(Vectors[E]) bool) {
		for _, list := range lists {
			if !yield(list) {
				return
			}
		}
	}
}

// Dims returns the number of vectors and their length.
//
//go:noinline
func (v Vectors[E]) Dims() (rows, cols int) {
	if v.Sparse != nil {
		return v.Sparse.Rows(), v.Sparse.Cols
	}
	return v.Dense.Rows, v.Dense.Cols
}

// AsDense returns the dense form, which may share storage with v.
func AsDense[E any](e *kernel.Engine[E], v Vectors[E]) kernel.Mat[E] {
	if v.Sparse != nil {
		return v.Sparse.Dense(e, 0, v.Sparse.Rows())
	}
	return v.Dense
}

// AsSparse returns the sparse form, which may share storage with v.
func AsSparse[E any](e *kernel.Engine[E], v Vectors[E]) *sparse.Matrix[E] {
	if v.Sparse != nil {
		return v.Sparse
	}
	return sparse.FromDense(e, v.Dense)
}

// Entries yields the nonzeros of vector i, by position.
func (v Vectors[E]) Entries(e *kernel.Engine[E], i int) iter.Seq2[int, E] {
	return func(yield func(int, E) bool) {
		if v.Sparse != nil {
			index, value := v.Sparse.Row(i)
			for k, col := range index {
				if !yield(int(col), value[k]) {
					return
				}
			}
			return
		}
		for j, value := range v.Dense.Row(i) {
			if !e.IsZero(value) && !yield(j, value) {
				return
			}
		}
	}
}

// Transpose returns the transpose in new storage of the same kind.
func Transpose[E any](e *kernel.Engine[E], v Vectors[E]) Vectors[E] {
	if v.Sparse != nil {
		return Vectors[E]{Sparse: v.Sparse.Transpose()}
	}
	return Vectors[E]{Dense: e.Transpose(v.Dense)}
}

// MulAdd adds v·x to c.
func MulAdd[E any](e *kernel.Engine[E], v Vectors[E], c, x kernel.Mat[E]) {
	if v.Sparse == nil {
		e.MulAdd(c, v.Dense, x)
		return
	}
	for i := range c.Rows {
		index, value := v.Sparse.Row(i)
		for k, col := range index {
			e.AddScaled(c.Row(i), x.Row(int(col)), value[k])
		}
	}
}

// denseChunks yields the vectors in dense form, a few megabytes at a time.
//
//go:noinline
func denseChunks[E any](e *kernel.Engine[E], v Vectors[E]) iter.Seq[kernel.Mat[E]] {
	return func(yield func(kernel.Mat[E]) bool) {
		if v.Sparse == nil {
			yield(v.Dense)
			return
		}
		rows, cols := v.Dims()
		height := max(64, (1<<20)/max(1, cols))
		for top := 0; top < rows; top += height {
			if !yield(v.Sparse.Dense(e, top, min(top+height, rows))) {
				return
			}
		}
	}
}

// crowded reports whether so many nonzeros are better stored densely.
func crowded(entries, rows, cols int) bool {
	return entries >= 8 && 8*float64(entries) >= float64(rows)*float64(cols)
}

// Factorization is a dense or sparse LU factorisation.
type Factorization[E any] interface {
	// Solve overwrites the rows of x that belong to pivot columns so that
	// A·x = b, keeps the other rows, and reports whether there is a solution.
	Solve(x, b kernel.Mat[E]) bool
}

// Factor factors v, overwriting it if it is dense, and returns its rank too.
func Factor[E any](e *kernel.Engine[E], v Vectors[E]) (Factorization[E], int) {
	if v.Sparse == nil {
		lu := dense.Factor(e, v.Dense)
		return lu, lu.Rank
	}
	lu := postponed[E](sync.OnceValue(func() *sparse.LU[E] { return sparse.Factor(e, v.Sparse) }))
	// A matrix with no kernel is seldom solved with, so its rank is enough.
	if rank, ok := sparse.RankByBlocks(e, v.Sparse, v.Sparse.Cols); ok {
		return lu, rank
	}
	return lu, lu().Rank
}

// postponed is a factorisation that is made when it is first needed.
type postponed[E any] func() *sparse.LU[E]

func (lu postponed[E]) Solve(x, b kernel.Mat[E]) bool { return lu().Solve(x, b) }

// BoxField is boxed.Field, for tests that run a whole algorithm on interface values.
func BoxField[E any](f field.Field[E]) field.Field[any] { return boxed.Field(f) }

// mapElements stores the images of values, and reports whether each has one.
func mapElements[E, F any](to *kernel.Engine[F], images []F, values []E, image func(E) (F, bool)) bool {
	for i, value := range values {
		if i&0xfff == 0 {
			to.Env.Check()
		}
		var ok bool
		if images[i], ok = image(value); !ok {
			return false
		}
	}
	return true
}

// MapValues returns the images of values in another field, and whether each has one.
func MapValues[E, F any](to *kernel.Engine[F], values []E, image func(E) (F, bool)) ([]F, bool) {
	images := to.Blank(1, len(values)).Data
	return images, mapElements(to, images, values, image)
}

// MapVectors returns the image of v in another field, in new storage, and
// whether every entry has an image.
func MapVectors[E, F any](to *kernel.Engine[F], v Vectors[E], image func(E) (F, bool)) (Vectors[F], bool) {
	rows, cols := v.Dims()
	if v.Sparse == nil {
		m := to.Blank(rows, cols)
		for i := range rows {
			if !mapElements(to, m.Row(i), v.Dense.Row(i), image) {
				return Vectors[F]{}, false
			}
		}
		return Vectors[F]{Dense: m}, true
	}
	m := sparse.New[F](cols)
	for i := range rows {
		to.Env.Check()
		index, values := v.Sparse.Row(i)
		for k, col := range index {
			value, ok := image(values[k])
			if !ok {
				return Vectors[F]{}, false
			}
			if !to.IsZero(value) {
				m.Put(col, value)
			}
		}
		m.EndRow()
	}
	return Vectors[F]{Sparse: m}, true
}
