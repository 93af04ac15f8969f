package modular

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

// Integers is a matrix of integers, which nobody changes. If Start is nil, Value
// lists every entry, row by row. Otherwise row i is Index[Start[i]:Start[i+1]],
// and the same of Value.
type Integers struct {
	Rows, Cols int
	Start      []int
	Index      []int32
	Value      []*big.Int
}

// Cleared returns a dense matrix with each row scaled to integers, and the factors.
func Cleared(env *work.Env, m kernel.Mat[*big.Rat]) (*Integers, []*big.Int) {
	a := &Integers{Rows: m.Rows, Cols: m.Cols, Value: make([]*big.Int, m.Rows*m.Cols)}
	factors := make([]*big.Int, m.Rows)
	env.Ranges(m.Rows, 16, 10*float64(len(a.Value)), func(top, bottom int) {
		for i := top; i < bottom; i++ {
			factors[i] = kernel.CommonDenominator(m.Row(i))
			for j, value := range m.Row(i) {
				a.Value[i*m.Cols+j] = kernel.Numerator(value, factors[i])
			}
		}
	})
	return a, factors
}

// span returns where row i lies in Value.
func (a *Integers) span(i int) (low, high int) {
	if a.Start == nil {
		return i * a.Cols, (i + 1) * a.Cols
	}
	return a.Start[i], a.Start[i+1]
}

// column returns the column of Value[at].
func (a *Integers) column(at int) int {
	if a.Start == nil {
		return at % a.Cols
	}
	return int(a.Index[at])
}

// Residues returns the residues of Value.
func (a *Integers) Residues(env *work.Env, p uint64) []uint64 {
	env.Reserve("a matrix modulo a prime", 8*float64(len(a.Value)))
	residues := make([]uint64, len(a.Value))
	env.Ranges(len(residues), 1<<14, 4*float64(len(residues)), func(low, high int) {
		for at, value := range a.Value[low:high] {
			residues[low+at] = Residue(value, p)
		}
	})
	return residues
}

// rowBits returns a b such that the magnitudes in row i add up to less than 2^b.
func (a *Integers) rowBits(i int) int {
	low, high := a.span(i)
	return longest(a.Value[low:high]) + bits.Len(uint(high-low))
}

// normBits is the greatest rowBits.
func (a *Integers) normBits(env *work.Env) (most int) {
	for i := range a.Rows {
		env.Check()
		most = max(most, a.rowBits(i))
	}
	return most
}

func longest(values []*big.Int) (length int) {
	for _, value := range values {
		length = max(length, value.BitLen())
	}
	return length
}

// hadamardBits returns the logarithm, rounded up, of the product of the Euclidean
// lengths of the rows, each with extra added to it. With no extra it bounds the determinant.
func (a *Integers) hadamardBits(env *work.Env, extra float64) int {
	logarithms := make([]float64, a.Rows)
	env.Ranges(a.Rows, 16, 10*float64(len(a.Value)), func(top, bottom int) {
		var squares, square big.Int
		for i := top; i < bottom; i++ {
			squares.SetInt64(0)
			low, high := a.span(i)
			for _, value := range a.Value[low:high] {
				squares.Add(&squares, square.Mul(value, value))
			}
			shift := max(0, squares.BitLen()-62) &^ 1
			leading := float64(squares.Rsh(&squares, uint(shift)).Uint64())
			logarithms[i] = float64(shift/2) + math.Log2(max(1, math.Sqrt(leading)+extra))
		}
	})
	total := 2.0 // for the rounding
	for _, logarithm := range logarithms {
		total += logarithm
	}
	return int(total)
}

// mulSub subtracts a·x from c, given the Residues of a modulo p, the prime of e.
func (a *Integers) mulSub(e *kernel.Engine[uint64], p uint64, residues []uint64, c, x kernel.Mat[uint64]) {
	if a.Start == nil {
		e.MulSub(c, kernel.Wrap(a.Rows, a.Cols, residues), x)
		return
	}
	e.Env.Ranges(a.Rows, 1024, 2*float64(len(residues)+4*a.Rows)*float64(x.Cols), func(top, bottom int) {
		for i := top; i < bottom; i++ {
			index, values := a.Index[a.Start[i]:a.Start[i+1]], residues[a.Start[i]:]
			for j, before := range c.Row(i) {
				high, low := uint64(0), p-before
				for k, col := range index {
					productHigh, productLow := bits.Mul64(values[k], x.At(int(col), j))
					var carry uint64
					low, carry = bits.Add64(low, productLow, 0)
					if high += productHigh + carry; high >= p {
						high -= p
					}
				}
				_, sum := bits.Div64(high, low, p)
				c.Set(i, j, below(p-sum, p))
			}
		}
	})
}

// below reduces a word that is less than 2p.
func below(word, p uint64) uint64 {
	if word >= p {
		return word - p
	}
	return word
}

// Columns returns the given columns of a, which ascend.
func (a *Integers) Columns(cols []int) *Integers {
	selected := &Integers{Rows: a.Rows, Cols: len(cols)}
	if a.Start == nil {
		selected.Value = make([]*big.Int, a.Rows*len(cols))
		kernel.CopyCols(kernel.Wrap(a.Rows, len(cols), selected.Value), kernel.Wrap(a.Rows, a.Cols, a.Value), cols)
		return selected
	}
	position := make([]int32, a.Cols) // from 1
	for k, col := range cols {
		position[col] = int32(k + 1)
	}
	selected.Start = make([]int, 1, a.Rows+1)
	for i := range a.Rows {
		for at := a.Start[i]; at < a.Start[i+1]; at++ {
			if k := position[a.Index[at]]; k > 0 {
				selected.Index, selected.Value = append(selected.Index, k-1), append(selected.Value, a.Value[at])
			}
		}
		selected.Start = append(selected.Start, len(selected.Index))
	}
	return selected
}

// Transpose returns the transpose of a.
func (a *Integers) Transpose() *Integers {
	t := &Integers{Rows: a.Cols, Cols: a.Rows, Value: make([]*big.Int, len(a.Value))}
	if a.Start == nil {
		kernel.CopyTranspose(kernel.Wrap(t.Rows, t.Cols, t.Value), kernel.Wrap(a.Rows, a.Cols, a.Value))
		return t
	}
	t.Start, t.Index = make([]int, t.Rows+1), make([]int32, len(a.Index))
	for _, col := range a.Index {
		t.Start[col+1]++
	}
	for j := range t.Rows {
		t.Start[j+1] += t.Start[j]
	}
	next := slices.Clone(t.Start)
	for i := range a.Rows {
		for at := a.Start[i]; at < a.Start[i+1]; at++ {
			to := &next[a.Index[at]]
			t.Index[*to], t.Value[*to] = int32(i), a.Value[at]
			*to++
		}
	}
	return t
}
