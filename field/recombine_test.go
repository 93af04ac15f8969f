package field

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/poly"
	"github.com/edmonds/edmonds/internal/testutil"
)

func TestAllSetsAgainstEnumeration(t *testing.T) {
	const slack = 2
	testutil.Check(t, func(t *rapid.T) {
		// Values on both sides of zero make the sums wrap round.
		values := rapid.SliceOfN(rapid.Map(rapid.Int64Range(-9, 9), func(n int64) uint64 { return uint64(n) }), 1, 9).Draw(t, "values")
		var want []uint64
		for set := uint64(1); set < 1<<(len(values)-1); set++ {
			var sum int64
			for i, value := range values {
				sum += int64(set >> i & 1 * value)
			}
			if -slack <= sum && sum <= slack {
				want = append(want, set)
			}
		}
		if got := slices.Sorted(allSets(values, slack)); !slices.Equal(got, want) {
			t.Fatalf("sets %b, want %b", got, want)
		}
	})
}

// An irreducible polynomial that splits into 40 linear factors modulo the prime
// must be refused as too large, and not called irreducible after a partial search.
func TestTooManyModularFactors(t *testing.T) {
	prime := testutil.Must(NewPrime(41))
	image := poly.Pad(prime, []uint64{40}, 41)
	image[40] = 1
	integers := widen(image)
	integers[0] = big.NewInt(-42) // t^40 − 42 is Eisenstein at 2
	l := newReduction(prime, image).lift(integers)
	if found, err := l.findFactor(); found || !errors.Is(err, ErrTooLarge) {
		t.Errorf("found %v, error %v", found, err)
	}
	if l.divides(0b101) {
		t.Error("an irreducible polynomial has a factor")
	}
}
