package matching

import (
	"math"
	"math/big"

	engine "github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/work"
)

// This file has the arithmetic of the proof, for a least total. Where it must
// round a float, it rounds against the claim.

// greatestRowDuals returns, for each row, the most that its dual can be beside
// the other duals of r: the least of cost − ColDual − PairDual, rounded down.
func greatestRowDuals[C Number](env *work.Env, table *engine.Table[C], r *Result[C]) []C {
	greatest, forbidden := make([]C, table.Rows), engine.Forbidden[C]()
	env.Ranges(table.Rows, 64, float64(len(table.Cost)), func(low, high int) {
		for row := low; row < high; row++ {
			least := leastDifference(table.Row(int32(row)), r.ColDual, forbidden)
			if greatest[row] = least; least != forbidden {
				greatest[row] = subtractDown(least, r.PairDual)
			}
		}
	})
	return greatest
}

// leastDifference returns the least of cost − dual along a row, rounded down.
func leastDifference[C Number](line engine.Line[C], duals []C, forbidden C) C {
	least := forbidden
	for k, cost := range line.Cost {
		// A difference that rounds to more than least is more than least.
		if dual := duals[line.Col(k)]; cost-dual <= least && cost != forbidden {
			if difference := subtractDown(cost, dual); difference < least {
				least = difference
			}
		}
	}
	return least
}

// subtractDown returns the greatest number of its type that is at most a − b.
// It finds the error of rounding by Knuth's two-sum, which for integers is zero.
func subtractDown[C Number](a, b C) C {
	difference := a - b
	shareOfB := a - difference
	shareOfA := difference + shareOfB
	if (a-shareOfA)+(shareOfB-b) < 0 {
		return C(math.Nextafter(float64(difference), math.Inf(-1)))
	}
	return difference
}

// totalAndGap returns the cost of the pairs, rounded to the nearest, and how far
// that is above the bound that the duals give, rounded up.
func totalAndGap[C Number](table *engine.Table[C], r *Result[C]) (total, gap C) {
	// The range of float64 spans 2098 bits, and a sum has fewer than 2^34 terms.
	const everyBit = 2200
	sum, term := new(big.Float).SetPrec(everyBit), new(big.Float).SetPrec(64)
	add := func(value C) {
		if engine.IsFloat[C]() {
			sum.Add(sum, term.SetFloat64(float64(value)))
		} else {
			sum.Add(sum, term.SetInt64(int64(value)))
		}
	}
	for _, pair := range r.Pairs {
		add(table.At(int32(pair.Row), int32(pair.Col)))
	}
	total, _ = nearest[C](sum)
	for range r.Pairs {
		add(-r.PairDual)
	}
	for _, duals := range [][]C{r.RowDual, r.ColDual} {
		for _, dual := range duals {
			add(-dual)
		}
	}
	gap, accuracy := nearest[C](sum)
	if engine.IsFloat[C]() && accuracy == big.Below {
		gap = C(math.Nextafter(float64(gap), math.Inf(1)))
	}
	return total, gap
}

func nearest[C Number](x *big.Float) (C, big.Accuracy) {
	if engine.IsFloat[C]() {
		value, accuracy := x.Float64()
		return C(value), accuracy
	}
	value, accuracy := x.Int64()
	return C(value), accuracy
}
