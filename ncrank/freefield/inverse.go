package freefield

import (
	"context"
	"slices"

	"github.com/edmonds/edmonds/matrix"
)

// InverseResult says whether an entry of an inverse is zero, with the proof.
// [VerifyInverseEntry] trusts nothing in it.
type InverseResult[E any] struct {
	// Zero reports whether the entry is zero in the free skew field.
	Zero bool
	// Invertible proves that the matrix is full.
	Invertible *RankResult[E]
	// Bordered proves the rank of the matrix with one more row and column, which
	// is full exactly if the entry is not zero.
	Bordered *RankResult[E]
}

// InverseEntry decides whether the entry of a⁻¹ in row i and column j, counted
// from 0, is zero (Hrubeš and Wigderson; Garg et al., Proposition 3.29). The
// paper has linear entries and the top right corner; here both are general. If a
// has no inverse, the error matches [matrix.ErrSingular].
//
// It costs two calls of [Rank]. The entry itself is never written down: as a
// formula it can be exponentially long (Theorem 1.12).
func InverseEntry[E any](ctx context.Context, a *Matrix[E], i, j int, opts *Options) (*InverseResult[E], error) {
	b, err := border(a, i, j)
	if err != nil {
		return nil, err
	}
	invertible, err := Rank(ctx, a, opts)
	if err != nil {
		return nil, err
	}
	if !invertible.Full {
		return nil, public(because(matrix.ErrSingular, "the %d×%d matrix has nc-rank %d, and so no inverse", a.rows, a.cols, invertible.Rank))
	}
	bordered, err := Rank(ctx, b, opts)
	if err != nil {
		return nil, err
	}
	return &InverseResult[E]{Zero: !bordered.Full, Invertible: invertible, Bordered: bordered}, nil
}

// border returns [[a, e_j], [−e_iᵀ, 0]], in which the Schur complement of a is
// entry (i, j) of a⁻¹.
func border[E any](a *Matrix[E], i, j int) (*Matrix[E], error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	n := a.rows
	if a.cols != n {
		return nil, public(because(matrix.ErrShape, "a %d×%d matrix is not square, and so has no inverse", a.rows, a.cols))
	}
	if err := a.checkPlace(i, j); err != nil {
		return nil, err
	}
	return assemble(a.field, n+1, n+1, append(slices.Clone(a.entries), entry{j, n, Int(1)}, entry{n, i, Int(-1)}))
}
