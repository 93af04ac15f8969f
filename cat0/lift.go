package cat0

import (
	"context"
	"math/rand/v2"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
)

// descendModulo is descend over Q or a number field. Only the positions of
// pivots steer the iteration, so a run modulo a lucky prime is the image of the
// exact run, without its long numbers. The pair is lifted and checked exactly.
func descendModulo[E any](ctx context.Context, e *kernel.Engine[E], domain *modular.Domain,
	space *linalg.Space[E], g goal,
) (best vanishing[E], err error) {
	if best = newRounder(e, space).best; best.rank() == g.lower {
		return best, nil
	}
	allowance, sweeps, optimal := primeAllowance(e, space)*domain.Degree(), 0, true
	solve := func(m modular.Map) ([]linalg.Subspace[uint64], modular.Outcome) {
		if allowance--; allowance < 0 {
			return nil, modular.Stop
		}
		word, reduced, ok := linalg.Modulo(e, space, m)
		if !ok {
			return nil, modular.Skip
		}
		start := leastPair(word, word.Identity(space.Rows), word.Identity(space.Cols))
		pair, failure := descend(ctx, word, reduced, start, g)
		if err = failure; err != nil {
			return nil, modular.Stop
		}
		if pair.rank() < g.lower {
			return nil, modular.Skip
		}
		if sweeps = max(sweeps, pair.sweeps); pair.rank() > g.lower {
			// The budget is spent. The other primes need only repeat the useful sweeps.
			g.lower, optimal = pair.rank(), g.blind
		}
		if optimal {
			if pair, err = settle(ctx, word, reduced, pair, g); err != nil {
				return nil, modular.Stop
			}
		}
		return []linalg.Subspace[uint64]{pair.x, pair.y}, modular.Solved
	}
	lifted, outcome := linalg.LiftSubspaces(e, domain, solve, func(guess []linalg.Subspace[E]) bool {
		return linalg.Maps(e, space, guess[1], linalg.Annihilator(e, guess[0]))
	})
	if outcome == modular.Solved {
		if pair := (vanishing[E]{x: lifted[0], y: lifted[1]}); pair.rank() < best.rank() {
			best = pair
		}
	}
	best.sweeps = sweeps
	return best, err
}

// settle replaces a maximum pair by one with short numbers. If there are
// infinitely many, the one that a run meets depends on its whole history. But
// (X ∩ X′, Y + Y′) is a maximum pair too, so runs from other bases are taken in
// until one changes nothing. What remains does not depend on the bases.
func settle(ctx context.Context, e *kernel.Engine[uint64], space *linalg.Space[uint64], pair vanishing[uint64], g goal) (vanishing[uint64], error) {
	random := rand.New(rand.NewPCG(0, 0))
	basis := func(n int) kernel.Mat[uint64] {
		m := e.Identity(n)
		for i := range n {
			for j := i + 1; j < n; j++ {
				m.Set(i, j, e.Element(random.Uint64()))
			}
		}
		return m
	}
	for {
		other, err := descend(ctx, e, space, leastPair(e, basis(space.Rows), basis(space.Cols)), g)
		if err != nil || other.rank() != g.lower {
			return pair, err
		}
		// The ranks differ only if a blind run has not arrived.
		merged := vanishing[uint64]{linalg.Intersect(e, pair.x, other.x), linalg.Sum(e, pair.y, other.y), pair.sweeps}
		if merged.x.Dim() == pair.x.Dim() || merged.rank() != pair.rank() {
			return pair, nil
		}
		pair = merged
	}
}

// primeAllowance returns how many primes a pair may take: enough, at 15 digits
// each, for fractions of n² times the length of the longest entry.
func primeAllowance[E any](e *kernel.Engine[E], space *linalg.Space[E]) int {
	digits := 1
	for term := range space.Terms(e) {
		e.Env.Check()
		digits = max(digits, len(e.Format(term.Coef)))
	}
	n := float64(max(space.Rows, space.Cols))
	return int(min(1<<24, 64+2*n*n*float64(digits)/15))
}
