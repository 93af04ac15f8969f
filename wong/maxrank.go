package wong

import (
	"context"

	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// MaxRank returns an element of maximum rank in a, with a singularity witness
// that proves it (Ivanyos et al., Theorem 1).
//
// The promise is that the coefficients of the variables span a space which has a
// basis of rank-one matrices, over the field or an extension. The constant term
// may have any rank, and the shape is free. If the promise is broken, the result
// is still proven, or the error is a *[PromiseError].
//
// It also succeeds if matrices of rank one span only a hyperplane in the span of
// all coefficients; over Q, unless the prime 2^50 − 27 destroys that structure.
//
// Over Q the values are integers from 0 to Rank. If each coefficient has rank one,
// there is no constant term, and the characteristic is 0 or at least the number
// of variables, then exactly Rank values are nonzero: they mark a maximum
// matching, or a largest common independent set.
//
// For m dense n×n coefficients it takes at most n steps of O(m·n³) field
// operations, apart from the trial of scalars, where the first nearly always
// serves. A step that the promise does not cover may be tried m times.
func MaxRank[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (result *Result[E], err error) {
	if a.Field() == nil {
		return nil, errNilSpace
	}
	defer work.Catch("wong", &err)
	e, space := open(ctx, a, opts)
	var found outcome[E]
	if origin := e.Zeros(1, space.Vars).Data; lifts(e) {
		s := &search[E]{e: e, space: space}
		s.values = origin
		s.climbThroughPrimes()
		found = s.outcome
	} else {
		found = solve(e, space, rankOneMethod, origin)
	}
	if found.status != proved {
		return nil, found.failure(e, "matrices of rank one do not span the space")
	}
	return &Result[E]{
		Rank: found.rank, Point: found.values, Modulus: found.modulus,
		Shrunk: raw.WrapSubspace(e, found.shrunk), Image: raw.WrapSubspace(e, found.image),
	}, nil
}

// climb raises the rank until a witness proves it, or nothing helps.
//
// The paper leaves open how to treat a space B = ⟨A0⟩ + R with only R spanned by
// rank-one matrices. If the element A lies outside R, then B = ⟨A⟩ + R, and A is
// no factor of a shortest overflowing product, because A·A′ fixes im A. So
// Theorem 14 applies as it stands. With A0 the constant term, A is always such
// an element, and as steps change only variables, A0 keeps its factor 1. If R is
// hidden, A may lie in it, and then a move along one of the variables leaves it.
func (s *search[E]) climb() {
	used, start := s.space.Used(), s.rank
	for next, idle, infinite := 0, 0, !modular.Finite(s.e.Field); ; {
		before := s.rank
		if s.step(); s.status == stuck && idle < len(used) {
			s.status = s.advance(s.unit(used[next]), s.rank)
			next, idle = (next+1)%len(used), idle+1
		}
		if s.status != advanced {
			break
		}
		if s.rank > before {
			if idle = 0; infinite {
				s.reduce()
			}
		}
	}
	if s.status == stuck || s.status == proved && s.rank > start {
		s.reduce()
	}
}

// step is one round of the proof of Theorem 1: the witness test, and if that
// fails, a move along the solution of the power overflow problem.
func (s *search[E]) step() {
	w := walkFrom(s.e, s.space, s.values)
	s.rank = w.target.Dim()
	if variable, found := w.probe(); found {
		s.status = s.advance(s.unit(variable), s.rank+1)
	} else if !w.overflows() {
		s.status = proved
		s.shrunk, s.image = w.witness()
	} else if direction, ok := w.element(); ok {
		s.status = s.advance(direction, s.rank+1)
	} else {
		s.status = stuck
	}
}

// advance moves along a line on which the rank reaches goal. For a present rank
// r, some minor has at most r nonzero roots there, so r + 1 multipliers are enough.
func (s *search[E]) advance(direction []E, goal int) status {
	if s.move(direction, s.rank+1, func(values []E) bool { return s.reaches(values, goal) }) {
		return advanced
	}
	return cramped
}

// reaches reports whether the rank at values is at least goal, and if so records it.
func (s *search[E]) reaches(values []E, goal int) bool {
	rank := s.rankAt(values)
	if rank >= goal {
		s.rank = rank
	}
	return rank >= goal
}

// reduce replaces each value by the earliest element of the field that keeps
// the rank, until none changes. A minor has degree at most rank in a variable,
// so one of the first rank + 1 elements will do (de Graaf, Ivanyos and Rónyai).
//
// Zero comes first. If a minor f is multilinear and homogeneous, and vanishes
// with each of s values, then Euler's identity gives s·f = rank·f: so s = rank.
func (s *search[E]) reduce() {
	for changed := true; changed; {
		changed = false
		for variable, value := range s.values {
			for index := uint64(0); !s.e.Equal(s.e.Element(index), value); index++ {
				s.e.Env.Check()
				if s.values[variable] = s.e.Element(index); s.reaches(s.values, s.rank) {
					changed = true
					break
				}
				s.values[variable] = value
			}
		}
	}
}

// climbThroughPrimes is climb over Q or a number field. The paper stays in
// fractions. Here the climb runs modulo a prime, where a rank can only be lower,
// and further primes serve to lift the witness, which is unique.
//
// A prime can break the promise, so only a step in exact arithmetic may give up.
func (s *search[E]) climbThroughPrimes() {
	throughPrimes(s.e, s.space, &s.values, func(r reduction) ([]linalg.Subspace[uint64], modular.Outcome) {
		found := newSearch(r.e, r.space, r.values).run(rankOneMethod)
		if found.rank < s.rank {
			return nil, modular.Skip
		}
		if found.rank > s.rank {
			s.values, s.rank = integers(s.e, found.values), found.rank
		}
		if found.status == proved {
			return []linalg.Subspace[uint64]{found.shrunk, found.image}, modular.Solved
		}
		if s.step(); s.status == advanced {
			s.reduce()
		}
		if s.status == advanced {
			return nil, modular.Skip
		}
		return nil, modular.Stop
	}, func(guess []linalg.Subspace[E]) bool {
		return s.space.Cols-guess[0].Dim()+guess[1].Dim() == s.rank && s.adopt(guess)
	})
}
