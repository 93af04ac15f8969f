package sparse

import (
	"math"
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
	long     int   // the columns that are kept out

	listed, visits float64 // the columns of all fronts, and the pieces of those
}

// longFrom returns the length from which a row or a column is kept out of the order,
// in a matrix that has so many of the other kind. Tests force it to extremes.
var longFrom = func(others int) int { return 16 + int(10*math.Sqrt(float64(others))) }

// orderFronts returns the fronts, or nil if they would take more than so many nanoseconds.
//
// Long columns would slow the order down. They are put into every front, and
// eliminated in a last one.
func orderFronts(e *kernel.Engine[uint64], m *Matrix[uint64], limit float64) *tree {
	o, t, long := newOrderer(m)
	cost := e.Cost(float64(m.Cols) * float64(len(t.border)) * float64(len(t.border)))
	affordable := func(f front, rows int) bool {
		area := float64(rows+len(t.border)) * float64(len(f.cols))
		cost += 1500 + 2*area + e.Cost(area*float64(min(f.own, rows))/2)
		o.listed += float64(len(f.cols))
		// The order itself may take only a small part of the time.
		return cost <= limit && 20*o.visits <= limit/10 &&
			e.Env.Allows(8*o.listed+16*area+16*float64(m.Cols)*float64(len(t.border)))
	}
	for o.left > 0 {
		e.Env.Check()
		f, rows := o.merge(o.narrowest())
		if f.cols = append(f.cols, long...); !affordable(f, rows) {
			return nil
		}
		t.fronts = append(t.fronts, f)
	}
	last, rows := front{cols: long, own: len(long)}, 0
	for piece, cols := range o.colsOf {
		if cols != nil {
			last.pieces = append(last.pieces, int32(piece))
			rows += int(o.height[piece])
		}
	}
	if !affordable(last, rows) {
		return nil
	}
	t.fronts = append(t.fronts, last)
	return t
}

// newOrderer returns the orderer of m without its long rows and columns, a tree
// with those rows as its border, and those columns.
func newOrderer(m *Matrix[uint64]) (o *orderer, t *tree, long []int32) {
	rows, counts := m.Rows(), Offsets(m.Index, m.Cols)
	longRow, longCol := longFrom(m.Cols), longFrom(rows)
	isLong := func(col int32) bool { return counts[col+1]-counts[col] >= longCol }
	o = &orderer{
		colsOf: make([][]int32, rows), height: slices.Repeat([]int32{1}, rows), piecesOf: make([][]int32, m.Cols),
		outside: make([]int32, rows+m.Cols), counted: make([]int32, rows+m.Cols), inFront: make([]int32, m.Cols),
		width: make([]int32, m.Cols), byWidth: make([][]int32, m.Cols+1), left: int32(m.Cols),
	}
	t = new(tree)
	short, own := New[struct{}](m.Cols), lists{m.Start, slices.Clone(m.Index)}
	for i := range int32(rows) {
		if int(own.length(i)) >= longRow {
			t.border = append(t.border, i)
		} else {
			o.colsOf[i] = slices.DeleteFunc(own.at(i), isLong)
		}
		short.AppendRow(o.colsOf[i], make([]struct{}, len(o.colsOf[i])))
	}
	transposed := short.Transpose()
	for j := int32(m.Cols) - 1; j >= 0; j-- {
		if isLong(j) {
			long = append(long, j)
		}
		if o.piecesOf[j], _ = transposed.Row(int(j)); len(o.piecesOf[j]) == 0 {
			o.left--
			continue
		}
		width := 0
		for _, piece := range o.piecesOf[j] {
			width += len(o.colsOf[piece]) - 1
		}
		o.file(j, width)
	}
	o.long = len(long)
	return o, t, long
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
		o.visits += float64(len(o.piecesOf[col]))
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
	o.height = append(o.height, int32(min(max(0, rows-f.own), surplus*(len(shared)+o.long))))
	return f, rows
}
