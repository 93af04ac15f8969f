// Package extended evaluates a space at points of an extension of its field, in
// the fastest arithmetic that the extension has. Package modular chooses it.
package extended

import (
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// Space is a space over K, ready to be evaluated over an extension of
// degree k. Its callers stay in K: each entry of a Point, and of a vector, is
// a run of k coordinates.
type Space[E any] interface {
	// Rank returns the rank of the value at p.
	Rank(p linalg.Point[E]) int
	// Factor returns the rank of the value B at p, and a solver for B.
	Factor(p linalg.Point[E]) (int, Solver[E])
	// Det returns the coordinates of the determinant of the square value at p.
	Det(p linalg.Point[E]) []E
}

// Solver solves B·x = w, where B is a value of the d-blow-up of a rows×cols
// space over an extension of degree k. A vector of the blow-up is d·k
// consecutive vectors over K: the rows of w, and the columns of x. Free
// unknowns keep the values that x has. It reports whether there is a solution.
// If B is dense, x is a linear function of w and those values even if there is none.
type Solver[E any] func(x, w kernel.Mat[E]) bool

// New prepares s for K[t]/(modulus), or for K itself if modulus is empty.
// A modulus that does not make a field is an error.
func New[E any](e *kernel.Engine[E], s *linalg.Space[E], modulus []E) (Space[E], error) {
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
		return extended.(Space[E]), nil
	}
	extended, err := extendListing(List(e, s), boxed.Values(modulus))
	if err != nil {
		return nil, err
	}
	return &opened[E]{extended}, nil
}

// extendWords is New for an engine and a space of uint64.
func extendWords(engine, space any, modulus []uint64) (any, error) {
	e, s := engine.(*kernel.Engine[uint64]), space.(*linalg.Space[uint64])
	if x := InGalois(e, s, modulus); x != nil {
		return x, nil
	}
	f, err := field.NewExtension(e.Field, modulus)
	if err != nil {
		return nil, err
	}
	large := kernel.New[[]uint64](f, e.Env)
	embedded, _ := linalg.MapSpace(large, s, func(value uint64) ([]uint64, bool) { return f.Embed(value), true })
	return byCoefficients(large, embedded, f.Degree()), nil
}

// Embedding is a space over the field of E, placed in an extension whose
// elements have type X. It is a Space[E].
type Embedding[E, X any] struct {
	Engine *kernel.Engine[X]
	Space  *linalg.Space[X]
	Degree int
	Join   func(coordinates []E) X
	Split  func(value X, coordinates []E)
}

// byCoefficients takes the coordinates of an element to be its coefficients.
func byCoefficients[E any, X ~[]E](e *kernel.Engine[X], s *linalg.Space[X], degree int) *Embedding[E, X] {
	return &Embedding[E, X]{
		Engine: e, Space: s, Degree: degree,
		Join:  func(coordinates []E) X { return slices.Clone(coordinates) },
		Split: func(value X, coordinates []E) { copy(coordinates, value) },
	}
}

func (x *Embedding[E, X]) evaluate(p linalg.Point[E]) linalg.Vectors[X] {
	entries := make([]X, len(p.Entries)/x.Degree)
	for i := range entries {
		entries[i] = x.Join(p.Entries[i*x.Degree:][:x.Degree])
	}
	return x.Space.Evaluate(x.Engine, linalg.Point[X]{Size: p.Size, Vars: p.Vars, Entries: entries})
}

// Rank implements Space.
func (x *Embedding[E, X]) Rank(p linalg.Point[E]) int {
	return linalg.ConsumeRank(x.Engine, x.evaluate(p))
}

// Det implements Space.
func (x *Embedding[E, X]) Det(p linalg.Point[E]) []E {
	coordinates := make([]E, x.Degree)
	x.Split(linalg.Det(x.Engine, linalg.AsDense(x.Engine, x.evaluate(p))), coordinates)
	return coordinates
}

// Factor implements Space.
func (x *Embedding[E, X]) Factor(p linalg.Point[E]) (int, Solver[E]) {
	lu, rank := linalg.Factor(x.Engine, x.evaluate(p))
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
