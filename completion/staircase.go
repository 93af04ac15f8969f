package completion

import (
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// completeStaircase is Algorithm MR. Row s of m is known in its first known[s]
// columns, and known never increases. It returns a completion of the least
// rank, and the rows T that are independent in every completion. It uses m up.
//
// The paper tests each row by an elimination of its own, in O(rows³·cols). One
// elimination is enough. If each row in turn takes its leftmost nonzero as its
// pivot, then it is in T exactly when that pivot is known. Any other pivot adds
// to L·U a term that touches only unknown entries, and leaving those terms out
// is the completion.
func completeStaircase[E any](e *kernel.Engine[E], m kernel.Mat[E], known []int) (completed kernel.Mat[E], independent []int) {
	lu := dense.Factor(e, m)
	var pivots []int
	for k, row := range lu.RowOrder[:lu.Rank] {
		if lu.ColOrder[k] < known[row] {
			pivots, independent = append(pivots, k), append(independent, row)
		}
	}
	lower, upper := e.Zeros(m.Rows, len(pivots)), e.Zeros(len(pivots), m.Cols)
	for t, k := range pivots {
		for i := k; i < m.Rows; i++ {
			lower.Set(lu.RowOrder[i], t, m.At(i, k))
		}
		upper.Set(t, lu.ColOrder[k], e.One())
		for c := k + 1; c < m.Cols; c++ {
			upper.Set(t, lu.ColOrder[c], m.At(k, c))
		}
	}
	kernel.Fill(m, e.Zero())
	e.MulAdd(m, lower, upper)
	return m, independent
}

// completeBlock adds the least rank of a block to r, with its values and its
// proof. If the block is not row-partitionable, it changes nothing.
func completeBlock[E any](e *kernel.Engine[E], b *block[E], r *Result[E]) error {
	unknowns, repeated := unknownsOf(e, b.space)
	if repeated != nil {
		return &StructureError{b.rows[repeated.Row], b.cols[repeated.Col], "its variable occurs more than once"}
	}
	inRow, inCol := make([]int, len(b.rows)), make([]int, len(b.cols))
	for _, u := range unknowns {
		inRow[u.Row]++
		inCol[u.Col]++
	}
	rows, rowPlace := ascending(inRow)
	cols, colPlace := ascending(inCol)
	for _, u := range unknowns {
		if colPlace[u.Col] < len(cols)-inRow[u.Row] {
			return crossing(b, unknowns, u, cols[colPlace[u.Col]:])
		}
	}
	e.Env.Reserve("Algorithm MR", 4*float64(len(rows))*float64(len(cols))*e.Bytes())
	constant, m := b.space.Coefficient(e, linalg.Constant), e.Blank(len(rows), len(cols))
	known := make([]int, len(rows))
	for s, row := range rows {
		kernel.CopyCols(m.RowRange(s, s+1), constant.RowRange(row, row+1), cols)
		known[s] = len(cols) - inRow[row]
	}
	completed, independent := completeStaircase(e, m, known)
	for _, u := range unknowns {
		e.Env.Check()
		change := field.Sub(e.Field, completed.At(rowPlace[u.Row], colPlace[u.Col]), constant.At(u.Row, u.Col))
		r.Point[b.vars[u.Var]] = e.Mul(change, e.Inv(u.Coef))
	}
	for _, s := range independent {
		r.Independent = append(r.Independent, b.rows[rows[s]])
	}
	r.Rank, r.Lower, r.Upper = len(r.Independent), len(r.Independent), len(r.Independent)
	return nil
}

// ascending returns the indices of keys in the order of their values, and the
// place of each index in that order.
func ascending(keys []int) (order, place []int) {
	order, place = dense.Count(len(keys)), make([]int, len(keys))
	slices.SortStableFunc(order, func(a, b int) int { return keys[a] - keys[b] })
	for at, index := range order {
		place[index] = at
	}
	return order, place
}

// crossing explains why no order of the columns works. The row of u is known
// in one of the fuller columns, which is unknown in a row where u's is known.
func crossing[E any](b *block[E], unknowns []linalg.Term[E], u linalg.Term[E], fuller []int) error {
	inRow, inCol := make([]bool, len(b.cols)), make([]bool, len(b.rows))
	for _, other := range unknowns {
		inRow[other.Col] = inRow[other.Col] || other.Row == u.Row
		inCol[other.Row] = inCol[other.Row] || other.Col == u.Col
	}
	col := fuller[slices.IndexFunc(fuller, func(col int) bool { return !inRow[col] })]
	row := unknowns[slices.IndexFunc(unknowns, func(t linalg.Term[E]) bool { return t.Col == col && !inCol[t.Row] })].Row
	top, left, bottom, right := b.rows[u.Row], b.cols[u.Col], b.rows[row], b.cols[col]
	return &StructureError{top, left, fmt.Sprintf(
		"it and (%d, %d) are unknown while (%d, %d) and (%d, %d) are known, so no order of the columns puts the unknowns last in both rows",
		bottom, right, top, right, bottom, left)}
}
