package main

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"
)

// destination is where the path of an output leads.
//
// A file is replaced in one step, so that it is never half written. That would
// destroy a file that something is already writing to, such as a log that is
// standard output. So a path that leads to an open descriptor is written through
// it, and a device or a pipe is written as it is.
type destination struct {
	path       string // with its links followed; it need not exist
	descriptor int    // of this process, or noDescriptor
	inPlace    bool   // it is not to be replaced
}

const noDescriptor = -1

// descriptorPath matches the name of an open file, with its process if it says so, and its number.
var descriptorPath = regexp.MustCompile(`^(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d+)$`)

// locate follows links one at a time, because the last may dangle, and because
// one that names a descriptor looks like a link to the file that it has open.
func locate(path string) (destination, error) {
	const mostLinks = 255
	for range mostLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		if err != nil {
			return destination{}, err
		}
		path = filepath.Join(folder, name)
		if match := descriptorPath.FindStringSubmatch(path); match != nil {
			d := destination{path: path, descriptor: noDescriptor, inPlace: true}
			if match[1] == "" || match[1] == strconv.Itoa(os.Getpid()) {
				d.descriptor, err = strconv.Atoi(match[2])
			}
			return d, err
		}
		target, err := os.Readlink(path)
		if err != nil {
			return describeFile(path), nil
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target // Join would drop a link before ".."
		}
	}
	return destination{}, errors.New("too many levels of symbolic links")
}

// describeFile returns the destination for a path that is no link.
func describeFile(path string) destination {
	d := destination{path: path, descriptor: noDescriptor}
	info, err := os.Stat(path)
	if err != nil {
		return d
	}
	if d.inPlace = !info.Mode().IsRegular(); !d.inPlace {
		d.descriptor = descriptorWriting(info)
		d.inPlace = d.descriptor != noDescriptor
	}
	return d
}

// open opens a destination that is written in place.
func (d destination) open() (*os.File, error) {
	if d.descriptor != noDescriptor {
		return duplicate(d.descriptor)
	}
	return os.OpenFile(d.path, os.O_WRONLY|os.O_APPEND, 0)
}

// replacesFile reports whether writeFile would put a new file at path.
func replacesFile(path string) bool {
	d, err := locate(path)
	return err == nil && !d.inPlace
}

// replaceSameFile reports whether writing the second path would undo writing the first.
func replaceSameFile(first, second string) bool {
	a, errA := locate(first)
	b, errB := locate(second)
	if errA != nil || errB != nil || a.inPlace || b.inPlace || filepath.Base(a.path) != filepath.Base(b.path) {
		return false
	}
	folderA, errA := os.Stat(filepath.Dir(a.path))
	folderB, errB := os.Stat(filepath.Dir(b.path))
	return errA == nil && errB == nil && os.SameFile(folderA, folderB)
}

// checkOutput finds out, before any long work, whether writeFile is going to
// fail, or to spoil this source.
func (s *source) checkOutput(path string) error {
	info, err := os.Stat(path)
	if file, ok := s.reader.(*os.File); ok && err == nil && info.Mode().IsRegular() {
		if read, err := file.Stat(); err == nil && os.SameFile(read, info) {
			return fmt.Errorf("cannot write %s: it is the input file", path)
		}
	}
	isPipe := err == nil && info.Mode()&fs.ModeNamedPipe != 0
	var file *os.File
	switch d, err := locate(path); {
	case err != nil:
		return cannotWrite(path, err)
	case isPipe && d.descriptor == noDescriptor: // opening and closing it would end its reader's input
		return cannotWrite(path, mayWrite(d.path))
	case d.inPlace:
		if file, err = d.open(); err == nil {
			err = file.Close()
		}
		return cannotWrite(path, err)
	default:
		if file, err = createBeside(d.path); err == nil {
			discard(file)
		}
		return cannotWrite(path, err)
	}
}

// writeFile gives path the bytes that write produces. If anything fails, or ctx
// ends, a file that was there stays whole.
func writeFile(ctx context.Context, path string, write func(io.Writer) error) error {
	fill := func(file *os.File) error {
		buffered := bufio.NewWriterSize(stoppable{ctx, file}, 1<<16)
		if err := write(buffered); err != nil {
			return err
		}
		return buffered.Flush()
	}
	d, err := locate(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	if !d.inPlace {
		return cannotWrite(path, replace(ctx, d.path, fill))
	}
	file, err := d.open()
	if err == nil {
		err = cmp.Or(fill(file), file.Close())
	}
	return cannotWrite(path, err)
}

// replace fills a temporary file, and renames it to target.
func replace(ctx context.Context, target string, fill func(*os.File) error) error {
	temporary, err := createBeside(target)
	if err != nil {
		return err
	}
	write := func() error { return fill(temporary) }
	for _, step := range []func() error{write, temporary.Sync, temporary.Close, ctx.Err} {
		if err := step(); err != nil {
			discard(temporary)
			return err
		}
	}
	defer temporaries.Delete(temporary.Name())
	// No earlier check can tell that this will fail, as it does on a mount point.
	if err := os.Rename(temporary.Name(), target); err != nil {
		return fmt.Errorf("%w; the output is kept as %s", errors.Unwrap(err), temporary.Name())
	}
	return nil
}

// cannotWrite names the file that the user asked for, not the temporary one.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// temporaries has the names of the files that an interrupt must remove.
var temporaries sync.Map

// createBeside creates a temporary file that can be renamed to target. It has
// the permissions of any file there.
func createBeside(target string) (*os.File, error) {
	var existing fs.FileInfo
	// Renaming would get round a file's write protection, so try that first.
	if file, err := os.OpenFile(target, os.O_WRONLY, 0); err == nil {
		existing, _ = file.Stat() // without it the default permissions serve
		file.Close()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	name := filepath.Join(filepath.Dir(target), ".edmonds-"+rand.Text()+".tmp")
	temporaries.Store(name, true)
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		temporaries.Delete(name)
		return nil, err
	}
	if existing != nil {
		_ = temporary.Chmod(existing.Mode().Perm()) // some file systems have no permissions
	}
	return temporary, nil
}

// discard closes and removes a temporary file.
func discard(temporary *os.File) {
	temporary.Close()
	os.Remove(temporary.Name())
	temporaries.Delete(temporary.Name())
}

func removeTemporaries() {
	for name := range temporaries.Range {
		os.Remove(name.(string))
	}
}

// stoppable is a writer that fails once its context ends.
type stoppable struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(p)
}
