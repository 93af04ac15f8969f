//go:build !unix

package main

import (
	"errors"
	"io/fs"
	"os"
)

// Here no path names a descriptor, and a file that is open cannot be replaced.

func duplicate(int) (*os.File, error) { return nil, errors.ErrUnsupported }

func descriptorWriting(fs.FileInfo) int { return noDescriptor }

func mayWrite(string) error { return nil }
