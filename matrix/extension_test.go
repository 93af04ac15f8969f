//go:build thorough

package matrix_test

import (
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
)

var gaussian field.Field[[]*big.Rat] = testutil.Must(field.NewExtension(rationals, []*big.Rat{big.NewRat(1, 1), new(big.Rat), big.NewRat(1, 1)}))

func TestPropertiesOverANumberField(t *testing.T) { properties(t, gaussian, 7) }
