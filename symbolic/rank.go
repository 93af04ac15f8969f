package symbolic

import (
	"context"
	"math"

	"github.com/edmonds/edmonds/internal/work"
)

// Rank returns the rank of a when its variables commute: the greatest order of a
// minor that is not identically zero.
//
// It evaluates the formulas at a random point of a large field, which proves a
// lower bound. It then looks for an upper bound that meets it, by each [Method] in
// turn. If there is none within its budget, it tries further points until the
// chance of an error is at most 2^−64. That is usually two or three eliminations.
//
// An entry that divides by zero gives an error that wraps an [*UndefinedError].
func Rank[E any](ctx context.Context, a *Matrix[E], opts *Options) (result *Result[E], err error) {
	defer work.Catch("symbolic", &err)
	s, err := newSearch(ctx, a.contents(), opts)
	if err != nil {
		return nil, public(err)
	}
	c, err := s.rank()
	if err != nil {
		return nil, public(err)
	}
	return export(a.field, c), nil
}

// search is the state of one computation.
type search struct {
	*sampler
	ctx  context.Context
	opts *Options
}

func newSearch(ctx context.Context, a *formulaMatrix, opts *Options) (*search, error) {
	if a == nil {
		return nil, errNilMatrix
	}
	opts = opts.orDefault()
	m, err := lower(a, opts.env(ctx))
	if err != nil {
		return nil, err
	}
	points, err := newSampler(m, opts.Seed)
	return &search{points, ctx, opts}, err
}

func (s *search) rank() (*claim, error) {
	c := &claim{rank: -1, assumptions: s.assumptions, symbols: s.symbolNames()}
	trials := trialsFor(s.chance, errorTarget)
	for range trials {
		at, err := s.next()
		if err != nil {
			return nil, err
		}
		found := at.minor(s.random)
		if len(found.rows) <= c.rank {
			continue
		}
		c.rank, c.minor, c.witness = len(found.rows), found, at.point()
		if c.proof, err = s.upperBound(at, found); err != nil {
			return nil, err
		}
		if c.method != Unproved {
			c.exact = len(s.assumptions) == 0
			return c, nil
		}
	}
	if s.chance == 1 {
		return nil, errNoBound
	}
	c.errorBound = math.Pow(s.chance, float64(trials))
	return c, nil
}

// upperBound tries to prove that an invertible submatrix is a largest one.
func (s *search) upperBound(at image, basis minor) (proof, error) {
	rank := len(basis.rows)
	if rank == min(s.source.rows, s.source.cols) {
		return proof{method: ByShape}, nil
	}
	if found := s.byCover(rank); found.method != Unproved || s.opts.Quick {
		return found, nil
	}
	if found := s.byTutteBerge(rank); found.method != Unproved {
		return found, nil
	}
	if found, err := s.byShrunkSubspace(at, rank); found.method != Unproved || err != nil {
		return found, err
	}
	if found := s.byKernel(at, basis); found.method != Unproved {
		return found, nil
	}
	if holds, _ := s.onGrid(rank, gridSteps*s.opts.effort()); holds {
		return proof{method: ByGrid}, nil
	}
	return proof{}, nil
}
