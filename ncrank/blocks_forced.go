package ncrank

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// checkForced checks, given the nc-rank, that every maximally shrunk subspace U
// has an image W of dimension at least under, and in the transpose at least over.
//
// If the witness is a matrix B of rank d·rank, counting dimensions shows that
// B⁻¹(W ⊗ K^d) = U ⊗ K^d for every such U. So from 0, each solution of B·x = w
// with w known to be in W gives vectors of U, and their images are in W too.
// Modulo a prime there can only be more such U, so the bound carries over.
func (v *blockVerifier[E]) checkForced(w Witness[E], rank, under, over int) error {
	if under+over == 0 {
		return nil
	}
	p, modulus, err := (*verifier[E])(v).unpack(w)
	if err != nil {
		return err
	}
	if w.Prime == 0 {
		return forceBoth(v.e, v.space, p, modulus, rank, under, over)
	}
	word, reduced, residues, err := reduce(v.e, v.space, p, w.Prime, w.Root)
	if err != nil {
		return err
	}
	return forceBoth(word, reduced, residues, nil, rank, under, over)
}

// forceBoth is checkForced in the field of the witness.
func forceBoth[E any](e *kernel.Engine[E], space *linalg.Space[E], p linalg.Point[E], modulus []E, rank, under, over int) error {
	if err := force(e, space, p, modulus, rank, under); err != nil {
		return fmt.Errorf("the underdetermined part: %w", err)
	}
	if err := force(e, space.Transpose(e), transposePoint(p, modulus), modulus, rank, over); err != nil {
		return fmt.Errorf("the overdetermined part: %w", err)
	}
	return nil
}

func force[E any](e *kernel.Engine[E], space *linalg.Space[E], p linalg.Point[E], modulus []E, rank, claim int) error {
	if claim == 0 {
		return nil
	}
	q, err := newSequence(e, space, p, modulus)
	if err != nil {
		return fmt.Errorf("the modulus makes no field: %w", err)
	}
	if q.rank != p.Size*rank {
		return fmt.Errorf("the witness of size %d has rank %d, not %d", p.Size, q.rank, p.Size*rank)
	}
	// Mixing all the choices usually gains as much as trying each. It is only a
	// short cut, by a fixed sequence of weights, and the verdict does not depend on it.
	weights := rand.NewPCG(1, 1)
	mixed := func(choices []E) {
		for k := range choices {
			choices[k] = e.Element(weights.Uint64() >> 48)
		}
	}
	const patience = 8
	for misses := 0; q.known.Dim() < claim; {
		if gains(q, mixed) {
			misses = 0
		} else if misses++; misses >= patience && !gainsAtAll(q) {
			return errors.New("it is not the smallest possible")
		}
	}
	return nil
}

// transposePoint returns the point at which the transposed space has the transposed value.
func transposePoint[E any](p linalg.Point[E], modulus []E) linalg.Point[E] {
	d, degree := p.Size, max(1, len(modulus)-1)
	entries := make([]E, 0, len(p.Entries))
	for matrix := range slices.Chunk(p.Entries, d*d*degree) {
		for k := range d * d {
			entries = append(entries, matrix[(k%d*d+k/d)*degree:][:degree]...)
		}
	}
	return linalg.Point[E]{Size: d, Vars: p.Vars, Entries: entries}
}

// gains takes one step, and reports whether it added anything.
func gains[E any](q *sequence[E], choose func([]E)) bool {
	gain, _ := q.step(1, choose)
	return gain > 0
}

// gainsAtAll tries a basis of the choices.
func gainsAtAll[E any](q *sequence[E]) bool {
	for k := range q.freedom() {
		unit := func(choices []E) {
			kernel.Fill(kernel.Wrap(1, len(choices), choices), q.e.Zero())
			choices[k] = q.e.One()
		}
		if gains(q, unit) {
			return true
		}
	}
	return false
}
