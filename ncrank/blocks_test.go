package ncrank_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// blockForm computes the form of a, and fails unless it verifies.
func blockForm[E any](t fataler, a *matrix.Space[E]) *ncrank.BlockForm[E] {
	t.Helper()
	f, err := ncrank.Blocks(background, a, nil)
	if err != nil {
		t.Fatalf("Blocks: %v", err)
	}
	if err := ncrank.VerifyBlocks(a, f); err != nil {
		t.Fatalf("VerifyBlocks: %v\n%v", err, a)
	}
	return f
}

func blockProperties[E any](t *testing.T, k field.Field[E], size int) {
	t.Run(k.String(), func(t *testing.T) {
		testutil.Check(t, func(t *rapid.T) {
			s := source(t, k)
			a := anySpace(t, s, size)
			f := blockForm(t, a)
			left, right, err := f.Bases(background, a, nil)
			if rows, cols := a.Dims(); err != nil || left.Rank() != rows || right.Rank() != cols {
				t.Fatalf("the base changes are singular, or: %v", err)
			}
			top, edge := 0, 0
			for _, b := range append([]ncrank.Block{f.Underdetermined}, f.Fine...) {
				top, edge = top+b.Height, edge+b.Width
				requireZeroBlock(t, a, left, right, top, edge)
			}
			requireZeroBlock(t, a, left, right, f.Underdetermined.Height+f.Regular.Height, f.Largest.Dim())
			// Compute finds both subspaces with their bases.
			want := forged(a, f, certified(t, a, nil).Shrunk, certified(t, a.Transpose(), nil).Image.Orthogonal())
			if diff := cmp.Diff(want, f, cmpopts.EquateEmpty()); diff != "" {
				t.Fatal(diff)
			}
			if hidden := blockForm(t, s.Hide(a)); hidden.Regular.Height != f.Regular.Height || hidden.Underdetermined.Width != f.Underdetermined.Width {
				t.Fatal("a change of bases changed the sizes")
			}
		})
	})
}

func requireZeroBlock[E any](t fataler, a *matrix.Space[E], left, right *matrix.Dense[E], top, width int) {
	for term := range testutil.Must(a.Transform(left, right)).Terms() {
		if term.Row >= top && term.Col < width {
			t.Fatalf("%v lies in a zero block of\n%v", term, a)
		}
	}
}

func TestBlocksProperties(t *testing.T) {
	blockProperties(t, prime(2), 9)
	blockProperties(t, prime(65521), 9)
	blockProperties(t, galois(3, 2), 7)
	blockProperties[*big.Rat](t, field.Rationals{}, 8)
	blockProperties(t, planted.NumberField(1, 0, 1), 4)
	blockProperties[testutil.Residue](t, testutil.UserField{P: 3}, 5)
	blockProperties[*big.Rat](t, userRationals{}, 4)
}

// The maximally shrunk subspaces form a lattice. The form must have its two
// ends, and a fine block for each step of a longest chain. No other two of its
// members may verify.
func TestBlocksAgreeWithEverySubspace(t *testing.T) {
	const p, size = 2, 4
	k := prime(p)
	var lists [][]map[int]bool
	for n := range size + 1 {
		lists = append(lists, subspaces(p, n))
	}
	testutil.Check(t, func(t *rapid.T) {
		a := anySpace(t, source(t, k), size)
		_, cols := a.Dims()
		f := blockForm(t, a)
		var tight []*matrix.Subspace[uint64] // by ascending dimension
		var steps []int
		for _, span := range lists[cols] {
			if shrinkage(p, a, span) != cols-f.Rank {
				continue
			}
			var data []uint64
			for member := range span {
				data = append(data, digits(p, cols, member)...)
			}
			u, longest := matrix.NewDense(k, len(span), cols, data).RowSpace(), 0
			for i, smaller := range tight {
				if u.Contains(smaller) {
					longest = max(longest, steps[i]+1)
				}
			}
			tight, steps = append(tight, u), append(steps, longest)
		}
		last := len(tight) - 1
		smallest := testutil.Must(a.Preimage(f.SmallestImage))
		if !smallest.Equal(tight[0]) || !f.Largest.Equal(tight[last]) || f.Fine != nil && len(f.Fine) != steps[last] {
			t.Fatalf("got %v to %v in %d blocks, want %v to %v in %d", smallest, f.Largest, len(f.Fine), tight[0], tight[last], steps[last])
		}
		for _, u := range tight[1:] {
			if f.Fine == nil && !errors.Is(ncrank.VerifyBlocks(a, forged(a, f, u, f.Largest)), ncrank.ErrCertificate) {
				t.Fatalf("%v passes for the smallest", u)
			}
		}
	})
}

// forged returns a form with other subspaces, and the parts that go with them.
func forged[E any](a *matrix.Space[E], honest *ncrank.BlockForm[E], smallest, largest *matrix.Subspace[E]) *ncrank.BlockForm[E] {
	lists := func(inner, outer *matrix.Subspace[E]) (lists [3][]int) {
		for j := range inner.Ambient() {
			involves := func(u *matrix.Subspace[E]) bool { return !u.Basis().Slice(0, u.Dim(), j, j+1).IsZero() }
			first, last := involves(inner), involves(outer.Orthogonal())
			for part, in := range []bool{first, !first && !last, last} {
				if in {
					lists[part] = append(lists[part], j)
				}
			}
		}
		return lists
	}
	f, image := *honest, testutil.Must(a.Image(largest))
	f.SmallestImage, f.Largest = testutil.Must(a.Image(smallest)), largest
	rows, cols, size := lists(f.SmallestImage, image), lists(smallest, largest), largest.Dim()-smallest.Dim()
	f.Underdetermined = ncrank.Block{Height: f.SmallestImage.Dim(), Width: smallest.Dim(), Rows: rows[0], Cols: cols[0]}
	f.Regular = ncrank.Block{Height: size, Width: size, Rows: rows[1], Cols: cols[1]}
	f.Overdetermined = ncrank.Block{Height: image.Ambient() - image.Dim(), Width: largest.Ambient() - largest.Dim(), Rows: rows[2], Cols: cols[2]}
	return &f
}

func TestBlocksOfPartitionedMatrixStayWithinBlocks(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		s := source(t, prime(uint64(rapid.SampledFrom([]int{2, 3}).Draw(t, "p"))))
		sparse := testutil.Must(s.Sparse(8, 9, 1, 5+s.IntN(30)).Evaluate([]uint64{1}))
		a := testutil.Must(matrix.Partitioned(sparse, []int{2, 2, 2, 2}, []int{3, 3, 3}))
		left, right, err := blockForm(t, a).Bases(background, a, nil)
		if err != nil {
			t.Fatal(err)
		}
		for size, lines := range map[int]*matrix.Dense[uint64]{2: left, 3: right.Transpose()} {
			n, _ := lines.Dims()
			for i := range n {
				touched := 0
				for j := 0; j < n; j += size {
					touched += lines.Slice(i, i+1, j, j+size).Rank()
				}
				if touched != 1 {
					t.Fatalf("line %d touches %d blocks of\n%v", i, touched, lines)
				}
			}
		}
	})
}

func TestBlocksNameTheirRowsAndColumns(t *testing.T) {
	f := blockForm(t, parse[*big.Rat]("1, 0, 1, 1\n0, 1, -1, -1\na, 0, 0, 0\n0, b, 0, 0", field.Rationals{}))
	want := []ncrank.Block{
		{Width: 1, Cols: []int{2, 3}},
		{Height: 1, Width: 1},
		{Height: 3, Width: 2, Rows: []int{0, 1, 2, 3}, Cols: []int{0, 1}},
	}
	if diff := cmp.Diff(want, []ncrank.Block{f.Underdetermined, f.Regular, f.Overdetermined}, cmpopts.EquateEmpty()); diff != "" {
		t.Error(diff)
	}
}

// Modulo the first prime these have a smaller part, a shorter list, and no value.
func TestBlocksSurviveUnluckyPrimes(t *testing.T) {
	for _, text := range []string{"P*x, 1\n0, 0\n0, 1", "x, P*y, 0\n0, x+y, 0\n0, 0, 0", "1, P, 0\n2, 2*P, 0", "1/P, 1\n1, P", "P, 1, 0\n0, x, 0\n0, 1, 0"} {
		a := parse[*big.Rat](strings.ReplaceAll(text, "P", modular.Prime(0).Order().String()), field.Rationals{})
		f := blockForm(t, a)
		want := forged(a, f, certified(t, a, nil).Shrunk, certified(t, a.Transpose(), nil).Image.Orthogonal())
		if diff := cmp.Diff(want, f, cmpopts.EquateEmpty()); diff != "" {
			t.Error(text, diff)
		}
	}
}

func TestVerifyBlocksNamesTheFailedCheck(t *testing.T) {
	type form = ncrank.BlockForm[*big.Rat]
	var q field.Field[*big.Rat] = field.Rationals{}
	check := func(text string, changes func(a *matrix.Space[*big.Rat]) map[string]func(*form)) {
		a := parse(text, q)
		for words, change := range changes(a) {
			f := blockForm(t, a)
			change(f)
			if err := ncrank.VerifyBlocks(a, f); !errors.Is(err, ncrank.ErrCertificate) || !strings.Contains(err.Error(), words) {
				t.Errorf("got %v, want %q", err, words)
			}
		}
	}
	check("x,y,0,0\n0,0,x,0\n0,0,0,x\n0,0,0,y", func(a *matrix.Space[*big.Rat]) map[string]func(*form) {
		return map[string]func(*form){
			"underdetermined part: it is not the smallest": func(f *form) { *f = *forged(a, f, f.Largest, f.Largest) },
			"overdetermined part: it is not the smallest": func(f *form) {
				smallest := testutil.Must(a.Preimage(f.SmallestImage))
				*f = *forged(a, f, smallest, smallest)
			},
			"no values":        func(f *form) { f.Witness.Values = nil },
			"has rank 0":       func(f *form) { f.Witness.Values = f.Witness.Values.Scale(new(big.Rat)) },
			"bound the rank":   func(f *form) { f.Rank-- },
			"cannot have rank": func(f *form) { f.Rank = -1 },
			"missing":          func(f *form) { f.Largest = nil },
			"wrong field":      func(f *form) { f.Largest = new(matrix.Subspace[*big.Rat]) },
			"lists of a part":  func(f *form) { f.Overdetermined.Rows = f.Overdetermined.Rows[1:] },
			"not a pattern":    func(f *form) { f.Fine = []ncrank.Block{f.Regular} },
		}
	})
	check("a,b,c\n0,d,e\n0,f,g", func(a *matrix.Space[*big.Rat]) map[string]func(*form) {
		single := func(f *form, k int) ncrank.Block {
			return ncrank.Block{Height: 1, Width: 1, Rows: f.RowOrder[k : k+1], Cols: f.ColOrder[k : k+1]}
		}
		return map[string]func(*form){
			"can be split":       func(f *form) { f.Fine = []ncrank.Block{f.Regular} },
			"below the diagonal": func(f *form) { f.Fine = []ncrank.Block{single(f, 0), single(f, 1), single(f, 2)} },
			"do not fill":        func(f *form) { f.Fine = f.Fine[:1] },
			"does not fit":       func(f *form) { f.Fine[1].Height = 1 << 30 },
			"zero on the":        func(f *form) { f.Fine = []ncrank.Block{f.Regular}; slices.Reverse(f.ColOrder) },
			"row 0 can be split": func(f *form) { *f = *forged(a, f, f.Largest, f.Largest); f.Fine = f.Fine[:0] },
			"0 can be split":     func(f *form) { *f = *forged(a, f, f.SmallestImage, f.SmallestImage); f.Fine = f.Fine[:0] },
			"not a permutation":  func(f *form) { f.RowOrder[2] = -1 },
			"lists of a part":    func(f *form) { f.Rank-- },
		}
	})
}

func TestBlocksErrors(t *testing.T) {
	a := parse("x, y\ny, x", prime(5))
	f := blockForm(t, a)
	ended, cancel := context.WithCancel(background)
	cancel()
	failure := func(_ any, err error) error { return err }
	bases := func(_, _ any, err error) error { return err }
	huge := testutil.Must(matrix.Bipartite(prime(5), 50_000, 1, nil))
	for k, c := range [][2]error{
		{failure(ncrank.Blocks[uint64](background, nil, nil)), matrix.ErrShape},
		{failure(ncrank.Blocks(ended, a, nil)), context.Canceled},
		{bases(f.Bases(ended, a, nil)), context.Canceled},
		{bases(f.Bases(background, huge, nil)), ncrank.ErrCertificate},
		{bases(new(ncrank.BlockForm[uint64]).Bases(background, a, nil)), ncrank.ErrCertificate},
		{bases(blockForm(t, huge).Bases(background, huge, nil)), matrix.ErrTooLarge},
		{ncrank.VerifyBlocks(a, nil), ncrank.ErrCertificate},
		{ncrank.VerifyBlocks(parse("x", prime(5)), f), ncrank.ErrCertificate},
		{ncrank.VerifyBlocksContext(ended, a, f, nil), context.Canceled},
	} {
		if !errors.Is(c[0], c[1]) {
			t.Errorf("case %d: got %v, want %v", k, c[0], c[1])
		}
	}
}

// faultyModels returns copies of a 4×4 mixed matrix of rank 3, each coupled to
// the next. With numbers for its variables, one kernel has a dense echelon form.
func faultyModels(copies int, numbers bool) *matrix.Space[*big.Rat] {
	var terms []matrix.Term[*big.Rat]
	for c := range copies {
		for _, t := range [][4]int{{-1, 0, 0, 1}, {-1, 0, 2, 1}, {-1, 0, 3, 1}, {-1, 1, 1, 1}, {-1, 1, 2, -1}, {-1, 1, 3, -1}, {2 * c, 2, 0, 1}, {2*c + 1, 3, 1, 1}, {-1, 0, 4, 1}} {
			if numbers {
				t[0] = matrix.Constant
			}
			if 4*c+t[2] < 4*copies {
				terms = append(terms, matrix.Term[*big.Rat]{Var: t[0], Row: 4*c + t[1], Col: 4*c + t[2], Coef: big.NewRat(int64(t[3]), 1)})
			}
		}
	}
	return testutil.Must(matrix.NewSparseSpace[*big.Rat](field.Rationals{}, 4*copies, 4*copies, 2*copies, terms))
}

func TestBlocksTakeLinearMemory(t *testing.T) {
	const n = 10_000
	path := make([][2]int, 0, 2*n)
	for i := range n {
		path = append(path, [2]int{i, i}, [2]int{(i + 1) % n, i})
	}
	for name, a := range map[string]*matrix.Space[*big.Rat]{
		"mixed":                faultyModels(n/4, false),
		"mixed, transposed":    faultyModels(n/4, false).Transpose(),
		"constant":             faultyModels(n/4, true),
		"constant, transposed": faultyModels(n/4, true).Transpose(),
		"constant, tall":       planted.New[*big.Rat](field.Rationals{}, 1).Sparse(n, n/20, 0, 3*n),
		"generic":              testutil.Must(matrix.Bipartite[*big.Rat](field.Rationals{}, n, n, path)),
		"skew":                 graph(planted.New[*big.Rat](field.Rationals{}, 1), n, n),
	} {
		// This counts garbage too. One dense base change has 800 MB of pointers.
		if bytes := allocated(func() { blockForm(t, a) }); bytes > 400<<20 {
			t.Errorf("%s: allocated %d MiB", name, bytes>>20)
		}
	}
}

func TestBlocksMatchPublishedCounts(t *testing.T) {
	for name, want := range map[string]int{
		"west0067": 2, "west0479": 166, "west0497": 294, "west0989": 270, "impcol_a": 164,
		"bp_1200": 447, "gent113": 18, "rajat01": 507, "Pd": 7877,
	} {
		a := readFile(testutil.Corpus(t, "data", "mtx", name+".mtx"), prime(2), matio.Generic)
		if got := len(blockForm(t, a).Fine); got != want {
			t.Errorf("%s has %d fine blocks, want %d", name, got, want)
		}
	}
}

func TestBlocksOfCorpus(t *testing.T) {
	for _, row := range testutil.Table(t, testutil.Corpus(t, "data", "expected.tsv")) {
		for column, entries := range map[string]matio.Entries{"constant": matio.Constant, "generic": matio.Generic, "mixed": matio.Mixed, "skew_ncrank": matio.Skew} {
			if row[column] == "-" || row["values"] == "complex" || len(row["rows"]) > 3 {
				continue
			}
			t.Run(row["file"]+"/"+column, func(t *testing.T) {
				a := readFile[*big.Rat](testutil.Corpus(t, "data", "mtx", row["file"]), field.Rationals{}, entries)
				if got := blockForm(t, a).Rank; strconv.Itoa(got) != row[column] {
					t.Errorf("rank %d, want %s", got, row[column])
				}
			})
		}
	}
}

func BenchmarkBlocks(b *testing.B) {
	a := faultyModels(2500, false)
	for b.Loop() {
		testutil.Must(ncrank.Blocks(background, a, nil))
	}
}
