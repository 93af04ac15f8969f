package ncrank

import (
	"slices"

	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/minor"
)

// wholeGraphRows bounds the graphs whose commutative rank is sampled with all
// their edges. In larger ones that elimination could fill in, so only the
// edges of the matching are used.
const wholeGraphRows = 4096

// match settles the rank and the subspaces by a maximum matching.
func (s *search[E]) match() {
	s.report("matching rows to columns")
	t := s.space.Sparse
	m := matching.Maximum(s.e.Env, s.space.Rows, s.space.Cols, t.Row, t.Col)
	cols, rows := m.Mirror().Deficient()
	s.settled, s.rank = true, m.Size
	s.shrunk, s.image = linalg.Coordinate[E](cols), linalg.Coordinate[E](rows)
	if !s.modulo {
		s.progress.Upper = m.Size
	}
	// Each matched entry takes its first term, which is the constant if it has one.
	s.matched = make([]int, 0, m.Size)
	for k, row := range t.Row {
		if m.OfLeft[row] == t.Col[k] {
			m.OfLeft[row] = matching.None
			if t.Var[k] != linalg.Constant {
				s.matched = append(s.matched, int(t.Var[k]))
			}
		}
	}
	s.matched = slices.Compact(s.matched)
}

// useMatching sets the matched variables to one. That leaves one entry in each
// matched row and column, and at most one more from the constant term, which
// keeps the matched block triangular.
func (s *search[E]) useMatching() {
	ones := slices.Repeat([]E{s.e.One()}, len(s.matched))
	s.witness = point[E]{Point: linalg.Point[E]{Size: 1, Vars: s.matched, Entries: ones}}
	s.commutativeRank, s.commutative = s.rank, s.witness
}

// coverMeets reports whether a point has so large a rank that rows and columns
// which hold every entry prove the upper bound. They then give the subspaces.
func (s *search[E]) coverMeets(q *sequence[E]) bool {
	space := s.space
	if len(space.Dense) > 0 || q.rank == q.size*space.Cols {
		return false
	}
	if s.cover == nil {
		s.cover = minor.Smallest(s.e.Env, space.Rows, space.Cols, space.Sparse.Row, space.Sparse.Col)
	}
	if s.rank = s.cover.Size(); q.rank <= q.size*(s.rank-1) {
		return false
	}
	s.shrunk, s.image = linalg.Coordinate[E](minor.Opposite(s.cover.Cols)), linalg.Coordinate[E](s.cover.Rows)
	return true
}
