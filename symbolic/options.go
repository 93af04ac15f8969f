package symbolic

import (
	"context"

	"github.com/edmonds/edmonds/internal/work"
)

// Options tune a computation. A nil pointer and zero fields mean the defaults.
type Options struct {
	// Seed is mixed with a hash of the input to select the random primes and
	// points. Equal seeds give equal results for equal inputs.
	Seed uint64
	// Workers bounds the goroutines that run at once. The default is GOMAXPROCS.
	Workers int
	// MemoryLimit bounds, in bytes, each large allocation, such as a dense copy of
	// a matrix, but not their sum or the input. Work that needs more fails with
	// [matrix.ErrTooLarge]. The default is 8 GiB, or 1 GiB on a 32-bit system.
	MemoryLimit int64
	// Effort multiplies the work that may go into the proof of an upper bound,
	// and into [Kernel]. The default is 1. A result that needed more is verified
	// with the same Effort.
	Effort int
	// Quick skips the upper bounds that can cost more than the rank itself: all but
	// [ByShape] and [ByCover].
	Quick bool
}

func (o *Options) orDefault() *Options {
	if o == nil {
		return &Options{}
	}
	return o
}

func (o *Options) env(ctx context.Context) *work.Env { return work.New(ctx, o.Workers, o.MemoryLimit) }

func (o *Options) effort() float64 { return float64(max(1, o.Effort)) }
