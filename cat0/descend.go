package cat0

import (
	"context"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// goal says how a run steps, and when it ends.
type goal struct {
	lower  int
	steps  Schedule
	budget int
	blind  bool // lower is only 0, so a pair that misses it may still be a maximum one
}

// vanishing is a vanishing pair, with the length of the run that found it.
type vanishing[E any] struct {
	x, y   linalg.Subspace[E]
	sweeps int
}

// rank returns the upper bound that the pair proves.
func (v vanishing[E]) rank() int { return len(v.x.Free) + len(v.y.Free) }

// leastPair returns (0, Kⁿ) in the given bases, which break the first ties.
func leastPair[E any](e *kernel.Engine[E], left, right kernel.Mat[E]) Pair[E] {
	return Pair[E]{inFrame(e, left, make([]float64, left.Rows)), inFrame(e, right, slices.Repeat([]float64{1}, right.Rows))}
}

// descend minimizes the perturbed relaxation of §3.2, and returns the best
// vanishing pair that it passes.
func descend[E any](ctx context.Context, e *kernel.Engine[E], space *linalg.Space[E], start Pair[E], g goal) (vanishing[E], error) {
	r := newRounder(e, space)
	if r.best.rank() <= g.lower {
		return r.best, nil
	}
	// For an n×n matrix these are 2n + 1 and 1/8n. Theorem 3.5 misprints the second.
	size := float64(space.Rows + space.Cols)
	penalty, perturbation := size+1, 1/(4*size)
	variables := space.Used()
	if space.HasConstant() {
		variables = slices.Insert(variables, 0, linalg.Constant)
	}
	var terms []Resolvent[Pair[E]]
	for _, variable := range variables {
		terms = append(terms, func(_ context.Context, p Pair[E], step float64) (Pair[E], error) {
			return resolveRank(e, space.Coefficient(e, variable), p, penalty*step), nil
		})
	}
	terms = append(terms, DimensionResolvent[E](perturbation))
	_, sweeps, err := Minimize(ctx, start, terms, g.steps, g.budget, func(p Pair[E]) bool {
		r.round(p)
		return r.best.rank() <= g.lower
	})
	r.best.sweeps = sweeps
	return r.best, err
}

// rounder turns points into vanishing pairs, and keeps the best.
//
// The paper waits for a maximum pair to appear in the support. Here one half is
// enough: X is completed by X^⊥, the largest subspace that vanishes with it.
type rounder[E any] struct {
	e                 *kernel.Engine[E]
	space, transposed *linalg.Space[E]
	best              vanishing[E]
}

// newRounder starts from the better of the two pairs with a whole space in them.
func newRounder[E any](e *kernel.Engine[E], space *linalg.Space[E]) *rounder[E] {
	r := &rounder[E]{e: e, space: space, transposed: space.Transpose(e)}
	r.best = r.withX(whole[E](space.Rows))
	r.offer(r.withY(whole[E](space.Cols)))
	return r
}

func (r *rounder[E]) withX(x linalg.Subspace[E]) vanishing[E] {
	return vanishing[E]{x: x, y: r.space.Preimage(r.e, linalg.Annihilator(r.e, x))}
}

func (r *rounder[E]) withY(y linalg.Subspace[E]) vanishing[E] {
	return vanishing[E]{x: r.transposed.Preimage(r.e, linalg.Annihilator(r.e, y)), y: y}
}

func (r *rounder[E]) offer(pair vanishing[E]) {
	if pair.rank() < r.best.rank() {
		r.best = pair
	}
}

// round tries every subspace of a maximal chain through the support, on both sides.
func (r *rounder[E]) round(p Pair[E]) {
	if dim, rank := bestPrefix(r.e, r.transposed, p.X.basis); rank < r.best.rank() {
		r.offer(r.withX(p.X.prefix(r.e, dim)))
	}
	if dim, rank := bestPrefix(r.e, r.space, p.Y.basis); rank < r.best.rank() {
		r.offer(r.withY(p.Y.prefix(r.e, dim)))
	}
}

// bestPrefix returns how many first rows of basis span the subspace that space
// shrinks most, and the bound on the rank that this proves. It takes one
// elimination for them all.
func bestPrefix[E any](e *kernel.Engine[E], space *linalg.Space[E], basis kernel.Mat[E]) (dim, rank int) {
	var pusher linalg.Pusher[E]
	image, n := linalg.NewSpan(e, space.Rows), space.Cols
	rank = n
	for i := 0; i < n && image.Dim() < rank; i++ {
		e.Env.Check()
		pusher.Push(e, space, kernel.Wrap(n, 1, basis.Row(i)), image)
		if bound := n - (i + 1) + image.Dim(); bound < rank {
			dim, rank = i+1, bound
		}
	}
	return dim, rank
}
