package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// width is the size of a vector in bytes, for kernels that are written once for AVX2 and AVX-512.
type width int

const (
	ymm width = 32
	zmm width = 64
)

func (w width) String() string {
	if w == ymm {
		return "AVX2"
	}
	return "AVX512"
}

func (w width) vector() reg.VecVirtual {
	if w == ymm {
		return build.YMM()
	}
	return build.ZMM()
}

func (w width) zero() reg.VecVirtual {
	if w == ymm {
		return zeroYMM()
	}
	return zeroZMM()
}

func (w width) move(from, to operand.Op) {
	if w == ymm {
		build.VMOVDQU(from, to)
	} else {
		build.VMOVDQU64(from, to)
	}
}

func (w width) load(source operand.Mem) reg.VecVirtual {
	x := w.vector()
	w.move(source, x)
	return x
}

// broadcast fills a vector by one of the VPBROADCAST instructions.
func (w width) broadcast(instruction func(...operand.Op), source operand.Mem) reg.VecVirtual {
	x := w.vector()
	instruction(source, x)
	return x
}

// apply returns the result of an instruction with two sources, in the assembler's order.
func (w width) apply(instruction func(...operand.Op), second, first operand.Op) reg.VecVirtual {
	x := w.vector()
	instruction(second, first, x)
	return x
}
