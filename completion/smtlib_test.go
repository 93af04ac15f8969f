package completion_test

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"os/exec"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func expectFromZ3[E any](t *testing.T, f field.Field[E], s completion.Sentence[E], want string) {
	t.Helper()
	if _, err := exec.LookPath("z3"); err != nil {
		t.Skip("z3 is not on the PATH")
	}
	var script bytes.Buffer
	if err := completion.WriteSMTLIB(&script, f, s); err != nil {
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
	expectFromZ3(t, a.Field(), testutil.Must(completion.MinRankToSentence(a, rank)), "sat")
	expectFromZ3(t, a.Field(), testutil.Must(completion.MinRankToSentence(a, rank-1)), "unsat")
}

func TestZ3DecidesOverTheReals(t *testing.T) {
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

	x, one := completion.Variable[*big.Rat](0), completion.Constant(rationals.One())
	unit := x.Mul(x).Equals(one)
	expectFromZ3(t, rationals, unit.And(x.Equals(one).Not()), "sat")
	expectFromZ3(t, rationals, unit.And(x.Equals(one).Or(x.Neg().Equals(one)).Not()), "unsat")
}

func TestSMTLIBReportsAFailedWrite(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if err := completion.WriteSMTLIB(w, rationals, completion.IsZero(completion.Variable[*big.Rat](0))); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
