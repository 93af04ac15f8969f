package scaling

import (
	"math"
	"slices"
)

// entrySizes returns the largest magnitude in each place of the matrices.
func entrySizes(s stack) stack {
	sizes := newStack(s.n, 1)
	for i := range s.n {
		row := sizes.row(i)
		for j, x := range s.row(i) {
			row[j%s.n] = max(row[j%s.n], math.Abs(x))
		}
	}
	return sizes
}

// absent is the binary exponent of zero: below every other, and safe to add.
const absent = math.MinInt32 / 2

// equilibrate scales rows and columns by powers of two, which is exact, so that
// the largest entry of each is near 1. It returns the exponents too. Groups of
// block rows or columns share one.
func equilibrate(s stack, block int) (stack, [2][]int) {
	sizes := entrySizes(s)
	exponent := func(i, j int) int {
		size := slices.Max(sizes.row(i)[j-j%block:][:block])
		if size == 0 {
			return absent
		}
		return math.Ilogb(size)
	}
	rows, cols := make([]int, s.n), make([]int, s.n)
	for i := range rows {
		rows[i] = absent
		for j := range cols {
			rows[i] = max(rows[i], exponent(i, j))
		}
	}
	rows = rowShifts(rows)
	for j := range cols {
		top := absent
		for i := range rows {
			top = max(top, exponent(i, j)+rows[i])
		}
		if top > absent/2 {
			cols[j] = -top
		}
	}
	// A factor moves freely between the sides. Sharing it keeps both in range.
	move := (max(slices.Max(rows), -slices.Min(cols)) - max(slices.Max(cols), -slices.Min(rows))) / 2
	for i := range rows {
		rows[i] -= move
		cols[i] += move
	}
	scaled := s.clone()
	for i := range s.n {
		row := scaled.row(i)
		for j, x := range row {
			row[j] = math.Ldexp(x, rows[i]+cols[j%s.n])
		}
	}
	return scaled, [2][]int{rows, cols}
}

// rowShifts returns the exponents, none negative, that level rows with the given
// leading exponents. Algorithm G has no such stage, and it alters the path of
// the iteration, so rows within 2^16 of each other are left as they are. Scaling
// columns alters nothing, since the first step normalises them.
func rowShifts(leading []int) []int {
	shifts, top := make([]int, len(leading)), slices.Max(leading)
	for i, exponent := range leading {
		if exponent != absent {
			shifts[i] = top - exponent
		}
	}
	if slices.Max(shifts) <= 16 {
		clear(shifts)
	}
	return shifts
}

// shiftColumns multiplies column j of a triangular matrix by 2^shifts[j], and
// reports whether it stays finite, with a diagonal of full precision.
func shiftColumns(s stack, shifts []int) bool {
	for i := range s.n {
		row := s.row(i)
		for j := range row {
			if row[j] = math.Ldexp(row[j], shifts[j]); !finite(row[j]) {
				return false
			}
		}
		if row[i] < 0x1p-1022 {
			return false
		}
	}
	return true
}
