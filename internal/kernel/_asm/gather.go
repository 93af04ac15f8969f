package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// gatherAhead is how many terms ahead a source row is prefetched.
const gatherAhead = 12

func indexed(base, index reg.Register, scale uint8) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: scale}
}

// gatherSums is the arithmetic of a gather, on 32 lanes.
type gatherSums struct {
	residues []reg.VecVirtual // zero at first, and the result after reduce
	add      func(factor reg.VecVirtual, row reg.Register)
	reduce   func()
}

// gather emits the loops over steps, over runs of terms that cannot overflow, and over terms.
func gather(name string, w width, prepare func(constants reg.Register) gatherSums) {
	function(name, "func(values *uint64, stride, rows int, target *int32, start *int, steps int, "+
		"source *int32, factor *uint64, last, depth int, constants *uint64) (left int)",
		"serves vectorGather, and returns how many steps it left.")
	sums := prepare(param("constants"))
	values, stride, rows := param("values"), param("stride"), param("rows")
	target, start, steps := param("target"), param("start"), param("steps")
	source, factor, term, stop, row := param("source"), param("factor"), build.GP64(), build.GP64(), build.GP64()
	locate := func(index operand.Mem, check bool) {
		build.MOVL(index, row.As32())
		if check {
			build.CMPQ(row, rows)
			build.JAE(operand.LabelRef("done"))
		}
		build.IMULQ(stride, row)
		build.ADDQ(values, row)
	}
	build.MOVQ(at(start, 0), term)
	repeat("step", steps, func() {
		for _, sum := range sums.residues {
			build.VXORPS(sum, sum, sum)
		}
		build.CMPQ(term, at(start, 8))
		build.JGE(operand.LabelRef("store"))
		build.Label("run")
		build.Load(build.Param("depth"), stop)
		build.ADDQ(term, stop)
		build.CMPQ(stop, at(start, 8))
		build.CMOVQGT(at(start, 8), stop)
		build.Label("term")
		ahead := param("last")
		build.CMPQ(term, ahead)
		build.JGT(operand.LabelRef("done"))
		build.LEAQ(at(term, gatherAhead), row)
		build.CMPQ(row, ahead)
		build.CMOVQLT(row, ahead)
		locate(indexed(source, ahead, 4), false)
		for offset := 0; offset < 256; offset += 64 {
			build.PREFETCHT0(at(row, offset))
		}
		locate(indexed(source, term, 4), true)
		sums.add(w.broadcast(build.VPBROADCASTQ, indexed(factor, term, 8)), row)
		build.INCQ(term)
		build.CMPQ(term, stop)
		build.JLT(operand.LabelRef("term"))
		sums.reduce()
		build.CMPQ(term, at(start, 8))
		build.JLT(operand.LabelRef("run"))
		build.Label("store")
		locate(at(target, 0), true)
		for i, sum := range sums.residues {
			w.move(sum, at(row, int(w)*i))
		}
		advance(target, 4)
		advance(start, 8)
	})
	build.Label("done")
	build.Store(steps, build.ReturnIndex(0))
	leave()
}

func gatherIFMA(name string, planes int) {
	gather(name, zmm, func(constants reg.Register) gatherSums {
		reduce := shoupReducer(broadcastConstants(constants), planes)
		low, high := make([]reg.VecVirtual, 4), make([]reg.VecVirtual, 4)
		for i := range low {
			if low[i] = build.ZMM(); planes == 2 {
				high[i] = zeroZMM()
			}
		}
		return gatherSums{
			residues: low,
			add: func(factor reg.VecVirtual, row reg.Register) {
				for i := range low {
					x := zmm.load(at(row, 64*i))
					if build.VPMADD52LUQ(x, factor, low[i]); planes == 2 {
						build.VPMADD52HUQ(x, factor, high[i])
					}
				}
			},
			reduce: func() {
				for i := range low {
					if build.VMOVDQA64(reduce(low[i], high[i]), low[i]); planes == 2 {
						build.VPXORQ(high[i], high[i], high[i])
					}
				}
			},
		}
	})
}

// gatherAVX2 reduces each half of a sum by Shoup's method. Its constants are p,
// the estimate of 1, the residue of 2^32 and the estimate of that.
func gatherAVX2() {
	gather("gatherAVX2", ymm, func(constants reg.Register) gatherSums {
		var constant [4]reg.VecVirtual
		for i := range constant {
			constant[i] = ymm.broadcast(build.VPBROADCASTQ, at(constants, 8*i))
		}
		p, sums := constant[0], make([]reg.VecVirtual, 8)
		for i := range sums {
			sums[i] = build.YMM()
		}
		multiple := func(x, estimate reg.VecVirtual) reg.VecVirtual {
			quotient := ymm.apply(build.VPSRLQ, operand.U8(32), ymm.apply(build.VPMULUDQ, estimate, x))
			return ymm.apply(build.VPMULUDQ, p, quotient)
		}
		return gatherSums{
			residues: sums,
			add: func(factor reg.VecVirtual, row reg.Register) {
				for i, sum := range sums {
					build.VPADDQ(ymm.apply(build.VPMULUDQ, at(row, 32*i), factor), sum, sum)
				}
			},
			reduce: func() {
				for _, sum := range sums {
					high := ymm.apply(build.VPSRLQ, operand.U8(32), sum)
					build.VPSUBQ(multiple(sum, constant[1]), sum, sum)
					build.VPSUBQ(ymm.apply(build.VPSLLQ, operand.U8(32), high), sum, sum)
					build.VPADDQ(ymm.apply(build.VPMULUDQ, constant[2], high), sum, sum)
					build.VPSUBQ(multiple(high, constant[3]), sum, sum) // below 4p
					for _, bound := range []reg.VecVirtual{ymm.apply(build.VPADDQ, p, p), p} {
						less := ymm.apply(build.VPSUBQ, bound, sum)
						build.VBLENDVPD(less, sum, less, sum) // keeps sum where the difference is negative
					}
				}
			},
		}
	})
}
