package matching

import (
	"slices"

	"github.com/edmonds/edmonds/internal/work"
)

// The sizes that [Assign] takes, beside a number of pairs.
const (
	// Full asks for a mate for every row, or for every column if they are fewer.
	Full = -1 - iota
	// AnySize asks for the least cost, however many pairs that takes.
	AnySize
)

// Assignment is a matching of least cost with the dual that proves it so:
//
//	Row[i] + Col[j] + Pair ≤ the cost of (i, j),
//
// with equality on the matching. Row and Col are zero where unmatched, and at
// most zero elsewhere. For the size [Full], Pair is zero, and a side that is
// wholly matched may have either sign. For [AnySize], Pair is zero.
type Assignment[C Cost] struct {
	Size         int
	OfRow, OfCol []int32 // the mates, or None
	Row, Col     []C
	Pair         C
	// Steps is set when a number of pairs was asked for. The least cost of k
	// pairs is the sum of the first k steps, which ascend.
	Steps []C
}

// Assign returns a cheapest matching of the given size. If no matching is that
// large, Size falls short. The result is then a cheapest of the largest
// matchings, except that for [Full] it means nothing. It takes
// O(pairs·entries·log) time at worst, and O(pairs·entries) if dense and Full.
func Assign[C Cost](env *work.Env, t *Table[C], size int) *Assignment[C] {
	env.Reserve("an assignment", 64*(float64(t.Rows)+float64(t.Cols)))
	switch {
	case size >= 0:
		return growForest(env, t, size)
	case t.Rows > t.Cols:
		return Assign(env, t.transpose(env), size).mirror()
	case size == Full && t.Start == nil:
		return assignDense(env, t)
	}
	return assignSparse(env, t, size)
}

// priceAtLeastCosts prices each column at its least cost, which is a good start.
// It needs every column to be matched in the end: a free one must have price zero.
func priceAtLeastCosts[C Cost](env *work.Env, t *Table[C], prices []C) {
	forbidden := Forbidden[C]()
	least := slices.Repeat([]C{forbidden}, t.Cols)
	for row := range int32(t.Rows) {
		env.Check()
		line := t.Row(row)
		if t.Start == nil {
			lower(least, line.Cost)
			continue
		}
		for k, cost := range line.Cost {
			if col := line.Col(k); cost < least[col] {
				least[col] = cost
			}
		}
	}
	for col, price := range least {
		if price != forbidden {
			prices[col] = price
		}
	}
}

// lower sets each entry of least to the lesser of it and the same entry of costs.
func lower[C Cost](least, costs []C) {
	for col, cost := range costs[:len(least)] {
		if cost < least[col] {
			least[col] = cost
		}
	}
}

func newAssignment[C Cost](t *Table[C]) *Assignment[C] {
	a := &Assignment[C]{OfRow: unmatched(t.Rows), OfCol: unmatched(t.Cols)}
	a.Row, a.Col = make([]C, t.Rows), make([]C, t.Cols)
	return a
}

func (a *Assignment[C]) mirror() *Assignment[C] {
	a.OfRow, a.OfCol = a.OfCol, a.OfRow
	a.Row, a.Col = a.Col, a.Row
	return a
}

// augment adds a pair by following the path that ends at an unmatched column
// back to an unmatched row. from gives the row before each column on it.
func (a *Assignment[C]) augment(col int32, from []int32) {
	for col != None {
		row := from[col]
		a.OfCol[col] = row
		col, a.OfRow[row] = a.OfRow[row], col
	}
	a.Size++
}
