package field

import (
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/edmonds/edmonds/internal/poly"
)

// numberField is what a tower of extensions above Q knows about itself, and all
// that the next step needs to decide whether its modulus is irreducible.
type numberField[E any] struct {
	steps      int              // extensions in the tower
	degree     int              // over Q
	moduliBits int              // in all the moduli of the tower
	primitive  E                // generates the field over Q
	trace      func(E) *big.Rat // down to Q
	bits       func(E) int      // in the numerators and denominators of an element
}

// asNumberField returns nil unless f is Rationals or a tower above it.
func asNumberField[E any](f Field[E]) *numberField[E] {
	switch f := any(f).(type) {
	case Rationals, *Rationals:
		return any(&numberField[*big.Rat]{
			degree:    1,
			primitive: new(big.Rat),
			trace:     func(a *big.Rat) *big.Rat { return a },
			bits:      func(a *big.Rat) int { return a.Num().BitLen() + a.Denom().BitLen() - 1 },
		}).(*numberField[E])
	case extension[E]:
		return f.overRationals()
	}
	return nil
}

func polynomialBits[E any](k *numberField[E], a []E) int {
	total := 0
	for _, c := range a {
		total += k.bits(c)
	}
	return total
}

// checkTowerSize refuses a modulus over k that is past the limits of NewExtension.
func checkTowerSize[E any](k *numberField[E], modulus []E) error {
	if k.steps == 0 {
		_, err := clearDenominators(any(modulus).([]*big.Rat))
		return err
	}
	degree := k.degree * (len(modulus) - 1)
	if degree > maxTowerDegree {
		return fmt.Errorf("field: %w: a tower of degree %d over Q, where the limit is %d", ErrTooLarge, degree, maxTowerDegree)
	}
	if bits := k.moduliBits + polynomialBits(k, modulus); bits > maxTowerSize/degree {
		return fmt.Errorf("field: %w: %d bits in the moduli of a tower of degree %d over Q, where the limit is %d",
			ErrTooLarge, bits, degree, maxTowerSize/degree)
	}
	return nil
}

// decideOverNumberField reports whether the modulus is irreducible over a base
// that below describes, and sets f.rationals.
//
// If the modulus is squarefree, f is a product of number fields. For all but
// finitely many s, the element θ = t + s·α, with α primitive in the base, has a
// squarefree characteristic polynomial over Q, and so generates f. Then f is a
// field exactly when that polynomial is irreducible (Trager, Algebraic
// factoring and rational function integration).
func (f *Extension[E]) decideOverNumberField(below *numberField[E]) (bool, error) {
	if err := checkTowerSize(below, f.modulus); err != nil { // it grew on being made monic
		return false, err
	}
	k := f.describe(below)
	f.rationals = k
	if below.steps == 0 {
		irreducible, err := irreducibleOverRationals(any(f.modulus).([]*big.Rat))
		if errors.Is(err, errRepeatedFactor) {
			return false, nil
		}
		return irreducible, err
	}
	if hasRepeatedFactor(f.base, f.modulus) {
		return false, nil
	}
	// s takes the values 0, 1, 4, 13, …
	three := FromInt(f.base, 3)
	for shift := f.base.Zero(); ; shift = f.base.Add(f.base.Mul(three, shift), below.primitive) {
		k.primitive = f.Add(f.Generator(), f.Embed(shift))
		polynomial, err := characteristicPolynomial(k, f, k.primitive)
		if err != nil {
			return false, err
		}
		irreducible, err := irreducibleOverRationals(polynomial)
		if !errors.Is(err, errRepeatedFactor) {
			return irreducible, err
		}
	}
}

// describe returns the description of f, with the generator as its primitive
// element. That is right when the base is Q.
func (f *Extension[E]) describe(below *numberField[E]) *numberField[[]E] {
	traces := sync.OnceValue(func() []E { return powerSums(f.base, f.modulus) })
	return &numberField[[]E]{
		steps:      below.steps + 1,
		degree:     below.degree * f.Degree(),
		moduliBits: below.moduliBits + polynomialBits(below, f.modulus),
		primitive:  f.Generator(),
		bits:       func(a []E) int { return polynomialBits(below, a) },
		trace: func(a []E) *big.Rat {
			sum := f.base.Zero()
			for i, trace := range traces() {
				sum = f.base.Add(sum, f.base.Mul(a[i], trace))
			}
			return below.trace(sum)
		},
	}
}

// powerSums returns the sums of the i-th powers of the roots of a monic
// polynomial, for i below its degree, by Newton's identities.
func powerSums[E any](f Field[E], monic []E) []E {
	n := len(monic) - 1
	sums := []E{FromInt(f, int64(n))}
	for i := 1; i < n; i++ {
		sum := f.Mul(FromInt(f, int64(i)), monic[n-i])
		for j := 1; j < i; j++ {
			sum = f.Add(sum, f.Mul(monic[n-j], sums[i-j]))
		}
		sums = append(sums, f.Neg(sum))
	}
	return sums
}

// characteristicPolynomial returns the characteristic polynomial over Q of
// multiplication by a, from the traces of its powers by Newton's identities.
// It gives up at the first coefficient that is too long to be factored.
func characteristicPolynomial[E any](k *numberField[E], f poly.Ring[E], a E) ([]*big.Rat, error) {
	var q Rationals
	n := k.degree
	monic, traces := make([]*big.Rat, n+1), make([]*big.Rat, n+1)
	monic[n] = q.One()
	power := f.One()
	for i := 1; i <= n; i++ {
		power = f.Mul(a, power)
		traces[i] = k.trace(power)
		sum := q.Zero()
		for j := range i {
			sum = q.Add(sum, q.Mul(monic[n-j], traces[i-j]))
		}
		c := q.Mul(sum, big.NewRat(-1, int64(i)))
		if limit := maxIntegerSize / n; max(c.Num().BitLen(), c.Denom().BitLen()) > limit {
			return nil, fmt.Errorf("field: %w: a primitive element of degree %d over Q needs integers of more than %d bits", ErrTooLarge, n, limit)
		}
		monic[n-i] = c
	}
	return monic, nil
}
