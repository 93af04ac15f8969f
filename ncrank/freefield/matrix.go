package freefield

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
)

// maxMatrixSize bounds the sum of the sizes of the entries.
const maxMatrixSize = 4_000_000

var errMatrixSize = because(matrix.ErrTooLarge, "the matrix has more than %d gates once it is written out without powers", maxMatrixSize)

// Matrix is a rectangular matrix of formulas over a field. It never changes,
// and stores only the entries that it was given. Its zero value is not usable.
type Matrix[E any] struct {
	field      field.Field[E]
	rows, cols int
	entries    []entry // in the order of comparePlaces
	size       int
}

type entry struct {
	row, col int
	formula  *Formula
}

func comparePlaces(a, b entry) int {
	return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.col, b.col))
}

// NewMatrix returns the matrix over f with the given rows, which must have one
// length. A nil entry is zero.
func NewMatrix[E any](f field.Field[E], rows [][]*Formula) (*Matrix[E], error) {
	if f == nil {
		return nil, public(errNilField)
	}
	var entries []entry
	cols := 0
	for i, row := range rows {
		if cols = len(rows[0]); len(row) != cols {
			return nil, public(because(matrix.ErrShape, "rows[%d] has %d entries, and rows[0] has %d", i, len(row), cols))
		}
		for j, formula := range row {
			if formula != nil {
				entries = append(entries, entry{i, j, formula})
			}
		}
	}
	return assemble(f, len(rows), cols, entries)
}

// FromSpace returns a linear matrix as a matrix of formulas.
func FromSpace[E any](a *matrix.Space[E]) (*Matrix[E], error) {
	if a.Field() == nil {
		return nil, public(errNilMatrix)
	}
	rows, cols := a.Dims()
	return assemble(a.Field(), rows, cols, linearEntries(a))
}

// linearEntries returns one entry for each term of a.
func linearEntries[E any](a *matrix.Space[E]) (entries []entry) {
	f := a.Field()
	for term := range a.Terms() {
		formula := Element(f, term.Coef)
		switch {
		case term.Var == matrix.Constant:
		case f.Equal(term.Coef, f.One()):
			formula = variable(a.Name(term.Var))
		case f.Equal(term.Coef, f.Neg(f.One())):
			formula = variable(a.Name(term.Var)).Neg()
		default:
			formula = formula.Mul(variable(a.Name(term.Var)))
		}
		entries = append(entries, entry{term.Row, term.Col, formula})
	}
	return entries
}

// assemble sums the entries that share a place. It reorders them.
func assemble[E any](f field.Field[E], rows, cols int, entries []entry) (*Matrix[E], error) {
	slices.SortStableFunc(entries, comparePlaces)
	a := &Matrix[E]{field: f, rows: rows, cols: cols}
	for len(entries) > 0 {
		first, sum := entries[0], entries[0].formula
		for entries = entries[1:]; len(entries) > 0 && comparePlaces(first, entries[0]) == 0; entries = entries[1:] {
			sum = sum.Add(entries[0].formula)
		}
		if err := a.put(first.row, first.col, sum); err != nil {
			return nil, public(fmt.Errorf("%s: %w", placeName(first), err))
		}
	}
	return a, nil
}

// put adds an entry after all the others.
func (a *Matrix[E]) put(row, col int, formula *Formula) error {
	if err := formula.fault(); err != nil {
		return err
	}
	if a.size += formula.size; a.size > maxMatrixSize {
		return errMatrixSize
	}
	a.entries = append(a.entries, entry{row, col, formula})
	return nil
}

// placeName counts from 1, as messages about files do.
func placeName(at entry) string {
	return fmt.Sprintf("the entry in row %d, column %d", at.row+1, at.col+1)
}

var errNilMatrix = because(matrix.ErrShape, "the matrix is nil or empty")

func (a *Matrix[E]) check() error {
	if a == nil || a.field == nil {
		return public(errNilMatrix)
	}
	return nil
}

// single returns the 1×1 matrix of a formula.
func single[E any](f field.Field[E], formula *Formula) (*Matrix[E], error) {
	if f == nil {
		return nil, public(errNilField)
	}
	a := &Matrix[E]{field: f, rows: 1, cols: 1}
	return a, public(a.put(0, 0, formula))
}

// Field returns the field of the constants.
func (a *Matrix[E]) Field() field.Field[E] { return a.field }

// Dims returns the numbers of rows and columns.
func (a *Matrix[E]) Dims() (rows, cols int) { return a.rows, a.cols }

// At returns the entry in row i and column j, counted from 0. It panics if
// there is no such place.
func (a *Matrix[E]) At(i, j int) *Formula {
	if err := a.checkPlace(i, j); err != nil {
		panic(err)
	}
	if k, found := slices.BinarySearchFunc(a.entries, entry{row: i, col: j}, comparePlaces); found {
		return a.entries[k].formula
	}
	return Int(0)
}

func (a *Matrix[E]) checkPlace(i, j int) error {
	if i < 0 || i >= a.rows || j < 0 || j >= a.cols {
		return public(because(matrix.ErrShape, "(%d, %d) is outside a %d×%d matrix", i, j, a.rows, a.cols))
	}
	return nil
}

// Vars returns the names of the variables, in order of appearance row by row.
func (a *Matrix[E]) Vars() []string {
	return variablesOf(func(yield func(*Formula) bool) {
		for k := 0; k < len(a.entries) && yield(a.entries[k].formula); k++ {
		}
	})
}

// String returns every entry, in the form [[1, x], [y, x*y]].
func (a *Matrix[E]) String() string {
	rows, cells := make([]string, a.rows), make([]string, a.cols)
	for i := range rows {
		for j := range cells {
			cells[j] = a.At(i, j).String()
		}
		rows[i] = "[" + strings.Join(cells, ", ") + "]"
	}
	return "[" + strings.Join(rows, ", ") + "]"
}
