package freefield

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
)

// binding says how tightly the text of a formula holds together.
type binding uint8

const (
	bindsAsSum binding = iota
	bindsAsSigned
	bindsAsProduct
	bindsAsPower
	bindsAsAtom
)

func bindingOf(a *Formula) binding {
	switch {
	case a.op == expr.Sum:
		return bindsAsSum
	case a.op == expr.Negation, a.op == expr.Product && a.args[0].binding == bindsAsSigned:
		return bindsAsSigned
	case a.op == expr.Product, a.op == expr.Number && !a.value.IsInt():
		return bindsAsProduct
	case a.op == expr.Power:
		return bindsAsPower
	}
	return bindsAsAtom
}

// neededBinding is the least with which an argument needs no parentheses.
func neededBinding(op expr.Op, position int) binding {
	switch {
	case op == expr.Sum:
		return bindsAsSum
	case op == expr.Power:
		return bindsAsAtom
	case op == expr.Product && position == 0:
		return bindsAsSigned
	}
	return bindsAsProduct
}

// String returns text that [Parse] reads back as a formula with the same value
// at all matrices. For a formula that carries an error it describes the error.
func (a *Formula) String() string {
	if err := a.fault(); err != nil {
		return fmt.Sprintf("(invalid formula: %v)", err)
	}
	p := printer{limit: math.MaxInt}
	p.print(a, bindsAsSum)
	return p.String()
}

// excerpt returns the start of the text, for a message.
func (a *Formula) excerpt() string {
	if a.fault() != nil {
		return a.String()
	}
	const most = 200
	p := printer{limit: most}
	if p.print(a, bindsAsSum); p.Len() > most {
		return strings.ToValidUTF8(p.String()[:most], "") + "…"
	}
	return p.String()
}

type printer struct {
	strings.Builder
	limit int // of bytes, past which the text may be incomplete
}

func (p *printer) print(a *Formula, needed binding) {
	if p.Len() > p.limit {
		return
	}
	if a.binding < needed {
		p.WriteByte('(')
		defer p.WriteByte(')')
	}
	switch a.op {
	case expr.Number:
		p.WriteString(a.value.RatString())
	case expr.Element:
		p.WriteString(expr.QuoteElement(a.name))
	case expr.Variable:
		p.WriteString(a.name)
	case expr.Negation:
		p.WriteByte('-')
		p.print(a.args[0], bindsAsProduct)
	case expr.Power:
		p.print(a.args[0], bindsAsAtom)
		p.WriteString("^" + strconv.Itoa(a.exponent))
	default:
		for i, arg := range a.operands() {
			p.printOperand(a.op, i, arg)
		}
	}
}

func (p *printer) printOperand(op expr.Op, position int, arg *Formula) {
	needed := neededBinding(op, position)
	switch {
	case position == 0:
	case op == expr.Sum && arg.op == expr.Negation:
		p.WriteString(" - ")
		arg, needed = arg.args[0], bindsAsProduct
	case op == expr.Sum:
		p.WriteString(" + ")
	case arg.op == expr.Power && arg.exponent == -1 && arg.constant:
		p.WriteByte('/')
		arg, needed = arg.args[0], bindsAsPower
	default:
		p.WriteByte('*')
	}
	p.print(arg, needed)
}
