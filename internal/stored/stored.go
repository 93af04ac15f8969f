// Package stored holds the forms in which files keep elements, matrices,
// subspaces and spaces. docs/certificates.md describes them. Stored files must
// stay readable, so these types never change.
package stored

import (
	"fmt"

	"github.com/edmonds/edmonds/internal/fault"
)

// MaxOrder bounds the rows and columns that a file may claim, since a subspace
// or a space takes memory for each even if the file lists none.
const MaxOrder = 10_000_000

// Dense is a matrix, with all its entries row by row.
type Dense struct {
	Rows, Cols int
	Values     []string
}

// Basis is a basis in reduced echelon form.
type Basis struct {
	// Pivots lists where each vector has its leading 1.
	Pivots []int
	// Tails has the vectors with further nonzeros.
	Tails []Tail
}

// Tail lists the nonzeros after the pivot of one basis vector.
type Tail struct {
	Pivot     int
	Positions []int
	Values    []string
}

// Subspace is a basis with the length of its vectors.
type Subspace struct {
	Ambient int
	Basis
}

// Space is a linear matrix.
type Space struct {
	Rows, Cols, Vars int
	// Names is nil if the variables are x1, x2, ….
	Names []string
	// Terms ascend by variable, row and column.
	Terms []Term
}

// Term is a summand of a Space. The variable −1 is the constant term.
type Term struct {
	Var, Row, Col int
	Value         string
}

// CheckOrder checks numbers of rows and columns. Above MaxOrder the error matches ErrTooLarge.
func CheckOrder(sizes ...int) error {
	for _, size := range sizes {
		if size < 0 {
			return fmt.Errorf("the size %d is negative", size)
		}
		if size > MaxOrder {
			return fmt.Errorf("%w: a size of %d; the limit is %d rows and columns", fault.ErrTooLarge, size, MaxOrder)
		}
	}
	return nil
}
