package kernel

import "math/bits"

// divisor reduces by a fixed word, 2 or more, without a division instruction.
type divisor struct {
	value      uint64
	inverse    uint64 // ⌊(2^64 − 1)/value⌋
	shift      uint   // leading zeros of value
	reciprocal uint64 // of value<<shift (Möller and Granlund, 2011, Algorithm 4)
}

func newDivisor(value uint64) divisor {
	shift := uint(bits.LeadingZeros64(value))
	reciprocal, _ := bits.Div64(^(value << shift), ^uint64(0), value<<shift)
	return divisor{value: value, inverse: ^uint64(0) / value, shift: shift, reciprocal: reciprocal}
}

// divide returns the quotient and remainder of x. The estimate is at most one short.
func (d *divisor) divide(x uint64) (quotient, remainder uint64) {
	quotient, _ = bits.Mul64(x, d.inverse)
	remainder = x - quotient*d.value
	_, borrow := bits.Sub64(remainder, d.value, 0)
	return quotient + 1 - borrow, remainder - d.value&(borrow-1)
}

// reduce returns the remainder of high·2^64 + low, for high < value.
func (d *divisor) reduce(high, low uint64) uint64 {
	shift := d.shift & 63
	normal := d.value << shift
	high, low = high<<shift|low>>1>>(63-shift), low<<shift
	quotient, fraction := bits.Mul64(high, d.reciprocal)
	fraction, carry := bits.Add64(fraction, low, 0)
	quotient, _ = bits.Add64(quotient, high+1, carry)
	remainder := low - quotient*normal
	_, over := bits.Sub64(fraction, remainder, 0)
	remainder += normal & -over
	if remainder >= normal {
		remainder -= normal
	}
	return remainder >> shift
}

// mul returns a·b for residues a and b.
func (d *divisor) mul(a, b uint64) uint64 { return d.reduce(bits.Mul64(a, b)) }

// sub returns a − b for a residue a and b ≤ value.
func (d *divisor) sub(a, b uint64) uint64 {
	difference, borrow := bits.Sub64(a, b, 0)
	return difference + d.value&-borrow
}

// add returns a + b for residues a and b.
func (d *divisor) add(a, b uint64) uint64 { return d.sub(a, d.value-b) }

// shoup returns ⌊factor·2^64/value⌋ for a residue: the quotient estimate that
// multiplies by a fixed factor with a result below 2·value.
func (d *divisor) shoup(factor uint64) uint64 {
	quotient, _ := bits.Div64(factor, 0, d.value)
	return quotient
}
