package degdet

import (
	"cmp"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Coordinates that suit dense input
//
// The optimum is made mostly of the costliest coefficients. In a basis made of
// their own factors they are sparse, which makes each step cheap. The spans that
// matter in S and T also tend to split along them, with one condition from each.
// Over Q a condition has about n bits, and the ordinary echelon form multiplies
// up to n of them. These coordinates keep them apart.

// mostlyDense reports whether a quarter of the entries in the factors are stored.
func (f *frame[E]) mostlyDense() bool {
	factors := 0
	for _, c := range f.coefficients {
		factors += 2 * len(c.products)
	}
	return f.n >= 16 && 4*f.stored > f.n*factors
}

// costliest returns a basis made of the factors on one side, taken greedily by
// falling cost, and names them in trace. The space has full nc-rank, so there is one.
func (f *frame[E]) costliest(side int, costs pricing, trace io.Writer) kernel.Mat[E] {
	sorted := slices.SortedFunc(slices.Values(f.coefficients), func(a, b factored[E]) int {
		return cmp.Or(costs.of(int(b.variable)).Cmp(costs.of(int(a.variable))), cmp.Compare(a.variable, b.variable))
	})
	f.e.Env.Reserve("the change of bases", 6*float64(f.n)*float64(f.n)*f.e.Bytes())
	rows, span := f.e.Zeros(f.n, f.n), linalg.NewSpan(f.e, f.n)
	for _, c := range sorted {
		for k, p := range c.products {
			taken := span.Dim()
			if taken == f.n {
				return rows
			}
			candidate := f.stack([]*vector[E]{&p.factor[side]})
			copy(rows.Row(taken), candidate.Row(0))
			if span.Add(linalg.Vectors[E]{Dense: candidate}); span.Dim() > taken {
				fmt.Fprintln(trace, c.variable, k)
			}
		}
	}
	return rows
}

// adapt writes the factors on one side in the given basis. The frame must be new.
func (f *frame[E]) adapt(side int, basis kernel.Mat[E]) {
	f.startUnits(side)
	var all []*vector[E]
	for position := range f.units[side] {
		all = append(all, &f.units[side][position])
	}
	for _, c := range f.coefficients {
		for _, p := range c.products {
			all = append(all, &p.factor[side])
		}
	}
	inverse, _ := linalg.Solve(f.e, basis, f.e.Identity(f.n))
	written := linalg.Vectors[E]{Dense: f.e.Product(f.stack(all), inverse)}
	for k, v := range all {
		f.account(-len(v.value))
		*v = f.collect(written.Entries(f.e, k))
	}
	for k := range f.coefficients {
		f.normalize(&f.coefficients[k])
	}
}

// stack returns the vectors as the rows of a matrix.
func (a *vectors[E]) stack(list []*vector[E]) kernel.Mat[E] {
	m := a.e.Zeros(len(list), a.n)
	for i, v := range list {
		a.e.Env.Check()
		for j, value := range a.entries(v, func(int32) bool { return true }) {
			m.Set(i, int(j), value)
		}
	}
	return m
}

// simplifyAdapted is simplify in the coordinates that the costliest factors give.
func simplifyAdapted(e *kernel.Engine[uint64], costliest, basis kernel.Mat[uint64], potential []*big.Int,
) (simple *sparse.Matrix[uint64], pivots []int) {
	adapted, pivots := simplify(e, e.Product(basis, e.Transpose(costliest)), potential)
	columns, _ := linalg.Solve(e, costliest, e.Transpose(linalg.AsDense(e, linalg.Vectors[uint64]{Sparse: adapted})))
	return sparse.FromDense(e, e.Transpose(columns)), pivots
}
