package symbolic

import (
	"encoding/binary"
	"math/big"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix"
)

// maxGates bounds a program, so that its indices fit 32 bits with room to spare.
const maxGates = 1 << 29

var errTooManyGates = because(matrix.ErrTooLarge, "the formulas have more than 2^29 operations")

// gate is one step of a program. It refers only to earlier gates.
//
//	opConstant, opSymbol, opCall   a is an index into constants, the symbols or calls
//	opAdd, opSub, opMul            a and b are gates
//	opNeg                          a is a gate
//	opPow                          a is a gate, and b the exponent
type gate struct {
	op   operation
	a, b int32
}

type call struct {
	name string
	args []int32
}

// program is a straight-line program: all the formulas of a matrix, as one list of
// steps. It holds few pointers, so millions of gates cost the collector little.
type program struct {
	gates     []gate
	constants []any
	calls     []call
	names     []string // of the variables, which are the first symbols
}

// arguments returns the gates that gate g reads. The result may use room.
func (p *program) arguments(g int32, room *[2]int32) []int32 {
	step := p.gates[g]
	room[0], room[1] = step.a, step.b
	switch step.op {
	case opAdd, opSub, opMul:
		return room[:2]
	case opNeg, opPow:
		return room[:1]
	case opCall:
		return p.calls[step.a].args
	}
	return nil
}

// builder appends to a program.
type builder struct {
	program
	ground *ground

	// While sharing is positive, a gate that exists already is used again. That
	// costs a look-up, so a reader asks for it only inside calls.
	sharing   int
	shared    map[gate]int32
	variables map[string]int32 // this map and the next three give gates
	integers  map[int64]int32
	elements  map[string]int32
	applied   map[string]int32
}

func newBuilder(g *ground) *builder {
	return &builder{
		ground: g, shared: map[gate]int32{}, variables: map[string]int32{},
		integers: map[int64]int32{}, elements: map[string]int32{}, applied: map[string]int32{},
	}
}

func (b *builder) push(step gate) int32 {
	b.gates = append(b.gates, step)
	return int32(len(b.gates) - 1)
}

func (b *builder) emit(op operation, x, y int32) int32 {
	step := gate{op, x, y}
	if b.sharing == 0 {
		return b.push(step)
	}
	g, seen := b.shared[step]
	if !seen {
		g = b.push(step)
		b.shared[step] = g
	}
	return g
}

func (b *builder) add(x, y int32) int32 { return b.emit(opAdd, x, y) }
func (b *builder) mul(x, y int32) int32 { return b.emit(opMul, x, y) }
func (b *builder) inv(x int32) int32    { return b.emit(opPow, x, -1) }

// pow returns x to a power of any size.
func (b *builder) pow(x int32, exponent *big.Int) int32 {
	const chunk = 1 << 30
	if exponent.BitLen() <= 30 {
		return b.emit(opPow, x, int32(exponent.Int64()))
	}
	high, low := new(big.Int).QuoRem(exponent, big.NewInt(chunk), new(big.Int))
	return b.mul(b.pow(b.emit(opPow, x, chunk), high), b.pow(x, low))
}

func (b *builder) variable(name string) int32 {
	g, seen := b.variables[name]
	if !seen {
		name = string([]byte(name)) // or it would keep the whole text alive
		g = b.push(gate{op: opSymbol, a: int32(len(b.names))})
		b.variables[name], b.names = g, append(b.names, name)
	}
	return g
}

// newConstant adds an element without looking for an equal one.
func (b *builder) newConstant(value any) int32 {
	b.constants = append(b.constants, value)
	return b.push(gate{op: opConstant, a: int32(len(b.constants) - 1)})
}

func (b *builder) constant(value any) int32 {
	if number, ok := value.(*big.Rat); ok && b.ground.rational && number.IsInt() && number.Num().IsInt64() {
		g, _ := b.number(number) // Q has every number
		return g
	}
	text := b.ground.Format(value)
	g, seen := b.elements[text]
	if !seen {
		g = b.newConstant(value)
		b.elements[text] = g
	}
	return g
}

// number returns the gate of a rational, and whether the field has it.
func (b *builder) number(n *big.Rat) (g int32, ok bool) {
	short := n.IsInt() && n.Num().IsInt64()
	if short {
		if g, seen := b.integers[n.Num().Int64()]; seen {
			return g, true
		}
	}
	var value any = n
	if !b.ground.rational {
		var err error
		if value, err = b.ground.evaluate(&expr.Node{Op: expr.Number, Value: n}); err != nil {
			return 0, false
		}
	}
	if !short {
		return b.constant(value), true
	}
	g = b.newConstant(value)
	b.integers[n.Num().Int64()] = g
	return g, true
}

func (b *builder) call(name string, args ...int32) int32 {
	key := append([]byte(name), 0)
	for _, arg := range args {
		key = binary.LittleEndian.AppendUint32(key, uint32(arg))
	}
	g, seen := b.applied[string(key)]
	if !seen {
		b.calls = append(b.calls, call{string([]byte(name)), args})
		g = b.push(gate{op: opCall, a: int32(len(b.calls) - 1)})
		b.applied[string(key)] = g
	}
	return g
}

// checkCall refuses a call that the field would get wrong: it would reduce an
// exponent modulo its characteristic.
func (b *builder) checkCall(name string, args int) error {
	if isPower(name, args) && b.ground.Characteristic().Sign() > 0 {
		return because(matrix.ErrField, "an exponent must be an integer over %s", b.ground)
	}
	return nil
}

// formula adds a formula. done holds the gates of the parts that are added already.
func (b *builder) formula(a *Formula, done map[*Formula]int32) (g int32, err error) {
	if g, seen := done[a]; seen {
		return g, nil
	}
	args := make([]int32, max(2, len(a.args)))
	for k, arg := range a.args {
		if args[k], err = b.formula(arg, done); err != nil {
			return 0, err
		}
	}
	switch a.op {
	case opConstant:
		g, err = b.leaf(&expr.Node{Op: expr.Element, Name: a.name, Value: a.number})
	case opSymbol:
		g = b.variable(a.name)
	case opPow:
		g = b.emit(opPow, args[0], a.exponent)
	case opCall:
		g, err = b.call(a.name, args[:len(a.args)]...), b.checkCall(a.name, len(a.args))
	default:
		g = b.emit(a.op, args[0], args[1])
	}
	done[a] = g
	return g, err
}

// leaf adds the value of a constant tree.
func (b *builder) leaf(n *expr.Node) (int32, error) {
	if n.Value != nil {
		if g, ok := b.number(n.Value); ok {
			return g, nil
		}
		n = &expr.Node{Op: expr.Number, Value: n.Value, Start: n.Start}
	}
	value, err := b.ground.evaluate(n)
	if err != nil {
		return 0, err
	}
	return b.constant(value), nil
}

// translation says what became of the gates of a program that was copied.
type translation struct {
	to  []int32 // the new gate with the same value
	end []int32 // the number of new gates once this one was copied
}

// include copies a program. Each call becomes what replace returns for its gate
// and its new arguments.
func (b *builder) include(p *program, replace func(g int32, args []int32) int32) translation {
	t := translation{make([]int32, len(p.gates)), make([]int32, len(p.gates))}
	for g, step := range p.gates {
		switch step.op {
		case opConstant:
			t.to[g] = b.newConstant(p.constants[step.a])
		case opSymbol:
			t.to[g] = b.variable(p.names[step.a])
		case opNeg, opPow:
			t.to[g] = b.emit(step.op, t.to[step.a], step.b)
		case opCall:
			t.to[g] = replace(int32(g), t.all(p.calls[step.a].args))
		default:
			t.to[g] = b.emit(step.op, t.to[step.a], t.to[step.b])
		}
		t.end[g] = int32(len(b.gates))
	}
	return t
}

func (t translation) all(gates []int32) []int32 {
	translated := make([]int32, len(gates))
	for k, g := range gates {
		translated[k] = t.to[g]
	}
	return translated
}

// callAt returns the call that gate g makes.
func (p *program) callAt(g int32) call { return p.calls[p.gates[g].a] }

// reader turns gates back into formulas, which share parts as the gates do.
type reader struct {
	*program
	ground *ground
	done   map[int32]*Formula
}

func newReader(p *program, g *ground) *reader { return &reader{p, g, map[int32]*Formula{}} }

// entry returns the formula of a gate, or 0 for a negative one.
func (r *reader) entry(g int32) *Formula {
	if g < 0 {
		return Int(0)
	}
	a, seen := r.done[g]
	if seen {
		return a
	}
	var args []*Formula
	for _, arg := range r.arguments(g, new([2]int32)) {
		args = append(args, r.entry(arg))
	}
	switch step := r.gates[g]; step.op {
	case opConstant:
		a = r.ground.formula(r.constants[step.a])
	case opSymbol:
		a = Var(r.names[step.a])
	case opPow:
		a = args[0].Pow(int(step.b))
	case opCall:
		a = apply(r.calls[step.a].name, args...)
	default:
		a = compose(step.op, args...)
	}
	r.done[g] = a
	return a
}
