package linalg

import (
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
)

// wanted names a subspace that a list of vectors gives.
type wanted int

const (
	theSpan wanted = iota
	theKernel
	// thePivots is theKernel, but its Tail may be left out.
	thePivots
)

// liftOne finds the span or the kernel of vectors over Q or a number field.
//
// The dimension of the span modulo a prime is at most the true one, so a lifted
// span that holds every vector is right. Over Q, a short answer comes from one
// prime, and a long one digit by digit.
func liftOne[E any](e *kernel.Engine[E], domain *modular.Domain, n int, source Source[E], what wanted) Subspace[E] {
	return liftInDomain(e, domain, n, source, what).(Subspace[E])
}

// liftInDomain names both types that the elements of a domain can have. So the
// lifting is compiled here, and not again in each importer.
//
//go:noinline
func liftInDomain(engine any, domain *modular.Domain, n int, source any, what wanted) any {
	if e, ok := engine.(*kernel.Engine[*big.Rat]); ok {
		return liftSubspace(e, domain, n, source.(Source[*big.Rat]), what)
	}
	e := engine.(*kernel.Engine[[]*big.Rat])
	return liftSubspace(e, domain, n, source.(Source[[]*big.Rat]), what)
}

func liftSubspace[E any](e *kernel.Engine[E], domain *modular.Domain, n int, source Source[E], what wanted,
) Subspace[E] {
	lists := integral(e, domain, source)
	var (
		last     Subspace[uint64]
		prime    *field.Prime
		byDigits Subspace[E]
	)
	lifted, outcome := LiftSubspaces(e, domain, func(m modular.Map) ([]Subspace[uint64], modular.Outcome) {
		if rationals, ok := any(lists).([]Vectors[*big.Rat]); ok && prime != nil {
			if s, ok := liftDigits(e.Env, prime, rationals, last, what); ok {
				byDigits = any(s).(Subspace[E])
				return nil, modular.Stop
			}
		}
		word := kernel.New[uint64](m.Field, e.Env)
		images := func(yield func(Vectors[uint64]) bool) {
			for _, list := range lists {
				// Integers always have an image.
				if image, _ := MapVectors(word, list, modular.Reducer[E](m)); !yield(image) {
					return
				}
			}
		}
		if prime = m.Field; what == theSpan {
			last = rowSpace(word, n, images)
		} else {
			last = nullSpace(word, n, images)
		}
		return []Subspace[uint64]{last}, modular.Solved
	}, func(guess []Subspace[E]) bool {
		if what == theSpan {
			return Contains(e, guess[0], From(lists...))
		}
		return Contains(e, Annihilator(e, guess[0]), From(lists...))
	})
	if outcome == modular.Stop {
		return byDigits
	}
	return lifted[0]
}

// integral returns copies of the vectors, each scaled to integer coordinates.
func integral[E any](e *kernel.Engine[E], domain *modular.Domain, source Source[E]) (lists []Vectors[E]) {
	for list := range source {
		own, _ := MapVectors(e, list, func(value E) (E, bool) { return value, true })
		rows, _ := own.Dims()
		for i := range rows {
			e.Env.Check()
			if own.Sparse == nil {
				modular.ClearDenominators(domain, own.Dense.Row(i))
			} else {
				_, value := own.Sparse.Row(i)
				modular.ClearDenominators(domain, value)
			}
		}
		lists = append(lists, own)
	}
	return lists
}
