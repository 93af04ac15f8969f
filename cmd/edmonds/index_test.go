package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
)

const (
	// inductors has index 2, where its pattern says 1.
	inductors  = "[[1/R, -1/R, 1, 0], [-1/R, 1/R, 0, 1], [-1, 0, L*s, 0], [0, -1, 0, L*s]]"
	gyroscopic = "[[1, a*s, b*s], [-a*s, 1, c*s], [-b*s, -c*s, 1]]"
)

func TestIndex(t *testing.T) {
	for _, c := range []struct{ text, flags, words string }{
		{inductors, "", "index 2, with 1 degree of freedom\n"},
		{inductors, "", "would say index 1, with 2 degrees of freedom"},
		{inductors, "", "equations 1, 2, in the unknowns 1, 2"},
		{inductors, "-reduce", "eq[4] by (-L*s)*eq[1] + (-L*s)*eq[2] + eq[3] + eq[4]"},
		{inductors, "-reduce -json", `"entries":[{"of":1,"times":"-1"},{"of":2,"times":"-1"}]`},
		{inductors, "-quick", "the chance of error"},
		{inductors, "-json", `{"index":2,"degrees":[1,2,2,1],`},
		{inductors, "-field 2", "index 3"}, // the two inductances add up to zero
		{gyroscopic, "", "at most 1 2 3"},
		{gyroscopic, "-json", `"proved":false`},
		{"[[p^2 + k]]", "-var p", "regular, with 2 degrees of freedom"},
		{"[[p^2 + k]]", "-var p -json", `{"index":null,"degrees":[2],`},
		{"[[s, 1]]", "", "singular, of rank 1"},
		{"[[s, 1]]", "-json", `"right_indices":[1]`},
		{"[[0]]", "-json", `{"index":null,"degrees":[],`},
		{"[[s, 1], [0, s]]", "-reduce", "already a system of index at most 1"},
		{"[[s + 1, 1i*s], [1i*s, -s]]", "", "index 1"},
	} {
		edmonds(t, c.text, append([]string{"index", "-"}, strings.Fields(c.flags)...)...).expect(t, exitYes, c.words)
	}
	if o := edmonds(t, "[[p + 1]]", "index", "-"); !strings.Contains(o.stderr, "no entry holds s") {
		t.Errorf("no note on the variable: %+v", o)
	}
}

func TestIndexOfTwoFiles(t *testing.T) {
	e, a := fileWith(t, "left.txt", "0.5 1.5\n0.5 1.5\n"), fileWith(t, "right.txt", "1 0\n0 1\n")
	edmonds(t, "", "index", e, a).expect(t, exitYes, "index 1")
	edmonds(t, "", "index", "-entries", "mixed", e, a).expect(t, exitYes, "index 0")
	edmonds(t, "[[-1, 0], [0, 3]]", "index", e, "-").expect(t, exitYes, "index 2")
	edmonds(t, complexFile, "index", e, "-").expect(t, exitYes, "Q(i)")

	bad := fileWith(t, "bad.txt", "1, 0\n0, 1/s\n")
	edmonds(t, "", "index", e, bad).expect(t, exitNoAnswer, "edmonds: "+bad+": line 2")
	edmonds(t, "", "index", bad, a).expect(t, exitNoAnswer, "edmonds: "+bad+": line 2")
	edmonds(t, "[[1]]", "index", e, "-").expect(t, exitNoAnswer, "E is 2×2, and A is 1×1")
	edmonds(t, "", "index", "-", "-").expect(t, exitNoAnswer, "both be standard input")
	edmonds(t, "", "index", e, a, "-cert", a).expect(t, exitNoAnswer, "it is the input file")
	edmonds(t, "", "index", e, "-var", "d/dt").expect(t, exitNoAnswer, "-var")
	edmonds(t, "[[s, 1]]", "index", "-reduce", "-").expect(t, exitNoAnswer, "singular")
}

func TestIndexCases(t *testing.T) {
	folder := testutil.Corpus(t, "cases", "pencils")
	for _, row := range testutil.Table(t, filepath.Join(folder, "degrees.tsv")) {
		o := edmonds(t, "", "index", "-json", filepath.Join(folder, row["file"]))
		var got struct {
			Degrees []int
			Index   json.RawMessage
		}
		err := json.Unmarshal([]byte(o.stdout), &got)
		index := strings.Replace(string(got.Index), "null", "-", 1)
		if err != nil || fmt.Sprint(got.Degrees) != "["+row["degrees"]+"]" || index != row["index"] {
			t.Errorf("got %+v, want %v", o, row)
		}
	}
}
