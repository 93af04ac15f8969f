package completion_test

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func TestVerifyRejectsChangedResults(t *testing.T) {
	type result = completion.Result[*big.Rat]
	low, high := parse(rationals, paperExample), parse(rationals, "x, 1, 1\ny, 1, 1\nz, 2, 2")
	least, greatest := testutil.Must(completion.MinRank(ctx, low, nil)), testutil.Must(completion.MaxCompletion(ctx, high, nil))
	reject := func(name string, a *matrix.Space[*big.Rat], r result, change func(*result)) {
		r.Point = slices.Clone(r.Point)
		change(&r)
		if err := completion.Verify(a, &r); !errors.Is(err, completion.ErrCertificate) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	for name, change := range map[string]func(*result){
		"rank":         func(r *result) { r.Rank-- },
		"all lowered":  func(r *result) { r.Rank, r.Lower, r.Upper = r.Rank-1, r.Lower-1, r.Upper-1 },
		"all raised":   func(r *result) { r.Rank, r.Lower, r.Upper = r.Rank+1, r.Lower+1, r.Upper+1 },
		"crossed":      func(r *result) { r.Lower++ },
		"inexact":      func(r *result) { r.Exact = false },
		"error bound":  func(r *result) { r.ErrorBound = math.NaN() },
		"short point":  func(r *result) { r.Point = r.Point[1:] },
		"nil value":    func(r *result) { r.Point[0] = nil },
		"modulus":      func(r *result) { r.Closure, r.Modulus = true, r.Point[:2] },
		"direction":    func(r *result) { r.Maximum = !r.Maximum },
		"no proof":     func(r *result) { r.Independent, r.Shrunk = nil, nil },
		"repeated row": func(r *result) { r.Independent, r.Shrunk = []int{3, 3, 3}, matrix.FullSubspace(rationals, 3) },
		"outside":      func(r *result) { r.Independent, r.Shrunk = []int{3, 2, 9}, matrix.FullSubspace(rationals, 9) },
	} {
		reject(name, low, *least, change)
		reject(name, high, *greatest, change)
	}
	if !errors.Is(completion.Verify(low, nil), completion.ErrCertificate) || !errors.Is(completion.VerifyDecision(low, nil), completion.ErrCertificate) ||
		!errors.Is(completion.VerifyDecision(low, &completion.Decision[*big.Rat]{}), completion.ErrCertificate) {
		t.Error("a missing result passed")
	}
}

func TestNoForgedCertificateProvesAWrongRank(t *testing.T) {
	accepted := 0
	testutil.Check(t, func(t *rapid.T) {
		d := newDrawer(t, gf2)
		a := d.once(4, 4, 5)
		if d.IntN(2) == 0 {
			a = d.space(3, false)
		}
		least, greatest := bruteForce(a)
		rows, cols := a.Dims()
		for point := range points(gf2, a.Vars()) {
			rank := testutil.Must(a.Evaluate(point)).Rank()
			r := &completion.Result[uint64]{
				Rank: rank, Lower: rank, Upper: rank, Exact: true, Certified: true, Point: point, Maximum: d.IntN(2) == 0,
				Independent: d.Perm(rows)[:rank], Shrunk: matrix.CoordinateSubspace(gf2, cols, d.Perm(cols)[:d.IntN(cols+1)]...),
			}
			if completion.Verify(a, r) != nil {
				continue
			}
			if accepted++; r.Maximum && rank != greatest || !r.Maximum && rank != least {
				t.Fatalf("accepted %+v for\n%v", r, a)
			}
		}
	})
	if accepted == 0 {
		t.Error("no guess was a true certificate")
	}
}

func TestVerifyDecisionRejectsChanges(t *testing.T) {
	type decision = completion.Decision[uint64]
	a := parse(gf2, "x, 1\n1, x+1")
	good := testutil.Must(completion.SingularOverClosure(ctx, a, nil))
	if good.Second == nil {
		t.Fatal("the seed gave a singular point, and this test needs two determinants")
	}
	for name, change := range map[string]func(*decision){
		"answer":       func(d *decision) { d.Answer = completion.No },
		"threshold":    func(d *decision) { d.Threshold = 0 },
		"same point":   func(d *decision) { d.Second = d.Result.Point },
		"short point":  func(d *decision) { d.Second = d.Second[1:] },
		"no point":     func(d *decision) { d.Second = nil },
		"field itself": func(d *decision) { d.Result.Closure = false },
		"reducible":    func(d *decision) { d.Result.Modulus[0] = 0 },
		"not monic":    func(d *decision) { d.Result.Modulus = []uint64{1, 0} },
	} {
		d, r := *good, *good.Result
		d.Result, r.Modulus = &r, slices.Clone(r.Modulus)
		change(&d)
		if err := completion.VerifyDecision(a, &d); !errors.Is(err, completion.ErrCertificate) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
