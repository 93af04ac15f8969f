package ncrank_test

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/cutoff"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

func TestCancellationAtEveryStage(t *testing.T) {
	a := planted.New(field.Rationals{}, 1).HiddenBlock(12, 12, 3, 7, 6)
	var reports []ncrank.Progress
	result := certified(t, a, &ncrank.Options{Progress: func(p ncrank.Progress) { reports = append(reports, p) }})
	if len(reports) < 4 || slices.ContainsFunc(reports, func(p ncrank.Progress) bool { return p.Lower > 11 || p.Upper < 11 || p.Stage == "" }) {
		t.Fatalf("progress: %v", reports)
	}
	for stop := range reports {
		ctx, cancel := context.WithCancel(background)
		calls := 0
		got, err := ncrank.Compute(ctx, a, &ncrank.Options{Progress: func(ncrank.Progress) {
			if calls++; calls > stop {
				cancel()
			}
		}})
		if got != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled in %q: %v", reports[stop].Stage, err)
		}
		if err := ncrank.VerifyContext(ctx, a, result, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("VerifyContext: %v", err)
		}
		cancel()
	}
}

func allocated(run func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemoryLimitComesBeforeAllocation(t *testing.T) {
	a, opts := planted.New(prime(65521), 1).Space(500, 500, 2), &ncrank.Options{MemoryLimit: 1 << 20}
	result := certified(t, a, nil)
	var computing, verifying error
	bytes := allocated(func() {
		_, computing = ncrank.Compute(background, a, opts)
		verifying = ncrank.VerifyContext(background, a, result, opts)
	})
	if !errors.Is(computing, matrix.ErrTooLarge) || !errors.Is(verifying, matrix.ErrTooLarge) || bytes > 1<<20 {
		t.Errorf("%v; %v; after %d bytes", computing, verifying, bytes)
	}
}

func TestSmallInputStartsNoGoroutines(t *testing.T) {
	started := func(n int) uint64 {
		a := planted.New(prime(1<<31-1), 1).HiddenBlock(n, n, 4, n/2+1, n/2)
		runtime.GC() // starts the collector's own
		sample := []metrics.Sample{{Name: "/sched/goroutines-created:goroutines"}}
		metrics.Read(sample)
		before := sample[0].Value.Uint64()
		testutil.Must(ncrank.Compute(background, a, &ncrank.Options{Workers: 4}))
		metrics.Read(sample)
		return sample[0].Value.Uint64() - before
	}
	if large, small := started(400), started(10); large == 0 || small != 0 {
		t.Errorf("%d goroutines for 400 rows, and %d for 10", large, small)
	}
}

func TestLargeGraphsTakeLinearMemory(t *testing.T) {
	const n = 50_001
	var path, triangles [][2]int
	for i := range n - 1 {
		path = append(path, [2]int{i, i + 1})
	}
	for i := range n {
		triangles = append(triangles, [2]int{i, i - i%3 + (i+1)%3})
	}
	f := prime(1<<31 - 1)
	var mixed []matrix.Term[uint64]
	for i := range n - 1 {
		mixed = append(mixed, matrix.Term[uint64]{Var: matrix.Constant, Row: i, Col: i, Coef: 1}, matrix.Term[uint64]{Var: i, Row: i, Col: i + 1, Coef: 1})
	}
	for name, c := range map[string]struct {
		a    *matrix.Space[uint64]
		rank int
	}{
		"shift":     {testutil.Must(matrix.Bipartite(f, n, n, path)), n - 1},
		"mixed":     {testutil.Must(matrix.NewSparseSpace(f, n, n, n, mixed)), n - 1},
		"path":      {testutil.Must(matrix.Tutte(f, n, path)), n - 1},
		"triangles": {testutil.Must(matrix.Tutte(f, n, triangles)), n},
	} {
		var result *ncrank.Result[uint64]
		if bytes := allocated(func() { result = certified(t, c.a, nil) }); result.Rank != c.rank || bytes > 6000*n {
			t.Errorf("%s: rank %d in %d bytes, want %d", name, result.Rank, bytes, c.rank)
		}
		if _, _, err := result.ZeroBlock(); !errors.Is(err, matrix.ErrTooLarge) {
			t.Errorf("%s: ZeroBlock: %v", name, err)
		}
	}
}

func TestUnluckyPrimes(t *testing.T) {
	product := big.NewInt(1)
	for index := range 4 {
		product.Mul(product, new(big.Int).SetUint64(modular.Prime(index).Modulus()))
	}
	p := product.String()
	for text, want := range map[string]string{
		p + "x, 0\n0, x+y":            "span{}",                     // the rank falls
		"x/" + p + ", y\n0, x+y":      "span{}",                     // there is no residue
		"x, " + p + "x":               "span{(1, -1/" + p + ")}",    // the pivots move
		"x+y, " + p + "y, 0\n0, 0, x": "span{(1, 0, 0), (0, 1, 0)}", // the subspace shrinks
	} {
		if got := certified(t, parse(text, field.Rationals{}), nil).Shrunk.String(); got != want {
			t.Errorf("%s: shrunk %s, want %s", text, got, want)
		}
	}
}

func TestNumberFieldThatNoPrimeSplits(t *testing.T) {
	// t^9 − t − 1 has the full symmetric group, so the work stays in the field.
	f := planted.NumberField(-1, -1, 0, 0, 0, 0, 0, 0, 0, 1)
	result := certified(t, planted.New(f, 1).HiddenBlock(3, 3, 2, 2, 2), nil)
	if result.Rank != 2 || result.Witness.Prime != 0 {
		t.Errorf("rank %d modulo %d", result.Rank, result.Witness.Prime)
	}
}

func TestLongWongSequences(t *testing.T) {
	for _, f := range []field.Field[uint64]{prime(2), prime(1<<61 - 1)} {
		s := planted.New(f, 1)
		for _, a := range []*matrix.Space[uint64]{s.Pencil(200, 180), s.Kronecker(200, 180)} {
			if result := certified(t, a, nil); result.Rank != 199 || result.Shrunk.Dim() != 181 {
				t.Errorf("%v: rank %d, shrunk dimension %d", f, result.Rank, result.Shrunk.Dim())
			}
		}
	}
}

func TestLeapingChangesNoSubspace(t *testing.T) {
	for _, f := range []field.Field[uint64]{prime(2), galois(2, 2), prime(1<<31 - 1)} {
		leaps, cases := 0, 0
		testutil.Check(t, func(t *rapid.T) {
			cases++
			s := source(t, f)
			n := 1 + s.IntN(40)
			a := s.Hide(testutil.Must(s.Kronecker(n, s.IntN(n)).DirectSum(anySpace(t, s, 5))))
			defer func(before func(int) int) { cutoff.LeapAfter = before }(cutoff.LeapAfter)
			rounds := -1
			cutoff.LeapAfter = func(int) int { return rounds }
			want := certified(t, a, nil)
			rounds = 1 + s.IntN(2)
			got := certified(t, a, &ncrank.Options{Progress: func(p ncrank.Progress) {
				if strings.HasPrefix(p.Stage, "leaping") {
					leaps++
				}
			}})
			if !got.Shrunk.Equal(want.Shrunk) {
				t.Fatalf("got %v, want %v", got.Shrunk, want.Shrunk)
			}
		})
		if 5*leaps < cases {
			t.Fatalf("%v: only %d leaps in %d cases", f, leaps, cases)
		}
	}
}

func TestSharedSpaceFromManyGoroutines(t *testing.T) {
	s := planted.New(gaussian, 1)
	a := testutil.Must(s.Sparse(40, 45, 6, 70).DirectSum(s.HiddenBlock(4, 4, 2, 3, 2)))
	results := make([]*ncrank.Result[[]*big.Rat], 6)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() { results[i] = testutil.Must(ncrank.Compute(background, a, &ncrank.Options{Seed: uint64(i)})) })
	}
	group.Wait()
	for _, result := range results {
		if err := ncrank.Verify(a, result); err != nil || !result.Shrunk.Equal(results[0].Shrunk) {
			t.Errorf("results differ, or %v", err)
		}
	}
}
