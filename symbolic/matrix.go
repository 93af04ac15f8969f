package symbolic

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/matrix"
)

// Matrix is a rectangular matrix of formulas in commuting variables, over a field.
// It never changes, may be used from several goroutines, and stores no entry that
// is written as zero. Its zero value is not usable.
type Matrix[E any] struct {
	field field.Field[E]
	inner *formulaMatrix
}

// formulaMatrix is a Matrix without the type of its elements.
type formulaMatrix struct {
	program
	ground     *ground
	rows, cols int
	entries    *sparse.Matrix[int32] // the gate of each entry

	space         any // the *matrix.Space that it came from, or nil
	onlyCommuting bool
}

func wrap[E any](f field.Field[E], a *formulaMatrix, err error) (*Matrix[E], error) {
	if err != nil {
		return nil, public(err)
	}
	return &Matrix[E]{f, a}, nil
}

// contents returns nil for a nil or zero matrix.
func (a *Matrix[E]) contents() *formulaMatrix {
	if a == nil {
		return nil
	}
	return a.inner
}

// placed is a formula with its place.
type placed struct {
	row, col int
	formula  *Formula
}

// NewMatrix returns the matrix over f with the given rows, which must have one
// length. A nil entry is zero.
func NewMatrix[E any](f field.Field[E], rows [][]*Formula) (*Matrix[E], error) {
	if f == nil {
		return nil, public(errNilField)
	}
	a, err := fromRows(groundOf(f), rows)
	return wrap(f, a, err)
}

func fromRows(g *ground, rows [][]*Formula) (*formulaMatrix, error) {
	var entries []placed
	cols := 0
	for i, row := range rows {
		if cols = len(rows[0]); len(row) != cols {
			return nil, because(matrix.ErrShape, "rows[%d] has %d entries, and rows[0] has %d", i, len(row), cols)
		}
		for j, formula := range row {
			if formula != nil {
				entries = append(entries, placed{i, j, formula})
			}
		}
	}
	return assemble(g, len(rows), cols, entries)
}

// assemble returns the matrix with the given entries, which come row by row.
func assemble(g *ground, rows, cols int, entries []placed) (*formulaMatrix, error) {
	b, done := newMatrixBuilder(g, rows, cols), map[*Formula]int32{}
	b.sharing = 1
	for _, entry := range entries {
		var value int32
		err := entry.formula.fault()
		if err == nil {
			value, err = b.formula(entry.formula, done)
		}
		if err == nil {
			err = b.put(entry.row, entry.col, value)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", placeName(entry.row, entry.col), err)
		}
	}
	return b.finish(), nil
}

// matrixBuilder takes entries row by row.
type matrixBuilder struct {
	*builder
	rows    int
	entries *sparse.Matrix[int32]
}

func newMatrixBuilder(g *ground, rows, cols int) *matrixBuilder {
	return &matrixBuilder{newBuilder(g), rows, sparse.New[int32](cols)}
}

func (b *matrixBuilder) put(row, col int, value int32) error {
	if len(b.gates) > maxGates {
		return errTooManyGates
	}
	for b.entries.Rows() < row {
		b.entries.EndRow()
	}
	if step := b.gates[value]; step.op != opConstant || !b.ground.IsZero(b.constants[step.a]) {
		b.entries.Put(int32(col), value)
	}
	return nil
}

func (b *matrixBuilder) finish() *formulaMatrix {
	for b.entries.Rows() < b.rows {
		b.entries.EndRow()
	}
	return &formulaMatrix{program: b.program, ground: b.ground, rows: b.rows, cols: b.entries.Cols, entries: b.entries}
}

// FromSpace returns a linear matrix as a matrix of formulas, in time linear in its
// terms. Every name in it is a variable, even I and pi.
func FromSpace[E any](a *matrix.Space[E]) (*Matrix[E], error) {
	f := a.Field()
	if f == nil {
		return nil, public(errNilMatrix)
	}
	rows, cols := a.Dims()
	b := linearBuilder{matrixBuilder: newMatrixBuilder(groundOf(f), rows, cols), name: a.Name, current: matrix.Constant}
	for term := range a.Terms() {
		if b.addTerm(term.Var, term.Row, term.Col, term.Coef); len(b.gates) > maxGates {
			return nil, public(errTooManyGates)
		}
	}
	inner, err := b.sumTerms(a)
	return wrap(f, inner, err)
}

// linearBuilder takes the terms of a linear matrix, variable by variable.
type linearBuilder struct {
	*matrixBuilder
	name    func(variable int) string
	current int   // the variable of the last term
	symbol  int32 // its gate

	termRows, termCols, termGates []int32
}

func (b *linearBuilder) addTerm(variable, row, col int, coef any) {
	var value int32
	if b.ground.rational && coef.(*big.Rat).IsInt() {
		value = b.constant(coef)
	} else {
		value = b.newConstant(coef)
	}
	if variable != matrix.Constant {
		if variable != b.current {
			b.current, b.symbol = variable, b.variable(b.name(variable))
		}
		value = b.scaled(value, coef)
	}
	b.termRows = append(b.termRows, int32(row))
	b.termCols = append(b.termCols, int32(col))
	b.termGates = append(b.termGates, value)
}

// scaled returns the current variable times a coefficient, whose gate is given.
func (b *linearBuilder) scaled(value int32, coef any) int32 {
	if b.ground.Equal(coef, b.ground.one) {
		return b.symbol
	}
	return b.mul(value, b.symbol)
}

// sumTerms adds the terms of each place.
func (b *linearBuilder) sumTerms(space any) (*formulaMatrix, error) {
	order := make([]int32, len(b.termGates))
	for k := range order {
		order[k] = int32(k)
	}
	order = sortedBy(sortedBy(order, b.termCols, b.entries.Cols), b.termRows, b.rows)
	var terms []int32
	for len(order) > 0 {
		row, col := b.termRows[order[0]], b.termCols[order[0]]
		for terms = terms[:0]; len(order) > 0 && b.termRows[order[0]] == row && b.termCols[order[0]] == col; {
			terms, order = append(terms, b.termGates[order[0]]), order[1:]
		}
		if err := b.put(int(row), int(col), expr.Fold(terms, b.add)); err != nil {
			return nil, err
		}
	}
	a := b.finish()
	a.space = space
	return a, nil
}

// sortedBy is a stable counting sort of all the indices of keys, which are below limit.
func sortedBy(order, keys []int32, limit int) []int32 {
	next, sorted := sparse.Offsets(keys, limit), make([]int32, len(order))
	for _, k := range order {
		sorted[next[keys[k]]] = k
		next[keys[k]]++
	}
	return sorted
}

// Field returns the field of the constants, or nil for a nil or zero matrix.
func (a *Matrix[E]) Field() field.Field[E] {
	if a == nil {
		return nil
	}
	return a.field
}

// Dims returns the numbers of rows and columns.
func (a *Matrix[E]) Dims() (rows, cols int) {
	if a.contents() == nil {
		return 0, 0
	}
	return a.inner.rows, a.inner.cols
}

// Vars returns the names of the variables that occur, in order of appearance.
func (a *Matrix[E]) Vars() []string {
	if a.contents() == nil {
		return nil
	}
	return slices.Clone(a.inner.names)
}

// At returns the entry in row i and column j, counted from 0. It panics if there
// is no such place.
func (a *Matrix[E]) At(i, j int) *Formula {
	if rows, cols := a.Dims(); i < 0 || i >= rows || j < 0 || j >= cols {
		panic(public(because(matrix.ErrShape, "(%d, %d) is outside a %d×%d matrix", i, j, rows, cols)))
	}
	return a.inner.reader().entry(a.inner.find(i, j))
}

func (a *formulaMatrix) reader() *reader { return newReader(&a.program, a.ground) }

// find returns the gate of an entry, or −1 if it is not stored.
func (a *formulaMatrix) find(i, j int) int32 {
	cols, gates := a.entries.Row(i)
	if k, found := slices.BinarySearch(cols, int32(j)); found {
		return gates[k]
	}
	return -1
}

// Transpose returns the transpose, which shares the formulas of a.
func (a *Matrix[E]) Transpose() *Matrix[E] {
	if a.contents() == nil {
		return nil
	}
	return &Matrix[E]{a.field, a.inner.transpose()}
}

func (a *formulaMatrix) transpose() *formulaMatrix {
	t := *a
	t.rows, t.cols, t.entries, t.space = a.cols, a.rows, a.entries.Transpose(), nil
	return &t
}

// OnlyCommuting reports whether a was read from a text that has no meaning unless
// its variables commute: one with a quotient such as x/y, or with a function.
func (a *Matrix[E]) OnlyCommuting() bool { return a.contents() != nil && a.inner.onlyCommuting }

// String returns every entry, in the form [[1, x], [y, x*y]], which [Parse] reads.
// A line that declares the variables comes first if a name needs it. Past 16 MiB
// the text is cut short, and ends in "…".
func (a *Matrix[E]) String() string {
	if a.contents() == nil {
		return "<nil>"
	}
	text, _ := a.inner.text(false)
	return text
}
