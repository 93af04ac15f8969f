package linalg

import (
	"encoding/binary"
	"fmt"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/work"
)

// Modulo returns the engine of the prime of m, and the image of s there if it has one.
func Modulo[E any](e *kernel.Engine[E], s *Space[E], m modular.Map) (*kernel.Engine[uint64], *Space[uint64], bool) {
	word := kernel.New[uint64](m.Field, e.Env)
	reduced, ok := MapSpace(word, s, modular.Reducer[E](m))
	return word, reduced, ok
}

// LiftMatrices is modular.Lift for an answer that is a list of matrices. Their
// shapes are added to the key. It returns the guess that was accepted.
func LiftMatrices[E any](e *kernel.Engine[E], domain *modular.Domain,
	solve func(modular.Map) (key string, images []Vectors[uint64], outcome modular.Outcome),
	accept func([]Vectors[E]) bool,
) (lifted []Vectors[E], outcome modular.Outcome) {
	known := layouts{}
	outcome = modular.Lift(e.Env, domain, func(m modular.Map) (modular.Image, modular.Outcome) {
		key, images, outcome := solve(m)
		if outcome != modular.Solved {
			return modular.Image{}, outcome
		}
		return known.flatten(e.Env, key, images), outcome
	}, func(key string, guess []E) bool {
		lifted = unflatten(e, known[key], guess)
		return accept(lifted)
	})
	if outcome != modular.Solved {
		return nil, outcome
	}
	return lifted, outcome
}

// LiftSubspaces is modular.Lift for an answer that is a list of subspaces, with
// their pivots as the key. It returns the guess that was accepted.
func LiftSubspaces[E any](e *kernel.Engine[E], domain *modular.Domain,
	solve func(modular.Map) ([]Subspace[uint64], modular.Outcome), accept func([]Subspace[E]) bool,
) (lifted []Subspace[E], outcome modular.Outcome) {
	var last []Subspace[uint64]
	_, outcome = LiftMatrices(e, domain, func(m modular.Map) (string, []Vectors[uint64], modular.Outcome) {
		last, outcome = solve(m)
		key, tails := pivotsAndTails(last)
		return key, tails, outcome
	}, func(tails []Vectors[E]) bool {
		lifted = make([]Subspace[E], len(tails))
		for k, tail := range tails {
			lifted[k] = Subspace[E]{Pivots: last[k].Pivots, Free: last[k].Free, Tail: tail}
		}
		return accept(lifted)
	})
	if outcome != modular.Solved {
		return nil, outcome
	}
	return lifted, outcome
}

func pivotsAndTails(subspaces []Subspace[uint64]) (key string, tails []Vectors[uint64]) {
	var pivots []byte
	for _, s := range subspaces {
		for _, pivot := range s.Pivots {
			pivots = binary.AppendUvarint(pivots, uint64(pivot))
		}
		tails = append(tails, s.Tail)
	}
	return string(pivots), tails
}

// layout says which entry of which matrix each residue of a flat list is. An
// entry joins it when it is first seen to be nonzero.
type layout struct {
	shapes [][2]int
	places []place
	slots  map[place]int // made when an entry is first out of turn
}

type place struct{ matrix, row, col int32 }

// layouts holds the layout of each key.
type layouts map[string]*layout

//go:noinline
func (known layouts) flatten(env *work.Env, key string, matrices []Vectors[uint64]) modular.Image {
	var shapes [][2]int
	for _, m := range matrices {
		rows, cols := m.Dims()
		shapes = append(shapes, [2]int{rows, cols})
	}
	key = fmt.Sprint(shapes) + key
	if known[key] == nil {
		known[key] = &layout{shapes: shapes}
	}
	l := known[key]
	residues, next := make([]uint64, len(l.places)), 0
	put := func(at place, value uint64) {
		slot := l.slot(at, next)
		if next = slot + 1; slot == len(residues) {
			residues = append(residues, 0)
		}
		residues[slot] = value
	}
	for number, m := range matrices {
		for i := range shapes[number][0] {
			env.Check()
			if m.Sparse != nil {
				index, values := m.Sparse.Row(i)
				for k, col := range index {
					put(place{int32(number), int32(i), col}, values[k])
				}
				continue
			}
			for j, value := range m.Dense.Row(i) {
				if value != 0 {
					put(place{int32(number), int32(i), int32(j)}, value)
				}
			}
		}
	}
	return modular.Image{Key: key, Residues: residues}
}

// slot returns the position of an entry. Nearly always the primes agree on the
// nonzeros, so that it is the expected one.
func (l *layout) slot(at place, expected int) int {
	if expected < len(l.places) && l.places[expected] == at {
		return expected
	}
	if l.slots == nil && expected < len(l.places) {
		l.slots = make(map[place]int, len(l.places))
		for slot, known := range l.places {
			l.slots[known] = slot
		}
	}
	if slot, known := l.slots[at]; known {
		return slot
	}
	if l.slots != nil {
		l.slots[at] = len(l.places)
	}
	l.places = append(l.places, at)
	return len(l.places) - 1
}

func unflatten[E any](e *kernel.Engine[E], l *layout, values []E) []Vectors[E] {
	entries := make([][]Term[E], len(l.shapes))
	for slot, value := range values {
		at := l.places[slot]
		entries[at.matrix] = append(entries[at.matrix], Term[E]{Row: int(at.row), Col: int(at.col), Coef: value})
	}
	matrices := make([]Vectors[E], len(l.shapes))
	for number, shape := range l.shapes {
		matrices[number] = Settle(e, Assemble(e, shape[0], shape[1], entries[number]))
	}
	return matrices
}
