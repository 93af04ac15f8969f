package quiver

import (
	"slices"

	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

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
