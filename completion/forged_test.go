package completion_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

// Each forgery in this file passes every check but one.

type (
	wordResult   = completion.Result[uint64]
	wordDecision = completion.Decision[uint64]
)

func verifierOf(a *matrix.Space[uint64]) func(*wordResult) error {
	return func(r *wordResult) error { return completion.Verify(a, r) }
}

func TestForgedBounds(t *testing.T) {
	a := parse(gf3, "1, 0\n0, x")
	// The least rank is 1, and the greatest is 2.
	loose := &wordResult{Rank: 2, Point: []uint64{1}, Lower: 1, Upper: 2, ErrorBound: 1, Independent: []int{0}}
	testutil.Forge(t, loose, verifierOf(a), map[string]func(*wordResult){
		"negative":          func(r *wordResult) { r.Lower = -1 },
		"crossed":           func(r *wordResult) { r.Lower = 3 },
		"above full rank":   func(r *wordResult) { r.Maximum, r.Lower, r.Upper = true, 2, 3 },
		"bounds not met":    func(r *wordResult) { r.Lower, r.Upper = 0, 1 },
		"exact":             func(r *wordResult) { r.Exact, r.ErrorBound = true, 0 },
		"no chance":         func(r *wordResult) { r.ErrorBound = 2 },
		"sure, not exact":   func(r *wordResult) { r.ErrorBound = 0 },
		"a negative row":    func(r *wordResult) { r.Independent = []int{-1} },
		"a row twice":       func(r *wordResult) { r.Independent = []int{0, 0} },
		"outside the field": func(r *wordResult) { r.Point, r.Modulus = []uint64{0, 1}, []uint64{1, 0, 1} },
		"a subspace of another field": func(r *wordResult) {
			r.Maximum, r.Lower, r.Exact, r.ErrorBound = true, 2, true, 0
			r.Shrunk = matrix.CoordinateSubspace(gf2, 2)
		},
	})
}

func TestForgedSecondPoints(t *testing.T) {
	// The determinant x² + 1 has no zero in GF(3).
	a := parse(gf3, "x, -1\n1, x")
	result := wordResult{Rank: 2, Point: []uint64{0}, Upper: 2, ErrorBound: 1, Closure: true}
	valid := &wordDecision{Answer: completion.Yes, Threshold: 1, Result: &result, Second: []uint64{1}}
	overField, greatest := result, result
	overField.Closure = false
	greatest.Maximum, greatest.Lower, greatest.Exact, greatest.ErrorBound = true, 2, true, 0
	verify := func(d *wordDecision) error { return completion.VerifyDecision(a, d) }
	testutil.Forge(t, valid, verify, map[string]func(*wordDecision){
		"over the field": func(d *wordDecision) { d.Result = &overField },
		"a maximum":      func(d *wordDecision) { d.Result = &greatest },
		"unsure":         func(d *wordDecision) { d.ErrorBound = 0.5 },
	})
	wide := parse(gf3, "x, -1, 1\n1, x, 0")
	if err := completion.VerifyDecision(wide, valid); !errors.Is(err, completion.ErrCertificate) {
		t.Errorf("not square: got %v", err)
	}
}

func TestForgedSeries(t *testing.T) {
	type series = completion.Series[uint64]
	terms := []uint64{1, 1, 2, 0, 2, 2}
	valid := testutil.Must(completion.MinSeries(ctx, gf3, 1, terms, nil))
	padded := func(f field.Field[uint64], m *matrix.Dense[uint64], moreRows, moreCols int) *matrix.Dense[uint64] {
		rows, cols := m.Dims()
		copied := matrix.NewDense(f, rows+moreRows, cols+moreCols, nil)
		for k := range rows * cols {
			copied.Set(k/cols, k%cols, m.At(k/cols, k%cols))
		}
		return copied
	}
	other := planted.Renamed(gf3)
	verify := func(s *series) error { return completion.VerifySeries(gf3, 1, terms, s) }
	testutil.Forge(t, valid, verify, map[string]func(*series){
		"two letters":     func(s *series) { s.Letters = slices.Repeat(s.Letters, 2) },
		"three words":     func(s *series) { s.Independent = []int{0, 1, 2} },
		"a negative word": func(s *series) { s.Independent = []int{-1, 0} },
		"an unknown word": func(s *series) { s.Independent = []int{0, 6} },
		"descending":      func(s *series) { s.Independent = []int{1, 0} },
		"a tall initial":  func(s *series) { s.Initial = padded(gf3, s.Initial, 1, 0) },
		"a wide initial":  func(s *series) { s.Initial = padded(gf3, s.Initial, 0, 1) },
		"a foreign final": func(s *series) { s.Final = padded(other, s.Final, 0, 0) },
		"a foreign letter": func(s *series) {
			s.Letters = []*matrix.Dense[uint64]{padded(other, s.Letters[0], 0, 0)}
		},
	})
	testutil.BadInput(t, completion.VerifySeries(gf3, 0, terms, valid), matrix.ErrShape)
}

func TestStrictVerifiersTellProvedFromConsistent(t *testing.T) {
	a := parse(gf3, "1, 0\n0, x")
	exact := func(maximum bool, x uint64, rank int, rows ...int) *wordResult {
		return &wordResult{
			Rank: rank, Point: []uint64{x}, Lower: rank, Upper: rank, Exact: true, Maximum: maximum, Independent: rows,
		}
	}
	for name, c := range map[string]struct {
		result    *wordResult
		threshold int // at which the answer is no
		want      error
	}{
		"the minimum":        {exact(false, 0, 1, 0), 0, nil},
		"the maximum":        {exact(true, 1, 2), 3, nil},
		"an unproved one":    {exact(false, 0, 1), 0, completion.ErrUnproved},
		"a false minimum":    {exact(false, 1, 2, 0), 1, completion.ErrUnproved},
		"a false maximum":    {exact(true, 0, 1), 2, completion.ErrUnproved},
		"a point that fails": {exact(true, 0, 2), 3, completion.ErrCertificate},
	} {
		invalid := errors.Is(c.want, completion.ErrCertificate)
		if err := completion.Verify(a, c.result); (err != nil) != invalid {
			t.Errorf("%s: Verify gives %v", name, err)
		}
		no := &wordDecision{Answer: completion.No, Threshold: c.threshold, Result: c.result}
		for _, err := range []error{completion.VerifyStrict(a, c.result), completion.VerifyDecisionStrict(a, no)} {
			if !errors.Is(err, c.want) || errors.Is(err, completion.ErrCertificate) != invalid {
				t.Errorf("%s: got %v, want %v", name, err, c.want)
			}
		}
	}
	loose := &wordResult{Rank: 2, Point: []uint64{1}, Upper: 2, ErrorBound: 1, Independent: []int{0}}
	yes := &wordDecision{Answer: completion.Yes, Threshold: 2, Result: loose}
	if err := completion.VerifyDecisionStrict(a, yes); err != nil {
		t.Errorf("yes: got %v", err)
	}
	unknown := &wordDecision{ErrorBound: 1, Result: loose}
	testutil.BadInput(t, completion.VerifyDecisionStrict(a, unknown), completion.ErrUnproved)
}

func ExampleVerifyStrict() {
	f, _ := field.NewPrime(3)
	a, _ := matio.Parse("x, -1\n1, x", f)
	// x² + 1 has no zero modulo 3, but only a search shows that.
	result, _ := completion.MinRank(context.Background(), a, nil)
	fmt.Println(result)
	fmt.Println(completion.Verify(a, result))
	fmt.Println(errors.Is(completion.VerifyStrict(a, result), completion.ErrUnproved))
	// Output:
	// least rank 2; the lower bound rests on the solver
	// <nil>
	// true
}
