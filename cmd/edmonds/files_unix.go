//go:build unix

package main

import (
	"errors"
	"io/fs"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// duplicate returns a file that writes where a descriptor does, at its offset.
func duplicate(descriptor int) (*os.File, error) {
	if descriptor == unix.Stderr {
		descriptor = int(os.Stderr.Fd()) // filterCrashes may have moved it
	}
	flags, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFL, 0)
	var status unix.Stat_t
	if err == nil {
		err = unix.Fstat(descriptor, &status)
	}
	// The runtime's own descriptors, for polling, are of no type of file.
	if err != nil || flags&unix.O_ACCMODE == unix.O_RDONLY || status.Mode&unix.S_IFMT == 0 {
		return nil, errors.New("that descriptor is not open for writing")
	}
	copied, err := unix.Dup(descriptor)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(copied), "descriptor "+strconv.Itoa(descriptor)), nil
}

// descriptorWriting returns a descriptor of this process that is open for writing
// to a file, or noDescriptor. It tries those that every shell can redirect.
func descriptorWriting(file fs.FileInfo) int {
	for descriptor := 1; descriptor <= 9; descriptor++ {
		open, err := duplicate(descriptor)
		if err != nil {
			continue
		}
		info, err := open.Stat()
		open.Close()
		if err == nil && os.SameFile(file, info) {
			return descriptor
		}
	}
	return noDescriptor
}

// mayWrite returns an error if the permissions of a path forbid writing.
func mayWrite(path string) error { return unix.Access(path, unix.W_OK) }
