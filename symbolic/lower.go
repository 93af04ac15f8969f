package symbolic

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/edmonds/edmonds/internal/laurent"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// This file and the next two turn a matrix with functions into a model, which has
// only arithmetic. Take cos(t + pi/3) and sin(2*t).
//
// Each is written through exponentials: of I·t + I·π/3, and of 2·I·t. To see how
// those are related, the exponents are multiplied out into sums of monomials with
// rational coefficients. Here the monomials are I·t and I·π.
//
//   - exp(c·I·π) is a root of unity, which becomes an algebraic symbol.
//   - Any other monomial m gets one new symbol, exp(c·m), where c is the greatest
//     rational that divides all the coefficients that m has. Here it is w = exp(I·t).
//
// So the two exponentials are w·ζ and w², and every addition theorem now holds by
// plain algebra. No identity is lost: distinct monomials are linearly independent
// over Q, even modulo constants, so by Ax's theorem (1971) their exponentials are
// algebraically independent of each other and of the variables. For constant
// monomials, as in exp(1) and cos(√2), that is the Lindemann–Weierstrass theorem.
// Where neither theorem applies, independence is listed as an assumption.

// argumentSteps is the budget for multiplying out one argument. It decides which
// symbols a matrix has, so stored results depend on it: it must not change.
const argumentSteps = 1 << 18

// atomKind says what a symbol in a multiplied-out argument stands for.
type atomKind uint8

const (
	atomDoubtful atomKind = iota // a divisor or an inner function, which may be related to the others
	atomFree                     // a variable, or something that is assumed or known to behave as one
	atomPi
	atomUnit
	atomRadical
)

type atom struct {
	kind    atomKind
	formula *Formula
	square  *big.Int // of a radical
}

// meaning is what a call was found to be.
type meaning struct {
	value laurent.Poly // in atoms
	// For exp, sin and their like, value is a doubtful atom and these are set.
	function function
	exponent laurent.Poly
}

type lowering struct {
	*model
	ground *ground
	x      *expander
	reader *reader

	atoms     map[int32]atom // but for variables and divisors
	byKey     map[string]int32
	meanings  map[int32]*meaning // by gate
	calls     []int32            // the gates of the meanings, ascending
	radicands map[int32]*big.Rat // by the gate of a square root
	base      []*big.Int         // see coprimeBase
	assumed   map[string]bool
}

// lower returns the model of a matrix.
func lower(a *formulaMatrix, env *work.Env) (*model, error) {
	const bytesPerGate = 40
	env.Check()
	env.Reserve("evaluating the formulas", bytesPerGate*float64(len(a.gates))+24*float64(a.rows+a.cols))
	m := &model{program: &a.program, source: a, entries: a.entries, env: env}
	if len(a.calls) == 0 {
		return m, nil
	}
	l := &lowering{
		model: m, ground: a.ground, atoms: map[int32]atom{}, byKey: map[string]int32{},
		meanings: map[int32]*meaning{}, radicands: map[int32]*big.Rat{}, assumed: map[string]bool{},
	}
	if a.ground.rational {
		l.rewritePowers()
		if err := l.findRadicands(); err != nil {
			return nil, err
		}
	}
	if err := l.interpretCalls(); err != nil {
		return nil, err
	}
	l.separateFractions()
	if err := l.writeOut(); err != nil {
		return nil, err
	}
	if len(m.gates) > maxGates {
		return nil, errTooManyGates
	}
	slices.Sort(m.assumptions)
	return m, nil
}

func (l *lowering) assume(text string) {
	if !l.assumed[text] {
		l.assumed[text] = true
		l.assumptions = append(l.assumptions, text)
	}
}

func (l *lowering) assumeIndependent(a *Formula) { l.assume(a.excerpt() + " is an independent symbol") }

// newBuilder returns a builder whose variables have the same numbers.
func (l *lowering) newBuilder() *builder {
	b := newBuilder(l.ground)
	for _, name := range l.names {
		b.variable(name)
	}
	return b
}

// rationalParts returns a function that gives the rational term of a gate, and
// whether it has no other. To it every call is a new symbol.
func (l *lowering) rationalParts() func(g int32) (part *big.Rat, whole bool) {
	x := newExpander(laurent.NewRing(l.ground.Field, l.env, 0), l.program, len(l.gates))
	x.leaf = x.Symbol
	return func(g int32) (*big.Rat, bool) {
		p, ok := x.expandWithin(l.env, g, argumentSteps)
		for _, term := range p {
			if len(term.Monomial) == 0 && ok {
				return term.Coef.(*big.Rat), len(p) == 1
			}
		}
		return new(big.Rat), len(p) == 0 && ok
	}
}

// rewritePowers writes b^u as b^k times sqrt(b) or exp((u − k)·log(b)), where k is
// the whole part of the rational term of u.
func (l *lowering) rewritePowers() {
	p := l.program
	if !slices.ContainsFunc(p.calls, func(c call) bool { return isPower(c.name, len(c.args)) }) {
		return
	}
	b, rationalPart, reader := l.newBuilder(), l.rationalParts(), newReader(p, l.ground)
	euler := l.eulerNames(b, rationalPart)
	t := b.include(p, func(g int32, args []int32) int32 {
		c := p.callAt(g)
		switch {
		case c.name == "log" && len(args) == 1 && args[0] == euler:
			return b.constant(l.ground.one)
		case isPower(c.name, len(args)) && args[0] == euler:
			return b.call("exp", args[1])
		case !isPower(c.name, len(args)):
			return b.call(c.name, args...)
		}
		part, whole := rationalPart(c.args[1])
		floor := new(big.Int).Div(part.Num(), part.Denom())
		power := b.pow(args[0], floor)
		switch {
		case whole && part.IsInt():
			return power
		case whole && part.Denom().Cmp(big.NewInt(2)) == 0:
			return b.mul(power, b.call("sqrt", args[0]))
		}
		l.assume(reader.entry(g).excerpt() + " is an exponential of " + apply("log", reader.entry(c.args[0])).excerpt())
		rest := b.emit(opSub, args[1], b.constant(new(big.Rat).SetInt(floor)))
		return b.mul(power, b.call("exp", b.mul(rest, b.call("log", args[0]))))
	})
	l.advance(&b.program, t)
}

// eulerNames makes a variable E or e stand for exp(1) if it has a formula as its
// exponent, which is how Mathematica and Sage print exp. It returns the gate of
// exp(1), or −1 if there is no such variable.
func (l *lowering) eulerNames(b *builder, rationalPart func(int32) (*big.Rat, bool)) int32 {
	euler := int32(-1)
	for _, c := range l.program.calls {
		if !isPower(c.name, len(c.args)) || l.gates[c.args[0]].op != opSymbol {
			continue
		}
		name := l.names[l.gates[c.args[0]].a]
		if _, whole := rationalPart(c.args[1]); !whole && slices.Contains(eulerSpellings, name) {
			euler = b.call("exp", b.constant(l.ground.one))
			b.variables[name] = euler
			l.assume(name + isEuler)
		}
	}
	return euler
}

var eulerSpellings = []string{"E", "e"}

const isEuler = " is exp(1)"

// findRadicands finds the square roots of rationals, and a base for them all.
func (l *lowering) findRadicands() error {
	rationalPart := l.rationalParts()
	var integers []*big.Int
	for g, step := range l.gates {
		if step.op != opCall {
			continue
		}
		if c := l.program.calls[step.a]; c.name == "sqrt" && len(c.args) == 1 {
			if value, whole := rationalPart(c.args[0]); whole {
				l.radicands[int32(g)] = value
				integers = append(integers, integerRadicand(value))
			}
		}
	}
	if l.base = coprimeBase(l.env, integers); l.base == nil {
		return because(matrix.ErrTooLarge, "the square roots have more than %d independent radicands", maxRadicands)
	}
	return nil
}

// interpretCalls finds the meaning of each call, from the innermost outwards.
func (l *lowering) interpretCalls() error {
	l.reader = newReader(l.program, l.ground)
	l.x = newExpander(laurent.NewRing(l.ground.Field, l.env, 0), l.program, len(l.names))
	variable := l.x.leaf
	l.x.leaf = func(g int32) laurent.Poly {
		if l.gates[g].op == opSymbol {
			return variable(g)
		}
		return l.meanings[g].value
	}
	for g, step := range l.gates {
		if step.op == opCall {
			l.meanings[int32(g)] = l.interpret(int32(g))
			l.calls = append(l.calls, int32(g))
		}
		if l.x.undefined >= 0 {
			return l.undefined(l.x.undefined)
		}
	}
	return nil
}

func (l *lowering) interpret(g int32) *meaning {
	c := l.callAt(g)
	l.x.Budget = unlimited
	if radicand, ok := l.radicands[g]; ok {
		return &meaning{value: l.squareRoot(radicand)}
	}
	switch {
	case l.ground.rational && len(c.args) == 0 && c.name == unitName:
		return &meaning{value: l.unit()}
	case l.ground.unit != nil && len(c.args) == 0 && c.name == unitName:
		return &meaning{value: l.x.Constant(l.ground.unit)}
	case l.ground.rational && len(c.args) == 0:
		return &meaning{value: l.atom(piName, atom{kind: atomPi, formula: Pi()})}
	}
	key, args := strconv.Quote(c.name), make([]laurent.Poly, len(c.args))
	for k, arg := range c.args {
		args[k] = l.argument(arg)
		key += "(" + l.x.Key(args[k])
	}
	f, ok := known(c.name, len(args))
	if !ok || !f.exponential() || !l.ground.rational {
		if _, seen := l.byKey[key]; !seen {
			l.assumeIndependent(l.reader.entry(g))
		}
		return &meaning{value: l.atom(key, atom{kind: atomFree, formula: l.reader.entry(g)})}
	}
	if f.circular {
		args[0] = l.x.Reduce(l.x.Mul(args[0], l.unit()))
	}
	return &meaning{value: l.atom(key, atom{formula: l.reader.entry(g)}), function: f, exponent: args[0]}
}

// argument multiplies a gate out. If it is too large, it becomes a doubtful atom.
func (l *lowering) argument(g int32) laurent.Poly {
	p, ok := l.x.expandWithin(l.env, g, argumentSteps)
	if !ok {
		p = l.atom("gate "+strconv.Itoa(int(g)), atom{formula: l.reader.entry(g)})
		l.x.done[g] = p
	}
	return p
}

// atom returns the symbol with a key, and describes it if it is new.
func (l *lowering) atom(key string, a atom) laurent.Poly {
	symbol, seen := l.byKey[key]
	if !seen {
		symbol = l.x.newSymbol()
		l.byKey[key], l.atoms[symbol] = symbol, a
		if a.square != nil {
			l.x.SetSquare(symbol, new(big.Rat).SetInt(a.square))
		}
	}
	return l.x.Symbol(symbol)
}

func (l *lowering) unit() laurent.Poly {
	return l.atom(unitName, atom{kind: atomUnit, formula: I(), square: big.NewInt(-1)})
}

func (l *lowering) kind(symbol int32) atomKind {
	if int(symbol) < len(l.names) {
		return atomFree
	}
	return l.atoms[symbol].kind
}

func (l *lowering) atomFormula(symbol int32) *Formula {
	if int(symbol) < len(l.names) {
		return Var(l.names[symbol])
	}
	a, seen := l.atoms[symbol]
	if !seen {
		a.formula = polyFormula(l.x.divisors[symbol], l.ground, l.atomFormula)
		l.atoms[symbol] = a
	}
	return a.formula
}

// separateFractions removes the divisors from the exponents, where it can.
//
// The exponents x/(x + 1) and 1/(x + 1) add up to 1, which their monomials hide. So
// each exponent is put over one common denominator Q, and its numerator is divided
// by Q. What remains are monomials, and monomials over Q that the first term of Q
// does not divide. Those are linearly independent.
func (l *lowering) separateFractions() {
	x := l.x
	bound := func(symbol int32) bool { return l.kind(symbol) != atomFree }
	plainDivisor := func(symbol int32) bool { return x.isDivisor(symbol) && !x.divisors[symbol].Has(bound) }
	var exponents []laurent.Poly
	for _, g := range l.calls {
		exponents = append(exponents, l.meanings[g].exponent)
	}
	if !slices.ContainsFunc(exponents, func(p laurent.Poly) bool { return p.Has(plainDivisor) }) {
		return
	}
	x.Budget = argumentSteps
	defer func() { x.Budget = unlimited }()
	lowest := laurent.Term{Monomial: x.Content(append(exponents, x.One())...), Coef: l.ground.one}
	shift := x.Inverse(lowest)
	// The denominator is the part of the shift that is made of variables.
	lowest.Monomial = slices.DeleteFunc(slices.Clone(lowest.Monomial), func(f laurent.Factor) bool {
		return !bound(f.Symbol) || plainDivisor(f.Symbol)
	})
	numerator := func(p laurent.Poly) laurent.Poly {
		p = x.Scale(p, shift)
		for symbol := int32(0); symbol < x.next && len(p) > 0 && x.Spend(1); symbol++ {
			if plainDivisor(symbol) {
				p = x.Substitute(p, symbol, x.divisors[symbol])
			}
		}
		return p
	}
	denominator := numerator(laurent.Poly{lowest})
	if x.Spent() {
		return
	}
	over := l.atom("denominator", atom{kind: atomFree, formula: polyFormula(denominator, l.ground, l.atomFormula)})
	for k, p := range exponents {
		quotient, remainder := x.DivMod(numerator(p), denominator)
		exponents[k] = x.Scale(x.Add(quotient, x.Scale(remainder, x.Inverse(over[0]))), lowest)
	}
	if !x.Spent() {
		for k, g := range l.calls {
			l.meanings[g].exponent = exponents[k]
		}
	}
}
