package slope

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// Stored witnesses are replayed with this file. The moves of a round, their order
// and unitBits are part of that format.
const (
	// unitBits is the number of binary places of a height, beside one for each bit of the
	// largest weight. A leap is up to that many bits long, and magnifies rounding errors.
	unitBits = 32
	// MaxRounds bounds the rounds of a witness.
	MaxRounds = 1 << 16
)

// Witness proves a representation semistable: so many rounds from these flags
// raise the heights by less than one unit a round in all. Flags has an entry for
// each vertex, or is empty to start from level ground.
type Witness[E any] struct {
	Rounds int
	Flags  []Flag[E]
}

// A terrain has a frame for each vertex that needs one, and nil for the others.
type terrain[E any] []*frame[E]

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
	p.slides = slices.Clone(r.Arrows)
	for _, arrow := range slices.Backward(r.Arrows) {
		p.slides = append(p.slides, arrow)
	}
	return p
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
			p.drains = append(p.drains, drain[E]{e.Transpose(own.Basis(e).Dense), new(big.Int)})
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

// level returns the terrain on which every height is zero.
func (p *plan[E]) level() terrain[E] {
	t := make(terrain[E], len(p.dims))
	for v, dim := range p.dims {
		if p.pours[v] != nil {
			t[v] = newFrame(p.e, Flag[E]{p.e.Identity(dim), zeros(dim)})
		}
	}
	return t
}

func (p *plan[E]) clone(t terrain[E]) terrain[E] {
	own := make(terrain[E], len(t))
	for v, f := range t {
		if f != nil {
			own[v] = f.clone(p.e)
		}
	}
	return own
}

func (p *plan[E]) round(t terrain[E]) {
	p.e.Env.Check()
	for v, f := range t {
		if f != nil {
			for _, height := range f.Heights {
				height.Add(height, p.pours[v])
			}
		}
	}
	for _, d := range p.drains {
		p.drain(t[p.source], d.path, d.depth)
	}
	for _, arrow := range p.slides {
		p.slide(t[arrow.From], t[arrow.To], arrow.Map)
	}
}

// A run is the outcome of some rounds.
type run[E any] struct {
	rounds     int
	start, end terrain[E]
	rises      [][]*big.Int // of each basis vector of start
	bound      *big.Int     // no subrepresentation weighs more
}

// run plays rounds on a copy of start. It changes the bases of start, but not its flags.
func (p *plan[E]) run(start terrain[E], rounds int) *run[E] {
	r := &run[E]{rounds: rounds, start: start, end: p.clone(start), bound: new(big.Int)}
	for range rounds {
		p.round(r.end)
	}
	r.rises = p.allRises(start, r.end)
	for _, rise := range slices.Concat(r.rises...) {
		if rise.Sign() > 0 {
			r.bound.Add(r.bound, rise)
		}
	}
	r.bound.Rsh(r.bound, p.places).Quo(r.bound, big.NewInt(int64(rounds)))
	return r
}

func (p *plan[E]) allRises(before, after terrain[E]) [][]*big.Int {
	rises := make([][]*big.Int, len(before))
	for v, f := range before {
		if f != nil {
			rises[v] = p.rises(f, after[v])
		}
	}
	return rises
}

// check replays a witness, and trusts nothing in it but that its entries lie in the field.
func (p *plan[E]) check(w Witness[E]) error {
	if w.Rounds < 1 || w.Rounds > MaxRounds {
		return fmt.Errorf("it has %d rounds, and may have 1 to %d", w.Rounds, MaxRounds)
	}
	start := p.level()
	if len(w.Flags) != 0 && len(w.Flags) != len(start) {
		return fmt.Errorf("it has %d flags for %d vertices", len(w.Flags), len(start))
	}
	for v, f := range w.Flags {
		dim := 0
		if start[v] != nil {
			dim = p.dims[v]
		}
		if f.Basis.Rows != dim || f.Basis.Cols != dim || len(f.Heights) != dim || slices.Contains(f.Heights, nil) {
			return fmt.Errorf("its flag at vertex %d must have a %d×%d basis and %d heights", v, dim, dim, dim)
		}
		if dim == 0 {
			continue
		}
		if start[v] = newFrame(p.e, f); !start[v].invert(p.e) {
			return fmt.Errorf("the vectors of its flag at vertex %d are dependent", v)
		}
	}
	if p.run(start, w.Rounds).bound.Sign() != 0 {
		return errors.New("its heights rise too far to rule out a steeper subrepresentation")
	}
	return nil
}
