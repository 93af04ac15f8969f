package scaling

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

const (
	// maxGrowth is the largest factor by which float64 results may magnify a
	// relative error in an entry of the input. It leaves about six digits.
	maxGrowth = 1e10
	// maxDrift is how far the scaled Kraus operators may be seen to differ from L·A·R.
	maxDrift = 1e-6
	// maxStretch keeps squares of the scalings in range, and entries that have
	// underflowed negligible.
	maxStretch = 1e100
)

// A guard watches the rounding errors of Scale. It does not use condition
// numbers, which would object to diagonal scalings, though those lose no digits.
type guard struct {
	input stack
	sizes stack // the largest magnitude in each place of the input
	probe *mat.VecDense
}

func newGuard(input stack) guard {
	g := guard{input.clone(), entrySizes(input), mat.NewVecDense(input.n, nil)}
	for i := range input.n {
		g.probe.SetVec(i, math.Cos(float64(i))/math.Sqrt(float64(input.n)))
	}
	return g
}

// step completes one normalisation, and reports whether it can be trusted.
func (g guard) step(it *iteration) bool {
	for !it.step() {
		if !it.partialStep() || !g.growthIsSmall(it) {
			return false
		}
	}
	return g.growthIsSmall(it) && g.driftIsSmall(it)
}

// growthIsSmall reports whether the scalings magnify a relative error in any one
// entry of the input by at most maxGrowth.
func (g guard) growthIsSmall(it *iteration) bool {
	if !(it.stretch() <= maxStretch) {
		return false
	}
	rows, cols := it.scalings[left].columnSquares(), it.scalings[right].columnSquares()
	for i := range g.sizes.n {
		for j, size := range g.sizes.row(i) {
			if rows[i]*cols[j]*size*size > maxGrowth*maxGrowth {
				return false
			}
		}
	}
	return true
}

// driftIsSmall compares the scaled Kraus operators with L·A·R on one vector, in
// O(m·n²) time. That catches errors which arose where the input has zeros.
func (g guard) driftIsSmall(it *iteration) bool {
	var start, middle, fresh, held mat.VecDense
	start.MulVec(it.scalings[right].kraus(0).T(), g.probe)
	for k := range g.input.count {
		it.env.Check()
		middle.MulVec(g.input.kraus(k), &start)
		fresh.MulVec(it.scalings[left].kraus(0), &middle)
		if it.next == left {
			held.MulVec(it.kraus.kraus(k), g.probe)
		} else {
			held.MulVec(it.kraus.kraus(k).T(), g.probe)
		}
		if !mat.EqualApprox(&fresh, &held, maxDrift) {
			return false
		}
	}
	return true
}
