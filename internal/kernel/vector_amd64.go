//go:build !purego

package kernel

import (
	"math"
	"math/bits"
	"unsafe"

	"golang.org/x/sys/cpu"
)

const (
	avx2 = portable + 1 + iota
	ifma // AVX-512 with IFMA, VNNI and GFNI
)

var tierNames = []string{"portable", "avx2", "ifma"}

func bestTier() tier {
	// Processors with IFMA have the other extensions too, from Ice Lake and Zen 4 on.
	x := &cpu.X86
	narrow := x.HasAVX512BW && x.HasAVX512VBMI && x.HasAVX512VNNI && x.HasAVX512GFNI
	switch {
	case x.HasAVX2 && x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512IFMA && narrow:
		return ifma
	case x.HasAVX2:
		return avx2
	}
	return portable
}

const (
	// shoupLimit bounds the primes that IFMA also reduces: two Shoup products
	// sum to less than 4p, which must fit 52 bits.
	shoupLimit = 1 << 50
	// floatLimit bounds the primes whose quotients can come from floats, with a
	// remainder below 2p in one word.
	floatLimit = 1 << 63
)

// fitsIFMA reports whether IFMA both multiplies and reduces modulo this prime.
func (k *prime) fitsIFMA() bool { return k.tier == ifma && k.value < shoupLimit }

// vectorFinish reduces the sums of a tile into c.
type vectorFinish struct {
	reduce func(c *uint64, stride, rows int, mask, sign uint64, sums, constants *uint64)
	// constants starts with p. Below shoupLimit, each of 1, 2^52 and 2^104 adds
	// its residue and that residue's 52-bit Shoup estimate. Otherwise the ratios
	// of 1 and 2^52 follow.
	constants [7]uint64
}

// useVectors replaces the portable scheme with the one of the tier.
func (k *prime) useVectors() {
	size, v := bits.Len64(k.value-1), &k.vector
	if k.tier == avx2 {
		k.scheme = limbScheme(size, tileAVX2)
	}
	if k.tier != ifma {
		return
	}
	k.scheme, v.constants[0] = ifmaScheme(size), k.value
	switch {
	case k.value < shoupLimit:
		if v.reduce = finishIFMASingle; k.scheme.planeShift != 0 {
			v.reduce, k.scheme.pairedTile, k.scheme.pairSums = finishIFMADouble, tilePaired, pairSums
		}
		_, radix := k.divide(1 << 52)
		for i, weight := 1, uint64(1); i < len(v.constants); i, weight = i+2, k.mul(weight, radix) {
			v.constants[i], v.constants[i+1] = weight, k.shoup(weight)>>12
		}
	case k.scheme.aLimbs == 2 && k.value < floatLimit:
		v.reduce, v.constants[1], v.constants[2] = finishWide, k.ratio(1), k.ratio(1<<52)
	}
}

// ratio returns the bits of a float just below x/p. The margin of 2^−49 exceeds
// the seven roundings, of 2^−53 each, on the way to a quotient, so that is never
// too large. Quotients are below 2^42, so it is at most one too small.
func (k *prime) ratio(x uint64) uint64 {
	return math.Float64bits(float64(x) / float64(k.value) * (1 - 0x1p-49))
}

// ifmaScheme uses instructions that add the low or the high 52 bits of a
// 104-bit product to a word. A word takes 2^12 of those, more than 2·maxDepth.
func ifmaScheme(size int) scheme {
	s := scheme{rows: 6, cols: 16, depth: maxDepth, aLimbs: 1, bLimbs: 1, planeShift: 52, tile: tileIFMADouble}
	switch {
	case size <= 26:
		s.rows, s.planeShift, s.tile = 12, 0, tileIFMASingle
	case size > 52:
		// A 32-bit limb of a times the top 12 bits of b fits the high plane whole.
		s.aLimbs, s.aBits, s.bLimbs, s.bBits, s.tile = 2, 32, 2, 52, tileIFMAWide
		s.depth = maxDepth / 2
	}
	return s
}

// vectorScale sets a prefix of dst to factor·src, or adds that, and returns
// the length of the prefix.
func (k *prime) vectorScale(dst, src []uint64, factor uint64, add bool) (done int) {
	var keep uint64
	if add {
		keep = ^keep
	}
	switch {
	case len(src) < 4:
	case k.fitsIFMA():
		done = len(src)
		scaleIFMA(&dst[:done][0], &src[0], done, factor, k.shoup(factor)>>12, k.value, keep)
	case k.tier == ifma && k.value < floatLimit:
		done = len(src)
		shifted := k.mul(factor, 1<<32) // multiplies the high half of an entry
		scaleWide(&dst[:done][0], &src[0], done, factor, shifted, k.ratio(factor), k.ratio(shifted), k.value, keep)
	case k.tier >= avx2 && k.value < 1<<32:
		done = len(src) &^ 3
		scaleAVX2(&dst[:done][0], &src[0], done, factor, k.shoup(factor)>>32, k.value, keep)
	}
	return done
}

// vectorDot returns the dot product of a prefix of a and b, and its length.
func (k *prime) vectorDot(a, b []uint64) (sum uint64, done int) {
	const chunk = 2048 // 2^11 halves of at most 52 bits fit a word
	for len(a)-done >= 8 {
		var low, high uint64
		count, shift := min(chunk, len(a)-done), uint(52)
		switch {
		case k.tier == ifma && k.value < 1<<52:
			low, high = dotIFMA(&a[done], &b[done:][:count][0], count)
		case k.tier >= avx2 && k.value < 1<<32:
			count, shift = count&^3, 32
			low, high = dotAVX2(&a[done], &b[done:][:count][0], count)
		default:
			return sum, done
		}
		low, carry := bits.Add64(low, high<<shift, 0)
		sum = k.add(sum, k.reduce(high>>(64-shift)+carry, low))
		done += count
	}
	return sum, done
}

// vectorReduce is finish on vectors. It reports whether this prime has one.
func (k *prime) vectorReduce(c Mat[uint64], sums []uint64, subtract bool) bool {
	if k.vector.reduce == nil {
		return false
	}
	_ = c.Data[(c.Rows-1)*c.Stride+c.Cols-1]
	var sign uint64
	if subtract {
		sign = 0xff
	}
	k.vector.reduce(&c.Data[0], c.Stride*8, c.Rows, 1<<c.Cols-1, sign, &sums[0], &k.vector.constants[0])
	return true
}

// prefetch asks for the 128 bytes from first on, in so many rows. stride is in bytes.
func prefetch(first unsafe.Pointer, stride, rows int) { prefetchRows((*uint64)(first), stride, rows) }
