//go:build !linux

package main

import "os"

// filterCrashes has nothing to do where no limit is read.
func filterCrashes() (stderr *os.File, finish func()) { return os.Stderr, func() {} }
