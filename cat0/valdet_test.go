package cat0_test

import (
	"fmt"
	"math/big"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/cat0"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

func valDet(t fataler, a *matrix.Space[*big.Rat], p uint64, proximal bool) *cat0.ValDetResult {
	t.Helper()
	r, err := cat0.ValDet(background, a, p, &cat0.ValDetOptions{Proximal: proximal})
	if err != nil {
		t.Fatalf("ValDet: %v", err)
	}
	if err := cat0.VerifyValDet(a, p, r); err != nil {
		t.Fatalf("VerifyValDet: %v", err)
	}
	return r
}

func power(p uint64, k int) *big.Rat {
	r := new(big.Rat).SetInt(new(big.Int).Exp(new(big.Int).SetUint64(p), big.NewInt(int64(max(k, -k))), nil))
	if k < 0 {
		r.Inv(r)
	}
	return r
}

var somePrime = rapid.SampledFrom([]uint64{2, 2, 3, 5, 1<<64 - 59})

func TestValuation(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		p, k := somePrime.Draw(t, "p"), rapid.IntRange(-300, 300).Draw(t, "k")
		if got := testutil.Must(cat0.Valuation(rationals.Mul(power(p, k), big.NewRat(-77, 13)), p)); got != k {
			t.Fatalf("got %d", got)
		}
	})
}

// skewed returns an invertible matrix with powers of p in its determinant and denominators.
func skewed(s *planted.Source[*big.Rat], n int, p uint64) *matrix.Dense[*big.Rat] {
	diagonal := matrix.Identity(rationals, n)
	for i := range n {
		diagonal.Set(i, i, rationals.Mul(power(p, s.IntN(5)-1), big.NewRat(1, 1+s.Int64N(3))))
	}
	return s.Invertible(n).Mul(diagonal).Mul(s.Invertible(n))
}

func TestValDetOfOneMatrix(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		s, p := planted.New(rationals, rapid.Uint64().Draw(t, "seed")), somePrime.Draw(t, "p")
		n := s.IntN(5)
		m := skewed(s, n, p)
		if n > 0 && s.IntN(5) == 0 {
			m = s.OfRank(n, n, n-1)
		}
		a := testutil.Must(matrix.NewSpace(m))
		if s.IntN(2) == 0 {
			a = testutil.Must(matrix.NewAffineSpace(m))
		}
		r, want := valDet(t, a, p, s.IntN(2) == 0), testutil.Must(cat0.Valuation(m.Det(), p))
		if r.Valuation != want || r.Singular != (m.Rank() < n) {
			t.Fatalf("valuation %d and singular %t, want %d for\n%v", r.Valuation, r.Singular, want, m)
		}
	})
}

// The 3×3 skew matrix has determinant 0, but is nc-regular modulo every prime.
func TestValDetIsMultiplicative(t *testing.T) {
	skew := testutil.Must(matio.Parse("0, x, y\n-x, 0, z\n-y, -z, 0", rationals))
	testutil.Check(t, func(t *rapid.T) {
		s, p := planted.New(rationals, rapid.Uint64().Draw(t, "seed")), somePrime.Draw(t, "p")
		left, right := skewed(s, 3, p), skewed(s, 3, p)
		want := testutil.Must(cat0.Valuation(left.Mul(right).Det(), p))
		if r := valDet(t, testutil.Must(skew.Transform(left, right)), p, s.IntN(2) == 0); r.Valuation != want {
			t.Fatalf("valuation %d, want %d", r.Valuation, want)
		}
	})
}

func TestValDetAtItsBound(t *testing.T) {
	if r := valDet(t, testutil.Must(matio.Parse("1024*x", rationals)), 2, false); r.Valuation != 10 || r.Bound != 10 {
		t.Errorf("valuation %d and bound %d, want 10 and 10", r.Valuation, r.Bound)
	}
}

func TestValDetOfHiddenBlock(t *testing.T) {
	a := planted.New(rationals, 3).HiddenBlock(5, 5, 3, 3, 3)
	for _, p := range []uint64{2, 3, wordPrime} {
		if !valDet(t, a, p, false).Singular || !valDet(t, a, p, true).Singular {
			t.Errorf("regular for p = %d", p)
		}
	}
}

func TestValDetOnCorpus(t *testing.T) {
	for _, row := range testutil.Table(t, testutil.Corpus(t, "cases", "ranks.tsv")) {
		if row["field"] != "Q" {
			continue
		}
		a := readCase(t, row["file"], rationals)
		n, cols := a.Dims()
		if n != cols || n > 16 || n > 10 && testing.Short() {
			continue
		}
		for _, p := range []uint64{2, 65521} {
			t.Run(fmt.Sprint(row["file"], "/", p), func(t *testing.T) {
				r := valDet(t, a, p, p > 2 || n <= 10)
				if want := testutil.Must(strconv.Atoi(row["ncrank"])) < n; r.Singular != want {
					t.Errorf("singular %t, want %t", r.Singular, want)
				}
				t.Log(r.Steps, "steps")
			})
		}
	}
}

func BenchmarkValDetSingular(b *testing.B) {
	a := planted.New(rationals, 1).HiddenBlock(16, 16, 3, 8, 9)
	for _, p := range []uint64{2, wordPrime} {
		b.Run(fmt.Sprint("p=", p), func(b *testing.B) {
			for b.Loop() {
				testutil.Must(cat0.ValDet(background, a, p, nil))
			}
		})
	}
}
