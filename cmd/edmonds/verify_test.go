package main

import (
	"strings"
	"testing"
)

func TestVerifyIndex(t *testing.T) {
	saved := func(stdin string, args ...string) string {
		return fileWith(t, "c.json", edmonds(t, stdin, append(args, "-cert", "-")...).stdout)
	}
	index, reduction := saved(inductors, "index", "-"), saved(inductors, "index", "-reduce", "-")
	other := strings.Replace(inductors, "[-1/R, 1/R,", "[-1/R, 2/R,", 1)
	e, a := fileWith(t, "e.txt", "0 1\n0 0"), fileWith(t, "a.txt", "1 0\n0 1")
	descriptor := saved("", "index", e, a)
	for _, c := range []struct {
		stdin  string
		args   []string
		status int
		want   string
	}{
		{inductors, []string{"-", index}, exitYes, "verified: index 2, with 1 degree of freedom"},
		{inductors, []string{"-", reduction}, exitYes, "verified: an equivalent system of index at most 1"},
		{other, []string{"-", index}, exitNo, "refused"},
		{other, []string{"-", reduction}, exitNo, "refused"},
		{inductors, []string{"-commute", "-", index}, exitNo, "asks for a rank"},
		{gyroscopic, []string{"-", saved(gyroscopic, "index", "-")}, exitYes, "bounds on the degrees"},
		{"[[p, 1], [0, 1]]", []string{"-var", "p", "-", saved("[[s, 1], [0, 1]]", "index", "-")}, exitYes, "index 1"},
		{"", []string{e, a, descriptor}, exitYes, "verified: index 2, with 0 degrees"},
		{"", []string{a, e, descriptor}, exitNo, "refused"},
		{"", []string{e, a, saved("", "rank", e)}, exitNoAnswer, "one matrix, not two"},
		{"", []string{e, "-", "-"}, exitNoAnswer, "both"},
	} {
		edmonds(t, c.stdin, append([]string{"verify"}, c.args...)...).expect(t, c.status, c.want)
	}
}

func TestEqualTakesEveryReciprocal(t *testing.T) {
	edmonds(t, "", "equal", "1/x", "x^-1").expect(t, exitYes, "equal")
	edmonds(t, "", "equal", "2/(x + 1)", "2*(1 + x)^-1").expect(t, exitYes, "equal")
	edmonds(t, "", "equal", "1/(x*y)", "x^-1*y^-1").expect(t, exitNo, "different")
	edmonds(t, "", "equal", "-field", "Q(i)", "1/(x + <t>)", "inv(x + <t>)").expect(t, exitYes, "equal")
	edmonds(t, "", "equal", "y/(x + 1)", "1").expect(t, exitNoAnswer, "LEFT, column 2")
}
