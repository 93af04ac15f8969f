package quiver

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/slope"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// HarderNarasimhan returns the filtration 0 ⊂ U0 ⊂ U1 ⊂ … of r whose factors are
// semistable and have strictly falling slopes. The slope of a dimension vector d is
// Σ theta[v]·d[v] / Σ kappa[v]·d[v]. A factor is semistable if none of its
// subrepresentations is steeper than itself, so U0 is the largest of the steepest.
//
// theta and kappa have an entry for each vertex, or the error matches [matrix.ErrShape].
// A nil kappa is 1 everywhere. One that is not positive matches [ErrArgument].
func HarderNarasimhan[E any](ctx context.Context, r *Representation[E], theta, kappa []int64, opts *Options) (
	_ *Filtration[E], err error,
) {
	defer work.Catch("quiver", &err)
	s, err := newSession(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	ratio, err := newSlope(len(r.dims), theta, kappa)
	if err != nil {
		return nil, err
	}
	return s.filtration(ratio, nil)
}

func (s *session[E]) filtration(ratio slope.Slope, hint []slope.Flag[E]) (*Filtration[E], error) {
	chain, witnesses, err := s.search(ratio, hint, nil)
	if err != nil {
		return nil, fmt.Errorf("quiver: %w", err)
	}
	result := &Filtration[E]{Subrepresentations: chain, Witnesses: witnesses}
	for i := range chain {
		dims := factorDims(chain, i)
		result.Factors = append(result.Factors, dims)
		result.Slopes = append(result.Slopes, ratio.Of(dims))
	}
	return result, nil
}

func factorDims[E any](chain [][]*matrix.Subspace[E], i int) []int {
	dims := dimsOf(chain[i])
	for v := 0; v < len(dims) && i > 0; v++ {
		dims[v] -= chain[i-1][v].Dim()
	}
	return dims
}

// Semistable decides King's criterion: whether Σ weight[v]·dim U[v] ≤ 0 for every
// subrepresentation U of r. For the convention with ≥, negate the weight.
//
// weight has an entry for each vertex, or the error matches [matrix.ErrShape]. The
// criterion is for weights that give r itself 0, and any other matches [ErrArgument].
// A representation is semistable for a slope if [HarderNarasimhan] finds one factor.
func Semistable[E any, W int64 | *big.Int](ctx context.Context, r *Representation[E], weight []W, opts *Options) (
	_ *Stability[E], err error,
) {
	defer work.Catch("quiver", &err)
	s, err := newSession(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	ratio, err := kingSlope(r.dims, weight)
	if err != nil {
		return nil, err
	}
	// The factors of positive slope make up the smallest of the heaviest.
	heaviest := func(dims [][]int) int {
		weights := make([]*big.Int, len(dims))
		for i := range dims {
			weights[i] = slope.Weigh(ratio.Theta, dims[i])
		}
		return slices.Index(weights, slices.MaxFunc(weights, (*big.Int).Cmp))
	}
	chain, witnesses, err := s.search(ratio, nil, heaviest)
	switch {
	case err != nil:
		return nil, fmt.Errorf("quiver: %w", err)
	case len(chain) == 0:
		return &Stability[E]{Semistable: true, Witness: Witness[E]{Rounds: 1}}, nil
	case slices.Equal(dimsOf(chain[0]), r.dims):
		return &Stability[E]{Semistable: true, Witness: witnesses[0]}, nil
	}
	return &Stability[E]{Destabilizing: chain[0]}, nil
}

// newSlope checks the two weights of a slope.
func newSlope(vertices int, theta, kappa []int64) (s slope.Slope, err error) {
	if kappa == nil {
		kappa = slices.Repeat([]int64{1}, vertices)
	}
	if s.Theta, err = bigWeights("theta", vertices, theta); err != nil {
		return s, err
	}
	if s.Kappa, err = bigWeights("kappa", vertices, kappa); err != nil {
		return s, err
	}
	if v := slices.IndexFunc(kappa, func(k int64) bool { return k <= 0 }); v >= 0 {
		return s, failure(ErrArgument, "kappa must be positive, and is %d at vertex %d", kappa[v], v)
	}
	return s, nil
}

// kingSlope checks a weight, and returns a slope that has its sign. Any κ would do.
// With κ = |θ| the weights of every factor keep the signs of θ, so that a single source
// stays single.
func kingSlope[W int64 | *big.Int](dims []int, weight []W) (s slope.Slope, err error) {
	if s.Theta, err = bigWeights("the weight", len(dims), weight); err != nil {
		return s, err
	}
	if total := slope.Weigh(s.Theta, dims); total.Sign() != 0 {
		return s, failure(ErrArgument, "the whole representation must have weight 0, and has %v; "+
			"HarderNarasimhan takes any slope", total)
	}
	for _, w := range s.Theta {
		size := new(big.Int).Abs(w)
		if size.Sign() == 0 {
			size.SetInt64(1)
		}
		s.Kappa = append(s.Kappa, size)
	}
	return s, nil
}

func bigWeights[W int64 | *big.Int](name string, vertices int, weight []W) ([]*big.Int, error) {
	if len(weight) != vertices {
		return nil, failure(matrix.ErrShape, "%s has %d entries, and there are %d vertices",
			name, len(weight), vertices)
	}
	weights := make([]*big.Int, vertices)
	for v, w := range weight {
		switch w := any(w).(type) {
		case int64:
			weights[v] = big.NewInt(w)
		case *big.Int:
			weights[v] = w
		}
		if weights[v] == nil {
			return nil, failure(ErrArgument, "%s is nil at vertex %d", name, v)
		}
	}
	return weights, nil
}
