package wong

import (
	"context"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// FirstSequence returns the distinct terms of the first Wong sequence of (a, b):
// U0 is the whole domain, and U(i+1) = b⁻¹(a(Ui)). The terms shrink, and the last
// is the limit: the largest subspace T with b(T) ⊆ a(T) (Ivanyos et al.,
// Definition 4 and Proposition 6).
//
// The spaces must share a shape and a field. A constant term counts as one more
// coefficient. For m dense n×n coefficients each term takes O(m·n³) operations.
func FirstSequence[E any](ctx context.Context, a, b *matrix.Space[E], opts *Options) (terms []*matrix.Subspace[E], err error) {
	if err := checkPair(a, b); err != nil {
		return nil, err
	}
	defer work.Catch("wong", &err)
	e, space := open(ctx, a, opts)
	return iterate(e, whole[E](space.Cols), func(u linalg.Subspace[E]) linalg.Subspace[E] {
		return raw.Space(b).Preimage(e, space.Image(e, u))
	}), nil
}

// SecondSequence returns the distinct terms of the second Wong sequence of (a, b):
// W0 is zero, and W(i+1) = b(a⁻¹(Wi)). The terms grow, and the last is the limit:
// the smallest subspace T with b(a⁻¹(T)) ⊆ T (Ivanyos et al., Definition 4 and
// Proposition 7). Each is orthogonal to the same term of the first sequence of
// the transposes.
//
// The conditions and the cost are those of [FirstSequence].
func SecondSequence[E any](ctx context.Context, a, b *matrix.Space[E], opts *Options) (terms []*matrix.Subspace[E], err error) {
	if err := checkPair(a, b); err != nil {
		return nil, err
	}
	defer work.Catch("wong", &err)
	e, space := open(ctx, a, opts)
	return iterate(e, zero[E](space.Rows), func(w linalg.Subspace[E]) linalg.Subspace[E] {
		return raw.Space(b).Image(e, space.Preimage(e, w))
	}), nil
}

// Pencil holds the classical Wong sequences of s·E − A, the pencil of the
// differential-algebraic equation E·x′ = A·x (Wong, 1974). Each lists its
// distinct terms, so it ends with its limit.
type Pencil[E any] struct {
	// V starts with the whole domain, and V(i+1) = A⁻¹(E·Vi). Its limit holds
	// the consistent initial values.
	V []*matrix.Subspace[E]
	// W starts with zero, and W(i+1) = E⁻¹(A·Wi).
	W []*matrix.Subspace[E]
	// Regular reports whether the pencil is square and det(s·E − A) is not the
	// zero polynomial. Then the two limits are complements, the first has the
	// degree of that polynomial as its dimension, and the index of the equation
	// is len(W) − 1.
	Regular bool
}

// PencilSequences returns the Wong sequences of s·lead − a, for two matrices of
// one shape and field. V is the first sequence of (lead, a), and W is the
// preimage under lead of the second. Each term takes O(n³) operations.
func PencilSequences[E any](ctx context.Context, lead, a *matrix.Dense[E], opts *Options) (pencil *Pencil[E], err error) {
	if err := checkPair(lead, a); err != nil {
		return nil, err
	}
	defer work.Catch("wong", &err)
	e := engine(ctx, a.Field(), opts)
	rows, cols := a.Dims()
	left, right := spanOf(e, rows, cols, raw.Mat(lead)), spanOf(e, rows, cols, raw.Mat(a))
	pencil = &Pencil[E]{
		V: iterate(e, whole[E](cols), func(v linalg.Subspace[E]) linalg.Subspace[E] {
			return right.Preimage(e, left.Image(e, v))
		}),
		W: iterate(e, zero[E](cols), func(w linalg.Subspace[E]) linalg.Subspace[E] {
			return left.Preimage(e, right.Image(e, w))
		}),
	}
	// The limits meet in the wide Kronecker blocks, and a square pencil has as
	// many tall blocks as wide ones.
	v, w := raw.Subspace(pencil.V[len(pencil.V)-1]), raw.Subspace(pencil.W[len(pencil.W)-1])
	pencil.Regular = rows == cols && linalg.Intersect(e, v, w).Dim() == 0
	return pencil, nil
}

// iterate lists the terms of a monotone sequence up to its limit.
func iterate[E any](e *kernel.Engine[E], term linalg.Subspace[E], next func(linalg.Subspace[E]) linalg.Subspace[E]) []*matrix.Subspace[E] {
	var terms []*matrix.Subspace[E]
	for bytes := 0.0; ; {
		e.Env.Check()
		bytes += footprint(e, term)
		e.Env.Reserve("the terms of the sequence", bytes)
		terms = append(terms, raw.WrapSubspace(e, term))
		dim := term.Dim()
		if term = next(term); term.Dim() == dim {
			return terms
		}
	}
}
