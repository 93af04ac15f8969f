package extended

import (
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/poly"
	"github.com/edmonds/edmonds/internal/work"
)

// InGalois places s in a field.Galois that stands for the extension by
// modulus, since that has kernels. It returns nil if it has no cheap way to.
func InGalois(e *kernel.Engine[uint64], s *linalg.Space[uint64], modulus []uint64) *Embedding[uint64, uint64] {
	degree := len(modulus) - 1
	switch base := e.Field.(type) {
	case *field.Prime:
		// GF(p) sits in GF(p^k) as the words below p, so the space needs no copy.
		if g, err := field.NewGalois(base.Modulus(), degree); err == nil && slices.Equal(g.Modulus(), modulus) {
			return inDigits(kernel.New[uint64](g, e.Env), s, base.Modulus(), degree)
		}
	case *field.Galois:
		if tower, err := field.NewExtension(e.Field, modulus); err == nil {
			return flatten(base, tower, s, e.Env)
		}
	}
	return nil
}

// inDigits takes the coordinates of an element to be its digits in base p.
func inDigits(e *kernel.Engine[uint64], s *linalg.Space[uint64], p uint64, degree int) *Embedding[uint64, uint64] {
	return &Embedding[uint64, uint64]{
		Engine: e, Space: s, Degree: degree,
		Join: func(digits []uint64) (value uint64) {
			for _, digit := range slices.Backward(digits) {
				value = value*p + digit
			}
			return value
		},
		Split: func(value uint64, digits []uint64) {
			for i := range digits {
				value, digits[i] = value/p, value%p
			}
		},
	}
}

// flatten computes in a small extension of GF(p^k) through tables to and from
// the field.Galois of the same order, which has kernels. It returns nil if
// the tables would cost more than they save.
func flatten(
	base *field.Galois, tower *field.Extension[uint64], s *linalg.Space[uint64], env *work.Env,
) *Embedding[uint64, uint64] {
	if tower.Order().BitLen() > 20 || float64(tower.Order().Uint64()) > 64*float64(s.Rows)*float64(s.Cols) {
		return nil
	}
	p, q := base.Characteristic().Uint64(), base.Order().Uint64()
	g, err := field.NewGalois(p, base.Degree()*tower.Degree())
	if err != nil {
		return nil
	}
	// substitute maps each word, as a polynomial with the given coefficients
	// for its digits, to its value at a root of modulus.
	substitute := func(digits, modulus []uint64, count uint64) []uint64 {
		root, radix := poly.Roots[uint64](g, modulus)[0], uint64(len(digits))
		values := make([]uint64, count)
		for word := range count {
			values[word] = g.Add(g.Mul(values[word/radix], root), digits[word%radix])
		}
		return values
	}
	residues := make([]uint64, p)
	for residue := range p {
		residues[residue] = residue
	}
	embedded, modulus := substitute(residues, base.Modulus(), q), tower.Modulus()
	for i, coefficient := range modulus {
		modulus[i] = embedded[coefficient]
	}
	forward := substitute(embedded, modulus, tower.Order().Uint64())
	backward := make([]uint64, len(forward))
	for word, value := range forward {
		backward[value] = uint64(word)
	}
	e := kernel.New[uint64](g, env)
	space, _ := linalg.MapSpace(e, s, func(value uint64) (uint64, bool) { return embedded[value], true })
	x := inDigits(e, space, q, tower.Degree())
	join, split := x.Join, x.Split
	x.Join = func(coordinates []uint64) uint64 { return forward[join(coordinates)] }
	x.Split = func(value uint64, coordinates []uint64) { split(backward[value], coordinates) }
	return x
}
