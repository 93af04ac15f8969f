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
func Extend[E any](e *kernel.Engine[E], s *Space[E], modulus []E) (Extended[E], error) {
	if len(modulus) == 0 {
		return &Embedding[E, E]{
			Engine: e, Space: s, Degree: 1,
			Join:  func(coordinates []E) E { return coordinates[0] },
			Split: func(value E, coordinates []E) { coordinates[0] = value },
		}, nil
	}
	if words, ok := any(modulus).([]uint64); ok {
		extended, err := extendWords(e, s, words)
		if err != nil {
			return nil, err
		}
		return extended.(Extended[E]), nil
	}
	extended, err := extendBoxed(Box(e, s), BoxAll(modulus))
	if err != nil {
		return nil, err
	}
	return &unboxed[E]{extended}, nil
}

// extendWords is Extend for an engine and a space of uint64.
func extendWords(engine, space any, modulus []uint64) (any, error) {
	e, s := engine.(*kernel.Engine[uint64]), space.(*Space[uint64])
	if x := EmbedInGalois(e, s, modulus); x != nil {
		return x, nil
	}
	f, err := field.NewExtension(e.Field, modulus)
	if err != nil {
		return nil, err
	}
	large := kernel.New[[]uint64](f, e.Env)
	embedded, _ := MapSpace(large, s, func(value uint64) ([]uint64, bool) { return f.Embed(value), true })
	return inPolynomials(large, embedded, f.Degree()), nil
}

// Embedding is a space over the field of E, placed in an extension whose
// elements have type X. It is an Extended[E].
type Embedding[E, X any] struct {
	Engine *kernel.Engine[X]
	Space  *Space[X]
	Degree int
	Join   func(coordinates []E) X
	Split  func(value X, coordinates []E)
}

// inPolynomials takes the coordinates of an element to be its coefficients.
func inPolynomials[E any, X ~[]E](e *kernel.Engine[X], s *Space[X], degree int) *Embedding[E, X] {
	return &Embedding[E, X]{
		Engine: e, Space: s, Degree: degree,
		Join:  func(coordinates []E) X { return slices.Clone(coordinates) },
		Split: func(value X, coordinates []E) { copy(coordinates, value) },
	}
}

func (x *Embedding[E, X]) evaluate(p Point[E]) Vectors[X] {
	entries := make([]X, len(p.Entries)/x.Degree)
	for i := range entries {
		entries[i] = x.Join(p.Entries[i*x.Degree:][:x.Degree])
	}
	return x.Space.Evaluate(x.Engine, Point[X]{Size: p.Size, Vars: p.Vars, Entries: entries})
}

// Rank implements Extended.
func (x *Embedding[E, X]) Rank(p Point[E]) int { return consumeRank(x.Engine, x.evaluate(p)) }

// Det implements Extended.
func (x *Embedding[E, X]) Det(p Point[E]) []E {
	coordinates := make([]E, x.Degree)
	x.Split(Det(x.Engine, x.evaluate(p).AsDense(x.Engine)), coordinates)
	return coordinates
}

// Factor implements Extended.
func (x *Embedding[E, X]) Factor(p Point[E]) (int, Solver[E]) {
	lu, rank := Factor(x.Engine, x.evaluate(p))
	d, k, rows, cols := p.Size, x.Degree, x.Space.Rows, x.Space.Cols
	var unknowns, targets kernel.Scratch[X]
	coordinates := make([]E, k)
	return rank, func(solution, w kernel.Mat[E]) bool {
		count := w.Rows / (d * k)
		unknown, target := unknowns.Mat(x.Engine, d*cols, count), targets.Mat(x.Engine, d*rows, count)
		for i := range rows {
			for n := range count * d {
				for c := range coordinates {
					coordinates[c] = w.At(n*k+c, i)
				}
				target.Set(n%d*rows+i, n/d, x.Join(coordinates))
			}
		}
		for j := range cols {
			for n := range count * d {
				unknown.Set(n%d*cols+j, n/d, x.Join(solution.Row(j)[n*k:][:k]))
			}
		}
		solved := lu.Solve(unknown, target)
		for j := range cols {
			for n := range count * d {
				x.Split(unknown.At(n%d*cols+j, n/d), solution.Row(j)[n*k:][:k])
			}
		}
		return solved
	}
}
