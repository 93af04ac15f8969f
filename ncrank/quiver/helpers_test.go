package quiver_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

func must[T any](value T, err error) T { return testutil.Must(value, err) }

func prime(p uint64) field.Field[uint64] { return must(field.NewPrime(p)) }

var rationals field.Field[*big.Rat] = field.Rationals{}

type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// filter returns a filtration that has passed Verify.
func filter[E any](t fataler, r *quiver.Representation[E], theta, kappa []int64) *quiver.Filtration[E] {
	t.Helper()
	result, err := quiver.HarderNarasimhan(background, r, theta, kappa, &quiver.Options{Budget: 1 << 18})
	if err == nil {
		err = quiver.Verify(r, theta, kappa, result)
	}
	if err != nil {
		t.Fatalf("%v, theta %v, kappa %v: %v", r, theta, kappa, err)
	}
	return result
}

func wantFactors(t fataler, got, want [][]int) {
	t.Helper()
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Fatalf("the factors are %v, want %v", got, want)
	}
}

func weigh(weight []int64, dims []int) *big.Int {
	sum := new(big.Int)
	for v, dim := range dims {
		sum.Add(sum, new(big.Int).Mul(big.NewInt(weight[v]), big.NewInt(int64(dim))))
	}
	return sum
}

func slopeOf(theta, kappa []int64, dims []int) *big.Rat {
	return new(big.Rat).SetFrac(weigh(theta, dims), weigh(kappa, dims))
}

func unit(n, v int) []int64 {
	theta := make([]int64, n)
	theta[v] = 1
	return theta
}

// randomWeights returns n integers from low to high.
func randomWeights[E any](s *planted.Source[E], n int, low, high int64) []int64 {
	weights := make([]int64, n)
	for v := range weights {
		weights[v] = low + s.Int64N(high-low+1)
	}
	return weights
}

// randomEnds returns the arrows of an acyclic quiver whose vertices are in no order.
func randomEnds[E any](s *planted.Source[E], vertices, arrows int) (ends [][2]int) {
	order := s.Perm(vertices)
	for range arrows {
		if a, b := s.IntN(vertices), s.IntN(vertices); a != b {
			ends = append(ends, [2]int{order[min(a, b)], order[max(a, b)]})
		}
	}
	return ends
}

// randomMaps puts maps of random rank on the arrows.
func randomMaps[E any](s *planted.Source[E], dims []int, ends [][2]int) *quiver.Representation[E] {
	var arrows []quiver.Arrow[E]
	for _, end := range ends {
		rows, cols := dims[end[1]], dims[end[0]]
		rank := min(rows, cols, s.IntN(2*min(rows, cols)+1))
		arrows = append(arrows, quiver.Arrow[E]{From: end[0], To: end[1], Map: s.OfRank(rows, cols, rank)})
	}
	return must(quiver.New(s.Field, dims, arrows))
}

// hiddenSum returns the direct sum of representations of one quiver, in random bases.
func hiddenSum[E any](s *planted.Source[E], parts []*quiver.Representation[E]) *quiver.Representation[E] {
	dims, arrows := make([]int, len(parts[0].Dims())), parts[0].Arrows()
	for _, part := range parts {
		for v, dim := range part.Dims() {
			dims[v] += dim
		}
	}
	for k, arrow := range arrows {
		arrows[k].Map = matrix.NewDense(s.Field, dims[arrow.To], dims[arrow.From], nil)
	}
	offsets := make([]int, len(dims))
	for _, part := range parts {
		own := part.Dims()
		for k, arrow := range part.Arrows() {
			for i := range own[arrow.To] {
				for j := range own[arrow.From] {
					arrows[k].Map.Set(offsets[arrow.To]+i, offsets[arrow.From]+j, arrow.Map.At(i, j))
				}
			}
		}
		for v, dim := range own {
			offsets[v] += dim
		}
	}
	bases, inverses := make([]*matrix.Dense[E], len(dims)), make([]*matrix.Dense[E], len(dims))
	for v, dim := range dims {
		bases[v] = s.Invertible(dim)
		inverses[v] = must(bases[v].Inverse())
	}
	for k, arrow := range arrows {
		arrows[k].Map = bases[arrow.To].Mul(arrow.Map).Mul(inverses[arrow.From])
	}
	return must(quiver.New(s.Field, dims, arrows))
}

// randomModule returns a persistence module on a square grid. Its generators are born
// within so many steps of the corner, and each relation involves up to so many of them.
func randomModule[E any](s *planted.Source[E], side, generators, births, relations, terms int,
) *quiver.Representation[E] {
	born, dying := make([][2]int, generators), make([][2]int, relations)
	for g := range born {
		born[g] = [2]int{s.IntN(births + 1), s.IntN(births + 1)}
	}
	coefficients := matrix.NewDense(s.Field, generators, relations, nil)
	for k := range dying {
		for dying[k][0]+dying[k][1] < side/3 {
			dying[k] = [2]int{s.IntN(side), s.IntN(side)}
		}
		for range terms {
			if g := s.IntN(generators); born[g][0] <= dying[k][0] && born[g][1] <= dying[k][1] {
				coefficients.Set(g, k, s.Nonzero())
			}
		}
	}
	module := must(quiver.Presented(side, side, born, dying, coefficients))
	return hiddenSum(s, []*quiver.Representation[E]{module})
}

var background = context.Background()

func second[T any](_ T, err error) error { return err }

func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.HasPrefix(err.Error(), "quiver: ") || !strings.Contains(err.Error(), words) {
		t.Errorf("the error is %q, want %q with %q", err, kind, words)
	}
}
