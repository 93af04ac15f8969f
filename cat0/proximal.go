package cat0

import (
	"context"
	"fmt"
	"math"
)

// Hadamard is satisfied by the points P of a complete CAT(0) space: one whose
// triangles are no thicker than those of the plane (inequality 2.1).
type Hadamard[P any] interface {
	// Distance returns the length of the shortest path to q.
	Distance(q P) float64
	// Geodesic returns the point a fraction t in [0, 1] of the way to q.
	Geodesic(q P, t float64) P
}

// Resolvent stands for a convex function f. It returns the point y that
// minimizes f(y) + d(x, y)²/(2·step), and does not change x.
type Resolvent[P any] func(ctx context.Context, x P, step float64) (P, error)

// Schedule gives the positive step size of each sweep, counted from 0.
type Schedule func(sweep int) float64

// Harmonic returns the steps scale/(k + 1). If the sum is strongly convex with
// parameter 1/scale and its terms are Lipschitz, the squared distance to the
// minimizer after k sweeps is O(log k / k) (Ohta and Pálfia; Theorem 2.3).
func Harmonic(scale float64) Schedule {
	return func(sweep int) float64 { return scale / float64(sweep+1) }
}

// InverseRoot returns the steps scale/√(k + 1). They shrink more slowly than
// [Harmonic], which suits a sum that is barely strongly convex. Theorem 2.3
// does not cover them.
func InverseRoot(scale float64) Schedule {
	return func(sweep int) float64 { return scale / math.Sqrt(float64(sweep+1)) }
}

// Minimize runs the splitting proximal point algorithm (Bačák; §2.1.2) on a sum
// of convex functions. Each sweep applies every resolvent once, in order.
//
// It stops after budget sweeps, or once done, which may be nil, returns true
// for the point after a sweep. It returns the last point and the number of
// whole sweeps, also beside an error from the context or a resolvent. A step
// that is not positive and finite is an error that matches [ErrArgument].
func Minimize[P any](ctx context.Context, start P, terms []Resolvent[P], steps Schedule, budget int, done func(P) bool) (last P, sweeps int, err error) {
	if steps == nil {
		return start, 0, argumentError("the schedule is nil")
	}
	if budget < 0 {
		return start, 0, argumentError("the budget %d is negative", budget)
	}
	for i, term := range terms {
		if term == nil {
			return start, 0, argumentError("resolvent %d is nil", i)
		}
	}
	for last = start; sweeps < budget && len(terms) > 0; {
		step := steps(sweeps)
		if err := checkStep(step); err != nil {
			return last, sweeps, fmt.Errorf("%w in sweep %d", err, sweeps)
		}
		for _, term := range terms {
			if err := ctx.Err(); err != nil {
				return last, sweeps, fmt.Errorf("cat0: %w", err)
			}
			next, err := term(ctx, last, step)
			if err != nil {
				return last, sweeps, err
			}
			last = next
		}
		if sweeps++; done != nil && done(last) {
			break
		}
	}
	return last, sweeps, nil
}

// DistanceResolvent returns the resolvent of weight·d(·, anchor), for a weight
// of at least 0. The minimizer of a sum of these is a median of the anchors.
func DistanceResolvent[P Hadamard[P]](anchor P, weight float64) Resolvent[P] {
	return weighted(weight, func(_ context.Context, x P, step float64) (P, error) {
		if distance, reach := x.Distance(anchor), weight*step; reach < distance {
			return x.Geodesic(anchor, reach/distance), nil
		}
		return anchor, nil
	})
}

// SquaredDistanceResolvent returns the resolvent of weight·d(·, anchor)², for a
// weight of at least 0. The minimizer of a sum of these is the anchors' mean.
func SquaredDistanceResolvent[P Hadamard[P]](anchor P, weight float64) Resolvent[P] {
	return weighted(weight, func(_ context.Context, x P, step float64) (P, error) {
		return x.Geodesic(anchor, 1-1/(1+2*weight*step)), nil
	})
}

// weighted guards a resolvent against a bad weight or step.
func weighted[P any](weight float64, resolve Resolvent[P]) Resolvent[P] {
	return func(ctx context.Context, x P, step float64) (P, error) {
		if !(weight >= 0 && weight <= math.MaxFloat64) {
			return x, argumentError("the weight %v is not a finite number of at least 0", weight)
		}
		if err := checkStep(step); err != nil {
			return x, err
		}
		return resolve(ctx, x, step)
	}
}

func checkStep(step float64) error {
	if step > 0 && step <= math.MaxFloat64 {
		return nil
	}
	return argumentError("the step %v is not positive and finite", step)
}
