package ncrank_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// ranked calls Rank, and fails unless the result verifies after being saved and loaded whole.
func ranked[E any](t fataler, a *matrix.Space[E], opts *ncrank.Options) *ncrank.Result[E] {
	t.Helper()
	result, err := ncrank.Rank(background, a, opts)
	if err != nil {
		t.Fatalf("Rank: %v", err)
	}
	var file bytes.Buffer
	if err := ncrank.Save(&file, result); err != nil {
		t.Fatalf("Save: %v", err)
	}
	loaded := testutil.Must(ncrank.Load(&file, a.Field()))
	if !cmp.Equal(result, loaded) {
		t.Fatalf("the loaded result differs:\n%s", cmp.Diff(result, loaded))
	}
	if err := ncrank.Verify(a, loaded); err != nil {
		t.Fatalf("Verify: %v", err)
	}
	return result
}

// lowRank returns the terms of a sparse product of the given inner size, whose
// rank the pattern does not show.
func lowRank[E any](s *planted.Source[E], rows, cols, inner int) (terms []matrix.Term[E]) {
	small := func() E { return field.FromInt(s.Field, int64(s.IntN(5)-2)) }
	for range inner {
		var right []matrix.Term[E]
		for range 3 {
			right = append(right, matrix.Term[E]{Var: matrix.Constant, Col: s.IntN(cols), Coef: small()})
		}
		for range 3 {
			row, factor := s.IntN(rows), small()
			for _, term := range right {
				term.Row, term.Coef = row, s.Field.Mul(factor, term.Coef)
				terms = append(terms, term)
			}
		}
	}
	return terms
}

// mixedMatrix returns a constant of low rank, plus a variable in each of so many places.
func mixedMatrix[E any](s *planted.Source[E], rows, cols, inner, vars int) *matrix.Space[E] {
	terms := lowRank(s, rows, cols, inner)
	for k := range vars {
		terms = append(terms, matrix.Term[E]{Var: k, Row: s.IntN(rows), Col: s.IntN(cols), Coef: s.Field.One()})
	}
	return testutil.Must(matrix.NewSparseSpace(s.Field, rows, cols, vars, terms))
}

// spread returns a with empty rows and columns between its own.
func spread[E any](a *matrix.Space[E], gap int) *matrix.Space[E] {
	var terms []matrix.Term[E]
	for term := range a.Terms() {
		term.Row, term.Col = term.Row*gap+1, term.Col*gap+2
		terms = append(terms, term)
	}
	rows, cols := a.Dims()
	return testutil.Must(matrix.NewSparseSpace(a.Field(), (rows+1)*gap, (cols+1)*gap, a.Vars(), terms))
}

func rankProperties[E any](t *testing.T, f field.Field[E], size int) {
	t.Run(f.String(), func(t *testing.T) {
		testutil.Check(t, func(t *rapid.T) {
			s := source(t, f)
			a := anySpace(t, s, 7)
			if kind := s.IntN(3); kind > 0 {
				a = mixedMatrix(s, 1+s.IntN(size), 1+s.IntN(size), s.IntN(size/2), (kind-1)*s.IntN(size/3))
			}
			want := certified(t, a, nil).Rank
			if s.IntN(4) == 0 {
				a = spread(a, 300)
			}
			quick := s.IntN(2) == 0
			got := ranked(t, a, &ncrank.Options{Quick: quick})
			if got.Rank != want || got.ErrorBound > 0x1p-64 || !quick && got.ErrorBound != 0 {
				t.Fatalf("got %v, want rank %d", got, want)
			}
		})
	})
}

func TestRankAgreesWithCompute(t *testing.T) {
	for _, f := range []field.Field[uint64]{prime(2), prime(3), prime(42013), prime(1<<64 - 59), galois(2, 8)} {
		rankProperties(t, f, 150)
	}
	rankProperties(t, field.Field[*big.Rat](field.Rationals{}), 120)
	rankProperties(t, planted.NumberField(1, 0, 1), 24)
	rankProperties(t, field.Field[testutil.Residue](testutil.UserField{P: 101}), 24)
}

func TestMixedMatricesGetACover(t *testing.T) {
	for _, f := range []field.Field[uint64]{prime(2), prime(42013), galois(3, 2)} {
		a := mixedMatrix(planted.New(f, 1), 300, 320, 120, 40)
		if r := ranked(t, a, nil); r.Cover == nil || len(r.Cover.Rows) == 0 || r.Rank != certified(t, a, nil).Rank {
			t.Errorf("over %v: %v", f, r)
		}
	}
}

func TestQuickSaysWhatItDidNotProve(t *testing.T) {
	checkQuick(t, prime(42013))
	checkQuick(t, field.Field[*big.Rat](field.Rationals{}))
}

func checkQuick[E any](t *testing.T, f field.Field[E]) {
	m, _ := planted.Family("ch5-5-b3")
	a := testutil.Must(matio.Read(bytes.NewReader(m.Market()), f, nil))
	quick, proved := ranked(t, a, &ncrank.Options{Quick: true}), ranked(t, a, nil)
	if quick.Rank != proved.Rank || quick.ErrorBound != 0x1p-64 || proved.ErrorBound != 0 {
		t.Errorf("over %v: %v, and %v", f, quick, proved)
	}
	if !strings.Contains(quick.String(), "chance") || strings.Contains(proved.String(), "chance") {
		t.Errorf("the texts are %q and %q", quick, proved)
	}
}

func TestRankOfAVastEmptyShape(t *testing.T) {
	const n = 1_000_000_000
	for _, vars := range [][2]int{{matrix.Constant, matrix.Constant}, {0, 1}, {matrix.Constant, 0}} {
		a := testutil.Must(matrix.NewSparseSpace(prime(5), n, n, 2, []matrix.Term[uint64]{
			{Var: vars[0], Row: 3, Col: n - 1, Coef: 1}, {Var: vars[1], Row: n - 2, Col: 7, Coef: 2},
		}))
		if r := ranked(t, a, &ncrank.Options{MemoryLimit: 1 << 20}); r.Rank != 2 {
			t.Errorf("got %v", r)
		}
	}
}

// The first primes that the search takes divide a minor, an entry or a denominator.
func TestRankSurvivesUnluckyPrimes(t *testing.T) {
	unlucky := big.NewInt(1)
	for candidate, count := int64(1<<50-1), 0; count < 5; candidate -= 2 {
		if !big.NewInt(candidate).ProbablyPrime(0) {
			continue
		}
		count++
		bad := new(big.Rat).SetInt(unlucky.Mul(unlucky, big.NewInt(candidate)))
		one := big.NewRat(1, 1)
		for _, corner := range []*big.Rat{bad, new(big.Rat).Add(bad, one), new(big.Rat).Inv(bad)} {
			var terms []matrix.Term[*big.Rat]
			for k := range 8 {
				row, col := k/2, k%2+k/4*2
				terms = append(terms, matrix.Term[*big.Rat]{Var: matrix.Constant, Row: row, Col: col, Coef: one})
			}
			terms[0].Coef = corner
			a := testutil.Must(matrix.NewSparseSpace(field.Rationals{}, 12, 12, 0, terms))
			for _, quick := range []bool{false, true} {
				if r := ranked(t, a, &ncrank.Options{Quick: quick}); r.Rank != 3 {
					t.Errorf("with %v: %v", corner, r)
				}
			}
		}
	}
}

func TestVerifyRefusesForgedCovers(t *testing.T) {
	refusesForgedCovers(t, prime(42013))
	refusesForgedCovers(t, field.Field[*big.Rat](field.Rationals{}))
}

func refusesForgedCovers[E any](t *testing.T, f field.Field[E]) {
	type result = ncrank.Result[E]
	mixed, constant := mixedMatrix(planted.New(f, 1), 90, 90, 40, 9), mixedMatrix(planted.New(f, 1), 90, 90, 40, 0)
	lower := func(r *result) { r.Rank, r.CommutativeRank = r.Rank-1, r.Rank-1 }
	for _, c := range []struct {
		a     *matrix.Space[E]
		want  string
		forge func(r *result, c *ncrank.Cover)
	}{
		{mixed, "both a cover", func(r *result, _ *ncrank.Cover) { r.Shrunk = certified(t, mixed, nil).Shrunk }},
		{mixed, "for a 91×90", func(_ *result, c *ncrank.Cover) { c.Shape[0]++ }},
		{mixed, "lists row", func(_ *result, c *ncrank.Cover) { c.Rows = append(c.Rows, c.Rows[0]) }},
		{mixed, "lists column", func(r *result, c *ncrank.Cover) { c.Cols = append([]int{-1}, c.Cols...); r.Rank++ }},
		{mixed, "outside the matrix", func(_ *result, c *ncrank.Cover) { c.PivotRows[0] = -1 }},
		{mixed, "lists column", func(_ *result, c *ncrank.Cover) { c.Cols = append(c.Cols, 90) }},
		{mixed, "more than one", func(r *result, c *ncrank.Cover) { c.Rows = c.Rows[1:]; lower(r) }},
		{mixed, "more than one", func(r *result, c *ncrank.Cover) {
			*c, r.Rank, r.CommutativeRank = ncrank.Cover{Shape: c.Shape}, 0, 0
		}},
		{mixed, "unequal", func(_ *result, c *ncrank.Cover) { c.PivotCols = append(c.PivotCols, 0) }},
		{mixed, "outside the matrix", func(_ *result, c *ncrank.Cover) { c.PivotCols[0] = 1<<31 - 1 }},
		{mixed, "shares a row", func(_ *result, c *ncrank.Cover) { c.PivotCols[0] = c.PivotCols[1] }},
		{mixed, "pivots for a rank", func(r *result, _ *ncrank.Cover) { lower(r) }},
		{mixed, "lower bound", func(r *result, _ *ncrank.Cover) { r.Witness = ranked(t, constant, nil).Witness }},
		{constant, "later pivot", func(_ *result, c *ncrank.Cover) {
			slices.Reverse(c.PivotRows[:c.Structural])
			slices.Reverse(c.PivotCols[:c.Structural])
		}},
		{constant, "remainder", func(r *result, c *ncrank.Cover) {
			c.PivotRows, c.PivotCols = c.PivotRows[1:c.Structural], c.PivotCols[1:c.Structural]
			c.Structural--
			r.Rank, r.CommutativeRank = c.Structural, c.Structural
		}},
		{constant, "the rank is", func(r *result, c *ncrank.Cover) { *c = ncrank.Cover{Shape: c.Shape}; lower(r) }},
		{constant, "lower bound", func(r *result, _ *ncrank.Cover) {
			r.Witness.Prime = 2
			r.CommutativeWitness = r.Witness
		}},
		{constant, "lower bound", func(r *result, _ *ncrank.Cover) {
			r.Witness.Root = 1
			r.CommutativeWitness = r.Witness
		}},
		{constant, "no values", func(r *result, _ *ncrank.Cover) { r.Witness.Values = nil }},
	} {
		r := ranked(t, c.a, nil)
		c.forge(r, r.Cover)
		err := ncrank.Verify(c.a, r)
		if !errors.Is(err, ncrank.ErrCertificate) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("over %v: got %v, want an error with %q", f, err, c.want)
		}
	}
}

// Each cover here is true, but for the lower bound or the witness that comes with it.
func TestVerifyRefusesACoverInPlaceOfAWitness(t *testing.T) {
	f := prime(101)
	one := func(variable int) *matrix.Space[uint64] {
		return testutil.Must(matrix.NewSparseSpace(f, 2, 2, 1, []matrix.Term[uint64]{{Var: variable, Coef: 1}}))
	}
	blank := ranked(t, one(matrix.Constant), nil).Witness
	for _, c := range []struct {
		a     *matrix.Space[uint64]
		rank  int
		cover ncrank.Cover
	}{
		{one(0), 1, ncrank.Cover{}},
		{one(matrix.Constant), 2, ncrank.Cover{Rows: []int{1}}},
	} {
		c.cover.Shape = [2]int{2, 2}
		r := &ncrank.Result[uint64]{Rank: c.rank, Cover: &c.cover, Witness: blank, CommutativeWitness: blank}
		if err := ncrank.Verify(c.a, r); err == nil || !strings.Contains(err.Error(), "lower bound") {
			t.Errorf("got %v for %v", err, c.a)
		}
	}
}

// Each forgery here would pass for the true result if it were read loosely.
func TestVerifyRefusesALooseCover(t *testing.T) {
	f := prime(101)
	a := testutil.Must(matrix.NewSparseSpace(f, 2, 2, 0, []matrix.Term[uint64]{{Var: matrix.Constant, Coef: 1}}))
	verify := func(row, col int, w ncrank.Witness[uint64]) error {
		cover := &ncrank.Cover{Shape: [2]int{2, 2}, PivotRows: []int{row}, PivotCols: []int{col}}
		return ncrank.Verify(a, &ncrank.Result[uint64]{Rank: 1, Cover: cover, Witness: w, CommutativeWitness: w})
	}
	w := ranked(t, a, nil).Witness
	if err := verify(0, 0, w); err != nil {
		t.Fatal(err)
	}
	const far = math.MaxInt/2 + 1 // zero in 32 bits, if int has 64
	reducible := ncrank.Witness[uint64]{
		Size: 1, Values: matrix.NewDense(f, 0, 2, nil), Modulus: matrix.NewDense(f, 1, 3, []uint64{0, 0, 1}),
	}
	for k, err := range []error{verify(far, 0, w), verify(0, -far, w), verify(0, 0, reducible)} {
		if !errors.Is(err, ncrank.ErrCertificate) {
			t.Errorf("forgery %d: %v", k, err)
		}
	}
}

func TestRankKeepsToItsLimits(t *testing.T) {
	a := mixedMatrix(planted.New(prime(42013), 3), 900, 900, 500, 0)
	_, err := ncrank.Rank(background, a, &ncrank.Options{MemoryLimit: 100_000})
	if !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("with little memory: %v", err)
	}
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	_, err = ncrank.Rank(ctx, a, &ncrank.Options{Progress: func(p ncrank.Progress) {
		if p.Lower > 0 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: %v", err)
	}
	if _, err := ncrank.Rank[uint64](background, nil, nil); !errors.Is(err, matrix.ErrShape) {
		t.Errorf("with no space: %v", err)
	}
}

// coverCase is a block of rank 2 beside a block of rank 1 and a column of variables.
func coverCase[E any](path string, f field.Field[E], vars int) codectest.Checker {
	var terms []matrix.Term[E]
	for k := range 9 {
		value := field.FromInt(f, int64(k+1))
		terms = append(terms, matrix.Term[E]{Var: matrix.Constant, Row: k / 3, Col: k % 3, Coef: value},
			matrix.Term[E]{Var: matrix.Constant, Row: 3 + k/3, Col: 3 + k%3, Coef: f.One()})
	}
	for k := range vars {
		terms = append(terms, matrix.Term[E]{Var: k, Row: 3 + k, Col: 6, Coef: f.One()})
	}
	a := testutil.Must(matrix.NewSparseSpace(f, 14, 15, vars, terms))
	return codectest.Case[ncrank.Result[E]]{
		Path:    path,
		Compute: func() (*ncrank.Result[E], error) { return ncrank.Rank(background, a, nil) },
		Save:    ncrank.Save[E],
		Load:    func(r io.Reader) (*ncrank.Result[E], error) { return ncrank.Load(r, f) },
		Verify:  func(r *ncrank.Result[E]) error { return ncrank.Verify(a, r) },
		Answer:  func(r *ncrank.Result[E]) any { return r.Rank },
	}
}

func coverCases() []codectest.Checker {
	return []codectest.Checker{
		coverCase("testdata/v2/constant.json", field.Field[*big.Rat](field.Rationals{}), 0),
		coverCase("testdata/v2/mixed.json", prime(5), 2),
	}
}

func TestStoredCovers(t *testing.T) { codectest.Run(t, coverCases()...) }

func FuzzLoadCover(f *testing.F) { codectest.Fuzz(f, coverCases()...) }
