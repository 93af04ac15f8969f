package matrix_test

import (
	"fmt"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

// eachTier times an operation of share·n³ multiply-adds.
func eachTier(b *testing.B, share float64, operation func(*matrix.Dense[uint64])) {
	for _, p := range []uint64{65521, 1<<31 - 1, 1<<50 - 27, 1<<61 - 1} {
		for _, n := range []int{256, 2048} {
			for _, tier := range kernel.Tiers() {
				b.Run(fmt.Sprintf("p=%d/n=%d/%s", p, n, tier), func(b *testing.B) {
					defer kernel.UseTier(tier)()
					a := planted.New[uint64](testutil.Must(field.NewPrime(p)), 1).Dense(n, n)
					for b.Loop() {
						operation(a)
					}
					b.ReportMetric(share*float64(b.N)*float64(n)*float64(n*n)/float64(b.Elapsed().Nanoseconds()), "Gmuladd/s")
				})
			}
		}
	}
}

func BenchmarkRank(b *testing.B) { eachTier(b, 1.0/3, func(a *matrix.Dense[uint64]) { a.Rank() }) }

func BenchmarkMul(b *testing.B) { eachTier(b, 1, func(a *matrix.Dense[uint64]) { a.Mul(a) }) }

func BenchmarkRankGalois(b *testing.B) {
	for _, size := range [][2]int{{2, 6}, {2, 8}, {2, 16}, {3, 4}, {65521, 2}} {
		f := testutil.Must(field.NewGalois(uint64(size[0]), size[1]))
		b.Run(f.String(), func(b *testing.B) {
			a := planted.New[uint64](f, 1).Dense(512, 512)
			for b.Loop() {
				a.Rank()
			}
		})
	}
}
