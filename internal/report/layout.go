package report

import (
	"iter"
	"slices"
)

// The bands of a picture, in their order along the diagonal.
const (
	UnderBand = iota
	SingularBand
	RegularBand
	OverBand
	bands
)

// Layout is a matrix in block form, as far as a picture shows it.
type Layout struct {
	Heights, Widths [bands]int
	// Nonzeros yields the row and column of each, in the order of the picture.
	// If it is nil, only the outline is drawn.
	Nonzeros iter.Seq2[int, int]
	// Entries returns the text of every entry, row by row, with "" for zero.
	// It is called only for a small matrix.
	Entries func() []string
	// RowOrder and ColOrder give the line of the input that each one started from.
	// They may be nil.
	RowOrder, ColOrder []int
	// Combined says that multiples of lines may have been added to others.
	Combined bool
}

// Places inverts a permutation.
func Places(order []int) []int {
	inverse := make([]int, len(order))
	for place, line := range order {
		inverse[line] = place
	}
	return inverse
}

// Fits reports whether the bands fill a matrix of this shape. If ordered is set,
// the two orders must also list each of its lines once.
func (l Layout) Fits(rows, cols int, ordered bool) bool {
	fits := func(sizes [bands]int, order []int, lines int) bool {
		left := lines
		for _, size := range sizes {
			if left -= size; size < 0 || left < 0 {
				return false
			}
		}
		for k, line := range slices.Sorted(slices.Values(order)) {
			if line != k {
				return false
			}
		}
		return left == 0 && (!ordered || len(order) == lines)
	}
	return fits(l.Heights, l.RowOrder, rows) && fits(l.Widths, l.ColOrder, cols)
}
