package ncrank

import (
	"context"

	"github.com/edmonds/edmonds/internal/work"
)

// Options tune a computation. A nil pointer and zero fields mean the defaults.
type Options struct {
	// Seed selects the random points. Equal seeds give equal results.
	Seed uint64
	// Workers bounds the goroutines that run at once. The default is GOMAXPROCS.
	Workers int
	// MemoryLimit bounds, in bytes, each large allocation, such as a dense copy of
	// a matrix, but not their sum or the input. Work that needs more fails with
	// [matrix.ErrTooLarge]. The default is 8 GiB, or 1 GiB on a 32-bit system.
	MemoryLimit int64
	// Progress, if set, is called on the caller's goroutine as the work advances.
	Progress func(Progress)
	// Quick lets [Rank] test the upper bound at random where proving it would cost
	// more, with a chance of error of at most 2^−64. The tests are derived from Seed
	// and the matrix. The lower bound is still proved. Other functions ignore it.
	Quick bool
}

// Progress describes a computation under way.
type Progress struct {
	// Stage says what is being done, in words for people.
	Stage string
	// BlowUp is the size d of the matrices being substituted.
	BlowUp int
	// Lower and Upper are the bounds on the rank that are proven so far.
	Lower, Upper int
}

func (o *Options) env(ctx context.Context) *work.Env {
	if o == nil {
		return work.New(ctx, 0, 0)
	}
	return work.New(ctx, o.Workers, o.MemoryLimit)
}
