package field_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/field/fieldtest"
	"github.com/edmonds/edmonds/internal/testutil"
)

var q field.Rationals

func TestRationalsLaws(t *testing.T) {
	// The first two have no denominator stored, which must not be filled in by
	// the goroutines that share them.
	fieldtest.Check(t, q, new(big.Rat), q.Add(q.One(), q.One()), big.NewRat(-2, 3), big.NewRat(4, 2))
}

func TestRationalsAgainstBigRat(t *testing.T) {
	number := rapid.Custom(func(t *rapid.T) *big.Rat {
		return big.NewRat(rapid.Int64().Draw(t, "numerator"), rapid.Int64Range(1, 3).Draw(t, "denominator"))
	})
	testutil.Check(t, func(t *rapid.T) {
		a, b := number.Draw(t, "a"), number.Draw(t, "b")
		for name, pair := range map[string][2]*big.Rat{
			"Add": {q.Add(a, b), new(big.Rat).Add(a, b)},
			"Sub": {field.Sub(q, a, b), new(big.Rat).Sub(a, b)},
			"Mul": {q.Mul(a, b), new(big.Rat).Mul(a, b)},
		} {
			if pair[0].String() != pair[1].String() || !q.Equal(pair[0], pair[1]) {
				t.Fatalf("%s gives %v, want %v", name, pair[0], pair[1])
			}
		}
		if q.Equal(a, b) != (a.Cmp(b) == 0) {
			t.Fatal("Equal disagrees with Cmp")
		}
	})
}

func TestRationalsParse(t *testing.T) {
	for text, want := range map[string]string{
		"-0": "0", "+7": "7", "010": "10", "010/08": "5/4", "6/-4": "-3/2", " 3 ": "3", "0.1": "1/10", "-.5": "-1/2", "5.": "5",
		"2.5e-3": "1/400", "1E+2": "100", "1.25e1": "25/2", "1e10000": "1" + strings.Repeat("0", 10000),
		"123456789012345678901234567890": "123456789012345678901234567890",
	} {
		if got, err := q.Parse(text); err != nil || q.Format(got) != want {
			t.Errorf("Parse(%q) = %v, %v, want %s", text, got, err, want)
		}
	}
	for want, texts := range map[error][]string{
		field.ErrElement:  {"", ".", "-", "e5", "1e", "1/0", "1/", "/2", "1/2/3", "1.5/2", "0x10", "1_000", "1p3", ".-5", "1.2.3", "1 2", "NaN", "Inf", "--1", "1e1.5"},
		field.ErrTooLarge: {"1e999999999", "1e-10001", "1e99999999999999999999999", strings.Repeat("9", 200_001)},
	} {
		for _, text := range texts {
			if _, err := q.Parse(text); !errors.Is(err, want) || len(err.Error()) > 200 {
				t.Errorf("Parse(%.30q): error %.300v, want %v", text, err, want)
			}
		}
	}
}
