package degdet

import (
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/matrix"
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
func lift[E any](r *run, e *kernel.Engine[E], domain *modular.Domain[E], s *linalg.Space[E], costs pricing, method Method) (found *solution[E]) {
	var (
		last   *dual
		bound  *big.Int
		solved int
		traces = map[string]int{}
	)
	solve := func(m modular.Map[E]) []linalg.Subspace[uint64] {
		r.counts.Primes++
		word, reduced, ok := linalg.Modulo(e, s, m)
		if !ok || ncRank(r, word, reduced).Rank < s.Rows {
			return nil
		}
		f := newFrame(word, reduced)
		last = r.minimize(f, s.Rows, occurring(s), costs, method)
		degree := objective(last.potential[rowSide], last.potential[colSide])
		if bound != nil && degree.Cmp(bound) < 0 {
			return nil
		}
		bound = degree
		solved++
		var images []linalg.Subspace[uint64]
		for side, potential := range last.potential {
			var (
				basis  *sparse.Matrix[uint64]
				pivots []int
			)
			switch given := f.basis(side); {
			case solved <= plainPrimes*domain.Degree() || given.Rows == 0:
				basis, pivots = simplify(word, given, potential)
			case side == rowSide:
				basis, pivots = simplifyAdapted(word, reduced.Transpose(word), costs, given, potential, f.trace)
			default:
				basis, pivots = simplifyAdapted(word, reduced, costs, given, potential, f.trace)
			}
			fmt.Fprintln(f.trace, pivots)
			images = append(images, graphOf(basis))
		}
		// Lift combines only images with the same pivots. Every step is unique, so
		// primes that took the same steps have images of the same S and T. A third
		// subspace, whose dimension numbers the trace, keeps the others apart.
		trace := string(f.trace.Sum(nil))
		if _, seen := traces[trace]; !seen {
			traces[trace] = len(traces)
		}
		return append(images, graphOf(sparse.Zero[uint64](traces[trace], 0)))
	}
	linalg.Lift(e, domain, solve, func(guess []linalg.Subspace[E]) bool {
		var bases [2]*matrix.Dense[E]
		for side := range bases {
			bases[side] = export(e, guess[side].Tail.AsDense(e), side)
		}
		found = certify(r, e, s, costs, bases[rowSide], bases[colSide], last)
		return found != nil
	})
	return found
}

// graphOf returns the row space of (I, m), as which linalg.Lift carries m.
func graphOf(m *sparse.Matrix[uint64]) linalg.Subspace[uint64] {
	marked := make([]bool, m.Rows()+m.Cols)
	for i := range m.Rows() {
		marked[i] = true
	}
	graph := linalg.Coordinate[uint64](marked)
	graph.Tail = linalg.Vectors[uint64]{Sparse: m}
	return graph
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
