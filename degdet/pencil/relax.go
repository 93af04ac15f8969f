package pencil

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// How the degrees are found
//
// Let δ(k) be the greatest degree of a k×k minor of A(s). If no entry has a
// degree above d then δ(k) ≤ k·d, with equality just when the coefficient of s^d,
// the leading matrix, has rank at least k. So its rank r settles δ(1), …, δ(r).
//
// To go on, combine rows, and combine columns, until r lines hold all the
// nonzeros of the leading matrix. Divide those lines by s. Now no entry has a
// degree above d − 1, and no minor has lost more than r, so δ(k) ≤ k·(d − 1) + r.
// This bound is still met at k = r. It is met up to the rank of the new leading
// matrix too, since a minor that meets it can be extended to one of that rank.
// So each round lowers a level, adds to an offset, and gives the line
//
//	δ(k) ≤ k·level + offset,
//
// which touches δ from the old rank to the new. Together the lines trace δ,
// which is concave.
//
// Most of the time r lines already hold the nonzeros, and nothing needs to be
// combined. Then this is the Hungarian method on the pattern, which is all that
// structural analysis runs. Numbers come in only where the leading matrix has
// less rank than its pattern promises, which is where terms cancel. That is
// Murota's combinatorial relaxation (1995), here for all sizes in one pass. It
// keeps a sparse matrix sparse, and keeps long numbers out of the proof.

// tightener changes bases so that the leading matrix has a largest matching no
// larger than its rank, or its nc-rank. matched is the size of one before. It
// returns the combinations for each side, nil where there are none.
type tightener[F any] func(leading *series[F], matched int) [2]*linalg.Subspace[F]

// round is what one round did to a series.
type round[F any] struct {
	combinations [2]*linalg.Subspace[F]
	weights      [2][]int
	drop         int
}

// relax changes s until its leading matrix reaches the goal for its rank, or no
// greater minor can be nonzero. It returns the degrees so far, and passes each
// round to record. If tighten is nil, they are the pattern's estimates.
func relax[F any](e *kernel.Engine[F], s *series[F], goal int, tighten tightener[F], record func(round[F])) []int {
	var degrees []int
	for {
		var done round[F]
		places := s.pattern()
		m := places.match(e.Env)
		if tighten != nil {
			done.combinations = tighten(s.coefficient(0), m.Size)
		}
		for side, u := range done.combinations {
			if u != nil {
				s.rebase(e, side, *u)
				places = s.pattern()
				m = places.match(e.Env)
			}
		}
		for k := len(degrees) + 1; k <= m.Size; k++ {
			degrees = append(degrees, int(s.bound(k)))
		}
		if m.Size >= goal {
			return degrees
		}
		done.weights, done.drop = places.advance(e.Env, m)
		// A minor is a polynomial, so one of negative degree is zero.
		if done.drop == 0 || s.bound(m.Size+1) < int64(done.drop) {
			return degrees
		}
		s.shift(done.weights, done.drop)
		if record != nil {
			record(done)
		}
	}
}
