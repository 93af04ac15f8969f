package cat0

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

var errNilPoint = fmt.Errorf("cat0: %w: a point of the pair is nil", matrix.ErrShape)

// DimensionResolvent returns the resolvent of
//
//	−dim X − dim Y + perturbation·d((X, Y), (0, Kⁿ))²,
//
// where dim is its Lovász extension (Theorem 3.5). It keeps both bases, and
// takes O(n) operations on floats.
func DimensionResolvent[E any](perturbation float64) Resolvent[Pair[E]] {
	return weighted(perturbation, func(_ context.Context, p Pair[E], step float64) (Pair[E], error) {
		if p.X == nil || p.Y == nil {
			return p, errNilPoint
		}
		// The paper prints only the first formula. The second lattice is in
		// reverse order, so there the step has the opposite sign.
		damping := 1 + 2*perturbation*step
		return Pair[E]{
			p.X.moved(func(c float64) float64 { return (c + step) / damping }),
			p.Y.moved(func(c float64) float64 { return 1 - (1-c-step)/damping }),
		}, nil
	})
}

// moved applies an increasing function to each coordinate.
func (p *Point[E]) moved(move func(float64) float64) *Point[E] {
	q := &Point[E]{e: p.e, basis: p.basis, coordinates: make([]float64, len(p.coordinates))}
	for i, c := range p.coordinates {
		q.coordinates[i] = clip(move(c))
	}
	return q
}

// RankResolvent returns the resolvent of weight times the Lovász extension of
// R(X, Y), the rank of the bilinear form xᵀ·a·y on X × Y (Theorem 3.9). It keeps
// a copy of a. Each call takes two products and one elimination.
func RankResolvent[E any](a *matrix.Dense[E], weight float64) Resolvent[Pair[E]] {
	if a != nil {
		a = a.Clone()
	}
	return weighted(weight, func(ctx context.Context, p Pair[E], step float64) (next Pair[E], err error) {
		if a.Field() == nil {
			return p, fmt.Errorf("cat0: %w: the matrix is nil or uninitialised", matrix.ErrShape)
		}
		if p.X == nil || p.Y == nil {
			return p, errNilPoint
		}
		f, form := a.Field(), raw.Mat(a)
		if err := errors.Join(sameSpace(f, form.Rows, p.X.e.Field, p.X.basis.Rows), sameSpace(f, form.Cols, p.Y.e.Field, p.Y.basis.Rows)); err != nil {
			return p, err
		}
		defer work.Catch("cat0", &err)
		return resolveRank(p.X.e.With(work.New(ctx, 0, 0)), form, p, weight*step), nil
	})
}

// resolveRank solves the paper's problem P2 with λ = reach.
//
// The Bruhat form gives an orthogonal frame through both points, which holds
// the minimizer (Propositions 3.7 and 3.8). There R is the sum of
// max(0, x + y − 1) over the paired vectors (Proposition 3.6), so each pair
// moves by itself.
func resolveRank[E any](e *kernel.Engine[E], a kernel.Mat[E], p Pair[E], reach float64) Pair[E] {
	left, right := e.Clone(p.X.basis), e.Clone(p.Y.basis)
	form := e.Product(e.Product(left, a), e.Transpose(right))
	x, y := slices.Clone(p.X.coordinates), slices.Clone(p.Y.coordinates)
	for i, j := range bruhat(e, form, left, right) {
		if j != unpaired {
			move := min(reach, max(0, x[i]+y[j]-1)/2)
			x[i], y[j] = x[i]-move, y[j]-move
		}
	}
	return Pair[E]{inFrame(e, left, x), inFrame(e, right, y)}
}
