package cat0

import (
	"cmp"
	"context"
	"fmt"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Verify checks that result proves both its bounds on the nc-rank of a, and
// that Exact says whether they meet. The error says which check failed and
// matches [ErrCertificate], or [matrix.ErrTooLarge] past the default memory
// limit. It is exact, and costs the product of each coefficient with Y, and
// [ncrank.Verify].
func Verify[E any](a *matrix.Space[E], result *Result[E]) error {
	return VerifyContext(context.Background(), a, result, nil)
}

// VerifyContext is [Verify] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyContext[E any](ctx context.Context, a *matrix.Space[E], result *Result[E], opts *Options) (err error) {
	if a.Field() == nil {
		return errNilSpace
	}
	if result == nil || result.X == nil || result.Y == nil {
		return certificateError("the result or one of its subspaces is missing")
	}
	rows, cols := a.Dims()
	x, y := result.X, result.Y
	if sameSpace(a.Field(), rows, x.Field(), x.Ambient()) != nil || sameSpace(a.Field(), cols, y.Field(), y.Ambient()) != nil {
		return certificateError("the pair does not fit a %d×%d matrix over %v", rows, cols, a.Field())
	}
	if bound := rows + cols - x.Dim() - y.Dim(); bound != result.Rank {
		return certificateError("a pair of dimensions %d and %d bounds the rank by %d, not %d", x.Dim(), y.Dim(), bound, result.Rank)
	}
	if result.Exact != (result.Lower == result.Rank) {
		return certificateError("the bounds are %d and %d, but Exact is %t", result.Lower, result.Rank, result.Exact)
	}
	defer work.Catch("cat0", &err)
	opts = cmp.Or(opts, &Options{})
	v := newVerifier(ctx, opts.Workers, opts.MemoryLimit)
	e := kernel.New(a.Field(), v.env)
	if !linalg.Maps(e, raw.Space(a), raw.Subspace(y), linalg.Annihilator(e, raw.Subspace(x))) {
		return certificateError("the pair does not vanish")
	}
	if result.Lower == 0 && result.LowerProof == nil {
		return nil
	}
	return checkRank(v, "the lower bound", a, result.LowerProof, result.Lower)
}

// verifier holds the limits of one check.
type verifier struct {
	ctx    context.Context
	env    *work.Env
	limits ncrank.Options
}

// newVerifier stops at once if ctx has ended, so call it under work.Catch.
func newVerifier(ctx context.Context, workers int, memoryLimit int64) verifier {
	env := work.New(ctx, workers, memoryLimit)
	env.Check()
	return verifier{ctx, env, ncrank.Options{Workers: workers, MemoryLimit: memoryLimit}}
}

// checkRank checks that proof gives a the claimed nc-rank.
func checkRank[E any](v verifier, what string, a *matrix.Space[E], proof *ncrank.Result[E], claim int) error {
	if err := ncrank.VerifyContext(v.ctx, a, proof, &v.limits); err != nil {
		return fmt.Errorf("cat0: %s: %w", what, err)
	}
	if proof.Rank != claim {
		return certificateError("%s: the proof is of rank %d, not %d", what, proof.Rank, claim)
	}
	return nil
}

func certificateError(format string, args ...any) error {
	return fmt.Errorf("cat0: %w: %s", ErrCertificate, fmt.Sprintf(format, args...))
}
