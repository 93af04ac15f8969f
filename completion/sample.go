package completion

import (
	"math"

	"github.com/edmonds/edmonds/internal/extended"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
)

// sampler draws points from a set V of at least 2n values, for a matrix whose
// minors have degree at most n.
type sampler[E any] struct {
	*job[E]
	large  extended.Space[E]
	values modular.Supply[E] // the set V
}

// largeEnough reports whether the field has the 2n elements that Theorem 2 needs.
func (j *job[E]) largeEnough() bool { return j.order >= 2*uint64(j.fullRank()) }

func (j *job[E]) fullRank() int { return min(j.space.Rows, j.space.Cols) }

// newSampler draws from the field, or if that is too small and extend is set,
// from an extension (Theorem 28). Where it has the choice it takes 64n values
// and not 2n, which needs a sixth of the trials.
func (j *job[E]) newSampler(extend bool) (*sampler[E], error) {
	wanted := 64 * uint64(1+j.fullRank())
	s := &sampler[E]{job: j, values: modular.SupplyIn(j.e.Field, wanted)}
	var err error
	if extend && !j.largeEnough() {
		if s.values, err = modular.SupplyOf(j.e.Field, wanted); err != nil {
			return nil, err
		}
	}
	if s.large, err = extended.New(j.e, j.space, s.values.Modulus); err != nil {
		return nil, modular.Lawless(j.e.Field, err)
	}
	return s, nil
}

func (s *sampler[E]) draw() linalg.Point[E] {
	values := s.e.Blank(s.space.Vars, s.values.Degree).Data
	s.values.Draw(s.random, values)
	return pointOf(s.space, values)
}

// trials returns how many points bring the chance that a nonzero polynomial of
// the given degree vanishes at all of them within Options.ErrorBound, and that
// chance (Lemma 1(ii)).
func (s *sampler[E]) trials(degree int) (count int, chance float64) {
	miss := float64(degree) / s.values.Size()
	for count, chance = 1, miss; chance > s.opts.ErrorBound; count++ {
		chance *= miss
	}
	return count, max(chance, math.SmallestNonzeroFloat64)
}
