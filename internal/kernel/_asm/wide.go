package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Primes too wide for IFMA's own reduction take the quotient from floats, and
// the remainder from the low 64 bits.

// subtractQuotient takes p·⌊x·xRatio + y·yRatio⌋ from value, which leaves it
// below 2p, and then reduces it below p.
func subtractQuotient(value, x, xRatio, y, yRatio, p reg.VecVirtual) {
	quotient, other := build.ZMM(), build.ZMM()
	build.VCVTUQQ2PD(x, quotient)
	build.VCVTUQQ2PD(y, other)
	build.VMULPD(xRatio, quotient, quotient)
	build.VFMADD231PD(yRatio, other, quotient)
	build.VCVTTPD2UQQ(quotient, quotient)
	build.VPMULLQ(p, quotient, quotient)
	build.VPSUBQ(quotient, value, value)
	reduceOnce(value, p)
}

func finishWide() {
	finish("finishWide", 2, func(constant [7]reg.VecVirtual) reducer {
		return func(lowSums, highSums operand.Op) reg.VecVirtual {
			low, high, value := build.ZMM(), build.ZMM(), build.ZMM()
			build.VMOVDQU64(lowSums, low)
			build.VMOVDQU64(highSums, high)
			build.VPSLLQ(operand.U8(52), high, value)
			build.VPADDQ(low, value, value)
			subtractQuotient(value, low, constant[1], high, constant[2], constant[0])
			return value
		}
	})
}

func scaleWide() {
	function("scaleWide", "func(dst, src *uint64, count int, factor, shifted, lowRatio, highRatio, p, keep uint64)",
		"sets dst to factor·src + (dst & keep), for p < 2^63. The ratios are the bits of floats.")
	factor, lowRatio, highRatio := broadcastZMM(param("factor")), broadcastZMM(param("lowRatio")), broadcastZMM(param("highRatio"))
	shifted, p := broadcastZMM(param("shifted")), broadcastZMM(param("p"))
	scaleLoop(p, func(x reg.VecVirtual) reg.VecVirtual {
		low, high, value, other := build.ZMM(), build.ZMM(), build.ZMM(), build.ZMM()
		build.VPSRLQ(operand.U8(32), x, high)
		build.VPSLLQ(operand.U8(32), x, low)
		build.VPSRLQ(operand.U8(32), low, low)
		build.VPMULLQ(factor, low, value)
		build.VPMULLQ(shifted, high, other)
		build.VPADDQ(other, value, value)
		subtractQuotient(value, low, lowRatio, high, highRatio, p)
		return value
	})
}
