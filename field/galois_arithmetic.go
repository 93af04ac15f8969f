package field

import (
	"math/bits"

	"github.com/edmonds/edmonds/internal/poly"
)

// primeArithmetic serves GF(p^1).
type primeArithmetic struct{ prime *Prime }

func (f primeArithmetic) add(a, b uint64) uint64 { return f.prime.Add(a, b) }
func (f primeArithmetic) neg(a uint64) uint64    { return f.prime.Neg(a) }
func (f primeArithmetic) mul(a, b uint64) uint64 { return f.prime.Mul(a, b) }
func (f primeArithmetic) inv(a uint64) uint64    { return f.prime.Inv(a) }

// binaryArithmetic serves GF(2^k) with carry-less products, four bits at a time.
// A product is formed at the top of the word, so that a shift drops t^k.
type binaryArithmetic struct {
	modulus uint64     // one bit for each coefficient
	shift   uint       // 64 − k
	fold    [16]uint64 // t⁴ times each value of the top four bits
}

func newBinaryArithmetic(modulus []uint64) *binaryArithmetic {
	f := &binaryArithmetic{shift: uint(65 - len(modulus))}
	for i, c := range modulus {
		f.modulus |= c << i
	}
	for i := range f.fold {
		f.fold[i] = f.timesT(f.timesT(f.timesT(f.timesT(uint64(i) << 60))))
	}
	return f
}

// timesT multiplies an element held at the top of the word by t.
func (f *binaryArithmetic) timesT(a uint64) uint64 { return a<<1 ^ (f.modulus<<f.shift)&-(a>>63) }

func (f *binaryArithmetic) add(a, b uint64) uint64 { return a ^ b }
func (f *binaryArithmetic) neg(a uint64) uint64    { return a }

func (f *binaryArithmetic) mul(a, b uint64) uint64 {
	var multiples [16]uint64
	a <<= f.shift
	multiples[1] = a
	for i := 2; i < len(multiples); i += 2 {
		multiples[i] = f.timesT(multiples[i/2])
		multiples[i+1] = multiples[i] ^ a
	}
	var product uint64
	for i := (bits.Len64(b) - 1) &^ 3; i >= 0; i -= 4 {
		product = product<<4 ^ f.fold[product>>60] ^ multiples[b>>i&15]
	}
	return product >> f.shift
}

// inv is Euclid's algorithm, one term of each quotient at a time.
func (f *binaryArithmetic) inv(a uint64) uint64 {
	other, cofactor, otherCofactor := f.modulus, uint64(1), uint64(0)
	for a > 1 {
		gap := bits.Len64(a) - bits.Len64(other)
		if gap < 0 {
			a, other, cofactor, otherCofactor, gap = other, a, otherCofactor, cofactor, -gap
		}
		a ^= other << gap
		cofactor ^= otherCofactor << gap
	}
	return cofactor
}

// maxDigits is the greatest k with 3^k < 2^64.
const maxDigits = 40

// digitArithmetic serves GF(p^k) for odd p and k ≥ 2, digit by digit in base p.
type digitArithmetic struct {
	prime  *Prime
	degree int
	order  uint64
	fold   []uint64 // the digits of t^k, without leading zeros
}

func newDigitArithmetic(prime *Prime, modulus []uint64, order uint64) *digitArithmetic {
	degree := len(modulus) - 1
	return &digitArithmetic{prime, degree, order, poly.Sub(prime, nil, modulus[:degree])}
}

func (f *digitArithmetic) add(a, b uint64) uint64 {
	var sum, x, y uint64
	for place := uint64(1); a|b != 0; place *= f.prime.p {
		a, x = f.prime.divide(a)
		b, y = f.prime.divide(b)
		sum += place * f.prime.Add(x, y)
	}
	return sum
}

func (f *digitArithmetic) neg(a uint64) uint64 {
	var negative, x uint64
	for place := uint64(1); a != 0; place *= f.prime.p {
		a, x = f.prime.divide(a)
		negative += place * f.prime.Neg(x)
	}
	return negative
}

func (f *digitArithmetic) mul(a, b uint64) uint64 {
	if f.degree == 2 {
		return f.mulQuadratic(a, b)
	}
	// With k ≥ 3, p < 2^22. A sum gathers fewer than 2k terms below p² < 2^44.
	var digits [maxDigits]uint64
	var sums [2*maxDigits - 1]uint64
	prime, k := f.prime, f.degree
	for j := range k {
		b, digits[j] = prime.divide(b)
	}
	for i := 0; a != 0; i++ {
		var x uint64
		a, x = prime.divide(a)
		for j, y := range digits[:k] {
			sums[i+j] += x * y
		}
	}
	for i := 2*k - 2; i >= k; i-- {
		x := prime.Element(sums[i])
		for j, y := range f.fold {
			sums[i-k+j] += x * y
		}
	}
	var product uint64
	for i := k - 1; i >= 0; i-- {
		product = product*prime.p + prime.Element(sums[i])
	}
	return product
}

// mulQuadratic reduces after every product, since p² may nearly fill a word.
// A product of two digits plus one digit is below p².
func (f *digitArithmetic) mulQuadratic(a, b uint64) uint64 {
	prime := f.prime
	a1, a0 := prime.divide(a)
	b1, b0 := prime.divide(b)
	top := prime.Element(a1 * b1)
	digits := [2]uint64{prime.Element(a0 * b0), prime.Element(a0*b1 + prime.Element(a1*b0))}
	for j, y := range f.fold {
		digits[j] = prime.Element(digits[j] + top*y)
	}
	return digits[1]*prime.p + digits[0]
}

func (f *digitArithmetic) inv(a uint64) uint64 { return powWord(f.mul, a, f.order-2) }

// maxTableOrder is the size of the largest field whose elements fit a uint16.
const maxTableOrder = 1 << 16

// tableArithmetic serves small fields by logarithms to a primitive element g.
type tableArithmetic struct {
	units    int      // q − 1
	minusOne int      // the logarithm of −1
	log      []uint16 // indexed by nonzero elements
	power    []uint16 // g^i for i < 2(q − 1), so a sum of two logarithms is an index
	zech     []uint16 // the logarithm of 1 + g^i, for i other than minusOne
}

// newTableArithmetic tabulates the arithmetic of a field that is not prime.
func newTableArithmetic(direct wordArithmetic, p, order uint64) *tableArithmetic {
	units := int(order - 1)
	f := &tableArithmetic{
		units: units,
		log:   make([]uint16, order),
		power: make([]uint16, 2*units),
		zech:  make([]uint16, units),
	}
	generator := p
	for !isPrimitive(direct, generator, order-1) {
		generator++
	}
	x := uint64(1)
	for i := range units {
		f.log[x], f.power[i], f.power[i+units] = uint16(i), uint16(x), uint16(x)
		x = direct.mul(generator, x)
	}
	for i := range f.zech {
		f.zech[i] = f.log[direct.add(1, uint64(f.power[i]))]
	}
	f.minusOne = int(f.log[p-1])
	return f
}

// isPrimitive reports whether a generates a multiplicative group of order units.
func isPrimitive(f wordArithmetic, a, units uint64) bool {
	for factor, rest := uint64(2), units; rest > 1; factor++ {
		if rest%factor == 0 && powWord(f.mul, a, units/factor) == 1 {
			return false
		}
		for rest%factor == 0 {
			rest /= factor
		}
	}
	return true
}

func (f *tableArithmetic) add(a, b uint64) uint64 {
	if a == 0 || b == 0 {
		return a | b
	}
	// a + b = a·(1 + b/a).
	ratio := int(f.log[b]) - int(f.log[a])
	if ratio < 0 {
		ratio += f.units
	}
	if ratio == f.minusOne {
		return 0
	}
	return uint64(f.power[int(f.log[a])+int(f.zech[ratio])])
}

func (f *tableArithmetic) neg(a uint64) uint64 {
	if a == 0 {
		return 0
	}
	return uint64(f.power[int(f.log[a])+f.minusOne])
}

func (f *tableArithmetic) mul(a, b uint64) uint64 {
	if a == 0 || b == 0 {
		return 0
	}
	return uint64(f.power[int(f.log[a])+int(f.log[b])])
}

func (f *tableArithmetic) inv(a uint64) uint64 { return uint64(f.power[f.units-int(f.log[a])]) }
