package linalg

import (
	"iter"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Point substitutes a Size×Size matrix for each variable: for Vars[k], the
// k-th run of Size² Entries, row by row; for the others, zero; and for the
// constant term, the identity. Vars ascends.
type Point[E any] struct {
	Size    int
	Vars    []int
	Entries []E
}

// nonzeros yields the nonzeros of the k-th matrix, or of the identity for k < 0.
func nonzeros[E any](e *kernel.Engine[E], p Point[E], k int, one E) iter.Seq2[[2]int, E] {
	return func(yield func([2]int, E) bool) {
		d := p.Size
		if k < 0 {
			for i := 0; i < d && yield([2]int{i, i}, one); i++ {
			}
			return
		}
		for n, value := range p.Entries[k*d*d:][:d*d] {
			if !e.IsZero(value) && !yield([2]int{n / d, n % d}, value) {
				return
			}
		}
	}
}

// Evaluate returns Σ X_i ⊗ A_i, a Size×Size grid of blocks in the shape of s,
// in the storage that suits it.
func (s *Space[E]) Evaluate(e *kernel.Engine[E], p Point[E]) Vectors[E] {
	d, one := p.Size, e.One()
	size := float64(d) * float64(d)
	e.Env.Reserve("the blow-up", 100*float64(d)*float64(s.Rows+s.Cols))
	e.Env.Index("the order of the blow-up", float64(d)*float64(max(s.Rows, s.Cols)))
	count := 0.0
	for _, k := range substituted(s.Sparse.Var, p.Vars) {
		if count += size; k < 0 {
			count += float64(d) - size
		}
	}
	area := size * float64(s.Rows) * float64(s.Cols)
	if len(s.Dense) == 0 && area > 1024 && 16*count < area {
		e.Env.Reserve("the blow-up", count*(sparse.Bytes(e, 1)+32))
		entries := make([]Term[E], 0, int(count))
		s.scatter(e, p, func(row, col int, value E) {
			entries = append(entries, Term[E]{Row: row, Col: col, Coef: value})
		})
		return Vectors[E]{Sparse: Assemble(e, d*s.Rows, d*s.Cols, entries)}
	}
	m := e.Zeros(d*s.Rows, d*s.Cols)
	type summand struct {
		source, target kernel.Mat[E]
		factor         E
	}
	var summands []summand
	for _, c := range s.Dense {
		k, ok := slices.BinarySearch(p.Vars, c.Var)
		if c.Var == Constant {
			k = -1
		} else if !ok {
			continue
		}
		for at, factor := range nonzeros(e, p, k, one) {
			target := m.View(at[0]*s.Rows, (at[0]+1)*s.Rows, at[1]*s.Cols, (at[1]+1)*s.Cols)
			summands = append(summands, summand{c.Mat, target, factor})
		}
	}
	perRow := len(summands) * s.Cols
	e.Env.Ranges(s.Rows, 1+(1<<16)/(1+perRow), 2*e.Cost(float64(perRow)*float64(s.Rows)), func(top, bottom int) {
		for i := top; i < bottom; i++ {
			for _, term := range summands {
				e.AddScaled(term.target.Row(i), term.source.Row(i), term.factor)
			}
		}
	})
	s.scatter(e, p, func(row, col int, value E) { m.Set(row, col, e.Add(m.At(row, col), value)) })
	return Vectors[E]{Dense: m}
}

// scatter passes add each summand that the sparse terms contribute.
func (s *Space[E]) scatter(e *kernel.Engine[E], p Point[E], add func(row, col int, value E)) {
	t, one := s.Sparse, e.One()
	for n, k := range substituted(t.Var, p.Vars) {
		e.Env.Check()
		for at, factor := range nonzeros(e, p, k, one) {
			value := t.Coef[n]
			if k >= 0 && !e.Equal(factor, one) {
				value = e.Mul(factor, value)
			}
			add(at[0]*s.Rows+int(t.Row[n]), at[1]*s.Cols+int(t.Col[n]), value)
		}
	}
}

// substituted yields each term whose variable is vars[k], with k, and each
// constant term, with −1.
func substituted(ofTerms []int32, vars []int) iter.Seq2[int, int] {
	return func(yield func(term, k int) bool) {
		k := 0
		for n, variable := range ofTerms {
			for k < len(vars) && vars[k] < int(variable) {
				k++
			}
			if variable == Constant && !yield(n, -1) || k < len(vars) && vars[k] == int(variable) && !yield(n, k) {
				return
			}
		}
	}
}
