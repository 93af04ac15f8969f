package completion

import (
	"context"
	"fmt"

	"github.com/edmonds/edmonds/matrix"
)

// MinRank returns the least rank of a over all points of its field, and a point
// that has it. Without a constant term that is the origin, with rank 0.
//
// The matrix is split into diagonal blocks. Those that [MinCompletion] takes
// are solved by it, over any field. Any other block over an infinite field is
// an error that matches [ErrInfiniteField] and wraps a [*StructureError]: over
// Q no algorithm is known, and for the reals see [MinRankToSentence].
//
// Over a finite field the problem is NP-hard (Buss, Frandsen and Shallit,
// Theorem 16), and the search is exact unless Options.Budget runs out, which
// Result.Exact tells. Blocks that share variables go to branch and bound.
// Within a block it guesses kernel vectors or values, whichever are fewer: rank
// r in a dense n×n block with m variables over GF(q) takes about
// q^min(m, r·⌈m/n⌉) small eliminations.
func MinRank[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (*Result[E], error) {
	return run(ctx, a, opts, func(j *job[E]) (*Result[E], error) { return j.minimize(-unbounded, unbounded) })
}

// RankAtMost decides MINRANK: whether a has rank at most k at some point of its
// field. It is [MinRank], stopped as soon as the bounds give the answer, and it
// has the same errors. The answer is Unknown if Options.Budget runs out.
func RankAtMost[E any](ctx context.Context, a *matrix.Space[E], k int, opts *Options) (*Decision[E], error) {
	return run(ctx, a, opts, func(j *job[E]) (*Decision[E], error) { return j.atMost(k) })
}

// MinCompletion returns the least rank of a row-partitionable matrix over any
// field, by Algorithm MR (Buss, Frandsen and Shallit, Theorem 30). The result is
// exact and certified, and a.Evaluate(result.Point) is the completion.
//
// Each variable must occur once, and the entries with variables must end their
// rows. Any order of the columns that achieves this will do, and each diagonal
// block may have its own. Otherwise the error wraps a [*StructureError].
//
// It takes one dense elimination for each block: O(rows·cols·min(rows, cols))
// field operations.
func MinCompletion[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (*Result[E], error) {
	return run(ctx, a, opts, (*job[E]).minCompletion)
}

func (j *job[E]) atMost(k int) (*Decision[E], error) {
	goal := min(max(k, -1), j.space.Rows)
	r, err := j.minimize(goal, goal)
	if err != nil {
		return nil, err
	}
	return decide(r, k), nil
}

func (j *job[E]) minCompletion() (*Result[E], error) {
	if _, err := j.unknowns(); err != nil {
		return nil, err
	}
	r := &Result[E]{Point: zeros(j.e, j.space.Vars)}
	for _, b := range splitBlocks(j.e, j.space) {
		if err := completeBlock(j.e, b, r); err != nil {
			return nil, err
		}
	}
	return r.settle(true), nil
}

// minimize stops once the rank is at most enough, or is proven to be above hopeless.
func (j *job[E]) minimize(enough, hopeless int) (*Result[E], error) {
	if !j.finite {
		r, err := j.minCompletion()
		if err != nil {
			return nil, fmt.Errorf("%w: over %v the least rank is found only for a row-partitionable matrix: %w", ErrInfiniteField, j.e.Field, err)
		}
		return r, nil
	}
	r := &Result[E]{Point: zeros(j.e, j.space.Vars), ErrorBound: 1}
	var hard [][]*block[E]
	for _, set := range linkBlocks(splitBlocks(j.e, j.space), j.space.Vars) {
		if len(set) > 1 || completeBlock(j.e, set[0], r) != nil {
			hard = append(hard, set)
		}
	}
	cost, bound := newSearch(j, 1).solve(hard, r.Point, enough-r.Rank, hopeless-r.Rank)
	r.Rank, r.Upper, r.Lower = r.Rank+cost, r.Upper+cost, r.Lower+bound
	return r.settle(r.Lower == len(r.Independent)), nil
}
