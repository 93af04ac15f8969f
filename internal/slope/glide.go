package slope

import (
	"math"
	"math/big"
)

// Sliding is diffusion: to cross a distance L takes L² rounds, whether across the quiver or
// along a chain of vectors inside its spaces. Momentum makes that about L (Nesterov). A glide
// starts each run beyond the end of the last, by nearly as much as that moved the one before.
const (
	// glideRounds is the length of a run, and glideRuns the number of them in an epoch.
	glideRounds = 2
	glideRuns   = 4
	// glideBits is the number of bits in which two runs agree once leaps do better.
	glideBits = 14
	// glideSlack is the factor by which the drift may hasten before a glide has gone too far.
	glideSlack = 2
)

// A glide is the state of the momentum.
type glide[E any] struct {
	runs    int
	end     terrain[E] // of the last run
	slowest float64    // the least speed so far
}

// glideOn plays one epoch with momentum, and returns its last run. It ends the glide if that
// has gone too far, or if only a steady drift is left.
func (d *descent[E]) glideOn() (r *run[E]) {
	g := d.glide
	for range glideRuns {
		previous := r
		r = d.run(d.next, glideRounds)
		d.played += glideRounds
		speed := r.speed()
		g.slowest = min(g.slowest, speed)
		steady := previous != nil && r.steadiness(previous) >= glideBits
		if r.bound.Sign() == 0 || steady || speed > g.slowest+math.Log(glideSlack) {
			d.glide, d.next, d.speed = nil, r.end, math.Inf(1)
			return r
		}
		// The moves are measured backward, so that they are in the bases of the newer end.
		moves := d.allRises(r.end, g.end)
		g.runs++
		ahead, behind := big.NewInt(int64(-g.runs)), big.NewInt(int64(g.runs+3))
		for _, own := range moves {
			for _, move := range own {
				move.Mul(move, ahead).Quo(move, behind)
			}
		}
		d.next, g.end = d.clone(r.end), r.end
		d.next.raise(moves, 1)
	}
	return r
}
