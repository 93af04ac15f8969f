package modular

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

const (
	// chanceBits is how much shorter than the modulus a fraction must be to be believed.
	chanceBits = 36
	// hornerDigits is the most digits that are read one at a time. Longer runs are halved.
	hornerDigits = 32
)

// series holds the digits in base p of several vectors.
type series struct {
	p       uint64
	length  int                  // of a vector
	digits  []kernel.Mat[uint64] // lowest first, each with a row for each vector
	hardest []int                // the entry at which each vector last failed

	// Set by prepare.
	modulus, half *big.Int
	powers        []*big.Int // p to the power hornerDigits·2^k
}

func newSeries(p uint64, vectors, length int) *series {
	return &series{p: p, length: length, hardest: make([]int, vectors), modulus: big.NewInt(1)}
}

func (s *series) push(digit kernel.Mat[uint64]) {
	s.digits = append(s.digits, digit)
	s.modulus.Mul(s.modulus, new(big.Int).SetUint64(s.p))
}

// prepare must come between push and fractions.
func (s *series) prepare() {
	s.half = new(big.Int).Rsh(s.modulus, 1)
	for hornerDigits<<len(s.powers) < len(s.digits) {
		exponent := big.NewInt(hornerDigits << len(s.powers))
		s.powers = append(s.powers, exponent.Exp(new(big.Int).SetUint64(s.p), exponent, nil))
	}
}

// cost estimates the nanoseconds that reading one entry takes.
func (s *series) cost() float64 { return 100 + float64(len(s.digits))*float64(len(s.digits))/2 }

// read sets each number of a batch to the value of one entry, from the given one on.
func (s *series) read(batch []big.Int, vector, first int) {
	// Neighbouring entries share cache lines, so their digits are fetched together.
	count := len(s.digits)
	digits := make([]uint64, len(batch)*count)
	for k, digit := range s.digits {
		row, entry := digit.Row(vector), first%s.length
		for n := range batch {
			digits[n*count+k] = row[entry]
			if entry++; entry == s.length {
				entry = 0
			}
		}
	}
	for n := range batch {
		s.evaluate(&batch[n], digits[n*count:][:count])
	}
}

// evaluate sets z to the number with the given digits.
func (s *series) evaluate(z *big.Int, digits []uint64) {
	for len(digits) > 0 && digits[len(digits)-1] == 0 {
		digits = digits[:len(digits)-1]
	}
	if len(digits) > hornerDigits {
		level := bits.Len(uint(len(digits)-1)/hornerDigits) - 1
		var high, low big.Int
		s.evaluate(&high, digits[hornerDigits<<level:])
		s.evaluate(&low, digits[:hornerDigits<<level])
		z.Add(z.Mul(&high, s.powers[level]), &low)
		return
	}
	var limbs [hornerDigits]uint64
	used := 0
	for _, carry := range slices.Backward(digits) {
		for n, limb := range limbs[:used] {
			high, low := bits.Mul64(limb, s.p)
			low, overflow := bits.Add64(low, carry, 0)
			limbs[n], carry = low, high+overflow
		}
		if carry != 0 {
			limbs[used] = carry
			used++
		}
	}
	const perLimb = 64 / bits.UintSize
	words := make([]big.Word, used*perLimb)
	for n := range words {
		words[n] = big.Word(limbs[n/perLimb] >> (n % perLimb * bits.UintSize))
	}
	z.SetBits(words)
}

// times sets z to the number of least magnitude that is z·factor modulo the modulus.
func (s *series) times(z, factor *big.Int) {
	if z.Sign() != 0 && factor.BitLen() > 1 {
		var product big.Int
		z.Mod(product.Mul(z, factor), s.modulus)
	}
	centre(z, s.modulus, s.half)
}

func (s *series) short(z *big.Int) bool { return z.BitLen()+chanceBits <= s.modulus.BitLen() }

// fractions returns short numerators and a denominator that agree with the digits
// of a vector, or false if some entry has none yet. Calls for different vectors
// may run at once.
//
// Each entry is first multiplied by the denominator so far, which is far cheaper
// than Euclid's algorithm, and nearly always enough.
func (s *series) fractions(env *work.Env, vector int) (Vector, bool) {
	var (
		numerators []big.Int  // from the hardest entry on, and round
		over       []*big.Int // the denominator of each
	)
	denominator, first := big.NewInt(1), s.hardest[vector]
	for len(numerators) < s.length {
		start, common, extra := len(numerators), denominator, big.NewInt(1)
		numerators = append(numerators, make([]big.Int, min(1+3*start, s.length-start))...)
		batch := numerators[start:]
		env.Ranges(len(batch), 16, float64(len(batch))*s.cost(), func(low, high int) {
			s.read(batch[low:high], vector, first+start+low)
			for k := low; k < high; k++ {
				s.times(&batch[k], common)
			}
		})
		for k := range batch {
			env.Check()
			if s.times(&batch[k], extra); !s.short(&batch[k]) {
				numerator, factor := shortFraction(s.modulus, batch[k].Mod(&batch[k], s.modulus), 0, chanceBits)
				grown := new(big.Int).Mul(denominator, factor)
				if numerator.Sign() == 0 || !s.short(grown) {
					s.hardest[vector] = (first + start + k) % s.length
					return Vector{}, false
				}
				batch[k].Set(numerator)
				denominator = grown
				extra.Mul(extra, factor)
			}
			over = append(over, denominator)
		}
	}
	var factor big.Int
	for k := 0; k < len(over) && over[k] != denominator; k++ {
		if env.Check(); k == 0 || over[k] != over[k-1] {
			factor.Quo(denominator, over[k])
		}
		numerators[k].Mul(&numerators[k], &factor)
	}
	turn := s.length - first
	return Vector{slices.Concat(numerators[turn:], numerators[:turn]), denominator}, true
}
