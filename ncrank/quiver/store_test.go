package quiver_test

import (
	"bytes"
	"io"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

func pinned[E any](name string, f field.Field[E]) *quiver.Representation[E] {
	return must(quiver.Read(bytes.NewReader(must(os.ReadFile("testdata/v1/"+name+".json"))), f))
}

func storedFiltration[E any](name string, r *quiver.Representation[E], theta []int64) codectest.Checker {
	type result = quiver.Filtration[E]
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return quiver.HarderNarasimhan(background, r, theta, nil, nil) },
		Save:    func(w io.Writer, f *result) error { return quiver.Save(w, f, r.Field()) },
		Load:    func(in io.Reader) (*result, error) { return quiver.Load(in, r.Field()) },
		Verify:  func(f *result) error { return quiver.Verify(r, theta, nil, f) },
		Answer:  func(f *result) any { return f.Subrepresentations },
	}
}

func storedStability(name string, r *quiver.Representation[*big.Rat], weight []int64) codectest.Checker {
	type result = quiver.Stability[*big.Rat]
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return quiver.Semistable(background, r, weight, nil) },
		Save:    func(w io.Writer, s *result) error { return quiver.SaveStability(w, s, rationals) },
		Load:    func(in io.Reader) (*result, error) { return quiver.LoadStability(in, rationals) },
		Verify:  func(s *result) error { return quiver.VerifyStability(r, weight, s) },
		Answer:  func(s *result) any { return s.Semistable },
	}
}

// The witnesses in these files are replayed, so they also pin the moves of a round and their order.
func storedCases() []codectest.Checker {
	type invariant = quiver.Invariant[uint64]
	module, lines := pinned("module", prime(2)), pinned("lines", rationals)
	falling := make([]int64, 18)
	for v := range falling {
		falling[v] = 1 << (50 - v)
	}
	return []codectest.Checker{
		storedFiltration("filtration", module, []int64{9, 4, 0, 5, 0, -3, 1, -4, -9}),
		storedFiltration("filtration-chain", pinned("chain", prime(2)), falling),
		storedFiltration("filtration-q", lines, []int64{3, 1, 0, -2, 0}),
		storedFiltration("filtration-zero", must(quiver.New(prime(2), []int{0}, nil)), []int64{1}),
		storedStability("semistable", lines, []int64{1500, -997, -1000, -503, -500}),
		storedStability("semistable-planes", pinned("planes", rationals),
			[]int64{3<<40 + 1, -(1<<40 + 2), -(1<<40 - 1), -(1 << 40), -(1 << 40), -(1<<40 + 1)}),
		storedStability("unstable", lines, []int64{4, -1, -1, -3, -3}),
		codectest.Case[invariant]{
			Path:    "testdata/v1/skyscraper.json",
			Compute: func() (*invariant, error) { return quiver.Skyscraper(background, module, nil, nil) },
			Save:    func(w io.Writer, s *invariant) error { return quiver.SaveSkyscraper(w, s, prime(2)) },
			Load:    func(in io.Reader) (*invariant, error) { return quiver.LoadSkyscraper(in, prime(2)) },
			Verify:  func(s *invariant) error { return quiver.VerifySkyscraper(module, nil, s) },
			Answer:  func(s *invariant) any { return s.String() },
		},
	}
}

func TestStoredResults(t *testing.T) { codectest.Run(t, storedCases()...) }

func FuzzStoredResults(f *testing.F) { codectest.Fuzz(f, storedCases()...) }

func checkRoundTrip[E any](t *testing.T, r *quiver.Representation[E]) {
	t.Helper()
	var text bytes.Buffer
	if err := quiver.Write(&text, r); err != nil {
		t.Fatal(err)
	}
	read := must(quiver.Read(&text, r.Field()))
	if diff := cmp.Diff(r.Dims(), read.Dims(), cmp.Comparer(slices.Equal[[]int])); diff != "" {
		t.Error(diff)
	}
	if !slices.EqualFunc(r.Arrows(), read.Arrows(), func(a, b quiver.Arrow[E]) bool { return cmp.Equal(a, b) }) {
		t.Errorf("the arrows %v were read as %v", r.Arrows(), read.Arrows())
	}
}

func TestJSONRoundTrip(t *testing.T) {
	dims, ends := []int{2, 0, 3, 1}, [][2]int{{2, 0}, {2, 0}, {0, 1}, {1, 3}}
	for _, f := range []field.Field[uint64]{prime(2), prime(1<<61 - 1), must(field.NewGalois(3, 4))} {
		checkRoundTrip(t, randomMaps(planted.New(f, 1), dims, ends))
	}
	checkRoundTrip(t, pinned("lines", rationals))
	checkRoundTrip(t, must(quiver.New(rationals, nil, nil)))
}

func TestReadRefusesBadText(t *testing.T) {
	arrow := func(text string) string { return `{"dims": [2, 1], "arrows": [` + text + `]}` }
	for _, c := range []struct {
		text  string
		kind  error
		words string
	}{
		{"{\n\"dims\": [1,]}", quiver.ErrSyntax, "line 2"},
		{`{"dims": [1], "arrows": []} {}`, quiver.ErrSyntax, "line 1"},
		{`{"dims": [1]}`, quiver.ErrSyntax, `"arrows"`},
		{`{"dims": [1.5], "arrows": []}`, quiver.ErrSyntax, "dims"},
		{`{"format": "edmonds.quiver"}`, quiver.ErrSyntax, "format"},
		{`{"version": 2}`, quiver.ErrSyntax, "version 2"},
		{`{"field": "GF(5)", "dims": [], "arrows": []}`, matrix.ErrField, "GF(5)"},
		{`{"p": 5, "dims": [], "arrows": []}`, matrix.ErrField, "characteristic 5"},
		{`{"dims": [-1], "arrows": []}`, matrix.ErrShape, "vertex 0"},
		{arrow(`{"to": 1, "map": [[1, 2]]}`), quiver.ErrSyntax, `"from"`},
		{arrow(`{"from": 0, "to": 2, "map": [[1, 2]]}`), matrix.ErrShape, "2 vertices"},
		{arrow(`{"from": 0, "to": 1, "map": [[1], [2]]}`), matrix.ErrShape, "1 rows of 2"},
		{arrow(`{"from": 0, "to": 1, "map": []}`), matrix.ErrShape, "1 rows of 2"},
		{arrow(`{"from": 0, "to": 1, "map": [[1, "x"]]}`), quiver.ErrSyntax, "row 0, column 1"},
		{arrow(`{"from": 0, "to": 1, "map": [[1, null]]}`), quiver.ErrSyntax, "item 0: item 1: null"},
		{`{"dims": [1, null], "arrows": []}`, quiver.ErrSyntax, "null"},
		{`{"dims": [1], "dims": [2], "arrows": []}`, quiver.ErrSyntax, "repeated"},
		{"\xff\xfe{\x00}\x00", quiver.ErrSyntax, "UTF-16"},
		{"\ufeff" + `{"dims": [-1], "arrows": []}`, matrix.ErrShape, "vertex 0"},
		{arrow(`{"from": 1, "to": 1, "map": [[1]]}`), quiver.ErrArgument, "1 → 1"},
	} {
		wantError(t, second(quiver.Read(strings.NewReader(c.text), prime(7))), c.kind, c.words)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(must(os.ReadFile("testdata/v1/lines.json")))
	f.Add([]byte(`{"dims": [0, 3], "arrows": [{"from": 0, "to": 1, "map": []}]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		if r, err := quiver.Read(bytes.NewReader(text), rationals); err == nil {
			checkRoundTrip(t, r)
		}
	})
}
