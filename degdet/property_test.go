package degdet_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func drawRandom(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
}

// userRationals is an infinite field that no fast path knows.
type userRationals struct{ field.Rationals }

func (userRationals) String() string { return "my Q" }

func TestAgreesWithBlowUp(t *testing.T) {
	agreesWithBlowUp(t, large, large, 5)
	agreesWithBlowUp(t, prime(2), galois(2, 16), 4)
	agreesWithBlowUp(t, galois(3, 2), galois(3, 10), 4)
	agreesWithBlowUp(t, rationals, large, 5)
	agreesWithBlowUp(t, field.Field[testutil.Residue](testutil.UserField{P: 3}), galois(3, 10), 3)
	agreesWithBlowUp(t, field.Field[*big.Rat](userRationals{}), large, 3)
}

// agreesWithBlowUp checks Lemma 4.2 in a large field of f's characteristic.
func agreesWithBlowUp[E any](t *testing.T, f field.Field[E], oracle field.Field[uint64], largest int) {
	t.Run(f.String(), func(t *testing.T) {
		testutil.Check(t, func(t *rapid.T) {
			random := drawRandom(t)
			s := randomSpace(random, 1+random.IntN(largest), random.IntN(8))
			costs, d := randomCosts(random, s.vars, 6), max(1, s.n-1)
			degree, exists := interpolatedDegree(oracle, s, costs, d)
			for _, method := range methods[:2] {
				expect(t, certified(t, over(f, s), costs, &degdet.Options{Method: method, Vertex: true}), degree/int64(d), exists)
			}
		})
	})
}

func TestExceedsTheCommutativeDegree(t *testing.T) {
	random, finite, infinite := rand.New(rand.NewPCG(1, 1)), 0, 0
	for trial := range 12 {
		// Two heavy triangles, with light edges between them or without.
		s := integerSpace{n: 6, vars: 6 + trial%3}
		costs := randomCosts(random, s.vars, 3)
		for k, edge := range [][2]int{{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 5}}[:s.vars] {
			s.terms = append(s.terms, matrix.Term[int64]{Var: k, Row: edge[0], Col: edge[1], Coef: 1},
				matrix.Term[int64]{Var: k, Row: edge[1], Col: edge[0], Coef: -1})
			costs[k] -= 3 * int64(k/6)
		}
		result := certified(t, planted.New(large, 1).Hide(over(large, s)), costs, nil)
		degree, exists := interpolatedDegree(large, s, costs, 5)
		expect(t, result, degree/5, exists)
		if commutative, nonzero := interpolatedDegree(large, s, costs, 1); !nonzero {
			infinite++
		} else if commutative < degree/5 {
			finite++
			if result.Witness.Size == 1 {
				t.Errorf("a scalar witness, though deg det = %d and deg Det = %v", commutative, result.Degree)
			}
		}
	}
	if finite == 0 || infinite == 0 {
		t.Errorf("%d finite and %d infinite gaps between the degrees", finite, infinite)
	}
}

// A change of bases keeps the degree, but takes a graph through the general method.
func TestHiddenGraphs(t *testing.T) {
	hiddenGraphs(t, large, 24, 30)
	hiddenGraphs(t, prime(2), 12, 20)
	hiddenGraphs(t, rationals, 8, 12)
	hiddenGraphs(t, field.Field[testutil.Residue](testutil.UserField{P: 101}), 7, 10)
}

func hiddenGraphs[E any](t *testing.T, f field.Field[E], largest, trials int) {
	source := planted.New(f, 2)
	for trial := range trials {
		n := 2 + source.IntN(largest-1)
		edges := randomEdges(source.Rand, n, 4*n)
		a := testutil.Must(matrix.Tutte(f, n, edges))
		if trial%2 == 0 {
			a = testutil.Must(matrix.Bipartite(f, n, n, edges))
		}
		hidden := source.Hide(a)
		if trial%3 == 0 {
			// A sparse change keeps the factors sparse.
			shear := matrix.Identity(f, n)
			for range n / 2 {
				shear.Set(0, 1+source.IntN(n-1), source.Nonzero())
			}
			hidden = testutil.Must(a.Transform(shear, shear.Transpose()))
		}
		costs := randomCosts(source.Rand, len(edges), 2<<source.IntN(20))
		for _, method := range methods[:2] {
			opts := &degdet.Options{Method: method, Vertex: true}
			if plain, general := certified(t, a, costs, opts), certified(t, hidden, costs, opts); plain.Degree.Cmp(general.Degree) != 0 {
				t.Fatalf("%v, %v: degree %v, and %v in other bases", f, method, plain.Degree, general.Degree)
			}
		}
	}
}

func TestAnyCosts(t *testing.T) {
	extremes := []int64{math.MinInt64, math.MinInt64 + 1, -1, 0, 1, math.MaxInt64 - 1, math.MaxInt64}
	source := planted.New(large, 3)
	// The entries of a 2×2 matrix: the degree is the heavier diagonal.
	a := testutil.Must(matrix.Bipartite(large, 2, 2, [][2]int{{0, 0}, {1, 1}, {0, 1}, {1, 0}}))
	for trial := range 90 {
		costs := make([]int64, 4)
		for k := range costs {
			costs[k] = extremes[source.IntN(len(extremes))]
		}
		sum := func(k int) *big.Int { return new(big.Int).Add(big.NewInt(costs[k]), big.NewInt(costs[k+1])) }
		want, space := slices.MaxFunc([]*big.Int{sum(0), sum(2)}, (*big.Int).Cmp), a
		if trial%2 == 0 {
			space = source.Hide(a)
		}
		if got := certified(t, space, costs, &degdet.Options{Method: methods[trial%3], Vertex: true}); got.Degree.Cmp(want) != 0 {
			t.Fatalf("costs %v: degree %v, want %v", costs, got.Degree, want)
		}
	}
}

func TestRoundingBoundsThePhases(t *testing.T) {
	rounds(t, large)
	rounds(t, rationals)
}

func rounds[E any](t *testing.T, f field.Field[E]) {
	const bits = 3000
	random, regular := rand.New(rand.NewPCG(4, 4)), 0
	for range 20 {
		a := over(f, randomSpace(random, 2+random.IntN(3), 2+random.IntN(4)))
		// The high parts often tie, so the low parts matter.
		costs := make([]*big.Int, a.Vars())
		for k := range costs {
			costs[k] = new(big.Int).Lsh(big.NewInt(random.Int64N(3)-1), bits)
			costs[k].Add(costs[k], big.NewInt(random.Int64()))
		}
		plain := testutil.Must(degdet.ComputeBig(background, a, costs, &degdet.Options{Method: degdet.Descent}))
		result := testutil.Must(degdet.ComputeBig(background, a, costs, &degdet.Options{Method: degdet.StronglyPolynomial, Vertex: true}))
		if err := degdet.VerifyBig(a, costs, result); err != nil || result.Degree.Cmp(plain.Degree) != 0 {
			t.Fatalf("degree %v, want %v: %v", result.Degree, plain.Degree, err)
		}
		if result.Counts.Phases > bits/10 {
			t.Errorf("%d phases for costs of %d bits", result.Counts.Phases, bits)
		}
		if !result.Singular {
			regular++
		}
	}
	if regular < 10 {
		t.Errorf("only %d spaces were regular", regular)
	}
}

func TestStepsOfEachMethod(t *testing.T) {
	const n = 9
	source := planted.New(large, 5)
	a, costs := denseSkew(source, n, 16), randomCosts(source.Rand, 16, 1<<60)
	if counts := certified(t, a, costs, nil).Counts; counts.Phases != 60 || counts.Steps == 0 || counts.Steps > n*counts.Phases {
		t.Errorf("scaling: %+v", counts)
	}
	// Steps of length one would number about 2^60.
	if counts := certified(t, a, costs, &degdet.Options{Method: degdet.Descent}).Counts; counts.Phases != 1 || counts.Steps > n*n {
		t.Errorf("descent: %+v", counts)
	}
}

func TestUnluckyPrimes(t *testing.T) {
	// Modulo the three primes that are tried first, there is a pole, the space is
	// singular, and the degree is too low.
	p := func(index int) *big.Rat { return new(big.Rat).SetUint64(modular.Prime(index).Modulus()) }
	one := big.NewRat(1, 1)
	a := testutil.Must(matrix.NewSparseSpace(rationals, 3, 3, 3, []matrix.Term[*big.Rat]{
		{Var: 0, Row: 0, Col: 0, Coef: one}, {Var: 0, Row: 0, Col: 1, Coef: one},
		{Var: 0, Row: 1, Col: 0, Coef: one}, {Var: 0, Row: 1, Col: 1, Coef: new(big.Rat).Add(one, p(2))},
		{Var: 1, Row: 1, Col: 1, Coef: new(big.Rat).Inv(p(0))}, {Var: 2, Row: 2, Col: 2, Coef: p(1)},
	}))
	result := certified(t, a, []int64{10, 1, 5}, &degdet.Options{Vertex: true})
	if expect(t, result, 25, true); result.Counts.Primes < 4 {
		t.Errorf("only %d primes", result.Counts.Primes)
	}
}

func TestLongRationals(t *testing.T) {
	source := planted.New(rationals, 6)
	a, costs := denseSkew(source, 5, 7), randomCosts(source.Rand, 7, 50)
	change := matrix.Identity(rationals, 5)
	for k := range 25 {
		change.Set(k/5, k%5, big.NewRat(source.Int64(), 1+source.Int64N(1000)))
	}
	result := certified(t, testutil.Must(a.Transform(change, change)), costs, nil)
	if expect(t, result, certified(t, a, costs, nil).Degree.Int64(), true); result.Counts.Primes < 3 {
		t.Errorf("only %d primes", result.Counts.Primes)
	}
}

// In plain echelon form these entries have about 800 bits, and need 33 primes.
func TestDenseProofOverQIsShort(t *testing.T) {
	const n, vars = 25, 48
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() *matrix.Dense[*big.Rat] {
		vector := matrix.NewDense(rationals, n, 1, nil)
		for i := range n {
			vector.Set(i, 0, big.NewRat(random.Int64N(7)-3, 1))
		}
		return vector
	}
	mats := make([]*matrix.Dense[*big.Rat], vars)
	for k := range mats {
		product := draw().Mul(draw().Transpose())
		mats[k] = product.Sub(product.Transpose())
	}
	a, costs := testutil.Must(matrix.NewSpace(mats...)), randomCosts(random, vars, 1<<60)
	result, longest := certified(t, a, costs, &degdet.Options{Method: degdet.Descent}), 0
	for k := range n * n {
		longest = max(longest, result.S.At(k/n, k%n).Num().BitLen(), result.T.At(k/n, k%n).Num().BitLen())
	}
	if longest > 8*n || result.Counts.Primes > 12 {
		t.Errorf("entries of %d bits, from %d primes", longest, result.Counts.Primes)
	}
}

func TestSeedChangesOnlyTheWitness(t *testing.T) {
	source := planted.New(large, 7)
	a, costs := denseSkew(source, 7, 9), randomCosts(source.Rand, 9, 100)
	integers := cmp.Comparer(func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
	first := certified(t, a, costs, &degdet.Options{Seed: 1})
	if diff := cmp.Diff(first, certified(t, a, costs, &degdet.Options{Seed: 1, Workers: 1}), integers); diff != "" {
		t.Errorf("equal seeds: %s", diff)
	}
	second := certified(t, a, costs, &degdet.Options{Seed: 2})
	if cmp.Equal(first.Witness, second.Witness) {
		t.Error("the seed has no effect")
	}
	second.Witness = first.Witness
	if diff := cmp.Diff(first, second, integers); diff != "" {
		t.Errorf("other seeds: %s", diff)
	}
}
