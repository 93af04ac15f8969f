package ncrank_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// largeCase is a matrix of a family or of the corpus, in one reading.
type largeCase struct {
	name, field string
	entries     matio.Entries
	rank        int // or −1 if only the certificate is checked
	shuffled    bool
}

// steps are what a test runs once, and a benchmark times.
type steps struct{ rank, quick, verify func() }

func (c largeCase) String() string { return c.name + "/" + c.field + "/" + c.entries.String() }

func (c largeCase) prepare(t testing.TB) steps {
	var text []byte
	if m, ok := planted.Family(c.name); ok {
		text = m.Market()
	} else {
		text = testutil.Must(os.ReadFile(testutil.Corpus(t, "data", "large", c.name)))
	}
	if c.field == "Q" {
		return prepareOver(t, c, text, field.Rationals{})
	}
	return prepareOver(t, c, text, prime(testutil.Must(strconv.ParseUint(c.field, 10, 64))))
}

func prepareOver[E any](t testing.TB, c largeCase, text []byte, f field.Field[E]) steps {
	a := testutil.Must(matio.Read(bytes.NewReader(text), f, &matio.Options{Entries: c.entries, Note: func(string) {}}))
	if c.shuffled {
		a = shuffle(a.Transpose())
	}
	var result *ncrank.Result[E]
	rank := func(quick bool) {
		result = testutil.Must(ncrank.Rank(background, a, &ncrank.Options{Quick: quick}))
		if c.rank >= 0 && result.Rank != c.rank {
			t.Fatalf("got %v, want rank %d", result, c.rank)
		}
	}
	return steps{func() { rank(false) }, func() { rank(true) }, func() {
		if err := ncrank.Verify(a, result); err != nil {
			t.Fatal(err)
		}
	}}
}

func shuffle[E any](a *matrix.Space[E]) *matrix.Space[E] {
	rows, cols := a.Dims()
	random := rand.New(rand.NewPCG(1, 2))
	rowOrder, colOrder := random.Perm(rows), random.Perm(cols)
	var terms []matrix.Term[E]
	for term := range a.Terms() {
		term.Row, term.Col = rowOrder[term.Row], colOrder[term.Col]
		terms = append(terms, term)
	}
	return testutil.Must(matrix.NewSparseSpace(a.Field(), rows, cols, a.Vars(), terms))
}

func (c largeCase) test(t *testing.T) {
	t.Run(c.String(), func(t *testing.T) {
		s := c.prepare(t)
		s.quick()
		s.rank()
		s.verify()
	})
}

// The chessboard complex of the 5×5 board has torsion Z/3 in dimension 2 (Björner,
// Lovász, Vrećica and Živaljević, 1994), and so has the matching complex of K7 in
// dimension 1 (Bouc, 1992). The rank of the boundary map above drops by one modulo 3.
func TestRankSeesTorsion(t *testing.T) {
	for name, rank := range map[string]int{"ch5-5-b3": 424, "mk7-b2": 85} {
		for field, drop := range map[string]int{"Q": 0, "2": 0, "3": 1} {
			largeCase{name: name, field: field, rank: rank - drop, shuffled: field == "Q"}.test(t)
		}
	}
}

func TestRankOfAGrid(t *testing.T) {
	largeCase{name: "grid30x30", field: "Q", rank: 899}.test(t)
	largeCase{name: "grid9x10x11", field: "2147483647", rank: 989, shuffled: true}.test(t)
}

func largeCases(t testing.TB) (cases []largeCase) {
	for _, row := range testutil.Table(t, testutil.Corpus(t, "data", "large", "expected.tsv")) {
		c := largeCase{name: row["file"], field: row["field"], rank: testutil.Must(strconv.Atoi(row["rank"]))}
		if cases = append(cases, c); strings.HasPrefix(c.name, "lp_") || strings.HasPrefix(c.name, "f855") {
			cases = append(cases, largeCase{name: c.name, field: c.field, entries: matio.Mixed, rank: -1})
		}
	}
	return cases
}

// TestCorpusLarge takes the files of under half a megabyte. BenchmarkLarge takes all.
func TestCorpusLarge(t *testing.T) {
	for _, c := range largeCases(t) {
		if file, err := os.Stat(testutil.Corpus(t, "data", "large", c.name)); err == nil && file.Size() < 1<<19 {
			c.test(t)
		}
	}
}

func BenchmarkLarge(b *testing.B) {
	for _, c := range largeCases(b) {
		for _, c.shuffled = range []bool{false, true} {
			b.Run(c.String()+"/shuffled="+strconv.FormatBool(c.shuffled), func(b *testing.B) {
				s := c.prepare(b)
				s.quick()
				for k, step := range []func(){s.quick, s.rank, s.verify} {
					b.Run([]string{"quick", "rank", "verify"}[k], func(b *testing.B) {
						for b.Loop() {
							step()
						}
					})
				}
			})
		}
	}
}

// TestCorpusRank gives Rank every reading of the files that test Compute, but for the largest.
func TestCorpusRank(t *testing.T) {
	for _, row := range testutil.Table(t, testutil.Corpus(t, "data", "expected.tsv")) {
		path := testutil.Corpus(t, "data", "mtx", row["file"])
		if testutil.Must(os.Stat(path)).Size() > 1<<17 {
			continue
		}
		for _, entries := range []matio.Entries{matio.Constant, matio.Generic, matio.Mixed, matio.Skew} {
			want := row[strings.Replace(entries.String(), "skew", "skew_ncrank", 1)]
			a, err := matio.Read(bytes.NewReader(testutil.Must(os.ReadFile(path))), field.Rationals{},
				&matio.Options{Entries: entries})
			if want == "-" || errors.Is(err, matio.ErrComplex) {
				continue
			}
			if got := ranked(t, testutil.Must(a, err), nil); strconv.Itoa(got.Rank) != want {
				t.Errorf("%s, %v: got %v, want rank %s", row["file"], entries, got, want)
			}
		}
	}
}
