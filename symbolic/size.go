package symbolic

import (
	"math"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// Think of each gate as a fraction that is never cancelled: a/b + c/d is
// (a·d + c·b)/(b·d). Its numerator and denominator are polynomials in the symbols,
// with algebraic integers as coefficients. This file bounds their degrees, and
// their heights: the logarithm to base 2 of the sum of the magnitudes of the
// coefficients, however the field is embedded in C. Both add up in a product. In a
// sum the degree is the greater one, and the height is at most 1 more than that.

// size bounds the degree or the height of a numerator and a denominator.
type size struct{ above, below float64 }

// measure bounds degrees or heights of the minors of a model.
type measure struct {
	*model
	gates []size
	carry float64 // what a sum of two adds: 0 for degrees and 1 for heights
	// divisors bounds the product of all that must not be zero at a point.
	divisors float64
}

// degrees measures the degree in the symbols that pass a test.
func (m *model) degrees(counts func(symbol int32) bool) *measure {
	return m.measure(0, func(step gate) size {
		if step.op == opSymbol && !m.extra(step.a).algebraic() && counts(step.a) {
			return size{above: 1}
		}
		return size{}
	})
}

func everySymbol(int32) bool { return true }

// heights measures heights, over a field that is reducible.
func (m *model) heights() *measure {
	minimal := m.source.ground.minimal
	// The generator t is at most radius in magnitude (Cauchy), and scale·t is an algebraic integer.
	scale, radius := log2(kernel.CommonDenominator(minimal)), 1.0
	for _, coef := range minimal {
		radius = max(radius, 1+log2(coef.Num()))
	}
	return m.measure(1, func(step gate) size {
		if step.op == opSymbol {
			if square := m.extra(step.a).square; square != nil {
				return size{above: log2(square) / 2}
			}
			return size{}
		}
		if number, ok := m.constants[step.a].(*big.Rat); ok {
			if number.IsInt() {
				return size{above: log2(number.Num())}
			}
			return size{log2(number.Num()), log2(number.Denom())}
		}
		coordinates := m.constants[step.a].([]*big.Rat)
		largest, top := 0.0, float64(len(coordinates)-1)
		for _, coordinate := range coordinates {
			largest = max(largest, log2(coordinate.Num()))
		}
		below := log2(kernel.CommonDenominator(coordinates)) + top*scale
		return size{below + largest + top*radius + math.Log2(top+1), below}
	})
}

// log2 returns an upper bound on the logarithm of |n|, and 0 for 0.
func log2(n *big.Int) float64 {
	if n.BitLen() <= 2 && n.CmpAbs(big.NewInt(2)) <= 0 {
		return float64(max(0, n.BitLen()-1))
	}
	return float64(n.BitLen())
}

func (m *model) measure(carry float64, leaf func(gate) size) *measure {
	const huge = 1e100 // beyond all use; it keeps the sizes finite
	sizes, divisors := make([]size, len(m.gates)), 0.0
	for g, step := range m.gates {
		var s size
		switch step.op {
		case opAdd, opSub:
			a, b := sizes[step.a], sizes[step.b]
			s = size{max(a.above+b.below, b.above+a.below) + carry, a.below + b.below}
		case opMul:
			a, b := sizes[step.a], sizes[step.b]
			s = size{a.above + b.above, a.below + b.below}
		case opNeg:
			s = sizes[step.a]
		case opPow:
			a, n := sizes[step.a], float64(step.b)
			if s = (size{n * a.above, n * a.below}); n < 0 {
				s = size{-s.below, -s.above}
				divisors += a.above
			}
		default:
			s = leaf(step)
			divisors += s.below
		}
		sizes[g] = size{min(s.above, huge), min(s.below, huge)}
	}
	m.env.Check()
	return &measure{m, sizes, carry, divisors}
}

// minors bounds every minor of at most the given order, once each row has been
// multiplied by all its denominators. Expanding a determinant gives terms of the
// product of the row sums, so the bounds for the rows add up.
func (s *measure) minors(order int) (total float64) {
	var rows []float64
	for i := range s.entries.Rows() {
		_, gates := s.entries.Row(i)
		if len(gates) == 0 {
			continue
		}
		denominators, excess := 0.0, math.Inf(-1)
		for _, g := range gates {
			denominators += s.gates[g].below
			excess = max(excess, s.gates[g].above-s.gates[g].below)
		}
		rows = append(rows, denominators+max(0, excess)+s.carry*math.Log2(float64(len(gates))))
	}
	slices.Sort(rows)
	for _, row := range rows[max(0, len(rows)-order):] {
		total += row
	}
	return total
}

// trouble bounds the product of a largest nonzero minor and all the divisors. A
// point gives the true rank unless that product is zero there.
func (s *measure) trouble() float64 { return s.minors(s.entries.Cols) + s.divisors }
