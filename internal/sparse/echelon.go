package sparse

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// row is a sparse vector with storage of its own.
type row[E any] struct {
	index []int32
	value []E
}

// Echelon keeps an echelon form of a growing set of sparse row vectors.
type Echelon[E any] struct {
	e       *kernel.Engine[E]
	rowOf   []int32  // for each column, 1 + the row whose pivot it is, or 0
	pivots  []int    // of each row; the entry there is one
	tails   []row[E] // the other entries of each row
	entries int
	reduced bool // no tail has an entry in a pivot column
	sum     *Accumulator[E]
	pending minHeap // pivot columns still to clear from sum
	buffer  *Matrix[E]
}

// NewEchelon returns the empty form for vectors of length n.
func NewEchelon[E any](e *kernel.Engine[E], n int) *Echelon[E] {
	return &Echelon[E]{e: e, rowOf: make([]int32, n), reduced: true, sum: NewAccumulator(e, n), buffer: New[E](n)}
}

// Dim returns the number of independent vectors so far.
func (f *Echelon[E]) Dim() int { return len(f.pivots) }

// Entries returns the number of stored nonzeros beside the pivots.
func (f *Echelon[E]) Entries() int { return f.entries }

// Add includes one vector.
func (f *Echelon[E]) Add(index []int32, value []E) {
	index, value = f.residual(index, value)
	if len(index) == 0 {
		return
	}
	tail := row[E]{slices.Clone(index[1:]), slices.Clone(value[1:])}
	if len(tail.index) > 0 {
		f.e.Scale(tail.value, f.e.Inv(value[0]))
	}
	f.pivots, f.tails = append(f.pivots, int(index[0])), append(f.tails, tail)
	f.rowOf[index[0]] = int32(len(f.pivots))
	f.grow(len(tail.index))
	f.reduced = false
}

func (f *Echelon[E]) grow(entries int) {
	f.entries += entries
	f.e.Env.Reserve("a sparse basis", Bytes(f.e, f.entries))
}

// residual clears every pivot column from a vector, leftmost first. The
// result is valid until the next call.
func (f *Echelon[E]) residual(index []int32, value []E) ([]int32, []E) {
	e, sum := f.e, f.sum
	for k, col := range index {
		f.note(col)
		sum.Add(col, value[k])
	}
	for len(f.pending) > 0 {
		col := f.pending.pop()
		if e.IsZero(sum.value[col]) {
			continue
		}
		tail := f.tails[f.rowOf[col]-1]
		if len(tail.index) > 0 {
			e.Env.Check()
			for _, next := range tail.index {
				f.note(next)
			}
			sum.AddRow(tail.index, tail.value, e.Neg(sum.value[col]))
		}
		sum.value[col] = e.Zero()
	}
	b := f.buffer
	b.Start, b.Index, b.Value = b.Start[:1], b.Index[:0], b.Value[:0]
	sum.Flush(b)
	return b.Row(0)
}

// note queues a pivot column that is about to enter the sum.
func (f *Echelon[E]) note(col int32) {
	if f.rowOf[col] != 0 && !f.sum.present[col] {
		f.pending.push(col)
	}
}

// Reduce clears the pivot columns from every other row. That also shortens
// the work of later vectors.
func (f *Echelon[E]) Reduce() {
	if f.reduced {
		return
	}
	isPivot := func(col int32) bool { return f.rowOf[col] != 0 }
	for _, number := range slices.Backward(f.rowOf) {
		if number == 0 {
			continue
		}
		if tail := &f.tails[number-1]; slices.ContainsFunc(tail.index, isPivot) {
			index, value := f.residual(tail.index, tail.value)
			f.grow(len(index) - len(tail.index))
			tail.index, tail.value = append(tail.index[:0], index...), append(tail.value[:0], value...)
		}
	}
	f.reduced = true
}

// Form returns the reduced echelon form: the pivot columns and the other
// columns, both ascending, and the entries in the other columns.
func (f *Echelon[E]) Form() (pivots, free []int, tail *Matrix[E]) {
	f.Reduce()
	pivots, free, position := splitColumns(f.rowOf, f.Dim())
	tail = New[E](len(free))
	for _, pivot := range pivots {
		stored := f.tails[f.rowOf[pivot]-1]
		for k, col := range stored.index {
			tail.Put(position[col], stored.value[k])
		}
		tail.EndRow()
	}
	return pivots, free, tail
}

// splitColumns returns the dim columns that have a row, the others, and the number of each of those among them.
//
//go:noinline
func splitColumns(rowOf []int32, dim int) (pivots, free []int, position []int32) {
	pivots, free, position = make([]int, 0, dim), make([]int, 0, len(rowOf)-dim), make([]int32, len(rowOf))
	for col, number := range rowOf {
		if number == 0 {
			position[col] = int32(len(free))
			free = append(free, col)
		} else {
			pivots = append(pivots, col)
		}
	}
	return pivots, free, position
}

// minHeap gives up its least column first. container/heap would allocate for each.
type minHeap []int32

//go:noinline
func (h *minHeap) push(col int32) {
	heap := append(*h, col)
	for i := len(heap) - 1; i > 0 && heap[(i-1)/2] > heap[i]; i = (i - 1) / 2 {
		heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
	}
	*h = heap
}

func (h *minHeap) pop() int32 {
	heap, last := *h, len(*h)-1
	least := heap[0]
	heap[0], heap = heap[last], heap[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1] < heap[child] {
			child++
		}
		if heap[i] <= heap[child] {
			break
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
	*h = heap
	return least
}
