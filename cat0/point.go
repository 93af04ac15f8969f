package cat0

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// Point is a point of the orthoscheme complex of the subspaces of Kⁿ (§2.2.2):
// a convex combination of a chain of subspaces. It is held as a basis of Kⁿ
// with a coordinate in [0, 1] for each vector. The chain consists of the spans
// of the vectors whose coordinates pass some threshold.
//
// The zero value is not usable.
type Point[E any] struct {
	e           *kernel.Engine[E] // has no limits
	basis       kernel.Mat[E]
	coordinates []float64 // descending
}

// NewPoint returns the point with the given coordinates in the frame whose
// vectors are the rows of basis (equation 2.7). The error matches
// [matrix.ErrSingular] if they are dependent.
func NewPoint[E any](basis *matrix.Dense[E], coordinates []float64) (*Point[E], error) {
	if basis.Field() == nil {
		return nil, fmt.Errorf("cat0: %w: the basis is nil or uninitialised", matrix.ErrShape)
	}
	n, cols := basis.Dims()
	if cols != n || len(coordinates) != n {
		return nil, fmt.Errorf("cat0: %w: a %d×%d basis with %d coordinates", matrix.ErrShape, n, cols, len(coordinates))
	}
	for i, c := range coordinates {
		if !(c >= 0 && c <= 1) {
			return nil, argumentError("coordinate %d is %v, outside [0, 1]", i, c)
		}
	}
	if rank := basis.Rank(); rank < n {
		return nil, fmt.Errorf("cat0: %w: the %d vectors of the basis have rank %d", matrix.ErrSingular, n, rank)
	}
	return inFrame(kernel.New(basis.Field(), nil), raw.Mat(basis), coordinates), nil
}

// Combine returns the point Σ weights[k]·chain[k]. Each subspace must contain
// the one before it, and the weights must be at least 0 and add up to 1. A
// chain of one subspace gives a vertex of the complex.
func Combine[E any](chain []*matrix.Subspace[E], weights []float64) (*Point[E], error) {
	if len(weights) != len(chain) {
		return nil, fmt.Errorf("cat0: %w: %d subspaces with %d weights", matrix.ErrShape, len(chain), len(weights))
	}
	p, err := adapted(chain)
	if err != nil {
		return nil, err
	}
	sum := 0.0
	for k, weight := range weights {
		if !(weight >= 0) {
			return nil, argumentError("weight %d is %v, not at least 0", k, weight)
		}
		sum += weight
		for i := range chain[k].Dim() {
			p.coordinates[i] += weight
		}
	}
	if math.Abs(sum-1) > 1e-9 {
		return nil, argumentError("the weights add up to %v, not 1", sum)
	}
	for i := range p.coordinates {
		p.coordinates[i] /= sum
	}
	return p, nil
}

// inFrame returns a point with sorted copies of the basis and the coordinates.
func inFrame[E any](e *kernel.Engine[E], basis kernel.Mat[E], coordinates []float64) *Point[E] {
	order := dense.Count(len(coordinates))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(coordinates[j], coordinates[i]) })
	p := &Point[E]{e: e.With(nil), basis: e.Blank(basis.Rows, basis.Cols), coordinates: make([]float64, len(order))}
	kernel.CopyRows(p.basis, basis, order)
	for i, from := range order {
		p.coordinates[i] = clip(coordinates[from])
	}
	return p
}

func clip(c float64) float64 { return min(1, max(0, c)) }

// Basis returns, as rows, the vectors of a frame that holds p.
func (p *Point[E]) Basis() *matrix.Dense[E] { return raw.WrapMat(p.e, p.e.Clone(p.basis)) }

// Coordinates returns the coordinate of each row of [Point.Basis]. They
// descend, and their sum is the Lovász extension of the dimension.
func (p *Point[E]) Coordinates() []float64 { return slices.Clone(p.coordinates) }

// Support returns the ascending chain and the positive weights of which p is
// the combination. It takes one elimination for each subspace.
func (p *Point[E]) Support() (chain []*matrix.Subspace[E], weights []float64) {
	for dim := range len(p.coordinates) + 1 {
		if weight := p.level(dim) - p.level(dim+1); weight > 0 {
			chain, weights = append(chain, raw.WrapSubspace(p.e, p.prefix(p.e, dim))), append(weights, weight)
		}
	}
	return chain, weights
}

// level returns the total weight of the subspaces of at least this dimension.
func (p *Point[E]) level(dim int) float64 {
	switch {
	case dim == 0:
		return 1
	case dim > len(p.coordinates):
		return 0
	}
	return p.coordinates[dim-1]
}

// prefix returns the span of the first vectors of the basis.
func (p *Point[E]) prefix(e *kernel.Engine[E], dim int) linalg.Subspace[E] {
	return linalg.RowSpace(e, p.basis.Cols, linalg.From(linalg.Vectors[E]{Dense: p.basis.RowRange(0, dim)}))
}

// Lovasz returns the Lovász extension of f at p: the weighted mean of f over
// the support. It is convex exactly if f is submodular (Proposition 2.6).
func (p *Point[E]) Lovasz(f func(*matrix.Subspace[E]) float64) float64 {
	chain, weights := p.Support()
	sum := 0.0
	for k, subspace := range chain {
		sum += weights[k] * f(subspace)
	}
	return sum
}

// Distance returns the distance to q, which is Euclidean in a frame that holds
// both (Proposition 2.5). It takes O(n³) field operations.
func (p *Point[E]) Distance(q *Point[E]) float64 {
	_, theirs := p.frameWith(q)
	sum := 0.0
	for i, c := range p.coordinates {
		sum += (c - theirs[i]) * (c - theirs[i])
	}
	return math.Sqrt(sum)
}

// Geodesic returns the point a fraction t of the way to q, in O(n³) field
// operations. It panics if t is outside [0, 1].
func (p *Point[E]) Geodesic(q *Point[E], t float64) *Point[E] {
	if !(t >= 0 && t <= 1) {
		panic(argumentError("the fraction %v is outside [0, 1]", t))
	}
	basis, between := p.frameWith(q)
	for i, c := range p.coordinates {
		between[i] = (1-t)*c + t*between[i]
	}
	return inFrame(p.e, basis, between)
}

// Pair is a point of the product of two complexes, the domain of [Solve].
//
// The paper orders the second lattice by reverse inclusion, and gives it the
// coordinates 1 − c. Here Y is an ordinary [Point], at the same distances. The
// order shows only in [Pair.Lovasz] and in the least pair, which is (0, Kⁿ).
type Pair[E any] struct{ X, Y *Point[E] }

// Distance returns the distance to q in the product metric.
func (p Pair[E]) Distance(q Pair[E]) float64 { return math.Hypot(p.X.Distance(q.X), p.Y.Distance(q.Y)) }

// Geodesic returns the pair a fraction t in [0, 1] of the way to q.
func (p Pair[E]) Geodesic(q Pair[E], t float64) Pair[E] {
	return Pair[E]{p.X.Geodesic(q.X, t), p.Y.Geodesic(q.Y, t)}
}

// Lovasz returns the Lovász extension of f at p: its weighted mean over a chain
// of pairs in which x grows while y shrinks (§2.2.2).
func (p Pair[E]) Lovasz(f func(x, y *matrix.Subspace[E]) float64) float64 {
	xs, xWeights := p.X.Support()
	ys, yWeights := p.Y.Support()
	sum := 0.0
	for i, j := 0, len(ys)-1; i < len(xs) && j >= 0; {
		weight := min(xWeights[i], yWeights[j])
		sum += weight * f(xs[i], ys[j])
		if xWeights[i] -= weight; xWeights[i] == 0 {
			i++
		}
		if yWeights[j] -= weight; yWeights[j] == 0 {
			j--
		}
	}
	return sum
}
