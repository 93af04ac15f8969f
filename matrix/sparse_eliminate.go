package matrix

import (
	"context"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/minor"
	"github.com/edmonds/edmonds/internal/work"
)

// limited returns the engine of a under a context, with its coefficients. Like all
// that follows it, it unwinds to work.Catch.
func (a *Sparse[E]) limited(ctx context.Context) (*kernel.Engine[E], *linalg.Space[E]) {
	e, s := a.space.parts()
	e = e.With(work.New(ctx, 0, 0))
	e.Env.Check()
	return e, s
}

// rowsOf returns the rows of a space with no variables.
func rowsOf[E any](e *kernel.Engine[E], s *linalg.Space[E]) linalg.Vectors[E] {
	e.Env.Reserve("a matrix of this shape", 24*(float64(s.Rows)+float64(s.Cols)))
	v, _, _ := minor.Sole(s)
	return v
}

// Rank returns the exact rank of a. It writes out no kernel, and so is much
// cheaper than [Sparse.Kernel].
//
// Pivots that the pattern gives away cost no arithmetic. The rest costs one pass
// over the nonzeros for each other pivot and for each dimension of the smaller
// kernel, and a dense elimination of the other pivots. Where elimination with fill
// is cheaper, it takes that.
func (a *Sparse[E]) Rank(ctx context.Context) (rank int, err error) {
	if a.Field() == nil {
		return 0, errMissing
	}
	defer work.Catch("matrix", &err)
	e, s := a.limited(ctx)
	s, _ = minor.Compact(s)
	return minor.Largest(e, rowsOf(e, s), minor.Options{}).Rank, nil
}

// Kernel returns the subspace of the vectors x with a·x = 0. Its canonical basis
// can be dense, however sparse a is.
func (a *Sparse[E]) Kernel(ctx context.Context) (u *Subspace[E], err error) {
	if a.Field() == nil {
		return nil, errMissing
	}
	defer work.Catch("matrix", &err)
	e, s := a.limited(ctx)
	return wrapSubspace(e.With(nil), linalg.Kernel(e, s.Cols, linalg.From(rowsOf(e, s)))), nil
}

// LeftKernel returns the subspace of the vectors y with yᵀ·a = 0, which are the
// dependences among the rows.
func (a *Sparse[E]) LeftKernel(ctx context.Context) (*Subspace[E], error) {
	return a.Transpose().Kernel(ctx)
}

// Solve returns an x with a·x = b, or an error matching [ErrNoSolution]. The other
// solutions differ from it by [Sparse.Kernel]. It is zero outside some basis of
// the columns of a, which need not be the one that [Dense.Solve] takes.
func (a *Sparse[E]) Solve(ctx context.Context, b *Dense[E]) (x *Dense[E], err error) {
	if err := checkFields(a.Field(), b.Field()); err != nil {
		return nil, err
	}
	defer work.Catch("matrix", &err)
	e, s := a.limited(ctx)
	_, sides := b.parts()
	if sides.Rows != s.Rows {
		return nil, failure(ErrShape, "%d equations with %d right-hand sides", s.Rows, sides.Rows)
	}
	var solution kernel.Mat[E]
	var ok bool
	if v := rowsOf(e, s); v.Sparse == nil {
		solution, ok = linalg.Solve(e, v.Dense, sides)
	} else {
		solution, ok = minor.Solve(e, v.Sparse, sides)
	}
	if !ok {
		return nil, failure(ErrNoSolution, "a column of b is outside the column space of a")
	}
	return wrapDense(e.With(nil), solution), nil
}

// Mul returns a·x, with one scaled row addition for each nonzero of a.
func (a *Sparse[E]) Mul(x *Dense[E]) (product *Dense[E], err error) {
	if err := checkFields(a.Field(), x.Field()); err != nil {
		return nil, err
	}
	defer work.Catch("matrix", &err)
	e, s := a.limited(context.Background())
	_, factor := x.parts()
	if factor.Rows != s.Cols {
		return nil, failure(ErrShape, "a matrix with %d columns times one with %d rows", s.Cols, factor.Rows)
	}
	sum := e.Zeros(s.Rows, factor.Cols)
	linalg.MulAdd(e, rowsOf(e, s), sum, factor)
	return wrapDense(e.With(nil), sum), nil
}
