// Package boxed presents any field as a field of interface values.
//
// Go compiles generic code again for each element type in each importer. Work
// that is rare, such as that in an extension of a user's own field, runs on
// boxed elements instead, and so is compiled once.
package boxed

import (
	"math/big"
	"math/rand/v2"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/poly"
)

// Values returns the values as interface values.
//
//go:noinline
func Values[E any](values []E) []any {
	boxes := make([]any, len(values))
	for i, value := range values {
		boxes[i] = value
	}
	return boxes
}

// OpenAll undoes Values. It keeps nil.
//
//go:noinline
func OpenAll[E any](boxes []any) (values []E) {
	for _, box := range boxes {
		values = append(values, Open[E](box))
	}
	return values
}

// Open returns the element in box. If E is an interface type, that may be nil.
func Open[E any](box any) E {
	value, _ := box.(E)
	return value
}

// Mat returns a copy of m that holds interface values.
func Mat[E any](m kernel.Mat[E]) kernel.Mat[any] {
	boxes := make([]any, 0, m.Rows*m.Cols)
	for i := range m.Rows {
		boxes = append(boxes, Values(m.Row(i))...)
	}
	return kernel.Wrap(m.Rows, m.Cols, boxes)
}

// Field returns f on interface values.
func Field[E any](f field.Field[E]) field.Field[any] {
	return &boxedField[E]{f, poly.NewSampler(func(source rand.Source) any { return poly.Draw(f, source) })}
}

type boxedField[E any] struct {
	f field.Field[E]
	poly.Sampler
}

func (b *boxedField[E]) Zero() any                      { return b.f.Zero() }
func (b *boxedField[E]) One() any                       { return b.f.One() }
func (b *boxedField[E]) Add(x, y any) any               { return b.f.Add(Open[E](x), Open[E](y)) }
func (b *boxedField[E]) Neg(x any) any                  { return b.f.Neg(Open[E](x)) }
func (b *boxedField[E]) Mul(x, y any) any               { return b.f.Mul(Open[E](x), Open[E](y)) }
func (b *boxedField[E]) Inv(x any) any                  { return b.f.Inv(Open[E](x)) }
func (b *boxedField[E]) IsZero(x any) bool              { return b.f.IsZero(Open[E](x)) }
func (b *boxedField[E]) Equal(x, y any) bool            { return b.f.Equal(Open[E](x), Open[E](y)) }
func (b *boxedField[E]) Characteristic() *big.Int       { return b.f.Characteristic() }
func (b *boxedField[E]) Order() *big.Int                { return b.f.Order() }
func (b *boxedField[E]) Element(index uint64) any       { return b.f.Element(index) }
func (b *boxedField[E]) Format(x any) string            { return b.f.Format(Open[E](x)) }
func (b *boxedField[E]) Parse(text string) (any, error) { return b.f.Parse(text) }
func (b *boxedField[E]) String() string                 { return b.f.String() }
