package dense

import "github.com/edmonds/edmonds/internal/kernel"

// solveLower overwrites b with L⁻¹·b, given the inverses of L's diagonal.
func solveLower[E any](e *kernel.Engine[E], lower kernel.Mat[E], inverses []E, b kernel.Mat[E]) {
	n, leaf := b.Rows, leafOf(e)
	switch {
	case b.Cols == 0:
	case isShortVector(b):
		for i := range n {
			rest := e.Dot(lower.Row(i)[:i], b.Data)
			b.Data[i] = e.Mul(e.Add(b.Data[i], e.Neg(rest)), inverses[i])
		}
	case b.Cols > 1 && substitutePacked(e, lower, inverses, b):
	case n <= leaf:
		for i := range n {
			e.Env.Check()
			for k, factor := range lower.Row(i)[:i] {
				e.AddScaled(b.Row(i), b.Row(k), e.Neg(factor))
			}
			e.Scale(b.Row(i), inverses[i])
		}
	default:
		h := half(n, leaf)
		solveLower(e, lower.View(0, h, 0, h), inverses[:h], b.RowRange(0, h))
		e.MulSub(b.RowRange(h, n), lower.View(h, n, 0, h), b.RowRange(0, h))
		solveLower(e, lower.View(h, n, h, n), inverses[h:], b.RowRange(h, n))
	}
}

// solveUpper overwrites b with U⁻¹·b, taking the diagonal of U to be ones.
func solveUpper[E any](e *kernel.Engine[E], upper, b kernel.Mat[E]) {
	n, leaf := b.Rows, leafOf(e)
	switch {
	case b.Cols == 0:
	case isShortVector(b):
		for i := n - 2; i >= 0; i-- {
			b.Data[i] = e.Add(b.Data[i], e.Neg(e.Dot(upper.Row(i)[i+1:], b.Data[i+1:])))
		}
	case b.Cols > 1 && substitutePacked(e, upper, nil, b):
	case n <= leaf:
		for i := n - 2; i >= 0; i-- {
			e.Env.Check()
			for k := i + 1; k < n; k++ {
				e.AddScaled(b.Row(i), b.Row(k), e.Neg(upper.At(i, k)))
			}
		}
	default:
		h := half(n, leaf)
		solveUpper(e, upper.View(h, n, h, n), b.RowRange(h, n))
		e.MulSub(b.RowRange(0, h), upper.View(0, h, h, n), b.RowRange(h, n))
		solveUpper(e, upper.View(0, h, 0, h), b.RowRange(0, h))
	}
}

// isShortVector reports whether to substitute row by row. A long vector is halved,
// so that the workers can share the product between the halves.
func isShortVector[E any](b kernel.Mat[E]) bool {
	return b.Cols == 1 && b.Stride == 1 && b.Rows <= 1024
}

// divideByUpper overwrites b with b·U⁻¹, taking the diagonal of U to be ones.
func divideByUpper[E any](e *kernel.Engine[E], b, upper kernel.Mat[E]) {
	if b.Rows >= 4 && e.Word() {
		divideWords(e, b, upper)
		return
	}
	n := upper.Rows
	e.Env.Ranges(b.Rows, 1, e.Cost(float64(b.Rows*n)*float64(n)/2), func(i, _ int) {
		row := b.Row(i)
		for k := range n - 1 {
			e.AddScaled(row[k+1:], upper.Row(k)[k+1:], e.Neg(row[k]))
		}
	})
}

// divideWords is divideByBlocks, for either length of word. It is not generic, so it is compiled once.
//
//go:noinline
func divideWords(engine, b, upper any) {
	if e, ok := engine.(*kernel.Engine[uint16]); ok {
		divideByBlocks(e, b.(kernel.Mat[uint16]), upper.(kernel.Mat[uint16]))
		return
	}
	divideByBlocks(engine.(*kernel.Engine[uint64]), b.(kernel.Mat[uint64]), upper.(kernel.Mat[uint64]))
}

// divideByBlocks is divideByUpper by matrix products. The rows of b are independent,
// so each worker takes a share of them through the whole recursion.
func divideByBlocks[E any](e *kernel.Engine[E], b, upper kernel.Mat[E]) {
	n, leaf := upper.Rows, leafOf(e)
	serial, workers := e.With(e.Env.Serial()), e.Env.Workers()
	corrections := leafCorrections(e, serial, upper)
	share := max(leaf, (b.Rows+workers-1)/workers)
	e.Env.Ranges(b.Rows, share, e.Cost(float64(b.Rows*n)*float64(n)), func(top, bottom int) {
		divideRows(serial, b.RowRange(top, bottom), upper, corrections, e.Blank(bottom-top, min(n, leaf)))
	})
}

// leafCorrections returns D⁻¹ − I for each diagonal block D of U that is a
// leaf of the recursion, one below another.
func leafCorrections[E any](e, serial *kernel.Engine[E], upper kernel.Mat[E]) kernel.Mat[E] {
	leaf := leafOf(e)
	corrections := e.Zeros(upper.Rows, min(upper.Rows, leaf))
	e.Env.Ranges(upper.Rows, leaf, 10*float64(upper.Rows*leaf), func(start, end int) {
		inverse := corrections.View(start, end, 0, end-start)
		for i := range inverse.Rows {
			inverse.Set(i, i, e.One())
		}
		solveUpper(serial, upper.View(start, end, start, end), inverse)
		for i := range inverse.Rows {
			inverse.Set(i, i, e.Zero())
		}
	})
	return corrections
}

func divideRows[E any](e *kernel.Engine[E], b, upper, corrections, scratch kernel.Mat[E]) {
	n, leaf := upper.Rows, leafOf(e)
	if n <= leaf {
		original := scratch.ColRange(0, n)
		kernel.Copy(original, b)
		e.MulAdd(b, original, corrections.ColRange(0, n))
		return
	}
	h := half(n, leaf)
	divideRows(e, b.ColRange(0, h), upper.View(0, h, 0, h), corrections.RowRange(0, h), scratch)
	e.MulSub(b.ColRange(h, n), b.ColRange(0, h), upper.View(0, h, h, n))
	divideRows(e, b.ColRange(h, n), upper.View(h, n, h, n), corrections.RowRange(h, n), scratch)
}
