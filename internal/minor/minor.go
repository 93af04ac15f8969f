// Package minor finds the rank of a matrix of numbers, over any field, as a
// largest invertible submatrix, and checks such a claim. It never writes out a
// kernel that it can do without.
package minor

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/internal/work"
)

// QuickError bounds the chance that a quick rank is too small.
const QuickError = 0x1p-64

// Options tune Largest.
type Options struct {
	// Quick allows random tests in place of the proof of the upper bound.
	Quick bool
	// Seed is mixed with the matrix itself to select those tests.
	Seed uint64
	// Report, if set, hears what is being done and the rank that is proved so far.
	Report func(stage string, lower int)
}

func (o Options) report(stage string, lower int) {
	if o.Report != nil {
		o.Report(stage, lower)
	}
}

// Found is a rank, with what shows it.
type Found struct {
	Rank int
	// Cover, if not nil, has Rank rows and columns.
	Cover *Cover
	// Minor, if not nil, lets Verify take the same steps without searching.
	Minor *sparse.Minor
	// ErrorBound is QuickError if the upper bound was only tested, and otherwise zero.
	ErrorBound float64
	// Prime, if not zero, is a prime modulo which the matrix has this rank, when
	// the generator of a number field becomes Root.
	Prime, Root uint64
}

// Largest returns the rank of v, which it does not change.
func Largest[E any](e *kernel.Engine[E], v linalg.Vectors[E], opts Options) Found {
	rows, cols := v.Dims()
	b := &bound{env: e.Env, rows: rows, cols: cols}
	var found Found
	var tuned bool
	if m := v.Sparse; m != nil {
		b.start, b.index = m.Start, m.Index
		found, tuned = largestTuned(e, m, b, opts)
	}
	if !tuned {
		found = largestPlain(e, v, b, opts)
	}
	if found.Cover = b.coverOf(found.Rank); found.Cover != nil {
		found.Minor, found.ErrorBound = nil, 0
	}
	return found
}

// largestTuned serves sparse matrices of words and of rationals. It is not
// generic, so that importers do not compile it again.
//
//go:noinline
func largestTuned(engine, m any, b *bound, opts Options) (found Found, ok bool) {
	switch e := engine.(type) {
	case *kernel.Engine[uint64]:
		if e.Word() {
			return largestOfWords(e, m.(*sparse.Matrix[uint64]), b, opts), true
		}
	case *kernel.Engine[*big.Rat]:
		if _, ok := e.Field.(field.Rationals); ok {
			return largestOfRationals(e, m.(*sparse.Matrix[*big.Rat]), b, opts), true
		}
	}
	return found, false
}

func largestOfWords(e *kernel.Engine[uint64], m *sparse.Matrix[uint64], b *bound, opts Options) Found {
	goal := sparse.Goal{Upper: b.size, Report: opts.Report}
	if opts.Quick {
		d := newDigest(opts.Seed, m.Start, m.Index)
		d.addWords(m.Value)
		goal.Random = d.random()
	}
	minor := sparse.Reveal(e, m, goal)
	found := Found{Rank: minor.Rank()}
	if !minor.Filled {
		found.Minor = minor
	}
	if minor.Probable {
		found.ErrorBound = QuickError
	}
	return found
}

// largestPlain serves dense matrices, and the other fields.
func largestPlain[E any](e *kernel.Engine[E], v linalg.Vectors[E], b *bound, opts Options) Found {
	opts.report("eliminating", 0)
	domain := modular.DomainOf(e.Field)
	if !domain.Liftable() {
		return Found{Rank: linalg.Rank(e, v)}
	}
	exact := -1
	for index := 0; ; index++ {
		m := domain.Maps(index)[0]
		rank, ok := rankModulo(e.Env, v, m)
		if !ok {
			continue
		}
		found := Found{Rank: rank, Prime: m.Field.Modulus(), Root: m.Root}
		if b.meets(found.Rank) {
			return found
		}
		if exact < 0 {
			opts.report("lifting a kernel from primes", found.Rank)
			exact = linalg.Rank(e, v)
		}
		if found.Rank == exact {
			return found
		}
	}
}

// rankModulo is reducedRank, for either type that the elements of a domain can have.
// It is not generic, so that an importer over Q compiles nothing for words.
//
//go:noinline
func rankModulo(env *work.Env, v any, m modular.Map) (rank int, ok bool) {
	if rationals, ok := v.(linalg.Vectors[*big.Rat]); ok {
		return reducedRank(env, rationals, m)
	}
	return reducedRank(env, v.(linalg.Vectors[[]*big.Rat]), m)
}

// reducedRank returns the rank of v modulo a prime, if that divides no denominator.
func reducedRank[E any](env *work.Env, v linalg.Vectors[E], m modular.Map) (rank int, ok bool) {
	word := kernel.New[uint64](m.Field, env)
	reduced, ok := linalg.MapVectors(word, v, modular.Reducer[E](m))
	if !ok {
		return 0, false
	}
	return linalg.ConsumeRank(word, reduced), true
}

// Verify returns no error only if v has exactly the given rank. If minor is not nil,
// it must have that order, and show it. What is found has the prime, if any, modulo
// which the rank was seen.
func Verify[E any](e *kernel.Engine[E], v linalg.Vectors[E], rank int, minor *sparse.Minor) (found Found, err error) {
	if minor == nil {
		if found = Largest(e, v, Options{}); found.Rank != rank {
			return found, fmt.Errorf("the rank is %d, not %d", found.Rank, rank)
		}
		return found, nil
	}
	if minor.Rank() != rank {
		return found, fmt.Errorf("there are %d pivots for a rank of %d", minor.Rank(), rank)
	}
	prime, err := replay(e, linalg.AsSparse(e, v), minor)
	return Found{Rank: rank, Minor: minor, Prime: prime}, err
}

//go:noinline
func replay(engine, m any, minor *sparse.Minor) (prime uint64, err error) {
	switch e := engine.(type) {
	case *kernel.Engine[uint64]:
		if e.Word() {
			return 0, sparse.VerifyMinor(e, m.(*sparse.Matrix[uint64]), minor)
		}
	case *kernel.Engine[*big.Rat]:
		if _, ok := e.Field.(field.Rationals); ok {
			return replayRationals(e.Env, m.(*sparse.Matrix[*big.Rat]), minor)
		}
	}
	return 0, errors.New("pivots are replayed only over Q, GF(p) and GF(p^k)")
}
