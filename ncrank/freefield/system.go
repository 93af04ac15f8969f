package freefield

import (
	"slices"

	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// maxSystemBits bounds the coefficients of a system, all together.
const maxSystemBits = 1 << 30

// system turns formulas into linear equations. It is the one construction
// behind Theorem 3.31 and Proposition 4.2.
//
// Let a matrix of formulas act on a column of unknowns. Where a factor g must
// be applied to an unknown v before the next factor is, a new unknown u gets
// the equation u − g·v = 0. For an inverse g = h⁻¹ the equation is h·u − v = 0.
// If every inverse is defined, the k new equations determine the k new unknowns,
// and eliminating them gives back the matrix. So the rank grows by exactly k.
//
// The paper gives every gate of a formula its own block. Here sums and constant
// factors cost no unknown, and a gate that meets the same unknown twice reuses
// its result. The matrix is never larger, and for a sum of words it is their
// suffix tree.
//
// Stored certificates refer to this matrix, so a change to it needs a new
// version of their format.
type system[E any] struct {
	*circuit[E]
	rows, cols int // before the new equations and unknowns
	terms      []linalg.Term[E]
	bits       int64
	steps      []step       // the meaning of each new unknown
	unknowns   map[step]int // the inverse of steps, as columns
}

// step is a gate applied to an unknown.
type step struct{ gate, unknown int }

func newSystem[E any](c *circuit[E], rows, cols int) *system[E] {
	return &system[E]{circuit: c, rows: rows, cols: cols, unknowns: map[step]int{}}
}

// system returns the equations of the whole matrix.
func (c *circuit[E]) system() *system[E] {
	s := newSystem(c, c.matrix.rows, c.matrix.cols)
	for k, at := range c.matrix.entries {
		s.apply(at.row, c.e.One(), c.outputs[k], at.col)
	}
	return s
}

// apply adds scale·g·v to an equation.
func (s *system[E]) apply(row int, scale E, index, v int) {
	if s.e.IsZero(scale) || s.bits > maxSystemBits {
		return
	}
	switch g := s.gates[index]; g.kind {
	case constantGate:
		s.put(matrix.Constant, row, v, s.e.Mul(scale, s.constants[g.number]))
	case variableGate:
		s.put(g.number, row, v, scale)
	case scaleGate:
		s.apply(row, s.e.Mul(scale, s.constants[g.number]), g.args[0], v)
	case sumGate:
		for _, arg := range g.args {
			s.apply(row, scale, arg, v)
		}
	case productGate:
		s.apply(row, scale, g.args[0], s.chain(g.args[1:], v))
	case powerGate:
		if g.number == 0 {
			s.put(matrix.Constant, row, v, scale)
		} else {
			s.apply(row, scale, g.args[0], s.repeat(g.args[0], g.number-1, v))
		}
	case inverseGate:
		s.put(matrix.Constant, row, s.unknown(index, v), scale)
	}
}

// unknown returns an unknown that equals g·v.
func (s *system[E]) unknown(index, v int) int {
	s.e.Env.Check()
	g := s.gates[index]
	switch g.kind {
	case productGate:
		return s.chain(g.args, v)
	case powerGate:
		return s.repeat(g.args[0], g.number, v)
	}
	if u, known := s.unknowns[step{index, v}]; known {
		return u
	}
	row, u := s.rows+len(s.steps), s.cols+len(s.steps)
	s.unknowns[step{index, v}], s.steps = u, append(s.steps, step{index, v})
	one := s.e.One()
	if g.kind == inverseGate {
		s.apply(row, one, g.args[0], u)
		s.put(matrix.Constant, row, v, s.e.Neg(one))
	} else {
		s.put(matrix.Constant, row, u, one)
		s.apply(row, s.e.Neg(one), index, v)
	}
	return u
}

func (s *system[E]) chain(factors []int, v int) int {
	for _, factor := range slices.Backward(factors) {
		v = s.unknown(factor, v)
	}
	return v
}

func (s *system[E]) repeat(factor, times, v int) int {
	for range times {
		v = s.unknown(factor, v)
	}
	return v
}

func (s *system[E]) put(variable, row, col int, coef E) {
	s.e.Env.Check()
	s.e.Env.Reserve("the linear matrix", float64(len(s.terms))*(96+s.e.Bytes()))
	s.bits += int64(bitsOf(coef))
	s.terms = append(s.terms, linalg.Term[E]{Var: variable, Row: row, Col: col, Coef: coef})
}

// space returns the matrix of the equations, and uses up the terms.
func (s *system[E]) space() (*matrix.Space[E], error) {
	if s.bits > maxSystemBits {
		return nil, public(because(matrix.ErrTooLarge, "the coefficients of the linear matrix need more than %d bits in all", maxSystemBits))
	}
	extra := len(s.steps)
	s.e.Env.Index("the order of the linear matrix", float64(max(s.rows, s.cols))+float64(extra))
	a := raw.WrapSpace(s.e, linalg.NewSpace(s.e, s.rows+extra, s.cols+extra, len(s.names), s.terms))
	if s.terms = nil; len(s.names) == 0 {
		return a, nil
	}
	return a.WithNames(s.names)
}
