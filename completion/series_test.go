package completion_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func words(letters, length int) [][]int {
	all := [][]int{nil}
	for k := 0; k < len(all) && len(all[k]) < length; k++ {
		for letter := range letters {
			all = append(all, append(slices.Clone(all[k]), letter))
		}
	}
	return all
}

// linearComplexity tries every recurrence, shortest first.
func linearComplexity[E any](f field.Field[E], sequence []E) int {
	for order := 0; ; order++ {
		for weights := range points(f, order) {
			fits := true
			for i := order; i < len(sequence) && fits; i++ {
				next := f.Zero()
				for k, weight := range weights {
					next = f.Add(next, f.Mul(weight, sequence[i-1-k]))
				}
				fits = f.Equal(next, sequence[i])
			}
			if fits {
				return order
			}
		}
	}
}

func seriesAgrees[E any](t *rapid.T, f field.Field[E]) {
	d := newDrawer(t, f)
	letters, length := 1+d.IntN(3), d.IntN(4)
	if letters == 1 {
		length = d.IntN(varsFor(f) + 2)
	}
	all := words(letters, length)
	coefficients, sparsity := make([]E, len(all)), 1+d.IntN(6)
	for k := range coefficients {
		if coefficients[k] = f.Zero(); d.IntN(sparsity) == 0 {
			coefficients[k] = d.element()
		}
	}
	s := testutil.Must(completion.MinSeries(ctx, f, letters, coefficients, nil))
	if err := completion.VerifySeries(f, letters, coefficients, s); err != nil {
		t.Fatal(err)
	}
	for k, word := range all {
		if !f.Equal(s.Coefficient(word...), coefficients[k]) {
			t.Fatalf("the series is wrong at %v", word)
		}
	}
	if letters == 1 && s.Rank != linearComplexity(f, coefficients) {
		t.Fatalf("rank %d for %v", s.Rank, coefficients)
	}
}

func TestSeriesMatchesItsCoefficients(t *testing.T) { overSmallFields(t, seriesAgrees, seriesAgrees) }

func TestPlantedSeriesIsRecovered(t *testing.T) {
	source := planted.New(rationals, 1)
	hidden := &completion.Series[*big.Rat]{
		Initial: source.Dense(1, 3), Final: source.Dense(3, 1),
		Letters: []*matrix.Dense[*big.Rat]{source.Dense(3, 3), source.Dense(3, 3)},
	}
	var coefficients []*big.Rat
	for _, word := range words(2, 4) {
		coefficients = append(coefficients, hidden.Coefficient(word...))
	}
	s, unseen := testutil.Must(completion.MinSeries(ctx, rationals, 2, coefficients, nil)), []int{1, 0, 0, 1, 1, 0, 1, 1}
	if s.Rank != 3 || s.Coefficient(unseen...).Cmp(hidden.Coefficient(unseen...)) != 0 {
		t.Errorf("rank %d, and coefficient %v", s.Rank, s.Coefficient(unseen...))
	}
}

func TestVerifySeriesRejects(t *testing.T) {
	f, ones := galois(7, 1), []uint64{1, 1, 1, 1}
	good := *testutil.Must(completion.MinSeries(ctx, f, 1, ones, nil))
	// This has the right coefficients, and one state too many.
	padded := completion.Series[uint64]{
		Rank: 2, Independent: []int{0, 1}, Letters: []*matrix.Dense[uint64]{matrix.Identity(f, 2)},
		Initial: matrix.FromInts(f, [][]int64{{1, 0}}), Final: matrix.FromInts(f, [][]int64{{1}, {0}}),
	}
	scaled, headless, outside := good, good, good
	scaled.Final, headless.Initial, outside.Independent = good.Final.Scale(2), nil, []int{4}
	for k, s := range []*completion.Series[uint64]{nil, {}, &padded, &scaled, &headless, &outside} {
		if err := completion.VerifySeries(f, 1, ones, s); !errors.Is(err, completion.ErrCertificate) {
			t.Errorf("case %d gave %v", k, err)
		}
	}
}
