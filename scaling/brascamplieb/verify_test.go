package brascamplieb_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling/brascamplieb"
)

type (
	result   = brascamplieb.Result
	decision = brascamplieb.Decision
)

var (
	inside     = fractions("1/2", "3/4", "3/4")
	boundary   = fractions("1", "1/2", "1/2")
	outside    = fractions("6/5", "2/5", "2/5")
	unbalanced = fractions("1", "1", "1")
)

func second[T any](_ T, err error) error { return err }

func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.HasPrefix(err.Error(), "brascamplieb: ") ||
		!strings.Contains(err.Error(), words) {
		t.Errorf("the error is %q, want %q with %q", err, kind, words)
	}
}

func span(rows ...[]int64) *matrix.Subspace[*big.Rat] { return ints(rows)[0].RowSpace() }

func TestVerifyRefusesForgeries(t *testing.T) {
	line, plane := matrix.Identity(rationals, 1), matrix.Identity(rationals, 2)
	zero := line.Sub(line)
	for _, c := range []struct {
		exponents []*big.Rat
		words     string
		forge     func(r *result)
	}{
		{inside, "the excess is", func(r *result) { r.Excess = big.NewRat(1, 2) }},
		{unbalanced, "calls the constant finite", func(r *result) { r.Finite = true }},
		{inside, "calls the constant finite", func(r *result) { r.Violating = span([]int64{0, 1}) }},
		{inside, "the excess is", func(r *result) { r.Excess = nil }},
		{outside, "does not lie", func(r *result) { r.Violating = new(matrix.Subspace[*big.Rat]) }},
		{outside, "does not lie", func(r *result) { r.Violating = matrix.CoordinateSubspace(other, 2, 1) }},
		{outside, "has no Gaussians", func(r *result) { r.Gaussians = []*exact{line} }},
		{inside, "Gaussian 0 is over", func(r *result) { r.Gaussians[0] = moved(r.Gaussians[0]) }},
		{inside, "Left[0] is over", func(r *result) { r.Left[0] = moved(r.Left[0]) }},
		{inside, "4 changes", func(r *result) { r.Left = append(r.Left, line) }},
		{inside, "Right is over", func(r *result) { r.Right = moved(r.Right) }},
		{inside, "Right is 1×2", func(r *result) { r.Right = r.Right.Slice(0, 1, 0, 2) }},
		{inside, "Right is 2×1", func(r *result) { r.Right = r.Right.Slice(0, 2, 0, 1) }},
		{boundary, "strictly inside", func(r *result) { r.Critical[0] = span([]int64{1}) }},
		{outside, "no reason", func(r *result) { r.Violating = nil }},
		{outside, "does not lie", func(r *result) { r.Violating = span([]int64{1}) }},
		{outside, "large enough", func(r *result) { r.Violating = span([]int64{1, 0}, []int64{0, 1}) }},
		{outside, "+Inf", func(r *result) { r.Upper = 1 }},
		{outside, "has no Gaussians", func(r *result) { r.Right = plane }},
		{inside, "2 Gaussians", func(r *result) { r.Gaussians = r.Gaussians[:2] }},
		{inside, "Left[1] is missing", func(r *result) { r.Left[1] = nil }},
		{inside, "Gaussian 2 is 2×2", func(r *result) { r.Gaussians[2] = plane }},
		{inside, "Gaussian 0 is not", func(r *result) { r.Gaussians[0] = r.Gaussians[0].Add(line) }},
		{fractions("1", "1", "0"), "singular", func(r *result) { r.Left[2], r.Gaussians[2] = zero, zero }},
		{fractions("1", "1", "0"), "Left[2] is 2×2", func(r *result) { r.Left[2], r.Gaussians[2] = plane, plane }},
		{inside, "Right is 1×1", func(r *result) { r.Right = line }},
		{inside, "too far from geometric", func(r *result) { r.Right = plane.Sub(plane) }},
		{inside, "lower bound", func(r *result) { r.Lower = math.Nextafter(r.Lower, 2) }},
		{inside, "lower bound", func(r *result) { r.LogLower = math.NaN() }},
		{inside, "upper bound", func(r *result) { r.Upper = math.Nextafter(r.Upper, 0) }},
		{inside, "upper bound", func(r *result) { r.LogUpper = r.LogLower }},
		{boundary, "strictly inside", func(r *result) { r.Critical[0] = plane.RowSpace() }},
		{boundary, "strictly larger", func(r *result) { r.Critical = append(r.Critical, r.Critical[0]) }},
		{boundary, "not critical", func(r *result) { r.Critical[0] = span([]int64{1, 0}) }},
	} {
		forged := solve(t, young(), c.exponents, 1e-6)
		c.forge(forged)
		wantError(t, brascamplieb.Verify(young(), c.exponents, forged), brascamplieb.ErrCertificate, c.words)
	}
	wantError(t, brascamplieb.Verify(young(), inside, nil), brascamplieb.ErrCertificate, "missing")
	wantError(t, brascamplieb.VerifyDecision(young(), inside, nil), brascamplieb.ErrCertificate, "missing")
	finite := must(brascamplieb.Decide(t.Context(), young(), inside, nil))
	wantError(t, brascamplieb.VerifyDecision(young(), outside, finite), brascamplieb.ErrCertificate, "witness")
	excessive := &decision{Finite: true, Excess: big.NewRat(1, 1), Witness: finite.Witness}
	wantError(t, brascamplieb.VerifyDecision(young(), unbalanced, excessive), brascamplieb.ErrCertificate, "an excess")
	finite.Finite = false
	wantError(t, brascamplieb.VerifyDecision(young(), inside, finite), brascamplieb.ErrCertificate, "no reason")
	wantError(t, brascamplieb.Verify(nil, nil, nil), matrix.ErrShape, "no maps")
	wantError(t, brascamplieb.VerifyDecision(nil, nil, nil), matrix.ErrShape, "no maps")

	// For one invertible map every subspace is critical, so only the chain can be at fault.
	maps, exponents := []*exact{matrix.Identity(rationals, 3)}, fractions("1")
	forged := solve(t, maps, exponents, 1e-6)
	forged.Critical = append(forged.Critical, span([]int64{1, 0, 0}), span([]int64{0, 1, 0}, []int64{0, 0, 1}))
	wantError(t, brascamplieb.Verify(maps, exponents, forged), brascamplieb.ErrCertificate, "strictly larger")
}

// renamed is Q under another name, and so another field.
type renamed struct{ field.Rationals }

func (renamed) String() string { return "R" }

var other field.Field[*big.Rat] = renamed{}

func moved(a *exact) *exact {
	rows, cols := a.Dims()
	b := matrix.NewDense(other, rows, cols, nil)
	for k := range rows * cols {
		b.Set(k/cols, k%cols, a.At(k/cols, k%cols))
	}
	return b
}

// Just outside the boundary the constant is infinite, though a change of variables comes very close
// to making the datum geometric.
func TestNearlyGeometricIsNoProof(t *testing.T) {
	const tiny = "0.000000000000000000001"
	near := solve(t, young(), boundary, 1e-6)
	near.Lower, near.Upper, near.LogLower, near.LogUpper, near.Critical = 0, 1e300, -700, 700, nil
	exponents := youngExponents(fractions("1" + tiny[1:])[0], big.NewRat(1, 2))
	wantError(t, brascamplieb.Verify(young(), exponents, near), brascamplieb.ErrCertificate, "too far")
}

func TestRefusesBadInput(t *testing.T) {
	constant := func(maps []*exact, exponents []*big.Rat, opts *brascamplieb.Options) error {
		return second(brascamplieb.Constant(t.Context(), maps, exponents, opts))
	}
	wantError(t, constant(nil, nil, nil), matrix.ErrShape, "no maps")
	wantError(t, constant(young(), inside[:2], nil), matrix.ErrShape, "3 maps and 2 exponents")
	wantError(t, constant(append(young()[:2], nil), inside, nil), matrix.ErrShape, "map 2 is missing")
	wantError(t, constant(append(young()[:2], new(exact)), inside, nil), matrix.ErrShape, "map 2 is missing")
	wantError(t, constant(append(young()[:2], ints([][]int64{{1}})...), inside, nil), matrix.ErrShape, "1 columns")
	wantError(t, constant(append(young()[:2], matrix.Identity(other, 2)), inside, nil), matrix.ErrField, "map 2")
	wantError(t, constant(young(), fractions("1", "2", "-1"), nil), brascamplieb.ErrArgument, "exponent 2")
	wantError(t, constant(young(), make([]*big.Rat, 3), nil), brascamplieb.ErrArgument, "exponent 0")
	for kind, all := range map[error][]brascamplieb.Options{
		brascamplieb.ErrArgument:  {{Tolerance: 1e-15}, {Tolerance: math.NaN()}, {Tolerance: 2}, {Budget: -1}},
		brascamplieb.ErrUndecided: {{Budget: 1}},
		matrix.ErrTooLarge:        {{MemoryLimit: 100}},
	} {
		for _, opts := range all {
			wantError(t, constant(young(), inside, &opts), kind, "")
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	wantError(t, second(brascamplieb.Constant(cancelled, young(), inside, nil)), context.Canceled, "")
	wantError(t, brascamplieb.VerifyContext(cancelled, young(), inside, nil, nil), context.Canceled, "")
}

func TestStrings(t *testing.T) {
	huge := []*exact{matrix.NewDense(rationals, 1, 1, fractions("1e-400"))}
	for want, got := range map[string]*result{
		"between 0.877382":              solve(t, young(), inside, 1e-9),
		"between exp(921.03":            solve(t, huge, fractions("1"), 1e-6),
		"infinite: the images of span{": solve(t, young(), outside, 1e-6),
		"infinite: Σ p·rows − n is 1,":  solve(t, young(), unbalanced, 1e-6),
		"<nil>":                         nil,
	} {
		if !strings.HasPrefix(got.String(), want) {
			t.Errorf("got %q, want %q…", got, want)
		}
	}
}

func TestDegenerateData(t *testing.T) {
	empty := func(rows, cols int) *exact { return matrix.NewDense(rationals, rows, cols, nil) }
	lopsided := youngExponents(big.NewRat(1, 1), fractions("1e-400")[0])[1:]
	for name, c := range map[string]struct {
		maps      []*exact
		exponents []*big.Rat
		constant  float64
	}{
		"no variables":          {[]*exact{empty(0, 0)}, fractions("1"), 1},
		"a value at a point":    {[]*exact{empty(1, 0)}, fractions("1"), math.Inf(1)},
		"only constants":        {[]*exact{empty(0, 2)}, fractions("1"), math.Inf(1)},
		"a constant beside":     {append(ints([][]int64{{4}}), empty(0, 1)), fractions("1", "7"), 0.25},
		"a zero map left out":   {append(ints([][]int64{{4}}), empty(2, 1)), fractions("1", "0"), 0.25},
		"not onto":              {ints([][]int64{{1}, {2}}), fractions("1/2"), math.Inf(1)},
		"a kernel in common":    {ints([][]int64{{1, 0}}, [][]int64{{2, 0}}), fractions("1", "1"), math.Inf(1)},
		"an exponent left tiny": {ints([][]int64{{2}}, [][]int64{{2}}), lopsided, 0.5},
	} {
		t.Run(name, func(t *testing.T) { wantLog(t, solve(t, c.maps, c.exponents, 1e-6), math.Log(c.constant)) })
	}
}

func storedCases() (cases []codectest.Checker) {
	ctx := context.Background()
	for name, exponents := range map[string][]*big.Rat{"boundary": boundary, "outside": outside} {
		cases = append(cases, codectest.Case[result]{
			Path:    "testdata/v1/" + name + ".json",
			Compute: func() (*result, error) { return brascamplieb.Constant(ctx, young(), exponents, nil) },
			Save:    brascamplieb.Save,
			Load:    brascamplieb.Load,
			Verify:  func(r *result) error { return brascamplieb.Verify(young(), exponents, r) },
			Answer:  func(r *result) any { return [2]bool{r.Finite, r.Lower <= 1 && 1 <= r.Upper} },
		})
	}
	return append(cases, codectest.Case[decision]{
		Path:    "testdata/v1/decision.json",
		Compute: func() (*decision, error) { return brascamplieb.Decide(ctx, young(), inside, nil) },
		Save:    brascamplieb.SaveDecision,
		Load:    brascamplieb.LoadDecision,
		Verify:  func(d *decision) error { return brascamplieb.VerifyDecision(young(), inside, d) },
		Answer:  func(d *decision) any { return d.Finite },
	})
}

func TestStoredResults(t *testing.T) { codectest.Run(t, storedCases()...) }

func FuzzStoredResults(f *testing.F) { codectest.Fuzz(f, storedCases()...) }
