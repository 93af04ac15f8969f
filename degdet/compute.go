package degdet

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Compute returns the degree in t of the Dieudonné determinant of
// A0 + Σ Ak·xk·t^costs[k], with its proof (Hirai and Ikeda, Theorem 1.2). Any
// costs will do: nothing overflows. A singular space is a result, not an error.
//
// The error matches [matrix.ErrShape] unless a is square with one cost for each
// variable. The others are [ErrArgument], [matrix.ErrTooLarge] and the context's.
//
// For an n×n space and costs in a range of length C, the default method takes
// O(n·log C) steps, and usually a few for each bit. A step is one nc-rank and
// at most O(n²) field operations for each unit of rank in the coefficients. A
// graph whose costs are below about 2^56/n is an assignment problem, and goes to
// the engine of package degdet/matching, in one phase. For longer costs a step
// is one matching and one search for shortest paths.
//
// Over Q and number fields all this repeats for each prime, until the primes
// together are twice as long as the entries of S and T. A graph needs none. On
// random dense input of rank two with one-digit factors they have 2n to 4n bits,
// but no polynomial bound is proven. If the proof need not hold over Q, a large
// prime field is far faster: its degree is a lower bound, and is exact for all
// but finitely many primes.
func Compute[E any](ctx context.Context, a *matrix.Space[E], costs []int64, opts *Options) (*Result[E], error) {
	return compute(ctx, a, costs, opts)
}

// ComputeBig is [Compute] for costs of any size. None may be nil.
func ComputeBig[E any](ctx context.Context, a *matrix.Space[E], costs []*big.Int, opts *Options) (*Result[E], error) {
	return compute(ctx, a, costs, opts)
}

func compute[E any, C int64 | *big.Int](ctx context.Context, a *matrix.Space[E], costs []C, opts *Options) (result *Result[E], err error) {
	if err := checkSquare(a, costs); err != nil {
		return nil, err
	}
	defer work.Catch("degdet", &err)
	r, err := newRun(ctx, opts)
	if err != nil {
		return nil, err
	}
	e := kernel.New(a.Field(), r.env)
	s := raw.Space(a)
	var found *solution[E]
	if words, fit := wordsOf(costs); fit && r.Method == CostScaling && isAssignment(s, words) {
		found, err = assign(r, e, s, words)
	} else {
		found, err = solve(r, e, s, pricingOf(costs))
	}
	if err == nil && r.Vertex && !found.Singular {
		found.Vertex, err = findVertex(r, e, found)
	}
	if err != nil {
		return nil, fmt.Errorf("degdet: %w", err)
	}
	found.Counts = r.counts
	return found.Result, nil
}

// run is the state that one computation keeps across fields.
type run struct {
	Options
	ctx    context.Context
	env    *work.Env
	counts Counts
}

func newRun(ctx context.Context, opts *Options) (*run, error) {
	r := &run{ctx: ctx}
	if opts != nil {
		r.Options = *opts
	}
	if !r.Method.valid() {
		return nil, fmt.Errorf("degdet: %w: there is no %v", ErrArgument, r.Method)
	}
	r.env = work.New(ctx, r.Workers, r.MemoryLimit)
	r.env.Check()
	return r, nil
}

func (r *run) rankOptions() *ncrank.Options {
	return &ncrank.Options{Seed: r.Seed, Workers: r.Workers, MemoryLimit: r.MemoryLimit}
}

// ncRank solves the paper's problem (R).
func ncRank[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E]) (*ncrank.Result[E], error) {
	r.counts.Ranks++
	result, err := ncrank.Compute(r.ctx, raw.WrapSpace(e, s), r.rankOptions())
	return result, work.Propagate(err)
}

// solution is a result with a matrix of the greatest nc-rank behind it: the
// leading matrix, or the space itself if that is singular.
type solution[E any] struct {
	*Result[E]
	leading *linalg.Space[E]
	rank    *ncrank.Result[E] // of leading
}

// solve finds the degree of any square space. Here and below, the only error is
// a field that breaks the laws.
func solve[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs pricing) (*solution[E], error) {
	rank, err := ncRank(r, e, s)
	if err != nil {
		return nil, err
	}
	if rank.Rank < s.Rows {
		singular := &Result[E]{Singular: true, Shrunk: rank.Shrunk, Image: rank.Image, Witness: rank.Witness}
		return &solution[E]{singular, s, rank}, nil
	}
	if r.Method == StronglyPolynomial {
		if rounded, ok := round(r, s, costs); ok {
			found, err := solveRegular(r, e, s, rounded, CostScaling)
			if err != nil {
				return nil, err
			}
			return reprice(r, e, s, costs, found.Result)
		}
	}
	return solveRegular(r, e, s, costs, r.Method)
}

// solveRegular finds the degree of a space of full nc-rank.
func solveRegular[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs pricing, method Method,
) (*solution[E], error) {
	if isGraph(s) {
		d, err := r.minimize(newGraph(e, s), s.Rows, occurring(s), costs, method)
		if err != nil {
			return nil, err
		}
		return mustCertify(r, e, s, costs, nil, nil, d)
	}
	if domain := modular.DomainOf(e.Field); domain.Liftable() {
		return lift(r, e, domain, s, costs, method)
	}
	f := newFrame(e, s)
	d, err := r.minimize(f, s.Rows, occurring(s), costs, method)
	if err != nil {
		return nil, err
	}
	return mustCertify(r, e, s, costs, export(e, f.basis(rowSide), rowSide), export(e, f.basis(colSide), colSide), d)
}

// export returns S from its rows or T from its columns, and nil for the identity.
func export[E any](e *kernel.Engine[E], vectors kernel.Mat[E], side int) *matrix.Dense[E] {
	for i := range vectors.Rows {
		if row := vectors.Row(i); e.FirstNonzero(row) != i || !e.Equal(row[i], e.One()) || e.FirstNonzero(row[i+1:]) >= 0 {
			if side == colSide {
				vectors = e.Transpose(vectors)
			}
			return raw.WrapMat(e, vectors)
		}
	}
	return nil
}

// errNotOptimal reports a dual solution that is infeasible, or can be improved.
var errNotOptimal = errors.New("the dual solution is not optimal")

// certify completes the proof for a dual solution, or returns errNotOptimal.
func certify[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E],
	costs pricing, left, right *matrix.Dense[E], d *dual,
) (*solution[E], error) {
	result := &Result[E]{S: left, T: right, Alpha: d.potential[rowSide], Beta: d.potential[colSide]}
	leading, err := leadingMatrix(e, s, costs, result)
	if err != nil {
		return nil, errNotOptimal
	}
	rank, err := ncRank(r, e, leading)
	if err != nil {
		return nil, err
	}
	if rank.Rank < s.Rows {
		return nil, errNotOptimal
	}
	result.Degree, result.Witness = objective(result.Alpha, result.Beta), rank.Witness
	return &solution[E]{result, leading, rank}, nil
}

// mustCertify is certify for a solution that was found in the field itself.
func mustCertify[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E],
	costs pricing, left, right *matrix.Dense[E], d *dual,
) (*solution[E], error) {
	found, err := certify(r, e, s, costs, left, right, d)
	if errors.Is(err, errNotOptimal) {
		return nil, modular.Lawless(e.Field, err)
	}
	return found, err
}
