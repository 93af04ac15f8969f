package matching

import (
	"context"
	"fmt"

	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/work"
)

// Errors match these under errors.Is. Each is the same value as the error of
// that name in the other packages of this module.
var (
	// ErrArgument reports a NaN, a misplaced infinity, or a [Goal] that makes no sense.
	ErrArgument = fault.ErrArgument
	// ErrShape reports missing costs, rows of unequal length, or an index out of range.
	ErrShape = fault.ErrShape
	// ErrTooLarge reports a cost whose sums could overflow, or too little memory.
	ErrTooLarge = fault.ErrTooLarge
	// ErrCertificate reports a result that does not prove what it claims.
	ErrCertificate = fault.ErrCertificate
)

// Options tune a computation. A nil pointer and zero fields mean the defaults.
type Options struct {
	// Workers bounds the goroutines that run at once. The default is GOMAXPROCS.
	// Only passes over a whole table are shared; the searches run on one.
	Workers int
	// MemoryLimit bounds, in bytes, each large allocation, such as a dense copy of
	// a matrix, but not their sum or the input. Work that needs more fails with
	// [ErrTooLarge]. The default is 8 GiB, or 1 GiB on a 32-bit system.
	MemoryLimit int64
}

func (o *Options) env(ctx context.Context) *work.Env {
	if o == nil {
		o = &Options{}
	}
	env := work.New(ctx, o.Workers, o.MemoryLimit)
	env.Check()
	return env
}

// failure returns an error of one of the kinds above.
func failure(kind error, format string, arguments ...any) error {
	return fmt.Errorf("matching: %w: %s", kind, fmt.Sprintf(format, arguments...))
}
