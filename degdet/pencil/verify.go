package pencil

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Verify checks that result proves its bounds on the degrees of a, that all else
// in it follows from them, and that it is exact if it says so. It returns nil
// only if so. Otherwise the error says which check failed and matches
// [ErrCertificate]. A check past the default memory limit gives [matrix.ErrTooLarge].
//
// It uses no randomness. It replays the steps, which only combine and scale
// lines, and finds the structure at the point by exact elimination. It cannot
// check the value of an error bound, nor does it check the cancellations.
func Verify[E any](a *Matrix[E], result *Result[E]) error {
	return VerifyContext(context.Background(), a, result, nil)
}

// VerifyContext is [Verify] under a context, and the Workers and MemoryLimit of opts.
func VerifyContext[E any](ctx context.Context, a *Matrix[E], result *Result[E], opts *Options) error {
	return verify(ctx, a, opts, func(r *run[E]) error { return r.check(result) })
}

// verify runs a check within the limits, and labels the fault that it finds.
func verify[E any](ctx context.Context, a *Matrix[E], opts *Options, prove func(*run[E]) error) (err error) {
	if err := checkMatrix(a); err != nil {
		return err
	}
	defer work.Catch("pencil", &err)
	if fault := prove(newRun(ctx, a, opts)); fault != nil {
		return fmt.Errorf("pencil: %w: %w", ErrCertificate, fault)
	}
	return nil
}

func (r *run[E]) check(result *Result[E]) error {
	if result == nil {
		return errors.New("the result is missing")
	}
	if err := r.checkUpper(result); err != nil {
		return fmt.Errorf("upper bounds: %w", err)
	}
	seen, err := r.checkLower(result)
	if err != nil {
		return fmt.Errorf("lower bounds: %w", err)
	}
	if due := resultOf[E](r.a.shape(), seen); result.Regular != due.Regular || result.Index != due.Index ||
		result.Freedom != due.Freedom || !slices.Equal(result.Infinite, due.Infinite) {
		return fmt.Errorf("the degrees give regular %t, index %d, freedom %d and blocks at infinity [%s]",
			due.Regular, due.Index, due.Freedom, describe.Numbers(due.Infinite))
	}
	if due := r.estimate(); !slices.Equal(result.Pattern.Degrees, due.Degrees) || result.Pattern.Index != due.Index {
		return fmt.Errorf("the pattern gives the degrees [%s] and index %d", describe.Numbers(due.Degrees), due.Index)
	}
	switch doubtful := 0 < result.ErrorBound && result.ErrorBound <= 1; {
	case !result.Exact && doubtful:
		return nil
	case !result.Exact || result.ErrorBound != 0:
		return fmt.Errorf("the error bound %v does not go with Exact = %t", result.ErrorBound, result.Exact)
	case !result.DegreesExact():
		return errors.New("it claims to be exact, but its bounds do not meet")
	}
	if err := r.checkMinimal(seen, &result.Proof); err != nil {
		return fmt.Errorf("minimal indices: %w", err)
	}
	return nil
}

// checkLower returns the structure at the point, which must be the stated one.
func (r *run[E]) checkLower(result *Result[E]) (seen structure, err error) {
	p, err := openPoint(r.e, r.a, result.Proof.Point)
	if err != nil {
		return seen, err
	}
	v, err := p.evaluate(r.e.Env, r.whole, r.monomials)
	if err != nil {
		return seen, err
	}
	seen = r.structureOf(v, len(result.Degrees))
	if !slices.Equal(seen.degrees, result.Degrees) {
		return seen, fmt.Errorf("the degrees at the point are [%s]", describe.Numbers(seen.degrees))
	}
	if left, right := seen.minimal[rowSide], seen.minimal[colSide]; !slices.Equal(left, result.Left) ||
		!slices.Equal(right, result.Right) {
		return seen, fmt.Errorf("the minimal indices at the point are [%s] and [%s]",
			describe.Numbers(left), describe.Numbers(right))
	}
	return seen, nil
}

// checkUpper replays the steps.
//
// They give matrices P and Q with no positive power of s, whose determinants
// have degrees that add up to −offset, such that s^−level·P·A·Q has no positive
// power either. By Jacobi's formula the minors of P⁻¹ and Q⁻¹ have degrees that add
// up to at most offset. So those of A are at most k·level + offset.
func (r *run[E]) checkUpper(result *Result[E]) error {
	s := r.whole.clone()
	lines := []line{{s.level, s.offset}}
	for k, step := range result.Proof.Steps {
		if err := r.replay(s, step); err != nil {
			return fmt.Errorf("step %d: %w", k, err)
		}
		lines = append(lines, line{s.level, s.offset})
	}
	rank := r.patternRank()
	if proof := result.Proof.Rank; proof != nil {
		if err := check.Maps(r.e, r.linearized(), proof.Shrunk, proof.Image); err != nil {
			return fmt.Errorf("the rank: %w", err)
		}
		rank = min(rank, r.a.cols-proof.gap())
	}
	if due := bounds(lines, rank); !slices.Equal(due, result.Upper) {
		return fmt.Errorf("the proof gives [%s]", describe.Numbers(due))
	}
	return nil
}

func (r *run[E]) replay(s *series[E], step Step[E]) error {
	r.e.Env.Check()
	// No slope of δ is lower, and the bound keeps all sums from overflowing.
	if lowest := -r.fullRank() * r.a.degree; step.Drop < 1 || step.Drop > s.level-lowest {
		return fmt.Errorf("the drop %d is not from 1 to %d", step.Drop, s.level-lowest)
	}
	weights := [2][]int{step.RowWeights, step.ColWeights}
	for side, u := range []*matrix.Subspace[E]{step.Rows, step.Cols} {
		if len(weights[side]) != s.size[side] {
			return fmt.Errorf("it has %d weights for %d lines", len(weights[side]), s.size[side])
		}
		for _, weight := range weights[side] {
			if weight < 0 || weight > step.Drop {
				return fmt.Errorf("the weight %d is not from 0 to the drop", weight)
			}
		}
		if u == nil {
			continue
		}
		if err := check.Field(r.e, "a combination", u.Field()); err != nil {
			return err
		}
		if u.Ambient() != s.size[side] {
			return fmt.Errorf("it combines %d lines, and there are %d", u.Ambient(), s.size[side])
		}
		s.rebase(r.e, side, raw.Subspace(u))
	}
	if !s.shift(weights, step.Drop) {
		return errors.New("it leaves a positive power of s")
	}
	return nil
}

// checkMinimal checks that the minimal indices at the point are the generic ones.
func (r *run[E]) checkMinimal(seen structure, proof *Proof[E]) error {
	if isFaithful(r.a, proof.Point) || isForced(r.a.shape(), seen) {
		return nil
	}
	if len(proof.Left)+len(proof.Right) == 0 && len(r.a.parameters) == 0 {
		if !r.hasMinimalIndices(seen) {
			return errors.New("they are not those of the pencil itself")
		}
		return nil
	}
	for side, given := range [][]Shrinking[E]{proof.Left, proof.Right} {
		distinct := slices.Compact(slices.Clone(seen.minimal[side]))
		if len(given) != len(distinct) {
			return fmt.Errorf("there are %d proofs for %d distinct indices", len(given), len(distinct))
		}
		for k, index := range distinct {
			if err := checkGap(r, r.chain(side, index), &given[k], kernelDim(seen.minimal[side], index)); err != nil {
				return fmt.Errorf("index %d: %w", index, err)
			}
		}
	}
	return nil
}

func checkGap[E any](r *run[E], s *linalg.Space[E], proof *Shrinking[E], dim int) error {
	if err := check.Maps(r.e, s, proof.Shrunk, proof.Image); err != nil {
		return err
	}
	if proof.gap() < dim {
		return fmt.Errorf("it shows %d kernel vectors, not %d", proof.gap(), dim)
	}
	return nil
}
