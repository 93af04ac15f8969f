package degdet

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/internal/work"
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
func lift[E any](r *run, e *kernel.Engine[E], domain *modular.Domain, s *linalg.Space[E],
	costs pricing, method Method,
) (found *solution[E], err error) {
	factors := thinFactors(e, s)
	form := plainForm
	modulo := modular.Ahead(r.env, domain, func(env *work.Env, m modular.Map) *image {
		word := kernel.New[uint64](m.Field, env)
		reduced, images, ok := reduceThin(word, s, factors, m)
		if !ok {
			return &image{}
		}
		at := solveImage(*r, word, reduced, images, costs, method)
		at.write(form)
		return at
	})
	var (
		last  *image
		bound *big.Int // the greatest degree so far
	)
	for ; form < forms; form++ {
		allowance := plainPrimes * domain.Degree()
		solve := func(m modular.Map) (string, []linalg.Vectors[uint64], modular.Outcome) {
			if allowance--; form == plainForm && allowance < 0 {
				return "", nil, modular.Stop
			}
			last = modulo(m)
			last.addCounts(&r.counts)
			switch {
			case last.err != nil:
				return "", nil, modular.Stop
			case last.degree == nil || bound != nil && last.degree.Cmp(bound) < 0:
				return "", nil, modular.Skip
			}
			bound = last.degree
			last.write(form)
			return last.key, last.bases, modular.Solved
		}
		_, outcome := linalg.LiftMatrices(e, domain, solve, func(guess []linalg.Vectors[E]) bool {
			left := export(e, linalg.AsDense(e, guess[rowSide]), rowSide)
			right := export(e, linalg.AsDense(e, guess[colSide]), colSide)
			found, err = certify(r, e, s, costs, left, right, last.dual)
			return !errors.Is(err, errNotOptimal)
		})
		if outcome == modular.Solved {
			return found, err
		}
		if last.err != nil {
			break
		}
	}
	return nil, last.err
}

// The forms in which S and T are lifted, in the order in which they are tried.
const (
	plainForm = iota
	adaptedForm
	forms
)

// image is the solution modulo one prime.
type image struct {
	degree *big.Int // nil if the space is singular there, or has no image
	dual   *dual

	// bases are S and T in the last form that was asked for. key digests the steps
	// that led to them. Every step is unique, so primes that took the same steps
	// have images of the same S and T.
	bases   []linalg.Vectors[uint64]
	key     string
	pending [forms]func()

	counts  Counts
	counted bool
	err     error
}

// write brings the bases into a form, if there are any.
func (at *image) write(form int) {
	if step := at.pending[form]; step != nil {
		step()
		clear(at.pending[:form+1])
	}
}

// addCounts adds the work for this prime to total, once.
func (at *image) addCounts(total *Counts) {
	if !at.counted {
		total.Primes++
		total.Phases += at.counts.Phases
		total.Steps += at.counts.Steps
		total.Ranks += at.counts.Ranks
	}
	at.counted = true
}

// solveImage takes a copy of the run, since primes are solved side by side.
func solveImage(r run, e *kernel.Engine[uint64], s *linalg.Space[uint64], factors []thin[uint64],
	costs pricing, method Method,
) *image {
	r.counts, r.env, r.Workers = Counts{}, e.Env, e.Env.Workers()
	rank, err := ncRank(&r, e, s)
	if err != nil || rank.Rank < s.Rows {
		return &image{counts: r.counts, err: err}
	}
	f := newFrame(e, s, factors...)
	var costliest [2]kernel.Mat[uint64]
	choose := func(fresh *frame[uint64]) {
		for side := range costliest {
			costliest[side] = fresh.costliest(side, costs, f.trace)
		}
	}
	if f.mostlyDense() {
		choose(f)
		f.adapt(rowSide, costliest[rowSide])
		f.adapt(colSide, costliest[colSide])
	}
	d, err := r.minimize(f, s.Rows, occurring(s), costs, method)
	if err != nil {
		return &image{err: err}
	}
	at := &image{degree: objective(d.potential[rowSide], d.potential[colSide]), dual: d, counts: r.counts}
	write := func(adapted bool) {
		at.bases, at.key = make([]linalg.Vectors[uint64], 2), string(f.trace.Sum(nil))
		for side, potential := range d.potential {
			var pivots []int
			if given := f.basis(side); adapted && given.Rows > 0 {
				at.bases[side].Sparse, pivots = simplifyAdapted(e, costliest[side], given, potential)
			} else {
				at.bases[side].Sparse, pivots = simplify(e, given, potential)
			}
			at.key += fmt.Sprint(pivots)
		}
	}
	at.pending[plainForm] = func() { write(false) }
	at.pending[adaptedForm] = func() {
		if costliest[rowSide].Rows == 0 {
			choose(newFrame(e, s, factors...))
		}
		write(true)
	}
	return at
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
