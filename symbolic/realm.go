package symbolic

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/poly"
)

// maxPrimeBits bounds the prime of a witness.
const maxPrimeBits = 2048

// realm is the field that the values of a point lie in, with a homomorphism to it
// from the field of the matrix. X is uint64 where that is possible, and else any.
type realm[X any] struct {
	field.Field[X]
	embed     func(value any) (image X, ok bool)
	generator X // the root of the point's modulus, if it has one
}

// join returns the value with the given coordinates.
func (r *realm[X]) join(coordinates []any) (value X, ok bool) {
	for k, coordinate := range slices.Backward(coordinates) {
		digit, ok := r.embed(coordinate)
		if !ok {
			return value, false
		}
		if k < len(coordinates)-1 {
			digit = r.Add(r.Mul(value, r.generator), digit)
		}
		value = digit
	}
	return value, true
}

// imageAt prepares to evaluate the model at a point. It trusts nothing in the point
// but that its values are elements, and are as many as the symbols need.
func (m *model) imageAt(p *point) (image, error) {
	g := m.source.ground
	if err := g.checkPoint(p); err != nil {
		return nil, err
	}
	words, err := g.wordRealm(p)
	if err != nil {
		return nil, err
	}
	if words != nil {
		return newImage(m, p, words)
	}
	boxes, err := g.boxedRealm(p)
	if err != nil {
		return nil, err
	}
	return newImage(m, p, boxes)
}

func (g *ground) checkPoint(p *point) error {
	switch {
	case (p.prime != nil) != g.reducible:
		return errors.New("a prime is needed over Q and its simple extensions, and only there")
	case (p.root != nil) != (g.minimal != nil):
		return errors.New("a root is needed over a simple extension of Q, and only there")
	case p.prime != nil && (p.prime.BitLen() > maxPrimeBits || !isPrime(p.prime)):
		return fmt.Errorf("its prime is not a prime of at most %d bits", maxPrimeBits)
	case p.modulus != nil && (p.prime == nil && !modular.Finite(g.Field) || len(p.modulus) < 3):
		return errors.New("its modulus does not extend a finite field")
	case p.root == nil:
		return nil
	}
	f := residueField{p.prime}
	value, ok := f.reduce(g.minimal, p.root)
	if !ok || !f.IsZero(value) || p.root.Sign() < 0 || p.root.Cmp(p.prime) >= 0 {
		return errors.New("its root is not a root of the field's modulus")
	}
	return nil
}

// wordRealm returns the realm of a point as one of our fields of words, or nil if
// it is not one.
func (g *ground) wordRealm(p *point) (*realm[uint64], error) {
	if p.prime != nil {
		if p.modulus != nil || !p.prime.IsUint64() {
			return nil, nil
		}
		f, err := field.NewPrime(p.prime.Uint64())
		if g.rational {
			reduce := modular.Reducer[*big.Rat](modular.Map{Field: f})
			return &realm[uint64]{Field: f, embed: func(a any) (uint64, bool) { return reduce(a.(*big.Rat)) }}, err
		}
		reduce := modular.Reducer[[]*big.Rat](modular.Map{Field: f, Root: p.root.Uint64()})
		return &realm[uint64]{Field: f, embed: func(a any) (uint64, bool) { return reduce(a.([]*big.Rat)) }}, err
	}
	var minimal []uint64 // of the generator of the base, over its prime field
	switch base := g.native.(type) {
	case *field.Prime:
		minimal = []uint64{0, 1}
	case *field.Galois:
		minimal = base.Modulus()
	default:
		return nil, nil
	}
	if p.modulus == nil {
		return &realm[uint64]{Field: g.native.(field.Field[uint64]), embed: sameWord}, nil
	}
	return galoisRealm(g.Characteristic().Uint64(), minimal, boxed.OpenAll[uint64](p.modulus))
}

func sameWord(a any) (uint64, bool) { return a.(uint64), true }

// galoisRealm places GF(p)[t]/(minimal), and a root of a modulus over it, in the
// field.Galois of the right order. It returns nil if that is too large for a word.
func galoisRealm(p uint64, minimal, modulus []uint64) (*realm[uint64], error) {
	f, err := field.NewGalois(p, (len(minimal)-1)*(len(modulus)-1))
	if err != nil {
		return nil, nil
	}
	r := &realm[uint64]{Field: f, embed: sameWord, generator: p}
	if len(minimal) > 2 {
		t := poly.Roots[uint64](f, minimal)[0]
		r.embed = func(a any) (image uint64, ok bool) {
			for word, power := a.(uint64), f.One(); word > 0; word, power = word/p, f.Mul(power, t) {
				image = f.Add(image, f.Mul(word%p, power))
			}
			return image, true
		}
		for k, coef := range modulus {
			modulus[k], _ = r.embed(coef)
		}
	}
	if !slices.Equal(modulus, f.Modulus()) {
		if modulus[len(modulus)-1] != 1 {
			return nil, errors.New("its modulus is not monic")
		}
		roots := poly.Roots[uint64](f, modulus)
		if len(roots) < len(modulus)-1 {
			return nil, errors.New("its modulus is reducible")
		}
		r.generator = roots[0]
	}
	return r, nil
}

func (g *ground) boxedRealm(p *point) (*realm[any], error) {
	base := &realm[any]{Field: g.Field, embed: func(a any) (any, bool) { return a, true }}
	if p.prime != nil {
		f := residueField{p.prime}
		base = &realm[any]{Field: f, embed: func(a any) (any, bool) { return f.reduce(a, p.root) }}
	}
	if p.modulus == nil {
		return base, nil
	}
	modulus := make([]any, len(p.modulus))
	for k, coef := range p.modulus {
		var ok bool
		if modulus[k], ok = base.embed(coef); !ok {
			return nil, errors.New("its prime divides a denominator of its modulus")
		}
	}
	f, err := field.NewExtension(base.Field, modulus)
	if err != nil {
		return nil, fmt.Errorf("its modulus: %w", err)
	}
	return &realm[any]{Field: boxed.Field[[]any](f), generator: f.Generator(), embed: func(a any) (any, bool) {
		image, ok := base.embed(a)
		if !ok {
			return nil, false
		}
		return f.Embed(image), true
	}}, nil
}
