package expr

import (
	"strings"

	"github.com/edmonds/edmonds/internal/fault"
)

// Parse is [Grammar.Parse] in the [Linear] grammar.
func Parse(text string) (*Node, error) { return Linear.Parse(text) }

// Parse returns the syntax tree of a formula, or an [*Error]. Time and memory
// are linear in the length of text.
func (g Grammar) Parse(text string) (*Node, error) {
	p := parser{grammar: g, text: text}
	return p.formula()
}

func (p *parser) formula() (tree *Node, err error) {
	if err := p.grammar.checkLength(p.text); err != nil {
		return nil, err
	}
	p.advance()
	if p.next.kind == tokenEnd {
		p.fail(errorAt(0, fault.ErrSyntax, "the formula is empty"))
	}
	tree = p.sum()
	if p.next.kind != tokenEnd {
		p.unexpected("an operator")
	}
	if p.err != nil {
		return nil, p.err
	}
	return tree, nil
}

// checkLength counts the tokens of a long text, which takes far less time and
// memory than making its tree. It leaves other faults to the parser.
func (g Grammar) checkLength(text string) error {
	if len(text) <= MaxTokens {
		return nil
	}
	for count, at := 0, 0; ; count++ {
		next, err := g.scan(text, at)
		if err != nil || next.kind == tokenEnd {
			return nil
		}
		if count == MaxTokens {
			return errorAt(next.start, fault.ErrTooLarge, "the formula has more than %d symbols", MaxTokens)
		}
		at = next.end
	}
}

// parser descends recursively with one token of look-ahead. After the first
// error it sees only the end of the text, so every rule returns at once.
type parser struct {
	grammar Grammar
	text    string
	next    token
	end     int // of the last token taken
	depth   int
	calls   int   // that are open
	bits    int64 // of all numbers so far
	err     error
	arena   *Arena  // or nil
	pending []*Node // the arguments so far of the open sums and products
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.next = token{kind: tokenEnd, start: len(p.text), end: len(p.text)}
}

func (p *parser) unexpected(want string) {
	found := "the end of the formula"
	if p.next.kind != tokenEnd {
		found = Excerpt(p.text[p.next.start:p.next.end])
	}
	p.fail(errorAt(p.next.start, fault.ErrSyntax, "expected %s, found %s", want, found))
}

// advance takes the next token and returns it.
func (p *parser) advance() token {
	taken := p.next
	p.end = taken.end
	var err error
	if p.next, err = p.grammar.scan(p.text, p.end); err != nil {
		p.fail(err)
	}
	p.next.imaginary = taken.kind == tokenNumber && p.next.start == taken.end && isImaginaryUnit(p.next.text)
	return taken
}

// node returns a complete copy of a node, whose text began at start and has just ended.
func (p *parser) node(start int, from *Node) *Node {
	n := p.arena.newNode(from)
	n.Start, n.End = start, p.end
	n.Constant = n.Op != Variable && n.Op != Call
	total, largest := n.Bits, 0
	for _, arg := range n.Args {
		n.Constant = n.Constant && arg.Constant
		n.OnlyCommuting = n.OnlyCommuting || arg.OnlyCommuting
		total, largest = min(total+arg.Bits, MaxBits+1), max(largest, arg.Bits)
	}
	switch {
	case n.Op == Sum && !n.Constant:
		n.Bits = largest
	case n.Op == Power && n.Constant:
		n.Bits = int(min(int64(total)*int64(max(1, n.Exponent, -n.Exponent)), MaxBits+1))
	default:
		n.Bits = total
	}
	if n.Bits > MaxBits {
		p.fail(errorAt(start, fault.ErrTooLarge, "%s may need a number of more than %d bits", Excerpt(p.text[start:p.end]), MaxBits))
		n.Bits = 0
	}
	if p.bits += n.Cost(); OverBudget(p.bits, int64(p.end)) {
		p.fail(errorAt(start, fault.ErrTooLarge, "%s", OverBudgetReason))
	}
	return n
}

// Cost returns the bits that the node itself, without its arguments, counts
// towards [OverBudget].
func (n *Node) Cost() int64 {
	if n.Op == Number || n.Op == Power && n.Constant {
		return int64(n.Bits)
	}
	return 0
}

// OverBudgetReason is the cause to give when [OverBudget] is true.
const OverBudgetReason = "the exponents make the numbers too large in total (the limit is 16 MiB, and 16 bytes more for each byte read)"

// OverBudget reports whether numbers of that many bits in all are out of
// proportion to the bytes of text that gave them. Without this bound, a short
// file that repeats 1e9999 could fill the memory.
func OverBudget(bits, bytes int64) bool { return bits > 1<<27+128*bytes }

func (p *parser) sum() *Node {
	start := p.next.start
	first := p.product()
	if p.next.kind != '+' && p.next.kind != '-' {
		return first
	}
	base := len(p.pending)
	p.pending = append(p.pending, first)
	for p.next.kind == '+' || p.next.kind == '-' {
		sign := p.advance()
		term := p.product()
		if sign.kind == '-' {
			term = p.node(sign.start, &Node{Op: Negation, Args: p.arena.newArgs(term)})
		}
		p.pending = append(p.pending, term)
	}
	return p.node(start, &Node{Op: Sum, Args: p.takePending(base)})
}

// takePending removes the pending arguments from base on, and returns them.
func (p *parser) takePending(base int) []*Node {
	args := p.arena.newArgs(p.pending[base:]...)
	p.pending = p.pending[:base]
	return args
}

func (p *parser) product() *Node {
	start, base := p.next.start, len(p.pending)
	for factor := p.signed(); ; {
		kind := p.next.kind
		more := kind == '*' || kind == '/' || kind == tokenName || kind == tokenElement || kind == '('
		if !more && len(p.pending) == base {
			return factor
		}
		p.pending = append(p.pending, factor)
		switch {
		case !more:
			return p.node(start, &Node{Op: Product, Args: p.takePending(base)})
		case kind == '*':
			p.advance()
			factor = p.signed()
		case kind == '/':
			factor = p.divisor(start, p.pending[base:])
		default:
			factor = p.power()
		}
	}
}

// divisor reads "/c" in the product that began at start, and returns c^-1.
func (p *parser) divisor(start int, factors []*Node) *Node {
	slash := p.advance()
	from := p.next.start
	divisor := p.signed()
	parenthesised := strings.Contains(p.text[from:max(from, min(divisor.Start+1, p.end))], "(")
	if !divisor.Constant && !p.grammar.allowsQuotient(factors, parenthesised) {
		p.fail(errorAt(slash.start, fault.ErrAmbiguous,
			"the quotient %s is ambiguous, because variables do not commute: for a/b write a*b^-1 or b^-1*a",
			Excerpt(p.text[start:p.end])))
	}
	if kind := p.next.kind; p.next.start == p.end && (kind == tokenName || kind == tokenElement || kind == '(') {
		p.fail(errorAt(slash.start, fault.ErrAmbiguous,
			"%s is ambiguous, because the divisor may or may not go on: for half of x write 1/2*x or x/2",
			Excerpt(p.text[start:p.next.end])))
	}
	ordered := divisor.Constant || Free.allowsQuotient(factors, parenthesised)
	return p.node(from, &Node{Op: Power, Exponent: -1, Args: p.arena.newArgs(divisor), OnlyCommuting: !ordered})
}

func (p *parser) signed() *Node {
	start, negative := p.next.start, false
	for p.next.kind == '+' || p.next.kind == '-' {
		negative = negative != (p.advance().kind == '-')
	}
	operand := p.power()
	if negative {
		return p.node(start, &Node{Op: Negation, Args: p.arena.newArgs(operand)})
	}
	return operand
}

func (p *parser) power() *Node {
	start := p.next.start
	base := p.primary()
	if p.next.kind != '^' && p.next.kind != tokenSuperscript {
		return base
	}
	n := Node{Op: Power, Args: p.arena.newArgs(base)}
	switch mark := p.advance(); {
	case mark.kind == tokenSuperscript:
		n.Exponent = mark.exponent
	case p.grammar == Commuting && !p.integerFollows():
		args := p.arena.newArgs(base, p.generalExponent())
		n = Node{Op: Call, Name: PowerName, Args: args, OnlyCommuting: true}
	default:
		n.Exponent = p.exponent()
	}
	if p.next.kind == '^' || p.next.kind == tokenSuperscript {
		p.fail(errorAt(p.next.start, fault.ErrAmbiguous, "a power of a power is ambiguous: add parentheses, as in (x^2)^3"))
	}
	return p.node(start, &n)
}

func (p *parser) exponent() int {
	var closer rune
	switch p.next.kind {
	case '(':
		closer = ')'
	case '{':
		closer = '}'
	}
	if closer != 0 {
		p.advance()
	}
	sign := 1
	if (p.next.kind == '+' || p.next.kind == '-') && p.advance().kind == '-' {
		sign = -1
	}
	if p.next.kind != tokenNumber || skipDigits(p.text, p.next.start) != p.next.end {
		p.unexpected("an integer exponent")
		return 0
	}
	digits := p.advance()
	exponent, err := parseExponent(p.text[digits.start:digits.end], digits.start)
	if err != nil {
		p.fail(err)
	}
	if closer != 0 {
		if p.next.kind != closer {
			p.unexpected(Excerpt(string(closer)) + " after the integer exponent")
		}
		p.advance()
	}
	return sign * exponent
}

func (p *parser) primary() *Node {
	switch start := p.next.start; p.next.kind {
	case tokenNumber:
		value := p.arena.value(p.advance().number)
		return p.node(start, &Node{Op: Number, Value: value, Bits: bits(value)})
	case tokenElement:
		text := p.advance().text
		return p.node(start, &Node{Op: Element, Name: text, Bits: min(len(text), MaxBits)*10/3 + 1})
	case tokenName:
		return p.named()
	case '(':
		return p.parenthesised()
	}
	p.unexpected(`a number, a name or "("`)
	return &Node{Constant: true}
}

// named reads a variable or a call of inv.
func (p *parser) named() *Node {
	name := p.advance()
	if p.grammar == Commuting {
		if n := p.application(name); n != nil {
			return n
		}
	}
	switch {
	case name.text == "inv" && p.next.kind == '(':
		return p.node(name.start, &Node{Op: Power, Exponent: -1, Args: p.arena.newArgs(p.parenthesised())})
	case p.next.kind == '(' && p.next.start == name.end:
		p.fail(errorAt(name.start, fault.ErrAmbiguous,
			"%s looks like a function, which needs commuting variables (-commute, or package symbolic); "+
				"for a product write %s", Excerpt(name.text+"(…)"), Excerpt(name.text+"*(…)")))
	case Reserved(name.text):
		p.fail(errorAt(name.start, fault.ErrSyntax, "%s is not a number, and cannot be the name of a variable", Excerpt(name.text)))
	}
	return p.node(name.start, &Node{Op: Variable, Name: name.text})
}

// parenthesised reads a sum in parentheses or, inside a call, a tuple.
func (p *parser) parenthesised() *Node {
	start := p.next.start
	items := p.list(')', p.calls > 0)
	if len(items) == 1 {
		return items[0]
	}
	return p.node(start, &Node{Op: Call, Args: items})
}
