package work

import (
	"context"
	"errors"

	"github.com/edmonds/edmonds/internal/fault"
)

// Propagate takes the error of another package's exported function. If that is
// an ended context or the memory limit, it goes on unwinding to Catch. Any other
// error it returns.
func Propagate(err error) error {
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, fault.ErrTooLarge) {
		panic(abort{err})
	}
	return err
}
