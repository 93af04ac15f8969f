package linalg_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/cutoff"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/testutil"
)

type rationalMat = kernel.Mat[*big.Rat]

var q = kernel.New[*big.Rat](field.Rationals{}, nil)

// awkward draws entries of one kind: short, long, fractions, mostly zero, or
// multiples of the primes that are tried first.
func awkward(random *rand.Rand, rows, cols int) rationalMat {
	m, kind := q.Zeros(rows, cols), random.IntN(5)
	for k := range m.Data {
		value := big.NewRat(random.Int64N(199)-99, 1)
		switch {
		case kind == 1:
			value.Mul(value, big.NewRat(random.Int64(), 1))
		case kind == 2:
			value.Quo(value, big.NewRat(1+random.Int64N(12), 1))
		case kind == 3 && random.IntN(4) > 0:
			continue
		case kind == 4 && random.IntN(3) > 0:
			value.Mul(value, new(big.Rat).SetUint64(modular.Prime(random.IntN(2)).Modulus()))
		}
		m.Data[k] = value
	}
	return m
}

func drawMatrix(t *rapid.T, rows, cols int) (rationalMat, *rand.Rand) {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	if random.IntN(2) == 0 {
		return awkward(random, rows, cols), random
	}
	rank := random.IntN(min(rows, cols) + 1)
	return q.Product(awkward(random, rows, rank), awkward(random, rank, cols)), random
}

// same compares the parts of fractions, so that one not in lowest terms differs.
func same(a, b []*big.Rat) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Rat) bool { return x.String() == y.String() })
}

func TestDigitsAgreeWithEliminationInFractions(t *testing.T) {
	forceDigits(t)
	testutil.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(7, 11).Draw(t, "rows"), rapid.IntRange(7, 11).Draw(t, "cols")
		m, _ := drawMatrix(t, rows, cols)
		span := linalg.NewSpan(q, cols)
		span.Add(linalg.Vectors[*big.Rat]{Dense: m})
		want, null := span.Subspace(), linalg.NewSpan(q, cols)
		null.Add(linalg.Basis(q, linalg.Annihilator(q, want)))
		stored := linalg.Vectors[*big.Rat]{Dense: m}
		for _, v := range []linalg.Vectors[*big.Rat]{stored, {Sparse: linalg.AsSparse(q, stored)}} {
			for k, pair := range [][2]linalg.Subspace[*big.Rat]{
				{linalg.RowSpace(q, cols, linalg.From(v)), want},
				{linalg.Kernel(q, cols, linalg.From(v)), null.Subspace()},
			} {
				got, want := linalg.AsDense(q, linalg.Basis(q, pair[0])), linalg.AsDense(q, linalg.Basis(q, pair[1]))
				if !same(got.Data, want.Data) {
					t.Fatalf("subspace %d is %v, not %v", k, got.Data, want.Data)
				}
			}
			if rank := linalg.Rank(q, v); rank != want.Dim() {
				t.Fatalf("rank %d, not %d", rank, want.Dim())
			}
		}
	})
}

func TestSolveAgreesWithEliminationInFractions(t *testing.T) {
	forceDigits(t)
	testutil.Check(t, func(t *rapid.T) {
		cols := rapid.IntRange(7, 10).Draw(t, "cols")
		a, random := drawMatrix(t, cols+rapid.IntRange(0, 1).Draw(t, "surplus"), cols)
		b := awkward(random, a.Rows, random.IntN(4))
		if random.IntN(2) == 0 {
			b = q.Product(a, awkward(random, cols, b.Cols))
		}
		if random.IntN(3) == 0 {
			q.Scale(b.Data, new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(-7), big.NewInt(2501), nil)))
		}
		want := q.Zeros(cols, b.Cols)
		solvable := dense.Factor(q, q.Clone(a)).Solve(want, b)
		if got, solved := linalg.Solve(q, a, b); solved != solvable || solved && !same(got.Data, want.Data) {
			t.Fatalf("got %v, %v; want %v, %v", got.Data, solved, want.Data, solvable)
		}
	})
}

// plantedDet returns L·D·U for unit triangular L and U, and the product of the diagonal D.
func plantedDet(random *rand.Rand, diagonal []*big.Rat) (rationalMat, *big.Rat) {
	n, det := len(diagonal), big.NewRat(1, 1)
	lower, upper := q.Identity(n), q.Identity(n)
	for i, value := range diagonal {
		for j := range i {
			lower.Set(i, j, big.NewRat(random.Int64N(7)-3, 1))
			upper.Set(j, i, big.NewRat(random.Int64N(7)-3, 1))
		}
		q.Scale(lower.Row(i), value)
		det.Mul(det, value)
	}
	return q.Product(lower, upper), det
}

func TestDetOfPlantedProducts(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		m, want := plantedDet(random, awkward(random, 1, 20+random.IntN(12)).Data)
		if got := linalg.Det(q, m); got.Cmp(want) != 0 {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestCharPolyTakesTheValuesOfDeterminants(t *testing.T) {
	two := kernel.New[uint64](testutil.Must(field.NewGalois(2, 4)), nil)
	testutil.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 9).Draw(t, "n")
		m, random := drawMatrix(t, n, n)
		checkCharPoly(t, q, m)
		small := two.Zeros(n, n)
		for k := range small.Data {
			small.Data[k] = random.Uint64N(2) * random.Uint64N(3)
		}
		checkCharPoly(t, two, small)
	})
}

func checkCharPoly[E any](t *rapid.T, e *kernel.Engine[E], m kernel.Mat[E]) {
	coefficients := linalg.CharPoly(e, m)
	if len(coefficients) != m.Rows+1 {
		t.Fatalf("%d coefficients for order %d", len(coefficients), m.Rows)
	}
	for index := range coefficients {
		x, value := e.Element(uint64(index)), e.Zero()
		for _, coefficient := range slices.Backward(coefficients) {
			value = e.Add(e.Mul(value, x), coefficient)
		}
		shifted := e.Identity(m.Rows)
		e.Scale(shifted.Data, x)
		e.AddScaled(shifted.Data, m.Data, e.Neg(e.One()))
		if det := dense.Factor(e, shifted).Det(); !e.Equal(det, value) {
			t.Fatalf("at %v it is %v, and the determinant %v", x, value, det)
		}
	}
}

// forceDigits makes all lifting go digit by digit, until the test ends.
func forceDigits(t *testing.T) {
	before := cutoff.DigitsFrom
	t.Cleanup(func() { cutoff.DigitsFrom = before })
	cutoff.DigitsFrom = 1
}
