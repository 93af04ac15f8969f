package minor

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
)

var rationals = kernel.New[*big.Rat](field.Rationals{}, nil)

// product returns a matrix of rank at most inner, whose factors have entries of so many bits.
func product(random *rand.Rand, rows, inner, cols, bits int) kernel.Mat[*big.Rat] {
	factor := func(rows, cols int) kernel.Mat[*big.Rat] {
		m := rationals.Zeros(rows, cols)
		for range 2 * max(rows, cols) {
			value := big.NewRat(random.Int64N(2<<bits+1)-1<<bits, 1+random.Int64N(int64(1+bits%3)))
			m.Set(random.IntN(rows), random.IntN(cols), value)
		}
		return m
	}
	return rationals.Product(factor(rows, inner), factor(inner, cols))
}

func TestLargestAgreesWithEliminationInFractions(t *testing.T) {
	defer func(before int) { fewSides = before }(fewSides)
	for seed := range 40 {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		fewSides = []int{0, math.MaxInt}[seed%2]
		m := product(random, 1+random.IntN(50), 1+random.IntN(14), 1+random.IntN(50), []int{0, 1, 6, 17, 40}[seed%5])
		v, want := linalg.Vectors[*big.Rat]{Sparse: sparse.FromDense(rationals, m)}, dense.Factor(rationals, m).Rank
		found, quick := Largest(rationals, v, Options{}), Largest(rationals, v, Options{Quick: true})
		if found.Rank != want || quick.Rank != want || found.ErrorBound != 0 {
			t.Fatalf("seed %d: ranks %d and %d, want %d", seed, found.Rank, quick.Rank, want)
		}
		if _, err := Verify(rationals, v, want, found.Minor); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// twoRows returns the basis of the first column of a matrix with two rows, and
// with rows of ones below, so that the columns are the side to work on.
func twoRows(columns ...[2]*big.Int) *basis {
	a := &modular.Integers{Rows: len(columns) + 2, Cols: len(columns), Start: []int{0}}
	for i := range a.Rows {
		for j, column := range columns {
			a.Index, a.Value = append(a.Index, int32(j)), append(a.Value, column[min(i, 1)])
		}
		a.Start = append(a.Start, len(a.Index))
	}
	return newBasis(nil, a, &sparse.Minor{Pivots: []sparse.Pivot{{}}, Structural: 1})
}

// Every system here can be solved modulo both primes of the test, so only the
// length of a solution tells the true ones from the false.
func TestTheShortTestTrustsOnlyShortSolutions(t *testing.T) {
	n := big.NewInt
	p := new(big.Int).Mul(modular.Prime(0).Order(), modular.Prime(1).Order())
	// 1000·x = 1000·long and 1001·x = 1001·long − p hold modulo p, for x = long.
	long := new(big.Int).Quo(p, n(1001))
	b := twoRows([2]*big.Int{n(1000), n(1001)},
		[2]*big.Int{n(-7000), n(-7007)},
		[2]*big.Int{new(big.Int).Mul(n(1000), long), new(big.Int).Sub(new(big.Int).Mul(n(1001), long), p)},
		[2]*big.Int{n(1000 << 40), n(1001 << 40)})
	first, err := b.modulo(modular.Prime(0))
	if err != nil {
		t.Fatal(err)
	}
	// The false system is too long for two primes, so it is put in after they are chosen.
	test := b.newShortTest(first, pickRows(b.sides, []int{0, 0, 2}), n(1), 50)
	test.use(b.sides, n(1))
	if failed := test.failures(func() {}); len(test.images) != 2 || !slices.Equal(failed, []int{1}) {
		t.Errorf("with %d primes, the systems %v failed", len(test.images), failed)
	}
}

func TestAColumnThatOnlyManyPrimesSpanIsSeen(t *testing.T) {
	defer func(before int) { fewSides = before }(fewSides)
	one, near := big.NewInt(1), big.NewInt(1)
	for index := range 3 {
		near.Mul(near, modular.Prime(index).Order())
	}
	for _, fewSides = range []int{0, math.MaxInt} {
		for _, last := range []*big.Int{one, new(big.Int).Add(near, one)} {
			b := twoRows([2]*big.Int{one, one}, [2]*big.Int{one, one}, [2]*big.Int{one, last})
			if spans, err := b.spans(modular.Prime(0), func() {}); err != nil || spans != (last == one) {
				t.Errorf("with %v: %v, %v", last, spans, err)
			}
		}
	}
}

func TestTheDigestDependsOnEverything(t *testing.T) {
	draw := func(seed uint64, start int, index int32, value int64) uint64 {
		d := newDigest(seed, []int{0, start, 1}, []int32{index})
		d.addIntegers([]*big.Int{big.NewInt(value)})
		return d.random().Uint64()
	}
	draws := []uint64{draw(0, 0, 0, 1), draw(1, 0, 0, 1), draw(0, 1, 0, 1), draw(0, 0, 1, 1), draw(0, 0, 0, -1)}
	if draws[0] != draw(0, 0, 0, 1) || len(slices.Compact(slices.Sorted(slices.Values(draws)))) != len(draws) {
		t.Errorf("the draws are %v", draws)
	}
}

func TestVerifyRefusesForgeries(t *testing.T) {
	var values []*big.Rat
	for _, value := range []int64{1, 1, 0, 1, 1, 1, 0, 0, 1} { // of rank 2, with two equal columns
		values = append(values, big.NewRat(value, 1))
	}
	v := linalg.Vectors[*big.Rat]{Sparse: sparse.FromDense(rationals, kernel.Wrap(3, 3, values))}
	diagonal := []sparse.Pivot{{}, {Row: 1, Col: 1}, {Row: 2, Col: 2}, {Row: 3, Col: 3}}
	for _, c := range []struct {
		rank  int
		minor *sparse.Minor
		want  string
	}{
		{1, nil, "the rank is 2"},
		{1, &sparse.Minor{Pivots: diagonal[1:3]}, "2 pivots for a rank of 1"},
		{4, &sparse.Minor{Pivots: diagonal}, "outside"},
		{3, &sparse.Minor{Pivots: diagonal[:3]}, "singular"},
		{1, &sparse.Minor{Pivots: diagonal[:1]}, "remainder"},
	} {
		if _, err := Verify(rationals, v, c.rank, c.minor); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
	other := kernel.New[*big.Rat](unknownField{}, nil)
	if _, err := Verify(other, v, 2, &sparse.Minor{Pivots: diagonal[1:3]}); err == nil {
		t.Error("pivots were replayed over an unknown field")
	}
}

// unknownField has the elements of Q, and might have another arithmetic.
type unknownField struct{ field.Rationals }
