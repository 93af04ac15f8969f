package field_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/field/fieldtest"
	"github.com/edmonds/edmonds/internal/testutil"
)

func galois(p uint64, k int) *field.Galois { return testutil.Must(field.NewGalois(p, k)) }

// edgeGalois returns the smallest and largest fields for each kind of arithmetic.
func edgeGalois() []*field.Galois {
	return []*field.Galois{
		galois(2, 1), galois(7, 1), galois(1<<64-59, 1),
		galois(2, 2), galois(2, 3), galois(2, 8), galois(2, 16), galois(3, 2), galois(3, 10), galois(251, 2),
		galois(2, 17), galois(2, 32), galois(2, 63),
		galois(257, 2), galois(1<<32-5, 2), galois(3, 11), galois(3, 40), galois(2642239, 3), galois(65521, 4),
	}
}

func TestGaloisLaws(t *testing.T) {
	for _, f := range edgeGalois() {
		t.Run(f.String(), func(t *testing.T) { fieldtest.Check(t, f) })
	}
}

// Saved certificates depend on these moduli. They were computed from the
// documented rule with the irreducibility test of SymPy 1.14.
func TestGaloisModulusIsFrozen(t *testing.T) {
	for _, c := range []struct {
		p    uint64
		k    int
		want string
	}{
		{7, 1, "t"},
		{2, 2, "t^2+t+1"},
		{2, 8, "t^8+t^4+t^3+t+1"},
		{2, 16, "t^16+t^5+t^3+t+1"},
		{2, 32, "t^32+t^7+t^3+t^2+1"},
		{2, 63, "t^63+t+1"},
		{3, 2, "t^2+1"},
		{3, 5, "t^5+t^3+t+1"},
		{3, 40, "t^40+t^4+t^3+1"},
		{5, 27, "t^27+t+1"},
		{7, 3, "t^3+t+1"},
		{251, 8, "t^8+t^4+t^3+t+1"},
		{65521, 4, "t^4+t^2+t+2"},
		{65519, 4, "t^4+2*t^2+2*t+1"},
		{2642231, 3, "t^3+2*t+2"},
		{2147483647, 2, "t^2+1"},
		{4294967291, 2, "t^2+1"},
	} {
		got := testutil.Must(field.NewExtension(prime(c.p), galois(c.p, c.k).Modulus())).String()
		if want := fmt.Sprintf("GF(%d)[t]/(%s)", c.p, c.want); got != want {
			t.Errorf("GF(%d^%d) is %s, want %s", c.p, c.k, got, want)
		}
	}
}

// The rule is quick because it stops after few candidates, even for the largest
// prime of each degree, and for primes with no irreducible binomial.
func TestGaloisModulusIsSmall(t *testing.T) {
	for k := 2; k < 64; k++ {
		p := uint64(math.Pow(2, 64/float64(k)))
		for found := 0; found < 3 && p > 1; p-- {
			f, err := field.NewGalois(p, k)
			if err != nil {
				continue
			}
			found++
			if m := f.Modulus(); len(m) != k+1 || m[k] != 1 || slices.Max(m) > 8 {
				t.Errorf("%v has the modulus %v", f, m)
			}
		}
	}
}

func TestGaloisAgainstExtension(t *testing.T) {
	for _, f := range edgeGalois() {
		reference := testutil.Must(field.NewExtension(prime(f.Characteristic().Uint64()), f.Modulus()))
		digits, last := reference.Element, f.Order().Uint64()-1
		element := rapid.OneOf(rapid.Just(last), rapid.Map(rapid.Uint64(), func(x uint64) uint64 { return f.Element(x * 0x9e3779b97f4a7c15) }))
		testutil.Check(t, func(t *rapid.T) {
			a, b := element.Draw(t, "a"), element.Draw(t, "b")
			check := func(name string, got uint64, want []uint64) {
				if got > last || !reference.Equal(digits(got), want) {
					t.Fatalf("%v: %s gives %d, want the digits %v", f, name, got, want)
				}
			}
			check("Add", f.Add(a, b), reference.Add(digits(a), digits(b)))
			check("Mul", f.Mul(a, b), reference.Mul(digits(a), digits(b)))
			check("Neg", f.Neg(a), reference.Neg(digits(a)))
			if a != 0 {
				check("Inv", f.Inv(a), reference.Inv(digits(a)))
			}
		})
	}
}

// The products are the examples of FIPS 197, section 4.2.
func TestGaloisIsAES(t *testing.T) {
	if f := galois(2, 8); f.Mul(0x57, 0x83) != 0xc1 || f.Mul(0x57, 0x13) != 0xfe {
		t.Error("GF(2^8) is not the field of AES")
	}
}

func TestGaloisIsCached(t *testing.T) {
	first := galois(2, 16)
	first.Modulus()[0] = 0
	if second := galois(2, 16); second != first || second.Modulus()[0] != 1 {
		t.Error("a small field was built twice, or its modulus was changed from outside")
	}
}

func TestGaloisErrors(t *testing.T) {
	for _, c := range []struct {
		p    uint64
		k    int
		want error
	}{
		{4, 2, field.ErrComposite}, {1, 2, field.ErrComposite}, {0, 1, field.ErrComposite},
		{2, 0, field.ErrDegree}, {2, -1, field.ErrDegree},
		{2, 64, field.ErrTooLarge}, {3, 41, field.ErrTooLarge}, {1<<32 + 15, 2, field.ErrTooLarge}, {2, math.MaxInt, field.ErrTooLarge},
	} {
		if _, err := field.NewGalois(c.p, c.k); !errors.Is(err, c.want) {
			t.Errorf("NewGalois(%d, %d): error %v, want %v", c.p, c.k, err, c.want)
		}
	}
}

func TestGaloisText(t *testing.T) {
	f := galois(3, 2) // t² = −1
	for text, want := range map[string]string{
		"0": "0", "5": "2", "t": "t", "1 + 2 t": "2*t+1", "-t": "2*t", "t^2": "2", "t+t": "2*t",
		"1/2*t": "2*t", "t ^ 0": "1", "t^18446744073709551615": "2*t",
	} {
		if got, err := f.Parse(text); err != nil || f.Format(got) != want {
			t.Errorf("Parse(%q) = %s, %v, want %s", text, f.Format(got), err, want)
		}
	}
	for _, text := range []string{"", "+", "t+", "t++1", "x", "t2", "t^", "t^-1", "t*t", "*t", "1/t", "(t", "t)", "1 1", "t^99999999999999999999", "1/3"} {
		if _, err := f.Parse(text); !errors.Is(err, field.ErrElement) {
			t.Errorf("Parse(%q): error %v", text, err)
		}
	}
}

func TestWordFieldsDoNotAllocate(t *testing.T) {
	fields := []field.Field[uint64]{prime(7), prime(1<<64 - 59)}
	for _, f := range edgeGalois() {
		fields = append(fields, f)
	}
	for _, f := range fields {
		a := f.Element(f.Order().Uint64() - 1)
		if n := testing.AllocsPerRun(5, func() {
			sink = field.Sub(f, f.Add(f.Mul(a, a), f.Inv(a)), f.Neg(field.FromInt(f, -1000)))
			if !field.Same(f, f) {
				t.Errorf("%v is not itself", f)
			}
		}); n > 0 {
			t.Errorf("%v: %v allocations", f, n)
		}
	}
}
