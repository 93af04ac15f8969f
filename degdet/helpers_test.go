package degdet_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

var (
	background = context.Background()
	methods    = []degdet.Method{degdet.CostScaling, degdet.Descent, degdet.StronglyPolynomial}

	large     = prime(1<<31 - 1)
	rationals = field.Field[*big.Rat](field.Rationals{})
)

func prime(p uint64) field.Field[uint64] { return testutil.Must(field.NewPrime(p)) }

func galois(p uint64, k int) field.Field[uint64] { return testutil.Must(field.NewGalois(p, k)) }

// fataler is what testing.T, testing.B and rapid.T share.
type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// certified computes a degree, and fails unless its proof verifies.
func certified[E any](t fataler, a *matrix.Space[E], costs []int64, opts *degdet.Options) *degdet.Result[E] {
	t.Helper()
	result, err := degdet.Compute(background, a, costs, opts)
	if err != nil {
		t.Fatalf("Compute: %v\n%v\n%v", err, a, costs)
	}
	if err := degdet.Verify(a, costs, result); err != nil {
		t.Fatalf("Verify: %v\n%v\n%v", err, a, costs)
	}
	if opts != nil && opts.Vertex && !result.Singular {
		weight := new(big.Int)
		for k, uses := range result.Vertex.Uses {
			weight.Add(weight, new(big.Int).Mul(big.NewInt(costs[k]), big.NewInt(int64(uses))))
		}
		if weight.Cmp(result.Degree) != 0 {
			t.Fatalf("the vertex %v weighs %v, and the degree is %v", result.Vertex.Uses, weight, result.Degree)
		}
	}
	return result
}

// expect fails unless result has the given degree, or is singular if there is none.
func expect[E any](t fataler, result *degdet.Result[E], degree int64, exists bool) {
	t.Helper()
	if result.Singular == exists || exists && result.Degree.Cmp(big.NewInt(degree)) != 0 {
		t.Fatalf("degree %v (singular: %v), want %d (singular: %v)", result.Degree, result.Singular, degree, !exists)
	}
}

// randomCosts returns costs of either sign from a range of the given length.
func randomCosts(random *rand.Rand, count int, length int64) []int64 {
	costs := make([]int64, count)
	for k := range costs {
		costs[k] = random.Int64N(length) - length/2
	}
	return costs
}

func randomEdges(random *rand.Rand, n, count int) [][2]int {
	edges := make([][2]int, count)
	for k := range edges {
		edges[k] = [2]int{random.IntN(n), random.IntN(n)}
	}
	return edges
}

// denseSkew returns a space of random skew-symmetric matrices of rank two.
func denseSkew[E any](source *planted.Source[E], n, vars int) *matrix.Space[E] {
	mats := make([]*matrix.Dense[E], vars)
	for k := range mats {
		product := source.Dense(n, 1).Mul(source.Dense(1, n))
		mats[k] = product.Sub(product.Transpose())
	}
	return testutil.Must(matrix.NewSpace(mats...))
}

// integerSpace can be read in any field.
type integerSpace struct {
	n, vars int
	terms   []matrix.Term[int64]
}

func over[E any](f field.Field[E], s integerSpace) *matrix.Space[E] {
	terms := make([]matrix.Term[E], len(s.terms))
	for k, term := range s.terms {
		terms[k] = matrix.Term[E]{Var: term.Var, Row: term.Row, Col: term.Col, Coef: field.FromInt(f, term.Coef)}
	}
	return testutil.Must(matrix.NewSparseSpace(f, s.n, s.n, s.vars, terms))
}

// randomSpace draws a space with scattered, low-rank or skew-symmetric
// coefficients, and sometimes a constant term.
func randomSpace(random *rand.Rand, n, vars int) integerSpace {
	s, kind := integerSpace{n: n, vars: vars}, random.IntN(3)
	draw := func() []int64 {
		vector := make([]int64, n)
		for range 1 + random.IntN(2*n) {
			vector[random.IntN(n)] = random.Int64N(5) - 2
		}
		return vector
	}
	for variable := -random.IntN(2); variable < vars; variable++ {
		add := func(row, col int, value int64) {
			s.terms = append(s.terms, matrix.Term[int64]{Var: variable, Row: row, Col: col, Coef: value})
		}
		if kind == 0 {
			for _, at := range randomEdges(random, n, 1+random.IntN(n+1)) {
				add(at[0], at[1], 1+random.Int64N(3))
			}
			continue
		}
		for range 1 + random.IntN(3-kind) {
			u, v := draw(), draw()
			for k := range n * n {
				if add(k/n, k%n, u[k/n]*v[k%n]); kind == 2 {
					add(k%n, k/n, -u[k/n]*v[k%n])
				}
			}
		}
	}
	return s
}

// interpolatedDegree returns the degree in t of the determinant of A[c] at a
// random point of its d-blow-up, and false if that is zero. f must be large.
func interpolatedDegree(f field.Field[uint64], s integerSpace, costs []int64, d int) (degree int64, nonzero bool) {
	all := append([]int64{0}, costs...)
	lowest, order := slices.Min(all), s.n*d
	points := order*int(slices.Max(all)-lowest) + 1
	a, source := over(f, s), planted.New(f, 5)
	summands := make([]*matrix.Dense[uint64], len(all))
	for k := range all {
		summands[k] = a.Coefficient(k + matrix.Constant).Kronecker(source.Dense(d, d))
	}
	// Newton's form has the degree of its last nonzero divided difference.
	differences := make([]uint64, points)
	for i := range differences {
		value := matrix.NewDense(f, order, order, nil)
		for k, cost := range all {
			value = value.Add(summands[k].Scale(field.Pow(f, f.Element(uint64(i)), big.NewInt(cost-lowest))))
		}
		differences[i] = value.Det()
	}
	for k := range points {
		if differences[k] != 0 {
			degree, nonzero = int64(k)+int64(order)*lowest, true
		}
		for i := k + 1; i < points; i++ {
			gap := field.Sub(f, f.Element(uint64(i)), f.Element(uint64(k)))
			differences[i] = f.Mul(field.Sub(f, differences[i], differences[k]), f.Inv(gap))
		}
	}
	return degree, nonzero
}
