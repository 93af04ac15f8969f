package symbolic

import (
	"errors"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/sparse"
)

// blocks returns the block triangular form, given a largest invertible submatrix and
// the rows and columns that take part in a dependence.
//
// It is the decomposition of Dulmage and Mendelsohn, with a perfect matching of that
// submatrix in place of a maximum matching. The dependent rows are solved last, with
// all that they need: their columns, the rows matched to those, and so on. Likewise
// the dependent columns come first, with all that needs them. Cancellation lets a
// row be reached both ways, and such rows make the singular block.
func (m *model) blocks(basis, dependent minor) (blocks []Block) {
	inner := &model{entries: pick(m.entries, basis)}
	rows, cols := inner.places()
	pairs := matching.Maximum(m.env, len(basis.rows), len(basis.cols), rows, cols)
	rowOf, colOf := slices.Repeat([]int{-1}, m.source.cols), slices.Repeat([]int{-1}, m.source.rows)
	for k, i := range basis.rows {
		colOf[i] = basis.cols[pairs.OfLeft[k]]
		rowOf[colOf[i]] = i
	}
	overRows, overCols := reach(m.entries, dependent.rows, rowOf)
	underCols, underRows := reach(m.entries.Transpose(), dependent.cols, colOf)
	part := func(belongs func(under, over bool) bool) Block {
		b := Block{Rows: []int{}, Cols: []int{}}
		for i := range m.source.rows {
			if belongs(underRows[i], overRows[i]) {
				if b.Rows = append(b.Rows, i); colOf[i] >= 0 {
					b.Rank++
				}
			}
		}
		for j := range m.source.cols {
			if belongs(underCols[j], overCols[j]) {
				b.Cols = append(b.Cols, j)
			}
		}
		b.Kind = kindOf(b)
		return b
	}
	// A square first part has no freedom of its own, but inherits that of the singular
	// block, and so joins it. A square last part is well determined.
	first := part(func(under, over bool) bool { return under && !over })
	last := part(func(under, over bool) bool { return !under && over })
	singular := part(func(under, over bool) bool { return under && (over || first.Kind == WellDetermined) })
	for _, b := range []Block{first, singular} {
		if b.Kind != WellDetermined {
			blocks = append(blocks, b)
		}
	}
	regular := func(k int32) bool {
		return !underRows[basis.rows[k]] && (!overRows[basis.rows[k]] || last.Kind == WellDetermined)
	}
	for _, group := range pairs.Components(m.env, regular) {
		b := Block{Kind: WellDetermined, Rank: len(group)}
		for _, k := range group {
			b.Rows, b.Cols = append(b.Rows, basis.rows[k]), append(b.Cols, colOf[basis.rows[k]])
		}
		slices.Sort(b.Cols)
		blocks = append(blocks, b)
	}
	if last.Kind != WellDetermined {
		blocks = append(blocks, last)
	}
	return blocks
}

func kindOf(b Block) Kind {
	switch {
	case b.Rank < len(b.Rows) && b.Rank < len(b.Cols):
		return Singular
	case b.Rank < len(b.Rows):
		return Overdetermined
	case b.Rank < len(b.Cols):
		return Underdetermined
	}
	return WellDetermined
}

// reach marks the given rows, the columns where a marked row has an entry, and the
// rows that are matched to marked columns.
func reach(entries *sparse.Matrix[int32], start, rowOf []int) (rows, cols []bool) {
	rows, cols = marks(start, entries.Rows()), make([]bool, entries.Cols)
	for pending := slices.Clone(start); len(pending) > 0; pending = pending[1:] {
		neighbours, _ := entries.Row(pending[0])
		for _, j := range neighbours {
			cols[j] = true
			if i := rowOf[j]; i >= 0 && !rows[i] {
				rows[i], pending = true, append(pending, i)
			}
		}
	}
	return rows, cols
}

// verifyBlocks checks a block form, given a largest invertible submatrix.
//
// If each block has as many rows as columns of the submatrix, then the submatrix is
// block triangular too, and each of its blocks is invertible. The ranks of diagonal
// blocks add up to at most the rank, so no block has a greater one.
func (m *model) verifyBlocks(basis minor, blocks []Block) error {
	ofRow, ofCol := make([]int, m.source.rows), make([]int, m.source.cols) // from 1
	inRows, inCols := marks(basis.rows, m.source.rows), marks(basis.cols, m.source.cols)
	repeated := false
	assign := func(members, of []int, inBasis []bool, number int) (rank int) {
		for _, k := range members {
			repeated = repeated || of[k] != 0
			if of[k] = number; inBasis[k] {
				rank++
			}
		}
		return rank
	}
	for k, b := range blocks {
		if !m.contains(minor{b.Rows, b.Cols}) || len(b.Rows)+len(b.Cols) == 0 {
			return fmt.Errorf("block %d is empty, out of order or out of range", k+1)
		}
		if assign(b.Rows, ofRow, inRows, k+1) != b.Rank || assign(b.Cols, ofCol, inCols, k+1) != b.Rank {
			return fmt.Errorf("block %d is not shown to have rank %d", k+1, b.Rank)
		}
		if b.Kind != kindOf(b) {
			return fmt.Errorf("block %d is %s", k+1, kindOf(b))
		}
	}
	if repeated || slices.Contains(ofRow, 0) || slices.Contains(ofCol, 0) {
		return errors.New("a row or a column is not in exactly one block")
	}
	rows, cols := m.places()
	for k, i := range rows {
		if ofCol[cols[k]] < ofRow[i] {
			return errors.New(placeName(int(i), int(cols[k])) + " is below the blocks")
		}
	}
	return nil
}
