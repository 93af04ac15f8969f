package slope

import (
	"math/big"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// Arrow is a linear map on row vectors: Map is Dims[From]×Dims[To].
type Arrow[E any] struct {
	From, To int
	Map      kernel.Mat[E]
}

// Representation has a space for each vertex. Every arrow into a vertex comes
// before every arrow out of it.
type Representation[E any] struct {
	Dims   []int
	Arrows []Arrow[E]
}

// A subrepresentation has a canonical subspace for each vertex.
type subrepresentation[E any] = []linalg.Subspace[E]

// Slope is the ratio of two weights. Kappa is positive.
type Slope struct{ Theta, Kappa []*big.Int }

// Weigh returns Σ weight[v]·dims[v].
func Weigh(weight []*big.Int, dims []int) *big.Int {
	sum, term := new(big.Int), new(big.Int)
	for v, dim := range dims {
		if dim != 0 {
			sum.Add(sum, term.Mul(term.SetInt64(int64(dim)), weight[v]))
		}
	}
	return sum
}

// Of returns the slope of a dimension vector that is not zero.
func (s Slope) Of(dims []int) *big.Rat {
	return new(big.Rat).SetFrac(Weigh(s.Theta, dims), Weigh(s.Kappa, dims))
}

// weight returns the least integer weight that is positive on just the dimension
// vectors that are steeper than dims. It is zero where dims is.
func (s Slope) weight(dims []int) []*big.Int {
	rise, run := Weigh(s.Theta, dims), Weigh(s.Kappa, dims)
	weight, divisor, term := zeros(len(dims)), new(big.Int), new(big.Int)
	for v, w := range weight {
		if dims[v] > 0 {
			w.Mul(s.Theta[v], run).Sub(w, term.Mul(s.Kappa[v], rise))
			divisor.GCD(nil, nil, divisor, w)
		}
	}
	if divisor.Sign() != 0 {
		for _, w := range weight {
			w.Quo(w, divisor)
		}
	}
	return weight
}

// trivial returns the whole of a representation, or its zero subrepresentation.
func trivial[E any](dims []int, whole bool) subrepresentation[E] {
	sub := make(subrepresentation[E], len(dims))
	for v, dim := range dims {
		marked := make([]bool, dim)
		for j := range marked {
			marked[j] = whole
		}
		sub[v] = linalg.Coordinate[E](marked)
	}
	return sub
}

// A factor is the quotient of one subrepresentation by a smaller one. Its basis
// at a vertex is those vectors of the larger one's reduced basis whose pivots the
// smaller one lacks. Witnesses are written in it, so that choice is fixed.
type factor[E any] struct {
	Representation[E]
	bases []kernel.Mat[E]
}

func newFactor[E any](e *kernel.Engine[E], r Representation[E], lower, upper subrepresentation[E]) *factor[E] {
	f := &factor[E]{bases: make([]kernel.Mat[E], len(r.Dims))}
	f.Dims = make([]int, len(r.Dims))
	readers := make([]kernel.Mat[E], len(r.Dims))
	for v := range r.Dims {
		if f.Dims[v] = upper[v].Dim() - lower[v].Dim(); f.Dims[v] > 0 {
			f.bases[v], readers[v] = quotient(e, lower[v], upper[v])
		}
	}
	for _, arrow := range r.Arrows {
		if f.Dims[arrow.From] == 0 || f.Dims[arrow.To] == 0 {
			continue
		}
		e.Env.Check()
		arrow.Map = e.Product(e.Product(f.bases[arrow.From], arrow.Map), readers[arrow.To])
		if !e.AllZero(arrow.Map) {
			f.Arrows = append(f.Arrows, arrow)
		}
	}
	return f
}

// quotient returns the basis of upper modulo lower, and the matrix that takes a
// vector of upper to its coordinates in that basis.
func quotient[E any](e *kernel.Engine[E], lower, upper linalg.Subspace[E]) (basis, reader kernel.Mat[E]) {
	n, dim := upper.Ambient(), upper.Dim()-lower.Dim()
	basis, reader = e.Zeros(dim, n), e.Zeros(n, dim)
	spent, coordinate, next := linalg.Marks(lower), make([]int, n), 0
	for j := range coordinate {
		coordinate[j] = -1
	}
	for i, pivot := range upper.Pivots {
		if spent[pivot] {
			continue
		}
		for j, value := range upper.Entries(e, i) {
			basis.Set(next, j, value)
		}
		reader.Set(pivot, next, e.One())
		coordinate[pivot] = next
		next++
	}
	for i, pivot := range lower.Pivots {
		for j, value := range lower.Entries(e, i) {
			if coordinate[j] >= 0 {
				reader.Set(pivot, coordinate[j], e.Neg(value))
			}
		}
	}
	return basis, reader
}

func rowSpace[E any](e *kernel.Engine[E], m kernel.Mat[E]) linalg.Subspace[E] {
	span := linalg.NewSpan(e, m.Cols)
	span.Add(linalg.Vectors[E]{Dense: m})
	return span.Subspace()
}
