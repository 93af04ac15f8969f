package completion

import (
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// pencil is a dense affine matrix on an affine subspace of the points of a
// search. Its variables are coordinates on that subspace. It is never changed.
type pencil[E any] struct {
	rows, cols int
	// entries has the coefficient of each variable as one row, and then the
	// constant term. Its rows lie end to end.
	entries kernel.Mat[E]
	// frame has, in the same order, the direction in which each variable moves
	// the point of the search, and then the point at which all are zero.
	frame kernel.Mat[E]
	// idle has the directions of the subspace that do not change the matrix.
	idle [][]E
}

// newPencil returns a space in dense form, with a frame of no columns.
func newPencil[E any](e *kernel.Engine[E], space *linalg.Space[E]) pencil[E] {
	p := pencil[E]{rows: space.Rows, cols: space.Cols}
	p.entries, p.frame = e.Zeros(space.Vars+1, p.rows*p.cols), e.Zeros(space.Vars+1, 0)
	for term := range space.Terms(e) {
		if term.Var == linalg.Constant {
			term.Var = space.Vars
		}
		p.coefficient(term.Var).Set(term.Row, term.Col, term.Coef)
	}
	return p
}

func (p pencil[E]) vars() int { return p.entries.Rows - 1 }

// size counts the elements that p holds.
func (p pencil[E]) size() float64 {
	return float64(p.entries.Rows) * float64(p.entries.Cols+p.frame.Cols)
}

// coefficient returns the matrix of a variable, or for p.vars() the constant term.
func (p pencil[E]) coefficient(v int) kernel.Mat[E] {
	return kernel.Wrap(p.rows, p.cols, p.entries.Row(v))
}

// wholeFrame returns the frame with the idle directions in it.
func (p pencil[E]) wholeFrame(e *kernel.Engine[E]) kernel.Mat[E] {
	frame := e.Blank(len(p.idle)+p.frame.Rows, p.frame.Cols)
	for i, direction := range p.idle {
		copy(frame.Row(i), direction)
	}
	kernel.Copy(frame.RowRange(len(p.idle), frame.Rows), p.frame)
	return frame
}

// restrict returns p on the subspace whose frame, in the coordinates of p, is inner.
func (p pencil[E]) restrict(e *kernel.Engine[E], inner kernel.Mat[E]) pencil[E] {
	p.entries, p.frame = e.Product(inner, p.entries), e.Product(inner, p.frame)
	return p
}

// keep returns p with only the given rows of entries and frame.
func (p pencil[E]) keep(e *kernel.Engine[E], rows []int) pencil[E] {
	entries, frame := e.Blank(len(rows), p.entries.Cols), e.Blank(len(rows), p.frame.Cols)
	kernel.CopyRows(entries, p.entries, rows)
	kernel.CopyRows(frame, p.frame, rows)
	p.entries, p.frame = entries, frame
	return p
}

// fix returns p with a value in place of the variable v.
func (p pencil[E]) fix(e *kernel.Engine[E], v int, value E) pencil[E] {
	fixed := p.keep(e, slices.Delete(dense.Count(p.entries.Rows), v, v+1))
	e.AddScaled(fixed.entries.Row(fixed.vars()), p.entries.Row(v), value)
	e.AddScaled(fixed.frame.Row(fixed.vars()), p.frame.Row(v), value)
	return fixed
}

// reshape returns the rows×cols pencil whose coefficients fill makes from those of p.
func (p pencil[E]) reshape(e *kernel.Engine[E], rows, cols int, fill func(target, source kernel.Mat[E])) pencil[E] {
	next := p
	next.rows, next.cols, next.entries = rows, cols, e.Zeros(p.entries.Rows, rows*cols)
	for v := 0; v < p.entries.Rows && rows*cols > 0; v++ {
		fill(next.coefficient(v), p.coefficient(v))
	}
	return next
}

func (p pencil[E]) transpose(e *kernel.Engine[E]) pencil[E] {
	return p.reshape(e, p.cols, p.rows, kernel.CopyTranspose[E])
}

// columns returns the given columns of p.
func (p pencil[E]) columns(e *kernel.Engine[E], cols []int) pencil[E] {
	return p.reshape(e, p.rows, len(cols), func(target, source kernel.Mat[E]) { kernel.CopyCols(target, source, cols) })
}

// peel returns a smaller pencil in the same variables, whose rank is less than
// that of p by gain at every point. No combination of its rows or of its
// columns is free of variables. It may be transposed.
func (p pencil[E]) peel(e *kernel.Engine[E]) (rest pencil[E], gain int) {
	for clean := 0; p.rows > 0 && p.cols > 0; p = p.transpose(e) {
		e.Env.Check()
		next := p.peelColumns(e)
		if next.cols < p.cols {
			p, gain, clean = next, gain+p.rows-next.rows, 0
		} else if clean++; clean == 2 {
			break
		}
	}
	return p, gain
}

// peelColumns divides out the vectors that every variable sends to zero, and
// their images under the constant term. Each row that goes is one of the rank.
func (p pencil[E]) peelColumns(e *kernel.Engine[E]) pencil[E] {
	stacked := kernel.Wrap(p.vars()*p.rows, p.cols, p.entries.Data[:p.vars()*p.entries.Cols])
	lu := dense.Factor(e, e.Clone(stacked))
	if lu.Rank == p.cols {
		return p
	}
	images := e.Product(nullBasis(e, lu), e.Transpose(p.coefficient(p.vars())))
	p = p.columns(e, slices.Sorted(slices.Values(lu.ColOrder[:lu.Rank])))
	if e.AllZero(images) {
		return p
	}
	quotient := nullBasis(e, dense.Factor(e, images))
	return p.reshape(e, quotient.Rows, p.cols, func(target, source kernel.Mat[E]) { e.MulAdd(target, quotient, source) })
}

// separate returns p with independent coefficients. Each variable that it
// drops leaves an idle direction.
func (p pencil[E]) separate(e *kernel.Engine[E]) pencil[E] {
	lu := dense.Factor(e, e.Transpose(p.entries.RowRange(0, p.vars())))
	if lu.Rank == p.vars() {
		return p
	}
	idle := e.Product(nullBasis(e, lu), p.frame.RowRange(0, p.vars()))
	p = p.keep(e, append(slices.Sorted(slices.Values(lu.ColOrder[:lu.Rank])), p.vars()))
	p.idle = slices.Clip(p.idle)
	for i := range idle.Rows {
		p.idle = append(p.idle, idle.Row(i))
	}
	return p
}

// nullBasis returns a basis of the kernel of a factored matrix, which it uses
// up: one row for each column without a pivot, in the order of those columns.
func nullBasis[E any](e *kernel.Engine[E], lu *dense.LU[E]) kernel.Mat[E] {
	tail, free := lu.Reduce(), lu.ColOrder[lu.Rank:]
	basis, ascending := e.Zeros(len(free), lu.M.Cols), slices.Sorted(slices.Values(free))
	for k, col := range free {
		at, _ := slices.BinarySearch(ascending, col)
		vector := basis.Row(at)
		vector[col] = e.One()
		for i, pivot := range lu.ColOrder[:lu.Rank] {
			vector[pivot] = e.Neg(tail.At(i, k))
		}
	}
	return basis
}

// occupied reports whether the variable v occurs in a column.
func (p pencil[E]) occupied(e *kernel.Engine[E], v, col int) bool {
	return !e.AllZero(p.coefficient(v).ColRange(col, col+1))
}

// sparseColumns returns the columns, those with the fewest variables first.
func (p pencil[E]) sparseColumns(e *kernel.Engine[E]) []int {
	counts, cols := make([]int, p.cols), dense.Count(p.cols)
	for _, col := range cols {
		for v := range p.vars() {
			if p.occupied(e, v, col) {
				counts[col]++
			}
		}
	}
	slices.SortStableFunc(cols, func(a, b int) int { return counts[a] - counts[b] })
	return cols
}

// degree bounds the degree of the variable v in every minor, by the number of
// columns in which it occurs.
func (p pencil[E]) degree(e *kernel.Engine[E], v int) int {
	count := 0
	for col := range p.cols {
		if p.occupied(e, v, col) {
			count++
		}
	}
	return min(count, p.rows)
}
