package ncrank

import (
	"github.com/edmonds/edmonds/internal/cutoff"
	"github.com/edmonds/edmonds/internal/linalg"
)

// batchVectors bounds the vectors of Kⁿ that one round pushes through the space.
const batchVectors = 128

// follow runs a Wong sequence to its limit W, and reports whether it stays
// inside the image of B. shrinkage returns dim A⁻¹(W) − dim W exactly, and is
// last called with the limit, unless B has no kernel.
//
// A round does not push a whole basis of B⁻¹(W ⊗ K^d), only a few random vectors
// of it, which for a sparse space take W a full step. That can stop too early
// but never overshoot, and the shrinkage tells which happened.
func (s *search[E]) follow(q *sequence[E], shrinkage func(linalg.Subspace[E]) int) bool {
	e, rows, cols, rank := s.e, q.space.Rows, q.space.Cols, q.rank/q.size
	// Over a large field the greatest rank in a blow-up is a multiple of d.
	if q.rank%q.size != 0 || rank < s.progress.Lower && !s.modulo {
		return false
	}
	if rank == cols {
		return true
	}
	if len(q.space.Dense) > 0 {
		e.Env.Reserve("the Wong sequence", float64(q.size*q.size+4)*float64(rows)*float64(cols)*e.Bytes())
	}
	lastYield, slow, leapAt := 0, 0, cutoff.LeapAfter(rows)
	for probes := 1; ; {
		s.report("following the Wong sequence")
		gain, inside := q.step(probes, s.randomize)
		if !inside || q.known.Dim() > rank {
			return false
		}
		if gain == 0 && shrinkage(q.known.Subspace()) == cols-rank {
			return true
		}
		if gain > 0 && gain <= 2*q.width && q.known.IsDense() && e.Word() {
			if slow++; slow == leapAt && e.Env.Allows(4*float64(rows)*float64(rows+cols)*e.Bytes()) {
				leap(s, q)
				leapAt *= 2
			}
		}
		// Batches grow for as long as each probe yields as much as before.
		yield := gain / probes
		if probes = 1; yield >= max(lastYield, q.width) && q.pushed.Sparse.Len() == 0 {
			probes = max(1, min(gain, batchVectors)/q.width)
		}
		lastYield = yield
	}
}
