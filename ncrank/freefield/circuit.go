package freefield

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

type gateKind uint8

const (
	constantGate gateKind = iota // constants[number]
	variableGate                 // names[number]
	sumGate
	productGate
	scaleGate   // constants[number] times args[0]
	powerGate   // args[0] to the power number, which is 0 or above 1
	inverseGate // of args[0]
)

// gate is one distinct subformula. Its arguments are earlier gates.
type gate struct {
	kind   gateKind
	number int
	args   []int
	source *Formula // has the value of the gate; nil for a constant or a product
	entry  int      // of the matrix, where the gate first occurs
}

// circuit is the entries of a matrix with their constants worked out in the
// field, and with equal subformulas merged. It simplifies nothing else, so
// every inverse that was written is a gate, even one that is multiplied by 0.
type circuit[E any] struct {
	e         *kernel.Engine[E]
	matrix    *Matrix[E]
	gates     []gate
	constants []E
	names     []string
	outputs   []int // the gate of each entry
	inverses  int
}

// compiler builds a circuit.
type compiler[E any] struct {
	*circuit[E]
	byPointer map[*Formula]int
	byKey     map[string]int
	key       []byte
	err       error
}

func compile[E any](a *Matrix[E], env *work.Env) (*circuit[E], error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	c := compiler[E]{
		circuit:   &circuit[E]{e: kernel.New(a.field, env), matrix: a},
		byPointer: map[*Formula]int{}, byKey: map[string]int{},
	}
	env.Check()
	for _, at := range a.entries {
		if c.outputs = append(c.outputs, c.gateOf(at.formula)); c.err != nil {
			return nil, public(c.err)
		}
	}
	return c.circuit, nil
}

func (c *compiler[E]) gateOf(a *Formula) int {
	switch a.op {
	case expr.Variable:
		g, isNew := c.intern(gate{kind: variableGate, source: a}, a.name)
		if isNew {
			c.gates[g].number, c.names = len(c.names), append(c.names, a.name)
		}
		return g
	case expr.Number, expr.Element:
		value, err := expr.Evaluate(c.e.Field, &expr.Node{Op: a.op, Value: a.value, Name: a.name})
		if err != nil {
			c.err, value = err, c.e.One()
		}
		return c.constant(value)
	}
	g, known := c.byPointer[a]
	if !known {
		c.e.Env.Check()
		g = c.operation(a)
		c.byPointer[a] = g
	}
	return g
}

func (c *compiler[E]) operation(a *Formula) int {
	var (
		args      []int // those that are not constant
		constants []E
	)
	for _, arg := range a.operands() {
		if g := c.gateOf(arg); c.gates[g].kind == constantGate {
			constants = append(constants, c.constants[c.gates[g].number])
		} else {
			args = append(args, g)
		}
	}
	switch a.op {
	case expr.Power:
		return c.power(a, args, constants)
	case expr.Sum:
		return c.sum(a, args, constants)
	case expr.Negation:
		constants = append(constants, c.e.Neg(c.e.One()))
	}
	return c.product(a, args, constants)
}

func (c *compiler[E]) sum(a *Formula, args []int, constants []E) int {
	if len(constants) > 0 {
		args = append(args, c.constant(expr.Fold(constants, c.e.Add)))
	}
	if len(args) == 1 {
		return args[0]
	}
	slices.Sort(args)
	return c.add(gate{kind: sumGate, args: args, source: a})
}

func (c *compiler[E]) product(a *Formula, args []int, constants []E) int {
	if len(args) == 0 {
		return c.constant(expr.Fold(constants, c.e.Mul))
	}
	g := args[0]
	if len(args) > 1 {
		g = c.add(gate{kind: productGate, args: args})
	}
	if len(constants) == 0 {
		return g
	}
	scale := c.constant(expr.Fold(constants, c.e.Mul))
	return c.add(gate{kind: scaleGate, number: c.gates[scale].number, args: []int{g}, source: a})
}

func (c *compiler[E]) power(a *Formula, args []int, constants []E) int {
	if len(constants) > 0 {
		if a.exponent >= 0 || !c.e.IsZero(constants[0]) {
			return c.constant(field.Pow(c.e.Field, constants[0], big.NewInt(int64(a.exponent))))
		}
		// The search reports this inverse of zero, in its turn among the others.
		args = []int{c.constant(constants[0])}
	}
	g, exponent := args[0], a.exponent
	if exponent < 0 {
		inverse := (&Formula{op: expr.Power, args: a.args, exponent: -1}).measure()
		g, exponent = c.add(gate{kind: inverseGate, args: args, source: inverse}), -exponent
	}
	if exponent == 1 {
		return g
	}
	return c.add(gate{kind: powerGate, number: exponent, args: []int{g}, source: a})
}

func (c *compiler[E]) constant(value E) int {
	g, isNew := c.intern(gate{kind: constantGate}, c.e.Format(value))
	if isNew {
		c.gates[g].number, c.constants = len(c.constants), append(c.constants, value)
	}
	return g
}

func (c *compiler[E]) add(g gate) int {
	index, isNew := c.intern(g, "")
	if isNew && g.kind == inverseGate {
		c.inverses++
	}
	return index
}

// intern returns the one gate with the operation and arguments of g and the label.
func (c *compiler[E]) intern(g gate, label string) (index int, isNew bool) {
	c.key = binary.AppendUvarint(append(c.key[:0], byte(g.kind)), uint64(g.number))
	for _, arg := range g.args {
		c.key = binary.AppendUvarint(c.key, uint64(arg))
	}
	c.key = append(c.key, label...)
	if index, known := c.byKey[string(c.key)]; known {
		return index, false
	}
	const bytesPerGate = 256
	c.e.Env.Reserve("the circuit", bytesPerGate*float64(len(c.gates)))
	g.entry = len(c.outputs)
	c.byKey[string(c.key)], c.gates = len(c.gates), append(c.gates, g)
	return len(c.gates) - 1, true
}

// inverted returns the subformula under an inverse gate.
func (c *circuit[E]) inverted(g int) *Formula { return c.gates[g].source.args[0] }

// subject says, for a message, where a gate is.
func (c *circuit[E]) subject(g int) string {
	if c.matrix.rows == 1 && c.matrix.cols == 1 {
		return "the formula"
	}
	return placeName(c.matrix.entries[c.gates[g].entry])
}
