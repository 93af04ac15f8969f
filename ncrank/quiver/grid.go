package quiver

import (
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Grid returns a persistence module with two parameters: the representation of a
// grid whose point (i, j) has the dimension dims[i][j]. That point is vertex
// i·width + j, where width is the length of a row of dims.
//
// right[i][j] is the map from (i, j) to (i, j + 1), and down[i][j] that from (i, j)
// to (i + 1, j). A map that is nil, or beyond the end of a slice, is zero.
//
// Errors are those of [New], and name the point. A square that does not commute
// matches [ErrArgument]: New takes such maps, but they are no persistence module.
func Grid[E any](f field.Field[E], dims [][]int, right, down [][]*matrix.Dense[E]) (_ *Representation[E], err error) {
	if f == nil {
		return nil, errNoField
	}
	height, width, err := gridShape(dims)
	if err != nil {
		return nil, err
	}
	defer work.Catch("quiver", &err)
	var arrows []Arrow[E]
	maps := map[[2]int]*matrix.Dense[E]{}
	for direction, given := range [][][]*matrix.Dense[E]{right, down} {
		name := [...]string{"right", "down"}[direction]
		for i, row := range given {
			for j, m := range row {
				if m != nil && (i+direction >= height || j+1-direction >= width) {
					return nil, failure(matrix.ErrShape, "the map %s[%d][%d] leaves the %d×%d grid",
						name, i, j, height, width)
				}
			}
		}
		for i := range height - direction {
			for j := range width - 1 + direction {
				from, to := i*width+j, (i+direction)*width+j+1-direction
				rows, cols := dims[to/width][to%width], dims[i][j]
				var m *matrix.Dense[E]
				if i < len(given) && j < len(given[i]) {
					m = given[i][j]
				}
				if m == nil {
					work.Background().Reserve("a zero map", 16*float64(rows)*float64(cols))
					m = matrix.NewDense(f, rows, cols, nil)
				}
				if err := checkMap(fmt.Sprintf("the map %s[%d][%d]", name, i, j), f, m, rows, cols); err != nil {
					return nil, err
				}
				arrows, maps[[2]int{from, to}] = append(arrows, Arrow[E]{from, to, m}), m
			}
		}
	}
	for i := range height - 1 {
		for j := range width - 1 {
			from, to := i*width+j, (i+1)*width+j+1
			through := func(v int) *matrix.Dense[E] { return maps[[2]int{v, to}].Mul(maps[[2]int{from, v}]) }
			if !through(from + 1).Equal(through(from + width)) {
				return nil, failure(ErrArgument, "the square from (%d, %d) to (%d, %d) does not commute",
					i, j, i+1, j+1)
			}
		}
	}
	return New(f, slices.Concat(dims...), arrows)
}

func gridShape(dims [][]int) (height, width int, err error) {
	for i, row := range dims {
		if width = len(dims[0]); len(row) != width {
			return 0, 0, failure(matrix.ErrShape, "row %d of the grid has %d points, and row 0 has %d",
				i, len(row), width)
		}
		if j := slices.IndexFunc(row, func(dim int) bool { return dim < 0 }); j >= 0 {
			return 0, 0, failure(matrix.ErrShape, "the point (%d, %d) has dimension %d", i, j, row[j])
		}
	}
	return len(dims), width, checkDims(slices.Concat(dims...))
}
