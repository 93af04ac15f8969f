package ncrank

import (
	"errors"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/minor"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Cover proves an upper bound on the nc-rank without writing out a subspace.
//
// Once Rows and Cols are crossed out, what remains has a single nonzero
// coefficient at most, usually the constant term. The nc-rank is then at most
// len(Rows) + len(Cols) plus the rank of that coefficient, which is a matrix of
// numbers. For a mixed matrix some cover attains the rank (Murota, Matrices and
// Matroids for Systems Analysis).
type Cover struct {
	// Shape is the numbers of rows and of columns of the whole matrix.
	Shape [2]int
	// Rows and Cols ascend.
	Rows, Cols []int

	// PivotRows and PivotCols, unless they are empty, give a largest invertible
	// submatrix of what remains, pivot by pivot. [Verify] replays them. Without
	// them it eliminates in an order of its own.
	PivotRows, PivotCols []int
	// The first Structural pivots need no arithmetic: each is a nonzero entry whose
	// row has no entry in the columns of the later ones among them.
	Structural int
}

// axis turns the numbers of rows, or of columns, between a space and its compact form.
type axis struct {
	size int
	kept []int32
	all  bool // every one was kept
}

// axes returns the axes of the rows and of the columns.
func axes(rows, cols int, kept *minor.Numbering) [2]axis {
	if kept == nil {
		return [2]axis{{size: rows, all: true}, {size: cols, all: true}}
	}
	return [2]axis{{size: rows, kept: kept.Rows}, {size: cols, kept: kept.Cols}}
}

func (a axis) length() int {
	if a.all {
		return a.size
	}
	return len(a.kept)
}

func (a axis) outer(inner int) int {
	if a.all {
		return inner
	}
	return int(a.kept[inner])
}

// inner reports false for a number that is out of range, or was dropped.
func (a axis) inner(outer int) (int, bool) {
	if outer < 0 || outer >= a.size {
		return 0, false
	}
	if a.all {
		return outer, true
	}
	return slices.BinarySearch(a.kept, int32(outer))
}

func (a axis) list(marks []bool) (list []int) {
	for i, marked := range marks {
		if marked {
			list = append(list, a.outer(i))
		}
	}
	return list
}

func (a axis) marks(list []int, what string) ([]bool, error) {
	marks := make([]bool, a.length())
	for k, outer := range list {
		if outer < 0 || outer >= a.size || k > 0 && outer <= list[k-1] {
			return nil, fmt.Errorf("the cover lists %s %d out of order, or past the matrix's %d", what, outer, a.size)
		}
		if i, ok := a.inner(outer); ok {
			marks[i] = true
		}
	}
	return marks, nil
}

// newCover returns a cover in the numbers of the input. pivots may be nil.
func newCover(on [2]axis, crossed *minor.Cover, pivots *sparse.Minor) *Cover {
	c := &Cover{Shape: [2]int{on[0].size, on[1].size}, Rows: on[0].list(crossed.Rows), Cols: on[1].list(crossed.Cols)}
	if pivots != nil {
		c.Structural = pivots.Structural
		c.PivotRows, c.PivotCols = make([]int, pivots.Rank()), make([]int, pivots.Rank())
		for k, p := range pivots.Pivots {
			c.PivotRows[k], c.PivotCols[k] = on[0].outer(int(p.Row)), on[1].outer(int(p.Col))
		}
	}
	return c
}

// unpack checks the form of a cover, and undoes newCover.
func (c *Cover) unpack(on [2]axis) (crossed *minor.Cover, pivots *sparse.Minor, err error) {
	if c.Shape != [2]int{on[0].size, on[1].size} {
		return nil, nil, fmt.Errorf("the cover is for a %d×%d matrix, and this one is %d×%d",
			c.Shape[0], c.Shape[1], on[0].size, on[1].size)
	}
	crossed = new(minor.Cover)
	if crossed.Rows, err = on[0].marks(c.Rows, "row"); err != nil {
		return nil, nil, err
	}
	if crossed.Cols, err = on[1].marks(c.Cols, "column"); err != nil {
		return nil, nil, err
	}
	if len(c.PivotRows) != len(c.PivotCols) {
		return nil, nil, errors.New("the pivots have unequal numbers of rows and columns")
	}
	if len(c.PivotRows) == 0 && c.Structural == 0 {
		return crossed, nil, nil
	}
	pivots = &sparse.Minor{Pivots: make([]sparse.Pivot, len(c.PivotRows)), Structural: c.Structural}
	for k := range pivots.Pivots {
		row, hasRow := on[0].inner(c.PivotRows[k])
		col, hasCol := on[1].inner(c.PivotCols[k])
		if !hasRow || !hasCol {
			return nil, nil, fmt.Errorf("pivot %d is outside the matrix, or in an empty row or column", k)
		}
		pivots.Pivots[k] = sparse.Pivot{Row: int32(row), Col: int32(col)}
	}
	return crossed, pivots, nil
}

// checkCover checks the upper bound of a result with a cover. It reports whether
// it saw along the way that the witness has the rank too.
func (v *verifier[E]) checkCover(r *Result[E]) (witnessed bool, err error) {
	space, kept := minor.Compact(v.space)
	v.e.Env.Reserve("a cover of this shape", 24*float64(space.Rows+space.Cols))
	crossed, pivots, err := r.Cover.unpack(axes(v.space.Rows, v.space.Cols, kept))
	if err != nil {
		return false, err
	}
	rest, variable, ok := minor.Sole(minor.Rest(v.e, space, crossed))
	if !ok {
		return false, errors.New("the cover leaves more than one coefficient")
	}
	lines := len(r.Cover.Rows) + len(r.Cover.Cols)
	seen, err := minor.Verify(v.e, rest, r.Rank-lines, pivots)
	if err != nil {
		return false, fmt.Errorf("outside the %d rows and columns of the cover: %w", lines, err)
	}
	// With no variable set, a witness of size 1 is the constant term itself.
	w := r.Witness
	if lines > 0 || variable != linalg.Constant || w.Size != 1 || len(w.Vars) > 0 || w.Modulus != nil {
		return false, nil
	}
	return w.Prime == seen.Prime && w.Root == seen.Root, nil
}
