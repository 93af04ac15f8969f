package matrix

import (
	"errors"
	"fmt"
	"math"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/work"
)

var (
	// ErrShape reports dimensions, lengths or indices that do not fit together.
	ErrShape = fault.ErrShape
	// ErrField reports values over different fields, or a value outside its field.
	ErrField = fault.ErrField
	// ErrTooLarge reports work that would pass a size or memory limit, in any
	// package. It is the same error as [field.ErrTooLarge].
	ErrTooLarge = fault.ErrTooLarge
	// ErrSingular reports a matrix that has no inverse.
	ErrSingular = errors.New("singular matrix")
	// ErrNoSolution reports an inconsistent linear system.
	ErrNoSolution = errors.New("the system has no solution")
)

func failure(kind error, format string, args ...any) error {
	return fmt.Errorf("matrix: %w: %s", kind, fmt.Sprintf(format, args...))
}

// must turns the error of a programmer's slip into a panic.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

var (
	errMissing = failure(ErrShape, "a matrix, space or subspace is nil or uninitialised")
	errNoField = failure(ErrField, "the field is nil")
)

// checkFields compares the fields of two values.
func checkFields[E any](f, g field.Field[E]) error {
	if f == nil || g == nil {
		return errMissing
	}
	if !field.Same(f, g) {
		return failure(ErrField, "%v and %v differ", f, g)
	}
	return nil
}

// checkCounts checks numbers of rows, columns or variables.
func checkCounts(counts ...int) error {
	for _, count := range counts {
		if count < 0 {
			return failure(ErrShape, "the size %d is negative", count)
		}
		if count >= math.MaxInt32 {
			return failure(ErrTooLarge, "the size %d is not below 2^31 − 1", count)
		}
	}
	return nil
}

// checkBytes refuses a result that is derived from small arguments but would
// take more than the default memory limit.
func checkBytes(what string, bytes float64) error {
	if bytes > work.DefaultMemory {
		return failure(ErrTooLarge, "%s needs about %.3g GiB, and the limit is %d GiB", what, bytes/(1<<30), work.DefaultMemory>>30)
	}
	return nil
}

// own returns a canonical, private copy of a value from outside.
func own[E any](f field.Field[E], value E) (E, error) {
	value, err := field.Reduce(f, value)
	if err != nil {
		return value, fmt.Errorf("%w: %w", ErrField, err)
	}
	return value, nil
}
