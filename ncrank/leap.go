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
// long as they are new. It takes a search and a sequence over words, and is not
// generic, so that it is compiled once.
//
//go:noinline
func leap(anySearch, anySequence any) {
	s, q := anySearch.(*search[uint64]), anySequence.(*sequence[uint64])
	e, rows, known := s.e, q.space.Rows, q.known
	s.report("leaping along the Wong sequence")
	scalars := linalg.Point[uint64]{Size: 1, Vars: q.space.Used()}
	scalars.Entries = e.Blank(1, len(scalars.Vars)).Data
	block, weights := e.Zeros(leapBlock, rows), e.Blank(1, known.Dim())
	s.randomize(scalars.Entries)
	s.randomize(weights.Data)
	linalg.Combine(known, block.RowRange(0, 1), weights)
	t := &stepMap{sequence: q, element: q.space.Evaluate(e, scalars)}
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
		known.Add(linalg.Vectors[uint64]{Dense: block})
	}
}

// stepMap is T.
type stepMap struct {
	*sequence[uint64]
	element         linalg.Vectors[uint64]
	solutions, sums kernel.Scratch[uint64]
}

// apply overwrites each row of dst with T times that row of src.
func (t *stepMap) apply(dst, src kernel.Mat[uint64]) {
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
func (t *stepMap) iterate(block kernel.Mat[uint64], from int) {
	copy(block.Row(0), block.Row(from))
	for i := 1; i < block.Rows; i++ {
		t.apply(block.RowRange(i, i+1), block.RowRange(i-1, i))
	}
}

// power returns the matrix that takes a row vector leapBlock steps on.
func (t *stepMap) power() kernel.Mat[uint64] {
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
