package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"

	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// limitsInMemory is how many times the limit of one allocation must fit in the memory
// of the process, which also holds the input, earlier allocations and garbage.
const limitsInMemory = 2

// addMemoryFlag defines -memory, and sets *bytes to its default.
func addMemoryFlag(flags *flag.FlagSet, bytes *int64) {
	*bytes = defaultMemory()
	usage := fmt.Sprintf("refuse work that needs more than `GIB` gibibytes at once; the default\n"+
		"is %d, or half of what GOMEMLIMIT or, on Linux, ulimit -v leaves", work.DefaultMemory>>30)
	flags.Func("memory", usage, func(text string) error {
		gibibytes, err := strconv.ParseFloat(text, 64)
		if err != nil || !(gibibytes >= 0.001 && gibibytes <= 1<<30) {
			return errors.New("it must be a number of gibibytes, such as 0.5 or 32")
		}
		*bytes = int64(gibibytes * (1 << 30))
		return nil
	})
}

// defaultMemory returns the limit of one allocation, in bytes.
func defaultMemory() int64 {
	return min(work.DefaultMemory, max(1<<20, debug.SetMemoryLimit(-1)/limitsInMemory))
}

// fitAddressSpace tells the garbage collector of a limit on the address space,
// because the runtime cannot recover from passing it. A quarter is kept back
// for stacks and for gaps in the heap. It returns how far the heap may grow
// while a file is read, or 0 for no limit: a list that grows needs room for
// itself, its copy and the gaps that earlier copies left.
func fitAddressSpace() (readingHeap int64) {
	free := max(1<<20, freeAddressSpace())
	if free == math.MaxInt64 {
		return 0
	}
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), free/4*3))
	return free / 4
}

// checkHeap returns an error if the live heap and more bytes are past a limit
// other than 0.
func checkHeap(limit, more int64) error {
	past := func() bool {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		return live[0].Value.Uint64()+uint64(more) > uint64(limit)
	}
	if limit == 0 || !past() {
		return nil
	}
	// The figure is that of the last collection.
	if more <= limit {
		if runtime.GC(); !past() {
			return nil
		}
	}
	return fmt.Errorf("%w: reading it takes over %d MiB, which is all that ulimit -v allows", matrix.ErrTooLarge, limit>>20)
}
