package sparse

import (
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
)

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

// tree is the fronts of a matrix, in order.
//
// A very long row would make every front as wide as itself. So such rows are no
// pieces: they form a border, which each front updates, and which is factored last.
type tree struct {
	fronts []front
	border []int32
}

// remnant is what a front leaves. It is stored transposed: a row of values for
// each column of the matrix.
type remnant struct {
	rows   []int32
	values kernel.Mat[uint64]
}

// frontal is the state of an elimination in fronts.
type frontal struct {
	*tree
	e        *kernel.Engine[uint64]
	m        *Matrix[uint64]
	remnants []remnant // of the fronts so far that no later one has merged
	held     int       // the entries in those
	position []int32   // of each column in the current front
	bordered kernel.Mat[uint64]
	scratch  kernel.Scratch[uint64]
	pivots   []Pivot
}

// eliminate returns the pivots of a largest invertible submatrix of m.
func (t *tree) eliminate(e *kernel.Engine[uint64], m *Matrix[uint64], goal Goal) []Pivot {
	x := &frontal{tree: t, e: e, m: m, position: make([]int32, m.Cols), bordered: e.Zeros(m.Cols, len(t.border))}
	for n, row := range t.border {
		index, value := m.Row(int(row))
		for k, col := range index {
			x.bordered.Set(int(col), n, value[k])
		}
	}
	work := 0
	for _, f := range t.fronts {
		e.Env.Check()
		whole := x.assemble(f)
		rest := x.clearOwn(f, whole)
		x.remnants = append(x.remnants, rest)
		x.held += len(rest.values.Data)
		if work += 1000 + len(f.cols)*len(whole.rows); work > 1<<24 {
			goal.report("eliminating in fronts", len(x.pivots))
			work = 0
		}
	}
	lu := dense.Factor(e, e.Transpose(x.bordered))
	for k := range lu.Rank {
		x.pivots = append(x.pivots, Pivot{t.border[lu.RowOrder[k]], int32(lu.ColOrder[k])})
	}
	return x.pivots
}

// assemble merges the pieces of a front. The values are valid until the next call.
func (x *frontal) assemble(f front) remnant {
	var rows []int32
	for _, piece := range f.pieces {
		if earlier := int(piece) - x.m.Rows(); earlier >= 0 {
			rows = append(rows, x.remnants[earlier].rows...)
		} else {
			rows = append(rows, piece)
		}
	}
	x.e.Env.Reserve("the fronts of sparse elimination", 8*(float64(x.held)+2*float64(len(f.cols))*float64(len(rows))))
	values, at := x.scratch.Mat(x.e, len(f.cols), len(rows)), 0
	clear(values.Data[:len(f.cols)*len(rows)])
	for j, col := range f.cols {
		x.position[col] = int32(j)
	}
	for _, piece := range f.pieces {
		if earlier := int(piece) - x.m.Rows(); earlier >= 0 {
			part, source := x.remnants[earlier], x.fronts[earlier]
			for j, col := range source.cols[source.own:] {
				copy(values.Row(int(x.position[col]))[at:], part.values.Row(j))
			}
			at += len(part.rows)
			x.held -= len(part.values.Data)
			x.remnants[earlier] = remnant{}
			continue
		}
		index, value := x.m.Row(int(piece))
		for k, col := range index {
			values.Set(int(x.position[col]), at, value[k])
		}
		at++
	}
	return remnant{rows, values}
}

// clearOwn eliminates the front's own columns.
func (x *frontal) clearOwn(f front, whole remnant) remnant {
	e, own := x.e, whole.values.RowRange(0, f.own)
	if len(x.border) > 0 {
		own = e.Clone(own)
	}
	lu := dense.Factor(e, own)
	for k := range lu.Rank {
		x.pivots = append(x.pivots, Pivot{whole.rows[lu.ColOrder[k]], f.cols[lu.RowOrder[k]]})
	}
	if len(x.border) > 0 {
		x.updateBorder(f, whole.values, lu)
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
	return rest
}

// updateBorder subtracts from each row of the border the combination of the front's
// pivot rows that clears its pivot columns.
func (x *frontal) updateBorder(f front, values kernel.Mat[uint64], lu *dense.LU[uint64]) {
	part, weights := x.e.Blank(len(f.cols), len(x.border)), x.e.Zeros(values.Cols, len(x.border))
	for j, col := range f.cols {
		copy(part.Row(j), x.bordered.Row(int(col)))
	}
	lu.Solve(weights, part.RowRange(0, f.own))
	x.e.MulSub(part, values, weights)
	for j, col := range f.cols {
		copy(x.bordered.Row(int(col)), part.Row(j))
	}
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
	kernel.CopyCols(part.values, r.values, chosen)
	return part
}
