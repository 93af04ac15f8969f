package ncrank

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// A Wong sequence that gains one vector a round, as a pencil's does, reads whole
// matrices for each vector and waits on memory. After enough such rounds it is
// cheaper to leap: to form one step as a matrix T, and to make the vectors
// w, T·w, T²·w, … in blocks, with a power of T (Keller-Gehrig, 1985).

const leapBlock = 16

// leapAfter gives the slow rounds that cost about a fifth of a leap. Tests
// force it to extremes.
var leapAfter = func(rows int) int { return max(24, rows/32) }

// leap adds to the known part the iterates of a random vector of it, for as long as they
// are new. T solves with B, and multiplies one part of the solution by a random
// element of the space. If the sequence stays inside the image of B, then T
// keeps its limit, so the iterates never overshoot.
func (s *search[E]) leap(q *sequence[E]) {
	e, rows, image := s.e, q.space.Rows, q.known
	s.report("leaping along the Wong sequence")
	power := s.stepMatrix(q)
	block, next, weights := e.Zeros(leapBlock, rows), e.Blank(leapBlock, rows), e.Blank(1, image.Dim())
	s.randomize(weights.Data)
	image.Combine(block.RowRange(0, 1), weights)
	spare := e.Blank(rows, rows)
	for known := 1; known < leapBlock; known *= 2 {
		e.MulAdd(block.RowRange(known, 2*known), block.RowRange(0, known), power)
		spare.Fill(e.Zero())
		e.MulAdd(spare, power, power)
		power, spare = spare, power
	}
	for before := -leapBlock; image.Dim() >= before+leapBlock-1 && image.Dim() <= q.rank/q.size; block, next = next, block {
		before = image.Dim()
		image.Add(linalg.Vectors[E]{Dense: block})
		next.Fill(e.Zero())
		e.MulAdd(next, block, power)
	}
}

// stepMatrix returns the transpose of T, which acts on row vectors.
func (s *search[E]) stepMatrix(q *sequence[E]) kernel.Mat[E] {
	e, rows, cols, width := s.e, q.space.Rows, q.space.Cols, q.width
	scalars := linalg.Point[E]{Size: 1, Vars: q.space.Used()}
	scalars.Entries = e.Blank(1, len(scalars.Vars)).Data
	s.randomize(scalars.Entries)
	element, transposed := q.space.Evaluate(e, scalars).AsDense(e), e.Blank(rows, rows)
	const batch = 128
	var targets, solutions, parts, products kernel.Scratch[E]
	for top := 0; top < rows; top += batch {
		count := min(batch, rows-top)
		target, solution := targets.Mat(e, count*width, rows), solutions.Mat(e, cols, count*width)
		target.Fill(e.Zero())
		solution.Fill(e.Zero())
		firsts := make([]int, count)
		for i := range firsts {
			firsts[i] = i * width
			target.Set(firsts[i], top+i, e.One())
		}
		// Unit vectors need not lie in the image of B. The solver is linear, so
		// it is right on those of their combinations that do.
		q.solve(solution, target)
		part, product := parts.Mat(e, cols, count), products.Mat(e, rows, count)
		part.CopyCols(solution, firsts)
		product.Fill(e.Zero())
		e.MulAdd(product, element, part)
		transposed.RowRange(top, top+count).CopyTranspose(product)
	}
	return transposed
}
