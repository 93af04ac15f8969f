package degdet

import (
	"context"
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
// at most O(n²) field operations for each unit of rank in the coefficients. For
// a graph it is one matching and one search for shortest paths.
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
	prices, err := checkInput(a, costs)
	if err != nil {
		return nil, err
	}
	defer work.Catch("degdet", &err)
	r := newRun(ctx, opts)
	e := kernel.New(a.Field(), r.env)
	found := solve(r, e, raw.Space(a), prices)
	if r.Vertex && !found.Singular {
		found.Vertex = findVertex(r, e, found)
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

func newRun(ctx context.Context, opts *Options) *run {
	r := &run{ctx: ctx}
	if opts != nil {
		r.Options = *opts
	}
	if !r.Method.valid() {
		work.Propagate(fmt.Errorf("%w: there is no %v", ErrArgument, r.Method))
	}
	r.env = work.New(ctx, r.Workers, r.MemoryLimit)
	r.env.Check()
	return r
}

func (r *run) rankOptions() *ncrank.Options {
	return &ncrank.Options{Seed: r.Seed, Workers: r.Workers, MemoryLimit: r.MemoryLimit}
}

// ncRank solves the paper's problem (R).
func ncRank[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E]) *ncrank.Result[E] {
	r.counts.Ranks++
	result, err := ncrank.Compute(r.ctx, raw.WrapSpace(e, s), r.rankOptions())
	work.Propagate(err)
	return result
}

// solution is a result with a matrix of the greatest nc-rank behind it: the
// leading matrix, or the space itself if that is singular.
type solution[E any] struct {
	*Result[E]
	leading *linalg.Space[E]
	rank    *ncrank.Result[E] // of leading
}

// solve finds the degree of any square space.
func solve[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs pricing) *solution[E] {
	if rank := ncRank(r, e, s); rank.Rank < s.Rows {
		return &solution[E]{&Result[E]{Singular: true, Shrunk: rank.Shrunk, Image: rank.Image}, s, rank}
	}
	if r.Method == StronglyPolynomial {
		if rounded, ok := round(r, s, costs); ok {
			return reprice(r, e, s, costs, solveRegular(r, e, s, rounded, CostScaling).Result)
		}
	}
	return solveRegular(r, e, s, costs, r.Method)
}

// solveRegular finds the degree of a space of full nc-rank.
func solveRegular[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs pricing, method Method) *solution[E] {
	if isGraph(s) {
		return mustCertify(r, e, s, costs, nil, nil, r.minimize(newGraph(e, s), s.Rows, occurring(s), costs, method))
	}
	if domain := modular.DomainOf(e.Field); domain.Liftable() {
		return lift(r, e, domain, s, costs, method)
	}
	f := newFrame(e, s)
	d := r.minimize(f, s.Rows, occurring(s), costs, method)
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

// certify completes the proof for a dual solution. It returns nil unless that
// is feasible and optimal.
func certify[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs pricing, left, right *matrix.Dense[E], d *dual) *solution[E] {
	result := &Result[E]{S: left, T: right, Alpha: d.potential[rowSide], Beta: d.potential[colSide]}
	leading, err := leadingMatrix(e, s, costs, result)
	if err != nil {
		return nil
	}
	rank := ncRank(r, e, leading)
	if rank.Rank < s.Rows {
		return nil
	}
	result.Degree, result.Witness = objective(result.Alpha, result.Beta), rank.Witness
	return &solution[E]{result, leading, rank}
}

// mustCertify is certify for a solution that was found in the field itself.
func mustCertify[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs pricing, left, right *matrix.Dense[E], d *dual) *solution[E] {
	found := certify(r, e, s, costs, left, right, d)
	if found == nil {
		work.Propagate(fmt.Errorf("%w: %v breaks the laws that fieldtest checks", matrix.ErrField, e.Field))
	}
	return found
}
