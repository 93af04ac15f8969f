package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// secondHalf returns pointer + half·bytes, for a power of two.
func secondHalf(pointer reg.Register, logBytes uint8) reg.Register {
	other := param("half")
	build.SHLQ(operand.U8(logBytes), other)
	build.ADDQ(pointer, other)
	return other
}

// tilePaired sums (a + b′)·(a′ + b) for 6 rows of 16 columns, where the primed
// entries are half the depth further on.
func tilePaired() {
	function("tilePaired", "func(sums, strip, panel *uint64, half int, columns *uint64)", "is a scheme's pairedTile.")
	sums, strip, panel, columns := param("sums"), param("strip"), param("panel"), param("columns")
	laterStrip, laterPanel := secondHalf(strip, 3), secondHalf(panel, 7)
	var low, high [6][2]reg.VecVirtual
	for row := range low {
		for side := range 2 {
			low[row][side], high[row][side] = broadcastZMM(at(strip, (row+1)*stripStride-8)), zeroZMM()
			build.VPADDQ(at(columns, 64*side), low[row][side], low[row][side])
		}
	}
	repeat("step", param("half"), func() {
		var b, laterB [2]reg.VecVirtual
		for side := range 2 {
			b[side], laterB[side] = build.ZMM(), build.ZMM()
			build.VMOVDQU64(at(panel, 64*side), b[side])
			build.VMOVDQU64(at(laterPanel, 64*side), laterB[side])
		}
		for row := range low {
			a, laterA := broadcastZMM(at(strip, row*stripStride)), broadcastZMM(at(laterStrip, row*stripStride))
			for side, factors := range [2][2]reg.VecVirtual{{build.ZMM(), build.ZMM()}, {a, laterA}} {
				build.VPADDQ(laterB[side], a, factors[0])
				build.VPADDQ(b[side], laterA, factors[1])
				build.VPMADD52LUQ(factors[0], factors[1], low[row][side])
				build.VPMADD52HUQ(factors[0], factors[1], high[row][side])
			}
		}
		advance(strip, 8)
		advance(laterStrip, 8)
		advance(panel, 128)
		advance(laterPanel, 128)
	})
	for row := range low {
		storePlanes(at(sums, 256*row), low[row], high[row])
	}
	leave()
}

func storePlanes(row operand.Mem, low, high [2]reg.VecVirtual) {
	for side := range 2 {
		build.VMOVDQU64(low[side], row.Offset(64*side))
		build.VMOVDQU64(high[side], row.Offset(128+64*side))
	}
}

func pairSums() {
	function("pairSums", "func(sums, panel *uint64, half int)", "is a scheme's pairSums.")
	panel := param("panel")
	laterPanel := secondHalf(panel, 7)
	low, high := [2]reg.VecVirtual{zeroZMM(), zeroZMM()}, [2]reg.VecVirtual{zeroZMM(), zeroZMM()}
	repeat("step", param("half"), func() {
		for side := range 2 {
			b := build.ZMM()
			build.VMOVDQU64(at(panel, 64*side), b)
			build.VPMADD52LUQ(at(laterPanel, 64*side), b, low[side])
			build.VPMADD52HUQ(at(laterPanel, 64*side), b, high[side])
		}
		advance(panel, 128)
		advance(laterPanel, 128)
	})
	storePlanes(at(param("sums"), 0), low, high)
	leave()
}
