package ncrank

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/minor"
	"github.com/edmonds/edmonds/internal/modular"
)

// quickOrder is the least order of a field that points are drawn from. A
// determinant with few irreducible factors rarely vanishes even there.
const quickOrder = 64

// search looks for a point of a blow-up whose rank meets an upper bound.
type search[E any] struct {
	*run
	proof[E]
	e      *kernel.Engine[E]
	space  *linalg.Space[E]
	supply modular.Supply[E] // of the last point

	// If the pattern has settled the rank and the subspaces, matched lists
	// variables that are enough for a witness.
	settled bool
	matched []int

	cover *minor.Cover // a smallest one of the entries, once it is needed
}

func newSearch[E any](r *run, e *kernel.Engine[E], space *linalg.Space[E]) *search[E] {
	s := &search[E]{run: r, e: e, space: space}
	s.commutative.Size = 1
	return s
}

// prove finds the rank by arithmetic in the field of e, and its extensions. The
// only error is a field that breaks the laws.
func prove[E any](r *run, e *kernel.Engine[E], space *linalg.Space[E]) (proof[E], error) {
	s := newSearch(r, e, space)
	if pattern := space.Pattern(); pattern != linalg.GeneralPattern {
		if s.match(); pattern == linalg.BipartitePattern {
			s.useMatching()
			return s.proof, nil
		}
	}
	err := s.drawUntil(s.try)
	return s.proof, err
}

// drawUntil draws points of growing blow-ups until one is accepted.
func (s *search[E]) drawUntil(accept func(point[E]) (bool, error)) error {
	n, order := min(s.space.Rows, s.space.Cols), modular.Order(s.e.Field)
	for d := s.firstSize; ; d = min(d+1, max(1, n-1)) {
		s.progress.BlowUp = d
		// The second order bounds the chance of a bad point by 1/4 (Schwartz
		// and Zippel). The first is cheaper, and nearly always enough.
		orders := []uint64{quickOrder, min(4*uint64(n)*uint64(d), 1<<31)}
		if modular.DegreeFor(order, orders[1]) <= modular.DegreeFor(order, orders[0]) {
			orders = orders[:1]
		}
		for _, elements := range orders {
			p, err := s.draw(d, elements)
			if err != nil {
				return err
			}
			if accepted, err := accept(p); accepted || err != nil {
				s.firstSize = d
				return err
			}
		}
	}
}

// start factors the value of a space at a point that was drawn.
func (s *search[E]) start(space *linalg.Space[E], p linalg.Point[E], modulus []E) (*sequence[E], error) {
	s.report("factoring a random point")
	q, err := newSequence(s.e, space, p, modulus)
	if err != nil {
		return nil, modular.Lawless(s.e.Field, err)
	}
	s.progress.Lower = max(s.progress.Lower, (q.rank+p.Size-1)/p.Size)
	return q, nil
}

// try reports whether a point completes the proof.
func (s *search[E]) try(p point[E]) (bool, error) {
	q, err := s.start(s.space, p.Point, p.modulus)
	if err != nil {
		return false, err
	}
	if p.Size == 1 && q.rank > s.commutativeRank {
		s.commutativeRank, s.commutative = q.rank, p
	}
	s.witness = p
	if s.settled {
		return q.rank > p.Size*(s.rank-1), nil
	}
	if s.anyShrunk && s.coverMeets(q) {
		return true, nil
	}
	s.rank = q.rank / p.Size
	s.shrunk, s.image = linalg.Coordinate[E](make([]bool, s.space.Cols)), q.known.Subspace()
	return s.follow(q, func(image linalg.Subspace[E]) int {
		s.shrunk, s.image = s.space.Preimage(s.e, image), image
		return s.shrunk.Dim() - image.Dim()
	}), nil
}

// draw returns a random point, in a field of at least so many elements.
func (s *search[E]) draw(d int, elements uint64) (p point[E], err error) {
	if !modular.Finite(s.e.Field) {
		elements = quickOrder * uint64(1+s.space.Cols) * uint64(d)
	}
	if s.supply, err = modular.SupplyOf(s.e.Field, elements); err != nil {
		return p, err
	}
	p = point[E]{Point: linalg.Point[E]{Size: d, Vars: s.matched}, modulus: s.supply.Modulus}
	if !s.settled || d == 1 && s.space.Rows <= wholeGraphRows {
		p.Vars = s.space.Used()
	}
	p.Entries = s.e.Blank(len(p.Vars), d*d*s.supply.Degree).Data
	s.randomize(p.Entries)
	return p, nil
}

func (s *search[E]) randomize(values []E) { s.supply.Draw(s.random, values) }
