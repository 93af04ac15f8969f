package slope

import (
	"math"
	"math/big"
)

// The search runs in epochs. An epoch plays 1, 2, 4, … rounds, and after each run
// moves halfway from its start to its end. Together those halvings average over
// all the rounds, which stills heights that merely take turns.
//
// What then remains is a steady drift. It is slow if some subrepresentation has
// nearly the slope of the whole, so the search leaps along it, further each time,
// and takes a leap back if the drift after it is faster.
const (
	// firstEpochs is the number of epochs that each double the longest run.
	firstEpochs = 4
	// progress is the factor by which an epoch must slow the drift, or else stall.
	progress = 0.7
	// leapSlack is the factor by which a leap may hasten the drift and be kept.
	leapSlack = 1.02
	// patience is the number of stalls in which the drift must halve, or runs get longer.
	patience = 48
)

// A descent is the search for flags that a round leaves where they are.
type descent[E any] struct {
	*plan[E]
	played  int // rounds so far
	epochs  int
	longest int // the rounds in the last run of an epoch
	next    terrain[E]
	speed   float64 // the logarithm of the last drift

	leap       uint    // the next leap is 2^leap runs long
	beforeLeap *run[E] // nil unless a leap is on trial
	record     float64 // the speed when stalls was last zero
	stalls     int
}

func newDescent[E any](p *plan[E]) *descent[E] {
	return &descent[E]{plan: p, longest: 1, next: p.level(), speed: math.Inf(1), leap: 1, record: math.Inf(1)}
}

// epoch returns its last run. That is a witness if its bound is zero.
func (d *descent[E]) epoch() *run[E] {
	for rounds := 1; ; rounds *= 2 {
		r := d.run(d.next, rounds)
		d.played += rounds
		if r.bound.Sign() == 0 {
			return r
		}
		d.next = d.along(r, 0)
		if rounds == d.longest {
			d.steer(r)
			return r
		}
	}
}

// steer chooses the start and the length of the next epoch, given the last run.
func (d *descent[E]) steer(r *run[E]) {
	previous := d.speed
	d.speed = r.speed()
	if d.epochs++; d.epochs <= firstEpochs {
		d.longest *= 2
		return
	}
	if d.speed < previous+math.Log(progress) {
		return
	}
	if d.stalls++; d.speed < d.record-math.Ln2 {
		d.record, d.stalls = d.speed, 0
	} else if d.stalls%patience == 0 {
		d.longest = min(2*d.longest, MaxRounds)
	}
	if before := d.beforeLeap; before != nil {
		if d.speed > before.speed()+math.Log(leapSlack) {
			d.next, d.speed = d.along(before, 0), before.speed()
			d.beforeLeap, d.leap = nil, max(d.leap, 3)-2
			return
		}
		d.leap++
	}
	d.next, d.speed = d.along(r, d.leap+1), math.Inf(1)
	d.beforeLeap = r
}

// along returns the terrain that is 2^doublings/2 times as far from the start of r
// as its end is.
func (p *plan[E]) along(r *run[E], doublings uint) terrain[E] {
	t, step := p.clone(r.start), new(big.Int)
	for v, f := range t {
		if f == nil {
			continue
		}
		for i, height := range f.Heights {
			height.Add(height, step.Lsh(r.rises[v][i], doublings).Rsh(step, 1))
		}
		f.sort()
	}
	return t
}

// speed returns the logarithm of the distance that r moved in a round.
func (r *run[E]) speed() float64 {
	sum, square := new(big.Int), new(big.Int)
	for _, rises := range r.rises {
		for _, rise := range rises {
			sum.Add(sum, square.Mul(rise, rise))
		}
	}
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
