package field_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/poly"
)

func checkParse[E any](t *testing.T, f field.Field[E], text string) {
	a, err := f.Parse(text)
	if err != nil {
		if !errors.Is(err, field.ErrElement) && !errors.Is(err, field.ErrTooLarge) {
			t.Errorf("%v: Parse(%q): unmatched error %v", f, text, err)
		}
		return
	}
	if b, err := f.Parse(f.Format(a)); err != nil || !f.Equal(a, b) {
		t.Errorf("%v: %q is written %q, which reads as %v, %v", f, text, f.Format(a), b, err)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"", "-2/3", "1.5e-3", "1e999999999", "t^3+2t+1", "(t+1)*u-1/2", `"1"*t`, "((", "t^1000000000"} {
		f.Add(seed)
	}
	tower := extend(extend(q, "-2", "0", "1"), "-3", "0", "1")
	f.Fuzz(func(t *testing.T, text string) {
		checkParse(t, q, text)
		checkParse(t, prime(7), text)
		checkParse(t, galois(3, 4), text)
		checkParse(t, tower, text)
	})
}

// FuzzModulus checks that any modulus over Q gets a verdict, and that its
// product with its own reversal is reducible.
func FuzzModulus(f *testing.F) {
	f.Add([]byte{1, 0, 0, 0, 1})
	f.Add([]byte{0, 255, 0, 7, 0})
	f.Fuzz(func(t *testing.T, data []byte) {
		var a, reversal []*big.Rat
		for _, c := range data[:min(len(data), 16)] {
			a = append(a, big.NewRat(int64(int8(c)), 1))
			reversal = append([]*big.Rat{a[len(a)-1]}, reversal...)
		}
		_, err := field.NewExtension(q, a)
		if err != nil && !errors.Is(err, field.ErrReducible) && !errors.Is(err, field.ErrDegree) {
			t.Errorf("%v: error %v", a, err)
		}
		if len(poly.Trim(q, a)) > 1 && len(poly.Trim(q, reversal)) > 1 {
			if _, err := field.NewExtension(q, poly.Mul(q, a, reversal)); !errors.Is(err, field.ErrReducible) {
				t.Errorf("%v times its reversal: error %v", a, err)
			}
		}
	})
}
