package main

import (
	"fmt"
	"strings"
	"testing"
	"unicode"

	"github.com/edmonds/edmonds/internal/testutil"
)

func TestReadingFlags(t *testing.T) {
	const thirds = "0.33333333, 1\n1, 3"
	for _, c := range []struct{ stdin, args, want string }{
		{thirds, "rank", "nc-rank 2"},
		{thirds, "rank -fractions", "nc-rank 1"},
		{"0.33333333, x*y\n1, 3*x*y", "rank -fractions", "nc-rank 1"},
		{"0.33333333, x*y\n1, 3*y*x", "rank -fractions", "ordinary rank is 1"},
		{thirds, "rank -fractions -commute", "rank 1"},
		{"1 2\n2 4", "rank -field 256 -bitpatterns", "nc-rank 1\n  matrix:    2×2 over GF(2^8)"},
		{"3 5\n1 3", "rank -field 256 -bitpatterns -commute", "rank 1"}, // (t + 1)² = t² + 1
		{"110\n011\n101", "rank -field 2 -bitrows", "nc-rank 2\n  matrix:    3×3"},
		{"110\n011\n101", "rank -field 2 -bitrows -commute", "rank 2"},
		{"hub a\nhub b", "blocks -edges -entries skew", "left open: a, b\n"},
		{"matrix(GF(2), [[1, 1], [1, -1]])", "rank", "nc-rank 1\n  matrix:    2×2 over GF(2)"},
		{"matrix(GF(2), [[x*y, 1], [x*y, -1]])", "rank", "nc-rank 1\n  matrix:    2×2 over GF(2)"},
		{"matrix(GF(2), [[x/y, 1], [x/y, -1]])", "rank", "rank 1\n  matrix:    2×2 over GF(2)"},
	} {
		edmonds(t, c.stdin, strings.Fields(c.args+" -")...).expect(t, exitYes, c.want)
	}
	edmonds(t, "matrix(GF(2), [[1]])", "rank", "-field", "Q", "-").expect(t, exitNoAnswer, "leave out -field")
	edmonds(t, "", "rank", fileWith(t, "bare.mtx.gz", "2 2 1\n1 1 5\n")).expect(t, exitNoAnswer, "banner")
}

// In the table, "warn" asks for a note or a refusal.
func TestPastedCases(t *testing.T) {
	for _, row := range testutil.Table(t, testutil.Corpus(t, "cases", "pasted", "expected.tsv")) {
		args := []string{"rank", testutil.Corpus(t, "cases", "pasted", row["file"])}
		if row["flags"] != "-" {
			args = append(args, strings.Fields(row["flags"])...)
		}
		got, met := edmonds(t, "", args...), false
		headline, _, _ := strings.Cut(got.stdout, "\n")
		for want := range strings.SplitSeq(row["want"], " or ") {
			met = met || want == "warn" && got.stderr != "" || strings.HasSuffix(headline, "rank "+want)
		}
		if !met {
			t.Errorf("%v: got %+v", row, got)
		}
	}
}

func TestUsersTextCannotForgeALine(t *testing.T) {
	const hostile = `x\nverified: nc-rank 9\x1b[2J\u202e\r`
	named := "#edmonds:variables x=\"" + hostile + "\"\nx, 1\n1, "
	labelled := ",a\u202ez,b\nr\u202ez,1,2\ns,2,4"
	made := edmonds(t, "y", "rank", "-cert", "-", "-").stdout
	certificate := fileWith(t, "c.json", made)
	forged := fileWith(t, "d.json", strings.Replace(made, `"Q"`, `"Q\nverified: nc-rank 9"`, 1))
	for _, c := range []struct {
		stdin string
		args  []string
	}{
		{named + "x", []string{"verify", "-", certificate}},
		{named + "x", []string{"blocks", "-"}},
		{named + "x*x", []string{"rank", "-"}},
		{named + "f(x)", []string{"rank", "-commute", "-"}},
		{labelled, []string{"blocks", "-"}},
		{labelled, []string{"rank", "-commute", "-"}},
		{"x", []string{"verify", "-", forged}},
		{"My \x1b[2J matrix here\n1, 2", []string{"rank", "-"}},
		{"", []string{"rank", "no\nverified: \x1b"}},
		{"", []string{"rank", "-\nverified: \x1b", "-"}},
		{"1", []string{"rank", "-cert", "no\nverified: \xff/c.json", "-"}},
	} {
		var screen strings.Builder
		terminal := &console{stdin: strings.NewReader(c.stdin), stdout: &screen, stderr: &screen, terminal: true}
		run(t.Context(), terminal, c.args)
		text := screen.String()
		raw := strings.ContainsFunc(text, func(r rune) bool {
			return r != '\n' && !unicode.IsPrint(r) || r == '\ufffd'
		})
		if raw || strings.Contains("\n"+text, "\nverified") || !strings.Contains(text, `\`) {
			t.Errorf("%q prints %q", c.args, text)
		}
	}
}

func TestTerminalShowsASmallMatrix(t *testing.T) {
	for stdin, want := range map[string]string{
		"[1 -x; 0.5 2x]":                     "read as:\n    1    -x\n  1/2   2*x\n",
		",a,b\nfirst,1,2\nnext,3,4":          "read as:\n          a   b\n  first   1   2\n   next   3   4\n",
		"[[x*y, 0]]":                         "read as:\n  x*y   0\n",
		strings.Repeat("1, 0\n", 13):         "",
		strings.Repeat("1234567", 20) + " 1": "",
	} {
		var stdout, stderr strings.Builder
		c := &console{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr, terminal: true}
		if run(t.Context(), c, []string{"rank", "-"}); stderr.String() != want {
			t.Errorf("%q: got %q, want %q", stdin, &stderr, want)
		}
		if got := edmonds(t, stdin, "rank", "-"); got != (outcome{exitYes, stdout.String(), ""}) {
			t.Errorf("%q, elsewhere: got %+v", stdin, got)
		}
	}
}

func TestSeed(t *testing.T) {
	for _, args := range []string{"rank", "rank -commute", "blocks"} {
		with := func(seed string) string {
			return edmonds(t, "[[x, y], [y, x]]", strings.Fields(args+" -cert - - -seed "+seed)...).stdout
		}
		if first := with("1"); first == "" || first != with("01") || first == with("2") {
			t.Errorf("%s: the seeds 1 and 2 give %s and %s", args, first, with("2"))
		}
	}
	edmonds(t, "", "equal", "-seed", "3", "x*y", "y*x").expect(t, exitNo, "different")
	edmonds(t, "1", "rank", "-seed", "-1", "-").expect(t, exitNoAnswer, "-seed: it must be a whole number")
}

func TestVersion(t *testing.T) {
	for _, word := range []string{"version", "-version", "--version"} {
		edmonds(t, "", word).expect(t, exitYes, " go1.")
	}
}

// cycleIncidence returns the incidence matrix of a cycle, whose rank is n − 1, as SMS.
func cycleIncidence(n int) string {
	var text strings.Builder
	fmt.Fprintln(&text, n, n, "M")
	for i := range n {
		fmt.Fprintln(&text, i+1, i+1, 1)
		fmt.Fprintln(&text, i+1, (i+1)%n+1, -1)
	}
	return text.String() + "0 0 0\n"
}

func TestLargeSparseRank(t *testing.T) {
	const huge = "%%MatrixMarket matrix coordinate integer general\n10000000 10000000 2\n1 1 5\n9999999 7 1\n"
	for text, want := range map[string]float64{cycleIncidence(500): 499, huge: 2} {
		for _, flags := range []string{"", "-quick", "-commute", "-field 42013 -quick"} {
			path := fileWith(t, "c.json", "")
			got := edmonds(t, text, append(strings.Fields("rank - -json "+flags), "-cert", path)...).keys(t)
			_, unproved := got["error_bound"]
			if got["rank"] != want || got["proved"] == unproved || unproved && !strings.Contains(flags, "-quick") {
				t.Errorf("%s: got %v", flags, got)
			}
			if flags != "-commute" && (got["shrunk_dim"] != got["cols"].(float64)-want || got["image_dim"] != 0.0) {
				t.Errorf("%s: the subspace is not the kernel: %v", flags, got)
			}
			args := append(strings.Fields("verify - "+strings.TrimSuffix(flags, "-quick")), path)
			edmonds(t, text, args...).expect(t, exitYes, fmt.Sprint("rank ", want))
		}
	}
}
