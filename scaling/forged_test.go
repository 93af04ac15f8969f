package scaling_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling"
)

// Each forgery in this file passes every check but one.

func TestForgedScalings(t *testing.T) {
	type result = scaling.Result
	a := parse("x, 0\n0, y")
	identity := matrix.Identity(rationals, 2)
	valid := &result{Regular: true, Left: identity, Right: identity}
	testutil.Forge(t, valid, func(r *result) error { return scaling.Verify(a, r) }, map[string]func(*result){
		"tall":           func(r *result) { r.Left = matrix.Identity(rationals, 3).Slice(0, 3, 0, 2) },
		"wide":           func(r *result) { r.Left = matrix.Identity(rationals, 3).Slice(0, 2, 0, 3) },
		"fractions":      func(r *result) { r.Left = identity.Scale(big.NewRat(1, 2)) },
		"not triangular": func(r *result) { r.Left = integers([]int64{100, 1}, []int64{0, 100}) },
	})
	testutil.BadInput(t, scaling.Verify(nil, valid), matrix.ErrShape)
	err := scaling.VerifyContext(t.Context(), a, valid, &scaling.Options{Budget: -1})
	testutil.BadInput(t, err, scaling.ErrArgument)
}

func TestForgedRanks(t *testing.T) {
	type result = scaling.RankResult
	a, empty := parse("x, 2x\ny, 2y"), matrix.Identity(rationals, 0)
	valid := wantRank(t, a, 1)
	testutil.Forge(t, valid, func(r *result) error { return scaling.VerifyRank(a, r) }, map[string]func(*result){
		"negative":             func(r *result) { r.Rank = math.MinInt32 / 2 },
		"the opposite verdict": func(r *result) { r.Rank, r.AtLeast = 2, r.AtMost },
		"an empty border": func(r *result) {
			r.Rank, r.AtLeast = 4, &scaling.Result{Regular: true, Left: empty, Right: empty}
		},
	})
	testutil.BadInput(t, scaling.VerifyRank(nil, valid), matrix.ErrShape)
	testutil.BadInput(t, scaling.VerifyRank(emptySpace(1500, 1500), &result{AtMost: valid.AtMost}), matrix.ErrTooLarge)
	err := scaling.VerifyRankContext(t.Context(), a, valid, &scaling.Options{Budget: -1})
	testutil.BadInput(t, err, scaling.ErrArgument)
}
