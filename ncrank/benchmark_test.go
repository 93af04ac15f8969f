package ncrank_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

var word = prime(1<<31 - 1)

func timed(run func()) float64 {
	start := time.Now()
	run()
	return time.Since(start).Seconds()
}

// measure times Compute, and reports as ratios Verify and a baseline, which
// may be nil. They take turns, so that noise hits all alike.
func measure[E any](b *testing.B, a *matrix.Space[E], rank int, unit string, baseline func()) {
	var computing, verifying, comparing float64
	b.ReportAllocs()
	for b.Loop() {
		var result *ncrank.Result[E]
		computing += timed(func() { result = testutil.Must(ncrank.Compute(background, a, nil)) })
		b.StopTimer()
		verifying += timed(func() {
			if err := ncrank.Verify(a, result); err != nil || rank >= 0 && result.Rank != rank {
				b.Fatalf("rank %d, want %d: %v", result.Rank, rank, err)
			}
		})
		if baseline != nil {
			comparing += timed(baseline)
		}
		b.StartTimer()
	}
	b.ReportMetric(verifying/computing, "verify/compute")
	if baseline != nil {
		b.ReportMetric(computing/comparing, unit)
	}
}

func hidden[E any](f field.Field[E], n int) *matrix.Space[E] {
	return planted.New(f, 1).HiddenBlock(n, n, 4, n/2+1, n/2)
}

func computing[E any](a *matrix.Space[E]) func() {
	return func() { testutil.Must(ncrank.Compute(background, a, nil)) }
}

// BenchmarkDense also reports B/op: all that Compute allocates, freed or not,
// which bounds its peak. The input takes 32·n² bytes.
func BenchmarkDense(b *testing.B) {
	for _, n := range []int{204, 2048, 6476} {
		one := planted.New(word, 2).Dense(n, n)
		rank := func() { one.Rank() }
		b.Run(fmt.Sprint("regular/n=", n), func(b *testing.B) { measure(b, planted.New(word, 1).Space(n, n, 4), n, "compute/rank", rank) })
		b.Run(fmt.Sprint("hidden/n=", n), func(b *testing.B) { measure(b, hidden(word, n), n-1, "compute/rank", rank) })
	}
}

func BenchmarkSmallFields(b *testing.B) {
	for _, f := range []field.Field[uint64]{prime(2), prime(3), galois(2, 2), galois(2, 8)} {
		b.Run(f.String(), func(b *testing.B) { measure(b, hidden(f, 512), 511, "small/word", computing(hidden(word, 512))) })
	}
}

func BenchmarkRationals(b *testing.B) {
	for _, n := range []int{20, 200} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) { measure(b, hidden(field.Rationals{}, n), n-1, "", nil) })
	}
}

func BenchmarkPencil(b *testing.B) {
	pencil := func(n int) *matrix.Space[uint64] { return planted.New(word, 1).Kronecker(n, n-2) }
	for _, n := range []int{256, 512, 1024, 2048} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) { measure(b, pencil(n), n-1, "doubling", computing(pencil(n/2))) })
	}
	b.Run("sparse/n=4096", func(b *testing.B) { measure(b, planted.New(word, 1).Pencil(4096, 4094), 4095, "", nil) })
}

func BenchmarkSmall(b *testing.B) {
	for name, run := range map[string]func(){
		"regular":   computing(planted.New(word, 1).Space(10, 10, 4)),
		"hidden":    computing(hidden(word, 10)),
		"regular/Q": computing(planted.New(field.Rationals{}, 1).Space(10, 10, 4)),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run()
			}
		})
	}
}

func randomGraph(n, degree int) [][2]int {
	random, edges := rand.New(rand.NewPCG(1, 1)), make([][2]int, n*degree)
	for k := range edges {
		edges[k] = [2]int{k / degree, random.IntN(n)}
	}
	return edges
}

// BenchmarkGraphs is for growth. The command in _peers compares more shapes with SciPy.
func BenchmarkGraphs(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000, 10_000_000} {
		b.Run(fmt.Sprint("bipartite/n=", n), func(b *testing.B) {
			measure(b, testutil.Must(matrix.Bipartite(word, n, n, randomGraph(n, 5))), -1, "", nil)
		})
	}
	b.Run("tutte/n=1000000", func(b *testing.B) {
		measure(b, testutil.Must(matrix.Tutte(word, 1_000_000, randomGraph(1_000_000, 2))), -1, "", nil)
	})
}

// cancellation reports the longest wait for Compute to return after its
// context ends, over moments spread across a whole run.
func cancellation[E any](b *testing.B, a *matrix.Space[E]) {
	whole, worst := timed(computing(a)), 0.0
	for b.Loop() {
		for tenth := range 10 {
			delay := whole * (float64(tenth) + 0.5) / 10
			ctx, cancel := context.WithTimeout(background, time.Duration(delay*float64(time.Second)))
			worst = max(worst, timed(func() {
				if _, err := ncrank.Compute(ctx, a, nil); err != nil && !errors.Is(err, context.DeadlineExceeded) {
					b.Fatal(err)
				}
			})-delay)
			cancel()
		}
	}
	b.ReportMetric(1000*worst, "ms-to-stop")
}

func BenchmarkCancellation(b *testing.B) {
	b.Run("dense", func(b *testing.B) { cancellation(b, hidden(word, 4096)) })
	b.Run("GF(2)", func(b *testing.B) { cancellation(b, hidden(prime(2), 2048)) })
	b.Run("Q", func(b *testing.B) { cancellation(b, hidden(field.Rationals{}, 200)) })
	b.Run("sparse", func(b *testing.B) { cancellation(b, planted.New(word, 1).Sparse(20_000, 20_000, 3, 80_000)) })
	b.Run("graph", func(b *testing.B) {
		cancellation(b, testutil.Must(matrix.Bipartite(word, 5_000_000, 5_000_000, randomGraph(5_000_000, 5))))
	})
}
