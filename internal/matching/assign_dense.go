package matching

import "github.com/edmonds/edmonds/internal/work"

// This file is the method of Jonker and Volgenant (1987), for a dense table
// with no more rows than columns, in which every row must be matched.
//
// Each column has a price, Col[j], and a row values a column at its cost less
// its price. Throughout, every matched row holds a column that it values least.
// Once all rows are matched, that makes the matching a cheapest one. Two quick
// passes match most rows. Each remaining row then finds the cheapest chain of
// displacements that ends at a free column, by Dijkstra's algorithm, and the
// prices along the way fall by just enough to keep every row content.

// bidsPerRow bounds the bidding, which could otherwise go on in tiny steps.
// [Limit] relies on its being at most 4. Tests force it to zero.
var bidsPerRow = 4

type denseSolver[C Cost] struct {
	*Assignment[C]
	env   *work.Env
	table *Table[C]
	from  []int32
	// columns holds those that a search has yet to settle, and then the others.
	columns []candidate[C]
}

// candidate is a column in a search.
type candidate[C Cost] struct {
	distance, price C
	col, from       int32
}

func assignDense[C Cost](env *work.Env, t *Table[C]) *Assignment[C] {
	s := &denseSolver[C]{Assignment: newAssignment(t), env: env, table: t}
	s.from, s.columns = make([]int32, t.Cols), make([]candidate[C], t.Cols)
	if t.Rows == t.Cols {
		priceAtLeastCosts(env, t, s.Col)
	}
	for _, row := range s.bid() {
		if !s.search(row) {
			return s.Assignment
		}
	}
	for row, col := range s.OfRow {
		s.Row[row] = t.At(int32(row), col) - s.Col[col]
	}
	return s.Assignment
}

// bid lets each free row take its best column, and lower the price until its
// second best is as good. A row that is displaced bids in its turn. bid returns
// the rows that are still free.
func (s *denseSolver[C]) bid() (free []int32) {
	for row := range int32(s.table.Rows) {
		free = append(free, row)
	}
	var stuck []int32
	for bids := bidsPerRow * len(free); bids > 0 && len(free) > 0; bids-- {
		s.env.Check()
		row := free[0]
		free = free[1:]
		col, margin := s.favourite(row)
		if col == None || margin == 0 && s.OfCol[col] != None {
			stuck = append(stuck, row)
			continue
		}
		if displaced := s.OfCol[col]; displaced != None {
			s.OfRow[displaced] = None
			s.Size--
			free = append(free, displaced)
		}
		s.Col[col] -= margin
		s.OfRow[row], s.OfCol[col] = col, row
		s.Size++
	}
	return append(stuck, free...)
}

// favourite returns the column that a row values least, a free one if there is
// a tie, and its lead over the next. With no next column the lead is zero.
func (s *denseSolver[C]) favourite(row int32) (best int32, margin C) {
	forbidden := Forbidden[C]()
	least, second := forbidden, forbidden
	best = None
	prices := s.Col
	for col, cost := range s.table.Row(row).Cost[:len(prices)] {
		value := cost - prices[col]
		if value > second || cost == forbidden {
			continue
		}
		if value < least || value == least && s.OfCol[best] != None {
			best, least, value = int32(col), value, least
		}
		second = value
	}
	if second == forbidden {
		return best, 0
	}
	return best, second - least
}

// search matches one more row along a shortest path, if there is any path.
func (s *denseSolver[C]) search(row int32) bool {
	for col := range s.columns {
		s.columns[col] = candidate[C]{distance: Forbidden[C](), price: s.Col[col], col: int32(col)}
	}
	var offset C // the distance to row, less what it values its own column at
	for open := s.columns; ; {
		s.env.Check()
		costs := s.table.Row(row).Cost
		nearest := relax(open, costs, s.OfCol, row, offset)
		if nearest == None {
			return false
		}
		last := len(open) - 1
		found := open[nearest]
		open[nearest], open[last] = open[last], found
		open = open[:last]
		s.from[found.col] = found.from
		if row = s.OfCol[found.col]; row != None {
			offset = found.distance - (s.table.At(row, found.col) - found.price)
			continue
		}
		for _, settled := range s.columns[last:] {
			s.Col[settled.col] -= max(found.distance-settled.distance, 0) // rounding can make it negative
		}
		s.augment(found.col, s.from)
		return true
	}
}

// relax offers each open column the path through row. It returns the position
// of the nearest, a free one if there is a tie, or None if none is in reach.
// Nearly all of the time goes here.
//
//go:noinline
func relax[C Cost](open []candidate[C], costs []C, mates []int32, row int32, offset C) int {
	forbidden := Forbidden[C]()
	nearest, least := None, forbidden
	for k := range open {
		c := &open[k]
		cost, distance := costs[c.col], c.distance
		if through := cost - c.price + offset; through < distance && cost != forbidden {
			distance = through
			c.distance, c.from = through, row
		}
		if distance <= least && (distance < least || mates[c.col] == None) {
			nearest, least = k, distance
		}
	}
	if least == forbidden {
		return None
	}
	return nearest
}
