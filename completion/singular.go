package completion

import (
	"context"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Singular decides SING: whether the square matrix a is singular at some point
// of its field. After Yes, Result.Point is such a point.
//
// If each variable occurs once it works over any field, and is always Yes or No.
// Buss, Frandsen and Shallit decide that case at random (Theorem 29), as
// [SingularOverClosure] does. Here it takes one [MaxCompletion] and one
// inverse, uses no randomness, and finds the point too.
//
// Otherwise it is [RankAtMost] for one less than the size: exact over a finite
// field unless Options.Budget runs out, and over an infinite field an error
// that matches [ErrInfiniteField].
func Singular[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (*Decision[E], error) {
	return runSquare(ctx, a, opts, func(j *job[E], n int) (*Decision[E], error) {
		unknowns, err := j.unknowns()
		switch {
		case err == nil:
			return decide(j.singularOnce(unknowns), n-1), nil
		case !j.finite:
			return nil, fmt.Errorf("%w: over %v a singular point is found only if each variable occurs once: %w", ErrInfiniteField, j.e.Field, err)
		}
		return j.atMost(n - 1)
	})
}

// SingularOverClosure decides whether the square matrix a is singular at some
// point of the algebraic closure of its field: for Q, at some complex point. It
// is unless its determinant is a nonzero constant, which random points test
// (Buss, Frandsen and Shallit, Theorems 5 and 29).
//
// Yes comes with a singular point, or with two points of different determinants.
// If all determinants agree the answer is ProbablyNo, within Options.ErrorBound,
// or No if each variable occurs once. It takes up to 1 + log₂(1/ErrorBound)
// dense determinants.
func SingularOverClosure[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (*Decision[E], error) {
	return runSquare(ctx, a, opts, (*job[E]).singularOverClosure)
}

// Nonsingular decides NONSING: whether the square matrix a is invertible at
// some point of its field. After Yes, Result.Point is such a point.
//
// It is [MaxRank], stopped as soon as the bounds give the answer. Over a finite
// field it always goes on to search, so it is exact unless Options.Budget runs
// out. The answer is then ProbablyNo if the field has at least 2n elements, and
// Unknown if not. For such a large field [NonsingularOverClosure] asks the same
// question, and never searches.
func Nonsingular[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (*Decision[E], error) {
	return nonsingular(ctx, a, opts, (*job[E]).maximize)
}

// NonsingularOverClosure decides whether the determinant of the square matrix a
// is a nonzero polynomial, which is Edmonds' problem. It is [MaxRankOverClosure],
// stopped as soon as the bounds give the answer. That is No if the nc-rank is
// not full, and otherwise Yes or ProbablyNo.
func NonsingularOverClosure[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (*Decision[E], error) {
	return nonsingular(ctx, a, opts, (*job[E]).maximizeOverClosure)
}

func nonsingular[E any](ctx context.Context, a *matrix.Space[E], opts *Options, maximize func(*job[E], int) (*Result[E], error)) (*Decision[E], error) {
	return runSquare(ctx, a, opts, func(j *job[E], n int) (*Decision[E], error) {
		r, err := maximize(j, n)
		if err != nil {
			return nil, err
		}
		return decide(r, n), nil
	})
}

// runSquare is run for a question about an n×n matrix.
func runSquare[E any](ctx context.Context, a *matrix.Space[E], opts *Options, solve func(j *job[E], n int) (*Decision[E], error)) (*Decision[E], error) {
	return run(ctx, a, opts, func(j *job[E]) (*Decision[E], error) {
		if j.space.Rows != j.space.Cols {
			return nil, fmt.Errorf("%w: the matrix is %d×%d, and only a square one has a determinant", matrix.ErrShape, j.space.Rows, j.space.Cols)
		}
		return solve(j, j.space.Rows)
	})
}

// minimumAt returns what one point says about the least rank.
func minimumAt[E any](point []E, rank int) *Result[E] {
	return (&Result[E]{Point: point, Rank: rank, Upper: rank, ErrorBound: 1}).settle(true)
}

func (j *job[E]) singularOverClosure(n int) (*Decision[E], error) {
	s, err := j.newSampler(true)
	if err != nil {
		return nil, err
	}
	first := s.draw()
	r := minimumAt(first.Entries, s.large.Rank(first))
	r.Closure, r.Modulus = true, s.values.Modulus
	if r.Rank < n || n == 0 {
		return decide(r, n-1), nil
	}
	det := s.large.Det(first)
	count, chance := s.trials(n)
	for range count {
		if next := s.draw(); !slices.EqualFunc(det, s.large.Det(next), j.e.Equal) {
			return &Decision[E]{Answer: Yes, Threshold: n - 1, Result: r, Second: next.Entries}, nil
		}
	}
	r.ErrorBound = chance
	// A multi-affine determinant is constant on the closure if it is on the field.
	if unknowns, repeated := unknownsOf(j.e, j.space); repeated == nil {
		r = j.singularOnce(unknowns)
		r.Closure = true
	}
	return decide(r, n-1), nil
}

// singularOnce returns a singular point of a matrix in which each variable
// occurs once, or proves that there is none.
//
// Around a point with an invertible value B, the determinant is det B times
// det(I + Y·G), where Y is diagonal with the changes to the unknowns, and G
// holds the entry of B⁻¹ from each unknown's column to each one's row. It is
// constant if the graph of G has no cycle. On a cycle without chords it is one
// plus a multiple of the product of the changes, which can be made zero.
func (j *job[E]) singularOnce(unknowns []linalg.Term[E]) *Result[E] {
	e, n := j.e, j.space.Rows
	best := j.maxCompletion(unknowns)
	point := best.Point
	if best.Rank < n {
		return minimumAt(point, best.Rank)
	}
	value := func() kernel.Mat[E] { return linalg.AsDense(e, j.space.Evaluate(e, pointOf(j.space, point))) }
	inverse, _ := linalg.Solve(e, value(), e.Identity(n))
	// The vertices are the rows and then the columns. An unknown leads from its
	// row to its column, and a nonzero of the inverse from a column to a row.
	at := make(map[place]linalg.Term[E], len(unknowns))
	for _, u := range unknowns {
		at[place{u.Row, n + u.Col}] = u
	}
	cycle := chordlessCycle(e.Env, 2*n, func(from, to int) bool {
		if from >= n {
			return to < n && !e.IsZero(inverse.At(from-n, to))
		}
		_, ok := at[place{from, to}]
		return ok
	})
	if cycle == nil {
		r := minimumAt(point, n)
		r.Lower = n
		return r.settle(n == 0)
	}
	before, last := linalg.Det(e, value()), 0
	for k, from := range cycle {
		if from < n {
			last = at[place{from, cycle[(k+1)%len(cycle)]}].Var
			point[last] = e.Add(point[last], e.One())
		}
	}
	// The determinant is affine in the last change: before at 0, and after at 1.
	after := linalg.Det(e, value())
	point[last] = e.Add(point[last], e.Mul(after, e.Inv(field.Sub(e.Field, before, after))))
	return minimumAt(point, rankAt(e, j.space, point))
}

// chordlessCycle returns a cycle of a directed graph whose vertices have no
// other edge among them, or nil if the graph has no cycle.
func chordlessCycle(env *work.Env, vertices int, edge func(from, to int) bool) []int {
	visited := make([]bool, vertices)
	var path []int
	// On the path of a depth-first search, only the last vertex has an edge back.
	var explore func(v int) []int
	explore = func(v int) []int {
		env.Check()
		for k, earlier := range slices.Backward(path) {
			if edge(v, earlier) {
				return append(path[k:], v)
			}
		}
		visited[v], path = true, append(path, v)
		for next := range vertices {
			if !visited[next] && edge(v, next) {
				if loop := explore(next); loop != nil {
					return loop
				}
			}
		}
		path = path[:len(path)-1]
		return nil
	}
	var loop, cycle []int
	for v := 0; v < vertices && loop == nil; v++ {
		if !visited[v] {
			loop = explore(v)
		}
	}
	// Each step goes as far round the loop as an edge allows.
	for k := 0; k < len(loop); {
		from := loop[k]
		cycle = append(cycle, from)
		next := len(loop) - 1
		for next > k && !edge(from, loop[next]) {
			next--
		}
		k = max(next, k+1)
	}
	return cycle
}
