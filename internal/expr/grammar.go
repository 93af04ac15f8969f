package expr

import (
	"slices"
	"strings"

	"github.com/edmonds/edmonds/internal/fault"
)

// Grammar says how much a formula may hold. Each grammar takes all that the one
// before it takes.
type Grammar uint8

const (
	// Linear lets only a constant be a divisor.
	Linear Grammar = iota
	// Reciprocal also takes a constant over anything outside parentheses, as in
	// 1/x and 2/x^3.
	Reciprocal
	// Free takes a constant over anything. Such a quotient has one reading even
	// if the variables do not commute.
	Free
	// Commuting takes every quotient, and these, each of which is a [Call]:
	//
	//   - an application, f(a, b) or Sin[a];
	//   - a tuple among its arguments, which is a call with no name;
	//   - a power whose exponent is not a plain integer, which is a call of [PowerName];
	//   - the names I, im, pi, Pi and π, with no arguments;
	//   - i or j straight after a number, with no arguments.
	Commuting
)

// PowerName is the Name of the [Call] for base^exponent.
const PowerName = "pow"

// IsConstantName reports whether the [Commuting] grammar sets a name apart.
func IsConstantName(name string) bool {
	return name == "I" || name == "im" || name == "pi" || name == "Pi" || name == "π"
}

// allowsQuotient reports whether the product of factors may be divided by a
// divisor that has a variable.
func (g Grammar) allowsQuotient(factors []*Node, parenthesised bool) bool {
	if g == Commuting {
		return true
	}
	for _, factor := range slices.Backward(factors) { // backwards, so that x/y/z/… takes linear time
		if !factor.Constant {
			return false
		}
	}
	return g == Free || g == Reciprocal && !parenthesised
}

// application reads what the Commuting grammar makes of a name that has just
// been taken. It returns nil if the name is no more than a variable.
func (p *parser) application(name token) *Node {
	if strings.HasSuffix(name.text, "]") && Reserved(name.text) {
		head, _, _ := strings.Cut(name.text, "[")
		// The scanner took the argument of Sqrt[2] for an index.
		name.text, name.end = head, name.start+len(head)
		p.next = name
		p.advance()
	}
	touching := p.next.start == name.end
	switch {
	case touching && p.next.kind == '[':
		return p.call(name.start, name.text, ']')
	case IsConstantName(name.text) && (!touching || p.next.kind != '('):
		return p.node(name.start, &Node{Op: Call, Name: name.text})
	case p.next.kind == '(' && name.text != "inv" && (touching || Reserved(name.text)):
		return p.call(name.start, name.text, ')')
	case (p.next.kind == '^' || p.next.kind == tokenSuperscript) && Reserved(name.text):
		return p.powerOfCall(name)
	case name.imaginary:
		return p.node(name.start, &Node{Op: Call, Name: name.text, OnlyCommuting: true})
	}
	return nil
}

// powerOfCall reads the rest of sin^2(x). It refuses sin^-1(x), which may be arcsin(x).
func (p *parser) powerOfCall(name token) *Node {
	mark := p.advance()
	if mark.kind == '^' {
		mark.exponent = p.exponent()
	}
	if mark.exponent < 0 {
		p.fail(errorAt(name.start, fault.ErrAmbiguous,
			"a negative power of %s may be the inverse function: write 1/%[1]s(x), or its name", name.text))
	}
	if p.next.kind != '(' {
		p.unexpected(`"(" after the power of a function`)
	}
	base := p.call(name.start, name.text, ')')
	return p.node(name.start, &Node{Op: Power, Exponent: mark.exponent, Args: p.arena.newArgs(base)})
}

// call reads a list of arguments, from its opening bracket on.
func (p *parser) call(start int, name string, closer rune) *Node {
	p.calls++
	args := p.list(closer, true)
	p.calls--
	return p.node(start, &Node{Op: Call, Name: name, Args: args, OnlyCommuting: true})
}

// list reads a sum in brackets, or several with commas between them.
func (p *parser) list(closer rune, several bool) []*Node {
	open := p.advance()
	if p.depth++; p.depth > MaxDepth {
		p.fail(errorAt(open.start, fault.ErrTooLarge, "parentheses are nested more than %d deep", MaxDepth))
	}
	items := []*Node{p.sum()}
	for several && p.next.kind == ',' {
		p.advance()
		items = append(items, p.sum())
	}
	p.depth--
	switch {
	case p.err != nil:
	case p.next.kind == closer:
		p.advance()
	case p.next.kind == tokenEnd:
		p.fail(errorAt(open.start, fault.ErrSyntax, `this "%c" is never closed`, open.kind))
	default:
		p.unexpected(`an operator or "` + string(closer) + `"`)
	}
	return items
}

// integerFollows reports whether the next tokens are an exponent of the other
// grammars: an integer, with or without a sign and brackets.
func (p *parser) integerFollows() bool {
	ahead := parser{grammar: p.grammar, text: p.text, next: p.next}
	bracketed := ahead.next.kind == '(' || ahead.next.kind == '{'
	if bracketed {
		ahead.advance()
	}
	if ahead.next.kind == '+' || ahead.next.kind == '-' {
		ahead.advance()
	}
	digits := ahead.advance()
	if digits.kind != tokenNumber || skipDigits(p.text, digits.start) != digits.end {
		return false
	}
	return !bracketed || ahead.next.kind == ')' || ahead.next.kind == '}'
}

// generalExponent reads an exponent that is not a plain integer.
func (p *parser) generalExponent() *Node {
	switch start := p.next.start; p.next.kind {
	case '{':
		return p.list('}', false)[0]
	case '-':
		p.advance()
		return p.node(start, &Node{Op: Negation, Args: p.arena.newArgs(p.primary())})
	}
	return p.primary()
}
