package wong_test

import (
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/wong"
)

const wordPrime = 1<<61 - 1

// hiddenMatroids returns an n×n space that 2n hidden rank-one matrices span. Each
// coefficient mixes so many of them. The search starts from rank 0, and with a
// small band it gains little rank in a step.
func hiddenMatroids[E any](f field.Field[E], n, band int) *matrix.Space[E] {
	s, m := planted.New(f, 1), 2*n
	weights := matrix.Identity(f, m)
	for i := range m {
		for j := i + 1; j < min(m, i+band); j++ {
			weights.Set(i, j, s.Nonzero())
		}
	}
	return s.Hide(mix(must(matrix.RankOne(thin(s, n, m, 2), thin(s, n, m, 2))), weights))
}

func hiddenPath[E any](f field.Field[E], n int) *matrix.Space[E] {
	s := planted.New(f, 1)
	return s.Hide(mix(path(f, n), s.Dense(2*n, n)))
}

func hiddenUpper[E any](f field.Field[E], n, dead int) *matrix.Space[E] {
	s := planted.New(f, 1)
	return s.Hide(must(matrix.NewSpace(upper(s, n, 5, dead)...)))
}

// measure times solve, and then verifies its last answer.
func measure[E, R any](b *testing.B, a *matrix.Space[E], verify func(*matrix.Space[E], R) error, solve func(*matrix.Space[E]) (R, error)) {
	var result R
	for b.Loop() {
		result = must(solve(a))
	}
	if err := verify(a, result); err != nil {
		b.Fatal(err)
	}
}

func measureMaxRank[E any](b *testing.B, a *matrix.Space[E]) {
	measure(b, a, wong.Verify[E], func(a *matrix.Space[E]) (*wong.Result[E], error) { return wong.MaxRank(background, a, nil) })
}

func measureNonsingular[E any](b *testing.B, a *matrix.Space[E]) {
	measure(b, a, wong.VerifyDecision[E], func(a *matrix.Space[E]) (*wong.Decision[E], error) { return wong.Nonsingular(background, a, nil) })
}

func BenchmarkMaxRank(b *testing.B) {
	f := prime(wordPrime)
	b.Run("n=100,m=200,pairs", func(b *testing.B) { measureMaxRank(b, hiddenMatroids(f, 100, 2)) })
	b.Run("n=100,m=200,mixed", func(b *testing.B) { measureMaxRank(b, hiddenMatroids(f, 100, 200)) })
	b.Run("n=100,m=200,path", func(b *testing.B) { measureMaxRank(b, hiddenPath(f, 100)) })
	b.Run("n=50,m=100,Q", func(b *testing.B) { measureMaxRank(b, hiddenMatroids(rationals, 50, 2)) })
}

func BenchmarkNonsingular(b *testing.B) {
	f := prime(wordPrime)
	b.Run("n=200,m=5,regular", func(b *testing.B) { measureNonsingular(b, hiddenUpper(f, 200, -1)) })
	b.Run("n=200,m=5,singular", func(b *testing.B) { measureNonsingular(b, hiddenUpper(f, 200, 150)) })
	b.Run("n=50,m=5,singular,Q", func(b *testing.B) { measureNonsingular(b, hiddenUpper(rationals, 50, 30)) })
}

func BenchmarkTriangularizable(b *testing.B) {
	a := hiddenUpper(prime(wordPrime), 200, -1)
	at := must(wong.Nonsingular(background, a, nil)).Point
	measure(b, a, wong.VerifyTriangular[uint64], func(a *matrix.Space[uint64]) (*wong.Triangular[uint64], error) {
		return wong.Triangularizable(background, a, at, nil, nil)
	})
}
