//go:build !linux

package main

import (
	"math"
	"os"
)

// freeAddressSpace returns how many more bytes the process may map.
func freeAddressSpace() int64 { return math.MaxInt64 }

// filterCrashes has nothing to do where no limit is read.
func filterCrashes() (stderr *os.File, finish func()) { return os.Stderr, func() {} }
