package field

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/edmonds/edmonds/internal/poly"
)

// Galois is the finite field GF(p^k) of fewer than 2^64 elements, as the
// polynomials in t over GF(p) modulo [Galois.Modulus].
//
// The element c₀ + c₁t + c₂t² + … is the integer c₀ + c₁p + c₂p² + …, so the
// elements are the integers in [0, p^k), and those below p are the prime field.
// Arithmetic does not check that range; [Galois.Reduce] does.
//
// Arithmetic never allocates. It uses tables of logarithms up to 2^16 elements.
// Above that a product takes O(k) word operations for p = 2 and O(k²) otherwise.
// The zero value is not a field: use [NewGalois].
type Galois struct {
	wordArithmetic
	prime   *Prime
	modulus []uint64
	order   uint64
	name    string
}

// wordArithmetic is one way to compute in a Galois field.
type wordArithmetic interface {
	add(a, b uint64) uint64
	neg(a uint64) uint64
	mul(a, b uint64) uint64
	inv(a uint64) uint64 // a is not zero
}

// galoisCache maps an order to its *Galois. It keeps only characteristics below
// cachedCharacteristic: a few hundred fields, among them all that have tables.
var galoisCache sync.Map

const cachedCharacteristic = 256

// NewGalois returns GF(p^k). The error matches [ErrComposite] if p is not prime,
// [ErrDegree] if k < 1, and [ErrTooLarge] if p^k ≥ 2^64; [NewExtension] builds
// larger fields. Fields with p < 256 are built once and shared.
//
// The modulus is fixed for ever by this rule. Among the monic irreducible
// polynomials of degree k, with coefficients in [0, p), take those whose
// greatest coefficient is least, and of these the one whose value at p is least.
// For GF(2^8) that is t^8+t^4+t^3+t+1, as in AES. It is not in general the
// Conway polynomial, and t need not generate the multiplicative group.
func NewGalois(p uint64, k int) (*Galois, error) {
	prime, err := NewPrime(p)
	if err != nil {
		return nil, err
	}
	if k < 1 {
		return nil, fmt.Errorf("%w: GF(%d^%d)", ErrDegree, p, k)
	}
	order := uint64(1)
	for range k {
		var overflow uint64
		if overflow, order = bits.Mul64(order, p); overflow != 0 {
			return nil, fmt.Errorf("field: %w: GF(%d^%d) has 2^64 elements or more", ErrTooLarge, p, k)
		}
	}
	if p >= cachedCharacteristic {
		return buildGalois(prime, k, order), nil
	}
	f, ok := galoisCache.Load(order)
	if !ok {
		f, _ = galoisCache.LoadOrStore(order, buildGalois(prime, k, order))
	}
	return f.(*Galois), nil
}

func buildGalois(prime *Prime, k int, order uint64) *Galois {
	f := &Galois{prime: prime, modulus: leastIrreducible(prime, k), order: order}
	if k == 1 {
		f.wordArithmetic, f.name = primeArithmetic{prime}, prime.String()
		return f
	}
	f.name = fmt.Sprintf("GF(%d^%d)", prime.p, k)
	if prime.p == 2 {
		f.wordArithmetic = newBinaryArithmetic(f.modulus)
	} else {
		f.wordArithmetic = newDigitArithmetic(prime, f.modulus, order)
	}
	if order <= maxTableOrder {
		f.wordArithmetic = newTableArithmetic(f.wordArithmetic, prime.p, order)
	}
	return f
}

// leastIrreducible applies the rule of NewGalois. Ordering by value alone would
// begin with the p binomials t^k + c, which may all be reducible.
func leastIrreducible(prime *Prime, k int) []uint64 {
	candidate := make([]uint64, k+1)
	candidate[k] = 1
	for height := uint64(1); ; height++ {
		for more := true; more; more = increment(candidate[:k], height) {
			if slices.Max(candidate) == height && poly.Irreducible(prime, candidate) {
				return candidate
			}
		}
	}
}

// increment adds one to a counter with digits in [0, top], low digit first. It
// reports false when the counter wraps round to zero.
func increment(digits []uint64, top uint64) bool {
	for i := range digits {
		if digits[i] < top {
			digits[i]++
			return true
		}
		digits[i] = 0
	}
	return false
}

// Modulus returns the k + 1 coefficients of the monic polynomial of which t is
// a root, low degree first.
func (f *Galois) Modulus() []uint64 { return slices.Clone(f.modulus) }

// Degree returns k.
func (f *Galois) Degree() int { return len(f.modulus) - 1 }

// Zero returns 0.
func (f *Galois) Zero() uint64 { return 0 }

// One returns 1.
func (f *Galois) One() uint64 { return 1 }

// Add returns a + b.
func (f *Galois) Add(a, b uint64) uint64 {
	if f.prime.p == 2 {
		return a ^ b
	}
	return f.add(a, b)
}

// Neg returns −a.
func (f *Galois) Neg(a uint64) uint64 { return f.neg(a) }

// Mul returns a·b.
func (f *Galois) Mul(a, b uint64) uint64 { return f.mul(a, b) }

// Inv returns 1/a. It panics if a is zero.
func (f *Galois) Inv(a uint64) uint64 {
	if a == 0 {
		panic(inverseOfZero)
	}
	return f.inv(a)
}

// IsZero reports whether a is zero.
func (f *Galois) IsZero(a uint64) bool { return a == 0 }

// Equal reports whether a and b are the same element.
func (f *Galois) Equal(a, b uint64) bool { return a == b }

// Characteristic returns p.
func (f *Galois) Characteristic() *big.Int { return f.prime.Order() }

// Order returns p^k.
func (f *Galois) Order() *big.Int { return new(big.Int).SetUint64(f.order) }

// Element returns index modulo p^k. For k > 1, Element(p) is t.
func (f *Galois) Element(index uint64) uint64 { return index % f.order }

// Reduce returns a, or an error that matches [ErrElement] if a ≥ p^k.
func (f *Galois) Reduce(a uint64) (uint64, error) {
	if a >= f.order {
		return 0, fmt.Errorf("%w: %d is not below %d, the order of %s", ErrElement, a, f.order, f.name)
	}
	return a, nil
}

// Format returns a as a polynomial in t, such as "t^3+2*t+1".
func (f *Galois) Format(a uint64) string {
	coefficients := make([]uint64, f.Degree())
	for i := range coefficients {
		a, coefficients[i] = f.prime.divide(a)
	}
	return formatPolynomial(f.prime, coefficients, variables[0])
}

// Parse reads a sum of terms such as "2*t^3", "2t^3", "-t" and "1", with any
// exponents below 2^64. Numbers are taken modulo p: in GF(2^8), "3" is 1 and not
// Element(3). For k = 1 it is [Prime.Parse].
func (f *Galois) Parse(text string) (uint64, error) {
	if f.Degree() == 1 {
		return f.prime.Parse(text)
	}
	var sum uint64
	err := parsePolynomial(f.prime, text, variables[0], func(coefficient, exponent uint64) error {
		sum = f.Add(sum, f.mul(coefficient, powWord(f.mul, f.prime.p, exponent)))
		return nil
	})
	if err != nil {
		return 0, err
	}
	return sum, nil
}

// String returns a name such as "GF(2^8)". For k = 1 it is the name of the
// [Prime] field, whose elements and arithmetic are the same.
func (f *Galois) String() string { return f.name }
