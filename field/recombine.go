package field

import (
	"cmp"
	"fmt"
	"iter"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/internal/poly"
)

// lifting is a squarefree integer polynomial f of degree n ≤ 64, with its monic
// irreducible factors modulo a prime power M. A set of factors is a bit mask.
//
// Zassenhaus multiplies out every set, and there may be 2^31 even for the best
// prime. Here sets are first sieved with the logarithmic derivative f·g′/g, as
// in Belabas, van Hoeij, Klüners and Steel, Factoring polynomials over global
// fields. It is additive in g, and for a true factor g it is an integer
// polynomial far smaller than M. That makes the search a subset sum, which is
// met in the middle.
type lifting struct {
	ring       residues
	polynomial []*big.Int
	factors    [][]*big.Int
}

// liftingBits is how long M must be. For a true factor g, f·g′/g is a sum of at
// most n quotients f/(x − root), and by Mignotte's bound the coefficients of
// each sum to at most 2ⁿ‖f‖ in absolute value. A fingerprint weighs them by up
// to 2^32, and must still be below M/2^64.
func liftingBits(f []*big.Int) int {
	n := len(f) - 1
	return bits.Len(uint(n)) + n + normBits(f) + 32 + 64
}

// findFactor reports whether the polynomial has a proper factor over Q.
func (l *lifting) findFactor() (bool, error) {
	fingerprints := make([]uint64, len(l.factors))
	for i, factor := range l.factors {
		fingerprints[i] = l.fingerprint(factor)
	}
	// Rounding takes less than 1 from each fingerprint, so those of a true
	// factor sum to something in [−slack, slack] modulo 2^64.
	slack := uint64(len(fingerprints)) + 1
	exhaustive := len(fingerprints) <= maxModularFactors
	search := smallSets
	if exhaustive {
		search = allSets
	}
	trials := 0
	for set := range search(fingerprints, slack) {
		if l.divides(set) {
			return true, nil
		}
		if trials++; trials == maxFalseFactors {
			exhaustive = false
			break
		}
	}
	if !exhaustive {
		return false, fmt.Errorf("field: %w: too many ways to combine %d modular factors into a factor over Q", ErrTooLarge, len(l.factors))
	}
	return false, nil
}

// fingerprint returns a fixed linear form in the coefficients of f·g′/g, as a
// fraction of M in 64-bit fixed point.
func (l *lifting) fingerprint(g []*big.Int) uint64 {
	cofactor, _ := poly.DivMod(l.ring, l.polynomial, g)
	weights := rand.NewPCG(1, 2)
	sum := l.ring.Zero()
	for _, c := range poly.Mul(l.ring, cofactor, poly.Derivative(l.ring, g)) {
		sum = l.ring.Add(sum, l.ring.Mul(c, new(big.Int).SetUint64(weights.Uint64()>>32)))
	}
	return sum.Quo(sum.Lsh(sum, 64), l.ring.modulus).Uint64()
}

// divides reports whether a set of modular factors is a factor over Q. With c
// the leading coefficient of f, it is if c·(the set) times c·(the rest), each
// written with its least coefficients, is exactly c·f.
func (l *lifting) divides(set uint64) bool {
	lead := l.polynomial[len(l.polynomial)-1]
	parts := [2][]*big.Int{{lead}, {lead}}
	for i, factor := range l.factors {
		side := set >> i & 1
		parts[side] = poly.Mul(l.ring, parts[side], factor)
	}
	var q Rationals
	product := poly.Mul(q, l.centre(parts[0]), l.centre(parts[1]))
	return slices.EqualFunc(product, l.polynomial, func(got *big.Rat, c *big.Int) bool {
		return got.Num().Cmp(new(big.Int).Mul(lead, c)) == 0
	})
}

// centre returns the representatives of a's coefficients that are nearest zero.
func (l *lifting) centre(a []*big.Int) []*big.Rat {
	half := new(big.Int).Rsh(l.ring.modulus, 1)
	centred := make([]*big.Rat, len(a))
	for i, c := range a {
		shifted := l.ring.Add(c, half)
		centred[i] = new(big.Rat).SetInt(shifted.Sub(shifted, half))
	}
	return centred
}

// smallSets yields the sets of one or two values whose sum is within slack of
// zero modulo 2^64. There must be more than two values.
func smallSets(values []uint64, slack uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for i, x := range values {
			if x+slack <= 2*slack && !yield(1<<i) {
				return
			}
			for j, y := range values[:i] {
				if x+y+slack <= 2*slack && !yield(1<<i|1<<j) {
					return
				}
			}
		}
	}
}

// allSets yields every nonempty set whose sum is within slack of zero modulo
// 2^64 and that leaves out the last value: one of a factor and its cofactor does.
func allSets(values []uint64, slack uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		half := (len(values) - 1) / 2
		low := subsetSums(values[:half])
		slices.SortFunc(low, func(a, b subsetSum) int { return cmp.Compare(a.sum, b.sum) })
		for _, high := range subsetSums(values[half : len(values)-1]) {
			least := -high.sum - slack
			start, _ := slices.BinarySearchFunc(low, least, func(a subsetSum, sum uint64) int { return cmp.Compare(a.sum, sum) })
			for i := range low {
				match := low[(start+i)%len(low)]
				if match.sum-least > 2*slack {
					break
				}
				if set := high.set<<half | match.set; set != 0 && !yield(set) {
					return
				}
			}
		}
	}
}

type subsetSum struct{ set, sum uint64 }

func subsetSums(values []uint64) []subsetSum {
	sums := make([]subsetSum, 1, 1<<len(values))
	for i, value := range values {
		for _, s := range sums {
			sums = append(sums, subsetSum{s.set | 1<<i, s.sum + value})
		}
	}
	return sums
}
