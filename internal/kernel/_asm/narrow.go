package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// narrowStripStride is the constant of the same name in package kernel, in bytes.
const narrowStripStride = (256 + 16) * 4

// The offsets of the fields of laneConstants in package kernel.
const (
	laneP = 2 * iota
	laneHalf
	laneOne
	laneSign
	laneFactor
	laneTwisted
	laneRounding
	_
	laneWideP
	_
	laneReciprocal
)

// lanes does arithmetic modulo an odd p on vectors of 16-bit residues.
type lanes struct {
	width
	constants    reg.Register
	p, half, one reg.VecVirtual
}

func newLanes(w width) lanes {
	l := lanes{width: w, constants: param("constants")}
	l.p, l.half, l.one = l.constant(laneP), l.constant(laneHalf), l.constant(laneOne)
	return l
}

func (l lanes) constant(offset int) reg.VecVirtual {
	return l.broadcast(build.VPBROADCASTW, at(l.constants, offset))
}

// pWhereAbove returns p in the lanes where x > y, and 0 in the others.
func (l lanes) pWhereAbove(x, y reg.VecVirtual) reg.VecVirtual {
	excess := l.apply(build.VPSUBUSW, y, x)
	return l.apply(build.VPMULLW, l.p, l.apply(build.VPMINUW, l.one, excess))
}

// balance returns the signed residues between −p/2 and p/2.
func (l lanes) balance(x reg.VecVirtual) reg.VecVirtual {
	return l.apply(build.VPSUBW, l.pWhereAbove(x, l.half), x)
}

func (l lanes) subtract(x, y reg.VecVirtual) reg.VecVirtual {
	return l.apply(build.VPADDW, l.pWhereAbove(y, x), l.apply(build.VPSUBW, y, x))
}

// multiplier returns Montgomery's multiplication by the factor of the constants.
func (l lanes) multiplier() func(x reg.VecVirtual) reg.VecVirtual {
	factor, twisted := l.constant(laneFactor), l.constant(laneTwisted)
	return func(x reg.VecVirtual) reg.VecVirtual {
		quotient := l.apply(build.VPMULLW, twisted, x)
		return l.subtract(l.apply(build.VPMULHUW, factor, x), l.apply(build.VPMULHUW, l.p, quotient))
	}
}

// packer emits the loops of a packer. prepare returns what packs the vector at src into dst.
func packer(name string, w width, prepare func(l lanes, stride reg.Register) func(dst, src reg.Register)) {
	function(name+w.String(),
		"func(dst *uint32, dstDown, dstAcross int, src *uint16, stride, srcDown, down, across int, constants *uint16)",
		"is a packer.")
	dst, src, dstAcross := param("dst"), param("src"), param("dstAcross")
	pack := prepare(newLanes(w), param("stride"))
	repeat("down", param("down"), func() {
		to, from := build.GP64(), build.GP64()
		build.MOVQ(dst, to)
		build.MOVQ(src, from)
		repeat("across", param("across"), func() {
			pack(to, from)
			build.ADDQ(dstAcross, to)
			advance(from, int(w))
		})
		build.ADDQ(param("dstDown"), dst)
		build.ADDQ(param("srcDown"), src)
	})
	leave()
}

// packersOfA write signed entries: whole, cut into two limbs, or as bytes.
func packersOfA(w width) {
	signed := func(name string, pack func(l lanes, signed func(reg.VecVirtual) reg.VecVirtual, dst, src reg.Register)) {
		packer(name, w, func(l lanes, _ reg.Register) func(dst, src reg.Register) {
			sign := l.constant(laneSign)
			withSign := func(x reg.VecVirtual) reg.VecVirtual { return l.apply(build.VPMULLW, sign, l.balance(x)) }
			return func(dst, src reg.Register) { pack(l, withSign, dst, src) }
		})
	}
	signed("stripPairs", func(l lanes, signed func(reg.VecVirtual) reg.VecVirtual, dst, src reg.Register) {
		l.move(signed(l.load(at(src, 0))), at(dst, 0))
	})
	signed("stripLimbs", func(l lanes, signed func(reg.VecVirtual) reg.VecVirtual, dst, src reg.Register) {
		for side := range 2 {
			x := l.vector()
			build.VPMOVZXWD(at(src, side*int(w)/2), x)
			x = signed(x)
			high := l.apply(build.VPMULHRSW, l.constant(laneRounding), x) // x/256, to the nearest
			low := l.apply(build.VPSUBW, l.apply(build.VPSLLW, operand.U8(8), high), x)
			l.move(l.apply(build.VPADDW, l.apply(build.VPSLLD, operand.U8(16), high), low), at(dst, side*int(w)))
		}
	})
	if w == zmm {
		signed("stripBytes", func(l lanes, signed func(reg.VecVirtual) reg.VecVirtual, dst, src reg.Register) {
			build.VPMOVWB(signed(l.load(at(src, 0))), at(dst, 0))
		})
	}
}

// packersOfB interleave two vectors of 16-bit lanes. That permutes the columns,
// in the way that the tile's last instruction undoes.
func packersOfB(w width) {
	interleave := func(first, second reg.VecVirtual, dst reg.Register) {
		w.move(w.apply(build.VPUNPCKLWD, second, first), at(dst, 0))
		w.move(w.apply(build.VPUNPCKHWD, second, first), at(dst, int(w)))
	}
	below := func(src, stride reg.Register) operand.Mem { return operand.Mem{Base: src, Index: stride, Scale: 1} }
	packer("panelPairs", w, func(l lanes, stride reg.Register) func(dst, src reg.Register) {
		return func(dst, src reg.Register) {
			interleave(l.balance(l.load(at(src, 0))), l.balance(l.load(below(src, stride))), dst)
		}
	})
	packer("panelLimbs", w, func(l lanes, _ reg.Register) func(dst, src reg.Register) {
		times256 := l.multiplier()
		return func(dst, src reg.Register) {
			x := l.load(at(src, 0))
			interleave(l.balance(x), l.balance(times256(x)), dst)
		}
	})
	if w != zmm {
		return
	}
	packer("panelBytes", w, func(l lanes, stride reg.Register) func(dst, src reg.Register) {
		twoRows := func(src reg.Register) reg.VecVirtual {
			return l.apply(build.VPADDW, at(src, 0), l.apply(build.VPSLLW, operand.U8(8), below(src, stride)))
		}
		return func(dst, src reg.Register) {
			third := build.GP64()
			build.LEAQ(operand.Mem{Base: src, Index: stride, Scale: 2}, third)
			interleave(twoRows(src), twoRows(third), dst)
		}
	})
}

// multiplyPairsAVX2 is VPDPWSSD for processors without it.
func multiplyPairsAVX2(operands ...operand.Op) {
	build.VPADDD(ymm.apply(build.VPMADDWD, operands[0], operands[1]), operands[2], operands[2])
}

// narrowTile sums products in 32-bit lanes, for one vector of c in each of so many rows.
func narrowTile(name string, w width, rows int, multiply func(...operand.Op)) {
	function(name,
		"func(c *uint16, stride, rows int, strip, panel *uint32, steps int, sums *uint32, constants *uint16)",
		"is a narrowScheme's tile.")
	c, stride, strip, panel, sums := param("c"), param("stride"), param("strip"), param("panel"), param("sums")
	accumulators, ahead := make([]reg.VecVirtual, 2*rows), param("c")
	for row := range rows {
		accumulators[2*row], accumulators[2*row+1] = w.zero(), w.zero()
		build.PREFETCHT0(at(ahead, int(w)-1))
		build.ADDQ(stride, ahead)
	}
	repeat("step", param("steps"), func() {
		left, right := w.load(at(panel, 0)), w.load(at(panel, int(w)))
		for row := range rows {
			a := w.broadcast(build.VPBROADCASTD, at(strip, row*narrowStripStride))
			multiply(a, left, accumulators[2*row])
			multiply(a, right, accumulators[2*row+1])
		}
		advance(strip, 4)
		advance(panel, 2*int(w))
	})
	for i, sum := range accumulators {
		w.move(sum, at(sums, int(w)*i))
	}
	constants, zero := param("constants"), w.zero()
	p := w.broadcast(build.VPBROADCASTD, at(constants, laneWideP))
	reciprocal := w.broadcast(build.VPBROADCASTD, at(constants, laneReciprocal))
	repeat("row", param("rows"), func() {
		old := w.load(at(c, 0))
		var residues [2]reg.VecVirtual
		for side, widen := range []func(...operand.Op){build.VPUNPCKLWD, build.VPUNPCKHWD} {
			x, quotient := w.apply(build.VPADDD, at(sums, side*int(w)), w.apply(widen, zero, old)), w.vector()
			build.VCVTDQ2PS(x, quotient)
			build.VMULPS(reciprocal, quotient, quotient)
			build.VCVTPS2DQ(quotient, quotient)
			x = w.apply(build.VPSUBD, w.apply(build.VPMULLD, p, quotient), x) // between −p and p
			residues[side] = w.apply(build.VPMINUD, w.apply(build.VPADDD, p, x), x)
		}
		w.move(w.apply(build.VPACKUSDW, residues[1], residues[0]), at(c, 0))
		advance(sums, 2*int(w))
		build.ADDQ(stride, c)
	})
	leave()
}

func scaleNarrow(w width) {
	doc := "sets dst to (dst & keep) − factor·src."
	if w == ymm {
		doc += " count is a multiple of 16."
	}
	function("scaleNarrow"+w.String(), "func(dst, src *uint16, count int, keep uint64, constants *uint16)", doc)
	dst, src, count, l := param("dst"), param("src"), param("count"), newLanes(w)
	multiply, keep := l.multiplier(), w.vector()
	build.VMOVQ(param("keep"), keep.AsX())
	build.VPBROADCASTQ(keep.AsX(), keep)
	combine := func(old, x reg.VecVirtual) reg.VecVirtual {
		return l.subtract(l.apply(build.VPMINUW, keep, old), multiply(x))
	}
	while("whole", count, int(w)/2, func() {
		w.move(combine(w.load(at(dst, 0)), w.load(at(src, 0))), at(dst, 0))
		advance(src, int(w))
		advance(dst, int(w))
	})
	if w == zmm {
		build.TESTQ(count, count)
		build.JZ(operand.LabelRef("done"))
		tail, old, x := lowLanes(count, build.KMOVD), w.vector(), w.vector()
		build.VMOVDQU16_Z(at(src, 0), tail, x)
		build.VMOVDQU16_Z(at(dst, 0), tail, old)
		build.VMOVDQU16(combine(old, x), tail, at(dst, 0))
		build.Label("done")
	}
	leave()
}

func conversionsAVX2() {
	function("shortenAVX2", "func(dst *uint16, src *uint64, count int)", "copies count entries, a multiple of 16.")
	dst, src := param("dst"), param("src")
	while("whole", param("count"), 16, func() {
		first := ymm.apply(build.VPACKUSDW, at(src, 32), ymm.load(at(src, 0)))
		second := ymm.apply(build.VPACKUSDW, at(src, 96), ymm.load(at(src, 64)))
		// The two halves of the vector now hold alternate pairs.
		even, odd, out := ymm.apply(build.VPACKUSDW, second, first), build.XMM(), build.XMM()
		build.VEXTRACTI128(operand.U8(1), even, odd)
		for side, interleave := range []func(...operand.Op){build.VPUNPCKLDQ, build.VPUNPCKHDQ} {
			interleave(odd, even.AsX(), out)
			build.VMOVDQU(out, at(dst, 16*side))
		}
		advance(src, 128)
		advance(dst, 32)
	})
	leave()

	function("widenAVX2", "func(dst *uint64, src *uint16, count int)", "copies count entries, a multiple of 16.")
	dst, src = param("dst"), param("src")
	while("whole", param("count"), 16, func() {
		for part := range 4 {
			x := build.YMM()
			build.VPMOVZXWQ(at(src, 8*part), x)
			build.VMOVDQU(x, at(dst, 32*part))
		}
		advance(src, 32)
		advance(dst, 128)
	})
	leave()
}

func narrowKernels() {
	for _, w := range []width{ymm, zmm} {
		packersOfA(w)
		packersOfB(w)
		scaleNarrow(w)
	}
	narrowTile("tilePairsAVX2", ymm, 6, multiplyPairsAVX2)
	narrowTile("tilePairsVNNI", zmm, 12, build.VPDPWSSD)
	narrowTile("tileBytesVNNI", zmm, 12, build.VPDPBUSD)
	conversionsAVX2()
}
