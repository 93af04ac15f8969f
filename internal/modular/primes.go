package modular

import (
	"math"
	"math/big"
	"math/rand/v2"
	"sync"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/poly"
)

// PrimeBits is the length of our primes: the most that the fastest kernels take.
const PrimeBits = 50

var primes struct {
	sync.Mutex
	list []*field.Prime
}

// Prime returns the field of the index-th prime below 2^50, counting down from
// index 0. It suits work that is checked exactly. An error bound needs RandomPrime.
func Prime(index int) *field.Prime {
	primes.Lock()
	defer primes.Unlock()
	candidate := uint64(1<<PrimeBits + 1)
	if known := len(primes.list); known > 0 {
		candidate = primes.list[known-1].Modulus()
	}
	for len(primes.list) <= index {
		candidate -= 2
		if f, err := field.NewPrime(candidate); err == nil {
			primes.list = append(primes.list, f)
		}
	}
	return primes.list[index]
}

// RandomPrime draws uniformly from the primes between 2^49 and 2^50 that have a
// root of unity of the given order, which is between 1 and 2^32.
func RandomPrime(random *rand.Rand, order uint64) *field.Prime {
	step := order << (order & 1)
	first, last := (1<<(PrimeBits-1)+step-1)/step, (1<<PrimeBits-2)/step
	for {
		if f, err := field.NewPrime((first+random.Uint64N(last-first+1))*step + 1); err == nil {
			return f
		}
	}
}

// PrimeCount returns a proven lower bound on the number of primes that RandomPrime
// draws from, which is zero if φ(order) passes about 1,800. An integer of b bits
// has at most b/49 of them as factors.
//
// For 3 ≤ q ≤ 10^5, the logarithms of the primes up to x that are 1 modulo q add up
// to x/φ(q), within x/(160·log x) (Bennett, Martin, O'Bryant and Rechnitzer, 2018).
func PrimeCount(order uint64) float64 {
	if order < 3 {
		return 2 * PrimeCount(4) // the same holds for the primes that are 3 modulo 4
	}
	if order > 1e5 {
		return 0
	}
	totient := order
	for _, p := range primeFactors(order) {
		totient = totient / p * (p - 1)
	}
	const low, high = 1 << (PrimeBits - 1), 1 << PrimeBits
	logarithms := (high-low)/float64(totient) - (high+low)/(160*math.Log(low))
	return max(0, logarithms/math.Log(high))
}

// RootOfUnity returns an element of exactly the given order, which must divide
// p − 1. It is the same in every run.
func RootOfUnity(f *field.Prime, order uint64) uint64 {
	factors := primeFactors(order)
	for base := uint64(1); ; base++ {
		root, primitive := Power(f, base, (f.Modulus()-1)/order), true
		for _, p := range factors {
			primitive = primitive && Power(f, root, order/p) != 1
		}
		if primitive {
			return root
		}
	}
}

// Power returns base^exponent.
func Power(f *field.Prime, base, exponent uint64) uint64 {
	power := f.One()
	for ; exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			power = f.Mul(power, base)
		}
		base = f.Mul(base, base)
	}
	return power
}

// primeFactors returns the distinct prime factors of a small number.
func primeFactors(n uint64) (factors []uint64) {
	for p := uint64(2); p*p <= n; p++ {
		if n%p == 0 {
			factors = append(factors, p)
		}
		for n%p == 0 {
			n /= p
		}
	}
	if n > 1 {
		factors = append(factors, n)
	}
	return factors
}

// RandomMap returns a reduction modulo a random prime. Over Q the prime is that
// of RandomPrime with order 1. Over a number field it is drawn again until the
// modulus has a root, which on average at least one prime in Degree gives.
func (d *Domain) RandomMap(random *rand.Rand) Map {
	for {
		f := RandomPrime(random, 1)
		if d.modulus == nil {
			return Map{Field: f}
		}
		if roots := rootsModulo(f, d.modulus); len(roots) > 0 {
			return Map{Field: f, Root: roots[random.IntN(len(roots))]}
		}
	}
}

// rootsModulo returns the distinct roots of a polynomial, and none if the prime divides a denominator.
func rootsModulo(f *field.Prime, polynomial []*big.Rat) []uint64 {
	if reduced, ok := reduceAll(f, polynomial); ok {
		return poly.Roots[uint64](f, reduced)
	}
	return nil
}
