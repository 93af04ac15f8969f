package ncrank

import (
	"math"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// quickOrder is the least order of a field that points are drawn from. A
// determinant with few irreducible factors rarely vanishes even there.
const quickOrder = 64

// search looks for a point of a blow-up whose rank meets an upper bound.
type search[E any] struct {
	*run
	proof[E]
	e     *kernel.Engine[E]
	space *linalg.Space[E]
	order uint64 // of the field; 0 if it is infinite, and capped at the largest word

	// If the pattern has settled the rank and the subspaces, matched lists
	// variables that are enough for a witness.
	settled bool
	matched []int
}

func newSearch[E any](r *run, e *kernel.Engine[E], space *linalg.Space[E]) *search[E] {
	s := &search[E]{run: r, e: e, space: space, order: math.MaxUint64}
	if order := e.Order(); order.IsUint64() {
		s.order = order.Uint64()
	}
	s.commutative.Size = 1
	return s
}

// prove finds the rank by arithmetic in the field of e, and its extensions.
func prove[E any](r *run, e *kernel.Engine[E], space *linalg.Space[E]) proof[E] {
	s := newSearch(r, e, space)
	if pattern := space.Pattern(); pattern != linalg.GeneralPattern {
		if s.match(); pattern == linalg.BipartitePattern {
			s.useMatching()
			return s.proof
		}
	}
	s.drawUntil(s.try)
	return s.proof
}

// drawUntil draws points of growing blow-ups until one is accepted.
func (s *search[E]) drawUntil(accept func(point[E]) bool) {
	n := min(s.space.Rows, s.space.Cols)
	for d := s.firstSize; ; d = min(d+1, max(1, n-1)) {
		s.progress.BlowUp = d
		// The second order bounds the chance of a bad point by 1/4 (Schwartz
		// and Zippel). The first is cheaper, and nearly always enough.
		quick, safe := s.degreeFor(quickOrder), s.degreeFor(4*uint64(n)*uint64(d))
		if accept(s.draw(d, quick)) || safe > quick && accept(s.draw(d, safe)) {
			s.firstSize = d
			return
		}
	}
}

// degreeFor returns the degree of the least extension with so many elements.
func (s *search[E]) degreeFor(elements uint64) int {
	degree := 1
	for order := s.order; order != 0 && order < min(elements, 1<<31); order *= s.order {
		degree++
	}
	return degree
}

// start factors the value of a space at a point that was drawn.
func (s *search[E]) start(space *linalg.Space[E], p linalg.Point[E], modulus []E) *sequence[E] {
	s.report("factoring a random point")
	q, err := newSequence(s.e, space, p, modulus)
	if err != nil {
		panic("ncrank: the field breaks the laws that fieldtest checks: " + err.Error())
	}
	s.progress.Lower = max(s.progress.Lower, (q.rank+p.Size-1)/p.Size)
	return q
}

// try reports whether a point completes the proof.
func (s *search[E]) try(p point[E]) bool {
	q := s.start(s.space, p.Point, p.modulus)
	if p.Size == 1 && q.rank > s.commutativeRank {
		s.commutativeRank, s.commutative = q.rank, p
	}
	s.witness = p
	if s.settled {
		return q.rank > p.Size*(s.rank-1)
	}
	s.rank = q.rank / p.Size
	s.shrunk, s.image = linalg.Coordinate[E](make([]bool, s.space.Cols)), q.known.Subspace()
	return s.follow(q, func(image linalg.Subspace[E]) int {
		s.shrunk, s.image = s.space.Preimage(s.e, image), image
		return s.shrunk.Dim() - image.Dim()
	})
}

// draw returns a random point.
func (s *search[E]) draw(d, degree int) point[E] {
	p := point[E]{Point: linalg.Point[E]{Size: d, Vars: s.matched}}
	if !s.settled || d == 1 && s.space.Rows <= wholeGraphRows {
		p.Vars = s.space.Used()
	}
	if degree > 1 {
		p.modulus = linalg.Irreducible(s.e.Field, degree)
	}
	p.Entries = s.e.Blank(len(p.Vars), d*d*degree).Data
	s.randomize(p.Entries)
	return p
}

func (s *search[E]) randomize(values []E) {
	order := s.order
	if order == 0 {
		// Small numbers keep exact arithmetic in an infinite field short.
		order = quickOrder * uint64(1+s.space.Cols) * uint64(s.progress.BlowUp)
	}
	for i := range values {
		values[i] = s.e.Element(s.random.Uint64N(order))
	}
}
