package completion

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"os/exec"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func numberField(modulus ...int64) field.Field[[]*big.Rat] {
	var coefficients []*big.Rat
	for _, c := range modulus {
		coefficients = append(coefficients, big.NewRat(c, 1))
	}
	return testutil.Must(field.NewExtension(rationals, coefficients))
}

func expectFromZ3[E any](t *testing.T, f field.Field[E], s Sentence[E], want string) {
	t.Helper()
	var script bytes.Buffer
	if err := WriteSMTLIB(&script, f, s); err != nil {
		t.Fatal(err)
	}
	z3 := exec.CommandContext(t.Context(), "z3", "-in", "-smt2", "-T:60")
	z3.Stdin = bytes.NewReader(script.Bytes())
	if output, err := z3.CombinedOutput(); err != nil || strings.TrimSpace(string(output)) != want {
		t.Errorf("z3 said %q with error %v, want %s, for\n%s", output, err, want, &script)
	}
}

func expectRealMinRank[E any](t *testing.T, a *matrix.Space[E], rank int) {
	t.Helper()
	expectFromZ3(t, a.Field(), testutil.Must(MinRankToSentence(a, rank)), "sat")
	expectFromZ3(t, a.Field(), testutil.Must(MinRankToSentence(a, rank-1)), "unsat")
}

func TestZ3DecidesOverTheReals(t *testing.T) {
	if _, err := exec.LookPath("z3"); err != nil {
		t.Skip("z3 is not on the PATH")
	}
	for text, rank := range map[string]int{
		"x, 2\n1, x":                    1, // at √2, and at no rational point
		"x, -1\n1, x":                   2, // less only at ±i
		"x-1/3, 0\n0, -3x+1":            0,
		"x, 1, 2\n3, y, 6":              1,
		"x, 1, 0\n1, x, 1\n0, 1, x":     2,
		"x, 1, 1\n1, y, 1\n1, 1, z-1/2": 1,
		paperExample:                    3,
	} {
		expectRealMinRank(t, parse(rationals, text), rank)
	}
	root2 := numberField(-2, 0, 1)
	expectRealMinRank(t, parse(root2, "<t>, 2\n1, <t>"), 1)
	expectRealMinRank(t, parse(root2, "<t>, 3\n1, <t>"), 2)

	x, one := Variable[*big.Rat](0), Constant(rationals.One())
	unit := x.Mul(x).Equals(one)
	expectFromZ3(t, rationals, unit.And(x.Equals(one).Not()), "sat")
	expectFromZ3(t, rationals, unit.And(x.Equals(one).Or(x.Neg().Equals(one)).Not()), "unsat")
}

func TestSMTLIBNeedsARealField(t *testing.T) {
	for _, c := range []struct {
		modulus []int64
		real    bool
	}{
		{[]int64{1, 0, 1}, false}, {[]int64{-2, 0, 1}, true}, {[]int64{2, 0, 0, 1}, true},
		{[]int64{1, 0, 0, 0, 1}, false}, {[]int64{1, 0, -10, 0, 1}, true}, {[]int64{1, 1, 0, 0, 1}, false},
		{[]int64{-1, 1, 0, 0, 1}, true}, {[]int64{5, 1}, true},
	} {
		err := WriteSMTLIB(io.Discard, numberField(c.modulus...), Variable[[]*big.Rat](0).isZero())
		if c.real && err != nil || !c.real && !errors.Is(err, matrix.ErrField) {
			t.Errorf("modulus %v gave %v", c.modulus, err)
		}
	}
}

func TestSMTLIBReportsAFailedWrite(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if err := WriteSMTLIB(w, rationals, Variable[*big.Rat](0).isZero()); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
