//go:build thorough

package completion_test

import (
	"errors"
	"io"
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func TestZ3DecidesOverANumberField(t *testing.T) {
	root2 := planted.NumberField(-2, 0, 1)
	expectRealMinRank(t, parse(root2, "<t>, 2\n1, <t>"), 1)
	expectRealMinRank(t, parse(root2, "<t>, 3\n1, <t>"), 2)
}

func TestSMTLIBNeedsARealField(t *testing.T) {
	for _, c := range []struct {
		modulus []int64
		real    bool
	}{
		{[]int64{1, 0, 1}, false}, {[]int64{-2, 0, 1}, true}, {[]int64{2, 0, 0, 1}, true},
		{[]int64{1, 0, 0, 0, 1}, false}, {[]int64{1, 0, -10, 0, 1}, true}, {[]int64{1, 1, 0, 0, 1}, false},
		{[]int64{-1, 1, 0, 0, 1}, true}, {[]int64{5, 1}, true},
	} {
		err := completion.WriteSMTLIB(io.Discard, planted.NumberField(c.modulus...), completion.IsZero(completion.Variable[[]*big.Rat](0)))
		if c.real && err != nil || !c.real && !errors.Is(err, matrix.ErrField) {
			t.Errorf("modulus %v gave %v", c.modulus, err)
		}
	}
}

func TestConjunctionOverANumberField(t *testing.T) {
	gaussian := planted.NumberField(1, 0, 1)
	singularOnlyAtOrigin(t, gaussian, nil, gaussian.Zero(), gaussian.One(), testutil.Must(gaussian.Parse("t")))
}
