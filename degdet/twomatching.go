package degdet

import (
	"context"
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Edge is a block of a 2×2-partitioned matrix, taken once or twice.
type Edge struct {
	// Row and Col count blocks: the entries are in rows 2·Row and 2·Row + 1.
	Row, Col int
	// Var is the block's variable.
	Var int
	// Uses is 1 or 2.
	Uses int
}

// TwoMatching is a largest A-consistent 2-matching, with its proof. A 2-matching
// takes at most two edges at each row and column of blocks. It is A-consistent
// if its blocks alone have a rank equal to its size (Hirai and Iwamasa, 2020).
//
// A perfect one must also be a monomial of the determinant. Hirai and Ikeda do
// not ask for that, but their Lemma 5.4 is false without it: a cycle can owe its
// rank to one half alone, and the other half can then have any weight.
type TwoMatching[E any] struct {
	// Rank is the size of the 2-matching, which is the rank of the matrix whether
	// or not the variables commute (Theorem 5.1 and Proposition 5.2).
	Rank int
	// Edges lists the 2-matching, by ascending Var.
	Edges []Edge
	// Weight is the sum of Uses times the cost over the edges. It is the greatest
	// possible if the 2-matching is perfect, and nil otherwise.
	Weight *big.Int

	// Witness proves that the blocks of the edges have that rank.
	Witness ncrank.Witness[E]
	// Bound proves that no 2-matching is better: it has Weight as its degree and
	// the edges as its vertex, or is singular, with subspaces that bound the rank.
	Bound *Result[E]
}

// ComputeTwoMatching returns the rank of a 2×2-partitioned matrix with an
// A-consistent 2-matching of that size. If the rank is full, the 2-matching is
// perfect and has the greatest weight, which is the degree of the ordinary
// determinant (Hirai and Ikeda, Lemma 5.4 and Theorem 5.6).
//
// The space must be square, of even order and without a constant term, and each
// nonzero 2×2 block must be a multiple of a variable of its own, as
// [matrix.Partitioned] makes it. Otherwise the error matches [matrix.ErrShape].
// [Options.Vertex] is not used.
//
// Beside [Compute] it takes O(n·log n) nc-ranks, and one more degree for the proof.
func ComputeTwoMatching[E any](ctx context.Context, a *matrix.Space[E], costs []int64, opts *Options) (result *TwoMatching[E], err error) {
	prices, err := checkInput(a, costs)
	if err != nil {
		return nil, err
	}
	defer work.Catch("degdet", &err)
	r, err := newRun(ctx, opts)
	if err != nil {
		return nil, err
	}
	e, s := kernel.New(a.Field(), r.env), raw.Space(a)
	blocks, err := blocksOf(e, s)
	if err != nil {
		return nil, fmt.Errorf("degdet: %w", err)
	}
	found, err := solve(r, e, s, prices)
	if err != nil {
		return nil, fmt.Errorf("degdet: %w", err)
	}

	// The paper takes any largest 2-matching of the leading matrix, and repairs
	// the cycles that are lighter than one of their halves, doubled. A minimal set
	// of blocks has no such cycle: a monomial of a largest minor uses all of it.
	// So an edge counts once, unless it is alone at both ends and has rank two.
	chosen, err := essential(r, e, found.leading, found.rank)
	if err != nil {
		return nil, fmt.Errorf("degdet: %w", err)
	}
	variables, rank := occurring(chosen), ranks(e, chosen)
	atRow, atCol := map[int]int{}, map[int]int{}
	for _, variable := range variables {
		atRow[blocks[variable][rowSide]]++
		atCol[blocks[variable][colSide]]++
	}
	result = &TwoMatching[E]{Rank: found.rank.Rank, Bound: found.Result}
	for _, variable := range variables {
		edge := Edge{Row: blocks[variable][rowSide], Col: blocks[variable][colSide], Var: variable, Uses: 1}
		if atRow[edge.Row] == 1 && atCol[edge.Col] == 1 {
			edge.Uses = rank[variable]
		}
		result.Edges = append(result.Edges, edge)
	}
	if !found.Singular {
		result.Weight = new(big.Int).Set(found.Degree)
		found.Vertex = &Vertex[E]{Uses: usesOf(result.Edges, s.Vars)}
		if err := proveVertex(r, e, found.leading, found.Vertex); err != nil {
			return nil, fmt.Errorf("degdet: %w", err)
		}
	}
	lower, err := ncRank(r, e, restrict(e, s, func(variable int) bool { return rank[variable] > 0 }))
	if err != nil {
		return nil, fmt.Errorf("degdet: %w", err)
	}
	result.Witness = lower.Witness
	result.Bound.Counts = r.counts
	return result, nil
}

// usesOf returns the exponent of each variable in the monomial of the edges.
func usesOf(edges []Edge, vars int) []int {
	uses := make([]int, vars)
	for _, edge := range edges {
		uses[edge.Var] = edge.Uses
	}
	return uses
}

// blocksOf returns the row and column of the block of each variable that
// occurs. The error is for an s that is not 2×2-partitioned.
func blocksOf[E any](e *kernel.Engine[E], s *linalg.Space[E]) (map[int][2]int, error) {
	refuse := func(format string, args ...any) error {
		return fmt.Errorf("%w: the space is not 2×2-partitioned: %s", matrix.ErrShape, fmt.Sprintf(format, args...))
	}
	if s.Rows%2 != 0 {
		return nil, refuse("it has %d rows", s.Rows)
	}
	if s.HasConstant() {
		return nil, refuse("it has a constant term")
	}
	blocks, owners := map[int][2]int{}, map[[2]int]int{}
	for term := range s.Terms(e) {
		e.Env.Check()
		block := [2]int{term.Row / 2, term.Col / 2}
		if other, seen := blocks[term.Var]; seen && other != block {
			return nil, refuse("variable %d is in the blocks %v and %v", term.Var, other, block)
		}
		if other, seen := owners[block]; seen && other != term.Var {
			return nil, refuse("block %v has the variables %d and %d", block, other, term.Var)
		}
		blocks[term.Var], owners[block] = block, term.Var
	}
	return blocks, nil
}
