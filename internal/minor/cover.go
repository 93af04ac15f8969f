package minor

import (
	"slices"

	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/work"
)

// Cover marks rows and columns. If they hold every entry of a matrix, their
// number bounds its rank.
type Cover struct {
	Rows, Cols []bool
}

// NewCover returns the cover with nothing marked.
func NewCover(rows, cols int) *Cover { return &Cover{make([]bool, rows), make([]bool, cols)} }

// Whole returns the cover by all the rows or all the columns, whichever are fewer.
func Whole(rows, cols int) *Cover {
	return &Cover{slices.Repeat([]bool{rows < cols}, rows), slices.Repeat([]bool{rows >= cols}, cols)}
}

// Smallest returns a smallest cover of the entries (row[k], col[k]), by König's theorem.
func Smallest(env *work.Env, rows, cols int, row, col []int32) *Cover {
	env.Reserve("a matching of the entries", 16*float64(len(row))+32*float64(rows+cols))
	wide, crossed := matching.Maximum(env, rows, cols, row, col).Mirror().Deficient()
	return &Cover{Rows: crossed, Cols: Opposite(wide)}
}

// Opposite returns the marks of the others.
func Opposite(marks []bool) []bool {
	opposite := make([]bool, len(marks))
	for i, marked := range marks {
		opposite[i] = !marked
	}
	return opposite
}

// Size returns the number of marks.
func (c *Cover) Size() int { return count(c.Rows) + count(c.Cols) }

func count(marks []bool) (n int) {
	for _, marked := range marks {
		if marked {
			n++
		}
	}
	return n
}

// Include adds the marks of another cover of the same shape.
func (c *Cover) Include(other *Cover) {
	for i, marked := range other.Rows {
		c.Rows[i] = c.Rows[i] || marked
	}
	for j, marked := range other.Cols {
		c.Cols[j] = c.Cols[j] || marked
	}
}

// bound is the upper bound on a rank that the pattern gives. It takes a matching,
// so it is found only when it is asked for.
type bound struct {
	env        *work.Env
	rows, cols int
	start      []int // nil for a dense matrix
	index      []int32
	smallest   *Cover
}

func (b *bound) size() int {
	if b.start == nil {
		return min(b.rows, b.cols)
	}
	if b.smallest == nil {
		rowOf := make([]int32, len(b.index))
		for i := range b.rows {
			for k := b.start[i]; k < b.start[i+1]; k++ {
				rowOf[k] = int32(i)
			}
		}
		b.smallest = Smallest(b.env, b.rows, b.cols, rowOf, b.index)
	}
	return b.smallest.Size()
}

// meets reports whether the pattern allows no larger rank.
func (b *bound) meets(rank int) bool { return rank == min(b.rows, b.cols) || rank == b.size() }

// coverOf returns a cover of the given size, if one is known.
func (b *bound) coverOf(rank int) *Cover {
	switch {
	case rank == 0:
		return NewCover(b.rows, b.cols)
	case rank == min(b.rows, b.cols):
		return Whole(b.rows, b.cols)
	case b.smallest != nil && b.smallest.Size() == rank:
		return b.smallest
	}
	return nil
}
