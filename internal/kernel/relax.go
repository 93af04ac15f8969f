package kernel

import "math"

// Paths is the state of a shortest-path search through a dense table of costs.
// Each slice has an entry for each column.
type Paths[C int64 | float64] struct {
	// Distance is that of the shortest path so far: Forbidden if there is none, and
	// [Closed] once the column is settled.
	Distance []C
	Price    []C
	From     []int64 // the row before the column on that path
	// Forbidden is the cost of a pair that no path may take. For floats it is +Inf.
	Forbidden C
}

// Closed returns the distance that marks a column as settled. No path is shorter.
func Closed[C int64 | float64]() C {
	if C(1)/2 != 0 {
		return C(math.NaN())
	}
	return math.MinInt64
}

// Relax offers each column in [low, high) the path through row, whose length is its
// cost less its price plus offset. It returns the least distance of those not closed.
func (p *Paths[C]) Relax(low, high int, costs []C, row int32, offset C) C {
	least, done := p.vectorRelax(low, high, costs, row, offset)
	return min(least, p.scalarRelax(low+done, high, costs, row, offset))
}

func (p *Paths[C]) scalarRelax(low, high int, costs []C, row int32, offset C) C {
	distances := p.Distance[low:high]
	costs, prices, from := costs[low:][:len(distances)], p.Price[low:][:len(distances)], p.From[low:][:len(distances)]
	least, forbidden, closed := p.Forbidden, p.Forbidden, Closed[C]()
	for k, distance := range distances {
		if through := costs[k] - prices[k] + offset; through < distance && costs[k] != forbidden {
			distance, distances[k], from[k] = through, through, int64(row)
		}
		if distance < least && distance != closed {
			least = distance
		}
	}
	return least
}
