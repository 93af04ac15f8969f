package pencil

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/matrix"
)

// VerifyReduction checks that reduction is a system equivalent to a, whose
// equations have independent highest terms. No equivalent system has lower
// degrees than such a one. So if a is a pencil then so is the new system, and its
// index is at most 1. The errors are those of [Verify].
//
// It multiplies U·A out, and compares it with the new system R. Then
// deg det U = deg det R − deg det A. The degrees of the rows of R add up to the
// first, and the point shows that the second is no less. So det U is free of s.
func VerifyReduction[E any](a *Matrix[E], reduction *Reduction[E]) error {
	return VerifyReductionContext(context.Background(), a, reduction, nil)
}

// VerifyReductionContext is [VerifyReduction] under a context, and the Workers and MemoryLimit of opts.
func VerifyReductionContext[E any](ctx context.Context, a *Matrix[E], reduction *Reduction[E], opts *Options) error {
	return verify(ctx, a, opts, func(r *run[E]) error {
		for _, step := range []func(*Reduction[E]) error{r.checkForm, r.checkProduct, r.checkDegrees} {
			if err := step(reduction); err != nil {
				return err
			}
		}
		return nil
	})
}

// checkParts checks that the matrices are there, fit each other, and are multiplied out.
func (r *Reduction[E]) checkParts() error {
	if r == nil || r.Transform.Field() == nil || r.System.Field() == nil {
		return errors.New("the reduction, or one of its matrices, is missing")
	}
	if len(r.Transform.groups)+len(r.System.groups) > 0 {
		return errors.New("a matrix of the reduction has a sum that is not multiplied out")
	}
	return r.System.checkLike(r.Transform)
}

// checkLike checks that two matrices are square, of one size, over one field and in one variable.
func (a *Matrix[E]) checkLike(b *Matrix[E]) error {
	if !field.Same(a.field, b.field) {
		return fmt.Errorf("%w: one matrix is over %v, and another over %v", matrix.ErrField, a.field, b.field)
	}
	if a.variable != b.variable {
		return fmt.Errorf("the variable is %q in one matrix, and %q in another", a.variable, b.variable)
	}
	if n := a.cols; len(a.rows) != n || len(b.rows) != n || b.cols != n {
		return fmt.Errorf("matrices of %d×%d and %d×%d are not square and of one size",
			len(a.rows), n, len(b.rows), b.cols)
	}
	return nil
}

func (r *run[E]) checkForm(reduction *Reduction[E]) error {
	if err := reduction.checkParts(); err != nil {
		return err
	}
	if err := r.a.checkLike(reduction.System); err != nil {
		return err
	}
	if due := reduction.Transform.changed(); !slices.Equal(due, reduction.Changed) {
		return fmt.Errorf("the equations that change are [%s]", describe.Numbers(due))
	}
	return nil
}

func (r *run[E]) checkProduct(reduction *Reduction[E]) error {
	arithmetic := r.ring()
	for i, row := range combine(r.e, reduction.Transform.rows, r.a.rows) {
		if slices.EqualFunc(row, reduction.System.rows[i], arithmetic.alike) {
			continue
		}
		terms := append(arithmetic.negative(reduction.System.rows[i]), row...)
		if difference := arithmetic.ungroup(arithmetic.collect(terms), r.a); len(difference) > 0 {
			return fmt.Errorf("the new equation %d is not the stated combination, in column %d", i, difference[0].col)
		}
	}
	return nil
}

func (r *run[E]) checkDegrees(reduction *Reduction[E]) error {
	n := r.a.cols
	p, err := openPoint(r.e, r.a, reduction.Point)
	if err != nil {
		return err
	}
	tops, degrees := highestTerms(reduction.System.rows, n)
	s, monomials := expand(r.e, &Matrix[E]{rows: tops, cols: n})
	highest, err := p.evaluate(r.e.Env, s, monomials)
	if err != nil {
		return err
	}
	if rank := highest.rankAt(p.target.One()); rank < n {
		return fmt.Errorf("the highest terms of the %d new equations have rank %d at the point", n, rank)
	}
	old, err := p.evaluate(r.e.Env, r.whole, r.monomials)
	if err != nil {
		return err
	}
	sum := 0
	for _, degree := range degrees {
		sum += degree
	}
	if minors := old.degrees(n); len(minors) < n || degreeOf(minors, n) != sum {
		return fmt.Errorf("the new determinant has degree %d, and the old one is not shown to", sum)
	}
	return nil
}
