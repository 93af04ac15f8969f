package wong_test

import (
	"errors"
	"math"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/wong"
)

// Each forgery in this file passes every check but one.

func TestForgedResults(t *testing.T) {
	type result = wong.Result[uint64]
	f := prime(2)
	a := parse(f, "x 0\n0 0")
	// t^65 + t^18 + 1 is irreducible.
	long, longPoint := make([]uint64, 66), make([]uint64, 65)
	long[0], long[18], long[65], longPoint[0] = 1, 1, 1, 1
	testutil.Forge(t, maxRank(t, a), func(r *result) error { return wong.Verify(a, r) }, map[string]func(*result){
		"a poor point":     func(r *result) { r.Rank, r.Point = 0, []uint64{0} },
		"another field":    func(r *result) { r.Shrunk = matrix.CoordinateSubspace(prime(3), 2, 1) },
		"an empty modulus": func(r *result) { r.Modulus = []uint64{} },
		"a long modulus":   func(r *result) { r.Modulus, r.Point = long, longPoint },
	})
	b := parse(must(field.NewGalois(2, 2)), "x")
	testutil.Forge(t, maxRank(t, b), func(r *result) error { return wong.Verify(b, r) }, map[string]func(*result){
		"not monic":  func(r *result) { r.Modulus = []uint64{1, 2} },
		"no element": func(r *result) { r.Modulus = []uint64{7, 1} },
	})
	testutil.BadInput(t, wong.Verify(nil, new(result)), matrix.ErrShape)
}

func TestForgedForAnotherShape(t *testing.T) {
	f := prime(5)
	single, tall := parse(f, "x"), parse(f, "x\nx")
	empty := must(matrix.NewSparseSpace(f, 0, 0, 0, nil))
	form := must(wong.Triangularizable(background, single, pointOf(f, 1), nil, nil))
	for name, err := range map[string]error{
		"tall and nonsingular": wong.VerifyDecision(tall, nonsingular(t, single)),
		"tall and triangular":  wong.VerifyTriangular(tall, form),
		"empty":                wong.VerifyTriangular(empty, &wong.Triangular[uint64]{Basis: matrix.Identity(f, 0)}),
	} {
		if !errors.Is(err, wong.ErrCertificate) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestForgedTriangularForms(t *testing.T) {
	type form = wong.Triangular[uint64]
	f := prime(5)
	a := parse(f, "x y\n0 z")
	valid := must(wong.Triangularizable(background, a, pointOf(f, 1, 0, 1), nil, nil))
	testutil.Forge(t, valid, func(r *form) error { return wong.VerifyTriangular(a, r) }, map[string]func(*form){
		"sizes that overflow": func(r *form) { r.Blocks = []int{math.MaxInt, math.MaxInt, 4} },
		"a tall basis":        func(r *form) { r.Basis = matrix.Identity(f, 3).Slice(0, 3, 0, 2) },
		"a narrow basis":      func(r *form) { r.Basis = r.Basis.Slice(0, 2, 0, 1) },
	})
}
