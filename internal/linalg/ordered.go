package linalg

import "github.com/edmonds/edmonds/internal/kernel"

// Builder makes a space from terms that come in the order of CompareTerms, each
// place once. Unlike NewSpace it needs no list of them, which more than halves
// the memory for a large file.
type Builder[E any] struct {
	engine *kernel.Engine[E]
	space  *Space[E]
	first  int // where the terms of the last variable begin in space.Sparse
}

// NewBuilder starts a rows×cols space that will have at most count terms.
func NewBuilder[E any](e *kernel.Engine[E], rows, cols, count int) *Builder[E] {
	return &Builder[E]{engine: e, space: &Space[E]{Rows: rows, Cols: cols, Sparse: newTerms[E](count)}}
}

// Add appends a term, unless it is zero.
func (b *Builder[E]) Add(term Term[E]) {
	terms := b.space.Sparse
	if b.first < terms.Len() && int(terms.Var[b.first]) != term.Var {
		b.endCoefficient()
	}
	if !b.engine.IsZero(term.Coef) {
		terms.put(term)
	}
}

// endCoefficient makes the last coefficient dense, if it is crowded.
func (b *Builder[E]) endCoefficient() {
	s, terms := b.space, b.space.Sparse
	if crowded(terms.Len()-b.first, s.Rows, s.Cols) {
		m := b.engine.Zeros(s.Rows, s.Cols)
		for k := b.first; k < terms.Len(); k++ {
			m.Set(int(terms.Row[k]), int(terms.Col[k]), terms.Coef[k])
		}
		s.Dense = append(s.Dense, Coefficient[E]{Var: int(terms.Var[b.first]), Mat: m})
		s.Sparse = newTerms[E](cap(terms.Var) - (terms.Len() - b.first))
		for k := range b.first {
			s.Sparse.put(terms.At(k))
		}
	}
	b.first = s.Sparse.Len()
}

// Space returns the space, in that many variables. The builder is then spent.
func (b *Builder[E]) Space(vars int) *Space[E] {
	b.endCoefficient()
	b.space.Vars = vars
	return b.space
}
