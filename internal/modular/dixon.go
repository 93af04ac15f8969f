package modular

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

// Solving A·x = b digit by digit (Dixon, 1982)
//
// Write x = x0 + x1·p + x2·p² + … in base p. Modulo p the equation says
// A·x0 ≡ b, which one factorisation solves. Then b − A·x0 is divisible by p, and
// the quotient, called the carry, is the right-hand side for the remaining digits.
// Each digit thus costs one solve and one product, where each prime of Lift costs
// a factorisation.
//
// The carry never grows past the largest sum of a row of A. So it is held modulo a
// few other primes, usually one, and the product runs on the word kernels too.
//
// After k digits we know x modulo p^k, and look for short integers N and d with
// N ≡ d·x. Then A·N ≡ d·b, and if both sides are shorter than p^k they are equal.
// So the lengths alone prove the answer, and the work stops as soon as they do.
//
// The solutions for one A tend to share their denominator. So one is found first, and
// the right-hand sides are multiplied by it. Their solutions are then integers,
// or nearly, which take half as many digits.

// System is a set of linear equations over Z, with several right-hand sides.
type System struct {
	// A may have more rows than columns. Its columns are independent modulo Prime.
	A *Integers
	// Sides has a right-hand side in each of its rows.
	Sides *Integers
	// Prime has PrimeBits bits.
	Prime *field.Prime
	// Solve overwrites x so that A·x = b modulo Prime, and reports whether it can.
	// It does not change b, and is not called concurrently.
	Solve func(x, b kernel.Mat[uint64]) bool
}

const (
	// blockSides is the most right-hand sides that are lifted together.
	blockSides = 256
	// blockWords is about the most digits that they may hold.
	blockWords = 1 << 25
	// shortDigits is how many digits are tried before a denominator is looked for.
	shortDigits = 3
)

// Suits reports whether the entries of A are short enough for Lift to beat a
// factorisation for each prime. It holds a copy of A for each 49 bits of them.
func (s *System) Suits(env *work.Env) bool {
	copies := s.A.normBits(env)/(PrimeBits-1) + 1
	return copies <= max(4, s.A.Cols) && env.Allows(16*float64(copies)*float64(len(s.A.Value)))
}

// Lift passes found the exact solution for each right-hand side, in any order and
// perhaps from several goroutines, each with limits to work under. It reports
// whether all have one, and stops early if not.
func (s *System) Lift(env *work.Env, found func(env *work.Env, side int, x Vector)) bool {
	l := newLifting(env, s, found)
	one, sides := big.NewInt(1), dense.Count(s.Sides.Rows)
	if len(sides) > 1 {
		var long []int
		for block := range slices.Chunk(sides, l.width(shortDigits)) {
			left, ok := l.run(block, one, shortDigits)
			if !ok {
				return false
			}
			long = append(long, left...)
		}
		sides = long
	}
	scale := one
	if len(sides) > 1 {
		var ok bool
		if scale, ok = l.denominator(sides[0]); !ok {
			return false
		}
	}
	for block := range slices.Chunk(sides, l.width(scale.BitLen()/PrimeBits+shortDigits)) {
		if _, ok := l.run(block, scale, math.MaxInt); !ok {
			return false
		}
	}
	return true
}

// lifting is a System with what all its runs share.
type lifting struct {
	*System
	env      *work.Env
	found    func(env *work.Env, side int, x Vector)
	normBits int
	carriers *carriers
}

func newLifting(env *work.Env, s *System, found func(*work.Env, int, Vector)) *lifting {
	l := &lifting{System: s, env: env, found: found, normBits: s.A.normBits(env)}
	// A digit of scale·b is a sum of products of their digits, which also feeds the carry.
	sideBits := longest(s.Sides.Value)
	feedBits := min(sideBits, PrimeBits) + bits.Len(uint(sideBits/(PrimeBits-1)+1))
	l.carriers = newCarriers(env, s, max(l.normBits, feedBits)+2)
	return l
}

// width returns how many right-hand sides of so many digits to lift together.
func (l *lifting) width(digits int) int {
	return max(1, min(blockSides, blockWords/digits/max(1, l.A.Rows)))
}

// denominator returns nearly all of the denominator of one solution, or false if
// there is none. It follows one random combination of the entries, so it keeps no
// digits. Nothing is proved: any number would serve as a scale, only more slowly.
func (l *lifting) denominator(side int) (*big.Int, bool) {
	p := new(big.Int).SetUint64(l.Prime.Modulus())
	carry := l.carriers.start([]int{side}, []uint64{1})
	x := carry.e.Blank(l.A.Cols, 1)
	combination, modulus := new(big.Int), big.NewInt(1)
	for count, nextTry := 1, 1; ; count++ {
		l.env.Check()
		if !l.Solve(x, carry.target()) {
			return nil, false
		}
		carry.advance(x)
		digit := combined(x.Data)
		combination.Add(combination, digit.Mul(digit, modulus))
		modulus.Mul(modulus, p)
		if count < nextTry {
			continue
		}
		nextTry = count + 1 + count/32
		numerator, denominator := shortFraction(modulus, new(big.Int).Mod(combination, modulus), 0, chanceBits)
		if numerator.BitLen()+denominator.BitLen()+chanceBits <= modulus.BitLen() {
			return denominator, true
		}
	}
}

// combined returns a sum of multiples of the digits. The multipliers are like
// random ones, and the same in every call.
func combined(digits []uint64) *big.Int {
	var random rand.PCG
	var high, low, carry uint64
	for _, digit := range digits {
		productHigh, productLow := bits.Mul64(digit, random.Uint64()>>48)
		low, carry = bits.Add64(low, productLow, 0)
		high += productHigh + carry
	}
	sum := new(big.Int).SetUint64(high)
	return sum.Add(sum.Lsh(sum, 64), new(big.Int).SetUint64(low))
}

// run lifts the solutions for scale times some right-hand sides, to at most so
// many digits. It returns the sides that need more, and whether all can be solved.
func (l *lifting) run(sides []int, scale *big.Int, limit int) (left []int, ok bool) {
	p := l.Prime.Modulus()
	carry := l.carriers.start(sides, digitsOf(scale, p))
	series := newSeries(p, len(sides), l.A.Cols)
	x := carry.e.Blank(l.A.Cols, len(sides))
	pending := dense.Count(len(sides))
	for count, nextTry := 1, 1; count <= limit && len(pending) > 0; count++ {
		l.env.Check()
		l.env.Reserve("the digits of a solution", 24*float64(count)*float64(len(x.Data)))
		if !l.Solve(x, carry.target()) {
			return nil, false
		}
		carry.advance(x)
		series.push(carry.e.Transpose(x))
		if count >= nextTry || count == limit {
			nextTry = count + 1 + count/16
			pending = l.harvest(series, sides, scale, pending, count == limit)
		}
	}
	for _, column := range pending {
		left = append(left, sides[column])
	}
	return left, true
}

// harvest reports the solutions that the digits so far prove, and returns the
// columns that are still pending. Unless it must try all, one failure is enough.
func (l *lifting) harvest(series *series, sides []int, scale *big.Int, pending []int, all bool) []int {
	series.prepare()
	proved := make([]bool, len(sides))
	try := func(env *work.Env, column int) {
		x, ok := series.fractions(env, column)
		if !ok {
			return
		}
		x.Denominator.Mul(x.Denominator, scale)
		length := x.Denominator.BitLen() + l.Sides.rowBits(sides[column])
		for i := range x.Numerators {
			length = max(length, l.normBits+x.Numerators[i].BitLen())
		}
		if proved[column] = length+2 <= series.modulus.BitLen(); proved[column] {
			l.found(env, sides[column], x)
		}
	}
	if try(l.env, pending[0]); proved[pending[0]] || all {
		rest, serial := pending[1:], l.env.Serial()
		if len(rest) == 1 {
			serial = l.env
		}
		l.env.Ranges(len(rest), 1, float64(len(rest)*l.A.Cols)*series.cost(), func(k, _ int) { try(serial, rest[k]) })
	}
	return slices.DeleteFunc(pending, func(column int) bool { return proved[column] })
}
