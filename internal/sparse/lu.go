package sparse

import (
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
)

// LU is a factorisation by sparse pivots, followed by a dense factorisation of
// what remained when fill made that cheaper. If the elements are words and the
// fill grows costly, it may give way to structural pivots (see rival).
type LU[E any] struct {
	Rank int

	e        *kernel.Engine[E]
	cols     int
	pivots   []pivot[E]
	inverted bool       // the pivots hold their inverses
	lower    *Matrix[E] // row k: the multiples of pivot row k that other rows gained
	// By original row, the columns and values of each pivot row without its pivot.
	upperCols [][]int32
	upper     [][]E

	core               *dense.LU[E]
	coreRows, coreCols []int

	peeled standIn[E] // if set, it stands for all of the above
	solves int
	steps  any // a *substitution, once words are solved with often
}

// challenger and standIn are what rival and peeled do. Those work on words, and
// generic code that named them would make every importer compile that work.
type (
	challenger[E any] interface {
		wins(fill int, dense bool, rows, cols int) bool
		finish() standIn[E]
	}
	standIn[E any] interface {
		pivots() []Pivot
		solve(x, b kernel.Mat[E]) bool
		kernel() *Matrix[E]
	}
)

type pivot[E any] struct {
	row, col int32
	value    E
}

// Factor factors m, which it does not change.
func Factor[E any](e *kernel.Engine[E], m *Matrix[E]) *LU[E] {
	x := newEliminator(e, m)
	lu := &LU[E]{e: e, cols: m.Cols, lower: New[E](m.Rows()), upperCols: x.pattern.colsOf, upper: x.values}
	r, _ := newRival(e, m).(challenger[E])
	for x.pattern.liveCols > 0 {
		e.Env.Check()
		row, col, fill := x.pattern.choose()
		last := x.preferDense(fill)
		if r != nil && r.wins(fill, last, x.pattern.liveRows, x.pattern.liveCols) {
			p := r.finish()
			return &LU[E]{e: e, cols: m.Cols, Rank: len(p.pivots()), peeled: p}
		}
		if last {
			break
		}
		lu.pivots = append(lu.pivots, pivot[E]{row, col, x.eliminate(row, col, lu.lower)})
	}
	var core kernel.Mat[E]
	core, lu.coreRows, lu.coreCols = x.remainder()
	lu.core = dense.Factor(e, core)
	lu.Rank = len(lu.pivots) + lu.core.Rank
	return lu
}

// Pivots returns the rows and columns of a largest invertible submatrix.
func (lu *LU[E]) Pivots() []Pivot {
	if lu.peeled != nil {
		return lu.peeled.pivots()
	}
	pivots := make([]Pivot, 0, lu.Rank)
	for _, p := range lu.pivots {
		pivots = append(pivots, Pivot{p.row, p.col})
	}
	for k := range lu.core.Rank {
		row, col := lu.coreRows[lu.core.RowOrder[k]], lu.coreCols[lu.core.ColOrder[k]]
		pivots = append(pivots, Pivot{int32(row), int32(col)})
	}
	return pivots
}

// invertPivots is left until a solution is wanted, since a rank needs none.
func (lu *LU[E]) invertPivots() {
	if !lu.inverted {
		for k := range lu.pivots {
			lu.pivots[k].value = lu.e.Inv(lu.pivots[k].value)
		}
		lu.inverted = true
	}
}

// Solve overwrites the rows of x that belong to pivot columns so that A·x = b,
// and keeps the other rows. It reports whether there is a solution.
func (lu *LU[E]) Solve(x, b kernel.Mat[E]) bool {
	if lu.peeled != nil {
		return lu.peeled.solve(x, b)
	}
	e := lu.e
	lu.invertPivots()
	if lu.solves++; e.Word() && (lu.solves > 2 || b.Cols >= 8) {
		return solveWords(lu, x, b)
	}
	y := e.Clone(b)
	for k, p := range lu.pivots {
		if source := y.Row(int(p.row)); e.FirstNonzero(source) >= 0 {
			rows, factors := lu.lower.Row(k)
			for n, i := range rows {
				addShort(e, y.Row(int(i)), source, factors[n])
			}
		}
	}
	e.Env.Check()
	if !lu.solveCore(x, y) {
		return false
	}
	// Each row of y is cleared once it is used. The rest must be zero already.
	zero := e.Zeros(1, b.Cols).Data
	for _, i := range lu.coreRows {
		copy(y.Row(i), zero)
	}
	for _, p := range slices.Backward(lu.pivots) {
		target, right, upper := x.Row(int(p.col)), y.Row(int(p.row)), lu.upper[p.row]
		copy(target, zero)
		for n, col := range lu.upperCols[p.row] {
			addShort(e, target, x.Row(int(col)), upper[n])
		}
		for j, sum := range target {
			target[j] = e.Mul(e.Add(right[j], e.Neg(sum)), p.value)
		}
		copy(right, zero)
	}
	return e.AllZero(y)
}

// solveCore solves for the unknowns of the dense part, given the right-hand sides
// after elimination.
func (lu *LU[E]) solveCore(x, y kernel.Mat[E]) bool {
	coreX, coreB := lu.e.Blank(len(lu.coreCols), y.Cols), lu.e.Blank(len(lu.coreRows), y.Cols)
	kernel.CopyRows(coreX, x, lu.coreCols)
	kernel.CopyRows(coreB, y, lu.coreRows)
	if !lu.core.Solve(coreX, coreB) {
		return false
	}
	for n, col := range lu.coreCols {
		copy(x.Row(col), coreX.Row(n))
	}
	return true
}

// addShort is AddScaled for rows too short to repay its setup.
func addShort[E any](e *kernel.Engine[E], dst, src []E, factor E) {
	for j, value := range src {
		if !e.IsZero(value) {
			dst[j] = e.Add(dst[j], e.Mul(factor, value))
		}
	}
}

// Kernel returns a basis of the kernel, as rows. Solve may not be called afterwards.
func (lu *LU[E]) Kernel() *Matrix[E] {
	if lu.peeled != nil {
		return lu.peeled.kernel()
	}
	e := lu.e
	lu.invertPivots()
	bound := make([]bool, lu.cols)
	for _, p := range lu.pivots {
		bound[p.col] = true
	}
	for _, n := range lu.core.ColOrder[:lu.core.Rank] {
		bound[lu.coreCols[n]] = true
	}
	// Row rowOf[col] of values is that unknown, in terms of the free unknowns.
	values, rowOf := New[E](lu.cols-lu.Rank), make([]int, lu.cols)
	one := e.One()
	for col := range lu.cols {
		if !bound[col] {
			rowOf[col] = values.Rows()
			values.Put(int32(values.Rows()), one)
			values.EndRow()
		}
	}
	sum := NewAccumulator(e, values.Cols)
	include := func(col int, factor E) {
		index, value := values.Row(rowOf[col])
		sum.AddRow(index, value, factor)
	}
	finish := func(col int) {
		e.Env.Check()
		e.Env.Reserve("a sparse kernel", 2*Bytes(e, len(values.Index)))
		rowOf[col] = values.Rows()
		sum.Flush(values)
	}
	tail, order := lu.core.Reduce(), lu.core.ColOrder
	for i := range tail.Rows {
		for j, value := range tail.Row(i) {
			include(lu.coreCols[order[tail.Rows+j]], e.Neg(value))
		}
		finish(lu.coreCols[order[i]])
	}
	for _, p := range slices.Backward(lu.pivots) {
		upper, scale := lu.upper[p.row], e.Neg(p.value)
		for n, col := range lu.upperCols[p.row] {
			include(int(col), e.Mul(scale, upper[n]))
		}
		finish(int(p.col))
	}
	ordered := New[E](values.Cols)
	for _, i := range rowOf {
		ordered.AppendRow(values.Row(i))
	}
	return ordered.Transpose()
}
