package completion

import (
	"encoding/binary"
	"math"
	"slices"
)

const (
	// exactPoints is the most points that a partly assigned block may have left
	// for its bound to be its exact optimum.
	exactPoints = 256
	// ledgerBytes bounds the states that are remembered.
	ledgerBytes = 64 << 20
	unassigned  = -1
)

// brancher is branch and bound on the variables of a group. The bound at a
// node is the sum of the bounds of the parts under the assignment so far.
// Before it branches it looks one value ahead on every variable, and takes one
// with few values left and many past failures: the dom/wdeg rule of
// Boussemart, Hemery, Lecoutre and Sais.
type brancher[E any] struct {
	*search[E]
	ledgers    []*ledger[E]
	uses       [][]use[E] // of each variable
	counts     []int      // the values that each variable ranges over
	assignment []int
	remembered int // bytes
}

// ledger holds what is known about one part under partial assignments.
type ledger[E any] struct {
	*part[E]
	current  *state
	states   map[string]*state
	failures int
}

// use is an occurrence of a variable, as number index of a part.
type use[E any] struct {
	*ledger[E]
	index int
}

// state is a part with some of its variables assigned.
type state struct {
	bound   int
	settled bool // the other variables cannot change the cost
	// next holds the states that are known to follow, by variable and value.
	next [][]*state
}

// option is a value with the amount by which it raises the bound.
type option struct{ value, rise int }

func newBrancher[E any](s *search[E], g *group[E]) *brancher[E] {
	n := len(g.vars)
	b := &brancher[E]{search: s, uses: make([][]use[E], n), counts: make([]int, n), assignment: slices.Repeat([]int{unassigned}, n)}
	for _, p := range g.parts {
		t := &ledger[E]{part: p, states: map[string]*state{}}
		t.current = b.evaluate(t, p.bound)
		b.ledgers = append(b.ledgers, t)
		for index, at := range p.places {
			b.uses[at] = append(b.uses[at], use[E]{t, index})
			b.counts[at] += p.core.degree(s.e, index)
		}
	}
	for at, degree := range b.counts {
		// For a maximum, degree + 1 values are as good as all (Lemma 1(i)).
		if b.counts[at] = degree + 1; s.sign > 0 || s.order <= uint64(degree) {
			b.counts[at] = int(s.order)
		}
	}
	return b
}

// evaluate returns the state of a part under the assignment, given a bound that holds.
func (b *brancher[E]) evaluate(t *ledger[E], known int) *state {
	p := t.core
	b.charge(128 + 4*p.size())
	for index, at := range slices.Backward(t.places) {
		if value := b.assignment[at]; value != unassigned {
			p = p.fix(b.e, index, b.e.Element(uint64(value)))
		}
	}
	p, gain := p.peel(b.e)
	offset := b.sign * (t.gain + gain)
	least, greatest := b.costs(p)
	least = max(least, known-offset)
	if math.Pow(float64(b.order), float64(p.vars())) <= exactPoints {
		// This short search runs to its end, so that the state is worth keeping.
		outer := b.limit
		b.limit = math.MaxInt64
		for least < greatest && !b.cover(p, least, func(pencil[E]) bool { return true }) {
			least++
		}
		b.limit = outer
	}
	return &state{bound: offset + least, settled: least == greatest, next: make([][]*state, len(t.places))}
}

// follow returns the state of a part once the variable of u has a value.
func (b *brancher[E]) follow(u use[E], value int) *state {
	from := u.current
	if from.settled {
		return from
	}
	if row := from.next[u.index]; row != nil && row[value] != nil {
		return row[value]
	}
	at := u.places[u.index]
	var key []byte
	b.assignment[at] = value
	for _, place := range u.places {
		key = binary.AppendVarint(key, int64(b.assignment[place]))
	}
	to := u.states[string(key)]
	if to == nil {
		to = b.evaluate(u.ledger, from.bound)
	}
	b.assignment[at] = unassigned
	if b.remembered < ledgerBytes {
		if from.next[u.index] == nil {
			from.next[u.index] = make([]*state, b.counts[at])
			b.remembered += 8 * b.counts[at]
		}
		u.states[string(key)], from.next[u.index][value] = to, to
		b.remembered += 96 + 25*len(u.places)
	}
	return to
}

func (b *brancher[E]) probe(limit int) ([]E, bool) {
	for _, t := range b.ledgers {
		limit -= t.weight * t.current.bound
	}
	if limit < 0 {
		return nil, false
	}
	return b.branch(limit)
}

// branch extends the assignment to a point that costs at most slack more than
// the bound. It leaves the assignment as it found it.
func (b *brancher[E]) branch(slack int) (point []E, found bool) {
	at, options := b.choose(slack)
	if b.exhausted() {
		return nil, false
	}
	if at == unassigned {
		for _, value := range b.assignment {
			point = append(point, b.e.Element(uint64(max(value, 0))))
		}
		return point, true
	}
	slices.SortStableFunc(options, func(x, y option) int { return x.rise - y.rise })
	saved := make([]*state, len(b.uses[at]))
	for _, o := range options {
		for k, u := range b.uses[at] {
			saved[k], u.current = u.current, b.follow(u, o.value)
		}
		b.assignment[at] = o.value
		point, found = b.branch(slack - o.rise)
		b.assignment[at] = unassigned
		for k, u := range b.uses[at] {
			u.current = saved[k]
		}
		if found || b.exhausted() {
			break
		}
	}
	return point, found
}

// choose returns the variable to branch on with the values that the slack
// allows it, or unassigned if every part is settled.
func (b *brancher[E]) choose(slack int) (best int, options []option) {
	b.charge(float64(len(b.uses)))
	best = unassigned
	var bestWeight int
	var trial []option
	for at, uses := range b.uses {
		weight := 0
		for _, u := range uses {
			if b.assignment[at] == unassigned && !u.current.settled {
				weight += 1 + u.failures
			}
		}
		if weight == 0 {
			continue
		}
		if b.charge(float64(b.counts[at] * len(uses))); b.exhausted() {
			break
		}
		if trial = b.allowed(trial[:0], at, slack); len(trial) == 0 {
			b.blame(at)
		}
		if len(trial) <= 1 {
			return at, trial
		}
		if best == unassigned || len(trial)*bestWeight < len(options)*weight {
			best, bestWeight, options, trial = at, weight, trial, options
		}
	}
	return best, options
}

// allowed appends the values of a variable that raise the bound by at most slack.
func (b *brancher[E]) allowed(options []option, at, slack int) []option {
	for value := range b.counts[at] {
		rise := 0
		for _, u := range b.uses[at] {
			rise += u.weight * (b.follow(u, value).bound - u.current.bound)
		}
		if rise <= slack {
			options = append(options, option{value, rise})
		}
	}
	return options
}

// blame records a failure against the parts that leave a variable no value.
func (b *brancher[E]) blame(at int) {
	for _, u := range b.uses[at] {
		for value := range b.counts[at] {
			if b.follow(u, value).bound > u.current.bound {
				u.failures++
				break
			}
		}
	}
}
