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
func findExtremes[E any](r *run, e *kernel.Engine[E], space *linalg.Space[E]) (found extremes[E]) {
	domain := modular.DomainOf(e.Field)
	if !domain.Liftable() {
		return drawExtremes(r, e, space)
	}
	throughPrimes(r, e, domain, space, func(m modular.Map[E], word *kernel.Engine[uint64], reduced *linalg.Space[uint64]) []linalg.Subspace[uint64] {
		last := drawExtremes(r, word, reduced)
		found.rank, found.witness = last.rank, liftPoint(domain, m, last.witness)
		return []linalg.Subspace[uint64]{last.under.image, last.over.image}
	}, func(guess []linalg.Subspace[E]) bool {
		if found.under = sideOf(e, space, guess[0]); found.under.shrinkage() != space.Cols-found.rank {
			return false
		}
		found.over = sideOf(e, space.Transpose(e), guess[1])
		return found.over.shrinkage() == space.Rows-found.rank
	})
	return found
}

// drawExtremes follows both sequences of points until one has the greatest rank.
func drawExtremes[E any](r *run, e *kernel.Engine[E], space *linalg.Space[E]) (found extremes[E]) {
	s, transposed := newSearch(r, e, space), space.Transpose(e)
	reaches := func(limit *side[E], space *linalg.Space[E], p linalg.Point[E], modulus []E) bool {
		q := s.start(space, p, modulus)
		*limit = side[E]{image: q.known.Subspace()}
		return s.follow(q, func(image linalg.Subspace[E]) int {
			*limit = sideOf(e, space, image)
			return limit.shrinkage()
		})
	}
	s.drawUntil(func(p point[E]) bool {
		found.witness = p
		return reaches(&found.under, space, p.Point, p.modulus) && reaches(&found.over, transposed, transposePoint(p.Point, p.modulus), p.modulus)
	})
	found.rank = space.Cols - found.under.shrinkage()
	return found
}
