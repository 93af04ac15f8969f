package symbolic

import (
	"math"
	"math/big"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
)

// gridSteps is the budget of a grid. A step is about one operation on words.
const gridSteps = 3 << 20

// onGrid reports whether the rank is proved to be at most the given one, and whether
// the proof fitted the budget.
//
// A polynomial whose degree in each symbol is below the number of values for that
// symbol is zero if it is zero on the whole grid. So each larger minor is then zero
// modulo the prime. Its coefficients are algebraic integers, so they are zero once
// the product of the primes passes the bound on their norms. The grids are random,
// but only to avoid the poles: the conclusion is certain.
func (s *sampler) onGrid(rank int, budget float64) (holds, afforded bool) {
	const mostTries = 32 // in a row
	counts, passes := s.planGrid(rank, budget)
	if passes == 0 {
		return false, false
	}
	used := map[string]bool{}
	for misses := 0; len(used) < passes; misses++ {
		at, err := s.next()
		if err != nil || misses == mostTries {
			return false, true
		}
		holds, decided := at.stays(s, rank, counts)
		if decided && !holds {
			return false, true
		}
		if prime := at.point().prime.String(); decided && !used[prime] {
			used[prime], misses = true, -1
		}
	}
	return true, true
}

// planGrid returns the number of values for each symbol, and of primes. That is zero
// if the cost passes the budget.
func (s *sampler) planGrid(rank int, budget float64) (counts []int, passes int) {
	const (
		stepsPerPivot = 100  // for its inverse
		stepsPerPrime = 8000 // for drawing it
		boxedSteps    = 40   // for an operation that is not on words
	)
	rows, cols := float64(s.source.rows), float64(s.source.cols)
	perPoint := float64(len(s.gates)) + rows*cols*(1+float64(rank)/16) + stepsPerPivot*float64(rank+1)
	if s.primes == nil || s.primes.quadratic || s.primes.bits > 0 {
		perPoint *= s.slowness(boxedSteps)
	}
	if s.chance == 1 || perPoint > budget {
		return nil, 0
	}
	// Denominators can be cleared from the rows or from the columns.
	least := budget
	for _, m := range []*model{s.model, s.transpose()} {
		primes, cost, side := 1.0, perPoint, make([]int, s.symbols())
		if s.primes != nil {
			primes = math.Floor(m.fieldDegree()*m.heights().minors(rank+1)/s.primes.primeBits()) + 1
		}
		for symbol, live := range m.live() {
			if live && cost*primes <= least && !m.extra(int32(symbol)).algebraic() {
				count := 1 + m.degrees(func(k int32) bool { return int(k) == symbol }).minors(rank+1)
				if count > s.degree*(1<<(leastMargin-2)) { // the field might not have so many values
					count = math.Inf(1)
				}
				side[symbol], cost = int(min(count, math.MaxInt32)), cost*count
			}
		}
		if cost = (cost + stepsPerPrime) * primes; cost <= least {
			least, counts, passes = cost, side, int(primes)
		}
	}
	return counts, passes
}

// slowness estimates the steps of one operation outside the fields of word primes.
func (s *sampler) slowness(boxedSteps float64) float64 {
	g, degree := s.source.ground, float64(max(1, len(s.modulus)-1))
	if _, word := g.one.(uint64); !word || g.Order().Sign() == 0 {
		return boxedSteps * degree * degree
	}
	if g.Characteristic().BitLen() == 2 && g.Characteristic().Bit(0) == 0 {
		return 4
	}
	return degree * degree
}

// fieldDegree returns the degree over Q of the field of the coefficients.
func (m *model) fieldDegree() float64 {
	degree := float64(max(1, len(m.source.ground.minimal)-1))
	for _, e := range m.extras {
		if e.square != nil {
			degree *= 2
		} else if e.order != nil {
			totient, _ := new(big.Int).Sub(e.order, new(big.Int).Quo(e.order, e.prime)).Float64()
			degree *= totient
		}
	}
	return degree
}

func (x *imageIn[X]) stays(s *sampler, rank int, counts []int) (holds, decided bool) {
	axes := make([][]X, len(counts))
	for symbol, count := range counts {
		for seen := map[string]bool{}; count > 1 && len(axes[symbol]) < count; {
			value := x.draw(s)
			if text := x.realm.Format(value); !seen[text] {
				seen[text], axes[symbol] = true, append(axes[symbol], value)
			}
		}
	}
	entries, zero := x.model.entries, x.realm.Zero()
	scratch := x.engine.Blank(entries.Rows(), entries.Cols)
	var visit func(symbol int) (holds, decided bool)
	visit = func(symbol int) (holds, decided bool) {
		for symbol < len(axes) && axes[symbol] == nil {
			symbol++
		}
		if symbol < len(axes) {
			for _, x.symbols[symbol] = range axes[symbol] {
				if holds, decided = visit(symbol + 1); !holds {
					break
				}
			}
			return holds, decided
		}
		x.model.env.Check()
		if _, ok := x.run(); !ok {
			return false, false
		}
		kernel.Fill(scratch, zero)
		for i := range entries.Rows() {
			cols, gates := entries.Row(i)
			for k, g := range gates {
				scratch.Set(i, int(cols[k]), x.values[g])
			}
		}
		return dense.Factor(x.engine, scratch).Rank <= rank, true
	}
	return visit(0)
}
