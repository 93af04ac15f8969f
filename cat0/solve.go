package cat0

import (
	"cmp"
	"context"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// defaultBudget is the number of sweeps that Solve is allowed by default.
const defaultBudget = 10_000

// Options tune [Solve]. A nil pointer and zero fields mean the defaults.
type Options struct {
	// Schedule gives the step sizes. The default is InverseRoot(0.5), which is
	// usually about ten times as fast as [PaperSchedule].
	Schedule Schedule
	// Budget bounds the sweeps of a run. The default is 10,000.
	Budget int
	// NoBound runs the iteration alone, with no lower bound from package ncrank to
	// stop it. It then takes the whole Budget, so set that too. The result proves
	// only an upper bound: Lower is 0, and LowerProof is nil.
	NoBound bool
	// Seed selects the witness of the lower bound. The pair does not depend on it.
	Seed uint64
	// Workers bounds the goroutines that run at once. The default is GOMAXPROCS.
	Workers int
	// MemoryLimit bounds, in bytes, each large allocation, such as a dense copy of
	// a matrix, but not their sum or the input. Work that needs more fails with
	// matrix.ErrTooLarge. The default is 8 GiB, or 1 GiB on a 32-bit system.
	MemoryLimit int64
}

// PaperSchedule returns the steps 2n/(k + 1) of Theorem 3.3, for an n×n matrix.
// For another shape, 2n is rows + cols.
func PaperSchedule(rows, cols int) Schedule { return Harmonic(float64(max(1, rows+cols))) }

// Result is a vanishing pair, with the bounds on the nc-rank that are proven.
type Result[E any] struct {
	// Rank is rows + cols − X.Dim() − Y.Dim(). It is the nc-rank if Exact,
	// and otherwise only an upper bound.
	Rank int
	// Lower is a lower bound on the nc-rank.
	Lower int
	// Exact says that the bounds meet, so that the pair is a maximum one.
	Exact bool

	// X and Y vanish: xᵀ·A·y = 0 for every coefficient A, x in X and y in Y.
	X, Y *matrix.Subspace[E]
	// LowerProof proves Lower. The iteration sees nothing of it but that number.
	// It is nil with [Options.NoBound].
	LowerProof *ncrank.Result[E]

	// Sweeps is the number of sweeps that the iteration took.
	Sweeps int
}

// Solve returns a maximum vanishing pair of a, of any shape and over any field,
// by the splitting proximal point algorithm of §3.2. The constant term counts
// as one more coefficient.
//
// Theorem 3.3 needs some n¹² sweeps to be sure of the answer, and the iteration
// cannot tell when it has arrived. So Solve first computes the rank with
// [ncrank.Compute], and stops as soon as its own pair meets that bound, typically
// within tens of sweeps. [Options.NoBound] runs without it. If the budget is spent,
// there is no error: the result has the best pair that was seen, and Exact is false.
//
// A sweep takes O(m·n³) field operations and O(n²) memory, however sparse a is.
// Over Q and number fields the bases could grow exponentially (Remark 3.10), so
// the iteration runs modulo primes, and the pair is lifted. One that is too long
// to lift gives way to the pair that needs no sweep, and Exact is false.
func Solve[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (result *Result[E], err error) {
	if a.Field() == nil {
		return nil, errNilSpace
	}
	o := *cmp.Or(opts, &Options{})
	if o.Budget < 0 {
		return nil, argumentError("the budget %d is negative", o.Budget)
	}
	if o.Schedule == nil {
		o.Schedule = InverseRoot(0.5)
	}
	defer work.Catch("cat0", &err)
	e, space := kernel.New(a.Field(), work.New(ctx, o.Workers, o.MemoryLimit)), raw.Space(a)
	reserveSquares(e, 8, space.Rows, space.Cols)
	goal := goal{steps: o.Schedule, budget: cmp.Or(o.Budget, defaultBudget), blind: o.NoBound}
	var proof *ncrank.Result[E]
	if !o.NoBound {
		limits := &ncrank.Options{Seed: o.Seed, Workers: o.Workers, MemoryLimit: o.MemoryLimit}
		if proof, err = ncrank.Compute(ctx, a, limits); err != nil {
			return nil, lowerBoundError(err)
		}
		goal.lower = proof.Rank
	}
	var found vanishing[E]
	if domain := modular.DomainOf(e.Field); domain.Liftable() {
		found, err = descendModulo(ctx, e, domain, space, goal)
	} else {
		found, err = descend(ctx, e, space, leastPair(e, e.Identity(space.Rows), e.Identity(space.Cols)), goal)
	}
	if err != nil {
		return nil, err
	}
	return &Result[E]{
		Rank: found.rank(), Lower: goal.lower, Exact: found.rank() == goal.lower,
		X: raw.WrapSubspace(e, found.x), Y: raw.WrapSubspace(e, found.y), LowerProof: proof, Sweeps: found.sweeps,
	}, nil
}

// reserveSquares checks that there is room for so many bases of each side.
func reserveSquares[E any](e *kernel.Engine[E], count, rows, cols int) {
	e.Env.Reserve("dense bases of this size", float64(count)*(float64(rows)*float64(rows)+float64(cols)*float64(cols))*e.Bytes())
}
