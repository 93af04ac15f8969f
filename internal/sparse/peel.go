package sparse

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

// lists holds one list of numbers for each row, or for each column.
type lists struct {
	start []int
	index []int32
}

func (l lists) count() int           { return len(l.start) - 1 }
func (l lists) at(i int32) []int32   { return l.index[l.start[i]:l.start[i+1]] }
func (l lists) length(i int32) int32 { return int32(l.start[i+1] - l.start[i]) }

// peeler finds structural pivots: pairs of a row and a column that make a
// triangular submatrix as the matrix stands, so that they cost no arithmetic.
//
// Read the rows as equations and the columns as unknowns. An equation with one
// open unknown determines it, and is a pivot. When there is none, an unknown is
// declared free, and the search goes on. That is the greedy triangulation of
// Richardson and Urbanke (2001). On a boundary map it is a Morse matching, and
// on a grid it marches from one side to the other.
//
// All later work grows with the number of free unknowns, so they are chosen
// with care. Equations with two open unknowns join the unknowns into groups,
// and freeing one member determines its whole group. The largest group goes
// first, as in the inactivation decoding of Raptor codes.
type peeler struct {
	env        *work.Env
	rows, cols lists
	values     []uint64 // in the order of rows.index
	minusOne   uint64

	open   []int32 // for each row, its open unknowns; 0 once it is used
	closed []bool  // for each column

	ready, reluctant queue   // rows with one open unknown, whose entry is a unit or is not
	waiting          []queue // rows by their open unknowns, when they last changed
	fewest           int32   // no queue of waiting below it has a row

	parent, size []int32 // the groups, as a union-find forest
	groups       []queue // their roots by size, when they last grew
	largest      int32

	pivots   []Pivot
	closings int
}

// queue is first in, first out, which keeps the open front of a mesh short.
type queue struct {
	items []int32
	next  int
}

func (q *queue) empty() bool { return q.next == len(q.items) }

func (q *queue) push(item int32) {
	if len(q.items) == cap(q.items) && 2*q.next >= len(q.items) {
		q.items, q.next = q.items[:copy(q.items, q.items[q.next:])], 0
	}
	q.items = append(q.items, item)
}

func (q *queue) pop() int32 {
	q.next++
	return q.items[q.next-1]
}

// manyOpen is the count of open unknowns from which rows share one queue, and
// the size from which groups do.
const manyOpen = 256

// peel returns structural pivots. The row of each has no entry in the columns
// of later ones. Entries of ±1 are taken first: over Q they keep the work in Z.
func peel(e *kernel.Engine[uint64], m, transposed *Matrix[uint64]) []Pivot {
	rows, cols := m.Rows(), m.Cols
	x := &peeler{
		env: e.Env, rows: lists{m.Start, m.Index}, cols: lists{transposed.Start, transposed.Index},
		values: m.Value, minusOne: e.Neg(1),
		open: make([]int32, rows), closed: make([]bool, cols),
		waiting: make([]queue, manyOpen+1), groups: make([]queue, manyOpen+1),
		parent: make([]int32, cols), size: make([]int32, cols), pivots: make([]Pivot, 0, min(rows, cols)),
	}
	for i := range x.open {
		x.open[i] = x.rows.length(int32(i))
	}
	for j := range x.parent {
		x.parent[j], x.size[j] = int32(j), 1
	}
	last := x.takeLoneEntries()
	for i := range x.open {
		x.file(int32(i))
	}
	for x.advance() {
	}
	slices.Reverse(last)
	return append(x.pivots, last...)
}

// takeLoneEntries removes, again and again, an entry that is alone in its
// column, with its row. These pivots come last, in reverse.
func (x *peeler) takeLoneEntries() (taken []Pivot) {
	count := make([]int32, x.cols.count())
	var lone []int32
	for j := range count {
		if count[j] = x.cols.length(int32(j)); count[j] == 1 {
			lone = append(lone, int32(j))
		}
	}
	for n := 0; n < len(lone); n++ {
		col := lone[n]
		if count[col] != 1 {
			continue
		}
		for _, row := range x.cols.at(col) {
			if x.open[row] == 0 {
				continue
			}
			x.open[row] = 0
			taken = append(taken, Pivot{row, col})
			for _, other := range x.rows.at(row) {
				if count[other]--; count[other] == 1 {
					lone = append(lone, other)
				}
			}
		}
	}
	return taken
}

// advance closes one unknown, and reports whether there was one to close.
func (x *peeler) advance() bool {
	for _, q := range [...]*queue{&x.ready, &x.reluctant} {
		for !q.empty() {
			if row := q.pop(); x.open[row] == 1 {
				col := x.rows.index[x.openEntry(x.rows.start[row])]
				x.pivots = append(x.pivots, Pivot{row, col})
				x.close(col)
				return true
			}
		}
	}
	col, ok := x.memberOfLargestGroup()
	if !ok {
		col, ok = x.busiestOfShortestRow()
	}
	if ok {
		x.close(col)
	}
	return ok
}

// openEntry returns the position of the first open unknown from a position on.
func (x *peeler) openEntry(from int) int {
	for x.closed[x.rows.index[from]] {
		from++
	}
	return from
}

func (x *peeler) close(col int32) {
	if x.closings++; x.closings%1024 == 0 {
		x.env.Check()
	}
	x.closed[col] = true
	for _, row := range x.cols.at(col) {
		if x.open[row] > 0 {
			if x.open[row]--; x.open[row] <= manyOpen {
				x.file(row)
			}
		}
	}
}

// file puts a row into the queue that its open unknowns call for.
func (x *peeler) file(row int32) {
	switch open := x.open[row]; open {
	case 0:
	case 1:
		if value := x.values[x.openEntry(x.rows.start[row])]; value == 1 || value == x.minusOne {
			x.ready.push(row)
		} else {
			x.reluctant.push(row)
		}
	case 2:
		first := x.openEntry(x.rows.start[row])
		x.join(x.rows.index[first], x.rows.index[x.openEntry(first+1)])
	default:
		open = min(open, manyOpen)
		x.waiting[open].push(row)
		x.fewest = min(x.fewest, open)
	}
}

func (x *peeler) root(col int32) int32 {
	for x.parent[col] != col {
		x.parent[col] = x.parent[x.parent[col]]
		col = x.parent[col]
	}
	return col
}

// join merges two groups. Groups never have to be split, since the members of
// one are all closed before the next choice is made.
func (x *peeler) join(a, b int32) {
	if a, b = x.root(a), x.root(b); a == b {
		return
	}
	if x.size[a] < x.size[b] {
		a, b = b, a
	}
	x.parent[b] = a
	x.size[a] += x.size[b]
	size := min(x.size[a], manyOpen)
	x.groups[size].push(a)
	x.largest = max(x.largest, size)
}

func (x *peeler) memberOfLargestGroup() (col int32, ok bool) {
	for ; x.largest > 0; x.largest-- {
		for q := &x.groups[x.largest]; !q.empty(); {
			if col := q.pop(); !x.closed[col] {
				return col, true
			}
		}
	}
	return 0, false
}

// busiestOfShortestRow returns, in a row with the fewest open unknowns, the one
// that is in the most rows. A very long row is first cut short in one pass.
func (x *peeler) busiestOfShortestRow() (col int32, ok bool) {
	for ; x.fewest <= manyOpen; x.fewest++ {
		for q := &x.waiting[x.fewest]; !q.empty(); {
			row := q.pop()
			if min(x.open[row], manyOpen) != x.fewest {
				continue
			}
			for entry := x.rows.start[row]; x.open[row] > manyOpen; {
				entry = x.openEntry(entry)
				x.close(x.rows.index[entry])
			}
			most := int32(0)
			for _, other := range x.rows.at(row) {
				if !x.closed[other] && x.cols.length(other) > most {
					col, most = other, x.cols.length(other)
				}
			}
			return col, true
		}
	}
	return 0, false
}
