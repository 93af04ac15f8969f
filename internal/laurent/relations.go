package laurent

// relation makes a symbol algebraic: a square root, or a root of unity.
type relation struct {
	square       any   // if order is zero
	order, prime int32 // order is a power of prime
}

// SetSquare declares that a symbol is a square root of a nonzero value.
func (r *Ring) SetSquare(symbol int32, square any) { r.relations[symbol] = relation{square: square} }

// SetOrder declares that a symbol is a root of unity whose exact order is a power
// of a prime, and at most MaxExponent.
func (r *Ring) SetOrder(symbol, order, prime int32) {
	r.relations[symbol] = relation{order: order, prime: prime}
}

// IsAlgebraic reports whether a symbol has a relation.
func (r *Ring) IsAlgebraic(symbol int32) bool {
	_, related := r.relations[symbol]
	return related
}

// Reduce applies the relations until each algebraic symbol has an exponent from 0
// to below its degree. If the degree of the field that they generate is the
// product of their degrees, equal values have the same reduced form.
func (r *Ring) Reduce(p Poly) Poly {
	if len(r.relations) == 0 || !r.Spend(int64(len(p))) || !p.Has(r.IsAlgebraic) {
		return p
	}
	parts := make([]Poly, len(p))
	for k, term := range p {
		var rest Monomial
		parts[k] = r.One()
		for _, factor := range term.Monomial {
			if rule, related := r.relations[factor.Symbol]; related {
				parts[k] = r.Mul(parts[k], r.reduceFactor(factor, rule))
			} else {
				rest = append(rest, factor)
			}
		}
		parts[k] = r.Scale(parts[k], Term{rest, term.Coef})
	}
	return r.Sum(parts)
}

func (r *Ring) reduceFactor(factor Factor, rule relation) Poly {
	power := func(exponent int32) Poly {
		if exponent == 0 {
			return r.One()
		}
		return r.Monomial(Monomial{{factor.Symbol, exponent}})
	}
	if rule.order == 0 {
		square, times := rule.square, factor.Exponent>>1
		if times < 0 {
			square, times = r.Field.Inv(square), -times
		}
		return r.Mul(r.Pow(r.Constant(square), times), power(factor.Exponent&1))
	}
	exponent, stride := (factor.Exponent%rule.order+rule.order)%rule.order, rule.order/rule.prime
	if exponent < rule.order-stride {
		return power(exponent)
	}
	// The powers whose exponents are congruent modulo the stride add up to zero.
	var others Poly
	for exponent -= stride; exponent >= 0 && r.Spend(stepsPerProduct); exponent -= stride {
		others = append(others, power(exponent)...)
	}
	return r.Neg(others)
}
