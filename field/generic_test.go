package field_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
)

// disguised hides a field's type, and so its fast paths.
type disguised[E any] struct{ field.Field[E] }

func checkFunctions[E any](t *testing.T, f field.Field[E]) {
	plain := disguised[E]{f}
	same := func(name string, got, want E) {
		t.Helper()
		if !f.Equal(got, want) {
			t.Errorf("%v: %s gives %s, want %s", f, name, f.Format(got), f.Format(want))
		}
	}
	a := f.Add(f.Element(10), testutil.Must(field.FromRat(f, big.NewRat(-2, 11))))
	sum, power := f.Zero(), f.One()
	for n := range int64(20) {
		same("FromInt", field.FromInt(f, n), sum)
		same("FromInt", field.FromInt(f, -n), f.Neg(sum))
		same("Pow", field.Pow(f, a, big.NewInt(n)), power)
		same("Pow", field.Pow(f, a, big.NewInt(-n)), f.Inv(power))
		same("Sub", f.Add(field.Sub(f, sum, power), power), sum)
		sum, power = f.Add(sum, f.One()), f.Mul(power, a)
	}
	same("Pow", field.Pow(f, f.Zero(), new(big.Int)), f.One())
	for _, n := range []int64{math.MinInt64, math.MaxInt64} {
		same("FromInt", field.FromInt(f, n), field.FromInt(plain, n))
	}
	r := testutil.Must(q.Parse("-1000000000000000000000000000001/121"))
	want := f.Neg(f.Add(field.Pow(f, field.FromInt(f, 10), big.NewInt(30)), f.One()))
	for _, g := range []field.Field[E]{f, plain} {
		same("FromRat", f.Mul(testutil.Must(field.FromRat(g, r)), field.FromInt(f, 121)), want)
	}
	refused := []*big.Rat{nil}
	if p := f.Characteristic(); p.Sign() > 0 {
		refused = append(refused, new(big.Rat).SetFrac(big.NewInt(1), p))
	}
	for _, r := range refused {
		if _, err := field.FromRat(f, r); !errors.Is(err, field.ErrElement) {
			t.Errorf("%v: FromRat(%v): error %v", f, r, err)
		}
	}
}

func TestFunctions(t *testing.T) {
	checkFunctions(t, q)
	checkFunctions(t, prime(7))
	checkFunctions(t, prime(1<<64-59))
	checkFunctions(t, galois(2, 8))
	checkFunctions(t, galois(3, 20))
	checkFunctions(t, testutil.UserField{P: 13})
	checkFunctions(t, extend(q, "1", "0", "1"))
	checkFunctions(t, extend(testutil.UserField{P: 7}, "1", "0", "1"))
}

// shifted embeds a Prime but stores x as x + 1.
type shifted struct{ *field.Prime }

func (f shifted) Zero() uint64           { return 1 }
func (f shifted) One() uint64            { return 2 }
func (f shifted) Add(a, b uint64) uint64 { return (a + b + 6) % 7 }
func (f shifted) Neg(a uint64) uint64    { return (9 - a) % 7 }
func (f shifted) String() string         { return "shifted" }

func TestEmbeddingTakesNoFastPath(t *testing.T) {
	f := shifted{prime(7)}
	if field.FromInt(f, 3) != 4 || field.Sub(f, 5, 5) != 1 || field.Same(f, prime(7)) {
		t.Error("the arithmetic of the embedded field was used")
	}
}

func TestSame(t *testing.T) {
	for _, c := range []struct {
		f, g field.Field[uint64]
		want bool
	}{
		{prime(7), prime(7), true}, {prime(7), prime(5), false}, {prime(7), galois(7, 1), true}, {prime(7), galois(7, 2), false},
		{galois(257, 2), galois(257, 2), true}, {disguised[uint64]{prime(7)}, prime(7), true}, {nil, prime(7), false}, {nil, nil, true},
	} {
		if field.Same(c.f, c.g) != c.want || field.Same(c.g, c.f) != c.want {
			t.Errorf("Same(%v, %v) is not %v", c.f, c.g, c.want)
		}
	}
	if i := extend(q, "1", "0", "1"); !field.Same(i, extend(q, "2", "0", "2")) || field.Same(i, extend(q, "2", "0", "1")) {
		t.Error("Same does not follow the monic modulus")
	}
}

func TestReduce(t *testing.T) {
	if got, err := field.Reduce(prime(7), math.MaxUint64); got != 1 || err != nil {
		t.Errorf("2^64 − 1 modulo 7 is %d, %v", got, err)
	}
	if got, err := field.Reduce(disguised[uint64]{prime(7)}, 9); got != 9 || err != nil {
		t.Errorf("a field with no Reduce gives %d, %v", got, err)
	}
	gaussian := extend(q, "1", "0", "1")
	for i, err := range []error{
		second(field.Reduce(galois(2, 3), 8)),
		second(field.Reduce(q, nil)),
		second(field.Reduce(gaussian, []*big.Rat{q.One(), nil})),
	} {
		if !errors.Is(err, field.ErrElement) {
			t.Errorf("case %d: error %v", i, err)
		}
	}
	for length, want := range []string{"0", "1/2", "1/2*t+1/2", "1/2*t", "0"} {
		half := big.NewRat(1, 2)
		input := []*big.Rat{half, half, half, half}[:length]
		got := testutil.Must(field.Reduce(gaussian, input))
		half.SetInt64(9)
		clear(input)
		if len(got) != 2 || gaussian.Format(got) != want {
			t.Errorf("%d halves reduce to %v, want %s", length, got, want)
		}
	}
}

func second[T any](_ T, err error) error { return err }
