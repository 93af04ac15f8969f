package pencil

import (
	"context"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/ncrank"
)

// Compute returns the greatest degree of a minor of each size, and for a pencil
// its index and its Kronecker structure. A singular or rectangular matrix is a
// result, not an error.
//
// For a matrix of numbers everything is proved. The degrees are also proved for
// a mixed matrix, in which each parameter is in one term, and in practice for
// most others. [Result.Exact] says whether the bounds met.
//
// The errors are [matrix.ErrShape] for a nil matrix, [ErrUndefined],
// [matrix.ErrTooLarge] and the context's.
//
// It takes one round for each distinct slope of δ, and at most one more for each
// unit by which cancellation lowers a slope: for a regular pencil, at most
// Index + 1. A round is a matching and a sparse elimination modulo a prime. Only
// the equations whose terms cancel see exact arithmetic.
func Compute[E any](ctx context.Context, a *Matrix[E], opts *Options) (result *Result[E], err error) {
	if err := checkMatrix(a); err != nil {
		return nil, err
	}
	defer work.Catch("pencil", &err)
	if result, err = newRun(ctx, a, opts).compute(); err != nil {
		return nil, fmt.Errorf("pencil: %w", err)
	}
	return result, nil
}

// run is one computation, or one verification.
type run[E any] struct {
	Options
	ctx       context.Context
	e         *kernel.Engine[E]
	a         *Matrix[E]
	whole     *series[E] // of a; it is never changed
	monomials []monomial
	rank      *Shrinking[E] // once it is known
}

func newRun[E any](ctx context.Context, a *Matrix[E], opts *Options) *run[E] {
	r := &run[E]{Options: opts.orDefault(), ctx: ctx, a: a}
	r.e = kernel.New(a.field, r.env(ctx))
	r.whole, r.monomials = expand(r.e, a)
	return r
}

func (r *run[E]) rankOptions() *ncrank.Options {
	return &ncrank.Options{Seed: r.Seed, Workers: r.Workers, MemoryLimit: r.MemoryLimit}
}

// compute draws points until the best one is proved generic, or is all but sure to be.
func (r *run[E]) compute() (*Result[E], error) {
	var (
		result *Result[E]
		best   structure
		chosen *sample[E]
	)
	points, doubt := newSampler(r.e, r.a, r.Seed), 1.0
	for draw := 0; draw < mostDraws && doubt > targetError; draw++ {
		x, err := points.draw(r.whole, r.monomials, draw == 0)
		if err != nil {
			return nil, err
		}
		rank, err := r.rankAt(x)
		if err != nil {
			return nil, err
		}
		seen := r.structureOf(x.value, rank)
		// For numbers the proof fails only through a bad prime, so it is tried again.
		if draw == 0 || seen.beats(best) || len(r.a.parameters) == 0 && !r.Quick && !best.beats(seen) {
			best, chosen = seen, x
			if result, err = r.prove(x, seen); err != nil {
				return nil, err
			}
		}
		chance := points.chance(x, result.Regular)
		if doubt *= chance; result.Exact {
			doubt = 0
		} else if chance > 0.5 && draw >= 2 {
			break // more points would not help
		}
	}
	result.ErrorBound, result.Pattern = doubt, r.estimate()
	if !slices.Equal(result.Pattern.Degrees, result.Degrees) {
		result.Pattern.Cancellations = r.cancellations(chosen.point)
	}
	return result, nil
}

// rankAt returns the rank at a sample. It is exact if that is faithful.
func (r *run[E]) rankAt(x *sample[E]) (int, error) {
	rank := x.value.rankAt(x.t)
	if !x.faithful || rank == r.fullRank() {
		return rank, nil
	}
	// A small field may have no value of t that shows the rank.
	proof, err := r.proveRank()
	if err != nil {
		return 0, err
	}
	return r.a.cols - proof.gap(), nil
}

func (r *run[E]) fullRank() int { return min(len(r.a.rows), r.a.cols) }

// structureOf returns the structure of a value whose rank is expected to be the given one.
func (r *run[E]) structureOf(v value, rank int) structure {
	s := structure{degrees: v.degrees(rank)}
	if r.a.degree <= 1 {
		s.minimal = v.minimalIndices(len(s.degrees))
	}
	return s
}

// estimate runs the rounds on the pattern alone.
func (r *run[E]) estimate() Estimate {
	degrees := relax(r.e, r.whole.clone(), r.fullRank(), nil, nil)
	return Estimate{Degrees: degrees, Index: r.a.shape().index(degrees)}
}

// cancellations returns the knots of the leading matrices that the pattern's rounds meet.
func (r *run[E]) cancellations(p *point[E]) (found []Cancellation) {
	seen := map[string]bool{}
	relax(r.e, r.whole.clone(), r.fullRank(), func(leading *series[E], matched int) (none [2]*linalg.Subspace[E]) {
		v, err := p.evaluate(r.e.Env, leading, r.monomials)
		if err != nil {
			return none // the whole matrix has a value, so every part has
		}
		_, knots := v.knots(matched)
		for _, k := range knots {
			if key := fmt.Sprint(k); !seen[key] {
				seen[key] = true
				found = append(found, Cancellation{Equations: k[rowSide], Unknowns: k[colSide], Size: matched})
			}
		}
		return none
	}, nil)
	return found
}
