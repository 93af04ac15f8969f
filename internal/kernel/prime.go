package kernel

import "math/bits"

//go:generate go run -C _asm . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg kernel
//go:generate go run -C _asm ./neon -out ../kernels_arm64.s

// tier is a set of instructions that the kernels may use. Each architecture
// numbers its own from portable on, and lists them in tierNames.
type tier int

const portable tier = 0

func (t tier) String() string { return tierNames[t] }

// activeTier is the tier of new engines: the best that the processor has.
var activeTier = bestTier()

// Tiers names the tiers that this processor can run, slowest first.
func Tiers() []string {
	var names []string
	for t := range bestTier() + 1 {
		names = append(names, t.String())
	}
	return names
}

// UseTier makes new engines use one of Tiers, until restore is called. It is
// for tests and benchmarks, and must not run beside other work.
func UseTier(name string) (restore func()) {
	previous := activeTier
	for t := range bestTier() + 1 {
		if t.String() == name {
			activeTier = t
			return func() { activeTier = previous }
		}
	}
	panic("kernel: this processor has no tier " + name)
}

// prime holds the kernels of GF(p).
type prime struct {
	divisor
	tier   tier
	scheme scheme
	vector vectorFinish
	narrow *narrow // takes the larger products, unless it is nil
}

func newPrime(p uint64, t tier) *prime {
	k := &prime{divisor: newDivisor(p), tier: t, narrow: newNarrow(p, t)}
	k.scheme = portableScheme(p)
	k.useVectors()
	return k
}

func (k *prime) addScaled(dst, src []uint64, factor uint64) {
	done := k.vectorScale(dst, src, factor, true)
	k.scalarScale(dst[done:], src[done:], factor, ^uint64(0))
}

func (k *prime) scale(dst []uint64, factor uint64) { k.scaleInto(dst, dst, factor) }

// scaleInto sets dst to factor·src.
func (k *prime) scaleInto(dst, src []uint64, factor uint64) {
	done := k.vectorScale(dst, src, factor, false)
	k.scalarScale(dst[done:], src[done:], factor, 0)
}

// scalarScale sets dst to factor·src + (dst & keep).
func (k *prime) scalarScale(dst, src []uint64, factor, keep uint64) {
	dst = dst[:len(src)]
	d := k.divisor
	if len(src) < 4 || d.value >= 1<<63 {
		for j, value := range src {
			dst[j] = d.add(dst[j]&keep, d.mul(value, factor))
		}
		return
	}
	p, estimate := d.value, d.shoup(factor)
	for j, value := range src {
		quotient, _ := bits.Mul64(value, estimate)
		product := value*factor - quotient*p - p // in [−p, p)
		product += p & uint64(int64(product)>>63)
		sum := dst[j]&keep + product - p
		dst[j] = sum + p&uint64(int64(sum)>>63)
	}
}

func (k *prime) dot(a, b []uint64) uint64 {
	sum, done := k.vectorDot(a, b)
	if done == len(a) {
		return sum
	}
	low, high, top := sum, uint64(0), uint64(0)
	b = b[done:len(a)]
	for j, value := range a[done:] {
		productHigh, productLow := bits.Mul64(value, b[j])
		var carry uint64
		low, carry = bits.Add64(low, productLow, 0)
		high, carry = bits.Add64(high, productHigh, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	return k.reduce(k.reduce(top, high), low) // top > 0 only if p is far above it
}
