package pencil

import (
	"context"
	"errors"

	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Errors match one of these under errors.Is, or one of those of package matrix.
var (
	// ErrArgument reports a name or a value that cannot be used.
	ErrArgument = fault.ErrArgument
	// ErrCertificate reports a result that does not prove what it claims. It is
	// the same error in every package.
	ErrCertificate = fault.ErrCertificate
	// ErrFormat reports a stored result that is damaged, or of another kind.
	ErrFormat = fault.ErrFormat
	// ErrPolynomial reports an entry that is not a polynomial in s whose
	// coefficients are rational functions, such as 1/s or sin(x).
	ErrPolynomial = errors.New("not a polynomial")
	// ErrUndefined reports a division by zero, which may be hidden in a formula.
	ErrUndefined = fault.ErrUndefined
	// ErrSingular reports a system that is not regular, where one must be.
	ErrSingular = matrix.ErrSingular
)

// Options tune a computation. A nil pointer and zero fields mean the defaults.
type Options struct {
	// Quick proves no upper bounds but the pattern's. The answer is the same,
	// with an error bound in place of a proof. It saves all exact arithmetic on
	// long numbers.
	Quick bool
	// Seed selects the random points, together with the input. Equal seeds give equal results.
	Seed uint64
	// Workers bounds the goroutines that run at once. The default is GOMAXPROCS.
	Workers int
	// MemoryLimit bounds, in bytes, each large allocation, such as a dense copy of
	// a matrix, but not their sum or the input. Work that needs more fails with
	// [matrix.ErrTooLarge]. The default is 8 GiB, or 1 GiB on a 32-bit system.
	MemoryLimit int64
}

func (o *Options) orDefault() Options {
	if o == nil {
		return Options{}
	}
	return *o
}

func (o Options) env(ctx context.Context) *work.Env {
	env := work.New(ctx, o.Workers, o.MemoryLimit)
	env.Check()
	return env
}
