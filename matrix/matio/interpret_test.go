package matio_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
)

func TestEqualNumbersShareAnElement(t *testing.T) {
	const file = "%%MatrixMarket matrix array real general\n2 2\n2.5\n-2.5\n25\n2.5\n"
	a, err := matio.Read(strings.NewReader(file), field.Rationals{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	distinct := map[*big.Rat]bool{}
	var texts []string
	for term := range a.Terms() {
		distinct[term.Coef], texts = true, append(texts, term.Coef.RatString())
	}
	if got := strings.Join(texts, " "); got != "5/2 25 -5/2 5/2" || len(distinct) != 3 {
		t.Errorf("got %s, in %d elements", got, len(distinct))
	}
}
