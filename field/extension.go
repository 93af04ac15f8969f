package field

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/internal/poly"
)

// Extension is the field of polynomials over a base field modulo an irreducible
// polynomial: Q(i), Q(√2), or a finite field too large for [Galois]. The base
// may be another extension, or a field that the user wrote.
//
// An element is a slice of exactly [Extension.Degree] coefficients, low degree
// first. Arithmetic does not check that; [Extension.Reduce] brings any slice
// into that form. For degree d, a product or an inverse takes O(d²) operations
// of the base. The zero value is not a field: use [NewExtension].
type Extension[E any] struct {
	sampler
	base      Field[E]
	modulus   []E
	height    int    // how many variables the text of an element may hold
	radix     uint64 // the order of the base, or 0 if no index reaches it
	name      string
	rationals *numberField[[]E] // nil unless the tower stands on Rationals
}

// sampler lets Extension embed a poly.Sampler without exporting a field.
type sampler = poly.Sampler

// extension is an *Extension with elements of type E. Generic code cannot name
// that type, since it does not know the type of the coefficients.
type extension[E any] interface {
	// is tells the extension itself from a user's type that embeds it.
	is(f any) bool
	fromInteger(n *big.Int) E
	towerHeight() int
	overRationals() *numberField[E]
}

// NewExtension returns base[t]/(modulus). The coefficients of the modulus come
// low degree first. They are copied, and divided by the last nonzero one.
//
// The error matches [ErrDegree] if the modulus is constant, and [ErrReducible]
// if it factors. Irreducibility is decided exactly over every finite field
// (Ben-Or's test), over [Rationals] (Zassenhaus's method), and over towers of
// extensions above Rationals (Trager's norm criterion).
//
// Over an infinite field that the user wrote there is no general method. Only a
// repeated factor, or a root ±base.Element(i) with i < 64, is found. The caller
// answers for the rest: with a reducible modulus, Inv panics on a zero divisor.
//
// So that the decision is quick for any input, an error that matches
// [ErrTooLarge] comes past these limits:
//   - A tower has at most 6 steps, of which a [Galois] base is one.
//   - A finite field of p^n elements has n³·⌈log₂ p⌉ ≤ 2^26. That allows
//     n ≤ 406 for p = 2, and n ≤ 101 for every p below 2^64.
//   - Over an infinite base the degree is at most 64.
//   - Over Q, with denominators cleared, the degree times the bit length of the
//     largest coefficient is at most 2^15.
//   - A tower of several steps has degree n ≤ 32 over Q. The numerators and
//     denominators in its moduli have at most 2^14/n bits in all, and the
//     limit above applies to the minimal polynomial of a primitive element.
//   - Modulo the best of 16 small primes there are at most 38 factors to
//     recombine, and at most 64 combinations need multiplying out. The
//     Swinnerton-Dyer polynomial of degree 64, the classic hard case, has 32.
func NewExtension[E any](base Field[E], modulus []E) (*Extension[E], error) {
	if base == nil {
		return nil, fmt.Errorf("%w: the base field is nil", ErrElement)
	}
	modulus, err := reduceAll(base, modulus)
	if err != nil {
		return nil, fmt.Errorf("%w of the modulus", err)
	}
	if modulus = poly.Trim(base, modulus); len(modulus) < 2 {
		return nil, fmt.Errorf("%w: the modulus is constant", ErrDegree)
	}
	f := &Extension[E]{base: base, height: towerHeight(base) + 1}
	if err := checkLimits(base, modulus, f.height); err != nil {
		return nil, err
	}
	f.modulus = poly.Monic(base, modulus)
	text := formatPolynomial(base, f.modulus, f.variable())
	f.name = fmt.Sprintf("%s[%c]/(%s)", base.String(), f.variable(), text)
	if order := base.Order(); order.IsUint64() {
		f.radix = order.Uint64()
	}
	f.sampler = poly.NewSampler(func(source rand.Source) any {
		return f.build(func(int) E { return poly.Draw(base, source) })
	})
	irreducible, err := f.decideIrreducible()
	if err != nil {
		return nil, err
	}
	if !irreducible {
		return nil, fmt.Errorf("%w: %s factors over %s", ErrReducible, quote(text), base.String())
	}
	return f, nil
}

// reduceAll applies Reduce to each coefficient of a.
func reduceAll[E any](base Field[E], a []E) ([]E, error) {
	reduced := make([]E, len(a))
	for i, c := range a {
		var err error
		if reduced[i], err = Reduce(base, c); err != nil {
			return nil, fmt.Errorf("%w, at coefficient %d", elementError(err), i)
		}
	}
	return reduced, nil
}

// towerHeight returns how many of the variables f is known to use.
func towerHeight[E any](f Field[E]) int {
	switch f := any(f).(type) {
	case *Galois:
		return min(f.Degree()-1, 1)
	case extension[E]:
		return f.towerHeight()
	}
	return 0
}

func (f *Extension[E]) is(g any) bool                    { return g == any(f) }
func (f *Extension[E]) fromInteger(n *big.Int) []E       { return f.Embed(fromInteger(f.base, n)) }
func (f *Extension[E]) towerHeight() int                 { return f.height }
func (f *Extension[E]) overRationals() *numberField[[]E] { return f.rationals }
func (f *Extension[E]) variable() byte                   { return variables[f.height-1] }

// build returns the element with the given coefficients, asked for in order.
func (f *Extension[E]) build(coefficient func(i int) E) []E {
	a := make([]E, f.Degree())
	for i := range a {
		a[i] = coefficient(i)
	}
	return a
}

// residue returns the element that a polynomial of any degree stands for.
func (f *Extension[E]) residue(a []E) []E {
	return poly.Pad(f.base, poly.Mod(f.base, a, f.modulus), f.Degree())
}

// Base returns the field that f extends.
func (f *Extension[E]) Base() Field[E] { return f.base }

// Modulus returns the Degree() + 1 coefficients of the monic modulus, low
// degree first, in a new slice.
func (f *Extension[E]) Modulus() []E { return slices.Clone(f.modulus) }

// Degree returns the dimension of f over its base.
func (f *Extension[E]) Degree() int { return len(f.modulus) - 1 }

// Embed returns the element a of the base as an element of f.
func (f *Extension[E]) Embed(a E) []E { return poly.Pad(f.base, []E{a}, f.Degree()) }

// Generator returns the class of the variable, which is a root of the modulus.
func (f *Extension[E]) Generator() []E { return f.residue([]E{f.base.Zero(), f.base.One()}) }

// Zero returns 0.
func (f *Extension[E]) Zero() []E { return poly.Pad(f.base, nil, f.Degree()) }

// One returns 1.
func (f *Extension[E]) One() []E { return f.Embed(f.base.One()) }

// Add returns a + b.
func (f *Extension[E]) Add(a, b []E) []E {
	return f.build(func(i int) E { return f.base.Add(a[i], b[i]) })
}

// Neg returns −a.
func (f *Extension[E]) Neg(a []E) []E {
	return f.build(func(i int) E { return f.base.Neg(a[i]) })
}

// Mul returns a·b.
func (f *Extension[E]) Mul(a, b []E) []E {
	product := poly.MulMod(f.base, a, b, f.modulus)
	if len(product) == f.Degree() {
		return product
	}
	return poly.Pad(f.base, product, f.Degree())
}

// Inv returns 1/a, by Euclid's algorithm. It panics if a is zero.
func (f *Extension[E]) Inv(a []E) []E {
	if f.IsZero(a) {
		panic(inverseOfZero)
	}
	inverse, ok := poly.InvMod(f.base, a, f.modulus)
	if !ok {
		panic(fmt.Errorf("%w: %s is a zero divisor in %s", ErrReducible, f.Format(a), f.name))
	}
	return poly.Pad(f.base, inverse, f.Degree())
}

// IsZero reports whether a is zero.
func (f *Extension[E]) IsZero(a []E) bool { return len(poly.Trim(f.base, a)) == 0 }

// Equal reports whether a and b are the same element.
func (f *Extension[E]) Equal(a, b []E) bool { return slices.EqualFunc(a, b, f.base.Equal) }

// Characteristic returns the characteristic of the base.
func (f *Extension[E]) Characteristic() *big.Int { return f.base.Characteristic() }

// Order returns the order of the base to the power Degree(), or 0 if the base
// is infinite.
func (f *Extension[E]) Order() *big.Int {
	return new(big.Int).Exp(f.base.Order(), big.NewInt(int64(f.Degree())), nil)
}

// Element returns, over a base of q elements, the element whose coefficients
// are numbered by the digits of index in base q. Over an infinite base it
// returns Embed(Base().Element(index)).
func (f *Extension[E]) Element(index uint64) []E {
	if f.radix == 0 {
		return f.Embed(f.base.Element(index))
	}
	return f.build(func(int) E {
		digit := index % f.radix
		index /= f.radix
		return f.base.Element(digit)
	})
}

// Reduce returns the element that the polynomial a stands for, whatever its
// length, in a new slice. It applies [Reduce] to each coefficient, and fails if
// that does.
func (f *Extension[E]) Reduce(a []E) ([]E, error) {
	a, err := reduceAll(f.base, a)
	if err != nil {
		return nil, err
	}
	if len(a) == f.Degree() {
		return a, nil
	}
	return f.residue(a), nil
}

// Format returns a as a polynomial, such as "1/2*t-3". The variable is t for
// the first step of a tower, and u, v, w, r, s for the later ones; a [Galois]
// base has taken t. A coefficient is put in brackets where that is needed, as
// in "(t+1)*u", or in quotes if its own brackets do not pair up.
func (f *Extension[E]) Format(a []E) string { return formatPolynomial(f.base, a, f.variable()) }

// Parse reads a sum of terms such as "1/2*t^2", "3t", "(t+1)*u" and "-1", whose
// coefficients the base parses. A coefficient with a sign inside it, such as
// 1e-3, needs brackets. An exponent above twice the degree is an error that
// matches [ErrTooLarge].
func (f *Extension[E]) Parse(text string) ([]E, error) {
	limit := 2 * f.Degree()
	sum := poly.Pad(f.base, nil, limit+1)
	err := parsePolynomial(f.base, text, f.variable(), func(coefficient E, exponent uint64) error {
		if exponent > uint64(limit) {
			return fmt.Errorf("field: %w: the exponent %d in %s is above %d", ErrTooLarge, exponent, quote(text), limit)
		}
		sum[exponent] = f.base.Add(sum[exponent], coefficient)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return f.residue(sum), nil
}

// String returns a name such as "Q[t]/(t^2+1)".
func (f *Extension[E]) String() string { return f.name }
