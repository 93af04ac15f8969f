//go:build !purego

package kernel

import "math/bits"

// neon is the one vector tier of arm64. Every such processor has it.
const neon = portable + 1

var tierNames = []string{"portable", "neon"}

func bestTier() tier { return neon }

// tileNEON is a scheme's tile.
//
//go:noescape
func tileNEON(sums, strip, panel *uint64, steps int)

// scaleNEON sets dst to factor·src + (dst & keep), for p < 2^32 and count a positive multiple of 4.
//
//go:noescape
func scaleNEON(dst, src *uint64, count int, factor, estimate, p, keep uint64)

// dotNEON returns the sums of the low and of the high 32 bits of the products, for count a positive multiple of 4.
//
//go:noescape
func dotNEON(a, b *uint64, count int) (low, high uint64)

// lookUpNEON is lookUp, for at least one row.
//
//go:noescape
func lookUpNEON(sums, tables, selectors *uint64, rows int)

// useVectors replaces the portable scheme with the one of the tier.
func (k *prime) useVectors() {
	if k.tier == neon {
		k.scheme = limbScheme(bits.Len64(k.value-1), tileNEON)
	}
}

// vectorScale sets a prefix of dst to factor·src, or adds that, and returns
// the length of the prefix.
func (k *prime) vectorScale(dst, src []uint64, factor uint64, add bool) (done int) {
	if k.tier != neon || k.value >= 1<<32 || len(src) < 4 {
		return 0
	}
	var keep uint64
	if add {
		keep = ^keep
	}
	done = len(src) &^ 3
	scaleNEON(&dst[:done][0], &src[0], done, factor, k.shoup(factor)>>32, k.value, keep)
	return done
}

// vectorDot returns the dot product of a prefix of a and b, and its length.
func (k *prime) vectorDot(a, b []uint64) (sum uint64, done int) {
	if k.tier != neon || k.value >= 1<<32 || len(a) < 8 {
		return 0, 0
	}
	done = min(len(a), 1<<30) &^ 3 // so many halves fit a word
	low, high := dotNEON(&a[0], &b[:done][0], done)
	low, carry := bits.Add64(low, high<<32, 0)
	return k.reduce(high>>32+carry, low), done
}

// vectorLookUp is lookUp on vectors. It reports whether the tier has one.
func (e BitEngine) vectorLookUp(sums []line, tables *lineTables, selectors []uint64) bool {
	if e.tier != neon {
		return false
	}
	lookUpNEON(&sums[0][0], &tables[0][0][0], &selectors[0], len(selectors))
	return true
}
