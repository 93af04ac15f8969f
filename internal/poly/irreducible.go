package poly

import "math/big"

// frobenius raises polynomials to the power q, the order of the field, modulo
// a polynomial of degree n. The map is linear. Its matrix costs n products, so
// it is built only once repeated squaring has cost as much.
type frobenius[E any] struct {
	field    Field[E]
	order    *big.Int
	modulus  []E
	image    []E   // x^q
	rows     [][]E // x^(qi) for i < n
	products int
}

func newFrobenius[E any](f Field[E], modulus []E) *frobenius[E] {
	order := f.Order()
	return &frobenius[E]{field: f, order: order, modulus: modulus, image: PowMod(f, variable(f), order, modulus)}
}

// variable returns the polynomial x.
func variable[E any](f Ring[E]) []E { return []E{f.Zero(), f.One()} }

func (m *frobenius[E]) apply(a []E) []E {
	f, degree := m.field, len(m.modulus)-1
	if m.products += m.order.BitLen(); m.products < degree {
		return PowMod(f, a, m.order, m.modulus)
	}
	if m.rows == nil {
		m.rows = [][]E{{f.One()}}
		for i := 1; i < degree; i++ {
			m.rows = append(m.rows, MulMod(f, m.image, m.rows[i-1], m.modulus))
		}
	}
	power := Pad(f, nil, degree)
	for i, c := range a {
		addMultiple(f, power, c, m.rows[i])
	}
	return Trim(f, power)
}

// DistinctDegrees yields, in increasing order of d, the product of the monic
// irreducible factors of degree d of a, wherever there are any. The first
// product is right for every nonzero a; the others need a to be squarefree.
func DistinctDegrees[E any](f Field[E], a []E) func(yield func(d int, product []E) bool) {
	return func(yield func(int, []E) bool) {
		rest := Monic(f, a)
		if len(rest) > 2 {
			m := newFrobenius(f, rest)
			power := m.image
			for d := 1; 2*d < len(rest); d++ {
				if d > 1 {
					power = m.apply(power)
				}
				// x^(q^d) − x is the product of the irreducibles of degree dividing d.
				product := GCD(f, rest, Sub(f, power, variable(f)))
				if len(product) == 1 {
					continue
				}
				if !yield(d, product) {
					return
				}
				rest, _ = DivMod(f, rest, product)
			}
		}
		if len(rest) > 1 {
			yield(len(rest)-1, rest)
		}
	}
}

// Irreducible reports whether modulus is irreducible over the finite field f,
// by Ben-Or's test. Constants are not. For degree n and q elements it takes
// O(n³ + n² log q) field operations, and far fewer on most reducible input.
func Irreducible[E any](f Field[E], modulus []E) bool {
	for least := range DistinctDegrees(f, modulus) {
		return least == len(Trim(f, modulus))-1
	}
	return false
}

// FindIrreducible returns a monic irreducible polynomial of the given degree
// over the finite field f, the same in every run. It favours polynomials with
// only low terms after the leading one, which are cheap to divide by.
//
// It returns nil if the degree is not positive, or if Draw is confined to a
// subfield over which no polynomial will do. That takes a user's field of more
// than 2^64 elements.
func FindIrreducible[E any](f Field[E], degree int) []E {
	source := fixedSource()
	// At least one dense candidate in 2·degree is irreducible, so the chance
	// that all fail is below e^−100.
	for attempt := range 256 * degree {
		candidate := Pad(f, drawPolynomial(f, source, min(degree, 2+attempt/8)), degree+1)
		candidate[degree] = f.One()
		if Irreducible(f, candidate) {
			return candidate
		}
	}
	return nil
}
