package wong

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
)

// reduction is a space over Q or a number field, and a point, modulo one prime.
type reduction struct {
	e      *kernel.Engine[uint64]
	space  *linalg.Space[uint64]
	values []uint64
}

// throughPrimes lifts the subspaces that solve finds modulo prime after prime,
// until accept has checked them exactly. solve returns nil to pass over a prime,
// and reports done if it has settled the matter without subspaces. It sees the
// point that *values holds at the time.
func throughPrimes[E any](e *kernel.Engine[E], space *linalg.Space[E], values *[]E,
	solve func(reduction) (subspaces []linalg.Subspace[uint64], done bool), accept func([]linalg.Subspace[E]) bool,
) {
	done := false
	linalg.Lift(e, modular.DomainOf(e.Field), func(m modular.Map[E]) (subspaces []linalg.Subspace[uint64]) {
		if !done {
			word, reduced, spaceOK := linalg.Modulo(e, space, m)
			if residues, ok := linalg.MapValues(word, *values, m.Reduce); ok && spaceOK {
				subspaces, done = solve(reduction{word, reduced, residues})
			}
		}
		if done {
			return []linalg.Subspace[uint64]{}
		}
		return subspaces
	}, func(guess []linalg.Subspace[E]) bool { return done || accept(guess) })
}

// integers reads residues as non-negative integers.
func integers[E any](e *kernel.Engine[E], residues []uint64) []E {
	values, _ := linalg.MapValues(e, residues, func(residue uint64) (E, bool) { return e.Element(residue), true })
	return values
}

// adopt takes lifted subspaces as the proof if the space sends one into the other.
func (s *search[E]) adopt(guess []linalg.Subspace[E]) bool {
	if !s.space.Maps(s.e, guess[0], guess[1]) {
		return false
	}
	s.status, s.shrunk, s.image = proved, guess[0], guess[1]
	return true
}
