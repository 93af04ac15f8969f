package degdet

import (
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/lattice"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// round returns costs of bounded length that put all integer points with
// coordinates adding up to n in the same order (Theorem 4.5 and Lemma 4.6). It
// reports false if the given costs already meet the bound.
//
// Two such points differ by at most 2n in all, so N is 2n + 1, where the paper
// has mn + 1. Equal costs are rounded once.
func round[E any](r *run, s *linalg.Space[E], costs pricing) (pricing, bool) {
	variables, bits := occurring(s), 0
	var distinct []*big.Int
	for _, variable := range variables {
		distinct, bits = append(distinct, costs.of(variable)), max(bits, costs.of(variable).BitLen())
	}
	slices.SortFunc(distinct, (*big.Int).Cmp)
	distinct = slices.CompactFunc(distinct, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
	if float64(bits) <= lattice.RoundedBits(len(distinct), 2*s.Rows+1) {
		return nil, false
	}
	values, rounded := lattice.Round(r.env, distinct, 2*s.Rows+1), newPricing(s.Vars)
	for _, variable := range variables {
		k, _ := slices.BinarySearchFunc(distinct, costs.of(variable), (*big.Int).Cmp)
		rounded.of(variable).Set(values[k])
	}
	return rounded, true
}

// reprice turns the solution for rounded costs into one for the true costs.
//
// The paper finds a vertex and takes its cost, which leaves no dual solution.
// But S and T are still optimal: the perfect matchings on the nonzeros of S·A·T
// are integer points too, so an optimal vertex ties with the best of them under
// both costs. The Hungarian method then finds the potentials in n steps.
func reprice[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs pricing, rounded *Result[E],
) (*solution[E], error) {
	orIdentity := func(m *matrix.Dense[E]) kernel.Mat[E] {
		if m == nil {
			return e.Identity(s.Rows)
		}
		return raw.Mat(m)
	}
	changed := s
	if rounded.S != nil || rounded.T != nil {
		e.Env.Reserve("the space in new bases", float64(len(occurring(s)))*float64(s.Rows*s.Rows)*(e.Bytes()+8))
		changed = s.Transform(e, orIdentity(rounded.S), orIdentity(rounded.T))
	}
	d, err := r.minimize(newGraph(e, changed), s.Rows, occurring(s), costs, Descent)
	if err != nil {
		return nil, err
	}
	return mustCertify(r, e, s, costs, rounded.S, rounded.T, d)
}
