package brascamplieb

import (
	"cmp"
	"math/big"

	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// Gaussians decide the constant (Lieb, 1990). In terms of one positive definite X = R·Rᵀ,
//
//	−2·log C = inf f(X),  f(X) = Σ pj·log det(Bj·X·Bjᵀ) − log det X.
//
// Change variables so that X = I and each map has orthonormal rows, and let Pj be the
// projection onto the rows of map j. Along the curves exp(t·H), for symmetric H, f is convex,
// with the gradient Σ pj·Pj − I and the Hessian H ↦ Σ pj·((Pj·H + H·Pj)/2 − Pj·H·Pj). The
// third derivative is at most the second times the spread of H's eigenvalues. So a Newton
// step that is cut to length 1 always lowers f, and near the minimum it squares the error.
//
// The gradient must be known to many digits, but the step only to a few. So conjugate
// gradients find it with products in float64, for as long as that makes progress.

// Residuals are binary logarithms.
const (
	// nearby is the residual below which a long step means that the infimum is far off.
	nearby = -16
	// floatFloor is the least curvature that products in float64 can show.
	floatFloor = -42
	// ridgeBits is how far below the residual the Hessian's diagonal is raised.
	ridgeBits = 8
	// slowSteps may pass without halving a small residual, before products use long numbers.
	slowSteps = 4
)

type newton struct {
	*settings
	*datum
	goal goal
	at   *point

	steps, budget int

	precise bool    // products with the Hessian use long numbers
	record  float64 // the residual when slow was last zero
	slow    int
}

// newNewton takes the better of two starts. The identity does not mind how badly the ranges
// are scaled, and the R that makes Σ (Bj·R)ᵀ·(Bj·R) the identity does not mind the domain.
func newNewton(s *settings, d *datum, g goal) *newton {
	var entries []*big.Rat
	for _, b := range d.maps {
		entries = append(entries, raw.Mat(b.Clone()).Data...)
	}
	longest := 0
	for _, entry := range entries {
		longest = max(longest, entry.Num().BitLen()+entry.Denom().BitLen())
	}
	m := &newton{settings: s, datum: d, goal: g, budget: cmp.Or(s.Budget, defaultBudget+longest)}
	m.at = d.evaluate(s, g, 0, func(a arithmetic) grid { return a.identity(d.n) })
	a := arithmetic{s.env, uint(g.spare + 2*longest)}
	stacked := matrix.NewDense(rationals, len(entries)/d.n, d.n, entries)
	if factor, _ := a.orthonormalize(a.round(stacked.Transpose())); factor.rows > 0 {
		right := a.inverse(factor)
		if other := d.evaluate(s, g, 0, func(a arithmetic) grid { return a.transpose(right) }); other.cost < m.at.cost {
			m.at = other
		}
	}
	return m
}

// run reports whether it reached the goal within the budget. If wary, it also gives up when
// the gradient is small but the steps stay long, as they do on the boundary.
func (m *newton) run(wary bool) bool {
	for ; !m.at.meets(m.goal); m.steps++ {
		if m.steps >= m.budget {
			return false
		}
		h := m.direction()
		length := log2(m.at.norm(h.data))
		if wary && m.at.residual < nearby && length > -3 {
			return false
		}
		m.advance(h, length)
		if m.slow++; m.at.residual < m.record-1 {
			m.record, m.slow = m.at.residual, 0
		}
		m.precise = m.precise || m.slow >= slowSteps && m.at.residual < nearby
	}
	return true
}

// advance moves along h, whose norm is 2^length. If that is too long for one step, it
// doubles the step for as long as f keeps falling.
func (m *newton) advance(h grid, length float64) {
	a, start := m.at.arithmetic, m.at
	// R is multiplied by exp(h/2), to the second order, which is always invertible.
	half := a.scaled(h, power(-1-max(0, length)))
	step := a.scaled(a.product(half, half), big.NewFloat(0.5))
	a.addScaled(step.data, half.data, big.NewFloat(1))
	a.addDiagonal(step, 1)
	after := func(doublings int) *point {
		// The step alone can cancel up to two bits for each unit of its length.
		return m.evaluate(m.settings, m.goal, start.needed+2<<doublings, func(a arithmetic) grid {
			whole := step
			for range doublings {
				whole = a.product(whole, whole)
			}
			return a.product(start.right, whole)
		})
	}
	m.at = after(0)
	const visible = 1e-9 // a fall in cost that is no rounding error
	for doublings := 1; float64(doublings) <= length; doublings++ {
		further := after(doublings)
		if further.cost > m.at.cost-visible {
			return
		}
		m.at = further
	}
}

// direction solves Newton's equation roughly, by conjugate gradients.
func (m *newton) direction() grid {
	at, hessian, ridge := m.at, m.preciseHessian, m.at.residual-ridgeBits
	if !m.precise {
		hessian, ridge = m.floatHessian(), max(ridge, floatFloor)
	}
	h, rest := at.zeros(m.n, m.n), at.scaled(at.deviation, big.NewFloat(-1))
	search, square := at.scaled(rest, big.NewFloat(1)), at.dot(rest.data, rest.data)
	// The better the point, the more bits of the step are worth having.
	enough := power(2 * (at.residual + min(-4, max(at.residual, -24))))
	for count := 0; count < 2*m.n*m.n+8 && square.Cmp(enough) > 0; count++ {
		image := hessian(search)
		at.addScaled(image.data, search.data, power(ridge))
		curvature := at.dot(search.data, image.data)
		if curvature.Sign() <= 0 {
			break
		}
		distance := at.number().Quo(square, curvature)
		at.addScaled(h.data, search.data, distance)
		at.addScaled(rest.data, image.data, distance.Neg(distance))
		previous := square
		square = at.dot(rest.data, rest.data)
		search = at.scaled(search, previous.Quo(square, previous))
		at.addScaled(search.data, rest.data, big.NewFloat(1))
	}
	return h
}

// preciseHessian applies the Hessian: (Q·H + H·Q)/2 − Σ pj·Pj·H·Pj, for Q = Σ pj·Pj.
func (m *newton) preciseHessian(h grid) grid {
	at := m.at
	image := at.scaled(at.weightedSum(m.datum, func(w grid) grid {
		return at.product(at.product(at.product(w, h), at.transpose(w)), w)
	}), big.NewFloat(-1))
	drift := at.product(at.deviation, h)
	at.addScaled(image.data, h.data, big.NewFloat(1))
	at.addScaled(image.data, drift.data, big.NewFloat(0.5))
	at.addScaled(image.data, at.transpose(drift).data, big.NewFloat(0.5))
	return image
}

// floatHessian returns preciseHessian in float64, as the symmetric part of Σ pj·Pj·H·(I − Pj).
func (m *newton) floatHessian() func(h grid) grid {
	maps := make([]*mat.Dense, len(m.at.maps))
	for j, w := range m.at.maps {
		maps[j] = w.floats(0)
	}
	return func(h grid) grid {
		exponent := int(log2(m.at.norm(h.data)))
		scaled, sum := h.floats(exponent), mat.NewDense(m.n, m.n, nil)
		var term mat.Dense
		for j, w := range maps {
			m.env.Check()
			var moved, inner, within mat.Dense
			moved.Mul(w, scaled)
			inner.Mul(&moved, w.T())
			within.Mul(&inner, w)
			moved.Sub(&moved, &within)
			weight, _ := m.exponents[j].Float64()
			moved.Scale(weight, &moved)
			term.Mul(w.T(), &moved)
			sum.Add(sum, &term)
		}
		image := m.at.zeros(m.n, m.n)
		for k := range image.data {
			i, j := k/m.n, k%m.n
			entry := image.data[k].SetFloat64((sum.At(i, j) + sum.At(j, i)) / 2)
			entry.SetMantExp(entry, exponent)
		}
		return image
	}
}
