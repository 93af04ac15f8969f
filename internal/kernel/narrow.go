package kernel

import (
	"math"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
)

// narrow holds the kernels of GF(p) on 16-bit entries, for an odd p. It is also
// that field, so that the generic algorithms run on a quarter of the memory.
type narrow struct {
	divisor
	scheme    narrowScheme
	constants laneConstants
	inverse   uint16 // of p, modulo 2^16
	words     field.Field[uint64]
}

// laneConstants is what the assembly reads. The generator has the same offsets.
type laneConstants struct {
	p, half, one    uint16
	sign            uint16 // 1 or −1, which multiplies a
	factor, twisted uint16 // f·2^16 modulo p, for Montgomery's product with f, and that over p modulo 2^16
	rounding, _     uint16
	wideP           uint32
	reciprocal      float32
}

// newNarrow returns nil if the tier has no 16-bit kernels for p.
func newNarrow(p uint64, t tier) *narrow {
	if p < 3 || p > math.MaxUint16 {
		return nil
	}
	k := &narrow{divisor: newDivisor(p), scheme: narrowSchemeFor(p, t), inverse: uint16(p)}
	if k.scheme.tile == nil {
		return nil
	}
	for range 3 { // Newton's iteration doubles the three bits that are right
		k.inverse *= 2 - uint16(p)*k.inverse
	}
	k.constants = laneConstants{p: uint16(p), half: uint16(p / 2), one: 1, sign: 1, rounding: 1 << 7}
	k.constants.wideP, k.constants.reciprocal = uint32(p), 1/float32(p)
	k.constants = k.constantsFor(256)
	return k
}

func (k *narrow) constantsFor(factor uint16) laneConstants {
	constants := k.constants
	constants.factor = k.residue(uint64(factor) << 16)
	constants.twisted = constants.factor * k.inverse
	return constants
}

// NewNarrow returns the engine of GF(p) on 16-bit entries. It returns nil if p is
// 2, or too large, or if the processor has no vector kernels for it.
func NewNarrow(p uint64, env *work.Env) *Engine[uint16] {
	k := newNarrow(p, activeTier)
	if k == nil {
		return nil
	}
	words, err := field.NewPrime(p)
	if err != nil {
		return nil
	}
	k.words = words
	return &Engine[uint16]{Field: k, Env: env, bulk: k, word: true}
}

// Shorten returns a copy of m, whose entries fit 16 bits.
func Shorten(env *work.Env, m Mat[uint64]) Mat[uint16] {
	short := Mat[uint16]{Rows: m.Rows, Cols: m.Cols, Stride: m.Cols}
	if m.Cols >= 64 {
		// An odd number of cache lines spreads a column over all cache sets.
		short.Stride = (m.Cols+31)&^31 | 32
	}
	env.Reserve("a dense matrix", 2*float64(m.Rows)*float64(short.Stride))
	short.Data = make([]uint16, m.Rows*short.Stride)
	eachRow(env, m, func(i int) { shorten(short.Row(i), m.Row(i)) })
	return short
}

// Widen overwrites dst with m, which has the same shape.
func Widen(env *work.Env, dst Mat[uint64], m Mat[uint16]) {
	eachRow(env, dst, func(i int) { widen(dst.Row(i), m.Row(i)) })
}

func shorten(dst []uint16, src []uint64) {
	for j := vectorShorten(dst, src); j < len(src); j++ {
		dst[j] = uint16(src[j])
	}
}

func widen(dst []uint64, src []uint16) {
	for j := vectorWiden(dst, src); j < len(src); j++ {
		dst[j] = uint64(src[j])
	}
}

func (k *narrow) residue(x uint64) uint16 {
	_, remainder := k.divide(x)
	return uint16(remainder)
}

func (k *narrow) addScaled(dst, src []uint16, factor uint16) {
	k.combine(dst, src, factor, math.MaxUint64)
}

func (k *narrow) scale(dst []uint16, factor uint16) { k.combine(dst, dst, factor, 0) }

// combine sets dst to factor·src + (dst & keep).
func (k *narrow) combine(dst, src []uint16, factor uint16, keep uint64) {
	constants := k.constantsFor(k.Neg(factor))
	for j := k.vectorCombine(dst, src, keep, &constants); j < len(src); j++ {
		dst[j] = k.residue(uint64(dst[j])&keep + uint64(factor)*uint64(src[j]))
	}
}

func (k *narrow) dot(a, b []uint16) uint16 {
	var sum uint64
	for j, value := range a {
		if sum += uint64(value) * uint64(b[j]); sum >= 1<<63 {
			sum = uint64(k.residue(sum))
		}
	}
	return k.residue(sum)
}

// These methods make narrow a field.Field.

func (k *narrow) Zero() uint16                { return 0 }
func (k *narrow) One() uint16                 { return 1 }
func (k *narrow) Add(a, b uint16) uint16      { return uint16(k.add(uint64(a), uint64(b))) }
func (k *narrow) Neg(a uint16) uint16         { return uint16(k.sub(0, uint64(a))) }
func (k *narrow) Mul(a, b uint16) uint16      { return k.residue(uint64(a) * uint64(b)) }
func (k *narrow) Inv(a uint16) uint16         { return uint16(k.words.Inv(uint64(a))) }
func (k *narrow) IsZero(a uint16) bool        { return a == 0 }
func (k *narrow) Equal(a, b uint16) bool      { return a == b }
func (k *narrow) Characteristic() *big.Int    { return k.words.Characteristic() }
func (k *narrow) Order() *big.Int             { return k.words.Order() }
func (k *narrow) Element(index uint64) uint16 { return k.residue(index) }
func (k *narrow) Format(a uint16) string      { return k.words.Format(uint64(a)) }
func (k *narrow) String() string              { return k.words.String() }

func (k *narrow) Parse(text string) (uint16, error) {
	word, err := k.words.Parse(text)
	return uint16(word), err
}
