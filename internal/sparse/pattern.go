package sparse

import "slices"

// pattern is where the active entries of an elimination lie, without their values.
// It chooses the pivots.
//
// Pivots follow Markowitz's rule (1957). It takes single entries first, so
// whatever is triangular in the pattern comes off with no fill, and blocks that
// share no row or column never meet.
type pattern struct {
	colsOf [][]int32 // in no order; a pivot row keeps its own
	done   []bool    // rows that have been pivots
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

// newPattern takes the Cols, Start and Index of a Matrix, and keeps none of them.
func newPattern(cols int, start []int, index []int32) *pattern {
	rows := len(start) - 1
	p := &pattern{
		colsOf: make([][]int32, rows), done: make([]bool, rows), entries: len(index),
		rowsOf: make([][]int32, cols), count: make([]int32, cols), position: make([]int32, cols),
		head: slices.Repeat([]int32{-1}, rows+1), next: make([]int32, cols), previous: make([]int32, cols),
	}
	offsets, lists := Offsets(index, cols), make([]int32, len(index))
	for col := range cols {
		p.rowsOf[col] = lists[offsets[col]:offsets[col]:offsets[col+1]]
	}
	own := slices.Clone(index)
	for i := range rows {
		p.colsOf[i] = own[start[i]:start[i+1]:start[i+1]]
		for _, col := range p.colsOf[i] {
			p.rowsOf[col] = append(p.rowsOf[col], int32(i))
		}
		p.liveRows++
		p.noteLength(int32(i))
	}
	for col := int32(cols) - 1; col >= 0; col-- {
		p.count[col] = int32(len(p.rowsOf[col]))
		p.link(col)
	}
	return p
}

// noteLength records that a live row is empty now, or has a single entry.
func (p *pattern) noteLength(i int32) {
	switch len(p.colsOf[i]) {
	case 0:
		p.liveRows--
	case 1:
		p.singles = append(p.singles, i)
	}
}

func (p *pattern) link(col int32) {
	count := p.count[col]
	if count == 0 {
		return
	}
	p.next[col], p.previous[col] = p.head[count], -1
	if p.head[count] >= 0 {
		p.previous[p.head[count]] = col
	}
	p.head[count], p.least = col, min(p.least, count)
	p.liveCols++
}

func (p *pattern) unlink(col int32) {
	before, after := p.previous[col], p.next[col]
	if before >= 0 {
		p.next[before] = after
	} else {
		p.head[p.count[col]] = after
	}
	if after >= 0 {
		p.previous[after] = before
	}
	p.liveCols--
}

// activeRows returns the rows with an active entry in col.
func (p *pattern) activeRows(col int32) []int32 {
	if len(p.rowsOf[col]) != int(p.count[col]) {
		p.rowsOf[col] = slices.DeleteFunc(p.rowsOf[col], func(i int32) bool { return p.done[i] })
	}
	return p.rowsOf[col]
}

// choose returns the pivot with the least bound on fill among the few
// shortest columns, and that bound. There must be an active entry.
func (p *pattern) choose() (pivotRow, pivotCol int32, fill int) {
	for p.head[p.least] < 0 {
		p.least++
	}
	for p.least > 1 && len(p.singles) > 0 {
		i := p.singles[len(p.singles)-1]
		p.singles = p.singles[:len(p.singles)-1]
		if !p.done[i] && len(p.colsOf[i]) == 1 {
			return i, p.colsOf[i][0], 0
		}
	}
	fill = -1
	candidates := min(4, p.liveCols)
	for count := p.least; candidates > 0 && count <= p.least+2 && int(count) < len(p.head); count++ {
		for col := p.head[count]; col >= 0 && candidates > 0; col = p.next[col] {
			candidates--
			for _, i := range p.activeRows(col) {
				if bound := (len(p.colsOf[i]) - 1) * int(count-1); fill < 0 || bound < fill {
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

// open takes a pivot out of the pattern, and returns its place in its row. Until
// close, position marks the rest of that row.
func (p *pattern) open(pivotRow, pivotCol int32) (place int) {
	p.done[pivotRow] = true
	p.liveRows--
	for _, col := range p.colsOf[pivotRow] {
		p.unlink(col)
		p.count[col]--
	}
	place = p.removeCol(pivotRow, pivotCol)
	upper := p.colsOf[pivotRow]
	p.met = slices.Grow(p.met[:0], len(upper))[:len(upper)]
	for k, col := range upper {
		p.position[col] = int32(k + 1)
	}
	return place
}

// close ends the step that open began.
func (p *pattern) close(pivotRow, pivotCol int32) {
	p.count[pivotCol], p.rowsOf[pivotCol] = 0, nil
	for _, col := range p.colsOf[pivotRow] {
		p.position[col] = 0
		p.link(col)
	}
}

// removeCol drops a column from the list of row i, as removeAt does, and returns its place.
//
//go:noinline
func (p *pattern) removeCol(i, col int32) (place int) {
	place = slices.Index(p.colsOf[i], col)
	p.colsOf[i] = removeAt(p.colsOf[i], place)
	return place
}

// cancel drops the entry at a place in row i, which has become zero.
func (p *pattern) cancel(i int32, place int) {
	col := p.colsOf[i][place]
	p.colsOf[i] = removeAt(p.colsOf[i], place)
	p.rowsOf[col] = removeAt(p.rowsOf[col], slices.Index(p.rowsOf[col], i))
	p.count[col]--
}

// fill gives row i an entry in col, after its others.
func (p *pattern) fill(i, col int32) {
	p.colsOf[i], p.rowsOf[col] = append(p.colsOf[i], col), append(p.rowsOf[col], i)
	p.count[col]++
}

// remaining returns the rows and columns with active entries, and sets position to
// the number of each such column among them. No pivot may be taken afterwards.
func (p *pattern) remaining() (rows, cols []int) {
	for col, count := range p.count {
		if count > 0 {
			p.position[col] = int32(len(cols))
			cols = append(cols, col)
		}
	}
	for i, active := range p.colsOf {
		if !p.done[i] && len(active) > 0 {
			rows = append(rows, i)
		}
	}
	return rows, cols
}

// removeAt drops the item at a place, moving the last one there.
func removeAt[T any](list []T, place int) []T {
	last := len(list) - 1
	list[place] = list[last]
	return list[:last]
}
