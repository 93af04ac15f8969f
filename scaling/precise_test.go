package scaling_test

import (
	"context"
	"math"
	"math/big"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling"
)

func TestScalePreciseFollowsScale(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		op, opts := drawOperator(t, 4), &scaling.Options{Budget: 7}
		want, got := testutil.Must(scaling.Scale(t.Context(), op, opts)), testutil.Must(scaling.ScalePrecise(t.Context(), exactSpace(op), opts))
		if got.Stop != want.Stop || len(got.History) != len(want.History) {
			t.Fatalf("%v after %d steps, want %v after %d", got.Stop, len(got.History), want.Stop, len(want.History))
		}
		for j, distance := range got.History {
			wantNear(t, "a distance", toFloat(distance), want.History[j], 1e-9)
		}
		wantNear(t, "the log-capacity", toFloat(got.LogCapacity), want.LogCapacity, 1e-9)
		for k := range op.Size() * op.Size() {
			i, j := k/op.Size(), k%op.Size()
			wantNear(t, "the scaled operator", scaledEntry(got, op.Kraus()[0], i, j), want.Scaled.Kraus()[0].At(i, j), 1e-9)
		}
	})
}

func scaledEntry(s *scaling.PreciseScaling, a mat.Matrix, i, j int) (sum float64) {
	for k := range s.Left {
		for l := range s.Right {
			sum += toFloat(s.Left[i][k]) * a.At(k, l) * toFloat(s.Right[l][j])
		}
	}
	return sum
}

// The distance falls far below what float64 can see.
func TestScalePreciseGoesPastFloats(t *testing.T) {
	a := parse("2*x, x+5*y\ny, 3*x+y")
	got := testutil.Must(scaling.ScalePrecise(t.Context(), a, &scaling.Options{Precision: 400, Tolerance: 1e-200}))
	if got.Stop != scaling.Converged {
		t.Errorf("stopped as %v at %v", got.Stop, got.History[len(got.History)-1])
	}
}

func TestScalePreciseOnSingularInput(t *testing.T) {
	a, steps := source(1).HiddenBlock(4, 4, 4, 3, 2), 0
	for _, precision := range []uint{64, 128, 512} {
		got := testutil.Must(scaling.ScalePrecise(t.Context(), a, &scaling.Options{Precision: precision, Tolerance: 1.0 / 24}))
		if got.Stop != scaling.IllConditioned || len(got.History) <= steps {
			t.Errorf("%d bits: %v after %d steps, and fewer bits took %d", precision, got.Stop, len(got.History), steps)
		}
		steps = len(got.History)
	}
	wantError(t, second(scaling.ScalePrecise(t.Context(), parse("x, y\nx, y"), nil)), matrix.ErrSingular, "T(I)")
	wantError(t, second(scaling.ScalePrecise(t.Context(), parse("x, x\nx, x+1e-300*x"), nil)), scaling.ErrRange, "128 bits")
	if got := testutil.Must(scaling.ScalePrecise(t.Context(), emptySpace(0, 0), nil)); got.Stop != scaling.Converged {
		t.Errorf("the empty matrix stopped as %v", got.Stop)
	}
}

func wantCapacity(t failer, a *space, opts *scaling.Options, want *big.Rat, stop scaling.Stop) *scaling.CapacityBounds {
	t.Helper()
	got := testutil.Must(scaling.Capacity(context.Background(), a, opts))
	lower, _ := got.Lower.Rat(nil)
	upper, _ := got.Upper.Rat(nil)
	if got.Stop != stop || lower.Cmp(want) > 0 || upper.Cmp(want) < 0 {
		t.Fatalf("%v with [%v, %v], want %v around %v for\n%v", got.Stop, got.Lower, got.Upper, stop, new(big.Float).SetRat(want), a)
	}
	allowed := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), opts.Precision))
	if stop == scaling.Converged && upper.Sub(upper, lower).Cmp(allowed.Mul(allowed, lower)) > 0 {
		t.Fatalf("[%v, %v] is not good to %d bits", got.Lower, got.Upper, opts.Precision)
	}
	return got
}

func TestCapacityKnown(t *testing.T) {
	for text, want := range map[string]string{
		"0, x, y\n-x, 0, 1\n-y, -1, 0": "8",
		"x/3, y/3\nz/3, 1/3":           "4/81",
		"x, 2*y\n3*z, 4*u":             "100", // (|ad| + |bc|)² for independent entries
		"1e300*x, 0\n0, 1e300*y":       "1e1200",
		"1e-300*x, 0\n0, 1e-300*x":     "1e-1200",
		"x, x\nx, x+1e-300*x":          "1e-600",
		"2*x, 1e300*y\n0, 3*z":         "36",
	} {
		for _, precision := range []uint{1, 24, 200} {
			wantCapacity(t, parse(text), &scaling.Options{Precision: precision}, testutil.Must(rationals.Parse(want)), scaling.Converged)
		}
	}
	opts := &scaling.Options{Precision: 64}
	wantCapacity(t, emptySpace(0, 0), opts, big.NewRat(1, 1), scaling.Converged)
	if got := wantCapacity(t, source(1).HiddenBlock(4, 4, 3, 3, 2), opts, new(big.Rat), scaling.Singular); !got.Log.IsInf() {
		t.Errorf("the logarithm of zero is %v", got.Log)
	}
	wantNear(t, "the logarithm", toFloat(testutil.Must(scaling.Capacity(t.Context(), parse("1e-300*x"), nil)).Log), -600*math.Ln10, 1e-12)
}

func TestCapacityIsSquaredDeterminant(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		s := drawSource(t)
		a := s.Invertible(1 + s.IntN(4)).Scale(big.NewRat(1, 1+s.Int64N(9)))
		wantCapacity(t, testutil.Must(matrix.NewSpace(a)), &scaling.Options{Precision: 1 + s.UintN(200)}, rationals.Mul(a.Det(), a.Det()), scaling.Converged)
	})
}

// A triangular operator has the capacity of its diagonal, and no exact scaling.
// Algorithm G′ alone stalls on it; the bounds hold at every budget.
func TestCapacityNotAttained(t *testing.T) {
	s := source(5)
	l, r := s.Invertible(3), s.Invertible(3)
	a := testutil.Must(parse("x+2*y, z, x\n0, 3*z, y\n0, 0, x-z").Transform(l, r))
	det := l.Mul(r).Det()
	want := rationals.Mul(big.NewRat(5*9*2, 1), rationals.Mul(det, det))
	steps := wantCapacity(t, a, &scaling.Options{Precision: 100}, want, scaling.Converged).Steps
	for budget := wantVerdict(t, a, true).Steps; budget < steps/2; budget += 11 {
		if got := wantCapacity(t, a, &scaling.Options{Precision: 100, Budget: budget}, want, scaling.BudgetSpent); got.Steps != budget {
			t.Errorf("took %d steps on a budget of %d", got.Steps, budget)
		}
	}
	if got := testutil.Must(scaling.ScalePrecise(t.Context(), a, &scaling.Options{Budget: 4 * steps})); got.Stop != scaling.BudgetSpent {
		t.Errorf("Algorithm G′ alone stopped as %v", got.Stop)
	}
}

// The singular certificate rests on this bound, which replaces Theorem 2.21's.
func TestRegularIntegerCapacityIsNotSmall(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		s := drawSource(t)
		n := 1 + s.IntN(4)
		var terms []matrix.Term[*big.Rat]
		for range 3 * n {
			terms = append(terms, matrix.Term[*big.Rat]{Var: s.IntN(4) - 1, Row: s.IntN(n), Col: s.IntN(n), Coef: big.NewRat(2*s.Int64N(2)-1, 1)})
		}
		a := testutil.Must(matrix.NewSparseSpace(rationals, n, n, 3, terms))
		if referenceRank(a).Rank < n {
			return
		}
		got := testutil.Must(scaling.Capacity(t.Context(), a, &scaling.Options{Precision: 8}))
		if bound := math.Pow(float64(n), -float64(n)); toFloat(got.Lower) < 0.99*bound {
			t.Fatalf("the capacity %v is below %g", got.Lower, bound)
		}
	})
}

// Above 1,024 bits, package bigfloat writes to a global. The race detector watches.
func TestCapacityConcurrently(t *testing.T) {
	a := parse("3*x")
	var group sync.WaitGroup
	for k := range uint(4) {
		group.Go(func() {
			got, err := scaling.Capacity(t.Context(), a, &scaling.Options{Precision: 1500 + 500*k})
			if err != nil || math.Abs(toFloat(got.Log)-math.Log(9)) > 1e-15 {
				t.Errorf("got %+v, %v", got, err)
			}
		})
	}
	group.Wait()
}
