package symbolic

import (
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/laurent"
)

// exponential is the symbol exp(step·monomial).
type exponential struct {
	monomial laurent.Monomial
	step     *big.Rat
	gate     int32
}

// writer emits the program of the model.
type writer struct {
	*lowering
	b *builder

	exponentials map[string]*exponential // by the key of the monomial
	inOrder      []*exponential
	atomGates    map[int32]int32
	piSymbol     int // or −1

	// The roots of unity have orders that divide turns.
	turns *big.Int
	roots []root
}

// writeOut replaces the program by one with no calls.
func (l *lowering) writeOut() error {
	w := &writer{
		lowering: l, b: l.newBuilder(), piSymbol: -1, turns: big.NewInt(1),
		exponentials: map[string]*exponential{}, atomGates: map[int32]int32{},
	}
	w.chooseExponentials()
	if err := w.chooseRoots(); err != nil {
		return err
	}
	t := w.b.include(l.program, func(g int32, _ []int32) int32 {
		l.env.Check()
		if m := l.meanings[g]; m.function.exponential() {
			return w.quotient(m.function, w.exp(m.exponent))
		}
		return w.product(l.meanings[g].value)
	})
	l.advance(&w.b.program, t)
	w.listAssumptions()
	return nil
}

func (w *writer) newSymbol(e extra) int32 {
	w.extras = append(w.extras, e)
	return w.b.push(gate{op: opSymbol, a: int32(w.symbols() - 1)})
}

// asTurn returns c/2 for a term c·I·π, whose exponential is that fraction of a full
// turn, and nil for any other term.
func (w *writer) asTurn(term laurent.Term) *big.Rat {
	has := func(kind atomKind) bool {
		return slices.ContainsFunc(term.Monomial, func(f laurent.Factor) bool {
			return f.Exponent == 1 && w.kind(f.Symbol) == kind
		})
	}
	if len(term.Monomial) != 2 || !has(atomPi) || !has(atomUnit) {
		return nil
	}
	return new(big.Rat).Mul(term.Coef.(*big.Rat), big.NewRat(1, 2))
}

func lcm(a, b *big.Int) *big.Int {
	multiple := new(big.Int).GCD(nil, nil, a, b)
	return multiple.Mul(multiple.Quo(b, multiple), a)
}

// chooseExponentials gives a symbol to each monomial of the exponents, and finds
// the roots of unity that they need.
func (w *writer) chooseExponentials() {
	if _, used := w.byKey[unitName]; used {
		w.turns = big.NewInt(4)
	}
	for _, g := range w.calls {
		w.env.Check()
		for _, term := range w.meanings[g].exponent {
			if turn := w.asTurn(term); turn != nil {
				w.turns = lcm(w.turns, turn.Denom())
				continue
			}
			key, coef := term.Monomial.Key(), term.Coef.(*big.Rat)
			e := w.exponentials[key]
			if e == nil {
				e = &exponential{monomial: term.Monomial, step: new(big.Rat)}
				w.exponentials[key], w.inOrder = e, append(w.inOrder, e)
			}
			numerator := new(big.Int).GCD(nil, nil, e.step.Num(), coef.Num())
			e.step = new(big.Rat).SetFrac(numerator, lcm(e.step.Denom(), coef.Denom()))
		}
	}
	for _, e := range w.inOrder {
		e.gate = w.newSymbol(extra{formula: w.formulaOf(e)})
	}
}

func (w *writer) formulaOf(e *exponential) *Formula {
	return apply("exp", polyFormula(laurent.Poly{{Monomial: e.monomial, Coef: e.step}}, w.ground, w.atomFormula))
}

// exp emits the exponential of a multiplied-out exponent.
func (w *writer) exp(exponent laurent.Poly) int32 {
	value := w.b.constant(w.ground.one)
	for _, term := range exponent {
		if turn := w.asTurn(term); turn != nil {
			value = w.b.mul(value, w.rootOfUnity(turn))
			continue
		}
		e := w.exponentials[term.Monomial.Key()]
		value = w.b.mul(value, w.b.pow(e.gate, new(big.Rat).Quo(term.Coef.(*big.Rat), e.step).Num()))
	}
	return value
}

// quotient emits a function of the exponential with the given gate.
func (w *writer) quotient(f function, exponential int32) int32 {
	b := w.b
	emit := func(s side) int32 {
		if s == sideOne {
			return b.constant(w.ground.one)
		}
		if s == sideExp {
			return exponential
		}
		op, scale := opAdd, b.constant(big.NewRat(1, 2))
		if s == sideOdd {
			op = opSub
		}
		if s == sideOdd && f.circular {
			scale = b.mul(scale, w.rootOfUnity(big.NewRat(3, 4)))
		}
		return b.mul(scale, b.emit(op, exponential, b.inv(exponential)))
	}
	if f.below == sideOne {
		return emit(f.above)
	}
	return b.mul(emit(f.above), b.inv(emit(f.below)))
}

// product emits zero or one term, each of whose atoms has exponent 1.
func (w *writer) product(p laurent.Poly) int32 {
	if len(p) == 0 {
		return w.b.constant(w.ground.Zero())
	}
	value := w.b.constant(p[0].Coef)
	for _, factor := range p[0].Monomial {
		value = w.b.mul(value, w.atomGate(factor.Symbol))
	}
	return value
}

func (w *writer) atomGate(symbol int32) int32 {
	g, seen := w.atomGates[symbol]
	if seen {
		return g
	}
	switch a := w.atoms[symbol]; a.kind {
	case atomUnit:
		g = w.rootOfUnity(big.NewRat(1, 4))
	case atomRadical:
		g = w.radical(a.square)
	case atomPi:
		w.piSymbol = w.symbols()
		fallthrough
	default:
		g = w.newSymbol(extra{formula: a.formula})
	}
	w.atomGates[symbol] = g
	return g
}

// listAssumptions lists the exponentials whose independence no theorem gives.
func (w *writer) listAssumptions() {
	has := func(e *exponential, kind atomKind) bool {
		return slices.ContainsFunc(e.monomial, func(f laurent.Factor) bool { return w.kind(f.Symbol) == kind })
	}
	var constants []*exponential
	withPi := w.piSymbol >= 0 && w.live()[w.piSymbol]
	for _, e := range w.inOrder {
		switch {
		case has(e, atomDoubtful):
			w.assumeIndependent(w.formulaOf(e))
		case !has(e, atomFree):
			constants, withPi = append(constants, e), withPi || has(e, atomPi)
		}
	}
	if len(constants) == 1 && len(constants[0].monomial) == 1 && has(constants[0], atomPi) &&
		constants[0].monomial[0].Exponent == 1 {
		return // π and exp(π) are independent (Nesterenko, 1996)
	}
	for _, e := range constants {
		if withPi { // whether even e and π are independent is an open problem
			w.assumeIndependent(w.formulaOf(e))
		}
		for _, name := range eulerSpellings {
			if len(e.monomial) == 0 && slices.Contains(w.names, name) && !w.assumed[name+isEuler] {
				w.assume(name + " is a variable, and not exp(1)")
			}
		}
	}
}
