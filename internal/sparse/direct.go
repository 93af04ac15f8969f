package sparse

import (
	"github.com/edmonds/edmonds/internal/kernel"
)

// cheapFill bounds the entries that a pivot may change before fronts take over.
const cheapFill = 24

// eliminateDirectly finds a largest invertible submatrix by an elimination with
// fill, or returns nil if it expects that to take more than so many
// nanoseconds. It suits what structural pivots do not: many small blocks, long
// chains of them, and irregular meshes.
//
// Pivots with next to no fill go first. What remains is either peeled again, or
// eliminated in dense fronts.
func eliminateDirectly(e *kernel.Engine[uint64], m *Matrix[uint64], goal Goal, limit float64) *Minor {
	goal.report("eliminating the sparsest rows", 0)
	x, minor := newEliminator(e, m), &Minor{Filled: true}
	minor.Pivots = takeCheapPivots(x, limit/4)
	if x.pattern.liveCols == 0 || goal.met(minor.Rank()) {
		return minor
	}
	rest, rows, cols := sparseRemainder(x)
	goal = goal.after(minor.Rank())
	s := plan(e, rest)
	peeling := s.glance(goal)
	var found []Pivot
	if tree := orderFronts(e, rest, min(limit, peeling)); tree != nil {
		found = tree.eliminate(e, rest, goal)
	} else if peeling < limit/2 {
		peeled := s.finish(goal)
		found, minor.Probable = peeled.Pivots, peeled.Probable
	} else {
		return nil
	}
	for _, p := range found {
		minor.Pivots = append(minor.Pivots, Pivot{int32(rows[p.Row]), int32(cols[p.Col])})
	}
	return minor
}

// Rank returns the rank of m, or any lower bound that is at least enough, if that
// is positive. It needs no minor that can be replayed. So on a small matrix it first
// tries pivots with next to no fill, which do nearly all of a network or a circuit.
func Rank(e *kernel.Engine[uint64], m *Matrix[uint64], enough int) int {
	const tiny, small, perEntry = 1 << 11, 1 << 17, 200
	goal := Goal{Enough: enough}
	if len(m.Index) < small {
		x := newEliminator(e, m)
		taken := len(takeCheapPivots(x, perEntry*float64(len(m.Index))))
		if x.pattern.liveCols == 0 || goal.met(taken) {
			return taken
		}
		// On a tiny matrix, starting again costs more than any fill.
		if 3*min(x.pattern.liveRows, x.pattern.liveCols) < taken || len(m.Index) < tiny {
			rest, _, _ := sparseRemainder(x)
			return taken + Factor(e, rest).Rank
		}
	}
	return Reveal(e, m, goal).Rank()
}

// takeCheapPivots eliminates pivots with little fill, for about so many nanoseconds at most.
func takeCheapPivots(x *eliminator[uint64], limit float64) (pivots []Pivot) {
	lower, scanned := New[uint64](len(x.values)), 0
	for x.pattern.liveCols > 0 {
		row, col, fill := x.pattern.choose()
		for _, target := range x.pattern.activeRows(col) {
			scanned += len(x.values[target])
		}
		// A long row is scanned whole for every pivot that it meets, whatever the fill.
		if fill > cheapFill || scanned > 1<<20+256*len(pivots) || float64(scanned) > limit {
			break
		}
		if len(pivots)%1024 == 0 {
			x.e.Env.Check()
		}
		x.eliminate(row, col, lower)
		lower.Start, lower.Index, lower.Value = lower.Start[:1], lower.Index[:0], lower.Value[:0]
		pivots = append(pivots, Pivot{row, col})
	}
	return pivots
}

// sparseRemainder returns the active entries, with their rows and columns.
func sparseRemainder(x *eliminator[uint64]) (m *Matrix[uint64], rows, cols []int) {
	p := x.pattern
	rows, cols = p.remaining()
	m = New[uint64](len(cols))
	for _, i := range rows {
		for k, col := range p.colsOf[i] {
			m.Put(p.position[col], x.values[i][k])
		}
		m.EndRow()
	}
	return m.Transpose().Transpose(), rows, cols // which sorts each row
}
