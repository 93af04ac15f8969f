package brascamplieb

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

// Verify checks every claim of result about a datum. If one fails, the error matches
// [ErrCertificate] and names it.
//
// For an infinite constant it checks the reason exactly. For a finite one it applies the change
// of variables exactly, and derives both bounds from how nearly geometric that makes the datum.
// Only their logarithms are rounded, to 192 bits and with a margin. It also checks that the
// Gaussians are those of the change of variables, and that the critical subspaces are critical.
func Verify(maps []*matrix.Dense[*big.Rat], exponents []*big.Rat, result *Result) error {
	return VerifyContext(context.Background(), maps, exponents, result, nil)
}

// VerifyContext is [Verify] under a context, and the Workers and MemoryLimit of opts.
func VerifyContext(ctx context.Context, maps []*matrix.Dense[*big.Rat], exponents []*big.Rat, result *Result,
	opts *Options,
) (err error) {
	defer work.Catch("brascamplieb", &err)
	d, s, err := prepare(ctx, maps, exponents, opts)
	if err != nil {
		return err
	}
	return refusal(d.checkResult(s, maps, result))
}

// VerifyDecision checks the verdict of decision exactly. If it fails, the error matches [ErrCertificate].
func VerifyDecision(maps []*matrix.Dense[*big.Rat], exponents []*big.Rat, decision *Decision) error {
	return VerifyDecisionContext(context.Background(), maps, exponents, decision, nil)
}

// VerifyDecisionContext is [VerifyDecision] under a context, and the Workers and MemoryLimit of opts.
func VerifyDecisionContext(ctx context.Context, maps []*matrix.Dense[*big.Rat], exponents []*big.Rat,
	decision *Decision, opts *Options,
) (err error) {
	defer work.Catch("brascamplieb", &err)
	d, s, err := prepare(ctx, maps, exponents, opts)
	if err != nil {
		return err
	}
	if decision == nil {
		return refusal(errNoResult)
	}
	if fault := d.checkReason(s, decision); fault != nil {
		return refusal(fault)
	}
	if !decision.Finite {
		return nil
	}
	star, weight, err := d.star()
	if err != nil {
		return prefixed(err)
	}
	stability := &quiver.Stability[*big.Rat]{Semistable: true, Witness: decision.Witness}
	return prefixed(quiver.VerifyStabilityContext(ctx, star, weight, stability, s.forQuiver()))
}

var errNoResult = errors.New("the result is missing")

func refusal(fault error) error {
	if fault == nil {
		return nil
	}
	return fmt.Errorf("brascamplieb: %w: %w", ErrCertificate, fault)
}

// checkReason checks all of a decision but its witness.
func (d *datum) checkReason(s *settings, decision *Decision) error {
	excess, violating := d.excess(d.n, height), decision.Violating
	switch {
	case decision.Excess == nil || decision.Excess.Cmp(excess) != 0:
		return fmt.Errorf("the excess is %v, not %v", excess, decision.Excess)
	case decision.Finite && (excess.Sign() != 0 || violating != nil):
		return errors.New("it calls the constant finite, and has an excess or a violating subspace")
	case !decision.Finite && excess.Sign() == 0 && violating == nil:
		return errors.New("it calls the constant infinite, and gives no reason")
	case violating == nil:
		return nil
	case !d.holds(violating):
		return fmt.Errorf("the violating subspace does not lie in Q^%d", d.n)
	case d.slack(s, violating).Sign() >= 0:
		return errors.New("the violating subspace has images that are large enough")
	}
	return nil
}

func (d *datum) holds(u *subspace) bool {
	return field.Same(u.Field(), rationals) && u.Ambient() == d.n
}

func (d *datum) checkResult(s *settings, maps []*exact, r *Result) error {
	if r == nil {
		return errNoResult
	}
	if fault := d.checkReason(s, &Decision{Finite: r.Finite, Excess: r.Excess, Violating: r.Violating}); fault != nil {
		return fault
	}
	if !r.Finite {
		if !math.IsInf(min(r.Lower, r.Upper, r.LogLower, r.LogUpper), 1) {
			return errors.New("the bounds on an infinite constant must be +Inf")
		}
		if len(r.Gaussians)+len(r.Left)+len(r.Critical) > 0 || r.Right != nil {
			return errors.New("an infinite constant has no Gaussians, change of variables or critical subspaces")
		}
		return nil
	}
	if fault := checkGaussians(s, maps, r); fault != nil {
		return fault
	}
	b, fault := d.bounds(s, r.Left, r.Right)
	if fault != nil {
		return fault
	}
	switch lower, upper, logLower, logUpper := b.floats(); {
	case !(r.Lower <= lower && r.LogLower <= logLower):
		return fmt.Errorf("the Gaussians prove only the lower bound %v, whose logarithm is %v", lower, logLower)
	case !(r.Upper >= upper && r.LogUpper >= logUpper):
		return fmt.Errorf("the change of variables proves only the upper bound %v, whose logarithm is %v",
			upper, logUpper)
	}
	return d.checkCritical(s, r.Critical)
}

func checkGaussians(s *settings, maps []*exact, r *Result) error {
	if len(r.Left) != len(maps) || len(r.Gaussians) != len(maps) {
		return fmt.Errorf("it has %d changes of variables and %d Gaussians for %d maps",
			len(r.Left), len(r.Gaussians), len(maps))
	}
	for j, left := range r.Left {
		s.env.Check()
		name := fmt.Sprintf("the change of variables Left[%d]", j)
		if fault := checkSquare(name, left, height(maps[j])); fault != nil {
			return fault
		}
		if misfit := checkSquare(fmt.Sprintf("Gaussian %d", j), r.Gaussians[j], height(left)); misfit != nil {
			return misfit
		}
		if !left.Transpose().Mul(left).Equal(r.Gaussians[j]) || left.Rank() < height(left) {
			return fmt.Errorf("the matrix of Gaussian %d is not Left[%d]ᵀ·Left[%d], or is singular", j, j, j)
		}
	}
	return nil
}

func (d *datum) checkCritical(s *settings, chain []*subspace) error {
	before := matrix.CoordinateSubspace(rationals, d.n)
	for k, u := range chain {
		switch {
		case !d.holds(u) || u.Dim() == d.n:
			return fmt.Errorf("critical subspace %d does not lie strictly inside Q^%d", k, d.n)
		case u.Dim() == before.Dim() || !u.Contains(before):
			return fmt.Errorf("critical subspace %d is not strictly larger than the one before", k)
		case d.slack(s, u).Sign() != 0:
			return fmt.Errorf("subspace %d is not critical", k)
		}
		before = u
	}
	return nil
}
