package completion

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

const (
	defaultBudget     = 1 << 26
	defaultErrorBound = 1e-12
)

// Options tune the solvers. A nil pointer and zero fields mean the defaults.
type Options struct {
	// Seed selects the random points. Equal seeds give equal results.
	Seed uint64
	// Workers bounds the goroutines that one elimination uses. The default is
	// GOMAXPROCS. A search visits its nodes one at a time.
	Workers int
	// MemoryLimit bounds, in bytes, each large allocation, such as a dense copy of
	// a matrix, but not their sum or the input. Work that needs more fails with
	// [matrix.ErrTooLarge]. The default is 8 GiB, or 1 GiB on a 32-bit system.
	MemoryLimit int64
	// Budget bounds the steps of an exponential search. A step is the handling
	// of 16 matrix entries, so the count is the same on every machine. When the
	// budget runs out there is no error: the result has the bounds proven so
	// far. The default is 2^26. With math.MaxInt only the context limits the
	// search. Methods that take polynomial time ignore it.
	Budget int
	// ErrorBound is the chance of a wrong answer that random substitution may
	// leave where it finds no proof. The default is 1e-12.
	ErrorBound float64
}

// job is one call of a solver, with the defaults of its options filled in.
type job[E any] struct {
	ctx    context.Context
	opts   Options
	e      *kernel.Engine[E]
	a      *matrix.Space[E]
	space  *linalg.Space[E]
	random *rand.Rand
	// order is that of the field, or the largest word if it is more or infinite.
	order  uint64
	finite bool
	// budgetGiven says that the caller chose the budget.
	budgetGiven bool
}

// run checks the space, and calls solve under the limits of opts.
func run[E, R any](ctx context.Context, a *matrix.Space[E], opts *Options, solve func(*job[E]) (*R, error)) (result *R, err error) {
	if a.Field() == nil {
		return nil, failure(matrix.ErrShape, "the space is nil or uninitialised")
	}
	if opts != nil && (opts.Budget < 0 || !(opts.ErrorBound >= 0)) {
		return nil, failure(ErrArgument, "the budget is %d and the error bound %v; neither may be negative", opts.Budget, opts.ErrorBound)
	}
	defer work.Catch("completion", &err)
	j := newJob(ctx, a.Field(), opts)
	j.a, j.space = a, raw.Space(a)
	j.e.Env.Check()
	j.e.Env.Reserve("a result of this shape", 48*float64(j.space.Rows+j.space.Cols)+(16+j.e.Bytes())*float64(j.space.Vars))
	if result, err = solve(j); err != nil {
		return nil, fmt.Errorf("completion: %w", err)
	}
	return result, nil
}

func newJob[E any](ctx context.Context, f field.Field[E], opts *Options) *job[E] {
	j := &job[E]{ctx: ctx, order: math.MaxUint64}
	if opts != nil {
		j.opts = *opts
	}
	if j.budgetGiven = j.opts.Budget > 0; !j.budgetGiven {
		j.opts.Budget = defaultBudget
	}
	if j.opts.ErrorBound == 0 {
		j.opts.ErrorBound = defaultErrorBound
	}
	j.e = kernel.New(f, work.New(ctx, j.opts.Workers, j.opts.MemoryLimit))
	j.random = rand.New(rand.NewPCG(j.opts.Seed, 0x6d696e72616e6b))
	j.finite, j.order = modular.Finite(f), modular.Order(f)
	return j
}

// zeros returns a vector of n zeros.
func zeros[E any](e *kernel.Engine[E], n int) []E { return e.Zeros(1, n).Row(0) }

// pointOf returns the substitution of values for all the variables of a space.
// Over an extension each variable has a run of values.
func pointOf[E any](space *linalg.Space[E], values []E) linalg.Point[E] {
	return linalg.Point[E]{Size: 1, Vars: dense.Count(space.Vars), Entries: values}
}

// rankAt returns the rank of a space at a point of its own field.
func rankAt[E any](e *kernel.Engine[E], space *linalg.Space[E], point []E) int {
	return linalg.Rank(e, space.Evaluate(e, pointOf(space, point)))
}
