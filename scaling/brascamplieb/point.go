package brascamplieb

import (
	"math"
	"math/big"
	"math/bits"
)

// A goal asks for a residual below 2^−bits, computed with so many bits to spare.
type goal struct{ bits, spare int }

// finer returns the goal for each of up to n parts, so that together they meet g with room left.
func (g goal) finer(n int) goal { return goal{g.bits + bits.Len(uint(n)) + 1, g.spare} }

// A point is a datum after a change of variables R in its domain, and after those in its
// ranges that make the rows of each map orthonormal.
type point struct {
	arithmetic
	right     grid    // R, lower triangular
	factors   []grid  // Bj·R is factors[j]·maps[j]
	maps      []grid  // with orthonormal rows
	deviation grid    // Σ pj·maps[j]ᵀ·maps[j] − I
	residual  float64 // the binary logarithm of the norm of deviation
	cost      float64 // −log2 of the lower bound that R gives
	needed    uint    // the precision that would have been enough
}

func (p *point) meets(g goal) bool { return p.residual <= -float64(g.bits) }

// evaluate returns the point of the matrix that right computes. It starts from the given
// precision, and raises that until enough bits are left after those that cancel.
func (d *datum) evaluate(s *settings, g goal, precision uint, right func(arithmetic) grid) *point {
	const word = 64
	for precision = max(precision, uint(g.bits+g.spare)); ; {
		precision = (precision + word - 1) / word * word
		entries := 8 * d.n * d.n
		for _, b := range d.maps {
			entries += 4 * height(b) * d.n
		}
		s.env.Reserve("the scaled maps", float64(entries)*(80+float64(precision)/4))
		p := &point{arithmetic: arithmetic{s.env, precision}}
		lost := p.normalize(d, right(p.arithmetic))
		if p.needed = uint(g.bits+g.spare) + uint(lost); p.needed <= precision {
			p.measure(d)
			return p
		}
		precision = p.needed
	}
}

// normalize fills in the matrices of p, and estimates the bits that cancelled.
func (p *point) normalize(d *datum, right grid) (lost float64) {
	// R·Q is as good as R for an orthogonal Q, and a triangular R shows its determinant.
	if p.right, lost = p.orthonormalize(right); p.right.rows == 0 {
		return lost
	}
	p.factors, p.maps = make([]grid, len(d.maps)), make([]grid, len(d.maps))
	losses := make([]float64, len(d.maps))
	p.env.Ranges(len(d.maps), 1, p.costOfMaps(d), func(j, _ int) {
		p.maps[j] = p.product(p.round(d.maps[j]), p.right)
		p.factors[j], losses[j] = p.orthonormalize(p.maps[j])
	})
	most := 0.0
	for _, loss := range losses {
		most = max(most, loss)
	}
	// Gram–Schmidt loses orthogonality as the square of the cancellation.
	return lost + 2*most
}

// costOfMaps estimates the nanoseconds in a product of every map with a square matrix.
func (p *point) costOfMaps(d *datum) float64 { return 100 * float64(len(d.maps)) * float64(d.n*d.n) }

func (p *point) measure(d *datum) {
	logDet := func(lower grid) (sum float64) {
		for i := range lower.rows {
			sum += log2(lower.at(i, i))
		}
		return sum
	}
	p.cost = -logDet(p.right)
	for j, factor := range p.factors {
		exponent, _ := d.exponents[j].Float64()
		p.cost += exponent * logDet(factor)
	}
	p.deviation = p.weightedSum(d, func(w grid) grid { return w })
	p.addDiagonal(p.deviation, -1)
	p.residual = math.Inf(-1)
	if norm := p.norm(p.deviation.data); norm.Sign() > 0 {
		p.residual = log2(norm)
	}
}

// weightedSum returns Σ pj·Wjᵀ·term(Wj) over the maps Wj of p. Each summand must be symmetric.
func (p *point) weightedSum(d *datum, term func(w grid) grid) grid {
	terms := make([]grid, len(p.maps))
	for j, w := range p.maps {
		terms[j] = p.scaled(term(w), p.number().SetRat(d.exponents[j]))
	}
	sum := p.zeros(d.n, d.n)
	p.env.Ranges(d.n, 1, p.costOfMaps(d), func(i, _ int) {
		for j, w := range p.maps {
			for k := range w.rows {
				p.addScaled(sum.row(i)[:i+1], terms[j].row(k), w.at(k, i))
			}
		}
	})
	for i := range d.n {
		for k := range i {
			sum.at(k, i).Set(sum.at(i, k))
		}
	}
	return sum
}

// power returns 2^exponent.
func power(exponent float64) *big.Float {
	whole, fraction := math.Modf(exponent)
	return new(big.Float).SetMantExp(big.NewFloat(math.Exp2(fraction)), int(whole))
}
