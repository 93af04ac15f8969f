package matching

import "fmt"

// Goal says which assignment is wanted. The zero value is the classical
// problem: the least total, with every row or every column assigned.
type Goal struct {
	// Maximize asks for the greatest total, not the least.
	Maximize bool
	// Size says how many pairs there must be.
	Size Size
	// Pairs is their number if Size is [Exactly], and must otherwise be zero.
	Pairs int
}

// Size is a rule for the number of pairs.
type Size int

const (
	// Full assigns every row, or every column if they are fewer.
	Full Size = iota
	// Largest makes as many pairs as the table allows, and is the best of that size.
	Largest
	// Any makes as many pairs as give the best total, which may be none. With
	// [Goal.Maximize] this is the maximum-weight matching.
	Any
	// Exactly makes [Goal.Pairs] pairs.
	Exactly
)

// String returns the name of the constant.
func (s Size) String() string {
	if !s.valid() {
		return fmt.Sprintf("Size(%d)", int(s))
	}
	return [...]string{"Full", "Largest", "Any", "Exactly"}[s]
}

func (s Size) valid() bool { return Full <= s && s <= Exactly }

func (g Goal) check(rows, cols int) error {
	switch {
	case !g.Size.valid():
		return failure(ErrArgument, "there is no %v", g.Size)
	case g.Size != Exactly && g.Pairs != 0:
		return failure(ErrArgument, "Pairs is %d, but Size is %v; set it to Exactly", g.Pairs, g.Size)
	case g.Pairs < 0 || g.Pairs > min(rows, cols):
		return failure(ErrArgument, "a %d×%d table cannot have %d pairs", rows, cols, g.Pairs)
	}
	return nil
}

// required returns the fewest pairs that meet the goal.
func (g Goal) required(rows, cols int) int {
	if g.Size == Full {
		return min(rows, cols)
	}
	return g.Pairs
}
