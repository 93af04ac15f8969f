package cat0

import (
	"cmp"
	"context"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// VerifyValDet checks that result proves its verdict and valuation for a and p.
// A fault in result matches [ErrCertificate], and one in a or p is as for
// [ValDet]. It is exact, and costs two determinants, the product P·A·Q, and
// one [ncrank.Verify] over GF(p).
func VerifyValDet(a *matrix.Space[*big.Rat], p uint64, result *ValDetResult) error {
	return VerifyValDetContext(context.Background(), a, p, result, nil)
}

// VerifyValDetContext is [VerifyValDet] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyValDetContext(ctx context.Context, a *matrix.Space[*big.Rat], p uint64, result *ValDetResult, opts *ValDetOptions) (err error) {
	defer work.Catch("cat0", &err)
	opts = cmp.Or(opts, &ValDetOptions{})
	v := newVerifier(ctx, opts.Workers, opts.MemoryLimit)
	input, err := newAdic(a, p, v.env)
	if err != nil {
		return err
	}
	if result == nil || result.P == nil || result.Q == nil {
		return certificateError("the result, P or Q is missing")
	}
	n, value := input.space.Rows, 0
	for _, m := range []*matrix.Dense[*big.Rat]{result.P, result.Q} {
		if rows, cols := m.Dims(); rows != n || cols != n || !field.Same(m.Field(), a.Field()) {
			return certificateError("P or Q is not a %d×%d matrix over Q", n, n)
		}
		det := linalg.Det(input.e, raw.Mat(m))
		if det.Sign() == 0 {
			return certificateError("P or Q is singular")
		}
		value -= valuation(det, input.p)
	}
	leading, ok := input.leading(input.transform(input.space, raw.Mat(result.P), raw.Mat(result.Q)))
	switch bound := input.bound(); {
	case !ok:
		return certificateError("%d divides a denominator of P·A·Q", p)
	case bound != result.Bound:
		return certificateError("the bound is %d, not %d", bound, result.Bound)
	case result.Singular && value <= bound:
		return certificateError("P and Q reach %d, which does not pass the bound %d", value, bound)
	case result.Singular && result.Valuation != Infinite:
		return certificateError("a singular matrix cannot have the valuation %d", result.Valuation)
	case result.Singular:
		return nil
	case value != result.Valuation:
		return certificateError("P and Q reach %d, not %d", value, result.Valuation)
	}
	return checkRank(v, "the leading matrix", leading, result.Leading, n)
}
