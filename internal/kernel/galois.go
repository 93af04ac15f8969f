package kernel

import (
	"math/bits"
	"sync"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
)

const (
	// carrier is a prime just below 2^50. Products modulo it are exact integer
	// products for as long as the sums stay below 2^carrierBits.
	carrier     = 1<<50 - 27
	carrierBits = 49
	// galoisDepth bounds the terms in one such sum.
	galoisDepth = 256
	// tableOrder is the largest order with full tables of sums and products.
	tableOrder = 256
)

// galois multiplies over GF(p^k) on the prime kernel. With a = Σ a_i·t^i, the
// product a·b is Σ a_i·(t^i·b): the digits of a, against k multiples of b. For
// small p the digits of a multiple share words, in lanes wide enough to take
// the whole sum, so that one machine product works on several digits.
type galois struct {
	plain[uint64]
	g        *field.Galois
	p        divisor
	degree   int
	lanes    int  // digits in a word
	laneBits uint // 64 if there is one lane, which then holds residues
	words    int  // words in an element
	inner    *prime
	binary   binaryLayout // takes the products instead, if p is 2

	sums, products [][tableOrder]uint8 // of a field of at most tableOrder elements
	digits         []uint64            // splitDigits of each of its elements
	multiples      []uint64            // packMultiples of each of its elements
}

type galoisKey struct {
	p      uint64
	degree int
	tier   tier
}

// tabulated caches the kernels that hold tables. There are few such fields.
var tabulated sync.Map

func newGalois(f *field.Galois) bulk[uint64] {
	p, degree := f.Characteristic().Uint64(), f.Degree()
	if degree == 1 {
		return newPrime(p, activeTier)
	}
	key := galoisKey{p, degree, activeTier}
	if known, ok := tabulated.Load(key); ok {
		return known.(*galois)
	}
	g := &galois{plain: plain[uint64]{f}, g: f, p: newDivisor(p), degree: degree, lanes: 1, laneBits: 64}
	if p == 2 {
		g.binary = newBinaryLayout(f.Modulus())
	}
	modulus := p
	if p < 1<<12 {
		// A lane sums galoisDepth·degree products of two digits.
		need := bits.Len64(galoisDepth * uint64(degree) * (p - 1) * (p - 1))
		if lanes := carrierBits / need; lanes > 1 {
			g.lanes, g.laneBits, modulus = lanes, uint(need), carrier
		}
	}
	g.words = (degree + g.lanes - 1) / g.lanes
	g.inner = newPrime(modulus, activeTier)
	if order := f.Order().Uint64(); order <= tableOrder {
		g.tabulate(int(order))
		tabulated.Store(key, g)
	}
	return g
}

func (g *galois) tabulate(order int) {
	size := g.degree * g.words
	sums, products := make([][tableOrder]uint8, order), make([][tableOrder]uint8, order)
	digits, multiples := make([]uint64, order*g.degree), make([]uint64, order*size)
	for a := range order {
		for b := range order {
			sums[a][b] = uint8(g.g.Add(uint64(a), uint64(b)))
			products[a][b] = uint8(g.g.Mul(uint64(a), uint64(b)))
		}
		g.splitDigits(digits[a*g.degree:], []uint64{uint64(a)})
		g.packMultiples(Wrap(g.degree, g.words, multiples[a*size:]), []uint64{uint64(a)})
	}
	g.sums, g.products, g.digits, g.multiples = sums, products, digits, multiples
}

func (g *galois) addScaled(dst, src []uint64, factor uint64) {
	switch {
	case g.products == nil:
		for j, value := range src {
			dst[j] = g.g.Add(dst[j], g.g.Mul(factor, value))
		}
	case g.p.value == 2:
		times := &g.products[factor]
		for j, value := range src {
			dst[j] ^= uint64(times[uint8(value)])
		}
	default:
		times := &g.products[factor]
		for j, value := range src {
			dst[j] = uint64(g.sums[dst[j]][times[uint8(value)]])
		}
	}
}

func (g *galois) dot(a, b []uint64) uint64 {
	var sum uint64
	switch {
	case g.products == nil:
		for j, value := range a {
			sum = g.g.Add(sum, g.g.Mul(value, b[j]))
		}
	case g.p.value == 2:
		for j, value := range a {
			sum ^= uint64(g.products[value][uint8(b[j])])
		}
	default:
		for j, value := range a {
			sum = uint64(g.sums[g.products[value][uint8(b[j])]][uint8(sum)])
		}
	}
	return sum
}

// splitDigits writes the base-p digits of each element, one after another.
func (g *galois) splitDigits(dst, elements []uint64) {
	for j, element := range elements {
		to := dst[j*g.degree:][:g.degree]
		if g.digits != nil {
			copy(to, g.digits[int(element)*g.degree:])
			continue
		}
		for i := range to {
			element, to[i] = g.p.divide(element)
		}
	}
}

// packMultiples writes t^i times the elements into row i of dst, in lanes.
func (g *galois) packMultiples(dst Mat[uint64], elements []uint64) {
	if g.multiples != nil {
		size := g.degree * g.words
		for i := range g.degree {
			row := dst.Row(i)
			for w := range g.words {
				table := g.multiples[i*g.words+w:]
				for j, element := range elements {
					row[j*g.words+w] = table[int(element)*size]
				}
			}
		}
		return
	}
	for j, element := range elements {
		for i := range g.degree {
			rest := element
			for w := range g.words {
				var word, digit uint64
				for lane := range uint(g.lanes) {
					rest, digit = g.p.divide(rest)
					word |= digit << (lane * g.laneBits)
				}
				dst.Set(i, j*g.words+w, word)
			}
			element = g.g.Mul(element, g.p.value) // the integer p encodes t
		}
	}
}

// unpack reduces the lanes of one element's words and joins the digits.
func (g *galois) unpack(words []uint64) uint64 {
	var element uint64
	weight, mask, left := uint64(1), uint64(1)<<g.laneBits-1, g.degree
	for _, word := range words {
		for range min(g.lanes, left) {
			_, digit := g.p.divide(word & mask)
			element += digit * weight
			weight *= g.p.value
			word >>= g.laneBits
		}
		left -= g.lanes
	}
	return element
}

func (g *galois) mulAdd(env *work.Env, c, a, b Mat[uint64], subtract bool) {
	if g.p.value == 2 && a.Rows >= 4 && b.Cols >= 4 {
		g.binary.mulAdd(env, c, a, b)
		return
	}
	if a.Rows < 2*g.words+4 || a.Cols < 8 || b.Cols < 4 {
		// Packing would cost more than it saves.
		mulAddByRows[uint64](g.g, g, scalarCost, env, c, a, b, subtract)
		return
	}
	width := max(16, 256/g.words)
	cost := float64(a.Rows*a.Cols) * float64(b.Cols*g.degree*g.words) / 16
	serial := env.Serial()
	env.Ranges(c.Cols, width, cost, func(left, right int) {
		for start := 0; start < a.Cols; start += galoisDepth {
			end := min(start+galoisDepth, a.Cols)
			g.mulAddBlock(serial, c.ColRange(left, right), a.ColRange(start, end), b.View(start, end, left, right), subtract)
		}
	})
}

// mulAddBlock accumulates a product of at most galoisDepth terms an entry.
func (g *galois) mulAddBlock(env *work.Env, c, a, b Mat[uint64], subtract bool) {
	const height = 240
	depth, width, rows := a.Cols*g.degree, b.Cols*g.words, min(height, a.Rows)
	buffer := getWords(depth*width + rows*(depth+width))
	defer putWords(buffer)
	multiples := Wrap(depth, width, *buffer)
	for k := range b.Rows {
		g.packMultiples(multiples.RowRange(k*g.degree, (k+1)*g.degree), b.Row(k))
	}
	for top := 0; top < a.Rows; top += height {
		count := min(height, a.Rows-top)
		digits := Wrap(count, depth, (*buffer)[depth*width:])
		sums := Wrap(count, width, (*buffer)[depth*width+rows*depth:][:count*width])
		clear(sums.Data)
		for i := range count {
			g.splitDigits(digits.Row(i), a.Row(top+i))
		}
		g.inner.mulAdd(env, sums, digits, multiples, false)
		for i := range count {
			row := sums.Row(i)
			for j := range c.Cols {
				row[j] = g.unpack(row[j*g.words:][:g.words])
			}
			sign := uint64(1)
			if subtract {
				sign = g.p.value - 1
			}
			g.addScaled(c.Row(top+i), row[:c.Cols], sign)
		}
	}
}
