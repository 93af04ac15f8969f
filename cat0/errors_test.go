package cat0_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/cat0"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

func failure[T any](_ T, err error) error { return err }

func TestBadInput(t *testing.T) {
	f := prime(5)
	identity, zero, plane := matrix.Identity(f, 2), matrix.CoordinateSubspace(f, 2), matrix.FullSubspace(f, 2)
	hidden := planted.New(f, 1).HiddenBlock(10, 10, 3, 5, 6)
	hiddenQ := planted.New(rationals, 1).HiddenBlock(8, 8, 3, 4, 5)
	huge := testutil.Must(matrix.Bipartite(f, 1e6, 1e6, [][2]int{{0, 0}}))
	corner := pair{X: vertex(zero), Y: vertex(plane)}
	ended, cancel := context.WithCancel(background)
	cancelling := &cat0.Options{Schedule: func(int) float64 { cancel(); return 1 }}
	broken := &cat0.Options{Schedule: func(int) float64 { return math.NaN() }}
	minimize := func(term cat0.Resolvent[pair], steps cat0.Schedule, budget int) error {
		_, _, err := cat0.Minimize(background, corner, []cat0.Resolvent[pair]{term}, steps, budget, nil)
		return err
	}
	for _, c := range []struct {
		name      string
		err, want error
	}{
		{"nil basis", failure(cat0.NewPoint[uint64](nil, nil)), matrix.ErrShape},
		{"few coordinates", failure(cat0.NewPoint(identity, []float64{1})), matrix.ErrShape},
		{"NaN coordinate", failure(cat0.NewPoint(identity, []float64{1, math.NaN()})), cat0.ErrArgument},
		{"dependent basis", failure(cat0.NewPoint(identity.Sub(identity), []float64{1, 0})), matrix.ErrSingular},
		{"empty chain", failure(cat0.Combine[uint64](nil, nil)), matrix.ErrShape},
		{"descending chain", failure(cat0.Combine([]subspace{plane, zero}, []float64{1, 0})), cat0.ErrArgument},
		{"light weights", failure(cat0.Combine([]subspace{zero, plane}, []float64{0.5, 0.4})), cat0.ErrArgument},
		{"negative weight", failure(cat0.Combine([]subspace{zero, plane}, []float64{2, -1})), cat0.ErrArgument},
		{"two fields", failure(cat0.Frame([]subspace{zero}, []subspace{matrix.FullSubspace(prime(7), 2)})), matrix.ErrField},
		{"nil resolvent", minimize(nil, cat0.Harmonic(1), 1), cat0.ErrArgument},
		{"nil schedule", minimize(cat0.RankResolvent(identity, 1), nil, 1), cat0.ErrArgument},
		{"negative sweeps", minimize(cat0.RankResolvent(identity, 1), cat0.Harmonic(1), -1), cat0.ErrArgument},
		{"concave term", minimize(cat0.RankResolvent(identity, -1), cat0.Harmonic(1), 1), cat0.ErrArgument},
		{"form too large", minimize(cat0.RankResolvent(matrix.Identity(f, 3), 1), cat0.Harmonic(1), 1), matrix.ErrShape},
		{"nil point", failure(cat0.DimensionResolvent[uint64](0)(background, pair{}, 1)), matrix.ErrShape},
		{"nil space", failure(cat0.Solve[uint64](background, nil, nil)), matrix.ErrShape},
		{"negative budget", failure(cat0.Solve(background, hidden, &cat0.Options{Budget: -1})), cat0.ErrArgument},
		{"NaN step", failure(cat0.Solve(background, hidden, broken)), cat0.ErrArgument},
		{"NaN step over Q", failure(cat0.Solve(background, hiddenQ, broken)), cat0.ErrArgument},
		{"huge space", failure(cat0.Solve(background, huge, nil)), matrix.ErrTooLarge},
		{"cancelled on the way", failure(cat0.Solve(ended, hidden, cancelling)), context.Canceled},
		{"cancelled ValDet", failure(cat0.ValDet(ended, hiddenQ, 2, nil)), context.Canceled},
		{"composite", failure(cat0.ValDet(background, hiddenQ, 1, nil)), field.ErrComposite},
		{"composite base", failure(cat0.Valuation(big.NewRat(1, 1), 4)), field.ErrComposite},
		{"not square", failure(cat0.ValDet(background, testutil.Must(matio.Parse("x, y", rationals)), 2, nil)), matrix.ErrShape},
		{"little memory", failure(cat0.ValDet(background, hiddenQ, 2, &cat0.ValDetOptions{MemoryLimit: 100})), matrix.ErrTooLarge},
		{"no descent", failure(cat0.ValDet(background, hiddenQ, wordPrime, &cat0.ValDetOptions{Proximal: true, Budget: 1})), cat0.ErrUndecided},
	} {
		if !errors.Is(c.err, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, c.err, c.want)
		}
	}
}

func TestVerifiersStopWithTheContext(t *testing.T) {
	a := testutil.Must(matio.Parse("2x, 4y\n6y, 8x", rationals))
	singular := testutil.Must(matio.Parse("x, y\nx, y", rationals))
	ended, cancel := context.WithCancel(background)
	cancel()
	for name, err := range map[string]error{
		"pair":      cat0.VerifyContext(ended, a, solved(t, a, nil, 2), nil),
		"valuation": cat0.VerifyValDetContext(ended, a, 2, valDet(t, a, 2, false), nil),
		"singular":  cat0.VerifyValDetContext(ended, singular, 2, valDet(t, singular, 2, false), nil),
	} {
		if !errors.Is(err, context.Canceled) || errors.Is(err, cat0.ErrCertificate) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// rejects checks that each change spoils a copy of a valid result.
func rejects[R any](t *testing.T, valid *R, verify func(*R) error, changes map[string]func(*R)) {
	t.Helper()
	if err := verify(nil); !errors.Is(err, cat0.ErrCertificate) {
		t.Errorf("nil: got %v", err)
	}
	for name, change := range changes {
		changed := *valid
		change(&changed)
		if err := verify(&changed); !errors.Is(err, cat0.ErrCertificate) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestVerifyRejects(t *testing.T) {
	type result = cat0.Result[uint64]
	f := prime(101)
	a := planted.New(f, 1).HiddenBlock(6, 6, 3, 3, 4)
	rejects(t, solved(t, a, nil, 5), func(r *result) error { return cat0.Verify(a, r) }, map[string]func(*result){
		"lower rank": func(r *result) { r.Rank, r.Lower = 4, 4 },
		"higher bound": func(r *result) {
			r.X, r.Y, r.Rank, r.Lower = matrix.FullSubspace(f, 6), matrix.CoordinateSubspace(f, 6), 6, 6
		},
		"not optimal":   func(r *result) { r.Exact = false },
		"other X":       func(r *result) { r.X = matrix.CoordinateSubspace(f, 6, 0, 1, 2) },
		"other field":   func(r *result) { r.X = matrix.CoordinateSubspace(prime(2), 6, 0, 1, 2) },
		"unusable Y":    func(r *result) { r.Y = new(matrix.Subspace[uint64]) },
		"missing Y":     func(r *result) { r.Y = nil },
		"missing proof": func(r *result) { r.LowerProof = nil },
	})
}

func TestVerifyValDetRejects(t *testing.T) {
	type result = cat0.ValDetResult
	a := testutil.Must(matio.Parse("2x, 4y\n6y, 8x", rationals))
	identity := matrix.Identity(rationals, 2)
	rejects(t, valDet(t, a, 2, false), func(r *result) error { return cat0.VerifyValDet(a, 2, r) }, map[string]func(*result){
		"other valuation": func(r *result) { r.Valuation++ },
		"singular":        func(r *result) { r.Singular, r.Valuation = true, cat0.Infinite },
		"low bound":       func(r *result) { r.Singular, r.Valuation, r.Bound = true, cat0.Infinite, 0 },
		"not optimal":     func(r *result) { r.P, r.Q, r.Valuation = identity, identity, 0 },
		"not feasible":    func(r *result) { r.P, r.Valuation = r.P.Scale(big.NewRat(1, 2)), r.Valuation+2 },
		"singular P":      func(r *result) { r.P = identity.Sub(identity) },
		"large Q":         func(r *result) { r.Q = matrix.Identity(rationals, 3) },
		"missing proof":   func(r *result) { r.Leading = nil },
	})
}
