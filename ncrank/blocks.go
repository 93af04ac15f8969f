package ncrank

import (
	"context"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/report"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// BlockForm is the Dulmage–Mendelsohn form of a space, with its proof. After a
// change of both bases, the matrix is
//
//	Underdetermined     *           *
//	       0         Regular        *
//	       0            0     Overdetermined
//
// Read the rows as equations, and the columns as unknowns. The first part has
// too few equations, the second determines its unknowns, and the third has
// equations that are redundant or in conflict. The regular part is as large as
// it can be, and that makes the form unique.
//
// The base changes can be dense where the matrix is sparse, so they are not
// kept. [BlockForm.Bases] makes them.
type BlockForm[E any] struct {
	// Rank is the nc-rank: the height of the first two parts, and the width of the third.
	Rank int

	// Underdetermined is wider than high, by cols − Rank, or empty. Its Cols are
	// the unknowns that the equations leave open, and its Rows are the equations
	// that tie them together.
	Underdetermined Block
	// Regular is square and nc-regular. It lists the sound rows and columns:
	// those that neither of the other parts involves.
	Regular Block
	// Overdetermined is higher than wide, by rows − Rank, or empty. Its Rows are
	// the equations that take part in a redundancy, and its Cols the unknowns
	// that remain in it.
	Overdetermined Block

	// Fine cuts Regular into the most diagonal blocks of an upper triangular
	// form, in order: solve the last one first. It is nil unless the matrix is a
	// pattern: one in which each variable, and the constant term, fills one
	// entry or a pair (i, j) and (j, i).
	Fine []Block
	// RowOrder and ColOrder list the rows and columns of a pattern in the order
	// that gives its fine form. They are nil for another matrix.
	RowOrder, ColOrder []int

	// SmallestImage and Largest settle the form. Among the subspaces whose
	// dimension most exceeds that of their image, the smallest is
	// a.Preimage(SmallestImage), which the columns of the first part span. The
	// columns of the first two span Largest, and their rows a.Image(Largest).
	SmallestImage, Largest *matrix.Subspace[E]
	// Witness proves that the rank is at least Rank, and that those subspaces
	// are the smallest and the largest.
	Witness Witness[E]
}

// Block is a diagonal block of a [BlockForm].
type Block struct {
	// Height and Width are its numbers of rows and columns.
	Height, Width int
	// Rows and Cols list, ascending, the rows and columns of the input that are
	// involved. Except in a pattern, a line of the form may combine several of
	// them, so the lists need not have the lengths Height and Width.
	Rows, Cols []int
}

// Blocks returns the Dulmage–Mendelsohn form of a: the coarse form of any space
// (Hamada and Hirai, §1), and the fine form of a pattern. The errors are those
// of [Compute], and it costs about twice as much.
//
// A pattern takes linear memory. Another sparse matrix takes that of a sparse
// elimination, and over Q also one kernel, if it is deficient on both sides.
func Blocks[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (form *BlockForm[E], err error) {
	if a.Field() == nil {
		return nil, errNoSpace
	}
	defer work.Catch("ncrank", &err)
	e, space := kernel.New(a.Field(), opts.env(ctx)), raw.Space(a)
	e.Env.Check()
	e.Env.Reserve("a block form of this shape", 96*float64(space.Rows+space.Cols))
	if space.Pattern() == linalg.GeneralPattern {
		found, err := findExtremes(newRun(opts, min(space.Rows, space.Cols)), e, space)
		if err != nil {
			return nil, fmt.Errorf("ncrank: %w", err)
		}
		largest := linalg.Kernel(e, space.Cols, linalg.From(linalg.Basis(e, found.over.image)))
		form = &BlockForm[E]{
			Rank: found.rank, SmallestImage: raw.WrapSubspace(e, found.under.image), Largest: raw.WrapSubspace(e, largest),
			Witness: export(e, found.witness),
		}
		form.Underdetermined, form.Regular, form.Overdetermined = threeParts(e, found.under, found.over)
		return form, nil
	}
	result, err := Compute(ctx, a, opts)
	if err != nil {
		return nil, err
	}
	form = &BlockForm[E]{Rank: result.Rank, SmallestImage: result.Image, Witness: result.Witness}
	form.permute(e, space)
	return form, nil
}

// side is a subspace of the rows of a space, with a summary of its preimage.
// The overdetermined part is a side of the transpose.
type side[E any] struct {
	image   linalg.Subspace[E]
	dim     int
	support []int
}

func sideOf[E any](e *kernel.Engine[E], space *linalg.Space[E], image linalg.Subspace[E]) side[E] {
	dim, support := linalg.PreimageSupport(e, space, image)
	return side[E]{image, dim, support}
}

// shrinkage returns the dimension of the preimage, less that of the image.
func (s side[E]) shrinkage() int { return s.dim - s.image.Dim() }

// threeParts describes the form that two sides give.
func threeParts[E any](e *kernel.Engine[E], left, right side[E]) (under, regular, over Block) {
	rows, cols := left.image.Ambient(), right.image.Ambient()
	under = Block{left.image.Dim(), left.dim, linalg.Support(e, left.image), left.support}
	over = Block{right.dim, right.image.Dim(), right.support, linalg.Support(e, right.image)}
	regular = Block{
		rows - under.Height - over.Height, cols - under.Width - over.Width,
		report.Neither(rows, under.Rows, over.Rows), report.Neither(cols, under.Cols, over.Cols),
	}
	return under, regular, over
}

// blockAt describes a block of a pattern, from its place in the orders.
func (f *BlockForm[E]) blockAt(top, left, height, width int) Block {
	return Block{height, width, slices.Sorted(slices.Values(f.RowOrder[top : top+height])), slices.Sorted(slices.Values(f.ColOrder[left : left+width]))}
}
