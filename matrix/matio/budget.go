package matio

import (
	"io"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/table"
)

// Bytes of memory while a space is built.
const (
	bytesPerEntry    = 24
	bytesPerTerm     = 52 // in the list, and then in the space
	bytesPerRational = 80
)

// budget lets the command refuse a file early, if its space will not fit.
type budget struct {
	table.Budget
	element int64 // bytes of one that is not shared
}

func budgetFor[E any](r io.Reader, f field.Field[E], opts *Options) budget {
	b := budget{Budget: table.BudgetOf(r)}
	if b.Budget != nil && opts.Entries == Constant && f.Characteristic().Sign() == 0 {
		b.element = bytesPerRational
	}
	return b
}

func (b budget) forText(t *table.Table) error {
	return t.Reserve(b.Budget, int64(t.Nonzeros)*bytesPerTerm+int64(t.Long)*b.element)
}

// sampleLines is how many entries of Matrix Market are read before the rest is
// judged by them, so that a false count in a short file is named as such.
const sampleLines = 1 << 15

// forMarket takes the nonzeros among the first sampleLines of count entries.
func (b budget) forMarket(sample []entry, count int, s symmetry) error {
	if b.Budget == nil {
		return nil
	}
	distinct := map[value]bool{}
	for _, e := range sample {
		distinct[e.value()] = true
	}
	nonzeros := int64(len(sample)) * int64(count) / sampleLines
	if s != general {
		nonzeros *= 2
	}
	bytes := nonzeros * (bytesPerEntry + bytesPerTerm)
	if len(distinct) > mostShared {
		bytes += nonzeros * b.element
	}
	return b.Reserve(bytes)
}
