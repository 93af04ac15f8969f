package matrix

import (
	"fmt"
	"iter"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/storage"
)

// Space is the matrix A0 + A1·x1 + … + Am·xm of any shape, whose entries are
// linear in unknowns. The constant term A0 may be zero. Each coefficient is
// stored sparse or dense, as suits it. A Space never changes.
//
// Where it acts on subspaces, it is the linear span of all its coefficients,
// A0 included.
type Space[E any] storage.Space[E]

// Constant is the Var of the terms of A0.
const Constant = -1

// Term is the summand Coef·x in one entry, where x is the variable numbered
// Var from 0, or 1 if Var is [Constant].
type Term[E any] struct {
	Var, Row, Col int
	Coef          E
}

//go:noinline
func (a *Space[E]) contents() *storage.Contents[E, *linalg.Space[E]] {
	return storage.OfSpace((*storage.Space[E])(a))
}

// names returns the names of the variables, or nil for x1, x2, ….
func (a *Space[E]) names() []string { return storage.Names((*storage.Space[E])(a)) }

//go:noinline
func wrapSpace[E any](e *kernel.Engine[E], s *linalg.Space[E], names []string) *Space[E] {
	return (*Space[E])(storage.NewSpace(e, s, names))
}

//go:noinline
func (a *Space[E]) parts() (*kernel.Engine[E], *linalg.Space[E]) {
	c := a.contents()
	return c.Engine, c.Value
}

// NewSpace returns the space with one variable for each matrix, and no constant
// term. There must be at least one matrix, and all must share a shape and field.
func NewSpace[E any](mats ...*Dense[E]) (*Space[E], error) { return denseSpace(0, mats) }

// NewAffineSpace is [NewSpace] with a constant term.
func NewAffineSpace[E any](constant *Dense[E], mats ...*Dense[E]) (*Space[E], error) {
	return denseSpace(Constant, append([]*Dense[E]{constant}, mats...))
}

func denseSpace[E any](firstVar int, mats []*Dense[E]) (*Space[E], error) {
	if len(mats) == 0 {
		return nil, failure(ErrShape, "no matrix gives the space a shape; NewSparseSpace makes a zero space")
	}
	if err := checkAlike(mats); err != nil {
		return nil, err
	}
	e, first := mats[0].parts()
	coefficients := make([]linalg.Coefficient[E], len(mats))
	for k, m := range mats {
		coefficients[k] = linalg.Coefficient[E]{Var: firstVar + k, Mat: e.Clone(m.contents().Value)}
	}
	return wrapSpace(e, linalg.SpaceOf(e, first.Rows, first.Cols, firstVar+len(mats), coefficients), nil), nil
}

// checkAlike reports an error unless the matrices share a shape and a field.
func checkAlike[E any](mats []*Dense[E]) error {
	for k, m := range mats {
		if m.Field() == nil {
			return failure(ErrShape, "matrix %d is nil or uninitialised", k)
		}
		if !field.Same(m.Field(), mats[0].Field()) {
			return failure(ErrField, "matrix %d is over %v, and matrix 0 over %v", k, m.Field(), mats[0].Field())
		}
		if this, first := m.contents().Value, mats[0].contents().Value; this.Rows != first.Rows || this.Cols != first.Cols {
			return failure(ErrShape, "matrix %d is %d×%d, and matrix 0 is %d×%d", k, this.Rows, this.Cols, first.Rows, first.Cols)
		}
	}
	return nil
}

// NewSparseSpace returns the rows×cols space in vars variables that is the sum
// of the terms, in any order. Terms in the same place add up. It takes memory
// in proportion to the terms.
func NewSparseSpace[E any](f field.Field[E], rows, cols, vars int, terms []Term[E]) (*Space[E], error) {
	if f == nil {
		return nil, errNoField
	}
	if err := checkCounts(rows, cols, vars, len(terms)); err != nil {
		return nil, err
	}
	owned := make([]linalg.Term[E], len(terms))
	for k, term := range terms {
		if term.Row < 0 || term.Row >= rows || term.Col < 0 || term.Col >= cols {
			return nil, failure(ErrShape, "term %d is at (%d, %d), outside the %d×%d matrix", k, term.Row, term.Col, rows, cols)
		}
		if term.Var < Constant || term.Var >= vars {
			return nil, failure(ErrShape, "term %d has variable %d, and there are %d", k, term.Var, vars)
		}
		var err error
		if term.Coef, err = own(f, term.Coef); err != nil {
			return nil, fmt.Errorf("matrix: term %d: %w", k, err)
		}
		owned[k] = linalg.Term[E](term)
	}
	return sumTerms(kernel.New(f, nil), rows, cols, vars, owned)
}

// sumTerms makes a space of valid terms, which it takes over.
func sumTerms[E any](e *kernel.Engine[E], rows, cols, vars int, terms []linalg.Term[E]) (*Space[E], error) {
	if err := checkCounts(rows, cols, vars, len(terms)); err != nil {
		return nil, err
	}
	return wrapSpace(e, linalg.NewSpace(e, rows, cols, vars, terms), nil), nil
}

// Field returns the field of the coefficients, or nil for a nil pointer or the zero value.
//
//go:noinline
func (a *Space[E]) Field() field.Field[E] {
	if a == nil {
		return nil
	}
	return fieldOf(a.contents().Engine)
}

// Dims returns the numbers of rows and columns.
func (a *Space[E]) Dims() (rows, cols int) {
	c := a.contents()
	return c.Value.Rows, c.Value.Cols
}

// Vars returns the number of variables, counting those that do not occur.
func (a *Space[E]) Vars() int { return a.contents().Value.Vars }

// HasConstant reports whether the constant term is nonzero.
func (a *Space[E]) HasConstant() bool { return a.contents().Value.HasConstant() }

// Terms yields the nonzero terms, ordered by Var, Row and Col.
//
//go:noinline
func (a *Space[E]) Terms() iter.Seq[Term[E]] {
	e, s := a.parts()
	return func(yield func(Term[E]) bool) {
		for term := range s.Terms(e) {
			if !yield(Term[E](term)) {
				return
			}
		}
	}
}

// Coefficient returns the matrix that multiplies a variable, or A0 for
// [Constant]. It panics if there is no such variable.
func (a *Space[E]) Coefficient(variable int) *Dense[E] {
	if variable != Constant {
		checkVariable(variable, a.Vars())
	}
	e, s := a.parts()
	return wrapDense(e, s.Coefficient(e, variable))
}

// Name returns the name of a variable. By default variable 0 is "x1". It
// panics if there is no such variable.
func (a *Space[E]) Name(variable int) string {
	return nameOf(variable, a.Vars(), a.names())
}

// WithNames returns the same space with one distinct, nonempty name for each
// variable. Names matter only for printing and for [Space.Equal].
func (a *Space[E]) WithNames(names []string) (*Space[E], error) {
	names, err := ownNames(names, a.Vars())
	if err != nil {
		return nil, err
	}
	return wrapSpace(a.contents().Engine, a.contents().Value, names), nil
}

// Equal reports whether a and b have the same field, shape, variable names and terms.
func (a *Space[E]) Equal(b *Space[E]) bool {
	if a.Field() == nil || b.Field() == nil {
		return a.Field() == nil && b.Field() == nil
	}
	s, other := a.contents().Value, b.contents().Value
	if s.Rows != other.Rows || s.Cols != other.Cols || s.Vars != other.Vars || !field.Same(a.Field(), b.Field()) {
		return false
	}
	if !sameNames(s.Vars, a.names(), b.names()) {
		return false
	}
	return slices.EqualFunc(slices.Collect(a.Terms()), slices.Collect(b.Terms()), func(x, y Term[E]) bool {
		return x.Var == y.Var && x.Row == y.Row && x.Col == y.Col && a.Field().Equal(x.Coef, y.Coef)
	})
}
