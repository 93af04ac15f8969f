package matio

import (
	"errors"
	"io"
	"math/big"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

// number reads one real number of a file.
func (m *fileReader) number(word, what string) (value, error) {
	if word == "" {
		return value{}, cause(ErrSyntax,
			"the line ends before the %s: is the file cut short, or the banner wrong?", what)
	}
	d, err := expr.ParseDecimal(word)
	switch {
	case err == nil:
		return m.accept(d)
	case table.IsNotFinite(word) && m.opts.Entries == Constant:
		return value{}, cause(ErrSyntax, "%v: for the structural rank, use -entries generic (matio.Generic)", err)
	case table.IsNotFinite(word):
		if strings.Contains(strings.ToLower(word), "nan") {
			m.noteOnce("NaN was taken for an unknown that is not zero; write 0 if there is no entry")
		}
		return value{digits: 1, exponent: isNotFinite}, nil
	case errors.Is(err, ErrSyntax) && strings.Contains(word, ","):
		return value{}, cause(ErrSyntax,
			"%v: %s takes a decimal point, and no thousands separator", err, m.input.Format)
	}
	return value{}, err
}

// accept holds a decimal against the limit on the size of all numbers.
func (m *fileReader) accept(d expr.Decimal) (value, error) {
	bytes := m.bytes
	if packed := m.input.PackedBytes(); packed > 0 {
		bytes = min(bytes, entriesPerPackedByte*packed)
	}
	if m.bits += int64(d.Bits()); expr.OverBudget(m.bits, bytes) {
		return value{}, cause(matrix.ErrTooLarge, "%s", expr.OverBudgetReason)
	}
	m.precision.Add(d)
	return m.decimal(d), nil
}

// fraction is number for a word that may also be a quotient, such as -2/3.
func (m *fileReader) fraction(word string) (value, error) {
	above, below, found := strings.Cut(word, "/")
	v, err := m.number(above, "value")
	if err != nil || !found {
		return v, err
	}
	divisor, err := m.number(below, "denominator")
	if err != nil {
		return v, err
	}
	if m.isZero(divisor) || !m.isInteger(v) || !m.isInteger(divisor) {
		return v, cause(ErrSyntax, "%s is not a fraction", expr.Excerpt(word))
	}
	return m.long(new(big.Rat).Quo(m.exact(v).re, m.exact(divisor).re), nil), nil
}

// plainEntry reads the scanner's line if it is just what nearly every line of a
// large file is: a place within the matrix and, unless the file is a pattern, a
// small integer. It allocates nothing, and leaves every fault to the full reader.
func (m *fileReader) plainEntry() (e entry, ok bool) {
	line := m.scanner.Bytes()
	row, at := plainNumber(line, 0)
	col, at := plainNumber(line, at)
	if row < 1 || row > int64(m.rows) || col < 1 || col > int64(m.cols) {
		return e, false
	}
	e = m.entryAt(placeOf(int(row-1), int(col-1)), at+1)
	if e.digits = 1; m.values != "pattern" {
		sign := int64(1)
		if at+1 < len(line) && line[at] == '-' && line[at+1] > ' ' {
			sign, at = -1, at+1
		}
		if e.digits, at = plainNumber(line, at); e.digits <= 0 {
			return e, false
		}
		e.digits *= sign
	}
	return e, at == len(line)
}

// plainNumber reads up to 18 digits with the spaces around them, and returns
// where they end. The number is −1 if line[at:] begins with anything else.
func plainNumber(line []byte, at int) (n int64, end int) {
	for at < len(line) && (line[at] == ' ' || line[at] == '\t') {
		at++
	}
	start := at
	for ; at < len(line) && line[at]-'0' <= 9; at++ {
		n = 10*n + int64(line[at]-'0')
	}
	end = at
	for end < len(line) && (line[end] == ' ' || line[end] == '\t') {
		end++
	}
	if at == start || at-start > 18 || end == at && at < len(line) {
		return -1, at
	}
	return n, end
}

// nextEntry moves to the next line with data, or returns io.EOF. If that line is
// a plain entry it is returned, and otherwise it becomes the current line.
func (m *fileReader) nextEntry() (e entry, plain bool, err error) {
	mayBePlain := !m.array && m.values != "complex"
	for m.scan() {
		if mayBePlain {
			if e, plain = m.plainEntry(); plain {
				m.plainColumn, m.plainLength = int(e.column), len(m.scanner.Bytes())
				return e, true, nil
			}
		}
		m.takeLine()
		if found, err := m.hasData(); found || err != nil {
			return e, false, err
		}
	}
	m.start, m.plainColumn = len(m.line), m.plainLength+1
	return e, false, io.EOF
}
