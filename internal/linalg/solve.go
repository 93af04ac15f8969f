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
	if _, rational := any(e.Field).(field.Rationals); rational && m.Rows >= liftFrom {
		return any(rationalDet(e.Env, m.Rows, any(e.Clone(m).Data).([]*big.Rat))).(E)
	}
	return dense.Factor(e, e.Clone(m)).Det()
}

// rationalDet scales the rows to integers and combines determinants modulo
// enough primes to pass Hadamard's bound.
func rationalDet(env *work.Env, n int, entries []*big.Rat) *big.Rat {
	m := kernel.Wrap(n, n, entries)
	integers := make([]*big.Int, 0, m.Rows*m.Cols)
	denominator, boundBits := big.NewInt(1), 2
	for i := range m.Rows {
		common := kernel.CommonDenominator(m.Row(i))
		denominator.Mul(denominator, common)
		var norm, square big.Int
		for _, value := range m.Row(i) {
			integer := kernel.Numerator(value, common)
			integers = append(integers, integer)
			norm.Add(&norm, square.Mul(integer, integer))
		}
		boundBits += (norm.BitLen() + 1) / 2
	}
	var remainders modular.Remainders
	residues := make([]uint64, len(integers))
	for index := 0; remainders.Bits() <= boundBits; index++ {
		f := modular.Prime(index)
		for i, integer := range integers {
			residues[i] = modular.Residue(integer, f.Modulus())
		}
		det := dense.Factor(kernel.New[uint64](f, env), kernel.Wrap(m.Rows, m.Cols, residues)).Det()
		remainders.Add(env, f, []uint64{det})
	}
	return new(big.Rat).SetFrac(remainders.Integers()[0], denominator)
}

// Solve returns an x with a·x = b that is zero in the rows of the columns of a
// that depend on earlier ones, and whether there is one.
func Solve[E any](e *kernel.Engine[E], a, b kernel.Mat[E]) (kernel.Mat[E], bool) {
	x := e.Zeros(a.Cols, b.Cols)
	if liftable(e, min(a.Rows, a.Cols)) == nil {
		return x, dense.Factor(e, e.Clone(a)).Solve(x, b)
	}
	both := e.Blank(a.Rows, a.Cols+b.Cols)
	both.ColRange(0, a.Cols).Copy(a)
	both.ColRange(a.Cols, both.Cols).Copy(b)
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
