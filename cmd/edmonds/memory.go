package main

import (
	"errors"
	"flag"
	"math"
	"runtime/debug"
	"strconv"

	"github.com/edmonds/edmonds/internal/work"
)

// stepsInMemory is how many times the limit of one step must fit in the memory
// of the process, which also holds the input, earlier steps and garbage.
const stepsInMemory = 2

// addMemoryFlag defines -memory, and sets *bytes to its default.
func addMemoryFlag(flags *flag.FlagSet, bytes *int64) {
	*bytes = defaultMemory()
	usage := "refuse a step that needs more than `GIB` gibibytes; the default is 8,\nor half of what GOMEMLIMIT or, on Linux, ulimit -v leaves"
	flags.Func("memory", usage, func(text string) error {
		gibibytes, err := strconv.ParseFloat(text, 64)
		if err != nil || !(gibibytes >= 0.001 && gibibytes <= 1<<30) {
			return errors.New("it must be a number of gibibytes, such as 0.5 or 32")
		}
		*bytes = int64(gibibytes * (1 << 30))
		return nil
	})
}

// defaultMemory returns the limit of one step, in bytes.
func defaultMemory() int64 {
	return min(work.DefaultMemory, max(1<<20, debug.SetMemoryLimit(-1)/stepsInMemory))
}

// fitAddressSpace tells the garbage collector of a limit on the address space,
// because the runtime cannot recover from passing it. A quarter is kept back
// for stacks and for gaps in the heap.
func fitAddressSpace() {
	if free := freeAddressSpace(); free < math.MaxInt64 {
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), max(0, free)/4*3))
	}
}
