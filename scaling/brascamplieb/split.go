package brascamplieb

import (
	"math/big"
	"math/rand/v2"

	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

// A part is the quotient of one critical subspace by the one before.
type part struct {
	basis *exact // its columns extend the one before to this one
	right *exact // the change of variables, in that basis, that makes the part geometric
}

// parts scales a datum of finite constant, and splits it where Newton's method runs off
// to infinity. The constant of the whole is the product of those of the parts (Bennett,
// Carbery, Christ and Tao).
func (d *datum) parts(s *settings, g goal) ([]part, error) {
	method := newNewton(s, d, g)
	if !method.run(true) {
		critical, err := d.critical(s)
		if err != nil {
			return nil, err
		}
		if critical != nil {
			return d.split(s, g, critical)
		}
		if !method.run(false) {
			return nil, failure(ErrUndecided, "the constant is finite, but %d steps did not bound it", method.steps)
		}
	}
	return []part{{matrix.Identity(rationals, d.n), method.at.right.exact()}}, nil
}

// split returns the parts of the datum on a critical subspace, and then those modulo it.
func (d *datum) split(s *settings, g goal, critical *subspace) (parts []part, err error) {
	bases := [2]*exact{critical.Basis().Transpose(), critical.Complement().Basis().Transpose()}
	halves := [2]datum{{n: critical.Dim()}, {n: d.n - critical.Dim()}}
	for j, b := range d.maps {
		s.env.Check()
		restricted := b.Mul(bases[0])
		halves[0].include(restricted.RowSpace().Basis(), d.exponents[j], j)
		modulo := restricted.ColumnSpace().Orthogonal().Basis()
		halves[1].include(modulo.Mul(b).Mul(bases[1]), d.exponents[j], j)
	}
	for h, half := range halves {
		own, err := half.parts(s, g)
		if err != nil {
			return nil, err
		}
		for _, p := range own {
			parts = append(parts, part{bases[h].Mul(p.basis), p.right})
		}
	}
	return parts, nil
}

// critical returns a critical subspace other than zero and the whole, or nil.
//
// It nudges the exponents, by less than can close any positive slack. A critical subspace
// then violates, under the nudge or under its opposite. That misses only those whose
// images all have the same share of their spaces as they have themselves, which no change
// of exponents can tell from the whole. Newton's method then goes on without a split.
func (d *datum) critical(s *settings) (*subspace, error) {
	star, weight, err := d.star()
	if err != nil {
		return nil, prefixed(err)
	}
	const nudgeBits = 12
	dims, random := star.Dims(), rand.New(rand.NewPCG(1, 2))
	nudge, reach := make([]*big.Int, len(dims)), new(big.Int)
	nudge[0] = new(big.Int)
	for v := 1; v < len(dims); v++ {
		size := 1 + random.Int64N(1<<nudgeBits)
		nudge[v] = big.NewInt(-size * int64(d.n))
		nudge[0].Add(nudge[0], big.NewInt(size*int64(dims[v])))
	}
	// No subrepresentation weighs more under the nudge than the domain does, or less than its negative.
	reach.Mul(nudge[0], big.NewInt(int64(d.n))).Add(reach, big.NewInt(1))
	for range 2 {
		nudged := make([]*big.Int, len(dims))
		for v := range nudged {
			nudged[v] = new(big.Int).Mul(weight[v], reach)
			nudged[v].Add(nudged[v], nudge[v].Neg(nudge[v]))
		}
		stability, err := quiver.Semistable(s.ctx, star, nudged, s.forQuiver())
		if err != nil {
			return nil, prefixed(err)
		}
		if !stability.Semistable {
			return stability.Destabilizing[0], nil
		}
	}
	return nil, nil
}

// join makes one change of variables from those of the parts. In their bases the maps are
// block triangular. Shrinking each part against the one before makes the blocks off the
// diagonal as small as the goal needs.
func (d *datum) join(s *settings, parts []part, g goal) (at *point, ok bool) {
	const longestGap = 1 << 20 // bits
	for gap := 0; gap <= longestGap; gap += 8 + gap/2 {
		right, col := matrix.NewDense(rationals, d.n, d.n, nil), 0
		for k, p := range parts {
			shrink := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(k*gap)))
			columns := p.basis.Mul(p.right).Scale(shrink)
			for j := range height(p.right) {
				for i := range d.n {
					right.Set(i, col, columns.At(i, j))
				}
				col++
			}
		}
		at = d.evaluate(s, g, 0, func(a arithmetic) grid { return a.round(right) })
		if ok = at.meets(g); ok || len(parts) == 1 {
			break
		}
	}
	return at, ok
}

// criticalChain returns the spans of the first part, of the first two, and so on, short of all.
func criticalChain(parts []part) (chain []*subspace) {
	for k, p := range parts[:len(parts)-1] {
		span := p.basis.ColumnSpace()
		if k > 0 {
			span = span.Sum(chain[k-1])
		}
		chain = append(chain, span)
	}
	return chain
}
