package scaling

import (
	"cmp"
	"context"

	"github.com/edmonds/edmonds/internal/work"
)

// Scaling is the outcome of [Scale].
type Scaling[M Matrix] struct {
	// Left and Right are the scalings: lower and upper triangular, with positive
	// diagonals.
	Left, Right M
	// Scaled has the Kraus operators Left·Ai·Right.
	Scaled *Operator[M]
	// LogCapacity is −2·log(det Left · det Right). Rounding apart, it is an upper
	// bound on the natural logarithm of the capacity (Propositions 2.7 and 2.8),
	// too high by at most −n·log(1 − √(n·ds/2)) for the last distance ds.
	LogCapacity float64
	// History has the distance to doubly stochastic after each step.
	History []float64
	// Stop is [Converged], [BudgetSpent] or [IllConditioned].
	Stop Stop
}

// Scale normalises t on the right and on the left in turn, until its distance to
// doubly stochastic is at most the Tolerance (Garg et al., Algorithm G). A step
// takes O(m·n³) time. The distance falls geometrically if an exact scaling
// exists, and only as 1/steps² if scalings merely come arbitrarily close.
//
// Convergence here is no proof that t is regular, nor is the lack of it a proof
// that t is singular. Rounding, in the input or on the way, turns a singular
// operator into a regular one. Scale stops as [IllConditioned] once it estimates
// that rounding errors have grown 1e10-fold, but only [Decide] gives a verdict.
//
// If T(I) or T*(I) is singular to working precision, the error matches
// matrix.ErrSingular. If the scalings do not fit float64, it matches [ErrRange].
func Scale[M Matrix](ctx context.Context, t *Operator[M], opts *Options) (_ *Scaling[M], err error) {
	settings, env, err := opts.resolve(ctx)
	if err != nil {
		return nil, err
	}
	if t == nil || t.stack.count == 0 {
		return nil, errNoOperator
	}
	defer work.Catch("scaling", &err)
	n, block := t.stack.n, float64(blockSize[M]())
	env.Reserve("the scaled operator", 8*float64(n*n)*float64(4*t.stack.count+10))

	kraus, shifts := equilibrate(t.stack, blockSize[M]())
	watch := newGuard(kraus)
	kraus.transpose()
	it := newIteration(env, right, kraus, singles{})
	it.complex = block == 2

	result := &Scaling[M]{Scaled: &Operator[M]{newStack(n, kraus.count)}, Stop: BudgetSpent}
	scalings := [2]stack{newStack(n, 1), newStack(n, 1)}
	for len(result.History) < cmp.Or(settings.Budget, defaultBudget) && result.Stop == BudgetSpent {
		if next := it.next; !watch.step(it) {
			if len(result.History) < 2 {
				return nil, singularMarginal(next)
			}
			result.Stop = IllConditioned
			break
		}
		copy(scalings[left].data, it.scalings[left].data)
		copy(scalings[right].data, it.scalings[right].data)
		copy(result.Scaled.stack.data, it.kraus.data)
		if it.next == right {
			result.Scaled.stack.transpose()
		}
		distance := it.distance() / block
		if distance <= settings.Tolerance {
			// The side just normalised has rounding errors too.
			if distance = result.Scaled.Distance(); distance <= settings.Tolerance {
				result.Stop = Converged
			}
		}
		result.History = append(result.History, distance)
	}

	for s, scaling := range scalings {
		if !shiftColumns(scaling, shifts[s]) {
			return nil, failure(ErrRange, "the scalings after %d steps do not fit float64", len(result.History))
		}
		result.LogCapacity -= 2 * scaling.logDet() / block
	}
	result.Left, result.Right = extract[M](scalings[left].kraus(0)), extract[M](scalings[right].kraus(0).T())
	return result, nil
}
