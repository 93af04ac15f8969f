package table

import (
	"io"
	"os"
)

// Budget returns an error if there is no room for that many more bytes. The
// nil Budget always has room.
type Budget func(bytes int64) error

// Reserve asks for room.
func (b Budget) Reserve(bytes int64) error {
	if b == nil {
		return nil
	}
	return b(bytes)
}

// Budgeted is a reader whose owner has little memory. Most of the memory for a
// matrix is taken after its last byte is read, too late for Read to object.
type Budgeted struct {
	io.Reader
	Budget Budget
	Size   int64 // in bytes; 0 if it is not known
}

// SizeOf returns how many bytes r has, or 0 if it does not tell.
func SizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case Budgeted:
		return r.Size
	case *os.File:
		if info, err := r.Stat(); err == nil {
			return info.Size()
		}
	case interface{ Len() int }:
		return int64(r.Len())
	}
	return 0
}

// BudgetOf returns the budget of a [Budgeted] reader or an [Input], and nil for any other.
func BudgetOf(r io.Reader) Budget {
	if in, ok := r.(*Input); ok {
		return in.Budget
	}
	budgeted, _ := r.(Budgeted)
	return budgeted.Budget
}

// Reserve asks b for the bytes that the parsed cells will take, and makes
// [Table.Parse] ask again as it goes.
func (t *Table) Reserve(b Budget, bytes int64) error {
	t.budget = b
	return b.Reserve(bytes)
}
