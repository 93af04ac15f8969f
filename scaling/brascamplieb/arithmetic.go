package brascamplieb

import (
	"math"
	"math/big"

	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// A grid is a matrix of long floating-point numbers, by rows.
type grid struct {
	rows, cols int
	data       []big.Float
}

func (g grid) at(i, j int) *big.Float { return &g.data[i*g.cols+j] }
func (g grid) row(i int) []big.Float  { return g.data[i*g.cols:][:g.cols] }

func (g grid) exact() *exact {
	entries := make([]*big.Rat, len(g.data))
	for k := range entries {
		entries[k], _ = g.data[k].Rat(nil)
	}
	return matrix.NewDense(rationals, g.rows, g.cols, entries)
}

// floats returns g·2^−exponent.
func (g grid) floats(exponent int) *mat.Dense {
	entries, scaled := make([]float64, len(g.data)), new(big.Float)
	for k := range entries {
		entries[k], _ = scaled.SetMantExp(&g.data[k], -exponent).Float64()
	}
	return mat.NewDense(g.rows, g.cols, entries)
}

// log2 returns the binary logarithm of |x|, at any magnitude.
func log2(x *big.Float) float64 {
	mantissa := new(big.Float)
	exponent := x.MantExp(mantissa)
	leading, _ := mantissa.Float64()
	return math.Log2(math.Abs(leading)) + float64(exponent)
}

// An arithmetic computes on grids with so many bits.
type arithmetic struct {
	env       *work.Env
	precision uint
}

func (a arithmetic) number() *big.Float { return new(big.Float).SetPrec(a.precision) }

func (a arithmetic) zeros(rows, cols int) grid {
	g := grid{rows, cols, make([]big.Float, rows*cols)}
	for k := range g.data {
		g.data[k].SetPrec(a.precision)
	}
	return g
}

func (a arithmetic) identity(n int) grid {
	g := a.zeros(n, n)
	a.addDiagonal(g, 1)
	return g
}

func (a arithmetic) round(m *exact) grid {
	g := a.zeros(m.Dims())
	for k := range g.data {
		g.data[k].SetRat(m.At(k/g.cols, k%g.cols))
	}
	return g
}

func (a arithmetic) transpose(m grid) grid {
	g := a.zeros(m.cols, m.rows)
	for k := range m.data {
		g.at(k%m.cols, k/m.cols).Set(&m.data[k])
	}
	return g
}

// scaled returns factor·m.
func (a arithmetic) scaled(m grid, factor *big.Float) grid {
	g := a.zeros(m.rows, m.cols)
	a.addScaled(g.data, m.data, factor)
	return g
}

func (a arithmetic) addScaled(dst, src []big.Float, factor *big.Float) {
	if factor.Sign() == 0 {
		return
	}
	// A sum that is also an operand would allocate.
	term, sum := a.number(), a.number()
	for k := range dst {
		dst[k].Set(sum.Add(&dst[k], term.Mul(&src[k], factor)))
	}
}

func (a arithmetic) addDiagonal(m grid, value float64) {
	for i := range m.rows {
		m.at(i, i).Add(m.at(i, i), big.NewFloat(value))
	}
}

func (a arithmetic) dot(x, y []big.Float) *big.Float {
	term, sum, next := a.number(), a.number(), a.number()
	for k := range x {
		sum, next = next.Add(sum, term.Mul(&x[k], &y[k])), sum
	}
	return sum
}

func (a arithmetic) norm(x []big.Float) *big.Float { return a.number().Sqrt(a.dot(x, x)) }

func (a arithmetic) product(x, y grid) grid {
	g := a.zeros(x.rows, y.cols)
	for i := range x.rows {
		a.env.Check()
		for k := range x.cols {
			a.addScaled(g.row(i), y.row(k), x.at(i, k))
		}
	}
	return g
}

// orthonormalize writes m as a lower triangular factor times orthonormal rows, which
// replace those of m (Gram–Schmidt). It also returns how many bits cancelled: all of
// them, with no factor, if the rows seem dependent.
func (a arithmetic) orthonormalize(m grid) (factor grid, lost float64) {
	factor = a.zeros(m.rows, m.rows)
	for i := range m.rows {
		a.env.Check()
		row, before := m.row(i), a.norm(m.row(i))
		for k := range i {
			factor.at(i, k).Set(a.dot(row, m.row(k)))
			a.addScaled(row, m.row(k), a.number().Neg(factor.at(i, k)))
		}
		length := factor.at(i, i).Set(a.norm(row))
		if length.Sign() == 0 {
			return grid{}, float64(a.precision)
		}
		for j := range row {
			row[j].Quo(&row[j], length)
		}
		lost = max(lost, log2(before)-log2(length))
	}
	return factor, lost
}

// inverse returns the inverse of a lower triangular matrix.
func (a arithmetic) inverse(lower grid) grid {
	g := a.identity(lower.rows)
	for i := range g.rows {
		a.env.Check()
		for k := range i {
			a.addScaled(g.row(i), g.row(k), a.number().Neg(lower.at(i, k)))
		}
		for j := range i + 1 {
			g.at(i, j).Quo(g.at(i, j), lower.at(i, i))
		}
	}
	return g
}
