package poly

import (
	"math/big"
	"math/rand/v2"
)

// splitAttempts bounds the tries at one split. Each succeeds with probability
// about 4/9 or more.
const splitAttempts = 256

// Roots returns the distinct roots of polynomial in the finite field f, in an
// order that is the same in every run. It returns none for the zero
// polynomial. For degree n and q elements it takes an expected O(n² log q)
// field operations. The caveat of EqualDegree applies.
func Roots[E any](f Field[E], polynomial []E) []E {
	var roots []E
	for degree, product := range DistinctDegrees(f, polynomial) {
		if degree == 1 {
			for _, factor := range EqualDegree(f, product, 1) {
				roots = append(roots, f.Neg(factor[0]))
			}
		}
		break
	}
	return roots
}

// EqualDegree returns the factors of a, a product of distinct monic irreducible
// polynomials of the given degree, by the method of Cantor and Zassenhaus.
//
// In a user's field of more than 2^64 elements Draw may be confined to a
// subfield. Factors that it cannot tell apart are then left out.
func EqualDegree[E any](f Field[E], a []E, degree int) [][]E {
	return splitFully(f, a, degree, fixedSource())
}

func splitFully[E any](f Field[E], a []E, degree int, source rand.Source) [][]E {
	if len(a)-1 == degree {
		return [][]E{a}
	}
	order := new(big.Int).Exp(f.Order(), big.NewInt(int64(degree)), nil)
	for range splitAttempts {
		trial := drawPolynomial(f, source, len(a)-1)
		if factor := GCD(f, a, separator(f, trial, a, order)); 1 < len(factor) && len(factor) < len(a) {
			cofactor, _ := DivMod(f, a, factor)
			return append(splitFully(f, factor, degree, source), splitFully(f, cofactor, degree, source)...)
		}
	}
	return nil
}

// separator maps trial to a polynomial that vanishes in about half of the
// residue fields of modulus, which have the given order: its quadratic
// character less one, or in characteristic 2 its trace.
func separator[E any](f Field[E], trial, modulus []E, order *big.Int) []E {
	if order.Bit(0) == 1 {
		return Sub(f, PowMod(f, trial, new(big.Int).Rsh(order, 1), modulus), []E{f.One()})
	}
	trace := trial
	for range order.BitLen() - 2 {
		trial = MulMod(f, trial, trial, modulus)
		trace = Add(f, trace, trial)
	}
	return trace
}
