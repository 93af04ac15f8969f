package wong

import (
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
)

// status says how a step or a whole search ended.
type status int

const (
	advanced status = iota // there is more to do
	proved
	stuck   // the space breaks the promise
	cramped // the field has too few elements
)

// method names a search. It stands in for a generic function value, which Go
// lacks, since one search may run over two fields.
type method int

const (
	rankOneMethod method = iota
	triangularMethod
)

// outcome is where a search stands.
type outcome[E any] struct {
	point[E]
	status        status
	rank          int                // at the point
	shrunk, image linalg.Subspace[E] // if proved
}

// search moves a point of a space, by arithmetic in the field of e alone.
type search[E any] struct {
	outcome[E]
	e     *kernel.Engine[E]
	space *linalg.Space[E]
}

// newSearch starts at a copy of values.
func newSearch[E any](e *kernel.Engine[E], space *linalg.Space[E], values []E) *search[E] {
	s := &search[E]{e: e, space: space}
	s.values = slices.Clone(values)
	s.rank = s.rankAt(values)
	return s
}

func (s *search[E]) rankAt(values []E) int { return linalg.Rank(s.e, evaluate(s.e, s.space, values)) }

func (s *search[E]) run(m method) outcome[E] {
	if m == rankOneMethod {
		s.climb()
	} else {
		s.triAlgo()
	}
	return s.outcome
}

// multipliers yields so many nonzero elements of f, or all if it has fewer.
func multipliers[E any](f field.Field[E], count int) func(yield func(E) bool) {
	return func(yield func(E) bool) {
		for index := range min(uint64(count), modular.Order(f)-1) {
			if !yield(f.Element(index + 1)) {
				return
			}
		}
	}
}

// move adds λ·direction to the point, for the earliest of so many nonzero λ
// that gives acceptable values. It reports whether there was one.
func (s *search[E]) move(direction []E, count int, accept func(values []E) bool) bool {
	for lambda := range multipliers(s.e.Field, count) {
		s.e.Env.Check()
		values := slices.Clone(s.values)
		if s.e.AddScaled(values, direction, lambda); accept(values) {
			s.values = values
			return true
		}
	}
	return false
}

// unit returns the direction of one variable.
func (s *search[E]) unit(variable int) []E {
	direction := s.e.Zeros(1, s.space.Vars).Data
	direction[variable] = s.e.One()
	return direction
}
