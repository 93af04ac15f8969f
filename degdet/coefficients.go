package degdet

import (
	"iter"
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/sparse"
)

// coefficient is the matrix of one variable, or of linalg.Constant. Rows that
// it does not list are zero.
type coefficient[E any] struct {
	variable int
	rows     []int
	vectors  linalg.Vectors[E]
}

// coefficients yields the nonzero coefficients of s, the dense ones first.
func coefficients[E any](e *kernel.Engine[E], s *linalg.Space[E]) iter.Seq[coefficient[E]] {
	return func(yield func(coefficient[E]) bool) {
		for _, c := range s.Dense {
			e.Env.Check()
			if !yield(coefficient[E]{c.Var, dense.Count(s.Rows), linalg.Vectors[E]{Dense: c.Mat}}) {
				return
			}
		}
		t := s.Sparse
		for k := 0; k < t.Len(); {
			e.Env.Check()
			c := coefficient[E]{variable: int(t.Var[k]), vectors: linalg.Vectors[E]{Sparse: sparse.New[E](s.Cols)}}
			for ; k < t.Len() && int(t.Var[k]) == c.variable; k++ {
				c.vectors.Sparse.Put(t.Col[k], t.Coef[k])
				if k+1 == t.Len() || t.Var[k+1] != t.Var[k] || t.Row[k+1] != t.Row[k] {
					c.vectors.Sparse.EndRow()
					c.rows = append(c.rows, int(t.Row[k]))
				}
			}
			if !yield(c) {
				return
			}
		}
	}
}

// ranks returns the rank of each nonzero coefficient, by variable.
func ranks[E any](e *kernel.Engine[E], s *linalg.Space[E]) map[int]int {
	rank := map[int]int{}
	for c := range coefficients(e, s) {
		if rank[c.variable] = 1; len(c.rows) > 1 {
			rank[c.variable] = linalg.Rank(e, c.vectors)
		}
	}
	return rank
}

// occurring lists the variables with a nonzero coefficient, linalg.Constant among them.
func occurring[E any](s *linalg.Space[E]) []int {
	if s.HasConstant() {
		return append([]int{linalg.Constant}, s.Used()...)
	}
	return s.Used()
}

// assemble returns a space in the shape of like from nonzero dense
// coefficients and the terms of the others, which it overwrites.
func assemble[E any](e *kernel.Engine[E], like *linalg.Space[E], whole []linalg.Coefficient[E], terms []linalg.Term[E]) *linalg.Space[E] {
	s := linalg.NewSpace(e, like.Rows, like.Cols, like.Vars, terms)
	s.Dense = append(s.Dense, whole...)
	linalg.SortCoefficients(s.Dense)
	return s
}

// restrict returns s with zero for every coefficient that keep rejects.
func restrict[E any](e *kernel.Engine[E], s *linalg.Space[E], keep func(variable int) bool) *linalg.Space[E] {
	var terms []linalg.Term[E]
	for k, variable := range s.Sparse.Var {
		if keep(int(variable)) {
			terms = append(terms, s.Sparse.At(k))
		}
	}
	return assemble(e, s, slices.DeleteFunc(slices.Clone(s.Dense), func(c linalg.Coefficient[E]) bool { return !keep(c.Var) }), terms)
}

// appendTerm appends a term within the memory limit.
func appendTerm[E any](e *kernel.Engine[E], terms []linalg.Term[E], term linalg.Term[E]) []linalg.Term[E] {
	if len(terms) == cap(terms) {
		e.Env.Reserve("the leading matrix", 2*float64(len(terms))*(e.Bytes()+24))
	}
	return append(terms, term)
}
