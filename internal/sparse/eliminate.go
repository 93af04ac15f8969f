package sparse

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// denseAdvantage is how many dense word operations cost as much as one sparse
// one, with an allowance for the fill that a sparse step leaves to later ones.
// Tests force it to extremes.
var denseAdvantage = 400.0

// eliminator holds the part of a matrix that is still to be factored.
//
// Pivots follow Markowitz's rule (1957). It takes single entries first, so
// whatever is triangular in the pattern comes off with no fill, and blocks that
// share no row or column never meet.
type eliminator[E any] struct {
	e      *kernel.Engine[E]
	rows   []row[E] // entries in no order; a pivot row keeps its own
	done   []bool   // rows that have been pivots
	rowsOf [][]int32
	count  []int32 // active entries of each column; rowsOf may also list done rows

	// Columns with entries are in doubly linked lists by count. −1 ends a list.
	head, next, previous []int32
	least                int32 // no list below it has a column

	singles            []int32 // rows that had one entry when pushed
	liveRows, liveCols int     // with active entries
	entries            int
	position           []int32 // in the pivot row, 1 + the place of each column
	met                []bool  // places of the pivot row that the current row has
}

func newEliminator[E any](e *kernel.Engine[E], m *Matrix[E]) *eliminator[E] {
	rows := m.Rows()
	e.Env.Reserve("sparse elimination", Bytes(e, len(m.Index))+100*float64(rows+m.Cols))
	x := &eliminator[E]{
		e: e, rows: make([]row[E], rows), done: make([]bool, rows), entries: len(m.Index),
		rowsOf: make([][]int32, m.Cols), count: make([]int32, m.Cols), position: make([]int32, m.Cols),
		head: slices.Repeat([]int32{-1}, rows+1), next: make([]int32, m.Cols), previous: make([]int32, m.Cols),
	}
	offsets, lists := Offsets(m.Index, m.Cols), make([]int32, len(m.Index))
	for col := range m.Cols {
		x.rowsOf[col] = lists[offsets[col]:offsets[col]:offsets[col+1]]
	}
	own := Matrix[E]{Start: m.Start, Index: slices.Clone(m.Index), Value: slices.Clone(m.Value)}
	for i := range rows {
		index, value := own.Row(i)
		x.rows[i] = row[E]{index, value}
		for _, col := range index {
			x.rowsOf[col] = append(x.rowsOf[col], int32(i))
		}
		if len(index) > 0 {
			x.liveRows++
		}
		if len(index) == 1 {
			x.singles = append(x.singles, int32(i))
		}
	}
	for col := int32(m.Cols) - 1; col >= 0; col-- {
		x.count[col] = int32(len(x.rowsOf[col]))
		x.link(col)
	}
	return x
}

func (x *eliminator[E]) link(col int32) {
	count := x.count[col]
	if count == 0 {
		return
	}
	x.next[col], x.previous[col] = x.head[count], -1
	if x.head[count] >= 0 {
		x.previous[x.head[count]] = col
	}
	x.head[count], x.least = col, min(x.least, count)
	x.liveCols++
}

func (x *eliminator[E]) unlink(col int32) {
	before, after := x.previous[col], x.next[col]
	if before >= 0 {
		x.next[before] = after
	} else {
		x.head[x.count[col]] = after
	}
	if after >= 0 {
		x.previous[after] = before
	}
	x.liveCols--
}

// activeRows returns the rows with an active entry in col.
func (x *eliminator[E]) activeRows(col int32) []int32 {
	if len(x.rowsOf[col]) != int(x.count[col]) {
		x.rowsOf[col] = slices.DeleteFunc(x.rowsOf[col], func(i int32) bool { return x.done[i] })
	}
	return x.rowsOf[col]
}

// choose returns the pivot with the least bound on fill among the few
// shortest columns, and that bound. There must be an active entry.
func (x *eliminator[E]) choose() (pivotRow, pivotCol int32, fill int) {
	for x.head[x.least] < 0 {
		x.least++
	}
	for x.least > 1 && len(x.singles) > 0 {
		i := x.singles[len(x.singles)-1]
		x.singles = x.singles[:len(x.singles)-1]
		if !x.done[i] && len(x.rows[i].index) == 1 {
			return i, x.rows[i].index[0], 0
		}
	}
	fill = -1
	candidates := min(4, x.liveCols)
	for count := x.least; candidates > 0 && count <= x.least+2 && int(count) < len(x.head); count++ {
		for col := x.head[count]; col >= 0 && candidates > 0; col = x.next[col] {
			candidates--
			for _, i := range x.activeRows(col) {
				if bound := (len(x.rows[i].index) - 1) * int(count-1); fill < 0 || bound < fill {
					pivotRow, pivotCol, fill = i, col, bound
				}
			}
			if fill == 0 {
				return pivotRow, pivotCol, 0
			}
		}
	}
	return pivotRow, pivotCol, fill
}

// preferDense reports whether the rest is better factored as a dense matrix.
func (x *eliminator[E]) preferDense(fill int) bool {
	area, advantage := float64(x.liveRows)*float64(x.liveCols), denseAdvantage
	if !x.e.Word() {
		advantage = min(advantage, 2)
	}
	return float64(fill)*advantage > area && x.e.Env.Allows(area*x.e.Bytes()+Bytes(x.e, x.entries))
}

// eliminate clears the pivot column from the other rows, and appends to lower
// the multiple of the pivot row that each of them gained. The pivot row is
// left without its pivot, whose value is returned.
func (x *eliminator[E]) eliminate(pivotRow, pivotCol int32, lower *Matrix[E]) E {
	x.done[pivotRow] = true
	x.liveRows--
	upper := &x.rows[pivotRow]
	for _, col := range upper.index {
		x.unlink(col)
		x.count[col]--
	}
	place := slices.Index(upper.index, pivotCol)
	pivot := upper.value[place]
	upper.remove(place)
	if targets := x.activeRows(pivotCol); len(targets) > 0 {
		x.met = slices.Grow(x.met[:0], len(upper.index))[:len(upper.index)]
		for k, col := range upper.index {
			x.position[col] = int32(k + 1)
		}
		scale := x.e.Neg(x.e.Inv(pivot))
		for _, i := range targets {
			lower.Put(i, x.update(i, pivotCol, upper, scale))
		}
		for _, col := range upper.index {
			x.position[col] = 0
		}
	}
	lower.EndRow()
	x.count[pivotCol], x.rowsOf[pivotCol] = 0, nil
	for _, col := range upper.index {
		x.link(col)
	}
	return pivot
}

// update adds to row i the multiple of the pivot row that clears its entry in
// the pivot column, and returns the multiplier.
func (x *eliminator[E]) update(i, pivotCol int32, upper *row[E], scale E) E {
	e, target := x.e, &x.rows[i]
	e.Env.Check()
	place := slices.Index(target.index, pivotCol)
	factor := e.Mul(target.value[place], scale)
	target.remove(place)
	before := len(target.index)
	clear(x.met)
	for k := before - 1; k >= 0 && len(upper.index) > 0; k-- {
		col := target.index[k]
		at := x.position[col] - 1
		if at < 0 {
			continue
		}
		x.met[at] = true
		target.value[k] = e.Add(target.value[k], e.Mul(factor, upper.value[at]))
		if e.IsZero(target.value[k]) {
			target.remove(k)
			list := x.rowsOf[col]
			list[slices.Index(list, i)] = list[len(list)-1]
			x.rowsOf[col] = list[:len(list)-1]
			x.count[col]--
		}
	}
	for k, col := range upper.index {
		if !x.met[k] {
			target.index, target.value = append(target.index, col), append(target.value, e.Mul(factor, upper.value[k]))
			x.rowsOf[col] = append(x.rowsOf[col], i)
			x.count[col]++
		}
	}
	x.entries += len(target.index) - before
	e.Env.Reserve("the fill of sparse elimination", Bytes(e, x.entries))
	switch len(target.index) {
	case 0:
		x.liveRows--
	case 1:
		x.singles = append(x.singles, i)
	}
	return factor
}

// remove drops the entry at a place, moving the last one there.
func (r *row[E]) remove(place int) {
	last := len(r.index) - 1
	r.index[place], r.value[place] = r.index[last], r.value[last]
	r.index, r.value = r.index[:last], r.value[:last]
}

// remainder returns the active entries as a dense matrix, with its rows and columns.
func (x *eliminator[E]) remainder() (m kernel.Mat[E], rows, cols []int) {
	for col, count := range x.count {
		if count > 0 {
			x.position[col] = int32(len(cols))
			cols = append(cols, col)
		}
	}
	m = x.e.Zeros(x.liveRows, x.liveCols)
	for i, active := range x.rows {
		if x.done[i] || len(active.index) == 0 {
			continue
		}
		for k, col := range active.index {
			m.Set(len(rows), int(x.position[col]), active.value[k])
		}
		rows, x.rows[i] = append(rows, i), row[E]{}
	}
	return m, rows, cols
}
