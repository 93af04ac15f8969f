package sparse

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// denseAdvantage is how many dense word operations cost as much as one sparse
// one, with an allowance for the fill that a sparse step leaves to later ones.
// Tests force it to extremes.
var denseAdvantage = 400.0

// eliminator holds the part of a matrix that is still to be factored.
type eliminator[E any] struct {
	e       *kernel.Engine[E]
	pattern *pattern
	values  [][]E // of each row, in the order of pattern.colsOf
}

func newEliminator[E any](e *kernel.Engine[E], m *Matrix[E]) *eliminator[E] {
	e.Env.Reserve("sparse elimination", Bytes(e, len(m.Index))+100*float64(m.Rows()+m.Cols))
	x := &eliminator[E]{e, newPattern(m.Cols, m.Start, m.Index), make([][]E, m.Rows())}
	own := slices.Clone(m.Value)
	for i := range x.values {
		x.values[i] = own[m.Start[i]:m.Start[i+1]:m.Start[i+1]]
	}
	return x
}

// preferDense reports whether the rest is better factored as a dense matrix.
func (x *eliminator[E]) preferDense(fill int) bool {
	area, advantage := float64(x.pattern.liveRows)*float64(x.pattern.liveCols), denseAdvantage
	if !x.e.Word() {
		advantage = min(advantage, 2)
	}
	return float64(fill)*advantage > area && x.e.Env.Allows(area*x.e.Bytes()+Bytes(x.e, x.pattern.entries))
}

// eliminate clears the pivot column from the other rows, and appends to lower
// the multiple of the pivot row that each of them gained. The pivot row is
// left without its pivot, whose value is returned.
func (x *eliminator[E]) eliminate(pivotRow, pivotCol int32, lower *Matrix[E]) E {
	place := x.pattern.open(pivotRow, pivotCol)
	pivot := x.values[pivotRow][place]
	x.values[pivotRow] = removeAt(x.values[pivotRow], place)
	if targets := x.pattern.activeRows(pivotCol); len(targets) > 0 {
		scale := x.e.Neg(x.e.Inv(pivot))
		for _, i := range targets {
			lower.Put(i, x.update(i, pivotRow, pivotCol, scale))
		}
	}
	lower.EndRow()
	x.pattern.close(pivotRow, pivotCol)
	return pivot
}

// update adds to row i the multiple of the pivot row that clears its entry in
// the pivot column, and returns the multiplier.
func (x *eliminator[E]) update(i, pivotRow, pivotCol int32, scale E) E {
	e, p := x.e, x.pattern
	e.Env.Check()
	place := p.removeCol(i, pivotCol)
	factor := e.Mul(x.values[i][place], scale)
	cols, target, upper := p.colsOf[i], removeAt(x.values[i], place), x.values[pivotRow]
	clear(p.met)
	for k := len(cols) - 1; k >= 0 && len(upper) > 0; k-- {
		at := p.position[cols[k]] - 1
		if at < 0 {
			continue
		}
		p.met[at] = true
		if target[k] = e.Add(target[k], e.Mul(factor, upper[at])); e.IsZero(target[k]) {
			target = removeAt(target, k)
			p.cancel(i, k)
		}
	}
	for k, col := range p.colsOf[pivotRow] {
		if !p.met[k] {
			target = append(target, e.Mul(factor, upper[k]))
			p.fill(i, col)
		}
	}
	x.values[i] = target
	p.entries += len(target) - len(cols)
	e.Env.Reserve("the fill of sparse elimination", Bytes(e, p.entries))
	p.noteLength(i)
	return factor
}

// remainder returns the active entries as a dense matrix, with its rows and columns.
func (x *eliminator[E]) remainder() (m kernel.Mat[E], rows, cols []int) {
	p := x.pattern
	rows, cols = p.remaining()
	m = x.e.Zeros(len(rows), len(cols))
	for n, i := range rows {
		for k, col := range p.colsOf[i] {
			m.Set(n, int(p.position[col]), x.values[i][k])
		}
		p.colsOf[i], x.values[i] = nil, nil
	}
	return m, rows, cols
}
