package ncrank

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
)

// checkForced checks, given the nc-rank, that every maximally shrunk subspace U
// has an image W of dimension at least under, and in the transpose at least over.
//
// If the witness is a matrix B of rank d·rank, counting dimensions shows that
// B⁻¹(W ⊗ K^d) = U ⊗ K^d for every such U. So from 0, each solution of B·x = w
// with w known to be in W gives vectors of U, and their images are in W too.
// Modulo a prime there can only be more such U, so the bound carries over.
func (v verifier[E]) checkForced(w Witness[E], rank, under, over int) error {
	if under+over == 0 {
		return nil
	}
	p, modulus, err := v.unpack(w)
	if err != nil {
		return err
	}
	if w.Prime == 0 {
		return v.forceBoth(p, modulus, rank, under, over)
	}
	domain := modular.DomainOf(v.e.Field)
	if domain == nil {
		return fmt.Errorf("%v has no reduction modulo a prime", v.e.Field)
	}
	m, err := domain.NewMap(w.Prime, w.Root)
	if err != nil {
		return err
	}
	reduced := verifier[uint64]{e: kernel.New[uint64](m.Field, v.e.Env)}
	residues, ok := linalg.MapVectors(reduced.e, linalg.Vectors[E]{Dense: kernel.Wrap(1, len(p.Entries), p.Entries)}, m.Reduce)
	if ok {
		reduced.space, ok = linalg.MapSpace(reduced.e, v.space, m.Reduce)
	}
	if !ok {
		return fmt.Errorf("the prime %d divides a denominator", w.Prime)
	}
	return reduced.forceBoth(linalg.Point[uint64]{Size: p.Size, Vars: p.Vars, Entries: residues.Dense.Data}, nil, rank, under, over)
}

// forceBoth is checkForced in the field of the witness.
func (v verifier[E]) forceBoth(p linalg.Point[E], modulus []E, rank, under, over int) error {
	if err := v.force(v.space, p, modulus, rank, under); err != nil {
		return fmt.Errorf("the underdetermined part: %w", err)
	}
	if err := v.force(v.space.Transpose(v.e), transposePoint(p, modulus), modulus, rank, over); err != nil {
		return fmt.Errorf("the overdetermined part: %w", err)
	}
	return nil
}

func (v verifier[E]) force(space *linalg.Space[E], p linalg.Point[E], modulus []E, rank, claim int) error {
	if claim == 0 {
		return nil
	}
	f, found, err := newForcing(v.e, space, p, modulus)
	if err != nil {
		return fmt.Errorf("the modulus makes no field: %w", err)
	}
	if found != p.Size*rank {
		return fmt.Errorf("the witness of size %d has rank %d, not %d", p.Size, found, p.Size*rank)
	}
	// Mixing all the choices usually gains as much as trying each. It is only a
	// short cut, by a fixed sequence of weights, and the verdict does not depend on it.
	weights := rand.NewPCG(1, 1)
	mixed := func(choices []E) {
		for k := range choices {
			choices[k] = v.e.Element(weights.Uint64() >> 48)
		}
	}
	const patience = 8
	for misses := 0; f.known.Dim() < claim; {
		if f.gains(mixed) {
			misses = 0
		} else if misses++; misses >= patience && !f.gainsAtAll() {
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

// forcing is the part of W that is known so far.
type forcing[E any] struct {
	e       kernel.Engine[E]
	space   *linalg.Space[E]
	solve   linalg.Solver[E]
	width   int // vectors over K in a vector of the blow-up
	known   *linalg.Span[E]
	escaped bool // from the image of B, whose rank is then not the greatest

	pusher          linalg.Pusher[E]
	choices, target kernel.Scratch[E]
}

// newForcing factors the value B at p, and returns its rank too.
func newForcing[E any](e kernel.Engine[E], space *linalg.Space[E], p linalg.Point[E], modulus []E) (*forcing[E], int, error) {
	extended, err := linalg.Extend(e, space, modulus)
	if err != nil {
		return nil, 0, err
	}
	rank, solve := extended.Factor(p)
	return &forcing[E]{e: e, space: space.WithoutConstant(), solve: solve, width: p.Size * max(1, len(modulus)-1), known: linalg.NewSpan(e, space.Rows)}, rank, nil
}

// gains adds the images of one solution of B·x = w, and reports whether any was
// new. choose fills in the weights of the known vectors in w, then the free unknowns.
func (f *forcing[E]) gains(choose func([]E)) bool {
	f.e.Env.Check()
	dim := f.known.Dim()
	choices := f.choices.Mat(f.e, 1, f.width*(dim+f.space.Cols)).Row(0)
	choose(choices)
	w, x := f.target.Mat(f.e, f.width, f.space.Rows), kernel.Wrap(f.space.Cols, f.width, choices[f.width*dim:])
	f.known.Combine(w, kernel.Wrap(f.width, dim, choices[:f.width*dim]))
	if f.escaped = !f.solve(x, w); !f.escaped {
		f.pusher.Push(f.e, f.space, x, f.known)
	}
	return f.known.Dim() > dim
}

// gainsAtAll tries a basis of the choices.
func (f *forcing[E]) gainsAtAll() bool {
	for k := range f.width * (f.known.Dim() + f.space.Cols) {
		unit := func(choices []E) {
			kernel.Wrap(1, len(choices), choices).Fill(f.e.Zero())
			choices[k] = f.e.One()
		}
		if f.gains(unit) {
			return true
		}
	}
	return false
}
