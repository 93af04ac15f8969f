package ncrank_test

import (
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

func prime(p uint64) field.Field[uint64] { return testutil.Must(field.NewPrime(p)) }

func galois(p uint64, k int) field.Field[uint64] { return testutil.Must(field.NewGalois(p, k)) }

// fataler is what testing.T, testing.B and rapid.T share.
type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// certified computes the rank of a, and fails unless its proof verifies.
func certified[E any](t fataler, a *matrix.Space[E], opts *ncrank.Options) *ncrank.Result[E] {
	t.Helper()
	result, err := ncrank.Compute(background, a, opts)
	if err != nil {
		t.Fatalf("Compute: %v", err)
	}
	if err := ncrank.Verify(a, result); err != nil {
		t.Fatalf("Verify: %v\n%v", err, a)
	}
	return result
}

func TestProperties(t *testing.T) {
	for _, f := range []field.Field[uint64]{
		prime(2), prime(3), prime(67), prime(65521), prime(1<<31 - 1), prime(1<<64 - 59),
		galois(2, 2), galois(3, 2), galois(2, 8), galois(2, 40), galois(65521, 2),
	} {
		properties(t, f, 9)
	}
	properties(t, field.Field[*big.Rat](field.Rationals{}), 9)
	properties(t, planted.NumberField(1, 0, 1), 5)
	properties(t, planted.NumberField(-2, 0, 1), 4)
	properties(t, planted.NumberField(-2, 0, 0, 1), 3)
	properties(t, field.Field[testutil.Residue](testutil.UserField{P: 2}), 5)
	properties(t, field.Field[testutil.Residue](testutil.UserField{P: 101}), 6)
	properties(t, field.Field[*big.Rat](userRationals{}), 4)
}

// userRationals is an infinite field that no fast path knows.
type userRationals struct{ field.Rationals }

func (userRationals) String() string { return "my Q" }
