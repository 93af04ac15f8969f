package freefield

import (
	"context"

	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/ncrank"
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
}

// linear returns the same options for package ncrank.
func (o *Options) linear() *ncrank.Options {
	if o == nil {
		return &ncrank.Options{}
	}
	return &ncrank.Options{Seed: o.Seed, Workers: o.Workers, MemoryLimit: o.MemoryLimit}
}

func (o *Options) env(ctx context.Context) *work.Env {
	limits := o.linear()
	return work.New(ctx, limits.Workers, limits.MemoryLimit)
}
