package matio

import (
	"slices"
	"strconv"

	"github.com/edmonds/edmonds/internal/expr"
)

// Entries says how a matrix of numbers becomes a symbolic matrix.
//
// It applies to the full matrix of exact numbers, before they pass into the
// field: duplicates are summed, a stored triangle is mirrored, and zeros are
// dropped. So 7 is a nonzero even in GF(7), and an entry and its mirror image
// are two variables. Variables are numbered row by row.
type Entries int

const (
	// Constant takes the numbers themselves, and 1 for an entry of a pattern.
	// The nc-rank is then the exact rank.
	Constant Entries = iota
	// Generic makes each nonzero a variable of its own. The nc-rank is then
	// the structural rank.
	Generic
	// Mixed keeps the integers, however they are written, and makes each other
	// nonzero, real or not, a variable of its own. The nc-rank is then the rank
	// of Murota's mixed matrix.
	Mixed
	// Skew puts x at (i, j) and −x at (j, i), for each pair i < j with either
	// entry nonzero. The matrix must be square. The nc-rank is then twice the
	// fractional matching number of its graph.
	Skew
)

var entriesNames = []string{Constant: "constant", Generic: "generic", Mixed: "mixed", Skew: "skew"}

func (e Entries) check() error {
	if e < Constant || e > Skew {
		return cause(ErrEntries, "Entries(%d) is not a reading", int(e))
	}
	return nil
}

// String returns "constant", "generic", "mixed" or "skew".
func (e Entries) String() string {
	if e.check() != nil {
		return "Entries(" + strconv.Itoa(int(e)) + ")"
	}
	return entriesNames[e]
}

// MarshalText returns the same word as String.
func (e Entries) MarshalText() ([]byte, error) {
	return []byte(e.String()), public(e.check())
}

// UnmarshalText reads what MarshalText writes, so that flag.TextVar and
// encoding/json can set an Entries.
func (e *Entries) UnmarshalText(text []byte) error {
	index := slices.Index(entriesNames, string(text))
	if index < 0 {
		return public(cause(ErrEntries, "%s is not one of constant, generic, mixed and skew", expr.Excerpt(string(text))))
	}
	*e = Entries(index)
	return nil
}
