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

// Certificate is an answer that [Verify] can check: a *[Result], a *[Verdict] or
// a *[Triangular].
type Certificate[E any] interface {
	check(e *kernel.Engine[E], space *linalg.Space[E]) error
}

// Verify checks that result proves its claim about a, and returns nil only if
// it does. Otherwise the error says which check failed and matches
// [ErrCertificate], or [matrix.ErrTooLarge] if the check would pass the default
// memory limit.
//
// It uses exact linear algebra only, and neither a search nor a promise about a.
// A rank or a verdict costs one elimination, and the product of each coefficient
// with the shrunk subspace. It does not check that this subspace is the smallest.
// A [Triangular] costs a change of basis, and a product for each pair of blocks.
func Verify[E any](a *matrix.Space[E], result Certificate[E]) error {
	return VerifyContext(context.Background(), a, result, nil)
}

// VerifyContext is [Verify] under a context and the limits of opts.
func VerifyContext[E any](ctx context.Context, a *matrix.Space[E], result Certificate[E], opts *Options) (err error) {
	if a == nil {
		return errNilSpace
	}
	defer work.Catch("wong", &err)
	fault := errMissing
	if result != nil {
		fault = result.check(open(ctx, a, opts))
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

func (r *Result[E]) check(e *kernel.Engine[E], space *linalg.Space[E]) error {
	if r == nil {
		return errMissing
	}
	if err := check.Maps(e, space, r.Shrunk, r.Image); err != nil {
		return fmt.Errorf("upper bound: %w", err)
	}
	if bound := space.Cols - r.Shrunk.Dim() + r.Image.Dim(); bound != r.Rank {
		return fmt.Errorf("upper bound: subspaces of dimensions %d and %d bound the rank by %d, not %d", r.Shrunk.Dim(), r.Image.Dim(), bound, r.Rank)
	}
	if err := checkRank(e, space, r.Point, r.Rank); err != nil {
		return fmt.Errorf("lower bound: %w", err)
	}
	return nil
}

// checkRank checks the rank of the element that p names.
func checkRank[E any](e *kernel.Engine[E], space *linalg.Space[E], p Point[E], claim int) error {
	own, err := p.unpack(e, space)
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

func (v *Verdict[E]) check(e *kernel.Engine[E], space *linalg.Space[E]) error {
	switch {
	case v == nil:
		return errMissing
	case space.Rows != space.Cols:
		return errNotSquare
	case v.Nonsingular:
		return checkRank(e, space, v.Point, space.Cols)
	}
	if err := check.Maps(e, space, v.Shrunk, v.Image); err != nil {
		return err
	}
	if v.Shrunk.Dim() <= v.Image.Dim() {
		return fmt.Errorf("a subspace of dimension %d with an image of dimension %d is not shrunk", v.Shrunk.Dim(), v.Image.Dim())
	}
	return nil
}

func (t *Triangular[E]) check(e *kernel.Engine[E], space *linalg.Space[E]) error {
	if t == nil {
		return errMissing
	}
	blocks, err := t.diagonalBlocks(e, space)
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
func (t *Triangular[E]) diagonalBlocks(e *kernel.Engine[E], space *linalg.Space[E]) ([][]kernel.Mat[E], error) {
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
	if t.Basis == nil {
		return nil, errors.New("the basis is missing")
	}
	if err := checkFields("the basis", t.Basis.Field(), e.Field); err != nil {
		return nil, err
	}
	basis := raw.Mat(t.Basis)
	if basis.Rows != n || basis.Cols != n {
		return nil, fmt.Errorf("the basis is %d×%d, not %d×%d", basis.Rows, basis.Cols, n, n)
	}
	p, err := t.Point.unpack(e, space)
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
		if span = span.Sum(e, rowSpace(e, e.Transpose(commutator))); span.Dim() == n {
			return true
		}
	}
	algebra := spanOf(e, n, n, mats...)
	for dim := -1; span.Dim() > dim; {
		e.Env.Check()
		dim, span = span.Dim(), span.Sum(e, algebra.Image(e, span))
	}
	return span.Dim() == n
}
