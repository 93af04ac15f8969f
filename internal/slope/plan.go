package slope

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// Stored witnesses are replayed with this file and round.go. The moves of a round,
// their order and unitBits are part of that format.
const (
	// unitBits is the number of binary places of a height, beside one for each bit of the
	// largest weight. A leap is up to that many bits long, and magnifies rounding errors.
	unitBits = 32
	// MaxRounds bounds the rounds of a witness.
	MaxRounds = 1 << 16
)

// A plan lists the moves of one round.
type plan[E any] struct {
	mover[E]
	dims   []int
	places uint       // the binary places of a height
	pours  []*big.Int // nil for a vertex that needs no frame
	slides []Arrow[E]
	source int // the vertex that drains act on
	drains []drain[E]
}

type drain[E any] struct {
	path  kernel.Mat[E]
	depth *big.Int
}

func newPlan[E any](e *kernel.Engine[E], r Representation[E], weight []*big.Int) *plan[E] {
	p := &plan[E]{mover: mover[E]{e: e}, dims: r.Dims, pours: make([]*big.Int, len(r.Dims))}
	sources := 0
	for v, w := range weight {
		p.places = max(p.places, unitBits+uint(w.BitLen()))
		if w.Sign() > 0 {
			p.source = v
			sources++
		}
	}
	if sources == 0 { // Then every weight is zero.
		return p
	}
	if sources == 1 {
		if paths, agree := pathsFrom(e, r, p.source); agree {
			p.planDrains(paths, weight)
			return p
		}
	}
	for v, dim := range r.Dims {
		if dim > 0 {
			p.pours[v] = new(big.Int).Lsh(weight[v], p.places)
		}
	}
	// Sand travels far in a sweep down the arrows, and holes in a sweep back up.
	p.slides = slices.Concat(shortcuts(e, r), r.Arrows)
	for _, arrow := range slices.Backward(r.Arrows) {
		p.slides = append(p.slides, arrow)
	}
	return p
}

// shortcuts returns paths of 4, 16, 64, … arrows, the longest first. A subrepresentation is
// closed under them too, and they spare height its slow way across a wide quiver. Half of them
// always leave a vertex by its first arrow, and half by its last: on a grid, they are straight.
func shortcuts[E any](e *kernel.Engine[E], r Representation[E]) (all []Arrow[E]) {
	firsts, lasts := make([]*Arrow[E], len(r.Dims)), make([]*Arrow[E], len(r.Dims))
	for k, arrow := range r.Arrows {
		firsts[arrow.From], lasts[arrow.From] = cmp.Or(firsts[arrow.From], &r.Arrows[k]), &r.Arrows[k]
	}
	families := [][]*Arrow[E]{firsts, lasts}
	if slices.Equal(firsts, lasts) {
		families = families[:1]
	}
	for known := -1; known < len(all); {
		known = len(all)
		for k, paths := range families {
			families[k] = doubled(e, doubled(e, paths))
			for _, path := range families[k] {
				if path != nil {
					all = append(all, *path)
				}
			}
		}
	}
	slices.Reverse(all)
	return all
}

// doubled follows the path out of each vertex with the path out of its end. nil stands for zero.
func doubled[E any](e *kernel.Engine[E], paths []*Arrow[E]) []*Arrow[E] {
	longer := make([]*Arrow[E], len(paths))
	for v, first := range paths {
		if first == nil || paths[first.To] == nil {
			continue
		}
		e.Env.Check()
		if product := e.Product(first.Map, paths[first.To].Map); !e.AllZero(product) {
			longer[v] = &Arrow[E]{v, paths[first.To].To, product}
		}
	}
	return longer
}

// pathsFrom returns a nonzero path from source to each vertex that has one, and
// reports whether every other path is a multiple of it.
func pathsFrom[E any](e *kernel.Engine[E], r Representation[E], source int) (paths []kernel.Mat[E], agree bool) {
	paths = make([]kernel.Mat[E], len(r.Dims))
	paths[source] = e.Identity(r.Dims[source])
	for _, arrow := range r.Arrows {
		if paths[arrow.From].Rows == 0 {
			continue
		}
		e.Env.Check()
		path, known := e.Product(paths[arrow.From], arrow.Map), paths[arrow.To]
		first := e.FirstNonzero(path.Data)
		switch {
		case first < 0:
		case known.Rows == 0:
			paths[arrow.To] = path
		case e.IsZero(known.Data[first]):
			return nil, false
		default:
			e.AddScaled(path.Data, known.Data, e.Neg(e.Mul(path.Data[first], e.Inv(known.Data[first]))))
			if !e.AllZero(path) {
				return nil, false
			}
		}
	}
	return paths, true
}

// planDrains makes one drain of all the paths with one kernel. A path with no
// kernel lowers every vector, and so only lessens what is poured.
func (p *plan[E]) planDrains(paths []kernel.Mat[E], weight []*big.Int) {
	e := p.e
	pour := new(big.Int).Lsh(weight[p.source], p.places)
	p.pours[p.source] = pour
	var equations []linalg.Subspace[E]
	for _, v := range scattered(len(paths)) {
		if weight[v].Sign() >= 0 || paths[v].Rows == 0 {
			continue
		}
		e.Env.Check()
		change, own := new(big.Int).Lsh(weight[v], p.places), rowSpace(e, e.Transpose(paths[v]))
		if own.Dim() == own.Ambient() {
			pour.Add(pour, change)
			continue
		}
		k := slices.IndexFunc(equations, func(other linalg.Subspace[E]) bool {
			return slices.Equal(own.Pivots, other.Pivots) &&
				slices.EqualFunc(own.Tail.Dense.Data, other.Tail.Dense.Data, e.Equal)
		})
		if k < 0 {
			k, equations = len(equations), append(equations, own)
			p.drains = append(p.drains, drain[E]{e.Transpose(linalg.Basis(e, own).Dense), new(big.Int)})
		}
		p.drains[k].depth.Sub(p.drains[k].depth, change)
	}
}

// scattered lists 0, …, n − 1 by the fractional parts of their multiples of the
// golden ratio. Neighbouring vertices drain alike, and this keeps them apart.
func scattered(n int) []int {
	const golden = 0x9E3779B97F4A7C15
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, k int) int { return cmp.Compare(uint64(i)*golden, uint64(k)*golden) })
	return order
}
