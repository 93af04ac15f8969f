package brascamplieb

import (
	"cmp"
	"context"
	"fmt"

	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

var (
	// ErrCertificate reports a result that does not prove what it claims. It is the
	// same error in every package.
	ErrCertificate = fault.ErrCertificate
	// ErrArgument reports an exponent or an option that is not allowed.
	ErrArgument = fault.ErrArgument
	// ErrUndecided reports a budget that was spent before a result was proven.
	ErrUndecided = fault.ErrUndecided
)

const (
	defaultTolerance = 1e-6
	leastTolerance   = 1e-14
	defaultBudget    = 2000
)

// Options tune a computation. A nil pointer and zero fields mean the defaults.
type Options struct {
	// Tolerance is how close the bounds of [Constant] come: Upper ≤ Lower·(1 + Tolerance).
	// The default is 1e-6. It may be from 1e-14, which float64 can still show, to 1.
	Tolerance float64
	// Budget bounds the steps of Newton's method on each part of a datum. The default is 2,000,
	// and one more for each bit of the longest entry.
	Budget int
	// Workers bounds the goroutines that run at once. The default is GOMAXPROCS.
	Workers int
	// MemoryLimit bounds, in bytes, each large allocation, such as a dense copy of
	// a matrix, but not their sum or the input. Work that needs more fails with
	// matrix.ErrTooLarge. The default is 8 GiB, or 1 GiB on a 32-bit system.
	MemoryLimit int64
}

// settings are checked options with their defaults, and the limits that they set.
type settings struct {
	Options
	ctx context.Context
	env *work.Env
}

func (o *Options) resolve(ctx context.Context) (*settings, error) {
	s := &settings{ctx: ctx}
	if o != nil {
		s.Options = *o
	}
	s.Tolerance = cmp.Or(s.Tolerance, defaultTolerance)
	if !(leastTolerance <= s.Tolerance && s.Tolerance <= 1) {
		return nil, failure(ErrArgument, "the tolerance is %v, and must be from %v to 1", s.Tolerance, leastTolerance)
	}
	if s.Budget < 0 {
		return nil, failure(ErrArgument, "the budget is %d", s.Budget)
	}
	s.env = work.New(ctx, s.Workers, s.MemoryLimit)
	s.env.Check()
	return s, nil
}

func (s *settings) forQuiver() *quiver.Options {
	return &quiver.Options{Workers: s.Workers, MemoryLimit: s.MemoryLimit}
}

func failure(kind error, format string, args ...any) error {
	return fmt.Errorf("brascamplieb: %w: %s", kind, fmt.Sprintf(format, args...))
}

// prefixed names this package in an error from another.
func prefixed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("brascamplieb: %w", err)
}
