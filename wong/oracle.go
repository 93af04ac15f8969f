package wong

import (
	"context"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// OracleRank searches a space that it knows only through oracle, which returns
// the rank of the element with the given values of the variables. It changes one
// value at a time while that raises the rank, and returns the last values with
// their rank (Ivanyos et al., Proposition 28).
//
// That rank is a lower bound. It is the maximum if the space is in the black-box
// Edmonds–Rado class, as it is if the coefficients are positive semidefinite, or
// span all maps between two semisimple modules. Ranks alone cannot show that
// promise to hold, so where the matrices are at hand, prove the answer with [Certify].
//
// To end at rank r it needs r + 1 nonzero elements. If f has fewer, it returns
// the best values and rank with an error that matches [matrix.ErrField]. An
// error of the oracle ends the search and is wrapped. The oracle is called on
// the caller's goroutine, O(vars·r²) times, and may keep its argument.
func OracleRank[E any](ctx context.Context, f field.Field[E], vars int, oracle func(values []E) (int, error)) (rank int, values []E, err error) {
	switch {
	case f == nil:
		return 0, nil, fmt.Errorf("wong: %w: the field is nil", matrix.ErrField)
	case oracle == nil:
		return 0, nil, fmt.Errorf("wong: %w: the oracle is nil", matrix.ErrShape)
	case vars < 0:
		return 0, nil, fmt.Errorf("wong: %w: %d variables", matrix.ErrShape, vars)
	}
	defer work.Catch("wong", &err)
	e := engine(ctx, f, nil)
	ask := func(values []E) (int, error) {
		e.Env.Check()
		rank, err := oracle(slices.Clone(values))
		if err != nil {
			return 0, fmt.Errorf("wong: the oracle failed: %w", err)
		}
		if rank < 0 {
			return 0, fmt.Errorf("wong: %w: the oracle gave the rank %d", matrix.ErrShape, rank)
		}
		return rank, nil
	}
	current := e.Zeros(1, vars).Data
	best, err := ask(current)
	if err != nil {
		return 0, nil, err
	}
	for variable, idle := 0, 0; idle < vars; variable = (variable + 1) % vars {
		idle++
		// The paper allows λ = 0, which would leave too few real trials.
		from := current[variable]
		for lambda := range multipliers(f, best+1) {
			current[variable] = f.Add(from, lambda)
			answer, err := ask(current)
			if err != nil {
				return 0, nil, err
			}
			if answer > best {
				best, idle = answer, 0
				break
			}
			current[variable] = from
		}
	}
	if vars > 0 && modular.Order(f)-1 <= uint64(best) {
		err = fmt.Errorf("wong: %w: to end at rank %d takes %d nonzero elements, and %v has %d",
			matrix.ErrField, best, best+1, f, modular.Order(f)-1)
	}
	return best, current, err
}
