package wong

import (
	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/extended"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
)

// solve runs a search in the field of e. If a step finds too few elements
// there, it goes on in the least extension with more than n (Ivanyos et al.,
// end of §3). Only a field that breaks the laws leaves the search cramped.
func solve[E any](e *kernel.Engine[E], space *linalg.Space[E], m method, start []E) outcome[E] {
	found := newSearch(e, space, start).run(m)
	n := uint64(min(space.Rows, space.Cols))
	if found.status != cramped || modular.Order(e.Field) > n {
		return found
	}
	supply, err := modular.SupplyOf(e.Field, n+1)
	if err != nil {
		return found
	}
	modulus := supply.Modulus
	if large, ok := resumeInGalois(e, space, m, found.values, modulus).(coordinates[E]); ok {
		return descend(e, large, modulus, func(value E) E { return value })
	}
	if large, ok := resumeListed(extended.List(e, space), m, boxed.Values(found.values), boxed.Values(modulus)); ok {
		return descend(e, large, modulus, boxed.Open[E])
	}
	return found
}

// coordinates is an outcome over an extension, written in the base field. The
// reduced bases of its subspaces lie in that field.
type coordinates[E any] struct {
	status        status
	rank          int
	values        []E
	shrunk, image basis[E]
}

// basis is a linalg.Subspace with its tail as a list.
type basis[E any] struct {
	pivots, free []int
	tail         []linalg.Term[E]
}

// resumeInGalois is resume for elements of type uint64. It returns nil if they
// have another, or if no field.Galois stands for the extension.
func resumeInGalois(engine, space any, m method, start, modulus any) any {
	if e, ok := engine.(*kernel.Engine[uint64]); ok {
		if x := extended.InGalois(e, space.(*linalg.Space[uint64]), modulus.([]uint64)); x != nil {
			return resume(x, m, start.([]uint64), 0)
		}
	}
	return nil
}

// resumeListed is resume for any field. It fails if that breaks the laws.
func resumeListed(space extended.Listing, m method, start, modulus []any) (found coordinates[any], ok bool) {
	x, err := extended.InPolynomials(space, modulus)
	if err != nil {
		return found, false
	}
	return resume(x, m, start, space.Field.Zero()), true
}

// resume runs a search in an extension, from a point in the base field.
func resume[E, X any](x *extended.Embedding[E, X], m method, start []E, zero E) coordinates[E] {
	digits, values := make([]E, x.Degree), make([]X, len(start))
	for k := range digits {
		digits[k] = zero
	}
	for variable, value := range start {
		digits[0] = value
		values[variable] = x.Join(digits)
	}
	large := newSearch(x.Engine, x.Space, values).run(m)
	found := coordinates[E]{status: large.status, rank: large.rank}
	for _, value := range large.values {
		x.Split(value, digits)
		found.values = append(found.values, digits...)
	}
	lower := func(s linalg.Subspace[X]) basis[E] {
		b := basis[E]{pivots: s.Pivots, free: s.Free}
		for i := range s.Pivots {
			for j, value := range s.Tail.Entries(x.Engine, i) {
				x.Split(value, digits)
				b.tail = append(b.tail, linalg.Term[E]{Row: i, Col: j, Coef: digits[0]})
			}
		}
		return b
	}
	found.shrunk, found.image = lower(large.shrunk), lower(large.image)
	return found
}

// descend returns the outcome that large describes. It leaves out the modulus
// if the point lies in the field of e.
func descend[E, B any](e *kernel.Engine[E], large coordinates[B], modulus []E, element func(B) E) outcome[E] {
	found := outcome[E]{status: large.status, rank: large.rank}
	for _, value := range large.values {
		found.values = append(found.values, element(value))
	}
	degree := len(modulus) - 1
	if table := kernel.Wrap(len(found.values)/degree, degree, found.values); e.AllZero(table.ColRange(1, degree)) {
		found.values = e.Clone(table.ColRange(0, 1)).Data
	} else {
		found.modulus = modulus
	}
	subspace := func(b basis[B]) linalg.Subspace[E] {
		tail := make([]linalg.Term[E], len(b.tail))
		for k, term := range b.tail {
			tail[k] = linalg.Term[E]{Row: term.Row, Col: term.Col, Coef: element(term.Coef)}
		}
		return linalg.Subspace[E]{Pivots: b.pivots, Free: b.free, Tail: linalg.Settle(e, linalg.Assemble(e, len(b.pivots), len(b.free), tail))}
	}
	found.shrunk, found.image = subspace(large.shrunk), subspace(large.image)
	return found
}
