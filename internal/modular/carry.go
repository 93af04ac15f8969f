package modular

import (
	"math/big"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

// carriers are the primes modulo which the carry of a System is held. Their
// product Q is more than four times its magnitude.
type carriers struct {
	system *System
	e      *kernel.Engine[uint64] // of the system's prime p
	list   []carrier
	minusQ uint64 // modulo p
}

// carrier is one such prime q.
type carrier struct {
	e        *kernel.Engine[uint64]
	q        uint64
	residues []uint64 // of A
	overP    uint64   // 1/p modulo q
	weight   uint64   // q/Q modulo q
	share    uint64   // Q/q modulo p
}

func newCarriers(env *work.Env, s *System, carryBits int) *carriers {
	p, product := s.Prime.Modulus(), big.NewInt(1)
	c := &carriers{system: s, e: kernel.New[uint64](s.Prime, env)}
	for index := 0; product.BitLen() < carryBits+3; index++ {
		f := Prime(index)
		if q := f.Modulus(); q != p {
			env.Reserve("the residues of a system", 8*float64(len(c.list)+1)*float64(len(s.A.Value)))
			c.list = append(c.list, carrier{
				e: kernel.New[uint64](f, env), q: q, residues: s.A.Residues(env, q), overP: f.Inv(p % q),
			})
			product.Mul(product, new(big.Int).SetUint64(q))
		}
	}
	for k := range c.list {
		one := &c.list[k]
		others := new(big.Int).Quo(product, new(big.Int).SetUint64(one.q))
		one.weight, one.share = one.e.Inv(Residue(others, one.q)), Residue(others, p)
	}
	c.minusQ = s.Prime.Neg(Residue(product, p))
	return c
}

// carry is what the digits so far leave of a block of right-hand sides, each times a scale.
type carry struct {
	*carriers
	sides [][]int64 // digit by digit, each with a column for each right-hand side
	scale []uint64
	step  int

	held                  []kernel.Mat[uint64] // modulo each carrier
	moduloP, spare, digit kernel.Mat[uint64]
	excess                []float64
}

// start returns the carry for some of the right-hand sides, times the number with the given digits.
func (c *carriers) start(sides []int, scale []uint64) *carry {
	a, b, width := c.system.A, c.system.Sides, len(sides)
	started := &carry{
		carriers: c, scale: scale, excess: make([]float64, a.Rows*width),
		moduloP: c.e.Zeros(a.Rows, width), spare: c.e.Blank(a.Rows, width), digit: c.e.Blank(a.Cols, width),
	}
	for range c.list {
		started.held = append(started.held, c.e.Zeros(a.Rows, width))
	}
	put := func(power, at int, digit int64) {
		if power == len(started.sides) {
			c.e.Env.Reserve("the digits of a right-hand side", 8*float64(power+1)*float64(a.Rows*width))
			started.sides = append(started.sides, make([]int64, a.Rows*width))
		}
		started.sides[power][at] = digit
	}
	for column, side := range sides {
		c.e.Env.Check()
		for at, end := b.span(side); at < end; at++ {
			value, place := b.Value[at], b.column(at)*width+column
			if value.BitLen() < PrimeBits {
				put(0, place, value.Int64())
				continue
			}
			for power, digit := range digitsOf(value, c.system.Prime.Modulus()) {
				put(power, place, int64(value.Sign())*int64(digit))
			}
		}
	}
	return started
}

// feed adds the present digit of scale·b to target, modulo the prime of e.
func (c *carry) feed(e *kernel.Engine[uint64], prime uint64, target []uint64) {
	for power := max(0, c.step+1-len(c.scale)); power <= c.step && power < len(c.sides); power++ {
		for at, digit := range c.sides[power] {
			c.spare.Data[at] = below(below(uint64(digit)+2*prime&uint64(digit>>63), prime), prime)
		}
		e.AddScaled(target, c.spare.Data, below(c.scale[c.step-power], prime))
	}
}

// target returns the right-hand sides for the present digit, modulo p.
func (c *carry) target() kernel.Mat[uint64] {
	c.feed(c.e, c.system.Prime.Modulus(), c.moduloP.Data)
	return c.moduloP
}

// advance takes the digit x that solves the target, and moves to the next.
func (c *carry) advance(x kernel.Mat[uint64]) {
	for k, one := range c.list {
		for at, digit := range x.Data {
			c.digit.Data[at] = below(digit, one.q)
		}
		c.feed(one.e, one.q, c.held[k].Data)
		c.system.A.mulSub(one.e, one.q, one.residues, c.held[k], c.digit)
		one.e.Scale(c.held[k].Data, one.overP)
	}
	c.step++
	c.reduce()
}

// reduce finds the carry modulo p. By the Chinese remainder theorem it is
// Σ y·Q/q − m·Q, where y is weight times its residue modulo q. Since it is far
// smaller than Q, the integer m is the one nearest to Σ y/q.
func (c *carry) reduce() {
	p, y := c.system.Prime.Modulus(), c.spare.Data
	clear(c.moduloP.Data)
	clear(c.excess)
	for k, one := range c.list {
		copy(y, c.held[k].Data)
		one.e.Scale(y, one.weight)
		reciprocal := 1 / float64(one.q)
		for at, value := range y {
			c.excess[at] += float64(int64(value)) * reciprocal
			y[at] = below(value, p)
		}
		c.e.AddScaled(c.moduloP.Data, y, one.share)
	}
	for at, sum := range c.excess {
		y[at] = uint64(int64(sum + 0.5))
	}
	c.e.AddScaled(c.moduloP.Data, y, c.minusQ)
}

// digitsOf returns the digits of the magnitude of n in base p, lowest first.
func digitsOf(n *big.Int, p uint64) (digits []uint64) {
	rest, base, digit := new(big.Int).Abs(n), new(big.Int).SetUint64(p), new(big.Int)
	for rest.Sign() != 0 {
		rest.QuoRem(rest, base, digit)
		digits = append(digits, digit.Uint64())
	}
	return digits
}
