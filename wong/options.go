package wong

import (
	"context"
	"fmt"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Options bound the resources of a computation, and never change its answer. A
// nil pointer and zero fields mean the defaults.
type Options struct {
	// Workers bounds the goroutines that run at once. The default is GOMAXPROCS.
	Workers int
	// MemoryLimit bounds, in bytes, each large allocation, such as a dense copy of
	// a matrix, but not their sum or the input. Work that needs more fails with
	// [matrix.ErrTooLarge]. The default is 8 GiB, or 1 GiB on a 32-bit system.
	MemoryLimit int64
}

var errNilSpace = fmt.Errorf("wong: %w: the space is nil or uninitialised", matrix.ErrShape)

// engine returns the arithmetic of f under the limits. The caller defers work.Catch.
func engine[E any](ctx context.Context, f field.Field[E], opts *Options) *kernel.Engine[E] {
	if opts == nil {
		opts = &Options{}
	}
	e := kernel.New(f, work.New(ctx, opts.Workers, opts.MemoryLimit))
	e.Env.Check()
	return e
}

// open returns the engine and the storage of a. The caller defers work.Catch.
func open[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (*kernel.Engine[E], *linalg.Space[E]) {
	e, space := engine(ctx, a.Field(), opts), raw.Space(a)
	e.Env.Reserve("a result of this shape", 24*(float64(space.Rows)+float64(space.Cols))+e.Bytes()*float64(space.Vars))
	return e, space
}

// checkFields reports an error unless what is over the same field as the space.
func checkFields[E any](what string, f, ofSpace field.Field[E]) error {
	if !field.Same(f, ofSpace) {
		return fmt.Errorf("%w: %s is over %v, not %v", matrix.ErrField, what, f, ofSpace)
	}
	return nil
}

// checkSquare reports an error unless a is a square space.
func checkSquare[E any](a *matrix.Space[E]) error {
	if a.Field() == nil {
		return errNilSpace
	}
	if rows, cols := a.Dims(); rows != cols {
		return fmt.Errorf("wong: %w: the space is %d×%d, not square", matrix.ErrShape, rows, cols)
	}
	return nil
}

// shaped is a matrix or a space.
type shaped[E any] interface {
	Dims() (rows, cols int)
	Field() field.Field[E]
}

// checkPair reports an error unless a and b share a shape and a field.
func checkPair[E any](a, b shaped[E]) error {
	if a.Field() == nil || b.Field() == nil {
		return fmt.Errorf("wong: %w: one of the pair is nil or uninitialised", matrix.ErrShape)
	}
	rows, cols := a.Dims()
	if otherRows, otherCols := b.Dims(); rows != otherRows || cols != otherCols {
		return fmt.Errorf("wong: %w: the first of the pair is %d×%d, and the second %d×%d", matrix.ErrShape, rows, cols, otherRows, otherCols)
	}
	if err := checkFields("the second of the pair", b.Field(), a.Field()); err != nil {
		return fmt.Errorf("wong: %w", err)
	}
	return nil
}
