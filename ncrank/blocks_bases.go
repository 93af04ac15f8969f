package ncrank

import (
	"context"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Bases returns invertible matrices S and T such that S·a·T is in block form,
// where a is the space that f was computed from. If each block of a partitioned
// matrix has a variable of its own, every row of S and column of T stays within
// one block. For a pattern they are permutations.
//
// They are dense, so for a very large matrix the error matches
// [matrix.ErrTooLarge]. Of opts it uses Workers and MemoryLimit. A form that
// does not fit a gives an error that matches [ErrCertificate].
func (f *BlockForm[E]) Bases(ctx context.Context, a *matrix.Space[E], opts *Options) (s, t *matrix.Dense[E], err error) {
	if a.Field() == nil {
		return nil, nil, errNoSpace
	}
	defer work.Catch("ncrank", &err)
	e, space := kernel.New(a.Field(), opts.env(ctx)), raw.Space(a)
	e.Env.Check()
	if err := (&blockVerifier[E]{e: e, space: space}).checkFit(f); err != nil {
		return nil, nil, fmt.Errorf("ncrank: %w: %w", ErrCertificate, err)
	}
	rows, cols := float64(space.Rows), float64(space.Cols)
	e.Env.Reserve("the two base changes", (rows*rows+2*cols*cols)*e.Bytes())
	image, largest := raw.Subspace(f.SmallestImage), raw.Subspace(f.Largest)
	smallest, largestImage := space.Preimage(e, image), space.Image(e, largest)
	rowOrder, colOrder := f.RowOrder, f.ColOrder
	if f.Fine == nil {
		rowOrder, colOrder = pivotOrder(image, largestImage), pivotOrder(smallest, largest)
	}
	if len(rowOrder) != space.Rows || len(colOrder) != space.Cols {
		return nil, nil, fmt.Errorf("ncrank: %w: the subspaces are not those of this matrix", ErrCertificate)
	}
	left := chainBasis(e, rowOrder, linalg.Annihilator(e, largestImage), linalg.Annihilator(e, image))
	right := chainBasis(e, colOrder, smallest, largest)
	return raw.WrapMat(e, left), raw.WrapMat(e, e.Transpose(right)), nil
}

// pivotOrder lists the pivots of inner, the further pivots of outer, which
// contains it, and then the other positions.
func pivotOrder[E any](inner, outer linalg.Subspace[E]) []int {
	taken := linalg.Marks(inner)
	middle := slices.DeleteFunc(slices.Clone(outer.Pivots), func(pivot int) bool { return taken[pivot] })
	return slices.Concat(inner.Pivots, middle, outer.Free)
}

// chainBasis returns a row for each pivot of order: the vector of inner, or
// else of outer, or else the unit vector. It is triangular but for its order.
func chainBasis[E any](e *kernel.Engine[E], order []int, inner, outer linalg.Subspace[E]) kernel.Mat[E] {
	basis := e.Zeros(len(order), len(order))
	for row, pivot := range order {
		e.Env.Check()
		basis.Set(row, pivot, e.One())
		for _, s := range []linalg.Subspace[E]{inner, outer} {
			if i, found := slices.BinarySearch(s.Pivots, pivot); found {
				for j, value := range s.Entries(e, i) {
					basis.Set(row, j, value)
				}
				break
			}
		}
	}
	return basis
}
