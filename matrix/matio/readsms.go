package matio

import (
	"errors"
	"io"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix"
)

// readSMS reads the format of LinBox and SpaSM: "ROWS COLUMNS M", then a line
// "ROW COLUMN VALUE" for each entry, and then "0 0 0".
func (m *fileReader) readSMS() error {
	m.values = "real"
	if err := m.nextData("the size line"); err != nil {
		return err
	}
	if err := m.readShape(); err != nil {
		return err
	}
	for count := 0; count <= maxEntries; count++ {
		e, plain, err := m.nextEntry()
		if errors.Is(err, io.EOF) {
			return cause(ErrSyntax, `the SMS file ends without its last line, "0 0 0": is it cut short? `+
				"For a table with a variable in its first row, put commas between the entries")
		}
		if err == nil && !plain {
			if words := [...]string{m.word(), m.word(), m.word()}; words == [...]string{"0", "0", "0"} {
				if err := m.endOfLine(`"0 0 0"`); err != nil {
					return err
				}
				return m.endOfFile(`there is more after the line "0 0 0", which ends an SMS file`)
			}
			m.end = 0
			e, err = m.readTriple()
		}
		if err == nil {
			err = m.store(e, maxEntries)
		}
		if err != nil {
			return err
		}
	}
	return cause(matrix.ErrTooLarge, "there are more entries than the limit of %d", maxEntries)
}

func (m *fileReader) readTriple() (e entry, err error) {
	p, err := m.readPlace()
	if err != nil {
		return e, err
	}
	v, err := m.fraction(m.word())
	if err != nil {
		return e, err
	}
	e = m.entryAt(p, expr.Column(m.line, m.start))
	e.set(v)
	return e, m.endOfLine("a row, a column and a value")
}
