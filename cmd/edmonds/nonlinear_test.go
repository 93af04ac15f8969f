package main

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/edmonds/edmonds/internal/testutil"
)

func TestNonlinearEntriesInEveryDialect(t *testing.T) {
	wide := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	// @ stands for the corner, which decides the rank.
	for _, layout := range []string{
		"[[1, x], [y, @]]", "M = Matrix([[1, x**1], [y, @]])", "{{1, x}, {y, 2 (@)/2}} // MatrixForm", "syms x y\nA = [1 x; y @];",
		"1, x\ny, \"@\"\n", "1 x\ny @", "\ufeff1\tx\r\ny\t@\r\n", "0,5; 0,5x\ny; @", "My own matrix here\n# a comment\n1, (x⁻¹)⁻¹\n−y, −@",
		"#edmonds:variables y x=\"flow (in)\"\n1, x\ny, @",
	} {
		for corner, want := range map[string]string{"y*x": "nc-rank 1\n", "x*y": "nc-rank 2\n", "inv(inv(x)*inv(y))": "nc-rank 1\n"} {
			text := strings.Replace(layout, "@", corner, 1)
			for _, content := range []string{text, testutil.Must(wide.String(strings.TrimPrefix(text, "\ufeff")))} {
				edmonds(t, content, "rank", "-").expect(t, exitYes, want)
				certificate := edmonds(t, content, "rank", "-cert", "-", "-").stdout
				edmonds(t, certificate, "verify", fileWith(t, "a.txt", content), "-").expect(t, exitYes, "verified: "+want)
			}
		}
	}
}

func TestNonlinearAnswers(t *testing.T) {
	const want = `nc-rank 1
  matrix:    2×2 over Q, 2 variables (x, y), not linear
  because:   made linear, it is 3×3 and has nc-rank 1 + 1
`
	if got := edmonds(t, "[[1,x],[y,y*x]]", "rank", "-"); got != (outcome{exitYes, want, ""}) {
		t.Errorf("got %+v", got)
	}
	for _, c := range []struct {
		stdin, args string
		status      int
		want        string
	}{
		{"[[1,x],[y,x*y]]", "rank -json -", exitYes, `{"rank":2,"rows":2,"cols":2,"variables":2,` +
			`"field":"Q","entries":"constant","blow_up":2,"shrunk_dim":0,"image_dim":0,"extra_rows":1,`},
		{"[[(x+1)^2 - x^2 - 1]]", "rank -field 2 -", exitYes, "nc-rank 0"},
		{"[[(x+1)^2 - x^2 - 1]]", "rank -field Q(i) -", exitYes, "nc-rank 1"},
		{"[[1, inv(x-x)]]", "rank -", exitNoAnswer, "standard input: the entry in row 1, column 2 is undefined: it inverts x - x,"},
		{"x*y, 1\n1, x/y", "rank -", exitYes, "rank 2\n"},
		{"[[x*y, xy]]", "rank -", exitNoAnswer, "ambiguous"},
		{"[[(x^9999)^9999]]", "rank -", exitNoAnswer, "1000000 gates"},
		{"[[x*y]]", "rank -entries generic -", exitNoAnswer, "matrix of numbers"},
	} {
		edmonds(t, c.stdin, strings.Fields(c.args)...).expect(t, c.status, c.want)
	}
	if got := edmonds(t, "My own matrix here\nx*y, 2", "rank", "-"); strings.Count(got.stderr, "skipped as a title") != 1 {
		t.Errorf("want one note of the title: %+v", got)
	}
}

func TestNonlinearCertificatesAreChecked(t *testing.T) {
	const singular, regular, linear = "[[1,x],[y,y*x]]", "[[1,x],[y,x*y]]", "[[1,x],[y,x]]"
	certificate := func(text string) string { return edmonds(t, text, "rank", "-cert", "-", "-").stdout }
	for _, c := range []struct {
		matrix, certificate string
		status              int
		want                string
	}{
		{regular, certificate(singular), exitNo, "refused"},
		{singular, certificate(regular), exitNo, "refused"},
		{singular, strings.Replace(certificate(singular), `"rank":1`, `"rank":0`, 1), exitNo, "rank 1, not 0"},
		{linear, certificate(regular), exitNo, "another matrix"},
		{regular, certificate(linear), exitNo, "another matrix"},
		{regular, certificate(regular)[:50], exitNoAnswer, "malformed"},
	} {
		edmonds(t, c.certificate, "verify", fileWith(t, "a.txt", c.matrix), "-").expect(t, c.status, c.want)
	}
}
