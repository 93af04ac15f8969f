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
	return len(dims), width, nil
}

// Presented returns the persistence module on a height×width [Grid] that has a
// given presentation. Generator g is born at the point generators[g]. Column k of
// coefficients, which has a row for each generator, is a combination of them that
// becomes zero at the point relations[k]. Points may lie outside the grid.
//
// The basis at a point is the generators born by then, less those that relations
// express through later ones. A relation on a generator that is not yet born is an
// error that matches [ErrArgument].
func Presented[E any](height, width int, generators, relations [][2]int, coefficients *matrix.Dense[E]) (
	_ *Representation[E], err error,
) {
	f := coefficients.Field()
	if err := checkMap("the matrix of coefficients", f, coefficients, len(generators), len(relations)); err != nil {
		return nil, err
	}
	if height < 0 || width < 0 {
		return nil, failure(matrix.ErrShape, "the grid is %d×%d", height, width)
	}
	for k, relation := range relations {
		for g, generator := range generators {
			if !reaches(generator, relation) && !f.IsZero(coefficients.At(g, k)) {
				return nil, failure(ErrArgument, "relation %d at %v involves generator %d, which is born at %v",
					k, relation, g, generator)
			}
		}
	}
	defer work.Catch("quiver", &err)
	size := float64(len(generators)) + 8
	work.Background().Reserve("the module", 24*float64(height)*float64(width)*size*size)
	var arrows []Arrow[E]
	dims, bases := make([]int, height*width), make([][]int, height*width)
	for v := range dims {
		point := [2]int{v / width, v % width}
		var classes *matrix.Dense[E]
		bases[v], classes = cokernel(point, generators, relations, coefficients)
		dims[v] = len(bases[v])
		for axis, stride := range []int{width, 1} {
			if point[axis] == 0 {
				continue
			}
			m := matrix.NewDense(f, dims[v], dims[v-stride], nil)
			for j, g := range bases[v-stride] {
				for i := range dims[v] {
					m.Set(i, j, classes.At(i, g))
				}
			}
			arrows = append(arrows, Arrow[E]{v - stride, v, m})
		}
	}
	return New(f, dims, arrows)
}

func reaches(from, to [2]int) bool { return from[0] <= to[0] && from[1] <= to[1] }

// cokernel returns the generators that make a basis at a point, and a column of
// coordinates for each generator that is born by then.
func cokernel[E any](point [2]int, generators, relations [][2]int, coefficients *matrix.Dense[E]) (
	basis []int, classes *matrix.Dense[E],
) {
	f := coefficients.Field()
	holding := matrix.NewDense(f, len(relations), len(generators), nil)
	for k, relation := range relations {
		for g := 0; g < len(generators) && reaches(relation, point); g++ {
			holding.Set(k, g, coefficients.At(g, k))
		}
	}
	form, pivots := holding.Echelon()
	for g, generator := range generators {
		if reaches(generator, point) && !slices.Contains(pivots, g) {
			basis = append(basis, g)
		}
	}
	classes = matrix.NewDense(f, len(basis), len(generators), nil)
	for i, g := range basis {
		classes.Set(i, g, f.One())
		for k, pivot := range pivots {
			classes.Set(i, pivot, f.Neg(form.At(k, g)))
		}
	}
	return basis, classes
}
