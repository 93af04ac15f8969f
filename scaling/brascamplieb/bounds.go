package brascamplieb

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/ALTree/bigfloat"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// Logarithms are computed with logBits, and then widened by 2^−marginBits of their size,
// which is far more than their rounding errors and far less than a float64 shows.
const (
	logBits    = 192
	marginBits = 128
)

// An enclosure bounds the natural logarithm of a constant.
type enclosure struct{ lower, upper *big.Float }

// bounds returns what a change of variables proves. left is indexed as the caller's maps are.
// All is exact up to the logarithms.
//
// Let Wj = Lj·Bj·R. The constant of the Bj is K = |det R|·Π |det Lj|^pj times that of the Wj.
// Let Q = Σ pj·Wjᵀ·Wj. The standard Gaussians give the Wj the ratio det(Q)^(−1/2), which is at
// least (tr Q/n)^(−n/2). That is the lower bound.
//
// For the upper one, let D be the exponents' common denominator. Imagine the square operator
// of size N = n·D that has the Kraus operator Wj/√D from each of D copies of the domain to
// each of D·pj copies of range j. Its distance to doubly stochastic is D·r², for the residual
// r² = ‖Q − I‖² + Σ pj·‖Wj·Wjᵀ − I‖². In any orthonormal bases, its rows and columns then
// miss 1 by δ ≤ √(2·N·D)·r in all. As in scaling.Capacity, it is at least 1 − δ times a doubly
// stochastic matrix there, so its capacity is at least (1 − δ)^N. That capacity is at most
// C^(−2·D), for the constant C of the Wj. So C ≤ (1 − δ)^(−n/2), with δ = D·√(2·n)·r.
func (d *datum) bounds(s *settings, left []*exact, right *exact) (enclosure, error) {
	if err := checkSquare("the change of variables Right", right, d.n); err != nil {
		return enclosure{}, err
	}
	if d.n == 0 {
		return enclosure{number(), number()}, nil
	}
	trace, residual := d.marginals(s, left, right)
	n := big.NewRat(int64(d.n), 1)
	defect := new(big.Rat).SetInt(d.denominator())
	defect.Mul(defect, defect).Mul(defect, residual).Mul(defect, n).Mul(defect, big.NewRat(2, 1))
	if defect.Cmp(big.NewRat(1, 4)) > 0 {
		return enclosure{}, errors.New("the change of variables leaves the datum too far from geometric")
	}
	// So small a residual also shows that R and each Lj are invertible.
	var sum logSum
	sum.add(big.NewRat(1, 1), number().SetRat(right.Det()))
	for j, place := range d.places {
		s.env.Check()
		sum.add(d.exponents[j], number().SetRat(left[place].Det()))
	}
	exponent, lower, upper := big.NewRat(int64(-d.n), 2), sum, sum
	lower.add(exponent, number().SetRat(trace.Quo(trace, n)))
	delta := number().Sqrt(number().SetRat(defect))
	upper.add(exponent, delta.Sub(big.NewFloat(1), delta))
	return enclosure{lower.widened(-1), upper.widened(1)}, nil
}

// marginals returns tr Q and r², as bounds defines them.
func (d *datum) marginals(s *settings, left []*exact, right *exact) (trace, residual *big.Rat) {
	e := kernel.New(rationals, s.env)
	rows := 0
	for _, b := range d.maps {
		rows += height(b)
	}
	stacked, weighted := e.Blank(rows, d.n), e.Blank(rows, d.n)
	trace, residual = new(big.Rat), new(big.Rat)
	for j, b := range d.maps {
		s.env.Check()
		w := e.Product(e.Product(raw.Mat(left[d.places[j]]), raw.Mat(b)), raw.Mat(right))
		own := deviation(e.Product(w, e.Transpose(w)))
		residual.Add(residual, own.Mul(own, d.exponents[j]))
		for i := range w.Rows {
			rows--
			copy(stacked.Row(rows), w.Row(i))
			copy(weighted.Row(rows), w.Row(i))
			e.Scale(weighted.Row(rows), d.exponents[j])
		}
	}
	q := e.Product(e.Transpose(weighted), stacked)
	for i := range d.n {
		trace.Add(trace, q.At(i, i))
	}
	return trace, residual.Add(residual, deviation(q))
}

// deviation returns ‖m − I‖².
func deviation(m kernel.Mat[*big.Rat]) *big.Rat {
	common := kernel.CommonDenominator(m.Data)
	sum, entry := new(big.Int), new(big.Int)
	for k, value := range m.Data {
		if entry.Set(kernel.Numerator(value, common)); k%(m.Cols+1) == 0 {
			entry.Sub(entry, common)
		}
		sum.Add(sum, entry.Mul(entry, entry))
	}
	return new(big.Rat).SetFrac(sum, entry.Mul(common, common))
}

func checkSquare(name string, m *exact, n int) error {
	if m.Field() == nil {
		return fmt.Errorf("%s is missing", name)
	}
	if !field.Same(m.Field(), rationals) {
		return fmt.Errorf("%w: %s is over %v", matrix.ErrField, name, m.Field())
	}
	if rows, cols := m.Dims(); rows != n || cols != n {
		return fmt.Errorf("%s is %d×%d, and must be %d×%d", name, rows, cols, n, n)
	}
	return nil
}

func number() *big.Float { return new(big.Float).SetPrec(logBits) }

// A logSum is a sum of multiples of logarithms, with the size that its error is relative
// to. A copy is independent of it.
type logSum struct {
	value *big.Float
	size  float64
}

// add adds weight·log |x|.
func (l *logSum) add(weight *big.Rat, x *big.Float) {
	factor, log := number().SetRat(weight), bigfloat.Log(number().Abs(x))
	term := number().Mul(factor, log)
	for _, part := range []*big.Float{factor, term} {
		size, _ := part.Float64()
		l.size += math.Abs(size)
	}
	if l.value != nil {
		term.Add(term, l.value)
	}
	l.value = term
}

func (l *logSum) widened(direction float64) *big.Float {
	return number().Add(l.value, big.NewFloat(math.Ldexp(direction*l.size, -marginBits)))
}

// within reports whether the bounds are that close, with room for rounding them to float64.
func (b enclosure) within(tolerance float64) bool {
	gap, _ := number().Sub(b.upper, b.lower).Float64()
	return gap <= math.Log1p(tolerance)-0x1p-50
}

// floats returns the bounds and their logarithms, rounded outward.
func (b enclosure) floats() (lower, upper, logLower, logUpper float64) {
	lower, upper = outward(exponential(b.lower), -1), outward(exponential(b.upper), 1)
	return lower, upper, outward(b.lower, -1), outward(b.upper, 1)
}

// exponential returns exp(x), or a number as far outside the range of float64.
func exponential(x *big.Float) *big.Float {
	const beyond = 800
	if number().Abs(x).Cmp(big.NewFloat(beyond)) > 0 {
		x = number().SetInt64(beyond * int64(x.Sign()))
	}
	return bigfloat.Exp(x)
}

// outward rounds x up if direction is 1, and down if it is −1.
func outward(x *big.Float, direction int) float64 {
	rounded, accuracy := x.Float64()
	if int(accuracy) == -direction {
		return math.Nextafter(rounded, math.Inf(direction))
	}
	return rounded
}
