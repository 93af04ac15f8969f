package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func zeroZMM() reg.VecVirtual {
	z := build.ZMM()
	build.VPXORQ(z, z, z)
	return z
}

func broadcastZMM(source operand.Op) reg.VecVirtual {
	z := build.ZMM()
	build.VPBROADCASTQ(source, z)
	return z
}

func low52Mask() reg.VecVirtual {
	word := build.GP64()
	build.MOVQ(operand.U64(1<<52-1), word)
	return broadcastZMM(word)
}

// tileIFMA sums products for a tile of 16 columns.
func tileIFMA(name string, rows, planes, limbs int) {
	function(name, "func(sums, strip, panel *uint64, steps int)", "is a scheme's tile.")
	sums, strip, panel := param("sums"), param("strip"), param("panel")
	accumulators := make([]reg.VecVirtual, rows*planes*2)
	for i := range accumulators {
		accumulators[i] = zeroZMM()
	}
	repeat("step", param("steps"), func() {
		b := make([]reg.VecVirtual, 2*limbs)
		for i := range b {
			b[i] = build.ZMM()
			build.VMOVDQU64(at(panel, 64*i), b[i])
		}
		for row := range rows {
			a := broadcastZMM(at(strip, row*stripStride))
			sum := accumulators[row*planes*2:]
			for half := range 2 {
				build.VPMADD52LUQ(b[half], a, sum[half])
				if planes == 2 {
					build.VPMADD52HUQ(b[half], a, sum[2+half])
				}
			}
			for half := range 2 * (limbs - 1) {
				build.VPMADD52LUQ(b[2+half], a, sum[2+half])
			}
		}
		advance(strip, 8)
		advance(panel, 128*limbs)
	})
	for i, sum := range accumulators {
		build.VMOVDQU64(sum, at(sums, 64*i))
	}
	leave()
}

// reduceOnce subtracts bound from the lanes of x that are at least bound.
func reduceOnce(x, bound reg.VecVirtual) {
	less := build.ZMM()
	build.VPSUBQ(bound, x, less)
	build.VPMINUQ(less, x, x)
}

// reducer returns the residues of eight sums, given their two planes.
type reducer func(low, high operand.Op) reg.VecVirtual

func broadcastConstants(constants reg.Register) (vectors [7]reg.VecVirtual) {
	for i := range vectors {
		vectors[i] = broadcastZMM(at(constants, 8*i))
	}
	return vectors
}

// finish adds the residues of a tile's sums to c. prepare gets the constants,
// of which the first is p.
func finish(name string, planes int, prepare func([7]reg.VecVirtual) reducer) {
	function(name, "func(c *uint64, stride, rows int, mask, sign uint64, sums, constants *uint64)",
		"reduces a tile into the masked columns of c; sign 0xff subtracts.")
	c, stride, sums, constants := param("c"), param("stride"), param("sums"), param("constants")
	mask, columns, subtract := param("mask"), []reg.OpmaskVirtual{build.K(), build.K()}, build.K()
	build.KMOVW(mask.(reg.GPVirtual).As32(), columns[0])
	build.KSHIFTRW(operand.U8(8), columns[0], columns[1])
	build.KMOVW(param("sign").(reg.GPVirtual).As32(), subtract)
	constant := broadcastConstants(constants)
	p, reduce := constant[0], prepare(constant)
	repeat("row", param("rows"), func() {
		for half := range 2 {
			x, old := reduce(at(sums, 64*half), at(sums, 128+64*half)), build.ZMM()
			build.VPSUBQ(x, p, subtract, x)
			build.VMOVDQU64_Z(at(c, 64*half), columns[half], old)
			build.VPADDQ(old, x, x)
			reduceOnce(x, p)
			build.VMOVDQU64(x, columns[half], at(c, 64*half))
		}
		advance(sums, 128*planes)
		build.ADDQ(stride, c)
	})
	leave()
}

func finishIFMA(name string, planes int) {
	finish(name, planes, func(constant [7]reg.VecVirtual) reducer { return shoupReducer(constant, planes) })
}

// shoupReducer cuts each sum into 52-bit limbs, and multiplies each by the
// residue of its weight with Shoup's method.
func shoupReducer(constant [7]reg.VecVirtual, planes int) reducer {
	p, low52, minusP, twoP := constant[0], low52Mask(), zeroZMM(), build.ZMM()
	build.VPSUBQ(p, minusP, minusP)
	build.VPADDQ(p, p, twoP)
	return func(low, high operand.Op) reg.VecVirtual {
		x, middle, quotient := build.ZMM(), build.ZMM(), zeroZMM()
		build.VMOVDQU64(low, x)
		build.VPSRLQ(operand.U8(52), x, middle)
		if planes == 2 {
			build.VPADDQ(high, middle, middle)
		}
		build.VPMADD52HUQ(constant[2], x, quotient)
		build.VPMADD52HUQ(constant[4], middle, quotient)
		build.VPMADD52LUQ(constant[3], middle, x)
		build.VPMADD52LUQ(minusP, quotient, x)
		build.VPANDQ(low52, x, x)
		reduceOnce(x, twoP)
		if planes == 2 {
			top := build.ZMM()
			build.VPSRLQ(operand.U8(52), middle, top)
			build.VPADDQ(shoupIFMA(top, constant[5], constant[6], minusP, low52), x, x)
			reduceOnce(x, twoP)
		}
		reduceOnce(x, p)
		return x
	}
}

// shoupIFMA returns x·factor modulo p, in [0, 2p).
func shoupIFMA(x, factor, estimate, minusP, low52 reg.VecVirtual) reg.VecVirtual {
	quotient, product := zeroZMM(), zeroZMM()
	build.VPMADD52HUQ(estimate, x, quotient)
	build.VPMADD52LUQ(factor, x, product)
	build.VPMADD52LUQ(minusP, quotient, product)
	build.VPANDQ(low52, product, product)
	return product
}

// tailMask returns the mask of the lowest count lanes, for count below 8.
func tailMask(count reg.Register) reg.OpmaskVirtual { return lowLanes(count, build.KMOVW) }

// lowLanes is tailMask for as many lanes as the move instruction has bits.
func lowLanes(count reg.Register, move func(from, to operand.Op)) reg.OpmaskVirtual {
	word, mask := build.GP64(), build.K()
	build.XORQ(word, word)
	build.BTSQ(count, word)
	build.DECQ(word)
	move(word.As32(), mask)
	return mask
}

func scaleIFMA() {
	function("scaleIFMA", "func(dst, src *uint64, count int, factor, estimate, p, keep uint64)",
		"sets dst to factor·src + (dst & keep), for p < 2^50.")
	factor, estimate := broadcastZMM(param("factor")), broadcastZMM(param("estimate"))
	p, low52, minusP := broadcastZMM(param("p")), low52Mask(), zeroZMM()
	build.VPSUBQ(p, minusP, minusP)
	scaleLoop(p, func(x reg.VecVirtual) reg.VecVirtual {
		product := shoupIFMA(x, factor, estimate, minusP, low52)
		reduceOnce(product, p)
		return product
	})
}

// scaleLoop sets dst to multiply(src) + (dst & keep), modulo p.
func scaleLoop(p reg.VecVirtual, multiply func(reg.VecVirtual) reg.VecVirtual) {
	dst, src, count, keep := param("dst"), param("src"), param("count"), broadcastZMM(param("keep"))
	x, old := build.ZMM(), build.ZMM()
	combine := func() {
		build.VPANDQ(keep, old, old)
		build.VPADDQ(multiply(x), old, old)
		reduceOnce(old, p)
	}
	while("whole", count, 8, func() {
		build.VMOVDQU64(at(src, 0), x)
		build.VMOVDQU64(at(dst, 0), old)
		combine()
		build.VMOVDQU64(old, at(dst, 0))
		advance(src, 64)
		advance(dst, 64)
	})
	build.TESTQ(count, count)
	build.JZ(operand.LabelRef("done"))
	tail := tailMask(count)
	build.VMOVDQU64_Z(at(src, 0), tail, x)
	build.VMOVDQU64_Z(at(dst, 0), tail, old)
	combine()
	build.VMOVDQU64(old, tail, at(dst, 0))
	build.Label("done")
	leave()
}

func dotIFMA() {
	function("dotIFMA", "func(a, b *uint64, count int) (low, high uint64)",
		"returns the sums of the low and of the high 52 bits of the products.")
	a, b, count := param("a"), param("b"), param("count")
	const ways = 4
	var low, high [ways]reg.VecVirtual
	for i := range ways {
		low[i], high[i] = zeroZMM(), zeroZMM()
	}
	x, y := build.ZMM(), build.ZMM()
	accumulate := func(way int) {
		build.VPMADD52LUQ(x, y, low[way])
		build.VPMADD52HUQ(x, y, high[way])
	}
	vectors := func(n int) func() {
		return func() {
			for way := range n {
				build.VMOVDQU64(at(a, 64*way), x)
				build.VMOVDQU64(at(b, 64*way), y)
				accumulate(way)
			}
			advance(a, 64*n)
			advance(b, 64*n)
		}
	}
	while("many", count, 8*ways, vectors(ways))
	while("whole", count, 8, vectors(1))
	tail := tailMask(count)
	build.VMOVDQU64_Z(at(a, 0), tail, x)
	build.VMOVDQU64_Z(at(b, 0), tail, y)
	accumulate(1)
	for result, sums := range [][ways]reg.VecVirtual{low, high} {
		for _, sum := range sums[1:] {
			build.VPADDQ(sum, sums[0], sums[0])
		}
		half := build.YMM()
		build.VEXTRACTI64X4(operand.U8(1), sums[0], half)
		build.VPADDQ(sums[0].AsY(), half, half)
		returnLaneSum(half, result)
	}
	leave()
}
