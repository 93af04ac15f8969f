package freefield

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// maxEntryBits bounds the numbers in an exact evaluation, so that no single
// operation on them takes long.
const maxEntryBits = 1 << 20

// Evaluate returns the exact value of a formula with a matrix over f for each
// variable. The matrices must be square and of one size, which is 1 if there
// are none. If a subformula that is inverted is singular there, the error names
// it and matches [matrix.ErrSingular].
//
// It takes one matrix operation for each distinct gate, and O(log n) for an
// n-th power.
func Evaluate[E any](ctx context.Context, f field.Field[E], formula *Formula, at map[string]*matrix.Dense[E]) (value *matrix.Dense[E], err error) {
	defer work.Catch("freefield", &err)
	a, err := single(f, formula)
	if err != nil {
		return nil, err
	}
	c, err := compile(a, work.New(ctx, 0, 0))
	if err != nil {
		return nil, err
	}
	size, point, err := c.arrange(at)
	if err != nil {
		return nil, public(err)
	}
	v := evaluation[E]{e: c.e, gates: c.gates, constants: c.constants, size: size, point: point}
	switch result, singular := v.run(c.outputs[0]); {
	case v.overflow:
		return nil, public(errOverflow)
	case singular != noGate:
		return nil, public(because(matrix.ErrSingular, "the formula inverts %s, which is singular at these matrices", c.inverted(singular).excerpt()))
	default:
		return raw.WrapMat(c.e, c.e.Clone(result)), nil
	}
}

var errOverflow = because(matrix.ErrTooLarge, "a value at these matrices has an entry of more than %d bits", maxEntryBits)

// arrange checks matrices, and lists them in the order of the variables.
func (c *circuit[E]) arrange(at map[string]*matrix.Dense[E]) (size int, point []kernel.Mat[E], err error) {
	size = 1
	for i, name := range slices.Sorted(maps.Keys(at)) {
		m := at[name]
		if m.Field() == nil || !field.Same(m.Field(), c.e.Field) {
			return 0, nil, because(matrix.ErrField, "the value of %s is not a matrix over %v", expr.Excerpt(name), c.e.Field)
		}
		rows, cols := m.Dims()
		if i == 0 {
			size = rows
		}
		if rows != size || cols != size {
			return 0, nil, because(matrix.ErrShape, "the matrix for %s is %d×%d, not %d×%d", expr.Excerpt(name), rows, cols, size, size)
		}
	}
	for _, name := range c.names {
		if at[name] == nil {
			return 0, nil, because(matrix.ErrShape, "there is no matrix for the variable %s", expr.Excerpt(name))
		}
		point = append(point, raw.Mat(at[name]))
	}
	return size, point, nil
}

// noGate stands where a gate might.
const noGate = -1

// evaluation is a circuit at one point, in its own field or modulo a prime.
type evaluation[E any] struct {
	e         *kernel.Engine[E]
	gates     []gate
	constants []E
	size      int
	point     []kernel.Mat[E]

	values   []kernel.Mat[E] // never changed once set
	overflow bool            // an entry passed maxEntryBits, so the values are void
}

// run evaluates every gate. It returns the value of output, or the first
// inverse gate whose argument is singular.
func (v *evaluation[E]) run(output int) (value kernel.Mat[E], singular int) {
	uses := make([]int32, len(v.gates))
	for _, g := range v.gates {
		for _, arg := range g.args {
			uses[arg]++
		}
	}
	v.values = make([]kernel.Mat[E], len(v.gates))
	live, bytes := 0, float64(v.size)*float64(v.size)*v.e.Bytes()
	for index, g := range v.gates {
		v.e.Env.Check()
		live++
		v.e.Env.Reserve("the values of the subformulas", float64(live+2)*bytes)
		result, ok := v.gate(g)
		if !ok || v.overflow {
			return value, index
		}
		if v.values[index] = result; index == output {
			value = result
		}
		for _, arg := range g.args {
			if uses[arg]--; uses[arg] == 0 {
				v.values[arg] = kernel.Mat[E]{}
				live--
			}
		}
	}
	return value, noGate
}

func (v *evaluation[E]) gate(g gate) (value kernel.Mat[E], defined bool) {
	e := v.e
	switch g.kind {
	case variableGate:
		return v.point[g.number], true
	case constantGate:
		return v.scaled(e.Identity(v.size), v.constants[g.number]), true
	case scaleGate:
		return v.scaled(e.Clone(v.values[g.args[0]]), v.constants[g.number]), true
	case powerGate:
		return v.power(v.values[g.args[0]], g.number), true
	case inverseGate:
		value, defined = linalg.Solve(e, v.values[g.args[0]], e.Identity(v.size))
		return v.watched(value), defined
	case productGate:
		value = v.values[g.args[0]]
		for _, arg := range g.args[1:] {
			value = v.product(value, v.values[arg])
		}
		return value, true
	case sumGate:
		value = e.Zeros(v.size, v.size)
		for _, arg := range g.args {
			e.Env.Check()
			for i := 0; i < v.size && !v.overflow; i++ {
				e.AddScaled(value.Row(i), v.values[arg].Row(i), e.One())
			}
			v.watched(value)
		}
		return value, true
	}
	panic(fmt.Sprint("freefield: unknown gate ", g.kind))
}

func (v *evaluation[E]) scaled(m kernel.Mat[E], factor E) kernel.Mat[E] {
	for i := range m.Rows {
		v.e.Scale(m.Row(i), factor)
	}
	return v.watched(m)
}

func (v *evaluation[E]) product(a, b kernel.Mat[E]) kernel.Mat[E] {
	if v.e.Env.Check(); v.overflow {
		return a
	}
	return v.watched(v.e.Product(a, b))
}

func (v *evaluation[E]) power(base kernel.Mat[E], exponent int) kernel.Mat[E] {
	switch {
	case exponent == 0:
		return v.e.Identity(v.size)
	case exponent == 1:
		return base
	case exponent%2 == 1:
		return v.product(v.power(base, exponent-1), base)
	}
	half := v.power(base, exponent/2)
	return v.product(half, half)
}

// watched notes whether m has an entry that is too long, and returns m.
func (v *evaluation[E]) watched(m kernel.Mat[E]) kernel.Mat[E] {
	for i := 0; i < m.Rows && !v.e.Word(); i++ {
		for _, value := range m.Row(i) {
			v.overflow = v.overflow || bitsOf(value) > maxEntryBits
		}
	}
	return m
}

// bitsOf returns the size of an element of Q or of a number field, and
// otherwise 0.
func bitsOf[E any](value E) (bits int) {
	switch value := any(value).(type) {
	case *big.Rat:
		if bits = value.Num().BitLen(); !value.IsInt() {
			bits += value.Denom().BitLen()
		}
	case []*big.Rat:
		for _, coordinate := range value {
			bits += bitsOf(coordinate)
		}
	}
	return bits
}
