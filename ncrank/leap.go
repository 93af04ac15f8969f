package ncrank

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// A Wong sequence that gains one vector a round, as a pencil's does, reads whole
// matrices for each vector and waits on memory. After enough such rounds it is
// cheaper to leap: to take one step as a linear map T, and to add the vectors
// w, T·w, T²·w, … in blocks. T solves with B, and multiplies one part of the
// solution by a random element of the space. If the sequence stays inside the
// image of B, then T keeps its limit, so the iterates never overshoot.

const leapBlock = 16

// leap adds to the known part the iterates of a random vector of it, for as
// long as they are new.
func (s *search[E]) leap(q *sequence[E]) {
	e, rows, known := s.e, q.space.Rows, q.known
	s.report("leaping along the Wong sequence")
	scalars := linalg.Point[E]{Size: 1, Vars: q.space.Used()}
	scalars.Entries = e.Blank(1, len(scalars.Vars)).Data
	block, weights := e.Zeros(leapBlock, rows), e.Blank(1, known.Dim())
	s.randomize(scalars.Entries)
	s.randomize(weights.Data)
	linalg.Combine(known, block.RowRange(0, 1), weights)
	t := &stepMap[E]{sequence: q, element: q.space.Evaluate(e, scalars)}
	t.iterate(block, 0)
	next := func() { t.iterate(block, leapBlock-1) }
	if len(q.space.Dense) > 0 {
		// A dense step is slow too, so a power of T makes a whole block at once
		// (Keller-Gehrig, 1985).
		power := t.power()
		next = func() { block = e.Product(block, power) }
	}
	for before := -leapBlock; known.Dim() >= before+leapBlock-1 && known.Dim() <= q.rank/q.size; next() {
		before = known.Dim()
		known.Add(linalg.Vectors[E]{Dense: block})
	}
}

// stepMap is T.
type stepMap[E any] struct {
	*sequence[E]
	element         linalg.Vectors[E]
	solutions, sums kernel.Scratch[E]
}

// apply overwrites each row of dst with T times that row of src.
func (t *stepMap[E]) apply(dst, src kernel.Mat[E]) {
	e, count, cols := t.e, src.Rows, t.space.Cols
	w, x := t.targets.Mat(e, count*t.width, src.Cols), t.choices.Mat(e, cols, count*t.width)
	kernel.Fill(w, e.Zero())
	kernel.Fill(x, e.Zero())
	firsts := make([]int, count)
	for i := range firsts {
		firsts[i] = i * t.width
		copy(w.Row(firsts[i]), src.Row(i))
	}
	// A vector need not lie in the image of B. A dense solver is linear all the
	// same, so it is right on those combinations that do.
	t.solve(x, w)
	part, product := t.solutions.Mat(e, cols, count), t.sums.Mat(e, src.Cols, count)
	kernel.CopyCols(part, x, firsts)
	kernel.Fill(product, e.Zero())
	linalg.MulAdd(e, t.element, product, part)
	kernel.CopyTranspose(dst, product)
}

// iterate fills the later rows of block with the iterates of one of its rows,
// which becomes the first.
func (t *stepMap[E]) iterate(block kernel.Mat[E], from int) {
	copy(block.Row(0), block.Row(from))
	for i := 1; i < block.Rows; i++ {
		t.apply(block.RowRange(i, i+1), block.RowRange(i-1, i))
	}
}

// power returns the matrix that takes a row vector leapBlock steps on.
func (t *stepMap[E]) power() kernel.Mat[E] {
	e, rows := t.e, t.space.Rows
	power, spare := e.Identity(rows), e.Blank(rows, rows)
	for top := 0; top < rows; top += batchVectors {
		batch := power.RowRange(top, min(top+batchVectors, rows))
		t.apply(batch, batch)
	}
	for steps := 1; steps < leapBlock; steps *= 2 {
		kernel.Fill(spare, e.Zero())
		e.MulAdd(spare, power, power)
		power, spare = spare, power
	}
	return power
}
