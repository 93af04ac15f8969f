package table

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

const (
	gzipMagic = "\x1f\x8b"
	// Past MaxBytes, a file may unpack to only mostExpansion times its size.
	// Lists of indices shrink about tenfold, and mere repetition a thousandfold.
	mostExpansion = 100
)

// unpacker reads the content of a gzip file.
type unpacker struct {
	packed    counter
	content   *gzip.Reader
	budget    Budget
	unpacked  int64
	nextCheck int64 // the value of unpacked at which to ask the budget again
}

// counter counts the bytes of a reader, and keeps its error.
type counter struct {
	source io.Reader
	bytes  int64
	err    error
}

func (c *counter) Read(p []byte) (n int, err error) {
	n, c.err = c.source.Read(p)
	c.bytes += int64(n)
	return n, c.err
}

func unpack(r io.Reader, budget Budget) (*unpacker, error) {
	u := &unpacker{packed: counter{source: r}, budget: budget}
	var err error
	u.content, err = gzip.NewReader(&u.packed)
	return u, u.explain(err)
}

func (u *unpacker) Read(p []byte) (int, error) {
	if u.unpacked > MaxBytes+mostExpansion*u.packed.bytes {
		return 0, &expr.Error{Kind: fault.ErrTooLarge, Reason: fmt.Sprintf(
			"the gzip file unpacks to over %d MiB, and to over %d times its size: if it is a matrix, unpack it first",
			MaxBytes>>20, mostExpansion)}
	}
	// The owner of the packed bytes sees too few of them to watch the memory.
	if u.unpacked >= u.nextCheck {
		if err := u.budget.Reserve(0); err != nil {
			return 0, err
		}
		u.nextCheck = u.unpacked + 1<<20
	}
	n, err := u.content.Read(p)
	u.unpacked += int64(n)
	return n, u.explain(err)
}

// explain tells a damaged file from a failure of the underlying reader.
func (u *unpacker) explain(err error) error {
	switch {
	case err == nil, errors.Is(err, io.EOF), errors.Is(err, u.packed.err):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%w: it is a gzip file that is cut short", ErrBinary)
	}
	return fmt.Errorf("%w: it is a damaged gzip file (%w)", ErrBinary, err)
}
