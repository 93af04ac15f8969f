package symbolic

import (
	"slices"

	"github.com/edmonds/edmonds/internal/laurent"
	"github.com/edmonds/edmonds/internal/work"
)

// expander multiplies gates out, within the budget of its ring. Only small things
// are ever expanded: the arguments of functions, and proofs of upper bounds.
//
// A divisor with several terms gets a symbol of its own, so that a quotient is a
// Laurent polynomial too. Method clear puts the divisors back.
type expander struct {
	*laurent.Ring
	program *program
	leaf    func(g int32) laurent.Poly // for symbols and calls
	next    int32                      // the first symbol that is not in use

	done      map[int32]laurent.Poly
	divisors  map[int32]laurent.Poly // by symbol; each has only earlier symbols
	byKey     map[string]int32       // the symbols of the divisors
	undefined int32                  // a gate that was found to divide by zero, or −1
	used      float64                // steps, in all calls of expandWithin
}

const (
	// unlimited is the budget for work that is linear in what is already multiplied out.
	unlimited = 1 << 62
	// bytesPerStep bounds the memory that a step of the budget leaves in use.
	bytesPerStep = 48
)

func newExpander(ring *laurent.Ring, p *program, symbols int) *expander {
	x := &expander{
		Ring: ring, program: p, next: int32(symbols), undefined: -1,
		done: map[int32]laurent.Poly{}, divisors: map[int32]laurent.Poly{}, byKey: map[string]int32{},
	}
	x.leaf = func(g int32) laurent.Poly { return x.Symbol(p.gates[g].a) }
	return x
}

func (x *expander) newSymbol() int32 {
	x.next++
	return x.next - 1
}

// expand returns the reduced polynomial of a gate. A division by zero spends the budget.
func (x *expander) expand(g int32) (p laurent.Poly) {
	const stepsPerGate = 4
	p, seen := x.done[g]
	if seen || !x.Spend(stepsPerGate) {
		return p
	}
	switch step := x.program.gates[g]; step.op {
	case opConstant:
		p = x.Constant(x.program.constants[step.a])
	case opAdd:
		p = x.Add(x.expand(step.a), x.expand(step.b))
	case opSub:
		p = x.Sub(x.expand(step.a), x.expand(step.b))
	case opMul:
		p = x.Reduce(x.Mul(x.expand(step.a), x.expand(step.b)))
	case opNeg:
		p = x.Neg(x.expand(step.a))
	case opPow:
		if p = x.expand(step.a); step.b < 0 {
			p = x.invert(p, g)
		}
		p = x.Reduce(x.Pow(p, max(step.b, -step.b)))
	default:
		p = x.Reduce(x.leaf(g))
	}
	if !x.Spent() {
		x.done[g] = p
	}
	return p
}

// expandWithin is expand with a budget of its own, and reports whether that was enough.
// What has been multiplied out is kept, so it all counts towards the memory limit.
func (x *expander) expandWithin(env *work.Env, g int32, budget int64) (p laurent.Poly, ok bool) {
	x.Budget = budget
	p = x.expand(g)
	ok = !x.Spent()
	x.used += float64(budget - max(0, x.Budget))
	env.Reserve("multiplying out the arguments of functions", bytesPerStep*x.used)
	x.Budget = unlimited
	return p, ok
}

// invert returns 1/p, for gate g. Divisors that differ by a single term share a symbol.
func (x *expander) invert(p laurent.Poly, g int32) laurent.Poly {
	if zero := x.isZero(p); zero || x.Spent() {
		if zero {
			x.undefined, x.Budget = g, -1
		}
		return nil
	}
	scale := x.Inverse(laurent.Term{Monomial: x.Content(p), Coef: p[0].Coef})
	if len(p) == 1 {
		return laurent.Poly{scale}
	}
	if p = x.Scale(p, scale); x.Spent() {
		return nil
	}
	key := x.Key(p)
	symbol, seen := x.byKey[key]
	if !seen {
		symbol = x.newSymbol()
		x.byKey[key], x.divisors[symbol] = symbol, p
	}
	return x.Scale(x.Monomial(laurent.Monomial{{Symbol: symbol, Exponent: -1}}), scale)
}

func (x *expander) isDivisor(symbol int32) bool {
	_, is := x.divisors[symbol]
	return is
}

// clear multiplies the polynomials by one nonzero value, so that they have no
// divisors, no negative exponents and no common symbol.
func (x *expander) clear(polys []laurent.Poly) []laurent.Poly {
	polys = slices.Clone(polys)
	for {
		shift, last := x.Inverse(laurent.Term{Monomial: x.Content(polys...), Coef: x.Field.One()}), int32(-1)
		for k := range polys {
			if len(shift.Monomial) > 0 {
				polys[k] = x.Scale(polys[k], shift)
			}
			polys[k].Has(func(symbol int32) bool {
				if symbol > last && x.isDivisor(symbol) {
					last = symbol
				}
				return false
			})
		}
		if last < 0 || x.Spent() {
			return polys
		}
		for k := range polys {
			polys[k] = x.Substitute(polys[k], last, x.divisors[last])
		}
	}
}

// isZero reports whether a reduced polynomial is proved to have the value zero.
func (x *expander) isZero(p laurent.Poly) bool {
	if p.Has(x.isDivisor) {
		p = x.Reduce(x.clear([]laurent.Poly{p})[0])
	}
	return len(p) == 0 && !x.Spent()
}

// polyFormula writes a polynomial as a formula.
func polyFormula(p laurent.Poly, g *ground, symbol func(int32) *Formula) *Formula {
	terms := make([]*Formula, len(p))
	for k, term := range p {
		product := g.formula(term.Coef)
		for _, inverted := range []bool{false, true} {
			for _, factor := range term.Monomial {
				if factor.Exponent < 0 == inverted {
					product = times(product, raised(symbol(factor.Symbol), int(factor.Exponent)))
				}
			}
		}
		terms[k] = product
	}
	return Sum(terms...)
}
