package kernel

import (
	"math/big"
	"math/bits"

	"github.com/edmonds/edmonds/internal/work"
)

// rationals multiplies matrices over Q in integers, so that an entry of the
// product costs one gcd, not one for each term.
type rationals struct{ plain[*big.Rat] }

// CommonDenominator returns the least common multiple of the denominators.
func CommonDenominator(values []*big.Rat) *big.Int {
	common := big.NewInt(1)
	var factor big.Int
	for _, value := range values {
		if value.IsInt() || factor.Rem(common, value.Denom()).Sign() == 0 {
			continue
		}
		factor.GCD(nil, nil, &factor, value.Denom())
		common.Mul(common, factor.Quo(value.Denom(), &factor))
	}
	return common
}

// Numerator returns value·denominator, which must be an integer. The result
// may share memory with value.
func Numerator(value *big.Rat, denominator *big.Int) *big.Int {
	switch {
	case value.Sign() == 0 || denominator.BitLen() == 1:
		return value.Num()
	case value.IsInt():
		return new(big.Int).Mul(value.Num(), denominator)
	}
	scaled := new(big.Int).Quo(denominator, value.Denom())
	return scaled.Mul(scaled, value.Num())
}

// integerRows scales each row of m to integers and returns the factors too.
func integerRows(env *work.Env, m Mat[*big.Rat]) (Mat[*big.Int], []*big.Int) {
	scaled := Wrap(m.Rows, m.Cols, make([]*big.Int, m.Rows*m.Cols))
	denominators := make([]*big.Int, m.Rows)
	for i := range m.Rows {
		env.Check()
		denominators[i] = CommonDenominator(m.Row(i))
		for j, value := range m.Row(i) {
			scaled.Set(i, j, Numerator(value, denominators[i]))
		}
	}
	return scaled, denominators
}

func (r *rationals) mulAdd(env *work.Env, c, a, b Mat[*big.Rat], subtract bool) {
	columns := Wrap(b.Cols, b.Rows, make([]*big.Rat, b.Rows*b.Cols))
	CopyTranspose(columns, b)
	left, leftDenominators := integerRows(env, a)
	right, rightDenominators := integerRows(env, columns)
	shortLeft, shortRight := shortIntegers(left, right)
	zero := new(big.Rat)
	env.Ranges(c.Rows, 1, 30*float64(a.Rows*a.Cols)*float64(b.Cols), func(i, _ int) {
		var sum, spare, denominator big.Int
		var long longDots
		for j := range c.Cols {
			if j%32 == 31 {
				env.Check()
			}
			if shortLeft.Data != nil {
				sum.SetInt64(shortDot(shortLeft.Row(i), shortRight.Row(j)))
			} else {
				long.dot(&sum, left.Row(i), right.Row(j))
			}
			if sum.Sign() == 0 {
				continue
			}
			if subtract {
				sum.Neg(&sum)
			}
			if sum.IsInt64() && cancels(c.At(i, j), sum.Int64(), leftDenominators[i], rightDenominators[j]) {
				c.Set(i, j, zero)
				continue
			}
			denominator.Mul(leftDenominators[i], rightDenominators[j])
			c.Set(i, j, addFraction(c.At(i, j), &sum, &denominator, &spare, zero))
		}
	})
}

// shortIntegers returns both matrices in words if no product of two rows can overflow one.
func shortIntegers(a, b Mat[*big.Int]) (shortA, shortB Mat[int64]) {
	room := 63 - bits.Len(uint(a.Cols))
	for _, m := range []Mat[*big.Int]{a, b} {
		longest := 0
		for _, value := range m.Data {
			if longest = max(longest, value.BitLen()); longest > room {
				return shortA, shortB
			}
		}
		room -= longest
	}
	shorten := func(m Mat[*big.Int]) Mat[int64] {
		words := make([]int64, len(m.Data))
		for k, value := range m.Data {
			words[k] = value.Int64()
		}
		return Wrap(m.Rows, m.Cols, words)
	}
	return shorten(a), shorten(b)
}

func shortDot(a, b []int64) (sum int64) {
	for k, value := range a {
		sum += value * b[k]
	}
	return sum
}

// longDots multiplies vectors of integers. Its zero value is ready.
type longDots struct {
	term, part big.Int
	// The positive and negative sums of the products with a factor of one word.
	// Such a product takes less time than a call to math/big.
	sums [2][shortWords + 2]big.Word
}

const shortWords = 24

// dot sets sum to the product of two vectors.
func (d *longDots) dot(sum *big.Int, a, b []*big.Int) {
	sum.SetInt64(0)
	clear(d.sums[:])
	for k, value := range a {
		short, long := value.Bits(), b[k].Bits()
		if len(short) > len(long) {
			short, long = long, short
		}
		switch {
		case len(short) == 0:
		case len(short) == 1 && len(long) <= shortWords:
			addProduct(d.sums[(value.Sign()^b[k].Sign())>>1&1][:], long, uint(short[0]))
		default:
			sum.Add(sum, d.term.Mul(value, b[k]))
		}
	}
	sum.Add(sum, d.part.SetBits(d.sums[0][:]))
	sum.Sub(sum, d.part.SetBits(d.sums[1][:]))
}

// addProduct adds factor·words to sum, which has room.
func addProduct(sum, words []big.Word, factor uint) {
	var carry uint
	for k, word := range words {
		high, low := bits.Mul(uint(word), factor)
		low, first := bits.Add(low, carry, 0)
		low, second := bits.Add(low, uint(sum[k]), 0)
		sum[k], carry = big.Word(low), high+first+second
	}
	for k := len(words); carry != 0; k++ {
		var low uint
		low, carry = bits.Add(uint(sum[k]), carry, 0)
		sum[k] = big.Word(low)
	}
}

// cancels reports whether value + numerator/(a·b) is zero, if all are so short that words can tell.
func cancels(value *big.Rat, numerator int64, a, b *big.Int) bool {
	return value.IsInt() && value.Num().BitLen()+a.BitLen()+b.BitLen() < 63 &&
		value.Num().Int64()*a.Int64()*b.Int64() == -numerator
}

// addFraction returns value + numerator/denominator. It overwrites the integers.
// An exact check sums to zero again and again, so that allocates nothing.
func addFraction(value *big.Rat, numerator, denominator, spare *big.Int, zero *big.Rat) *big.Rat {
	if !value.IsInt() {
		numerator.Mul(numerator, value.Denom())
	}
	if value.Sign() != 0 {
		numerator.Add(numerator, spare.Mul(value.Num(), denominator))
	}
	if numerator.Sign() == 0 {
		return zero
	}
	if !value.IsInt() {
		denominator.Mul(denominator, value.Denom())
	}
	if denominator.BitLen() == 1 {
		return new(big.Rat).SetInt(numerator)
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}
