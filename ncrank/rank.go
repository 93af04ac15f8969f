package ncrank

import (
	"context"
	"fmt"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/minor"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Rank returns the same rank as [Compute], with the cheapest proof that it finds.
// Choose it when the smallest shrunk subspace is of no interest: for a large sparse
// matrix that subspace can be a dense kernel, which costs far more than the rank.
//
// The upper bound is then proved either by Shrunk and Image, which need not be the
// smallest pair, or by a [Cover], and then both are nil. For a matrix of numbers
// and for a sparse mixed matrix, the result is about as small as the input.
//
// The errors are those of Compute. With [Options.Quick] the upper bound may be
// only tested, as Result.ErrorBound then says.
//
// A sparse matrix of numbers costs one pass over its entries for each dimension of
// its smaller kernel, and for each pivot that its pattern does not give away, with
// a dense elimination of the latter.
func Rank[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (result *Result[E], err error) {
	if a.Field() == nil {
		return nil, errNoSpace
	}
	defer work.Catch("ncrank", &err)
	whole := raw.Space(a)
	space, kept := minor.Compact(whole)
	k := &ranker[E]{
		run: newRun(opts, min(space.Rows, space.Cols)), e: kernel.New(a.Field(), opts.env(ctx)),
		space: space, on: axes(whole.Rows, whole.Cols, kept),
	}
	k.e.Env.Check()
	k.e.Env.Reserve("a result of this shape", 24*float64(space.Rows+space.Cols))
	if opts != nil {
		k.options.Quick, k.options.Seed = opts.Quick, opts.Seed
	}
	if v, variable, ok := minor.Sole(space); ok {
		return k.ofNumbers(v, variable), nil
	}
	if len(space.Dense) == 0 && space.Pattern() == linalg.GeneralPattern {
		if result := k.byCover(); result != nil {
			return result, nil
		}
	}
	if result, err = k.byWongSequence(); err != nil {
		return nil, fmt.Errorf("ncrank: %w", err)
	}
	return result, nil
}

// ranker is the state of Rank.
type ranker[E any] struct {
	*run
	e       *kernel.Engine[E]
	space   *linalg.Space[E] // the compact form of the input
	on      [2]axis
	options minor.Options
}

// advance reports a stage, with a rank that has been proved.
func (r *run) advance(stage string, lower int) {
	r.progress.Lower = max(r.progress.Lower, lower)
	r.report(stage)
}

// ofNumbers serves a space with one coefficient, whose ordinary rank is the nc-rank.
func (k *ranker[E]) ofNumbers(v linalg.Vectors[E], variable int) *Result[E] {
	k.options.Report = k.advance
	found := minor.Largest(k.e, v, k.options)
	p := point[E]{Point: linalg.Point[E]{Size: 1}, prime: found.Prime, root: found.Root}
	if variable != linalg.Constant {
		p.Vars, p.Entries = []int{variable}, []E{k.e.One()}
	}
	return k.covered(p, found.Rank, minor.NewCover(k.space.Rows, k.space.Cols), found)
}

// byCover serves a sparse space if scalars attain its rank and a cover bounds it,
// as for a mixed matrix. Otherwise it returns nil.
//
// The point is from a field with more elements than the rank, where it is likely to
// be generic (Schwartz and Zippel), but no larger: a prime field is faster than
// its extensions. A mixed matrix can fail only by chance, and so gets a second one.
func (k *ranker[E]) byCover() *Result[E] {
	const small, large = 1 << 15, 1 << 31
	terms := linalg.WithoutConstant(k.space).Sparse.Len()
	degree := uint64(min(k.space.Rows, k.space.Cols, terms))
	result := k.tryCover(min(max(quickOrder, 2*degree), small))
	if result == nil && terms == len(k.space.Used()) && modular.Order(k.e.Field) < large {
		result = k.tryCover(large)
	}
	return result
}

// tryCover is byCover at one point of a field with at least so many elements.
func (k *ranker[E]) tryCover(elements uint64) *Result[E] {
	t := k.space.Sparse
	s, p, ok := k.sample(elements)
	if !ok {
		return nil
	}
	if rows, cols := k.space.Rows, k.space.Cols; s.rank() == min(rows, cols) {
		return k.covered(p, s.rank(), minor.Whole(rows, cols), minor.Found{})
	}
	k.report("matching rows to columns")
	smallest := minor.Smallest(k.e.Env, k.space.Rows, k.space.Cols, t.Row, t.Col)
	if k.progress.Upper = smallest.Size(); s.rank() == smallest.Size() {
		return k.covered(p, s.rank(), smallest, minor.Found{})
	}
	crossed := s.murotaCover(k.random, t.Var, t.Row, t.Col)
	if crossed.Size() > s.rank() {
		return nil
	}
	rest, _, _ := minor.Sole(minor.Rest(k.e, k.space, crossed))
	k.options.Report = func(stage string, _ int) { k.report(stage) }
	found := minor.Largest(k.e, rest, k.options)
	if crossed.Size()+found.Rank != s.rank() {
		k.options.Quick = false // a second round of tests would add to the error
		return nil
	}
	return k.covered(p, s.rank(), crossed, found)
}

// sample evaluates the space at a random point of a field of words, if it can.
func (k *ranker[E]) sample(elements uint64) (s *sample, p point[E], ok bool) {
	domain := modular.DomainOf(k.e.Field)
	if !domain.Liftable() {
		if s = sampleBoxed(k.run, k.e, k.space, elements); s == nil {
			return nil, p, false
		}
		return s, any(s.point).(point[E]), true
	}
	m := domain.Maps(0)[0]
	word, reduced, ok := linalg.Modulo(k.e, k.space, m)
	if !ok {
		return nil, p, false
	}
	s = newSample(k.run, word, reduced, elements)
	return s, liftPoint[E](domain, m, s.point), true
}

// covered returns the result for a point of the given rank, and a cover whose rest
// has been ranked.
func (k *ranker[E]) covered(p point[E], rank int, crossed *minor.Cover, rest minor.Found) *Result[E] {
	r := lowerBounds(k.e, proof[E]{rank: rank, commutativeRank: rank, witness: p, commutative: p})
	r.ErrorBound = rest.ErrorBound
	if rest.Cover != nil {
		crossed.Include(rest.Cover)
	}
	if crossed.Size() != rank || !k.on[0].all {
		r.Cover = newCover(k.on, crossed, rest.Minor)
		return r
	}
	r.Shrunk = raw.WrapSubspace(k.e, linalg.Coordinate[E](minor.Opposite(crossed.Cols)))
	r.Image = raw.WrapSubspace(k.e, linalg.Coordinate[E](crossed.Rows))
	return r
}

// byWongSequence serves every space. It follows the sequence on the side with the
// smaller kernel.
func (k *ranker[E]) byWongSequence() (*Result[E], error) {
	e, space := k.e, k.space
	flip := space.Cols > space.Rows && space.Pattern() == linalg.GeneralPattern
	if flip {
		space = space.Transpose(e)
	}
	k.anyShrunk = true
	found, err := settle(k.run, e, space)
	if err != nil {
		return nil, err
	}
	if flip {
		found.shrunk, found.image = annihilator(e, found.image), annihilator(e, found.shrunk)
		found.witness.Point = transposePoint(found.witness.Point, found.witness.modulus)
	}
	switch {
	case k.on[0].all:
	case linalg.IsCoordinate(e, found.shrunk) && linalg.IsCoordinate(e, found.image):
		r := lowerBounds(e, found)
		crossed := &minor.Cover{Rows: linalg.Marks(found.image), Cols: minor.Opposite(linalg.Marks(found.shrunk))}
		r.Cover = newCover(k.on, crossed, nil)
		return r, nil
	default:
		e.Env.Reserve("a result of this shape", 24*float64(k.on[0].size+k.on[1].size))
		found.shrunk, found.image = widen(e, found.shrunk, k.on[1], true), widen(e, found.image, k.on[0], false)
	}
	return resultOf(e, found), nil
}

// annihilator returns the vectors orthogonal to u, in the canonical basis.
func annihilator[E any](e *kernel.Engine[E], u linalg.Subspace[E]) linalg.Subspace[E] {
	if linalg.IsCoordinate(e, u) {
		return linalg.Coordinate[E](minor.Opposite(linalg.Marks(u)))
	}
	return linalg.Kernel(e, u.Ambient(), linalg.From(linalg.Basis(e, u)))
}

// widen returns a subspace of a compact form in the coordinates of the input, with
// or without the unit vectors of the positions that were dropped.
func widen[E any](e *kernel.Engine[E], u linalg.Subspace[E], on axis, withDropped bool) linalg.Subspace[E] {
	basis, next, one := sparse.New[E](on.size), 0, e.One()
	for position := range on.size {
		inner, kept := on.inner(position)
		if kept && next < u.Dim() && u.Pivots[next] == inner {
			for j, value := range u.Entries(e, next) {
				basis.Put(int32(on.outer(j)), value)
			}
			basis.EndRow()
			next++
		} else if !kept && withDropped {
			basis.Put(int32(position), one)
			basis.EndRow()
		}
	}
	wide, _ := linalg.FromEchelon(e, basis)
	return wide
}
