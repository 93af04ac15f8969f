package sparse

import (
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
)

// Pivot is the place of an entry.
type Pivot struct{ Row, Col int32 }

// Minor is an invertible submatrix.
type Minor struct {
	// Pivots lists its rows and its columns.
	Pivots []Pivot
	// The first Structural pivots are entries of the matrix, and the row of each
	// has no entry in the columns of the later ones among them.
	Structural int
	// Filled says that the pivots came from an elimination with fill, which VerifyMinor
	// and NewSolver cannot follow at its own cost. Structural is then zero.
	Filled bool
	// Probable says that only random tests show the minor to be a largest one.
	Probable bool
}

// Rank returns the order of the submatrix.
func (m *Minor) Rank() int { return len(m.Pivots) }

// Transpose returns the same minor of the transposed matrix.
func (m *Minor) Transpose() *Minor {
	pivots := append(mirror(m.Pivots[:m.Structural]), mirror(m.Pivots[m.Structural:])...)
	return &Minor{Pivots: pivots, Structural: m.Structural, Filled: m.Filled, Probable: m.Probable}
}

// QuickError bounds the chance that a search with Goal.Random misses a pivot.
const QuickError = 0x1p-65

// Goal says how far to search. The zero value asks for the exact rank.
type Goal struct {
	// Enough, if positive, lets the search stop at any rank that is at least so large.
	Enough int
	// Random, if set, replaces the proof that the minor is a largest one by random
	// tests, which err with a chance of at most QuickError.
	Random *rand.Rand
	// Upper, if set, returns an upper bound on the rank. It is called only if that
	// could save a proof, and may be called again.
	Upper func() int
	// Report, if set, hears what is being done and the rank that is proved so far.
	Report func(stage string, lower int)
}

func (g Goal) report(stage string, lower int) {
	if g.Report != nil {
		g.Report(stage, lower)
	}
}

func (g Goal) met(rank int) bool { return g.Enough > 0 && rank >= g.Enough }

// after returns the goal for what remains once so many pivots are taken.
func (g Goal) after(pivots int) Goal {
	rest := g
	rest.Enough = max(0, g.Enough-pivots)
	rest.Report = func(stage string, lower int) { g.report(stage, pivots+lower) }
	if g.Upper != nil {
		rest.Upper = func() int { return g.Upper() - pivots }
	}
	return rest
}

// Reveal returns a largest invertible submatrix of m, which it does not change.
// The field must have words as elements: e.Word() is true.
//
// It takes structural pivots (see peeler), and then finds the rank of what they
// leave without forming it (see schur). If that would be slow, it weighs it
// against an elimination with fill (see eliminateDirectly).
func Reveal(e *kernel.Engine[uint64], m *Matrix[uint64], goal Goal) *Minor {
	goal.report("finding structural pivots", 0)
	e = smallestField(e, m)
	s := plan(e, m)
	if rest := s.glance(goal); rest > directFrom*float64(len(m.Index)+10_000) {
		if minor := eliminateDirectly(e, m, goal, rest); minor != nil {
			return minor
		}
	}
	return s.finish(goal)
}

// smallestField returns the engine of GF(p) if e is that of an extension that no
// entry of m needs. The rank is the same there, and the kernels are faster.
func smallestField(e *kernel.Engine[uint64], m *Matrix[uint64]) *kernel.Engine[uint64] {
	if _, extension := e.Field.(*field.Galois); extension && len(m.Value) > 0 {
		if p := e.Characteristic().Uint64(); slices.Max(m.Value) < p {
			if prime, err := field.NewPrime(p); err == nil {
				return kernel.New[uint64](prime, e.Env)
			}
		}
	}
	return e
}

// directFrom is the cost, in nanoseconds for each entry, from which it pays to
// look for another way.
const directFrom = 2000

// planBytes estimates the memory for a transpose, the peeling and two programs.
func planBytes(m *Matrix[uint64]) float64 {
	return 40*float64(len(m.Index)) + 80*float64(m.Rows()+m.Cols)
}

// plan peels the matrix from both sides, and keeps the better.
func plan(e *kernel.Engine[uint64], m *Matrix[uint64]) *schur {
	e.Env.Reserve("the sparse rank", planBytes(m))
	sides := [2]*Matrix[uint64]{m, m.Transpose()}
	var pivots [2][]Pivot
	e.Env.Ranges(2, 1, 20*float64(len(m.Index)), func(side, _ int) {
		pivots[side] = peel(e, sides[side], sides[1-side])
	})
	if len(pivots[1]) > len(pivots[0]) {
		pivots[0] = mirror(pivots[1])
	}
	return newSchur(e, m, sides[1], pivots[0])
}

// glance takes the first rows of the Schur complement, which are often all that
// it has. It returns an estimate of the nanoseconds that the rest would take.
func (s *schur) glance(goal Goal) float64 {
	const rows, entries = 384, 1 << 23
	width := len(s.cols)
	for !s.settled(goal) {
		if len(s.found) >= rows || (len(s.found)+kernel.Lanes)*width > entries {
			if !s.e.Env.Allows(4 * float64(width) * float64(width)) {
				return 100 * s.growthCost(width) // it might not even fit
			}
			return s.growthCost(width)
		}
		s.advance(goal)
	}
	if !s.needsProof(goal) {
		return 0
	}
	return s.program().cost(s.nullity())
}

// settled reports whether the search for rows is over.
func (s *schur) settled(goal Goal) bool { return s.stalled || s.nullity() == 0 || goal.met(s.rank()) }

func (s *schur) advance(goal Goal) {
	goal.report("probing the Schur complement", s.rank())
	random := goal.Random
	if random == nil {
		// The proof follows, so these choices affect only the time.
		random = rand.New(rand.NewPCG(uint64(len(s.found)), 0x7363687572))
	}
	s.stalled = !s.grow(random)
}

// inDoubt reports whether the last probe may have missed a row that the goal needs.
func (s *schur) inDoubt(goal Goal) bool { return s.nullity() > kernel.Lanes && !goal.met(s.rank()) }

// needsProof reports whether that doubt must be removed by arithmetic.
func (s *schur) needsProof(goal Goal) bool {
	return goal.Random == nil && s.inDoubt(goal) && (goal.Upper == nil || goal.Upper() > s.rank())
}

// finish goes on until the goal is reached.
func (s *schur) finish(goal Goal) *Minor {
	for {
		for !s.settled(goal) {
			s.advance(goal)
		}
		if !s.needsProof(goal) {
			minor := s.minor()
			minor.Probable = goal.Random != nil && s.inDoubt(goal)
			return minor
		}
		row, found := s.escapee(func() { goal.report("proving the upper bound", s.rank()) })
		if !found {
			return s.minor()
		}
		s.add([]int32{row})
		s.stalled = false
	}
}

// Independent returns the pivots of a largest invertible submatrix of m, over any field.
func Independent[E any](e *kernel.Engine[E], m *Matrix[E]) []Pivot {
	if e.Word() {
		return revealBoxed(e, m).Pivots
	}
	return Factor(e, m).Pivots()
}

// revealBoxed is Reveal for callers that are generic.
//
//go:noinline
func revealBoxed(engine, m any) *Minor {
	return Reveal(engine.(*kernel.Engine[uint64]), m.(*Matrix[uint64]), Goal{})
}
