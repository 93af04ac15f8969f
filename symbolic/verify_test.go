package symbolic_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/symbolic"
)

func wantRefusal(t *testing.T, err error, reason string) {
	t.Helper()
	if !errors.Is(err, symbolic.ErrCertificate) || !strings.Contains(err.Error(), reason) {
		t.Errorf("got %v, want a refusal with %q", err, reason)
	}
}

// column returns a matrix with one column of integers.
func column[E any](f field.Field[E], values ...int64) *matrix.Dense[E] {
	var rows [][]int64
	for _, value := range values {
		rows = append(rows, []int64{value})
	}
	return matrix.FromInts(f, rows)
}

// understate claims one less than the rank, with a submatrix that is still invertible
// if the first entry of the old one is not zero.
func understate(r *resultOverQ) {
	r.Rank, r.Rows, r.Cols = 1, r.Rows[:1], r.Cols[:1]
}

func TestForgedResults(t *testing.T) {
	const (
		products = "[[1, x], [y, x*y]]"
		regular  = "[[x, 1], [1, y]]"
	)
	text := func(method symbolic.Method) string { return byMethod[method].text }
	forgeKernel := func(kernel string) func(*resultOverQ) {
		return func(r *resultOverQ) { r.Proof.Kernel, r.Proof.Left = kernel, false }
	}
	lower := func(proof symbolic.Proof[*big.Rat]) func(*resultOverQ) {
		return func(r *resultOverQ) { understate(r); r.Proof = proof }
	}
	for _, c := range []struct {
		text, reason string
		forge        func(r *resultOverQ)
	}{
		{products, "missing", func(r *resultOverQ) { r.Witness.Values = nil }},
		{"[[f(x)]]", "assumptions must be", func(r *resultOverQ) { r.Assumptions, r.Exact = nil, true }},
		{"[[f(x)]]", "exact just if", func(r *resultOverQ) { r.Exact = true }},
		{text(symbolic.Unproved), "exact just if", func(r *resultOverQ) { r.Exact = true }},
		{text(symbolic.Unproved), "error bound", func(r *resultOverQ) { r.ErrorBound = 0 }},
		{text(symbolic.Unproved), "error bound", func(r *resultOverQ) { r.ErrorBound = math.NaN() }},
		{text(symbolic.Unproved), "error bound", func(r *resultOverQ) { r.ErrorBound = 0x1p-63 }},
		{"[[x, 0], [0, 0]]", "not 1 each", func(r *resultOverQ) { r.Rows = []int{0, 1} }},
		{"[[x, 0], [0, 0]]", "not 1 each", func(r *resultOverQ) { r.Cols = []int{0, 1} }},
		{"[[x], [y]]", "in order", func(r *resultOverQ) { r.Rows = []int{-1} }},
		{"[[x]]", "each of 1 symbols", func(r *resultOverQ) { r.Witness.Symbols = []string{"x", "y"} }},
		{"[[x]]", "each of 1 symbols", func(r *resultOverQ) { r.Witness.Values = column(rationals, 1, 2) }},
		{"[[1]]", "not a prime", func(r *resultOverQ) { r.Witness.Prime = new(big.Int).Lsh(big.NewInt(1), 70) }},
		{"[[1]]", "at most 2048 bits", func(r *resultOverQ) {
			r.Witness.Prime.Sub(r.Witness.Prime.Lsh(big.NewInt(1), 2203), big.NewInt(1)) // a Mersenne prime
		}},
		{products, "error bound", func(r *resultOverQ) { r.ErrorBound = 0.5 }},
		{products, "not 2 each", func(r *resultOverQ) { r.Rank = 2 }},
		{products, "in range", func(r *resultOverQ) { r.Rows = []int{2} }},
		{regular, "in order", func(r *resultOverQ) { r.Cols = []int{0, 0} }},
		{products, "singular", func(r *resultOverQ) {
			r.Rank, r.Rows, r.Cols, r.Proof.Method = 2, []int{0, 1}, []int{0, 1}, symbolic.ByShape
		}},
		{products, "each of 2 symbols", func(r *resultOverQ) { r.Witness.Values = column(rationals, 1) }},
		{products, `no value for "y"`, func(r *resultOverQ) { r.Witness.Symbols = []string{"x", "z"} }},
		{products, "a prime is needed", func(r *resultOverQ) { r.Witness.Prime = nil }},
		{products, "not a prime", func(r *resultOverQ) { r.Witness.Prime = big.NewInt(91) }},
		{products, "a root is needed", func(r *resultOverQ) { r.Witness.Root = big.NewInt(1) }},
		{products, "is over my Q", func(r *resultOverQ) { r.Witness.Values = column[*big.Rat](ownRationals{}, 1, 2) }},
		{"[[x]]", "reducible", func(r *resultOverQ) {
			r.Witness.Modulus = column(rationals, -1, 0, 1).Transpose()
			r.Witness.Values = column(rationals, 1, 1).Transpose()
		}},
		{"[[x]]", "denominator of a value", func(r *resultOverQ) {
			r.Witness.Prime = big.NewInt(5)
			r.Witness.Values = matrix.NewDense(rationals, 1, 1, []*big.Rat{big.NewRat(1, 5)})
		}},
		{"[[1/x]]", "undefined", func(r *resultOverQ) { r.Witness.Values = column(rationals, 0) }},
		{"[[x/5]]", "undefined", func(r *resultOverQ) { r.Witness.Prime = big.NewInt(5) }},
		{"[[sqrt(2)]]", "value for sqrt(2)", func(r *resultOverQ) { r.Witness.Values = column(rationals, 3) }},
		{"[[I]]", "value for I", func(r *resultOverQ) { r.Witness.Values = column(rationals, -1) }},
		{"[[I]]", "value for I", func(r *resultOverQ) { r.Witness.Values = column(rationals, 2) }},

		{regular, "upper bound is 2", understate},
		{regular, "not a method", lower(symbolic.Proof[*big.Rat]{Method: "faith"})},
		{regular, "at least 2", func(r *resultOverQ) {
			understate(r)
			r.Exact, r.ErrorBound, r.Proof.Method = false, 0x1p-70, symbolic.Unproved
		}},
		{regular, "misses", lower(symbolic.Proof[*big.Rat]{Method: symbolic.ByCover, CoverRows: []int{0}})},
		{regular, "cover is out of", lower(symbolic.Proof[*big.Rat]{Method: symbolic.ByCover, CoverCols: []int{7}})},
		{regular, "greater on the grid", lower(symbolic.Proof[*big.Rat]{Method: symbolic.ByGrid})},
		{regular, "subspace is missing", lower(symbolic.Proof[*big.Rat]{Method: symbolic.ByShrunkSubspace})},
		{regular, "does not send", lower(symbolic.Proof[*big.Rat]{
			Method: symbolic.ByShrunkSubspace,
			Shrunk: column(rationals, 1, 1).ColumnSpace(), Image: column(rationals, 0, 0).ColumnSpace(),
		})},
		{"[[0, x, y], [x, 0, z], [y, z, 0]]", "skew", func(r *resultOverQ) {
			r.Rank, r.Rows, r.Cols, r.Proof.Method = 2, []int{0, 1}, []int{0, 1}, symbolic.ByTutteBerge
		}},
		{"[[0, x, 0], [-x, 0, 0]]", "skew", func(r *resultOverQ) { r.Proof.Method = symbolic.ByTutteBerge }},
		{"0 1 0 0\n0 0 -1 0\n0 0 0 1\n-1 0 0 0", "skew", func(r *resultOverQ) {
			r.Proof.Method = symbolic.ByTutteBerge
		}},
		{"[[0, x], [-x, 0]]", "barrier", func(r *resultOverQ) {
			r.Proof.Method, r.Proof.Barrier = symbolic.ByTutteBerge, []int{5}
		}},
		{regular, "skew", lower(symbolic.Proof[*big.Rat]{Method: symbolic.ByTutteBerge})},
		{text(symbolic.ByTutteBerge), "barrier", func(r *resultOverQ) { r.Proof.Barrier = []int{1, 1} }},
		{products, "wrong shape", forgeKernel("[[x]]")},
		{products, "line 1", forgeKernel("[[x], [-1")},
		{products, "several prime factors", forgeKernel("[[x*cos(pi/(1000000007*1000000009))], [-1]]")},
		{products, "does not send", forgeKernel("[[x], [1]]")},
		{products, "independent", forgeKernel("[[x - x], [0]]")},
		{products, "independent", forgeKernel("[[x, 2*x], [-1, -2]]")},
		{products, "divides by zero", forgeKernel("[[x/(y - y)], [-1/(y - y)]]")},
	} {
		a := parse(c.text)
		r := rankOf(t, a)
		c.forge(r)
		wantRefusal(t, symbolic.Verify(a, r), c.reason)
	}
	wantRefusal(t, symbolic.Verify(parse(products), nil), "missing")
}

// In characteristic 2 a symmetric matrix is skew-symmetric, whatever its diagonal.
func TestForgedAlternatingMatrix(t *testing.T) {
	a := must(symbolic.Parse("[[x]]", prime(2)))
	r := rankOf(t, a)
	r.Rank, r.Rows, r.Cols, r.Proof.Method = 0, nil, nil, symbolic.ByTutteBerge
	wantRefusal(t, symbolic.Verify(a, r), "zero diagonal")
}

// A claim that cannot be checked within the limits is neither accepted nor called false.
func TestForgedResultsPastTheLimits(t *testing.T) {
	const huge = "(a + b + c + d + e)^900"
	a := parse("[[" + huge + ", " + huge + "], [1, 2]]")
	for _, proof := range []symbolic.Proof[*big.Rat]{
		{Method: symbolic.ByGrid}, {Method: symbolic.ByShrunkSubspace},
		{Method: symbolic.ByKernel, Kernel: "[[1], [-1]]"},
	} {
		r := rankOf(t, a)
		understate(r)
		r.Proof = proof
		opts := &symbolic.Options{MemoryLimit: 1 << 20}
		if err := symbolic.VerifyContext(t.Context(), a, r, opts); !errors.Is(err, matrix.ErrTooLarge) {
			t.Errorf("%v: %v", proof.Method, err)
		}
	}
	tower := symbolic.Var("x")
	for range 400 {
		tower = tower.Pow(2)
	}
	a = must(symbolic.NewMatrix(rationals, [][]*symbolic.Formula{{tower}}))
	r := rankOf(t, a)
	r.Exact, r.ErrorBound, r.Proof.Method = false, 0x1p-70, symbolic.Unproved
	if err := symbolic.Verify(a, r); !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("a degree beyond any bound: %v", err)
	}
}

func TestForgedExtensions(t *testing.T) {
	own := must(symbolic.Parse[*big.Rat]("[[x]]", ownRationals{}))
	infinite := rankOf(t, own)
	infinite.Witness.Modulus = column(own.Field(), 1, 0, 1).Transpose()
	infinite.Witness.Values = column(own.Field(), 1, 1).Transpose()
	wantRefusal(t, symbolic.Verify(own, infinite), "does not extend")

	f := prime(3)
	a := must(symbolic.Parse("[[x]]", f))
	for reason, modulus := range map[string][]int64{
		"not monic": {1, 0, 2}, "reducible": {1, 2, 1}, "does not extend": {1, 1},
	} {
		r := rankOf(t, a)
		r.Witness.Modulus = column(f, modulus...).Transpose()
		r.Witness.Values = column(f, modulus[1:]...).Transpose()
		wantRefusal(t, symbolic.Verify(a, r), reason)
	}
}

// everyKind has a block of each kind, and two that are well determined.
const everyKind = `
	a, b, 0, 0,   1, 0, 0
	0, 0, 1, x,   0, 0, 1
	0, 0, y, x*y, 0, 0, y
	0, 0, 0, 0,   a, 1, 0
	0, 0, 0, 0,   0, b, 1
	0, 0, 0, 0,   0, 0, x
	0, 0, 0, 0,   0, 0, y`

func TestStructure(t *testing.T) {
	s := must(symbolic.Explain(t.Context(), parse(everyKind), nil))
	var kinds []symbolic.Kind
	for _, b := range s.Blocks {
		kinds = append(kinds, b.Kind)
	}
	want := []symbolic.Kind{
		symbolic.Underdetermined, symbolic.Singular, symbolic.WellDetermined, symbolic.WellDetermined,
		symbolic.Overdetermined,
	}
	if !slices.Equal(kinds, want) || !slices.Equal(s.DependentRows, []int{1, 2, 5, 6}) ||
		!slices.Equal(s.DependentCols, []int{0, 1, 2, 3}) || s.ErrorBound > 0x1p-64 {
		t.Errorf("got %v", s)
	}
}

func TestForgedStructures(t *testing.T) {
	type structure = symbolic.Structure[*big.Rat]
	a := parse(everyKind)
	for _, c := range []struct {
		reason string
		forge  func(s *structure)
	}{
		{"missing", func(s *structure) { s.Result = nil }},
		{"block 6 is empty", func(s *structure) { s.Blocks = append(s.Blocks, symbolic.Block{}) }},
		{"out of range", func(s *structure) { s.Blocks[0].Rows = []int{9} }},
		{"rank 2", func(s *structure) { s.Blocks[1].Rank, s.Blocks[1].Kind = 2, symbolic.WellDetermined }},
		{"block 2 is singular", func(s *structure) { s.Blocks[1].Kind = symbolic.WellDetermined }},
		{"exactly one", func(s *structure) { s.Blocks = s.Blocks[1:] }},
		{"exactly one", func(s *structure) { s.Blocks = append(s.Blocks, s.Blocks[4]) }},
		{"below the blocks", func(s *structure) { s.Blocks[2], s.Blocks[3] = s.Blocks[3], s.Blocks[2] }},
		{"error bound", func(s *structure) { s.ErrorBound = 0 }},
		{"out of order", func(s *structure) { s.MinimalCols = []int{1, 0} }},
		{"error bound", func(s *structure) { s.ErrorBound = 0.5 }},
		{"just one member", func(s *structure) { s.MinimalCols = nil }},
		{"just one member", func(s *structure) { s.MinimalRows, s.MinimalCols = nil, nil }},
		{"just one member", func(s *structure) { s.MinimalRows = nil }},
		{"other rows", func(s *structure) { s.DependentRows = s.DependentRows[1:] }},
		{"other rows", func(s *structure) { s.DependentCols = append(s.DependentCols, 4) }},
		{"not minimal", func(s *structure) { s.MinimalCols = append(s.MinimalCols, 6) }},
		{"not minimal", func(s *structure) { s.MinimalRows = append([]int{0}, s.MinimalRows...) }},
	} {
		s := must(symbolic.Explain(t.Context(), a, nil))
		c.forge(s)
		wantRefusal(t, symbolic.VerifyStructure(a, s), c.reason)
	}
	wantRefusal(t, symbolic.VerifyStructure(a, nil), "missing")

	under, over := symbolic.Underdetermined, symbolic.Overdetermined
	block := func(kind symbolic.Kind, rank int, rows, cols []int) symbolic.Block {
		return symbolic.Block{Kind: kind, Rank: rank, Rows: rows, Cols: cols}
	}
	first, second, both := []int{0}, []int{1}, []int{0, 1}
	corner := block(symbolic.WellDetermined, 1, first, first)
	for _, c := range []struct {
		text, reason string
		blocks       []symbolic.Block
	}{
		{"[[x], [0]]", "exactly one", []symbolic.Block{corner}},
		{"[[x, 0]]", "exactly one", []symbolic.Block{corner}},
		{"[[x]]", "exactly one", []symbolic.Block{corner, corner}},
		{"[[x], [y]]", "rank 0", []symbolic.Block{block(over, 0, first, nil), block(over, 1, second, first)}},
		{"[[x], [y]]", "rank 1", []symbolic.Block{
			block(symbolic.WellDetermined, 1, second, first), block(over, 0, first, nil),
		}},
		{"[[x, y]]", "rank 1", []symbolic.Block{
			block(symbolic.WellDetermined, 1, first, second), block(under, 0, nil, first),
		}},
		{"[[x, 0], [0, 0]]", "empty", []symbolic.Block{
			block(symbolic.Singular, 1, both, both), block(symbolic.WellDetermined, 0, nil, nil),
		}},
	} {
		s := must(symbolic.Explain(t.Context(), parse(c.text), nil))
		s.Blocks = c.blocks
		wantRefusal(t, symbolic.VerifyStructure(parse(c.text), s), c.reason)
	}
	s := must(symbolic.Explain(t.Context(), parse("[[x]]"), nil))
	s.ErrorBound = 0.5
	wantRefusal(t, symbolic.VerifyStructure(parse("[[x]]"), s), "error bound")
}

// Elimination would meet minors with thousands of terms on the way to these kernels.
func TestKernelsOfLowDegree(t *testing.T) {
	rigid := rigidity(append(framework(6, 6), [2]int{0, 5}, [2]int{1, 5}, [2]int{2, 5}), 3)
	if r := wantRank(t, rigid, 12); r.Proof.Method != symbolic.ByKernel {
		t.Errorf("a rigid framework: %v", r)
	}
	const n = 12
	network := make([][]*symbolic.Formula, n)
	for i := range network {
		for j := range n {
			network[i] = append(network[i], symbolic.MustParse(fmt.Sprintf("-1/(r%d_%d + s)", min(i, j), max(i, j))))
		}
		network[i][i] = symbolic.Sum(slices.Delete(slices.Clone(network[i]), i, i+1)...).Neg()
	}
	basis := must(symbolic.Kernel(t.Context(), must(symbolic.NewMatrix(rationals, network)), nil))
	if got, want := basis.Transpose().String(), "[[1"+strings.Repeat(", 1", n-1)+"]]"; got != want {
		t.Errorf("a network: got %s, want %s", got, want)
	}
}

func TestKernelLimit(t *testing.T) {
	_, err := symbolic.Kernel(t.Context(), parse("[[(a + b + c + d + e)^200, 1]]"), nil)
	if !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func storedResult[E any](name, text string, f field.Field[E]) codectest.Checker {
	a := must(symbolic.Parse(text, f))
	return codectest.Case[symbolic.Result[E]]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*symbolic.Result[E], error) { return symbolic.Rank(context.Background(), a, nil) },
		Save:    symbolic.Save[E],
		Load:    func(r io.Reader) (*symbolic.Result[E], error) { return symbolic.Load(r, f) },
		Verify:  func(r *symbolic.Result[E]) error { return symbolic.Verify(a, r) },
		Answer:  func(r *symbolic.Result[E]) any { return r.Rank },
	}
}

func storedCases() []codectest.Checker {
	type structure = symbolic.Structure[*big.Rat]
	a := parse(everyKind)
	cases := []codectest.Checker{
		storedResult("gf2", "[[x + y, x^2 + y^2], [1, x + y]]", prime(2)),
		storedResult[uint64]("gf4", "[[<t>, x], [1, <t+1>*x]]", must(field.NewGalois(2, 2))),
		storedResult("symbols", "[[f(x)*pi, cos(x/(1 + y) + pi/6), sqrt(21), 2^x]]", rationals),
		codectest.Case[structure]{
			Path:    "testdata/v1/structure.json",
			Compute: func() (*structure, error) { return symbolic.Explain(context.Background(), a, nil) },
			Save:    symbolic.SaveStructure[*big.Rat],
			Load:    func(r io.Reader) (*structure, error) { return symbolic.LoadStructure(r, rationals) },
			Verify:  func(s *structure) error { return symbolic.VerifyStructure(a, s) },
			Answer:  func(s *structure) any { return [][]int{{s.Result.Rank}, s.DependentRows, s.DependentCols} },
		},
	}
	for _, method := range slices.Sorted(maps.Keys(byMethod)) {
		name := strings.ToLower(strings.ReplaceAll(method.String(), " ", "-"))
		cases = append(cases, storedResult(name, byMethod[method].text, rationals))
	}
	return cases
}

func TestStoredResults(t *testing.T) { codectest.Run(t, storedCases()...) }

func FuzzStoredResults(f *testing.F) { codectest.Fuzz(f, storedCases()...) }
