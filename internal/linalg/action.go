package linalg

import "github.com/edmonds/edmonds/internal/kernel"

// The constant term acts here as one more coefficient.

// Image returns the span of A·u over all coefficients A and all u in domain.
func (s *Space[E]) Image(e *kernel.Engine[E], domain Subspace[E]) Subspace[E] {
	return RowSpace(e, s.Rows, s.products(e, domain, false))
}

// Preimage returns the vectors that every coefficient sends into target.
func (s *Space[E]) Preimage(e *kernel.Engine[E], target Subspace[E]) Subspace[E] {
	return Kernel(e, s.Cols, s.products(e, Annihilator(e, target), true))
}

// Maps reports whether every coefficient sends domain into target.
func Maps[E any](e *kernel.Engine[E], s *Space[E], domain, target Subspace[E]) bool {
	if len(s.Dense) > 0 || !IsCoordinate(e, domain) || !IsCoordinate(e, target) {
		return Contains(e, target, s.products(e, domain, false))
	}
	from, to := Marks(domain), Marks(target)
	for k, col := range s.Sparse.Col {
		if from[col] && !to[s.Sparse.Row[k]] {
			return false
		}
	}
	return true
}

// products yields vectors that span the images of u under the coefficients,
// or under their transposes.
//
//go:noinline
func (s *Space[E]) products(e *kernel.Engine[E], u Subspace[E], transposed bool) Source[E] {
	return func(yield func(Vectors[E]) bool) {
		if u.Dim() == 0 {
			return
		}
		if len(s.Dense) > 0 && !s.denseProducts(e, u, transposed, yield) || s.Sparse.Len() == 0 {
			return
		}
		terms, length := s.Sparse, s.Rows
		if transposed {
			terms, length = terms.transpose(), s.Cols
		}
		terms.images(e, length, Vectors[E]{Sparse: integralBasis(e, u)}, yield)
	}
}

// denseProducts multiplies by the tail of u only, since the rest of its basis
// just selects rows or columns.
func (s *Space[E]) denseProducts(e *kernel.Engine[E], u Subspace[E], transposed bool, yield func(Vectors[E]) bool) bool {
	tail := AsDense(e, u.Tail)
	var selected, rest, flipped kernel.Mat[E]
	if transposed {
		selected, rest = e.Blank(u.Dim(), s.Cols), e.Blank(len(u.Free), s.Cols)
	} else {
		selected, rest = e.Blank(s.Rows, u.Dim()), e.Blank(s.Rows, len(u.Free))
		tail, flipped = e.Transpose(tail), e.Blank(u.Dim(), s.Rows)
	}
	for _, c := range s.Dense {
		product := selected
		if transposed {
			kernel.CopyRows(selected, c.Mat, u.Pivots)
			kernel.CopyRows(rest, c.Mat, u.Free)
			e.MulAdd(selected, tail, rest)
		} else {
			kernel.CopyCols(selected, c.Mat, u.Pivots)
			kernel.CopyCols(rest, c.Mat, u.Free)
			e.MulAdd(selected, rest, tail)
			kernel.CopyTranspose(flipped, selected)
			product = flipped
		}
		if !yield(Vectors[E]{Dense: product}) {
			return false
		}
	}
	return true
}

// Pusher applies a space to batch after batch of vectors, reusing its buffers.
type Pusher[E any] struct {
	product, images, flipped kernel.Scratch[E]
}

// Push adds to span the images of the columns of x under every coefficient.
func (p *Pusher[E]) Push(e *kernel.Engine[E], s *Space[E], x kernel.Mat[E], span *Span[E]) {
	// Several coefficients share a batch, so that elimination works on blocks.
	batch := max(1, 256/max(1, x.Cols))
	for rest := s.Dense; len(rest) > 0 && span.Dim() < s.Rows; rest = rest[min(batch, len(rest)):] {
		images := p.images.Mat(e, min(batch, len(rest))*x.Cols, s.Rows)
		for n, c := range rest[:min(batch, len(rest))] {
			product := p.product.Mat(e, s.Rows, x.Cols)
			kernel.Fill(product, e.Zero())
			e.MulAdd(product, c.Mat, x)
			kernel.CopyTranspose(images.RowRange(n*x.Cols, (n+1)*x.Cols), product)
		}
		span.Add(Vectors[E]{Dense: images})
	}
	if s.Sparse.Len() > 0 {
		vectors := p.flipped.Mat(e, x.Cols, x.Rows)
		kernel.CopyTranspose(vectors, x)
		s.Sparse.images(e, s.Rows, Vectors[E]{Dense: vectors}, func(images Vectors[E]) bool {
			span.Add(images)
			return span.Dim() < s.Rows
		})
	}
}
