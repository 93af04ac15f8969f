package linalg

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
)

// liftOne lifts the subspace that solve makes of the vectors of source. holder
// turns it into the subspace that must contain those vectors.
func liftOne[E any](e *kernel.Engine[E], domain *modular.Domain[E], n int, source Source[E],
	solve func(*kernel.Engine[uint64], int, Source[uint64]) Subspace[uint64], holder func(Subspace[E]) Subspace[E],
) Subspace[E] {
	var lists []Vectors[E]
	for list := range source {
		own, _ := MapVectors(e, list, func(value E) (E, bool) { return value, true })
		rows, _ := own.Dims()
		for i := range rows {
			e.Env.Check()
			if own.Sparse == nil {
				domain.ClearDenominators(own.Dense.Row(i))
			} else {
				_, value := own.Sparse.Row(i)
				domain.ClearDenominators(value)
			}
		}
		lists = append(lists, own)
	}
	lifted, _ := LiftSubspaces(e, domain, func(m modular.Map[E]) ([]Subspace[uint64], modular.Outcome) {
		word := kernel.New[uint64](m.Field, e.Env)
		return []Subspace[uint64]{solve(word, n, func(yield func(Vectors[uint64]) bool) {
			for _, list := range lists {
				// Integers always have an image.
				if image, _ := MapVectors(word, list, m.Reduce); !yield(image) {
					return
				}
			}
		})}, modular.Solved
	}, func(guess []Subspace[E]) bool {
		return holder(guess[0]).Contains(e, From(lists...))
	})
	return lifted[0]
}
