package freefield

import (
	"context"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Factorization writes a linear matrix as Left·Right through as few dimensions
// as possible. [VerifyFactor] trusts nothing in it.
type Factorization[E any] struct {
	// Rank is the inner rank, which is the nc-rank.
	Rank int
	// Left has Rank columns and Right has Rank rows. Both have affine entries in
	// the variables of the original.
	Left, Right *matrix.Space[E]
	// Linear proves that no factorization is narrower, even with polynomial entries.
	Linear *ncrank.Result[E]
}

// Factor returns a factorization a = K·M with affine entries that shows the
// inner rank (Cohn; Fortin and Reutenauer; Garg et al., Theorem 1.17).
//
// If a shrinks U to W, it acts on U through a basis of W, and on a complement
// of U through its own columns. So K is that basis beside those columns. The
// cost is one nc-rank, and one product of a with the basis of U.
func Factor[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (result *Factorization[E], err error) {
	defer work.Catch("freefield", &err)
	if a.Field() == nil {
		return nil, public(errNilMatrix)
	}
	linear, err := ncrank.Compute(ctx, a, opts.linear())
	if err != nil {
		return nil, public(err)
	}
	e := kernel.New(a.Field(), opts.env(ctx))
	left, right := factorTerms(e, raw.Space(a), raw.Subspace(linear.Shrunk), raw.Subspace(linear.Image))
	rows, cols := a.Dims()
	result = &Factorization[E]{Rank: linear.Rank, Linear: linear}
	names := make([]string, a.Vars())
	for v := range names {
		names[v] = a.Name(v)
	}
	if result.Left, err = raw.WrapSpace(e, linalg.NewSpace(e, rows, linear.Rank, a.Vars(), left)).WithNames(names); err != nil {
		return nil, public(err)
	}
	if result.Right, err = raw.WrapSpace(e, linalg.NewSpace(e, linear.Rank, cols, a.Vars(), right)).WithNames(names); err != nil {
		return nil, public(err)
	}
	return result, nil
}

// factorTerms splits a vector x as Σ x[pivot]·(basis vector of U) plus a rest at
// the free positions of U, which the equations of U compute.
func factorTerms[E any](e *kernel.Engine[E], a *linalg.Space[E], shrunk, image linalg.Subspace[E]) (left, right []linalg.Term[E]) {
	put := func(terms *[]linalg.Term[E], variable, row, col int, coef E) {
		e.Env.Check()
		e.Env.Reserve("the factors", float64(len(left)+len(right))*(64+e.Bytes()))
		*terms = append(*terms, linalg.Term[E]{Var: variable, Row: row, Col: col, Coef: coef})
	}
	// The inner index of each pivot row of W, and of each free column of U.
	ofRow, ofCol := map[int]int{}, map[int]int{}
	for k, pivot := range image.Pivots {
		ofRow[pivot] = k
		for i, value := range image.Entries(e, k) {
			put(&left, matrix.Constant, i, k, value)
		}
	}
	equations := linalg.Annihilator(e, shrunk)
	for k, free := range equations.Pivots {
		ofCol[free] = image.Dim() + k
		for j, value := range equations.Entries(e, k) {
			put(&right, matrix.Constant, image.Dim()+k, j, value)
		}
	}
	coordinates := linalg.Transpose(e, linalg.Basis(e, shrunk))
	for term := range a.Terms(e) {
		if k, ok := ofCol[term.Col]; ok {
			put(&left, term.Var, term.Row, k, term.Coef)
		}
		if k, ok := ofRow[term.Row]; ok {
			for vector, value := range coordinates.Entries(e, term.Col) {
				put(&right, term.Var, k, shrunk.Pivots[vector], e.Mul(term.Coef, value))
			}
		}
	}
	return left, right
}
