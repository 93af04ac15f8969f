package slope

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/kernel"
)

// A corner is a subrepresentation U, drawn at the point (κ(U), θ(U)).
type corner[E any] struct {
	sub       subrepresentation[E]
	run, rise *big.Int
	witness   Witness[E]
	below     *corner[E] // the corner that witness is for, if any
	rung      int        // where sub is found in a ladder, while it is nil
}

// filter keeps a chain of subrepresentations whose corners make a concave polygon.
// A factor that is not semistable gives corners above its edge, and the concave
// hull then drops those that they overshadow. The polygon only rises, so this
// ends. It ends with semistable factors of falling slopes, and only one
// filtration has those.
func filter[E any](e *kernel.Engine[E], p Problem[E]) ([]*corner[E], error) {
	chain := []*corner[E]{{sub: trivial[E](p.Dims, false), run: new(big.Int), rise: new(big.Int)}}
	whole := &corner[E]{run: Weigh(p.Kappa, p.Dims), rise: Weigh(p.Theta, p.Dims)}
	if whole.run.Sign() == 0 {
		return nil, nil
	}
	whole.sub = trivial[E](p.Dims, true)
	chain = append(chain, whole)
	if p.Hint != nil {
		hint := make(terrain[E], len(p.Dims))
		for v, flag := range p.Hint {
			if len(flag.Heights) > 0 {
				hint[v] = newFrame(e, flag)
			}
		}
		f := newFactor(e, p.Representation, chain[0].sub, whole.sub)
		chain = refine(e, p.Slope, chain, 1, f, newLadder(e, f.Representation, hint))
	}
	for i := 1; i < len(chain); i++ {
		lower, upper := chain[i-1], chain[i]
		if upper.below == lower {
			continue
		}
		f := newFactor(e, p.Representation, lower.sub, upper.sub)
		witness, steeper, err := decide(e, f.Representation, p.weight(f.Dims), p.Budget)
		switch {
		case err != nil:
			return nil, err
		case steeper == nil:
			upper.witness, upper.below = witness, lower
		default:
			chain, i = refine(e, p.Slope, chain, i, f, steeper), 0
		}
	}
	return chain[1:], nil
}

// goodCut is the share of the bound at which a subrepresentation is taken at once.
var goodCut = big.NewRat(2, 3)

// decide returns a witness, or else a ladder with a rung of positive weight.
func decide[E any](e *kernel.Engine[E], r Representation[E], weight []*big.Int, budget int) (
	Witness[E], *ladder[E], error,
) {
	var best *ladder[E]
	gain, nextLook, deadline := new(big.Int), 0, budget
	for d := newDescent(newPlan(e, r, weight)); d.played < deadline; {
		last := d.epoch()
		if last.bound.Sign() == 0 {
			return last.witness(), nil, nil
		}
		// A ladder costs a few rounds, so they are made ever more seldom.
		if d.played < min(nextLook, deadline) {
			continue
		}
		nextLook = d.played + d.played/2
		// What rises fastest shows long before it has become the highest.
		for _, t := range []terrain[E]{last.end, d.drift(last)} {
			l := newLadder(e, r, t)
			if most := slices.MaxFunc(l.weigh(weight), (*big.Int).Cmp); most.Cmp(gain) > 0 {
				best, gain = l, most
				// A poor cut is soon undone, so the search goes on while it finds better ones.
				deadline = min(budget, 4*d.played+8)
			}
		}
		if new(big.Rat).SetFrac(gain, last.bound).Cmp(goodCut) >= 0 {
			break
		}
	}
	if best == nil {
		return Witness[E]{}, nil, fmt.Errorf("%w: %d rounds did not settle a factor of dimension vector %v",
			fault.ErrUndecided, budget, r.Dims)
	}
	return Witness[E]{}, best, nil
}

// refine returns the concave hull of a chain and of a ladder in f, which is its
// factor below corner i.
func refine[E any](e *kernel.Engine[E], s Slope, chain []*corner[E], i int, f *factor[E], l *ladder[E]) []*corner[E] {
	lower, upper := chain[i-1], chain[i]
	all, rises := slices.Clone(chain[:i]), l.weigh(s.Theta)
	for rung, run := range l.weigh(s.Kappa) {
		run.Add(run, lower.run)
		if run.Cmp(all[len(all)-1].run) > 0 && run.Cmp(upper.run) < 0 {
			all = append(all, &corner[E]{run: run, rise: rises[rung].Add(rises[rung], lower.rise), rung: rung})
		}
	}
	var hull []*corner[E]
	for _, c := range append(all, chain[i:]...) {
		for len(hull) >= 2 && !bendsDown(hull[len(hull)-2], hull[len(hull)-1], c) {
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, c)
	}
	for _, c := range hull {
		if c.sub == nil {
			c.sub = l.lift(e, c.rung, f, lower.sub, upper.sub)
		}
	}
	return hull
}

// bendsDown reports whether the edge from a to b is steeper than that from b to c.
func bendsDown[E any](a, b, c *corner[E]) bool {
	var first, second, run big.Int
	first.Sub(b.rise, a.rise).Mul(&first, run.Sub(c.run, b.run))
	second.Sub(c.rise, b.rise).Mul(&second, run.Sub(b.run, a.run))
	return first.Cmp(&second) > 0
}
