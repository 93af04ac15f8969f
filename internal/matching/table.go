package matching

import (
	"math"
	"slices"

	"github.com/edmonds/edmonds/internal/work"
)

// Cost is a type of costs.
type Cost interface{ int64 | float64 }

// IsFloat reports whether C is float64.
func IsFloat[C Cost]() bool { return C(1)/2 != 0 }

// Forbidden returns the cost that marks a pair as not allowed. It exceeds every
// number that [Assign] computes, and adding one of those to it cannot overflow.
func Forbidden[C Cost]() C {
	if IsFloat[C]() {
		return C(math.Inf(1))
	}
	return 1 << 62
}

// Limit returns the greatest magnitude of a cost in a table of the given shape.
// A price or a distance is a sum of fewer than 32 costs for each pair.
func Limit[C Cost](rows, cols int) C {
	pairs := C(min(rows, cols) + 1)
	if IsFloat[C]() {
		return C(math.Ldexp(1, 1018)) / pairs
	}
	return 1 << 56 / pairs
}

// Table holds the costs of pairing rows with columns. Each is [Forbidden], or
// within [Limit]. If Start is nil, Cost has every pair, row after row. Otherwise
// row i has the columns Col[Start[i]:Start[i+1]], in any order and perhaps
// repeated, and their costs are in the same part of Cost.
type Table[C Cost] struct {
	Rows, Cols int
	Start, Col []int32
	Cost       []C
}

// NewTable returns the sparse table in which row[k] and col[k] cost cost[k].
func NewTable[C Cost](rows, cols int, row, col []int32, cost []C) *Table[C] {
	positions := make([]int32, len(row))
	for k := range positions {
		positions[k] = int32(k)
	}
	sorted := NewGraph(rows, len(row), row, positions)
	t := &Table[C]{Rows: rows, Cols: cols, Start: sorted.Start, Col: sorted.Next, Cost: make([]C, len(row))}
	for at, k := range sorted.Next {
		t.Col[at], t.Cost[at] = col[k], cost[k]
	}
	return t
}

// Line is one row of a [Table].
type Line[C Cost] struct {
	Cost []C
	col  []int32
}

// Col returns the column of Cost[k].
func (l Line[C]) Col(k int) int32 {
	if l.col == nil {
		return int32(k)
	}
	return l.col[k]
}

// Row returns row i.
func (t *Table[C]) Row(i int32) Line[C] {
	if t.Start == nil {
		return Line[C]{Cost: t.Cost[int(i)*t.Cols:][:t.Cols]}
	}
	return Line[C]{Cost: t.Cost[t.Start[i]:t.Start[i+1]], col: t.Col[t.Start[i]:t.Start[i+1]]}
}

// At returns the least cost that the table has for a pair, or [Forbidden].
func (t *Table[C]) At(i, j int32) C {
	line := t.Row(i)
	if t.Start == nil {
		return line.Cost[j]
	}
	least := Forbidden[C]()
	for k, col := range line.col {
		if col == j {
			least = min(least, line.Cost[k])
		}
	}
	return least
}

// Allowed lists the pairs that are not forbidden.
func (t *Table[C]) Allowed(env *work.Env) (rows, cols []int32) {
	env.Index("the number of pairs", float64(len(t.Cost)))
	env.Reserve("the allowed pairs", 8*float64(len(t.Cost)))
	forbidden := Forbidden[C]()
	for i := range int32(t.Rows) {
		env.Check()
		line := t.Row(i)
		for k, cost := range line.Cost {
			if cost != forbidden {
				rows, cols = append(rows, i), append(cols, line.Col(k))
			}
		}
	}
	return rows, cols
}

func (t *Table[C]) transpose(env *work.Env) *Table[C] {
	if t.Start != nil {
		env.Reserve("the transposed costs", 20*float64(len(t.Cost)))
		row := make([]int32, 0, len(t.Col))
		for i := range int32(t.Rows) {
			for range t.Start[i+1] - t.Start[i] {
				row = append(row, i)
			}
		}
		return NewTable(t.Cols, t.Rows, t.Col, row, t.Cost)
	}
	env.Reserve("the transposed costs", 8*float64(len(t.Cost)))
	const band = 16 // rows that are read side by side, so that writes fill cache lines
	cost := make([]C, len(t.Cost))
	env.Ranges(t.Rows, band, float64(len(cost)), func(low, high int) {
		for j := range t.Cols {
			for i := low; i < high; i++ {
				cost[j*t.Rows+i] = t.Cost[i*t.Cols+j]
			}
		}
	})
	return &Table[C]{Rows: t.Cols, Cols: t.Rows, Cost: cost}
}

func unmatched(n int) []int32 { return slices.Repeat([]int32{None}, n) }
