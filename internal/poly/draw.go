package poly

import (
	"math/big"
	"math/rand/v2"
)

// Field is the part of field.Field that factorization needs. Functions that
// take one require it to be finite.
type Field[E any] interface {
	Ring[E]
	Characteristic() *big.Int
	Order() *big.Int
	Element(index uint64) E
}

// Sampler is embedded by a field to tell Draw how to reach all its elements.
// Element cannot: in a field of more than 2^64 elements, the ones that it
// numbers may all lie in a subfield. Embedding adds no exported method.
type Sampler struct{ sample func(rand.Source) any }

// NewSampler returns the Sampler that calls sample.
func NewSampler(sample func(rand.Source) any) Sampler { return Sampler{sample} }

func (s Sampler) draw(source rand.Source) any { return s.sample(source) }

// Draw returns a pseudo-random element of f, not quite uniformly.
func Draw[E any](f interface{ Element(index uint64) E }, source rand.Source) E {
	if s, ok := f.(interface{ draw(rand.Source) any }); ok {
		// A user's field may embed one of ours, and have other elements.
		if value, ok := s.draw(source).(E); ok {
			return value
		}
	}
	return f.Element(source.Uint64())
}

// drawPolynomial returns n pseudo-random coefficients.
func drawPolynomial[E any](f Field[E], source rand.Source, n int) []E {
	a := make([]E, n)
	for i := range a {
		a[i] = Draw(f, source)
	}
	return a
}

// fixedSource returns a generator that gives the same numbers in every run.
func fixedSource() rand.Source { return rand.NewPCG(1, 2) }
