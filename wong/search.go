package wong

import (
	"math"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/poly"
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
	e     kernel.Engine[E]
	space *linalg.Space[E]
}

// newSearch starts at a copy of values.
func newSearch[E any](e kernel.Engine[E], space *linalg.Space[E], values []E) *search[E] {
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

// order returns the number of elements of f, or the largest word if there are more.
func order[E any](f field.Field[E]) uint64 {
	if n := f.Order(); n.Sign() > 0 && n.IsUint64() {
		return n.Uint64()
	}
	return math.MaxUint64
}

// multipliers yields so many nonzero elements of f, or all if it has fewer.
func multipliers[E any](f field.Field[E], count int) func(yield func(E) bool) {
	return func(yield func(E) bool) {
		for index := range min(uint64(count), order(f)-1) {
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

// solve runs a search in the field of e. If a step finds too few elements
// there, it goes on in the least extension with more than n (Ivanyos et al.,
// end of §3).
func solve[E any](e kernel.Engine[E], space *linalg.Space[E], m method, start []E) outcome[E] {
	found := newSearch(e, space, start).run(m)
	n, size := uint64(min(space.Rows, space.Cols)), order(e.Field)
	if found.status != cramped || size > n {
		return found
	}
	degree := 1
	for elements := size; elements <= n; elements *= size {
		degree++
	}
	if prime, ok := any(e.Field).(*field.Prime); ok {
		if galois, err := field.NewGalois(prime.Modulus(), degree); err == nil {
			// GF(p) sits in GF(p^k) as the words below p, so the space needs no copy.
			large := newSearch(kernel.New[uint64](galois, e.Env), any(space).(*linalg.Space[uint64]), any(found.values).([]uint64))
			return descend(e, large.run(m), any(galois.Modulus()).([]E), func(word uint64) []E { return digits(e.Field, word, degree) })
		}
	}
	modulus := irreducible(e, degree)
	f, err := field.NewExtension(e.Field, modulus)
	if err != nil {
		return found
	}
	large := kernel.New[[]E](f, e.Env)
	embed := func(value E) ([]E, bool) { return f.Embed(value), true }
	embedded, _ := linalg.MapSpace(large, space, embed)
	values, _ := mapValues(large, found.values, embed)
	return descend(e, newSearch(large, embedded, values).run(m), modulus, func(value []E) []E { return value })
}

// digits returns the elements that the digits of index number, in the base of
// the order of f and lowest first.
func digits[E any](f field.Field[E], index uint64, count int) []E {
	list, base := make([]E, count), order(f)
	for i := range list {
		list[i], index = f.Element(index%base), index/base
	}
	return list
}

// irreducible returns the earliest monic irreducible polynomial of a degree.
// The extension has at most n² elements, so trying each in turn is cheap.
func irreducible[E any](e kernel.Engine[E], degree int) []E {
	for index := uint64(1); ; index++ {
		e.Env.Check()
		if candidate := append(digits(e.Field, index, degree), e.One()); poly.Irreducible[E](e.Field, candidate) {
			return candidate
		}
	}
}

// descend writes an outcome over an extension in terms of the field of e. Its
// subspaces must have their reduced bases in that field.
func descend[E, X any](e kernel.Engine[E], large outcome[X], modulus []E, coordinates func(X) []E) outcome[E] {
	found := outcome[E]{status: large.status, rank: large.rank}
	for _, value := range large.values {
		found.values = append(found.values, coordinates(value)...)
	}
	table := kernel.Wrap(len(large.values), len(modulus)-1, found.values)
	if e.AllZero(table.ColRange(1, table.Cols)) {
		found.values = e.Clone(table.ColRange(0, 1)).Data
	} else {
		found.modulus = modulus
	}
	lower := func(s linalg.Subspace[X]) linalg.Subspace[E] {
		tail, _ := linalg.MapVectors(e, s.Tail, func(value X) (E, bool) { return coordinates(value)[0], true })
		return linalg.Subspace[E]{Pivots: s.Pivots, Free: s.Free, Tail: tail}
	}
	found.shrunk, found.image = lower(large.shrunk), lower(large.image)
	return found
}

// mapValues returns the images of values in another field, and whether each has one.
func mapValues[E, F any](to kernel.Engine[F], values []E, image func(E) (F, bool)) ([]F, bool) {
	mapped, ok := linalg.MapVectors(to, linalg.Vectors[E]{Dense: kernel.Wrap(1, len(values), values)}, image)
	return mapped.Dense.Data, ok
}
