package sparse

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// substitution is the sparse part of an LU of words, as steps for kernel.Gather.
// The slots are the unknowns, the right-hand sides, and the right-hand sides after
// elimination.
type substitution struct {
	forward, backward kernel.Steps
	spare             []int // rows in neither the pivots nor the dense part
	values            kernel.Scratch[uint64]
}

func newSubstitution(lu *LU[uint64]) *substitution {
	e, rows := lu.e, len(lu.upper)
	e.Env.Index("the rows and columns of a sparse system", 2*float64(rows)+float64(lu.cols))
	given, reduced := int32(lu.cols), int32(lu.cols+rows)
	s, steps := new(substitution), kernel.Steps{Start: []int{0}}
	term := func(source int32, factor uint64) {
		steps.Source, steps.Factor = append(steps.Source, source), append(steps.Factor, factor)
	}
	end := func(target int32) {
		steps.Target, steps.Start = append(steps.Target, target), append(steps.Start, len(steps.Source))
	}
	gained, used := lu.lower.Transpose(), make([]bool, rows)
	eliminate := func(row int32) {
		used[row] = true
		term(given+row, 1)
		pivots, factors := gained.Row(int(row))
		for n, k := range pivots {
			term(reduced+lu.pivots[k].row, factors[n])
		}
		end(reduced + row)
	}
	for _, p := range lu.pivots {
		eliminate(p.row)
	}
	for _, row := range lu.coreRows {
		eliminate(int32(row))
	}
	for _, row := range unmarked(used) {
		eliminate(row)
		s.spare = append(s.spare, int(row))
	}
	for _, p := range slices.Backward(lu.pivots) {
		upper, scale := lu.upper[p.row], e.Neg(p.value)
		term(reduced+p.row, p.value)
		for n, col := range lu.upperCols[p.row] {
			term(col, e.Mul(scale, upper[n]))
		}
		end(p.col)
	}
	s.forward, s.backward = steps.Range(0, rows), steps.Range(rows, len(steps.Target))
	return s
}

// solveWords is LU.Solve for words, with the pivots inverted.
//
//go:noinline
func solveWords(anyLU, anyX, anyB any) bool {
	lu, x, b := anyLU.(*LU[uint64]), anyX.(kernel.Mat[uint64]), anyB.(kernel.Mat[uint64])
	if lu.steps == nil {
		lu.steps = newSubstitution(lu)
	}
	steps := lu.steps.(*substitution)
	const band = 4 * kernel.Lanes
	for low := 0; low < b.Cols; low += band {
		if high := min(low+band, b.Cols); !steps.solve(lu, x.ColRange(low, high), b.ColRange(low, high)) {
			return false
		}
	}
	return true
}

func (s *substitution) solve(lu *LU[uint64], x, b kernel.Mat[uint64]) bool {
	e := lu.e
	e.Env.Check()
	padded := s.values.Mat(e, lu.cols+2*b.Rows, kernel.Padded(e, b.Cols))
	values := padded.ColRange(0, b.Cols)
	unknowns, reduced := values.RowRange(0, lu.cols), values.RowRange(lu.cols+b.Rows, values.Rows)
	kernel.Copy(unknowns, x)
	kernel.Copy(values.RowRange(lu.cols, lu.cols+b.Rows), b)
	kernel.Gather(e, padded, s.forward)
	for _, row := range s.spare {
		if e.FirstNonzero(reduced.Row(row)) >= 0 {
			return false
		}
	}
	if !lu.solveCore(unknowns, reduced) {
		return false
	}
	kernel.Gather(e, padded, s.backward)
	kernel.Copy(x, unknowns)
	return true
}
