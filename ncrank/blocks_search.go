package ncrank

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
)

// extremes are the limits of the second Wong sequences of one point, in a space
// and in its transpose.
//
// Compute would give each with a basis of its preimage. For a tall sparse matrix
// that has a vector for each surplus row, and they can be dense. So only the
// limits are found here, which for a mixed matrix are coordinate subspaces.
type extremes[E any] struct {
	rank        int
	under, over side[E]
	witness     point[E]
}

// findExtremes works in the field of e, or modulo primes if it can.
func findExtremes[E any](r *run, e *kernel.Engine[E], space *linalg.Space[E]) (found extremes[E], err error) {
	domain := modular.DomainOf(e.Field)
	if !domain.Liftable() {
		return drawExtremes(r, e, space)
	}
	_, err = throughPrimes(r, e, domain, space, func(at reduction[E]) ([]linalg.Subspace[uint64], error) {
		last, err := drawExtremes(r, at.e, at.space)
		found.rank, found.witness = last.rank, liftPoint[E](domain, at.Map, last.witness)
		return []linalg.Subspace[uint64]{last.under.image, last.over.image}, err
	}, func(guess []linalg.Subspace[E]) bool {
		if found.under = sideOf(e, space, guess[0]); found.under.shrinkage() != space.Cols-found.rank {
			return false
		}
		found.over = sideOf(e, space.Transpose(e), guess[1])
		return found.over.shrinkage() == space.Rows-found.rank
	})
	return found, err
}

// drawExtremes follows both sequences of points until one has the greatest rank.
func drawExtremes[E any](r *run, e *kernel.Engine[E], space *linalg.Space[E]) (found extremes[E], err error) {
	s, transposed := newSearch(r, e, space), space.Transpose(e)
	reaches := func(limit *side[E], space *linalg.Space[E], p linalg.Point[E], modulus []E) (bool, error) {
		q, err := s.start(space, p, modulus)
		if err != nil {
			return false, err
		}
		*limit = side[E]{image: q.known.Subspace()}
		return s.follow(q, func(image linalg.Subspace[E]) int {
			*limit = sideOf(e, space, image)
			return limit.shrinkage()
		}), nil
	}
	err = s.drawUntil(func(p point[E]) (bool, error) {
		found.witness = p
		if reached, err := reaches(&found.under, space, p.Point, p.modulus); !reached {
			return false, err
		}
		return reaches(&found.over, transposed, transposePoint(p.Point, p.modulus), p.modulus)
	})
	found.rank = space.Cols - found.under.shrinkage()
	return found, err
}
