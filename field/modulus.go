package field

import (
	"fmt"
	"math"
	"math/big"

	"github.com/edmonds/edmonds/internal/poly"
)

// The limits that NewExtension documents.
const (
	maxFiniteWork     = 1 << 26 // n³·⌈log₂ p⌉ for p^n elements
	maxInfiniteDegree = 64
	maxIntegerSize    = 1 << 15 // degree × bits of a polynomial over Z
	maxTowerDegree    = 32
	maxTowerSize      = 1 << 14 // degree over Q × bits in all the moduli
	maxModularFactors = 38
	maxFalseFactors   = 64 // sets that pass the sieve of findFactor and do not divide
)

// trialRoots is how many elements of a user's infinite field are tried as roots.
const trialRoots = 64

// checkLimits refuses a modulus that is too large to work on at all.
func checkLimits[E any](base Field[E], modulus []E, height int) error {
	degree := len(modulus) - 1
	if height > len(variables) {
		return fmt.Errorf("field: %w: a tower of more than %d extensions", ErrTooLarge, len(variables))
	}
	if order := base.Order(); order.Sign() > 0 {
		p := base.Characteristic()
		n := float64(degree) * math.Round(log2(order)/log2(p))
		width := new(big.Int).Sub(p, big.NewInt(1)).BitLen()
		if n*n*n*float64(width) > maxFiniteWork {
			return fmt.Errorf("field: %w: degree %.0f over GF(%v), where the limit is %d",
				ErrTooLarge, n, p, int(math.Cbrt(maxFiniteWork/float64(width))))
		}
		return nil
	}
	if degree > maxInfiniteDegree {
		return fmt.Errorf("field: %w: degree %d over an infinite field, where the limit is %d", ErrTooLarge, degree, maxInfiniteDegree)
	}
	if below := asNumberField(base); below != nil {
		return checkTowerSize(below, modulus)
	}
	return nil
}

// log2 returns the binary logarithm of a positive integer of any size.
func log2(n *big.Int) float64 {
	dropped := max(n.BitLen()-64, 0)
	top, _ := new(big.Int).Rsh(n, uint(dropped)).Float64()
	return math.Log2(top) + float64(dropped)
}

// decideIrreducible applies the best test that the base allows to the modulus.
// Above Q it also sets f.rationals.
func (f *Extension[E]) decideIrreducible() (bool, error) {
	if f.base.Order().Sign() > 0 {
		return poly.Irreducible(f.base, f.modulus), nil
	}
	if below := asNumberField(f.base); below != nil {
		return f.decideOverNumberField(below)
	}
	return f.Degree() == 1 || !hasRepeatedFactor(f.base, f.modulus) && !hasSmallRoot(f.base, f.modulus), nil
}

// hasRepeatedFactor reports whether a shares a proper factor with its
// derivative. In characteristic 0 that is whether a has a repeated factor.
func hasRepeatedFactor[E any](f Field[E], a []E) bool {
	common := poly.GCD(f, a, poly.Derivative(f, a))
	return 1 < len(common) && len(common) < len(a)
}

func hasSmallRoot[E any](f Field[E], a []E) bool {
	for i := range uint64(trialRoots) {
		x := f.Element(i)
		if f.IsZero(poly.Evaluate(f, a, x)) || f.IsZero(poly.Evaluate(f, a, f.Neg(x))) {
			return true
		}
	}
	return false
}
