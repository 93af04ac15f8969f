package degdet_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// Two workers can do three jobs. The best single pair is in no best assignment of both.
func ExampleComputeMinors() {
	a, err := matrix.Bipartite(field.Rationals{}, 2, 3, [][2]int{{0, 0}, {0, 1}, {0, 2}, {1, 0}})
	if err != nil {
		log.Fatal(err)
	}
	costs := []int64{9, 6, 2, 5}
	minors, err := degdet.ComputeMinors(context.Background(), a, costs, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(minors)
	fmt.Println("fault:", degdet.VerifyMinors(a, costs, minors))
	// Output:
	// nc-rank 2, degrees of minors 9 11
	// fault: <nil>
}

func certifiedMinors[E any](t fataler, a *matrix.Space[E], costs []int64) *degdet.Minors[E] {
	t.Helper()
	minors, err := degdet.ComputeMinors(background, a, costs, nil)
	if err == nil {
		err = degdet.VerifyMinors(a, costs, minors)
	}
	if err != nil {
		t.Fatalf("%v\n%v\n%v", err, a, costs)
	}
	return minors
}

// submatrixOf returns the rows and columns of a that are in two sets of bits.
func submatrixOf[E any](a *matrix.Space[E], rows, cols uint) *matrix.Space[E] {
	var terms []matrix.Term[E]
	for term := range a.Terms() {
		if rows>>term.Row&1 == 1 && cols>>term.Col&1 == 1 {
			term.Row, term.Col = bits.OnesCount(rows&(1<<term.Row-1)), bits.OnesCount(cols&(1<<term.Col-1))
			terms = append(terms, term)
		}
	}
	return testutil.Must(matrix.NewSparseSpace(a.Field(), bits.OnesCount(rows), bits.OnesCount(cols), a.Vars(), terms))
}

// checkEveryMinor compares with cost scaling on each square submatrix.
func checkEveryMinor[E any](t fataler, a *matrix.Space[E], costs []int64) {
	height, width := a.Dims()
	best := map[int]int64{}
	for rows := uint(1); rows < 1<<height; rows++ {
		for cols := uint(1); cols < 1<<width; cols++ {
			size := bits.OnesCount(rows)
			if size != bits.OnesCount(cols) {
				continue
			}
			result := testutil.Must(degdet.Compute(background, submatrixOf(a, rows, cols), costs, nil))
			if known, seen := best[size]; !result.Singular && (!seen || result.Degree.Int64() > known) {
				best[size] = result.Degree.Int64()
			}
		}
	}
	want := make([]int64, len(best))
	for size, degree := range best {
		want[size-1] = degree
	}
	if got := certifiedMinors(t, a, costs).Degrees; fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("degrees %v, want %v, for\n%v\n%v", got, want, a, costs)
	}
}

func TestMinorsAgainstEverySubmatrix(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
		n, vars := 1+random.IntN(4), random.IntN(5)
		s, costs := randomSpace(random, n, vars), randomCosts(random, vars, 1+random.Int64N(30))
		rows, cols := uint(1)<<n-1, uint(1)<<n-1
		if random.IntN(2) == 0 {
			rows, cols = random.UintN(rows+1)|1, cols&^(1<<random.IntN(n+1))
		}
		checkEveryMinor(t, submatrixOf(over(rationals, s), rows, cols), costs)
		checkEveryMinor(t, submatrixOf(over(prime(2), s), cols, rows), costs)
	})
}

func TestMinorsOfGraphs(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
		rows, cols := 1+random.IntN(5), 1+random.IntN(5)
		var edges [][2]int
		var ends [][]int
		for range random.IntN(10) {
			i, j := random.IntN(rows), random.IntN(cols)
			edges, ends = append(edges, [2]int{i, j}), append(ends, []int{i, rows + j})
		}
		costs, want := randomCosts(random, len(edges), 1<<(1+random.IntN(58))), []int64{0}
		packings(ends, rows+cols, 1, func(uses []int, size int) {
			for len(want) <= size {
				want = append(want, math.MinInt64)
			}
			want[size] = max(want[size], weigh(costs, uses))
		})
		a := testutil.Must(matrix.Bipartite(large, rows, cols, edges))
		if got := certifiedMinors(t, a, costs).Degrees; fmt.Sprint(got) != fmt.Sprint(want[1:]) {
			t.Fatalf("degrees %v, want %v", got, want[1:])
		}
		edges = randomEdges(random, 4, random.IntN(7))
		checkEveryMinor(t, testutil.Must(matrix.Tutte(large, 4, edges)), randomCosts(random, len(edges), 20))
	})
}

// wideSpace has rank 2, and needs a change of basis.
func wideSpace() (*matrix.Space[*big.Rat], []int64) {
	return testutil.Must(matio.Parse("[[x, x, x + z], [x, x + y, x + z], [0, 0, 0]]", rationals)), []int64{10, 3, 1}
}

func TestForgedMinors(t *testing.T) {
	type minors = degdet.Minors[*big.Rat]
	a, costs := wideSpace()
	add := func(values []*big.Int, amount int64) {
		for _, value := range values {
			value.Add(value, big.NewInt(amount))
		}
	}
	for _, c := range []struct {
		fault string
		forge func(m *minors)
	}{
		{"the duals reach size 1", func(m *minors) { m.Duals, m.Degrees = m.Duals[:1], m.Degrees[:1] }},
		{"the duals give the degrees", func(m *minors) { add(m.Degrees[1:], 1) }},
		{"the duals give the degrees", func(m *minors) { m.Degrees[0] = nil }},
		{"not lists of 3 and 3", func(m *minors) { m.Duals[0].Beta = m.Duals[0].Beta[1:] }},
		{"not lists of 3 and 3", func(m *minors) { m.Duals[0].Alpha = m.Duals[0].Alpha[1:] }},
		{"not lists of 3 and 3", func(m *minors) { m.Duals[0].Alpha[0] = nil }},
		{"not lists of 3 and 3", func(m *minors) { m.Duals[0].Beta[0] = nil }},
		{"wrong field", func(m *minors) { m.Duals[1].S = new(matrix.Dense[*big.Rat]) }},
		{"not an invertible", func(m *minors) { m.Duals[1].S = matrix.Identity(rationals, 4).Slice(0, 4, 0, 3) }},
		{"not an invertible", func(m *minors) { m.Duals[1].S = matrix.Identity(rationals, 4).Slice(0, 3, 0, 4) }},
		// The last row is zero, so an S that loses it changes nothing else.
		{"not an invertible", func(m *minors) {
			m.Duals[0].S = matrix.FromInts(rationals, [][]int64{{1, 0, 0}, {0, 1, 0}, {0, 0, 0}})
		}},
		{"the rank of the space", func(m *minors) { m.Rank.Rank, m.Duals, m.Degrees = 1, m.Duals[:1], m.Degrees[:1] }},
		{"not an invertible", func(m *minors) { m.Duals[1].T = matrix.NewDense(rationals, 3, 3, nil) }},
		{"positive degree", func(m *minors) { add(m.Duals[1].Alpha, 1) }},
		{"dual 0: ncrank", func(m *minors) { m.Duals[0].Leading.Witness.Size = 0 }},
		{"no new size", func(m *minors) { m.Duals = append(m.Duals, m.Duals[1]) }},
		{"below the greatest", func(m *minors) { m.Duals = m.Duals[1:] }},
	} {
		m := certifiedMinors(t, a, costs)
		c.forge(m)
		err := degdet.VerifyMinors(a, costs, m)
		if !errors.Is(err, degdet.ErrCertificate) || !strings.Contains(err.Error(), c.fault) {
			t.Errorf("got %v, want %q", err, c.fault)
		}
	}
	if err := degdet.VerifyMinors(a, costs, nil); !errors.Is(err, degdet.ErrCertificate) {
		t.Errorf("nil: %v", err)
	}
}

// A dual that is feasible and has a leading matrix of rank 2 may still be slack for size 1.
func TestForgedDualThatIsNotOptimal(t *testing.T) {
	a, costs := testutil.Must(matio.Parse("[[x, 0], [0, y]]", rationals)), []int64{5, 1}
	m := certifiedMinors(t, a, costs)
	m.Duals[1].Alpha = []*big.Int{big.NewInt(-6), big.NewInt(0)}
	m.Duals[1].Beta = []*big.Int{big.NewInt(1), big.NewInt(-1)}
	m.Duals[1].Leading = testutil.Must(ncrank.Compute(background, a, nil))
	if err := degdet.VerifyMinors(a, costs, m); err == nil || !strings.Contains(err.Error(), "not optimal for size 1") {
		t.Errorf("got %v", err)
	}
}

func TestMinorsRefusals(t *testing.T) {
	a, costs := wideSpace()
	if _, err := degdet.ComputeMinors(background, a, costs[1:], nil); !errors.Is(err, matrix.ErrShape) {
		t.Errorf("too few costs: %v", err)
	}
	if _, err := degdet.ComputeMinors[uint64](background, nil, nil, nil); !errors.Is(err, matrix.ErrShape) {
		t.Errorf("no space: %v", err)
	}
	if err := degdet.VerifyMinors(a, costs[1:], certifiedMinors(t, a, costs)); !errors.Is(err, matrix.ErrShape) {
		t.Errorf("verifying with too few costs: %v", err)
	}
	if err := degdet.SaveMinors(io.Discard, &degdet.Minors[uint64]{}); !errors.Is(err, degdet.ErrCertificate) {
		t.Errorf("saving nothing: %v", err)
	}
	ended, cancel := context.WithCancel(background)
	cancel()
	if _, err := degdet.ComputeMinors(ended, a, costs, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestStoredMinors(t *testing.T) {
	type minors = degdet.Minors[*big.Rat]
	a, costs := wideSpace()
	codectest.Run(t, codectest.Case[minors]{
		Path:    "testdata/v1/minors.json",
		Compute: func() (*minors, error) { return degdet.ComputeMinors(background, a, costs, nil) },
		Save:    degdet.SaveMinors[*big.Rat],
		Load:    func(r io.Reader) (*minors, error) { return degdet.LoadMinors(r, rationals) },
		Verify:  func(m *minors) error { return degdet.VerifyMinors(a, costs, m) },
		Answer:  func(m *minors) any { return m.String() },
	})
}

// The assignment engine and plain descent must agree, up to and past the engine's limit on costs.
func TestAssignmentEngine(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
		n := random.IntN(30)
		edges := randomEdges(random, n, n*random.IntN(8))
		costs := randomCosts(random, len(edges), 1<<(1+random.IntN(62)))
		for _, a := range []*matrix.Space[uint64]{
			testutil.Must(matrix.Bipartite(large, n, n, edges)), testutil.Must(matrix.Tutte(large, n, edges)),
		} {
			got := certified(t, a, costs, &degdet.Options{Vertex: true})
			want := certified(t, a, costs, &degdet.Options{Method: degdet.Descent})
			if got.Singular != want.Singular || fmt.Sprint(got.Degree) != fmt.Sprint(want.Degree) {
				t.Fatalf("degree %v, want %v", got.Degree, want.Degree)
			}
		}
	})
}

// BenchmarkDenseAssignment times Compute alone on a complete bipartite graph.
func BenchmarkDenseAssignment(b *testing.B) {
	for _, n := range []int{1000, 4000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			edges := make([][2]int, n*n)
			for k := range edges {
				edges[k] = [2]int{k / n, k % n}
			}
			a := testutil.Must(matrix.Bipartite(rationals, n, n, edges))
			costs := randomCosts(rand.New(rand.NewPCG(1, 2)), n*n, 1e6)
			for b.Loop() {
				testutil.Must(degdet.Compute(background, a, costs, nil))
			}
		})
	}
}

// BenchmarkMinors intersects two matroids of ranks 30 and 40 on 80 elements, with weights of 20 bits.
func BenchmarkMinors(b *testing.B) {
	b.Run("GF(p)", func(b *testing.B) { benchmarkMinors(b, large) })
	b.Run("Q", func(b *testing.B) { benchmarkMinors(b, rationals) })
}

func benchmarkMinors[E any](b *testing.B, f field.Field[E]) {
	source := planted.New(f, 1)
	a := testutil.Must(matrix.RankOne(source.Dense(30, 80), source.Dense(40, 80)))
	costs := randomCosts(source.Rand, 80, 1<<20)
	for b.Loop() {
		b.ReportMetric(float64(testutil.Must(degdet.ComputeMinors(background, a, costs, nil)).Counts.Steps), "steps")
	}
}
