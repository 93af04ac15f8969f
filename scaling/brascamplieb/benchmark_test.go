package brascamplieb_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/scaling/brascamplieb"
)

func benchmarkConstant(b *testing.B, maps []*exact, exponents []*big.Rat, finite bool) {
	var last *result
	for b.Loop() {
		last = must(brascamplieb.Constant(b.Context(), maps, exponents, nil))
	}
	if err := brascamplieb.Verify(maps, exponents, last); err != nil || last.Finite != finite {
		b.Fatalf("%v, error %v", last, err)
	}
}

func BenchmarkCorpus(b *testing.B) {
	for i, c := range readCorpus(b) {
		b.Run(fmt.Sprint(i), func(b *testing.B) {
			benchmarkConstant(b, ints(c.Maps...), fractions(c.Exponents...), c.Constant != nil)
		})
	}
}

// BenchmarkFiftyMaps has 50 maps of rank 5 on a space of dimension 20. On a hidden subspace of
// dimension 8 their ranks add up to a given number, which is 100 on the boundary.
func BenchmarkFiftyMaps(b *testing.B) {
	const count, rank, n, hidden = 50, 5, 20, 8
	for _, ranks := range []int{250, 101, 100, 99} {
		s := planted.New(rationals, 1)
		maps, change := make([]*exact, count), s.Invertible(n)
		for j := range maps {
			own := s.Dense(rank, n)
			for i := (ranks + j) / count; i < rank; i++ {
				for k := range hidden {
					own.Set(i, k, new(big.Rat))
				}
			}
			maps[j] = own.Mul(change)
		}
		b.Run(fmt.Sprint("ranks=", ranks), func(b *testing.B) {
			benchmarkConstant(b, maps, slices.Repeat(fractions("2/25"), count), ranks >= 100)
		})
	}
}
