package matching_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/degdet/matching"
	"github.com/edmonds/edmonds/internal/testutil"
)

func expectRefusal(t *testing.T, err error, words string) {
	t.Helper()
	if !errors.Is(err, matching.ErrCertificate) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want a refusal with %q", err, words)
	}
}

func pairs(numbers ...int) (list []matching.Pair) {
	for ; len(numbers) > 0; numbers = numbers[2:] {
		list = append(list, matching.Pair{Row: numbers[0], Col: numbers[1]})
	}
	return list
}

// Each forgery is false, and passes every check but the one that its words come from.
func TestForgedAssignments(t *testing.T) {
	type result = matching.Result[int64]
	type row = []int64
	largest, anySize := goal{Size: matching.Largest}, goal{Size: matching.Any}
	single, uneven := [][]int64{{1}}, [][]int64{{1, 0}}
	zeros, one, two := [][]int64{{0, 0}, {0, 0}}, row{0}, row{0, 0}
	for _, c := range []struct {
		table  [][]int64
		goal   goal
		forged *result
		words  string
	}{
		{zeros, goal{}, nil, "no result"},
		{zeros, goal{}, &result{Pairs: pairs(0, 0, 0, 1), RowDual: two, ColDual: two}, "assigned rows twice"},
		{zeros, goal{}, &result{Pairs: pairs(0, 0, 1, 0), RowDual: two, ColDual: two}, "assigned columns twice"},
		{zeros, goal{}, &result{Pairs: pairs(0, 0, 1, 2), RowDual: two, ColDual: two}, "out of range"},
		{zeros, goal{}, &result{Pairs: pairs(-1, 0, 1, 1), RowDual: two, ColDual: two}, "out of range"},
		{zeros, goal{}, &result{Pairs: pairs(0, 0), RowDual: two, ColDual: two}, "requires 2"},
		{zeros, largest, &result{Pairs: pairs(0, 0), RowDual: two, ColDual: two}, "no obstacle"},
		{
			zeros, largest,
			&result{Pairs: pairs(0, 0), RowDual: two, ColDual: two, Obstacle: &matching.Obstacle{}}, "allows 2 pairs",
		},
		{zeros, goal{}, &result{Pairs: pairs(0, 0, 1, 1), RowDual: two, ColDual: two, Cost: -1}, "total"},
		{zeros, goal{}, &result{Pairs: pairs(0, 0, 1, 1), RowDual: two, ColDual: one}, "2×1 table"},
		{zeros, goal{}, &result{Pairs: pairs(0, 0, 1, 1), RowDual: row{0, 0, 0}, ColDual: two}, "3×2 table"},
		{
			[][]int64{{no}}, goal{},
			&result{Pairs: pairs(0, 0), Cost: 1 << 62, RowDual: row{1<<61 - 1}, ColDual: row{1<<61 - 1}, PairDual: 2},
			"may not take",
		},
		{uneven, goal{}, &result{Pairs: pairs(0, 0), Cost: 1, RowDual: one, ColDual: two}, "gap of 1"},
		{uneven, goal{}, &result{Pairs: pairs(0, 0), Cost: 1, Gap: 1, RowDual: one, ColDual: two}, "integers"},
		{uneven, goal{}, &result{Pairs: pairs(0, 0), Cost: 1, RowDual: row{1}, ColDual: two}, "better than"},
		{uneven, goal{}, &result{Pairs: pairs(0, 0), Cost: 1, RowDual: one, ColDual: row{1, 0}}, "wrong sign"},
		{single, anySize, &result{Pairs: pairs(0, 0), Cost: 1, RowDual: row{1}, ColDual: one}, "wrong sign"},
		{single, anySize, &result{Pairs: pairs(0, 0), Cost: 1, RowDual: one, ColDual: one, PairDual: 1}, "free"},
		{
			[][]int64{{0, 0}, {-5, 0}}, goal{}, // −5 less the dual overflows
			&result{Pairs: pairs(0, 0, 1, 1), RowDual: row{-math.MaxInt64, 0}, ColDual: row{math.MaxInt64, 0}},
			"within",
		},
	} {
		expectRefusal(t, matching.Verify(testutil.Must(matching.Dense(c.table)), c.goal, c.forged), c.words)
	}
}

func TestVerifyChecksFloatsExactly(t *testing.T) {
	type row = []float64
	costs := testutil.Must(matching.Dense([][]float64{{1, 1}, {-1e-20, 0}}))
	for words, forged := range map[string]matching.Result[float64]{
		// 1 − 1e-20 rounds to 1, so a check in floating point would pass these.
		"better than": {RowDual: row{1, 0}, ColDual: row{-1e-20, 1e-20}},
		"gap of":      {RowDual: row{1, 0}, ColDual: row{-1e-20, 0}},
		"not NaN":     {RowDual: row{0, -1}, ColDual: row{0, 0}, Gap: math.NaN()},
		"within":      {RowDual: row{math.NaN(), 0}, ColDual: row{0, 0}},
	} {
		forged.Pairs, forged.Cost = pairs(0, 0, 1, 1), 1
		expectRefusal(t, matching.Verify(costs, goal{}, &forged), words)
	}
}

func TestForgedInfeasibility(t *testing.T) {
	type claim = matching.InfeasibleError
	type obstacle = matching.Obstacle
	ofColumns := func(cols ...int) obstacle { return obstacle{Rows: []int{1}, Cols: cols, OfColumns: true} }
	costs := testutil.Must(matching.Dense([][]int64{{0, no}, {0, 0}}))
	for words, forged := range map[string]*claim{
		"no result":      nil,
		"would meet":     {Required: 2, Most: 2},
		"allows 2 pairs": {Required: 2, Most: 1},
		"rows twice":     {Required: 2, Most: 1, Obstacle: obstacle{Rows: []int{0, 0}, Cols: []int{0}}},
		"columns twice":  {Required: 2, Most: 1, Obstacle: ofColumns(1, 1)},
		"row 1 may take": {Required: 2, Most: 1, Obstacle: obstacle{Rows: []int{0, 1}, Cols: []int{0}}},
		"row 0 may take": {Required: 2, Most: 1, Obstacle: ofColumns(0, 1)},
	} {
		expectRefusal(t, matching.VerifyInfeasible(costs, goal{}, forged), words)
	}
	empty := testutil.Must(matching.Dense([][]int64{{no}}))
	forged := &claim{Required: 3, Obstacle: obstacle{Rows: []int{0}}}
	expectRefusal(t, matching.VerifyInfeasible(empty, goal{}, forged), "requires 1 pairs")
}

func TestVerifiersRefuseBadInput(t *testing.T) {
	for _, err := range []error{
		matching.Verify(nil, goal{}, &matching.Result[int64]{}),
		matching.VerifyInfeasible[int64](nil, goal{}, &matching.InfeasibleError{Most: -1}),
		matching.VerifyMaximum(1, [][2]int{{0, 1}}, &matching.Matching{Mate: []int{matching.Unmatched}}),
	} {
		if !errors.Is(err, matching.ErrShape) {
			t.Errorf("got %v", err)
		}
	}
}

func TestForgedMatchings(t *testing.T) {
	const none = matching.Unmatched
	path := [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 3}, {1, 0}}
	for _, c := range []struct {
		forged *matching.Matching
		words  string
	}{
		{nil, "no result"},
		{&matching.Matching{Size: 1, Mate: []int{1, 0}}, "for 2 vertices"},
		{&matching.Matching{Size: 2, Mate: []int{3, 2, 1, 0}}, "vertex 0 has the mate 3"},
		{&matching.Matching{Size: 2, Mate: []int{1, 0, none, 3}}, "vertex 3 has the mate 3"},
		{&matching.Matching{Size: 2, Mate: []int{1, 0, 3, none}}, "vertex 2 has the mate 3"},
		{&matching.Matching{Size: 2, Mate: []int{1, 0, none, none}}, "has 1 edges"},
		{&matching.Matching{Size: 1, Mate: []int{none, 2, 1, none}}, "allows 2 edges"},
		{&matching.Matching{Size: 2, Mate: []int{1, 0, 3, 2}, Barrier: []int{4}}, "out of range"},
	} {
		expectRefusal(t, matching.VerifyMaximum(4, path, c.forged), c.words)
	}
	stray := &matching.Matching{Size: 2, Mate: []int{1, 0, 3, 2, 0}}
	expectRefusal(t, matching.VerifyMaximum(5, path, stray), "vertex 4 has the mate 0")
}
