package scaling

import (
	"reflect"

	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/matrix"
)

// gonum factors real matrices only. So a complex matrix is held as the real one
// of twice the size in which a + bi is the block [a −b; b a]. That respects
// products, turns the adjoint into the transpose, keeps a Cholesky factor
// triangular, and doubles traces and logarithms of determinants.

// Matrix is the type of the matrices that an [Operator] takes and returns.
type Matrix interface {
	*mat.Dense | *mat.CDense
}

// blockSize returns the number of real rows that stand for one row of an M.
func blockSize[M Matrix]() int {
	if _, isComplex := any(M(nil)).(*mat.CDense); isComplex {
		return 2
	}
	return 1
}

type shaped interface{ Dims() (rows, cols int) }

func isNil(a shaped) bool {
	v := reflect.ValueOf(a)
	return a == nil || v.Kind() == reflect.Pointer && v.IsNil()
}

// shapeOf returns the shape of a, which must not be empty.
func shapeOf(what string, a shaped) (rows, cols int, err error) {
	if isNil(a) {
		return 0, 0, failure(matrix.ErrShape, "%s is nil", what)
	}
	if rows, cols = a.Dims(); rows == 0 || cols == 0 {
		return 0, 0, failure(matrix.ErrShape, "%s is %d×%d, and must not be empty", what, rows, cols)
	}
	return rows, cols, nil
}

// squareSize returns the size of a, which must be square and not empty.
func squareSize(what string, a shaped) (int, error) {
	if isNil(a) {
		return 0, failure(matrix.ErrShape, "%s is nil", what)
	}
	rows, cols := a.Dims()
	if rows != cols || rows == 0 {
		return 0, failure(matrix.ErrShape, "%s is %d×%d, and must be square and not empty", what, rows, cols)
	}
	return rows, nil
}

// embed checks that a is a finite n×n mat.Matrix or mat.CMatrix, and returns a
// real copy.
func embed(what string, a shaped, n int) (*mat.Dense, error) {
	if _, err := squareSize(what, a); err != nil {
		return nil, err
	}
	return embedShape(what, a, n, n)
}

// embedShape is embed for any shape.
func embedShape(what string, a shaped, rows, cols int) (*mat.Dense, error) {
	height, width, err := shapeOf(what, a)
	if err != nil {
		return nil, err
	}
	if height != rows || width != cols {
		return nil, failure(matrix.ErrShape, "%s is %d×%d, and must be %d×%d", what, height, width, rows, cols)
	}
	c, isComplex := a.(mat.CMatrix)
	if !isComplex {
		out := mat.DenseCopyOf(a.(mat.Matrix))
		if i, j, found := findNonFinite(out); found {
			return nil, failure(ErrArgument, "%s has %v in row %d, column %d", what, out.At(i, j), i, j)
		}
		return out, nil
	}
	out := mat.NewDense(2*rows, 2*cols, nil)
	for i := range rows {
		for j := range cols {
			setBlock(out, i, j, c.At(i, j))
		}
	}
	if i, j, found := findNonFinite(out); found {
		return nil, failure(ErrArgument, "%s has %v in row %d, column %d", what, c.At(i/2, j/2), i/2, j/2)
	}
	return out, nil
}

// extract undoes embed, into new storage.
func extract[M Matrix](a mat.Matrix) M {
	if blockSize[M]() == 1 {
		return any(mat.DenseCopyOf(a)).(M)
	}
	rows, cols := a.Dims()
	out := mat.NewCDense(rows/2, cols/2, nil)
	for i := range rows / 2 {
		for j := range cols / 2 {
			out.Set(i, j, block(a, i, j))
		}
	}
	return any(out).(M)
}

func block(a mat.Matrix, i, j int) complex128 { return complex(a.At(2*i, 2*j), a.At(2*i+1, 2*j)) }

func setBlock(a *mat.Dense, i, j int, z complex128) {
	a.Set(2*i, 2*j, real(z))
	a.Set(2*i, 2*j+1, -imag(z))
	a.Set(2*i+1, 2*j, imag(z))
	a.Set(2*i+1, 2*j+1, real(z))
}

// restoreBlocks removes from a Cholesky factor the rounding errors that make it
// stand for no complex matrix.
func restoreBlocks(factor *mat.Dense) {
	rows, _ := factor.Dims()
	for i := range rows / 2 {
		for j := range i {
			setBlock(factor, i, j, block(factor, i, j))
		}
		setBlock(factor, i, i, complex(factor.At(2*i, 2*i), 0))
	}
}

func findNonFinite(a *mat.Dense) (row, col int, found bool) {
	rows, _ := a.Dims()
	for i := range rows {
		for j, x := range a.RawRowView(i) {
			if !finite(x) {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}
