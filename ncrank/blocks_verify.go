package ncrank

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// VerifyBlocks checks that form is the Dulmage–Mendelsohn form of a: the rank,
// the zero blocks, that the two subspaces are the smallest and the largest, the
// lists of each part, and that no fine block can be split. The errors are as
// for [Verify].
//
// It is exact and deterministic. Beyond one elimination for the witness, a
// pattern takes linear time. Another space takes a few more eliminations, and a
// solve for each step of the two Wong sequences. It shares elimination, and the
// code for that step, with [Blocks].
func VerifyBlocks[E any](a *matrix.Space[E], form *BlockForm[E]) error {
	return VerifyBlocksContext(context.Background(), a, form, nil)
}

// VerifyBlocksContext is [VerifyBlocks] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyBlocksContext[E any](ctx context.Context, a *matrix.Space[E], form *BlockForm[E], opts *Options) (err error) {
	if a.Field() == nil {
		return errNoSpace
	}
	defer work.Catch("ncrank", &err)
	v := &blockVerifier[E]{e: kernel.New(a.Field(), opts.env(ctx)), space: raw.Space(a)}
	v.e.Env.Check()
	if fault := v.checkBlocks(form); fault != nil {
		return fmt.Errorf("ncrank: %w: %w", ErrCertificate, fault)
	}
	return nil
}

// blockVerifier has the checks that only a BlockForm needs.
type blockVerifier[E any] verifier[E]

func (v *blockVerifier[E]) checkBlocks(f *BlockForm[E]) error {
	if err := v.checkFit(f); err != nil {
		return err
	}
	if v.space.Pattern() != linalg.GeneralPattern {
		if err := v.checkFine(f); err != nil {
			return err
		}
		if err := (*verifier[E])(v).checkLower(f.Witness, f.Rank); err != nil {
			return fmt.Errorf("lower bound: %w", err)
		}
		return nil
	}
	left := sideOf(v.e, v.space, raw.Subspace(f.SmallestImage))
	right := sideOf(v.e, v.space.Transpose(v.e), linalg.Annihilator(v.e, raw.Subspace(f.Largest)))
	if first, second := v.space.Cols-left.shrinkage(), v.space.Rows-right.shrinkage(); first != f.Rank || second != f.Rank {
		return fmt.Errorf("upper bound: the subspaces bound the rank by %d and %d, not %d", first, second, f.Rank)
	}
	if under, regular, over := threeParts(v.e, left, right); !f.hasParts(under, regular, over) {
		return errParts
	}
	if err := (*verifier[E])(v).checkLower(f.Witness, f.Rank); err != nil {
		return fmt.Errorf("lower bound: %w", err)
	}
	return v.checkForced(f.Witness, f.Rank, left.image.Dim(), right.image.Dim())
}

var errParts = errors.New("the size or the lists of a part are wrong")

func (f *BlockForm[E]) hasParts(under, regular, over Block) bool {
	return sameBlock(under, f.Underdetermined) && sameBlock(regular, f.Regular) && sameBlock(over, f.Overdetermined)
}

func sameBlock(a, b Block) bool {
	return a.Height == b.Height && a.Width == b.Width && slices.Equal(a.Rows, b.Rows) && slices.Equal(a.Cols, b.Cols)
}

// checkFit checks that the subspaces and the orders are for a matrix of this kind.
func (v *blockVerifier[E]) checkFit(f *BlockForm[E]) error {
	if f == nil {
		return errors.New("the form is missing")
	}
	if err := errors.Join(check.Field(v.e, "a subspace", f.SmallestImage.Field()), check.Field(v.e, "a subspace", f.Largest.Field())); err != nil {
		return err
	}
	rows, cols := v.space.Rows, v.space.Cols
	switch pattern := v.space.Pattern() != linalg.GeneralPattern; {
	case f.SmallestImage.Ambient() != rows || f.Largest.Ambient() != cols:
		return fmt.Errorf("it is for a %d×%d matrix, and this one is %d×%d", f.SmallestImage.Ambient(), f.Largest.Ambient(), rows, cols)
	case f.Rank < 0 || f.Rank > min(rows, cols):
		return fmt.Errorf("a %d×%d matrix cannot have rank %d", rows, cols, f.Rank)
	case !pattern && (f.Fine != nil || f.RowOrder != nil || f.ColOrder != nil):
		return errors.New("there is a fine form, but the matrix is not a pattern")
	case pattern && (f.Fine == nil || !isPermutation(f.RowOrder, rows) || !isPermutation(f.ColOrder, cols)):
		return errors.New("the fine blocks are missing, or an order is not a permutation")
	}
	return nil
}

func isPermutation(order []int, n int) bool {
	seen := make([]bool, n)
	for _, i := range order {
		if i < 0 || i >= n || seen[i] {
			return false
		}
		seen[i] = true
	}
	return len(order) == n
}

// checkCuts checks that the parts of a pattern and its subspaces cut the orders
// at the same places.
func (v *blockVerifier[E]) checkCuts(f *BlockForm[E]) error {
	rows, cols := v.space.Rows, v.space.Cols
	top, right := f.SmallestImage.Dim(), f.Largest.Dim()
	left := top + cols - f.Rank
	size := right - left
	if size < 0 || !f.hasParts(f.blockAt(0, 0, top, left), f.blockAt(top, left, size, size), f.blockAt(top+size, right, rows-top-size, cols-right)) {
		return errParts
	}
	spans := func(s linalg.Subspace[E], order []int) bool {
		return linalg.IsCoordinate(v.e, s) && slices.Equal(s.Pivots, slices.Sorted(slices.Values(order[:s.Dim()])))
	}
	if !spans(raw.Subspace(f.SmallestImage), f.RowOrder) || !spans(raw.Subspace(f.Largest), f.ColOrder) {
		return errors.New("the subspaces are not spanned by the first rows and columns")
	}
	return nil
}

// checkFine checks the form of a pattern.
//
// Its diagonal must be a maximum matching, which makes a row and a column into
// one vertex, and each entry into an edge from its column to its row. One more
// vertex stands for the unmatched columns, and one for the unmatched rows. A
// part is minimal if paths lead to all its vertices from the first of these,
// or from them all to the second. A fine block needs paths both ways.
//
// Scaling rows and columns keeps a pattern's space, so if any subspace could
// split a block, a coordinate subspace could (Borel's fixed point theorem).
func (v *blockVerifier[E]) checkFine(f *BlockForm[E]) error {
	if err := v.checkCuts(f); err != nil {
		return err
	}
	block, roots, err := f.numberBlocks()
	if err != nil {
		return err
	}
	rank, height, width := f.Rank, f.Underdetermined.Height, f.Underdetermined.Width
	source, sink := int32(rank), int32(rank+1)
	ofRow, ofCol := make([]int32, len(f.RowOrder)), make([]int32, len(f.ColOrder))
	for k, row := range f.RowOrder {
		if ofRow[row] = int32(k); k >= rank {
			ofRow[row] = sink
		}
	}
	for k, col := range f.ColOrder {
		if ofCol[col] = int32(k); k >= width {
			ofCol[col] = int32(k - width + height)
		} else if k >= height {
			ofCol[col] = source
		}
	}
	var tails, heads []int32
	onDiagonal := make([]bool, rank)
	for k, row := range v.space.Sparse.Row {
		col := v.space.Sparse.Col[k]
		switch tail, head := ofCol[col], ofRow[row]; {
		case block[head] > block[tail]:
			return fmt.Errorf("the entry in row %d and column %d lies below the diagonal blocks", row, col)
		case head == tail:
			onDiagonal[head] = true
		case block[head] == block[tail]:
			tails, heads = append(tails, tail), append(heads, head)
		}
	}
	if k := slices.Index(onDiagonal, false); k >= 0 {
		return fmt.Errorf("row %d has a zero on the diagonal", f.RowOrder[k])
	}
	forward := reachable(v.e.Env, matching.NewGraph(rank+2, rank+2, tails, heads), append(slices.Clip(roots), source))
	backward := reachable(v.e.Env, matching.NewGraph(rank+2, rank+2, heads, tails), append(roots, sink))
	for k := range rank {
		if !forward[k] && block[k] != block[sink] || !backward[k] && block[k] != block[source] {
			return fmt.Errorf("the block with row %d can be split", f.RowOrder[k])
		}
	}
	return nil
}

// numberBlocks checks the lists of the fine blocks. It returns the block of each
// vertex of checkFine, and the first vertex of each fine block.
func (f *BlockForm[E]) numberBlocks() (block, roots []int32, err error) {
	top, left := f.Underdetermined.Height, f.Underdetermined.Width
	end, last := top+f.Regular.Height, int32(len(f.Fine)+1)
	block = make([]int32, top, f.Rank+2)
	for k, b := range f.Fine {
		if b.Height < 1 || b.Height > end-top || !sameBlock(b, f.blockAt(top, left, b.Height, b.Height)) {
			return nil, nil, fmt.Errorf("fine block %d does not fit the orders", k)
		}
		roots = append(roots, int32(top))
		for range b.Height {
			block = append(block, int32(k+1))
		}
		top, left = top+b.Height, left+b.Height
	}
	if top != end {
		return nil, nil, errors.New("the fine blocks do not fill the regular part")
	}
	for len(block) < f.Rank {
		block = append(block, last)
	}
	return append(block, 0, last), roots, nil
}

// reachable marks the vertices that paths reach from those of stack, which it overwrites.
func reachable(env *work.Env, g matching.Graph, stack []int32) []bool {
	seen := make([]bool, g.Lefts())
	for len(stack) > 0 {
		env.Check()
		vertex := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !seen[vertex] {
			seen[vertex], stack = true, append(stack, g.Neighbours(vertex)...)
		}
	}
	return seen
}
