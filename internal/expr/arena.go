package expr

import "math/big"

// Arena parses one formula after another in the same memory, which spares a large
// matrix most of its allocations. A tree is valid only until the next call of Parse,
// and the values of its numbers, which may be shared, must not be changed.
type Arena struct {
	Grammar Grammar

	nodes    []Node
	args     []*Node
	pending  []*Node
	integers map[string]*big.Rat
}

// Parse is [Grammar.Parse].
func (a *Arena) Parse(text string) (*Node, error) {
	a.nodes, a.args = a.nodes[:0], a.args[:0]
	p := parser{grammar: a.Grammar, text: text, arena: a, pending: a.pending}
	tree, err := p.formula()
	a.pending = p.pending[:0]
	return tree, err
}

// mostInChunk bounds the nodes or arguments that an arena allocates at once.
const mostInChunk = 1 << 12

// newNode returns a copy of n. The arena may be nil, here and below.
func (a *Arena) newNode(n *Node) *Node {
	if a == nil {
		return new(*n)
	}
	if len(a.nodes) == cap(a.nodes) {
		a.nodes = make([]Node, 0, min(2*cap(a.nodes)+16, mostInChunk))
	}
	a.nodes = append(a.nodes, *n)
	return &a.nodes[len(a.nodes)-1]
}

// newArgs returns a copy of args.
func (a *Arena) newArgs(args ...*Node) []*Node {
	if a == nil || len(args) > mostInChunk {
		return append(make([]*Node, 0, len(args)), args...)
	}
	if len(a.args)+len(args) > cap(a.args) {
		a.args = make([]*Node, 0, min(2*cap(a.args)+len(args), mostInChunk))
	}
	start := len(a.args)
	a.args = append(a.args, args...)
	return a.args[start:len(a.args):len(a.args)]
}

// value returns the value of a number.
func (a *Arena) value(d Decimal) *big.Rat {
	const mostDigits = 4
	if a == nil || d.Exponent != 0 || len(d.Digits) > mostDigits {
		return d.Rat()
	}
	value, seen := a.integers[d.Digits]
	if !seen {
		if a.integers == nil {
			a.integers = map[string]*big.Rat{}
		}
		value = d.Rat()
		a.integers[d.Digits] = value
	}
	return value
}
