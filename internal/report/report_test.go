package report

import (
	"strconv"
	"strings"
	"testing"
)

func TestNamesAreQuotedUnlessPlain(t *testing.T) {
	for name, want := range map[string]string{
		"x_1": "x_1", "θ[2]": "θ[2]", "": `""`, "a, b": `"a, b"`, "a\nb": `"a\nb"`, `a\nb`: `"a\\nb"`,
		"\x1b[2J": `"\x1b[2J"`, "\u202e": `"\u202e"`, "\xff": `"\xff"`,
		strings.Repeat("é", 60): strings.Repeat("é", 60), strings.Repeat("é", 61): strings.Repeat("é", 59) + "…",
	} {
		if got := Name(name); got != want {
			t.Errorf("%q: got %s, want %s", name, got, want)
		}
	}
}

func TestPrintableEscapesEveryUnprintableCharacter(t *testing.T) {
	for r := range rune(0x3000) {
		got := Printable(string(r))
		if back, err := strconv.Unquote(`"` + got + `"`); strconv.IsPrint(r) != (got == string(r)) ||
			got != string(r) && (err != nil || back != string(r)) {
			t.Errorf("%U: got %s", r, got)
		}
	}
}

func TestRuns(t *testing.T) {
	positions := []int{0, 1, 2, 4, 5, 7}
	for _, c := range []struct {
		labels []string
		most   int
		want   string
	}{
		{nil, 9, "1-3, 5, 6, 8"},
		{nil, 2, "1-3, 5 and 2 more"},
		{strings.Split("abcdefgh", ""), 4, "a, b, c, e and 2 more"},
	} {
		if got, whole := Runs(positions, c.labels, c.most); got != c.want || whole == strings.HasSuffix(got, "more") {
			t.Errorf("got %q and %v, want %q", got, whole, c.want)
		}
	}
}
