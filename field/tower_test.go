//go:build thorough

package field_test

import (
	"errors"
	"testing"

	"github.com/edmonds/edmonds/field"
)

func TestTallTowers(t *testing.T) {
	gf4 := extend(prime(2), "1", "1", "1")
	checkExtension(t, extend(extend(gf4, "t", "1", "1"), "t*u", "1", "1"), "GF(2)[t]/(t^2+t+1)[u]/(u^2+u+t)[v]/(v^2+v+t*u)")
	six := extend(extend(extend(extend(extend(galois(2, 2), "0", "1"), "0", "1"), "0", "1"), "0", "1"), "0", "1")
	if err := refusal(six, "0", "1"); !errors.Is(err, field.ErrTooLarge) {
		t.Errorf("a seventh step gives %v", err)
	}
}
