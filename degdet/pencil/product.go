package pencil

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
)

// numbering gives each key a position, in the order in which it meets them. The zero value is ready.
type numbering[K comparable] struct {
	keys      []K
	positions map[K]int
}

func (n *numbering[K]) of(key K) int {
	position, known := n.positions[key]
	if !known {
		if n.positions == nil {
			n.positions = map[K]int{}
		}
		position = len(n.keys)
		n.positions[key], n.keys = position, append(n.keys, key)
	}
	return position
}

// combine returns the product of two matrices of polynomials, given by their
// rows. The terms on the left may be in any order. It is one product of numbers,
// in which each kind of term has a position of its own.
func combine[E any](e *kernel.Engine[E], left, right []polynomial[E]) []polynomial[E] {
	type kind struct {
		col, power int
		monomial   monomial
	}
	var inner, outer numbering[kind]
	var weights, multiples []linalg.Term[E]
	for i, row := range left {
		for _, t := range row {
			position := inner.of(kind{t.col, t.power, t.monomial})
			weights = append(weights, linalg.Term[E]{Row: i, Col: position, Coef: t.coef})
		}
	}
	for k, factor := range inner.keys {
		e.Env.Check()
		e.Env.Reserve("a product of polynomials", termBytes*float64(len(multiples)+len(right[factor.col])))
		for _, t := range right[factor.col] {
			position := outer.of(kind{t.col, t.power + factor.power, t.monomial.times(factor.monomial)})
			multiples = append(multiples, linalg.Term[E]{Row: k, Col: position, Coef: t.coef})
		}
	}
	sums := multiply(e, linalg.Assemble(e, len(left), len(inner.keys), weights),
		linalg.Assemble(e, len(inner.keys), len(outer.keys), multiples))
	product := make([]polynomial[E], len(left))
	for i := range product {
		positions, values := sums.Row(i)
		for n, position := range positions {
			k := outer.keys[position]
			product[i] = append(product[i], term[E]{k.col, k.power, k.monomial, values[n]})
		}
		slices.SortFunc(product[i], compareTerms)
	}
	return product
}

// multiply returns a·b, on the dense kernels if few of their products would be of zeros.
func multiply[F any](e *kernel.Engine[F], a, b *sparse.Matrix[F]) *sparse.Matrix[F] {
	products := 0.0
	for _, k := range a.Index {
		products += float64(b.Start[k+1] - b.Start[k])
	}
	rows, inner, cols := float64(a.Rows()), float64(a.Cols), float64(b.Cols)
	if 16*products > rows*inner*cols && e.Env.Allows((rows*inner+inner*cols+rows*cols)*e.Bytes()) {
		return sparse.FromDense(e, e.Product(a.Dense(e, 0, a.Rows()), b.Dense(e, 0, b.Rows())))
	}
	product, sum, domain := sparse.New[F](b.Cols), sparse.NewAccumulator(e, b.Cols), modular.DomainOf(e.Field)
	for i := range a.Rows() {
		e.Env.Reserve("a sparse product", sparse.Bytes(e, len(product.Index)))
		lines, weights := a.Row(i)
		// A long denominator would cost a gcd in every sum, so it is put back at the end.
		unit := e.One()
		if domain != nil && len(lines) > 1 {
			weights = slices.Clone(weights)
			unit = e.Inv(modular.Integer[F](domain, modular.ClearDenominators(domain, weights)))
		}
		for k, line := range lines {
			e.Env.Check()
			index, value := b.Row(int(line))
			sum.AddRow(index, value, weights[k])
		}
		sum.Flush(product)
		if _, values := product.Row(i); !e.Equal(unit, e.One()) {
			e.Scale(values, unit)
		}
	}
	return product
}
