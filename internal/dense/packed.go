package dense

import (
	"cmp"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

// A residue modulo a small prime wastes most of its word. The functions here
// copy a matrix to narrower entries, work there, and write back exactly what the
// work on words would have left. They are not generic, so they are compiled once.

// packedFrom is the least dimension at which that pays. Tests force it to extremes.
var packedFrom = 32

// pivoting is what a factorisation finds besides L, U and the order of columns.
type pivoting struct {
	rowOrder []int
	inverses []uint64
	swaps    [][2]int
	odd      bool
}

// rankPacked returns the rank modulo p, if m is worth packing.
func rankPacked(env *work.Env, p uint64, m kernel.Mat[uint64]) (rank int, done bool) {
	if p != 2 || min(m.Rows, m.Cols) < packedFrom {
		return 0, false
	}
	e := kernel.NewBitEngine(env)
	return FactorBits(e, e.Pack(m)).Rank, true
}

// factorPacked is factorLabelled modulo p. It returns nil if m is not worth packing.
func factorPacked(env *work.Env, p uint64, m kernel.Mat[uint64], labels []int) *pivoting {
	if p != 2 || min(m.Rows, m.Cols) < packedFrom {
		return nil
	}
	return factorAsBits(kernel.NewBitEngine(env), m, labels)
}

// factorAsBits factors the transpose, because LU goes by rows and BitLU by columns.
func factorAsBits(e kernel.BitEngine, m kernel.Mat[uint64], labels []int) *pivoting {
	preferred := Count(m.Cols)
	slices.SortFunc(preferred, func(j, k int) int { return cmp.Compare(labels[j], labels[k]) })
	lu := factorBitsPreferring(e, e.Transpose(e.Pack(m)), preferred)
	for _, swap := range lu.swaps {
		labels[swap[0]], labels[swap[1]] = labels[swap[1]], labels[swap[0]]
	}
	rowOrder := Count(m.Rows)
	for k, pivot := range lu.Pivots {
		rowOrder[k], rowOrder[pivot] = rowOrder[pivot], rowOrder[k]
	}
	lower, upper, both := e.Transpose(lu.M.RowRange(0, lu.Rank)), e.Transpose(lu.lower), e.Zeros(m.Rows, m.Cols)
	for i, original := range rowOrder {
		row := both.Row(i)
		if i < lu.Rank {
			copy(row, upper.Row(i))
		}
		for w, word := range lower.Row(original) {
			row[w] |= word
		}
	}
	e.Unpack(m, both)
	// Signs do not matter modulo 2.
	return &pivoting{rowOrder: rowOrder, inverses: slices.Repeat([]uint64{1}, lu.Rank), swaps: lu.swaps}
}

// solvePacked is solveLower, or solveUpper if inverses is nil. It reports whether b was worth packing.
func solvePacked[E any](e *kernel.Engine[E], triangle kernel.Mat[E], inverses []E, b kernel.Mat[E]) bool {
	words, ok := any(b).(kernel.Mat[uint64])
	return ok && solveWords(e.Env, e.Modulus(), any(triangle).(kernel.Mat[uint64]), any(inverses).([]uint64), words)
}

func solveWords(env *work.Env, p uint64, triangle kernel.Mat[uint64], inverses []uint64, b kernel.Mat[uint64]) bool {
	if p != 2 || min(b.Rows, b.Cols) < packedFrom {
		return false
	}
	e := kernel.NewBitEngine(env)
	packed := e.Pack(b)
	bitTriangle{m: e.Pack(triangle), upper: inverses == nil}.solve(e, packed)
	e.Unpack(b, packed)
	return true
}
