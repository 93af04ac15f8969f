package wong_test

import (
	"context"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/wong"
)

var (
	background                       = context.Background()
	rationals  field.Field[*big.Rat] = field.Rationals{}
)

func must[T any](value T, err error) T { return testutil.Must(value, err) }

func prime(p uint64) field.Field[uint64] { return must(field.NewPrime(p)) }

func parse[E any](f field.Field[E], text string) *matrix.Space[E] { return must(matio.Parse(text, f)) }

func last[T any](list []T) T { return list[len(list)-1] }

// fataler is what testing.T, testing.B and rapid.T share.
type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// userRationals is an infinite field that no fast path knows.
type userRationals struct{ field.Rationals }

func (userRationals) String() string { return "my Q" }

// trial is one run of a property, with matrices of at most size rows and columns.
type trial[E any] struct {
	*planted.Source[E]
	t    *rapid.T
	size int
}

// dim draws a number of rows or columns.
func (c trial[E]) dim() int { return c.IntN(c.size + 1) }

func TestProperties(t *testing.T) {
	for _, f := range []field.Field[uint64]{prime(2), prime(3), prime(1<<64 - 59), must(field.NewGalois(2, 2))} {
		properties(t, f, 8)
	}
	properties(t, rationals, 4)
	properties(t, field.Field[testutil.Residue](testutil.UserField{P: 2}), 5)
	properties(t, field.Field[*big.Rat](userRationals{}), 3)
}

func properties[E any](t *testing.T, f field.Field[E], size int) {
	if testing.Short() {
		size = min(size, 3)
	}
	for _, property := range []struct {
		name  string
		check func(trial[E])
	}{
		{"sequences", trial[E].sequences},
		{"pencil", trial[E].pencil},
		{"certify", trial[E].certify},
		{"pseudo-inverse", trial[E].pseudoInverse},
		{"hidden rank one", trial[E].hiddenRankOne},
		{"matching", trial[E].matching},
		{"any space", trial[E].anySpace},
		{"power overflow", trial[E].powerOverflow},
		{"hidden triangular", trial[E].hiddenTriangular},
		{"triangularizable", trial[E].triangularizable},
	} {
		t.Run(f.String()+"/"+property.name, func(t *testing.T) {
			testutil.Check(t, func(t *rapid.T) {
				property.check(trial[E]{planted.New(f, rapid.Uint64().Draw(t, "seed")), t, size})
			})
		})
	}
}

// thin returns a matrix with about so many nonzeros in each column.
func thin[E any](s *planted.Source[E], rows, cols, count int) *matrix.Dense[E] {
	m := matrix.NewDense(s.Field, rows, cols, nil)
	for j := range cols {
		for range min(rows, 1+s.IntN(count)) {
			m.Set(s.IntN(rows), j, s.Nonzero())
		}
	}
	return m
}

// mix replaces the coefficients of the variables by the combinations that the
// rows of weights give, and keeps the constant term.
func mix[E any](a *matrix.Space[E], weights *matrix.Dense[E]) *matrix.Space[E] {
	rows, cols := a.Dims()
	vars, _ := weights.Dims()
	var terms []matrix.Term[E]
	for term := range a.Terms() {
		if term.Var == matrix.Constant {
			terms = append(terms, term)
			continue
		}
		for k := range vars {
			if weight := weights.At(k, term.Var); !a.Field().IsZero(weight) {
				terms = append(terms, matrix.Term[E]{Var: k, Row: term.Row, Col: term.Col, Coef: a.Field().Mul(weight, term.Coef)})
			}
		}
	}
	return must(matrix.NewSparseSpace(a.Field(), rows, cols, vars, terms))
}

// coefficients lists the matrices of the variables.
func coefficients[E any](a *matrix.Space[E]) []*matrix.Dense[E] {
	mats := make([]*matrix.Dense[E], a.Vars())
	for k := range mats {
		mats[k] = a.Coefficient(k)
	}
	return mats
}

// rankAt computes the rank at a point with package matrix alone. Over an
// extension each value becomes a polynomial in the companion matrix of the modulus.
func rankAt[E any](a *matrix.Space[E], values, modulus []E) int {
	if modulus == nil {
		return must(a.Evaluate(values)).Rank()
	}
	f := a.Field()
	k := len(modulus) - 1
	companion := matrix.NewDense(f, k, k, nil)
	for i := range k {
		if companion.Set(i, k-1, f.Neg(modulus[i])); i > 0 {
			companion.Set(i, i-1, f.One())
		}
	}
	mats := make([]*matrix.Dense[E], a.Vars())
	for variable := range mats {
		mats[variable] = matrix.NewDense(f, k, k, nil)
		for i := k - 1; i >= 0; i-- {
			mats[variable] = mats[variable].Mul(companion).Add(matrix.Identity(f, k).Scale(values[variable*k+i]))
		}
	}
	return must(a.EvaluateMatrices(mats)).Rank() / k
}

// maxRank runs MaxRank, and fails unless its result verifies and agrees with ncrank.
func maxRank[E any](t fataler, a *matrix.Space[E]) *wong.Result[E] {
	t.Helper()
	result, err := wong.MaxRank(background, a, nil)
	if err != nil {
		t.Fatalf("MaxRank: %v\n%v", err, a)
	}
	if err := wong.Verify(a, result); err != nil {
		t.Fatalf("Verify: %v\n%v", err, a)
	}
	want := must(ncrank.Compute(background, a, nil))
	if result.Rank != want.Rank || rankAt(a, result.Point, result.Modulus) != want.Rank || !result.Shrunk.Equal(want.Shrunk) || !result.Image.Equal(want.Image) {
		t.Fatalf("got %+v, want %+v\n%v", result, want, a)
	}
	return result
}

// nonsingular runs Nonsingular, and fails unless its decision verifies and agrees with ncrank.
func nonsingular[E any](t fataler, a *matrix.Space[E]) *wong.Decision[E] {
	t.Helper()
	decision, err := wong.Nonsingular(background, a, nil)
	if err != nil {
		t.Fatalf("Nonsingular: %v\n%v", err, a)
	}
	if err := wong.VerifyDecision(a, decision); err != nil {
		t.Fatalf("Verify: %v\n%v", err, a)
	}
	n, _ := a.Dims()
	if decision.Nonsingular != (must(ncrank.Compute(background, a, nil)).Rank == n) || decision.Nonsingular && rankAt(a, decision.Point, decision.Modulus) != n {
		t.Fatalf("got %+v for\n%v", decision, a)
	}
	return decision
}

// triangularizable runs Triangularizable, and fails unless its result verifies
// and the opposite claim does not.
func triangularizable[E any](t fataler, a *matrix.Space[E], at, modulus []E) bool {
	t.Helper()
	result, err := wong.Triangularizable(background, a, at, modulus, nil)
	if err != nil {
		t.Fatalf("Triangularizable: %v\n%v", err, a)
	}
	if err := wong.VerifyTriangular(a, result); err != nil {
		t.Fatalf("Verify: %v\n%v", err, a)
	}
	opposite := *result
	if opposite.Triangularizable = !result.Triangularizable; wong.VerifyTriangular(a, &opposite) == nil {
		t.Fatalf("both answers verify for\n%v", a)
	}
	return result.Triangularizable
}

// pointOf returns the point with integer values.
func pointOf[E any](f field.Field[E], values ...int64) (point []E) {
	for _, value := range values {
		point = append(point, field.FromInt(f, value))
	}
	return point
}

const skew3 = "0 x z\n-x 0 y\n-z -y 0"
