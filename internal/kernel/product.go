package kernel

import (
	"math/bits"
	"sync"
	"unsafe"

	"github.com/edmonds/edmonds/internal/work"
)

const (
	// maxDepth bounds the terms that a tile sums before it reduces them.
	maxDepth = 256
	// stripStride is the distance between the rows of a packed strip of a. It
	// holds maxDepth entries of three limbs, and keeps rows in distinct cache
	// sets. The assembly generator has the same constant.
	stripStride = 3*maxDepth + 8
	// maxTileRows and maxTileWords bound the shape of a tile's accumulators.
	maxTileRows, maxTileWords = 12, 192
	// blockWords is the size of a packed block of b: half a megabyte, which
	// stays in the second-level cache while the strips of a pass by.
	blockWords = 1 << 16
)

// scheme says how a tier forms the sums of products modulo one prime.
//
// An entry of a is cut into aLimbs limbs of aBits bits. Limb i meets the
// residue of 2^(i·aBits)·b, so the limbs only lengthen the sum. That residue
// is cut into bLimbs limbs of bBits bits. A tile leaves each sum unreduced in
// one word, or in two planes whose weights are 1 and 2^planeShift.
type scheme struct {
	rows, cols    int // of a tile
	depth         int // terms that a tile can sum without overflow
	aLimbs, aBits int
	bLimbs, bBits int
	planeShift    uint // 0 if there is one plane
	// tile overwrites sums, laid out by row, plane and column.
	tile func(sums, strip, panel *uint64, steps int)

	// Winograd's inner product (1968) trades half the multiplications for
	// additions, which run beside them. With a prime for the entry half the depth
	// further on, a·b + a′·b′ = (a + b′)·(a′ + b) − a·a′ − b·b′. pairedTile, if set,
	// sums the first term. It starts from the sums of the other two: one at the end
	// of each row of the strip, and one for each column. pairSums sums b·b′.
	pairedTile func(sums, strip, panel *uint64, half int, columns *uint64)
	pairSums   func(sums, panel *uint64, half int)
}

// headroom returns how many products of an a-bit and a b-bit number fit in
// total bits, up to maxDepth·3.
func headroom(total, a, b int) int {
	if total-a-b < 0 {
		return 0
	}
	return min(3*maxDepth, 1<<min(total-a-b, 10))
}

var wordPool sync.Pool

// getWords returns a buffer of at least n words with arbitrary contents.
func getWords(n int) *[]uint64 {
	if buffer, ok := wordPool.Get().(*[]uint64); ok && len(*buffer) >= n {
		return buffer
	}
	buffer := make([]uint64, n)
	return &buffer
}

func putWords(buffer *[]uint64) { wordPool.Put(buffer) }

// workspace is the packing memory of one task.
type workspace struct {
	block [blockWords + 8]uint64
	strip [maxTileRows * stripStride]uint64
	sums  [maxTileWords]uint64
	row   [blockWords / 16]uint64
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// packedFrom is the least dimension at which a product of words is worth
// converting to narrower entries. Tests force it to extremes.
var packedFrom = 16

// worthPacking also asks for a full vector of columns, and for enough work to cover the fixed costs.
func worthPacking(a, b Mat[uint64]) bool {
	least, volume := float64(packedFrom), float64(a.Rows)*float64(a.Cols)*float64(b.Cols)
	return min(a.Rows, a.Cols, b.Cols/2) >= packedFrom && volume >= 32*least*least*least
}

func (k *prime) mulAdd(env *work.Env, c, a, b Mat[uint64], subtract bool) {
	switch {
	case k.value == 2 && worthPacking(a, b):
		BitEngine{Env: env, tier: k.tier}.mulAddWords(c, a, b)
	case min(a.Rows, a.Cols, b.Cols) >= 2*strassenFloor:
		s := strassen[uint64]{env: env, minusOne: k.value - 1, addScaled: k.addScaled, classical: k.mulAddClassical}
		s.ratio = wordSumTime / k.productTime()
		s.mulAdd(c, a, b, subtract)
	default:
		k.mulAddClassical(env, c, a, b, subtract)
	}
}

// wordSumTime estimates the nanoseconds to add two entries of matrices that are not in the cache.
const wordSumTime = 0.8

// productTime estimates the nanoseconds of one multiply-add in a large product.
func (k *prime) productTime() float64 {
	if k.narrow != nil {
		return k.narrow.productTime()
	}
	s := &k.scheme
	return float64(s.aLimbs*s.bLimbs) / [...]float64{2, 12, 36}[k.tier]
}

func (k *prime) mulAddClassical(env *work.Env, c, a, b Mat[uint64], subtract bool) {
	if k.narrow != nil && worthPacking(a, b) {
		mulAddNarrow(k.narrow, env, c, a, b, subtract)
		return
	}
	s := &k.scheme
	// Equal slices of the inner dimension avoid a short last one. Even ones can be paired.
	slices := (a.Cols + s.depth - 1) / s.depth
	depth := min(s.depth, ((a.Cols+slices-1)/slices+1)&^1)
	width := min(blockWords/(depth*s.aLimbs*s.bLimbs), 1024) &^ 15
	cost := float64(a.Rows*a.Cols) * float64(b.Cols*s.aLimbs*s.bLimbs) / 16
	if k.tier == portable {
		cost *= 8
	}
	plan := tiling{rows: s.rows, cols: 16, narrowest: 64, widest: width, cost: cost}
	plan.run(env, c.Rows, c.Cols, func(top, bottom, left, right int) {
		w := workspaces.Get().(*workspace)
		defer workspaces.Put(w)
		for start := 0; start < a.Cols; start += depth {
			env.Check()
			end := min(start+depth, a.Cols)
			k.mulAddBlock(w, c.View(top, bottom, left, right), a.View(top, bottom, start, end), b.View(start, end, left, right), subtract)
		}
	})
}

// mulAddBlock accumulates a product whose b fits the workspace. Tiles at the
// edges read stale words of the workspace, and those sums are dropped.
func (k *prime) mulAddBlock(w *workspace, c, a, b Mat[uint64], subtract bool) {
	s := &k.scheme
	steps := a.Cols * s.aLimbs
	panelWords := steps * s.bLimbs * s.cols
	k.packBlock(w, b)
	half := steps / 2
	paired := s.pairedTile != nil && steps%2 == 0 && steps >= 32 && c.Rows >= 12 && c.Cols >= 48
	for left := 0; paired && left < c.Cols; left += s.cols {
		s.pairSums(&w.sums[0], &w.block[left/s.cols*panelWords], half)
		clear(w.row[left:][:s.cols])
		k.vectorReduce(Wrap(1, s.cols, w.row[left:]), w.sums[:], true)
	}
	for top := 0; top < c.Rows; top += s.rows {
		bottom := min(top+s.rows, c.Rows)
		for i := top; i < bottom; i++ {
			row := w.strip[(i-top)*stripStride:][:stripStride]
			if s.packStripRow(row, a.Row(i)); paired {
				row[stripStride-1] = k.value - k.dot(row[:half], row[half:steps])
			}
		}
		for left, panel := 0, 0; left < c.Cols; left, panel = left+s.cols, panel+panelWords {
			target := Mat[uint64]{Rows: bottom - top, Cols: min(s.cols, c.Cols-left), Stride: c.Stride, Data: c.Data[top*c.Stride+left:]}
			// Memory works while the tile does: on its part of c, and on a
			// share of the next strip.
			if left%16 == 0 {
				prefetch(unsafe.Pointer(&target.Data[0]), 8*c.Stride, target.Rows)
				if left < a.Cols && bottom < a.Rows {
					prefetch(unsafe.Pointer(&a.Data[bottom*a.Stride+left]), 8*a.Stride, min(s.rows, a.Rows-bottom))
				}
			}
			if paired {
				s.pairedTile(&w.sums[0], &w.strip[0], &w.block[panel], half, &w.row[left])
			} else {
				s.tile(&w.sums[0], &w.strip[0], &w.block[panel], steps)
			}
			if !k.vectorReduce(target, w.sums[:], subtract) {
				k.finish(target, w.sums[:], subtract)
			}
		}
	}
}

func (s *scheme) packStripRow(dst, row []uint64) {
	if s.aLimbs == 1 {
		copy(dst, row)
		return
	}
	mask := uint64(1)<<s.aBits - 1
	if s.aLimbs == 2 {
		low, high, shift := dst[:len(row)], dst[len(row):][:len(row)], uint(s.aBits)&63
		for j, value := range row {
			low[j], high[j] = value&mask, value>>shift
		}
		return
	}
	for limb := range s.aLimbs {
		to, shift := dst[limb*len(row):][:len(row)], uint(limb*s.aBits)&63
		for j, value := range row {
			to[j] = value >> shift & mask
		}
	}
}

// packBlock lays b out in panels of a tile's width, each panel step by step.
func (k *prime) packBlock(w *workspace, b Mat[uint64]) {
	s := &k.scheme
	stepWords := s.bLimbs * s.cols
	panelWords := b.Rows * s.aLimbs * stepWords
	for limb := range s.aLimbs {
		_, weight := k.divide(1 << (limb * s.aBits))
		for i := range b.Rows {
			row := b.Row(i)
			if limb > 0 {
				k.scaleInto(w.row[:b.Cols], row, weight)
				row = w.row[:b.Cols]
			}
			s.packBlockRow(w.block[(limb*b.Rows+i)*stepWords:], row, panelWords)
		}
	}
}

func (s *scheme) packBlockRow(dst, row []uint64, panelWords int) {
	mask, shift := uint64(1)<<s.bBits-1, uint(s.bBits)&63
	for left, at := 0, 0; left < len(row); left, at = left+s.cols, at+panelWords {
		part := row[left:min(left+s.cols, len(row))]
		if s.bLimbs == 1 {
			copy(dst[at:], part)
			continue
		}
		low, high := dst[at:][:len(part)], dst[at+s.cols:][:len(part)]
		for j, value := range part {
			low[j], high[j] = value&mask, value>>shift
		}
	}
}

// finish reduces the sums of a tile into c. A sum is below 2^64·p, which
// reduce needs, because every scheme with two planes has p above its top word.
func (k *prime) finish(c Mat[uint64], sums []uint64, subtract bool) {
	s, d := &k.scheme, k.divisor
	shift := s.planeShift
	for i := range c.Rows {
		row := c.Row(i)
		var low []uint64
		if shift == 0 {
			low = sums[i*s.cols:][:len(row)]
			for j, sum := range low {
				_, low[j] = d.divide(sum)
			}
		} else {
			low = sums[2*i*s.cols:][:len(row)]
			for j, high := range sums[(2*i+1)*s.cols:][:len(row)] {
				bottom, carry := bits.Add64(low[j], high<<1<<((shift-1)&63), 0)
				low[j] = d.reduce(high>>((64-shift)&63)+carry, bottom)
			}
		}
		if subtract {
			for j, sum := range low {
				row[j] = d.sub(row[j], sum)
			}
		} else {
			for j, sum := range low {
				row[j] = d.add(row[j], sum)
			}
		}
	}
}
