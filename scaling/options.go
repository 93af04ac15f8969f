package scaling

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

var (
	// ErrCertificate reports a result that does not prove what it claims. It is the
	// same error in every package.
	ErrCertificate = fault.ErrCertificate
	// ErrUndecided reports a budget that was spent before a verdict was proven.
	ErrUndecided = fault.ErrUndecided
	// ErrArgument reports a NaN, an infinity, or a negative entry or option where
	// none is allowed.
	ErrArgument = fault.ErrArgument
	// ErrRange reports an answer that the floating-point numbers in use cannot hold.
	ErrRange = errors.New("out of floating-point range")
)

const (
	defaultTolerance = 1e-12
	defaultBudget    = 10_000
	defaultPrecision = 128
	maxPrecision     = 1 << 16

	// maxSize keeps one factorisation, which cannot be interrupted, near a second.
	maxSize = 2048
)

// Options tune the functions of this package. A nil pointer and zero fields
// mean the defaults.
type Options struct {
	// Budget bounds the number of steps. A step is one normalisation, left or
	// right. The default is 10,000 for [Scale], [Sinkhorn], [ScalePrecise] and the
	// functions that fit marginals.
	// [Capacity] adds 20 for each bit of Precision. For [Decide] and [Rank] the
	// default is as many as the analysis of Algorithm G can require.
	Budget int
	// Tolerance is the distance to doubly stochastic at which [Scale], [Sinkhorn]
	// and [ScalePrecise] stop. The distance is a sum of squares, so the default,
	// 1e-12, leaves errors near 1e-6. For [Fit], [FitLog] and [FitOperator] it is
	// the same sum, of errors relative to the marginals.
	Tolerance float64
	// Precision is the number of bits that [ScalePrecise] computes with, and that
	// [Capacity] aims to get right. The default is 128, and the limit is 65,536.
	Precision uint
	// Workers bounds the goroutines that share a product of big numbers. The
	// default is GOMAXPROCS.
	Workers int
	// MemoryLimit bounds, in bytes, each large allocation, such as a dense copy of
	// a matrix, but not their sum or the input. Work that needs more fails with
	// [matrix.ErrTooLarge]. The default is 8 GiB, or 1 GiB on a 32-bit system.
	MemoryLimit int64
}

// resolve checks the options and fills in the defaults, except that of Budget.
func (o *Options) resolve(ctx context.Context) (Options, *work.Env, error) {
	var s Options
	if o != nil {
		s = *o
	}
	switch {
	case s.Budget < 0:
		return s, nil, failure(ErrArgument, "the budget is %d", s.Budget)
	case s.Tolerance < 0 || !finite(s.Tolerance):
		return s, nil, failure(ErrArgument, "the tolerance is %v", s.Tolerance)
	case s.Precision > maxPrecision:
		return s, nil, failure(matrix.ErrTooLarge, "the precision is %d bits, and the limit is %d", s.Precision, maxPrecision)
	}
	if s.Tolerance == 0 {
		s.Tolerance = defaultTolerance
	}
	if s.Precision == 0 {
		s.Precision = defaultPrecision
	}
	return s, work.New(ctx, s.Workers, s.MemoryLimit), nil
}

// Stop says why an iteration ended.
type Stop int

const (
	// Converged means that the tolerance, or the precision asked for, was reached.
	Converged Stop = iota + 1
	// BudgetSpent means that the steps ran out. Nothing is decided.
	BudgetSpent
	// IllConditioned means that the scalings grew until one more step would have
	// magnified rounding errors too far. Singular input does that, and so does
	// regular input close to it. Nothing is decided.
	IllConditioned
	// Singular means that the capacity or permanent was shown to be zero. Only
	// [Capacity] and [Sinkhorn] report it, and [Fit] and [FitLog] when the zeros
	// of the matrix rule out the marginals.
	Singular
)

// String returns the reason in words, such as "budget spent".
func (s Stop) String() string {
	switch s {
	case Converged:
		return "converged"
	case BudgetSpent:
		return "budget spent"
	case IllConditioned:
		return "ill-conditioned"
	case Singular:
		return "singular"
	}
	return fmt.Sprintf("Stop(%d)", int(s))
}

// A side is the left or the right of the Kraus operators. The right is treated
// as the left of their transposes, so every routine is written for the left,
// and both scalings are held as lower triangular matrices.
type side int

const (
	left side = iota
	right
)

func (s side) other() side { return 1 - s }

// marginal names the matrix that a normalisation on this side makes the identity.
func (s side) marginal() string { return [...]string{left: "T(I)", right: "T*(I)"}[s] }

func failure(kind error, format string, args ...any) error {
	return fmt.Errorf("scaling: %w: %s", kind, fmt.Sprintf(format, args...))
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func checkSize(n, limit int) error {
	if n > limit {
		return failure(matrix.ErrTooLarge, "the operator has %d rows, and the limit is %d", n, limit)
	}
	return nil
}
