package matio

import (
	"cmp"
	"slices"

	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

// maxAlistLine leaves room for the weights of all columns on one line.
const maxAlistLine = 64 << 20

// readAlist reads MacKay's format for parity checks. It has the numbers of
// columns and of rows; the largest weight of a column and of a row; the weight
// of each column and of each row; the rows that each column has a 1 in; and the
// same ones again, row by row. Zeros that pad a list are optional.
func (m *fileReader) readAlist() (err error) {
	m.values = "pattern"
	var sizes [4]int
	for i, what := range []string{"number of columns", "number of rows", "largest weight", "largest weight"} {
		if err := m.skipToWord("the " + what); err != nil {
			return err
		}
		if sizes[i], err = m.bounded(what, table.MaxDimension); err != nil {
			return err
		}
	}
	m.cols, m.rows = sizes[0], sizes[1]
	colWeights, count, err := m.readWeights(m.cols, sizes[2])
	if err != nil {
		return err
	}
	rowWeights, countByRows, err := m.readWeights(m.rows, sizes[3])
	if err != nil {
		return err
	}
	if count != countByRows {
		return cause(ErrSyntax,
			"the weights of the columns add up to %d, but those of the rows to %d", count, countByRows)
	}
	if err := m.readColumnLists(colWeights, count); err != nil {
		return err
	}
	if err := m.checkRowLists(rowWeights); err != nil {
		return err
	}
	for m.skipToWord("") == nil {
		if m.word() != "0" {
			return cause(ErrSyntax, "unexpected %s after the list of the last row", m.current())
		}
	}
	return nil
}

// skipToWord goes on to another line if this one has no more words.
func (m *fileReader) skipToWord(wanted string) error {
	if word := m.word(); word != "" && !isComment(word) {
		m.end = m.start
		return nil
	}
	return m.nextData(wanted)
}

func (m *fileReader) readWeights(length, largest int) (weights []int32, total int, err error) {
	for range length {
		if err := m.skipToWord("the last weight"); err != nil {
			return nil, 0, err
		}
		weight, err := whole(m.word(), "weight")
		if err != nil {
			return nil, 0, err
		}
		if weight > largest {
			return nil, 0, cause(ErrSyntax, "the weight %s is above the largest, which the file gives as %d",
				m.current(), largest)
		}
		if total += weight; total > maxEntries {
			return nil, 0, cause(matrix.ErrTooLarge, "the weights add up to more than the limit of %d", maxEntries)
		}
		weights = append(weights, int32(weight))
	}
	return weights, total, nil
}

// listed reads the next index of a list, after any padding.
func (m *fileReader) listed(what string, size int) (int, error) {
	for {
		if err := m.skipToWord("the end of the lists of columns and rows"); err != nil {
			return 0, err
		}
		if word := m.word(); word != "0" {
			return index(word, what, size)
		}
	}
}

func (m *fileReader) readColumnLists(weights []int32, count int) error {
	for col, weight := range weights {
		for range weight {
			row, err := m.listed("row index", m.rows)
			if err != nil {
				return err
			}
			e := m.entryAt(placeOf(row, col), m.start+1)
			e.digits = 1
			if err := m.store(e, count); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkRowLists holds the second half of the file against the first.
func (m *fileReader) checkRowLists(weights []int32) error {
	m.sort()
	rest := m.entries
	var seen []bool
	for row, weight := range weights {
		count := 0
		for count < len(rest) && rest[count].place.row() == row {
			count++
		}
		if count != int(weight) {
			return cause(ErrSyntax, "row %d has the weight %d, but %d columns list it", row+1, weight, count)
		}
		seen = append(seen[:0], make([]bool, count)...)
		for range weight {
			col, err := m.listed("column index", m.cols)
			if err != nil {
				return err
			}
			at, found := slices.BinarySearchFunc(rest[:count], col, func(e entry, col int) int {
				return cmp.Compare(e.place.col(), col)
			})
			if !found {
				return cause(ErrSyntax, "row %d lists column %d, which does not list that row", row+1, col+1)
			}
			if seen[at] {
				return cause(ErrSyntax, "row %d lists column %d twice", row+1, col+1)
			}
			seen[at] = true
		}
		rest = rest[count:]
	}
	return nil
}
