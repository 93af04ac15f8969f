package cat0

import (
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// Frame returns, as rows, a basis of Kⁿ such that every subspace of two
// nonempty ascending chains is the span of some of its vectors (Lemma 2.4).
// Beside checking the chains, it takes O(n³) field operations.
func Frame[E any](first, second []*matrix.Subspace[E]) (*matrix.Dense[E], error) {
	p, err := adapted(first)
	if err != nil {
		return nil, fmt.Errorf("%w, in the first chain", err)
	}
	q, err := adapted(second)
	if err != nil {
		return nil, fmt.Errorf("%w, in the second chain", err)
	}
	if err := sameSpace(p.e.Field, p.basis.Rows, q.e.Field, q.basis.Rows); err != nil {
		return nil, err
	}
	basis, _ := p.frameWith(q)
	return raw.WrapMat(p.e, basis), nil
}

// adapted returns the zero subspace, in a basis whose first vectors span each
// member of the chain.
func adapted[E any](chain []*matrix.Subspace[E]) (*Point[E], error) {
	if len(chain) == 0 || slices.Contains(chain, nil) {
		return nil, fmt.Errorf("cat0: %w: the chain is empty or has a nil subspace", matrix.ErrShape)
	}
	f, n := chain[0].Field(), chain[0].Ambient()
	subspaces := make([]linalg.Subspace[E], len(chain))
	for k, u := range chain {
		if err := sameSpace(f, n, u.Field(), u.Ambient()); err != nil {
			return nil, fmt.Errorf("%w, at subspace %d", err, k)
		}
		if k > 0 && !u.Contains(chain[k-1]) {
			return nil, argumentError("subspace %d does not contain the one before it", k)
		}
		subspaces[k] = raw.Subspace(u)
	}
	e := kernel.New(f, nil)
	return &Point[E]{e: e, basis: extendBasis(e, subspaces...), coordinates: make([]float64, n)}, nil
}

// extendBasis returns a basis of Kⁿ whose first rows span each member of an
// ascending chain. Nested echelon forms have nested pivots, so it only selects
// vectors, and its determinant is ±1.
func extendBasis[E any](e *kernel.Engine[E], chain ...linalg.Subspace[E]) kernel.Mat[E] {
	n := chain[0].Ambient()
	basis, taken, next := e.Zeros(n, n), make([]bool, n), 0
	for _, u := range append(slices.Clip(chain), whole[E](n)) {
		for i, pivot := range u.Pivots {
			if taken[pivot] {
				continue
			}
			for j, value := range u.Entries(e, i) {
				basis.Set(next, j, value)
			}
			taken[pivot] = true
			next++
		}
	}
	return basis
}

// whole returns Kⁿ.
func whole[E any](n int) linalg.Subspace[E] {
	return linalg.Coordinate[E](slices.Repeat([]bool{true}, n))
}

// frameWith returns a basis in which p has its own coordinates, and those that
// q has there.
//
// Written in the basis of q, the vectors of p are changed until each ends at a
// different vector. It can then stand in for that one.
func (p *Point[E]) frameWith(q *Point[E]) (basis kernel.Mat[E], theirs []float64) {
	e, n := p.e, p.basis.Rows
	if err := sameSpace(e.Field, n, q.e.Field, q.basis.Rows); err != nil {
		panic(err)
	}
	backwards := dense.Count(n)
	slices.Reverse(backwards)
	reversed := e.Blank(n, n)
	kernel.CopyRows(reversed, q.basis, backwards)
	written, _ := linalg.Solve(e, e.Transpose(reversed), e.Transpose(p.basis))
	basis, theirs = e.Clone(p.basis), make([]float64, n)
	for i, j := range bruhat(e, e.Transpose(written), basis, reversed) {
		theirs[i] = q.coordinates[backwards[j]]
	}
	return basis, theirs
}

// unpaired marks a zero row of a Bruhat form.
const unpaired = -1

// bruhat leaves at most one nonzero in each row and column of form, and returns
// its column for each row. It adds only earlier rows and columns to later
// ones, and does the same to the rows of left and of right, so the spans of
// their first rows stay as they are. It overwrites all three.
func bruhat[E any](e *kernel.Engine[E], form, left, right kernel.Mat[E]) []int {
	partner := make([]int, form.Rows)
	for i := range partner {
		row := form.Row(i)
		j := e.FirstNonzero(row)
		if j < 0 {
			partner[i] = unpaired
			continue
		}
		partner[i] = j
		scale := e.Neg(e.Inv(row[j]))
		for k := i + 1; k < form.Rows; k++ {
			if entry := form.At(k, j); !e.IsZero(entry) {
				e.Env.Check()
				factor := e.Mul(entry, scale)
				e.AddScaled(form.Row(k)[j:], row[j:], factor)
				e.AddScaled(left.Row(k), left.Row(i), factor)
			}
		}
		// Column j is zero outside this row, which is not read again.
		for k := j + 1; k < form.Cols; k++ {
			if !e.IsZero(row[k]) {
				e.Env.Check()
				e.AddScaled(right.Row(k), right.Row(j), e.Mul(row[k], scale))
			}
		}
	}
	return partner
}
