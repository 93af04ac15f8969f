package symbolic

import (
	"math"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix"
)

// operation says what a formula, or a gate of a program, computes.
type operation uint8

const (
	opInvalid operation = iota
	opConstant
	opSymbol
	opAdd
	opSub
	opMul
	opNeg
	opPow
	opCall // a function; with no arguments, the constant I or pi
)

// maxDepth bounds the nesting of a formula, so that recursion is safe.
const maxDepth = 200_000

// Formula is an expression in commuting variables. It belongs to no field until it
// is put in a [Matrix]. It never changes, so formulas may share parts and be used
// from several goroutines. A shared part is evaluated once, and nothing is ever
// expanded or simplified.
//
// Building a formula cannot fail. A fault, such as a nil argument or more than
// 200,000 levels of nesting, is kept, and is returned when a matrix is made from
// it. The zero value is such a faulty formula.
type Formula struct {
	op       operation
	exponent int32
	depth    int32
	args     []*Formula
	name     string   // of a variable or a function, or the text of an element
	number   *big.Rat // of a constant that is not an element
	err      error
}

func faulty(kind error, format string, args ...any) *Formula {
	return &Formula{err: because(kind, format, args...)}
}

func (a *Formula) fault() error {
	if a == nil || a.op == opInvalid && a.err == nil {
		return because(ErrSyntax, "a formula is nil or uninitialised")
	}
	return a.err
}

// compose returns the operation on the arguments, or the first of their faults.
func compose(op operation, args ...*Formula) *Formula {
	a := &Formula{op: op, args: args}
	for _, arg := range args {
		if err := arg.fault(); err != nil {
			return &Formula{err: err}
		}
		a.depth = max(a.depth, arg.depth+1)
	}
	if a.depth > maxDepth {
		return faulty(matrix.ErrTooLarge, "a formula is nested more than %d deep: add many terms with Sum", maxDepth)
	}
	return a
}

// Var returns the variable with a name, which may be any text but the empty one.
// Var("I") and Var("pi") are variables like any other.
func Var(name string) *Formula {
	if name == "" {
		return faulty(ErrSyntax, "the name of a variable is empty")
	}
	return &Formula{op: opSymbol, name: name}
}

// Int returns an integer.
func Int(n int64) *Formula { return rational(big.NewRat(n, 1)) }

// Rat returns a rational number, which it copies.
func Rat(r *big.Rat) *Formula {
	if r == nil {
		return faulty(ErrSyntax, "a number is nil")
	}
	return rational(new(big.Rat).Set(r))
}

func rational(r *big.Rat) *Formula { return &Formula{op: opConstant, number: r} }

// Element returns an element of f, for a matrix over that field.
func Element[E any](f field.Field[E], value E) *Formula {
	if f == nil {
		return &Formula{err: errNilField}
	}
	value, err := field.Reduce(f, value)
	if err != nil {
		return faulty(matrix.ErrField, "%v", err)
	}
	return element(f.Format(value))
}

// element returns the element with the given text. One that is written as a
// number stays an element, as a field may give the text another meaning.
func element(text string) *Formula { return &Formula{op: opConstant, name: text} }

// The canonical names of the two constants.
const (
	unitName = "I"
	piName   = "pi"
)

// I returns the imaginary unit.
func I() *Formula { return &Formula{op: opCall, name: unitName} }

// Pi returns π.
func Pi() *Formula { return &Formula{op: opCall, name: piName} }

// Apply returns a function of one or more arguments. The package comment lists the
// functions whose identities are known, such as "sqrt", "exp", "sin" and "tanh".
// Any other application is an independent symbol.
func Apply(name string, args ...*Formula) *Formula {
	if _, known := functions[name]; !known && !expr.IsName(name) && !expr.Reserved(name) || name == "inv" {
		return faulty(ErrSyntax, "%s cannot be the name of a function", expr.Excerpt(name))
	}
	if len(args) == 0 {
		return faulty(ErrSyntax, "%s has no argument", expr.Excerpt(name))
	}
	return apply(canonicalName(name, len(args)), append([]*Formula(nil), args...)...)
}

func apply(name string, args ...*Formula) *Formula {
	a := compose(opCall, args...)
	a.name = name
	return a
}

// Add returns a + b.
func (a *Formula) Add(b *Formula) *Formula { return compose(opAdd, a, b) }

// Sub returns a − b.
func (a *Formula) Sub(b *Formula) *Formula { return compose(opSub, a, b) }

// Mul returns a·b.
func (a *Formula) Mul(b *Formula) *Formula { return compose(opMul, a, b) }

// Div returns a/b.
func (a *Formula) Div(b *Formula) *Formula { return a.Mul(b.Pow(-1)) }

// Neg returns −a.
func (a *Formula) Neg() *Formula { return compose(opNeg, a) }

// Pow returns aⁿ, where a⁰ is 1 and |n| is below 2^31.
func (a *Formula) Pow(n int) *Formula {
	if n > math.MaxInt32 || n < -math.MaxInt32 {
		return faulty(matrix.ErrTooLarge, "the exponent %d is past the limit of ±(2^31 − 1)", n)
	}
	power := compose(opPow, a)
	power.exponent = int32(n)
	return power
}

// Sum returns the sum of the terms, which is 0 if there are none.
func Sum(terms ...*Formula) *Formula {
	switch {
	case len(terms) == 0:
		return Int(0)
	case terms[0].fault() != nil:
		return &Formula{err: terms[0].fault()}
	}
	return expr.Fold(terms, (*Formula).Add)
}

// is reports whether a is written as the integer n.
func (a *Formula) is(n int64) bool {
	return a.number != nil && a.number.IsInt() && a.number.Num().IsInt64() && a.number.Num().Int64() == n
}

// times is Mul without factors of 1, and with signs in front.
func times(a, b *Formula) *Formula {
	switch {
	case a.is(1):
		return b
	case b.is(1):
		return a
	case a.op == opNeg:
		return negative(times(a.args[0], b))
	case b.op == opNeg:
		return negative(times(a, b.args[0]))
	case b.op == opConstant:
		return b.Mul(a)
	}
	return a.Mul(b)
}

// negative is Neg without double signs.
func negative(a *Formula) *Formula {
	if a.op == opNeg {
		return a.args[0]
	}
	return a.Neg()
}

// raised is Pow without the exponents 0 and 1.
func raised(a *Formula, n int) *Formula {
	switch n {
	case 0:
		return Int(1)
	case 1:
		return a
	}
	return a.Pow(n)
}

// parts lists each distinct part of the formulas once, after its arguments.
func parts(formulas ...*Formula) (list []*Formula) {
	seen := map[*Formula]bool{}
	var visit func(*Formula)
	visit = func(a *Formula) {
		if seen[a] {
			return
		}
		seen[a] = true
		for _, arg := range a.args {
			visit(arg)
		}
		list = append(list, a)
	}
	for _, a := range formulas {
		visit(a)
	}
	return list
}
