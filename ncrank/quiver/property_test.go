package quiver_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

// everySubspace lists the subspaces of a small space over a small field.
func everySubspace(f field.Field[uint64], n int) []*matrix.Subspace[uint64] {
	order := f.Order().Uint64()
	all, seen := []*matrix.Subspace[uint64]{matrix.CoordinateSubspace(f, n)}, map[string]bool{}
	for code := range uint64(math.Pow(float64(order), float64(n))) {
		vector := make([]uint64, n)
		for j := range vector {
			vector[j], code = f.Element(code%order), code/order
		}
		line := matrix.NewDense(f, 1, n, vector).RowSpace()
		for _, known := range all {
			if sum := known.Sum(line); sum.Dim() > 0 && !seen[sum.String()] {
				all, seen[sum.String()] = append(all, sum), true
			}
		}
	}
	return all
}

// everySubrepresentation lists the dimension vectors of all subrepresentations.
func everySubrepresentation(r *quiver.Representation[uint64]) (found [][]int) {
	dims, arrows := r.Dims(), r.Arrows()
	choices := make([][]*matrix.Subspace[uint64], len(dims))
	for v, dim := range dims {
		choices[v] = everySubspace(r.Field(), dim)
	}
	var extend func(chosen []*matrix.Subspace[uint64], own []int)
	extend = func(chosen []*matrix.Subspace[uint64], own []int) {
		for _, a := range arrows {
			if max(a.From, a.To) == len(chosen)-1 &&
				!chosen[a.To].Contains(chosen[a.From].Basis().Mul(a.Map.Transpose()).RowSpace()) {
				return
			}
		}
		if len(chosen) == len(dims) {
			found = append(found, slices.Clone(own))
			return
		}
		for _, space := range choices[len(chosen)] {
			extend(append(chosen, space), append(own, space.Dim()))
		}
	}
	extend(nil, nil)
	return found
}

// polygon returns the edges of the concave hull of the points (κ, θ).
func polygon(points [][]int, theta, kappa []int64) (edges [][]int) {
	for at := make([]int, len(theta)); ; {
		var best []int
		for _, point := range points {
			edge := slices.Clone(point)
			for v := range edge {
				edge[v] -= at[v]
			}
			if weigh(kappa, edge).Sign() <= 0 {
				continue
			}
			if best != nil {
				order := slopeOf(theta, kappa, edge).Cmp(slopeOf(theta, kappa, best))
				if order < 0 || order == 0 && weigh(kappa, edge).Cmp(weigh(kappa, best)) <= 0 {
					continue
				}
			}
			best = edge
		}
		if best == nil {
			return edges
		}
		edges = append(edges, best)
		for v := range at {
			at[v] += best[v]
		}
	}
}

func smallRepresentation(t *rapid.T) (*planted.Source[uint64], *quiver.Representation[uint64]) {
	fields := []field.Field[uint64]{prime(2), prime(2), prime(3), must(field.NewGalois(2, 2))}
	s := planted.New(rapid.SampledFrom(fields).Draw(t, "field"), rapid.Uint64().Draw(t, "seed"))
	dims := make([]int, 2+s.IntN(3))
	for v := range dims {
		dims[v] = s.IntN(3)
	}
	dims[0]++
	return s, randomMaps(s, dims, randomEnds(s, len(dims), 2+s.IntN(7)))
}

func TestAgreesWithListingEverySubrepresentation(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		s, r := smallRepresentation(t)
		n, points := len(r.Dims()), everySubrepresentation(r)
		for _, size := range []int64{2, 9, 1000, 1 << 61} {
			theta, kappa := randomWeights(s, n, -size, size), randomWeights(s, n, 1, size)
			wantFactors(t, filter(t, r, theta, kappa).Factors, polygon(points, theta, kappa))
		}
		// Huge weights that differ a little put subrepresentations very near the whole.
		theta, kappa := randomWeights(s, n, -2, 2), randomWeights(s, n, 1, 2)
		for v := range theta {
			theta[v] = theta[v]<<50 + s.Int64N(5)
		}
		wantFactors(t, filter(t, r, theta, kappa).Factors, polygon(points, theta, kappa))

		invariant := must(quiver.Skyscraper(background, r, kappa, nil))
		for v, f := range invariant.Filtrations {
			wantFactors(t, f.Factors, polygon(points, unit(n, v), kappa))
		}
		if err := quiver.VerifySkyscraper(r, kappa, invariant); err != nil {
			t.Fatal(err)
		}
	})
}

func TestKingAgreesWithListingEverySubrepresentation(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		s, r := smallRepresentation(t)
		dims, points := r.Dims(), everySubrepresentation(r)
		for range 6 {
			weight := randomWeights(s, len(dims), -2, 2)
			weight[0] = 0
			total := weigh(weight, dims).Int64()
			for v := range weight {
				weight[v] *= int64(dims[0])
			}
			weight[0] = -total
			heaviest := slices.MaxFunc(points, func(a, b []int) int {
				if order := weigh(weight, a).Cmp(weigh(weight, b)); order != 0 {
					return order
				}
				return slices.Compare(b, a)
			})
			result := must(quiver.Semistable(background, r, weight, nil))
			if err := quiver.VerifyStability(r, weight, result); err != nil {
				t.Fatal(err)
			}
			if result.Semistable != (weigh(weight, heaviest).Sign() == 0) {
				t.Fatalf("weight %v: %v, and the heaviest is %v", weight, result, heaviest)
			}
			for v, space := range result.Destabilizing {
				if space.Dim() != heaviest[v] {
					t.Fatalf("weight %v: %v, want %v", weight, result, heaviest)
				}
			}
		}
	})
}

// kroneckerBlock returns the indecomposable pair of maps from dimension n to dimension m,
// which differ by at most 1. Each is semistable when the source is the steeper vertex.
func kroneckerBlock[E any](f field.Field[E], n, m int) *quiver.Representation[E] {
	first, second := matrix.NewDense(f, m, n, nil), matrix.NewDense(f, m, n, nil)
	for i := range min(n, m) {
		first.Set(i, i, f.One())
		if m > n {
			second.Set(i+1, i, f.One())
		} else if i+1 < n {
			second.Set(i, i+1, f.One())
		}
	}
	arrows := []quiver.Arrow[E]{{From: 0, To: 1, Map: first}, {From: 0, To: 1, Map: second}}
	return must(quiver.New(f, []int{n, m}, arrows))
}

// gather returns the factors of a direct sum of semistable parts.
func gather[E any](parts []*quiver.Representation[E], theta, kappa []int64) (factors [][]int) {
	order := func(a, b []int) int { return slopeOf(theta, kappa, b).Cmp(slopeOf(theta, kappa, a)) }
	for _, part := range parts {
		i, found := slices.BinarySearchFunc(factors, part.Dims(), order)
		if !found {
			factors = slices.Insert(factors, i, make([]int, len(theta)))
		}
		for v, dim := range part.Dims() {
			factors[i][v] += dim
		}
	}
	return factors
}

func checkHiddenSums[E any](t *rapid.T, f field.Field[E], size int) {
	s := planted.New(f, rapid.Uint64().Draw(t, "seed"))
	var blocks, intervals []*quiver.Representation[E]
	for range 1 + s.IntN(size) {
		n := 1 + s.IntN(size)
		blocks = append(blocks, kroneckerBlock(f, n, n-1+s.IntN(3)))
		// One generator at the corner makes a module that is semistable for θ = 1 there.
		intervals = append(intervals, randomModule(s, size+1, 1, 0, 3, 1))
	}
	theta, kappa := []int64{1 + s.Int64N(9), -s.Int64N(9)}, randomWeights(s, 2, 1, 5)
	wantFactors(t, filter(t, hiddenSum(s, blocks), theta, kappa).Factors, gather(blocks, theta, kappa))

	n := (size + 1) * (size + 1)
	theta, kappa = unit(n, 0), randomWeights(s, n, 1, 3)
	wantFactors(t, filter(t, hiddenSum(s, intervals), theta, kappa).Factors, gather(intervals, theta, kappa))
}

func TestHiddenDirectSums(t *testing.T) {
	t.Run("GF(2)", func(t *testing.T) { testutil.Check(t, func(t *rapid.T) { checkHiddenSums(t, prime(2), 5) }) })
	t.Run("GF(p)", func(t *testing.T) { testutil.Check(t, func(t *rapid.T) { checkHiddenSums(t, prime(1<<61-1), 4) }) })
	t.Run("Q", func(t *testing.T) { testutil.Check(t, func(t *rapid.T) { checkHiddenSums(t, rationals, 3) }) })
}

// The skyscraper invariant at slope zero is the rank invariant.
func TestSkyscraperRefinesTheRankInvariant(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		const side = 4
		s := planted.New(prime(2), rapid.Uint64().Draw(t, "seed"))
		r := randomModule(s, side, 5, 1, 7, 3)
		invariant := must(quiver.Skyscraper(background, r, nil, nil))
		for from, dim := range r.Dims() {
			paths := map[int]*matrix.Dense[uint64]{from: matrix.Identity(s.Field, dim)}
			for _, arrow := range r.Arrows() { // They are sorted by their ends.
				if path := paths[arrow.From]; path != nil {
					paths[arrow.To] = arrow.Map.Mul(path)
				}
			}
			for to := range side * side {
				want := 0
				if paths[to] != nil {
					want = paths[to].Rank()
				}
				if got := invariant.Rank(from, to, new(big.Rat)); got != want {
					t.Fatalf("the rank from %d to %d is %d, want %d", from, to, got, want)
				}
			}
		}
	})
}
