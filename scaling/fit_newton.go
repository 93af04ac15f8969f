package scaling

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// With its rows normalised, a transport minimises a convex function of the logarithms v of
// its column factors: Σ ri·log Σj a[i,j]·exp(vj) − Σ cj·vj, for the wanted sums r and c. Let
// row i of the plan P be that of the scaled matrix over ri. The gradient is s − c, for the column
// sums s, and the Hessian is diag(s) − Pᵀ·diag(r)·P.

const (
	// longestStep bounds a change in a logarithm, so that entries left out of the plan stay negligible.
	longestStep = 12
	// mostProducts bounds the products with the Hessian in one step.
	mostProducts = 400
	// leastShare is the smallest sum that Newton's method attends to.
	leastShare = 1e-12
)

// newton tries a damped step on the column factors, and reports whether it took one. The rows
// are normalised, next holds the factors that would normalise the columns, and distance is how
// far they are from that.
func (t *transport) newton(next []float64, distance float64) bool {
	shares := t.shares[right]
	sums, descent := make([]float64, len(next)), make([]float64, len(next))
	missing, relative := 0.0, 0.0
	for j, factor := range next {
		off := t.factors[right][j] - factor
		sums[j] = math.Exp(t.logShare[right][j] + off)
		if descent[j] = shares[j] - sums[j]; shares[j] >= leastShare {
			missing += descent[j] * descent[j] / shares[j]
			relative += math.Expm1(off) * math.Expm1(off)
		}
	}
	// The function hardly sees tiny sums. If the error is mostly in those, a normalisation does better.
	if !finite(missing) || relative < distance/2 {
		return false
	}
	t.fillPlan()
	step := t.direction(sums, descent, math.Sqrt(missing))
	floats.Scale(min(1, longestStep/floats.Norm(step, math.Inf(1))), step)
	const halvings, sufficient = 8, 0.1
	for range halvings {
		if slope := floats.Dot(descent, step); slope > 0 && t.curvature(step) < (1-sufficient)*slope {
			floats.Add(t.factors[right], step)
			return true
		}
		floats.Scale(0.5, step)
	}
	return false
}

func (t *transport) fillPlan() {
	if t.plan == nil {
		t.plan = mat.NewDense(len(t.kept[left]), len(t.kept[right]), nil)
	}
	t.eachRow(left, func(i int, logs []float64) {
		row, own := t.plan.RawRowView(i), t.factors[left][i]-t.logShare[left][i]
		clear(row)
		for j, log := range logs {
			if term := t.power*log + t.factors[right][j] + own; term > negligible {
				row[j] = math.Exp(term)
			}
		}
	})
}

// direction solves Newton's equation roughly, by conjugate gradients. size is that of the gradient.
func (t *transport) direction(sums, descent []float64, size float64) []float64 {
	n, ridge := len(sums), max(size/16, 1e-13)
	step, rest := make([]float64, n), slices.Clone(descent)
	search, scaled, image := make([]float64, n), make([]float64, n), make([]float64, n)
	weights := make([]float64, n)
	for j := range weights {
		weights[j] = max(sums[j], t.shares[right][j], leastShare)
	}
	previous, enough := math.Inf(1), size*size*min(0.01, max(size, 1e-6))
	for range mostProducts {
		t.env.Check()
		square := floats.Dot(floats.DivTo(scaled, rest, weights), rest)
		if square <= enough {
			break
		}
		floats.AddScaledTo(search, scaled, square/previous, search)
		for j := range image {
			image[j] = (sums[j] + ridge*weights[j]) * search[j]
		}
		for i, share := range t.shares[left] {
			row := t.plan.RawRowView(i)
			floats.AddScaled(image, -share*floats.Dot(row, search), row)
		}
		curvature := floats.Dot(search, image)
		if !(curvature > 0) {
			break
		}
		floats.AddScaled(step, square/curvature, search)
		floats.AddScaled(rest, -square/curvature, image)
		previous = square
	}
	return step
}

// curvature returns by how much the function exceeds its tangent after a step. It never
// forms the function itself, in which that would be lost to rounding.
func (t *transport) curvature(step []float64) (excess float64) {
	growth := make([]float64, len(step))
	for j, change := range step {
		growth[j] = math.Expm1(change)
	}
	for i, share := range t.shares[left] {
		row := t.plan.RawRowView(i)
		excess += share * (math.Log1p(floats.Dot(row, growth)) - floats.Dot(row, step))
	}
	return excess
}
