package degdet_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

// packings visits every way to use edges that has at most capacity at each node.
func packings(edges [][]int, nodes, capacity int, visit func(uses []int, size int)) {
	uses, load := make([]int, len(edges)), make([]int, nodes)
	var extend func(k, size int)
	extend = func(k, size int) {
		if k == len(edges) {
			visit(uses, size)
			return
		}
		for uses[k] = 0; slices.Max(load) <= capacity; uses[k]++ {
			extend(k+1, size+uses[k])
			for _, node := range edges[k] {
				load[node]++
			}
		}
		for _, node := range edges[k] {
			load[node] -= uses[k]
		}
	}
	extend(0, 0)
}

func weigh(costs []int64, uses []int) (weight int64) {
	for k, cost := range costs {
		weight += cost * int64(uses[k])
	}
	return weight
}

// checkOptimum compares a result with the list of all integer points.
func checkOptimum[E any](t fataler, result *degdet.Result[E], costs []int64, points [][]int) {
	t.Helper()
	if len(points) == 0 {
		expect(t, result, 0, false)
		return
	}
	best := slices.MaxFunc(points, func(a, b []int) int { return int(weigh(costs, a) - weigh(costs, b)) })
	expect(t, result, weigh(costs, best), true)
	u := result.Vertex.Uses
	listed := func(point []int) bool {
		return slices.ContainsFunc(points, func(other []int) bool { return slices.Equal(other, point) })
	}
	if !listed(u) {
		t.Fatalf("%v is not among %v", u, points)
	}
	for _, point := range points {
		mirror := make([]int, len(u))
		for k := range u {
			mirror[k] = 2*u[k] - point[k]
		}
		if !slices.Equal(point, u) && listed(mirror) {
			t.Fatalf("%v lies between %v and %v", u, point, mirror)
		}
	}
}

func TestMatchings(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := drawRandom(t)
		n := 1 + random.IntN(6)
		edges := randomEdges(random, n, random.IntN(2*n+4))
		costs := randomCosts(random, len(edges), 1<<random.IntN(8))
		opts := &degdet.Options{Method: methods[random.IntN(3)], Vertex: true}
		for capacity, a := range map[int]*matrix.Space[uint64]{
			1: testutil.Must(matrix.Bipartite(large, n, n, edges)), 2: testutil.Must(matrix.Tutte(large, n, edges)),
		} {
			var ends, points [][]int
			for _, edge := range edges {
				switch {
				case capacity == 1:
					ends = append(ends, []int{edge[0], n + edge[1]})
				case edge[0] == edge[1]:
					ends = append(ends, []int{0, 0, 0}) // a loop never fits
				default:
					ends = append(ends, edge[:])
				}
			}
			packings(ends, 2*n, capacity, func(uses []int, size int) {
				if size == n {
					points = append(points, slices.Clone(uses))
				}
			})
			checkOptimum(t, certified(t, a, costs, opts), costs, points)
			checkOptimum(t, certified(t, planted.New(large, 1).Hide(a), costs, opts), costs, points)
		}
	})
}

func TestArborescences(t *testing.T) {
	arborescences(t, prime(2))
	arborescences(t, rationals)
}

// An arborescence from root n is a spanning tree with one arc into each other node.
func arborescences[E any](t *testing.T, f field.Field[E]) {
	testutil.Check(t, func(t *rapid.T) {
		random := drawRandom(t)
		n := 1 + random.IntN(6)
		count := n + random.IntN(3*n)
		heads, incidence := matrix.NewDense(f, n, count, nil), matrix.NewDense(f, n, count, nil)
		var into, points [][]int
		var tails []int
		for k := range count {
			head := k % n
			tail := (head + 1 + random.IntN(n)) % (n + 1)
			into, tails = append(into, []int{head}), append(tails, tail)
			heads.Set(head, k, f.One())
			if incidence.Set(head, k, f.One()); tail < n {
				incidence.Set(tail, k, f.Neg(f.One()))
			}
		}
		packings(into, n, 1, func(uses []int, size int) {
			reached := make([]bool, n+1)
			reached[n] = true
			for round := 0; round < n && size == n; round++ {
				for k, tail := range tails {
					reached[k%n] = reached[k%n] || uses[k] == 1 && reached[tail]
				}
			}
			if !slices.Contains(reached, false) {
				points = append(points, slices.Clone(uses))
			}
		})
		// The lightest arborescence is the heaviest under negated lengths.
		costs := make([]int64, count)
		for k := range costs {
			costs[k] = -random.Int64N(12)
		}
		opts := &degdet.Options{Method: methods[random.IntN(3)], Vertex: true}
		checkOptimum(t, certified(t, testutil.Must(matrix.RankOne(heads, incidence)), costs, opts), costs, points)
	})
}

func partitioned[E any](a *matrix.Dense[E]) *matrix.Space[E] {
	n, _ := a.Dims()
	twos := slices.Repeat([]int{2}, n/2)
	return testutil.Must(matrix.Partitioned(a, twos, twos))
}

func certifiedTwoMatching[E any](t fataler, a *matrix.Space[E], costs []int64) *degdet.TwoMatching[E] {
	t.Helper()
	result, err := degdet.ComputeTwoMatching(background, a, costs, nil)
	if err != nil {
		t.Fatalf("ComputeTwoMatching: %v", err)
	}
	if err := degdet.VerifyTwoMatching(a, costs, result); err != nil {
		t.Fatalf("VerifyTwoMatching: %v\n%v\n%v", err, a, costs)
	}
	return result
}

// expand returns the coefficients of the determinant, by their printed exponents.
func expand(a *matrix.Space[uint64]) map[string]uint64 {
	f, terms := a.Field(), slices.Collect(a.Terms())
	n, _ := a.Dims()
	coefficients, uses := map[string]uint64{}, make([]int, a.Vars())
	var extend func(cols []int, product uint64)
	extend = func(cols []int, product uint64) {
		if len(cols) == n {
			coefficients[fmt.Sprint(uses)] = f.Add(coefficients[fmt.Sprint(uses)], product)
			return
		}
		for _, term := range terms {
			if term.Row != len(cols) || slices.Contains(cols, term.Col) {
				continue
			}
			signed := f.Mul(product, term.Coef)
			for _, col := range cols {
				if col > term.Col {
					signed = f.Neg(signed)
				}
			}
			uses[term.Var]++
			extend(append(cols, term.Col), signed)
			uses[term.Var]--
		}
	}
	extend(nil, f.One())
	return coefficients
}

func TestTwoMatchings(t *testing.T) {
	twoMatchings(t, prime(2), galois(2, 16))
	twoMatchings(t, rationals, large)
	twoMatchings(t, field.Field[testutil.Residue](testutil.UserField{P: 3}), galois(3, 10))
}

func twoMatchings[E any](t *testing.T, f field.Field[E], oracle field.Field[uint64]) {
	testutil.Check(t, func(t *rapid.T) {
		random := drawRandom(t)
		n := 1 + random.IntN(3)
		s, ends := integerSpace{n: 2 * n, vars: n * n}, [][]int{}
		for k := range n * n {
			ends = append(ends, []int{k / n, n + k%n})
			for range random.IntN(4) {
				u, v := randomCosts(random, 2, 3), randomCosts(random, 2, 3)
				for at := range 4 {
					s.terms = append(s.terms, matrix.Term[int64]{Var: k, Row: k/n*2 + at/2, Col: k%n*2 + at%2, Coef: u[at/2] * v[at%2]})
				}
			}
		}
		costs, a := randomCosts(random, n*n, 2<<random.IntN(4)), over(oracle, s)
		values := planted.New(oracle, 1).Elements(n * n)
		consistent := func(uses []int, size int) bool {
			point := make([]uint64, n*n)
			for k := range point {
				point[k] = values[k] * uint64(min(1, uses[k]))
			}
			return testutil.Must(a.Evaluate(point)).Rank() == size
		}
		rank, best, coefficients := 0, (*big.Int)(nil), expand(a)
		packings(ends, 2*n, 2, func(uses []int, size int) {
			if size < rank || !consistent(uses, size) {
				return
			}
			if rank = size; size == 2*n && coefficients[fmt.Sprint(uses)] != 0 && (best == nil || best.Int64() < weigh(costs, uses)) {
				best = big.NewInt(weigh(costs, uses))
			}
		})
		result, uses := certifiedTwoMatching(t, over(f, s), costs), make([]int, n*n)
		for _, edge := range result.Edges {
			uses[edge.Var] = edge.Uses
		}
		if result.Rank != rank || result.Weight.String() != best.String() || !consistent(uses, rank) || best != nil && coefficients[fmt.Sprint(uses)] == 0 {
			t.Fatalf("rank %d and weight %v from %v, want %d and %v", result.Rank, result.Weight, result.Edges, rank, best)
		}
	})
}

// Theorem 5.6 as printed keeps this cycle, of weight 8, because neither half
// weighs as much. But a half that replaces it is doubled, and weighs 12.
func TestCycleLighterThanADoubledHalf(t *testing.T) {
	a := partitioned(matrix.FromInts(rationals, [][]int64{{1, 0, 1, 2}, {0, 1, 3, 4}, {1, 1, 2, 0}, {0, 1, 0, 1}}))
	result := certifiedTwoMatching(t, a, []int64{3, 1, 1, 3})
	if diff := cmp.Diff([]degdet.Edge{{Uses: 2}, {Row: 1, Col: 1, Var: 3, Uses: 2}}, result.Edges); diff != "" || result.Weight.Int64() != 12 {
		t.Errorf("weight %v: %s", result.Weight, diff)
	}
}

// Against Lemma 5.4 as printed: the whole cycle has rank 4 and weight 20, but
// the matrix is triangular, and its determinant has degree 4.
func TestCycleThatIsNoMonomial(t *testing.T) {
	a := partitioned(matrix.FromInts(large, [][]int64{{1, 0, 0, 1}, {0, 1, 0, 0}, {0, 1, 1, 0}, {0, 0, 0, 1}}))
	if diff := cmp.Diff(map[string]uint64{"[2 0 0 2]": 1}, expand(a)); diff != "" {
		t.Fatal(diff)
	}
	if result := certifiedTwoMatching(t, a, []int64{1, 9, 9, 1}); len(result.Edges) != 2 || result.Weight.Int64() != 4 {
		t.Errorf("weight %v from %v", result.Weight, result.Edges)
	}
}
