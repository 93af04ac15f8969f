package wong

import (
	"context"
	"errors"
	"fmt"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Certificate is an answer that [Verify] can check: a *[Result], a *[Verdict] or
// a *[Triangular].
type Certificate[E any] interface {
	check(e kernel.Engine[E], space *linalg.Space[E]) error
}

// Verify checks that result proves its claim about a, and returns nil only if
// it does. Otherwise the error says which check failed and matches
// [ErrCertificate], or [matrix.ErrTooLarge] if the check would pass the default
// memory limit.
//
// It uses exact linear algebra only, and neither a search nor a promise about a.
// A rank or a verdict costs one elimination, and the product of each coefficient
// with the shrunk subspace. It does not check that this subspace is the smallest.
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

var errMissing = errors.New("the result is missing")

func (r *Result[E]) check(e kernel.Engine[E], space *linalg.Space[E]) error {
	if r == nil {
		return errMissing
	}
	if err := checkSubspaces(e, space, r.Shrunk, r.Image); err != nil {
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

// checkSubspaces checks that every coefficient sends shrunk into image.
func checkSubspaces[E any](e kernel.Engine[E], space *linalg.Space[E], shrunk, image *matrix.Subspace[E]) error {
	if shrunk == nil || image == nil {
		return errors.New("a subspace is missing")
	}
	if err := errors.Join(checkFields("the shrunk subspace", shrunk.Field(), e.Field), checkFields("the image", image.Field(), e.Field)); err != nil {
		return err
	}
	if image.Ambient() != space.Rows || shrunk.Ambient() != space.Cols {
		return fmt.Errorf("the subspaces are for a %d×%d matrix, and this one is %d×%d", image.Ambient(), shrunk.Ambient(), space.Rows, space.Cols)
	}
	if !space.Maps(e, raw.Subspace(shrunk), raw.Subspace(image)) {
		return errors.New("the matrix does not send the shrunk subspace into the stated image")
	}
	return nil
}

// checkRank checks the rank of the element that p names.
func checkRank[E any](e kernel.Engine[E], space *linalg.Space[E], p Point[E], claim int) error {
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
