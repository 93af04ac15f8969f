//go:build thorough

package freefield

import (
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
)

var gaussian = planted.NumberField(1, 0, 1)

func init() {
	moreFields["Q(i)"] = func(t *testing.T, left, right *Formula) string { return verdict(t, gaussian, left, right) }
}

func TestOverANumberField(t *testing.T) {
	checkRoundTrip(t, gaussian)
	for text, want := range knownRanks {
		checkRank(t, testutil.Must(ParseMatrix(text, gaussian)), want)
	}
	x, i := Var("x"), Element(gaussian, []*big.Rat{new(big.Rat), big.NewRat(1, 1)})
	if got := verdict(t, gaussian, x.Add(i).Mul(x.Sub(i)), MustParse("x^2 + 1")); got != "equal" {
		t.Errorf("(x + i)(x − i) = x² + 1: got %s", got)
	}
}
