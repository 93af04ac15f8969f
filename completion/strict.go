package completion

import (
	"context"
	"errors"

	"github.com/edmonds/edmonds/matrix"
)

// ErrUnproved reports a result that passes every check, but claims more than its
// certificates prove. The claim may well be true, so the error does not match
// [ErrCertificate].
var ErrUnproved = errors.New("consistent, but not proved")

// VerifyStrict is [Verify] for a result from a source that is not trusted. It
// returns nil only if the certificates prove both Lower and Upper, whatever
// Certified says. So nil and Exact prove that Rank is the optimum. Nothing
// proves an ErrorBound.
//
// If Verify accepts the result but one bound rests on the solver, the error
// matches [ErrUnproved] and gives the bound that is proved.
func VerifyStrict[E any](a *matrix.Space[E], result *Result[E]) error {
	return VerifyStrictContext(context.Background(), a, result, nil)
}

// VerifyStrictContext is [VerifyStrict] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyStrictContext[E any](ctx context.Context, a *matrix.Space[E], result *Result[E], opts *Options) error {
	var proven int
	err := verify(ctx, a, opts, func(v verifier[E]) (err error) {
		proven, err = v.checkResult(result)
		return err
	})
	switch {
	case err != nil:
		return err
	case result.Maximum:
		return requireUpper(proven, result.Upper)
	}
	return requireLower(proven, result.Lower)
}

// VerifyDecisionStrict is [VerifyDecision] for a decision from a source that is
// not trusted. It returns nil only for a Yes, or a No that the certificates
// prove. For another No, and for ProbablyNo and Unknown, the error matches [ErrUnproved].
func VerifyDecisionStrict[E any](a *matrix.Space[E], decision *Decision[E]) error {
	return VerifyDecisionStrictContext(context.Background(), a, decision, nil)
}

// VerifyDecisionStrictContext is [VerifyDecisionStrict] under a context, and the
// Workers and MemoryLimit of opts.
func VerifyDecisionStrictContext[E any](
	ctx context.Context, a *matrix.Space[E], decision *Decision[E], opts *Options,
) error {
	var proven int
	err := verify(ctx, a, opts, func(v verifier[E]) (err error) {
		proven, err = v.checkDecision(decision)
		return err
	})
	switch {
	case err != nil:
		return err
	case decision.Answer == Yes:
		return nil
	case decision.Answer != No:
		return failure(ErrUnproved, "the answer is %q", decision.Answer)
	case decision.Result.Maximum:
		return requireUpper(proven, decision.Threshold-1)
	}
	return requireLower(proven, decision.Threshold+1)
}

func requireUpper(proven, claim int) error {
	if proven > claim {
		return failure(ErrUnproved, "the proven upper bound is %d, and the claim needs %d", proven, claim)
	}
	return nil
}

func requireLower(proven, claim int) error {
	if proven < claim {
		return failure(ErrUnproved, "the proven lower bound is %d, and the claim needs %d", proven, claim)
	}
	return nil
}
