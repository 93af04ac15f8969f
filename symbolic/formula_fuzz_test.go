package symbolic_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/symbolic"
)

// FuzzParseFormula checks that any text gives a documented error, or a formula whose text can be read.
func FuzzParseFormula(f *testing.F) {
	for _, text := range []string{"", "-x/y^-2", "sin(t - 2*pi/3)", "f(x, 2)*I", "sqrt(2", "2^n + 0.5i", "x\n+"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		a, err := symbolic.ParseFormula(text)
		if err != nil {
			if !slices.ContainsFunc(documented, func(kind error) bool { return errors.Is(err, kind) }) {
				t.Fatalf("an error of no documented kind: %v", err)
			}
			return
		}
		printed := a.String()
		if _, err := symbolic.ParseFormula(printed); errors.Is(err, symbolic.ErrSyntax) &&
			!strings.HasSuffix(printed, "…") {
			t.Fatalf("%q is printed as %q: %v", text, printed, err)
		}
	})
}
