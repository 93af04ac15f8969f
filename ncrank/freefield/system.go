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
// factors cost no unknown, a gate that meets the same unknown twice reuses its
// result, a factor undoes its own inverse, and unknowns that nothing needs are
// dropped. The matrix is never larger, and for a sum of words it is their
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
	finished   []bool       // the steps whose equation is complete

	// prune sets these.
	extra int   // the new unknowns that remain
	kept  []int // for each step, its number among those, or dropped
}

const dropped = -1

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
	s.prune()
	return s
}

// apply adds scale·g·v to an equation.
func (s *system[E]) apply(row int, scale E, index, v int) {
	if s.e.IsZero(scale) || s.bits > maxSystemBits {
		return
	}
	if u, ok := s.undo(index, v); ok {
		s.put(matrix.Constant, row, u, scale)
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
	if u, ok := s.undo(index, v); ok {
		return u
	}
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
	s.unknowns[step{index, v}], s.steps, s.finished = u, append(s.steps, step{index, v}), append(s.finished, false)
	one := s.e.One()
	if g.kind == inverseGate {
		s.apply(row, one, g.args[0], u)
		s.put(matrix.Constant, row, v, s.e.Neg(one))
	} else {
		s.put(matrix.Constant, row, u, one)
		s.apply(row, s.e.Neg(one), index, v)
	}
	s.finished[u-s.cols] = true
	return u
}

// undo returns u if v is h·u and g is h⁻¹, or the other way round. The equation
// of v itself must not use this, or it would say nothing.
func (s *system[E]) undo(g, v int) (u int, ok bool) {
	if v < s.cols || !s.finished[v-s.cols] {
		return 0, false
	}
	inverts := func(g, h int) bool { return s.gates[g].kind == inverseGate && s.gates[g].args[0] == h }
	last := s.steps[v-s.cols]
	return last.unknown, inverts(g, last.gate) || inverts(last.gate, g)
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

// prune collects like terms, and drops each new unknown, with its equation,
// that the original rows do not reach. They form a diagonal block of a block
// triangular matrix that is invertible, so the co-rank stays.
func (s *system[E]) prune() {
	if len(s.steps) == 0 || s.bits > maxSystemBits {
		return
	}
	rows, cols := s.rows+len(s.steps), s.cols+len(s.steps)
	s.e.Env.Index("the order of the linear matrix", float64(max(rows, cols)))
	s.terms = slices.Collect(linalg.NewSpace(s.e, rows, cols, len(s.names), s.terms).Terms(s.e))
	var pending []int
	needs := make([][]int, len(s.steps))
	for _, term := range s.terms {
		switch k := term.Col - s.cols; {
		case k >= 0 && term.Row < s.rows:
			pending = append(pending, k)
		case k >= 0:
			needs[term.Row-s.rows] = append(needs[term.Row-s.rows], k)
		}
	}
	reached := make([]bool, len(s.steps))
	for len(pending) > 0 {
		k := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !reached[k] {
			reached[k], pending = true, append(pending, needs[k]...)
		}
	}
	s.kept = slices.Repeat([]int{dropped}, len(s.steps))
	for k := range s.kept {
		if reached[k] {
			s.kept[k] = s.extra
			s.extra++
		}
	}
	s.terms = slices.DeleteFunc(s.terms, func(term linalg.Term[E]) bool { return term.Row >= s.rows && !reached[term.Row-s.rows] })
	renumber := func(index, originals int) int {
		if index < originals {
			return index
		}
		return originals + s.kept[index-originals]
	}
	for k, term := range s.terms {
		s.terms[k].Row, s.terms[k].Col = renumber(term.Row, s.rows), renumber(term.Col, s.cols)
	}
}

// space returns the matrix of the pruned equations, and uses up the terms.
func (s *system[E]) space() (*matrix.Space[E], error) {
	if s.bits > maxSystemBits {
		return nil, public(because(matrix.ErrTooLarge, "the coefficients of the linear matrix need more than %d bits in all", maxSystemBits))
	}
	a := raw.WrapSpace(s.e, linalg.NewSpace(s.e, s.rows+s.extra, s.cols+s.extra, len(s.names), s.terms))
	if s.terms = nil; len(s.names) == 0 {
		return a, nil
	}
	return a.WithNames(s.names)
}
