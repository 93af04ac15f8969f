package field_test

import (
	"errors"
	"math/big"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/poly"
	"github.com/edmonds/edmonds/internal/testutil"
)

// swinnertonDyer returns the polynomial whose roots are all the sums ±√p₁ ± √p₂ ….
// It is irreducible, yet has no factor of degree above 2 modulo any prime.
func swinnertonDyer(primes ...int64) []*big.Rat {
	x := parseAll(q, "0", "1")
	result := x
	for _, n := range primes {
		// Horner's rule gives result(x + √p) = even + √p·odd.
		p := big.NewRat(n, 1)
		var even, odd []*big.Rat
		for i := len(result) - 1; i >= 0; i-- {
			even, odd = poly.Add(q, poly.Mul(q, x, even), poly.Scale(q, p, odd)), poly.Add(q, poly.Mul(q, x, odd), even)
			even = poly.Add(q, even, result[i:i+1])
		}
		result = poly.Sub(q, poly.Mul(q, even, even), poly.Scale(q, p, poly.Mul(q, odd, odd)))
	}
	return result
}

func TestHardModuliOverQ(t *testing.T) {
	quadratics := []*big.Rat{q.One()}
	for i := range uint64(32) {
		quadratics = poly.Mul(q, quadratics, []*big.Rat{q.Element(i + 1), q.Zero(), q.One()})
	}
	linear := []*big.Rat{q.One()}
	for i := range uint64(64) {
		linear = poly.Mul(q, linear, []*big.Rat{q.Element(i + 1), q.One()})
	}
	sixteen := swinnertonDyer(2, 3, 5, 7)
	for name, c := range map[string]struct {
		modulus []*big.Rat
		want    error
	}{
		"t^4+1":          {parseAll(q, "1", "0", "0", "0", "1"), nil},
		"t^4+4":          {parseAll(q, "4", "0", "0", "0", "1"), field.ErrReducible},
		"(t^2+1)(t^2+2)": {parseAll(q, "2", "0", "3", "0", "1"), field.ErrReducible},
		"t^2":            {parseAll(q, "0", "0", "1"), field.ErrReducible},
		"t^2-4/9":        {parseAll(q, "-4/9", "0", "1"), field.ErrReducible},
		"large square":   {parseAll(q, "-1e4000", "0", "1"), field.ErrReducible},
		"large":          {parseAll(q, "1e2000", "0", "0", "0", "1"), nil},
		"degree 8":       {parseAll(q, "576", "0", "-960", "0", "352", "0", "-40", "0", "1"), nil},
		"degree 16":      {sixteen, nil},
		"degree 32":      {swinnertonDyer(2, 3, 5, 7, 11), nil},
		"degree 64":      {swinnertonDyer(2, 3, 5, 7, 11, 13), nil},
		"16 times 16":    {poly.Mul(q, sixteen, swinnertonDyer(2, 3, 5, 11)), field.ErrReducible},
		"32 times 32":    {poly.Mul(q, swinnertonDyer(2, 3, 5, 7, 11), swinnertonDyer(2, 3, 5, 7, 13)), field.ErrReducible},
		"16 squared":     {poly.Mul(q, sixteen, sixteen), field.ErrReducible},
		"32 quadratics":  {quadratics, field.ErrReducible},
		"64 roots":       {linear, field.ErrReducible},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := field.NewExtension(q, c.modulus); !errors.Is(err, c.want) {
				t.Errorf("error %v, want %v", err, c.want)
			}
		})
	}
}

// tⁿ + 1 is irreducible exactly when n is a power of two, and 1 + t + … + tⁿ
// exactly when n + 1 is prime.
func TestCyclotomicModuli(t *testing.T) {
	ones := []string{"1"}
	for n := 1; n <= 40; n++ {
		if err := refusal(q, trinomial(n, n)...); (err == nil) != (n&(n-1) == 0) || errors.Is(err, field.ErrTooLarge) {
			t.Errorf("t^%d+1: error %v", n, err)
		}
		ones = append(ones, "1")
		if err := refusal(q, ones...); (err == nil) != big.NewInt(int64(n+1)).ProbablyPrime(0) || errors.Is(err, field.ErrTooLarge) {
			t.Errorf("1+t+…+t^%d: error %v", n, err)
		}
	}
}

// eisenstein draws a polynomial that is irreducible by Eisenstein's criterion at
// 1009, a prime too large to be among those whose factor degrees are compared.
func eisenstein(t *rapid.T) []*big.Rat {
	a := []*big.Rat{big.NewRat(1009*rapid.Int64Range(1, 1008).Draw(t, "constant"), 1)}
	for _, c := range rapid.SliceOfN(rapid.Int32(), 0, 6).Draw(t, "middle") {
		a = append(a, big.NewRat(1009*int64(c), 1))
	}
	return append(a, big.NewRat(rapid.Int64Range(1, 1008).Draw(t, "leading"), 1))
}

func TestPlantedModuliOverQ(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		a, b := eisenstein(t), eisenstein(t)
		if _, err := field.NewExtension(q, a); err != nil {
			t.Fatal(err)
		}
		if _, err := field.NewExtension(q, poly.Mul(q, a, b)); !errors.Is(err, field.ErrReducible) {
			t.Fatalf("a product gives the error %v", err)
		}
	})
}

// Q(√a)(√b) is a field exactly when neither b nor ab is a square.
func TestBiquadraticTowers(t *testing.T) {
	isSquare := func(n int) bool {
		root := new(big.Int).Sqrt(big.NewInt(int64(max(n, 0)))).Int64()
		return int(root*root) == n
	}
	for _, a := range []int{-3, -1, 2, 5, 12} {
		base := extend(q, strconv.Itoa(-a), "0", "1")
		for b := -12; b <= 20; b++ {
			var want error
			if isSquare(b) || isSquare(a*b) {
				want = field.ErrReducible
			}
			if err := refusal(base, strconv.Itoa(-b), "0", "1"); !errors.Is(err, want) {
				t.Errorf("Q(√%d)(√%d): error %v, want %v", a, b, err, want)
			}
		}
	}
}

func TestTowersAboveQ(t *testing.T) {
	root2 := extend(q, "-2", "0", "1")
	root3 := extend(root2, "-3", "0", "1")
	root7 := extend(extend(root3, "-5", "0", "1"), "-7", "0", "1")
	cube := extend(q, "-2", "0", "0", "1")
	for name, c := range map[string]struct{ got, want error }{
		"fourth root of 2":      {refusal(root2, "-t", "0", "1"), nil},
		"3+2√2 is a square":     {refusal(root2, "-3-2t", "0", "1"), field.ErrReducible},
		"t^4+1 over Q(√2)":      {refusal(root2, "1", "0", "0", "0", "1"), field.ErrReducible},
		"repeated factor":       {refusal(root2, "2", "2t", "1"), field.ErrReducible},
		"√6":                    {refusal(root3, "-6", "0", "1"), field.ErrReducible},
		"2+√3 is a square":      {refusal(root3, "-2-u", "0", "1"), field.ErrReducible},
		"√11, degree 32":        {refusal(root7, "-11", "0", "1"), nil},
		"√210, degree 32":       {refusal(root7, "-210", "0", "1"), field.ErrReducible},
		"splitting field":       {refusal(cube, "t^2", "t", "1"), nil},
		"cube root of 4":        {refusal(cube, "-4", "0", "0", "1"), field.ErrReducible},
		"above a trivial step":  {refusal(extend(root2, "-1", "1"), "-8", "0", "1"), field.ErrReducible},
		"above a trivial floor": {refusal(extend(q, "-1", "1"), "-8", "0", "1"), nil},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("%s: error %v, want %v", name, c.got, c.want)
		}
	}
}

func TestPlantedProductsOverATower(t *testing.T) {
	base := extend(q, "1/2", "-1", "0", "1")
	number := rapid.Map(rapid.Int64Range(-6, 6), func(n int64) *big.Rat { return big.NewRat(n, 2) })
	tail := rapid.SliceOfN(rapid.SliceOfN(number, 3, 3), 1, 2)
	testutil.Check(t, func(t *rapid.T) {
		product := poly.Mul(base, append(tail.Draw(t, "a"), base.One()), append(tail.Draw(t, "b"), base.Generator()))
		if _, err := field.NewExtension(base, product); !errors.Is(err, field.ErrReducible) {
			t.Fatalf("error %v", err)
		}
	})
}
