package kernel

import (
	"math/bits"
	"unsafe"
)

// portableScheme sums products in one word if at least 64 of them fit, and
// otherwise in two. Two words must stay below 2^64·p, which leaves room for
// 2^64/p terms; past 59 bits that is too few, and a is cut in halves.
func portableScheme(p uint64) scheme {
	size := bits.Len64(p - 1)
	s := scheme{rows: 2, cols: 4, aLimbs: 1, bLimbs: 1, tile: tileOneWord}
	if s.depth = min(maxDepth, headroom(64, size, size)); s.depth >= 64 {
		return s
	}
	s.planeShift, s.tile = 64, tileTwoWords
	if s.depth = min(maxDepth, headroom(64, size, 0)); s.depth < 32 {
		s.aLimbs, s.aBits, s.depth = 2, 32, maxDepth
	}
	return s
}

func tileOneWord(sums, strip, panel *uint64, steps int) {
	rows := unsafe.Slice(strip, stripStride+steps)
	upper, lower := rows[:steps], rows[stripStride:][:steps]
	columns := unsafe.Slice((*[4]uint64)(unsafe.Pointer(panel)), steps)
	var s0, s1, s2, s3, s4, s5, s6, s7 uint64
	for step, a := range upper {
		b, c := &columns[step], lower[step]
		s0 += a * b[0]
		s1 += a * b[1]
		s2 += a * b[2]
		s3 += a * b[3]
		s4 += c * b[0]
		s5 += c * b[1]
		s6 += c * b[2]
		s7 += c * b[3]
	}
	*(*[8]uint64)(unsafe.Pointer(sums)) = [8]uint64{s0, s1, s2, s3, s4, s5, s6, s7}
}

func tileTwoWords(sums, strip, panel *uint64, steps int) {
	rows, out := unsafe.Slice(strip, stripStride+steps), unsafe.Slice(sums, 16)
	columns := unsafe.Slice((*[4]uint64)(unsafe.Pointer(panel)), steps)
	for i := range 2 {
		row := rows[i*stripStride:][:steps]
		var low0, low1, low2, low3, high0, high1, high2, high3 uint64
		for step, a := range row {
			b := &columns[step]
			high0, low0 = mulAdd128(high0, low0, a, b[0])
			high1, low1 = mulAdd128(high1, low1, a, b[1])
			high2, low2 = mulAdd128(high2, low2, a, b[2])
			high3, low3 = mulAdd128(high3, low3, a, b[3])
		}
		*(*[8]uint64)(out[8*i:]) = [8]uint64{low0, low1, low2, low3, high0, high1, high2, high3}
	}
}

func mulAdd128(high, low, a, b uint64) (uint64, uint64) {
	productHigh, productLow := bits.Mul64(a, b)
	low, carry := bits.Add64(low, productLow, 0)
	high, _ = bits.Add64(high, productHigh, carry)
	return high, low
}
