package ncrank

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/raw"
)

// permute sets the largest subspace, the orders and the blocks of a pattern,
// from a maximum matching (Dulmage and Mendelsohn, 1958).
//
// The matched entries go on the diagonal of each part. The unmatched columns
// come last in the first part, and the unmatched rows last of all.
func (f *BlockForm[E]) permute(e *kernel.Engine[E], space *linalg.Space[E]) {
	m := matching.Maximum(e.Env, space.Rows, space.Cols, space.Sparse.Row, space.Sparse.Col)
	overRows, overCols := m.Deficient()
	underRows := linalg.Marks(raw.Subspace(f.SmallestImage))
	place := func(rows ...int32) {
		for _, row := range rows {
			f.RowOrder, f.ColOrder = append(f.RowOrder, int(row)), append(f.ColOrder, int(m.OfLeft[row]))
		}
	}
	placeMatched := func(marked []bool) {
		for row, in := range marked {
			if in && m.OfLeft[row] != matching.None {
				place(int32(row))
			}
		}
	}
	placeMatched(underRows)
	f.ColOrder = append(f.ColOrder, unmatched(m.OfRight)...)
	f.Underdetermined, f.Fine = f.blockAt(0, 0, len(f.RowOrder), len(f.ColOrder)), []Block{}
	for _, rows := range m.Components(e.Env, func(row int32) bool { return !underRows[row] && !overRows[row] }) {
		top, left := len(f.RowOrder), len(f.ColOrder)
		place(rows...)
		f.Fine = append(f.Fine, f.blockAt(top, left, len(rows), len(rows)))
	}
	top, left := len(f.RowOrder), len(f.ColOrder)
	height, width := f.Underdetermined.Height, f.Underdetermined.Width
	f.Regular = f.blockAt(height, width, top-height, left-width)
	placeMatched(overRows)
	f.RowOrder = append(f.RowOrder, unmatched(m.OfLeft)...)
	f.Overdetermined = f.blockAt(top, left, space.Rows-top, space.Cols-left)
	f.Largest = raw.WrapSubspace(e, outside[E](overCols))
}

func unmatched(mates []int32) (vertices []int) {
	for vertex, mate := range mates {
		if mate == matching.None {
			vertices = append(vertices, vertex)
		}
	}
	return vertices
}

// outside returns the span of the unit vectors at the unmarked positions.
func outside[E any](marked []bool) linalg.Subspace[E] {
	others := make([]bool, len(marked))
	for i, in := range marked {
		others[i] = !in
	}
	return linalg.Coordinate[E](others)
}
