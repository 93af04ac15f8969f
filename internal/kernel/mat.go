package kernel

// Mat is a row-major view of a matrix. Views of one array share its entries.
type Mat[E any] struct {
	Rows, Cols, Stride int
	Data               []E
}

// Wrap views data, which has rows·cols entries, as a matrix.
func Wrap[E any](rows, cols int, data []E) Mat[E] {
	return Mat[E]{Rows: rows, Cols: cols, Stride: cols, Data: data}
}

// Row returns row i, which shares the entries of m.
func (m Mat[E]) Row(i int) []E {
	return m.Data[i*m.Stride:][:m.Cols:m.Cols]
}

// At returns the entry in row i and column j.
func (m Mat[E]) At(i, j int) E { return m.Data[i*m.Stride+j] }

// Set sets the entry in row i and column j.
func (m Mat[E]) Set(i, j int, value E) { m.Data[i*m.Stride+j] = value }

// View returns rows [top, bottom) and columns [left, right) of m.
//
//go:noinline
func (m Mat[E]) View(top, bottom, left, right int) Mat[E] {
	if top == bottom || left == right {
		return Mat[E]{Rows: bottom - top, Cols: right - left}
	}
	return Mat[E]{Rows: bottom - top, Cols: right - left, Stride: m.Stride, Data: m.Data[top*m.Stride+left:]}
}

// RowRange returns rows [top, bottom) of m.
//
//go:noinline
func (m Mat[E]) RowRange(top, bottom int) Mat[E] { return m.View(top, bottom, 0, m.Cols) }

// ColRange returns columns [left, right) of m.
//
//go:noinline
func (m Mat[E]) ColRange(left, right int) Mat[E] { return m.View(0, m.Rows, left, right) }

// Copy overwrites m with source, which has the same shape.
//
//go:noinline
func Copy[E any](m, source Mat[E]) {
	for i := range m.Rows {
		copy(m.Row(i), source.Row(i))
	}
}

// CopyRows overwrites row i of m with row rows[i] of source.
//
//go:noinline
func CopyRows[E any](m, source Mat[E], rows []int) {
	for i, from := range rows {
		copy(m.Row(i), source.Row(from))
	}
}

// CopyCols overwrites column j of m with column cols[j] of source.
//
//go:noinline
func CopyCols[E any](m, source Mat[E], cols []int) {
	for i := range m.Rows {
		to, from := m.Row(i)[:len(cols)], source.Row(i)
		for j, col := range cols {
			to[j] = from[col]
		}
	}
}

// CopyTranspose overwrites m with the transpose of source.
//
//go:noinline
func CopyTranspose[E any](m, source Mat[E]) {
	const band = 8 // source rows read together: one cache line of each row of m
	for top := 0; top < source.Rows; top += band {
		height := min(band, source.Rows-top)
		for j := range source.Cols {
			to := m.Data[j*m.Stride+top:][:height]
			at := top*source.Stride + j
			for i := range to {
				to[i] = source.Data[at]
				at += source.Stride
			}
		}
	}
}

// Fill sets every entry of m to value.
//
//go:noinline
func Fill[E any](m Mat[E], value E) {
	for i := range m.Rows {
		row := m.Row(i)
		for j := range row {
			row[j] = value
		}
	}
}

// SwapRows exchanges two rows.
//
//go:noinline
func SwapRows[E any](m Mat[E], i, k int) {
	first, second := m.Row(i), m.Row(k)
	for j := range first {
		first[j], second[j] = second[j], first[j]
	}
}

// SwapCols exchanges two columns.
//
//go:noinline
func SwapCols[E any](m Mat[E], j, k int) {
	for i := range m.Rows {
		row := m.Row(i)
		row[j], row[k] = row[k], row[j]
	}
}

// Scratch is a buffer that a loop reuses. Its zero value is ready.
type Scratch[E any] struct{ data []E }

// Mat returns a matrix with arbitrary entries, valid until the next call.
func (s *Scratch[E]) Mat(e *Engine[E], rows, cols int) Mat[E] {
	if rows*cols > len(s.data) {
		s.data = e.Blank(rows+rows/16, cols).Data
	}
	return Wrap(rows, cols, s.data[:rows*cols])
}
