// Package table splits a text file into a matrix of parsed formulas, for every
// reader of matrices. docs/formats.md has the rules. Where a text has two
// readings that both give a matrix, it refuses to choose; where one is far
// likelier, it takes that and leaves a note.
//
// A text goes through five steps. [Open] takes the first three:
//
//  1. Decode it and tell its format (decode.go, gzip.go, input.go).
//  2. Put spaces in place of its comments (comments.go, directives.go). Offsets
//     stay as they are, so every later step works on spans of the one text.
//  3. Find its [layout], which is where its rows and cells are (find.go). The
//     kinds are tried in turn: LaTeX (latex.go), drawn brackets (drawn.go), a
//     table with labels (labels.go), a program (program.go), and plain lines
//     (delimited.go), each of them perhaps under a title (title.go). A kind
//     offers its plausible layouts, and layout.go picks the one that fits.
//
// [Table.Parse] takes the other two, a cell at a time, so that the trees of a
// large matrix are never in memory together:
//
//  4. Spell the cell in the grammar of package expr, and parse it (spelling.go).
//  5. Survey the cells for what may be misread, and refuse that (survey.go,
//     lookalikes.go) or note it (notes.go, rounding.go).
package table

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// Limits on a table. Past one of them the error matches [fault.ErrTooLarge].
const (
	MaxBytes     = 128 << 20  // of text
	MaxDimension = 10_000_000 // declared rows, columns or variables
	MaxWritten   = 2_000_000  // rows or columns that a text writes out
)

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

	opts    Options
	field   fieldFacts
	budget  Budget
	source  string // as decoded
	text    string // source with spaces for its comments, byte for byte
	layout  layout
	pattern patternText // if integers are bit patterns

	// What the text says of itself.
	directives        directives
	stated            *ring      // by a program; nil if there is none
	declaredSeparator separators // by a spreadsheet; 0 if there is none
	saved             int        // matrices that Octave's comments announce
	compact           bool       // it is from Macaulay2, which prints x^2 as x2
	juliaUnit         bool       // a number ends in im, so that im alone is imaginary too
}

// span is a range of byte offsets in the text.
type span struct{ start, end int }

// read takes the whole of r. A guess at its size, or 0, only saves a copy.
func read(r io.Reader, size int64, facts fieldFacts, opts Options) (*Table, error) {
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
	t := &Table{opts: opts, field: facts, source: strings.TrimSuffix(source, "\x1a")} // the end-of-file mark of DOS
	steps := []func() error{t.blankComments, t.preparePatterns, t.findLayout, t.checkShape, t.checkField}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, t.locate(err)
		}
	}
	t.juliaUnit = strings.Contains(t.text, "im") && digitThenIm.MatchString(t.text)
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
			return "", faultAt(0, fault.ErrTooLarge,
				"the text is longer than the limit of %d MiB; a Matrix Market file may be longer", MaxBytes>>20)
		}
		chunks = append(chunks, chunk.String())
	}
}

func (t *Table) line(offset int) int { return strings.Count(t.source[:offset], "\n") + 1 }

func (t *Table) note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

func (t *Table) of(s span) string { return t.text[s.start:s.end] }

// head returns enough of s to match a prefix against.
func (t *Table) head(s span) string { return t.text[s.start:min(s.end, s.start+512)] }

// unpadded returns s without the spaces, separators and quotes around it.
func (t *Table) unpadded(s span) string { return strings.TrimFunc(t.of(s), isPadding) }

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
