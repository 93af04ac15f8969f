package pencil_test

import (
	"errors"
	"io"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

type (
	result    = pencil.Result[*big.Rat]
	reduction = pencil.Reduction[*big.Rat]
)

const (
	// coupled has index 1, which takes a combination to prove.
	coupled = "[[C*s + 1/G, -C*s], [-C*s, C*s + H]]"
	// singular has rank 2 in a full pattern, and the minimal indices 0 on the left and 1 on the right.
	singular = "[[s, k, 0], [s, k, s + 1], [2*s, 2*k, s + 1]]"
	// gyroscopic has degrees that no subspaces prove.
	gyroscopic = "[[1, a*s, b*s], [-a*s, 1, c*s], [-b*s, -c*s, 1]]"
	// constrained has index 3.
	constrained = "[[s, -1, 0], [k, m*s, 1/(a + b)], [1, 0, 0]]"
)

func refuses(t *testing.T, err error, fault string) {
	t.Helper()
	if !errors.Is(err, pencil.ErrCertificate) || !strings.Contains(err.Error(), fault) {
		t.Errorf("got %v, want %q", err, fault)
	}
}

func TestForgedResults(t *testing.T) {
	nothing := matrix.CoordinateSubspace(q, 3)
	doubt := func(r *result) { r.Exact, r.ErrorBound = false, 0.5 }
	// step adds one to a proof for a matrix with two columns.
	step := func(r *result, drop int, weights ...int) {
		last := pencil.Step[*big.Rat]{Drop: drop, RowWeights: weights, ColWeights: []int{0, 0}}
		r.Proof.Steps = append(r.Proof.Steps, last)
	}
	for _, c := range []struct {
		text, fault string
		forge       func(r *result)
	}{
		{coupled, "the drop 0", func(r *result) { step(r, 0, 0, 0) }},
		{coupled, "is not from 1 to", func(r *result) { step(r, 1<<20, 1<<20, 1<<20) }},
		{coupled, "1 weights for 2", func(r *result) { step(r, 1, 1) }},
		{coupled, "the weight 2", func(r *result) { step(r, 1, 2, 1) }},
		{"[[s, 0], [0, 0]]", "the weight -1", func(r *result) {
			doubt(r)
			step(r, 1, 1, -1)
			r.Upper[0] = 0
		}},
		{coupled, "at the point are [1 1]", func(r *result) {
			doubt(r)
			r.Degrees[1] = 0
		}},
		{coupled, "one value to each", func(r *result) { r.Proof.Point.Size = 2 }},
		{coupled, "one value to each", func(r *result) { r.Proof.Point.Values = nil }},
		{coupled, "not 3×1", func(r *result) { r.Proof.Point.Values = r.Proof.Point.Values.Slice(0, 2, 0, 1) }},
		{coupled, "error bound", func(r *result) { r.Exact = false }},
		{"[[s + 0/(1/a + 1)]]", "no value", func(r *result) { r.Proof.Point.Values.Set(0, 0, q.Zero()) }},
		{coupled, "wrong field", func(r *result) { r.Proof.Steps[0].Rows = new(matrix.Subspace[*big.Rat]) }},
		{coupled, "combines 3 lines", func(r *result) { r.Proof.Steps[0].Rows = nothing }},
		{coupled, "positive power", func(r *result) { r.Proof.Steps[0].Rows, r.Proof.Steps[0].Cols = nil, nil }},
		{coupled, "the proof gives [1 2]", func(r *result) { r.Proof.Steps = nil }},
		{coupled, "one value to each of 3", func(r *result) { r.Proof.Point.Vars = nil }},
		{coupled, "wrong field", func(r *result) { r.Proof.Point.Modulus = matrix.Identity(q, 1) }},
		{coupled, "not a prime", func(r *result) { r.Proof.Point.Prime = 15 }},
		{coupled, "not 3×1", func(r *result) {
			r.Proof.Point.Values = r.Proof.Point.Values.Kronecker(matrix.FromInts(q, [][]int64{{1, 1}}))
		}},
		{coupled, "no value", func(r *result) { r.Proof.Point.Values.Set(1, 0, q.Zero()) }},
		{coupled, "at the point are [0 0]", func(r *result) { r.Proof.Point.Values.Set(0, 0, q.Zero()) }},
		{coupled, "index 1", func(r *result) { r.Index = 0 }},
		{coupled, "regular true", func(r *result) { r.Regular = false }},
		{coupled, "freedom 1", func(r *result) { r.Freedom = 2 }},
		{coupled, "infinity [1]", func(r *result) { r.Infinite = nil }},
		{coupled, "the pattern gives", func(r *result) { r.Pattern.Degrees = r.Degrees }},
		{coupled, "the pattern gives", func(r *result) { r.Pattern.Index = 1 }},
		{coupled, "error bound", func(r *result) { r.ErrorBound = 0.5 }},
		{gyroscopic, "error bound", func(r *result) { r.ErrorBound = 0 }},
		{gyroscopic, "error bound", func(r *result) { r.ErrorBound = math.NaN() }},
		{gyroscopic, "do not meet", func(r *result) { r.Exact, r.ErrorBound = true, 0 }},
		{singular, "the rank: the matrix does not send", func(r *result) {
			r.Proof.Rank.Image = matrix.CoordinateSubspace(q, 3, []int{0, 1, 2}[:r.Proof.Rank.Image.Dim()]...)
		}},
		{singular, "the proof gives", func(r *result) { r.Proof.Rank = nil }},
		{singular, "minimal indices at the point", func(r *result) { r.Left[0]++ }},
		{singular, "minimal indices at the point", func(r *result) { r.Right[0]++ }},
		{singular, "0 proofs for 1", func(r *result) { r.Proof.Right = nil }},
		{singular, "index 0: a subspace is missing", func(r *result) { r.Proof.Left[0].Image = nil }},
		{singular, "shows 0 kernel vectors", func(r *result) { r.Proof.Left[0].Shrunk = nothing }},
	} {
		a := parse(c.text)
		r := solve(t, a, nil)
		c.forge(r)
		refuses(t, pencil.Verify(a, r), c.fault)
	}
	refuses(t, pencil.Verify(parse(coupled), nil), "missing")
}

// Modulo 7 the first row is (s, s, 0), and the minimal index falls from 1 to 0.
func TestForgedPrimeProvesNoMinimalIndex(t *testing.T) {
	a := parse("[[s, s + 7, 0], [0, 0, s]]")
	r := solve(t, a, nil)
	same(t, "right indices", r.Right, []int{1})
	r.Proof.Point.Prime, r.Proof.Right, r.Right, r.Freedom = 7, nil, []int{0}, 2
	refuses(t, pencil.Verify(a, r), "not those of the pencil itself")
}

func TestForgedReductions(t *testing.T) {
	const text = "[[1, s], [0, 1]]"
	for _, c := range []struct{ transform, system, fault string }{
		{"[[1, -s], [0, 1]]", "[[1, 0], [0, 2]]", "equation 1 is not the stated combination"},
		{"[[2, 0], [0, 1]]", "[[2, 2*s], [0, 1]]", "highest terms"},
		{"[[s, -s^2], [0, 1]]", "[[s, 0], [0, 1]]", "the new determinant has degree 1"},
		{"[[s, 0], [0, 1]]", "[[s, s^2], [0, 1]]", "highest terms"},
		{"[[1, -s], [0, 2]]", "[[1, 0], [0, 2]]", "that change are [0 1]"},
		{"[[1/(a + b), -s], [0, 1]]", "[[1, 0], [0, 1]]", "not multiplied out"},
		{"[[z, -z*s], [0, 1]]", "[[z, 0], [0, 1]]", "no value"},
		{"[[1]]", "[[1, 0], [0, 1]]", "of one size"},
		{"[[1, -s, 0], [0, 1, 0]]", "[[1, 0], [0, 1]]", "of one size"},
		{"[[1, -s], [0, 1], [0, 0]]", "[[1, 0], [0, 1]]", "of one size"},
		{"[[1, -s], [0, 1]]", "[[1, 0], [0, 1], [0, 0]]", "of one size"},
		{"[[1, -s]]", "[[1, 0], [0, 1]]", "of one size"},
		{"[[1]]", "[[1]]", "of one size"},
		{"[[0, 1], [0, 1]]", "[[0, 1], [0, 1]]", "highest terms"},
	} {
		a := parse(text)
		r := testutil.Must(pencil.Reduce(ctx, a, nil))
		r.Transform, r.System = parse(c.transform), parse(c.system)
		refuses(t, pencil.VerifyReduction(a, r), c.fault)
	}
	refuses(t, pencil.VerifyReduction(parse(text), nil), "missing")
	for _, c := range []struct {
		text, fault string
		forge       func(r *reduction)
	}{
		{text, "missing", func(r *reduction) { r.Transform = nil }},
		{text, "missing", func(r *reduction) { r.System = nil }},
		{text, "of one size", func(r *reduction) {
			r.Transform, r.System, r.Changed = parse("[[1]]"), parse("[[1]]"), nil
		}},
		{"[[1]]", "the variable is", func(r *reduction) {
			r.System = testutil.Must(pencil.Read(strings.NewReader("1"), q, &pencil.ReadOptions{Variable: "z"}))
		}},
		{text, "not a prime", func(r *reduction) { r.Point.Prime = 15 }},
		{"[[1/(a + b)]]", "no value", func(r *reduction) { r.Point.Values = matrix.NewDense(q, 2, 1, nil) }},
		{"[[a/(a + b)]]", "not multiplied out", func(r *reduction) { r.System = parse("[[a + 0/(a + b)]]") }},
		// The new system is row reduced and equivalent, but at this point the old one is singular.
		{"[[a, a*s], [0, 1]]", "not shown to", func(r *reduction) {
			r.Transform, r.System = parse("[[1/a, -s], [0, 1]]"), parse("[[1, 0], [0, 1]]")
			r.Point.Values = matrix.NewDense(q, 1, 1, nil)
		}},
	} {
		a := parse(c.text)
		r := testutil.Must(pencil.Reduce(ctx, a, nil))
		c.forge(r)
		refuses(t, pencil.VerifyReduction(a, r), c.fault)
	}
	refuses(t, pencil.SaveReduction(io.Discard, &reduction{}), "missing")
}

func TestForgedFields(t *testing.T) {
	type result = pencil.Result[uint64]
	own, other := smallFields[1], smallFields[3]
	a := testutil.Must(pencil.Parse("[[x*s, 0], [0, 1]]", own))
	for _, c := range []struct {
		fault string
		forge func(r *result)
	}{
		{"a combination is over", func(r *result) { r.Proof.Steps[0].Rows = matrix.CoordinateSubspace(other, 2) }},
		{"the point is over", func(r *result) {
			r.Proof.Point.Modulus, r.Proof.Point.Values = nil, matrix.Identity(other, 1)
		}},
		{"does not reduce", func(r *result) { r.Proof.Point.Prime = 5 }},
		{"reducible", func(r *result) {
			r.Proof.Point.Modulus = matrix.FromInts(own, [][]int64{{0, 0, 1}})
			r.Proof.Point.Values = matrix.FromInts(own, [][]int64{{1, 1}})
		}},
	} {
		r := solve(t, a, nil)
		c.forge(r)
		refuses(t, pencil.Verify(a, r), c.fault)
	}
	r := testutil.Must(pencil.Reduce(ctx, a, nil))
	r.Transform = testutil.Must(pencil.New(matrix.Identity(other, 2)))
	refuses(t, pencil.VerifyReduction(a, r), "wrong field")
}

func storedCases() []codectest.Checker {
	a := parse(constrained)
	cases := []codectest.Checker{codectest.Case[reduction]{
		Path:    "testdata/v1/reduction.json",
		Compute: func() (*reduction, error) { return pencil.Reduce(ctx, a, nil) },
		Save:    pencil.SaveReduction[*big.Rat],
		Load:    func(r io.Reader) (*reduction, error) { return pencil.LoadReduction(r, q) },
		Verify:  func(r *reduction) error { return pencil.VerifyReduction(a, r) },
		Answer:  func(r *reduction) any { return testutil.Must(pencil.Compute(ctx, r.System, nil)).Index },
	}}
	for _, c := range [][2]string{{"regular", coupled}, {"singular", singular}} {
		a := parse(c[1])
		cases = append(cases, codectest.Case[result]{
			Path:    "testdata/v1/" + c[0] + ".json",
			Compute: func() (*result, error) { return pencil.Compute(ctx, a, nil) },
			Save:    pencil.Save[*big.Rat],
			Load:    func(r io.Reader) (*result, error) { return pencil.Load(r, q) },
			Verify:  func(r *result) error { return pencil.Verify(a, r) },
			Answer:  func(r *result) any { return r.Upper },
		})
	}
	return cases
}

func TestStored(t *testing.T) { codectest.Run(t, storedCases()...) }

func FuzzStored(f *testing.F) { codectest.Fuzz(f, storedCases()...) }
