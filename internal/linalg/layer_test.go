package linalg_test

// Package modular is tested here, where one test binary serves both.

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/poly"
	"github.com/edmonds/edmonds/internal/testutil"
)

func TestLiftKeepsUnluckyPrimesApartAndStops(t *testing.T) {
	domain := modular.DomainOf(q.Field)
	want := new(big.Rat).SetFrac(new(big.Int).Lsh(big.NewInt(-3), 400), big.NewInt(1e18+9))
	calls := 0
	solve := func(m modular.Map) (modular.Image, modular.Outcome) {
		residue, _ := modular.Reduce(m, want)
		switch calls++; calls {
		case 2:
			return modular.Image{}, modular.Skip
		case 3:
			return modular.Image{Key: "unlucky", Residues: []uint64{residue / 2}}, modular.Solved
		case 60:
			return modular.Image{}, modular.Stop
		}
		return modular.Image{Residues: []uint64{residue}}, modular.Solved
	}
	right := func(_ string, guess []*big.Rat) bool { return guess[0].Cmp(want) == 0 }
	if outcome := modular.Lift(nil, domain, solve, right); outcome != modular.Solved {
		t.Errorf("outcome %v after %d primes", outcome, calls)
	}
	never := func(string, []*big.Rat) bool { return false }
	if outcome := modular.Lift(nil, domain, solve, never); outcome != modular.Stop || calls != 60 {
		t.Errorf("outcome %v after %d primes", outcome, calls)
	}
}

func TestRandomPrimesHaveTheirRoots(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, order := range []uint64{1, 2, 3, 12, 35, 840} {
		f := modular.RandomPrime(random, order)
		if p := f.Modulus(); p>>(modular.PrimeBits-1) != 1 || (p-1)%order != 0 {
			t.Fatalf("the prime for order %d is %d", order, p)
		}
		root, found := modular.RootOfUnity(f, order), uint64(1)
		for power := root; power != 1 && found <= order; power = f.Mul(power, root) {
			found++
		}
		if found != order {
			t.Errorf("the root for order %d has order %d", order, found)
		}
	}
	// π(2^50) − π(2^49), from sequence A007053 of the OEIS.
	const between = 33483379603407 - 17094432576778
	if count := modular.PrimeCount(1); count > between || count < 0.98*between {
		t.Errorf("the bound on the primes is %g, and there are %g", count, float64(between))
	}
}

func TestSupplyTakesTheLeastExtension(t *testing.T) {
	for _, c := range []struct {
		f        field.Field[uint64]
		elements uint64
		degree   int
	}{
		{testutil.Must(field.NewPrime(2)), 64, 6},
		{testutil.Must(field.NewPrime(2)), 65, 7},
		{testutil.Must(field.NewPrime(1<<61 - 1)), 1 << 62, 2},
		{testutil.Must(field.NewGalois(2, 2)), 17, 3},
		{testutil.Must(field.NewGalois(3, 4)), 1 << 40, 7},
	} {
		s := testutil.Must(modular.SupplyOf(c.f, c.elements))
		if s.Degree != c.degree || len(s.Modulus) != c.degree+1 || !poly.Irreducible[uint64](c.f, s.Modulus) {
			t.Errorf("%d elements over %v: degree %d and modulus %v", c.elements, c.f, s.Degree, s.Modulus)
		}
	}
	if s := testutil.Must(modular.SupplyOf(q.Field, 100)); s.Size() != 100 || s.Modulus != nil {
		t.Errorf("over Q: %g values and modulus %v", s.Size(), s.Modulus)
	}
}
