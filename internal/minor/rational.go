package minor

import (
	"errors"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/internal/work"
)

// largestOfRationals finds a minor modulo a prime, which is invertible over Q too.
// It is a largest one unless the prime is unlucky, and then the next is tried.
func largestOfRationals(e *kernel.Engine[*big.Rat], m *sparse.Matrix[*big.Rat], b *bound, opts Options) Found {
	a, scales := cleared(e.Env, m)
	exact := -1
	for index := 0; ; index++ {
		prime := modular.Prime(index)
		if divides(prime, scales) {
			continue
		}
		word := kernel.New[uint64](prime, e.Env)
		goal := sparse.Goal{Random: probes(opts.Seed, prime.Modulus()), Report: opts.Report}
		minor := sparse.Reveal(word, modulo(word, a), goal)
		found := Found{Rank: minor.Rank(), Prime: prime.Modulus()}
		if !minor.Filled && index < replayPrimes {
			found.Minor = minor
		}
		if b.meets(found.Rank) {
			return found
		}
		if found.Rank == 0 {
			continue // the prime divides every entry
		}
		if opts.Quick && passesRandomPrimes(e.Env, a, found.Rank, opts) {
			found.ErrorBound = QuickError
			return found
		}
		opts.Quick = false // a second round of tests would add to the error
		report := func() { opts.report("proving the upper bound over Q", found.Rank) }
		report()
		if minor.Filled {
			if exact < 0 {
				exact = linalg.Rank(e, linalg.Vectors[*big.Rat]{Sparse: m})
			}
			if found.Rank == exact {
				return found
			}
		} else if spans, err := newBasis(e.Env, a, minor).spans(prime, report); spans && err == nil {
			return found
		}
	}
}

// probes returns the choices for a search whose result is then checked exactly.
func probes(seed, prime uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, prime)) }

// replayPrimes is how many primes the replay of a minor tries. Largest gives a
// minor only if one of them found it.
const replayPrimes = 4

func replayRationals(env *work.Env, m *sparse.Matrix[*big.Rat], minor *sparse.Minor) (prime uint64, err error) {
	a, scales := cleared(env, m)
	if err := sparse.CheckPlaces(a.Rows, a.Cols, minor); err != nil {
		return 0, err
	}
	b := newBasis(env, a, minor)
	for index := range replayPrimes {
		f := modular.Prime(index)
		var spans bool
		if spans, err = b.spans(f, func() {}); err != nil {
			continue
		}
		if !spans {
			return 0, errors.New("the pivots leave a remainder that is not zero")
		}
		if !divides(f, scales) {
			prime = f.Modulus()
		}
		return prime, nil
	}
	return 0, err
}

// cleared returns m with each row scaled to integers, and the scales other than one.
func cleared(env *work.Env, m *sparse.Matrix[*big.Rat]) (a *modular.Integers, scales []*big.Int) {
	env.Reserve("a matrix of integers", 8*float64(len(m.Value)))
	a = &modular.Integers{Rows: m.Rows(), Cols: m.Cols, Start: m.Start, Index: m.Index}
	a.Value = make([]*big.Int, 0, len(m.Value))
	for i := range m.Rows() {
		_, values := m.Row(i)
		if !slices.ContainsFunc(values, func(value *big.Rat) bool { return !value.IsInt() }) {
			for _, value := range values {
				a.Value = append(a.Value, value.Num())
			}
			continue
		}
		env.Check()
		scale := kernel.CommonDenominator(values)
		for _, value := range values {
			a.Value = append(a.Value, kernel.Numerator(value, scale))
		}
		scales = append(scales, scale)
	}
	return a, scales
}

func divides(prime *field.Prime, integers []*big.Int) bool {
	return slices.ContainsFunc(integers, func(n *big.Int) bool { return modular.Residue(n, prime.Modulus()) == 0 })
}

// modulo returns the image of a in the prime field of e.
func modulo(e *kernel.Engine[uint64], a *modular.Integers) *sparse.Matrix[uint64] {
	m := &sparse.Matrix[uint64]{Cols: a.Cols, Start: a.Start, Index: a.Index, Value: a.Residues(e.Env, e.Modulus())}
	if !slices.Contains(m.Value, 0) {
		return m
	}
	same := func(value uint64) (uint64, bool) { return value, true }
	nonzeros, _ := linalg.MapVectors(e, linalg.Vectors[uint64]{Sparse: m}, same)
	return nonzeros.Sparse
}

// normBits returns, for each row, a b such that its magnitudes add up to less than 2^b.
func normBits(a *modular.Integers) []int {
	norms := make([]int, a.Rows)
	for i := range norms {
		row := a.Value[a.Start[i]:a.Start[i+1]]
		for _, value := range row {
			norms[i] = max(norms[i], value.BitLen())
		}
		norms[i] += bits.Len(uint(len(row)))
	}
	return norms
}

// minorBits bounds the length of every minor of a (Hadamard).
func minorBits(a *modular.Integers) (total float64) {
	for _, norm := range normBits(a) {
		total += float64(norm)
	}
	return total
}

// passesRandomPrimes reports whether no larger rank shows modulo so many random
// primes that, if there is one, the chance of that is at most QuickError.
//
// A larger rank has a nonzero minor, which few of the primes divide. A test fails
// to see it only if its prime does, or if its probes miss.
func passesRandomPrimes(env *work.Env, a *modular.Integers, rank int, opts Options) bool {
	miss := minorBits(a)/(modular.PrimeBits-1)/modular.PrimeCount(1) + sparse.QuickError
	if miss > 0.5 {
		return false
	}
	d := newDigest(opts.Seed, a.Start, a.Index)
	d.addIntegers(a.Value)
	random := d.random()
	for range int(math.Log2(QuickError)/math.Log2(miss)) + 1 {
		opts.report("testing random primes", rank)
		word := kernel.New[uint64](modular.RandomPrime(random, 1), env)
		if sparse.Reveal(word, modulo(word, a), sparse.Goal{Random: random, Enough: rank + 1}).Rank() > rank {
			return false
		}
	}
	return true
}
