package lattice

import (
	"math"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/work"
)

// Round returns a vector r such that r·v and w·v have the same sign for every
// integer vector v with Σ|v_k| < n, where n ≥ 2 (Frank and Tardos, 1987). Its
// entries have at most RoundedBits(len(w), n) bits, however large those of w
// are. It does not change w.
//
// It makes at most len(w) lattice reductions, on numbers whose size depends on
// len(w) and n alone.
func Round(env *work.Env, w []*big.Int, n int) []*big.Int {
	// w is a positive combination of the pieces, each of which outweighs all
	// the later ones on short vectors v.
	var pieces [][]*big.Int
	for rest := slices.Clone(w); largest(rest).Sign() > 0; {
		norm := largest(rest)
		multiplier := approximate(env, rest, norm, n)
		piece := make([]*big.Int, len(w))
		for k, entry := range rest {
			scaled := product(entry, multiplier)
			piece[k] = nearest(scaled, norm)
			rest[k] = scaled.Sub(scaled, product(piece[k], norm))
		}
		pieces = append(pieces, piece)
	}
	rounded := make([]*big.Int, len(w))
	for k := range rounded {
		rounded[k] = new(big.Int)
	}
	for _, piece := range slices.Backward(pieces) {
		radix := product(largest(rounded), big.NewInt(int64(n-1)))
		radix.Add(radix, big.NewInt(1))
		for k, entry := range piece {
			rounded[k].Add(rounded[k], product(entry, radix))
		}
	}
	return rounded
}

// RoundedBits bounds the bit length of the entries that Round returns for a
// vector of length m. It is about m³/12 + m²·log₂(2n)/2.
func RoundedBits(m, n int) float64 {
	// Each piece multiplies the norm by at most n times its multiplier, and
	// there is one piece at most for each number d of fractions.
	bits := 1.0
	for d := range m {
		bits += math.Ceil(float64(d)*float64(d+1)/4) + float64(d+1)*math.Log2(2*float64(n))
	}
	return bits
}

// largest returns the greatest magnitude in w, in new storage.
func largest(w []*big.Int) *big.Int {
	norm := new(big.Int)
	for _, entry := range w {
		if entry.CmpAbs(norm) > 0 {
			norm.Abs(entry)
		}
	}
	return norm
}

// approximate returns a q ≥ 1 that brings each q·w_k/norm within 1/n of an
// integer. If d of the quotients are not integers, q ≤ 2^⌈d(d+1)/4⌉·(2n)^d.
func approximate(env *work.Env, w []*big.Int, norm *big.Int, n int) *big.Int {
	fractions := slices.DeleteFunc(slices.Clone(w), func(entry *big.Int) bool {
		return entry.Sign() == 0 || entry.CmpAbs(norm) == 0
	})
	d := len(fractions)
	env.Reserve("lattice reduction", math.Pow(float64(d), 4)*(float64(d)/4+math.Log2(2*float64(n)))/8)
	scale := new(big.Int).Exp(big.NewInt(2*int64(n)), big.NewInt(int64(d+1)), nil)
	scale.Lsh(scale, uint(d*(d+1)+3)/4)
	// The rows are (1, ⌊scale·fractions⌋) and scale times the other unit
	// vectors. A reduced basis starts with a vector no longer than scale/2n,
	// which spends half of the error; cutting the fractions short spends the rest.
	basis := make([][]*big.Int, d+1)
	for i := range basis {
		basis[i] = slices.Repeat([]*big.Int{new(big.Int)}, d+1)
	}
	basis[d][0] = big.NewInt(1)
	for i, entry := range fractions {
		scaled := product(entry, scale)
		basis[i][i+1], basis[d][i+1] = scale, scaled.Div(scaled, norm)
	}
	Reduce(env, basis)
	return new(big.Int).Abs(basis[0][0])
}
