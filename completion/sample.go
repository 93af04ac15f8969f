package completion

import (
	"fmt"
	"math"

	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/matrix"
)

// sampler draws points from a set V of at least 2n values, for a matrix whose
// minors have degree at most n.
type sampler[E any] struct {
	*job[E]
	linalg.Extended[E]
	modulus []E // of the extension that V is, or nil
	degree  int
	digits  uint64  // the choices for one coordinate
	size    float64 // of V
}

// largeEnough reports whether the field has the 2n elements that Theorem 2 needs.
func (j *job[E]) largeEnough() bool { return j.order >= 2*uint64(j.fullRank()) }

func (j *job[E]) fullRank() int { return min(j.space.Rows, j.space.Cols) }

// newSampler draws from the field, or if that is too small and extend is set,
// from an extension (Theorem 28). Where it has the choice it takes 64n values
// and not 2n, which needs a sixth of the trials.
func (j *job[E]) newSampler(extend bool) (*sampler[E], error) {
	s := &sampler[E]{job: j, degree: 1, digits: j.order}
	wanted := 64 * uint64(1+j.fullRank())
	if !j.finite {
		s.digits = wanted
	}
	if s.size = float64(s.digits); extend && !j.largeEnough() {
		for ; s.size < float64(wanted); s.size *= float64(s.digits) {
			s.degree++
		}
		s.modulus = linalg.Irreducible(j.e.Field, s.degree)
	}
	var err error
	if s.Extended, err = linalg.Extend(j.e, j.space, s.modulus); err != nil {
		return nil, fmt.Errorf("%w: %v has no extension of degree %d: %w", matrix.ErrField, j.e.Field, s.degree, err)
	}
	return s, nil
}

func (s *sampler[E]) draw() linalg.Point[E] {
	values := s.e.Blank(s.space.Vars, s.degree).Data
	for i := range values {
		values[i] = s.e.Element(s.random.Uint64N(s.digits))
	}
	return pointOf(s.space, values)
}

// trials returns how many points bring the chance that a nonzero polynomial of
// the given degree vanishes at all of them within Options.ErrorBound, and that
// chance (Lemma 1(ii)).
func (s *sampler[E]) trials(degree int) (count int, chance float64) {
	miss := float64(degree) / s.size
	for count, chance = 1, miss; chance > s.opts.ErrorBound; count++ {
		chance *= miss
	}
	return count, max(chance, math.SmallestNonzeroFloat64)
}
