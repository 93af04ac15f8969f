package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func zeroYMM() reg.VecVirtual {
	y := build.YMM()
	build.VPXOR(y, y, y)
	return y
}

func broadcastYMM(word reg.Register) reg.VecVirtual {
	y := build.YMM()
	build.VMOVQ(word, y.AsX())
	build.VPBROADCASTQ(y.AsX(), y)
	return y
}

// returnLaneSum stores the sum of four lanes as the function's result-th result.
func returnLaneSum(lanes reg.VecVirtual, result int) {
	pair, swapped, word := build.XMM(), build.XMM(), build.GP64()
	build.VEXTRACTI128(operand.U8(1), lanes, pair)
	build.VPADDQ(lanes.AsX(), pair, pair)
	build.VPSHUFD(operand.U8(0x4e), pair, swapped)
	build.VPADDQ(swapped, pair, pair)
	build.VMOVQ(pair, word)
	build.Store(word, build.ReturnIndex(result))
}

// tileAVX2 sums 32×32-bit products for 6 rows of 8 words.
func tileAVX2() {
	function("tileAVX2", "func(sums, strip, panel *uint64, steps int)", "is a scheme's tile.")
	sums, strip, panel := param("sums"), param("strip"), param("panel")
	var accumulators [12]reg.VecVirtual
	for i := range accumulators {
		accumulators[i] = zeroYMM()
	}
	repeat("step", param("steps"), func() {
		left, right := build.YMM(), build.YMM()
		build.VMOVDQU(at(panel, 0), left)
		build.VMOVDQU(at(panel, 32), right)
		for row := range 6 {
			a, product := build.YMM(), build.YMM()
			build.VPBROADCASTQ(at(strip, row*stripStride), a)
			build.VPMULUDQ(left, a, product)
			build.VPADDQ(product, accumulators[2*row], accumulators[2*row])
			build.VPMULUDQ(right, a, a)
			build.VPADDQ(a, accumulators[2*row+1], accumulators[2*row+1])
		}
		advance(strip, 8)
		advance(panel, 64)
	})
	for i, sum := range accumulators {
		build.VMOVDQU(sum, at(sums, 32*i))
	}
	leave()
}

func scaleAVX2() {
	function("scaleAVX2", "func(dst, src *uint64, count int, factor, estimate, p, keep uint64)",
		"sets dst to factor·src + (dst & keep), for p < 2^32 and count a multiple of 4.")
	dst, src := param("dst"), param("src")
	factor, estimate := broadcastYMM(param("factor")), broadcastYMM(param("estimate"))
	p, keep := broadcastYMM(param("p")), broadcastYMM(param("keep"))
	x, other := build.YMM(), build.YMM()
	reduce := func() {
		build.VPSUBQ(p, x, other)
		build.VBLENDVPD(other, x, other, x) // keeps x where the difference is negative
	}
	while("whole", param("count"), 4, func() {
		build.VMOVDQU(at(src, 0), x)
		build.VPMULUDQ(estimate, x, other)
		build.VPSRLQ(operand.U8(32), other, other)
		build.VPMULUDQ(p, other, other)
		build.VPMULUDQ(factor, x, x)
		build.VPSUBQ(other, x, x)
		reduce()
		build.VPAND(at(dst, 0), keep, other)
		build.VPADDQ(other, x, x)
		reduce()
		build.VMOVDQU(x, at(dst, 0))
		advance(src, 32)
		advance(dst, 32)
	})
	leave()
}

func dotAVX2() {
	function("dotAVX2", "func(a, b *uint64, count int) (low, high uint64)",
		"returns the sums of the low and of the high 32 bits of the products, for count a multiple of 4.")
	a, b := param("a"), param("b")
	low, high, x := zeroYMM(), zeroYMM(), build.YMM()
	while("whole", param("count"), 4, func() {
		build.VMOVDQU(at(a, 0), x)
		build.VPMULUDQ(at(b, 0), x, x)
		build.VPADDQ(x, low, low)
		build.VPSRLQ(operand.U8(32), x, x)
		build.VPADDQ(x, high, high)
		advance(a, 32)
		advance(b, 32)
	})
	// low has summed whole products modulo 2^64: take the high halves out.
	build.VPSLLQ(operand.U8(32), high, x)
	build.VPSUBQ(x, low, low)
	returnLaneSum(low, 0)
	returnLaneSum(high, 1)
	leave()
}
