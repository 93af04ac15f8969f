package main

import (
	"bufio"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// printJSON writes one value on one line.
func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// plural returns "1 variable" or "2 variables".
func plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}

// checkOutput finds out, before any long work, whether writeFile is going to
// fail, or to destroy the input.
func (in *input) checkOutput(path string) error {
	info, err := os.Stat(path)
	if err == nil {
		if file, ok := in.reader.(*os.File); ok {
			if read, err := file.Stat(); err == nil && read.Mode().IsRegular() && os.SameFile(read, info) {
				return fmt.Errorf("cannot write %s: it is the input file", path)
			}
		}
		if !info.Mode().IsRegular() && !info.IsDir() {
			return nil
		}
	}
	temporary, _, err := createBeside(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	discard(temporary)
	return nil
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
	// A device or a pipe has no content to protect, and must not be replaced.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err == nil {
			err = errors.Join(fill(file), file.Close())
		}
		return cannotWrite(path, err)
	}
	temporary, target, err := createBeside(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer discard(temporary)
	for _, step := range []func() error{
		func() error { return fill(temporary) }, temporary.Sync, temporary.Close, ctx.Err,
		func() error { return os.Rename(temporary.Name(), target) },
	} {
		if err := step(); err != nil {
			return cannotWrite(path, err)
		}
	}
	return nil
}

// cannotWrite names the file that the user asked for, not the temporary one.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// temporaries has the names of the files that an interrupt must remove.
var temporaries sync.Map

// createBeside creates a temporary file that can be renamed to target, which is
// path with its links followed. It has the permissions of any file there.
func createBeside(path string) (temporary *os.File, target string, err error) {
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	var existing fs.FileInfo
	// Renaming would get round a file's write protection, so try that first.
	if file, err := os.OpenFile(target, os.O_WRONLY, 0); err == nil {
		existing, _ = file.Stat() // without it the default permissions serve
		file.Close()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, "", err
	}
	name := filepath.Join(filepath.Dir(target), ".edmonds-"+rand.Text()+".tmp")
	temporaries.Store(name, true)
	if temporary, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		temporaries.Delete(name)
		return nil, "", err
	}
	if existing != nil {
		_ = temporary.Chmod(existing.Mode().Perm()) // some file systems have no permissions
	}
	return temporary, target, nil
}

// discard removes a temporary file, if it has not been renamed.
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
