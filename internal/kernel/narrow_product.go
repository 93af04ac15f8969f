package kernel

import (
	"math"
	"sync"
	"unsafe"

	"github.com/edmonds/edmonds/internal/work"
)

// One instruction multiplies two pairs of 16-bit numbers, or four pairs of bytes,
// and adds the products to a signed 32-bit lane. Call that a step. Residues are
// taken between −p/2 and p/2, and the size of p decides what a step holds:
//
//   - below 2^8, four terms of the sum, as bytes;
//   - below 2^13, two terms;
//   - below 2^16, one term. Two whole products would already fill the lane, so a is
//     cut into signed limbs a₀ + 256·a₁, which meet the residues of b and of 256·b.
//     Then 256 steps reach at most 256·2·128·32760, which leaves room below 2^31
//     for an entry of c.
//
// The quotient of a sum by p is below 2^20, so single-precision floats find it to
// within one.

const (
	// narrowSteps and narrowWidth bound a packed block of b, which then takes half a megabyte.
	narrowSteps, narrowWidth = 256, 512
	// narrowStripStride is the distance between the rows of a packed strip of a.
	// The assembly generator has the same constant.
	narrowStripStride = narrowSteps + 16
	// narrowDepth bounds the terms of a block.
	narrowDepth = 4 * narrowSteps
)

// packer packs down × across vectors of src. Its distances are in bytes: stride is
// between two rows of src, and the others are what each move adds to a pointer.
type packer func(dst *uint32, dstDown, dstAcross int, src *uint16, stride, srcDown, down, across int, constants *uint16)

// narrowScheme says how a tier forms the sums of products of 16-bit residues.
type narrowScheme struct {
	rows, cols   int // of a tile, which is one vector wide
	terms        int // in a step
	depth        int // terms that a tile can sum without overflow
	strip, panel packer
	// tile adds a product to so many rows of c. stride is in bytes, and sums is scratch.
	tile func(c *uint16, stride, rows int, strip, panel *uint32, steps int, sums *uint32, constants *uint16)
}

// narrowSpace is the memory of one task. Operands that are words, or that do not
// end at the edge of a vector, pass through a, b and c.
type narrowSpace struct {
	block     [narrowSteps * narrowWidth]uint32
	strip     [maxTileRows * narrowStripStride]uint32
	sums      [maxTileRows * 32]uint32
	a         [maxTileRows * narrowDepth]uint16
	b         [16 * narrowWidth]uint16
	c         [maxTileRows * narrowWidth]uint16
	constants laneConstants
}

var narrowSpaces = sync.Pool{New: func() any { return new(narrowSpace) }}

func (k *narrow) mulAdd(env *work.Env, c, a, b Mat[uint16], subtract bool) {
	if min(a.Rows, a.Cols, b.Cols) < 2*strassenFloor {
		mulAddNarrow(k, env, c, a, b, subtract)
		return
	}
	s := strassen[uint16]{env: env, minusOne: k.Neg(1), addScaled: k.addScaled}
	s.ratio = wordSumTime / 6 / k.productTime() // a quarter of the bytes, and more often in the cache
	s.classical = func(env *work.Env, c, a, b Mat[uint16], subtract bool) { mulAddNarrow(k, env, c, a, b, subtract) }
	s.mulAdd(c, a, b, subtract)
}

// productTime estimates the nanoseconds of one multiply-add in a large product.
func (k *narrow) productTime() float64 {
	return 12 / float64(k.scheme.terms*k.scheme.cols*k.scheme.cols)
}

func mulAddNarrow[E uint16 | uint64](k *narrow, env *work.Env, c, a, b Mat[E], subtract bool) {
	s := &k.scheme
	slices := (a.Cols + s.depth - 1) / s.depth
	depth := ((a.Cols+slices-1)/slices + 31) &^ 31
	cost := float64(c.Rows) * float64(c.Cols) * float64(a.Cols+16*s.terms) * k.productTime()
	plan := tiling{rows: s.rows, cols: 32, narrowest: narrowWidth, widest: narrowWidth, cost: cost}
	plan.run(env, c.Rows, c.Cols, func(top, bottom, left, right int) {
		w := narrowSpaces.Get().(*narrowSpace)
		defer narrowSpaces.Put(w)
		if w.constants = k.constants; subtract {
			w.constants.sign = math.MaxUint16
		}
		for start := 0; start < a.Cols; start += depth {
			env.Check()
			end := min(start+depth, a.Cols)
			packPanels(s, w, b.View(start, end, left, right))
			sweepPanels(s, w, c.View(top, bottom, left, right), a.View(top, bottom, start, end))
		}
	})
}

// packPanels lays b out in panels of a tile's width, each panel step by step.
func packPanels[E uint16 | uint64](s *narrowScheme, w *narrowSpace, b Mat[E]) {
	const band = 16
	steps := (b.Rows + s.terms - 1) / s.terms
	for top := 0; top < b.Rows; top += band {
		rows := b.RowRange(top, min(top+band, b.Rows))
		down := (rows.Rows + s.terms - 1) / s.terms
		from, _ := stage(w.b[:], rows, down*s.terms, s.cols)
		to, stride, across := &w.block[top/s.terms*s.cols], 2*from.Stride, from.Cols/s.cols
		s.panel(to, 4*s.cols, 4*s.cols*steps, &from.Data[0], stride, s.terms*stride, down, across, &w.constants.p)
	}
}

// sweepPanels adds to c the product of a and the packed block.
func sweepPanels[E uint16 | uint64](s *narrowScheme, w *narrowSpace, c, a Mat[E]) {
	steps, constants := (a.Cols+s.terms-1)/s.terms, &w.constants.p
	for top := 0; top < c.Rows; top += s.rows {
		rows := min(s.rows, c.Rows-top)
		from, _ := stage(w.a[:], a.RowRange(top, top+rows), rows, s.cols)
		stride, vectors, vectorBytes := 2*from.Stride, from.Cols/s.cols, 4*s.cols/s.terms
		s.strip(&w.strip[0], 4*narrowStripStride, vectorBytes, &from.Data[0], stride, stride, rows, vectors, constants)
		target := c.RowRange(top, top+rows)
		to, copied := stage(w.c[:], target, rows, s.cols)
		for left := 0; left < c.Cols; left += s.cols {
			// Memory works on a share of the next strip while the tile does.
			prefetchShare(a, top+rows, s.rows, left, s.cols, c.Cols)
			if copied {
				prefetchShare(c, top+rows, s.rows, left, s.cols, c.Cols)
			}
			s.tile(&to.Data[left], 2*to.Stride, rows, &w.strip[0], &w.block[left*steps], steps, &w.sums[0], constants)
		}
		for i := 0; copied && i < rows; i++ {
			switch row := any(target.Row(i)).(type) {
			case []uint16:
				copy(row, to.Row(i))
			case []uint64:
				widen(row, to.Row(i)[:len(row)])
			}
		}
	}
}

// prefetchShare asks for the part of so many rows of m, from top on, that is to
// their length as [at, at + length) is to the whole.
func prefetchShare[E uint16 | uint64](m Mat[E], top, rows, at, length, whole int) {
	size := int(unsafe.Sizeof(m.Data[0]))
	step := 128 / size
	if top >= m.Rows || whole < 4*length {
		return
	}
	end := min(m.Cols, (at+length)*m.Cols/whole)
	for j := (at*m.Cols/whole + step - 1) & -step; j < end; j += step {
		prefetch(unsafe.Pointer(&m.Data[top*m.Stride+j]), size*m.Stride, min(rows, m.Rows-top))
	}
}

// stage returns m with 16-bit entries, in so many rows and in whole vectors of so
// many lanes. If need be it copies m to the buffer. Added rows are zero, and
// added columns are stale: those of a meet zeros, and the others are dropped.
func stage[E uint16 | uint64](buffer []uint16, m Mat[E], rows, lanes int) (staged Mat[uint16], copied bool) {
	cols := (m.Cols + lanes - 1) & -lanes
	if short, ok := any(m).(Mat[uint16]); ok && cols == m.Cols && rows == m.Rows {
		_ = short.Row(rows - 1)
		return short, false
	}
	staged = Wrap(rows, cols, buffer[:rows*cols])
	for i := range m.Rows {
		switch row := any(m.Row(i)).(type) {
		case []uint16:
			copy(staged.Row(i), row)
		case []uint64:
			shorten(staged.Row(i), row)
		}
	}
	clear(staged.Data[m.Rows*cols:])
	return staged, true
}
