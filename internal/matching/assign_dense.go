package matching

import (
	"math/bits"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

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
	free  []uint64 // for each block, a bit for each column that has no mate

	// The state of one search.
	paths   kernel.Paths[C]
	settled []event[C]
	open    []int32 // how many columns of each block are not settled
	least   []C     // the least distance in each block
}

// blockCols is how many columns a search takes together. It passes over a block that is all settled.
const blockCols = 64

func assignDense[C Cost](env *work.Env, t *Table[C]) *Assignment[C] {
	s := &denseSolver[C]{Assignment: newAssignment(t), env: env, table: t}
	blocks := (t.Cols + blockCols - 1) / blockCols
	s.from, s.open, s.least = make([]int32, t.Cols), make([]int32, blocks), make([]C, blocks)
	s.paths = kernel.Paths[C]{
		Distance: make([]C, t.Cols), Price: s.Col, From: make([]int64, t.Cols), Forbidden: Forbidden[C](),
	}
	if t.Rows == t.Cols {
		priceAtLeastCosts(env, t, s.Col)
	}
	freeRows := s.bid()
	s.free = make([]uint64, blocks)
	for col, mate := range s.OfCol {
		if mate == None {
			s.free[col/blockCols] |= 1 << (col % blockCols)
		}
	}
	for _, row := range freeRows {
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
	// Prices only fall. So in a square table, where they start at the least costs, no value is below zero.
	prices, square := s.Col, s.table.Rows == s.table.Cols
	for col, cost := range s.table.Row(row).Cost[:len(prices)] {
		value := cost - prices[col]
		if value > second || cost == forbidden {
			continue
		}
		if square && second == 0 && s.OfCol[best] == None {
			break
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
	for col := range s.paths.Distance {
		s.paths.Distance[col] = s.paths.Forbidden
	}
	for block := range s.open {
		s.open[block] = int32(min(blockCols, s.table.Cols-block*blockCols))
	}
	s.settled = s.settled[:0]
	var offset C // the distance to row, less what it values its own column at
	for {
		s.env.Check()
		distance := s.relax(row, offset)
		if distance == s.paths.Forbidden {
			return false
		}
		col := s.columnAt(distance)
		s.from[col] = int32(s.paths.From[col])
		if row = s.OfCol[col]; row == None {
			for _, e := range s.settled {
				s.Col[e.col] -= max(distance-e.time, 0) // rounding can make it negative
			}
			s.augment(col, s.from)
			s.free[col/blockCols] &^= 1 << (col % blockCols)
			return true
		}
		s.settled = append(s.settled, event[C]{time: distance, col: col})
		s.paths.Distance[col] = kernel.Closed[C]()
		s.open[col/blockCols]--
		offset = distance - (s.table.At(row, col) - s.Col[col])
	}
}

// relax offers each open column the path through row, and returns the least
// distance of all. Nearly all of the time goes here.
func (s *denseSolver[C]) relax(row int32, offset C) C {
	costs, least := s.table.Row(row).Cost, s.paths.Forbidden
	for block, open := range s.open {
		if s.least[block] = s.paths.Forbidden; open > 0 {
			low := block * blockCols
			s.least[block] = s.paths.Relax(low, min(low+blockCols, len(costs)), costs, row, offset)
		}
		if s.least[block] < least {
			least = s.least[block]
		}
	}
	return least
}

// columnAt returns an open column at the least distance, a free one if there is a tie.
func (s *denseSolver[C]) columnAt(distance C) int32 {
	var low int
	for block, least := range s.least {
		if least != distance {
			continue
		}
		low = block * blockCols
		for free := s.free[block]; free != 0; free &= free - 1 {
			if col := low + bits.TrailingZeros64(free); s.paths.Distance[col] == distance {
				return int32(col)
			}
		}
	}
	return int32(low + slices.Index(s.paths.Distance[low:], distance))
}
