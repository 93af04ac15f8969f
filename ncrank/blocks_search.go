package ncrank

import (
	"math"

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
func findExtremes[E any](r *run, e kernel.Engine[E], space *linalg.Space[E]) (found extremes[E]) {
	domain := modular.DomainOf(e.Field)
	if !domain.Liftable() {
		return drawExtremes(r, e, space)
	}
	r.modulo = true
	solve := func(m modular.Map[E]) []linalg.Subspace[uint64] {
		word := kernel.New[uint64](m.Field, e.Env)
		reduced, ok := linalg.MapSpace(word, space, m.Reduce)
		if !ok {
			return nil
		}
		last := drawExtremes(r, word, reduced)
		found.rank, found.witness, r.firstSize = last.rank, liftPoint(domain, m, last.witness), last.witness.Size
		return []linalg.Subspace[uint64]{last.under.image, last.over.image}
	}
	linalg.Lift(e, domain, solve, func(guess []linalg.Subspace[E]) bool {
		r.report("checking the lifted subspaces")
		if found.under = sideOf(e, space, guess[0]); found.under.shrinkage() != space.Cols-found.rank {
			return false
		}
		found.over = sideOf(e, space.Transpose(e), guess[1])
		return found.over.shrinkage() == space.Rows-found.rank
	})
	return found
}

// drawExtremes draws points of growing blow-ups until one has the greatest rank.
func drawExtremes[E any](r *run, e kernel.Engine[E], space *linalg.Space[E]) extremes[E] {
	s := &search[E]{run: r, e: e, space: space, order: math.MaxUint64}
	if order := e.Order(); order.IsUint64() {
		s.order = order.Uint64()
	}
	n, transposed := min(space.Rows, space.Cols), space.Transpose(e)
	for d := r.firstSize; ; d = min(d+1, max(1, n-1)) {
		r.progress.BlowUp = d
		p := s.draw(d, s.degreeFor(max(quickOrder, 4*uint64(n)*uint64(d))))
		if under, ok := s.wongLimit(space, p.Point, p.modulus); ok {
			if over, ok := s.wongLimit(transposed, transposePoint(p.Point, p.modulus), p.modulus); ok {
				return extremes[E]{space.Cols - under.shrinkage(), under, over, p}
			}
		}
	}
}

// wongLimit returns the limit of the second Wong sequence of a point, and
// whether that proves its rank to be the greatest.
func (s *search[E]) wongLimit(space *linalg.Space[E], p linalg.Point[E], modulus []E) (side[E], bool) {
	s.report("factoring a random point")
	f, rank, err := newForcing(s.e, space, p, modulus)
	if err != nil {
		panic("ncrank: the field breaks the laws that fieldtest checks: " + err.Error())
	}
	s.progress.Lower = max(s.progress.Lower, (rank+p.Size-1)/p.Size)
	if rank == p.Size*space.Cols {
		return side[E]{image: f.known.Subspace()}, true
	}
	for rank%p.Size == 0 && !f.escaped {
		s.report("following the Wong sequence")
		if !f.gains(s.randomize) && !f.escaped {
			if limit := sideOf(s.e, space, f.known.Subspace()); limit.shrinkage() == space.Cols-rank/p.Size {
				return limit, true
			}
		}
	}
	return side[E]{}, false
}
