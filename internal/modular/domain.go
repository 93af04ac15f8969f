package modular

import (
	"errors"
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
)

// Domain is Q, or Q[t] modulo an irreducible polynomial, seen as vectors of
// rational coordinates. Its elements are a *big.Rat for Q, and otherwise a []*big.Rat.
type Domain struct {
	modulus []*big.Rat // nil for Q
	split   *splitPrimes
}

// DomainOf returns the domain of the field f, or nil if f is neither Q nor a simple
// extension of Q.
//
//go:noinline
func DomainOf(f any) *Domain {
	switch f := f.(type) {
	case field.Rationals:
		return new(Domain)
	case *field.Extension[*big.Rat]:
		if _, simple := f.Base().(field.Rationals); simple {
			cached, _ := splitCache.LoadOrStore(f.String(), new(splitPrimes))
			return &Domain{f.Modulus(), cached.(*splitPrimes)}
		}
	}
	return nil
}

// Modulus returns the modulus of an extension, and nil for Q.
func (d *Domain) Modulus() []*big.Rat { return d.modulus }

// Degree returns the number of coordinates of an element.
func (d *Domain) Degree() int { return max(1, len(d.modulus)-1) }

// Assemble returns the element with the given coordinates, which it keeps.
func Assemble[E any](d *Domain, coordinates []*big.Rat) E {
	if d.modulus == nil {
		return any(coordinates[0]).(E)
	}
	return any(coordinates).(E)
}

// Integer returns the element n.
func Integer[E any](d *Domain, n *big.Int) E {
	coordinates := make([]*big.Rat, d.Degree())
	for i := range coordinates {
		coordinates[i] = new(big.Rat)
	}
	coordinates[0].SetInt(n)
	return Assemble[E](d, coordinates)
}

// ClearDenominators scales a vector, in place, to integer coordinates, and returns
// the factor. Sums of such entries need no gcd.
func ClearDenominators[E any](d *Domain, vector []E) *big.Int {
	coordinates, ok := any(vector).([]*big.Rat)
	if !ok {
		coordinates = slices.Concat(any(vector).([][]*big.Rat)...)
	}
	common := kernel.CommonDenominator(coordinates)
	if common.BitLen() == 1 {
		return common
	}
	for i, value := range coordinates {
		coordinates[i] = new(big.Rat).SetInt(kernel.Numerator(value, common))
	}
	degree := d.Degree()
	for i := range vector {
		vector[i] = Assemble[E](d, coordinates[i*degree:][:degree:degree])
	}
	return common
}

// splitPrimes lists the primes found so far at which a modulus has a full set
// of distinct roots.
type splitPrimes struct {
	sync.Mutex
	tried  int
	fields []*field.Prime
	roots  [][]uint64
}

var splitCache sync.Map // by the name of the field

// Liftable reports whether Maps can be called. One prime in |G| splits a
// modulus with Galois group G, so for large groups the search is given up.
func (d *Domain) Liftable() bool {
	const maxDegree, maxTries = 16, 1000
	return d != nil && (d.modulus == nil || d.Degree() <= maxDegree && d.split.find(d.modulus, 0, maxTries))
}

// find lists primes up to the given index, and reports whether so many tries,
// or any number if that is negative, were enough.
func (s *splitPrimes) find(modulus []*big.Rat, index, tries int) bool {
	s.Lock()
	defer s.Unlock()
	for ; len(s.fields) <= index && s.tried != tries; s.tried++ {
		f := Prime(s.tried)
		if roots := rootsModulo(f, modulus); len(roots) == len(modulus)-1 {
			s.fields, s.roots = append(s.fields, f), append(s.roots, roots)
		}
	}
	return len(s.fields) > index
}

// Maps returns all reductions to the index-th prime that splits the modulus.
// Together they determine an element's coordinates modulo that prime.
func (d *Domain) Maps(index int) []Map {
	if d.modulus == nil {
		return []Map{{Field: Prime(index)}}
	}
	d.split.find(d.modulus, index, -1)
	d.split.Lock()
	defer d.split.Unlock()
	var maps []Map
	for _, root := range d.split.roots[index] {
		maps = append(maps, Map{Field: d.split.fields[index], Root: root})
	}
	return maps
}

// Map is a ring homomorphism to a prime field, defined on the elements whose
// coordinates have denominators prime to it. It sends t to Root.
type Map struct {
	Field *field.Prime
	Root  uint64
}

// NewMap checks that a prime and a root give a homomorphism. For Q, root is 0.
func (d *Domain) NewMap(prime, root uint64) (Map, error) {
	f, err := field.NewPrime(prime)
	if err != nil {
		return Map{}, err
	}
	value, ok := root, root < prime
	if ok && d.modulus != nil {
		value, ok = evaluate(f, d.modulus, root)
	}
	if !ok || value != 0 {
		return Map{}, errors.New("the root is not a root of the field's modulus")
	}
	return Map{Field: f, Root: root}, nil
}

// Reduce returns the image of value, and whether it has one.
func Reduce[E any](m Map, value E) (uint64, bool) {
	if rational, ok := any(value).(*big.Rat); ok {
		return reduceRational(m.Field, rational)
	}
	return evaluate(m.Field, any(value).([]*big.Rat), m.Root)
}

// Reducer returns Reduce for one map.
func Reducer[E any](m Map) func(E) (uint64, bool) {
	return func(value E) (uint64, bool) { return Reduce(m, value) }
}

func evaluate(f *field.Prime, polynomial []*big.Rat, point uint64) (uint64, bool) {
	var sum uint64
	for _, coefficient := range slices.Backward(polynomial) {
		residue, ok := reduceRational(f, coefficient)
		if !ok {
			return 0, false
		}
		sum = f.Add(f.Mul(sum, point), residue)
	}
	return sum, true
}

func reduceAll(f *field.Prime, values []*big.Rat) (residues []uint64, ok bool) {
	residues = make([]uint64, len(values))
	for i, value := range values {
		if residues[i], ok = reduceRational(f, value); !ok {
			return nil, false
		}
	}
	return residues, true
}

func reduceRational(f *field.Prime, value *big.Rat) (uint64, bool) {
	numerator := Residue(value.Num(), f.Modulus())
	if value.IsInt() {
		return numerator, true
	}
	denominator := Residue(value.Denom(), f.Modulus())
	if denominator == 0 {
		return 0, false
	}
	return f.Mul(numerator, f.Inv(denominator)), true
}

// Residue returns n modulo p, in [0, p).
func Residue(n *big.Int, p uint64) uint64 {
	var residue uint64
	for _, word := range slices.Backward(n.Bits()) {
		high, low := residue>>(64-bits.UintSize), residue<<(bits.UintSize-1)<<1|uint64(word)
		if residue = low; high != 0 || low >= p {
			_, residue = bits.Div64(high, low, p)
		}
	}
	if n.Sign() < 0 && residue != 0 {
		return p - residue
	}
	return residue
}
