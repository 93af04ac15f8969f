// Command _asm writes the amd64 kernels of package kernel. It is a module of
// its own, so that importers of the library never fetch avo.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// stripStride is the constant of the same name in package kernel, in bytes.
const stripStride = (3*256 + 8) * 8

func main() {
	build.ConstraintExpr("!purego")
	tileIFMA("tileIFMASingle", 12, 1, 1)
	tileIFMA("tileIFMADouble", 6, 2, 1)
	tileIFMA("tileIFMAWide", 6, 2, 2)
	tilePaired()
	pairSums()
	finishIFMA("finishIFMASingle", 1)
	finishIFMA("finishIFMADouble", 2)
	finishWide()
	prefetchRows()
	scaleIFMA()
	scaleWide()
	dotIFMA()
	tileAVX2()
	scaleAVX2()
	dotAVX2()
	transposition := byteTransposition()
	blocks("blocksOfA", transposition, false)
	blocks("blocksOfB", transposition, true)
	tileGFNI(transposition)
	lookUpAVX2()
	narrowKernels()
	gatherIFMA("gatherIFMASingle", 1)
	gatherIFMA("gatherIFMADouble", 2)
	gatherAVX2()
	relaxAVX2("relaxIntegersAVX2", false)
	relaxAVX2("relaxFloatsAVX2", true)
	build.Generate()
}

func function(name, signature, doc string) {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Doc(name + " " + doc)
	build.Pragma("noescape")
}

func param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

func advance(pointer reg.Register, bytes int) { build.ADDQ(operand.U32(bytes), pointer) }

// repeat runs body count times. count must be positive.
func repeat(label string, count reg.Register, body func()) {
	build.Label(label)
	body()
	build.DECQ(count)
	build.JNZ(operand.LabelRef(label))
}

// while runs body for as long as count is at least step, and takes step off it.
func while(label string, count reg.Register, step int, body func()) {
	build.Label(label)
	build.CMPQ(count, operand.U32(step))
	build.JL(operand.LabelRef(label + "Done"))
	body()
	build.SUBQ(operand.U32(step), count)
	build.JMP(operand.LabelRef(label))
	build.Label(label + "Done")
}

func leave() {
	build.VZEROUPPER()
	build.RET()
}

func prefetchRows() {
	function("prefetchRows", "func(c *uint64, stride, rows int)", "asks for 16 words of each row. stride is in bytes.")
	c, stride := param("c"), param("stride")
	repeat("row", param("rows"), func() {
		for _, offset := range []int{0, 64, 120} {
			build.PREFETCHT0(at(c, offset))
		}
		build.ADDQ(stride, c)
	})
	build.RET()
}
