package completion

import (
	"context"

	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

const (
	// smallFieldTrials is how many random points of a small field are tried
	// before a search.
	smallFieldTrials = 16
	// smallGrid is the most points that are searched, unasked, for the proof of
	// an answer that already has an error bound.
	smallGrid = 4096
)

// MaxRankOverClosure returns the greatest rank of a over all extensions of its
// field. That is its rank over K(x1, …, xm), also called the generic or
// commutative rank. For a field with fewer than 2·min(rows, cols) elements the
// point lies in an extension, and [MaxRank] may be less.
//
// It substitutes random values (Buss, Frandsen and Shallit, Theorems 2 and 28).
// Upper is the nc-rank, so the result is exact and certified when a point
// reaches that. Otherwise it is right except with the chance Result.ErrorBound,
// which is at most Options.ErrorBound.
//
// It takes one elimination if that finds full rank. Otherwise it takes one
// [ncrank.Compute], and up to log₂(1/ErrorBound) eliminations.
func MaxRankOverClosure[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (*Result[E], error) {
	return run(ctx, a, opts, func(j *job[E]) (*Result[E], error) { return j.maximizeOverClosure(0) })
}

// MaxRank returns the greatest rank of a over the points of its field itself,
// and a point that has it.
//
// If the field has at least 2·min(rows, cols) elements, it substitutes random
// values as [MaxRankOverClosure] does. Should that stay below the nc-rank, it
// closes the gap by trying a grid (Buss, Frandsen and Shallit, Lemma 1(i)), if
// the grid has at most 4,096 points or Options.Budget is set.
//
// In a smaller field it is [MaxCompletion] if each variable occurs once.
// Otherwise the problem is NP-hard (Theorem 16), and it searches by branch and
// bound on the blocks. That is exact unless Options.Budget runs out, which
// Result.Exact tells.
func MaxRank[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (*Result[E], error) {
	return run(ctx, a, opts, func(j *job[E]) (*Result[E], error) { return j.maximize(0) })
}

func (j *job[E]) maximizeOverClosure(needed int) (*Result[E], error) {
	s, err := j.newSampler(true)
	if err != nil {
		return nil, err
	}
	r, err := s.best(needed, s.trials)
	if err != nil {
		return nil, err
	}
	r.Closure = true
	return r, nil
}

// best returns the best of some random points, with the nc-rank as the upper
// bound. It stops early if that is less than needed.
func (s *sampler[E]) best(needed int, trials func(degree int) (int, float64)) (*Result[E], error) {
	first := s.draw()
	r := &Result[E]{
		Maximum: true, Point: first.Entries, Modulus: s.values.Modulus,
		Rank: s.large.Rank(first), Upper: s.fullRank(), ErrorBound: 1,
	}
	if r.Rank < r.Upper {
		nc, err := s.ncRank(s.a)
		if err != nil {
			return nil, err
		}
		if nc.Rank < r.Upper {
			r.Upper, r.Shrunk = nc.Rank, nc.Shrunk
		}
	}
	if r.Upper >= needed {
		var count int
		for count, r.ErrorBound = trials(r.Upper); count > 1 && r.Rank < r.Upper; count-- {
			next := s.draw()
			if rank := s.large.Rank(next); rank > r.Rank {
				r.Rank, r.Point = rank, next.Entries
			}
		}
	}
	r.Lower = r.Rank
	return r.settle(true), nil
}

func (j *job[E]) ncRank(a *matrix.Space[E]) (*ncrank.Result[E], error) {
	return ncrank.Compute(j.ctx, a, &ncrank.Options{Seed: j.opts.Seed, Workers: j.opts.Workers, MemoryLimit: j.opts.MemoryLimit})
}

// maximize stops once the rank is proven to be less than needed.
func (j *job[E]) maximize(needed int) (*Result[E], error) {
	s, err := j.newSampler(false)
	if err != nil {
		return nil, err
	}
	trials := s.trials
	if !j.largeEnough() {
		if unknowns, repeated := unknownsOf(j.e, j.space); repeated == nil {
			return j.maxCompletion(unknowns), nil
		}
		trials = func(int) (int, float64) { return smallFieldTrials, 1 }
	}
	r, err := s.best(needed, trials)
	if err != nil || r.Exact || r.Upper < needed {
		return r, err
	}
	if insist := j.budgetGiven || j.finite && needed > 0; j.largeEnough() && !insist && !j.hasSmallGrid() {
		return r, nil
	}
	search := newSearch(j, -1)
	search.ceiling = j.ceiling
	cost, bound := search.solve(linkBlocks(splitBlocks(j.e, j.space), j.space.Vars), r.Point, -r.Upper, -needed)
	certified := r.Upper <= -bound
	r.Rank, r.Lower, r.Upper = -cost, -cost, min(r.Upper, -bound)
	return r.settle(certified), nil
}

// ceiling returns the nc-rank of a block, or its size if that cannot be had.
func (j *job[E]) ceiling(b *block[E]) int {
	nc, err := j.ncRank(raw.WrapSpace(j.e, b.space))
	if err != nil {
		j.e.Env.Check()
		return min(len(b.rows), len(b.cols))
	}
	return nc.Rank
}

// hasSmallGrid reports whether few points are enough to find the greatest rank.
// A variable's degree in a minor is at most the number of rows that hold it.
func (j *job[E]) hasSmallGrid() bool {
	points, degree, variable, row := 1, 0, matrix.Constant, 0
	for term := range j.space.Terms(j.e) {
		if term.Var != variable {
			points, degree, variable, row = points*(degree+1), 0, term.Var, -1
		}
		if term.Var != matrix.Constant && term.Row != row {
			degree, row = degree+1, term.Row
		}
		if points*(degree+1) > smallGrid {
			return false
		}
	}
	return true
}
