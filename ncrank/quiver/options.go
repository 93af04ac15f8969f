package quiver

import (
	"context"
	"fmt"

	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/work"
)

var (
	// ErrCertificate reports a result that does not prove what it claims. It is the
	// same error in every package.
	ErrCertificate = fault.ErrCertificate
	// ErrArgument reports a cycle of arrows, a square that does not commute, or
	// weights or options that are not allowed.
	ErrArgument = fault.ErrArgument
	// ErrUndecided reports a Budget that was spent before a result was proven.
	ErrUndecided = fault.ErrUndecided
	// ErrSyntax reports text that is not a representation.
	ErrSyntax = fault.ErrSyntax
)

const defaultBudget = 1 << 24

// Options tune a computation. A nil pointer and zero fields mean the defaults.
type Options struct {
	// Budget bounds the rounds of the search that are spent on any one factor. A round
	// takes a few eliminations for each arrow. The default is 2^24.
	Budget int
	// Workers bounds the goroutines that run at once. The default is GOMAXPROCS.
	Workers int
	// MemoryLimit bounds, in bytes, each large allocation, such as a dense copy of
	// a matrix, but not their sum or the input. Work that needs more fails with
	// matrix.ErrTooLarge. The default is 8 GiB, or 1 GiB on a 32-bit system.
	MemoryLimit int64
}

// resolve checks the options and fills in the defaults.
func (o *Options) resolve(ctx context.Context) (budget int, env *work.Env, err error) {
	var settings Options
	if o != nil {
		settings = *o
	}
	if settings.Budget < 0 {
		return 0, nil, failure(ErrArgument, "the budget is %d", settings.Budget)
	}
	if settings.Budget == 0 {
		settings.Budget = defaultBudget
	}
	return settings.Budget, work.New(ctx, settings.Workers, settings.MemoryLimit), nil
}

func failure(kind error, format string, args ...any) error {
	return fmt.Errorf("quiver: %w: %s", kind, fmt.Sprintf(format, args...))
}
