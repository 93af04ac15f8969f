package degdet_test

import (
	"testing"

	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
)

// BenchmarkDenseSkewOverQ is the random case of BenchmarkDenseSkew, with one-digit factors.
func BenchmarkDenseSkewOverQ(b *testing.B) {
	const n, vars = 101, 200
	source := planted.New(rationals, 1)
	a, costs := denseSkew(source, n, vars), randomCosts(source.Rand, vars, 1<<10)
	for b.Loop() {
		b.ReportMetric(float64(certified(b, a, costs, nil).Counts.Primes), "primes")
	}
}

// Dense input over Q runs in the coordinates of its costliest factors. A prime field does not.
func TestDenseInputOverQHasTheDegreeOfALargePrime(t *testing.T) {
	for seed := range uint64(3) {
		source := planted.New(rationals, seed)
		a, costs := denseSkew(source, 17, 30), randomCosts(source.Rand, 30, 1<<10)
		integers := integerSpace{n: 17, vars: 30}
		for term := range a.Terms() {
			integers.terms = append(integers.terms,
				matrix.Term[int64]{Var: term.Var, Row: term.Row, Col: term.Col, Coef: term.Coef.Num().Int64()})
		}
		expect(t, certified(t, a, costs, nil), certified(t, over(large, integers), costs, nil).Degree.Int64(), true)
	}
}
