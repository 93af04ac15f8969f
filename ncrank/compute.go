package ncrank

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

var errNoSpace = fmt.Errorf("ncrank: %w: the space is nil or uninitialised", matrix.ErrShape)

// Compute returns the noncommutative rank of a, with its proof. The answer is
// never wrong: the only errors are a nil space, an ended context,
// [matrix.ErrTooLarge], and [matrix.ErrField] for a field that breaks the laws.
//
// For m dense n×n coefficients and a blow-up of size d it takes
// O(d³n³ + m·n³) field operations, and a single elimination if the space has
// an invertible element. With one variable for each entry it is one bipartite
// matching. For a large sparse matrix whose rank is all that is wanted, see [Rank].
func Compute[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (result *Result[E], err error) {
	if a.Field() == nil {
		return nil, errNoSpace
	}
	defer work.Catch("ncrank", &err)
	e, space := kernel.New(a.Field(), opts.env(ctx)), raw.Space(a)
	e.Env.Check()
	e.Env.Reserve("a result of this shape", 24*float64(space.Rows+space.Cols))
	found, err := settle(newRun(opts, min(space.Rows, space.Cols)), e, space)
	if err != nil {
		return nil, fmt.Errorf("ncrank: %w", err)
	}
	return resultOf(e, found), nil
}

// settle finds the rank and both subspaces, over any field.
func settle[E any](r *run, e *kernel.Engine[E], space *linalg.Space[E]) (proof[E], error) {
	if domain := modular.DomainOf(e.Field); domain.Liftable() && space.Pattern() != linalg.BipartitePattern {
		found, err := liftInDomain(r, e, domain, space)
		return found.(proof[E]), err
	}
	return prove(r, e, space)
}

// run is the state that one computation keeps across fields.
type run struct {
	random   *rand.Rand
	callback func(Progress)
	progress Progress
	// modulo says that the search is modulo a prime, where upper bounds do not
	// hold for the input.
	modulo bool
	// firstSize is the size of blow-up to start from: the last that was enough.
	firstSize int
	// anyShrunk says that the shrunk subspace need not be the smallest.
	anyShrunk bool
}

func newRun(opts *Options, upper int) *run {
	if opts == nil {
		opts = &Options{}
	}
	return &run{
		random:   rand.New(rand.NewPCG(opts.Seed, 0x6e632d72616e6b)),
		callback: opts.Progress, progress: Progress{BlowUp: 1, Upper: upper}, firstSize: 1,
	}
}

func (r *run) report(stage string) {
	if r.callback != nil {
		r.progress.Stage = stage
		r.callback(r.progress)
	}
}

// proof is a Result in the storage of package linalg.
type proof[E any] struct {
	rank, commutativeRank int
	shrunk, image         linalg.Subspace[E]
	witness, commutative  point[E]
}

// lowerBounds returns the result without its upper bound. As a method of proof, it would make
// an importer compile the public types for words as well as for its own elements.
func lowerBounds[E any](e *kernel.Engine[E], p proof[E]) *Result[E] {
	return &Result[E]{
		Rank: p.rank, Witness: export(e, p.witness),
		CommutativeRank: p.commutativeRank, CommutativeWitness: export(e, p.commutative),
	}
}

func resultOf[E any](e *kernel.Engine[E], p proof[E]) *Result[E] {
	r := lowerBounds(e, p)
	r.Shrunk, r.Image = raw.WrapSubspace(e, p.shrunk), raw.WrapSubspace(e, p.image)
	return r
}

// point is a Witness in the storage of package linalg.
type point[E any] struct {
	linalg.Point[E]
	modulus     []E
	prime, root uint64
}

func export[E any](e *kernel.Engine[E], p point[E]) Witness[E] {
	width := p.Size * p.Size * max(1, len(p.modulus)-1)
	w := Witness[E]{
		Size: p.Size, Vars: append([]int{}, p.Vars...), Prime: p.prime, Root: p.root,
		Values: raw.WrapMat(e, e.Clone(kernel.Wrap(len(p.Vars), width, p.Entries))),
	}
	if p.modulus != nil {
		w.Modulus = raw.WrapMat(e, e.Clone(kernel.Wrap(1, len(p.modulus), p.modulus)))
	}
	return w
}

// errLongBasis stops a lifting of both subspaces that one prime did not finish.
var errLongBasis = errors.New("the shrunk subspace has long entries")

// lift proves the rank over Q or a number field. Any prime gives a lower
// bound. The two subspaces are unique, so their images modulo lucky primes
// combine, and an exact check of the lifted pair gives the upper bound.
//
// For a sparse space the image tends to be short, and the shrunk subspace long.
// So if one prime is not enough, only the image is lifted. Its preimage is a
// kernel, which over Q comes digit by digit, without repeating the search.
func lift[E any](r *run, e *kernel.Engine[E], domain *modular.Domain, space *linalg.Space[E]) (proof[E], error) {
	var last, commutative proof[uint64]
	var lastMap, commutativeMap modular.Map
	solve := func(at reduction[E]) (err error) {
		if at.Map == lastMap {
			return nil
		}
		last, err = prove(r, at.e, at.space)
		if lastMap = at.Map; last.commutativeRank >= commutative.commutativeRank {
			commutative, commutativeMap = last, at.Map
		}
		return err
	}
	lifted, err := throughPrimes(r, e, domain, space, func(at reduction[E]) ([]linalg.Subspace[uint64], error) {
		if lastMap.Field != nil && domain.Degree() == 1 && (len(space.Dense) == 0 || linalg.IsCoordinate(at.e, last.image)) {
			return nil, errLongBasis
		}
		err := solve(at)
		return []linalg.Subspace[uint64]{last.shrunk, last.image}, err
	}, func(guess []linalg.Subspace[E]) bool { return linalg.Maps(e, space, guess[0], guess[1]) })
	if errors.Is(err, errLongBasis) {
		_, err = throughPrimes(r, e, domain, space, func(at reduction[E]) ([]linalg.Subspace[uint64], error) {
			err := solve(at)
			return []linalg.Subspace[uint64]{last.image}, err
		}, func(guess []linalg.Subspace[E]) bool {
			lifted = []linalg.Subspace[E]{space.Preimage(e, guess[0]), guess[0]}
			return lifted[0].Dim() == last.shrunk.Dim()
		})
	}
	if err != nil {
		return proof[E]{}, err
	}
	return proof[E]{
		rank: last.rank, shrunk: lifted[0], image: lifted[1], witness: liftPoint[E](domain, lastMap, last.witness),
		commutativeRank: commutative.commutativeRank,
		commutative:     liftPoint[E](domain, commutativeMap, commutative.commutative),
	}, nil
}

// liftInDomain is lift, for either type that the elements of a domain can have. It is not
// generic, so that an importer compiles neither the lifting nor the search on words.
//
//go:noinline
func liftInDomain(r *run, engine any, domain *modular.Domain, space any) (any, error) {
	if e, ok := engine.(*kernel.Engine[*big.Rat]); ok {
		return lift(r, e, domain, space.(*linalg.Space[*big.Rat]))
	}
	e := engine.(*kernel.Engine[[]*big.Rat])
	return lift(r, e, domain, space.(*linalg.Space[[]*big.Rat]))
}

// reduction is a space modulo a prime.
type reduction[E any] struct {
	modular.Map
	e     *kernel.Engine[uint64]
	space *linalg.Space[uint64]
}

// throughPrimes lifts the subspaces that solve finds in the space modulo each
// prime, until accept has checked them exactly or solve fails.
func throughPrimes[E any](r *run, e *kernel.Engine[E], domain *modular.Domain, space *linalg.Space[E],
	solve func(reduction[E]) ([]linalg.Subspace[uint64], error), accept func([]linalg.Subspace[E]) bool,
) (lifted []linalg.Subspace[E], err error) {
	r.modulo = true
	lifted, _ = linalg.LiftSubspaces(e, domain, func(m modular.Map) ([]linalg.Subspace[uint64], modular.Outcome) {
		word, reduced, ok := linalg.Modulo(e, space, m)
		if !ok {
			return nil, modular.Skip
		}
		var subspaces []linalg.Subspace[uint64]
		if subspaces, err = solve(reduction[E]{m, word, reduced}); err != nil {
			return nil, modular.Stop
		}
		r.report("lifting from primes")
		return subspaces, modular.Solved
	}, func(guess []linalg.Subspace[E]) bool {
		r.report("checking the lifted subspaces")
		return accept(guess)
	})
	return lifted, err
}

// liftPoint writes residues as integers. The primes are large, so p never
// lies in an extension.
func liftPoint[E any](domain *modular.Domain, m modular.Map, p point[uint64]) point[E] {
	entries := make([]E, len(p.Entries))
	var integer big.Int
	for i, residue := range p.Entries {
		entries[i] = modular.Integer[E](domain, integer.SetUint64(residue))
	}
	return point[E]{Point: linalg.Point[E]{Size: p.Size, Vars: p.Vars, Entries: entries}, prime: m.Field.Modulus(), root: m.Root}
}
