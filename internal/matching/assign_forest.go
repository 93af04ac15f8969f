package matching

import "github.com/edmonds/edmonds/internal/work"

// This file is the Hungarian method, for a given number of pairs.
//
// Picture a clock that shows what one more pair may cost. Every free row is the
// root of a tree, and as the clock runs, the duals of the rows in trees rise
// with it and those of their columns fall. A pair of a row in a tree and a
// column outside becomes tight at a time that is known in advance, so a heap
// can give the next such event. If the column is matched, it joins the tree
// with its mate. If it is free, the path from the root gains a pair, at a cost
// of exactly the time. The matching is thus the cheapest of its size at every
// moment, and the clock can stop at any size.
//
// An augmentation dissolves only its own tree. A column that was waiting for a
// row of that tree is then due too early, and is put right when its turn comes.
//
// While a row or column is in a tree, Row and Col hold what its dual would be
// at time zero, so that the running of the clock costs nothing.

type forest[C Cost] struct {
	*Assignment[C]
	env          *work.Env
	byRow, byCol *Table[C]
	now          C

	root []int32 // of each row's tree, or None
	next []int32 // in the list of a tree's rows, which starts at the root
	from []int32 // for each column, the row that reaches it first
	// offered is, for each column, what the epoch of its row in from was then.
	// A row's epoch counts the trees that it has left.
	offered, epoch []uint32
	events         agenda[C]
}

func growForest[C Cost](env *work.Env, t *Table[C], size int) *Assignment[C] {
	rows, cols := t.Rows, t.Cols
	f := &forest[C]{Assignment: newAssignment(t), env: env, byRow: t, byCol: t.transpose(env)}
	f.root, f.next, f.epoch = make([]int32, rows), unmatched(rows), make([]uint32, rows)
	f.from, f.offered = make([]int32, cols), make([]uint32, cols)
	f.events = newAgenda[C](cols)
	for row := range int32(rows) {
		f.join(row, row)
	}
	if f.events.pending() {
		f.now = f.events.first().time
	}
	f.run(min(size, rows, cols))
	for row, root := range f.root {
		if root == int32(row) {
			f.stop(root)
		}
	}
	f.Pair = f.now
	for row := range f.Row {
		f.Row[row] = min(f.Row[row]-f.Pair, 0) // rounding can make it positive
	}
	return f.Assignment
}

func (f *forest[C]) run(size int) {
	for f.Size < size && f.events.pending() {
		e := f.events.first()
		f.events.pop()
		from := f.from[e.col]
		if f.offered[e.col] != f.epoch[from] {
			f.reschedule(e.col)
			continue
		}
		f.now = max(f.now, e.time)
		if mate := f.OfCol[e.col]; mate != None {
			f.events.close(e.col)
			f.Col[e.col] += f.now
			f.Row[mate] -= f.now
			f.join(mate, f.root[from])
			continue
		}
		root := f.root[from]
		f.stop(root)
		f.augment(e.col, f.from)
		for row := root; row != None; row = f.next[row] {
			f.reschedule(f.OfRow[row])
		}
		f.Steps = append(f.Steps, f.now)
	}
}

// join adds a row to a tree, and offers its pairs to the columns outside.
func (f *forest[C]) join(row, root int32) {
	f.env.Check()
	if f.root[row] = root; row != root {
		f.next[row], f.next[root] = f.next[root], row
	}
	forbidden := Forbidden[C]()
	line, dual, due := f.byRow.Row(row), f.Row[row], f.events.due
	for k, cost := range line.Cost {
		col := line.Col(k)
		if time := cost - dual - f.Col[col]; time < due[col] && cost != forbidden {
			f.offer(row, col, time)
		}
	}
}

// reschedule finds anew when a column outside the trees is first reached.
func (f *forest[C]) reschedule(col int32) {
	f.env.Check()
	forbidden := Forbidden[C]()
	best, least := int32(None), forbidden
	line := f.byCol.Row(col)
	for k, cost := range line.Cost {
		if row := line.Col(k); f.root[row] != None && cost != forbidden && cost-f.Row[row] < least {
			best, least = row, cost-f.Row[row]
		}
	}
	f.events.due[col] = forbidden
	if best != None {
		f.offer(best, col, least-f.Col[col])
	}
}

func (f *forest[C]) offer(row, col int32, time C) {
	f.from[col], f.offered[col] = row, f.epoch[row]
	f.events.advance(col, time, f.OfCol[col] == None)
}

// stop takes a tree's rows and columns off the clock.
func (f *forest[C]) stop(root int32) {
	for row := root; row != None; row = f.next[row] {
		f.root[row] = None
		f.epoch[row]++
		f.Row[row] += f.now
		if col := f.OfRow[row]; col != None {
			f.Col[col] -= f.now
		}
	}
}
