package symbolic

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/poly"
	"github.com/edmonds/edmonds/matrix"
)

// primePlan says how to draw a prime, with images of the algebraic numbers.
//
// A prime is unlucky if it sends a certain nonzero coefficient c to zero. If c is an
// integer of height H, at most H/b primes of b bits do. If c is algebraic, the same
// holds on average over the images, which are drawn uniformly: each image that
// kills c puts one more factor p into the norm of c, and the norm is at most 2^H for
// each image. For the generator of a number field, whose roots need not all exist
// modulo p, the count is multiplied by the degree instead.
//
// Candidates are drawn until one is suitable. To need no count of the suitable
// ones, the tries are limited, and the chance is that any of them is unlucky.
type primePlan struct {
	*model
	chance float64
	tries  int
	order  *big.Int // divides p − 1, so that the roots of unity exist
	// Candidates are 1 + order·k for k of so many bits. If that is zero, they are
	// the primes of modular.RandomPrime, which have the fastest kernels.
	bits int
	// quadratic says to work in GF(p²), where every integer has a square root.
	quadratic bool
}

func planPrimes(m *model, degree, height float64) *primePlan {
	const (
		mostRootsByLuck = 8   // each square root halves the suitable primes
		patience        = 64  // the tries, as a multiple of their expected number
		wordBits        = 63  // of a prime that still has kernels
		mostBits        = 512 // of the multiplier k
		wideMargin      = 72  // so that one trial is enough
	)
	p := &primePlan{model: m, order: big.NewInt(2), tries: 1}
	radicals, norm := 0, float64(max(1, len(m.source.ground.minimal)-1))
	for _, e := range m.extras {
		if e.order != nil {
			p.order = lcm(p.order, e.order)
		} else if e.square != nil {
			radicals++
		}
	}
	if p.quadratic = radicals > mostRootsByLuck; p.quadratic {
		radicals = 0
	}
	if rarity := int(norm) << radicals; rarity > 1 {
		p.tries = patience * rarity
	}
	if p.order.BitLen() <= 32 {
		const bits = modular.PrimeBits - 1
		unlucky := float64(p.tries) * norm * (height + 1) / bits
		p.chance = degree/(1<<bits) + unlucky/modular.PrimeCount(p.order.Uint64())
		if p.chance <= 1.0/(1<<usualMargin) {
			return p
		}
	}
	// About one candidate in log p is prime, and each prime has at least one bit.
	p.tries = max(p.tries, patience) * (mostBits + p.order.BitLen())
	trouble := degree + float64(p.tries)*norm*(height+1)
	switch need := int(math.Log2(trouble)) + 2; {
	case need+leastMargin+p.order.BitLen() <= wordBits:
		p.bits = wordBits - p.order.BitLen()
	case trouble < 1e100:
		p.bits = need + wideMargin
	default:
		p.bits = wideMargin // which is enough to find a full rank
	}
	p.chance = trouble / math.Exp2(float64(p.bits-1))
	return p
}

// primeBits returns a lower bound on the logarithm of a prime.
func (p *primePlan) primeBits() float64 {
	if p.bits == 0 {
		return modular.PrimeBits - 1
	}
	return float64(p.bits - 1)
}

// candidate returns a prime, or nil.
func (p *primePlan) candidate(random *rand.Rand) *big.Int {
	if p.bits == 0 {
		return new(big.Int).SetUint64(modular.RandomPrime(random, p.order.Uint64()).Modulus())
	}
	low := new(big.Int).Lsh(big.NewInt(1), uint(p.bits-1))
	n := low.Add(low, below(random, low))
	if n.Add(n.Mul(n, p.order), big.NewInt(1)); !isPrime(n) {
		return nil
	}
	return n
}

func (p *primePlan) draw(random *rand.Rand) (*point, error) {
	p.env.Reserve("a point", 200*float64(p.symbols()))
	for range p.tries {
		p.env.Check()
		prime := p.candidate(random)
		if prime == nil || !p.hasSquareRoots(prime) {
			continue
		}
		if root, ok := p.generator(random, prime); ok {
			at := &point{prime: prime, root: root}
			p.fill(random, at)
			return at, nil
		}
	}
	return nil, because(matrix.ErrTooLarge, "none of %d random primes has the roots that the matrix needs", p.tries)
}

func (p *primePlan) hasSquareRoots(prime *big.Int) bool {
	for _, e := range p.extras {
		if e.square != nil && !p.quadratic && big.Jacobi(e.square, prime) != 1 {
			return false
		}
	}
	return true
}

// generator returns a random image of the generator of a number field, and nil for Q.
func (p *primePlan) generator(random *rand.Rand, prime *big.Int) (root *big.Int, ok bool) {
	if p.source.ground.rational {
		return nil, true
	}
	f := residueField{prime}
	var minimal []any
	for _, coef := range p.source.ground.minimal {
		residue, ok := f.reduce(coef, nil)
		if !ok {
			return nil, false
		}
		minimal = append(minimal, residue)
	}
	roots := poly.Roots[any](f, minimal)
	if len(roots) == 0 {
		return nil, false
	}
	return roots[random.IntN(len(roots))].(*big.Int), true
}

// fill draws the value of each symbol.
func (p *primePlan) fill(random *rand.Rand, at *point) {
	g, prime, nonSquare := p.source.ground, at.prime, big.NewInt(2)
	if p.quadratic {
		for big.Jacobi(nonSquare, prime) != -1 {
			nonSquare.Add(nonSquare, big.NewInt(1))
		}
		at.modulus = []any{g.Neg(g.integer(nonSquare)), g.Zero(), g.one}
	}
	for symbol := range int32(p.symbols()) {
		var value *big.Int
		coordinates := []any{nil, g.Zero()}[:at.degree()]
		switch e := p.extra(symbol); {
		case e.order != nil:
			value = rootOfUnityModulo(random, prime, e)
		case e.square != nil && big.Jacobi(e.square, prime) >= 0:
			value = squareRootModulo(random, prime, e.square)
		case e.square != nil: // it is a square times nonSquare, whose root is the generator
			ratio := new(big.Int).ModInverse(nonSquare, prime)
			value, coordinates[1] = new(big.Int), g.integer(squareRootModulo(random, prime, ratio.Mul(ratio, e.square)))
		default:
			value = below(random, prime)
		}
		coordinates[0] = g.integer(value)
		at.values = append(at.values, coordinates...)
	}
}

// rootOfUnityModulo draws uniformly from the residues of exactly the order of e.
func rootOfUnityModulo(random *rand.Rand, prime *big.Int, e extra) *big.Int {
	cofactor, smaller := new(big.Int).Quo(prime, e.order), new(big.Int).Quo(e.order, e.prime)
	for {
		root := new(big.Int).Exp(below(random, prime), cofactor, prime)
		if new(big.Int).Exp(root, smaller, prime).BitLen() > 1 {
			return root
		}
	}
}

func squareRootModulo(random *rand.Rand, prime, square *big.Int) *big.Int {
	root := new(big.Int).ModSqrt(new(big.Int).Mod(square, prime), prime)
	if random.IntN(2) == 0 {
		root.Mod(root.Neg(root), prime)
	}
	return root
}

// isPrime is exact below 2^64. Above, it is the Baillie–PSW test and 40 rounds of
// Miller–Rabin.
func isPrime(n *big.Int) bool {
	if n.IsUint64() {
		_, err := field.NewPrime(n.Uint64())
		return err == nil
	}
	return n.ProbablyPrime(40)
}

// residueField is the integers modulo a prime of any size. Elements are *big.Int.
type residueField struct{ p *big.Int }

func (f residueField) of(n *big.Int) any { return n.Mod(n, f.p) }

// reduce returns the image of a rational, or of a polynomial in root, if it has one.
func (f residueField) reduce(value any, root *big.Int) (any, bool) {
	if number, ok := value.(*big.Rat); ok {
		inverse := big.NewInt(1)
		if !number.IsInt() && inverse.ModInverse(number.Denom(), f.p) == nil {
			return nil, false
		}
		return f.of(inverse.Mul(inverse, number.Num())), true
	}
	var residues []any
	for _, coordinate := range value.([]*big.Rat) {
		residue, ok := f.reduce(coordinate, nil)
		if !ok {
			return nil, false
		}
		residues = append(residues, residue)
	}
	return poly.Evaluate[any](f, residues, root), true
}

func (f residueField) Zero() any        { return new(big.Int) }
func (f residueField) One() any         { return big.NewInt(1) }
func (f residueField) Add(a, b any) any { return f.of(new(big.Int).Add(a.(*big.Int), b.(*big.Int))) }
func (f residueField) Neg(a any) any    { return f.of(new(big.Int).Neg(a.(*big.Int))) }
func (f residueField) Mul(a, b any) any { return f.of(new(big.Int).Mul(a.(*big.Int), b.(*big.Int))) }
func (f residueField) Inv(a any) any    { return new(big.Int).ModInverse(a.(*big.Int), f.p) }

func (f residueField) IsZero(a any) bool        { return a.(*big.Int).Sign() == 0 }
func (f residueField) Equal(a, b any) bool      { return a.(*big.Int).Cmp(b.(*big.Int)) == 0 }
func (f residueField) Characteristic() *big.Int { return new(big.Int).Set(f.p) }
func (f residueField) Order() *big.Int          { return new(big.Int).Set(f.p) }
func (f residueField) Element(index uint64) any { return f.of(new(big.Int).SetUint64(index)) }
func (f residueField) Format(a any) string      { return a.(*big.Int).String() }
func (f residueField) String() string           { return "GF(" + f.p.String() + ")" }

func (f residueField) Parse(text string) (any, error) {
	if n, ok := new(big.Int).SetString(text, 10); ok {
		return f.of(n), nil
	}
	return nil, errors.New("not an integer")
}
