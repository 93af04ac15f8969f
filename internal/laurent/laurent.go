// Package laurent is exact arithmetic on sparse polynomials in many symbols,
// whose exponents may be negative.
//
// Such polynomials can grow exponentially, so a [Ring] has a budget. Once that is
// spent, operations return at once with meaningless values. A caller must
// therefore ask [Ring.Spent] before it believes a result, above all a zero.
package laurent

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
)

// MaxExponent bounds the magnitude of an exponent. Passing it spends the budget.
const MaxExponent = 1 << 29

// Factor is a symbol to a nonzero power.
type Factor struct{ Symbol, Exponent int32 }

// Monomial is a product of factors, by ascending symbol. It is never changed.
type Monomial []Factor

// Term is a monomial with a nonzero coefficient.
type Term struct {
	Monomial Monomial
	Coef     any
}

// Poly is a sum of terms, in descending lexicographic order. Nil is zero. It is
// never changed.
type Poly []Term

// Ring holds the field of coefficients, the relations and the budget.
type Ring struct {
	Field field.Field[any]
	// Budget is the number of steps left. A step is about the work of comparing
	// and moving one term.
	Budget int64

	env       *work.Env
	growing   bool // coefficients can grow, as the field is infinite
	relations map[int32]relation
	unchecked int64 // steps since the context was last asked
}

// stepsPerProduct is the cost of one product of short coefficients.
const stepsPerProduct = 8

// NewRing returns a ring with no relations.
func NewRing(f field.Field[any], env *work.Env, budget int64) *Ring {
	return &Ring{Field: f, Budget: budget, env: env, growing: f.Order().Sign() == 0, relations: map[int32]relation{}}
}

// Spent reports whether the budget has run out.
func (r *Ring) Spent() bool { return r.Budget < 0 }

// Spend takes steps from the budget, and reports whether it had them.
func (r *Ring) Spend(steps int64) bool {
	if r.Spent() {
		return false
	}
	if r.unchecked += steps; r.unchecked > 1<<14 {
		r.unchecked = 0
		r.env.Check()
	}
	r.Budget -= steps
	return !r.Spent()
}

// length estimates the words that a coefficient takes.
func (r *Ring) length(coef any) int64 {
	if !r.growing {
		return 1
	}
	if number, ok := coef.(*big.Rat); ok {
		if number.IsInt() {
			return int64(1 + number.Num().BitLen()/256)
		}
		return int64(3 + (number.Num().BitLen()+number.Denom().BitLen())/32) // a fraction takes a gcd
	}
	return int64(2 + len(r.Field.Format(coef))/16)
}

// Constant returns the polynomial of one element.
func (r *Ring) Constant(value any) Poly {
	if r.Field.IsZero(value) {
		return nil
	}
	return Poly{{Coef: value}}
}

// One returns 1.
func (r *Ring) One() Poly { return r.Constant(r.Field.One()) }

// Symbol returns the polynomial of one symbol.
func (r *Ring) Symbol(symbol int32) Poly { return r.Monomial(Monomial{{symbol, 1}}) }

// Monomial returns the polynomial of one monomial.
func (r *Ring) Monomial(m Monomial) Poly { return Poly{{m, r.Field.One()}} }

// IsConstant reports whether p has no symbol.
func (p Poly) IsConstant() bool { return len(p) == 0 || len(p) == 1 && len(p[0].Monomial) == 0 }

// Has reports whether some symbol of p passes a test.
func (p Poly) Has(test func(symbol int32) bool) bool {
	for _, term := range p {
		for _, factor := range term.Monomial {
			if test(factor.Symbol) {
				return true
			}
		}
	}
	return false
}

// Exponent returns the power of a symbol in m.
func (m Monomial) Exponent(symbol int32) int32 {
	for _, factor := range m {
		if factor.Symbol == symbol {
			return factor.Exponent
		}
	}
	return 0
}

// Key returns a string that is the same only for equal monomials.
func (m Monomial) Key() string {
	var key []byte
	for _, factor := range m {
		key = append(strconv.AppendInt(key, int64(factor.Symbol), 36), '^')
		key = append(strconv.AppendInt(key, int64(factor.Exponent), 36), ' ')
	}
	return string(key)
}

// Key returns a string that is the same only for equal polynomials.
func (r *Ring) Key(p Poly) string {
	var key strings.Builder
	for _, term := range p {
		key.WriteString(term.Monomial.Key())
		key.WriteString(strconv.Quote(r.Field.Format(term.Coef)))
	}
	return key.String()
}

// compare orders monomials by the exponent of the first symbol where they differ.
func compare(a, b Monomial) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	switch {
	case len(a) == 0 && len(b) == 0:
		return 0
	case len(b) == 0 || len(a) > 0 && a[0].Symbol < b[0].Symbol:
		return cmp.Compare(a[0].Exponent, 0)
	case len(a) == 0 || b[0].Symbol < a[0].Symbol:
		return cmp.Compare(0, b[0].Exponent)
	}
	return cmp.Compare(a[0].Exponent, b[0].Exponent)
}

// combine appends to dst the monomial whose exponents are those of a and b, joined.
func (r *Ring) combine(dst, a, b Monomial, join func(x, y int32) int32) Monomial {
	for len(a) > 0 || len(b) > 0 {
		var next Factor
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].Symbol < b[0].Symbol:
			next = Factor{a[0].Symbol, join(a[0].Exponent, 0)}
			a = a[1:]
		case len(a) == 0 || b[0].Symbol < a[0].Symbol:
			next = Factor{b[0].Symbol, join(0, b[0].Exponent)}
			b = b[1:]
		default:
			next = Factor{a[0].Symbol, join(a[0].Exponent, b[0].Exponent)}
			a, b = a[1:], b[1:]
		}
		if next.Exponent > MaxExponent || next.Exponent < -MaxExponent {
			r.Budget = -1
		}
		if next.Exponent != 0 {
			dst = append(dst, next)
		}
	}
	return dst
}

func plus(x, y int32) int32  { return x + y }
func minus(x, y int32) int32 { return x - y }
func least(x, y int32) int32 { return min(x, y) }

// Add returns a + b.
func (r *Ring) Add(a, b Poly) Poly {
	switch {
	case len(a) == 0:
		return b
	case len(b) == 0:
		return a
	case !r.Spend(int64(len(a) + len(b))):
		return nil
	}
	sum := make(Poly, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch order := compare(a[0].Monomial, b[0].Monomial); {
		case order > 0:
			sum, a = append(sum, a[0]), a[1:]
		case order < 0:
			sum, b = append(sum, b[0]), b[1:]
		default:
			coef := r.Field.Add(a[0].Coef, b[0].Coef)
			r.Spend(stepsPerProduct / 2 * r.length(coef))
			if !r.Field.IsZero(coef) {
				sum = append(sum, Term{a[0].Monomial, coef})
			}
			a, b = a[1:], b[1:]
		}
	}
	return append(append(sum, a...), b...)
}

// Sum adds any number of polynomials, half against half.
func (r *Ring) Sum(parts []Poly) Poly {
	switch len(parts) {
	case 0:
		return nil
	case 1:
		return parts[0]
	}
	half := len(parts) / 2
	return r.Add(r.Sum(parts[:half]), r.Sum(parts[half:]))
}

// Neg returns −a.
func (r *Ring) Neg(a Poly) Poly {
	if !r.Spend(stepsPerProduct / 2 * int64(len(a))) {
		return nil
	}
	negative := make(Poly, len(a))
	for k, term := range a {
		negative[k] = Term{term.Monomial, r.Field.Neg(term.Coef)}
	}
	return negative
}

// Sub returns a − b.
func (r *Ring) Sub(a, b Poly) Poly { return r.Add(a, r.Neg(b)) }

// Scale returns a times one term, which keeps the order of the terms.
func (r *Ring) Scale(a Poly, by Term) Poly {
	factors, words := 0, int64(0)
	for _, term := range a {
		factors += len(term.Monomial) + len(by.Monomial)
		words += r.length(term.Coef)
	}
	if !r.Spend(stepsPerProduct*words*r.length(by.Coef) + int64(factors/4)) {
		return nil
	}
	product, room := make(Poly, len(a)), make(Monomial, 0, factors)
	unit := r.Field.Equal(by.Coef, r.Field.One())
	for k, term := range a {
		start := len(room)
		room = r.combine(room, term.Monomial, by.Monomial, plus)
		product[k] = Term{room[start:len(room):len(room)], term.Coef}
		if !unit {
			product[k].Coef = r.Field.Mul(term.Coef, by.Coef)
		}
	}
	return product
}

// Mul returns a·b.
func (r *Ring) Mul(a, b Poly) Poly {
	if len(a) > len(b) {
		a, b = b, a
	}
	switch {
	case len(a) == 0 || r.Spent():
		return nil
	case stepsPerProduct*int64(len(a))*int64(len(b)) > r.Budget:
		r.Budget = -1
		return nil
	case len(a) == 1:
		return r.Scale(b, a[0])
	}
	half := len(a) / 2
	return r.Add(r.Mul(a[:half], b), r.Mul(a[half:], b))
}

// Pow returns a to a power that is not negative.
func (r *Ring) Pow(a Poly, exponent int32) Poly {
	switch exponent {
	case 0:
		return r.One()
	case 1:
		return a
	}
	half := r.Pow(a, exponent/2)
	if exponent%2 == 1 {
		return r.Mul(r.Mul(half, a), half)
	}
	return r.Mul(half, half)
}

// Inverse returns 1/t.
func (r *Ring) Inverse(t Term) Term {
	return Term{r.combine(nil, nil, t.Monomial, minus), r.Field.Inv(t.Coef)}
}

// Content returns the monomial that has each symbol to its least power in any
// of the terms. Dividing by it leaves true polynomials with no common symbol.
func (r *Ring) Content(polys ...Poly) (content Monomial) {
	first := true
	for _, p := range polys {
		for _, term := range p {
			if first {
				content, first = term.Monomial, false
			} else if r.Spend(int64(1 + len(content)/4)) {
				content = r.combine(nil, content, term.Monomial, least)
			}
		}
	}
	return content
}

// Substitute returns p with a polynomial in place of a symbol, whose exponents
// must not be negative.
func (r *Ring) Substitute(p Poly, symbol int32, value Poly) Poly {
	var parts []Poly
	for _, c := range r.coefficients(p, symbol) {
		parts = append(parts, r.Mul(c.poly, r.Pow(value, max(0, c.exponent))))
	}
	return r.Sum(parts)
}
