package freefield

import (
	"bytes"
	"context"
	"errors"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

func wantInvalid(t *testing.T, name string, err error) {
	t.Helper()
	if !errors.Is(err, ErrCertificate) {
		t.Errorf("%s: got %v", name, err)
	}
}

func TestVerifyRejectsForgedVerdicts(t *testing.T) {
	type result = Result[*big.Rat]
	left, same, other := MustParse("(x*y)^-1"), MustParse("y^-1*x^-1"), MustParse("x^-1*y^-1")
	identity, zero := matrix.Identity(rationals, 2), matrix.NewDense(rationals, 2, 2, nil)
	for name, forge := range map[string]func(*result){
		"flipped":          func(r *result) { r.Equal = true },
		"no evidence":      func(r *result) { r.Counterexample = nil },
		"commuting":        func(r *result) { r.Counterexample.Matrices["x"] = identity },
		"singular":         func(r *result) { r.Counterexample.Matrices["x"] = zero },
		"nil matrix":       func(r *result) { r.Counterexample.Matrices["x"] = nil },
		"missing variable": func(r *result) { delete(r.Counterexample.Matrices, "y") },
		"huge size":        func(r *result) { r.Counterexample.Size = 1 << 30 },
		"composite":        func(r *result) { r.Counterexample.Prime = 91 },
	} {
		r := testutil.Must(Equal(ctx, rationals, left, other, nil))
		forge(r)
		wantInvalid(t, name, Verify(rationals, left, other, r))
	}
	for name, forge := range map[string]func(*result){
		"flipped":         func(r *result) { r.Equal = false },
		"no point":        func(r *result) { r.Proof.Defined = nil },
		"singular point":  func(r *result) { r.Proof.Defined.Matrices["x"].Set(0, 0, new(big.Rat)) },
		"no linear proof": func(r *result) { r.Proof.Linear = nil },
		"empty proof":     func(r *result) { r.Proof.Linear = &ncrank.Result[*big.Rat]{} },
		"empty point": func(r *result) {
			empty := matrix.Identity(rationals, 0)
			r.Proof.Defined = &Witness[*big.Rat]{Matrices: map[string]*matrix.Dense[*big.Rat]{"x": empty, "y": empty}}
		},
	} {
		r := testutil.Must(Equal(ctx, rationals, left, same, nil))
		forge(r)
		wantInvalid(t, name, Verify(rationals, left, same, r))
	}
	wantInvalid(t, "nil", Verify(rationals, left, same, nil))
	wantInvalid(t, "another identity", Verify(rationals, left, other, testutil.Must(Equal(ctx, rationals, left, same, nil))))
	nonzero := testutil.Must(Rank(ctx, testutil.Must(difference(rationals, left, other)), nil))
	wantInvalid(t, "rank 1", Verify(rationals, left, other, &result{Equal: true, Proof: nonzero}))
}

func TestVerifyRejectsForgedRanks(t *testing.T) {
	a := testutil.Must(ParseMatrix("[[1, x, 0], [y, x*y, 0], [0, 0, 0]]", two))
	for name, forge := range map[string]func(*RankResult[uint64]){
		"lower":      func(r *RankResult[uint64]) { r.Rank-- },
		"higher":     func(r *RankResult[uint64]) { r.Rank, r.Full, r.Linear.Rank = 3, true, r.Linear.Rank+1 },
		"full":       func(r *RankResult[uint64]) { r.Full = true },
		"compressed": func(r *RankResult[uint64]) { r.Compressed = 1 << 30 },
		"prime": func(r *RankResult[uint64]) {
			r.Defined = &Witness[uint64]{Size: 1, Prime: 7, Matrices: randomPoint(two, 1, 1, "x", "y")}
		},
		"compressed too far": func(r *RankResult[uint64]) {
			*r = *testutil.Must(Rank(ctx, testutil.Must(Compress(a, 1)), nil))
			r.Full, r.Compressed = false, 1
		},
	} {
		r := testutil.Must(Rank(ctx, a, nil))
		forge(r)
		wantInvalid(t, name, VerifyRank(a, r))
	}
}

func TestVerifyRejectsForgedInverseEntries(t *testing.T) {
	a := testutil.Must(ParseMatrix("[[x, y], [0, x]]", rationals))
	r := testutil.Must(InverseEntry(ctx, a, 1, 0, nil))
	wantInvalid(t, "another entry", VerifyInverseEntry(a, 0, 1, r))
	r.Zero = false
	wantInvalid(t, "flipped", VerifyInverseEntry(a, 1, 0, r))
	wantInvalid(t, "nil", VerifyInverseEntry(a, 1, 0, nil))
	singular := testutil.Must(ParseMatrix("[[x, x], [x, x]]", rationals))
	r.Invertible = testutil.Must(Rank(ctx, singular, nil))
	r.Bordered = testutil.Must(Rank(ctx, testutil.Must(border(singular, 1, 0)), nil))
	wantInvalid(t, "singular", VerifyInverseEntry(singular, 1, 0, r))
}

func TestVerifyRejectsForgedFactors(t *testing.T) {
	space := func(text string) *matrix.Space[*big.Rat] {
		return testutil.Must(matio.Parse("#edmonds:variables x y\n"+text, rationals))
	}
	a := space("[[x, 0], [0, y]]")
	for name, factors := range map[string][2]string{
		"another product": {"[[1, 0], [0, 1]]", "[[x, 0], [0, x]]"},
		"too wide":        {"[[1, 0, 0], [0, 1, 0]]", "[[x, 0], [0, y], [0, 0]]"},
	} {
		r := testutil.Must(Factor(ctx, a, nil))
		r.Left, r.Right = space(factors[0]), space(factors[1])
		wantInvalid(t, name, VerifyFactor(a, r))
	}
	wantInvalid(t, "nil", VerifyFactor(a, nil))
	wantInvalid(t, "x·y − y·x", checkProduct(t.Context(), space("[[0]]"), space("[[x, y]]"), space("[[y], [-x]]")))
}

const storedMatrix = "[[a, b, 1/2], [c, c*a^-1*b, c*(2a)^-1], [(a + b)^2, 0, 1 - b*c]]"

func checkRoundTrip[E any](t *testing.T, f field.Field[E]) {
	a := testutil.Must(ParseMatrix(storedMatrix, f))
	for _, result := range []*RankResult[E]{testutil.Must(Rank(ctx, a, nil)), testutil.Must(RankByFullness(ctx, a, nil))} {
		var file bytes.Buffer
		if err := Save(&file, result); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(result, testutil.Must(Load(&file, f))); diff != "" {
			t.Errorf("over %v: %s", f, diff)
		}
	}
}

func TestVerifiersStopOnACancelledContext(t *testing.T) {
	ended, cancel := context.WithCancel(ctx)
	cancel()
	verdict := func(leftText, rightText string) func(context.Context) error {
		left, right := MustParse(leftText), MustParse(rightText)
		result := testutil.Must(Equal(ctx, rationals, left, right, nil))
		return func(c context.Context) error { return VerifyContext(c, rationals, left, right, result, nil) }
	}
	a := testutil.Must(ParseMatrix("[[1, x], [y, x*y]]", rationals))
	rank, entry := testutil.Must(Rank(ctx, a, nil)), testutil.Must(InverseEntry(ctx, a, 0, 1, nil))
	linear := testutil.Must(Higman(ctx, a, nil)).Space
	factors := testutil.Must(Factor(ctx, linear, nil))
	for name, check := range map[string]func(context.Context) error{
		"equal":         verdict("(x*y)^-1", "y^-1*x^-1"),
		"different":     verdict("x*y", "y*x"),
		"rank":          func(c context.Context) error { return VerifyRankContext(c, a, rank, nil) },
		"inverse entry": func(c context.Context) error { return VerifyInverseEntryContext(c, a, 0, 1, entry, nil) },
		"factors":       func(c context.Context) error { return VerifyFactorContext(c, linear, factors, nil) },
	} {
		if err := check(ctx); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if err := check(ended); !errors.Is(err, context.Canceled) || errors.Is(err, ErrCertificate) {
			t.Errorf("%s, cancelled: got %v", name, err)
		}
	}
}

func TestSaveAndLoad(t *testing.T) {
	checkRoundTrip(t, rationals)
	checkRoundTrip(t, prime(3))
}

// A stored certificate is about one particular linear matrix, so this pins the
// order of its rows, columns and variables.
func TestVersion1StaysValid(t *testing.T) {
	text := string(testutil.Must(os.ReadFile("testdata/version1.json")))
	result := testutil.Must(Load(strings.NewReader(text), rationals))
	if err := VerifyRank(testutil.Must(ParseMatrix(storedMatrix, rationals)), result); err != nil || result.Rank != 2 {
		t.Errorf("rank %d, %v", result.Rank, err)
	}
	for says, damaged := range map[string]string{
		"version 2":     strings.Replace(text, `"version":1`, `"version":2`, 1),
		"the format is": strings.Replace(text, formatName, "other", 1),
		"unknown field": strings.Replace(text, `"full"`, `"fill"`, 1),
		"do not make":   strings.Replace(text, `"size":1`, `"size":1000000000`, 1),
		"end of JSON":   text[:len(text)/2],
	} {
		if _, err := Load(strings.NewReader(damaged), rationals); !errors.Is(err, ErrFormat) || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want it to say %s", err, says)
		}
	}
	_, err := Load(strings.NewReader(text), two)
	wantInvalid(t, "another field", err)
}
