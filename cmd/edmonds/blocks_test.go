package main

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
)

const faultyModel = "1, 1, 1, 0\n1, 1, 2, 0\n0, 0, x, 0\n0, 0, 1, y"

func TestBlocks(t *testing.T) {
	const want = `nc-rank 3
  matrix:    4×4 over Q, 2 variables (x, y)
underdetermined: 1 equation too few
  2 unknowns are left open: columns 1, 2
  to mend it, fix the value of any one of those unknowns
regular: in neither fault
  1 unknown is determined: column 4
  1 equation follows from no others: row 4
overdetermined: 1 equation too many
  3 equations are redundant or in conflict: rows 1-3
  1 unknown is involved: column 3
  to mend it, drop any one of those equations
`
	if got := edmonds(t, faultyModel, "blocks", "-"); got != (outcome{exitYes, want, ""}) {
		t.Errorf("got %+v", got)
	}
	for _, c := range []struct{ stdin, args, want string }{
		{faultyModel, "blocks -json -", `"overdetermined":{"height":2,"width":1,"rows":[1,2,3],"cols":[3]},"fine":null`},
		{"1 0\n1 1", "blocks -entries generic -", "1: rows 2; columns 2\n   2: rows 1; columns 1"},
		{"1 0\n1 1", "blocks -entries generic -json -", `"row_order":[2,1],"col_order":[2,1]`},
		{"1 1\n1 3", "blocks -field 2 -", "overdetermined: 1 equation too many"},
		{complexFile, "blocks -", "over Q(i)"},
		{"[]", "blocks -", "regular: none"},
		{"[]", "blocks -svg - -", "</svg>"},
		{"", "help blocks", "-svg OUT"},
	} {
		edmonds(t, c.stdin, strings.Fields(c.args)...).expect(t, exitYes, c.want)
	}
	input := fileWith(t, "a.txt", "x")
	edmonds(t, "", "blocks", "-svg", input, input).expect(t, exitNoAnswer, "it is the input file")
	edmonds(t, "x", "blocks", "-json", "-svg", "-", "-").expect(t, exitNoAnswer, "cannot both")
	edmonds(t, "x*y", "blocks", "-").expect(t, exitNoAnswer, "not linear")
}

// svgTexts returns the text of a picture, which must be well formed.
func svgTexts(t *testing.T, svg string) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func TestBlocksPictureEscapesNames(t *testing.T) {
	path := fileWith(t, "a.txt", "#edmonds:variables x=\"</title><a>&\" y=\"\\x01\"\nx, 0\n0, -y")
	texts := svgTexts(t, edmonds(t, "", "blocks", "-svg", "-", path).stdout)
	for _, want := range []string{"a.txt", "</title…", `-\x01`} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
}

func TestBlocksPictureOfLargeMatrixIsSmall(t *testing.T) {
	const n, entries = 10_000, 20_000
	var file strings.Builder
	fmt.Fprintln(&file, "%%MatrixMarket"+" matrix coordinate real general")
	fmt.Fprintln(&file, n, n, entries)
	random := rand.New(rand.NewPCG(1, 1))
	for k := range entries {
		fmt.Fprintln(&file, 1+random.IntN(n), 1+random.IntN(n), 1+float64(k%3)/2)
	}
	for _, reading := range []string{"constant", "generic", "mixed", "skew"} {
		out := filepath.Join(t.TempDir(), "form.svg")
		edmonds(t, file.String(), "blocks", "-entries", reading, "-svg", out, "-").expect(t, exitYes, "With -json")
		svg := string(testutil.Must(os.ReadFile(out)))
		if texts := svgTexts(t, svg); len(svg) > 200_000 || !strings.Contains(strings.Join(texts, ""), "equations too many") {
			t.Errorf("%s: %d bytes, with the text %q", reading, len(svg), texts)
		}
	}
}
