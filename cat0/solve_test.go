package cat0_test

import (
	"fmt"
	"math/big"
	"os"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/cat0"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

const wordPrime = 1<<61 - 1

var rationals field.Field[*big.Rat] = field.Rationals{}

type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// solved fails unless Solve proves the given rank.
func solved[E any](t fataler, a *matrix.Space[E], opts *cat0.Options, want int) *cat0.Result[E] {
	t.Helper()
	r, err := cat0.Solve(background, a, opts)
	if err != nil {
		t.Fatalf("Solve: %v", err)
	}
	if !r.Exact || r.Rank != want {
		t.Fatalf("bounds %d and %d after %d sweeps, want %d\n%v", r.Lower, r.Rank, r.Sweeps, want, a)
	}
	if err := cat0.Verify(a, r); err != nil {
		t.Fatalf("Verify: %v", err)
	}
	return r
}

// someSpace draws a space that is likely to be singular.
func someSpace[E any](s *planted.Source[E], size int) *matrix.Space[E] {
	rows, cols, vars := 1+s.IntN(size), 1+s.IntN(size), 1+s.IntN(4)
	switch s.IntN(4) {
	case 0:
		return s.Sparse(rows-1, cols, vars, s.IntN(2*size)*min(1, rows-1))
	case 1:
		return s.Hide(s.Sparse(rows, cols, vars, s.IntN(2*size)))
	case 2:
		return s.Kronecker(rows+1, 1+s.IntN(rows))
	}
	return s.HiddenBlock(rows, cols, vars, s.IntN(rows+1), s.IntN(cols+1))
}

func agrees[E any](t *testing.T, f field.Field[E], size int) {
	t.Run(f.String(), func(t *testing.T) {
		testutil.Check(t, func(t *rapid.T) {
			a := someSpace(planted.New(f, rapid.Uint64().Draw(t, "seed")), size)
			var opts cat0.Options
			if rapid.Bool().Draw(t, "paper") {
				opts.Schedule = cat0.PaperSchedule(a.Dims())
			}
			r := solved(t, a, &opts, testutil.Must(ncrank.Compute(background, a, nil)).Rank)
			for variable := matrix.Constant; variable < a.Vars(); variable++ {
				if !r.X.Basis().Mul(a.Coefficient(variable)).Mul(r.Y.Basis().Transpose()).IsZero() {
					t.Fatalf("coefficient %d does not vanish", variable)
				}
			}
		})
	})
}

func TestSolveAgreesWithNcrank(t *testing.T) {
	agrees(t, prime(2), 10)
	agrees(t, prime(3), 10)
	agrees(t, prime(wordPrime), 10)
	agrees[uint64](t, testutil.Must(field.NewGalois(2, 8)), 7)
	agrees[testutil.Residue](t, testutil.UserField{P: 5}, 7)
	agrees(t, rationals, 7)
}

func TestHiddenBlocksTakeFewSweeps(t *testing.T) {
	for _, p := range []uint64{2, 3, wordPrime} {
		for height := 2; height < 20; height += 3 {
			a := planted.New(prime(p), uint64(height)).HiddenBlock(20, 20, 4, height, 21-height)
			fast, paper := solved(t, a, nil, 19), solved(t, a, &cat0.Options{Schedule: cat0.PaperSchedule(20, 20)}, 19)
			t.Logf("GF(%d), height %d: %d sweeps, and %d with the paper's steps", p, height, fast.Sweeps, paper.Sweeps)
			if max(fast.Sweeps, paper.Sweeps) > 200 {
				t.Error("that is more than 200")
			}
		}
	}
}

// Beside x·I there are infinitely many maximum pairs, most with long numbers.
func TestFamilyOfPairsOverQ(t *testing.T) {
	for seed := range uint64(4) {
		s := planted.New(rationals, seed)
		scalars := testutil.Must(matrix.NewSpace(matrix.Identity(rationals, 4)))
		solved(t, s.Hide(testutil.Must(s.HiddenBlock(8, 8, 3, 4, 5).DirectSum(scalars))), nil, 11)
	}
}

func spendsBudget[E any](t *testing.T, f field.Field[E]) {
	a := planted.New(f, 1).HiddenBlock(10, 10, 3, 5, 6)
	r := testutil.Must(cat0.Solve(background, a, &cat0.Options{Budget: 1}))
	if r.Exact || r.Lower != 9 || r.Rank != 10 || r.Sweeps != 1 {
		t.Errorf("over %v: %+v", f, r)
	}
	if err := cat0.Verify(a, r); err != nil {
		t.Error(err)
	}
}

func TestSpentBudget(t *testing.T) {
	spendsBudget(t, prime(wordPrime))
	spendsBudget(t, rationals)
}

func readCase[E any](t *testing.T, name string, f field.Field[E]) *matrix.Space[E] {
	return testutil.Must(matio.Parse(string(testutil.Must(os.ReadFile(testutil.Corpus(t, "cases", name)))), f))
}

func TestSolveOnCorpus(t *testing.T) {
	for _, row := range testutil.Table(t, testutil.Corpus(t, "cases", "ranks.tsv")) {
		t.Run(row["file"]+"/"+row["field"], func(t *testing.T) {
			want := testutil.Must(strconv.Atoi(row["ncrank"]))
			if p, err := strconv.ParseUint(row["field"], 10, 64); err == nil {
				t.Log(solved(t, readCase(t, row["file"], prime(p)), nil, want).Sweeps, "sweeps")
			} else {
				t.Log(solved(t, readCase(t, row["file"], rationals), nil, want).Sweeps, "sweeps")
			}
		})
	}
}

func BenchmarkSolveHiddenBlock(b *testing.B) {
	for _, p := range []uint64{2, wordPrime} {
		a := planted.New(prime(p), 1).HiddenBlock(20, 20, 4, 10, 11)
		for i, schedule := range []cat0.Schedule{nil, cat0.PaperSchedule(20, 20)} {
			b.Run(fmt.Sprintf("p=%d/steps=%s", p, []string{"default", "paper"}[i]), func(b *testing.B) {
				var r *cat0.Result[uint64]
				for b.Loop() {
					r = testutil.Must(cat0.Solve(background, a, &cat0.Options{Schedule: schedule}))
				}
				b.ReportMetric(float64(r.Sweeps), "sweeps")
			})
		}
	}
}
