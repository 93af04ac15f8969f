package freefield

import (
	"iter"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix"
)

// maxSize bounds [Formula.Size].
const maxSize = 1_000_000

// Formula is an expression in noncommuting variables, as it was written:
// nothing in it is simplified. It belongs to no field until it is used. It never
// changes, so formulas may share parts and be shared between goroutines.
//
// Building never fails on the spot. A formula with a bad part, or past a limit,
// carries an error, which [Formula.Err] and every use of it return. A nil
// pointer and the zero value are such formulas.
type Formula struct {
	op       expr.Op
	args     []*Formula
	exponent int
	name     string   // of a variable, or the text of an element
	value    *big.Rat // of a number; never negative

	constant bool    // no variable occurs
	binding  binding // of the printed text
	size     int
	nesting  int // of parentheses in the printed text
	bits     int // as in expr.Node
	err      error
}

// Var returns the variable with a name that [Parse] would read, such as "x",
// "A2", "a[1,2]" or "λ".
func Var(name string) *Formula {
	if !expr.IsName(name) {
		return &Formula{err: because(ErrSyntax, "%s is not the name of a variable", expr.Excerpt(name))}
	}
	return variable(name)
}

func variable(name string) *Formula { return complete(&Formula{op: expr.Variable, name: name}) }

// Int returns the constant n.
func Int(n int64) *Formula { return Rat(big.NewRat(n, 1)) }

// Rat returns the constant r, which it copies.
func Rat(r *big.Rat) *Formula {
	if r == nil {
		return &Formula{err: because(ErrSyntax, "a constant is nil")}
	}
	size := complete(&Formula{op: expr.Number, value: new(big.Rat).Abs(r), bits: r.Num().BitLen() + r.Denom().BitLen() - 1})
	if r.Sign() < 0 {
		return size.Neg()
	}
	return size
}

// Element returns a constant of the field f, for use over that field. Unless it
// is a rational number, it is printed in the notation of f between < and >.
func Element[E any](f field.Field[E], value E) *Formula {
	if f == nil {
		return &Formula{err: errNilField}
	}
	value, err := field.Reduce(f, value)
	if err != nil {
		return &Formula{err: because(matrix.ErrField, "%v", err)}
	}
	text := f.Format(value)
	if r, err := (field.Rationals{}).Parse(text); err == nil {
		if image, err := field.FromRat(f, r); err == nil && f.Equal(image, value) {
			return Rat(r)
		}
	}
	return complete(&Formula{op: expr.Element, name: text, bits: min(len(text), expr.MaxBits) * 10 / 3})
}

var errNilField = because(matrix.ErrField, "the field is nil")

// Sum returns the sum of the terms, which is 0 if there are none.
func Sum(terms ...*Formula) *Formula { return join(expr.Sum, 0, slices.Clone(terms)) }

// Product returns the product of the factors in order, which is 1 if there are none.
func Product(factors ...*Formula) *Formula { return join(expr.Product, 1, slices.Clone(factors)) }

func join(op expr.Op, empty int64, args []*Formula) *Formula {
	switch len(args) {
	case 0:
		return Int(empty)
	case 1:
		return args[0]
	}
	return complete(&Formula{op: op, args: args})
}

// Add returns a + b.
func (a *Formula) Add(b *Formula) *Formula { return Sum(a, b) }

// Sub returns a − b.
func (a *Formula) Sub(b *Formula) *Formula { return Sum(a, b.Neg()) }

// Mul returns a·b.
func (a *Formula) Mul(b *Formula) *Formula { return Product(a, b) }

// Neg returns −a.
func (a *Formula) Neg() *Formula { return complete(&Formula{op: expr.Negation, args: []*Formula{a}}) }

// Inv returns the inverse of a.
func (a *Formula) Inv() *Formula { return a.Pow(-1) }

// Pow returns aⁿ. A negative power inverts a, and a⁰ is 1 wherever a is defined.
func (a *Formula) Pow(n int) *Formula {
	if n > expr.MaxExponent || n < -expr.MaxExponent {
		return &Formula{err: because(matrix.ErrTooLarge, "the exponent %d is past the limit of ±%d", n, expr.MaxExponent)}
	}
	return complete(&Formula{op: expr.Power, args: []*Formula{a}, exponent: n})
}

// Err returns the first fault met in building a, or nil.
func (a *Formula) Err() error { return public(a.fault()) }

func (a *Formula) fault() error {
	if a == nil || a.size == 0 && a.err == nil {
		return because(ErrSyntax, "a formula is nil or empty")
	}
	return a.err
}

// Size returns the expanded size: the number of gates once shared parts are
// repeated and powers are written as products. Each variable, number, +, −, *
// and inverse is one gate. It is 0 if a carries an error.
func (a *Formula) Size() int {
	if a.fault() != nil {
		return 0
	}
	return a.size
}

// Vars returns the names of the variables, in order of appearance.
func (a *Formula) Vars() []string { return variablesOf(slices.Values([]*Formula{a})) }

func variablesOf(formulas iter.Seq[*Formula]) (names []string) {
	seen := map[string]bool{}
	var visit func(*Formula)
	visit = func(a *Formula) {
		if a.op == expr.Variable && !seen[a.name] {
			seen[a.name], names = true, append(names, a.name)
		}
		for _, arg := range a.operands() {
			visit(arg)
		}
	}
	for a := range formulas {
		if a.fault() == nil {
			visit(a)
		}
	}
	return names
}

// complete measures a new formula, and holds it against the limits.
func complete(a *Formula) *Formula {
	for _, arg := range a.args {
		if err := arg.fault(); err != nil {
			return &Formula{err: err}
		}
	}
	switch a.measure(); {
	case a.nesting > expr.MaxDepth:
		return &Formula{err: because(matrix.ErrTooLarge, "parentheses are nested more than %d deep", expr.MaxDepth)}
	case a.size > maxSize:
		return &Formula{err: because(matrix.ErrTooLarge, "the formula has more than %d gates once it is written out without powers", maxSize)}
	case a.bits > expr.MaxBits:
		return &Formula{err: because(matrix.ErrTooLarge, "a constant may need more than %d bits", expr.MaxBits)}
	}
	return a
}

// measure sets the fields that follow from the arguments, and returns a.
func (a *Formula) measure() *Formula {
	a.constant, a.binding = a.op != expr.Variable, bindingOf(a)
	size, bits, largest := int64(max(1, len(a.args)-1)), int64(a.bits), 0
	for i, arg := range a.args {
		a.constant = a.constant && arg.constant
		size, bits, largest = size+int64(arg.size), bits+int64(arg.bits), max(largest, arg.bits)
		if a.op == expr.Sum && i > 0 && arg.op == expr.Negation {
			size-- // a − b is one gate
		}
		if a.nesting = max(a.nesting, arg.nesting); arg.binding < neededBinding(a.op, i) {
			a.nesting = max(a.nesting, arg.nesting+1)
		}
	}
	switch copies := int64(max(1, a.exponent, -a.exponent)); {
	case a.constant:
		bits *= copies
	case a.op == expr.Sum:
		bits = int64(largest)
	case copies > 1 && a.exponent > 0:
		size = size*copies - 1
	default:
		size *= copies
	}
	a.size, a.bits = int(min(size, 4*maxSize)), int(min(bits, expr.MaxBits+1))
	return a
}

// operands returns the arguments, with sums inside a sum and products inside a
// product opened up. It does not recurse, since a loop that calls Add makes a
// chain as deep as it is long.
func (a *Formula) operands() []*Formula {
	opens := func(arg *Formula) bool { return arg.op == a.op }
	if a.op != expr.Sum && a.op != expr.Product || !slices.ContainsFunc(a.args, opens) {
		return a.args
	}
	var flat []*Formula
	for stack := []*Formula{a}; len(stack) > 0; {
		top := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; opens(top) {
			stack = append(stack, top.args...)
		} else {
			flat = append(flat, top)
		}
	}
	slices.Reverse(flat)
	return flat
}
