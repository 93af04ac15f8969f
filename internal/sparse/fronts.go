package sparse

import (
	"github.com/edmonds/edmonds/internal/dense"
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
	x, lower := newEliminator(e, m), New[uint64](m.Rows())
	minor := &Minor{Filled: true}
	for x.liveCols > 0 {
		row, col, fill := x.choose()
		if fill > cheapFill {
			break
		}
		if minor.Rank()%1024 == 0 {
			e.Env.Check()
		}
		x.eliminate(row, col, lower)
		lower.Start, lower.Index, lower.Value = lower.Start[:1], lower.Index[:0], lower.Value[:0]
		minor.Pivots = append(minor.Pivots, Pivot{row, col})
	}
	if x.liveCols == 0 || goal.met(minor.Rank()) {
		return minor
	}
	rest, rows, cols := x.sparseRemainder()
	goal = goal.after(minor.Rank())
	s := plan(e, rest)
	peeling := s.glance(goal)
	var found []Pivot
	if fronts, ok := orderFronts(e, rest, min(limit, peeling)); ok {
		found = eliminateFronts(e, rest, fronts, goal)
	} else if peeling < limit/2 {
		peeled := s.finish(goal)
		found, minor.Probable = peeled.Pivots, peeled.Probable
	} else {
		return nil
	}
	for _, p := range found {
		minor.Pivots = append(minor.Pivots, Pivot{rows[p.Row], cols[p.Col]})
	}
	return minor
}

// sparseRemainder returns the active entries, with their rows and columns.
func (x *eliminator[E]) sparseRemainder() (m *Matrix[E], rows, cols []int32) {
	for col, count := range x.count {
		if count > 0 {
			x.position[col] = int32(len(cols))
			cols = append(cols, int32(col))
		}
	}
	m = New[E](len(cols))
	for i, active := range x.rows {
		if x.done[i] || len(active.index) == 0 {
			continue
		}
		for k, col := range active.index {
			m.Put(x.position[col], active.value[k])
		}
		m.EndRow()
		rows = append(rows, int32(i))
	}
	return m.Transpose().Transpose(), rows, cols // which sorts each row
}

// A front merges all the rows that have an entry in some column into one dense
// matrix. The columns that no other row has can then be eliminated there, with
// any of its rows as pivots, so a zero or a loss of rank needs no special care.
// The rows that are left stay together, as a piece of a later front. This is the
// row merge tree of Liu (1986), with elimination in place of rotations.
type front struct {
	pieces []int32 // rows of the input, and from their count on, earlier fronts
	cols   []int32
	own    int // the first so many columns are in no other piece
}

// remnant is what a front leaves. It is stored transposed: a row of values for
// each column of the matrix.
type remnant struct {
	rows   []int32
	values kernel.Mat[uint64]
}

func eliminateFronts(e *kernel.Engine[uint64], m *Matrix[uint64], fronts []front, goal Goal) (pivots []Pivot) {
	remnants, position := make([]remnant, len(fronts)), make([]int32, m.Cols)
	var scratch kernel.Scratch[uint64]
	held, work := 0, 0
	for number, f := range fronts {
		e.Env.Check()
		var rows []int32
		for _, piece := range f.pieces {
			if earlier := int(piece) - m.Rows(); earlier >= 0 {
				rows = append(rows, remnants[earlier].rows...)
			} else {
				rows = append(rows, piece)
			}
		}
		e.Env.Reserve("the fronts of sparse elimination", 8*(float64(held)+2*float64(len(f.cols))*float64(len(rows))))
		values := scratch.Mat(e, len(f.cols), len(rows))
		clear(values.Data[:len(f.cols)*len(rows)])
		for j, col := range f.cols {
			position[col] = int32(j)
		}
		at := 0
		for _, piece := range f.pieces {
			if earlier := int(piece) - m.Rows(); earlier >= 0 {
				part, source := remnants[earlier], fronts[earlier]
				for j, col := range source.cols[source.own:] {
					copy(values.Row(int(position[col]))[at:], part.values.Row(j))
				}
				at += len(part.rows)
				held -= len(part.values.Data)
				remnants[earlier] = remnant{}
				continue
			}
			index, value := m.Row(int(piece))
			for k, col := range index {
				values.Set(int(position[col]), at, value[k])
			}
			at++
		}
		remnants[number], pivots = f.eliminate(e, remnant{rows, values}, pivots)
		held += len(remnants[number].values.Data)
		if work += 1000 + len(f.cols)*len(rows); work > 1<<24 {
			goal.report("eliminating in fronts", len(pivots))
			work = 0
		}
	}
	return pivots
}

// eliminate clears the front's own columns, and appends the pivots.
func (f front) eliminate(e *kernel.Engine[uint64], whole remnant, pivots []Pivot) (remnant, []Pivot) {
	lu := dense.Factor(e, whole.values.RowRange(0, f.own))
	for k := range lu.Rank {
		pivots = append(pivots, Pivot{whole.rows[lu.ColOrder[k]], f.cols[lu.RowOrder[k]]})
	}
	whole.values = whole.values.RowRange(f.own, len(f.cols))
	rest := whole.pick(e, lu.ColOrder[lu.Rank:])
	if len(rest.values.Data) > 0 {
		e.MulSub(rest.values, whole.pick(e, lu.ColOrder[:lu.Rank]).values, lu.Reduce())
	}
	if len(rest.rows) > surplus*rest.values.Rows {
		basis := dense.Factor(e, e.Clone(rest.values))
		rest = rest.pick(e, basis.ColOrder[:basis.Rank])
	}
	return rest, pivots
}

// surplus is how many rows a remnant may have for each column before those that
// depend on the others are dropped.
const surplus = 2

// pick returns a copy of some of the rows.
func (r remnant) pick(e *kernel.Engine[uint64], chosen []int) remnant {
	part := remnant{make([]int32, len(chosen)), e.Blank(r.values.Rows, len(chosen))}
	for n, i := range chosen {
		part.rows[n] = r.rows[i]
	}
	part.values.CopyCols(r.values, chosen)
	return part
}
