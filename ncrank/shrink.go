package ncrank

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// batchVectors bounds the vectors of Kⁿ that one round pushes through the space.
const batchVectors = 96

// shrink follows the second Wong sequence of a point B of rank d·s.rank. It
// reports whether the sequence stays inside the image of B, and then sets the
// subspaces that bound the rank by s.rank.
//
// Every term of the sequence is W ⊗ K^d, and if it stays inside, its limit is
// defined over K. So W is kept in Kⁿ, and a vector of the blow-up over an
// extension counts as width vectors there. A round does not push a whole basis
// of B⁻¹(W ⊗ K^d), only a few random vectors of it, which for a sparse space
// take W a full step. That can stop too early but never overshoot, and the
// dimension of the exact preimage of W tells which happened.
func (s *search[E]) shrink(solve linalg.Solver[E], width int) bool {
	e, rows, cols := s.e, s.space.Rows, s.space.Cols
	if s.rank == cols {
		s.shrunk, s.image = linalg.Coordinate[E](make([]bool, cols)), linalg.Coordinate[E](make([]bool, rows))
		return true
	}
	if len(s.space.Dense) > 0 {
		d := float64(s.witness.Size)
		e.Env.Reserve("the Wong sequence", (d*d+4)*float64(rows)*float64(cols)*e.Bytes())
	}
	var (
		image                       = linalg.NewSpan(e, rows)
		pusher                      linalg.Pusher[E]
		weights, targets, solutions kernel.Scratch[E]
	)
	// The constant term has the identity in B, so its image follows from the
	// others. It is also the one most likely to be dense.
	varying := s.space.WithoutConstant()
	for probes, slow, leapAt := 1, 0, leapAfter(rows); ; {
		s.report("following the Wong sequence")
		before, count := image.Dim(), probes*width
		weight, target, solution := weights.Mat(e, count, before), targets.Mat(e, count, rows), solutions.Mat(e, cols, count)
		s.randomize(weight.Data)
		s.randomize(solution.Data)
		image.Combine(target, weight)
		if !solve(solution, target) {
			return false
		}
		pusher.Push(e, varying, solution, image)
		growth := image.Dim() - before
		if growth > 0 && growth <= 2*width && len(s.space.Dense) > 0 && e.Word() {
			if slow++; slow == leapAt && e.Env.Allows(4*float64(rows)*float64(rows+cols)*e.Bytes()) {
				s.leap(solve, width, image)
				leapAt *= 2
			}
		}
		switch {
		case image.Dim() > s.rank:
			return false
		case growth == 0:
			s.image = image.Subspace()
			if s.shrunk = s.space.Preimage(e, s.image); s.shrunk.Dim()-s.image.Dim() == cols-s.rank {
				return true
			}
			probes = 1
		case growth < count || varying.Sparse.Len() > 0:
			probes = 1
		default:
			probes = max(1, min(growth, batchVectors)/width)
		}
	}
}
