package pencil

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/extended"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/ncrank"
)

// point gives each parameter a value in some field to which the numbers of the
// matrix map: their own, an extension, or the integers modulo a prime. A minor
// that is nonzero there is nonzero, so its degrees are lower bounds.
type point[E any] struct {
	target field.Field[any]
	words  *kernel.Engine[uint64] // the same field, if it has words for elements
	embed  func(E) (any, bool)
	join   func(coordinates []E) any

	atoms     map[atom]any
	monomials map[monomial]any
}

func inOwnField[E any](f field.Field[E]) *point[E] {
	p := &point[E]{target: boxed.Field(f)}
	p.embed = func(value E) (any, bool) { return value, true }
	p.join = func(coordinates []E) any { return coordinates[0] }
	return p
}

func inPrimeField[E any](env *work.Env, m modular.Map) *point[E] {
	p := &point[E]{target: boxed.Field[uint64](m.Field), words: kernel.New[uint64](m.Field, env)}
	p.embed = func(value E) (any, bool) { return modular.Reduce(m, value) }
	p.join = func(coordinates []E) any {
		residue, _ := modular.Reduce(m, coordinates[0]) // with no residue, zero is as good a value
		return residue
	}
	return p
}

func inExtension[E any](e *kernel.Engine[E], modulus []E) (*point[E], error) {
	p := &point[E]{}
	var join func([]any) any
	var err error
	if words, ok := any(e).(*kernel.Engine[uint64]); ok {
		p.words, join = galoisFor(words, any(modulus).([]uint64))
	}
	if p.words != nil {
		p.target = boxed.Field(p.words.Field)
	} else if p.target, join, err = polynomialsOver(boxed.Field(e.Field), boxed.Values(modulus)); err != nil {
		return nil, err
	}
	p.join = func(coordinates []E) any { return join(boxed.Values(coordinates)) }
	zeros := slices.Repeat([]E{e.Zero()}, len(modulus)-2)
	p.embed = func(value E) (any, bool) { return p.join(append([]E{value}, zeros...)), true }
	return p, nil
}

// galoisFor returns the extension as a field of words, or nil.
func galoisFor(e *kernel.Engine[uint64], modulus []uint64) (*kernel.Engine[uint64], func([]any) any) {
	x := extended.InGalois(e, linalg.NewSpace(e, 0, 0, 0, nil), modulus)
	if x == nil {
		return nil, nil
	}
	return x.Engine, func(coordinates []any) any { return x.Join(boxed.OpenAll[uint64](coordinates)) }
}

//go:noinline
func polynomialsOver(f field.Field[any], modulus []any) (field.Field[any], func([]any) any, error) {
	large, err := field.NewExtension(f, modulus)
	if err != nil {
		return nil, nil, err
	}
	return boxed.Field[[]any](large), func(coordinates []any) any { return coordinates }, nil
}

// errNoValue reports a point at which a denominator is zero.
var errNoValue = errors.New("the matrix has no value at the point")

// openPoint checks a witness that came from outside, and returns its point.
func openPoint[E any](e *kernel.Engine[E], a *Matrix[E], w ncrank.Witness[E]) (p *point[E], err error) {
	if w.Size != 1 || w.Values.Field() == nil || !slices.Equal(w.Vars, dense.Count(len(a.parameters))) {
		return nil, fmt.Errorf("the point does not give one value to each of %d parameters", len(a.parameters))
	}
	if err := check.Field(e, "the point", w.Values.Field()); err != nil {
		return nil, err
	}
	modulus, err := check.ModulusRow(e, w.Modulus)
	if err != nil {
		return nil, err
	}
	switch domain := modular.DomainOf(e.Field); {
	case w.Prime != 0 && domain == nil:
		return nil, fmt.Errorf("the point is modulo a prime, to which %v does not reduce", e.Field)
	case w.Prime != 0:
		m, err := domain.NewMap(w.Prime, w.Root)
		if err != nil {
			return nil, err
		}
		p = inPrimeField[E](e.Env, m)
	case modulus != nil:
		if p, err = inExtension(e, modulus); err != nil {
			return nil, err
		}
	default:
		p = inOwnField(e.Field)
		p.words, _ = any(e).(*kernel.Engine[uint64])
	}
	given := raw.Mat(w.Values)
	if degree := max(1, len(modulus)-1); given.Rows != len(a.parameters) || given.Cols != degree {
		return nil, fmt.Errorf("the point is %d×%d, not %d×%d", given.Rows, given.Cols, len(a.parameters), degree)
	}
	values := make([]any, given.Rows)
	for k := range values {
		values[k] = p.join(given.Row(k))
	}
	if !p.assign(a, values) {
		return nil, errNoValue
	}
	return p, nil
}

// drawWitness draws values for so many parameters.
func drawWitness[E any](e *kernel.Engine[E], random *rand.Rand, supply modular.Supply[E], count int) ncrank.Witness[E] {
	values := e.Blank(count, supply.Degree)
	supply.Draw(random, values.Data)
	w := ncrank.Witness[E]{Size: 1, Values: raw.WrapMat(e, values)}
	if count > 0 {
		w.Vars = dense.Count(count)
	}
	if supply.Modulus != nil {
		w.Modulus = raw.WrapMat(e, kernel.Wrap(1, len(supply.Modulus), supply.Modulus))
	}
	return w
}

// assign gives values to the parameters of a, and reports whether its groups have values then.
func (p *point[E]) assign(a *Matrix[E], values []any) bool {
	p.atoms, p.monomials = map[atom]any{}, map[monomial]any{}
	for k, name := range a.parameters {
		p.atoms[parameter(name)] = values[k]
	}
	for _, g := range a.groups {
		sum := p.target.Zero()
		for _, t := range g.sum {
			summand, ok := p.term(t.monomial, t.coef)
			if !ok {
				return false
			}
			sum = p.target.Add(sum, summand)
		}
		p.atoms[g.atom] = sum
	}
	return true
}

// term returns the value of coef·m, and whether it has one.
func (p *point[E]) term(m monomial, coef E) (any, bool) {
	number, ok := p.embed(coef)
	if !ok || m == "" {
		return number, ok
	}
	product, known := p.monomials[m]
	if !known {
		product = p.target.One()
		for _, f := range m.factors() {
			base, assigned := p.atoms[f.atom]
			if !assigned || f.exponent < 0 && p.target.IsZero(base) {
				return nil, false
			}
			product = p.target.Mul(product, field.Pow(p.target, base, big.NewInt(f.exponent)))
		}
		p.monomials[m] = product
	}
	return p.target.Mul(number, product), true
}

// evaluate returns the value of a series whose variables stand for the monomials, or errNoValue.
func (p *point[E]) evaluate(env *work.Env, s *series[E], monomials []monomial) (value, error) {
	boxes := &series[any]{size: s.size, level: s.level, offset: s.offset, entries: make([]entry[any], len(s.entries))}
	for k, x := range s.entries {
		env.Check()
		var m monomial
		if x.variable != linalg.Constant {
			m = monomials[x.variable]
		}
		coef, ok := p.term(m, x.coef)
		if !ok {
			return nil, errNoValue
		}
		boxes.entries[k] = entry[any]{at: x.at, power: x.power, coef: coef}
	}
	return unbox(env, p.words, p.target, boxes), nil
}

// unbox is not generic, so that importers do not compile its work again.
//
//go:noinline
func unbox(env *work.Env, words *kernel.Engine[uint64], target field.Field[any], s *series[any]) value {
	if words != nil {
		return newValue(words, s)
	}
	return newValue(kernel.New(target, env), s)
}
