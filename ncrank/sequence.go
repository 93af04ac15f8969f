package ncrank

import (
	"slices"

	"github.com/edmonds/edmonds/internal/extended"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// sequence is the second Wong sequence of a point B of a blow-up.
//
// Every term is W ⊗ K^d, and if the sequence stays inside the image of B, its
// limit is defined over K. So W is kept in Kⁿ, and a vector of the blow-up over
// an extension counts as width vectors there.
type sequence[E any] struct {
	e     *kernel.Engine[E]
	space *linalg.Space[E]
	known *linalg.Span[E] // the part of the limit that is known so far

	rank, size, width int // of B, of the blow-up, and as above
	solve             extended.Solver[E]

	pushed           *linalg.Space[E] // the coefficients whose images are needed
	pusher           linalg.Pusher[E]
	choices, targets kernel.Scratch[E]
}

// newSequence factors the value B at p. The error is that of a bad modulus.
func newSequence[E any](e *kernel.Engine[E], space *linalg.Space[E], p linalg.Point[E], modulus []E) (*sequence[E], error) {
	large, err := extended.New(e, space, modulus)
	if err != nil {
		return nil, err
	}
	q := &sequence[E]{e: e, space: space, known: linalg.NewSpan(e, space.Rows), size: p.Size, width: p.Size * max(1, len(modulus)-1)}
	q.rank, q.solve = large.Factor(p)
	// If B·x = w, the image of x under one coefficient with an invertible factor
	// follows from the others. The constant term is the likeliest to be dense.
	q.pushed = linalg.WithoutConstant(space)
	if p.Size == 1 && !space.HasConstant() && len(space.Dense) > 0 {
		if k, ok := slices.BinarySearch(p.Vars, space.Dense[0].Var); ok && e.FirstNonzero(p.Entries[k*q.width:][:q.width]) >= 0 {
			q.pushed.Dense = space.Dense[1:]
		}
	}
	return q, nil
}

// freedom returns how many elements select one solution in step.
func (q *sequence[E]) freedom() int { return q.width * (q.known.Dim() + q.space.Cols) }

// step solves B·x = w for so many vectors w of the known part, and adds the
// images of the solutions. choose fills in the weights of the known vectors in
// w, and the free unknowns. It returns the gain in dimension, and false if some
// w is outside the image of B, whose rank is then not the greatest.
func (q *sequence[E]) step(probes int, choose func([]E)) (gain int, inside bool) {
	e, before, count := q.e, q.known.Dim(), probes*q.width
	e.Env.Check()
	choices := q.choices.Mat(e, probes, q.freedom()).Data
	choose(choices)
	w, x := q.targets.Mat(e, count, q.space.Rows), kernel.Wrap(q.space.Cols, count, choices[count*before:])
	linalg.Combine(q.known, w, kernel.Wrap(count, before, choices[:count*before]))
	if !q.solve(x, w) {
		return 0, false
	}
	q.pusher.Push(e, q.pushed, x, q.known)
	return q.known.Dim() - before, true
}
