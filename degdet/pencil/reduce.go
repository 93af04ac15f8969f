package pencil

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/ncrank"
)

// Reduction is an equivalent system that needs no further derivatives.
// [VerifyReduction] trusts nothing in it.
type Reduction[E any] struct {
	// Transform is U(s). Its entry (i, j) says what multiple of the old equation
	// j, and of its derivatives, is in the new equation i. Its determinant is not
	// zero and is free of s. So A·x = f and U·A·x = U·f have the same solutions, and
	// no constraint is lost as it is when one is replaced by its derivative.
	Transform *Matrix[E]
	// System is U(s)·A(s). The highest terms of its equations are independent, and
	// its degree is at most that of A. So if A is a pencil it has index at most 1.
	System *Matrix[E]
	// Changed lists the equations that are not the old ones, ascending.
	Changed []int
	// Point gives values to the parameters, in the order of [Matrix.Parameters],
	// at which the determinants of A and System have their full degree.
	Point ncrank.Witness[E]
}

// String returns each changed equation as a combination of the old ones.
func (r *Reduction[E]) String() string {
	if r == nil || r.Transform.Field() == nil {
		return "<nil>"
	}
	text := fmt.Sprintf("%d of %d equations change", len(r.Changed), len(r.Transform.rows))
	for _, i := range r.Changed[:min(len(r.Changed), mostShown)] {
		if i < 0 || i >= len(r.Transform.rows) {
			continue
		}
		joint := fmt.Sprintf("\nnew[%d] =", i)
		for _, j := range r.Transform.Support(i) {
			text += fmt.Sprintf("%s (%s)·old[%d]", joint, r.Transform.At(i, j), j)
			joint = " +"
		}
	}
	return text
}

// Reduce combines the equations of a regular system, and their derivatives, into
// an equivalent system. For a pencil that has index at most 1. For a matrix of
// higher degree it is row reduced: solving it for the highest derivative in each
// equation takes no more differentiation. The result is always proved.
//
// With parameters it is valid wherever no denominator vanishes, nor the
// determinant of Transform. An equation that divides by a sum is first multiplied by it.
//
// The error matches [ErrSingular] if a is not regular. The others are those of [Compute].
//
// While the highest terms of the equations are dependent, it uses each
// dependence to lower the degree of one equation. That takes at most n·d rounds,
// for an n×n matrix of degree d, and usually one fewer than the index. The new
// equations can be dense, and their formulas exponentially long.
func Reduce[E any](ctx context.Context, a *Matrix[E], opts *Options) (reduction *Reduction[E], err error) {
	if err := checkMatrix(a); err != nil {
		return nil, err
	}
	if len(a.rows) != a.cols {
		return nil, fmt.Errorf("pencil: %w: there are %d equations in %d unknowns", ErrSingular, len(a.rows), a.cols)
	}
	defer work.Catch("pencil", &err)
	if reduction, err = newRun(ctx, a, opts).reduce(); err != nil {
		return nil, fmt.Errorf("pencil: %w", err)
	}
	return reduction, nil
}

func (r *run[E]) reduce() (*Reduction[E], error) {
	n := r.a.cols
	points, doubt := newSampler(r.e, r.a, r.Seed), 1.0
	for draw := range mostDraws {
		x, err := points.draw(r.whole, r.monomials, draw == 0)
		if err != nil {
			return nil, err
		}
		rank, err := r.rankAt(x)
		if err != nil {
			return nil, err
		}
		if rank < n {
			if doubt *= points.chance(x, true); x.faithful || doubt <= targetError {
				return nil, fmt.Errorf("%w: its %d equations have rank %d", ErrSingular, n, rank)
			}
			continue
		}
		if rows, ok := r.reduceAt(x.point); ok {
			// The point may show too low a degree for det A, which the check would notice.
			if found := r.reduction(rows, x.witness); r.checkDegrees(found) == nil {
				return found, nil
			}
		}
	}
	return nil, fmt.Errorf("%w at each of %d random points", ErrSingular, mostDraws)
}

func (r *run[E]) ring() ring[E] { return ring[E]{r.e.Field, r.e.Env} }

// reduceAt returns the rows of (U·A, U). It reports false if the point misled it.
func (r *run[E]) reduceAt(p *point[E]) (rows []polynomial[E], ok bool) {
	n, arithmetic := r.a.cols, r.ring()
	for i, row := range r.a.rows {
		augmented := append(slices.Clone(row), term[E]{col: n + i, coef: r.e.One()})
		rows = append(rows, arithmetic.ungroup(augmented, r.a))
	}
	for {
		// With the highest degrees first, the pivot of a dependence is its row of highest degree.
		tops, degrees := highestTerms(rows, n)
		order := dense.Count(n)
		slices.SortStableFunc(order, func(i, j int) int {
			return cmp.Or(cmp.Compare(degrees[j], degrees[i]), cmp.Compare(j, i))
		})
		sorted := make([]polynomial[E], n)
		for k, i := range order {
			sorted[k] = tops[i]
		}
		dependences, ok := r.dependences(p, sorted)
		if !ok || len(dependences) == 0 {
			return rows, ok
		}
		targets := make([]int, len(dependences))
		for k, weights := range dependences {
			targets[k] = order[weights[0].col]
			for j := range weights {
				source := order[weights[j].col]
				weights[j].col, weights[j].power = source, degrees[targets[k]]-degrees[source]
			}
		}
		for k, row := range combine(r.e, dependences, rows) {
			rows[targets[k]] = row
		}
	}
}

// highestTerms returns the degree of each row in the first n columns, and the
// coefficient of that power of s.
func highestTerms[E any](rows []polynomial[E], n int) (tops []polynomial[E], degrees []int) {
	tops, degrees = make([]polynomial[E], len(rows)), make([]int, len(rows))
	for i, row := range rows {
		row = row.columns(0, n)
		degrees[i] = row.degree()
		for _, t := range row {
			if t.power == degrees[i] {
				t.power = 0
				tops[i] = append(tops[i], t)
			}
		}
	}
	return tops, degrees
}

// dependences returns a basis of the left kernel of a square matrix without s,
// in echelon form. It reports false if the point misled it.
func (r *run[E]) dependences(p *point[E], rows []polynomial[E]) (basis []polynomial[E], ok bool) {
	n := len(rows)
	s, monomials := expand(r.e, &Matrix[E]{rows: rows, cols: n})
	if len(monomials) == 0 {
		kernel := linalg.Kernel(r.e, n, linalg.From(s.transpose().numbers(r.e)))
		basis = make([]polynomial[E], kernel.Dim())
		for k := range basis {
			for row, weight := range kernel.Entries(r.e, k) {
				basis[k] = append(basis[k], term[E]{col: row, coef: weight})
			}
		}
		return basis, true
	}
	v, err := p.evaluate(r.e.Env, s, monomials)
	if err != nil {
		return nil, false
	}
	for _, circuit := range v.leftKernel() {
		dependence, ok := r.ring().dependence(rows, circuit, n)
		if !ok {
			return nil, false
		}
		basis = append(basis, dependence)
	}
	return basis, true
}

// reduction splits the rows of (U·A, U).
func (r *run[E]) reduction(rows []polynomial[E], w ncrank.Witness[E]) *Reduction[E] {
	n := len(rows)
	part := func(left int) *Matrix[E] {
		m := &Matrix[E]{field: r.a.field, cols: n, variable: r.a.variable}
		for _, row := range rows {
			m.rows = append(m.rows, row.columns(left, left+n).moved(-left))
		}
		return m.finish()
	}
	transform := part(n)
	return &Reduction[E]{Transform: transform, System: part(0), Changed: transform.changed(), Point: w}
}

// changed returns the rows that are not those of the identity.
func (a *Matrix[E]) changed() (rows []int) {
	arithmetic := ring[E]{Field: a.field}
	for i, row := range a.rows {
		if len(row) != 1 || !arithmetic.alike(row[0], term[E]{col: i, coef: a.field.One()}) {
			rows = append(rows, i)
		}
	}
	return rows
}
