package poly_test

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/poly"
	"github.com/edmonds/edmonds/internal/testutil"
)

func draw[E any](t *rapid.T, f field.Field[E], maxLength int) []E {
	return rapid.SliceOfN(rapid.Map(rapid.Uint64(), f.Element), 0, maxLength).Draw(t, "polynomial")
}

func TestArithmetic(t *testing.T) {
	f := testutil.UserField{P: 5}
	testutil.Check(t, func(t *rapid.T) {
		a, b := draw(t, f, 9), draw(t, f, 6)
		savedA, savedB := slices.Clone(a), slices.Clone(b)
		for i := range uint64(5) {
			x := f.Element(i)
			if poly.Evaluate(f, poly.Mul(f, a, b), x) != f.Mul(poly.Evaluate(f, a, x), poly.Evaluate(f, b, x)) {
				t.Fatal("the value of a product is not the product of the values")
			}
		}
		leibniz := poly.Add(f, poly.Mul(f, poly.Derivative(f, a), b), poly.Mul(f, a, poly.Derivative(f, b)))
		if !slices.Equal(poly.Derivative(f, poly.Mul(f, a, b)), leibniz) {
			t.Fatal("the product rule fails")
		}
		if len(poly.Trim(f, b)) > 1 {
			quotient, remainder := poly.DivMod(f, a, b)
			if len(remainder) >= len(poly.Trim(f, b)) || !slices.Equal(poly.Sub(f, a, poly.Mul(f, quotient, b)), remainder) {
				t.Fatalf("quotient %v, remainder %v", quotient, remainder)
			}
			common := poly.GCD(f, a, b)
			if len(poly.Mod(f, a, common))+len(poly.Mod(f, b, common)) > 0 {
				t.Fatalf("%v is not a common divisor", common)
			}
			inverse, ok := poly.InvMod(f, a, b)
			if ok != (len(common) == 1) || ok && !slices.Equal(poly.MulMod(f, a, inverse, b), []testutil.Residue{f.One()}) {
				t.Fatalf("inverse %v, %v with gcd %v", inverse, ok, common)
			}
			if cube := poly.Mod(f, poly.Mul(f, a, poly.Mul(f, a, a)), b); !slices.Equal(poly.PowMod(f, a, big.NewInt(3), b), cube) {
				t.Fatal("wrong cube")
			}
		}
		if !slices.Equal(a, savedA) || !slices.Equal(b, savedB) {
			t.Fatal("an argument changed")
		}
	})
}

// checkCounts compares the number of monic irreducibles of each degree with
// Gauss's formula: the sum of d·N(d) over the divisors d of n is qⁿ.
func checkCounts[E any](t *testing.T, f field.Field[E], maxDegree int) {
	q, total := f.Order().Uint64(), uint64(1)
	counts := make([]uint64, maxDegree+1)
	for n := 1; n <= maxDegree; n++ {
		total *= q
		for index := range total {
			var a []E
			for rest := index + total; rest > 0; rest /= q {
				a = append(a, f.Element(rest%q))
			}
			if poly.Irreducible(f, a) {
				counts[n]++
			}
		}
		sum := uint64(0)
		for d := 1; d <= n; d++ {
			if n%d == 0 {
				sum += uint64(d) * counts[d]
			}
		}
		if sum != total {
			t.Fatalf("%v: %d irreducibles of degree %d", f, counts[n], n)
		}
	}
	if poly.Irreducible(f, nil) || poly.Irreducible(f, []E{f.One(), f.Zero()}) {
		t.Errorf("%v: a constant is irreducible", f)
	}
}

func TestIrreducibleCounts(t *testing.T) {
	checkCounts(t, testutil.Must(field.NewPrime(2)), 11)
	checkCounts(t, testutil.UserField{P: 3}, 7)
	checkCounts(t, testutil.Must(field.NewGalois(2, 2)), 6)
	checkCounts(t, testutil.Must(field.NewGalois(3, 2)), 4)
}

// checkRoots plants roots, some repeated, beside an irreducible quadratic.
func checkRoots[E any](t *testing.T, f field.Field[E]) {
	quadratic := poly.FindIrreducible(f, 2)
	testutil.Check(t, func(t *rapid.T) {
		a, want := quadratic, []string(nil)
		for _, root := range draw(t, f, 6) {
			a = poly.Mul(f, a, []E{f.Neg(root), f.One()})
			want = append(want, f.Format(root))
		}
		a = poly.Scale(f, f.Neg(f.One()), a)
		roots := poly.Roots(f, a)
		if !slices.EqualFunc(roots, poly.Roots(f, a), f.Equal) {
			t.Fatal("two runs differ")
		}
		var got []string
		for _, root := range roots {
			got = append(got, f.Format(root))
		}
		slices.Sort(got)
		slices.Sort(want)
		if want = slices.Compact(want); !slices.Equal(got, want) {
			t.Fatalf("%v: roots %v, want %v", f, got, want)
		}
	})
	if got := poly.Roots(f, nil); got != nil {
		t.Errorf("%v: roots %v of zero", f, got)
	}
}

func TestRoots(t *testing.T) {
	checkRoots(t, testutil.Must(field.NewPrime(2)))
	checkRoots(t, testutil.UserField{P: 3})
	checkRoots(t, testutil.Must(field.NewPrime(1<<50-27)))
	checkRoots(t, testutil.Must(field.NewGalois(2, 20)))
	checkRoots(t, testutil.Must(field.NewGalois(5, 2)))
}

// checkFind checks each result by Rabin's criterion, with plain powering: a
// polynomial of prime degree n with no root is irreducible if x^(qⁿ) = x.
func checkFind[E any](t *testing.T, f field.Field[E], primeDegrees ...int) {
	x := []E{f.Zero(), f.One()}
	for _, n := range primeDegrees {
		a := poly.FindIrreducible(f, n)
		if len(a) != n+1 || !f.Equal(a[n], f.One()) || !slices.EqualFunc(a, poly.FindIrreducible(f, n), f.Equal) {
			t.Fatalf("%v, degree %d: %v is not monic of that degree, or not reproducible", f, n, a)
		}
		power := poly.PowMod(f, x, new(big.Int).Exp(f.Order(), big.NewInt(int64(n)), nil), a)
		if len(poly.Sub(f, power, x)) > 0 || len(poly.Roots(f, a)) > 0 {
			t.Errorf("%v: %v is reducible", f, a)
		}
	}
	if len(poly.FindIrreducible(f, 1)) != 2 || poly.FindIrreducible(f, 0) != nil {
		t.Errorf("%v: wrong result for degree 0 or 1", f)
	}
}

func TestFindIrreducible(t *testing.T) {
	checkFind(t, testutil.UserField{P: 2}, 2, 3, 5, 13, 67)
	checkFind(t, testutil.UserField{P: 7}, 2, 7, 23)
	checkFind(t, testutil.Must(field.NewPrime(1<<64-59)), 2, 3, 11)
	checkFind(t, testutil.Must(field.NewGalois(2, 8)), 2, 7)
	checkFind(t, testutil.Must(field.NewGalois(1<<31-1, 2)), 2, 3)
}

// Element reaches only the prime field here. Every quadratic over that splits,
// and its conjugate roots look alike from it.
func TestFieldBeyondElement(t *testing.T) {
	base := testutil.Must(field.NewPrime(1<<64 - 59))
	quadratic := poly.FindIrreducible(base, 2)
	f := testutil.Must(field.NewExtension(base, quadratic))
	tower := testutil.Must(field.NewExtension(f, poly.FindIrreducible(f, 2)))
	checkFind(t, f, 2)
	checkFind(t, tower, 2)
	roots := poly.Roots(f, [][]uint64{f.Embed(quadratic[0]), f.Embed(quadratic[1]), f.One()})
	if len(roots) != 2 || !slices.ContainsFunc(roots, func(r []uint64) bool { return f.Equal(r, f.Generator()) }) {
		t.Errorf("roots %v, want the generator and its conjugate", roots)
	}
}
