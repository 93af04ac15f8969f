package symbolic_test

import (
	"context"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/symbolic"
)

type (
	matrixOverQ = symbolic.Matrix[*big.Rat]
	resultOverQ = symbolic.Result[*big.Rat]
)

var rationals field.Field[*big.Rat] = field.Rationals{}

func must[T any](value T, err error) T { return testutil.Must(value, err) }

func prime(p uint64) field.Field[uint64] { return must(field.NewPrime(p)) }

func parse(text string) *matrixOverQ { return must(symbolic.Parse(text, rationals)) }

// reporter is a *testing.T or a *rapid.T.
type reporter interface {
	Helper()
	Fatalf(format string, args ...any)
}

// rankOf returns a result that has passed Verify.
func rankOf[E any](t reporter, a *symbolic.Matrix[E]) *symbolic.Result[E] {
	t.Helper()
	result, err := symbolic.Rank(context.Background(), a, nil)
	if err != nil {
		t.Fatalf("%.300v: %v", a, err)
	}
	if err := symbolic.Verify(a, result); err != nil {
		t.Fatalf("%.300v: %v: %v", a, result, err)
	}
	return result
}

// wantRank returns a verified result with the given rank.
func wantRank[E any](t reporter, a *symbolic.Matrix[E], rank int) *symbolic.Result[E] {
	t.Helper()
	result := rankOf(t, a)
	if result.Rank != rank {
		t.Fatalf("%.300v over %v: got %v, want rank %d", a, a.Field(), result, rank)
	}
	return result
}
