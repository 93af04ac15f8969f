package linalg

import (
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
)

// Extended is a space over K, ready to be evaluated over an extension of
// degree k. Its callers stay in K: each entry of a Point, and of a vector, is
// a run of k coordinates.
type Extended[E any] interface {
	// Rank returns the rank of the value at p.
	Rank(p Point[E]) int
	// Factor returns the rank of the value B at p, and a solver for B.
	Factor(p Point[E]) (int, Solver[E])
	// Det returns the coordinates of the determinant of the square value at p.
	Det(p Point[E]) []E
}

// Solver solves B·x = w, where B is a value of the d-blow-up of a rows×cols
// space over an extension of degree k. A vector of the blow-up is d·k
// consecutive vectors over K: the rows of w, and the columns of x. Free
// unknowns keep the values that x has. It reports whether there is a solution.
// If B is dense, x is a linear function of w and those values even if there is none.
type Solver[E any] func(x, w kernel.Mat[E]) bool

// Extend prepares s for K[t]/(modulus), or for K itself if modulus is empty.
// A modulus that does not make a field is an error.
func Extend[E any](e kernel.Engine[E], s *Space[E], modulus []E) (Extended[E], error) {
	if len(modulus) == 0 {
		return &extended[E, E]{
			e: e, space: s, degree: 1,
			join:  func(coordinates []E) E { return coordinates[0] },
			split: func(value E, coordinates []E) { coordinates[0] = value },
		}, nil
	}
	degree := len(modulus) - 1
	if prime, ok := any(e.Field).(*field.Prime); ok {
		// GF(p) sits in GF(p^k) as the words below p, so the space needs no copy.
		p := prime.Modulus()
		if g, err := field.NewGalois(p, degree); err == nil && slices.Equal(g.Modulus(), any(modulus).([]uint64)) {
			return any(galoisExtended(kernel.New[uint64](g, e.Env), any(s).(*Space[uint64]), p, degree)).(Extended[E]), nil
		}
	}
	f, err := field.NewExtension(e.Field, modulus)
	if err != nil {
		return nil, err
	}
	if tower, ok := any(f).(*field.Extension[uint64]); ok {
		if flat := flatten(tower, any(s).(*Space[uint64]), e.Env); flat != nil {
			return any(flat).(Extended[E]), nil
		}
	}
	large := kernel.New[[]E](f, e.Env)
	embedded, _ := MapSpace(large, s, func(value E) ([]E, bool) { return f.Embed(value), true })
	return &extended[E, []E]{
		e: large, space: embedded, degree: f.Degree(),
		join:  slices.Clone[[]E],
		split: func(value, coordinates []E) { copy(coordinates, value) },
	}, nil
}

// extended computes in the field of X for callers in the field of E.
type extended[E, X any] struct {
	e      kernel.Engine[X]
	space  *Space[X]
	degree int
	join   func(coordinates []E) X
	split  func(value X, coordinates []E)
}

func (x *extended[E, X]) evaluate(p Point[E]) Vectors[X] {
	entries := make([]X, len(p.Entries)/x.degree)
	for i := range entries {
		entries[i] = x.join(p.Entries[i*x.degree:][:x.degree])
	}
	return x.space.Evaluate(x.e, Point[X]{Size: p.Size, Vars: p.Vars, Entries: entries})
}

func (x *extended[E, X]) Rank(p Point[E]) int { return consumeRank(x.e, x.evaluate(p)) }

func (x *extended[E, X]) Det(p Point[E]) []E {
	coordinates := make([]E, x.degree)
	x.split(Det(x.e, x.evaluate(p).AsDense(x.e)), coordinates)
	return coordinates
}

func (x *extended[E, X]) Factor(p Point[E]) (int, Solver[E]) {
	lu, rank := Factor(x.e, x.evaluate(p))
	d, k, rows, cols := p.Size, x.degree, x.space.Rows, x.space.Cols
	var unknowns, targets kernel.Scratch[X]
	coordinates := make([]E, k)
	return rank, func(solution, w kernel.Mat[E]) bool {
		count := w.Rows / (d * k)
		unknown, target := unknowns.Mat(x.e, d*cols, count), targets.Mat(x.e, d*rows, count)
		for i := range rows {
			for n := range count * d {
				for c := range coordinates {
					coordinates[c] = w.At(n*k+c, i)
				}
				target.Set(n%d*rows+i, n/d, x.join(coordinates))
			}
		}
		for j := range cols {
			for n := range count * d {
				unknown.Set(n%d*cols+j, n/d, x.join(solution.Row(j)[n*k:][:k]))
			}
		}
		solved := lu.Solve(unknown, target)
		for j := range cols {
			for n := range count * d {
				x.split(unknown.At(n%d*cols+j, n/d), solution.Row(j)[n*k:][:k])
			}
		}
		return solved
	}
}
