package matching

import "github.com/edmonds/edmonds/internal/work"

// This file has the searches of assign_dense.go for a table in any storage. A
// heap gives the nearest column, so a search costs only as much as it reaches.
//
// It also serves [AnySize]. A row may then stay free, which is like a column of
// its own at cost and price zero. So a path may end at any row that it reaches.

type sparseSolver[C Cost] struct {
	*Assignment[C]
	env      *work.Env
	table    *Table[C]
	optional bool // rows may stay free
	from     []int32
	events   agenda[C]

	// The state of one search.
	touched []int32
	settled []event[C]
	best    ending[C]
}

// ending is the end of a path: a free column, or a row that goes without.
type ending[C Cost] struct {
	distance C
	row, col int32
}

// assignSparse takes the size Full, with no more rows than columns, or AnySize.
func assignSparse[C Cost](env *work.Env, t *Table[C], size int) *Assignment[C] {
	s := &sparseSolver[C]{Assignment: newAssignment(t), env: env, table: t, optional: size == AnySize}
	s.from, s.events = make([]int32, t.Cols), newAgenda[C](t.Cols)
	if size == Full && t.Rows == t.Cols {
		priceAtLeastCosts(env, t, s.Col)
	}
	for _, row := range scattered(t.Rows) {
		if !s.search(row) {
			break
		}
	}
	if s.optional {
		for row, dual := range s.Row {
			s.Row[row] = min(dual, 0) // rounding can make it positive
		}
	}
	return s.Assignment
}

// scattered returns the rows in an order that is fixed, but like a random one.
// In a banded table, the natural order could make every path as long as the band.
func scattered(n int) []int32 {
	order, state := make([]int32, n), uint64(1)
	for k := range order {
		state = state*6364136223846793005 + 1442695040888963407
		other := (state >> 32) * uint64(k+1) >> 32
		order[k] = order[other]
		order[other] = int32(k)
	}
	return order
}

// search finds the shortest path from a free row, and reports whether there is any.
func (s *sparseSolver[C]) search(root int32) bool {
	s.touched, s.settled = s.touched[:0], s.settled[:0]
	s.best = ending[C]{distance: Forbidden[C](), row: None, col: None}
	s.scan(root, 0)
	for s.events.pending() && s.events.first().time < s.best.distance {
		e := s.events.first()
		s.events.pop()
		s.events.close(e.col)
		s.settled = append(s.settled, e)
		s.scan(s.OfCol[e.col], e.time)
	}
	s.events.reset(s.touched)
	if s.best.row == None {
		return false
	}
	s.Row[root] = s.best.distance
	for _, e := range s.settled {
		lead := max(s.best.distance-e.time, 0) // rounding can make it negative
		s.Col[e.col] -= lead
		s.Row[s.OfCol[e.col]] += lead
	}
	if s.best.col != None {
		s.from[s.best.col] = s.best.row
		s.augment(s.best.col, s.from)
		return true
	}
	// The last row gives up its column, unless it is the root, which has none.
	s.Row[s.best.row] = 0
	if col := s.OfRow[s.best.row]; col != None {
		s.OfRow[s.best.row] = None
		s.Size--
		s.augment(col, s.from)
	}
	return true
}

// scan extends the path to a row by each of its pairs.
func (s *sparseSolver[C]) scan(row int32, distance C) {
	s.env.Check()
	forbidden, offset, line := Forbidden[C](), distance-s.Row[row], s.table.Row(row)
	if s.optional && offset < s.best.distance {
		s.best = ending[C]{offset, row, None}
	}
	for k, cost := range line.Cost {
		col := line.Col(k)
		through := cost - s.Col[col] + offset
		if through >= s.best.distance || through >= s.events.due[col] || cost == forbidden {
			continue
		}
		if s.OfCol[col] == None {
			s.best = ending[C]{through, row, col}
			continue
		}
		if s.events.due[col] == forbidden {
			s.touched = append(s.touched, col)
		}
		s.from[col] = row
		s.events.advance(col, through, false)
	}
}
