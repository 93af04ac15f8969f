package main

import (
	"math/big"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

func TestEqual(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"(x+x*y^-1*x)^-1 x^-1-(x+y)^-1", exitYes, "equal\n  over Q,"},
		{"-x*y -(x*y)", exitYes, "equal"},
		{"-h -h", exitYes, "equal"},
		{"-x x", exitNo, "x = [[1]]\n  LEFT  is [[-1]]\n  RIGHT is [[1]]\n"},
		{"-x x -field 2", exitYes, "GF(2)"},
		{"-field Q(i) (x+<t>)*(x-<t>) x^2+1", exitYes, "equal"},
		{"-field 2^2 <t> <t>^2", exitNo, "RIGHT is [[<t+1>]]"},
		{"(9*x)^10000 1", exitNo, "1×1"},
		{"x", exitNoAnswer, "needs RIGHT"},
		{"x x/y", exitNoAnswer, "RIGHT, column 2: the quotient"},
		{"x^1000000000 x", exitNoAnswer, "LEFT, column 3: "},
		{"xy x*y", exitNoAnswer, `"xy" is ambiguous`},
		{"0*(x-x)^-1 0", exitNoAnswer, "edmonds: over Q: the formula is undefined: it inverts x - x,"},
		{"-field 2 0.5 1", exitNoAnswer, "no value in GF(2)"},
	} {
		edmonds(t, "", strings.Fields("equal "+c.args)...).expect(t, c.status, c.want)
	}
	for args, note := range map[string]string{"AB BA": "two variables", "A*I A": "1 for the identity", "i^2 -1": "<t>"} {
		if got := edmonds(t, "", strings.Fields("equal "+args)...); !strings.Contains(got.stderr, note) {
			t.Errorf("%s: got %+v", args, got)
		}
	}
}

func TestEqualPrintsMatricesThatDiffer(t *testing.T) {
	printed := map[string]*matrix.Dense[*big.Rat]{}
	for line := range strings.Lines(edmonds(t, "", "equal", "x*y", "y*x").stdout) {
		if start := strings.Index(line, "[["); start >= 0 {
			printed[strings.Fields(line)[0]] = testutil.Must(matio.Parse(line[start:], field.Rationals{})).Coefficient(matrix.Constant)
		}
	}
	x, y, left, right := printed["x"], printed["y"], printed["LEFT"], printed["RIGHT"]
	if len(printed) != 4 || !x.Mul(y).Equal(left) || !y.Mul(x).Equal(right) || left.Equal(right) {
		t.Errorf("got %v", printed)
	}
}

func TestEqualOnCorpus(t *testing.T) {
	statuses := map[string]int{"equal": exitYes, "different": exitNo, "undefined": exitNoAnswer}
	for _, row := range testutil.Table(t, testutil.Corpus(t, "cases", "identities.tsv")) {
		edmonds(t, "", "equal", row["left"], row["right"]).expect(t, statuses[row["verdict"]], row["verdict"])
	}
}
