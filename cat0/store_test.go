package cat0_test

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"os"
	"testing"

	"github.com/edmonds/edmonds/cat0"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

func readSpace[E any](f field.Field[E], text string) *matrix.Space[E] {
	return testutil.Must(matio.Parse(text, f))
}

func storedResult(name string, a *matrix.Space[uint64]) codectest.Checker {
	type result = cat0.Result[uint64]
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return cat0.Solve(background, a, nil) },
		Save:    cat0.Save[uint64],
		Load:    func(r io.Reader) (*result, error) { return cat0.Load(r, a.Field()) },
		Verify:  func(r *result) error { return cat0.Verify(a, r) },
		Answer:  func(r *result) any { return r.Lower },
	}
}

func storedValDet(name string, a *matrix.Space[*big.Rat]) codectest.Checker {
	type result = cat0.ValDetResult
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return cat0.ValDet(background, a, 2, nil) },
		Save:    cat0.SaveValDet,
		Load:    func(r io.Reader) (*result, error) { return cat0.LoadValDet(r, 2) },
		Verify:  func(r *result) error { return cat0.VerifyValDet(a, 2, r) },
		Answer:  func(r *result) any { return r.Valuation },
	}
}

func storedCases() []codectest.Checker {
	return []codectest.Checker{
		storedResult("pair", readSpace(prime(101), "x, 2x\ny, 2y")),
		storedValDet("valuation", readSpace(rationals, "2x, 4y\n6y, 8x")),
		storedValDet("infinite", readSpace(rationals, "x, y\nx, y")),
	}
}

func TestResultsAreStored(t *testing.T) { codectest.Run(t, storedCases()...) }

func FuzzLoad(f *testing.F) { codectest.Fuzz(f, storedCases()...) }

func TestLoadValDetNeedsItsPrime(t *testing.T) {
	file := testutil.Must(os.ReadFile("testdata/v1/valuation.json"))
	for p, want := range map[uint64]error{3: cat0.ErrCertificate, 4: field.ErrComposite} {
		if _, err := cat0.LoadValDet(bytes.NewReader(file), p); !errors.Is(err, want) {
			t.Errorf("for %d: got %v, want %v", p, err, want)
		}
	}
}

func TestResultsPrintReadably(t *testing.T) {
	codectest.Print(t, storedCases(), map[string]string{
		"pair":      "nc-rank 1: a pair of dimensions 2 and 1 vanishes (0 sweeps)",
		"valuation": "valuation 3 (2 steps)",
		"infinite":  "singular: the valuation passes the bound 3, so it is infinite (4 steps)",
	})
}
