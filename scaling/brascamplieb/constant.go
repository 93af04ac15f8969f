package brascamplieb

import (
	"context"
	"math"
	"math/big"

	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

// Decide says exactly whether the constant of a datum is finite. Each map has a column for
// each coordinate of the domain, and a row for each argument of its function.
//
// There must be a map, the maps must have equally many columns, and each must have an
// exponent, or the error matches [matrix.ErrShape]. A negative exponent matches [ErrArgument].
// A map with the exponent 0 is left out. Exponents are taken exactly: 0.3333 is not 1/3.
func Decide(ctx context.Context, maps []*matrix.Dense[*big.Rat], exponents []*big.Rat, opts *Options) (
	_ *Decision, err error,
) {
	defer work.Catch("brascamplieb", &err)
	d, s, err := prepare(ctx, maps, exponents, opts)
	if err != nil {
		return nil, err
	}
	return d.decide(s)
}

func (d *datum) decide(s *settings) (*Decision, error) {
	decision := &Decision{Excess: d.excess(d.n, height)}
	if decision.Excess.Sign() != 0 {
		return decision, nil
	}
	star, weight, err := d.star()
	if err != nil {
		return nil, prefixed(err)
	}
	stability, err := quiver.Semistable(s.ctx, star, weight, s.forQuiver())
	if err != nil {
		return nil, prefixed(err)
	}
	decision.Finite, decision.Witness = stability.Semistable, stability.Witness
	if !decision.Finite {
		decision.Violating = stability.Destabilizing[0]
	}
	return decision, nil
}

// Constant returns proven bounds on the best constant of a datum, within the Tolerance of
// each other, or the reason that it is infinite. It takes what [Decide] takes.
//
// A step of Newton's method costs O(n²·Σ rows) operations on long numbers. Most data take
// about ten. If the Budget is spent, the error matches [ErrUndecided].
func Constant(ctx context.Context, maps []*matrix.Dense[*big.Rat], exponents []*big.Rat, opts *Options) (
	_ *Result, err error,
) {
	defer work.Catch("brascamplieb", &err)
	d, s, err := prepare(ctx, maps, exponents, opts)
	if err != nil {
		return nil, err
	}
	decision, err := d.decide(s)
	if err != nil {
		return nil, err
	}
	result := &Result{Finite: decision.Finite, Excess: decision.Excess, Violating: decision.Violating}
	if !result.Finite {
		infinite := math.Inf(1)
		result.Lower, result.Upper, result.LogLower, result.LogUpper = infinite, infinite, infinite, infinite
		return result, nil
	}
	for _, b := range maps {
		result.Left = append(result.Left, matrix.Identity(rationals, height(b)))
	}
	if err := d.enclose(s, result); err != nil {
		return nil, err
	}
	for _, left := range result.Left {
		s.env.Check()
		result.Gaussians = append(result.Gaussians, left.Transpose().Mul(left))
	}
	return result, nil
}

// enclose fills in the change of variables and the bounds of a finite constant.
func (d *datum) enclose(s *settings, result *Result) error {
	if d.n == 0 {
		result.Lower, result.Upper, result.Right = 1, 1, matrix.Identity(rationals, 0)
		return nil
	}
	// By the bound in datum.bounds, a residual of 2^−bits uses half of the tolerance.
	n := float64(d.n)
	bits := d.denominator().BitLen() + int(math.Ceil(math.Log2(n*math.Sqrt(2*n)/s.Tolerance)))
	// The precision follows an estimate of the digits that cancel. If that was too low,
	// the exact check shows it.
	const attempts = 6
	for attempt := range attempts {
		goal := goal{bits: bits, spare: 48 << attempt}
		parts, err := d.parts(s, goal.finer(d.n))
		if err != nil {
			return err
		}
		at, ok := d.join(s, parts, goal)
		if !ok {
			continue
		}
		result.Right, result.Critical = at.right.exact(), criticalChain(parts)
		for j, factor := range at.factors {
			result.Left[d.places[j]] = at.inverse(factor).exact()
		}
		b, err := d.bounds(s, result.Left, result.Right)
		if err == nil && b.within(s.Tolerance) {
			result.Lower, result.Upper, result.LogLower, result.LogUpper = b.floats()
			return nil
		}
	}
	return failure(ErrUndecided, "the constant is finite, but too many digits cancel to bound it")
}
