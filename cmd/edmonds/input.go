package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

// fileHelp describes FILE, for the help of each command that takes one.
const fileHelp = `FILE is a Matrix Market file, or text with one row on each line, or a matrix
pasted from Python, Sage, Mathematica, MATLAB or Julia. Write - for standard
input. Decimals are exact. A complex Matrix Market file is read over Q(i).`

// matrixFlags are -field, -entries and -memory.
type matrixFlags struct {
	field   *fieldFlag
	entries matio.Entries
	memory  int64 // in bytes
}

func addMatrixFlags(flags *flag.FlagSet) *matrixFlags {
	m := &matrixFlags{field: addFieldFlag(flags)}
	flags.TextVar(&m.entries, "entries", matio.Constant, "the reading `E` of a matrix of numbers:"+`
  constant  the numbers themselves (the default)
  generic   each nonzero is its own variable: structural rank
  mixed     integers stay, and other nonzeros are variables
  skew      x at (i,j) and -x at (j,i) for each nonzero pair`)
	addMemoryFlag(flags, &m.memory)
	return m
}

// input is a matrix file that is open, with all that a command needs to work
// on it.
type input struct {
	*matrixFlags
	*console
	*source
	progress *progress
}

// open opens the file of a command. The caller must close the result.
func (m *matrixFlags) open(ctx context.Context, c *console, path string) (*input, error) {
	s, err := openSource(ctx, c, path)
	if err != nil {
		return nil, err
	}
	return &input{matrixFlags: m, console: c, source: s, progress: startProgress(c)}, nil
}

func (in *input) close() {
	in.progress.stop()
	in.source.close()
}

// overInput is overField for a job that calls readSpace. If the file turns out
// to be complex, it changes Q to Q(i) and starts the job again.
func overInput[J any](in *input, job J,
	rational func(J, field.Field[*big.Rat]) error,
	finite func(J, field.Field[uint64]) error,
	gaussian func(J, field.Field[[]*big.Rat]) error,
) error {
	err := overField(in.field, job, rational, finite, gaussian)
	if !errors.Is(err, matio.ErrComplex) {
		return err
	}
	if in.field.finite != nil {
		return fmt.Errorf("%w; leave out -field to work over Q(i)", err)
	}
	in.field.gaussian = true
	return overField(in.field, job, rational, finite, gaussian)
}

// readSpace reads the matrix. Its errors name the file, and match matio's.
func readSpace[E any](in *input, f field.Field[E]) (*matrix.Space[E], error) {
	if in.regular { // otherwise the user may be typing
		in.progress.show("reading " + in.name)
	}
	if err := in.checkBanner(); err != nil {
		return nil, in.named(err)
	}
	r, err := in.fromStart()
	if err != nil {
		return nil, in.named(err)
	}
	var notes []string
	a, err := matio.Read(r, f, &matio.Options{Entries: in.entries, Note: func(text string) { notes = append(notes, text) }})
	if err != nil {
		return nil, in.named(err)
	}
	in.note(notes...)
	in.recorded = nil
	return a, nil
}

// checkBanner refuses a .mtx file whose banner is lost, which would otherwise
// pass for a table of three columns.
func (in *input) checkBanner() error {
	if !strings.EqualFold(filepath.Ext(in.name), ".mtx") {
		return nil
	}
	r, err := in.fromStart()
	if err != nil {
		return err
	}
	if r, err = table.Decode(r); err != nil {
		return err
	}
	head, err := io.ReadAll(io.LimitReader(r, 1<<16))
	if err == nil && !bytes.Contains(bytes.ToLower(head), []byte("market")) {
		return errors.New("line 1, column 1: a .mtx file must begin with a banner, such as %%MatrixMarket matrix coordinate real general")
	}
	return err
}

// note tells the user of choices that were made in reading the file.
func (in *input) note(notes ...string) {
	for _, text := range notes {
		in.progress.print(fmt.Sprintf("edmonds: note: %s: %s\n", in.name, text))
	}
}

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
	return &source{ctx: ctx, name: path, reader: file, file: file, regular: info.Mode().IsRegular(), size: info.Size(), mostHeap: c.readingHeap}, nil
}

func (s *source) close() {
	if s.file != nil {
		s.file.Close()
	}
}

// fromStart returns a reader of the whole content, until readSpace succeeds.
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
