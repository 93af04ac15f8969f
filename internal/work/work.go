// Package work carries the limits of one computation: its context, its share
// of the processors and its memory.
//
// Inner loops do not return errors. They call [Env.Check] or [Env.Reserve],
// which unwind the stack, and the exported function that made the Env turns
// that into an error with a deferred [Catch].
package work

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/edmonds/edmonds/internal/fault"
)

// DefaultMemory is the memory limit, in bytes, of an Env that is given none:
// 8 GiB, or 1 GiB where addresses have 32 bits.
const DefaultMemory = 1 << 30 << (3 * (bits.UintSize / 64))

// Env holds the limits. A nil *Env uses every core, has no memory limit and is
// never cancelled.
type Env struct {
	ctx     context.Context
	workers int
	memory  int64
}

// New returns an Env. Zero or less means every core, and DefaultMemory.
func New(ctx context.Context, workers int, memory int64) *Env {
	if memory <= 0 {
		memory = DefaultMemory
	}
	return &Env{ctx: ctx, workers: workers, memory: memory}
}

// Serial returns the same limits with one worker, for use inside a task.
func (e *Env) Serial() *Env {
	if e == nil {
		return &Env{ctx: context.Background(), workers: 1}
	}
	return &Env{ctx: e.ctx, workers: 1, memory: e.memory}
}

// Workers returns how many goroutines may run at once.
func (e *Env) Workers() int {
	if e == nil || e.workers <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return e.workers
}

type abort struct{ err error }

// Check unwinds to Catch if the context has ended.
func (e *Env) Check() {
	if e == nil {
		return
	}
	if err := e.ctx.Err(); err != nil {
		panic(abort{err})
	}
}

// Reserve unwinds to Catch if an allocation of so many bytes would pass the
// memory limit. The count is a float so that products cannot overflow.
func (e *Env) Reserve(what string, bytes float64) {
	if !e.Allows(bytes) {
		panic(abort{fmt.Errorf("%w: %s needs about %s, and the memory limit is %s",
			fault.ErrTooLarge, what, sizeText(bytes), sizeText(float64(e.memory)))})
	}
}

func sizeText(bytes float64) string {
	if bytes >= 1<<30 {
		return fmt.Sprintf("%.4g GiB", bytes/(1<<30))
	}
	return fmt.Sprintf("%.4g MiB", bytes/(1<<20))
}

// Index unwinds to Catch if a count is too large for a 32-bit index.
func (e *Env) Index(what string, count float64) {
	if count > math.MaxInt32 {
		panic(abort{fmt.Errorf("%w: %s is %.3g, and the limit is 2^31 − 1", fault.ErrTooLarge, what, count)})
	}
}

// Allows reports whether Reserve would return.
func (e *Env) Allows(bytes float64) bool {
	return e == nil || e.memory == 0 || bytes <= float64(e.memory)
}

// Catch, when deferred, stores in *err the reason for which Check or Reserve
// unwound, after the name of the package. Other panics pass through.
func Catch(pkg string, err *error) {
	switch reason := recover().(type) {
	case nil:
	case abort:
		*err = fmt.Errorf("%s: %w", pkg, reason.err)
	default:
		panic(reason)
	}
}

// parallelCost is the least work, in nanoseconds on one core, that repays
// waking another.
const parallelCost = 150e3

// Ranges splits [0, n) into ranges of the given length and runs body on each,
// on several goroutines if the whole takes long enough. cost estimates that
// time in nanoseconds. A panic in a task resurfaces in the caller.
func (e *Env) Ranges(n, length int, cost float64, body func(low, high int)) {
	tasks := (n + length - 1) / length
	if tasks < 2 || cost < parallelCost || e.Workers() < 2 {
		for low := 0; low < n; low += length {
			e.Check()
			body(low, min(low+length, n))
		}
		return
	}
	var (
		next    atomic.Int64
		failure atomic.Pointer[any]
		group   sync.WaitGroup
	)
	drain := func() {
		defer func() {
			if reason := recover(); reason != nil {
				failure.CompareAndSwap(nil, &reason)
			}
		}()
		for failure.Load() == nil {
			low := int(next.Add(1)-1) * length
			if low >= n {
				return
			}
			e.Check()
			body(low, min(low+length, n))
		}
	}
	for range min(tasks, e.Workers()) - 1 {
		group.Go(drain)
	}
	drain()
	group.Wait()
	if reason := failure.Load(); reason != nil {
		panic(*reason)
	}
}

// Background returns an Env with the default limits and no cancellation.
func Background() *Env { return New(context.Background(), 0, 0) }
