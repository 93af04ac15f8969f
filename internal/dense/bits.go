package dense

import (
	"math/bits"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// Elimination on packed bits goes by columns, because it is cheap to exchange
// packed rows and dear to exchange columns. The recursion halves the words of a
// row: it eliminates in the left half, applies the same row operations to the
// right half by a triangular solve and a product, and goes on there. A single
// word is the leaf. Its at most 64 pivots are found in registers, and since the
// multipliers of any other row depend linearly on that row's word, eight table
// look-ups give them all.

// BitLU is a factorisation A[RowOrder] = L·U over GF(2), where L has Rank
// columns and is lower triangular, and U is in row echelon form.
//
// The pivot of each column is in the earliest row that can take it. So Pivots
// lists the earliest independent columns, and RowOrder[:Rank] holds the earliest
// independent rows.
type BitLU struct {
	M        kernel.Bits // U, above rows of zeros
	Rank     int
	RowOrder []int
	Pivots   []int // the first column of each row of U

	e       kernel.BitEngine
	lower   kernel.Bits
	swaps   [][2]int // the row exchanges, in order
	place   []int    // the inverse of RowOrder
	waiting []int    // the original rows with no pivot yet, earliest first
}

// FactorBits factors m in place. L takes at most as much memory again.
func FactorBits(e kernel.BitEngine, m kernel.Bits) *BitLU {
	return factorBitsPreferring(e, m, Count(m.Rows))
}

// factorBitsPreferring takes rows as earlier if they come earlier in preferred, which it overwrites.
func factorBitsPreferring(e kernel.BitEngine, m kernel.Bits, preferred []int) *BitLU {
	lu := &BitLU{M: m, RowOrder: Count(m.Rows), e: e, place: Count(m.Rows), waiting: preferred}
	lu.lower = e.Zeros(m.Rows, min(m.Rows, m.Cols))
	lu.factorWords(0, m.Words())
	return lu
}

// factorWords factors words [left, right), which all earlier pivots have been eliminated from.
func (lu *BitLU) factorWords(left, right int) {
	m, first := lu.M, lu.Rank
	if first == m.Rows || left == right {
		return
	}
	if right-left == 1 {
		lu.factorWord(left)
		return
	}
	middle := (left + right) / 2
	if right-left > 8 {
		middle = (middle + 7) &^ 7 // products work on whole cache lines
	}
	lu.factorWords(left, middle)
	last := lu.Rank
	pivotRows := m.View(first, last, middle, right)
	bitTriangle{m: lu.lower.RowRange(first, last), column: first}.solve(lu.e, pivotRows)
	lu.e.MulAddFrom(m.View(last, m.Rows, middle, right), lu.lower.RowRange(last, m.Rows), first, pivotRows)
	lu.factorWords(middle, right)
}

// factorWord is the leaf: it leaves word w in echelon form, and its multipliers in L.
func (lu *BitLU) factorWord(w int) {
	lu.e.Env.Check()
	m, first := lu.M, lu.Rank
	columns, owners := lu.choosePivots(w)
	if columns == 0 {
		return
	}
	var echelon [64]uint64
	for ; columns != 0; columns &= columns - 1 {
		column := bits.TrailingZeros64(columns)
		lu.swapRows(lu.Rank, lu.place[owners[column]])
		word := m.Data[lu.Rank*m.Stride+w]
		for k, pivot := range lu.Pivots[first:] {
			word ^= echelon[k] & -(word >> (pivot & 63) & 1)
		}
		echelon[lu.Rank-first] = word
		lu.Pivots = append(lu.Pivots, 64*w+column)
		lu.Rank++
	}
	var multipliers wordMap
	multipliers.setCoordinates(echelon[:lu.Rank-first])
	for i := first; i < m.Rows; i++ {
		word := &m.Data[i*m.Stride+w]
		lu.lower.AddWindow(i, first, multipliers.apply(*word))
		if *word = 0; i < lu.Rank {
			*word = echelon[i-first]
		}
	}
}

// choosePivots takes from the waiting rows each one whose word w is independent
// of the words before it. It returns the set of pivot columns, and the row of each.
func (lu *BitLU) choosePivots(w int) (columns uint64, owners [64]int) {
	var basis [64]uint64 // in reduced echelon form, by pivot column
	m, passed, seen := lu.M, 0, 0
	all := ^uint64(0) >> max(0, 64*(w+1)-m.Cols)
	for ; seen < len(lu.waiting) && columns != all; seen++ {
		row := lu.waiting[seen]
		word := m.Data[lu.place[row]*m.Stride+w]
		for known := word & columns; known != 0; known &= known - 1 {
			word ^= basis[bits.TrailingZeros64(known)&63]
		}
		if word == 0 {
			lu.waiting[passed] = row
			passed++
			continue
		}
		column := bits.TrailingZeros64(word) & 63
		for k := range column {
			basis[k] ^= word & -(basis[k] >> column & 1)
		}
		basis[column], owners[column] = word, row
		columns |= 1 << column
	}
	copy(lu.waiting[seen-passed:], lu.waiting[:passed])
	lu.waiting = lu.waiting[seen-passed:]
	return columns, owners
}

func (lu *BitLU) swapRows(i, k int) {
	if i == k {
		return
	}
	lu.M.SwapRows(i, k)
	lu.lower.SwapRows(i, k)
	lu.RowOrder[i], lu.RowOrder[k] = lu.RowOrder[k], lu.RowOrder[i]
	lu.place[lu.RowOrder[i]], lu.place[lu.RowOrder[k]] = i, k
	lu.swaps = append(lu.swaps, [2]int{i, k})
}

// Reduce turns U into the reduced echelon form, in place, and returns its Rank rows.
func (lu *BitLU) Reduce() kernel.Bits {
	form := lu.M.RowRange(0, lu.Rank)
	lu.pivotTriangle().solve(lu.e, form)
	return form
}

// solve returns the rows of x that belong to Pivots, for the x with A·x = b whose
// other rows are zero, and whether there is one. If not, x solves the equations
// of the pivot rows. It overwrites b, and may not follow Reduce.
func (lu *BitLU) solve(b kernel.Bits) (kernel.Bits, bool) {
	for _, swap := range lu.swaps {
		b.SwapRows(swap[0], swap[1])
	}
	leading, trailing := b.RowRange(0, lu.Rank), b.RowRange(lu.Rank, b.Rows)
	bitTriangle{m: lu.lower}.solve(lu.e, leading)
	lu.e.MulAdd(trailing, lu.lower.RowRange(lu.Rank, b.Rows), leading)
	lu.pivotTriangle().solve(lu.e, leading)
	for i := range trailing.Rows {
		if slices.ContainsFunc(trailing.Row(i), func(word uint64) bool { return word != 0 }) {
			return leading, false
		}
	}
	return leading, true
}

// pivotTriangle returns a copy of the pivot columns of U.
func (lu *BitLU) pivotTriangle() bitTriangle {
	square := lu.e.Zeros(lu.Rank, lu.Rank)
	var runs [][2]int // of at most 64 pivots in adjacent columns: the first, and how many
	for k, pivot := range lu.Pivots {
		if k%64 == 0 || pivot != lu.Pivots[k-1]+1 {
			runs = append(runs, [2]int{k, 0})
		}
		runs[len(runs)-1][1]++
	}
	lu.e.Env.Ranges(lu.Rank, 64, 2*float64(lu.Rank)*float64(len(runs)), func(top, bottom int) {
		for i := top; i < bottom; i++ {
			for _, run := range runs {
				square.AddWindow(i, run[0], lu.M.Window(i, lu.Pivots[run[0]], run[1]))
			}
		}
	})
	return bitTriangle{m: square, upper: true}
}

// wordMap is a linear map on words, as the images of the values of each byte.
type wordMap [8][256]uint64

// setCoordinates makes t take each sum of the words of an echelon form to the set of its terms.
func (t *wordMap) setCoordinates(echelon []uint64) {
	var images [64]uint64 // of single bits
	for k := len(echelon) - 1; k >= 0; k-- {
		image := uint64(1) << k
		for rest := echelon[k] & (echelon[k] - 1); rest != 0; rest &= rest - 1 {
			image ^= images[bits.TrailingZeros64(rest)]
		}
		images[bits.TrailingZeros64(echelon[k])] = image
	}
	for bit, image := range images {
		table, size := &t[bit/8], 1<<(bit%8)
		for value, known := range table[:size] {
			table[size+value] = known ^ image
		}
	}
}

func (t *wordMap) apply(x uint64) uint64 {
	low := t[0][uint8(x)] ^ t[1][uint8(x>>8)] ^ t[2][uint8(x>>16)] ^ t[3][uint8(x>>24)]
	return low ^ t[4][uint8(x>>32)] ^ t[5][uint8(x>>40)] ^ t[6][uint8(x>>48)] ^ t[7][x>>56]
}

// bitTriangle is a triangular matrix with ones on its diagonal. It is stored in
// m from a column on, and the entries on its other side are ignored.
type bitTriangle struct {
	m      kernel.Bits
	column int
	upper  bool
}

// solve overwrites b with T⁻¹·b. Each worker takes a share of the columns through the whole recursion.
func (t bitTriangle) solve(e kernel.BitEngine, b kernel.Bits) {
	if b.Rows == 0 || b.Cols == 0 {
		return
	}
	serial, workers := e, e.Env.Workers()
	serial.Env = e.Env.Serial()
	share := ((b.Words()+workers-1)/workers + 7) &^ 7
	if share >= b.Words() {
		serial = e
	}
	cost := float64(b.Rows) * float64(b.Rows+2048) * float64(b.Words()) / 256
	e.Env.Ranges(b.Words(), share, cost, func(left, right int) {
		t.solveRows(serial, b.View(0, b.Rows, left, right), 0, b.Rows)
	})
}

func (t bitTriangle) solveRows(e kernel.BitEngine, b kernel.Bits, top, bottom int) {
	if bottom-top <= 64 {
		rows := b.RowRange(top, bottom)
		e.MulAdd(rows, t.correction(top, bottom), rows)
		return
	}
	middle := top + ((bottom-top)/2+63)&^63
	first, second := [2]int{top, middle}, [2]int{middle, bottom}
	if t.upper {
		first, second = second, first
	}
	t.solveRows(e, b, first[0], first[1])
	factors, solved := t.m.RowRange(second[0], second[1]), b.RowRange(first[0], first[1])
	e.MulAddFrom(b.RowRange(second[0], second[1]), factors, t.column+first[0], solved)
	t.solveRows(e, b, second[0], second[1])
}

// correction returns D⁻¹ − I for a diagonal block D of at most 64 rows.
func (t bitTriangle) correction(top, bottom int) kernel.Bits {
	n := bottom - top
	rows := make([]uint64, n)
	for step := range n {
		i, side := step, uint64(1)<<step-1
		if t.upper {
			i = n - 1 - step
			side = ^uint64(1) << i
		}
		entries := t.m.Window(top+i, t.column+top, n) & side
		sum := entries
		for ; entries != 0; entries &= entries - 1 {
			sum ^= rows[bits.TrailingZeros64(entries)]
		}
		rows[i] = sum
	}
	return kernel.Bits{Rows: n, Cols: n, Stride: 1, Data: rows}
}
