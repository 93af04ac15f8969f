package bigmath

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/ALTree/bigfloat"

	"github.com/edmonds/edmonds/internal/work"
)

// agree reports whether got is within one unit in its last place of want.
func agree(got, want *big.Float) bool {
	gap := new(big.Float).Sub(want, got)
	return gap.Sign() == 0 || want.Sign() != 0 && gap.MantExp(nil) <= want.MantExp(nil)-int(got.Prec())
}

func TestLogarithmAgreesWithBigfloat(t *testing.T) {
	for _, precision := range []uint{1, 24, 136, 700} {
		for _, text := range []string{
			"1", "9", "0.3", "1.1", "0x1.000001p0", "0x.fffffffffffp0", "3p99999", "5p-99999",
		} {
			x, _, err := big.ParseFloat(text, 0, precision, big.ToNearestEven)
			if err != nil {
				t.Fatal(err)
			}
			want := bigfloat.Log(new(big.Float).SetPrec(precision + 128).Set(x))
			if got := Log(nil, x); got.Prec() != precision || !agree(got, want) {
				t.Errorf("log %s at %d bits is %v, want %v", text, precision, got, want)
			}
		}
	}
}

func TestPowerIsExactWhereItFits(t *testing.T) {
	for n := 1; n < 40; n++ {
		want := new(big.Int).Exp(big.NewInt(3), big.NewInt(int64(n)), nil)
		if got, _ := Power(new(big.Float).SetPrec(64).SetInt64(3), n).Int(nil); got.Cmp(want) != 0 {
			t.Errorf("3^%d is %v", n, got)
		}
	}
}

func TestLogarithmHearsTheContext(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, text := range []string{"9", "0x1.00000000000000000000000000000001p0"} { // with roots, and without
		err := func() (err error) {
			defer work.Catch("bigmath", &err)
			x, _, _ := big.ParseFloat(text, 0, 1<<16, big.ToNearestEven)
			Log(work.New(ended, 0, 0), x)
			return nil
		}()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
