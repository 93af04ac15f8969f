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
// until accept has checked them exactly, or solve has settled the matter without
// them and stops. solve sees the point that *values holds at the time.
func throughPrimes[E any](e *kernel.Engine[E], space *linalg.Space[E], values *[]E,
	solve func(reduction) ([]linalg.Subspace[uint64], modular.Outcome), accept func([]linalg.Subspace[E]) bool,
) {
	domain := modular.DomainOf(e.Field)
	linalg.LiftSubspaces(e, domain, func(m modular.Map) ([]linalg.Subspace[uint64], modular.Outcome) {
		word, reduced, spaceOK := linalg.Modulo(e, space, m)
		residues, pointOK := linalg.MapValues(word, *values, modular.Reducer[E](m))
		if !spaceOK || !pointOK {
			return nil, modular.Skip
		}
		return solve(reduction{word, reduced, residues})
	}, accept)
}

// integers reads residues as non-negative integers.
func integers[E any](e *kernel.Engine[E], residues []uint64) []E {
	values, _ := linalg.MapValues(e, residues, func(residue uint64) (E, bool) { return e.Element(residue), true })
	return values
}

// adopt takes lifted subspaces as the proof if the space sends one into the other.
func (s *search[E]) adopt(guess []linalg.Subspace[E]) bool {
	if !linalg.Maps(s.e, s.space, guess[0], guess[1]) {
		return false
	}
	s.status, s.shrunk, s.image = proved, guess[0], guess[1]
	return true
}
