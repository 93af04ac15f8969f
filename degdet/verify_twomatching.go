package degdet

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// VerifyTwoMatching checks that result is an A-consistent 2-matching of the
// greatest size, and if it is perfect, of the greatest weight. It checks Uses
// too: the blocks of each path or cycle have a rank equal to the sum of their
// Uses. Its errors are those of [Verify], and so is its cost.
func VerifyTwoMatching[E any](a *matrix.Space[E], costs []int64, result *TwoMatching[E]) error {
	return VerifyTwoMatchingContext(context.Background(), a, costs, result, nil)
}

// VerifyTwoMatchingContext is [VerifyTwoMatching] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyTwoMatchingContext[E any](
	ctx context.Context, a *matrix.Space[E], costs []int64, result *TwoMatching[E], opts *Options,
) error {
	var refusal error // of the space, which is no fault of the result
	err := verify(ctx, a, costs, opts, func(v verifier[E], prices pricing) error {
		var blocks map[int][2]int
		if blocks, refusal = blocksOf(v.e, raw.Space(a)); refusal != nil {
			return nil
		}
		return v.checkTwoMatching(raw.Space(a), blocks, prices, result)
	})
	if refusal != nil {
		return fmt.Errorf("degdet: %w", refusal)
	}
	return err
}

func (v verifier[E]) checkTwoMatching(s *linalg.Space[E], blocks map[int][2]int, costs pricing, m *TwoMatching[E],
) error {
	if m == nil {
		return errors.New("the result is missing")
	}
	if err := v.check(s, costs, m.Bound); err != nil {
		return err
	}
	chosen, atRow, atCol := map[int]bool{}, map[int]int{}, map[int]int{}
	size, weight := 0, new(big.Int)
	for k, edge := range m.Edges {
		block, ok := blocks[edge.Var]
		if !ok || block != [2]int{edge.Row, edge.Col} || chosen[edge.Var] || edge.Uses < 1 {
			return fmt.Errorf("edge %d is not a new, nonzero block that is used", k)
		}
		if edge.Uses > 2-atRow[edge.Row] || edge.Uses > 2-atCol[edge.Col] {
			return fmt.Errorf("edge %d makes more than two at its row or column", k)
		}
		chosen[edge.Var] = true
		atRow[edge.Row] += edge.Uses
		atCol[edge.Col] += edge.Uses
		size += edge.Uses
		addMultiple(weight, costs.of(edge.Var), edge.Uses)
	}
	shrunk, image := m.Bound.Shrunk, m.Bound.Image
	if !m.Bound.Singular {
		shrunk = matrix.CoordinateSubspace(v.e.Field, s.Rows)
		image = shrunk
	}
	if bound := s.Cols - shrunk.Dim() + image.Dim(); size != m.Rank || size != bound {
		return fmt.Errorf("the size %d, the rank %d and its bound %d differ", size, m.Rank, bound)
	}
	if m.Bound.Singular != (m.Weight == nil) ||
		m.Weight != nil && (weight.Cmp(m.Weight) != 0 || weight.Cmp(m.Bound.Degree) != 0) {
		return fmt.Errorf("the edges weigh %v, the stated weight is %v and its bound is %v",
			weight, m.Weight, m.Bound.Degree)
	}
	part := restrict(v.e, s, func(variable int) bool { return chosen[variable] })
	if err := v.checkRank(part, shrunk, image, m.Witness); err != nil {
		return fmt.Errorf("the 2-matching is not shown to be consistent: %w", err)
	}
	if err := checkUses(m.Edges, ranks(v.e, part)); err != nil {
		return err
	}
	// The vertices are monomials of the determinant (Lemma 5.5).
	if u := m.Bound.Vertex; !m.Bound.Singular && (u == nil || !slices.Equal(u.Uses, usesOf(m.Edges, s.Vars))) {
		return errors.New("the 2-matching is not the vertex of its bound")
	}
	return nil
}

// checkUses checks that no path or cycle of a 2-matching has a rank above the
// sum of its uses. The totals are known to be equal, so then each pair is.
//
// A cycle, a doubled edge and a path of even length have no more rows, or no more
// columns, than uses. A path of odd length has one more of both. It is block
// triangular, with its first, third, … edge on the diagonal, so one of those must
// have rank one. Such a path ends at a row, and the walk starts there.
func checkUses(edges []Edge, rank map[int]int) error {
	atRow, atCol := map[int][]Edge{}, map[int][]Edge{}
	for _, edge := range edges {
		atRow[edge.Row] = append(atRow[edge.Row], edge)
		atCol[edge.Col] = append(atCol[edge.Col], edge)
	}
	for k, edge := range edges {
		if len(atRow[edge.Row]) > 1 || edge.Uses == 2 {
			continue
		}
		for goesOn := true; goesOn && rank[edge.Var] == 2; {
			between, found := otherEdge(atCol[edge.Col], edge)
			if !found {
				return fmt.Errorf("the path from edge %d has a rank above the sum of its uses", k)
			}
			edge, goesOn = otherEdge(atRow[between.Row], between)
		}
	}
	return nil
}

// otherEdge returns the edge that meets the given one at a row or a column, if there is one.
func otherEdge(meeting []Edge, given Edge) (other Edge, found bool) {
	for _, edge := range meeting {
		if edge != given {
			return edge, true
		}
	}
	return other, false
}
