package pencil

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/ncrank"
)

// How likely a point is to mislead
//
// A point shows the generic structure unless one of a few polynomials in the
// parameters vanishes there: a leading coefficient of a minor at each corner of
// δ, a minor of each matrix that decides a minimal index, and the denominators.
// With denominators cleared, each has at most the degree of all the terms of the
// matrix together, times the copies of the matrix that it is made from. The lemma
// of Schwartz and Zippel bounds the chance that it vanishes. Modulo a random prime
// it may also vanish because the prime divides it, and its length bounds that.

const (
	// targetError is the chance of error at which no more points are drawn.
	targetError = 0x1p-64
	// mostDraws bounds the points that are drawn for an answer, and those in a
	// row at which the matrix has no value.
	mostDraws = 64
)

// measure bounds the degree and the bits of the numerator and the denominator of a formula.
type measure struct{ degree, bits float64 }

// sampler draws points for a matrix.
type sampler[E any] struct {
	e      *kernel.Engine[E]
	a      *Matrix[E]
	random *rand.Rand
	domain *modular.Domain
	size   measure // of all terms together
}

// newSampler derives its randomness from the seed and the matrix, so that no point is bad for ever.
func newSampler[E any](e *kernel.Engine[E], a *Matrix[E], seed uint64) *sampler[E] {
	digest, groups := sha256.New(), map[atom]measure{}
	fmt.Fprintln(digest, seed, len(a.rows), a.cols)
	measured := func(p polynomial[E]) (total measure) {
		e.Env.Check()
		for _, t := range p {
			fmt.Fprintln(digest, t.col, t.power, t.monomial, e.Format(t.coef))
			if number, ok := any(t.coef).(*big.Rat); ok {
				total.bits += float64(number.Num().BitLen() + number.Denom().BitLen() + 1)
			}
			for _, f := range t.monomial.factors() {
				size := measure{degree: 1}
				if f.atom.isGroup() {
					size = groups[f.atom]
				}
				total.degree += math.Abs(float64(f.exponent)) * size.degree
				total.bits += math.Abs(float64(f.exponent)) * size.bits
			}
		}
		fmt.Fprintln(digest)
		return total
	}
	for _, g := range a.groups {
		groups[g.atom] = measured(g.sum)
	}
	s := &sampler[E]{e: e, a: a, domain: modular.DomainOf(e.Field)}
	for _, row := range a.rows {
		size := measured(row)
		s.size.degree += size.degree + float64(row.degree())
		s.size.bits += size.bits + 1
	}
	s.random = rand.New(rand.NewChaCha8([32]byte(digest.Sum(nil))))
	return s
}

// copies bounds the copies of the matrix in all the polynomials that must not
// vanish. The slopes of δ fall by at most n·d in all, which bounds its corners.
func (s *sampler[E]) copies(regular bool) float64 {
	rows, cols := float64(len(s.a.rows)), float64(s.a.cols)
	copies := 4 + math.Sqrt(2*min(rows, cols)*float64(s.a.degree))
	if !regular && s.a.degree <= 1 {
		copies += 3 * (rows + cols)
	}
	return copies
}

// sample is a point at which the matrix has a value.
type sample[E any] struct {
	*point[E]
	witness ncrank.Witness[E]
	value   value
	t       any     // a value for 1/s
	choices float64 // for each parameter
	// faithful says that the value is the matrix itself, so that it cannot mislead.
	faithful bool
}

// draw returns a sample of the series of the matrix. Over a number field only
// the first is modulo a prime, as the error bound is for the primes of Q.
func (s *sampler[E]) draw(whole *series[E], monomials []monomial, first bool) (*sample[E], error) {
	for range mostDraws {
		var m modular.Map
		supply, err := modular.SupplyIn(s.e.Field, modular.Many), error(nil)
		switch {
		case s.domain != nil && (first || s.domain.Modulus() == nil):
			m = s.domain.RandomMap(s.random)
			supply = modular.SupplyIn(s.e.Field, m.Field.Modulus())
		case modular.Finite(s.e.Field) && len(s.a.parameters) > 0:
			wanted := min(max(0x1p12*s.copies(false)*s.size.degree, 0x1p16), 0x1p62)
			if supply, err = modular.SupplyOf(s.e.Field, uint64(wanted)); err != nil {
				return nil, err
			}
		}
		x := &sample[E]{witness: drawWitness(s.e, s.random, supply, len(s.a.parameters)), choices: supply.Size()}
		if m.Field != nil {
			x.witness.Prime, x.witness.Root = m.Field.Modulus(), m.Root
		}
		if x.point, err = openPoint(s.e, s.a, x.witness); err == nil {
			x.value, err = x.evaluate(s.e.Env, whole, monomials)
		}
		if errors.Is(err, errNoValue) {
			continue
		} else if err != nil {
			return nil, modular.Lawless(s.e.Field, err)
		}
		t := make([]E, supply.Degree)
		supply.Draw(s.random, t)
		x.t, x.faithful = x.join(t), isFaithful(s.a, x.witness)
		return x, nil
	}
	return nil, fmt.Errorf("%w: some denominator is zero at each of %d random points", ErrUndefined, mostDraws)
}

func isFaithful[E any](a *Matrix[E], w ncrank.Witness[E]) bool {
	return len(a.parameters) == 0 && w.Prime == 0
}

// chance bounds the chance that a sample misleads. The factor 2 allows for the
// points that were drawn again.
func (s *sampler[E]) chance(x *sample[E], regular bool) float64 {
	each := max(s.size.degree, 1) / x.choices
	if x.witness.Prime != 0 {
		if s.domain.Modulus() != nil {
			return 1
		}
		each += s.size.bits / (modular.PrimeBits - 1) / modular.PrimeCount(1)
	}
	return min(1, 2*s.copies(regular)*each)
}
