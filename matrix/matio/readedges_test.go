package matio_test

import (
	"strings"
	"testing"

	"github.com/edmonds/edmonds/matrix/matio"
)

// edgeNotes has lists of edges, and words of the note that each gets, if any.
var edgeNotes = map[string]string{
	"node_1,node_2\n0,1\n1,2": `"node_1 node_2" was read as the first edge: if it is a heading`,
	"My graph\n0 1":           "heading",
	"3 3\n1 2\n2 3\n3 1":      "counts the vertices and the edges",
	"4 3\n0 1\n1 2\n2 3":      "counts the vertices and the edges",
	"a b":                     "",
	"a b\nc d":                "",
	"s t\ns 1\n1 t":           "",
	"1 2\n2 3\n3 4\n4 1":      "",
	"```csv\n1,2\n2,3\n```":   "",
}

func TestFirstEdgeMayBeAHeading(t *testing.T) {
	for text, want := range edgeNotes {
		_, notes, _, err := hear(text, rationals, matio.Options{EdgeList: true})
		if err != nil || !strings.Contains(notes, want) || (notes == "") != (want == "") {
			t.Errorf("%q: got %q, %v", text, notes, err)
		}
	}
}

func FuzzEdges(f *testing.F) {
	for text := range edgeNotes {
		f.Add(text)
	}
	f.Add("E = [('a', 'b', 1/2), ('b', 'a', 0.5)] # twice")
	f.Fuzz(func(t *testing.T, text string) {
		var vertices []string
		opts := &matio.Options{EdgeList: true, Labels: func(rows, _ []string) { vertices = rows }}
		a, err := matio.Read(strings.NewReader(text), rationals, opts)
		if err != nil {
			checkError(t, text, err)
		} else if rows, cols := a.Dims(); rows != len(vertices) || cols != rows {
			t.Fatalf("%d vertices give a %d×%d matrix", len(vertices), rows, cols)
		}
	})
}
