package wong

import (
	"context"
	"errors"
	"fmt"

	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Verify checks that result proves the maximum rank of a, and returns nil only
// if it does. Otherwise the error says which check failed and matches
// [ErrCertificate], or [matrix.ErrTooLarge] if the check would pass the default
// memory limit.
//
// It uses exact linear algebra only, and neither a search nor a promise about a.
// It costs one elimination, and the product of each coefficient with the shrunk
// subspace. It does not check that this subspace is the smallest.
func Verify[E any](a *matrix.Space[E], result *Result[E]) error {
	return VerifyContext(context.Background(), a, result, nil)
}

// VerifyContext is [Verify] under a context and the limits of opts.
func VerifyContext[E any](ctx context.Context, a *matrix.Space[E], result *Result[E], opts *Options) error {
	return verify(ctx, a, result, opts, checkResult)
}

// VerifyDecision checks that decision proves a to be nonsingular or singular.
// The errors are those of [Verify], and so is the cost.
func VerifyDecision[E any](a *matrix.Space[E], decision *Decision[E]) error {
	return VerifyDecisionContext(context.Background(), a, decision, nil)
}

// VerifyDecisionContext is [VerifyDecision] under a context and the limits of opts.
func VerifyDecisionContext[E any](ctx context.Context, a *matrix.Space[E], decision *Decision[E], opts *Options) error {
	return verify(ctx, a, decision, opts, checkDecision)
}

// VerifyTriangular checks that result proves a to be triangularizable, or not
// to be. The errors are those of [Verify]. It costs a change of basis, and a
// product for each pair of blocks.
func VerifyTriangular[E any](a *matrix.Space[E], result *Triangular[E]) error {
	return VerifyTriangularContext(context.Background(), a, result, nil)
}

// VerifyTriangularContext is [VerifyTriangular] under a context and the limits of opts.
func VerifyTriangularContext[E any](ctx context.Context, a *matrix.Space[E], result *Triangular[E], opts *Options) error {
	return verify(ctx, a, result, opts, checkTriangular)
}

// verify runs a check within the limits, and labels the fault that it finds.
func verify[E, R any](ctx context.Context, a *matrix.Space[E], result *R, opts *Options, prove func(*kernel.Engine[E], *linalg.Space[E], *R) error) (err error) {
	if a.Field() == nil {
		return errNilSpace
	}
	defer work.Catch("wong", &err)
	e, space := open(ctx, a, opts)
	fault := errMissing
	if result != nil {
		fault = prove(e, space, result)
	}
	if fault != nil {
		return fmt.Errorf("wong: %w: %w", ErrCertificate, fault)
	}
	return nil
}

var (
	errMissing   = errors.New("the result is missing")
	errNotSquare = errors.New("the space is not square")
)

func checkResult[E any](e *kernel.Engine[E], space *linalg.Space[E], r *Result[E]) error {
	if err := check.Maps(e, space, r.Shrunk, r.Image); err != nil {
		return fmt.Errorf("upper bound: %w", err)
	}
	if bound := space.Cols - r.Shrunk.Dim() + r.Image.Dim(); bound != r.Rank {
		return fmt.Errorf("upper bound: subspaces of dimensions %d and %d bound the rank by %d, not %d", r.Shrunk.Dim(), r.Image.Dim(), bound, r.Rank)
	}
	if err := checkRank(e, space, r.Point, r.Modulus, r.Rank); err != nil {
		return fmt.Errorf("lower bound: %w", err)
	}
	return nil
}

// checkRank checks the rank of the element that a point names.
func checkRank[E any](e *kernel.Engine[E], space *linalg.Space[E], values, modulus []E, claim int) error {
	own, err := ownPoint(e, space, values, modulus)
	if err != nil {
		return err
	}
	extended, at, err := own.extend(e, space)
	if err != nil {
		return err
	}
	if rank := extended.Rank(at); rank != claim {
		return fmt.Errorf("the rank at the point is %d, not %d", rank, claim)
	}
	return nil
}

func checkDecision[E any](e *kernel.Engine[E], space *linalg.Space[E], d *Decision[E]) error {
	switch {
	case space.Rows != space.Cols:
		return errNotSquare
	case d.Nonsingular:
		return checkRank(e, space, d.Point, d.Modulus, space.Cols)
	}
	if err := check.Maps(e, space, d.Shrunk, d.Image); err != nil {
		return err
	}
	if d.Shrunk.Dim() <= d.Image.Dim() {
		return fmt.Errorf("a subspace of dimension %d with an image of dimension %d is not shrunk", d.Shrunk.Dim(), d.Image.Dim())
	}
	return nil
}

func checkTriangular[E any](e *kernel.Engine[E], space *linalg.Space[E], t *Triangular[E]) error {
	blocks, err := diagonalBlocks(e, space, t)
	if err != nil {
		return err
	}
	if !t.Triangularizable {
		if len(blocks) == 0 || !generates(e, t.Blocks[0], blocks[0]) {
			return errors.New("the commutators do not generate the first block")
		}
		return nil
	}
	for place, mats := range blocks {
		if t.Blocks[place] == 1 {
			continue
		}
		for commutator := range commutators(e, mats) {
			if !e.AllZero(commutator) {
				return fmt.Errorf("the diagonal blocks in place %d do not commute", place)
			}
		}
	}
	return nil
}

// diagonalBlocks checks the block triangular form, and returns for each place on
// the diagonal the blocks that stand there.
func diagonalBlocks[E any](e *kernel.Engine[E], space *linalg.Space[E], t *Triangular[E]) ([][]kernel.Mat[E], error) {
	n, total := space.Cols, 0
	if space.Rows != n {
		return nil, errNotSquare
	}
	for _, size := range t.Blocks {
		if size < 1 || size > n-total {
			return nil, fmt.Errorf("a block of size %d does not fit after %d of %d rows", size, total, n)
		}
		total += size
	}
	if total != n {
		return nil, fmt.Errorf("the blocks cover %d of %d rows", total, n)
	}
	if err := check.Field(e, "the basis", t.Basis.Field()); err != nil {
		return nil, err
	}
	basis := raw.Mat(t.Basis)
	if basis.Rows != n || basis.Cols != n {
		return nil, fmt.Errorf("the basis is %d×%d, not %d×%d", basis.Rows, basis.Cols, n, n)
	}
	p, err := ownPoint(e, space, t.Point, t.Modulus)
	if err != nil {
		return nil, err
	}
	e.Env.Reserve("the space in the new basis", float64(len(space.Used())+1)*float64(p.degree()+1)*float64(n)*float64(n)*e.Bytes())
	family, err := quotients(e, space.Transform(e, e.Identity(n), basis), p)
	if err != nil {
		return nil, fmt.Errorf("in the stated basis: %w", err)
	}
	blocks := make([][]kernel.Mat[E], len(t.Blocks))
	for m := range family {
		top := 0
		for place, size := range t.Blocks {
			if !e.AllZero(m.View(top+size, n, top, top+size)) {
				return nil, fmt.Errorf("a coefficient is not zero below block %d", place)
			}
			blocks[place] = append(blocks[place], m.View(top, top+size, top, top+size))
			top += size
		}
	}
	return blocks, nil
}

// generates reports whether Kⁿ is the only invariant subspace of the matrices
// that holds the images of their commutators. For triangular matrices a
// hyperplane is another.
func generates[E any](e *kernel.Engine[E], n int, mats []kernel.Mat[E]) bool {
	span := zero[E](n)
	for commutator := range commutators(e, mats) {
		if span = linalg.Sum(e, span, rowSpace(e, e.Transpose(commutator))); span.Dim() == n {
			return true
		}
	}
	algebra := spanOf(e, n, n, mats...)
	for dim := -1; span.Dim() > dim; {
		e.Env.Check()
		dim, span = span.Dim(), linalg.Sum(e, span, algebra.Image(e, span))
	}
	return span.Dim() == n
}
