//go:build !linux

package main

import "math"

// freeAddressSpace returns how many more bytes the process may map.
func freeAddressSpace() int64 { return math.MaxInt64 }
