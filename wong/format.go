package wong

import (
	"fmt"

	"github.com/edmonds/edmonds/internal/describe"
)

// String gives the rank and the outline of its proof.
func (r *Result[E]) String() string {
	if r == nil {
		return describe.Nil
	}
	return fmt.Sprintf("maximum rank %d, at %s; %s",
		r.Rank, describe.Point(len(r.Modulus)), describe.Shrinks(r.Shrunk, r.Image))
}

// String gives the verdict and the outline of its proof.
func (d *Decision[E]) String() string {
	switch {
	case d == nil:
		return describe.Nil
	case d.Nonsingular:
		return "nonsingular, at " + describe.Point(len(d.Modulus))
	}
	return "singular: " + describe.Shrinks(d.Shrunk, d.Image)
}

// String gives the verdict and the sizes of the blocks.
func (t *Triangular[E]) String() string {
	switch {
	case t == nil:
		return describe.Nil
	case t.Triangularizable:
		return fmt.Sprintf("triangularizable: the diagonal blocks, of sizes %s, commute", describe.List(t.Blocks))
	}
	return "not triangularizable: commutators generate the first of the diagonal blocks, of sizes " +
		describe.List(t.Blocks)
}
