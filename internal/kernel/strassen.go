package kernel

import (
	"math"
	"unsafe"

	"github.com/edmonds/edmonds/internal/work"
)

// strassenMargin is how many times the multiplications that a level saves must
// outweigh its additions. Tests force it, and strassenFloor, to extremes.
var strassenMargin = 2.0

// strassenFloor is the least dimension of a half: smaller tiles run well below their peak.
var strassenFloor = 512

// strassen multiplies large matrices by Winograd's form of Strassen's recursion,
// with seven products of halves in place of eight.
type strassen[E uint16 | uint64] struct {
	env       *work.Env
	minusOne  E
	addScaled func(dst, src []E, factor E)
	classical func(env *work.Env, c, a, b Mat[E], subtract bool)
	// ratio is the time to add two entries of matrices in memory, over that of one multiply-add in a tile.
	ratio float64
}

// halves returns the shape of the seven products, or zeros if they do not pay.
func (s *strassen[E]) halves(rows, depth, cols int) (m, k, n int) {
	if min(rows, depth, cols) < 2*strassenFloor {
		return 0, 0, 0
	}
	whole := min(32, strassenFloor) // vectors, so that only the last columns have ragged edges
	m, k, n = rows/2, depth/2/whole*whole, cols/2/whole*whole
	a, b, c := float64(m)*float64(k), float64(k)*float64(n), float64(m)*float64(n)
	worthwhile := a*float64(n) >= strassenMargin*s.ratio*(6*a+6*b+8*c)
	if !worthwhile || !s.env.Allows((a+b)*float64(unsafe.Sizeof(s.minusOne))) || a+b > math.MaxInt/8 {
		return 0, 0, 0
	}
	return m, k, n
}

// mulAdd adds a·b to c, or subtracts it.
func (s *strassen[E]) mulAdd(c, a, b Mat[E], subtract bool) {
	m, k, n := s.halves(c.Rows, a.Cols, c.Cols)
	if m == 0 {
		s.classical(s.env, c, a, b, subtract)
		return
	}
	s.mulAddQuarters(quarters(c, m, n), quarters(a, m, k), quarters(b, k, n), subtract)
	if 2*k < a.Cols {
		s.classical(s.env, c.View(0, 2*m, 0, 2*n), a.View(0, 2*m, 2*k, a.Cols), b.View(2*k, b.Rows, 0, 2*n), subtract)
	}
	if 2*n < c.Cols {
		s.classical(s.env, c.View(0, 2*m, 2*n, c.Cols), a.RowRange(0, 2*m), b.ColRange(2*n, b.Cols), subtract)
	}
	if 2*m < c.Rows {
		s.classical(s.env, c.RowRange(2*m, c.Rows), a.RowRange(2*m, a.Rows), b, subtract)
	}
}

func quarters[E any](m Mat[E], rows, cols int) (parts [2][2]Mat[E]) {
	for i := range parts {
		for j := range parts[i] {
			parts[i][j] = m.View(i*rows, (i+1)*rows, j*cols, (j+1)*cols)
		}
	}
	return parts
}

// mulAddQuarters is one level. Some products belong to several quarters of c. To
// add P to both X and Y with no room for P, it takes X from Y, adds P to X, and
// adds X back to Y. So only the sums of quarters of a and of b need memory.
func (s *strassen[E]) mulAddQuarters(c, a, b [2][2]Mat[E], subtract bool) {
	m, k, n := a[0][0].Rows, a[0][0].Cols, b[0][0].Cols
	buffer := getWords(((m*k+k*n)*int(unsafe.Sizeof(s.minusOne)) + 7) / 8)
	defer putWords(buffer)
	entries := unsafe.Slice((*E)(unsafe.Pointer(&(*buffer)[0])), m*k+k*n)
	x, y := Wrap(m, k, entries), Wrap(k, n, entries[m*k:])
	add := func(dst, first, second Mat[E]) { s.combine(dst, first, second, 1) }
	sub := func(dst, first, second Mat[E]) { s.combine(dst, first, second, s.minusOne) }

	// From here on, what c[0][1] gains goes to c[1][1] too.
	sub(c[1][1], c[1][1], c[0][1])
	add(x, a[1][0], a[1][1])
	sub(y, b[0][1], b[0][0])
	s.mulAdd(c[0][1], x, y, subtract)

	// And now to c[1][0] as well. The first product goes to all four.
	sub(c[1][0], c[1][0], c[0][1])
	sub(c[0][1], c[0][1], c[0][0])
	s.mulAdd(c[0][0], a[0][0], b[0][0], subtract)
	add(c[0][1], c[0][1], c[0][0])
	sub(x, x, a[0][0])
	sub(y, y, b[1][1])
	s.mulAdd(c[0][1], x, y, !subtract)
	add(c[1][0], c[1][0], c[0][1])
	add(c[1][1], c[1][1], c[0][1])

	// Three products go to one quarter each.
	sub(x, x, a[0][1])
	s.mulAdd(c[0][1], x, b[1][1], !subtract)
	add(y, y, b[1][0])
	s.mulAdd(c[1][0], a[1][1], y, subtract)
	s.mulAdd(c[0][0], a[0][1], b[1][0], subtract)

	// The last goes to the lower two.
	sub(c[1][1], c[1][1], c[1][0])
	sub(x, a[0][0], a[1][0])
	sub(y, b[1][1], b[0][1])
	s.mulAdd(c[1][0], x, y, subtract)
	add(c[1][1], c[1][1], c[1][0])
}

// combine sets dst to first + factor·second. dst may be first.
func (s *strassen[E]) combine(dst, first, second Mat[E], factor E) {
	cost := float64(dst.Rows) * float64(dst.Cols) * float64(unsafe.Sizeof(factor)) / 10
	s.env.Ranges(dst.Rows, 64, cost, func(top, bottom int) {
		for i := top; i < bottom; i++ {
			if &dst.Data[0] != &first.Data[0] {
				copy(dst.Row(i), first.Row(i))
			}
			s.addScaled(dst.Row(i), second.Row(i), factor)
		}
	})
}
