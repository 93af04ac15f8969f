package slope

import (
	"math"
	"math/big"
	"slices"
)

// The search runs in epochs. An epoch plays 1, 2, 4, … rounds, and after each run
// moves halfway from its start to its end. Together those halvings average over
// all the rounds, which stills heights that merely take turns.
//
// What then remains is a drift. It is slow if height must seep across a wide quiver,
// or if some subrepresentation has nearly the slope of the whole. So the search leaps
// along it, further each time. If the drift after a leap is faster, or has turned round,
// the leap is taken back, and bisection finds the place where the drift changes.
const (
	// firstEpochs is the number of epochs that each double the longest run. Drains get one
	// more, since they make heights take turns.
	firstEpochs = 2
	// progress is the factor by which an epoch must slow the drift, or else stall.
	progress = 0.7
	// leapSlack is the factor by which a leap may hasten the drift and be kept.
	leapSlack = 1.02
	// steadyBits is the number of bits in which two runs agree if their drift is steady.
	steadyBits = 8
	// gallop is how many times a steady drift doubles the next leap.
	gallop = 4
	// patience is the number of unsteady stalls in which the drift must halve, or runs get longer.
	patience = 24
)

// A descent is the search for flags that a round leaves where they are.
type descent[E any] struct {
	*plan[E]
	played  int // rounds so far
	epochs  int
	longest int // the rounds in the last run of an epoch
	next    terrain[E]
	last    *run[E] // that ended the epoch before
	speed   float64 // the logarithm of its drift, or +Inf after a leap

	leap       uint    // the next leap is 2^leap runs long
	beforeLeap *run[E] // nil unless a leap is on trial
	bisecting  bool
	steadiest  uint // the most bits of agreement since the last leap
	waited     uint // epochs since then

	glide  *glide[E] // nil unless one is under way
	glided bool      // since the last leap

	record float64 // the speed when stalls was last zero
	stalls int
}

func newDescent[E any](p *plan[E]) *descent[E] {
	return &descent[E]{plan: p, longest: 1, next: p.level(), speed: math.Inf(1), leap: 1, record: math.Inf(1)}
}

// epoch returns its last run. That is a witness if its bound is zero.
func (d *descent[E]) epoch() *run[E] {
	if d.glide != nil {
		return d.glideOn()
	}
	for rounds := 1; ; rounds *= 2 {
		r := d.run(d.next, rounds)
		d.played += rounds
		if r.bound.Sign() == 0 {
			return r
		}
		switch d.longest {
		case rounds:
			d.next = d.along(r, 0)
			d.steer(r)
			return r
		case 2 * rounds:
			// Heights that settle by themselves do so sooner if one run goes all the way.
			d.next = r.end
		default:
			d.next.raise(r.rises, 0)
		}
	}
}

// steer chooses the start and the length of the next epoch, given the last run.
func (d *descent[E]) steer(r *run[E]) {
	previous, last := d.speed, d.last
	d.speed, d.last = r.speed(), r
	if d.epochs++; d.epochs <= firstEpochs || d.epochs == firstEpochs+1 && d.drains != nil {
		d.longest *= 2
		return
	}
	if d.speed < previous+math.Log(progress) {
		return
	}
	steadiness := r.steadiness(last)
	if before := d.beforeLeap; before != nil {
		d.beforeLeap = nil
		if d.overshot(before, r) {
			d.bisecting, d.leap = true, max(d.leap, 2)-1
			d.next, d.speed, d.last = d.along(before, 0), before.speed(), before
			d.stall(d.leap == 1)
			return
		}
		d.lengthen(before, r)
	}
	// A leap magnifies whatever else is moving, so a long one waits for that to die down.
	if d.waited++; steadiness > d.steadiest {
		d.steadiest, d.waited = steadiness, 0
	}
	if steadiness < d.leap+d.leap/8 && d.waited < d.leap/4 {
		return
	}
	d.stall(steadiness < steadyBits)
	// Glides and leaps take turns, since each helps where the other does not.
	if d.glided = !d.glided && d.slides != nil && steadiness < glideBits; d.glided {
		d.glide = &glide[E]{end: d.clone(d.next), slowest: math.Inf(1)}
		return
	}
	d.next, d.speed = d.along(r, d.leap+1), math.Inf(1)
	d.beforeLeap, d.steadiest, d.waited = r, 0, 0
}

// lengthen chooses the leap after one that was kept. Bisection ends when the drift has slowed.
func (d *descent[E]) lengthen(before, after *run[E]) {
	d.bisecting = d.bisecting && d.leap > 1 && after.speed() > before.speed()-math.Log(leapSlack)
	switch {
	case d.bisecting:
		d.leap--
	case after.steadiness(before) >= steadyBits:
		d.leap += gallop
	default:
		d.leap++
	}
}

// stall makes the runs longer if leaps have long been of no use. Heights may be taking turns
// with a longer period.
func (d *descent[E]) stall(counts bool) {
	if d.speed < d.record-math.Ln2 {
		d.record, d.stalls = d.speed, 0
	} else if counts {
		if d.stalls++; d.stalls%patience == 0 {
			d.longest = min(2*d.longest, MaxRounds)
		}
	}
}

// overshot reports whether a leap from one run, which has led to another, went too far.
func (d *descent[E]) overshot(before, after *run[E]) bool {
	switch change := after.speed() - before.speed(); {
	case change > math.Log(leapSlack):
		return true
	case change < math.Log(progress):
		return false
	}
	distance := func(t terrain[E]) *big.Int { return sumOfSquares(d.allRises(d.clone(before.start), d.clone(t))) }
	return distance(after.end).Cmp(distance(after.start)) < 0
}

// along returns the terrain that is 2^doublings/2 times as far from the start of r
// as its end is.
func (p *plan[E]) along(r *run[E], doublings uint) terrain[E] {
	t := p.clone(r.start)
	t.raise(r.rises, doublings)
	return t
}

// raise adds 2^doublings/2 times the rises to the heights.
func (t terrain[E]) raise(rises [][]*big.Int, doublings uint) {
	step := new(big.Int)
	for v, f := range t {
		if f == nil {
			continue
		}
		for i, height := range f.Heights {
			height.Add(height, step.Lsh(rises[v][i], doublings).Rsh(step, 1))
		}
		f.sort()
	}
}

// drift returns the flags whose heights are the rises of r.
func (p *plan[E]) drift(r *run[E]) terrain[E] {
	t := make(terrain[E], len(r.start))
	for v, f := range r.start {
		if f != nil {
			t[v] = newFrame(p.e, Flag[E]{f.Basis, r.rises[v]})
		}
	}
	return t
}

// steadiness returns the number of bits in which the rises of two runs agree.
func (r *run[E]) steadiness(other *run[E]) uint {
	size, change, difference := 0, 0, new(big.Int)
	for v, rises := range r.rises {
		own := slices.SortedFunc(slices.Values(rises), (*big.Int).Cmp)
		for i, rise := range slices.SortedFunc(slices.Values(other.rises[v]), (*big.Int).Cmp) {
			size = max(size, rise.BitLen())
			change = max(change, difference.Sub(rise, own[i]).BitLen())
		}
	}
	return uint(max(0, size-change))
}

func sumOfSquares(rises [][]*big.Int) *big.Int {
	sum, square := new(big.Int), new(big.Int)
	for _, rise := range slices.Concat(rises...) {
		sum.Add(sum, square.Mul(rise, rise))
	}
	return sum
}

// speed returns the logarithm of the distance that r moved in a round.
func (r *run[E]) speed() float64 {
	sum := sumOfSquares(r.rises)
	dropped := max(0, sum.BitLen()-64)
	leading, _ := sum.Rsh(sum, uint(dropped)).Float64()
	return (math.Log(leading)+float64(dropped)*math.Ln2)/2 - math.Log(float64(r.rounds))
}

func (r *run[E]) witness() Witness[E] {
	w, level := Witness[E]{Rounds: r.rounds, Flags: make([]Flag[E], len(r.start))}, true
	for v, f := range r.start {
		if f == nil {
			continue
		}
		w.Flags[v] = f.Flag
		for _, height := range f.Heights {
			level = level && height.Sign() == 0
		}
	}
	if level {
		w.Flags = nil
	}
	return w
}
