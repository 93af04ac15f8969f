package symbolic

import (
	"context"
	"math/big"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/work"
)

// ground is the field of a matrix, on interface values. All the work of this
// package runs on it, so that it is compiled once and not in each importer.
type ground struct {
	field.Field[any]
	typed
	native any // the field itself
	one    any

	rational bool // it is Q
	// reducible says that it is Q, or Q[t] modulo minimal, whose elements have
	// images modulo primes.
	reducible bool
	minimal   []*big.Rat
	unit      any // the generator, if it is Q[t]/(t² + 1), and else nil
}

// typed is the little work that needs the type of the elements.
type typed interface {
	evaluate(constant *expr.Node) (any, error)
	irreducible(degree int) ([]any, error)
	shrink(ctx context.Context, form *linearForm, rank int, opts *Options) (shrunk, image any, err error)
	deficiency(env *work.Env, form *linearForm, shrunk, image any) (int, error)
	nullSpace(env *work.Env, rows, cols int, terms []linalg.Term[any]) [][]linalg.Term[any]
}

type typedField[E any] struct{ f field.Field[E] }

func groundOf[E any](f field.Field[E]) *ground {
	g := &ground{Field: boxed.Field(f), typed: typedField[E]{f}, native: f, one: f.One()}
	if domain := modular.DomainOf(f); domain != nil {
		g.reducible, g.minimal = true, domain.Modulus()
		g.rational = g.minimal == nil
	}
	g.findUnit()
	return g
}

func (g *ground) findUnit() {
	if f, ok := g.native.(*field.Extension[*big.Rat]); ok && g.reducible {
		if t := f.Generator(); f.IsZero(f.Add(f.Mul(t, t), f.One())) {
			g.unit = t
		}
	}
}

func (t typedField[E]) evaluate(constant *expr.Node) (any, error) {
	return expr.Evaluate(t.f, constant)
}

func (t typedField[E]) irreducible(degree int) ([]any, error) {
	modulus, err := modular.Irreducible(t.f, degree)
	return boxed.Values(modulus), err
}

// formula writes an element as a number if it is one, with its sign in front.
func (g *ground) formula(value any) *Formula {
	number, ok := value.(*big.Rat)
	if !ok || !g.rational {
		text := g.Format(value)
		if strings.Trim(text, "-/0123456789") != "" {
			return element(text)
		}
		var err error
		if number, err = (field.Rationals{}).Parse(text); err != nil {
			return element(text)
		}
		if image, err := field.FromRat(g.Field, number); err != nil || !g.Equal(image, value) {
			return element(text)
		}
	}
	if number.Sign() < 0 {
		return rational(new(big.Rat).Neg(number)).Neg()
	}
	return rational(number)
}
