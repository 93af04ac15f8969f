package degdet

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/ncrank"
)

// plainPrimes is how many primes try for S and T in plain echelon form, which is
// the shortest on sparse input, before the form that suits dense input takes over.
const plainPrimes = 4

// lift solves over Q or a number field through primes (Theorem 4.10).
//
// The degree modulo a prime is a lower bound, and the paper takes the greatest
// over so many primes that one must be right. That number runs to thousands and
// leaves nothing to check. Here the primes with the greatest degree so far give
// S and T by rational reconstruction, and the first guess that is feasible over
// the field itself ends the search. The search always ends, but the length of S
// and T decides when, and the paper's polynomial bound does not cover that.
func lift[E any](r *run, e *kernel.Engine[E], domain *modular.Domain[E], s *linalg.Space[E],
	costs pricing, method Method,
) (found *solution[E], err error) {
	search := &primeSearch{run: r, costs: costs, method: method, plain: plainPrimes * domain.Degree()}
	linalg.LiftMatrices(e, domain, func(m modular.Map[E]) (string, []linalg.Vectors[uint64], modular.Outcome) {
		r.counts.Primes++
		word, reduced, ok := linalg.Modulo(e, s, m)
		if !ok {
			return "", nil, modular.Skip
		}
		return search.solve(word, reduced)
	}, func(guess []linalg.Vectors[E]) bool {
		left, right := export(e, guess[rowSide].AsDense(e), rowSide), export(e, guess[colSide].AsDense(e), colSide)
		found, err = certify(r, e, s, costs, left, right, search.last)
		return !errors.Is(err, errNotOptimal)
	})
	if search.err != nil {
		return nil, search.err
	}
	return found, err
}

// primeSearch is what lift keeps from one prime to the next.
type primeSearch struct {
	*run
	costs  pricing
	method Method
	plain  int // how many more solutions take the plain echelon form

	last  *dual
	bound *big.Int // the greatest degree so far
	err   error
}

// solve returns S and T modulo a prime. The key is a digest of the steps that
// led to them. Every step is unique, so primes that took the same steps have
// images of the same S and T.
func (p *primeSearch) solve(e *kernel.Engine[uint64], s *linalg.Space[uint64],
) (key string, bases []linalg.Vectors[uint64], outcome modular.Outcome) {
	var rank *ncrank.Result[uint64]
	if rank, p.err = ncRank(p.run, e, s); p.err != nil {
		return "", nil, modular.Stop
	}
	if rank.Rank < s.Rows {
		return "", nil, modular.Skip
	}
	f := newFrame(e, s)
	if p.last, p.err = p.minimize(f, s.Rows, occurring(s), p.costs, p.method); p.err != nil {
		return "", nil, modular.Stop
	}
	degree := objective(p.last.potential[rowSide], p.last.potential[colSide])
	if p.bound != nil && degree.Cmp(p.bound) < 0 {
		return "", nil, modular.Skip
	}
	p.bound = degree
	p.plain--
	for side, potential := range p.last.potential {
		var (
			basis  *sparse.Matrix[uint64]
			pivots []int
		)
		switch given := f.basis(side); {
		case p.plain >= 0 || given.Rows == 0:
			basis, pivots = simplify(e, given, potential)
		case side == rowSide:
			basis, pivots = simplifyAdapted(e, s.Transpose(e), p.costs, given, potential, f.trace)
		default:
			basis, pivots = simplifyAdapted(e, s, p.costs, given, potential, f.trace)
		}
		fmt.Fprintln(f.trace, pivots)
		bases = append(bases, linalg.Vectors[uint64]{Sparse: basis})
	}
	return string(f.trace.Sum(nil)), bases, modular.Solved
}

// simplify returns a basis that serves as well as the given one, and has short
// entries over Q, with the first nonzero position of each vector. All that
// matters is the span of the vectors at or above each potential, so each vector
// is taken from the reduced echelon form of that span.
func simplify(e *kernel.Engine[uint64], basis kernel.Mat[uint64], potential []*big.Int) (simple *sparse.Matrix[uint64], pivots []int) {
	n, o := basis.Rows, newOrder(potential, nil)
	given, span := sparse.FromDense(e, basis), linalg.NewSpan(e, n)
	var entries []linalg.Term[uint64]
	pivots = make([]int, n)
	taken := make([]bool, n)
	for next := 0; next < n; {
		level := sparse.New[uint64](n)
		for end := next; end < n && o.level[o.sorted[end]] == o.level[o.sorted[next]]; end++ {
			level.AppendRow(given.Row(int(o.sorted[end])))
		}
		span.Add(linalg.Vectors[uint64]{Sparse: level})
		form := span.Subspace()
		for i, pivot := range form.Pivots {
			if taken[pivot] {
				continue
			}
			row := int(o.sorted[next])
			for col, value := range form.Entries(e, i) {
				entries = append(entries, linalg.Term[uint64]{Row: row, Col: col, Coef: value})
			}
			taken[pivot], pivots[row] = true, pivot
			next++
		}
	}
	return linalg.Assemble(e, n, n, entries), pivots
}
