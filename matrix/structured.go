package matrix

import (
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// Bipartite returns the Edmonds matrix of a bipartite graph: variable k stands
// in row edges[k][0] and column edges[k][1]. Its rank, commutative or not, is
// the size of a maximum matching.
func Bipartite[E any](f field.Field[E], rows, cols int, edges [][2]int) (*Space[E], error) {
	if f == nil {
		return nil, errNoField
	}
	terms, one := make([]linalg.Term[E], len(edges)), f.One()
	for k, edge := range edges {
		if edge[0] < 0 || edge[0] >= rows || edge[1] < 0 || edge[1] >= cols {
			return nil, failure(ErrShape, "edge %d is %v, outside %d rows and %d columns", k, edge, rows, cols)
		}
		terms[k] = linalg.Term[E]{Var: k, Row: edge[0], Col: edge[1], Coef: one}
	}
	return sumTerms(kernel.New(f, nil), rows, cols, len(edges), terms)
}

// Tutte returns the Tutte matrix of a graph on n vertices: for edge k = {i, j},
// variable k stands at (i, j) and its negative at (j, i). A loop adds nothing.
// The commutative rank is twice the size of a maximum matching, and the
// noncommutative rank twice that of a maximum fractional matching.
func Tutte[E any](f field.Field[E], n int, edges [][2]int) (*Space[E], error) {
	if f == nil {
		return nil, errNoField
	}
	terms := make([]linalg.Term[E], 0, 2*len(edges))
	for k, edge := range edges {
		i, j := edge[0], edge[1]
		if min(i, j) < 0 || max(i, j) >= n {
			return nil, failure(ErrShape, "edge %d is %v, outside %d vertices", k, edge, n)
		}
		terms = append(terms, linalg.Term[E]{Var: k, Row: i, Col: j, Coef: f.One()},
			linalg.Term[E]{Var: k, Row: j, Col: i, Coef: f.Neg(f.One())})
	}
	return sumTerms(kernel.New(f, nil), n, n, len(edges), terms)
}

// RankOne returns Σ xk·uk·vkᵀ, where uk and vk are column k of left and of
// right. Its rank, commutative or not, is the size of a largest set of columns
// that is independent in both: linear matroid intersection (Lovász, 1989).
func RankOne[E any](left, right *Dense[E]) (*Space[E], error) {
	if err := checkFields(left.Field(), right.Field()); err != nil {
		return nil, err
	}
	e, l := left.parts()
	r := right.contents().Value
	if l.Cols != r.Cols {
		return nil, failure(ErrShape, "%d left vectors and %d right vectors", l.Cols, r.Cols)
	}
	us := linalg.AsSparse(e, linalg.Vectors[E]{Dense: e.Transpose(l)})
	vs := linalg.AsSparse(e, linalg.Vectors[E]{Dense: e.Transpose(r)})
	count := 0.0
	for k := range l.Cols {
		count += float64(us.Start[k+1]-us.Start[k]) * float64(vs.Start[k+1]-vs.Start[k])
	}
	if err := checkBytes("the space", count*(e.Bytes()+32)); err != nil {
		return nil, err
	}
	terms := make([]linalg.Term[E], 0, int(count))
	for k := range l.Cols {
		for i, u := range (linalg.Vectors[E]{Sparse: us}).Entries(e, k) {
			for j, v := range (linalg.Vectors[E]{Sparse: vs}).Entries(e, k) {
				terms = append(terms, linalg.Term[E]{Var: k, Row: i, Col: j, Coef: e.Mul(u, v)})
			}
		}
	}
	return sumTerms(e, l.Rows, r.Rows, l.Cols, terms)
}

// Partitioned cuts a into blocks with the given heights and widths, and
// multiplies each block by a variable of its own: block (i, j) by variable
// i·len(widths) + j.
func Partitioned[E any](a *Dense[E], heights, widths []int) (*Space[E], error) {
	if a.Field() == nil {
		return nil, errMissing
	}
	e, m := a.parts()
	rowBlock, err := blockNumbers("heights", heights, m.Rows)
	if err != nil {
		return nil, err
	}
	colBlock, err := blockNumbers("widths", widths, m.Cols)
	if err != nil {
		return nil, err
	}
	var terms []linalg.Term[E]
	for i := range m.Rows {
		for j, value := range a.rows().Entries(e, i) {
			terms = append(terms, linalg.Term[E]{Var: rowBlock[i]*len(widths) + colBlock[j], Row: i, Col: j, Coef: value})
		}
	}
	return sumTerms(e, m.Rows, m.Cols, len(heights)*len(widths), terms)
}

// blockNumbers returns the block of each of total positions.
func blockNumbers(what string, sizes []int, total int) ([]int, error) {
	var numbers []int
	for block, size := range sizes {
		if size < 0 || size > total-len(numbers) {
			return nil, failure(ErrShape, "block %d of the %s has size %d, with %d of %d left", block, what, size, total-len(numbers), total)
		}
		for range size {
			numbers = append(numbers, block)
		}
	}
	if len(numbers) != total {
		return nil, failure(ErrShape, "the %s add up to %d, not %d", what, len(numbers), total)
	}
	return numbers, nil
}
