package matching_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/degdet/matching"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
)

type (
	goal  = matching.Goal
	entry = matching.Entry[int64]
)

const no = matching.Forbidden

func exact[C matching.Number](value C) *big.Rat {
	if integer, ok := any(value).(int64); ok {
		return big.NewRat(integer, 1)
	}
	return new(big.Rat).SetFloat64(float64(value))
}

// bestOfEachSize tries every assignment. The list ends at the largest size.
func bestOfEachSize[C matching.Number](entries []matching.Entry[C], sign int) (best []*big.Rat) {
	var extend func(row, size int, taken uint, total *big.Rat)
	extend = func(row, size int, taken uint, total *big.Rat) {
		if size == len(best) {
			best = append(best, total)
		} else if total.Cmp(best[size]) == sign {
			best[size] = total
		}
		for _, e := range entries {
			if e.Row >= row && taken>>e.Col&1 == 0 {
				extend(e.Row+1, size+1, taken|1<<e.Col, new(big.Rat).Add(total, exact(e.Cost)))
			}
		}
	}
	extend(0, 0, 0, new(big.Rat))
	return best
}

// agreesWithBruteForce tries every goal on one random table, dense and sparse.
func agreesWithBruteForce[C matching.Number](t *testing.T, random *rand.Rand, draw func() C, forbidden [2]C, slack C) {
	rows, cols, density := 1+random.IntN(5), random.IntN(6), 0.2+random.Float64()
	direction := random.IntN(2)
	maximize, sign := direction == 1, 2*direction-1
	var entries []matching.Entry[C]
	table := make([][]C, rows)
	for k := range rows * cols {
		cost := forbidden[direction]
		if random.Float64() < density {
			cost = draw()
			entries = append(entries, matching.Entry[C]{Row: k / cols, Col: k % cols, Cost: cost})
		}
		table[k/cols] = append(table[k/cols], cost)
	}
	random.Shuffle(len(entries), func(i, j int) { entries[i], entries[j] = entries[j], entries[i] })
	best := bestOfEachSize(entries, sign)
	sizes := map[goal]int{
		{Maximize: maximize}: min(rows, cols), {Maximize: maximize, Size: matching.Largest}: len(best) - 1,
	}
	anySize := goal{Maximize: maximize, Size: matching.Any}
	sizes[anySize] = 0
	for size := range min(rows, cols) + 1 {
		sizes[goal{Maximize: maximize, Size: matching.Exactly, Pairs: size}] = size
		if size < len(best) && best[size].Cmp(best[sizes[anySize]]) == sign {
			sizes[anySize] = size
		}
	}
	dense, sparse := testutil.Must(matching.Dense(table)), testutil.Must(matching.Sparse(rows, cols, entries))
	for _, costs := range []*matching.Costs[C]{dense, sparse} {
		for goal, size := range sizes {
			result, err := matching.Assign(t.Context(), costs, goal, nil)
			if size >= len(best) {
				claim, _ := errors.AsType[*matching.InfeasibleError](err)
				refusal := matching.VerifyInfeasible(costs, goal, claim)
				if refusal != nil || claim.Most != len(best)-1 {
					t.Fatalf("%v, %+v: %v; %v", table, goal, err, refusal)
				}
				continue
			}
			if err := errors.Join(err, matching.Verify(costs, goal, result)); err != nil {
				t.Fatalf("%v, %+v: %v", table, goal, err)
			}
			excess := new(big.Rat).Neg(best[size])
			for _, pair := range result.Pairs {
				excess.Add(excess, exact(table[pair.Row][pair.Col]))
			}
			if excess.Abs(excess).Cmp(exact(result.Gap)) > 0 || result.Gap > slack {
				t.Fatalf("%v, %+v: got %v, and the best is %v", table, goal, result, best[size])
			}
		}
	}
}

func TestAssignAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	infinities := [2]float64{math.Inf(1), math.Inf(-1)}
	for range 150 {
		for _, spread := range []int64{1, 50, 1 << 56 / 6} {
			draw := func() int64 { return random.Int64N(2*spread+1) - spread }
			agreesWithBruteForce(t, random, draw, [2]int64{no, no}, 0)
		}
		floats := func(slack float64, draw func() float64) { agreesWithBruteForce(t, random, draw, infinities, slack) }
		floats(0, func() float64 { return float64(random.IntN(9) - 4) })
		floats(1e-14, func() float64 { return float64(random.IntN(9)-4) / 10 }) // ties but for rounding
		floats(1e-4, func() float64 { return math.Ldexp(random.NormFloat64(), random.IntN(60)-30) })
		floats(1e292, func() float64 { return math.Ldexp(random.Float64()-0.5, 1016) })
	}
}

func TestLargerTablesVerify(t *testing.T) {
	const n = 90
	for _, family := range planted.CostFamilies {
		for _, shape := range [][2]int{{n, n}, {n - 1, n}, {n, n / 2}} {
			costs := testutil.Must(matching.Dense(family.Table(shape[0], shape[1])))
			for _, goal := range []goal{
				{}, {Maximize: true}, {Maximize: true, Size: matching.Any}, {Size: matching.Exactly, Pairs: n / 3},
			} {
				result := testutil.Must(matching.Assign(t.Context(), costs, goal, nil))
				if err := matching.Verify(costs, goal, result); err != nil || result.Gap > 1e-10 {
					t.Errorf("%s, %v, %+v: %v with the gap %v", family.Name, shape, goal, err, result.Gap)
				}
			}
		}
	}
}

func TestGraphsVerify(t *testing.T) {
	for _, family := range planted.GraphFamilies {
		for _, n := range []int{0, 1, 50, 5001} {
			edges := family.Edges(n)
			m := testutil.Must(matching.Maximum(t.Context(), n, edges, nil))
			if err := matching.VerifyMaximum(n, edges, m); err != nil || len(m.Edges()) != m.Size {
				t.Errorf("%s, %d vertices: %v", family.Name, n, err)
			}
		}
	}
}

func TestRepeatedPairHasEitherCost(t *testing.T) {
	costs := testutil.Must(matching.Sparse(1, 1, []entry{{Cost: 5}, {Cost: 2}, {Cost: no}, {Cost: 9}}))
	for goal, want := range map[goal]int64{{}: 2, {Maximize: true}: 9} {
		result := testutil.Must(matching.Assign(t.Context(), costs, goal, nil))
		if err := matching.Verify(costs, goal, result); err != nil || result.Cost != want {
			t.Errorf("%+v: got %v and %v", goal, result, err)
		}
	}
}

// readORLibrary reads n and then n² costs, or n and then lines "row column cost".
func readORLibrary(t testing.TB, name string) *matching.Costs[int64] {
	var numbers []int
	text := testutil.Must(os.ReadFile(testutil.Corpus(t, "data", "assign", name)))
	for word := range strings.FieldsSeq(string(text)) {
		numbers = append(numbers, testutil.Must(strconv.Atoi(word)))
	}
	n, numbers := numbers[0], numbers[1:]
	if !strings.HasPrefix(name, "assignp") {
		table := make([][]int64, n)
		for k, cost := range numbers {
			table[k/n] = append(table[k/n], int64(cost))
		}
		return testutil.Must(matching.Dense(table))
	}
	var entries []entry
	for ; len(numbers) > 0; numbers = numbers[3:] {
		entries = append(entries, entry{Row: numbers[0] - 1, Col: numbers[1] - 1, Cost: int64(numbers[2])})
	}
	return testutil.Must(matching.Sparse(n, n, entries))
}

// The optima are those of OR-Library (Beasley, 1990).
func TestPublishedOptima(t *testing.T) {
	for name, want := range map[string]int64{
		"assign100.txt": 305, "assign200.txt": 475, "assign300.txt": 626, "assign500.txt": 991,
		"assignp800.txt": 2239, "assignp5000.txt": 48533,
	} {
		costs := readORLibrary(t, name)
		result := testutil.Must(matching.Assign(t.Context(), costs, goal{}, nil))
		if err := matching.Verify(costs, goal{}, result); err != nil || result.Cost != want {
			t.Errorf("%s: got %d and %v, want %d", name, result.Cost, err, want)
		}
	}
}

func TestBadInput(t *testing.T) {
	second := func(_ any, err error) error { return err }
	assign := func(cost float64, goal goal) error {
		return second(matching.Assign(t.Context(), testutil.Must(matching.Dense([][]float64{{1, cost}})), goal, nil))
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	small, tight := testutil.Must(matching.Dense([][]int64{{1}})), &matching.Options{MemoryLimit: 1}
	for _, c := range []struct {
		err, kind error
		words     string
	}{
		{second(matching.Dense([][]float64{{1, 2}, {math.NaN(), 3}})), matching.ErrArgument, "row 1, column 0 is NaN"},
		{second(matching.Dense([][]int64{{1, 2}, {3}})), matching.ErrShape, "row 1 has 1"},
		{second(matching.Dense([][]int64{{1, math.MinInt64}})), matching.ErrTooLarge, "column 1"},
		{second(matching.Dense([][]int64{{no - 1}})), matching.ErrTooLarge, "write Forbidden"},
		{second(matching.Dense([][]float64{{math.MaxFloat64}})), matching.ErrTooLarge, "infinity"},
		{second(matching.FromMatrix(nil)), matching.ErrShape, "no costs"},
		{second(matching.Sparse(1, 1, []matching.Entry[float64]{{Cost: math.NaN()}})), matching.ErrArgument, "NaN"},
		{second(matching.Sparse(2, 2, []entry{{}, {Col: 2}})), matching.ErrShape, "entry 1"},
		{second(matching.Sparse[int64](-1, 2, nil)), matching.ErrShape, "-1×2"},
		{second(matching.Sparse[int64](1, math.MaxInt, nil)), matching.ErrTooLarge, "rows or columns"},
		{assign(math.Inf(-1), goal{}), matching.ErrArgument, "column 1 is -Inf"},
		{assign(math.Inf(1), goal{Maximize: true}), matching.ErrArgument, "write -Inf"},
		{assign(1, goal{Pairs: 1}), matching.ErrArgument, "Exactly"},
		{assign(1, goal{Size: 9}), matching.ErrArgument, "Size(9)"},
		{assign(1, goal{Size: matching.Exactly, Pairs: 2}), matching.ErrArgument, "cannot have 2 pairs"},
		{second(matching.Assign[int64](t.Context(), nil, goal{}, nil)), matching.ErrShape, "no costs"},
		{matching.Verify(new(matching.Costs[int64]), goal{}, nil), matching.ErrShape, "no costs"},
		{second(matching.Assign(ended, small, goal{}, nil)), context.Canceled, ""},
		{second(matching.Assign(t.Context(), small, goal{}, tight)), matching.ErrTooLarge, "memory limit"},
		{second(matching.Maximum(t.Context(), 2, [][2]int{{0, 1}, {1, 2}}, nil)), matching.ErrShape, "edge 1 is [1 2]"},
		{second(matching.Maximum(t.Context(), -1, nil, nil)), matching.ErrShape, "-1 vertices"},
		{second(matching.Maximum(t.Context(), 5, nil, tight)), matching.ErrTooLarge, "memory limit"},
		{second(matching.Maximum(ended, 0, nil, nil)), context.Canceled, ""},
	} {
		text := c.err.Error()
		if !errors.Is(c.err, c.kind) || !strings.HasPrefix(text, "matching: ") || !strings.Contains(text, c.words) {
			t.Errorf("got %q, want %v with %q", text, c.kind, c.words)
		}
	}
}
