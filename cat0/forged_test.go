package cat0_test

import (
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/cat0"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Each forgery in this file passes every check but one.

func TestForgedPairs(t *testing.T) {
	type result = cat0.Result[uint64]
	f, other := prime(101), prime(2)
	a := readSpace(f, "x, 0\n0, 0")
	valid := solved(t, a, nil, 1)
	testutil.Forge(t, valid, func(r *result) error { return cat0.Verify(a, r) }, map[string]func(*result){
		"no X":               func(r *result) { r.X = nil },
		"X of another field": func(r *result) { r.X = matrix.CoordinateSubspace(other, 2, r.X.Pivots()...) },
		"Y of another field": func(r *result) { r.Y = matrix.CoordinateSubspace(other, 2, r.Y.Pivots()...) },
		"a low upper bound":  func(r *result) { r.Rank, r.Exact = 0, false },
		"an empty proof":     func(r *result) { r.LowerProof = &ncrank.Result[uint64]{Rank: 1} },
	})
	testutil.BadInput(t, cat0.Verify(nil, valid), matrix.ErrShape)
}

func TestForgedValuations(t *testing.T) {
	type result = cat0.ValDetResult
	a := readSpace(rationals, "x")
	valid, zero := valDet(t, a, 2, false), matrix.NewDense(rationals, 1, 1, nil)
	testutil.Forge(t, valid, func(r *result) error { return cat0.VerifyValDet(a, 2, r) }, map[string]func(*result){
		"no P": func(r *result) { r.P = nil },
		"no Q": func(r *result) { r.Q = nil },
		"P without rows": func(r *result) {
			r.P, r.Q = matrix.NewDense(rationals, 0, 1, nil), r.Q.Scale(big.NewRat(1, 2))
			r.Singular, r.Valuation = true, cat0.Infinite
		},
		"Q without columns": func(r *result) { r.Q = matrix.NewDense(rationals, 1, 0, nil) },
		"a wide P":          func(r *result) { r.P = matrix.FromInts(rationals, [][]int64{{1, 1}}) },
		"another field":     func(r *result) { r.P = matrix.Identity(planted.Renamed(rationals), 1) },
		"another bound":     func(r *result) { r.Bound++ },
		// Two infinite valuations add up to a small number.
		"zero P and Q": func(r *result) { r.P, r.Q, r.Singular, r.Valuation = zero, zero, true, cat0.Infinite },
	})
	testutil.BadInput(t, cat0.VerifyValDet(a, 4, valid), field.ErrComposite)

	b := readSpace(rationals, "x, y\nx, y")
	verify := func(r *result) error { return cat0.VerifyValDet(b, 2, r) }
	testutil.Forge(t, valDet(t, b, 2, false), verify, map[string]func(*result){
		"a finite valuation": func(r *result) { r.Valuation = 0 },
	})
}
