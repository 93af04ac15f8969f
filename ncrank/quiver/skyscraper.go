package quiver

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/slope"
	"github.com/edmonds/edmonds/internal/work"
)

// Skyscraper returns the skyscraper invariant of r: for each vertex, the
// Harder–Narasimhan filtration for the θ that is 1 there and 0 elsewhere. kappa is as
// for [HarderNarasimhan]. For a persistence module it is the area of each cell of the
// grid, and then a slope is one over the mean area in which a class lives.
//
// Neighbours have similar filtrations, so the search at each vertex starts from the
// subspaces that were found for one before it. Vertices of equal depth run in parallel.
func Skyscraper[E any](ctx context.Context, r *Representation[E], kappa []int64, opts *Options) (
	_ *Invariant[E], err error,
) {
	defer work.Catch("quiver", &err)
	s, err := newSession(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	n := len(r.dims)
	ratio, err := newSlope(n, make([]int64, n), kappa)
	if err != nil {
		return nil, err
	}
	s.e.Env.Reserve("the invariant", 32*float64(n)*float64(n))
	levels, before := make([][]int, n), slices.Repeat([]int{-1}, n)
	for v, depth := range r.depths {
		levels[depth] = append(levels[depth], v)
	}
	for _, arrow := range r.arrows {
		if known := before[arrow.To]; known < 0 || r.dims[arrow.From] > r.dims[known] {
			before[arrow.To] = arrow.From
		}
	}
	result, errs := &Invariant[E]{Filtrations: make([]*Filtration[E], n)}, make([]error, n)
	for _, level := range levels {
		const costOfVertex = 20e3 // nanoseconds that each vertex adds to a filtration, at least
		s.e.Env.Ranges(len(level), 1, costOfVertex*float64(n)*float64(len(level)), func(i, _ int) {
			v, hint := level[i], make([]slope.Flag[E], n)
			var neighbour *Filtration[E]
			if before[v] >= 0 {
				neighbour = result.Filtrations[before[v]]
			}
			hint[v] = s.flagAt(v, neighbour)
			result.Filtrations[v], errs[v] = s.filtration(skyscraperAt(v, ratio), hint)
		})
		for _, v := range level {
			err = cmp.Or(err, errs[v])
		}
		if err != nil {
			return nil, err
		}
	}
	return result, nil
}

// skyscraperAt returns a slope whose θ is zero, but for 1 at a vertex.
func skyscraperAt(vertex int, zero slope.Slope) slope.Slope {
	theta := slices.Clone(zero.Theta)
	theta[vertex] = big.NewInt(1)
	return slope.Slope{Theta: theta, Kappa: zero.Kappa}
}

// flagAt returns a flag at a vertex that passes through the subspaces which a
// filtration has there. The filtration may be nil.
func (s *session[E]) flagAt(vertex int, f *Filtration[E]) slope.Flag[E] {
	n := s.dims[vertex]
	flag := slope.Flag[E]{Basis: s.e.Identity(n), Heights: make([]*big.Int, n)}
	for i := 0; f != nil && i < len(f.Subrepresentations); i++ {
		space := raw.Subspace(f.Subrepresentations[i][vertex])
		for k, pivot := range space.Pivots {
			if flag.Heights[pivot] != nil {
				continue
			}
			flag.Heights[pivot] = big.NewInt(int64(len(f.Subrepresentations) - i))
			for j, value := range space.Entries(s.e, k) {
				flag.Basis.Set(pivot, j, value)
			}
		}
	}
	for j, height := range flag.Heights {
		flag.Heights[j] = cmp.Or(height, new(big.Int))
	}
	return flag
}
