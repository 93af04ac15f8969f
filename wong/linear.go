package wong

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
)

func zero[E any](n int) linalg.Subspace[E] { return linalg.Coordinate[E](make([]bool, n)) }

func whole[E any](n int) linalg.Subspace[E] {
	return linalg.Coordinate[E](slices.Repeat([]bool{true}, n))
}

// spanOf returns the space that the rows×cols matrices span.
func spanOf[E any](e *kernel.Engine[E], rows, cols int, mats ...kernel.Mat[E]) *linalg.Space[E] {
	coefficients := make([]linalg.Coefficient[E], len(mats))
	for k, m := range mats {
		coefficients[k] = linalg.Coefficient[E]{Var: k, Mat: m}
	}
	return linalg.SpaceOf(e, rows, cols, len(mats), coefficients)
}

// rowSpace returns the span of the rows of m.
func rowSpace[E any](e *kernel.Engine[E], m kernel.Mat[E]) linalg.Subspace[E] {
	return linalg.RowSpace(e, m.Cols, linalg.From(linalg.Vectors[E]{Dense: m}))
}

// sum returns the span of subspaces of Kⁿ.
func sum[E any](e *kernel.Engine[E], n int, parts []linalg.Subspace[E]) linalg.Subspace[E] {
	return linalg.RowSpace(e, n, func(yield func(linalg.Vectors[E]) bool) {
		for _, part := range parts {
			if !yield(linalg.Basis(e, part)) {
				return
			}
		}
	})
}

// pair returns the dot product of each row with each basis vector of s.
func pair[E any](e *kernel.Engine[E], rows kernel.Mat[E], s linalg.Subspace[E]) kernel.Mat[E] {
	if s.Tail.Sparse == nil {
		return e.Product(rows, e.Transpose(linalg.Basis(e, s).Dense))
	}
	columns, products := e.Transpose(rows), e.Zeros(s.Dim(), rows.Rows)
	for i := range s.Dim() {
		e.Env.Check()
		for j, value := range s.Entries(e, i) {
			e.AddScaled(products.Row(i), columns.Row(j), value)
		}
	}
	return e.Transpose(products)
}

// firstNonzeroRow returns the index of that row, or −1.
func firstNonzeroRow[E any](e *kernel.Engine[E], m kernel.Mat[E]) int {
	for i := range m.Rows {
		if e.FirstNonzero(m.Row(i)) >= 0 {
			return i
		}
	}
	return -1
}

// footprint estimates the bytes that s takes.
func footprint[E any](e *kernel.Engine[E], s linalg.Subspace[E]) float64 {
	entries := len(s.Tail.Dense.Data)
	if s.Tail.Sparse != nil {
		entries = len(s.Tail.Sparse.Index)
	}
	return 8*float64(s.Ambient()) + float64(entries)*e.Bytes()
}

// evaluate returns the element of space with a value for each variable.
func evaluate[E any](e *kernel.Engine[E], space *linalg.Space[E], values []E) linalg.Vectors[E] {
	p := linalg.Point[E]{Size: 1}
	for variable, value := range values {
		if !e.IsZero(value) {
			p.Vars, p.Entries = append(p.Vars, variable), append(p.Entries, value)
		}
	}
	return space.Evaluate(e, p)
}

// lifts reports whether elimination over the field of e is best left to package
// linalg, which does it modulo primes.
func lifts[E any](e *kernel.Engine[E]) bool { return modular.DomainOf(e.Field).Liftable() }

// growth is a subspace that tells what each addition brings.
type growth[E any] struct {
	e    *kernel.Engine[E]
	sum  linalg.Subspace[E]
	span *linalg.Span[E] // nil if the field lifts
}

func newGrowth[E any](e *kernel.Engine[E], n int) *growth[E] {
	g := &growth[E]{e: e, sum: zero[E](n)}
	if !lifts(e) {
		g.span = linalg.NewSpan(e, n)
	}
	return g
}

// add includes the vectors, and returns a complement of the old sum in the new.
func (g *growth[E]) add(vectors linalg.Vectors[E]) linalg.Subspace[E] {
	before := g.sum
	if g.span == nil {
		g.sum = linalg.RowSpace(g.e, before.Ambient(), linalg.From(linalg.Basis(g.e, before), vectors))
	} else if g.span.Add(vectors); g.span.Dim() > before.Dim() {
		g.sum = g.span.Subspace()
	}
	return complement(g.e, before, g.sum)
}

// complement returns the span of the basis vectors of outer whose pivots inner
// lacks. It completes inner to outer, which must contain it.
func complement[E any](e *kernel.Engine[E], inner, outer linalg.Subspace[E]) linalg.Subspace[E] {
	if inner.Dim() == 0 {
		return outer
	}
	known, basis := linalg.Marks(inner), sparse.New[E](outer.Ambient())
	for i, pivot := range outer.Pivots {
		if known[pivot] {
			continue
		}
		for j, value := range outer.Entries(e, i) {
			basis.Put(int32(j), value)
		}
		basis.EndRow()
	}
	s, _ := linalg.FromEchelon(e, basis)
	return s
}

// inverse returns a function that applies a pseudo-inverse of a to each row of
// a matrix. The rows must lie in the image of a. The first call factors a.
func inverse[E any](e *kernel.Engine[E], a linalg.Vectors[E]) func(kernel.Mat[E]) kernel.Mat[E] {
	var lu linalg.Factorization[E]
	return func(targets kernel.Mat[E]) kernel.Mat[E] {
		if lifts(e) {
			x, _ := linalg.Solve(e, linalg.AsDense(e, a), e.Transpose(targets))
			return e.Transpose(x)
		}
		if lu == nil {
			own := a
			if a.Sparse == nil {
				own.Dense = e.Clone(a.Dense)
			}
			lu, _ = linalg.Factor(e, own)
		}
		_, cols := a.Dims()
		x := e.Zeros(cols, targets.Rows)
		lu.Solve(x, e.Transpose(targets))
		return e.Transpose(x)
	}
}
