package degdet

import (
	"cmp"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/sparse"
)

// simplifyAdapted is simplify in the coordinates that the rows of the most
// costly coefficients give. It suits the columns of T, and with the space
// transposed, the rows of S.
//
// The spans that matter tend to split along those coefficients, with one
// condition from each. On dense input a condition has about n bits, and the
// ordinary echelon form multiplies up to n of them. These coordinates keep them
// apart.
func simplifyAdapted(e *kernel.Engine[uint64], s *linalg.Space[uint64], costs pricing, basis kernel.Mat[uint64], potential []*big.Int, trace io.Writer) (simple *sparse.Matrix[uint64], pivots []int) {
	n := s.Cols
	e.Env.Reserve("the change of bases", 6*float64(n)*float64(n)*e.Bytes())
	rows := costliestRows(e, s, costs, trace)
	adapted, pivots := simplify(e, e.Product(basis, e.Transpose(rows)), potential)
	columns := e.Blank(n, n)
	dense.Factor(e, rows).Solve(columns, e.Transpose(linalg.Vectors[uint64]{Sparse: adapted}.AsDense(e)))
	return sparse.FromDense(e, e.Transpose(columns)), pivots
}

// costliestRows returns a basis made of rows of the coefficients, taken greedily
// by falling cost, and names them in the trace. The space has full nc-rank, so
// there is one.
func costliestRows[E any](e *kernel.Engine[E], s *linalg.Space[E], costs pricing, trace io.Writer) kernel.Mat[E] {
	n := s.Cols
	sorted := slices.SortedFunc(coefficients(e, s), func(a, b coefficient[E]) int {
		return cmp.Or(costs.of(b.variable).Cmp(costs.of(a.variable)), a.variable-b.variable)
	})
	rows, span := e.Zeros(n, n), linalg.NewSpan(e, n)
	for _, c := range sorted {
		for k, row := range c.rows {
			taken := span.Dim()
			if taken == n {
				return rows
			}
			e.Env.Check()
			candidate := e.Zeros(1, n)
			for col, value := range c.vectors.Entries(e, k) {
				candidate.Set(0, col, value)
			}
			copy(rows.Row(taken), candidate.Row(0))
			if span.Add(linalg.Vectors[E]{Dense: candidate}); span.Dim() > taken {
				fmt.Fprintln(trace, c.variable, row)
			}
		}
	}
	return rows
}
