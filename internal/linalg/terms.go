package linalg

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Constant is the Var of the constant term.
const Constant = -1

// Term is one entry of one coefficient. It converts to matrix.Term.
type Term[E any] struct {
	Var, Row, Col int
	Coef          E
}

// CompareTerms orders terms by variable, row and column.
func CompareTerms[E any](a, b Term[E]) int { return compareKeys(keyOf(a, 0), keyOf(b, 0)) }

// termKey is the place of a term, and its position in a list.
type termKey struct{ variable, row, col, position int32 }

func keyOf[E any](term Term[E], position int) termKey {
	return termKey{int32(term.Var), int32(term.Row), int32(term.Col), int32(position)}
}

func compareKeys(a, b termKey) int {
	switch {
	case a.variable != b.variable:
		return cmp.Compare(a.variable, b.variable)
	case a.row != b.row:
		return cmp.Compare(a.row, b.row)
	}
	return cmp.Compare(a.col, b.col)
}

// sortKeys stays out of line, so that one sort serves every element type.
//
//go:noinline
func sortKeys(keys []termKey) { slices.SortFunc(keys, compareKeys) }

// SortTerms puts terms into the order of CompareTerms.
func SortTerms[E any](terms []Term[E]) {
	if slices.IsSortedFunc(terms, CompareTerms) {
		return
	}
	keys := make([]termKey, len(terms))
	for k, term := range terms {
		keys[k] = keyOf(term, k)
	}
	sortKeys(keys)
	// The terms move in place, along each cycle of the permutation.
	for start, first := range terms {
		k := start
		for int(keys[k].position) != start {
			from := int(keys[k].position)
			terms[k], keys[k].position = terms[from], int32(k)
			k = from
		}
		terms[k], keys[k].position = first, int32(k)
	}
}

// SortCoefficients orders coefficients by their variable.
func SortCoefficients[E any](list []Coefficient[E]) {
	sort.Slice(list, func(i, j int) bool { return list[i].Var < list[j].Var })
}

// Terms holds the sparse coefficients of a space: nonzeros in the order of
// CompareTerms, each place once. Once shared it is never changed.
type Terms[E any] struct {
	Var, Row, Col []int32
	Coef          []E

	indexOnce, transposeOnce sync.Once
	byCol                    []int32 // the terms of column j are byCol[colStart[j]:colStart[j+1]]
	colStart                 []int
	transposed               *Terms[E]

	patternOnce sync.Once
	pattern     Pattern
}

//go:noinline
func newTerms[E any](capacity int) *Terms[E] {
	return &Terms[E]{
		Var: make([]int32, 0, capacity), Row: make([]int32, 0, capacity),
		Col: make([]int32, 0, capacity), Coef: make([]E, 0, capacity),
	}
}

// Len returns the number of terms.
func (t *Terms[E]) Len() int { return len(t.Var) }

// At returns term k.
func (t *Terms[E]) At(k int) Term[E] {
	return Term[E]{Var: int(t.Var[k]), Row: int(t.Row[k]), Col: int(t.Col[k]), Coef: t.Coef[k]}
}

//go:noinline
func (t *Terms[E]) put(term Term[E]) {
	t.Var, t.Row = append(t.Var, int32(term.Var)), append(t.Row, int32(term.Row))
	t.Col, t.Coef = append(t.Col, int32(term.Col)), append(t.Coef, term.Coef)
}

//go:noinline
func (t *Terms[E]) transpose() *Terms[E] {
	t.transposeOnce.Do(func() {
		t.transposed = newTerms[E](t.Len())
		var run []termKey
		for k, variable := range t.Var {
			if run = append(run, termKey{variable, t.Col[k], t.Row[k], int32(k)}); k+1 == t.Len() || t.Var[k+1] != variable {
				sortKeys(run)
				for _, key := range run {
					t.transposed.put(Term[E]{Var: int(variable), Row: int(key.row), Col: int(key.col), Coef: t.Coef[key.position]})
				}
				run = run[:0]
			}
		}
	})
	return t.transposed
}

// images yields the nonzero products A·u, for each coefficient A and each of
// the vectors u. A vector costs only the terms in the columns of its support.
func (t *Terms[E]) images(e *kernel.Engine[E], rows int, vectors Vectors[E], yield func(Vectors[E]) bool) bool {
	const chunk = 1 << 18
	count, cols := vectors.Dims()
	t.indexOnce.Do(func() { t.byCol, t.colStart = groupBy(t.Col, cols) })
	out, value := sparse.New[E](rows), make([]E, cols)
	var active []int32
	for i := range count {
		e.Env.Check()
		active = active[:0]
		for j, entry := range vectors.Entries(e, i) {
			value[j] = entry
			active = append(active, t.byCol[t.colStart[j]:t.colStart[j+1]]...)
		}
		sortTerms(active, t.Len())
		t.multiply(e, out, active, value)
		if out.Rows() > 0 && (len(out.Index) >= chunk || i == count-1) {
			if !yield(Vectors[E]{Sparse: out}) {
				return false
			}
			out = sparse.New[E](rows)
		}
	}
	return true
}

// sortTerms sorts distinct term numbers below count, by marking them if they are many.
func sortTerms(active []int32, count int) {
	if len(active) < 64 || 32*len(active) < count {
		slices.Sort(active)
		return
	}
	marked := make([]bool, count)
	for _, k := range active {
		marked[k] = true
	}
	active = active[:0]
	for k, in := range marked {
		if in {
			active = append(active, int32(k))
		}
	}
}

// multiply appends to out one row for each variable among the active terms.
func (t *Terms[E]) multiply(e *kernel.Engine[E], out *sparse.Matrix[E], active []int32, value []E) {
	for n := 0; n < len(active); {
		first := active[n]
		variable, row := t.Var[first], t.Row[first]
		sum := e.Mul(t.Coef[first], value[t.Col[first]])
		for n++; n < len(active) && t.Var[active[n]] == variable && t.Row[active[n]] == row; n++ {
			sum = e.Add(sum, e.Mul(t.Coef[active[n]], value[t.Col[active[n]]]))
		}
		if !e.IsZero(sum) {
			out.Put(row, sum)
		}
		if (n == len(active) || t.Var[active[n]] != variable) && len(out.Index) > out.Start[out.Rows()] {
			out.EndRow()
		}
	}
}
