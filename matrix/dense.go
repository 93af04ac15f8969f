package matrix

import (
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/storage"
)

// Dense is a matrix over a field with every entry stored. It shares storage
// with no other value.
type Dense[E any] storage.Dense[E]

//go:noinline
func (a *Dense[E]) contents() *storage.Contents[E, kernel.Mat[E]] {
	return storage.OfDense((*storage.Dense[E])(a))
}

//go:noinline
func wrapDense[E any](e *kernel.Engine[E], m kernel.Mat[E]) *Dense[E] {
	return (*Dense[E])(storage.NewDense(e, m))
}

//go:noinline
func (a *Dense[E]) parts() (*kernel.Engine[E], kernel.Mat[E]) {
	c := a.contents()
	return c.Engine, c.Value
}

// NewDense returns the rows×cols matrix with a copy of data, which lists the
// entries row by row. nil data gives the zero matrix. Entries pass through
// [field.Reduce]. It panics if data has another length, or an entry is not in f.
func NewDense[E any](f field.Field[E], rows, cols int, data []E) *Dense[E] {
	must(checkCounts(rows, cols))
	e := kernel.New(f, nil)
	if data == nil {
		return wrapDense(e, e.Zeros(rows, cols))
	}
	if len(data) != rows*cols {
		panic(failure(ErrShape, "%d entries for a %d×%d matrix", len(data), rows, cols))
	}
	m := e.Blank(rows, cols)
	for k, value := range data {
		var err error
		if m.Data[k], err = own(f, value); err != nil {
			panic(fmt.Errorf("matrix: entry (%d, %d): %w", k/cols, k%cols, err))
		}
	}
	return wrapDense(e, m)
}

// FromInts returns the matrix over f with the given rows of integers. It
// panics if the rows differ in length.
func FromInts[E any](f field.Field[E], rows [][]int64) *Dense[E] {
	cols := 0
	if len(rows) > 0 {
		cols = len(rows[0])
	}
	a := NewDense(f, len(rows), cols, nil)
	for i, row := range rows {
		if len(row) != cols {
			panic(failure(ErrShape, "row %d has %d entries, and row 0 has %d", i, len(row), cols))
		}
		for j, value := range row {
			a.contents().Value.Set(i, j, field.FromInt(f, value))
		}
	}
	return a
}

// Identity returns the n×n identity matrix.
func Identity[E any](f field.Field[E], n int) *Dense[E] {
	must(checkCounts(n))
	e := kernel.New(f, nil)
	return wrapDense(e, e.Identity(n))
}

// fieldOf returns the field of an engine, and nil for that of a zero value.
//
//go:noinline
func fieldOf[E any](e *kernel.Engine[E]) field.Field[E] {
	if e == nil {
		return nil
	}
	return e.Field
}

// Field returns the field of the entries, or nil for a nil pointer or the zero value.
//
//go:noinline
func (a *Dense[E]) Field() field.Field[E] {
	if a == nil {
		return nil
	}
	return fieldOf(a.contents().Engine)
}

// Dims returns the numbers of rows and columns.
func (a *Dense[E]) Dims() (rows, cols int) {
	c := a.contents()
	return c.Value.Rows, c.Value.Cols
}

func checkIndex(i, j, rows, cols int) {
	if i < 0 || i >= rows || j < 0 || j >= cols {
		panic(failure(ErrShape, "entry (%d, %d) of a %d×%d matrix", i, j, rows, cols))
	}
}

// At returns the entry in row i and column j. Like any element, it must not
// be changed.
func (a *Dense[E]) At(i, j int) E {
	m := &a.contents().Value
	checkIndex(i, j, m.Rows, m.Cols)
	return m.At(i, j)
}

// Set stores a copy of value in row i and column j.
func (a *Dense[E]) Set(i, j int, value E) {
	m := &a.contents().Value
	checkIndex(i, j, m.Rows, m.Cols)
	value, err := own(a.Field(), value)
	if err != nil {
		panic(fmt.Errorf("matrix: entry (%d, %d): %w", i, j, err))
	}
	m.Set(i, j, value)
}

// Clone returns a copy of a.
func (a *Dense[E]) Clone() *Dense[E] {
	e, m := a.parts()
	return wrapDense(e, e.Clone(m))
}

// Slice returns a copy of rows [top, bottom) and columns [left, right).
func (a *Dense[E]) Slice(top, bottom, left, right int) *Dense[E] {
	e, m := a.parts()
	if top < 0 || top > bottom || bottom > m.Rows || left < 0 || left > right || right > m.Cols {
		panic(failure(ErrShape, "rows [%d, %d) and columns [%d, %d) of a %d×%d matrix", top, bottom, left, right, m.Rows, m.Cols))
	}
	return wrapDense(e, e.Clone(m.View(top, bottom, left, right)))
}

// Transpose returns the transpose of a.
func (a *Dense[E]) Transpose() *Dense[E] {
	e, m := a.parts()
	return wrapDense(e, e.Transpose(m))
}

// IsZero reports whether every entry is zero.
func (a *Dense[E]) IsZero() bool { return a.contents().Engine.AllZero(a.contents().Value) }

// Equal reports whether a and b have the same field, shape and entries.
func (a *Dense[E]) Equal(b *Dense[E]) bool {
	if a.Field() == nil || b.Field() == nil {
		return a.Field() == nil && b.Field() == nil
	}
	e, m := a.parts()
	other := b.contents().Value
	if m.Rows != other.Rows || m.Cols != other.Cols || !field.Same(a.Field(), b.Field()) {
		return false
	}
	for i := range m.Rows {
		if !slices.EqualFunc(m.Row(i), other.Row(i), e.Equal) {
			return false
		}
	}
	return true
}

// Add returns a + b.
func (a *Dense[E]) Add(b *Dense[E]) *Dense[E] { return a.addScaled(b, a.Field().One()) }

// Sub returns a − b.
func (a *Dense[E]) Sub(b *Dense[E]) *Dense[E] { return a.addScaled(b, a.Field().Neg(a.Field().One())) }

func (a *Dense[E]) addScaled(b *Dense[E], factor E) *Dense[E] {
	must(checkFields(a.Field(), b.Field()))
	e, m := a.parts()
	other := b.contents().Value
	if m.Rows != other.Rows || m.Cols != other.Cols {
		panic(failure(ErrShape, "sum of a %d×%d and a %d×%d matrix", m.Rows, m.Cols, other.Rows, other.Cols))
	}
	sum := e.Clone(m)
	for i := range m.Rows {
		e.AddScaled(sum.Row(i), other.Row(i), factor)
	}
	return wrapDense(e, sum)
}

// Scale returns factor·a.
func (a *Dense[E]) Scale(factor E) *Dense[E] {
	e, m := a.parts()
	factor, err := own(e.Field, factor)
	must(err)
	scaled := e.Clone(m)
	e.Scale(scaled.Data, factor)
	return wrapDense(e, scaled)
}

// Mul returns the product a·b.
func (a *Dense[E]) Mul(b *Dense[E]) *Dense[E] {
	must(checkFields(a.Field(), b.Field()))
	e, m := a.parts()
	other := b.contents().Value
	if m.Cols != other.Rows {
		panic(failure(ErrShape, "product of a %d×%d and a %d×%d matrix", m.Rows, m.Cols, other.Rows, other.Cols))
	}
	return wrapDense(e, e.Product(m, other))
}

// Kronecker returns a ⊗ b, the matrix whose block (i, j) is a[i,j]·b.
func (a *Dense[E]) Kronecker(b *Dense[E]) *Dense[E] {
	must(checkFields(a.Field(), b.Field()))
	e, m := a.parts()
	inner := b.contents().Value
	must(checkCounts(m.Rows*inner.Rows, m.Cols*inner.Cols))
	product := e.Zeros(m.Rows*inner.Rows, m.Cols*inner.Cols)
	for i := range product.Rows {
		for j, factor := range m.Row(i / inner.Rows) {
			e.AddScaled(product.Row(i)[j*inner.Cols:][:inner.Cols], inner.Row(i%inner.Rows), factor)
		}
	}
	return wrapDense(e, product)
}
