package freefield

import (
	"bytes"
	"errors"
	"os"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

// FuzzParse checks that an error has a place, and that a formula equals what
// it prints.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"(x+x*y^-1*x)^-1", "-inv(a b)**2 - -c", "x/2/(1-3)^2*0.5", "<3>*λ⁻¹", "(x-x)^-1", "a*-b*(-c*d)", "x/y", "((x^99)^99)^999", "1/0^0",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		a, err := Parse(text)
		if err != nil {
			if at, ok := errors.AsType[*ParseError](err); !ok || at.Line < 1 || at.Column < 1 {
				t.Fatalf("the error has no place: %v", err)
			}
			return
		}
		b, err := Parse(a.String())
		if errors.Is(err, matrix.ErrTooLarge) || a.Size() > 100 {
			return
		} else if err != nil {
			t.Fatalf("%v does not read back: %v", a, err)
		}
		result, err := decide(t, large, a, b)
		if err == nil && !result.Equal || err != nil && !errors.Is(err, ErrUndefined) && !errors.Is(err, matrix.ErrField) {
			t.Fatalf("%q prints as %v: %+v, %v", text, a, result, err)
		}
	})
}

// FuzzParseMatrix checks that whatever is read has a rank that verifies.
func FuzzParseMatrix(f *testing.F) {
	for _, seed := range []string{storedMatrix, "A = [1 x; y y*x];", "{{x y, 1/2}, {0, x^-1}}", "x*y;1,5\n2;inv(x-x)"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		a, err := ParseMatrix(text, large)
		if err != nil || a.size+a.rows+a.cols > 100 {
			return
		}
		result, err := Rank(ctx, a, nil)
		if err == nil {
			err = VerifyRank(a, result)
		}
		if err != nil && !errors.Is(err, ErrUndefined) {
			t.Fatal(err)
		}
	})
}

// FuzzLoad checks that no changed certificate verifies a wrong rank.
func FuzzLoad(f *testing.F) {
	f.Add(testutil.Must(os.ReadFile("testdata/version1.json")))
	a := testutil.Must(ParseMatrix(storedMatrix, rationals))
	f.Fuzz(func(t *testing.T, data []byte) {
		result, err := Load(bytes.NewReader(data), rationals)
		if err == nil && VerifyRank(a, result) == nil && (result.Rank != 2 || result.Full) {
			t.Fatalf("verified %+v", result)
		}
	})
}
