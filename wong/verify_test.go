package wong_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/wong"
)

// refuses checks that each change to a valid certificate fails, and that the
// error has the words that the change is filed under.
func refuses[E, T any](t *testing.T, verify func(*matrix.Space[E], *T) error, a *matrix.Space[E], valid *T, changes map[string]func(*T)) {
	t.Helper()
	if err := verify(a, valid); err != nil {
		t.Fatal(err)
	}
	for words, change := range changes {
		changed := *valid
		change(&changed)
		if err := verify(a, &changed); !errors.Is(err, wong.ErrCertificate) || !strings.Contains(err.Error(), words) {
			t.Errorf("want %q, got %v", words, err)
		}
	}
	wide := parse(a.Field(), "x y")
	for _, err := range []error{verify(a, nil), verify(a, new(T)), verify(wide, valid)} {
		if !errors.Is(err, wong.ErrCertificate) {
			t.Errorf("an empty or foreign certificate gives %v", err)
		}
	}
}

func TestVerifyRefusesResults(t *testing.T) {
	type result = *wong.Result[uint64]
	f, other := prime(2), prime(3)
	a := parse(f, "x 0 0\n0 x+1 0\n0 0 0")
	refuses(t, wong.Verify, a, maxRank(t, a), map[string]func(result){
		"bound the rank by 2, not 1": func(r result) { r.Rank-- },
		"bound the rank by 2, not 3": func(r result) { r.Rank++ },
		"is 2, not 3":                func(r result) { r.Rank, r.Shrunk = 3, matrix.CoordinateSubspace(f, 3) },
		"does not send":              func(r result) { r.Shrunk = matrix.CoordinateSubspace(f, 3, 0) },
		"is missing":                 func(r result) { r.Image = nil },
		"image is over":              func(r result) { r.Image = matrix.CoordinateSubspace(other, 3) },
		"for a 4×3 matrix":           func(r result) { r.Image = matrix.CoordinateSubspace(f, 4) },
		"is 1, not 2":                func(r result) { r.Point, r.Modulus = pointOf(f, 1), nil },
		"has 0 values":               func(r result) { r.Point = nil },
		"2 values, and needs 1":      func(r result) { r.Modulus = nil },
		"makes no field":             func(r result) { r.Modulus = []uint64{1, 0, 1} },
		"monic":                      func(r result) { r.Modulus = []uint64{1, 1, 0} },
	})
	b := parse(rationals, "x")
	refuses(t, wong.Verify, b, maxRank(t, b), map[string]func(*wong.Result[*big.Rat]){
		"infinite field":         func(r *wong.Result[*big.Rat]) { r.Modulus = pointOf(rationals, 1, 1) },
		"the point: wrong field": func(r *wong.Result[*big.Rat]) { r.Point = []*big.Rat{nil} },
	})
}

func TestVerifyRefusesDecisions(t *testing.T) {
	type decision = *wong.Decision[uint64]
	f := prime(5)
	a := parse(f, "x y\n0 y")
	refuses(t, wong.VerifyDecision, a, nonsingular(t, a), map[string]func(decision){
		"is 1, not 2": func(v decision) { v.Point = pointOf(f, 1, 0) },
		"not shrunk": func(v decision) {
			v.Nonsingular, v.Shrunk, v.Image = false, matrix.CoordinateSubspace(f, 2, 0), matrix.CoordinateSubspace(f, 2, 0)
		},
		"does not send": func(v decision) {
			v.Nonsingular, v.Shrunk, v.Image = false, matrix.FullSubspace(f, 2), matrix.CoordinateSubspace(f, 2, 0)
		},
	})
}

func TestVerifyRefusesTriangularForms(t *testing.T) {
	type form = *wong.Triangular[uint64]
	f := prime(5)
	a := parse(f, "x y\n0 z")
	refuses(t, wong.VerifyTriangular, a, must(wong.Triangularizable(background, a, pointOf(f, 1, 0, 1), nil, nil)), map[string]func(form){
		"do not commute":   func(r form) { r.Blocks = []int{2} },
		"do not generate":  func(r form) { r.Triangularizable, r.Blocks = false, []int{2} },
		"cover 1 of 2":     func(r form) { r.Blocks = []int{1} },
		"does not fit":     func(r form) { r.Blocks = []int{-1, 3} },
		"not zero below":   func(r form) { r.Basis = matrix.FromInts(f, [][]int64{{0, 1}, {1, 0}}) },
		"singular":         func(r form) { r.Basis = matrix.FromInts(f, [][]int64{{1, 1}, {0, 0}}) },
		"basis is missing": func(r form) { r.Basis = nil },
		"basis is 3×3":     func(r form) { r.Basis = matrix.Identity(f, 3) },
		"basis is over":    func(r form) { r.Basis = matrix.Identity(prime(7), 2) },
		"has 0 values":     func(r form) { r.Point = nil },
	})
}
