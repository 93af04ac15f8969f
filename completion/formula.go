package completion

import (
	"fmt"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix"
)

const (
	// maxLength bounds the length of a formula, and the number of a variable.
	maxLength = 1 << 22
	// maxDepth bounds its nesting, so that recursion over it is safe.
	maxDepth = 1 << 17
)

var errNilField = failure(matrix.ErrField, "the field is nil")

type operator uint8

const (
	opConstant operator = iota
	opVariable
	opNeg
	opAdd
	opMul
	opIsZero
	opNot
	opAnd
	opOr
)

// node is an immutable tree, of a formula or a sentence.
type node[E any] struct {
	op          operator
	left, right *node[E]
	value       E // of a constant
	// vars is one more than the greatest variable below. length counts a shared
	// subtree each time, and stops growing once it is past its limit.
	vars, length, depth int
	fault               error // the first one below
}

func join[E any](op operator, operands ...*node[E]) *node[E] {
	n := &node[E]{op: op, left: operands[0], length: 1}
	if len(operands) > 1 {
		n.right = operands[1]
	}
	for _, operand := range operands {
		if n.fault = operand.check(); n.fault != nil {
			return n
		}
		n.vars, n.length, n.depth = max(n.vars, operand.vars), n.length+operand.length, max(n.depth, operand.depth+1)
	}
	if n.length > maxLength {
		n.fault = failure(matrix.ErrTooLarge, "a formula is longer than %d symbols", maxLength)
	} else if n.depth > maxDepth {
		n.fault = failure(matrix.ErrTooLarge, "a formula is nested more than %d deep", maxDepth)
	}
	return n
}

func (n *node[E]) check() error {
	if n == nil {
		return failure(ErrFormula, "it is, or is built from, a zero value")
	}
	return n.fault
}

// checkOver is check, and that the constants are elements of f.
func (n *node[E]) checkOver(f field.Field[E]) error {
	if f == nil {
		return errNilField
	}
	err := n.check()
	var visit func(*node[E])
	visit = func(n *node[E]) {
		switch {
		case n == nil || err != nil:
		case n.op == opConstant:
			if _, fault := field.Reduce(f, n.value); fault != nil {
				err = failure(matrix.ErrField, "a constant: %w", fault)
			}
		default:
			visit(n.left)
			visit(n.right)
		}
	}
	visit(n)
	return err
}

// constant returns the value of a constant that has passed checkOver.
func (n *node[E]) constant(f field.Field[E]) E {
	value, _ := field.Reduce(f, n.value)
	return value
}

func (n *node[E]) varCount() int {
	if n == nil {
		return 0
	}
	return n.vars
}

// checkAt is checkOver, and returns the values that point has for the variables.
func (n *node[E]) checkAt(f field.Field[E], point []E) ([]E, error) {
	if err := n.checkOver(f); err != nil {
		return nil, err
	}
	if len(point) < n.vars {
		return nil, failure(matrix.ErrShape, "the point has %d values, and there are %d variables", len(point), n.vars)
	}
	point, err := check.Elements(f, point[:n.vars])
	if err != nil {
		return nil, fmt.Errorf("completion: the point: %w", err)
	}
	return point, nil
}

func (n *node[E]) evaluate(f field.Field[E], point []E) E {
	switch n.op {
	case opConstant:
		return n.constant(f)
	case opVariable:
		return point[n.vars-1]
	case opNeg:
		return f.Neg(n.left.evaluate(f, point))
	case opAdd:
		return f.Add(n.left.evaluate(f, point), n.right.evaluate(f, point))
	default:
		return f.Mul(n.left.evaluate(f, point), n.right.evaluate(f, point))
	}
}

// Formula is a polynomial in commuting variables, written with +, − and ·.
// Build one from [Constant] and [Variable]. It never changes, and its methods
// take constant time. The zero value is no formula.
//
// A formula has at most 2^22 symbols, counting a shared part each time that it
// is used, and is nested at most 2^17 deep. A fault in building is kept, and is
// the error of whatever then uses the formula.
type Formula[E any] struct{ root *node[E] }

// Constant returns the formula for an element.
func Constant[E any](value E) Formula[E] {
	return Formula[E]{&node[E]{op: opConstant, value: value, length: 1}}
}

// Variable returns the formula for a variable, numbered from 0 and below 2^22.
func Variable[E any](index int) Formula[E] {
	if index < 0 || index >= maxLength {
		return Formula[E]{&node[E]{fault: failure(ErrFormula, "variable %d is not between 0 and %d", index, maxLength-1)}}
	}
	return Formula[E]{&node[E]{op: opVariable, vars: index + 1, length: 1}}
}

// Add returns p + q.
func (p Formula[E]) Add(q Formula[E]) Formula[E] { return Formula[E]{join(opAdd, p.root, q.root)} }

// Sub returns p − q.
func (p Formula[E]) Sub(q Formula[E]) Formula[E] { return p.Add(q.Neg()) }

// Mul returns p·q.
func (p Formula[E]) Mul(q Formula[E]) Formula[E] { return Formula[E]{join(opMul, p.root, q.root)} }

// Neg returns −p.
func (p Formula[E]) Neg() Formula[E] { return Formula[E]{join(opNeg, p.root)} }

// Vars returns one more than the greatest variable in p.
func (p Formula[E]) Vars() int { return p.root.varCount() }

// Evaluate returns the value of p over f. The point may have more values than
// p has variables.
func (p Formula[E]) Evaluate(f field.Field[E], point []E) (value E, err error) {
	if point, err = p.root.checkAt(f, point); err != nil {
		return value, err
	}
	return p.root.evaluate(f, point), nil
}

// sum adds formulas half against half, which keeps the nesting shallow.
func sum[E any](f field.Field[E], terms []Formula[E]) Formula[E] {
	if len(terms) == 0 {
		return Constant(f.Zero())
	}
	return expr.Fold(terms, Formula[E].Add)
}

// scale returns factor·p, which is p itself for a factor of one.
func scale[E any](f field.Field[E], factor E, p Formula[E]) Formula[E] {
	if f.Equal(factor, f.One()) {
		return p
	}
	return Constant(factor).Mul(p)
}

// power returns a product of n ≥ 1 copies of p.
func power[E any](p Formula[E], n uint64) Formula[E] {
	if n == 1 {
		return p
	}
	half := power(p, n/2)
	if n%2 == 1 {
		return half.Mul(half).Mul(p)
	}
	return half.Mul(half)
}
