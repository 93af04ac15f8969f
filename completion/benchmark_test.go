package completion_test

import (
	"math/rand/v2"
	"testing"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

// BenchmarkSATLIB reads, reduces, solves and checks.
func BenchmarkSATLIB(b *testing.B) {
	for _, name := range []string{"uf20-01", "uf20-02"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				solveCorpus(b, name, 728)
			}
		})
	}
}

// BenchmarkPlanted has n = 8, m = 15 and rank 2 over GF(16).
func BenchmarkPlanted(b *testing.B) {
	for seed := uint64(1); b.Loop(); seed++ {
		a := plant(gf16, seed, 8, 15, 2)
		expectRank(b, a, testutil.Must(completion.MinRank(ctx, a, nil)), 2)
	}
}

func BenchmarkMaxCompletion(b *testing.B) {
	const n = 500
	d := drawer[uint64]{gf2, rand.New(rand.NewPCG(1, 1))}
	var terms []matrix.Term[uint64]
	for v := range 2 * n {
		terms = append(terms,
			matrix.Term[uint64]{Var: v, Row: d.IntN(n), Col: d.IntN(n), Coef: 1},
			matrix.Term[uint64]{Var: matrix.Constant, Row: d.IntN(n), Col: d.IntN(n), Coef: 1})
	}
	a := d.shuffled(n, n, 2*n, terms)
	for b.Loop() {
		testutil.Must(completion.MaxCompletion(ctx, a, nil))
	}
}

func BenchmarkMinSeries(b *testing.B) {
	f := galois(65521, 1)
	coefficients := planted.New(f, 1).Elements(1<<11 - 1)
	for b.Loop() {
		testutil.Must(completion.MinSeries(ctx, f, 2, coefficients, nil))
	}
}
