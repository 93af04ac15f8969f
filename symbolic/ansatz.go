package symbolic

import (
	"math"
	"slices"

	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/laurent"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/work"
)

// Elimination passes through minors, which can be huge when the kernel is not: the
// motions of a solid body are linear in its coordinates. So this file seeks a kernel
// of low degree directly. Each entry of the vector is a combination of all monomials
// up to that degree, with unknown coefficients. Setting each coefficient of the
// product to zero gives linear equations over the field.

// lowKernel returns, as rows, so many independent vectors of the kernel, of the least
// degree. It returns nil if the budget is too small.
func (s *sampler) lowKernel(m *model, nullity int, budget float64) *formulaMatrix {
	x, live := m.expander(budget), where(m.live(), true)
	mostUnknowns := 2 * math.Sqrt(budget) // their elimination is not counted otherwise
	monomials := []laurent.Monomial{nil}
	for first := 0; float64(len(monomials))*float64(m.source.cols) <= mostUnknowns; {
		solutions := m.solveAnsatz(x, monomials)
		if x.Spent() {
			return nil
		}
		if len(solutions) >= nullity {
			if vectors := s.independentRows(m, solutions); vectors != nil && vectors.rows == nullity {
				return vectors
			}
		}
		// Each monomial of the next degree is one of the last degree, times a symbol that
		// does not come before its own.
		last := monomials[first:]
		first = len(monomials)
		for _, monomial := range last {
			for _, symbol := range live {
				if len(monomial) == 0 || int32(symbol) >= monomial[len(monomial)-1].Symbol {
					product := x.Mul(x.Monomial(monomial), x.Symbol(int32(symbol)))
					if x.Spent() {
						return nil
					}
					monomials = append(monomials, product[0].Monomial)
				}
			}
		}
		if first == len(monomials) {
			break
		}
	}
	return nil
}

// solveAnsatz returns a basis, over the field, of the vectors of the kernel whose
// entries are combinations of the monomials. A vector lists its entries that are not zero.
func (m *model) solveAnsatz(x *expander, monomials []laurent.Monomial) (vectors [][]placed) {
	const stepsPerTerm = 8 // of an equation
	var terms []linalg.Term[any]
	equations, cols := 0, m.source.cols
	for i := 0; i < m.source.rows && !x.Spent(); i++ {
		byMonomial := map[string]int{}
		places, gates := m.entries.Row(i)
		for k, g := range gates {
			for n := 0; n < len(monomials) && x.Spend(1); n++ {
				for _, term := range x.Reduce(x.Mul(x.expand(g), x.Monomial(monomials[n]))) {
					key := term.Monomial.Key()
					if _, seen := byMonomial[key]; !seen {
						byMonomial[key] = equations
						equations++
					}
					x.Spend(stepsPerTerm)
					unknown := n*cols + int(places[k])
					terms = append(terms, linalg.Term[any]{Row: byMonomial[key], Col: unknown, Coef: term.Coef})
				}
			}
		}
	}
	if x.Spent() {
		return nil
	}
	for _, solution := range m.source.ground.nullSpace(m.env, equations, len(monomials)*cols, terms) {
		parts := make([][]laurent.Poly, cols)
		for _, entry := range solution {
			term := laurent.Term{Monomial: monomials[entry.Col/cols], Coef: entry.Coef}
			parts[entry.Col%cols] = append(parts[entry.Col%cols], laurent.Poly{term})
		}
		vector := make([]laurent.Poly, cols)
		for j := 0; j < cols && x.Spend(1); j++ {
			vector[j] = x.Reduce(x.Sum(parts[j]))
		}
		vectors = append(vectors, m.placedRow(x, 0, dense.Count(cols), vector))
	}
	return vectors
}

// independentRows returns a matrix of as many of the vectors as are independent at a
// random point, with the shortest first. It returns nil if there is no such point.
func (s *sampler) independentRows(m *model, vectors [][]placed) *formulaMatrix {
	length := func(vector []placed) (total int) {
		for _, entry := range vector {
			total += len(entry.formula.excerpt())
		}
		return total
	}
	gather := func(chosen []int) (*formulaMatrix, error) {
		var entries []placed
		for i, k := range chosen {
			for _, entry := range vectors[k] {
				entries = append(entries, placed{i, entry.col, entry.formula})
			}
		}
		return assemble(m.source.ground, len(chosen), m.source.cols, entries)
	}
	order, lengths := dense.Count(len(vectors)), make([]int, len(vectors))
	for k := range vectors {
		lengths[k] = length(vectors[k])
	}
	slices.SortStableFunc(order, func(a, b int) int { return lengths[a] - lengths[b] })
	all, err := gather(order)
	if err != nil {
		return nil
	}
	candidates, err := lower(all, s.env)
	if err != nil {
		return nil
	}
	at, err := candidates.anyImage(s.random.Uint64())
	if err != nil {
		return nil
	}
	chosen := at.earliestRows()
	for k := range chosen {
		chosen[k] = order[chosen[k]]
	}
	basis, _ := gather(chosen) // these were all assembled above
	return basis
}

// anyImage returns the model at one random point.
func (m *model) anyImage(seed uint64) (image, error) {
	s, err := newSampler(m, seed)
	if err != nil {
		return nil, err
	}
	return s.next()
}

func (x *imageIn[X]) earliestRows() []int {
	lu := dense.Factor(x.engine, x.matrix.Dense(x.engine, 0, x.matrix.Rows()))
	return slices.Sorted(slices.Values(lu.RowOrder[:lu.Rank]))
}

// nullSpace returns a basis of the kernel of a matrix of elements. Only the Col and
// the Coef of its entries are set.
func (t typedField[E]) nullSpace(env *work.Env, rows, cols int, terms []linalg.Term[any]) [][]linalg.Term[any] {
	e := kernel.New(t.f, env)
	equations := linalg.Settle(e, linalg.Assemble(e, rows, cols, openTerms[E](terms)))
	solutions := linalg.Kernel(e, cols, linalg.From(equations))
	basis := make([][]linalg.Term[any], solutions.Dim())
	for i := range basis {
		for j, value := range solutions.Entries(e, i) {
			basis[i] = append(basis[i], linalg.Term[any]{Col: j, Coef: value})
		}
	}
	return basis
}

func openTerms[E any](terms []linalg.Term[any]) []linalg.Term[E] {
	opened := make([]linalg.Term[E], len(terms))
	for k, term := range terms {
		opened[k] = linalg.Term[E]{Var: term.Var, Row: term.Row, Col: term.Col, Coef: boxed.Open[E](term.Coef)}
	}
	return opened
}
