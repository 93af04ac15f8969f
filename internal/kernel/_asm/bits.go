package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// byteTransposition declares the permutation that transposes 8×8 bytes.
func byteTransposition() operand.Mem {
	table := build.GLOBL("byteTransposition", build.RODATA|build.NOPTR)
	for word := range uint64(8) {
		build.DATA(8*int(word), operand.U64(0x3830282018100800+0x0101010101010101*word))
	}
	return table
}

// blocks turns the words of eight rows into 8×8 blocks, and may transpose the bits of each.
func blocks(name string, transposition operand.Mem, transposeBits bool) {
	function(name, "func(words *uint64, count int)", "turns count groups of eight words into blocks for tileGFNI.")
	words, order, word := param("words"), zmm.load(transposition), build.GP64()
	build.MOVQ(operand.U64(0x0102040810204080), word)
	units := broadcastZMM(word)
	repeat("group", param("count"), func() {
		x := build.ZMM()
		build.VPERMB(at(words, 0), order, x)
		if transposeBits {
			build.VGF2P8AFFINEQB(operand.U8(0), x, units, x)
		}
		build.VMOVDQU64(x, at(words, 0))
		advance(words, 64)
	})
	leave()
}

// transposeWords transposes 8×8 words.
func transposeWords(x [8]reg.VecVirtual) [8]reg.VecVirtual {
	for _, distance := range []int{1, 2, 4} {
		for i := range x {
			if i&distance != 0 {
				continue
			}
			first, second := x[i], x[i+distance]
			x[i], x[i+distance] = build.ZMM(), build.ZMM()
			if distance == 1 {
				build.VPUNPCKLQDQ(second, first, x[i])
				build.VPUNPCKHQDQ(second, first, x[i+distance])
			} else {
				build.VSHUFI64X2(operand.U8(0x88), second, first, x[i])
				build.VSHUFI64X2(operand.U8(0xdd), second, first, x[i+distance])
			}
		}
	}
	return x
}

// tileGFNI multiplies 16 rows of bits by a panel of 8 words.
func tileGFNI(transposition operand.Mem) {
	function("tileGFNI", "func(c *uint64, stride, rows int, mask uint64, strip, panel *uint64, words int)",
		"adds a product to the masked words of at most 16 rows. stride is in bytes.")
	strip, panel := param("strip"), param("panel")
	ahead, stride := param("c"), param("stride")
	for range 16 {
		build.PREFETCHT0(at(ahead, 0))
		build.ADDQ(stride, ahead)
	}
	var sums [2][8]reg.VecVirtual
	for group := range sums {
		for word := range sums[group] {
			sums[group][word] = zeroZMM()
		}
	}
	repeat("word", param("words"), func() {
		for step := 0; step < 8; step += 2 {
			var a [2][2]reg.VecVirtual
			for group := range a {
				a[group][0] = broadcastZMM(at(strip, 64*group+8*step))
				a[group][1] = broadcastZMM(at(strip, 64*group+8*step+8))
			}
			for word := range 8 {
				b, nextB := zmm.load(at(panel, 512*step+64*word)), zmm.load(at(panel, 512*(step+1)+64*word))
				for group := range a {
					first, second := build.ZMM(), build.ZMM()
					build.VGF2P8AFFINEQB(operand.U8(0), b, a[group][0], first)
					build.VGF2P8AFFINEQB(operand.U8(0), nextB, a[group][1], second)
					build.VPTERNLOGQ(operand.U8(0x96), first, second, sums[group][word]) // the sum of all three
				}
			}
		}
		advance(strip, 128)
		advance(panel, 8*512)
	})
	c, rows, order := param("c"), param("rows"), zmm.load(transposition)
	columns := build.K()
	build.KMOVW(param("mask").(reg.GPVirtual).As32(), columns)
	for _, group := range sums {
		for _, sum := range group {
			build.VPERMB(sum, order, sum)
		}
		for _, row := range transposeWords(group) {
			build.VPXORQ(at(c, 0), row, columns, row)
			build.VMOVDQU64(row, columns, at(c, 0))
			build.ADDQ(stride, c)
			build.DECQ(rows)
			build.JZ(operand.LabelRef("done"))
		}
	}
	build.Label("done")
	leave()
}

func lookUpAVX2() {
	function("lookUpAVX2", "func(sums, tables, selectors *uint64, rows int)", "is lookUp, for at least one row.")
	sums, tables, selectors := param("sums"), param("tables"), param("selectors")
	repeat("row", param("rows"), func() {
		selector, left, right := build.GP64(), build.YMM(), build.YMM()
		build.MOVQ(at(selectors, 0), selector)
		build.VMOVDQU(at(sums, 0), left)
		build.VMOVDQU(at(sums, 32), right)
		build.ROLQ(operand.U8(6), selector) // an entry has 2^6 bytes
		for table := range 16 {
			offset := build.GP64()
			build.MOVL(selector.As32(), offset.As32())
			build.ANDL(operand.U32(15<<6), offset.As32())
			build.RORQ(operand.U8(4), selector)
			entry := operand.Mem{Base: tables, Index: offset, Scale: 1, Disp: 16 * 64 * table}
			build.VPXOR(entry, left, left)
			build.VPXOR(entry.Offset(32), right, right)
		}
		build.VMOVDQU(left, at(sums, 0))
		build.VMOVDQU(right, at(sums, 32))
		advance(sums, 64)
		advance(selectors, 8)
	})
	leave()
}
