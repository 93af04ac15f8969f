package freefield

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// quickSize is the size up to which random matrices are tried before a rank is
// computed, since an evaluation costs far less. Tests force it to 0.
var quickSize = 3

// drawsPerSize is how many random points of one size are tried.
const drawsPerSize = 2

// search draws random points of growing size for a circuit.
//
// One point at which every inverse exists proves them all defined at once. The
// rank of one linear matrix could not: that of (0⁻¹ + y)⁻¹ is full.
type search[E any] struct {
	*circuit[E]
	ctx    context.Context
	opts   *ncrank.Options
	random *rand.Rand
	domain *modular.Domain // nil unless evaluation is modulo primes

	size, draws int
	nonzero     map[int]bool // inverse gates whose argument is proven nonzero
	moduli      map[int][]E  // irreducible polynomials, by degree
}

func newSearch[E any](ctx context.Context, a *Matrix[E], opts *Options) (*search[E], error) {
	c, err := compile(a, opts.env(ctx))
	if err != nil {
		return nil, err
	}
	s := &search[E]{
		circuit: c, ctx: ctx, opts: opts.linear(),
		size: 1, nonzero: map[int]bool{}, moduli: map[int][]E{},
	}
	s.random = rand.New(rand.NewPCG(s.opts.Seed, 0x736b6577))
	if domain := modular.DomainOf(a.field); domain.Liftable() {
		s.domain = domain
	}
	return s, nil
}

// prepare compiles a, and proves that its entries are defined. The witness is
// nil if there is nothing to prove.
func prepare[E any](ctx context.Context, a *Matrix[E], opts *Options) (s *search[E], defined *Witness[E], err error) {
	if s, err = newSearch(ctx, a, opts); err == nil && s.inverses > 0 {
		defined, _, err = s.next()
	}
	return s, defined, err
}

// next returns another point at which every inverse exists, and whether the
// first entry is nonzero there. If there is no such point, the error is an
// *UndefinedError.
func (s *search[E]) next() (w *Witness[E], nonzero bool, err error) {
	for {
		size := s.size
		if w, err = s.generic(); err != nil {
			return nil, false, public(err)
		}
		if s.draws++; s.draws%drawsPerSize == 0 {
			s.size++
		}
		found, err := s.outcomeAt(w)
		switch {
		case errors.Is(err, errNoImage):
		case err != nil:
			return nil, false, public(err)
		case found.singular == noGate:
			return w, found.nonzero, nil
		case size > quickSize && !s.nonzero[found.singular]:
			if err := s.proveNonzero(found.singular); err != nil {
				return nil, false, err
			}
		}
	}
}

// proveNonzero decides whether an inverse gate inverts zero. The gates before
// it must be known to be defined.
func (s *search[E]) proveNonzero(inverse int) error {
	equations := newSystem(s.circuit, 1, 1)
	equations.apply(0, s.e.One(), s.gates[inverse].args[0], 0)
	equations.prune()
	rank, _, err := s.rankOf(equations)
	if err == nil && rank == 0 {
		return &UndefinedError{Subformula: s.inverted(inverse), subject: s.subject(inverse)}
	}
	s.nonzero[inverse] = true
	return err
}

// rankOf returns the rank of the formulas behind some equations. Later points
// are at least as large as the matrices that its proof needed.
func (s *search[E]) rankOf(equations *system[E]) (int, *ncrank.Result[E], error) {
	space, err := equations.space()
	if err != nil {
		return 0, nil, err
	}
	proof, err := ncrank.Compute(s.ctx, space, s.opts)
	if err != nil {
		return 0, nil, public(err)
	}
	s.size = max(s.size, proof.Witness.Size)
	return proof.Rank - equations.extra, proof, nil
}

// generic returns a point of the current size whose entries come from a set
// that is large beside the number of inverses. The set grows with the size, and
// the prime changes with each draw, so bad luck cannot last.
func (s *search[E]) generic() (*Witness[E], error) {
	wanted := min(16*uint64(s.inverses+1)*uint64(s.size), 1<<31)
	if s.domain != nil {
		w, m := s.draw(s.size, 1, 1<<31), s.domain.Maps(s.draws)[0]
		w.Prime, w.Root = m.Field.Modulus(), m.Root
		return w, nil
	}
	choices := modular.SupplyIn(s.e.Field, wanted).Choices
	degree := modular.DegreeFor(choices, wanted)
	if err := s.extend(degree); err != nil {
		return nil, err
	}
	return s.draw(s.size, degree, choices), nil
}

// extend prepares draw for the extension of a given degree.
func (s *search[E]) extend(degree int) (err error) {
	if degree > 1 && s.moduli[degree] == nil {
		s.moduli[degree], err = modular.Irreducible(s.e.Field, degree)
	}
	return err
}

// draw returns random size×size matrices over the extension of a given degree,
// with coordinates among the first count elements. Each entry is written as
// the matrix of multiplication by it, so the result is over the field itself.
func (s *search[E]) draw(size, degree int, count uint64) *Witness[E] {
	if len(s.names) == 0 {
		size, degree = 1, 1
	}
	n := size * degree
	s.e.Env.Reserve("a random point", float64(len(s.names))*float64(n)*float64(n)*s.e.Bytes())
	w := &Witness[E]{Size: n, Matrices: make(map[string]*matrix.Dense[E], len(s.names))}
	for _, name := range s.names {
		s.e.Env.Check()
		m := s.e.Zeros(n, n)
		for top := 0; top < n; top += degree {
			for left := 0; left < n; left += degree {
				s.drawBlock(m.View(top, top+degree, left, left+degree), count)
			}
		}
		w.Matrices[name] = raw.WrapMat(s.e, m)
	}
	return w
}

// drawBlock fills a zero block: row i is t^i times a random element.
func (s *search[E]) drawBlock(block kernel.Mat[E], count uint64) {
	degree := block.Rows
	for j := range degree {
		block.Set(0, j, s.element(s.random.Uint64N(count)))
	}
	for i := 1; i < degree; i++ {
		copy(block.Row(i)[1:], block.Row(i-1))
		s.e.AddScaled(block.Row(i), s.moduli[degree][:degree], s.e.Neg(block.At(i-1, degree-1)))
	}
}

// element numbers the elements, simplest first: 0, 1, −1, 2, … over Q.
func (s *search[E]) element(index uint64) E {
	switch {
	case s.domain == nil:
		return s.e.Element(index)
	case index%2 == 0:
		return field.FromInt(s.e.Field, -int64(index/2))
	}
	return field.FromInt(s.e.Field, int64(index/2+1))
}
