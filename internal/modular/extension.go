package modular

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/poly"
)

// Many is the Order of a field that is infinite, or has more elements than a word can count.
const Many = math.MaxUint64

// Order returns the number of elements of f, or Many.
func Order[E any](f field.Field[E]) uint64 {
	if order := f.Order(); order.Sign() > 0 && order.IsUint64() {
		return order.Uint64()
	}
	return Many
}

// Finite reports whether f has finitely many elements.
func Finite[E any](f field.Field[E]) bool { return f.Order().Sign() > 0 }

// DegreeFor returns the degree of the least extension with so many elements, of
// a field of the given Order.
func DegreeFor(order, elements uint64) int {
	degree := 1
	for size := order; size < elements && order > 1; degree++ {
		high, low := bits.Mul64(size, order)
		if size = low; high != 0 {
			size = Many
		}
	}
	return degree
}

// Lawless returns the error for a field whose arithmetic contradicts itself.
func Lawless(f fmt.Stringer, symptom error) error {
	return fmt.Errorf("%w: %v breaks the laws that package fieldtest checks: %w", fault.ErrField, f, symptom)
}

// Irreducible returns the modulus of an extension of a finite field, the same in
// every run. Over GF(p) it is that of field.Galois, which has kernels. The error
// is Lawless.
func Irreducible[E any](f field.Field[E], degree int) ([]E, error) {
	if prime, ok := any(f).(*field.Prime); ok {
		if g, err := field.NewGalois(prime.Modulus(), degree); err == nil {
			return any(g.Modulus()).([]E), nil
		}
	}
	modulus := boxed.OpenAll[E](irreducibleOver(boxed.Field(f), degree))
	if modulus == nil {
		return nil, Lawless(f, fmt.Errorf("it has no irreducible polynomial of degree %d", degree))
	}
	return modulus, nil
}

// irreducibleOver tries each polynomial in turn if they are few, which cannot
// fail, and otherwise a fixed sequence that looks random.
//
//go:noinline
func irreducibleOver(f field.Field[any], degree int) []any {
	const few = 1 << 32
	order := Order(f)
	if DegreeFor(order, few) <= degree {
		return poly.FindIrreducible[any](f, degree)
	}
	// About one polynomial in degree is irreducible, so only a broken field comes near the limit.
	for index := uint64(1); index < 1<<18; index++ {
		candidate, digits := make([]any, degree+1), index
		for k := range degree {
			candidate[k] = f.Element(digits % order)
			digits /= order
		}
		if digits > 0 {
			return nil
		}
		if candidate[degree] = f.One(); poly.Irreducible[any](f, candidate) {
			return candidate
		}
	}
	return poly.FindIrreducible[any](f, degree)
}

// Supply is a set of values to draw from: a finite field, an extension of one,
// or the first elements of an infinite field. A value is Degree coordinates in
// the field, lowest first.
type Supply[E any] struct {
	Modulus []E // of the extension, or nil
	Degree  int
	Choices uint64 // for each coordinate

	f field.Field[E]
}

// SupplyIn returns all of a finite field, however small, or so many elements of
// an infinite one. Small numbers keep exact arithmetic short.
func SupplyIn[E any](f field.Field[E], elements uint64) Supply[E] {
	if Finite(f) {
		elements = Order(f)
	}
	return Supply[E]{Degree: 1, Choices: elements, f: f}
}

// SupplyOf is SupplyIn, but takes the least extension of a field that has fewer
// elements than are asked for. The error is that of Irreducible.
func SupplyOf[E any](f field.Field[E], elements uint64) (s Supply[E], err error) {
	s = SupplyIn(f, elements)
	if s.Degree = DegreeFor(s.Choices, elements); s.Degree > 1 {
		s.Modulus, err = Irreducible(f, s.Degree)
	}
	return s, err
}

// Size returns the number of values.
func (s Supply[E]) Size() float64 { return math.Pow(float64(s.Choices), float64(s.Degree)) }

// Draw overwrites the coordinates with independent, uniform choices.
func (s Supply[E]) Draw(random *rand.Rand, coordinates []E) {
	for i := range coordinates {
		coordinates[i] = s.f.Element(random.Uint64N(s.Choices))
	}
}
