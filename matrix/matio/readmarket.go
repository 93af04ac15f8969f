package matio

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

const marketComment = "%edmonds:" // begins a comment of WriteMarket

// marketReader reads Matrix Market.
type marketReader struct {
	*fileReader
	fieldName string
}

func (m *marketReader) read() error {
	m.directive = m.readComment
	for range m.input.Before + 1 {
		if m.nextLine(); strings.Contains(m.line, modulusComment) {
			if _, err := m.hasData(); err != nil {
				return err
			}
		}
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
		e, plain, err := m.nextEntry()
		if plain {
			err = m.store(e, count)
		} else if err == nil {
			err = m.readEntry(placeOf(row, col), count)
		} else if errors.Is(err, io.EOF) {
			err = cause(ErrSyntax, "the file ends after %d of its %d entries: is it cut short?", done, count)
		}
		if err == nil && done+1 == sampleLines {
			err = m.budget.forMarket(m.entries, count, m.symmetry)
		}
		if err != nil {
			return err
		}
		if row++; row == m.rows {
			col++
			row = m.symmetry.firstRow(col)
		}
	}
	return m.endOfFile("there are more entries than the %d that the size line calls for", count)
}

// keyword reads one of the choices, in any letter case.
func (m *marketReader) keyword(choices ...string) (string, error) {
	word := m.word()
	if lower := strings.ToLower(word); slices.Contains(choices, lower) {
		return lower, nil
	}
	return "", cause(ErrSyntax,
		"expected %s in the banner, found %s", strings.Join(choices, " or "), expr.Excerpt(word))
}

func (m *marketReader) readBanner() error {
	for word := "%"; word != "" && !strings.HasSuffix(strings.ToLower(word), "market"); {
		word = m.word()
	}
	var words [4]string
	for i, choices := range [][]string{
		{"matrix"}, {"coordinate", "array"}, {"real", "integer", "pattern", "complex", "double", "unsigned-integer"},
		symmetryNames,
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

// readSize returns the number of entries that follow.
func (m *marketReader) readSize() (count int, err error) {
	if err := m.readShape(); err != nil {
		return 0, err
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

// readEntry reads the current line, and stores its entry. That of an array is at p.
func (m *marketReader) readEntry(p place, count int) (err error) {
	if !m.array {
		if p, err = m.readPlace(); err != nil {
			return err
		}
	}
	v := value{digits: 1}
	if m.values != "pattern" {
		if v, err = m.number(m.word(), "value"); err != nil {
			return err
		}
	}
	e := m.entryAt(p, expr.Column(m.line, m.start))
	if m.values == "complex" {
		im, err := m.number(m.word(), "imaginary part")
		if err != nil {
			return err
		}
		v = m.complex(v, im)
	}
	if m.values == "integer" && !m.isInteger(v) {
		return cause(ErrSyntax, "the banner says integer, but %s is not one", m.current())
	}
	e.set(v)
	if err := m.store(e, count); err != nil {
		return err
	}
	if m.values == "pattern" {
		return m.skipValue()
	}
	return m.endOfLine("one entry")
}

// skipValue passes over a value in a pattern. Published graphs have them, and
// other programs ignore them. Here that takes a note, and somebody to hear it.
func (m *marketReader) skipValue() error {
	before := m.end
	if _, err := expr.ParseDecimal(m.word()); err == nil && m.opts.Note != nil {
		m.noteOnce("the banner says pattern, so the values in the file were ignored; to use them, change it to real")
	} else {
		m.end = before
	}
	return m.endOfLine("a row and a column, as the banner says pattern")
}

// readComment reads a comment of WriteMarket, after its prefix.
func (m *marketReader) readComment(text string) error {
	key, rest, _ := strings.Cut(strings.TrimSpace(text), " ")
	switch key {
	case "field":
		if rest != m.fieldName {
			return cause(&FieldError{Stated: rest}, "the matrix was written over %s, but is being read over %s",
				expr.Excerpt(rest), m.fieldName)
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
	d := declared{entry: m.entryAt(0, 1), name: name, unused: row == 0 || col == 0}
	if !d.unused {
		d.place = placeOf(row-1, col-1)
	}
	m.variables = append(m.variables, d)
	return nil
}
