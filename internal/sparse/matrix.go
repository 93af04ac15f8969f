// Package sparse is exact elimination on sparse matrices over any field.
//
// [Factor] takes Markowitz pivots, and serves every field. For a rank over a field
// of words, [Reveal] avoids the fill: read peel.go, program.go and schur.go in that
// order, and then direct.go for the matrices that do not suit them.
package sparse

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// Matrix stores its nonzeros row by row, each row in order of column.
type Matrix[E any] struct {
	Cols  int
	Start []int // row i is Index[Start[i]:Start[i+1]], and the same of Value
	Index []int32
	Value []E
}

// New returns a matrix with no rows. Put and EndRow add them.
//
//go:noinline
func New[E any](cols int) *Matrix[E] { return &Matrix[E]{Cols: cols, Start: []int{0}} }

// Zero returns a matrix with no entries.
func Zero[E any](rows, cols int) *Matrix[E] {
	return &Matrix[E]{Cols: cols, Start: make([]int, rows+1)}
}

// Rows returns the number of rows.
func (m *Matrix[E]) Rows() int { return len(m.Start) - 1 }

// Row returns the columns and values of row i.
func (m *Matrix[E]) Row(i int) ([]int32, []E) {
	low, high := m.Start[i], m.Start[i+1]
	return m.Index[low:high:high], m.Value[low:high:high]
}

// Put adds a nonzero to the row being built, after its other entries.
//
//go:noinline
func (m *Matrix[E]) Put(col int32, value E) {
	m.Index, m.Value = append(m.Index, col), append(m.Value, value)
}

// EndRow ends the row being built.
//
//go:noinline
func (m *Matrix[E]) EndRow() { m.Start = append(m.Start, len(m.Index)) }

// AppendRow adds a whole row.
//
//go:noinline
func (m *Matrix[E]) AppendRow(index []int32, value []E) {
	m.Index, m.Value = append(m.Index, index...), append(m.Value, value...)
	m.EndRow()
}

// Transpose returns the transpose as a new matrix.
func (m *Matrix[E]) Transpose() *Matrix[E] {
	t := &Matrix[E]{Cols: m.Rows(), Start: Offsets(m.Index, m.Cols)}
	t.Index, t.Value = make([]int32, len(m.Index)), make([]E, len(m.Index))
	next := slices.Clone(t.Start)
	for i := range m.Rows() {
		index, value := m.Row(i)
		for k, col := range index {
			t.Index[next[col]], t.Value[next[col]] = int32(i), value[k]
			next[col]++
		}
	}
	return t
}

// Offsets returns, for each of 0, …, limit, how many keys are less than it.
func Offsets(keys []int32, limit int) []int {
	offsets := make([]int, limit+1)
	for _, key := range keys {
		offsets[key+1]++
	}
	for key := range limit {
		offsets[key+1] += offsets[key]
	}
	return offsets
}

// sortIndices is slices.Sort for generic code, whose importers would each compile that again.
//
//go:noinline
func sortIndices(indices []int32) { slices.Sort(indices) }

// FromDense returns the nonzeros of d.
func FromDense[E any](e *kernel.Engine[E], d kernel.Mat[E]) *Matrix[E] {
	m := New[E](d.Cols)
	for i := range d.Rows {
		for j, value := range d.Row(i) {
			if !e.IsZero(value) {
				m.Put(int32(j), value)
			}
		}
		m.EndRow()
	}
	return m
}

// Dense returns rows [top, bottom) as a dense matrix.
func (m *Matrix[E]) Dense(e *kernel.Engine[E], top, bottom int) kernel.Mat[E] {
	d := e.Zeros(bottom-top, m.Cols)
	for i := range d.Rows {
		index, value := m.Row(top + i)
		for k, col := range index {
			d.Set(i, int(col), value[k])
		}
	}
	return d
}

// Bytes estimates the memory of so many sparse entries while they are worked on.
func Bytes[E any](e *kernel.Engine[E], entries int) float64 {
	return float64(entries) * (e.Bytes() + 24)
}

// Accumulator sums sparse rows in time proportional to their entries.
type Accumulator[E any] struct {
	e       *kernel.Engine[E]
	value   []E
	present []bool
	touched []int32
}

// NewAccumulator returns an empty accumulator for rows of length n.
func NewAccumulator[E any](e *kernel.Engine[E], n int) *Accumulator[E] {
	return &Accumulator[E]{e: e, value: make([]E, n), present: make([]bool, n)}
}

// Add adds value to one entry.
func (a *Accumulator[E]) Add(col int32, value E) {
	if a.present[col] {
		a.value[col] = a.e.Add(a.value[col], value)
		return
	}
	a.value[col], a.present[col] = value, true
	a.touched = append(a.touched, col)
}

// AddRow adds factor times a sparse row.
func (a *Accumulator[E]) AddRow(index []int32, value []E, factor E) {
	for k, col := range index {
		a.Add(col, a.e.Mul(factor, value[k]))
	}
}

// Flush appends the sum to m as a row, and empties the accumulator.
func (a *Accumulator[E]) Flush(m *Matrix[E]) {
	sortIndices(a.touched)
	for _, col := range a.touched {
		if !a.e.IsZero(a.value[col]) {
			m.Put(col, a.value[col])
		}
	}
	m.EndRow()
	a.Clear()
}

// Clear empties the accumulator, and reports whether the sum was zero.
func (a *Accumulator[E]) Clear() (zero bool) {
	zero = true
	for _, col := range a.touched {
		zero = zero && a.e.IsZero(a.value[col])
		a.present[col] = false
	}
	a.touched = a.touched[:0]
	return zero
}
