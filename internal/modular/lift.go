package modular

import (
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

// Outcome says what became of one prime, or of a whole lifting.
type Outcome int

const (
	// Solved means that there is an answer.
	Solved Outcome = iota
	// Skip means that this prime is of no use, and the next should be tried.
	Skip
	// Stop means that the caller wants no more primes: it has failed, has spent
	// its budget, or has settled the matter in another way.
	Stop
)

// Image is an answer modulo one prime.
type Image struct {
	// Key describes all that is not a number in the answer, such as its pivots.
	Key string
	// Residues lists the numbers. Under one key the list may grow from call to
	// call; what it leaves out is zero.
	Residues []uint64
}

// Lift finds a list of elements of Q or a number field from its images modulo
// primes, which solve returns. accept checks a guess exactly. It is called
// straight after a solve that gave the same key. The outcome is Solved or Stop.
//
// For all but finitely many primes, a computation modulo the prime takes the same
// steps as it would in fractions, and so gives the image of the same answer. The
// unlucky primes give another key. Only images of one key are combined, so the
// unlucky primes never spoil the rest.
func Lift[E any](env *work.Env, domain *Domain,
	solve func(Map) (Image, Outcome), accept func(key string, guess []E) bool,
) Outcome {
	var gathered gatherings
	for index := 0; ; index++ {
		env.Check()
		maps := domain.Maps(index)
		images, roots, outcome := make([]Image, len(maps)), make([]uint64, len(maps)), Solved
		for k := 0; k < len(maps) && outcome == Solved; k++ {
			roots[k] = maps[k].Root
			if images[k], outcome = solve(maps[k]); outcome == Solved && images[k].Key != images[0].Key {
				outcome = Skip
			}
		}
		switch outcome {
		case Stop:
			return Stop
		case Skip:
			continue
		}
		coordinates, ok := gathered.add(env, maps[0].Field, roots, images)
		if !ok {
			continue
		}
		degree := domain.Degree()
		guess := make([]E, len(coordinates)/degree)
		for i := range guess {
			guess[i] = Assemble[E](domain, coordinates[i*degree:][:degree:degree])
		}
		if accept(images[0].Key, guess) {
			return Solved
		}
	}
}

// gatherings holds the residues so far, by key.
type gatherings map[string]*gathering

type gathering struct {
	remainders Remainders // the coordinates of each element in turn
	length     int
	nextTry    int
}

// add includes the images of one list at all the roots modulo a prime, and
// returns the coordinates of a guess if it is time for one.
func (all *gatherings) add(env *work.Env, f *field.Prime, roots []uint64, images []Image) ([]*big.Rat, bool) {
	if *all == nil {
		*all = gatherings{}
	}
	g := (*all)[images[0].Key]
	if g == nil {
		g = new(gathering)
		(*all)[images[0].Key] = g
	}
	for _, image := range images {
		g.length = max(g.length, len(image.Residues))
	}
	g.remainders.Add(env, f, interpolate(kernel.New[uint64](f, env), roots, images, g.length))
	if g.remainders.Primes() < g.nextTry {
		return nil, false
	}
	g.nextTry = g.remainders.Primes() * 9 / 8
	return g.remainders.Rationals(env)
}

// interpolate returns the coefficients of so many polynomials, one after
// another, from their values at the roots.
func interpolate(e *kernel.Engine[uint64], roots []uint64, images []Image, length int) []uint64 {
	degree := len(roots)
	values := e.Zeros(degree, length)
	for i, image := range images {
		copy(values.Row(i), image.Residues)
	}
	if degree == 1 {
		return values.Data
	}
	powers := e.Blank(degree, degree)
	for i, root := range roots {
		for j, power := 0, uint64(1); j < degree; j, power = j+1, e.Mul(power, root) {
			powers.Set(i, j, power)
		}
	}
	coefficients := e.Blank(degree, length)
	dense.Factor(e, powers).Solve(coefficients, values)
	return e.Transpose(coefficients).Data
}
