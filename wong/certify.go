package wong

import (
	"context"
	"fmt"

	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Certify proves, if a subspace can, that the element A of a with the given
// values has maximum rank. That is so exactly if the second Wong sequence of
// (A, a) stays inside the image of A (Ivanyos et al., Lemmas 9 and 10).
//
// It takes any space. If the sequence leaves the image, the error matches
// [ErrNoWitness]: the rank of A is below the noncommutative rank, though no
// other element need have a greater one.
//
// For m dense n×n coefficients it takes O(m·n³) field operations.
func Certify[E any](ctx context.Context, a *matrix.Space[E], values []E, opts *Options) (result *Result[E], err error) {
	if a.Field() == nil {
		return nil, errNilSpace
	}
	defer work.Catch("wong", &err)
	e, space := open(ctx, a, opts)
	p, err := ownPoint(e, space, values, nil)
	if err != nil {
		return nil, fmt.Errorf("wong: %w", err)
	}
	w := walkFrom(e, space, p.values)
	if w.overflows() {
		return nil, fmt.Errorf("wong: %w: term %d of the second Wong sequence leaves the image of the element, which has rank %d",
			ErrNoWitness, len(w.layers), w.target.Dim())
	}
	shrunk, image := w.witness()
	return &Result[E]{
		Rank: w.target.Dim(), Point: p.values,
		Shrunk: raw.WrapSubspace(e, shrunk), Image: raw.WrapSubspace(e, image),
	}, nil
}

// PseudoInverse returns a matrix A′ of full rank that inverts a on its image:
// a·A′·a = a. For a square a it is invertible, and sends ker(a·A′) onto ker a
// (Ivanyos et al., §3.1). It is not the Moore–Penrose inverse, which a finite
// field may lack. It takes O(n³) field operations.
func PseudoInverse[E any](ctx context.Context, a *matrix.Dense[E], opts *Options) (pseudo *matrix.Dense[E], err error) {
	if a.Field() == nil {
		return nil, fmt.Errorf("wong: %w: the matrix is nil or uninitialised", matrix.ErrShape)
	}
	defer work.Catch("wong", &err)
	e, m := engine(ctx, a.Field(), opts), raw.Mat(a)
	image := rowSpace(e, e.Transpose(m))
	null := linalg.AsDense(e, linalg.Basis(e, linalg.Kernel(e, m.Cols, linalg.From(linalg.Vectors[E]{Dense: m}))))
	preimages := inverse(e, linalg.Vectors[E]{Dense: m})(linalg.AsDense(e, linalg.Basis(e, image)))
	// A vector's entries at the pivots are its coordinates in the image, along
	// the other unit vectors. What is left of it goes to the kernel.
	columns := e.Zeros(m.Rows, m.Cols)
	for i, pivot := range image.Pivots {
		copy(columns.Row(pivot), preimages.Row(i))
	}
	rest := linalg.AsDense(e, linalg.Basis(e, linalg.Annihilator(e, image)))
	count := min(rest.Rows, null.Rows)
	e.MulAdd(columns, e.Transpose(rest.RowRange(0, count)), null.RowRange(0, count))
	return raw.WrapMat(e, e.Transpose(columns)), nil
}
