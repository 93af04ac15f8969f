package field_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/field/fieldtest"
	"github.com/edmonds/edmonds/internal/testutil"
)

// edgePrimes lie on both sides of the sizes at which the arithmetic changes.
var edgePrimes = []uint64{2, 3, 7, 65537, 1<<31 - 1, 1<<32 - 5, 1<<32 + 15, 1<<61 - 1, 1<<63 - 25, 1<<63 + 29, 1<<64 - 59}

func prime(p uint64) *field.Prime { return testutil.Must(field.NewPrime(p)) }

func wide(n uint64) *big.Int { return new(big.Int).SetUint64(n) }

func TestPrimeLaws(t *testing.T) {
	for _, p := range edgePrimes {
		fieldtest.Check(t, prime(p))
		if got := prime(p).Modulus(); got != p {
			t.Errorf("the modulus of GF(%d) is %d", p, got)
		}
	}
}

func TestPrimality(t *testing.T) {
	// The least strong pseudoprimes to the first 1 to 11 prime bases (OEIS A014233).
	candidates := []uint64{2047, 1373653, 25326001, 3215031751, 2152302898747, 3474749660383, 341550071728321, 3825123056546413051}
	for i := range uint64(3000) {
		candidates = append(candidates, i, 1<<32-1500+i, 1<<63-1500+i, math.MaxUint64-i)
	}
	for _, n := range candidates {
		_, err := field.NewPrime(n)
		if want := wide(n).ProbablyPrime(0); (err == nil) != want || !want && !errors.Is(err, field.ErrComposite) {
			t.Errorf("NewPrime(%d): error %v, but prime is %v", n, err, want)
		}
	}
}

func TestPrimeAgainstBigInt(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		p := rapid.SampledFrom(edgePrimes).Draw(t, "edge")
		if rapid.Bool().Draw(t, "random") {
			p = max(2, rapid.Uint64().Draw(t, "start")*0x9e3779b97f4a7c15>>rapid.IntRange(0, 60).Draw(t, "shift"))
			for !wide(p).ProbablyPrime(0) {
				p--
			}
		}
		f := prime(p)
		values := []uint64{0, 1, p / 2, p - 2, p - 1}
		for _, x := range rapid.SliceOfN(rapid.Uint64(), 12, 12).Draw(t, "values") {
			if x *= 0x9e3779b97f4a7c15; f.Element(x) != x%p {
				t.Fatalf("Element(%d) = %d modulo %d", x, f.Element(x), p)
			}
			values = append(values, x%p)
		}
		for _, a := range values {
			for _, b := range values {
				check := func(name string, got uint64, want *big.Int) {
					if got != want.Mod(want, wide(p)).Uint64() {
						t.Fatalf("%s(%d, %d) = %d modulo %d, want %v", name, a, b, got, p, want)
					}
				}
				check("Add", f.Add(a, b), new(big.Int).Add(wide(a), wide(b)))
				check("Sub", field.Sub(f, a, b), new(big.Int).Sub(wide(a), wide(b)))
				check("Mul", f.Mul(a, b), new(big.Int).Mul(wide(a), wide(b)))
				if a == b && a != 0 {
					check("Inv", f.Inv(a), new(big.Int).ModInverse(wide(a), wide(p)))
				}
			}
		}
	})
}

func TestPrimeParse(t *testing.T) {
	f := prime(7)
	for text, want := range map[string]uint64{"10": 3, "-1": 6, " +8 ": 1, "1/2": 4, "0.5": 4, "14/7": 2, "100000000000000000000": 2} {
		if got, err := f.Parse(text); got != want || err != nil {
			t.Errorf("Parse(%q) = %d, %v, want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "t", "1/7", "0x10"} {
		if _, err := f.Parse(text); !errors.Is(err, field.ErrElement) {
			t.Errorf("Parse(%q): error %v", text, err)
		}
	}
}
