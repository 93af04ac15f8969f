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
func refuses[E, T any, P interface {
	*T
	wong.Certificate[E]
}](t *testing.T, a *matrix.Space[E], valid P, changes map[string]func(P)) {
	t.Helper()
	if err := wong.Verify(a, valid); err != nil {
		t.Fatal(err)
	}
	for words, change := range changes {
		changed := *valid
		change(&changed)
		if err := wong.Verify(a, P(&changed)); !errors.Is(err, wong.ErrCertificate) || !strings.Contains(err.Error(), words) {
			t.Errorf("want %q, got %v", words, err)
		}
	}
	wide := parse(a.Field(), "x y")
	for _, err := range []error{wong.Verify(a, nil), wong.Verify(a, P(nil)), wong.Verify(a, P(new(T))), wong.Verify(wide, valid)} {
		if !errors.Is(err, wong.ErrCertificate) {
			t.Errorf("an empty or foreign certificate gives %v", err)
		}
	}
}

func TestVerifyRefusesResults(t *testing.T) {
	type result = *wong.Result[uint64]
	f, other := prime(2), prime(3)
	row := func(entries ...int64) *matrix.Dense[uint64] { return matrix.FromInts(f, [][]int64{entries}) }
	a := parse(f, "x 0 0\n0 x+1 0\n0 0 0")
	refuses(t, a, maxRank(t, a), map[string]func(result){
		"bound the rank by 2, not 1": func(r result) { r.Rank-- },
		"bound the rank by 2, not 3": func(r result) { r.Rank++ },
		"is 2, not 3":                func(r result) { r.Rank, r.Shrunk = 3, matrix.CoordinateSubspace(f, 3) },
		"does not send":              func(r result) { r.Shrunk = matrix.CoordinateSubspace(f, 3, 0) },
		"is missing":                 func(r result) { r.Image = nil },
		"image is over":              func(r result) { r.Image = matrix.CoordinateSubspace(other, 3) },
		"for a 4×3 matrix":           func(r result) { r.Image = matrix.CoordinateSubspace(f, 4) },
		"is 1, not 2":                func(r result) { r.Point = pointOf(f, 1) },
		"no values":                  func(r result) { r.Point.Values = nil },
		"point is over":              func(r result) { r.Point = pointOf(other, 2) },
		"needs 1×1":                  func(r result) { r.Point.Modulus = nil },
		"makes no field":             func(r result) { r.Point.Modulus = row(1, 0, 1) },
		"monic":                      func(r result) { r.Point.Modulus = row(1, 1, 0) },
		"modulus is over":            func(r result) { r.Point.Modulus = matrix.FromInts(other, [][]int64{{1, 0, 1}}) },
	})
	b := parse(rationals, "x")
	refuses(t, b, maxRank(t, b), map[string]func(*wong.Result[*big.Rat]){
		"infinite field": func(r *wong.Result[*big.Rat]) { r.Point.Modulus = matrix.FromInts(rationals, [][]int64{{1, 1}}) },
	})
}

func TestVerifyRefusesVerdicts(t *testing.T) {
	type verdict = *wong.Verdict[uint64]
	f := prime(5)
	a := parse(f, "x y\n0 y")
	refuses(t, a, nonsingular(t, a), map[string]func(verdict){
		"is 1, not 2": func(v verdict) { v.Point = pointOf(f, 1, 0) },
		"not shrunk": func(v verdict) {
			v.Nonsingular, v.Shrunk, v.Image = false, matrix.CoordinateSubspace(f, 2, 0), matrix.CoordinateSubspace(f, 2, 0)
		},
		"does not send": func(v verdict) {
			v.Nonsingular, v.Shrunk, v.Image = false, matrix.FullSubspace(f, 2), matrix.CoordinateSubspace(f, 2, 0)
		},
	})
}

func TestVerifyRefusesTriangularForms(t *testing.T) {
	type form = *wong.Triangular[uint64]
	f := prime(5)
	a := parse(f, "x y\n0 z")
	refuses(t, a, must(wong.Triangularizable(background, a, pointOf(f, 1, 0, 1), nil)), map[string]func(form){
		"do not commute":   func(r form) { r.Blocks = []int{2} },
		"do not generate":  func(r form) { r.Triangularizable, r.Blocks = false, []int{2} },
		"cover 1 of 2":     func(r form) { r.Blocks = []int{1} },
		"does not fit":     func(r form) { r.Blocks = []int{-1, 3} },
		"not zero below":   func(r form) { r.Basis = matrix.FromInts(f, [][]int64{{0, 1}, {1, 0}}) },
		"singular":         func(r form) { r.Basis = matrix.FromInts(f, [][]int64{{1, 1}, {0, 0}}) },
		"basis is missing": func(r form) { r.Basis = nil },
		"basis is 3×3":     func(r form) { r.Basis = matrix.Identity(f, 3) },
		"basis is over":    func(r form) { r.Basis = matrix.Identity(prime(7), 2) },
		"no values":        func(r form) { r.Point = wong.Point[uint64]{} },
	})
}
