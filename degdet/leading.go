package degdet

import (
	"fmt"
	"math/big"
	"slices"
	"sort"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
)

// leadingMatrix returns the entries of degree zero in (t^α)·S·A[c]·T·(t^β), or
// an error if some entry has a positive degree. The shapes in r must be right.
// It is part of the verifier, so it starts from the input and not from the state
// of the search. The search calls it too, to check its own answer.
func leadingMatrix[E any](e *kernel.Engine[E], s *linalg.Space[E], costs pricing, r *Result[E]) (*linalg.Space[E], error) {
	candidates := s.Terms(e)
	if r.S != nil || r.T != nil {
		candidates = newChange(e, s, costs, r).terms
	}
	var (
		terms  []linalg.Term[E]
		degree big.Int
	)
	for term := range candidates {
		e.Env.Check()
		switch degree.Add(r.Alpha[term.Row], r.Beta[term.Col]).Add(&degree, costs.of(term.Var)).Sign() {
		case 1:
			name := fmt.Sprintf("variable %d", term.Var)
			if term.Var == linalg.Constant {
				name = "the constant term"
			}
			return nil, fmt.Errorf("entry (%d, %d) of %s has a positive degree", term.Row, term.Col, name)
		case 0:
			terms = appendTerm(e, terms, term)
		}
	}
	return linalg.NewSpace(e, s.Rows, s.Cols, s.Vars, terms), nil
}

// change computes the part of S·A·T that does not have a negative degree.
type change[E any] struct {
	e           *kernel.Engine[E]
	space       *linalg.Space[E]
	costs       pricing
	alpha, beta []*big.Int
	// falling lists the columns by falling β, so each row needs only a prefix.
	falling []int
	// left is the transpose of S, and right is T with its columns in that order.
	// Over Q each row of S and column of T is scaled to integers, by the inverse of its unit.
	left, right kernel.Mat[E]
	units       [2][]E
}

func newChange[E any](e *kernel.Engine[E], s *linalg.Space[E], costs pricing, r *Result[E]) *change[E] {
	n := s.Rows
	e.Env.Reserve("the change of bases", 5*float64(n)*float64(n)*e.Bytes())
	c := &change[E]{e: e, space: s, costs: costs, alpha: r.Alpha, beta: r.Beta, falling: dense.Count(n), right: e.Blank(n, n)}
	slices.SortStableFunc(c.falling, func(i, j int) int { return r.Beta[j].Cmp(r.Beta[i]) })
	if r.S == nil {
		c.left = e.Identity(n)
	} else {
		c.left = e.Transpose(raw.Mat(r.S))
	}
	if r.T == nil {
		kernel.CopyCols(c.right, e.Identity(n), c.falling)
	} else {
		kernel.CopyCols(c.right, raw.Mat(r.T), c.falling)
	}
	c.left, c.units[rowSide] = integerColumns(e, c.left)
	c.right, c.units[colSide] = integerColumns(e, c.right)
	return c
}

// integerColumns returns m with each column divided by a unit, so that products
// with it need no gcd. Where the field has no integers, the units are nil.
func integerColumns[E any](e *kernel.Engine[E], m kernel.Mat[E]) (scaled kernel.Mat[E], units []E) {
	domain := modular.DomainOf(e.Field)
	if domain == nil {
		return m, nil
	}
	columns := e.Transpose(m)
	for j := range columns.Rows {
		e.Env.Check()
		units = append(units, e.Inv(modular.Integer[E](domain, modular.ClearDenominators(domain, columns.Row(j)))))
	}
	return e.Transpose(columns), units
}

// denseFactors returns U and V with S·A·T = Uᵀ·V, as left and right, for each dense
// coefficient A. They have few rows if A has low rank.
func (c *change[E]) denseFactors() []thin[E] {
	factors := thinFactors(c.e, c.space)
	// One product for each side serves them all.
	e, n, starts := c.e, c.space.Rows, []int{0}
	for k, pair := range factors {
		starts = append(starts, starts[k]+pair.right.Rows)
	}
	u, v := e.Blank(starts[len(factors)], n), e.Blank(starts[len(factors)], n)
	for k, pair := range factors {
		kernel.CopyTranspose(u.RowRange(starts[k], starts[k+1]), pair.left)
		kernel.Copy(v.RowRange(starts[k], starts[k+1]), pair.right)
	}
	u, v = e.Product(u, c.left), e.Product(v, c.right)
	for k := range factors {
		factors[k] = thin[E]{u.RowRange(starts[k], starts[k+1]), v.RowRange(starts[k], starts[k+1])}
	}
	return factors
}

// sparseFactors returns the same for a sparse coefficient, with a row for each of its own.
func (c *change[E]) sparseFactors(a coefficient[E]) (u, v kernel.Mat[E]) {
	e, n := c.e, c.space.Rows
	u, v = e.Blank(len(a.rows), n), e.Zeros(len(a.rows), n)
	kernel.CopyRows(u, c.left, a.rows)
	for i := range a.rows {
		e.Env.Check()
		for col, value := range a.vectors.Entries(e, i) {
			e.AddScaled(v.Row(i), c.right.Row(col), value)
		}
	}
	return u, v
}

// terms yields every nonzero of S·A·T whose degree is not negative.
func (c *change[E]) terms(yield func(linalg.Term[E]) bool) {
	e, n := c.e, c.space.Rows
	sum, zero := e.Blank(1, n), e.Zero()
	var least big.Int
	dense := c.denseFactors()
	for a := range coefficients(e, c.space) {
		var u, v kernel.Mat[E]
		if a.vectors.Sparse == nil {
			u, v, dense = dense[0].left, dense[0].right, dense[1:]
		} else {
			u, v = c.sparseFactors(a)
		}
		for i := range n {
			var row []E
			for k := range u.Rows {
				if e.IsZero(u.At(k, i)) {
					continue
				}
				if row == nil {
					e.Env.Check()
					least.Add(c.alpha[i], c.costs.of(a.variable)).Neg(&least)
					width := sort.Search(n, func(j int) bool { return c.beta[c.falling[j]].Cmp(&least) < 0 })
					if width == 0 {
						break
					}
					kernel.Fill(sum.ColRange(0, width), zero)
					row = sum.Row(0)[:width]
				}
				e.AddScaled(row, v.Row(k)[:len(row)], u.At(k, i))
			}
			for j, value := range row {
				if e.IsZero(value) {
					continue
				}
				if c.units[rowSide] != nil {
					value = e.Mul(e.Mul(value, c.units[rowSide][i]), c.units[colSide][j])
				}
				if !yield(linalg.Term[E]{Var: a.variable, Row: i, Col: c.falling[j], Coef: value}) {
					return
				}
			}
		}
	}
}
