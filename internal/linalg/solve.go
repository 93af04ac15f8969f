package linalg

import (
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/work"
)

// Det returns the determinant of a square matrix, which it does not change.
func Det[E any](e *kernel.Engine[E], m kernel.Mat[E]) E {
	if rational, ok := overQ(e, m); ok && m.Rows >= liftFrom {
		return any(rationalDet(e.Env, rational)).(E)
	}
	return dense.Factor(e, e.Clone(m)).Det()
}

// overQ returns m if its field is Q.
func overQ[E any](e *kernel.Engine[E], m kernel.Mat[E]) (rational kernel.Mat[*big.Rat], ok bool) {
	if _, ok = any(e.Field).(field.Rationals); ok {
		rational = any(m).(kernel.Mat[*big.Rat])
	}
	return rational, ok
}

//go:noinline
func rationalDet(env *work.Env, m kernel.Mat[*big.Rat]) *big.Rat {
	integers, factors := modular.Cleared(env, m)
	denominator := big.NewInt(1)
	for _, factor := range factors {
		denominator.Mul(denominator, factor)
	}
	return new(big.Rat).SetFrac(integers.Det(env), denominator)
}

// CharPoly returns the coefficients of det(x·I − m), lowest first. It does not change m.
func CharPoly[E any](e *kernel.Engine[E], m kernel.Mat[E]) []E {
	own := e.Clone(m)
	if rational, ok := overQ(e, own); ok && m.Rows >= liftFrom {
		return any(rationalCharPoly(e.Env, rational)).([]E)
	}
	return dense.CharPoly(e, own)
}

// rationalCharPoly takes m with no gaps between its rows.
//
//go:noinline
func rationalCharPoly(env *work.Env, m kernel.Mat[*big.Rat]) []*big.Rat {
	integers, factors := modular.Cleared(env, kernel.Wrap(1, len(m.Data), m.Data))
	integers.Rows, integers.Cols = m.Rows, m.Cols
	coefficients, power := make([]*big.Rat, m.Rows+1), big.NewInt(1)
	for k, coefficient := range slices.Backward(integers.CharPoly(env)) {
		coefficients[k] = new(big.Rat).SetFrac(coefficient, power)
		power.Mul(power, factors[0])
	}
	return coefficients
}

// Solve returns an x with a·x = b that is zero in the rows of the columns of a
// that depend on earlier ones, and whether there is one.
func Solve[E any](e *kernel.Engine[E], a, b kernel.Mat[E]) (kernel.Mat[E], bool) {
	if liftable(e, min(a.Rows, a.Cols)) == nil {
		return dense.Solve(e, a, b)
	}
	x := e.Zeros(a.Cols, b.Cols)
	if rational, ok := overQ(e, a); ok {
		unknowns, _ := overQ(e, x)
		sides, _ := overQ(e, b)
		if solved, decided := solveByDigits(e.Env, unknowns, rational, sides); decided {
			return x, solved
		}
	}
	both := e.Blank(a.Rows, a.Cols+b.Cols)
	kernel.Copy(both.ColRange(0, a.Cols), a)
	kernel.Copy(both.ColRange(a.Cols, both.Cols), b)
	form := RowSpace(e, both.Cols, From(Vectors[E]{Dense: both}))
	if form.Dim() > 0 && slices.Max(form.Pivots) >= a.Cols {
		return x, false
	}
	for i, pivot := range form.Pivots {
		for j, value := range form.Entries(e, i) {
			if j >= a.Cols {
				x.Set(pivot, j-a.Cols, value)
			}
		}
	}
	return x, true
}
