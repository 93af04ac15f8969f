package field

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/edmonds/edmonds/internal/poly"
)

// errRepeatedFactor is the verdict on a polynomial that is not squarefree.
var errRepeatedFactor = errors.New("field: repeated factor")

// patternPrimes is how many primes have their factor degrees compared.
const patternPrimes = 16

// irreducibleOverRationals decides whether a, of degree 1 to 64, is irreducible.
// It returns errRepeatedFactor if a is not squarefree.
//
// A factor over Q is a product of factors modulo each prime, so its degree is a
// sum of their degrees. Often no degree is possible for all of a few primes.
// Otherwise the factors modulo the prime that has fewest are lifted and
// recombined (Zassenhaus, On Hensel factorization I).
func irreducibleOverRationals(a []*big.Rat) (bool, error) {
	integers, err := clearDenominators(a)
	if err != nil {
		return false, err
	}
	n := len(a) - 1
	possible := uint64(1)<<(n/2+1) - 2 // bit d: the smaller factor may have degree d

	// A prime that spoils squarefreeness divides the resultant of a and its
	// derivative. Once their product passes Hadamard's bound, that is zero.
	resultantBits := float64(2 * n * (normBits(integers) + bits.Len(uint(n))))
	var best *reduction
	for p, tried := uint64(2), 0; tried < patternPrimes && possible != 0; p++ {
		prime, err := NewPrime(p)
		if err != nil {
			continue
		}
		image := make([]uint64, n+1)
		for i, c := range integers {
			image[i] = prime.residue(c)
		}
		if image[n] == 0 {
			continue
		}
		if len(poly.GCD(prime, image, poly.Derivative(prime, image))) > 1 {
			if resultantBits -= math.Log2(float64(p)); resultantBits < 0 {
				return false, errRepeatedFactor
			}
			continue
		}
		r := newReduction(prime, image)
		possible &= r.degreeSums
		if best == nil || r.count < best.count {
			best = r
		}
		tried++
	}
	if possible == 0 {
		return true, nil
	}
	found, err := best.lift(integers).findFactor()
	return !found && err == nil, err
}

// clearDenominators returns a times the least common multiple of its
// denominators, or an error if that is past maxIntegerSize.
func clearDenominators(a []*big.Rat) ([]*big.Int, error) {
	degree := len(a) - 1
	limit := maxIntegerSize / degree
	tooLarge := func() error {
		return fmt.Errorf("field: %w: a polynomial of degree %d over Q needs integers of more than %d bits", ErrTooLarge, degree, limit)
	}
	multiple := big.NewInt(1)
	for _, c := range a {
		common := new(big.Int).GCD(nil, nil, multiple, c.Denom())
		if multiple.Mul(multiple, common.Quo(c.Denom(), common)).BitLen() > limit {
			return nil, tooLarge()
		}
	}
	integers := make([]*big.Int, len(a))
	for i, c := range a {
		scale := new(big.Int).Quo(multiple, c.Denom())
		if integers[i] = scale.Mul(scale, c.Num()); integers[i].BitLen() > limit {
			return nil, tooLarge()
		}
	}
	return integers, nil
}

// normBits bounds the binary logarithm of the Euclidean norm of a.
func normBits(a []*big.Int) int {
	longest := 0
	for _, c := range a {
		longest = max(longest, c.BitLen())
	}
	return longest + bits.Len(uint(len(a)))
}

// reduction is a squarefree image of an integer polynomial modulo a prime.
type reduction struct {
	prime      *Prime
	image      []uint64
	count      int    // of irreducible factors
	degreeSums uint64 // bit d: some factor, irreducible or not, has degree d
}

func newReduction(prime *Prime, image []uint64) *reduction {
	r := &reduction{prime: prime, image: image, degreeSums: 1}
	for degree, product := range poly.DistinctDegrees(prime, image) {
		for range (len(product) - 1) / degree {
			r.count++
			r.degreeSums |= r.degreeSums << degree
		}
	}
	return r
}

// lift factors the image, and lifts each factor to one of a modulo a power of
// the prime that is large enough for findFactor.
func (r *reduction) lift(a []*big.Int) *lifting {
	rings := []residues{{r.prime.Order()}}
	for m := rings[0].modulus; m.BitLen() <= liftingBits(a); {
		m = new(big.Int).Mul(m, m)
		rings = append(rings, residues{m})
	}
	l := &lifting{ring: rings[len(rings)-1], polynomial: a}
	for degree, product := range poly.DistinctDegrees(r.prime, r.image) {
		for _, factor := range poly.EqualDegree(r.prime, product, degree) {
			cofactor, _ := poly.DivMod(r.prime, r.image, factor)
			inverse, _ := poly.InvMod(r.prime, cofactor, factor)
			l.factors = append(l.factors, henselLift(rings[1:], a, widen(factor), widen(inverse)))
		}
	}
	return l
}

func widen(a []uint64) []*big.Int {
	wide := make([]*big.Int, len(a))
	for i, c := range a {
		wide[i] = new(big.Int).SetUint64(c)
	}
	return wide
}

// henselLift lifts a monic factor of a through rings whose moduli are p², p⁴, ….
// It is given the inverse of the cofactor modulo the factor and p, and refines
// both by Newton's iteration.
func henselLift(rings []residues, a, factor, inverse []*big.Int) []*big.Int {
	two := []*big.Int{big.NewInt(2)}
	for _, ring := range rings {
		cofactor, excess := poly.DivMod(ring, a, factor)
		correction := poly.Sub(ring, two, poly.MulMod(ring, inverse, cofactor, factor))
		inverse = poly.MulMod(ring, inverse, correction, factor)
		factor = poly.Add(ring, factor, poly.MulMod(ring, inverse, excess, factor))
	}
	return factor
}

// residues is the ring of integers modulo a prime power. It takes any integers,
// and returns them in [0, modulus).
type residues struct{ modulus *big.Int }

func (r residues) reduce(a *big.Int) *big.Int { return new(big.Int).Mod(a, r.modulus) }
func (r residues) Zero() *big.Int             { return new(big.Int) }
func (r residues) One() *big.Int              { return big.NewInt(1) }
func (r residues) Add(a, b *big.Int) *big.Int { return r.reduce(new(big.Int).Add(a, b)) }
func (r residues) Neg(a *big.Int) *big.Int    { return r.reduce(new(big.Int).Neg(a)) }
func (r residues) Mul(a, b *big.Int) *big.Int { return r.reduce(new(big.Int).Mul(a, b)) }
func (r residues) Inv(a *big.Int) *big.Int    { return new(big.Int).ModInverse(a, r.modulus) }
func (r residues) IsZero(a *big.Int) bool     { return r.reduce(a).Sign() == 0 }
func (r residues) Equal(a, b *big.Int) bool   { return r.IsZero(new(big.Int).Sub(a, b)) }
