package completion

import (
	"math"
	"slices"
	"sort"

	"github.com/edmonds/edmonds/internal/dense"
)

// The exact search minimises a cost, which is the rank or its negative.
//
// The matrix falls into blocks, whose ranks add up, and the blocks into groups
// that share no variable. Each group keeps its best point and a proven bound.
// Probes close the gap from both sides: "is there a point at the bound?" is
// cheap for kernel search, and "is there a better point?" for branching. They
// take turns under an allowance that grows, so neither can starve the other.
//
// A probe is one of two searches. Many blocks with few variables each go to
// branch and bound (branch.go). One block, or a few large ones, go to a search
// through affine subspaces (cover.go).

const (
	entriesPerStep = 16
	firstAllowance = 1 << 14
	// leastVisits is how often the budget must be able to pay for visiting a
	// block, if its dense form is to be made at all.
	leastVisits = 64
	// unbounded is beyond every cost, and safe to add costs to.
	unbounded = math.MaxInt / 2
)

// search is the state that all groups share.
type search[E any] struct {
	*job[E]
	sign         int // of the rank in the cost
	steps, limit int64
	held         float64 // the bytes of the pencils in use
	// ceiling bounds the rank of a block from above, in a search for the maximum.
	ceiling func(*block[E]) int
}

// part is a block with the number of its copies.
type part[E any] struct {
	*block[E]
	weight int
	places []int // of its variables, in the point of the group
	bound  int   // proven: one copy never costs less

	// Once prepared, the rank of the block is gain plus that of core.
	prepared bool
	core     pencil[E]
	gain     int
}

// group is a set of parts that variables link.
type group[E any] struct {
	parts []*part[E]
	vars  []int
	point []E
	cost  int // at point
	bound int // proven: no point costs less
}

func newSearch[E any](j *job[E], sign int) *search[E] {
	return &search[E]{job: j, sign: sign, limit: int64(j.opts.Budget)}
}

// charge counts the steps for handling so many entries.
func (s *search[E]) charge(entries float64) {
	s.e.Env.Check()
	s.steps += 1 + int64(entries/entriesPerStep)
}

func (s *search[E]) exhausted() bool { return s.steps > s.limit }

// affords reports whether the steps that are left justify a dense form of so many entries.
func (s *search[E]) affords(entries float64) bool {
	return !s.exhausted() && leastVisits*entries/entriesPerStep <= float64(max(s.limit-s.steps, firstAllowance))
}

// within runs body with at most so many steps, and reports whether they were enough.
func (s *search[E]) within(allowance int64, body func()) bool {
	outer := s.limit
	s.limit = s.steps + min(allowance, outer-s.steps)
	body()
	finished := !s.exhausted()
	s.limit = outer
	return finished
}

// solve improves point on the variables of the sets of blocks, and returns its
// cost there with a proven bound. It stops once the cost is at most enough, or
// the bound is above hopeless.
func (s *search[E]) solve(sets [][]*block[E], point []E, enough, hopeless int) (cost, bound int) {
	groups := make([]*group[E], len(sets))
	for k, set := range sets {
		groups[k] = s.newGroup(set, point)
		cost, bound = cost+groups[k].cost, bound+groups[k].bound
	}
	sort.SliceStable(groups, func(a, b int) bool { return len(groups[a].vars) < len(groups[b].vars) })
	for _, g := range groups {
		cost, bound = cost-g.cost, bound-g.bound
		s.optimize(g, enough-cost, hopeless-bound)
		cost, bound = cost+g.cost, bound+g.bound
		for k, v := range g.vars {
			point[v] = g.point[k]
		}
	}
	return cost, bound
}

// newGroup merges the equal blocks of a set, and starts from the given point.
func (s *search[E]) newGroup(set []*block[E], point []E) *group[E] {
	g, known := &group[E]{}, map[string]*part[E]{}
	for _, b := range set {
		key := ""
		if len(set) > 1 {
			key = b.key(s.e)
		}
		if known[key] == nil {
			known[key] = &part[E]{block: b}
			if s.sign < 0 {
				known[key].bound = -s.ceiling(b)
			}
			g.parts, g.vars = append(g.parts, known[key]), append(g.vars, b.vars...)
		}
		known[key].weight++
	}
	slices.Sort(g.vars)
	g.vars = slices.Compact(g.vars)
	for _, p := range g.parts {
		for _, v := range p.vars {
			at, _ := slices.BinarySearch(g.vars, v)
			p.places = append(p.places, at)
		}
	}
	g.raiseBound()
	s.moveTo(g, gather(point, g.vars))
	return g
}

func gather[E any](values []E, places []int) []E {
	gathered := make([]E, len(places))
	for k, at := range places {
		gathered[k] = values[at]
	}
	return gathered
}

// raiseBound sets the bound of g from those of its parts.
func (g *group[E]) raiseBound() {
	g.bound = 0
	for _, p := range g.parts {
		g.bound += p.weight * p.bound
	}
}

// costAt returns the cost of all copies of a part, at a point of its group.
func (s *search[E]) costAt(p *part[E], point []E) int {
	s.charge(64 + float64(len(p.rows))*float64(len(p.cols))*float64(1+len(p.space.Dense)))
	return s.sign * p.weight * rankAt(s.e, p.space, gather(point, p.places))
}

func (s *search[E]) moveTo(g *group[E], point []E) {
	g.point, g.cost = point, 0
	for _, p := range g.parts {
		g.cost += s.costAt(p, point)
	}
}

// optimize closes the gap between the cost and the bound of g, until the cost
// is at most enough, the bound is above hopeless, or the steps run out.
func (s *search[E]) optimize(g *group[E], enough, hopeless int) {
	open := func() bool { return g.cost > max(g.bound, enough) && g.bound <= hopeless && !s.exhausted() }
	if open() {
		s.within((s.limit-s.steps)/4, func() { s.descend(g, enough) })
	}
	if !open() || !s.prepare(g) || !open() {
		return
	}
	probe := s.chooseProbe(g)
	if probe == nil {
		return
	}
	attempt := func(limit int, allowance int64) bool {
		var point []E
		var found bool
		finished := s.within(allowance, func() { point, found = probe(limit) })
		if found {
			s.moveTo(g, point)
		} else if finished {
			g.bound = limit + 1
		}
		return found || finished
	}
	for allowance := int64(firstAllowance); open(); allowance = 4 * min(allowance, math.MaxInt64/4) {
		better := func() int { return min(g.cost-1, hopeless) }
		for open() && better() > g.bound && attempt(better(), allowance) {
		}
		for open() && attempt(g.bound, allowance) {
		}
	}
}

// descend changes one variable at a time, and keeps each change that costs no
// more. It proves nothing, but gives the probes a good point to beat.
func (s *search[E]) descend(g *group[E], enough int) {
	const patience = 3 // passes without a gain
	users, costs := make([][]int, len(g.vars)), make([]int, len(g.parts))
	for k, p := range g.parts {
		costs[k] = s.costAt(p, g.point)
		for _, at := range p.places {
			users[at] = append(users[at], k)
		}
	}
	var trial []int
	for stale := 0; stale < patience; stale++ {
		for at, old := range g.point {
			if g.cost <= max(g.bound, enough) || s.exhausted() {
				return
			}
			if g.point[at] = s.e.Element(s.random.Uint64N(min(s.order, 256))); s.e.Equal(g.point[at], old) {
				continue
			}
			change := 0
			trial = trial[:0]
			for n, k := range users[at] {
				trial = append(trial, s.costAt(g.parts[k], g.point))
				change += trial[n] - costs[k]
			}
			if change > 0 {
				g.point[at] = old
				continue
			}
			for n, k := range users[at] {
				costs[k] = trial[n]
			}
			if g.cost += change; change < 0 {
				stale = -1
			}
		}
	}
}

// prepare peels each part and, if there are several, bounds it by its own
// optimum. It reports whether the budget allows a search.
func (s *search[E]) prepare(g *group[E]) bool {
	defer g.raiseBound()
	for _, p := range g.parts {
		if p.prepared {
			continue
		}
		entries := float64(len(p.vars)+1) * (float64(len(p.rows))*float64(len(p.cols)) + float64(len(p.vars)))
		if !s.affords(entries) {
			return false
		}
		s.e.Env.Reserve("the search", s.held+4*entries*s.e.Bytes())
		s.charge(4 * entries)
		p.core, p.gain = newPencil(s.e, p.space).peel(s.e)
		least, _ := s.costs(p.core)
		p.prepared, p.bound = true, max(p.bound, s.sign*p.gain+least)
		if len(g.parts) > 1 {
			single := *p
			single.weight, single.places = 1, dense.Count(len(p.vars))
			alone := &group[E]{parts: []*part[E]{&single}, vars: p.vars, bound: p.bound}
			s.moveTo(alone, gather(g.point, p.places))
			s.within((s.limit-s.steps)/4, func() { s.optimize(alone, -unbounded, unbounded) })
			p.bound = alone.bound
		}
	}
	return true
}

// chooseProbe returns the search that suits g, or nil if the budget allows none.
// A probe returns a point whose cost is at most limit. If it returns none, and
// has steps left, there is none.
func (s *search[E]) chooseProbe(g *group[E]) func(limit int) ([]E, bool) {
	if len(g.parts) > 1 && (s.sign < 0 || !s.prefersSubspaces(g)) {
		return newBrancher(s, g).probe
	}
	if !s.affords(float64(len(g.vars)) * float64(len(g.vars))) {
		return nil
	}
	return s.subspaceProbe(g)
}

func (s *search[E]) subspaceProbe(g *group[E]) func(limit int) ([]E, bool) {
	parts, base := slices.Clone(g.parts), g.bound
	sort.SliceStable(parts, func(a, b int) bool { return len(parts[a].vars) > len(parts[b].vars) })
	frame := s.e.Identity(len(g.vars)+1).ColRange(0, len(g.vars))
	return func(limit int) ([]E, bool) { return s.coverInTurn(parts, frame, limit-base) }
}

// prefersSubspaces reports whether g has too many values to branch on, or a
// large part on which kernel search beats branching.
func (s *search[E]) prefersSubspaces(g *group[E]) bool {
	const manyPoints = 1 << 16
	return s.order > exactPoints || slices.ContainsFunc(g.parts, func(p *part[E]) bool {
		return math.Pow(float64(s.order), float64(len(p.vars))) > manyPoints && p.bound-p.gain < len(p.vars)/2
	})
}
