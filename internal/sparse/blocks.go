package sparse

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/work"
)

// RankByBlocks tries to find the rank of m from the diagonal blocks of its
// block triangular form (Dulmage and Mendelsohn), each factored alone. The
// entries between blocks then cause no fill, and each block turns dense or not
// by itself.
//
// The ranks of the blocks add up to a lower bound, and the size of a maximum
// matching is an upper bound. It reports false if they differ, if the matching
// is smaller than least, or if there is only one block.
func RankByBlocks[E any](e *kernel.Engine[E], m *Matrix[E], least int) (rank int, ok bool) {
	if m.Rows() < least {
		return 0, false
	}
	rowOf := make([]int32, 0, len(m.Index))
	for i := range m.Rows() {
		for range m.Start[i+1] - m.Start[i] {
			rowOf = append(rowOf, int32(i))
		}
	}
	matched := matching.Maximum(e.Env, m.Rows(), m.Cols, rowOf, m.Index)
	if matched.Size < least {
		return 0, false
	}
	blocks := diagonalBlocks(e.Env, matched)
	if len(blocks) < 2 {
		return 0, false
	}
	position := make([]int32, m.Cols) // 1 + the place of each column of the current block
	for _, b := range blocks {
		if full := min(len(b.rows), len(b.cols)); full > 1 && Factor(e, cut(m, b, position)).Rank < full {
			return 0, false
		}
	}
	return matched.Size, true
}

// block lists rows and columns, both ascending.
type block struct{ rows, cols []int32 }

// diagonalBlocks returns the wide part, the square blocks and the tall part,
// leaving out those with no entry.
func diagonalBlocks(env *work.Env, m matching.Matching) []block {
	marked := func(marks []bool) (list []int32) {
		for i, in := range marks {
			if in {
				list = append(list, int32(i))
			}
		}
		return list
	}
	tallRows, tallCols := m.Deficient()
	wideCols, wideRows := m.Mirror().Deficient()
	blocks := []block{{marked(wideRows), marked(wideCols)}, {marked(tallRows), marked(tallCols)}}
	blocks = slices.DeleteFunc(blocks, func(b block) bool { return len(b.rows) == 0 || len(b.cols) == 0 })
	for _, rows := range m.Components(env, func(row int32) bool { return !tallRows[row] && !wideRows[row] }) {
		cols := make([]int32, len(rows))
		for k, row := range rows {
			cols[k] = m.OfLeft[row]
		}
		slices.Sort(cols)
		blocks = append(blocks, block{rows, cols})
	}
	return blocks
}

// cut returns the entries of m in a block. position is zero before and after.
func cut[E any](m *Matrix[E], b block, position []int32) *Matrix[E] {
	for k, col := range b.cols {
		position[col] = int32(k + 1)
	}
	part := New[E](len(b.cols))
	for _, i := range b.rows {
		index, value := m.Row(int(i))
		for k, col := range index {
			if position[col] > 0 {
				part.Put(position[col]-1, value[k])
			}
		}
		part.EndRow()
	}
	for _, col := range b.cols {
		position[col] = 0
	}
	return part
}
