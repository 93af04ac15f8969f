//go:build thorough

package symbolic_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/symbolic"
)

func TestNumberField(t *testing.T) {
	// t is the cube root of 1/2, which is no algebraic integer and lacks conjugates in the field.
	modulus := []*big.Rat{big.NewRat(-1, 2), new(big.Rat), new(big.Rat), big.NewRat(1, 1)}
	var f field.Field[[]*big.Rat] = must(field.NewExtension(rationals, modulus))
	a := must(symbolic.Parse("[[<t>*x, 1/2], [x*y, <t^2>*y]]", f))
	r := wantRank(t, a, 1)
	if !r.Exact {
		t.Errorf("got %v", r)
	}
	wantRank(t, must(symbolic.Parse("[[<t>*x, 1], [x*y, <t^2>*y]]", f)), 2)
	const tower = "(((x + <t>)^9999)^9999)^9999"
	wantRank(t, must(symbolic.Parse("[["+tower+", <t>], [<t^2>*"+tower+", 1/2]]", f)), 1)
	testutil.Check(t, func(t *rapid.T) { checkAgainstMinors(t, f) })
}

func TestForgedRoots(t *testing.T) {
	f := must(field.NewExtension(rationals, []*big.Rat{big.NewRat(-1, 2), new(big.Rat), big.NewRat(1, 1)}))
	a := must(symbolic.Parse[[]*big.Rat]("[[1]]", f))
	for _, primeAndRoot := range [][2]int64{{7, 3}, {7, 9}, {7, -5}, {2, 1}} { // 2 is a root modulo 7
		r := rankOf(t, a)
		r.Witness.Prime, r.Witness.Root = big.NewInt(primeAndRoot[0]), big.NewInt(primeAndRoot[1])
		wantRefusal(t, symbolic.Verify(a, r), "not a root")
	}
}

func TestTowerOfNumberFields(t *testing.T) {
	var base field.Field[[]*big.Rat] = field.Gaussian()
	if r := wantRank(t, must(symbolic.Parse("[[x, I], [1i*x, -1]]", base)), 1); !r.Exact {
		t.Errorf("I is not the generator: %v", r)
	}
	two := field.FromInt(base, 2)
	modulus := [][]*big.Rat{base.Neg(two), base.Zero(), base.One()}
	var f field.Field[[][]*big.Rat] = must(field.NewExtension(base, modulus))
	wantRank(t, must(symbolic.Parse("[[<t*u>*x, -2], [x*y, <t*u>*y]]", f)), 1)
	wantRank(t, must(symbolic.Parse("[[<t*u>*x, 2], [x*y, <t*u>*y]]", f)), 2)
}

func TestFiniteExtension(t *testing.T) {
	var f field.Field[[]uint64] = must(field.NewExtension(prime(3), []uint64{1, 0, 1}))
	checkFrobenius(t, f)
	testutil.Check(t, func(t *rapid.T) { checkAgainstMinors[testutil.Residue](t, testutil.UserField{P: 2}) })
}
