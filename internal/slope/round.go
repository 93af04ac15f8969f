package slope

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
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
