package expr

import (
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/fault"
)

// Evaluate returns the value in f of a tree that is [Node.Constant]. If f has
// no such element, the error is an [*Error] that matches [fault.ErrField] or [fault.ErrTooLarge].
func Evaluate[E any](f field.Field[E], n *Node) (value E, err error) {
	switch n.Op {
	case Number:
		if value, err = field.FromRat(f, n.Value); err != nil {
			return value, errorAt(n.Start, fault.ErrField, "the number %s has no value in %s, where its denominator is zero", Excerpt(n.Value.RatString()), f)
		}
		return value, nil
	case Element:
		if value, err = f.Parse(n.Name); err != nil {
			return value, errorAt(n.Start, fault.ErrField, "%s is not an element of %s", Excerpt(n.Name), f)
		}
		// Bits is reckoned from the length of the text, which <1e99999> defeats.
		if f.Characteristic().Sign() == 0 && len(f.Format(value)) > 2*len(n.Name)+64 {
			return value, errorAt(n.Start, fault.ErrTooLarge, "the element %s is far larger than its text: write its digits out", Excerpt(n.Name))
		}
		return value, nil
	case Variable:
		return value, errorAt(n.Start, fault.ErrField, "%s is not a constant", Excerpt(n.Name))
	}
	values := make([]E, len(n.Args))
	for i, arg := range n.Args {
		if values[i], err = Evaluate(f, arg); err != nil {
			return value, err
		}
	}
	switch n.Op {
	case Negation:
		return f.Neg(values[0]), nil
	case Power:
		return raise(f, values[0], n)
	case Sum:
		return Fold(values, f.Add), nil
	}
	return Fold(values, f.Mul), nil
}

// Fold combines one or more values in order, half against half. A long sum of
// fractions then takes few operations on large numbers.
func Fold[E any](values []E, combine func(a, b E) E) E {
	if len(values) == 1 {
		return values[0]
	}
	half := len(values) / 2
	return combine(Fold(values[:half], combine), Fold(values[half:], combine))
}

// raise returns base to the exponent of n.
func raise[E any](f field.Field[E], base E, n *Node) (E, error) {
	if n.Exponent < 0 && f.IsZero(base) {
		return base, errorAt(n.Start, fault.ErrField, "division by zero in %s", f)
	}
	return field.Pow(f, base, big.NewInt(int64(n.Exponent))), nil
}
