package symbolic

import (
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/laurent"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Limits on the algebraic constants of one matrix.
const (
	maxRadicands  = 1 << 12 // pairwise coprime ones
	maxTrialPrime = 1 << 20 // the denominators of angles may have one larger prime factor
	maxGaussPrime = 1 << 16 // that divides both a radicand and the denominator of an angle
	maxTurnBits   = 512     // of the common denominator of the angles
)

// integerRadicand returns |p|·q for p/q, whose square root is q·√|p/q|.
func integerRadicand(value *big.Rat) *big.Int {
	product := new(big.Int).Mul(value.Num(), value.Denom())
	return product.Abs(product)
}

// coprimeBase returns 2 and further pairwise coprime integers, none a square, such
// that each of the positive numbers is a product of their powers. It needs no
// factoring. It returns nil if they would be more than maxRadicands.
func coprimeBase(env *work.Env, numbers []*big.Int) []*big.Int {
	base, common, one := []*big.Int{big.NewInt(2)}, new(big.Int), big.NewInt(1)
	for pending := slices.Clone(numbers); len(pending) > 0; {
		env.Check()
		n := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; n.Cmp(one) <= 0 {
			continue
		}
		k := slices.IndexFunc(base, func(b *big.Int) bool { return common.GCD(nil, nil, b, n).Cmp(one) > 0 })
		switch {
		case k < 0 && isSquare(n):
			pending = append(pending, new(big.Int).Sqrt(n))
		case k < 0 && len(base) == maxRadicands:
			return nil
		case k < 0:
			base = append(base, n)
		case common.Cmp(base[k]) == 0:
			rest, _ := remove(n, common)
			pending = append(pending, rest)
		default:
			pending = append(pending, n, new(big.Int).Quo(base[k], common), new(big.Int).Set(common))
			base = slices.Delete(base, k, k+1)
		}
	}
	slices.SortFunc(base, (*big.Int).Cmp)
	return base
}

func isSquare(n *big.Int) bool {
	root := new(big.Int).Sqrt(n)
	return root.Mul(root, root).Cmp(n) == 0
}

// remove divides a positive n by a factor as often as it can.
func remove(n, factor *big.Int) (rest *big.Int, times int64) {
	for rest = n; ; times++ {
		quotient, remainder := new(big.Int).QuoRem(rest, factor, new(big.Int))
		if remainder.Sign() != 0 {
			return rest, times
		}
		rest = quotient
	}
}

func integerPow(base *big.Int, exponent int64) *big.Int {
	return new(big.Int).Exp(base, big.NewInt(exponent), nil)
}

func rootFormula(square *big.Int) *Formula {
	return apply("sqrt", rational(new(big.Rat).SetInt(square)))
}

// squareRoot returns the principal square root of a rational, in atoms.
func (l *lowering) squareRoot(value *big.Rat) laurent.Poly {
	if value.Sign() == 0 {
		return nil
	}
	x, rest := l.x, integerRadicand(value)
	root := x.Constant(new(big.Rat).SetFrac(big.NewInt(1), value.Denom()))
	if value.Sign() < 0 {
		root = x.Mul(root, l.unit())
	}
	for _, b := range l.base {
		var times int64
		if rest, times = remove(rest, b); times > 1 {
			root = x.Mul(root, x.Constant(new(big.Rat).SetInt(integerPow(b, times/2))))
		}
		if times%2 == 1 {
			root = x.Mul(root, l.atom("sqrt "+b.String(), atom{kind: atomRadical, formula: rootFormula(b), square: b}))
		}
	}
	return root
}

// root is the symbol exp(2·π·I/order), for the greatest power of a prime that
// divides the common denominator of the angles.
type root struct {
	order, prime *big.Int
	gate         int32
}

// primeFactors returns the distinct prime factors of n, and whether it found them all.
func primeFactors(n *big.Int) (primes []*big.Int, complete bool) {
	for p, tested := uint64(2), false; n.BitLen() > 1 && p <= maxTrialPrime; p++ {
		if !tested && isPrime(n) {
			return append(primes, n), true
		}
		if tested = modular.Residue(n, p) != 0; !tested {
			primes = append(primes, new(big.Int).SetUint64(p))
			n, _ = remove(n, primes[len(primes)-1])
		}
	}
	return primes, n.BitLen() == 1
}

// chooseRoots gives a symbol to each prime in the common denominator of the angles.
func (w *writer) chooseRoots() error {
	tooLarge := func(format string, args ...any) error { return because(matrix.ErrTooLarge, format, args...) }
	if w.turns.BitLen() > maxTurnBits {
		return tooLarge("the multiples of pi have a common denominator of more than %d bits", maxTurnBits)
	}
	primes, complete := primeFactors(w.turns)
	if !complete {
		return tooLarge("the denominators of the multiples of pi have several prime factors above 2^20")
	}
	for _, prime := range primes {
		_, times := remove(w.turns, prime)
		divides := func(b *big.Int) bool { return new(big.Int).Rem(b, prime).Sign() == 0 }
		if prime.Cmp(big.NewInt(maxGaussPrime)) > 0 && slices.ContainsFunc(w.base, divides) {
			return tooLarge("the prime %s is both under a square root and under pi, and the limit is 2^16", prime)
		}
		r, formula := root{order: integerPow(prime, times), prime: prime}, I()
		if r.order.Cmp(big.NewInt(4)) != 0 {
			formula = apply("exp", rational(new(big.Rat).SetFrac(big.NewInt(2), r.order)).Mul(I()).Mul(Pi()))
		}
		r.gate = w.newSymbol(extra{formula: formula, order: r.order, prime: prime})
		w.roots = append(w.roots, r)
	}
	return nil
}

// rootOfUnity emits exp(2·π·I·turn). By partial fractions, turn is a sum of
// multiples of 1/order over the roots, plus an integer.
func (w *writer) rootOfUnity(turn *big.Rat) int32 {
	value := w.b.constant(w.ground.one)
	numerator := new(big.Rat).Mul(turn, new(big.Rat).SetInt(w.turns)).Num()
	for _, r := range w.roots {
		exponent := new(big.Int).Quo(w.turns, r.order)
		exponent.ModInverse(exponent, r.order)
		if exponent.Mod(exponent.Mul(exponent, numerator), r.order).Sign() != 0 {
			value = w.b.mul(value, w.b.pow(r.gate, exponent))
		}
	}
	return value
}

// radical emits the positive square root of a member of the base.
//
// A prime that divides the order of a root of unity may have its square root among
// those roots already, as in cos(π/6) = √3/2, so it must not get a symbol. What is
// left is no square in their field, since one of its primes is unramified there.
func (w *writer) radical(square *big.Int) int32 {
	b := w.b
	value := b.constant(w.ground.one)
	for _, r := range w.roots {
		if r.order.Cmp(big.NewInt(4)) == 0 { // √2 needs an eighth of a turn
			continue
		}
		var times int64
		if square, times = remove(square, r.prime); times > 0 {
			value = b.mul(value, b.pow(w.gaussSum(r.prime.Int64()), big.NewInt(times)))
		}
	}
	if isSquare(square) {
		return b.mul(value, b.constant(new(big.Rat).SetInt(new(big.Int).Sqrt(square))))
	}
	return b.mul(value, w.newSymbol(extra{formula: rootFormula(square), square: square}))
}

// gaussSum emits √p. For an odd prime, Gauss showed that the sum of exp(2·π·I·k²/p)
// over 0 ≤ k < p is √p if p is 1 modulo 4, and I·√p otherwise.
func (w *writer) gaussSum(p int64) int32 {
	if p == 2 {
		return w.b.add(w.rootOfUnity(big.NewRat(1, 8)), w.rootOfUnity(big.NewRat(7, 8)))
	}
	terms := make([]int32, p)
	for k := range p {
		terms[k] = w.rootOfUnity(big.NewRat(k*k%p, p))
	}
	sum := expr.Fold(terms, w.b.add)
	if p%4 == 3 {
		return w.b.mul(sum, w.rootOfUnity(big.NewRat(3, 4)))
	}
	return sum
}
