package cat0_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/edmonds/edmonds/cat0"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
)

// A zero block of 4×4 in a 6×6 matrix leaves the rank 2·6 − 8.
func findsHiddenBlockAlone[E any](t *testing.T, f field.Field[E]) {
	const budget = 40
	for seed := range uint64(4) {
		a := planted.New(f, seed).HiddenBlock(6, 6, 4, 4, 4)
		r := testutil.Must(cat0.Solve(background, a, &cat0.Options{NoBound: true, Budget: budget}))
		if r.Rank != 4 || r.Lower != 0 || r.Exact || r.LowerProof != nil || r.Sweeps != budget {
			t.Fatalf("over %v with seed %d: %v", f, seed, r)
		}
		var file bytes.Buffer
		if err := cat0.Save(&file, r); err != nil {
			t.Fatal(err)
		}
		r = testutil.Must(cat0.Load(&file, f))
		if err := cat0.Verify(a, r); err != nil {
			t.Fatal(err)
		}
		r.Lower = 1
		if err := cat0.Verify(a, r); !errors.Is(err, cat0.ErrCertificate) {
			t.Errorf("a lower bound with no proof gives %v", err)
		}
	}
}

func TestSolveWithNoBound(t *testing.T) {
	findsHiddenBlockAlone[uint64](t, prime(wordPrime))
	findsHiddenBlockAlone(t, rationals)
}
