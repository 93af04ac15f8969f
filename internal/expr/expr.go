// Package expr parses formulas. It holds the one
// grammar of matrix entries and of rational identities:
//
//	sum      = product { ("+" | "-") product }
//	product  = signed { "*" signed | "/" signed | power }
//	signed   = { "+" | "-" } power
//	power    = primary [ ("^" | "**") exponent | superscript ]
//	exponent = integer | "(" integer ")" | "{" integer "}"
//	primary  = number | name | "<" element ">" | "(" sum ")" | "inv(" sum ")"
//
// Products keep their order, and factors may stand side by side (2x, 2 y,
// x y). A run of letters is one name, so xy is not a product. Only a constant
// may be a divisor. Text that common systems read in different ways, such as
// 1/2x or x^2^3, is refused with [fault.ErrAmbiguous]. A [Grammar] widens this
// to more quotients, and to functions of commuting variables.
package expr

import (
	"fmt"
	"math/big"
	"unicode/utf8"
)

// Limits on a formula. Past one of them the error matches [fault.ErrTooLarge].
const (
	// MaxDepth bounds the nesting of parentheses. A tree is at most a few
	// times this deep, so it is safe to walk by recursion.
	MaxDepth = 5000
	// MaxExponent bounds the magnitude of a power and of a decimal exponent.
	MaxExponent = 10000
	// MaxDigits bounds the digits of one number.
	MaxDigits = 20000
	// MaxBits bounds [Node.Bits].
	MaxBits = 1 << 18
	// MaxTokens bounds the numbers, names and operators of one formula.
	MaxTokens = 1 << 22
)

// Error is a fault at one place in a formula. Its text gives the cause alone,
// so that the caller can put the place in its own terms.
type Error struct {
	Offset int   // in bytes from the start of the formula
	Kind   error // of package fault; ErrField marks a constant that the field lacks, such as 1/0
	Reason string
}

func (e *Error) Error() string { return e.Reason }

// Unwrap returns the kind.
func (e *Error) Unwrap() error { return e.Kind }

func errorAt(offset int, kind error, format string, args ...any) *Error {
	return &Error{Offset: offset, Kind: kind, Reason: fmt.Sprintf(format, args...)}
}

// Column returns the place of a byte offset in line, in characters from 1.
func Column(line string, offset int) int {
	return utf8.RuneCountInString(line[:min(offset, len(line))]) + 1
}

// Excerpt quotes text for a message, and cuts it short if it is long.
func Excerpt(text string) string {
	const most = 40
	count := 0
	for i := range text {
		if count++; count > most {
			return fmt.Sprintf("%q…", text[:i])
		}
	}
	return fmt.Sprintf("%q", text)
}

// Op says what a [Node] is.
type Op uint8

// The operations. a − b is a Sum with a Negation, inv(a) is a Power with
// exponent −1, and a/c is a Product with such a Power.
const (
	Number   Op = iota // the rational Value, never negative
	Element            // the field element that Field.Parse reads from Name
	Variable           // the variable Name
	Sum                // of two or more Args
	Product            // of two or more Args, in order
	Negation           // of Args[0]
	Power              // Args[0] to the Exponent, which may be zero or negative
	Call               // the function Name of Args; only in the Commuting grammar
)

// Node is a syntax tree. Nothing in it is simplified.
type Node struct {
	Op Op
	// Constant reports that no Variable or Call occurs in the tree.
	Constant bool
	// OnlyCommuting reports that the tree has no reading if variables do not commute.
	OnlyCommuting bool
	// Start and End are the byte offsets of the node's text, without any
	// parentheses around the whole of it.
	Start, End int
	// Bits estimates the size of the tree's value if it is Constant, and of its
	// largest coefficient if it is linear, before like terms are collected.
	Bits     int
	Exponent int
	Value    *big.Rat
	Name     string
	Args     []*Node
}

// Walk calls visit for every node of the tree: a node before its arguments,
// and those from left to right.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, arg := range n.Args {
		arg.Walk(visit)
	}
}
