package completion_test

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func randomCNF(random *rand.Rand, vars, clauses int, width func() int) *completion.CNF {
	c := &completion.CNF{Vars: vars, Clauses: make([][]int, clauses)}
	for k := range c.Clauses {
		for range width() {
			c.Clauses[k] = append(c.Clauses[k], (1+random.IntN(vars))*(1-2*random.IntN(2)))
		}
	}
	return c
}

func mostSatisfied(c *completion.CNF) (most int) {
	assignment := make([]bool, c.Vars)
	for bits := range 1 << c.Vars {
		for v := range assignment {
			assignment[v] = bits>>v&1 == 1
		}
		most = max(most, c.Satisfied(assignment))
	}
	return most
}

func lemma23Holds[E any](t *rapid.T, f field.Field[E]) {
	d := newDrawer(t, f)
	c := randomCNF(d.Rand, 1+d.IntN(5), d.IntN(12), func() int { return 1 + d.IntN(3) })
	most := mostSatisfied(c)
	a, k, err := completion.CNFToMinRank(f, c)
	if err != nil {
		t.Fatal(err)
	}
	r := testutil.Must(completion.MinRank(ctx, a, nil))
	expectRank(t, a, r, 9*len(c.Clauses)-most)
	if got := c.Satisfied(testutil.Must(completion.Assignment(f, c, r.Point))); got != most {
		t.Fatalf("the assignment satisfies %d clauses, not %d", got, most)
	}
	point := make([]E, a.Vars())
	for v := range point {
		point[v] = d.element()
	}
	if failed := len(c.Clauses) - c.Satisfied(testutil.Must(completion.Assignment(f, c, point))); failed > testutil.Must(a.Evaluate(point)).Rank()-k {
		t.Fatalf("%d clauses fail at %v, which is more than the rank allows", failed, point)
	}

	a, k, _ = completion.SentenceToMinRank(f, testutil.Must(completion.CNFToSentence(f, c)))
	expectAnswer(t, a, testutil.Must(completion.RankAtMost(ctx, a, k, nil)), most == len(c.Clauses))
}

func TestMinRankCountsClauses(t *testing.T) { overSmallFields(t, lemma23Holds, lemma23Holds) }

func corpusMatrix(t testing.TB, name string) (*completion.CNF, *matrix.Space[uint64]) {
	file, err := os.Open(testutil.Corpus(t, "data", "cnf", name+".cnf"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	c := testutil.Must(completion.ReadDIMACS(file))
	a, _, err := completion.CNFToMinRank(gf2, c)
	if err != nil {
		t.Fatal(err)
	}
	return c, a
}

func solveCorpus(t testing.TB, name string, rank int) {
	c, a := corpusMatrix(t, name)
	r := testutil.Must(completion.MinRank(ctx, a, nil))
	if !r.Exact || r.Rank != rank || completion.Verify(a, r) != nil {
		t.Fatalf("%s: bounds %d and %d, want %d", name, r.Lower, r.Upper, rank)
	}
	if got := c.Satisfied(testutil.Must(completion.Assignment(gf2, c, r.Point))); got != 9*len(c.Clauses)-rank {
		t.Errorf("%s: the assignment satisfies %d of %d clauses", name, got, len(c.Clauses))
	}
}

func TestSATLIB(t *testing.T) {
	for name, rank := range map[string]int{"uf20-01": 728, "uf20-02": 728, "uf50-01": 8 * 218, "aim-50-3_4-yes1-1": 8 * 170} {
		solveCorpus(t, name, rank)
	}
	if testing.Short() {
		return
	}
	for _, name := range []string{"uuf50-01", "uuf50-02", "aim-50-1_6-no-1", "aim-50-2_0-no-1"} {
		c, a := corpusMatrix(t, name)
		if d := testutil.Must(completion.RankAtMost(ctx, a, 8*len(c.Clauses), nil)); d.Answer != completion.No {
			t.Errorf("%s: got %v", name, d.Answer)
		}
	}
}

// Each block gets new bases, all rows and columns are shuffled, and the variables
// are renamed and shifted. Nothing of the reduction's form is left to recognise.
func TestDisguisedFormula(t *testing.T) {
	d := drawer[uint64]{gf2, rand.New(rand.NewPCG(1, 2))}
	c := randomCNF(d.Rand, 12, 64, func() int { return 3 })
	a, _, _ := completion.CNFToMinRank(gf2, c)
	n, _ := a.Dims()
	terms := slices.Collect(a.Terms())
	for corner := 0; corner < n; corner += 3 {
		for range 4 {
			pair, byRow := d.Perm(3), d.IntN(2) == 0
			for _, term := range terms {
				index := &term.Col
				if byRow {
					index = &term.Row
				}
				if *index == corner+pair[0] {
					*index = corner + pair[1]
					terms = append(terms, term)
				}
			}
		}
	}
	names := d.Perm(a.Vars())
	for k, term := range terms {
		if term.Var != matrix.Constant {
			if terms[k].Var = names[term.Var]; term.Var%3 == 0 {
				term.Var = matrix.Constant
				terms = append(terms, term)
			}
		}
	}
	a = d.shuffled(n, n, a.Vars(), terms)
	expectRank(t, a, testutil.Must(completion.MinRank(ctx, a, nil)), 9*len(c.Clauses)-mostSatisfied(c))
}
