package extended

import (
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/work"
)

// Listing is a space over any field, as a list of boxed terms. It names no type
// with methods of its own, so an importer compiles none for it.
type Listing struct {
	Field            field.Field[any]
	Env              *work.Env
	Rows, Cols, Vars int
	Terms            []linalg.Term[any]
}

// List returns the listing of s.
func List[E any](e *kernel.Engine[E], s *linalg.Space[E]) Listing {
	area := float64(len(s.Dense)) * float64(s.Rows) * float64(s.Cols)
	e.Env.Reserve("a copy of the space", (area+float64(s.Sparse.Len()))*(2*e.Bytes()+128))
	list := Listing{Field: boxed.Field(e.Field), Env: e.Env, Rows: s.Rows, Cols: s.Cols, Vars: s.Vars}
	for term := range s.Terms(e) {
		e.Env.Check()
		list.Terms = append(list.Terms, linalg.Term[any]{Var: term.Var, Row: term.Row, Col: term.Col, Coef: term.Coef})
	}
	return list
}

// InPolynomials places a listed space in the extension of its field by modulus.
func InPolynomials(list Listing, modulus []any) (*Embedding[any, []any], error) {
	f, err := field.NewExtension(list.Field, modulus)
	if err != nil {
		return nil, err
	}
	terms := make([]linalg.Term[[]any], len(list.Terms))
	for k, term := range list.Terms {
		terms[k] = linalg.Term[[]any]{Var: term.Var, Row: term.Row, Col: term.Col, Coef: f.Embed(term.Coef)}
	}
	e := kernel.New[[]any](f, list.Env)
	return byCoefficients(e, linalg.NewSpace(e, list.Rows, list.Cols, list.Vars, terms), f.Degree()), nil
}

//go:noinline
func extendListing(list Listing, modulus []any) (Space[any], error) {
	return InPolynomials(list, modulus)
}

// opened presents an extended listing to callers in the field of E.
type opened[E any] struct{ inner Space[any] }

func boxPoint[E any](p linalg.Point[E]) linalg.Point[any] {
	return linalg.Point[any]{Size: p.Size, Vars: p.Vars, Entries: boxed.Values(p.Entries)}
}

func (o *opened[E]) Rank(p linalg.Point[E]) int { return o.inner.Rank(boxPoint(p)) }

func (o *opened[E]) Det(p linalg.Point[E]) []E { return boxed.OpenAll[E](o.inner.Det(boxPoint(p))) }

func (o *opened[E]) Factor(p linalg.Point[E]) (int, Solver[E]) {
	rank, solve := o.inner.Factor(boxPoint(p))
	return rank, func(x, w kernel.Mat[E]) bool {
		solution := boxed.Mat(x)
		solved := solve(solution, boxed.Mat(w))
		kernel.Copy(x, kernel.Wrap(x.Rows, x.Cols, boxed.OpenAll[E](solution.Data)))
		return solved
	}
}
