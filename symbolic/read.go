package symbolic

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

// ReadOptions adjusts [Read]. Nil and zero fields mean the defaults.
type ReadOptions struct {
	// Note, if not nil, is told of each choice that a person may want to check,
	// such as a first line that was skipped as a title.
	Note func(text string)
	// Fractions, BitPatterns and Labels are as in [matio.Options].
	Fractions   bool
	BitPatterns bool
	Labels      func(rows, cols []string)
}

// Read reads a matrix of formulas over f from the whole of r, in any format, layout
// and encoding of package matio. The package comment has the notation. The error
// for a fault at a known place wraps a [*ParseError].
//
// Time and memory are linear in the text. It stops as soon as r returns an error,
// which is the way to cancel it.
func Read[E any](r io.Reader, f field.Field[E], opts *ReadOptions) (*Matrix[E], error) {
	if f == nil {
		return nil, public(errNilField)
	}
	if opts == nil {
		opts = &ReadOptions{}
	}
	in, err := table.Sniff(r)
	if err != nil {
		return nil, public(err)
	}
	if in.Format != table.Text {
		space, err := matio.Read(in, f, &matio.Options{
			Note: opts.Note, Fractions: opts.Fractions, BitPatterns: opts.BitPatterns, Labels: opts.Labels,
		})
		if err != nil {
			return nil, public(err)
		}
		return FromSpace(space)
	}
	g := groundOf(f)
	t, err := table.ReadOver(in, f, opts.forTable(g))
	if err != nil {
		return nil, public(err)
	}
	a, err := readTable(t, g, in.Budget, opts)
	return wrap(f, a, err)
}

// Parse is [Read] for a string, with the default options.
func Parse[E any](text string, f field.Field[E]) (*Matrix[E], error) {
	return Read(strings.NewReader(text), f, nil)
}

func (o *ReadOptions) forTable(g *ground) table.Options {
	options := table.Options{
		Grammar: (&expr.Arena{Grammar: expr.Commuting}).Parse, Commuting: true,
		Noted: o.Note != nil, Fractions: o.Fractions, BitPatterns: o.BitPatterns, Labels: o.Labels,
	}
	if g.rational {
		options.Unit = "sqrt(-1)" // I may be declared a variable
	}
	return options
}

// cellReader compiles the cells of a table.
type cellReader struct {
	*matrixBuilder
	recent        map[string]int32 // the gates of short cells, which often repeat
	stack         []int32          // the arguments of the open sums and products
	special       map[string]int32 // the gate for each of I, pi and their like, as spelled
	onlyCommuting bool
}

func readTable(t *table.Table, g *ground, budget table.Budget, opts *ReadOptions) (*formulaMatrix, error) {
	const bytesPerEntry = 32
	if err := t.Reserve(budget, int64(t.Nonzeros)*bytesPerEntry+8*int64(t.Rows)); err != nil {
		return nil, err
	}
	c := cellReader{matrixBuilder: newMatrixBuilder(g, t.Rows, t.Cols)}
	c.recent, c.special = map[string]int32{}, map[string]int32{}
	names, err := t.Parse(c.addCell)
	notes := t.Notes
	if err == nil {
		notes, err = c.settleSpecialNames(names, notes)
	}
	if opts.Note != nil {
		for _, note := range notes {
			opts.Note(note)
		}
	}
	if err != nil {
		return nil, err
	}
	a := c.finish()
	a.onlyCommuting = c.onlyCommuting
	return a, nil
}

func (c *cellReader) addCell(cell table.Cell) (err error) {
	const shortCell, mostRecent = 24, 1 << 12
	c.onlyCommuting = c.onlyCommuting || cell.Tree.OnlyCommuting
	value, seen := c.recent[cell.Text]
	if !seen {
		if value, err = c.tree(cell.Tree); err != nil {
			return err
		}
		if len(cell.Text) <= shortCell && len(c.recent) < mostRecent {
			c.recent[cell.Text] = value
		}
	}
	return c.put(cell.Row, cell.Col, value)
}

func (c *cellReader) tree(n *expr.Node) (int32, error) {
	switch {
	case n.Constant:
		return c.leaf(n)
	case n.Op == expr.Variable:
		return c.variable(n.Name), nil
	case n.Op == expr.Call && len(n.Args) == 0:
		return c.specialName(n.Name), nil
	case n.Op == expr.Call:
		if power := integerPower(n); power != nil {
			return c.tree(power)
		}
		c.sharing++
		defer func() { c.sharing-- }()
	}
	base := len(c.stack)
	for _, arg := range n.Args {
		value, err := c.tree(arg)
		if err != nil {
			return 0, err
		}
		c.stack = append(c.stack, value)
	}
	args := c.stack[base:]
	c.stack = c.stack[:base]
	switch n.Op {
	case expr.Sum:
		return expr.Fold(args, c.add), nil
	case expr.Product:
		return expr.Fold(args, c.mul), nil
	case expr.Negation:
		return c.emit(opNeg, args[0], 0), nil
	case expr.Power:
		return c.emit(opPow, args[0], int32(n.Exponent)), nil
	}
	if err := c.checkCall(n.Name, len(args)); err != nil {
		return 0, &expr.Error{Offset: n.Start, Kind: matrix.ErrField, Reason: err.Error()}
	}
	return c.call(canonicalName(n.Name, len(args)), slices.Clone(args)...), nil
}

// integerPower returns a call such as x^(3 - 1) as a plain power, and nil for any
// other. The exponent is worked out over Q, whatever the field.
func integerPower(n *expr.Node) *expr.Node {
	if !isPower(n.Name, len(n.Args)) || !n.Args[1].Constant {
		return nil
	}
	value, err := expr.Evaluate[*big.Rat](field.Rationals{}, n.Args[1])
	if err != nil || !value.IsInt() || value.Num().CmpAbs(big.NewInt(expr.MaxExponent)) > 0 {
		return nil
	}
	return &expr.Node{Op: expr.Power, Exponent: int(value.Num().Int64()), Args: n.Args[:1]}
}

// constantName returns the canonical name of I, pi or one of their other spellings.
func constantName(spelling string) string {
	if spelling == piName || spelling == "Pi" || spelling == "π" {
		return piName
	}
	return unitName
}

// specialName gives each spelling a gate of its own, as it may yet become a variable.
func (c *cellReader) specialName(spelling string) int32 {
	g, seen := c.special[spelling]
	if !seen {
		g = c.call(spelling)
		c.special[spelling] = g
	}
	return g
}

// settleSpecialNames decides whether I, pi and their like are constants. They are
// variables if the text declares them, and in a field of positive characteristic.
func (c *cellReader) settleSpecialNames(names, notes []string) ([]string, error) {
	for _, spelling := range []string{"I", "im", "i", "j", "pi", "Pi", "π"} {
		g, used := c.special[spelling]
		if !used {
			continue
		}
		declared, suffix := slices.Contains(names, spelling), !expr.IsConstantName(spelling)
		finite := c.ground.Characteristic().Sign() > 0
		c.calls[c.gates[g].a].name = constantName(spelling)
		switch {
		case suffix && (declared || finite):
			return notes, because(ErrAmbiguous,
				"%s after a number may be the imaginary unit or a variable: for a product write 2*%[1]s", spelling)
		case declared || finite:
			c.gates[g] = gate{op: opSymbol, a: int32(len(c.names))}
			c.names = append(c.names, spelling)
			if !declared {
				notes = append(notes, fmt.Sprintf("%s was read as a variable, not as a constant", spelling))
			}
		case spelling == unitName && (c.ground.rational || c.ground.unit != nil):
			notes = append(notes, fmt.Sprintf("I was read as the imaginary unit; if it is a variable, "+
				"rename it, or list the names after %svariables", table.DirectivePrefix))
		}
	}
	for _, name := range []string{"oo", "zoo"} { // SymPy's infinities
		if _, used := c.variables[name]; used {
			notes = append(notes, name+" was read as a variable, not as infinity")
		}
	}
	return notes, nil
}

// ParseFormula reads one formula, in time linear in the text. In it I and pi are
// always the constants. Its errors wrap a [*ParseError].
func ParseFormula(text string) (*Formula, error) {
	tree, err := expr.Commuting.Parse(text)
	if fault, ok := errors.AsType[*expr.Error](err); ok {
		before := text[:min(fault.Offset, len(text))]
		line := before[strings.LastIndexByte(before, '\n')+1:]
		err = &table.Error{Line: 1 + strings.Count(before, "\n"), Column: expr.Column(line, len(line)), Err: err}
	}
	if err != nil {
		return nil, public(err)
	}
	a := fromTree(tree)
	if a.err != nil {
		return nil, public(a.err)
	}
	return a, nil
}

// MustParse is [ParseFormula] for text that is part of a program. It panics on an error.
func MustParse(text string) *Formula {
	a, err := ParseFormula(text)
	if err != nil {
		panic(err)
	}
	return a
}

func fromTree(n *expr.Node) *Formula {
	if n.Op == expr.Call {
		if power := integerPower(n); power != nil {
			n = power
		}
	}
	args := make([]*Formula, len(n.Args))
	for k, arg := range n.Args {
		args[k] = fromTree(arg)
	}
	switch n.Op {
	case expr.Number:
		return rational(n.Value)
	case expr.Element:
		return element(n.Name)
	case expr.Variable:
		return Var(n.Name)
	case expr.Sum:
		return Sum(args...)
	case expr.Product:
		return expr.Fold(args, (*Formula).Mul)
	case expr.Negation:
		return args[0].Neg()
	case expr.Power:
		return args[0].Pow(n.Exponent)
	}
	if len(args) == 0 {
		return apply(constantName(n.Name))
	}
	return apply(canonicalName(n.Name, len(args)), args...)
}
