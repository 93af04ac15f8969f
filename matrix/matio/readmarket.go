package matio

import (
	"bufio"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

const (
	maxEntries    = 100_000_000 // stored in a Matrix Market file
	maxLine       = 1 << 20     // in bytes
	marketComment = "%edmonds:" // begins a comment of WriteMarket
)

// header is what a Matrix Market banner says.
type header struct {
	array    bool
	values   string // pattern, integer, real or complex
	symmetry symmetry
}

// marketReader reads a file line by line, and each line word by word.
type marketReader struct {
	header
	numbers
	fieldName string
	budget    budget
	opts      *Options

	scanner     *bufio.Scanner
	line        string
	lineNumber  int
	start, end  int // of the current word in line
	bits, bytes int64
	noted       bool // that a Hermitian diagonal is not real
}

// readMarket reads a file whose banner follows that many other lines.
func readMarket(r io.Reader, before int, fieldName string, b budget, opts *Options) (*numbers, error) {
	m := &marketReader{scanner: bufio.NewScanner(r), fieldName: fieldName, budget: b, opts: opts}
	m.scanner.Buffer(make([]byte, 1<<16), maxLine)
	if err := m.read(before); err != nil {
		// The scanner hands over a partial line before it reports a failure.
		if failure := m.scanner.Err(); errors.Is(failure, bufio.ErrTooLong) {
			return nil, &table.Error{Line: m.lineNumber + 1, Column: 1, Err: cause(matrix.ErrTooLarge, "the line is longer than the limit of 1 MiB")}
		} else if failure != nil {
			return nil, failure
		}
		return nil, &table.Error{Line: m.lineNumber, Column: expr.Column(m.line, m.start), Err: err}
	}
	m.mirror(m.symmetry)
	repeats, err := m.merge(m.values == "pattern")
	if repeats > 0 && m.values == "pattern" {
		opts.note("the pattern repeats some places (%d lines); each counts once", repeats)
	}
	return &m.numbers, err
}

func (m *marketReader) read(before int) error {
	for range before + 1 {
		m.nextLine()
	}
	if err := m.readBanner(); err != nil {
		return err
	}
	if err := m.nextData("the size line"); err != nil {
		return err
	}
	count, err := m.readSize()
	if err != nil {
		return err
	}
	row, col := m.symmetry.firstRow(0), 0 // the next place of an array
	for done := range count {
		if err := m.nextData(""); errors.Is(err, io.EOF) {
			return cause(ErrSyntax, "the file ends after %d of its %d entries: is it cut short?", done, count)
		} else if err != nil {
			return err
		}
		if !m.array {
			if row, col, err = m.readPlace(); err != nil {
				return err
			}
		}
		if err := m.readValue(row, col); err != nil {
			return err
		}
		if row++; row == m.rows {
			col++
			row = m.symmetry.firstRow(col)
		}
		if done+1 == sampleLines {
			if err := m.budget.forMarket(m.entries, count, m.symmetry); err != nil {
				return err
			}
		}
		// Room is made as entries come, because the count may be false.
		if len(m.entries) == cap(m.entries) {
			m.entries = slices.Grow(m.entries, min(count-done-1, 3*len(m.entries)+16))
		}
	}
	switch err := m.nextData(""); {
	case err == nil:
		m.word()
		return cause(ErrSyntax, "there are more entries than the %d that the size line calls for", count)
	case errors.Is(err, io.EOF):
		return m.scanner.Err()
	default:
		return err
	}
}

func (m *marketReader) nextLine() bool {
	if !m.scanner.Scan() {
		m.start = len(m.line)
		return false
	}
	m.line, m.start, m.end = m.scanner.Text(), 0, 0
	m.lineNumber++
	m.bytes += int64(len(m.line))
	return true
}

// nextData moves to the next line that is neither blank nor a comment. At the
// end of the file the error names what was wanted or, if that is "", is io.EOF.
func (m *marketReader) nextData(wanted string) error {
	for m.nextLine() {
		switch text := strings.TrimLeftFunc(m.line, isBlank); {
		case strings.HasPrefix(text, marketComment):
			if err := m.readComment(text[len(marketComment):]); err != nil {
				return err
			}
		case text != "" && text[0] != '%' && text[0] != '#':
			return nil
		}
	}
	if wanted == "" {
		return io.EOF
	}
	return cause(ErrSyntax, "the file ends before %s: is it cut short?", wanted)
}

func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a'
}

// word returns the next word of the line, or "" at its end.
func (m *marketReader) word() string {
	rest := strings.TrimLeftFunc(m.line[m.end:], isBlank)
	m.start = len(m.line) - len(rest)
	length := 0
	for length < len(rest) && ' ' < rest[length] && rest[length] <= '~' {
		length++
	}
	if more := strings.IndexFunc(rest[length:], isBlank); more >= 0 {
		rest = rest[:length+more]
	}
	m.end = m.start + len(rest)
	return rest
}

// endOfLine checks that only a comment follows.
func (m *marketReader) endOfLine(form string) error {
	if extra := m.word(); extra != "" && extra[0] != '%' && extra[0] != '#' {
		return cause(ErrSyntax, "unexpected %s: this line should have only %s", expr.Excerpt(extra), form)
	}
	return nil
}

// keyword reads one of the choices, in any letter case.
func (m *marketReader) keyword(choices ...string) (string, error) {
	word := m.word()
	if lower := strings.ToLower(word); slices.Contains(choices, lower) {
		return lower, nil
	}
	return "", cause(ErrSyntax, "expected %s in the banner, found %s", strings.Join(choices, " or "), expr.Excerpt(word))
}

func (m *marketReader) readBanner() error {
	for word := "%"; word != "" && !strings.HasSuffix(strings.ToLower(word), "market"); {
		word = m.word()
	}
	var words [4]string
	for i, choices := range [][]string{
		{"matrix"}, {"coordinate", "array"}, {"real", "integer", "pattern", "complex", "double", "unsigned-integer"}, symmetryNames,
	} {
		var err error
		if words[i], err = m.keyword(choices...); err != nil {
			return err
		}
	}
	m.array, m.values = words[1] == "array", strings.TrimPrefix(words[2], "unsigned-")
	m.symmetry = symmetry(slices.Index(symmetryNames, words[3]))
	if m.values == "double" {
		m.values = "real"
	}
	if m.array && m.values == "pattern" {
		return cause(ErrSyntax, "an array cannot be a pattern")
	}
	return m.endOfLine("five words")
}

// whole reads a whole number. One that overflows is returned as math.MaxInt.
func (m *marketReader) whole(what string) (int, error) {
	word := m.word()
	n, err := strconv.ParseUint(strings.TrimPrefix(word, "+"), 10, strconv.IntSize-1)
	switch {
	case word == "":
		return 0, cause(ErrSyntax, "the line ends before the %s", what)
	case errors.Is(err, strconv.ErrSyntax):
		return 0, cause(ErrSyntax, "the %s must be a whole number, but is %s", what, expr.Excerpt(word))
	}
	return int(n), nil
}

func (m *marketReader) bounded(what string, limit int) (int, error) {
	n, err := m.whole(what)
	if err == nil && n > limit {
		return 0, cause(matrix.ErrTooLarge, "the %s, %s, is past the limit of %d", what, expr.Excerpt(m.line[m.start:m.end]), limit)
	}
	return n, err
}

// readSize returns the number of entries that follow.
func (m *marketReader) readSize() (count int, err error) {
	if m.rows, err = m.bounded("number of rows", table.MaxDimension); err != nil {
		return 0, err
	}
	if m.cols, err = m.bounded("number of columns", table.MaxDimension); err != nil {
		return 0, err
	}
	if m.symmetry != general && m.rows != m.cols {
		return 0, cause(matrix.ErrShape, "a %s matrix must be square, but this one is %d×%d", symmetryNames[m.symmetry], m.rows, m.cols)
	}
	if m.array {
		stored := arraySize(m.rows, m.cols, m.symmetry)
		if stored > maxEntries {
			return 0, cause(matrix.ErrTooLarge, "an array of %d entries is past the limit of %d", stored, maxEntries)
		}
		return int(stored), m.endOfLine("the rows and columns of the array")
	}
	if count, err = m.bounded("number of entries", maxEntries); err != nil {
		return 0, err
	}
	return count, m.endOfLine("the numbers of rows, columns and entries")
}

// arraySize returns the number of entries that an array file stores.
func arraySize(rows, cols int, s symmetry) int64 {
	if s == general {
		return int64(rows) * int64(cols)
	}
	longest := int64(rows - s.firstRow(0))
	return longest * (longest + 1) / 2
}

// readPlace returns a row and a column, from 0.
func (m *marketReader) readPlace() (row, col int, err error) {
	if row, err = m.index("row index", m.rows); err == nil {
		col, err = m.index("column index", m.cols)
	}
	return row, col, err
}

func (m *marketReader) index(what string, size int) (int, error) {
	n, err := m.whole(what)
	if err == nil && (n < 1 || n > size) {
		return 0, cause(matrix.ErrShape, "the %s %s is out of range: it must be from 1 to %d", what, expr.Excerpt(m.line[m.start:m.end]), size)
	}
	return n - 1, err
}

func (m *marketReader) number(what string) (expr.Decimal, error) {
	word := m.word()
	if word == "" {
		return expr.Decimal{}, cause(ErrSyntax, "the line ends before the %s: is the file cut short, or the banner wrong?", what)
	}
	d, err := expr.ParseDecimal(word)
	if err != nil {
		if errors.Is(err, ErrSyntax) && strings.Contains(word, ",") {
			return d, cause(ErrSyntax, "%v: Matrix Market takes a decimal point, and no thousands separator", err)
		}
		return d, err
	}
	if m.bits += int64(d.Bits()); expr.OverBudget(m.bits, m.bytes) {
		return d, cause(matrix.ErrTooLarge, "%s", expr.OverBudgetReason)
	}
	return d, nil
}

// readValue reads the rest of an entry's line, and stores the entry.
func (m *marketReader) readValue(row, col int) (err error) {
	re, im, form := expr.Decimal{Digits: "1"}, expr.Decimal{}, "a row and a column, as the banner says pattern"
	if m.values != "pattern" {
		if re, err = m.number("value"); err != nil {
			return err
		}
		form = "one entry"
	}
	e := entry{place: placeOf(row, col), line: int32(min(m.lineNumber, math.MaxInt32)), column: int32(expr.Column(m.line, m.start))}
	if m.values == "complex" {
		if im, err = m.number("imaginary part"); err != nil {
			return err
		}
	}
	if e.value = m.decimal(re, im); m.isZero(e.value) {
		return m.endOfLine(form)
	}
	switch {
	case m.values == "integer" && !m.isInteger(e.value):
		return cause(ErrSyntax, "the banner says integer, but %s is not one", expr.Excerpt(m.line[m.start:m.end]))
	case row == col && m.symmetry == skewSymmetric:
		return cause(ErrSyntax, "the banner says skew-symmetric, but this entry on the diagonal is not zero")
	case row == col && m.symmetry == hermitian && !m.noted && m.exact(e.value).im != nil:
		m.noted = true // published files do this, so it is no error
		m.opts.note("line %d: the banner says hermitian, but the diagonal is not real; it was read as stored", m.lineNumber)
	}
	m.entries = append(m.entries, e)
	return m.endOfLine(form)
}

// readComment reads a comment of WriteMarket, after its prefix.
func (m *marketReader) readComment(text string) error {
	key, rest, _ := strings.Cut(strings.TrimSpace(text), " ")
	switch key {
	case "field":
		if rest != m.fieldName {
			return cause(matrix.ErrField, "the matrix was written over %s, but is being read over %s", expr.Excerpt(rest), m.fieldName)
		}
		return nil
	case "entries":
		if m.written.UnmarshalText([]byte(rest)) != nil {
			return cause(ErrSyntax, "%s is not a reading", expr.Excerpt(rest))
		}
		return nil
	case "variable":
		return m.readVariable()
	}
	return cause(ErrSyntax, "unknown directive %s: expected field, entries or variable", expr.Excerpt(key))
}

// readVariable reads `%edmonds:variable ROW COLUMN "NAME"`. A variable that
// occurs nowhere has row and column 0.
func (m *marketReader) readVariable() error {
	m.word()
	row, err := m.bounded("row index", table.MaxDimension)
	if err != nil {
		return err
	}
	col, err := m.bounded("column index", table.MaxDimension)
	if err != nil {
		return err
	}
	name, err := strconv.Unquote(strings.TrimSpace(m.line[m.end:]))
	if err != nil || name == "" {
		return cause(ErrSyntax, "expected the variable's name in quotes")
	}
	d := declared{entry: entry{line: int32(min(m.lineNumber, math.MaxInt32)), column: 1}, name: name, unused: row == 0 || col == 0}
	if !d.unused {
		d.place = placeOf(row-1, col-1)
	}
	m.variables = append(m.variables, d)
	return nil
}
