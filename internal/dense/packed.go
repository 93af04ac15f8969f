package dense

import (
	"slices"
	"sort"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

// A residue modulo a small prime wastes most of its word. The functions here
// copy a matrix to narrower entries, work there, and write back exactly what the
// work on words would have left. They are not generic, so they are compiled once.

// bitsFrom and narrowFrom are the least dimensions at which that pays, modulo 2
// and modulo other primes. Tests force them to extremes.
var bitsFrom, narrowFrom = 32, 96

func suitsBits(p uint64, m kernel.Mat[uint64]) bool { return p == 2 && min(m.Rows, m.Cols) >= bitsFrom }

// narrowFor returns the engine of 16-bit entries modulo p, if there is one and m is worth it.
func narrowFor(env *work.Env, p uint64, m kernel.Mat[uint64]) *kernel.Engine[uint16] {
	if min(m.Rows, m.Cols) < narrowFrom {
		return nil
	}
	return kernel.NewNarrow(p, env)
}

// pivoting is what a factorisation finds besides L, U and the order of columns.
type pivoting struct {
	rowOrder []int
	inverses []uint64
	swaps    [][2]int
	odd      bool
}

// rankPacked returns the rank modulo p, if m is worth packing.
func rankPacked(env *work.Env, p uint64, m kernel.Mat[uint64]) (rank int, done bool) {
	if suitsBits(p, m) {
		e := kernel.NewBitEngine(env)
		return FactorBits(e, e.Pack(m)).Rank, true
	}
	if e := narrowFor(env, p, m); e != nil {
		return Factor(e, kernel.Shorten(env, m)).Rank, true
	}
	return 0, false
}

// solvePacked is Solve modulo p, into a zero x, if a is worth packing.
func solvePacked(env *work.Env, p uint64, x, a, b kernel.Mat[uint64]) (ok, done bool) {
	if suitsBits(p, a) {
		e := kernel.NewBitEngine(env)
		lu, unknowns := FactorBits(e, e.Pack(a)), e.Zeros(x.Rows, x.Cols)
		pivotRows, ok := lu.solve(e.Pack(b))
		for k, pivot := range lu.Pivots {
			copy(unknowns.Row(pivot), pivotRows.Row(k))
		}
		e.Unpack(x, unknowns)
		return ok, true
	}
	if e := narrowFor(env, p, a); e != nil {
		unknowns := e.Zeros(x.Rows, x.Cols)
		ok := Factor(e, kernel.Shorten(env, a)).Solve(unknowns, kernel.Shorten(env, b))
		kernel.Widen(env, x, unknowns)
		return ok, true
	}
	return false, false
}

// factorPacked is factorLabelled modulo p. It returns nil if m is not worth packing.
func factorPacked(env *work.Env, p uint64, m kernel.Mat[uint64], labels []int) *pivoting {
	if suitsBits(p, m) {
		return factorAsBits(kernel.NewBitEngine(env), m, labels)
	}
	e := narrowFor(env, p, m)
	if e == nil {
		return nil
	}
	lu := factorLabelled(e, kernel.Shorten(env, m), labels)
	kernel.Widen(env, m, lu.M)
	found := &pivoting{rowOrder: lu.RowOrder, inverses: make([]uint64, lu.Rank), swaps: lu.swaps, odd: lu.odd}
	for i, inverse := range lu.inverses {
		found.inverses[i] = uint64(inverse)
	}
	return found
}

// factorAsBits factors the transpose, because LU goes by rows and BitLU by columns.
func factorAsBits(e kernel.BitEngine, m kernel.Mat[uint64], labels []int) *pivoting {
	preferred := Count(m.Cols)
	sort.Slice(preferred, func(j, k int) bool { return labels[preferred[j]] < labels[preferred[k]] })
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

// substitutePacked is solveLower, or solveUpper if inverses is nil. It reports whether b was worth packing.
func substitutePacked[E any](e *kernel.Engine[E], triangle kernel.Mat[E], inverses []E, b kernel.Mat[E]) bool {
	words, ok := any(b).(kernel.Mat[uint64])
	if !ok {
		return false
	}
	return substituteWords(e.Env, e.Modulus(), any(triangle).(kernel.Mat[uint64]), words, any(inverses).([]uint64))
}

func substituteWords(env *work.Env, p uint64, triangle, b kernel.Mat[uint64], inverses []uint64) bool {
	if suitsBits(p, b) {
		e := kernel.NewBitEngine(env)
		packed := e.Pack(b)
		bitTriangle{m: e.Pack(triangle), upper: inverses == nil}.solve(e, packed)
		e.Unpack(b, packed)
		return true
	}
	e := narrowFor(env, p, b)
	if e == nil || 4*b.Cols < b.Rows { // then the smaller triangles of the recursion are packed
		return false
	}
	packed := kernel.Shorten(env, b)
	if inverses == nil {
		solveUpper(e, kernel.Shorten(env, triangle), packed)
	} else {
		diagonal := kernel.Shorten(env, kernel.Wrap(1, len(inverses), inverses))
		solveLower(e, kernel.Shorten(env, triangle), diagonal.Row(0), packed)
	}
	kernel.Widen(env, b, packed)
	return true
}
