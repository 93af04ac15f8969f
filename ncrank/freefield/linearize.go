package freefield

import (
	"context"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Linearize returns an invertible linear matrix L such that the formula is the
// top right entry of L⁻¹ (Hrubeš and Wigderson; Garg et al., Theorem 3.31). Its
// variables are those of [Formula.Vars]. L is sparse, and for a formula of size
// s it has at most s + 1 rows, where the paper has 2s with a single variable or
// number in each entry. It is invertible at all matrices at which the formula is
// defined.
//
// Building L takes O(s log s) time. Before that it proves that the formula is
// defined, which usually takes one evaluation.
func Linearize[E any](ctx context.Context, f field.Field[E], formula *Formula, opts *Options) (l *matrix.Space[E], err error) {
	defer work.Catch("freefield", &err)
	a, err := single(f, formula)
	if err != nil {
		return nil, err
	}
	search, _, err := prepare(ctx, a, opts)
	if err != nil {
		return nil, err
	}
	// Unknown 0 is the value. The last equation sets unknown 1 to the last entry
	// of the right-hand side, and the formula is applied to that.
	s, one := newSystem(search.circuit, 2, 2), f.One()
	s.put(matrix.Constant, 0, 0, one)
	s.put(matrix.Constant, 1, 1, one)
	s.apply(0, f.Neg(one), s.outputs[0], 1)
	s.prune()
	order := 2 + s.extra
	position := func(index int) int {
		if index < 2 {
			return index * (order - 1)
		}
		return order - index
	}
	for k, term := range s.terms {
		s.terms[k].Row, s.terms[k].Col = position(term.Row), position(term.Col)
	}
	return s.space()
}

// Linearization is a linear matrix with the same co-rank as a matrix of formulas.
type Linearization[E any] struct {
	// Space has the rows and columns of the original, and then Extra more of each.
	// Its variables are those of [Matrix.Vars].
	Space *matrix.Space[E]
	// Extra is also the amount by which the nc-rank of Space exceeds the original's.
	Extra int

	system *system[E]
}

// Higman makes a matrix linear by adding rows and columns (Higman; Garg et al.,
// Proposition 4.2). It adds at most one for each product and each inverse; the
// paper has only products. The original is the Schur complement of the new
// rows and columns.
//
// For s gates it takes O(s log s) time, after it has proved that every entry is
// defined, which usually takes one evaluation.
func Higman[E any](ctx context.Context, a *Matrix[E], opts *Options) (result *Linearization[E], err error) {
	defer work.Catch("freefield", &err)
	search, _, err := prepare(ctx, a, opts)
	if err != nil {
		return nil, err
	}
	s := search.system()
	space, err := s.space()
	if err != nil {
		return nil, err
	}
	s.unknowns = nil
	return &Linearization[E]{Space: space, Extra: s.extra, system: s}, nil
}

// Transforms returns invertible matrices with Space = P·(A ⊕ I)·Q, where A is
// the original and I has order Extra. If A has no inverses, then P, Q and their
// inverses have polynomial entries. Written out, Q can be quadratic in the size
// of A, so these are made on request.
func (l *Linearization[E]) Transforms() (p, q *Matrix[E], err error) {
	if l == nil || l.system == nil || l.Space == nil {
		return nil, nil, public(because(matrix.ErrShape, "the linearization does not come from Higman"))
	}
	s, one := l.system, Int(1)
	// P is the identity beside the new columns of Space.
	left := slices.DeleteFunc(linearEntries(l.Space), func(at entry) bool { return at.col < s.cols })
	for k := range left {
		left[k].col += s.rows - s.cols
	}
	for i := range s.rows {
		left = append(left, entry{i, i, one})
	}
	// Q subtracts from each new unknown its value in terms of an original one.
	var right []entry
	values := make([]entry, len(s.steps))
	for k, step := range s.steps {
		values[k] = entry{col: step.unknown, formula: s.gates[step.gate].source}
		if step.unknown >= s.cols {
			earlier := values[step.unknown-s.cols]
			values[k].col, values[k].formula = earlier.col, values[k].formula.Mul(earlier.formula)
		}
		if s.kept[k] != dropped {
			right = append(right, entry{s.cols + s.kept[k], values[k].col, values[k].formula.Neg()})
		}
	}
	rows, cols := s.rows+s.extra, s.cols+s.extra
	for j := range cols {
		right = append(right, entry{j, j, one})
	}
	if p, err = assemble(s.e.Field, rows, rows, left); err != nil {
		return nil, nil, err
	}
	if q, err = assemble(s.e.Field, cols, cols, right); err != nil {
		return nil, nil, err
	}
	return p, q, nil
}
