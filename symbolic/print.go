package symbolic

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
)

// maxText bounds, in bytes, what String returns. Shared parts are written out each
// time, so the text of a small formula can be exponentially long.
const maxText = 16 << 20

// String returns the formula in the notation of [ParseFormula]. Past 16 MiB it is
// cut short, and ends in "…".
func (a *Formula) String() string { return a.text(maxText) }

func (a *Formula) excerpt() string { return a.text(120) }

func (a *Formula) text(limit int) string {
	if err := a.fault(); err != nil {
		return fmt.Sprintf("<invalid: %v>", err)
	}
	p := printer{limit: limit}
	p.formula(a, levelSum)
	return p.result()
}

// level says how tightly a formula holds together.
type level uint8

const (
	levelSum level = iota
	levelSigned
	levelProduct
	levelPower
	levelAtom
)

type printer struct {
	strings.Builder
	limit    int
	spelling map[string]string // of variables, if it is not their name
	unit, pi string            // the spellings of the constants, if not the usual
}

func (p *printer) full() bool { return p.Len() > p.limit }

func (p *printer) result() string {
	if p.full() {
		return strings.ToValidUTF8(p.String()[:p.limit], "") + "…"
	}
	return p.String()
}

func (a *Formula) level() level {
	switch {
	case a.op == opAdd || a.op == opSub:
		return levelSum
	case a.op == opNeg || a.number != nil && a.number.Sign() < 0:
		return levelSigned
	case a.op == opMul || a.number != nil && !a.number.IsInt() || a.isReciprocal():
		return levelProduct
	case a.op == opPow || a.op == opCall && isPower(a.name, len(a.args)):
		return levelPower
	}
	return levelAtom
}

func (a *Formula) isReciprocal() bool { return a.op == opPow && a.exponent < 0 }

// formula writes a, in parentheses if it holds together less tightly than it must.
func (p *printer) formula(a *Formula, must level) {
	if p.full() {
		return
	}
	if a.level() < must {
		p.WriteByte('(')
		defer p.WriteByte(')')
	}
	switch a.op {
	case opConstant:
		if a.number != nil {
			p.WriteString(a.number.RatString())
		} else {
			p.WriteString(expr.QuoteElement(a.name))
		}
	case opSymbol:
		p.WriteString(spelled(p.spelling[a.name], a.name))
	case opAdd, opSub:
		p.formula(a.args[0], levelSum)
		p.term(a.args[1], a.op == opSub)
	case opNeg:
		p.WriteByte('-')
		p.formula(a.args[0], levelProduct)
	case opMul:
		p.formula(a.args[0], levelSigned)
		p.factor(a.args[1])
	case opPow:
		if a.isReciprocal() {
			p.WriteString("1/")
		}
		p.power(a)
	default:
		p.call(a)
	}
}

func spelled(special, usual string) string {
	if special != "" {
		return special
	}
	return usual
}

// term writes a with the sign that joins it to a sum.
func (p *printer) term(a *Formula, subtract bool) {
	switch {
	case p.full():
	case a.op == opNeg:
		p.term(a.args[0], !subtract)
	case subtract:
		p.WriteString(" - ")
		p.formula(a, levelProduct)
	case a.level() == levelSum:
		p.term(a.args[0], false)
		p.term(a.args[1], a.op == opSub)
	default:
		p.WriteString(" + ")
		p.formula(a, levelProduct)
	}
}

// factor writes a with the operator that joins it to a product.
func (p *printer) factor(a *Formula) {
	if a.isReciprocal() {
		p.WriteByte('/')
		p.power(a)
		return
	}
	if a.number != nil && !a.number.IsInt() && a.number.Num().IsInt64() && a.number.Num().Int64() == 1 {
		p.WriteString("/" + a.number.Denom().String())
		return
	}
	p.WriteByte('*')
	p.formula(a, levelProduct)
}

// power writes a power without the sign of its exponent.
func (p *printer) power(a *Formula) {
	base, n := a.args[0], max(a.exponent, -a.exponent)
	switch {
	case n == 1:
		p.formula(base, levelPower)
	case n > expr.MaxExponent: // which the parser would refuse
		high := base.Pow(expr.MaxExponent).Pow(int(n / expr.MaxExponent))
		p.formula(high.Mul(base.Pow(int(n%expr.MaxExponent))), levelAtom)
	default:
		p.formula(base, levelAtom)
		p.WriteString("^" + strconv.Itoa(int(n)))
	}
}

func (p *printer) call(a *Formula) {
	switch {
	case len(a.args) == 0 && a.name == piName:
		p.WriteString(spelled(p.pi, piName))
	case len(a.args) == 0:
		p.WriteString(spelled(p.unit, unitName))
	case isPower(a.name, len(a.args)):
		p.formula(a.args[0], levelAtom)
		p.WriteByte('^')
		p.formula(a.args[1], levelAtom)
	default:
		p.WriteString(a.name + "(")
		for k, arg := range a.args {
			if k > 0 {
				p.WriteString(", ")
			}
			p.formula(arg, levelSum)
		}
		p.WriteByte(')')
	}
}

// declare writes the directive that lists the variables, and chooses spellings for
// the names that the parser would not read back.
func (p *printer) declare(names []string) {
	if len(names) == 0 {
		return
	}
	p.spelling = map[string]string{}
	taken := map[string]bool{}
	for _, name := range names {
		taken[name] = true
	}
	p.WriteString(table.DirectivePrefix + "variables")
	for k, name := range names {
		if expr.IsName(name) {
			p.WriteString(" " + name)
			continue
		}
		alias := "v" + strconv.Itoa(k)
		for taken[alias] {
			alias += "v"
		}
		p.spelling[name] = alias
		p.WriteString(" " + alias + "=" + strconv.Quote(name))
	}
	p.WriteByte('\n')
	if taken[unitName] {
		p.unit = "sqrt(-1)"
	}
	for _, spelling := range []string{"Pi", "π", piName} {
		if !taken[spelling] {
			p.pi = spelling
		}
	}
}

// text returns the matrix, and whether it is whole. It declares the variables if
// that is asked for, or if the text would otherwise be read differently.
func (a *formulaMatrix) text(declared bool) (text string, whole bool) {
	p := printer{limit: maxText}
	if a.rows == 0 || a.cols == 0 {
		return fmt.Sprintf("%sshape %d %d\n[]", table.DirectivePrefix, a.rows, a.cols), true
	}
	misread := func(name string) bool { return !expr.IsName(name) || expr.IsConstantName(name) }
	if declared || slices.ContainsFunc(a.names, misread) {
		p.declare(a.names)
	}
	reader := a.reader()
	p.WriteString("[[")
	for i := 0; i < a.rows && !p.full(); i++ {
		if i > 0 {
			p.WriteString("], [")
		}
		for j := 0; j < a.cols && !p.full(); j++ {
			if j > 0 {
				p.WriteString(", ")
			}
			p.formula(reader.entry(a.find(i, j)), levelSum)
		}
	}
	p.WriteString("]]")
	return p.result(), !p.full()
}
