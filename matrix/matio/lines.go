package matio

import (
	"bufio"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

const (
	maxEntries = 100_000_000 // stored in a file of numbers
	maxLine    = 1 << 20     // in bytes
	// A gzip file may hold freePackedEntries nonzeros, and entriesPerPackedByte
	// more for each of its bytes. Only a file that repeats itself has more.
	freePackedEntries    = 1 << 22
	entriesPerPackedByte = 16
)

// modulusComment follows the % or # of a comment that states a modulus.
const modulusComment = "edmonds:modulus "

// fileReader is what the readers of the formats of numbers share. It goes
// through a file line by line, and through each line word by word.
type fileReader struct {
	header
	numbers
	input  *table.Input
	budget budget
	opts   *Options
	// directive, if not nil, reads what follows marketComment on a line.
	directive func(text string) error

	scanner     *bufio.Scanner
	line        string
	lineNumber  int
	start, end  int // of the current word in line
	bits, bytes int64
	noted       map[string]bool
	// If the last line was a plain entry, it is not in line. These stand in for
	// start and len(line); otherwise the length is 0.
	plainColumn, plainLength int
}

// header says what kind of numbers a file has, in the words of Matrix Market.
type header struct {
	array    bool
	values   string // pattern, integer, real or complex
	symmetry symmetry
}

// run calls the reader of one format, gives its error a place, and completes
// the numbers.
func (m *fileReader) run(read func() error, longestLine int) (*numbers, error) {
	m.scanner = bufio.NewScanner(m.input)
	m.scanner.Buffer(make([]byte, 1<<16), longestLine)
	err := read()
	// The scanner hands over a partial line before it reports a failure.
	switch failure := m.scanner.Err(); {
	case errors.Is(failure, bufio.ErrTooLong):
		err = cause(matrix.ErrTooLarge, "the line is longer than the limit of %d MiB", longestLine>>20)
		return nil, &table.Error{Line: m.lineNumber + 1, Column: 1, Err: err}
	case failure != nil:
		return nil, failure
	case err != nil && m.plainLength > 0:
		return nil, &table.Error{Line: m.lineNumber, Column: m.plainColumn, Err: err}
	case err != nil:
		return nil, &table.Error{Line: max(1, m.lineNumber), Column: expr.Column(m.line, m.start), Err: err}
	}
	if m.opts.Fractions {
		m.simplify()
	}
	if m.opts.Note != nil && m.opts.Entries == Constant {
		if note := m.precision.Note(m.opts.Fractions); note != "" {
			m.opts.note("%s", note)
		}
	}
	m.mirror(m.symmetry)
	repeats, err := m.merge(m.values == "pattern")
	if repeats > 0 && m.values == "pattern" {
		m.opts.note("the pattern repeats some places (%d lines); each counts once", repeats)
	}
	return &m.numbers, err
}

// noteOnce gives a note about the current line, unless an earlier line had it.
func (m *fileReader) noteOnce(text string) {
	if m.noted == nil {
		m.noted = map[string]bool{}
	}
	if !m.noted[text] {
		m.noted[text] = true
		m.opts.note("line %d: %s", m.lineNumber, text)
	}
}

// scan moves to the next line, but leaves it in the scanner.
func (m *fileReader) scan() bool {
	if !m.scanner.Scan() {
		return false
	}
	m.lineNumber++
	m.bytes += int64(len(m.scanner.Bytes()))
	return true
}

// takeLine makes the scanner's line the current one.
func (m *fileReader) takeLine() {
	m.line, m.start, m.end = m.scanner.Text(), 0, 0
	m.plainLength = 0
}

func (m *fileReader) nextLine() bool {
	if !m.scan() {
		m.start = len(m.line)
		return false
	}
	m.takeLine()
	return true
}

// nextData moves to the next line that is neither blank nor a comment. At the
// end of the file the error names what was wanted or, if that is "", is io.EOF.
func (m *fileReader) nextData(wanted string) error {
	for m.nextLine() {
		if found, err := m.hasData(); found || err != nil {
			return err
		}
	}
	if wanted == "" {
		return io.EOF
	}
	return cutShort(wanted)
}

func cutShort(wanted string) error {
	return cause(ErrSyntax, "the file ends before %s: is it cut short?", wanted)
}

// hasData reports whether the current line is neither blank nor a comment.
func (m *fileReader) hasData() (bool, error) {
	text := strings.TrimLeftFunc(m.line, table.IsBlank)
	if text != "" && isComment(text) && strings.HasPrefix(text[1:], modulusComment) {
		var err error
		m.modulus, err = table.ParseModulus(strings.TrimSpace(text[1+len(modulusComment):]))
		return false, err
	}
	if rest, ok := strings.CutPrefix(text, marketComment); ok && m.directive != nil {
		return false, m.directive(rest)
	}
	return text != "" && !isComment(text), nil
}

func isComment(text string) bool { return text[0] == '%' || text[0] == '#' }

// endOfFile checks that only comments follow.
func (m *fileReader) endOfFile(format string, args ...any) error {
	err := m.nextData("")
	if err == nil {
		m.word()
		return cause(ErrSyntax, format, args...)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// word returns the next word of the line, or "" at its end.
func (m *fileReader) word() string {
	rest := strings.TrimLeftFunc(m.line[m.end:], table.IsBlank)
	m.start = len(m.line) - len(rest)
	length := 0
	for length < len(rest) && ' ' < rest[length] && rest[length] <= '~' {
		length++
	}
	if more := strings.IndexFunc(rest[length:], table.IsBlank); more >= 0 {
		rest = rest[:length+more]
	}
	m.end = m.start + len(rest)
	return rest
}

// current quotes the current word for a message.
func (m *fileReader) current() string { return expr.Excerpt(m.line[m.start:m.end]) }

// endOfLine checks that only a comment follows.
func (m *fileReader) endOfLine(form string) error {
	if extra := m.word(); extra != "" && !isComment(extra) {
		return cause(ErrSyntax, "unexpected %s: this line should have only %s", m.current(), form)
	}
	return nil
}

// whole reads a whole number. One that overflows is returned as math.MaxInt.
func whole(word, what string) (int, error) {
	n, err := strconv.ParseUint(strings.TrimPrefix(word, "+"), 10, strconv.IntSize-1)
	switch {
	case word == "":
		return 0, cause(ErrSyntax, "the line ends before the %s", what)
	case errors.Is(err, strconv.ErrSyntax):
		return 0, cause(ErrSyntax, "the %s must be a whole number, but is %s", what, expr.Excerpt(word))
	}
	return int(n), nil
}

// index reads a number from 1 to size, and returns one less.
func index(word, what string, size int) (int, error) {
	n, err := whole(word, what)
	if err == nil && (n < 1 || n > size) {
		return 0, cause(matrix.ErrShape, "the %s %s is out of range: it must be from 1 to %d",
			what, expr.Excerpt(word), size)
	}
	return n - 1, err
}

func (m *fileReader) bounded(what string, limit int) (int, error) {
	n, err := whole(m.word(), what)
	if err == nil && n > limit {
		return 0, cause(matrix.ErrTooLarge, "the %s, %s, is past the limit of %d", what, m.current(), limit)
	}
	return n, err
}

// readShape reads the numbers of rows and of columns.
func (m *fileReader) readShape() (err error) {
	if m.rows, err = m.bounded("number of rows", table.MaxDimension); err != nil {
		return err
	}
	if m.cols, err = m.bounded("number of columns", table.MaxDimension); err != nil {
		return err
	}
	if m.symmetry != general && m.rows != m.cols {
		return cause(matrix.ErrShape, "a %s matrix must be square, but this one is %d×%d",
			symmetryNames[m.symmetry], m.rows, m.cols)
	}
	return nil
}

// readPlace reads a row and a column.
func (m *fileReader) readPlace() (place, error) {
	row, err := index(m.word(), "row index", m.rows)
	if err != nil {
		return 0, err
	}
	col, err := index(m.word(), "column index", m.cols)
	return placeOf(row, col), err
}

// entryAt returns an entry whose value is written at a column of this line.
func (m *fileReader) entryAt(p place, column int) entry {
	if column > math.MaxUint8 {
		column = 1
	}
	return entry{place: p, line: int32(min(m.lineNumber, math.MaxInt32)), column: uint8(column)}
}

// store adds an entry, unless it is zero. The file says that it has at most
// count, but room is made as they come, because that may be false.
func (m *fileReader) store(e entry, count int) error {
	if m.isZero(e.value()) {
		return nil
	}
	if m.symmetry != general && e.place.row() == e.place.col() {
		if err := m.checkDiagonal(e.value()); err != nil {
			return err
		}
	}
	if len(m.entries) == cap(m.entries) {
		m.entries = slices.Grow(m.entries, min(count-len(m.entries), 3*len(m.entries)+1024))
	}
	if m.entries = append(m.entries, e); len(m.entries)%sampleLines == 0 {
		return m.checkPacked(len(m.entries))
	}
	return nil
}

func (m *fileReader) checkDiagonal(v value) error {
	if m.symmetry == skewSymmetric {
		return cause(ErrSyntax, "the banner says skew-symmetric, but this entry on the diagonal is not zero")
	}
	if m.symmetry == hermitian && v.exponent == isLong && m.exact(v).im != nil {
		// Published files do this, so it is no error.
		m.noteOnce("the banner says hermitian, but the diagonal is not real; it was read as stored")
	}
	return nil
}

// checkPacked refuses a gzip file that fills the memory with few bytes.
func (m *fileReader) checkPacked(stored int) error {
	const entriesPerLong = 8 // in memory
	packed := m.input.PackedBytes()
	if packed > 0 && int64(stored)+entriesPerLong*int64(len(m.longs)) > freePackedEntries+entriesPerPackedByte*packed {
		return cause(matrix.ErrTooLarge,
			"%d bytes of gzip unpack to %d entries, which is past the limit: if it is a matrix, unpack it first",
			packed, stored)
	}
	return nil
}
