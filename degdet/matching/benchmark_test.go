package matching_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/edmonds/edmonds/degdet/matching"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
)

func BenchmarkAssignDense(b *testing.B) {
	for _, family := range planted.CostFamilies {
		for _, n := range []int{1000, 4000} {
			b.Run(fmt.Sprint(family.Name, "/", n), func(b *testing.B) {
				if family.Cubic && n > 1000 {
					b.Skip("it takes n³ steps")
				}
				table := family.Table(n, n)
				for b.Loop() {
					testutil.Must(matching.Assign(b.Context(), testutil.Must(matching.Dense(table)), goal{}, nil))
				}
			})
		}
	}
}

func BenchmarkAssignSparse(b *testing.B) {
	const n, degree = 100_000, 10
	random := rand.New(rand.NewPCG(1, 1))
	entries := make([]entry, n*degree)
	for k := range entries {
		entries[k] = entry{Row: k % n, Col: (k + min(1, k/n)*random.IntN(n)) % n, Cost: random.Int64N(math.MaxInt32)}
	}
	costs := testutil.Must(matching.Sparse(n, n, entries))
	for _, goal := range []goal{{}, {Maximize: true, Size: matching.Any}, {Size: matching.Exactly, Pairs: n / 2}} {
		b.Run(goal.Size.String(), func(b *testing.B) {
			for b.Loop() {
				testutil.Must(matching.Assign(b.Context(), costs, goal, nil))
			}
		})
	}
}

func BenchmarkAssignPublished(b *testing.B) {
	for _, name := range []string{"assign500.txt", "assignp800.txt", "assignp5000.txt"} {
		b.Run(name, func(b *testing.B) {
			costs := readORLibrary(b, name)
			for b.Loop() {
				testutil.Must(matching.Assign(b.Context(), costs, goal{}, nil))
			}
		})
	}
}

func BenchmarkMaximum(b *testing.B) {
	const n = 1_000_000
	for _, family := range planted.GraphFamilies {
		b.Run(family.Name, func(b *testing.B) {
			edges := family.Edges(n)
			for b.Loop() {
				testutil.Must(matching.Maximum(b.Context(), n, edges, nil))
			}
		})
	}
}
