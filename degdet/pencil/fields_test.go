//go:build thorough

package pencil_test

import (
	"math/rand/v2"
	"testing"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
)

func TestOtherFields(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	user := testutil.UserField{P: 3}
	for range 10 {
		form := drawForm(random, random.IntN(2) == 0)
		checkPlanted(t, field.Gaussian(), random, form)
		checkPlanted[testutil.Residue](t, user, random, form)
	}
	for _, r := range []interface{ DegreesExact() bool }{
		solve(t, testutil.Must(pencil.Parse(gyroscopic, field.Gaussian())), nil),
		solve(t, testutil.Must(pencil.Parse[testutil.Residue](gyroscopic, user)), nil),
	} {
		if r.DegreesExact() {
			t.Errorf("%v", r)
		}
	}
}

func TestComplexNumbers(t *testing.T) {
	r := solve(t, testutil.Must(pencil.Parse("[[s + 1, I*s], [I*s, -s]]", field.Gaussian())), nil)
	same(t, "degrees", r.Degrees, []int{1, 1})
	const skew = "[[1, a*s, b*s], [-a*s, 2i, c*s], [-b*s, -c*s, 1]]"
	r = solve(t, testutil.Must(pencil.Parse(skew, field.Gaussian())), nil)
	if same(t, "degrees", r.Degrees, []int{1, 2, 2}); r.Exact || r.ErrorBound > 0x1p-64 {
		t.Errorf("%v", r)
	}
}
