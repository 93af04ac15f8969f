package scaling

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/edmonds/edmonds/internal/bigmath"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// CapacityBounds is the outcome of [Capacity].
type CapacityBounds struct {
	// Lower and Upper enclose the capacity, however the iteration ended.
	Lower, Upper *big.Float
	// Log is the natural logarithm of Upper, or −Inf if that is zero.
	Log *big.Float
	// Steps counts the normalisations, with those that settled regularity.
	Steps int
	// Stop is [Converged] if Upper ≤ Lower·(1 + 2^−Precision), [Singular] if the
	// capacity is zero, and otherwise [BudgetSpent].
	Stop Stop
}

// Capacity encloses inf{det T(X) : X ≻ 0, det X = 1} (Garg et al., Definition
// 2.6) to Precision bits, at any magnitude. The Kraus operators of T are the
// coefficients of the square matrix a, its constant term included.
// [matrix.FromFloats] brings float64 matrices here without rounding.
//
// [Decide] settles whether the capacity is zero; if the Budget is too small for
// that, the error matches [ErrUndecided]. Then Algorithm G′ runs, with as many
// bits as it turns out to need, and the bounds come from applying its scalings
// to the input exactly.
//
// The steps needed are about proportional to Precision, except that Algorithm G′
// stalls where the infimum is not attained, as for [[x, y], [0, z]]. Up to 32
// rows, Newton's method then takes over, at O(n⁶ + m·n⁴) operations a step. Above
// that, the bounds close only as 1/steps.
func Capacity(ctx context.Context, a *matrix.Space[*big.Rat], opts *Options) (_ *CapacityBounds, err error) {
	settings, env, err := opts.resolve(ctx)
	if err != nil {
		return nil, err
	}
	verdict, err := Decide(ctx, a, opts)
	if err != nil {
		return nil, err
	}
	n, _ := a.Dims()
	result := &CapacityBounds{Lower: new(big.Float), Upper: new(big.Float), Steps: verdict.Steps}
	switch {
	case n == 0:
		return &CapacityBounds{Lower: big.NewFloat(1), Upper: big.NewFloat(1), Log: new(big.Float), Stop: Converged}, nil
	case !verdict.Regular:
		result.Log, result.Stop = big.NewFloat(math.Inf(-1)), Singular
		return result, nil
	}

	defer work.Catch("scaling", &err)
	budget := cmp.Or(settings.Budget, verdict.Steps+defaultBudget+20*int(settings.Precision))
	t, denominator := clearedOperator(env, a, n)
	// The bounds are n·√(n·ds/2) apart, so the marginals need this many bits.
	needed := int(settings.Precision) + 2*bits.Len(uint(n)) + 2
	it := newPreciseIteration(env, t, denominator, uint(needed)+96)
	for result.Stop == 0 {
		result.Steps += converge(it, needed, budget-result.Steps)
		result.Lower, result.Upper = encloseCapacity(it, settings.Precision+8)
		gap := new(big.Float).SetMode(big.ToPositiveInf).Sub(result.Upper, result.Lower)
		switch {
		case gap.SetMantExp(gap, int(settings.Precision)).Cmp(result.Lower) <= 0:
			result.Stop = Converged
		case result.Steps >= budget:
			result.Stop = BudgetSpent
		default:
			it.setPrecision(2 * it.precision)
		}
	}
	result.Log = bigmath.Log(env, result.Upper)
	return result, nil
}

// converge steps until the marginals are within 2^−needed of the identity, or
// the limit is reached. It raises the precision whenever a step asks for that.
func converge(it *preciseIteration, needed, limit int) (steps int) {
	const stride = 8 // Measuring costs as much as a step.
	tolerance := new(big.Float).SetMantExp(big.NewFloat(1), -2*needed)
	keep, previous := needed+32, big.NewFloat(math.Inf(1))
	var faster *newton
	for steps < limit {
		for !it.step(keep) {
			it.setPrecision(it.precision + it.precision/2)
		}
		if steps++; faster == nil && steps%stride != 0 {
			continue
		}
		distance := it.distance()
		if distance.Cmp(tolerance) <= 0 {
			break
		}
		switch stalled := previous.SetMantExp(previous, -1).Cmp(distance) < 0; {
		case faster != nil && steps < limit:
			faster.step(keep - 16)
			steps++
		case stalled && it.t.n <= maxNewtonSize:
			// To see a step succeed takes twice the bits of the gradient.
			faster, keep = &newton{it: it}, 2*needed+64
		}
		previous = distance
	}
	return steps
}

// encloseCapacity returns bounds of the given precision from the scalings so far.
//
// Let B be L·A·R, scaled so that tr T(I) = n. Its capacity is at most 1
// (Proposition 2.8). For X ≻ 0 with eigenvectors vj, and ui those of T(X), the
// numbers Σk |ui†·Bk·vj|² form a matrix that takes the eigenvalues of X to those
// of T(X). Its rows and columns have a defect δ ≤ √(n·ds/2), in the sense of
// permanentBounds, so it is at least 1 − δ times a doubly stochastic matrix. By
// the concavity of the logarithm, det T(X) ≥ (1 − δ)ⁿ·det X. Proposition 2.7
// carries both bounds back to A.
func encloseCapacity(it *preciseIteration, precision uint) (lower, upper *big.Float) {
	env, n := it.env, it.exact.n
	var scalings [2]square[big.Int]
	for s, scaling := range it.scalings {
		least := math.MaxInt
		for i := range n {
			least = min(least, scaling.at(i, i).MantExp(nil))
		}
		scalings[s] = newSquare[big.Int](n)
		for i := range scaling.data {
			truncate(&scalings[s].data[i], &scaling.data[i], int(it.precision)-least)
		}
	}
	norm, spread := exactDistance(env, it.exact, scalings)

	// What follows rounds a few times, 64 bits below the margin added at the end.
	float := func(x *big.Int) *big.Float { return new(big.Float).SetPrec(precision + 96).SetInt(x) }
	one, size, total := float(big.NewInt(1)), float(big.NewInt(int64(n))), float(norm)
	mean, det, denominator := new(big.Float).Quo(total, size), float(determinants(env, scalings)), float(it.denominator)
	mean.Quo(mean, denominator).Quo(mean, denominator)
	// Only the fraction is raised to the power, in [1, 2) so that it cannot underflow.
	exponent := mean.MantExp(mean) - 1
	bound := bigmath.Power(mean.SetMantExp(mean, 1), n)
	bound.SetMantExp(bound, n*exponent).Quo(bound, det).Quo(bound, det)

	margin := new(big.Float).SetMantExp(one, -int(precision))
	upper = new(big.Float).SetPrec(precision).SetMode(big.ToPositiveInf).Mul(bound, new(big.Float).Add(one, margin))
	lower = new(big.Float).SetPrec(precision).SetMode(big.ToNegativeInf)
	defect := float(spread)
	defect.Mul(defect, size).Quo(defect, big.NewFloat(2)).Sqrt(defect).Quo(defect, total)
	if rest := new(big.Float).Sub(one, defect.Add(defect, margin.Quo(margin, size))); rest.Sign() > 0 {
		lower.Quo(bound, bigmath.Power(rest.Quo(one, rest), n))
	}
	return lower.SetMode(big.ToNearestEven), upper.SetMode(big.ToNearestEven)
}
