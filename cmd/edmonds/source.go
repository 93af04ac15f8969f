package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"

	"github.com/edmonds/edmonds/internal/table"
)

// source is a file or a pipe that can be read more than once.
type source struct {
	ctx        context.Context
	name       string // for messages
	reader     io.Reader
	file       *os.File // nil for standard input
	regular    bool
	size       int64 // of a regular file
	mostHeap   int64
	untilCheck int      // bytes to read before the heap is looked at again
	recorded   [][]byte // what has come out of a pipe
}

func openSource(ctx context.Context, c *console, path string) (*source, error) {
	if path == "-" {
		return &source{ctx: ctx, name: "standard input", reader: c.stdin, mostHeap: c.readingHeap}, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err == nil && info.IsDir() {
		err = fmt.Errorf("%s is a directory, not a file", path)
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return &source{
		ctx: ctx, name: path, reader: file, file: file,
		regular: info.Mode().IsRegular(), size: info.Size(), mostHeap: c.readingHeap,
	}, nil
}

func (s *source) close() {
	if s.file != nil {
		s.file.Close()
	}
}

// fromStart returns a reader of the whole content.
func (s *source) fromStart() (io.Reader, error) {
	if s.regular {
		_, err := s.file.Seek(0, io.SeekStart)
		return table.Budgeted{Reader: s, Budget: s.reserve, Size: s.size}, err
	}
	var parts []io.Reader
	for _, chunk := range s.recorded {
		parts = append(parts, bytes.NewReader(chunk))
	}
	return table.Budgeted{Reader: io.MultiReader(append(parts, s)...), Budget: s.reserve}, nil
}

// reserve returns an error if the user has interrupted, or if there is no room
// to build something of that size. That needs less to spare than a list that grows.
func (s *source) reserve(bytes int64) error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	return checkHeap(2*s.mostHeap, bytes)
}

// Read reads on from the underlying file, unless the user has interrupted or
// memory is running out.
func (s *source) Read(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	if s.untilCheck <= 0 {
		if err := checkHeap(s.mostHeap, 0); err != nil {
			return 0, err
		}
		s.untilCheck = 1 << 18
	}
	n, err := s.reader.Read(p)
	s.untilCheck -= n
	if n > 0 && !s.regular {
		s.recorded = append(s.recorded, bytes.Clone(p[:n]))
	}
	if errors.Is(err, io.EOF) && !s.regular {
		s.reader = bytes.NewReader(nil) // a terminal would wait for a second end
	}
	return n, err
}

// named puts the file's name before an error, in place of the package's.
func (s *source) named(err error) error { return &namedError{s.name, err} }

var packagePrefix = regexp.MustCompile(`^((matio|field|ncrank|freefield|symbolic|pencil|edmonds): )+`)

// namedError is an error about a file or a flag.
type namedError struct {
	name string
	err  error
}

func (e *namedError) Error() string {
	return e.name + ": " + packagePrefix.ReplaceAllString(e.err.Error(), "")
}

func (e *namedError) Unwrap() error { return e.err }
