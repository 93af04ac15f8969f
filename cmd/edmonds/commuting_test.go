package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edmonds/edmonds/internal/testutil"
)

// keys returns the JSON object that a command printed.
func (o outcome) keys(t *testing.T) (object map[string]any) {
	t.Helper()
	if err := json.Unmarshal([]byte(o.stdout), &object); err != nil {
		t.Fatalf("%v: %+v", err, o)
	}
	return object
}

const (
	twoTriangles = "a b\nb c\nc a\nd e\ne f\nf d\n"
	dependent    = "[[1, x], [y, x*y]]"
)

func TestTheTwoRanks(t *testing.T) {
	for _, c := range []struct {
		stdin, flags string
		nc, ordinary int
	}{
		{dependent, "", 2, 1},
		{"[[1, x], [y, y*x]]", "", 1, 1},
		{"[[0, x, y], [-x, 0, 1], [-y, -1, 0]]", "", 3, 2},
		{"[[0, x, y], [x, 0, 1], [y, 1, 0]]", "-field 2", 3, 2},
		{"[[0, x, y], [-x, 0, 2i], [-y, -2i, 0]]", "", 3, 2},
		{"[[x, 1], [1, 1/x]]", "", 1, 1},
		{"[[x*y - y*x]]", "-field 256", 1, 0},
		{"[[1, I], [I, -1]]", "", 2, 1},
		{"#edmonds:variables I\n1, I\nI, -1", "", 2, 2},
		{"[[1, 2], [2, 4]]", "", 1, 1},
		{"1 0.5\n2 1.5", "-entries mixed", 2, 2},
		{twoTriangles, "-edges -entries skew", 6, 4},
	} {
		run := func(args string) outcome { return edmonds(t, c.stdin, strings.Fields(args+" - "+c.flags)...) }
		free, commuting := run("rank -json").keys(t), run("rank -json -commute").keys(t)
		got := fmt.Sprint(free["rank"], free["ordinary_rank"], commuting["rank"], commuting["ordinary_rank"])
		if want := fmt.Sprint(c.nc, c.ordinary, c.ordinary, c.ordinary); got != want {
			t.Errorf("%q: the ranks are %s, want %s", c.stdin, got, want)
		}
		if free["commute"] != false || commuting["commute"] != true || free["proved"] != true {
			t.Errorf("%q: got %v and %v", c.stdin, free, commuting)
		}
		second := strings.Split(run("rank").stdout, "\n")[1]
		warns := strings.Contains(second, fmt.Sprint("ordinary rank is ", c.ordinary)) &&
			strings.Contains(second, "-commute")
		if warns != (c.nc != c.ordinary) {
			t.Errorf("%q: the second line is %q", c.stdin, second)
		}
		for _, command := range []string{"rank", "blocks"} {
			certificate := fileWith(t, "c.json", run(command+" -commute -cert -").stdout)
			got := edmonds(t, c.stdin, append(strings.Fields("verify -commute - "+c.flags), certificate)...)
			got.expect(t, exitYes, fmt.Sprint("verified: rank ", c.ordinary))
		}
	}
}

func TestCommutingAnswers(t *testing.T) {
	const want = `rank 1
  matrix:    2×2 over Q, 2 variables (x, y)
  at least:  a minor is not zero (rows 2; columns 1)
  at most:   proved (cover)
`
	if got := edmonds(t, "[[0, 0], [x*y, 0]]", "rank", "-commute", "-"); got != (outcome{exitYes, want, ""}) {
		t.Errorf("got %+v", got)
	}
	for _, c := range []struct {
		stdin, args string
		status      int
		want        string
	}{
		{dependent, "rank -commute -quick -", exitYes, "not proved"},
		{dependent, "rank -commute -quick -json -", exitYes, `"proved":false,"error_bound":`},
		{"[[f(t), 1]]", "rank -commute -", exitYes, "assuming:  f(t) is an independent symbol"},
		{"[[f(t), 1]]", "rank -commute -", exitYes, "), given the assumptions"},
		{"[[f(t), 1]]", "rank -commute -json -", exitYes, `"proved":false,"assumptions":["f(t)`},
		{"[[inv(x*y - y*x)]]", "rank -", exitYes, "there is no ordinary rank"},
		{"[[inv(x*y - y*x)]]", "rank -json -", exitYes, `"ordinary_rank":null`},
		{"[[inv(x*y - y*x)]]", "rank -commute -", exitNoAnswer, "standard input: the entry in row 1, column 1"},
		{"[[cos(t), 1], [1, $]]", "rank -", exitNoAnswer, "column 19: unexpected character"},
		{"[[x*y, 1], [1, $]]", "rank -", exitNoAnswer, "column 16: unexpected character"},
		{"[[0, x, y], [-x, 0, 1], [-y, -1, 0]]", "blocks -", exitYes, "nc-rank 3\n  but:       the ordinary rank is 2"},
		{dependent, "blocks -", exitNoAnswer, "-commute"},
	} {
		edmonds(t, c.stdin, strings.Fields(c.args)...).expect(t, c.status, c.want)
	}
}

func TestTextThatOnlyCommutes(t *testing.T) {
	for _, text := range []string{
		"[[x/y, 1], [x, y]]", "[[cos(t), 1 - sin(t)], [1 + sin(t), cos(t)]]", "[[sqrt(2), 2], [1, sqrt(2)]]",
		"[[1i, exp(1i*t)], [1, sin(t) - 1i*cos(t)]]", // the complex number must not hide the identity
	} {
		for _, command := range []string{"rank", "blocks"} {
			got, want := edmonds(t, text, command, "-"), edmonds(t, text, command, "-commute", "-")
			noted := strings.Contains(got.stderr, "as with -commute") && want.stderr == ""
			if got.stdout != want.stdout || !strings.HasPrefix(got.stdout, "rank 1\n") || !noted {
				t.Errorf("%s: got %+v and %+v", text, got, want)
			}
			certificate := fileWith(t, "c.json", edmonds(t, text, command, "-cert", "-", "-").stdout)
			edmonds(t, text, "verify", "-", certificate).expect(t, exitYes, "verified: rank 1")
		}
	}
}

func TestCertificateAnswersItsOwnQuestion(t *testing.T) {
	made := func(text, args string) string { return edmonds(t, text, strings.Fields(args+" -cert - -")...).stdout }
	const graph, blocks = "-edges -entries skew", "[[x, y], [0, z]]"
	for _, c := range []struct {
		matrix, flags, certificate string
		status                     int
		want                       string
	}{
		{dependent, "-commute", made(dependent, "rank"), exitNo, "do not commute"},
		{"[[x/y]]", "", made("[[x]]", "rank"), exitNo, "do not commute"},
		{twoTriangles, graph + " -commute", made(twoTriangles, "rank "+graph), exitNo, "do not commute"},
		{twoTriangles, graph + " -commute", made(twoTriangles, "blocks "+graph), exitNo, "do not commute"},
		{"[[1, x], [y, x*y + 1]]", "", made(dependent, "rank -commute"), exitNo, "refused"},
		{"[[1, x], [y, x*y + 1]]", "", made(dependent, "blocks -commute"), exitNo, "refused"},
		{dependent, "-field 7", made(dependent, "rank -commute"), exitNo, "GF(7)"},
		{dependent, "", made(dependent, "rank -commute -quick"), exitYes, "not proved"},
		{blocks, "", made(blocks, "blocks"), exitYes, "verified: nc-rank 2, and its blocks"},
		{"[[x, y], [w, z]]", "", made(blocks, "blocks"), exitNo, "refused"},
		{dependent, "", made(blocks, "blocks"), exitNo, "another matrix"},
		{blocks, "", `{"format":"edmonds.wong","version":1}`, exitNoAnswer, `does not check the format "edmonds.wong"`},
	} {
		args := append(strings.Fields("verify - "+c.flags), fileWith(t, "c.json", c.certificate))
		edmonds(t, c.matrix, args...).expect(t, c.status, c.want)
	}
}

func TestBlocksThatCommute(t *testing.T) {
	// The first two equations are one, the third is sound, and the last two share an unknown.
	const model = ",u,v,w,z\nbalance,1,x,0,1\ncopy,y,x*y,0,y\nlaw,0,0,cos(t),1\nmeter,0,0,0,a\nspare,0,0,0,b"
	got := edmonds(t, model, "blocks", "-commute", "-json", "-").keys(t)
	for key, want := range map[string]string{
		"rank": "3", "row_labels": "[balance copy law meter spare]", "col_labels": "[u v w z]",
		"underdetermined": "map[cols:[1 2] height:2 rows:[1 2] width:2]",
		"regular":         "map[cols:[3] height:1 rows:[3] width:1]",
		"overdetermined":  "map[cols:[1 2 4] height:4 rows:[1 2 4 5] width:3]",
		"fine":            "[map[cols:[3] height:1 rows:[3] width:1]]",
	} {
		if diff := cmp.Diff(want, fmt.Sprint(got[key])); diff != "" {
			t.Errorf("%s: %s", key, diff)
		}
	}
	text := edmonds(t, model, "blocks", "-commute", "-")
	text.expect(t, exitYes, "2 unknowns are left open: u, v\n")
	text.expect(t, exitYes, "4 equations are redundant or in conflict: balance, copy, meter, spare\n")
	picture := strings.Join(svgTexts(t, edmonds(t, model, "blocks", "-commute", "-svg", "-", "-").stdout), "|")
	for _, want := range []string{"|cos(t)|", "|balance|", "|singular:", "|rank 3 of 5×4"} {
		if !strings.Contains(picture, want) {
			t.Errorf("%q is not in %q", want, picture)
		}
	}
}

// TestOrdinaryCases takes each case through rank and blocks, and their certificates through verify.
func TestOrdinaryCases(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.json")
	for _, row := range testutil.Table(t, testutil.Corpus(t, "cases", "ordinary", "ranks.tsv")) {
		file := testutil.Corpus(t, "cases", "ordinary", row["file"])
		want := testutil.Must(strconv.ParseFloat(row["rank"], 64))
		for _, command := range []string{"rank", "blocks"} {
			got := edmonds(t, "", command, "-commute", "-json", "-field", row["field"], "-cert", path, file).keys(t)
			if got["rank"] != want {
				t.Errorf("%v: got %v", row, got)
			}
			verdict := edmonds(t, "", "verify", "-field", row["field"], file, path)
			verdict.expect(t, exitYes, "verified: rank "+row["rank"])
		}
		if got := edmonds(t, "", "rank", "-json", "-field", row["field"], file).keys(t); got["ordinary_rank"] != want {
			t.Errorf("%v, without the flag: got %v", row, got)
		}
	}
}
