package wong

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// walk follows the subspaces D(U), D²(U), … for D = space·A′, while they stay
// inside a target. It keeps only what each power adds to the earlier ones, so
// every vector passes through the space once.
type walk[E any] struct {
	e      *kernel.Engine[E]
	space  *linalg.Space[E]
	target linalg.Subspace[E]
	// forward applies A′ to each row of a matrix, and backward its transpose.
	forward, backward func(kernel.Mat[E]) kernel.Mat[E]

	// layers[0] is A′(U), and layers[j] is A′ of what the j-th power adds.
	layers []linalg.Subspace[E]
	// reached is the sum of the powers so far, and last what the latest added.
	reached, last linalg.Subspace[E]
}

// walkFrom prepares the second Wong sequence of (A, space) for the element A
// with the given values: it starts at ker A, and its target is im A (Lemma 10).
func walkFrom[E any](e *kernel.Engine[E], space *linalg.Space[E], values []E) *walk[E] {
	a := evaluate(e, space, values)
	transposed := linalg.Transpose(e, a)
	return &walk[E]{
		e: e, space: space, forward: inverse(e, a), backward: inverse(e, transposed),
		layers: []linalg.Subspace[E]{linalg.Kernel(e, space.Cols, linalg.From(a))},
		target: linalg.RowSpace(e, space.Rows, linalg.From(transposed)),
	}
}

// overflows reports whether a power leaves the target. If so, the least such
// power is len(w.layers).
func (w *walk[E]) overflows() bool {
	e, powers := w.e, newGrowth(w.e, w.space.Rows)
	for {
		e.Env.Check()
		w.last = powers.add(linalg.Basis(e, w.space.Image(e, w.layers[len(w.layers)-1])))
		if w.reached = powers.sum; w.last.Dim() == 0 {
			return false
		}
		fresh := linalg.Basis(e, w.last)
		if !linalg.Contains(e, w.target, linalg.From(fresh)) {
			return true
		}
		w.layers = append(w.layers, rowSpace(e, w.forward(linalg.AsDense(e, fresh))))
	}
}

// witness returns A⁻¹(W*) and the limit W*, for a walk that does not overflow.
//
// Lemma 10 prints A′(W*), which lacks ker A: for the span of diag(1, 0) it is zero.
func (w *walk[E]) witness() (shrunk, image linalg.Subspace[E]) {
	return sum(w.e, w.space.Cols, w.layers), w.reached
}
