package symbolic

import (
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/laurent"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/internal/work"
)

// model is a matrix with its functions written out: a program with no calls, over
// symbols. The symbols are the variables and then the extras. Those that are not
// algebraic are algebraically independent, given the assumptions.
type model struct {
	*program
	source  *formulaMatrix
	entries *sparse.Matrix[int32]
	env     *work.Env

	extras      []extra
	assumptions []string
	stages      []translation // from the source's program to this one
}

// extra is a symbol that is not a variable. It is algebraic if it has a square, or
// an order, which is a power of prime. The algebraic symbols generate a field whose
// degree is the product of their degrees.
type extra struct {
	formula      *Formula
	square       *big.Int
	order, prime *big.Int
}

func (e extra) algebraic() bool { return e.square != nil || e.order != nil }

func (m *model) symbols() int { return len(m.names) + len(m.extras) }

// extra returns the zero value for a variable.
func (m *model) extra(symbol int32) extra {
	if k := int(symbol) - len(m.names); k >= 0 {
		return m.extras[k]
	}
	return extra{}
}

func (m *model) symbolFormula(symbol int32) *Formula {
	if int(symbol) < len(m.names) {
		return Var(m.names[symbol])
	}
	return m.extra(symbol).formula
}

func (m *model) symbolNames() []string {
	names := append(make([]string, 0, m.symbols()), m.names...)
	for _, e := range m.extras {
		names = append(names, e.formula.excerpt())
	}
	return names
}

// transpose returns the model of the transposed matrix, with the same symbols.
func (m *model) transpose() *model {
	t := *m
	t.source, t.entries = m.source.transpose(), m.entries.Transpose()
	return &t
}

// advance replaces the program by a translation of it.
func (m *model) advance(p *program, t translation) {
	entries := *m.entries
	entries.Value = t.all(entries.Value)
	m.program, m.entries, m.stages = p, &entries, append(m.stages, t)
}

// live marks the symbols that the entries depend on.
func (m *model) live() []bool {
	needed, live := make([]bool, len(m.gates)), make([]bool, m.symbols())
	for _, g := range m.entries.Value {
		needed[g] = true
	}
	var room [2]int32
	for g, step := range slices.Backward(m.gates) {
		if !needed[g] {
			continue
		}
		if step.op == opSymbol {
			live[step.a] = true
		}
		for _, arg := range m.arguments(int32(g), &room) {
			needed[arg] = true
		}
	}
	return live
}

// expander returns an expander that knows the relations of the algebraic symbols.
// The budget is cut to what the memory limit can hold.
func (m *model) expander(budget float64) *expander {
	for budget = min(budget, 1<<50); budget > 1 && !m.env.Allows(budget*bytesPerStep); {
		budget /= 2
	}
	ring := laurent.NewRing(m.source.ground.Field, m.env, int64(budget))
	for k, e := range m.extras {
		switch symbol := int32(len(m.names) + k); {
		case e.square != nil:
			ring.SetSquare(symbol, new(big.Rat).SetInt(e.square))
		case e.order != nil && e.order.Cmp(big.NewInt(laurent.MaxExponent)) <= 0:
			ring.SetOrder(symbol, int32(e.order.Int64()), int32(e.prime.Int64()))
		}
	}
	return newExpander(ring, m.program, m.symbols())
}

// undefined returns the error for a gate that divides by zero.
func (m *model) undefined(g int32) error {
	for _, stage := range slices.Backward(m.stages) {
		origin, _ := slices.BinarySearch(stage.end, g+1)
		g = int32(origin)
	}
	a := m.source
	tainted := make([]bool, len(a.gates))
	tainted[g] = true
	var room [2]int32
	for later := g + 1; int(later) < len(a.gates); later++ {
		tainted[later] = slices.ContainsFunc(a.arguments(later, &room), func(arg int32) bool { return tainted[arg] })
	}
	fault := &UndefinedError{Part: a.reader().entry(g)}
	for i := a.rows - 1; i >= 0; i-- {
		cols, gates := a.entries.Row(i)
		if k := slices.IndexFunc(gates, func(entry int32) bool { return tainted[entry] }); k >= 0 {
			fault.Row, fault.Col = i, int(cols[k])
		}
	}
	return fault
}
