package sparse

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// orderer chooses the fronts from the pattern alone. It always takes the column
// whose front would be narrowest, by the approximate degrees of Amestoy, Davis
// and Duff (1996).
type orderer struct {
	colsOf   [][]int32 // of each piece; nil once it is merged
	height   []int32   // of each piece, if no rank is lost
	piecesOf [][]int32 // of each column; nil once it is eliminated
	outside  []int32   // of each piece, its columns that the last front lacks
	counted  []int32   // the front for which outside holds
	inFront  []int32   // the last front of each column
	width    []int32   // of the front that each column would make, about
	byWidth  [][]int32 // columns, with stale entries
	least    int32
	left     int32 // columns
}

// orderFronts returns the fronts, unless they would take more than so many nanoseconds.
func orderFronts(e *kernel.Engine[uint64], m *Matrix[uint64], limit float64) (fronts []front, ok bool) {
	o := newOrderer(m)
	// The order itself may take only a part of the time.
	for cost, effort := 0.0, 0.0; o.left > 0; {
		e.Env.Check()
		f, rows := o.merge(o.narrowest())
		area := float64(rows) * float64(len(f.cols))
		cost += 1500 + 2*area + e.Cost(area*float64(min(f.own, rows))/2)
		if effort += 50 * float64(len(f.cols)); cost > limit || effort > limit/4 || !e.Env.Allows(max(effort/10, 16*area)) {
			return nil, false
		}
		fronts = append(fronts, f)
	}
	return fronts, true
}

func newOrderer(m *Matrix[uint64]) *orderer {
	rows, transposed := m.Rows(), m.Transpose()
	o := &orderer{
		colsOf: make([][]int32, rows), height: slices.Repeat([]int32{1}, rows), piecesOf: make([][]int32, m.Cols),
		outside: make([]int32, rows+m.Cols), counted: make([]int32, rows+m.Cols), inFront: make([]int32, m.Cols),
		width: make([]int32, m.Cols), byWidth: make([][]int32, m.Cols+1), left: int32(m.Cols),
	}
	for i := range rows {
		o.colsOf[i], _ = m.Row(i)
	}
	for j := m.Cols - 1; j >= 0; j-- {
		if o.piecesOf[j], _ = transposed.Row(j); len(o.piecesOf[j]) == 0 {
			o.left--
			continue
		}
		width := 0
		for _, piece := range o.piecesOf[j] {
			width += len(o.colsOf[piece]) - 1
		}
		o.file(int32(j), width)
	}
	return o
}

func (o *orderer) file(col int32, width int) {
	o.width[col] = int32(min(width, int(o.left)))
	o.byWidth[o.width[col]] = append(o.byWidth[o.width[col]], col)
	o.least = min(o.least, o.width[col])
}

func (o *orderer) narrowest() int32 {
	for ; ; o.least++ {
		for list := &o.byWidth[o.least]; len(*list) > 0; {
			col := (*list)[len(*list)-1]
			if *list = (*list)[:len(*list)-1]; o.piecesOf[col] != nil && o.width[col] == o.least {
				return col
			}
		}
	}
}

// merge makes the front of a column, and returns it with its number of rows.
func (o *orderer) merge(pivot int32) (f front, rows int) {
	number := int32(len(o.colsOf))
	absorb := func(piece int32) {
		f.pieces, o.colsOf[piece] = append(f.pieces, piece), nil
		rows += int(o.height[piece])
	}
	for _, piece := range o.piecesOf[pivot] {
		for _, col := range o.colsOf[piece] {
			if o.inFront[col] != number {
				o.inFront[col], f.cols = number, append(f.cols, col)
			}
		}
		absorb(piece)
	}
	for _, col := range f.cols {
		for _, piece := range o.piecesOf[col] {
			if o.counted[piece] != number {
				o.counted[piece], o.outside[piece] = number, int32(len(o.colsOf[piece]))
			}
			// A piece that lies wholly inside the front joins it for nothing.
			if o.outside[piece]--; o.outside[piece] == 0 {
				absorb(piece)
			}
		}
	}
	for j, col := range f.cols {
		o.piecesOf[col] = slices.DeleteFunc(o.piecesOf[col], func(piece int32) bool { return o.colsOf[piece] == nil })
		if len(o.piecesOf[col]) == 0 {
			f.cols[j], f.cols[f.own], o.piecesOf[col] = f.cols[f.own], col, nil
			f.own++
		}
	}
	shared := f.cols[f.own:]
	o.left -= int32(f.own)
	for _, col := range shared {
		width := len(shared) - 1
		for _, piece := range o.piecesOf[col] {
			width += int(o.outside[piece])
		}
		o.piecesOf[col] = append(o.piecesOf[col], number)
		o.file(col, width)
	}
	o.colsOf = append(o.colsOf, shared)
	o.height = append(o.height, int32(min(max(0, rows-f.own), surplus*len(shared))))
	return f, rows
}
