package degdet

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
)

// Why one descent serves every size
//
// Start with all α equal and all β equal. A step lowers α on the image of a
// shrunk subspace and raises β on the subspace itself. If the leading matrix has
// rank r, that leaves the bound for size r as it is, and lowers the bound for
// each greater size. So the bound for r stays exact, and the new leading matrix
// has an r×r minor on all the rows and columns whose potentials are not the
// greatest. When its rank rises, that minor extends to each size up to the new
// rank, by lines of the greatest potential. Those minors meet their bounds too.
//
// The search runs on the space made square by lines of zeros. They are never in
// an image and always in the shrunk subspace, so they mix with no other line.

// stop is the state of the descent when the rank of its leading matrix has risen.
type stop[E any] struct {
	potential [2][]*big.Int
	bases     [2]kernel.Mat[E] // the rows of S and the columns of T; none for the identity
}

// findDuals returns the duals of a space whose nc-rank is positive.
func findDuals[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs pricing, rank int,
) ([]MinorDual[E], error) {
	n := max(s.Rows, s.Cols)
	square := reshaped(e, s, n, n)
	if isGraph(s) {
		return certifyStops(r, e, s, costs, climbGraph(r, e, square, costs, rank), rank)
	}
	if domain := modular.DomainOf(e.Field); domain.Liftable() {
		return liftDuals(r, e, domain, s, costs, rank)
	}
	stops, err := climbFrame(r, newFrame(e, square), costs, rank)
	if err != nil {
		return nil, err
	}
	return certifyStops(r, e, s, costs, stops, rank)
}

// level returns feasible potentials that are equal on each side.
func level[E any](s *linalg.Space[E], costs pricing) *dual {
	variables := occurring(s)
	highest := costs.of(variables[0])
	for _, variable := range variables {
		if costs.of(variable).Cmp(highest) > 0 {
			highest = costs.of(variable)
		}
	}
	d := &dual{potential: [2][]*big.Int{zeros(s.Rows), zeros(s.Cols)}, costs: costs}
	for _, alpha := range d.potential[rowSide] {
		alpha.Neg(highest)
	}
	return d
}

// snapshot returns a copy of the potentials.
func (d *dual) snapshot() (potential [2][]*big.Int) {
	for side, values := range d.potential {
		potential[side] = zeros(len(values))
		for i, value := range values {
			potential[side][i].Set(value)
		}
	}
	return potential
}

// stopBytes estimates the memory of a stop for each line, with its proof.
const stopBytes = 400

// climbGraph descends on a square graph until the leading matrix has the given rank.
func climbGraph[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs pricing, rank int) (stops []stop[E]) {
	g, d, paths := newGraph(e, s), level(s, costs), newPaths(s.Rows)
	r.counts.Phases++
	for {
		r.counts.Ranks++
		rows, cols := g.tight(r, d)
		m := matching.Maximum(r.env, s.Rows, s.Cols, rows, cols)
		r.env.Reserve("the duals", float64(len(stops)+1)*float64(s.Rows)*stopBytes)
		if stops = append(stops, stop[E]{potential: d.snapshot()}); m.Size == rank {
			return stops
		}
		r.counts.Steps++
		g.step(r, d, m, paths)
	}
}

// climbFrame does the same for any square space.
func climbFrame[E any](r *run, f *frame[E], costs pricing, rank int) (stops []stop[E], err error) {
	d, n := level(f.space, costs), float64(f.n)
	r.counts.Phases++
	for reached := 0; ; r.counts.Steps++ {
		leading, err := ncRank(r, f.e, f.leading(d))
		if err != nil {
			return nil, err
		}
		if leading.Rank > reached {
			reached = leading.Rank
			changed := float64(len(f.units[rowSide]) + len(f.units[colSide]))
			r.env.Reserve("the duals", float64(len(stops)+1)*n*(stopBytes+changed*f.e.Bytes()))
			stops = append(stops, stop[E]{d.snapshot(), [2]kernel.Mat[E]{f.basis(rowSide), f.basis(colSide)}})
		}
		if reached >= rank {
			return stops, nil
		}
		shrunk, image := raw.Subspace(leading.Shrunk), raw.Subspace(leading.Image)
		length := f.advance(d, [2][]bool{f.rebase(rowSide, linalg.Annihilator(f.e, image)), f.rebase(colSide, shrunk)})
		fmt.Fprintln(f.trace, image.Pivots, shrunk.Pivots, length)
	}
}

// liftDuals climbs modulo primes until the bases of all the stops lift to ones
// that prove the degrees. Primes that took the same steps have images of the same bases.
func liftDuals[E any](r *run, e *kernel.Engine[E], domain *modular.Domain, s *linalg.Space[E],
	costs pricing, rank int,
) (duals []MinorDual[E], err error) {
	n := max(s.Rows, s.Cols)
	square := reshaped(e, s, n, n)
	var last []stop[uint64]
	solve := func(m modular.Map) (key string, bases []linalg.Vectors[uint64], outcome modular.Outcome) {
		r.counts.Primes++
		word, reduced, ok := linalg.Modulo(e, square, m)
		if !ok {
			return "", nil, modular.Skip
		}
		if last, key, bases, err = climbImage(r, word, reduced, costs, rank); err != nil {
			return "", nil, modular.Stop
		} else if last == nil {
			return "", nil, modular.Skip
		}
		return key, bases, modular.Solved
	}
	linalg.LiftMatrices(e, domain, solve, func(guess []linalg.Vectors[E]) bool {
		stops := make([]stop[E], len(last))
		for k := range stops {
			bases := [2]kernel.Mat[E]{linalg.AsDense(e, guess[2*k]), linalg.AsDense(e, guess[2*k+1])}
			stops[k] = stop[E]{last[k].potential, bases}
		}
		duals, err = certifyStops(r, e, s, costs, stops, rank)
		return !errors.Is(err, errNotOptimal)
	})
	return duals, err
}

// climbImage returns the stops modulo a prime, and their bases in a form that is
// short over Q. There are none if the prime lowers the rank.
func climbImage(r *run, e *kernel.Engine[uint64], s *linalg.Space[uint64], costs pricing, rank int,
) (stops []stop[uint64], key string, bases []linalg.Vectors[uint64], err error) {
	if whole, err := ncRank(r, e, s); err != nil || whole.Rank < rank {
		return nil, "", nil, err
	}
	f := newFrame(e, s)
	if stops, err = climbFrame(r, f, costs, rank); err != nil {
		return nil, "", nil, err
	}
	for _, at := range stops {
		for side, potential := range at.potential {
			basis, pivots := simplify(e, at.bases[side], potential)
			bases = append(bases, linalg.Vectors[uint64]{Sparse: basis})
			fmt.Fprintln(f.trace, pivots, potential)
		}
	}
	return stops, string(f.trace.Sum(nil)), bases, nil
}

// certifyStops completes the proof for each stop, or returns errNotOptimal.
func certifyStops[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs pricing, stops []stop[E], rank int,
) (duals []MinorDual[E], err error) {
	reached := 0
	for _, at := range stops {
		d := MinorDual[E]{
			S: resized(e, export(e, at.bases[rowSide], rowSide), s.Rows), Alpha: at.potential[rowSide][:s.Rows:s.Rows],
			T: resized(e, export(e, at.bases[colSide], colSide), s.Cols), Beta: at.potential[colSide][:s.Cols:s.Cols],
		}
		leading, err := d.leading(e, s, costs)
		if err != nil {
			return nil, errNotOptimal
		}
		if d.Leading, err = ncRank(r, e, leading); err != nil {
			return nil, err
		}
		if d.Leading.Rank <= reached || d.checkBases(e, s) != nil {
			return nil, errNotOptimal
		}
		reached, duals = d.Leading.Rank, append(duals, d)
	}
	if _, err := provenDegrees(duals); err != nil || reached != rank {
		return nil, errNotOptimal
	}
	return duals, nil
}
