package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// relaxAVX2 is the step of a shortest-path search, on integers or on floats.
func relaxAVX2(name string, float bool) {
	function(name, "func(distance, price, cost, from *uint64, count int, row, offset, forbidden uint64) uint64",
		"is Relax on the bits of its numbers, for count a positive multiple of 8.")
	distance, price, cost, from := param("distance"), param("price"), param("cost"), param("from")
	row, offset := broadcastYMM(param("row")), broadcastYMM(param("offset"))
	forbidden, minusOne := broadcastYMM(param("forbidden")), zeroYMM()
	build.VPCMPEQQ(minusOne, minusOne, minusOne)
	// Integers are compared less one, which turns the mark of a closed column into the greatest of all.
	keepLeast := func(value, least reg.VecVirtual) {
		if float {
			build.VMINPD(least, value, least) // a NaN leaves least as it is
			return
		}
		lower := build.YMM()
		build.VPCMPGTQ(value, least, lower)
		build.VBLENDVPD(lower, value, least, least)
	}
	least := [2]reg.VecVirtual{build.YMM(), build.YMM()}
	for _, half := range least {
		if build.VMOVDQA(forbidden, half); !float {
			build.VPADDQ(minusOne, half, half)
		}
	}
	while("next", param("count"), 8, func() {
		for k, half := range least {
			through, known, better, source := build.YMM(), build.YMM(), build.YMM(), build.YMM()
			build.VMOVDQU(at(cost, 32*k), through)
			build.VMOVDQU(at(distance, 32*k), known)
			if float {
				const less = 0x11
				build.VSUBPD(at(price, 32*k), through, through)
				build.VADDPD(offset, through, through)
				build.VCMPPD(operand.U8(less), known, through, better)
			} else {
				barred := build.YMM()
				build.VPCMPEQQ(forbidden, through, barred)
				build.VPSUBQ(at(price, 32*k), through, through)
				build.VPADDQ(offset, through, through)
				build.VPCMPGTQ(through, known, better)
				build.VPANDN(better, barred, better)
			}
			build.VBLENDVPD(better, through, known, known)
			build.VMOVDQU(known, at(distance, 32*k))
			build.VMOVDQU(at(from, 32*k), source)
			build.VBLENDVPD(better, row, source, source)
			if build.VMOVDQU(source, at(from, 32*k)); !float {
				build.VPADDQ(minusOne, known, known)
			}
			keepLeast(known, half)
		}
		for _, pointer := range []reg.Register{distance, price, cost, from} {
			advance(pointer, 64)
		}
	})
	keepLeast(least[1], least[0])
	for _, exchange := range []uint8{0x4e, 0xb1} {
		build.VPERMQ(operand.U8(exchange), least[0], least[1])
		keepLeast(least[1], least[0])
	}
	word := build.GP64()
	if build.VMOVQ(least[0].AsX(), word); !float {
		build.INCQ(word)
	}
	build.Store(word, build.ReturnIndex(0))
	leave()
}
