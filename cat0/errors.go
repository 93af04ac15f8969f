package cat0

import (
	"fmt"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/matrix"
)

var (
	// ErrCertificate reports a result that does not prove what it claims. It is the
	// same error in every package.
	ErrCertificate = fault.ErrCertificate
	// ErrArgument reports a missing function, a number outside its range, or
	// subspaces that are not a chain.
	ErrArgument = fault.ErrArgument
	// ErrUndecided reports that [ValDet] could not go on, because [Solve] spent its
	// budget without finding a direction of descent.
	ErrUndecided = fault.ErrUndecided
)

var errNilSpace = fmt.Errorf("cat0: %w: the space is nil or uninitialised", matrix.ErrShape)

func argumentError(format string, args ...any) error {
	return fmt.Errorf("cat0: %w: %s", ErrArgument, fmt.Sprintf(format, args...))
}

// sameSpace returns an error unless Kⁿ and Lᵐ are the same vector space.
func sameSpace[E any](k field.Field[E], n int, l field.Field[E], m int) error {
	switch {
	case !field.Same(k, l):
		return fmt.Errorf("cat0: %w: %v and %v", matrix.ErrField, k, l)
	case n != m:
		return fmt.Errorf("cat0: %w: vectors of lengths %d and %d", matrix.ErrShape, n, m)
	}
	return nil
}

func lowerBoundError(err error) error { return fmt.Errorf("cat0: finding a lower bound: %w", err) }
