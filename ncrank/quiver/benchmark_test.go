package quiver_test

import (
	"testing"

	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

func BenchmarkSkyscraperCorpus(b *testing.B) {
	for _, c := range readCorpus(b, "data", "quiver", "skyscraper.json") {
		b.Run(c.Name, func(b *testing.B) {
			for b.Loop() {
				must(quiver.Skyscraper(b.Context(), c.module, c.Kappa, nil))
			}
		})
	}
}

func benchmarkFiltration[E any](b *testing.B, r *quiver.Representation[E], theta, kappa []int64) {
	var result *quiver.Filtration[E]
	for b.Loop() {
		result = must(quiver.HarderNarasimhan(b.Context(), r, theta, kappa, nil))
	}
	if err := quiver.Verify(r, theta, kappa, result); err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(len(result.Factors)), "factors")
}

// BenchmarkGrid filters modules with 30 generators on a 20×20 grid.
func BenchmarkGrid(b *testing.B) {
	const side, generators = 20, 30
	for _, c := range []struct {
		name             string
		relations, terms int
	}{{"intervals", 60, 1}, {"sparse", 60, 3}, {"dense", 90, generators}, {"short-lived", 400, generators}} {
		b.Run(c.name, func(b *testing.B) {
			r := randomModule(planted.New(prime(2), 1), side, generators, 0, c.relations, c.terms)
			benchmarkFiltration(b, r, unit(side*side, 0), nil)
		})
	}
	b.Run("any-slope", func(b *testing.B) {
		s := planted.New(prime(2), 1)
		r := randomModule(s, side, generators, 1, 40, 3)
		benchmarkFiltration(b, r, randomWeights(s, side*side, -9, 9), randomWeights(s, side*side, 1, 3))
	})
}

func BenchmarkManyPaths(b *testing.B) { benchmarkFiltration(b, manyPaths(200), unit(201, 0), nil) }

// BenchmarkCloseSlopes is a hard case: the sum of two long Kronecker blocks whose slopes nearly tie.
func BenchmarkCloseSlopes(b *testing.B) {
	s := planted.New(prime(2), 1)
	blocks := []*quiver.Representation[uint64]{kroneckerBlock(s.Field, 20, 21), kroneckerBlock(s.Field, 21, 22)}
	benchmarkFiltration(b, hiddenSum(s, blocks), []int64{1, 0}, nil)
}

func BenchmarkRationalGrid(b *testing.B) {
	benchmarkFiltration(b, randomModule(planted.New(rationals, 1), 8, 8, 0, 16, 3), unit(64, 0), nil)
}
