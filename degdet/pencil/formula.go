package pencil

import (
	"crypto/sha256"
	"fmt"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

const (
	// longProduct is the number of terms past which the coefficients of the
	// factors become groups, so that (a + b + c)^100 stays short.
	longProduct = 256
	// maxWork bounds the products of terms in one entry.
	maxWork = 1 << 20
)

func faultAt(n *expr.Node, kind error, format string, args ...any) error {
	return &expr.Error{Offset: n.Start, Kind: kind, Reason: fmt.Sprintf(format, args...)}
}

// entry returns the polynomial in a cell.
func (x *reader[E]) entry(cell table.Cell) (polynomial[E], error) {
	x.work = 0
	x.bytes += int64(len(cell.Text))
	x.bits += int64(cell.Tree.Bits)
	p, err := x.formula(cell.Tree)
	if x.bits += 64 * int64(x.work); err == nil && expr.OverBudget(x.bits, 16*x.bytes) {
		return nil, faultAt(cell.Tree, matrix.ErrTooLarge, "the entries are too long in total, multiplied out")
	}
	return p, err
}

// formula writes a tree as a polynomial in s.
func (x *reader[E]) formula(n *expr.Node) (polynomial[E], error) {
	switch {
	case n.Constant:
		value, err := expr.Evaluate(x.Field, n)
		if err != nil {
			return nil, err
		}
		return x.collect([]term[E]{{coef: value}}), nil
	case n.Op == expr.Variable:
		return x.named(n.Name), nil
	case n.Op == expr.Call:
		return x.call(n)
	}
	var result polynomial[E]
	for k, arg := range n.Args {
		p, err := x.formula(arg)
		if err != nil {
			return nil, err
		}
		if k == 0 || n.Op == expr.Sum {
			result = append(result, p...)
		} else if result, err = x.times(n, result, p); err != nil {
			return nil, err
		}
	}
	switch n.Op {
	case expr.Negation:
		return x.negative(result), nil
	case expr.Power:
		return x.power(n, result)
	}
	return x.collect(result), nil
}

func (x *reader[E]) named(name string) polynomial[E] {
	if name == x.Variable {
		return polynomial[E]{{power: 1, coef: x.One()}}
	}
	return x.alone(parameter(name))
}

func (r ring[E]) alone(a atom) polynomial[E] {
	return polynomial[E]{{monomial: pack(factor{a, 1}), coef: r.One()}}
}

// call reads the constants π and √−1, and refuses functions.
func (x *reader[E]) call(n *expr.Node) (polynomial[E], error) {
	switch {
	case n.Name == expr.PowerName:
		return nil, faultAt(n, ErrPolynomial, "an exponent must be an integer: give this power a name, as a parameter")
	case len(n.Args) > 0:
		return nil, faultAt(n, ErrPolynomial,
			"%s is applied as a function: give its value a name, as a parameter, or write * for a product",
			expr.Excerpt(n.Name))
	case n.Name == "pi" || n.Name == "Pi" || n.Name == "π":
		return x.named("pi"), nil // it satisfies no polynomial, just as a parameter
	}
	if f, ok := x.Field.(interface{ Generator() E }); ok {
		if unit := f.Generator(); x.IsZero(x.Add(x.Mul(unit, unit), x.One())) {
			if n.Name == "I" && !x.told {
				x.note("the imaginary unit occurs; if I is meant as a parameter, give it another name")
			}
			x.told = true
			return polynomial[E]{{coef: unit}}, nil
		}
	}
	if unit, err := x.Parse(x.ImaginaryUnit); err == nil && x.Equal(x.Mul(unit, unit), field.FromInt(x.Field, -1)) {
		return polynomial[E]{{coef: unit}}, nil
	}
	return nil, faultAt(n, matio.ErrComplex,
		"%s is the square root of −1, and none is known in %v; a parameter needs another name", n.Name, x.Field)
}

// times returns a·b, within the limits.
func (x *reader[E]) times(n *expr.Node, a, b polynomial[E]) (polynomial[E], error) {
	if a.degree()+b.degree() > maxPower {
		return nil, faultAt(n, matrix.ErrTooLarge, "the degree in %s passes %d", x.Variable, maxPower)
	}
	if int64(len(a))*int64(len(b)) > longProduct {
		a, b = x.grouped(a), x.grouped(b)
	}
	if x.work += len(a) * len(b); x.work > maxWork {
		return nil, faultAt(n, matrix.ErrTooLarge, "the entry has too many terms once it is multiplied out")
	}
	product := x.product(a, b)
	for _, t := range product {
		factors := t.monomial.factors()
		x.work += len(factors) / 8
		for _, f := range factors {
			if max(f.exponent, -f.exponent) > maxExponent {
				return nil, faultAt(n, matrix.ErrTooLarge, "the exponent of a parameter passes ±2^30")
			}
		}
	}
	return product, nil
}

// power returns base to the exponent of n.
func (x *reader[E]) power(n *expr.Node, base polynomial[E]) (result polynomial[E], err error) {
	if n.Exponent < 0 {
		switch {
		case len(base) == 0:
			return nil, faultAt(n, ErrUndefined, "division by zero")
		case base.degree() > 0:
			return nil, faultAt(n, ErrPolynomial,
				"%s is in a denominator: multiply the equation by that denominator", x.Variable)
		}
		base = x.reciprocal(x.grouped(base)[0])
	}
	result = x.one()
	for rest := max(n.Exponent, -n.Exponent); rest > 0 && err == nil; rest /= 2 {
		if rest%2 == 1 {
			result, err = x.times(n, result, base)
		}
		if rest > 1 && err == nil {
			base, err = x.times(n, base, base)
		}
	}
	return result, err
}

// grouped returns p with one term for each power of s.
func (x *reader[E]) grouped(p polynomial[E]) (short polynomial[E]) {
	for len(p) > 0 {
		power := p[0].power
		var sum polynomial[E]
		for ; len(p) > 0 && p[0].power == power; p = p[1:] {
			sum = append(sum, term[E]{monomial: p[0].monomial, coef: p[0].coef})
		}
		single := sum[0]
		if len(sum) > 1 {
			single.monomial = x.group(x.product(x.reciprocal(term[E]{coef: single.coef}), sum))
		}
		single.power = power
		short = append(short, single)
	}
	return short
}

// group returns the monomial that stands for a sum. Equal sums get the same.
func (x *reader[E]) group(sum polynomial[E]) monomial {
	digest := sha256.New()
	for _, t := range sum {
		fmt.Fprintf(digest, "%q%q", t.monomial, x.Format(t.coef))
	}
	name := atom(groupMark + string(digest.Sum(nil)))
	if !x.known[name] {
		x.known[name], x.groups = true, append(x.groups, group[E]{name, sum})
	}
	return pack(factor{name, 1})
}
