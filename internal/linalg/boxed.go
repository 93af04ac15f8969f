package linalg

import (
	"math/big"
	"math/rand/v2"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/poly"
	"github.com/edmonds/edmonds/internal/work"
)

// Boxed is a space whose elements are interface values. Work in an extension of
// an arbitrary field runs on it, so that it is compiled once, here, and not for
// each element type in each importer. For that reason it names no type with
// methods of its own.
type Boxed struct {
	Field            field.Field[any]
	Env              *work.Env
	Rows, Cols, Vars int
	Terms            []Term[any]
}

// Box returns a boxed copy of s.
func Box[E any](e *kernel.Engine[E], s *Space[E]) Boxed {
	area := float64(len(s.Dense)) * float64(s.Rows) * float64(s.Cols)
	e.Env.Reserve("a copy of the space", (area+float64(s.Sparse.Len()))*(2*e.Bytes()+128))
	b := Boxed{Field: BoxField(e.Field), Env: e.Env, Rows: s.Rows, Cols: s.Cols, Vars: s.Vars}
	for term := range s.Terms(e) {
		e.Env.Check()
		b.Terms = append(b.Terms, Term[any]{Var: term.Var, Row: term.Row, Col: term.Col, Coef: term.Coef})
	}
	return b
}

// BoxAll returns the values as interface values.
//
//go:noinline
func BoxAll[E any](values []E) []any {
	boxes := make([]any, len(values))
	for i, value := range values {
		boxes[i] = value
	}
	return boxes
}

// UnboxAll undoes BoxAll. It keeps nil.
//
//go:noinline
func UnboxAll[E any](boxes []any) (values []E) {
	for _, box := range boxes {
		values = append(values, Unbox[E](box))
	}
	return values
}

// Unbox returns the element in box. If E is an interface type, that may be nil.
func Unbox[E any](box any) E {
	value, _ := box.(E)
	return value
}

// BoxField returns f on interface values.
func BoxField[E any](f field.Field[E]) field.Field[any] {
	return &boxedField[E]{f, poly.NewSampler(func(source rand.Source) any { return poly.Draw(f, source) })}
}

type boxedField[E any] struct {
	f field.Field[E]
	poly.Sampler
}

func (b *boxedField[E]) Zero() any                      { return b.f.Zero() }
func (b *boxedField[E]) One() any                       { return b.f.One() }
func (b *boxedField[E]) Add(x, y any) any               { return b.f.Add(Unbox[E](x), Unbox[E](y)) }
func (b *boxedField[E]) Neg(x any) any                  { return b.f.Neg(Unbox[E](x)) }
func (b *boxedField[E]) Mul(x, y any) any               { return b.f.Mul(Unbox[E](x), Unbox[E](y)) }
func (b *boxedField[E]) Inv(x any) any                  { return b.f.Inv(Unbox[E](x)) }
func (b *boxedField[E]) IsZero(x any) bool              { return b.f.IsZero(Unbox[E](x)) }
func (b *boxedField[E]) Equal(x, y any) bool            { return b.f.Equal(Unbox[E](x), Unbox[E](y)) }
func (b *boxedField[E]) Characteristic() *big.Int       { return b.f.Characteristic() }
func (b *boxedField[E]) Order() *big.Int                { return b.f.Order() }
func (b *boxedField[E]) Element(index uint64) any       { return b.f.Element(index) }
func (b *boxedField[E]) Format(x any) string            { return b.f.Format(Unbox[E](x)) }
func (b *boxedField[E]) Parse(text string) (any, error) { return b.f.Parse(text) }
func (b *boxedField[E]) String() string                 { return b.f.String() }

// EmbedBoxed places a boxed space in the extension of its field by modulus.
func EmbedBoxed(b Boxed, modulus []any) (*Embedding[any, []any], error) {
	f, err := field.NewExtension(b.Field, modulus)
	if err != nil {
		return nil, err
	}
	terms := make([]Term[[]any], len(b.Terms))
	for k, term := range b.Terms {
		terms[k] = Term[[]any]{Var: term.Var, Row: term.Row, Col: term.Col, Coef: f.Embed(term.Coef)}
	}
	e := kernel.New[[]any](f, b.Env)
	return inPolynomials(e, NewSpace(e, b.Rows, b.Cols, b.Vars, terms), f.Degree()), nil
}

//go:noinline
func extendBoxed(b Boxed, modulus []any) (Extended[any], error) { return EmbedBoxed(b, modulus) }

//go:noinline
func irreducibleBoxed(f field.Field[any], degree int) []any {
	return poly.FindIrreducible[any](f, degree)
}

// unboxed presents an extended boxed space to callers in the field of E.
type unboxed[E any] struct{ inner Extended[any] }

func boxPoint[E any](p Point[E]) Point[any] {
	return Point[any]{Size: p.Size, Vars: p.Vars, Entries: BoxAll(p.Entries)}
}

func boxMat[E any](m kernel.Mat[E]) kernel.Mat[any] {
	boxes := make([]any, 0, m.Rows*m.Cols)
	for i := range m.Rows {
		boxes = append(boxes, BoxAll(m.Row(i))...)
	}
	return kernel.Wrap(m.Rows, m.Cols, boxes)
}

func (u *unboxed[E]) Rank(p Point[E]) int { return u.inner.Rank(boxPoint(p)) }

func (u *unboxed[E]) Det(p Point[E]) []E { return UnboxAll[E](u.inner.Det(boxPoint(p))) }

func (u *unboxed[E]) Factor(p Point[E]) (int, Solver[E]) {
	rank, solve := u.inner.Factor(boxPoint(p))
	return rank, func(x, w kernel.Mat[E]) bool {
		solution := boxMat(x)
		solved := solve(solution, boxMat(w))
		x.Copy(kernel.Wrap(x.Rows, x.Cols, UnboxAll[E](solution.Data)))
		return solved
	}
}
