package freefield

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

// checkRank runs both algorithms, and verifies their results.
func checkRank[E any](t failer, a *Matrix[E], want int) {
	t.Helper()
	for _, algorithm := range []func(*Matrix[E]) (*RankResult[E], error){
		func(a *Matrix[E]) (*RankResult[E], error) { return Rank(ctx, a, nil) },
		func(a *Matrix[E]) (*RankResult[E], error) { return RankByFullness(ctx, a, nil) },
	} {
		result, err := algorithm(a)
		if err == nil {
			err = VerifyRank(a, result)
		}
		if err != nil || result.Rank != want || result.Full != (want == min(a.rows, a.cols)) {
			t.Fatalf("%v over %v: got %+v, %v; want rank %d", a, a.field, result, err, want)
		}
	}
}

// knownRanks hold over every field.
var knownRanks = map[string]int{
	"[[1,x],[y,y*x]]":                      1,
	"[[1,x],[y,x*y]]":                      2,
	"[[x, 1, x^2], [1, x^-1, x]]":          1,
	"[[a, b], [c, c*a^-1*b], [0, 0]]":      1,
	"[[a, b], [c, b*a^-1*c], [0, 0]]":      2,
	"[[0, x, y], [-x, 0, 1], [-y, -1, 0]]": 3,
	"[[x*y - x*y]]":                        0,
	"[[0, 0]]":                             0,
	"[[u[1,1], v[1,1]], [1, 1]]":           2,
	"#edmonds:shape 0 3":                   0,
}

func TestKnownRanks(t *testing.T) {
	for text, want := range knownRanks {
		checkRank(t, testutil.Must(ParseMatrix(text, rationals)), want)
		checkRank(t, testutil.Must(ParseMatrix(text, two)), want)
		checkRank(t, testutil.Must(ParseMatrix(text, testutil.UserField{P: 3})), want)
	}
}

// product returns a rows×cols matrix that factors through inner dimensions.
func (g generator) product(rows, inner, cols int) *Matrix[uint64] {
	entries := make([][]*Formula, rows)
	for i := range entries {
		entries[i] = make([]*Formula, cols)
	}
	for range inner {
		right := make([]*Formula, cols)
		for j := range right {
			right[j] = g.positive(1 + g.IntN(2))
		}
		for _, row := range entries {
			left := g.positive(1)
			for j := range row {
				if term := left.Mul(right[j]); row[j] == nil {
					row[j] = term
				} else {
					row[j] = row[j].Add(term)
				}
			}
		}
	}
	return testutil.Must(NewMatrix(large, entries))
}

func drawMatrix(t *rapid.T) *Matrix[uint64] {
	size := rapid.IntRange(1, 3)
	return newGenerator(rapid.Uint64().Draw(t, "seed")).product(size.Draw(t, "rows"), size.Draw(t, "inner"), size.Draw(t, "cols"))
}

func TestRankMatchesRandomMatrices(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		a := drawMatrix(t)
		checkRank(t, a, naiveMatrix(a, 6, randomPoint(large, 1, 6, letters...)).Rank()/6)
	})
}

func TestCompressIsFullUpToTheRank(t *testing.T) {
	a := testutil.Must(ParseMatrix("[[1, x, 0, 0], [y, y*x, 0, 0], [0, 0, z^-1, 1]]", rationals))
	for r := 1; r <= 3; r++ {
		if got := testutil.Must(Rank(ctx, testutil.Must(Compress(a, r)), nil)); got.Rank != min(r, 2) {
			t.Errorf("order %d has rank %d", r, got.Rank)
		}
	}
	for _, r := range []int{0, 4} {
		if _, err := Compress(a, r); !errors.Is(err, matrix.ErrShape) {
			t.Errorf("order %d: got %v", r, err)
		}
	}
	// Algorithm 3 stops at the first order that is not full.
	if got := testutil.Must(RankByFullness(ctx, testutil.Must(ParseMatrix("[[x,0,0],[0,0,0],[0,0,0]]", two)), nil)); got.Compressed != 2 {
		t.Errorf("it stopped at %d", got.Compressed)
	}
}

func TestUndefinedEntry(t *testing.T) {
	a := testutil.Must(ParseMatrix("[[x^-1, y], [inv(x*y - x y), 1]]", rationals))
	_, rank := Rank(ctx, a, nil)
	_, byFullness := RankByFullness(ctx, a, nil)
	_, higman := Higman(ctx, a, nil)
	for _, err := range []error{rank, byFullness, higman} {
		if !errors.Is(err, ErrUndefined) || !strings.Contains(err.Error(), "row 2, column 1 is undefined: it inverts x*y - x*y,") {
			t.Errorf("got %v", err)
		}
	}
}

// valueAt evaluates a linear matrix at named matrices.
func valueAt[E any](a *matrix.Space[E], size int, at map[string]*matrix.Dense[E]) *matrix.Dense[E] {
	if a.Vars() == 0 {
		return a.Coefficient(matrix.Constant).Kronecker(matrix.Identity(a.Field(), size))
	}
	var point []*matrix.Dense[E]
	for v := range a.Vars() {
		point = append(point, at[a.Name(v)])
	}
	return testutil.Must(a.EvaluateMatrices(point))
}

func TestLinearize(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		const d = 3
		a := newGenerator(rapid.Uint64().Draw(t, "seed")).wild(rapid.IntRange(1, 8).Draw(t, "leaves"))
		at := randomPoint(large, 1, d, letters...)
		want := naive(large, a, d, at)
		l, err := Linearize(ctx, large, a, nil)
		if want == nil && errors.Is(err, ErrUndefined) {
			return
		} else if err != nil || want == nil {
			t.Fatalf("%v: got %v, and the value is %v", a, err, want)
		}
		n, _ := l.Dims()
		if got := testutil.Must(valueAt(l, d, at).Inverse()).Slice(0, d, d*(n-1), d*n); !got.Equal(want) || n > a.Size()+1 {
			t.Fatalf("%v of size %d gave\n%v", a, a.Size(), l)
		}
	})
}

func TestHigman(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		const d = 2
		a, at := drawMatrix(t), randomPoint(large, 1, d, letters...)
		// Rewriting brings in factors that cancel.
		g := newGenerator(rapid.Uint64().Draw(t, "rewriting"))
		a.entries[0].formula = g.rewrite(a.entries[0].formula, 2).Sub(a.entries[0].formula).Add(g.positive(2))
		l := testutil.Must(Higman(ctx, a, nil))
		p, q, err := l.Transforms()
		if err != nil {
			t.Fatal(err)
		}
		padded := *a
		for k := range l.Extra {
			padded.entries = append(padded.entries, entry{a.rows + k, a.cols + k, Int(1)})
		}
		padded.rows, padded.cols = a.rows+l.Extra, a.cols+l.Extra
		left, right := naiveMatrix(p, d, at), naiveMatrix(q, d, at)
		if left.Det() == 0 || right.Det() == 0 || !left.Mul(naiveMatrix(&padded, d, at)).Mul(right).Equal(valueAt(l.Space, d, at)) {
			t.Fatalf("%v gave\n%v\nP = %v\nQ = %v", a, l.Space, p, q)
		}
	})
}

// The paper adds a row for each product; equal suffixes share one here.
func TestHigmanSharesRows(t *testing.T) {
	for text, want := range map[string]int{
		"[[1, x], [y, z + x*y]]":          1, // the example of §4.1
		"[[a*x*y + b*x*y], [2*c*x*y*3]]":  2,
		"[[a*(x + y)^-1 - b*(y + x)^-1]]": 1,
		"[[(x*y)^5000*x - x*(y*x)^5000]]": 0,
		"[[x^10000*x^-10000, y^-9*y^10]]": 1,
		"[[2*(x - 3*y), 1]]":              0,
	} {
		if got := testutil.Must(Higman(ctx, testutil.Must(ParseMatrix(text, rationals)), nil)).Extra; got != want {
			t.Errorf("%s: %d new rows, want %d", text, got, want)
		}
	}
}

func TestInverseEntryMatchesRandomMatrices(t *testing.T) {
	const d = 4
	seen := map[bool]int{}
	for seed := range uint64(60) {
		n := 2 + int(seed%3)
		space := planted.New(large, seed).Sparse(n, n, 3, 2*n)
		a := testutil.Must(FromSpace(space))
		inverse, singular := valueAt(space, d, randomPoint(large, seed, d, "x1", "x2", "x3")).Inverse()
		for k := range n * n {
			i, j := k/n, k%n
			result, err := InverseEntry(ctx, a, i, j, nil)
			if singular != nil && errors.Is(err, matrix.ErrSingular) {
				break
			}
			if err == nil {
				err = VerifyInverseEntry(a, i, j, result)
			}
			if err != nil || result.Zero != inverse.Slice(d*i, d*i+d, d*j, d*j+d).IsZero() {
				t.Fatalf("entry (%d, %d) of the inverse of %v: got %+v, %v", i, j, a, result, err)
			}
			seen[result.Zero]++
		}
	}
	if seen[true] == 0 || seen[false] == 0 {
		t.Errorf("the verdicts were only %v", seen)
	}
}

func TestInverseEntryThatCancels(t *testing.T) {
	for text, want := range map[string]bool{
		"[[1, x, x*y], [0, 1, y], [0, 0, 1]]": true,
		"[[1, x, y*x], [0, 1, y], [0, 0, 1]]": false,
	} {
		if got := testutil.Must(InverseEntry(ctx, testutil.Must(ParseMatrix(text, rationals)), 0, 2, nil)).Zero; got != want {
			t.Errorf("%s: got %t", text, got)
		}
	}
	for text, row := range map[string]int{"[[x, y]]": 0, "[[x]]": 1} {
		if _, err := InverseEntry(ctx, testutil.Must(ParseMatrix(text, rationals)), row, 0, nil); !errors.Is(err, matrix.ErrShape) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func checkFactor[E any](t *rapid.T, f field.Field[E]) {
	rows, cols := rapid.IntRange(1, 5).Draw(t, "rows"), rapid.IntRange(1, 5).Draw(t, "cols")
	height, width := rapid.IntRange(0, rows).Draw(t, "height"), rapid.IntRange(0, cols).Draw(t, "width")
	source := planted.New(f, rapid.Uint64().Draw(t, "seed"))
	hidden := source.HiddenBlock(rows, cols, 3, height, width)
	a := testutil.Must(matrix.NewAffineSpace(hidden.Coefficient(0), hidden.Coefficient(1), hidden.Coefficient(2)))
	result := testutil.Must(Factor(ctx, a, nil))
	if err := VerifyFactor(a, result); err != nil || result.Rank != min(rows, cols, rows+cols-height-width) {
		t.Fatalf("rank %d, %v", result.Rank, err)
	}
	at := randomPoint(f, 1, 2, "x1", "x2")
	if !valueAt(result.Left, 2, at).Mul(valueAt(result.Right, 2, at)).Equal(valueAt(a, 2, at)) {
		t.Fatalf("%v\nis not\n%v\ntimes\n%v", a, result.Left, result.Right)
	}
}

func TestFactor(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		checkFactor(t, rationals)
		checkFactor(t, two)
		checkFactor(t, testutil.UserField{P: 5})
	})
}
