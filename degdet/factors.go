package degdet

import (
	"math/big"
	"slices"
)

// order sorts the positions of one side by falling potential.
type order struct {
	sorted []int32
	place  []int32 // the inverse of sorted
	level  []int32 // equal for positions of equal potential
}

// newOrder puts the marked positions first among equals. marked may be nil.
func newOrder(potential []*big.Int, marked []bool) order {
	n := len(potential)
	o := order{make([]int32, 0, n), make([]int32, n), make([]int32, n)}
	for _, wanted := range []bool{true, false} {
		for position := range n {
			if (marked != nil && marked[position]) == wanted {
				o.sorted = append(o.sorted, int32(position))
			}
		}
	}
	slices.SortStableFunc(o.sorted, func(i, j int32) int { return potential[j].Cmp(potential[i]) })
	level := int32(0)
	for place, position := range o.sorted {
		if place > 0 && potential[position].Cmp(potential[o.sorted[place-1]]) != 0 {
			level++
		}
		o.place[position], o.level[position] = int32(place), level
	}
	return o
}

// none stands for the position of the first nonzero of a zero vector.
const none = -1

// first returns the first position in the order o at which v is nonzero and
// which is marked, or none. marked may be nil. The caller knows that there is
// none before the place from.
func (a *vectors[E]) first(v *vector[E], o order, marked []bool, from int32) int32 {
	if v.dense {
		for _, position := range o.sorted[from:] {
			if (marked == nil || marked[position]) && !a.e.IsZero(v.value[position]) {
				return position
			}
		}
		return none
	}
	best := int32(none)
	for _, position := range v.index {
		if (marked == nil || marked[position]) && (best == none || o.place[position] < o.place[best]) {
			best = position
		}
	}
	return best
}

// product is the matrix p·qᵀ, with the first nonzero position of p and of q.
type product[E any] struct {
	factor [2]vector[E]
	lead   [2]int32
}

// factored is the coefficient of a variable as a sum of products.
//
// In normal form no two products share a lead on either side. Then there are
// as many as the rank, and their entries of highest degree cannot cancel: the
// degree of a coefficient is read from the leads alone.
type factored[E any] struct {
	variable int32
	products []*product[E]
}

// normalizer brings coefficients to normal form for given orders.
type normalizer[E any] struct {
	*vectors[E]
	order   [2]order
	owner   [2][]*product[E] // by lead; all nil between calls
	pending []*product[E]
}

// normalize keeps the sum of the products of c, and drops those that vanish.
func (z *normalizer[E]) normalize(c *factored[E]) {
	for _, p := range c.products {
		for side := range p.lead {
			p.lead[side] = z.first(&p.factor[side], z.order[side], nil, 0)
		}
		for z.pending = append(z.pending, p); len(z.pending) > 0; {
			last := len(z.pending) - 1
			next := z.pending[last]
			z.pending = z.pending[:last]
			z.insert(next)
		}
	}
	c.products = slices.DeleteFunc(c.products, (*product[E]).vanishes)
	for _, p := range c.products {
		z.setOwner(p, nil)
	}
}

func (p *product[E]) vanishes() bool { return p.lead[rowSide] == none || p.lead[colSide] == none }

func (z *normalizer[E]) setOwner(p, owner *product[E]) {
	for side, lead := range p.lead {
		z.owner[side][lead] = owner
	}
}

// insert gives p its leads, or cancels a lead that it shares with another
// product and leaves both pending. Leads only ever move later, so this ends.
func (z *normalizer[E]) insert(p *product[E]) {
	if p.vanishes() {
		return
	}
	for side, lead := range p.lead {
		rival, other := z.owner[side][lead], 1-side
		if rival == nil {
			continue
		}
		z.e.Env.Check()
		z.setOwner(rival, nil)
		z.pending = append(z.pending, p, rival)
		if place := z.order[other].place; place[p.lead[other]] < place[rival.lead[other]] {
			p, rival = rival, p
		}
		// u·vᵀ + x·yᵀ = (u − λx)·vᵀ + x·(y + λv)ᵀ, and v leads no earlier than y.
		ratio := z.e.Mul(p.factor[side].at(lead), z.e.Inv(rival.factor[side].at(lead)))
		z.update(p, side, rival, z.e.Neg(ratio))
		z.update(rival, other, p, ratio)
		return
	}
	z.setOwner(p, p)
}

// update adds to one factor of dst a multiple of that of src.
func (z *normalizer[E]) update(dst *product[E], side int, src *product[E], multiple E) {
	o := z.order[side]
	z.addScaled(&dst.factor[side], &src.factor[side], multiple)
	dst.lead[side] = z.first(&dst.factor[side], o, nil, o.place[dst.lead[side]])
}
