// Package dense is rank-revealing elimination on dense matrices over any
// field. Recursion turns nearly all of the work into the multiply-accumulate
// of package kernel.
package dense

import "github.com/edmonds/edmonds/internal/kernel"

// leaf is the size at which recursion gives way to row operations. Tests
// force it to extremes.
var leaf = 16

// leafOf returns the leaf size for an engine. Narrow entries take a larger one, which fills a vector.
func leafOf[E any](e *kernel.Engine[E]) int {
	if e.Bytes() < 8 {
		return 2 * leaf
	}
	return leaf
}

// LU is a factorisation A[RowOrder, ColOrder] = L·U, where L has Rank columns
// and is lower triangular, and U has Rank rows and is upper triangular with
// ones on its diagonal. Both are stored in M.
//
// RowOrder[:Rank] lists the earliest independent rows, and ColOrder[:Rank]
// holds the earliest independent columns.
type LU[E any] struct {
	M        kernel.Mat[E]
	Rank     int
	RowOrder []int
	ColOrder []int

	e        *kernel.Engine[E]
	inverses []E      // of the diagonal of L
	swaps    [][2]int // the column exchanges, in order
	odd      bool     // parity of all exchanges
	sorted   int      // the labels ascend from this position on
	permuted kernel.Scratch[E]
	unknowns kernel.Scratch[E]
}

// Factor factors m in place, in O(rows·cols·rank) operations.
func Factor[E any](e *kernel.Engine[E], m kernel.Mat[E]) *LU[E] {
	return factorLabelled(e, m, Count(m.Cols))
}

// Rank returns the rank of m, which it only reads. Over a small prime field its
// working copy has narrower entries than m.
func Rank[E any](e *kernel.Engine[E], m kernel.Mat[E]) int {
	if words, ok := any(m).(kernel.Mat[uint64]); ok {
		if rank, done := rankPacked(e.Env, e.Modulus(), words); done {
			return rank
		}
	}
	return Factor(e, e.Clone(m)).Rank
}

// Solve returns an x with a·x = b whose rows are zero where a column of a depends
// on earlier ones, and whether there is one. If there is none, x still solves
// the earliest independent equations. It only reads a and b.
func Solve[E any](e *kernel.Engine[E], a, b kernel.Mat[E]) (x kernel.Mat[E], ok bool) {
	x = e.Zeros(a.Cols, b.Cols)
	if words, isWords := any([3]kernel.Mat[E]{x, a, b}).([3]kernel.Mat[uint64]); isWords {
		if ok, done := solvePacked(e.Env, e.Modulus(), words[0], words[1], words[2]); done {
			return x, ok
		}
	}
	return x, Factor(e, e.Clone(a)).Solve(x, b)
}

// Count returns 0, 1, …, n − 1.
//
//go:noinline
func Count(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// factorLabelled takes as the pivot of each row its nonzero with the least
// label. The labels move with their columns and become ColOrder.
func factorLabelled[E any](e *kernel.Engine[E], m kernel.Mat[E], labels []int) *LU[E] {
	lu := &LU[E]{M: m, RowOrder: Count(m.Rows), ColOrder: labels, e: e}
	if words, ok := any(m).(kernel.Mat[uint64]); ok {
		if found := factorPacked(e.Env, e.Modulus(), words, labels); found != nil {
			lu.Rank, lu.RowOrder, lu.swaps, lu.odd = len(found.inverses), found.rowOrder, found.swaps, found.odd
			lu.inverses = any(found.inverses).([]E)
			return lu
		}
	}
	lu.inverses = make([]E, 0, min(m.Rows, m.Cols))
	lu.sorted = ascendingFrom(labels)
	lu.factorRows(0, m.Rows)
	return lu
}

// ascendingFrom returns the first position from which the labels ascend.
//
//go:noinline
func ascendingFrom(labels []int) int {
	position := len(labels) - 1
	for position > 0 && labels[position-1] < labels[position] {
		position--
	}
	return position
}

// factorRows factors rows [top, bottom), which all earlier pivots have been
// eliminated from. Its pivot rows move up to follow theirs.
func (lu *LU[E]) factorRows(top, bottom int) {
	if lu.Rank == lu.M.Cols {
		return
	}
	leaf := leafOf(lu.e)
	if bottom-top <= leaf || !lu.e.Word() && bottom-top <= 2*leaf {
		lu.factorLeaf(top, bottom)
		return
	}
	middle := top + half(bottom-top, leaf)
	first := lu.Rank
	lu.factorRows(top, middle)
	if last := lu.Rank; last > first {
		m := lu.M
		multipliers := m.View(middle, bottom, first, last)
		divideByUpper(lu.e, multipliers, m.View(first, last, first, last))
		lu.e.MulSub(m.View(middle, bottom, last, m.Cols), multipliers, m.View(first, last, last, m.Cols))
	}
	lu.factorRows(middle, bottom)
}

// half splits n > leaf near its middle, at a multiple of leaf.
func half(n, leaf int) int { return (n/2 + leaf - 1) / leaf * leaf }

func (lu *LU[E]) factorLeaf(top, bottom int) {
	e, m := lu.e, lu.M
	for i := top; i < bottom && lu.Rank < m.Cols; i++ {
		e.Env.Check()
		rank := lu.Rank
		col := lu.pivotColumn(m.Row(i))
		if col < 0 {
			continue
		}
		if i != rank {
			kernel.SwapRows(m, i, rank)
			lu.RowOrder[i], lu.RowOrder[rank] = lu.RowOrder[rank], lu.RowOrder[i]
			lu.odd = !lu.odd
		}
		if col != rank {
			kernel.SwapCols(m, col, rank)
			lu.ColOrder[col], lu.ColOrder[rank] = lu.ColOrder[rank], lu.ColOrder[col]
			lu.sorted = max(lu.sorted, col+1)
			lu.swaps = append(lu.swaps, [2]int{col, rank})
			lu.odd = !lu.odd
		}
		inverse, rest := e.Inv(m.At(rank, rank)), m.Row(rank)[rank+1:]
		e.Scale(rest, inverse)
		for below := i + 1; below < bottom; below++ {
			e.AddScaled(m.Row(below)[rank+1:], rest, e.Neg(m.At(below, rank)))
		}
		lu.inverses = append(lu.inverses, inverse)
		lu.Rank++
	}
}

// pivotColumn returns the position of the remaining nonzero with the least
// label, or −1.
func (lu *LU[E]) pivotColumn(row []E) int {
	best := lu.e.FirstNonzero(row[lu.Rank:])
	if best < 0 {
		return -1
	}
	best += lu.Rank
	start, least := best+1, lu.ColOrder[best]
	for j, label := range lu.ColOrder[start:] {
		if label > least && start+j >= lu.sorted {
			break
		}
		if label < least && !lu.e.IsZero(row[start+j]) {
			best, least = start+j, label
		}
	}
	return best
}

// Det returns the determinant of a square matrix.
func (lu *LU[E]) Det() E {
	if lu.Rank < lu.M.Rows {
		return lu.e.Zero()
	}
	det := lu.e.One()
	for i := range lu.Rank {
		det = lu.e.Mul(det, lu.M.At(i, i))
	}
	if lu.odd {
		return lu.e.Neg(det)
	}
	return det
}

// Reduce turns U into (I, T) in place and returns T, whose columns are
// ColOrder[Rank:]. Solve may not be called afterwards.
func (lu *LU[E]) Reduce() kernel.Mat[E] {
	tail := lu.M.View(0, lu.Rank, lu.Rank, lu.M.Cols)
	solveUpper(lu.e, lu.M.View(0, lu.Rank, 0, lu.Rank), tail)
	return tail
}

// Solve overwrites the rows of x that belong to pivot columns so that A·x = b,
// and keeps the other rows. It reports whether there is a solution. If there is
// none, x still solves the equations of the pivot rows.
func (lu *LU[E]) Solve(x, b kernel.Mat[E]) bool {
	e, m, rank := lu.e, lu.M, lu.Rank
	y := lu.permuted.Mat(e, m.Rows, b.Cols)
	kernel.CopyRows(y, b, lu.RowOrder)
	leading, trailing := y.RowRange(0, rank), y.RowRange(rank, m.Rows)
	solveLower(e, m.View(0, rank, 0, rank), lu.inverses, leading)
	e.MulSub(trailing, m.View(rank, m.Rows, 0, rank), leading)
	free := lu.unknowns.Mat(e, m.Cols-rank, b.Cols)
	kernel.CopyRows(free, x, lu.ColOrder[rank:])
	if !e.AllZero(free) {
		e.MulSub(leading, m.View(0, rank, rank, m.Cols), free)
	}
	solveUpper(e, m.View(0, rank, 0, rank), leading)
	for i, col := range lu.ColOrder[:rank] {
		copy(x.Row(col), leading.Row(i))
	}
	return e.AllZero(trailing)
}
