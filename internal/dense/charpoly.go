package dense

import "github.com/edmonds/edmonds/internal/kernel"

// CharPoly returns the coefficients of det(x·I − m), lowest first, in O(n³)
// operations. It overwrites m, which is square.
func CharPoly[E any](e *kernel.Engine[E], m kernel.Mat[E]) []E {
	toHessenberg(e, m)
	// Row k is the polynomial of the leading k×k block, expanded along its last column.
	n := m.Rows
	leading := e.Zeros(n+1, n+1)
	leading.Set(0, 0, e.One())
	for k := range n {
		e.Env.Check()
		next := leading.Row(k + 1)
		copy(next[1:], leading.Row(k)[:k+1])
		factor := e.Neg(e.One())
		for i := k; i >= 0 && !e.IsZero(factor); i-- {
			e.AddScaled(next[:i+1], leading.Row(i), e.Mul(factor, m.At(i, k)))
			if i > 0 {
				factor = e.Mul(factor, m.At(i, i-1))
			}
		}
	}
	return append([]E(nil), leading.Row(n)...)
}

// toHessenberg changes m to a similar matrix that is zero below its subdiagonal.
// It does not store those zeros.
func toHessenberg[E any](e *kernel.Engine[E], m kernel.Mat[E]) {
	n := m.Rows
	column := e.Blank(1, n).Data
	for col := 0; col+2 < n; col++ {
		e.Env.Check()
		top := col + 1
		for i := top; i < n; i++ {
			column[i] = m.At(i, col)
		}
		pivot := top + e.FirstNonzero(column[top:])
		if pivot < top {
			continue
		}
		kernel.SwapRows(m, top, pivot)
		kernel.SwapCols(m, top, pivot)
		column[top], column[pivot] = column[pivot], column[top]
		multipliers := column[top+1:]
		e.Scale(multipliers, e.Inv(column[top]))
		for k, multiplier := range multipliers {
			e.AddScaled(m.Row(top + 1 + k)[top:], m.Row(top)[top:], e.Neg(multiplier))
		}
		for i := range n {
			m.Set(i, top, e.Add(m.At(i, top), e.Dot(multipliers, m.Row(i)[top+1:])))
		}
	}
}
