package scaling_test

import (
	"context"
	"fmt"
	"math/big"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/scaling"
)

func wantVerdict(t failer, a *space, regular bool) *scaling.Result {
	t.Helper()
	result, err := scaling.Decide(context.Background(), a, nil)
	if err != nil || result.Regular != regular {
		t.Fatalf("Decide = %+v, %v; want Regular %v for\n%v", result, err, regular, a)
	}
	if err := scaling.Verify(a, result); err != nil {
		t.Fatalf("%v for\n%v", err, a)
	}
	return result
}

func wantRank(t failer, a *space, rank int) *scaling.RankResult {
	t.Helper()
	result, err := scaling.Rank(context.Background(), a, nil)
	if err != nil || result.Rank != rank {
		t.Fatalf("Rank = %+v, %v; want %d for\n%v", result, err, rank, a)
	}
	if err := scaling.VerifyRank(a, result); err != nil {
		t.Fatalf("%v for\n%v", err, a)
	}
	return result
}

func referenceRank(a *space) *ncrank.Result[*big.Rat] {
	return testutil.Must(ncrank.Compute(context.Background(), a, nil))
}

func readCase(t testing.TB, name string) *space {
	return parse(string(testutil.Must(os.ReadFile(testutil.Corpus(t, "cases", name)))))
}

func TestCorpus(t *testing.T) {
	for _, row := range testutil.Table(t, testutil.Corpus(t, "cases", "ranks.tsv")) {
		if row["field"] != "Q" {
			continue
		}
		t.Run(row["file"], func(t *testing.T) {
			a, rank := readCase(t, row["file"]), testutil.Must(strconv.Atoi(row["ncrank"]))
			if rows, cols := a.Dims(); rows == cols {
				wantVerdict(t, a, rank == rows)
			}
			wantRank(t, a, rank)
		})
	}
}

func TestDecideKnown(t *testing.T) {
	for text, regular := range map[string]bool{
		"0, x, y\n-x, 0, 1\n-y, -1, 0":         true,
		"0, x, y\n-x, 0, 0\n-y, 0, 0":          false,
		"x, 1\n1, y":                           true,
		"x+1, 2*x+2\ny, 2*y":                   false,
		"x+1, 2*x+3\ny, 2*y":                   true,
		"1, 0, 0\nx, 0, 0\ny, z, 1":            false,
		"x/3, y/7\n3*x/5, 9*y/35":              false,
		"1/1000, 0\n0, x/1000":                 true,
		"x, y\n0, z":                           true,
		"0":                                    false,
		"-7":                                   true,
		"x, x\nx, x+1e-300*x":                  true,
		"x, 1e300*x\n0, x":                     true,
		"1e300*x, y\ny, 1e-300*x":              true,
		"1e300*x, x\ny, 1e-300*y":              false,
		"1e300*x, y, 1e-300*y\ny, 0, 0\nx,0,0": false,
	} {
		wantVerdict(t, parse(text), regular)
	}
	wantVerdict(t, emptySpace(0, 0), true)
	wantVerdict(t, emptySpace(3, 3), false)
}

// A zero block with height + width = n just fits, and one more row is too much.
func TestDecideHiddenBlocks(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		s := drawSource(t)
		n, vars := 2+s.IntN(9), 2+s.IntN(3)
		width := 1 + s.IntN(n-1)
		for excess := range 2 {
			a := s.HiddenBlock(n, n, vars, n-width+excess, width)
			if rank := referenceRank(a).Rank; rank != n-excess {
				t.Fatalf("ncrank gives %d, and %d was planted", rank, n-excess)
			}
			wantVerdict(t, a, excess == 0)
		}
	})
}

func TestDecideRestarts(t *testing.T) {
	for _, a := range []*space{source(1).HiddenBlock(16, 16, 4, 9, 8), source(2).Kronecker(15, 7)} {
		result := wantVerdict(t, a, false)
		if result.Restarts == 0 {
			t.Error("the verdict needed no restart, so this tests none")
		}
		again := testutil.Must(scaling.Decide(t.Context(), a, &scaling.Options{Workers: 1}))
		if !cmp.Equal(result, again) {
			t.Error("a second run gave another result")
		}
	}
}

func TestDecideLargeRegular(t *testing.T) {
	testutil.Slow(t)
	if result := testutil.Must(scaling.Decide(t.Context(), source(1).Space(100, 100, 4), nil)); !result.Regular {
		t.Error("a random space is singular")
	}
}

// A change far below float64's resolution turns singular into regular.
func TestDecideNearlySingular(t *testing.T) {
	singular := source(3).HiddenBlock(5, 5, 3, 3, 3)
	for _, size := range []string{"1e-10", "1e-20", "1e-300"} {
		noise := source(4).Dense(5, 5).Scale(testutil.Must(rationals.Parse(size)))
		a := testutil.Must(matrix.NewSpace(singular.Coefficient(0).Add(noise), singular.Coefficient(1), singular.Coefficient(2)))
		wantVerdict(t, a, true)
	}
}

// wild returns a sparse affine space with fractions of up to so many digits.
func wild(s *planted.Source[*big.Rat], rows, cols, digits int) *space {
	vars := s.IntN(2 * (rows + 1))
	var terms []matrix.Term[*big.Rat]
	for term := range s.Sparse(rows, cols, vars, s.IntN(4*(rows+1))).Terms() {
		size := testutil.Must(rationals.Parse(fmt.Sprint("1e", s.IntN(2*digits+1)-digits)))
		term.Coef = rationals.Mul(term.Coef, size)
		terms = append(terms, term)
	}
	return testutil.Must(matrix.NewSparseSpace(rationals, rows, cols, vars, terms))
}

func TestRankAgreesWithNCRank(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		s := drawSource(t)
		rows, cols := 1+s.IntN(6), 1+s.IntN(6)
		for _, a := range []*space{
			wild(s, rows, cols, 1),
			wild(s, min(rows, 4), min(cols, 4), 300),
			s.HiddenBlock(rows, cols, 3, s.IntN(rows+1), s.IntN(cols+1)),
		} {
			reference := referenceRank(a)
			lower, upper := wantRank(t, a, reference.Rank).CommutativeBounds()
			if reference.CommutativeRank < lower || reference.CommutativeRank > upper {
				t.Fatalf("the commutative rank %d is outside [%d, %d]", reference.CommutativeRank, lower, upper)
			}
		}
	})
	wantRank(t, emptySpace(0, 4), 0)
	wantRank(t, emptySpace(3, 2), 0)
}

func TestSpentBudgetIsUndecided(t *testing.T) {
	for _, a := range []*space{source(1).HiddenBlock(6, 6, 3, 4, 3), source(1).HiddenBlock(6, 6, 3, 3, 3)} {
		steps := testutil.Must(scaling.Decide(t.Context(), a, nil)).Steps
		wantError(t, second(scaling.Decide(t.Context(), a, &scaling.Options{Budget: steps - 1})), scaling.ErrUndecided, fmt.Sprint(steps-1, " steps"))
		if _, err := scaling.Decide(t.Context(), a, &scaling.Options{Budget: steps}); err != nil {
			t.Error(err)
		}
		steps = testutil.Must(scaling.Rank(t.Context(), a, nil)).Steps
		wantError(t, second(scaling.Rank(t.Context(), a, &scaling.Options{Budget: steps - 1})), scaling.ErrUndecided, fmt.Sprint(steps-1, " steps"))
		wantError(t, second(scaling.Capacity(t.Context(), a, &scaling.Options{Budget: 1})), scaling.ErrUndecided, "1 steps")
	}
}

// entryPoints runs every function that takes a context on a.
func entryPoints(ctx context.Context, a *space, opts *scaling.Options) map[string]error {
	return map[string]error{
		"Decide":       second(scaling.Decide(ctx, a, opts)),
		"Rank":         second(scaling.Rank(ctx, a, opts)),
		"Capacity":     second(scaling.Capacity(ctx, a, opts)),
		"ScalePrecise": second(scaling.ScalePrecise(ctx, a, opts)),
		"Verify":       scaling.VerifyContext(ctx, a, nil, opts),
		"VerifyRank":   scaling.VerifyRankContext(ctx, a, nil, opts),
	}
}

func TestLimits(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	a := parse("x, y\ny, 1")
	for _, c := range []struct {
		ctx   context.Context
		a     *space
		opts  *scaling.Options
		kind  error
		words string
	}{
		{cancelled, a, nil, context.Canceled, ""},
		{t.Context(), a, &scaling.Options{MemoryLimit: 10}, matrix.ErrTooLarge, "memory limit"},
		{t.Context(), a, &scaling.Options{Budget: -1}, scaling.ErrArgument, "budget"},
		{t.Context(), a, &scaling.Options{Tolerance: -1}, scaling.ErrArgument, "tolerance"},
		{t.Context(), a, &scaling.Options{Precision: 1 << 30}, matrix.ErrTooLarge, "precision"},
		{t.Context(), nil, nil, matrix.ErrShape, "nil"},
		{t.Context(), new(space), nil, matrix.ErrShape, "nil"},
		{t.Context(), emptySpace(1e6, 1e6), nil, matrix.ErrTooLarge, "1000000 rows"},
	} {
		errs := entryPoints(c.ctx, c.a, c.opts)
		if c.a == a {
			errs["Scale"] = second(scaling.Scale(c.ctx, floatOperator(a), c.opts))
			errs["Sinkhorn"] = second(scaling.Sinkhorn(c.ctx, mat.NewDense(1, 1, []float64{1}), c.opts))
		}
		for name, err := range errs {
			t.Run(name, func(t *testing.T) { wantError(t, err, c.kind, c.words) })
		}
	}
	wantError(t, second(scaling.Decide(t.Context(), parse("x, y"), nil)), matrix.ErrShape, "1×2")
}

func TestCancelMidway(t *testing.T) {
	a := source(1).Kronecker(60, 30) // It needs thousands of steps.
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	wantError(t, second(scaling.Decide(ctx, a, nil)), context.DeadlineExceeded, "")
}
