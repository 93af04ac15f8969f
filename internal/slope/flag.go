package slope

import (
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
)

// Flag is a basis, by rows, with a height for each vector. The zero value is the
// flag of a vertex that needs none.
type Flag[E any] struct {
	Basis   kernel.Mat[E]
	Heights []*big.Int
}

// A frame is a flag that is being moved. Its rows stay in place.
type frame[E any] struct {
	Flag[E]
	order   []int         // the rows, highest first
	dual    kernel.Mat[E] // row i reads off the coordinate of basis vector i
	hasDual bool
}

// newFrame returns a frame with a copy of f.
func newFrame[E any](e *kernel.Engine[E], f Flag[E]) *frame[E] {
	own := &frame[E]{order: dense.Count(len(f.Heights))}
	own.Basis = e.Clone(f.Basis)
	own.Heights = zeros(len(f.Heights))
	// One array holds the digits of all heights, with room for each to grow.
	room := 0
	for _, height := range f.Heights {
		room = max(room, len(height.Bits())+2)
	}
	e.Env.Reserve("the heights", 8*float64(room)*float64(len(f.Heights)))
	digits := make([]big.Word, room*len(f.Heights))
	for i, height := range f.Heights {
		own.Heights[i].SetBits(digits[i*room : i*room : (i+1)*room]).Set(height)
	}
	own.sort()
	return own
}

func zeros(n int) []*big.Int {
	values, pointers := make([]big.Int, n), make([]*big.Int, n)
	for i := range values {
		pointers[i] = &values[i]
	}
	return pointers
}

func (f *frame[E]) clone(e *kernel.Engine[E]) *frame[E] {
	own := newFrame(e, f.Flag)
	if f.hasDual {
		own.dual, own.hasDual = e.Clone(f.dual), true
	}
	return own
}

func (f *frame[E]) sort() {
	slices.SortStableFunc(f.order, func(i, k int) int { return f.Heights[k].Cmp(f.Heights[i]) })
}

// invert makes the dual basis current, and reports whether there is one.
func (f *frame[E]) invert(e *kernel.Engine[E]) bool {
	if n := f.Basis.Rows; !f.hasDual {
		f.dual = e.Zeros(n, n)
		f.hasDual = dense.Factor(e, e.Transpose(f.Basis)).Solve(f.dual, e.Identity(n))
	}
	return f.hasDual
}

// add adds factor times basis vector k to basis vector i.
func (f *frame[E]) add(e *kernel.Engine[E], i, k int, factor E) {
	e.AddScaled(f.Basis.Row(i), f.Basis.Row(k), factor)
	if f.hasDual {
		e.AddScaled(f.dual.Row(k), f.dual.Row(i), e.Neg(factor))
	}
}

// A mover holds the buffers that the moves on frames reuse.
type mover[E any] struct {
	e                            *kernel.Engine[E]
	images, readers, coordinates kernel.Scratch[E]
	owners                       []int
	inverses                     []E
}

func (m *mover[E]) product(buffer *kernel.Scratch[E], a, b kernel.Mat[E]) kernel.Mat[E] {
	c := buffer.Mat(m.e, a.Rows, b.Cols)
	kernel.Fill(c, m.e.Zero())
	// With so few entries, packing for the tiled product takes longer than it saves.
	const small = 100
	if a.Rows*a.Cols > small {
		m.e.MulAdd(c, a, b)
		return c
	}
	for i := range a.Rows {
		for k, factor := range a.Row(i) {
			m.e.AddScaled(c.Row(i), b.Row(k), factor)
		}
	}
	return c
}

// eliminate takes a row for each basis vector of f, from the highest down, and
// subtracts earlier rows from it until it is zero or ends in a column where no
// other does. The basis follows, which leaves the flag as it is. The result has,
// for each column, the row that ends there or −1, and is valid until the next call.
func (m *mover[E]) eliminate(f *frame[E], rows kernel.Mat[E]) (owners []int) {
	e := m.e
	m.owners = slices.Grow(m.owners[:0], rows.Cols)[:rows.Cols]
	m.inverses = slices.Grow(m.inverses[:0], rows.Cols)[:rows.Cols]
	for j := range m.owners {
		m.owners[j] = -1
	}
	for _, i := range f.order {
		e.Env.Check()
		row := rows.Row(i)
		for j := len(row) - 1; j >= 0; j-- {
			if e.IsZero(row[j]) {
				continue
			}
			owner := m.owners[j]
			if owner < 0 {
				m.owners[j], m.inverses[j] = i, e.Inv(row[j])
				break
			}
			factor := e.Neg(e.Mul(row[j], m.inverses[j]))
			e.AddScaled(row[:j+1], rows.Row(owner), factor)
			f.add(e, i, owner, factor)
		}
	}
	return m.owners
}

// drain lowers the highest vectors of f whose images under path are independent.
// The other basis vectors come to span the kernel.
func (m *mover[E]) drain(f *frame[E], path kernel.Mat[E], depth *big.Int) {
	f.hasDual = false
	for _, i := range m.eliminate(f, m.product(&m.images, f.Basis, path)) {
		if i >= 0 {
			f.Heights[i].Sub(f.Heights[i], depth)
		}
	}
	f.sort()
}

// match changes the bases of two frames, but not their flags, so that a linear map
// sends each vector of the first to zero or to a multiple of its own vector of the
// second. images holds the images of the basis of from. It calls pair with the two
// rows of each match.
func (m *mover[E]) match(from, to *frame[E], images kernel.Mat[E], pair func(i, k int)) {
	e, n := m.e, to.Basis.Rows
	to.invert(e)
	readers := m.readers.Mat(e, n, n)
	for j, k := range to.order {
		for l, value := range to.dual.Row(k) {
			readers.Set(l, j, value)
		}
	}
	// The columns run from the highest vector to the lowest, so a row ends at the
	// coordinate that gives it its height.
	coordinates := m.product(&m.coordinates, images, readers)
	for j, i := range slices.Backward(m.eliminate(from, coordinates)) {
		if i < 0 {
			continue
		}
		for l, value := range coordinates.Row(i)[:j] {
			if !e.IsZero(value) {
				to.add(e, to.order[j], to.order[l], e.Mul(value, m.inverses[j]))
			}
		}
		pair(i, to.order[j])
	}
}

var one = big.NewInt(1)

// slide gives each vector that is higher than its image, and that image, their
// mean height. It rounds up, which can only raise the height of a subspace.
func (m *mover[E]) slide(from, to *frame[E], arrow kernel.Mat[E]) {
	highest, lowest := from.Heights[from.order[0]], to.Heights[to.order[len(to.order)-1]]
	if highest.Cmp(lowest) <= 0 {
		return
	}
	m.match(from, to, m.product(&m.images, from.Basis, arrow), func(i, k int) {
		if high, low := from.Heights[i], to.Heights[k]; high.Cmp(low) > 0 {
			high.Add(high, low).Add(high, one).Rsh(high, 1)
			low.Set(high)
		}
	})
	from.sort()
	to.sort()
}

// rises gives before a basis in common with after, and returns how much higher
// each of its vectors is in after.
func (m *mover[E]) rises(before, after *frame[E]) []*big.Int {
	rises := zeros(len(before.Heights))
	m.match(before, after, before.Basis, func(i, k int) { rises[i].Sub(after.Heights[k], before.Heights[i]) })
	return rises
}
