package modular

import (
	"math"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
)

// Remainders combines the residues of a list of rationals modulo more and more
// primes. Its zero value has seen no prime.
type Remainders struct {
	modulus big.Int
	values  []big.Int // in [0, modulus)
	primes  int
	hardest int // the value at which the last reconstruction failed
}

// Primes returns the number of primes so far.
func (r *Remainders) Primes() int { return r.primes }

// Add includes the residues modulo one more prime. The list may grow: the new
// values were zero modulo the earlier primes.
func (r *Remainders) Add(env *work.Env, f *field.Prime, residues []uint64) {
	if r.primes == 0 {
		r.modulus.SetInt64(1)
	}
	r.values = append(r.values, make([]big.Int, len(residues)-len(r.values))...)
	// Each value becomes a fraction, and the exact check makes integer copies.
	env.Reserve("rational reconstruction", float64(len(residues))*(128+float64(r.modulus.BitLen())/2))
	p := f.Modulus()
	inverse := f.Inv(Residue(&r.modulus, p))
	env.Ranges(len(residues), 1024, float64(len(residues))*float64(50+5*r.primes), func(low, high int) {
		var digit, step big.Int
		for i := low; i < high; i++ {
			value := &r.values[i]
			digit.SetUint64(f.Mul(f.Add(residues[i], f.Neg(Residue(value, p))), inverse))
			value.Add(value, step.Mul(&digit, &r.modulus))
		}
	})
	r.modulus.Mul(&r.modulus, new(big.Int).SetUint64(p))
	r.primes++
}

// Rationals returns the small fractions with these residues, or false if some
// value has none yet. They are a guess, which the caller must check.
func (r *Remainders) Rationals(env *work.Env) ([]*big.Rat, bool) {
	// The margin below √(modulus/2) makes a false fraction rare.
	size := (r.modulus.BitLen() - 12) / 2
	if len(r.values) > 0 {
		if _, _, ok := r.fraction(&r.values[r.hardest], size); !ok {
			return nil, false
		}
	}
	// Neighbours tend to share a denominator, and multiplying by it is far
	// cheaper than Euclid's algorithm.
	numerators, denominators := make([]big.Int, len(r.values)), make([]*big.Int, len(r.values))
	common, half := big.NewInt(1), new(big.Int).Rsh(&r.modulus, 1)
	var scaled big.Int
	for i := range r.values {
		env.Check()
		scaled.Mod(scaled.Mul(&r.values[i], common), &r.modulus)
		centre(&scaled, &r.modulus, half)
		if denominators[i] = common; scaled.BitLen() <= size {
			numerators[i].Set(&scaled)
			continue
		}
		numerator, denominator, ok := r.fraction(&r.values[i], size)
		if !ok {
			r.hardest = i
			return nil, false
		}
		numerators[i].Set(numerator)
		denominators[i] = denominator
		multiple := new(big.Int).GCD(nil, nil, common, denominator)
		if common = multiple.Mul(multiple.Quo(common, multiple), denominator); common.BitLen() > size {
			common = denominator
		}
	}
	result := make([]*big.Rat, 0, len(r.values))
	for low, high := 0, 0; low < len(r.values); low = high {
		for high < len(r.values) && denominators[high] == denominators[low] {
			high++
		}
		result = append(result, Vector{numerators[low:high], denominators[low]}.Rationals(env)...)
	}
	return result, true
}

// fraction returns the fraction for value whose two parts have at most size bits, if there is one.
func (r *Remainders) fraction(value *big.Int, size int) (numerator, denominator *big.Int, ok bool) {
	numerator, denominator = shortFraction(&r.modulus, value, size, math.MaxInt)
	return numerator, denominator, denominator.BitLen() <= size
}

// Integers returns the values of least magnitude with these residues.
func (r *Remainders) Integers() []*big.Int {
	half, result := new(big.Int).Rsh(&r.modulus, 1), make([]*big.Int, len(r.values))
	for i := range result {
		result[i] = new(big.Int).Set(&r.values[i])
		centre(result[i], &r.modulus, half)
	}
	return result
}
