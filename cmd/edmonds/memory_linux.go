package main

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// freeAddressSpace returns how many more bytes the process may map. The Go
// runtime takes over a gibibyte as it starts.
func freeAddressSpace() int64 {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &limit); err != nil || limit.Cur >= math.MaxInt64 {
		return math.MaxInt64
	}
	var pages int64
	if sizes, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(sizes), &pages) // if it fails, the limit alone is the best guess
	}
	return int64(limit.Cur) - pages*int64(os.Getpagesize())
}
