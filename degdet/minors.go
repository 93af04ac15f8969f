package degdet

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Minors holds the greatest degree of a minor of each size, with its proof.
// [VerifyMinors] trusts nothing in it.
type Minors[E any] struct {
	// Degrees[k−1] is the greatest degree of the Dieudonné determinant of a k×k
	// submatrix. Its length is the nc-rank, and all larger minors are zero. Its
	// differences never rise.
	Degrees []*big.Int
	// Duals prove the degrees. Each serves the sizes above the one before it, up
	// to the rank of its leading matrix. There is one for each distinct difference.
	Duals []MinorDual[E]
	// Rank proves the nc-rank of the space.
	Rank *ncrank.Result[E]
	// Counts measures the work. It is no part of the proof.
	Counts Counts
}

// MinorDual is a dual solution. It shows that no k×k minor has a degree above
// minus the sum of the k least of Alpha and the k least of Beta.
type MinorDual[E any] struct {
	// S and T are invertible, and nil stands for the identity.
	S, T *matrix.Dense[E]
	// Alpha and Beta have a value for each row and each column. Wherever S·Ak·T
	// has a nonzero entry (i, j), Alpha[i] + Beta[j] + ck ≤ 0.
	Alpha, Beta []*big.Int
	// Leading proves the nc-rank of the matrix of the entries that meet that bound.
	Leading *ncrank.Result[E]
}

// String returns the rank and the degrees, such as "nc-rank 2, degrees of minors 7 9".
func (m *Minors[E]) String() string {
	switch {
	case m == nil:
		return "<nil>"
	case len(m.Degrees) == 0:
		return "nc-rank 0"
	}
	return fmt.Sprintf("nc-rank %d, degrees of minors %s", len(m.Degrees), strings.Trim(fmt.Sprint(m.Degrees), "[]"))
}

// ComputeMinors returns, for each k up to the nc-rank, the greatest degree in t
// of the Dieudonné determinant of a k×k submatrix of A0 + Σ Ak·xk·t^costs[k].
// The space may have any shape, and may be singular. For a bipartite graph the
// degrees are the greatest weights of matchings of each size, and for two linear
// matroids those of common independent sets.
//
// The error matches [matrix.ErrShape] unless there is one cost for each variable.
// The others are those of [Compute]. Method and Vertex in opts are not used.
//
// It is the primal-dual method of Hirai, Iwamasa, Oki and Soma, "Algebraic
// combinatorial optimization on the degree of determinants of noncommutative
// symbolic matrices". That is [Descent] from equal potentials, which passes
// through an optimum for every size on its way. A graph takes at most one step
// for each size. In general repeated steps are taken as one, and there are at
// most the rank times the range of the costs; the paper's strongly polynomial
// bound is not claimed for this variant. Over Q and number fields all but graphs
// work modulo primes, and lift S and T.
func ComputeMinors[E any](ctx context.Context, a *matrix.Space[E], costs []int64, opts *Options,
) (minors *Minors[E], err error) {
	if err := checkCosts(a, costs); err != nil {
		return nil, err
	}
	defer work.Catch("degdet", &err)
	r, err := newRun(ctx, opts)
	if err != nil {
		return nil, err
	}
	e, s := kernel.New(a.Field(), r.env), raw.Space(a)
	minors = &Minors[E]{}
	if minors.Rank, err = ncRank(r, e, s); err == nil && minors.Rank.Rank > 0 {
		minors.Duals, err = findDuals(r, e, s, pricingOf(costs), minors.Rank.Rank)
	}
	if err == nil {
		minors.Degrees, err = provenDegrees(minors.Duals)
	}
	if err != nil {
		return nil, fmt.Errorf("degdet: %w", err)
	}
	minors.Counts = r.counts
	return minors, nil
}

// bounds returns the bound on a minor of each size from 0 to the given one.
func (d *MinorDual[E]) bounds(size int) []*big.Int {
	alpha := slices.SortedFunc(slices.Values(d.Alpha), (*big.Int).Cmp)
	beta := slices.SortedFunc(slices.Values(d.Beta), (*big.Int).Cmp)
	bounds := zeros(size + 1)
	for k := range size {
		bounds[k+1].Sub(bounds[k], alpha[k]).Sub(bounds[k+1], beta[k])
	}
	return bounds
}

// leading returns the leading matrix of a dual, or an error if that is not
// feasible. The shapes in it must be right.
func (d *MinorDual[E]) leading(e *kernel.Engine[E], s *linalg.Space[E], costs pricing) (*linalg.Space[E], error) {
	padded := &Result[E]{Alpha: d.Alpha, Beta: d.Beta}
	if d.S == nil && d.T == nil {
		return leadingMatrix(e, s, costs, padded)
	}
	n := max(s.Rows, s.Cols)
	padded.S, padded.Alpha = resized(e, d.S, n), slices.Concat(d.Alpha, zeros(n-s.Rows))
	padded.T, padded.Beta = resized(e, d.T, n), slices.Concat(d.Beta, zeros(n-s.Cols))
	leading, err := leadingMatrix(e, reshaped(e, s, n, n), costs, padded)
	if err != nil {
		return nil, err
	}
	return reshaped(e, leading, s.Rows, s.Cols), nil
}

// reshaped returns s with lines of zeros added or removed at the end.
func reshaped[E any](e *kernel.Engine[E], s *linalg.Space[E], rows, cols int) *linalg.Space[E] {
	if s.Rows == rows && s.Cols == cols {
		return s
	}
	var terms []linalg.Term[E]
	for term := range s.Terms(e) {
		terms = appendTerm(e, terms, term)
	}
	return linalg.NewSpace(e, rows, cols, s.Vars, terms)
}

// resized returns a change of basis with lines of the identity added or removed at the end. It keeps nil.
func resized[E any](e *kernel.Engine[E], m *matrix.Dense[E], n int) *matrix.Dense[E] {
	if m == nil || raw.Mat(m).Rows == n {
		return m
	}
	whole, shared := e.Identity(n), min(n, raw.Mat(m).Rows)
	kernel.Copy(whole.View(0, shared, 0, shared), raw.Mat(m).View(0, shared, 0, shared))
	return raw.WrapMat(e, whole)
}
