//go:build thorough

package wong_test

import (
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
)

var gaussian field.Field[[]*big.Rat] = testutil.Must(field.NewExtension(rationals, []*big.Rat{big.NewRat(1, 1), new(big.Rat), big.NewRat(1, 1)}))

func TestOverANumberField(t *testing.T) {
	properties(t, gaussian, 2)
	skewSymmetric(t, gaussian)
}

func TestPointInAnExtensionOfAnExtension(t *testing.T) {
	vanishing(t, field.Field[[]uint64](must(field.NewExtension(prime(2), []uint64{1, 1, 1}))))
}
