package field_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/edmonds/edmonds/field"
)

// FuzzParseName checks that any text gives a documented error, or a name that reads back.
func FuzzParseName(f *testing.F) {
	for _, text := range []string{"", "qq[i]", "GF(2^8)", "3**4", "F_7", "Z/9", "6", "0^0", "2^65535", "4^32", "1"} {
		f.Add(text)
	}
	kinds := []error{field.ErrName, field.ErrComposite, field.ErrTooLarge, field.ErrDegree}
	f.Fuzz(func(t *testing.T, text string) {
		name, err := field.ParseName(text)
		if err != nil {
			if !slices.ContainsFunc(kinds, func(kind error) bool { return errors.Is(err, kind) }) {
				t.Fatalf("an error of no documented kind: %v", err)
			}
			return
		}
		if again, err := field.ParseName(name.String()); err != nil || again.String() != name.String() {
			t.Fatalf("%v reads back as %v, %v", name, again, err)
		}
	})
}
