package laurent_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/laurent"
	"github.com/edmonds/edmonds/internal/testutil"
)

// In this field 2 has order 9, and 32 is a square root of 2.
var gf73 = testutil.Must(field.NewPrime(73))

func newRing() *laurent.Ring { return laurent.NewRing(boxed.Field[uint64](gf73), nil, 1<<40) }

func draw(t *rapid.T, r *laurent.Ring, lowest, highest int32) (p laurent.Poly) {
	for range rapid.IntRange(1, 4).Draw(t, "terms") {
		term := laurent.Term{Coef: rapid.Uint64Range(1, 72).Draw(t, "coefficient")}
		for symbol := range int32(3) {
			if exponent := rapid.Int32Range(lowest, highest).Draw(t, "exponent"); exponent != 0 {
				term.Monomial = append(term.Monomial, laurent.Factor{Symbol: symbol, Exponent: exponent})
			}
		}
		p = r.Add(p, laurent.Poly{term})
	}
	if len(p) == 0 {
		return r.One()
	}
	return p
}

func evaluate(p laurent.Poly) (sum uint64) {
	for _, term := range p {
		value := term.Coef.(uint64)
		for _, factor := range term.Monomial {
			base := []uint64{2, 32, 5}[factor.Symbol]
			value = gf73.Mul(value, field.Pow[uint64](gf73, base, big.NewInt(int64(factor.Exponent))))
		}
		sum = gf73.Add(sum, value)
	}
	return sum
}

func TestArithmeticAgreesWithValues(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		r := newRing()
		r.SetOrder(0, 9, 3)
		r.SetSquare(1, uint64(2))
		a, b := draw(t, r, -9, 9), draw(t, r, -9, 9)
		p := r.Reduce(r.Sub(r.Mul(a, b), r.Pow(a, 3)))
		x, y := evaluate(a), evaluate(b)
		if want := gf73.Mul(x, gf73.Add(y, gf73.Neg(gf73.Mul(x, x)))); evaluate(p) != want {
			t.Fatalf("got %d, want %d", evaluate(p), want)
		}
		for _, term := range p {
			root, square := term.Monomial.Exponent(0), term.Monomial.Exponent(1)
			if uint32(root) >= 6 || uint32(square) >= 2 {
				t.Fatalf("%v is not reduced", term)
			}
		}
	})
}

func TestDivisionAndCommonFactors(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		r := newRing()
		a, common := draw(t, r, 0, 2), draw(t, r, 0, 2)
		quotient, remainder := r.DivMod(a, common)
		if r.Key(r.Add(r.Mul(quotient, common), remainder)) != r.Key(a) {
			t.Fatalf("%v over %v is not %v with the remainder %v", a, common, quotient, remainder)
		}
		coprime := r.Add(r.Mul(a, draw(t, r, 0, 1)), r.One())
		if got := r.GCD(r.Mul(a, common), r.Mul(coprime, common)); r.Key(got) != r.Key(r.GCD(common)) {
			t.Fatalf("got %v, want %v", got, common)
		}
	})
}

func TestBudget(t *testing.T) {
	r := newRing()
	r.Budget = 10_000
	if r.Pow(r.Add(r.Symbol(0), r.Add(r.Symbol(1), r.Symbol(2))), 70); !r.Spent() {
		t.Error("a long power did not spend the budget")
	}
	r = newRing()
	if r.Pow(r.Pow(r.Symbol(0), 1<<20), 1<<20); !r.Spent() {
		t.Error("an exponent overflowed")
	}
}
