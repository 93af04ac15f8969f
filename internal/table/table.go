// Package table splits a text file into a matrix of parsed formulas. It knows
// the encodings, comments, brackets and separators that docs/formats.md lists.
//
// [Read] settles the layout. Where the text has two readings that both give a
// matrix, it refuses to choose. [Table.Parse] then parses one cell at a time,
// so that the trees of a large matrix are never in memory together.
package table

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// Limits on a table. Past one of them the error matches [fault.ErrTooLarge].
const (
	MaxBytes     = 128 << 20  // of text
	MaxDimension = 10_000_000 // declared rows, columns or variables
	MaxWritten   = 2_000_000  // rows or columns that a text writes out
)

// Error is a fault at one place in the text.
type Error struct {
	Line, Column int // from 1; the column counts characters
	// Err gives the cause. It matches one of the kinds in package
	// fault, unless the caller of [Table.Parse] chose another kind.
	Err error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d, column %d: %v", e.Line, e.Column, e.Err) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Short is a length in bytes that so few cells have that each can be
// remembered.
const Short = 3

// Table is a text whose layout is settled.
type Table struct {
	Rows, Cols int
	// Nonzeros counts the cells that are not plainly zero, and Long those of
	// them that have more than [Short] bytes.
	Nonzeros, Long int
	// Notes tell of choices that the reader of the answer may want to check,
	// such as a skipped title. [Table.Parse] may add more.
	Notes []string
	// RowLabels and ColLabels are nil unless the text has them.
	RowLabels, ColLabels []string

	opts       Options
	source     string // as decoded
	text       string // source with spaces for its comments, byte for byte
	directives directives
	layout     layout
	budget     Budget
	saved      int // matrices that Octave's comments announce
}

// span is a range of byte offsets in the text.
type span struct{ start, end int }

// Read reads all of r, which comes from [Decode], and finds its rows and cells.
// A guess at its size, or 0, only saves a copy. A fault in the text is an
// [*Error]. Time and memory are linear in the length of the text.
func Read(r io.Reader, size int64) (*Table, error) { return read(r, size, Options{}) }

func read(r io.Reader, size int64, opts Options) (*Table, error) {
	if opts.Grammar == nil {
		opts.Grammar = expr.Parse
	}
	source, err := readAll(r, int(min(max(size, 1<<12), MaxBytes+1)))
	if err != nil {
		return nil, err
	}
	// Word processors and web pages end lines with these too.
	for _, end := range []string{"\v", "\f", "\u0085", "\u2028", "\u2029"} {
		source = strings.ReplaceAll(source, end, "\n")
	}
	t := &Table{opts: opts, source: strings.TrimSuffix(source, "\x1a")} // the end-of-file mark of DOS
	for _, step := range []func() error{t.blankComments, t.findLayout, t.checkShape} {
		if err := step(); err != nil {
			return nil, t.locate(err)
		}
	}
	return t, nil
}

// readAll reads in chunks, so that refusing an endless input takes no more
// memory than the limit itself.
func readAll(r io.Reader, size int) (string, error) {
	var chunks []string
	for total := 0; ; size = min(2*size, 1<<22) {
		var chunk strings.Builder
		chunk.Grow(size)
		n, err := io.Copy(&chunk, io.LimitReader(r, int64(size)))
		if err != nil {
			return "", err
		}
		if n == 0 {
			return strings.Join(chunks, ""), nil
		}
		if total += int(n); total > MaxBytes {
			return "", faultAt(0, fault.ErrTooLarge, "the text is longer than the limit of %d MiB; Matrix Market has no such limit", MaxBytes>>20)
		}
		chunks = append(chunks, chunk.String())
	}
}

// faultAt returns an error at an offset in the text, for locate to finish.
func faultAt(offset int, kind error, format string, args ...any) error {
	return &expr.Error{Offset: offset, Kind: kind, Reason: fmt.Sprintf(format, args...)}
}

// shifted moves a fault in a cell to the cell's place in the text.
func shifted(err error, start int) error {
	var at *expr.Error
	if errors.As(err, &at) {
		return &expr.Error{Offset: start + at.Offset, Kind: at.Kind, Reason: at.Reason}
	}
	return err
}

// locate gives a fault its line and column.
func (t *Table) locate(err error) error {
	var at *expr.Error
	if !errors.As(err, &at) {
		return err
	}
	offset := min(at.Offset, len(t.source))
	if r, size := utf8.DecodeRuneInString(t.source[offset:]); r == utf8.RuneError && size == 1 {
		err = faultAt(offset, fault.ErrSyntax, "the byte %#x is not UTF-8: save the file as UTF-8", t.source[offset])
	}
	start := strings.LastIndexByte(t.source[:offset], '\n') + 1
	return &Error{Line: t.line(offset), Column: expr.Column(t.source[start:], offset-start), Err: err}
}

func (t *Table) line(offset int) int { return strings.Count(t.source[:offset], "\n") + 1 }

func (t *Table) note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

func (t *Table) of(s span) string { return t.text[s.start:s.end] }

// trim drops the white space around s.
func (t *Table) trim(s span) span {
	s.start = s.end - len(strings.TrimLeftFunc(t.of(s), unicode.IsSpace))
	s.end = s.start + len(strings.TrimRightFunc(t.of(s), unicode.IsSpace))
	return s
}

// firstLine returns the first line of s that is not blank, trimmed, and what
// follows that line.
func (t *Table) firstLine(s span) (line, rest span) {
	line = span{t.trim(s).start, s.end}
	if length := strings.IndexByte(t.of(line), '\n'); length >= 0 {
		line.end = line.start + length
	}
	return t.trim(line), span{line.end, s.end}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
