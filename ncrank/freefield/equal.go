package freefield

import (
	"context"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/work"
)

// Result is the verdict on an identity, with its proof. Exactly one of Proof
// and Counterexample is set. [Verify] trusts nothing in it.
type Result[E any] struct {
	// Equal reports whether the two sides are the same element of the free skew field.
	Equal bool
	// Proof shows that the 1×1 matrix [left − right] has rank 0. [Save] stores it.
	Proof *RankResult[E]
	// Counterexample has matrices at which both sides are defined and differ.
	// Over a large field no smaller matrices do, with high probability.
	Counterexample *Witness[E]
}

// Equal decides whether two formulas agree on all square matrices over f at
// which both are defined (Garg et al., Problem 3.30). Over a finite field that
// includes matrices over its extensions, which are larger matrices over f. If a
// side inverts zero, the error is an [*UndefinedError].
//
// Most false identities fail at small random matrices, in time linear in their
// size. Otherwise it takes one nc-rank, of a sparse matrix with at most one row
// for each product and inverse: O(s³) field operations for s of them, times d³
// if the inverses exist only from size d on. That matrix is the one of Theorem
// 3.31, bordered as in Proposition 3.29, without the two rows and columns that
// the border alone eliminates.
//
// An n-th power counts as n copies of its base, so the time is cubic in an
// exponent. Over Q it grows with the length of the numbers in the proof too: for
// (x+1)^200*(x-1)^200 = (x^2-1)^200 the matrix has 799 rows, and the proof takes
// megabytes. Over a prime field the numbers stay short.
func Equal[E any](ctx context.Context, f field.Field[E], left, right *Formula, opts *Options) (result *Result[E], err error) {
	defer work.Catch("freefield", &err)
	a, err := difference(f, left, right)
	if err != nil {
		return nil, err
	}
	s, err := newSearch(ctx, a, opts)
	if err != nil {
		return nil, err
	}
	var defined *Witness[E]
	for ranked := false; ; {
		w, differ, err := s.next()
		if err != nil {
			return nil, err
		}
		if differ {
			return &Result[E]{Counterexample: s.simplify(w)}, nil
		}
		if defined == nil && s.inverses > 0 {
			defined = w
		}
		if !ranked && s.size > quickSize {
			proof, err := s.prove(defined)
			if err != nil {
				return nil, err
			}
			if proof.Rank == 0 {
				return &Result[E]{Equal: true, Proof: proof}, nil
			}
			ranked = true // they differ, so large enough matrices will show it
		}
	}
}

// IsZero is [Equal] with 0 on the right.
func IsZero[E any](ctx context.Context, f field.Field[E], formula *Formula, opts *Options) (*Result[E], error) {
	return Equal(ctx, f, formula, Int(0), opts)
}

// difference returns the matrix [left − right]. The limits on a formula apply
// to each side alone.
func difference[E any](f field.Field[E], left, right *Formula) (*Matrix[E], error) {
	for _, side := range []*Formula{left, right} {
		if err := side.Err(); err != nil {
			return nil, err
		}
	}
	negative := (&Formula{op: expr.Negation, args: []*Formula{right}}).measure()
	return single(f, (&Formula{op: expr.Sum, args: []*Formula{left, negative}}).measure())
}
