package symbolic

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix"
)

// Jacobian returns the matrix over f whose entry (i, j) is the derivative of
// formulas[i] by the variable vars[j]. If vars is nil it has a column for every
// variable, in order of appearance. Variables that are not listed are parameters.
//
// In characteristic 0 its rank is the number of the formulas that are
// algebraically independent, or functionally so if they have functions in them. In
// characteristic p it is a lower bound on that, as x^p has derivative zero.
//
// It differentiates in reverse mode (Baur and Strassen, 1983). Nothing is
// expanded: a whole row costs a small multiple of the size of its formula.
func Jacobian[E any](f field.Field[E], formulas []*Formula, vars []string) (*Matrix[E], error) {
	if f == nil {
		return nil, public(errNilField)
	}
	entries, cols, err := jacobian(formulas, vars)
	if err != nil {
		return nil, public(err)
	}
	a, err := assemble(groundOf(f), len(formulas), cols, entries)
	return wrap(f, a, err)
}

func jacobian(formulas []*Formula, vars []string) (entries []placed, cols int, err error) {
	columns := map[string]int{}
	for j, name := range vars {
		if _, seen := columns[name]; seen || name == "" {
			return nil, 0, because(matrix.ErrShape, "vars[%d], %s, is empty or listed twice", j, expr.Excerpt(name))
		}
		columns[name] = j
	}
	for i, a := range formulas {
		if err := a.fault(); err != nil {
			return nil, 0, fmt.Errorf("formulas[%d]: %w", i, err)
		}
		list := parts(a)
		for _, part := range list {
			if _, seen := columns[part.name]; vars == nil && part.op == opSymbol && !seen {
				columns[part.name] = len(columns)
			}
		}
		start := len(entries)
		for name, derivative := range gradient(list, columns) {
			entries = append(entries, placed{i, columns[name], derivative})
		}
		slices.SortFunc(entries[start:], func(a, b placed) int { return cmp.Compare(a.col, b.col) })
	}
	return entries, len(columns), nil
}

// Diff returns the derivative of a by a variable. It shares parts with a, and has
// at most a few times as many.
//
// The derivative of an unknown function f by its k-th argument is a new function
// named f_dk, and mixed derivatives have their suffixes in ascending order.
func (a *Formula) Diff(name string) *Formula {
	if err := a.fault(); err != nil {
		return &Formula{err: err}
	}
	if derivative, ok := gradient(parts(a), map[string]int{name: 0})[name]; ok {
		return derivative
	}
	return Int(0)
}

// gradient returns the derivatives of the last of the parts by those of the wanted
// variables that occur in it.
//
// It walks from the whole formula down to the variables. The weight of a part is
// the derivative of the whole by that part. By the chain rule it is the sum, over
// the places where the part is used, of the user's weight times a local derivative.
func gradient(list []*Formula, wanted map[string]int) map[string]*Formula {
	varies := map[*Formula]bool{}
	for _, a := range list {
		_, isWanted := wanted[a.name]
		varies[a] = a.op == opSymbol && isWanted ||
			slices.ContainsFunc(a.args, func(b *Formula) bool { return varies[b] })
	}
	weights := map[*Formula][]*Formula{list[len(list)-1]: {Int(1)}}
	byName := map[string][]*Formula{}
	for _, a := range slices.Backward(list) {
		if !varies[a] {
			continue
		}
		weight := Sum(weights[a]...)
		if a.op == opSymbol {
			byName[a.name] = append(byName[a.name], weight)
		}
		for k, arg := range a.args {
			if varies[arg] {
				weights[arg] = append(weights[arg], times(weight, a.partial(k)))
			}
		}
	}
	derivatives := make(map[string]*Formula, len(byName))
	for name, terms := range byName {
		derivatives[name] = Sum(terms...)
	}
	return derivatives
}

// partial returns the derivative of a by its k-th argument.
func (a *Formula) partial(k int) *Formula {
	switch {
	case a.op == opAdd || a.op == opSub && k == 0:
		return Int(1)
	case a.op == opSub || a.op == opNeg:
		return Int(1).Neg()
	case a.op == opMul:
		return a.args[1-k]
	case a.op == opPow && a.exponent == 0:
		return Int(0)
	case a.op == opPow && a.exponent < 0:
		return times(Int(-int64(a.exponent)), a.args[0].Pow(int(a.exponent)-1)).Neg()
	case a.op == opPow:
		return times(Int(int64(a.exponent)), raised(a.args[0], int(a.exponent)-1))
	case isPower(a.name, len(a.args)) && k == 0:
		return a.args[1].Mul(a).Div(a.args[0])
	case isPower(a.name, len(a.args)):
		return a.Mul(apply("log", a.args[0]))
	}
	if f, ok := known(a.name, len(a.args)); ok {
		return f.derivative(a.args[0], a)
	}
	return apply(derivativeName(a.name, k+1), a.args...)
}

var derivativeSuffixes = regexp.MustCompile(`(_d\d{1,9})*$`)

// derivativeName names the derivative of a function by one of its arguments.
func derivativeName(name string, argument int) string {
	cut := derivativeSuffixes.FindStringIndex(name)[0]
	arguments := []int{argument}
	for _, digits := range strings.Split(name[cut:], "_d")[1:] {
		earlier, _ := strconv.Atoi(digits) // the pattern has checked it
		arguments = append(arguments, earlier)
	}
	slices.Sort(arguments)
	name = cmp.Or(name[:cut], "tuple")
	for _, k := range arguments {
		name += "_d" + strconv.Itoa(k)
	}
	return name
}
