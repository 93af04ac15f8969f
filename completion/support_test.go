package completion_test

import (
	"iter"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

var (
	gf2, gf3, gf4, gf16 = galois(2, 1), galois(3, 1), galois(2, 2), galois(2, 4)

	rationals field.Field[*big.Rat]         = field.Rationals{}
	user      field.Field[testutil.Residue] = testutil.UserField{P: 3}
)

func galois(p uint64, k int) field.Field[uint64] {
	if k == 1 {
		return testutil.Must(field.NewPrime(p))
	}
	return testutil.Must(field.NewGalois(p, k))
}

func parse[E any](f field.Field[E], text string) *matrix.Space[E] {
	return testutil.Must(matio.Parse(text, f))
}

// overSmallFields checks a property over GF(2), GF(3), GF(4) and a user's GF(3).
func overSmallFields(t *testing.T, word func(*rapid.T, field.Field[uint64]), own func(*rapid.T, field.Field[testutil.Residue])) {
	for _, f := range []field.Field[uint64]{gf2, gf3, gf4} {
		t.Run(f.String(), func(t *testing.T) { testutil.Check(t, func(t *rapid.T) { word(t, f) }) })
	}
	t.Run("user", func(t *testing.T) { testutil.Check(t, func(t *rapid.T) { own(t, user) }) })
}

// points yields every point of a small field, in one reused slice.
func points[E any](f field.Field[E], vars int) iter.Seq[[]E] {
	return func(yield func([]E) bool) {
		order, total, point := f.Order().Uint64(), uint64(1), make([]E, vars)
		for range vars {
			total *= order
		}
		for index := range total {
			for v := range point {
				point[v], index = f.Element(index%order), index/order
			}
			if !yield(point) {
				return
			}
		}
	}
}

func bruteForce[E any](a *matrix.Space[E]) (least, greatest int) {
	least = 1 << 30
	for point := range points(a.Field(), a.Vars()) {
		rank := testutil.Must(a.Evaluate(point)).Rank()
		least, greatest = min(least, rank), max(greatest, rank)
	}
	return least, greatest
}

// varsFor returns how many variables give at most about 256 points.
func varsFor[E any](f field.Field[E]) int {
	return map[uint64]int{2: 8, 3: 5, 4: 4}[f.Order().Uint64()]
}

// drawer draws uniformly, where rapid's own numbers would favour small ones.
type drawer[E any] struct {
	f field.Field[E]
	*rand.Rand
}

func newDrawer[E any](t *rapid.T, f field.Field[E]) drawer[E] {
	return drawer[E]{f, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))}
}

func (d drawer[E]) order() uint64 {
	if order := d.f.Order(); order.Sign() > 0 {
		return order.Uint64()
	}
	return 4
}

func (d drawer[E]) element() E { return d.f.Element(d.Uint64N(d.order())) }
func (d drawer[E]) nonzero() E { return d.f.Element(1 + d.Uint64N(d.order()-1)) }

// space returns up to four shuffled diagonal blocks of varied density, some of
// them repeated, that share variables.
func (d drawer[E]) space(vars int, square bool) *matrix.Space[E] {
	var terms []matrix.Term[E]
	rows, cols, blocks := 0, 0, 1+d.IntN(2)*d.IntN(4)
	for range blocks {
		height, width := 1+d.IntN(1+4/blocks), 1+d.IntN(1+4/blocks)
		if square {
			width = height
		}
		var block []matrix.Term[E]
		density := []float64{0.1, 0.3, 1}[d.IntN(3)]
		for v := matrix.Constant; v < vars; v++ {
			used := v < 0 || blocks == 1 || d.IntN(2) == 0
			for at := range height * width {
				if used && (v < 0 || d.Float64() < density) {
					block = append(block, matrix.Term[E]{Var: v, Row: at / width, Col: at % width, Coef: d.element()})
				}
			}
		}
		for range 1 + d.IntN(5)/4 {
			for _, term := range block {
				term.Row, term.Col = term.Row+rows, term.Col+cols
				terms = append(terms, term)
			}
			rows, cols = rows+height, cols+width
		}
	}
	return d.shuffled(rows, cols, vars, terms)
}

func (d drawer[E]) shuffled(rows, cols, vars int, terms []matrix.Term[E]) *matrix.Space[E] {
	rowOrder, colOrder := d.Perm(rows), d.Perm(cols)
	for k, term := range terms {
		terms[k].Row, terms[k].Col = rowOrder[term.Row], colOrder[term.Col]
	}
	return testutil.Must(matrix.NewSparseSpace(d.f, rows, cols, vars, terms))
}

// lowRank returns the terms of a constant matrix, often sparse or of low rank.
func (d drawer[E]) lowRank(rows, cols int) (terms []matrix.Term[E]) {
	for range d.IntN(3 + 2*rows) {
		left, right := d.Perm(rows)[:1+d.IntN(1+d.IntN(rows))], d.Perm(cols)[:1+d.IntN(1+d.IntN(cols))]
		for _, col := range right {
			factor := d.nonzero()
			for _, row := range left {
				terms = append(terms, matrix.Term[E]{Var: matrix.Constant, Row: row, Col: col, Coef: factor})
			}
		}
	}
	return terms
}

// once returns a matrix in which each variable occurs once.
func (d drawer[E]) once(rows, cols, vars int) *matrix.Space[E] {
	terms := d.lowRank(rows, cols)
	for v := range vars {
		terms = append(terms, matrix.Term[E]{Var: v, Row: d.IntN(rows), Col: d.IntN(cols), Coef: d.nonzero()})
	}
	return d.shuffled(rows, cols, vars, terms)
}

type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// expectRank checks that a result is exact, is the wanted one and verifies.
func expectRank[E any](t fataler, a *matrix.Space[E], r *completion.Result[E], want int) {
	t.Helper()
	if !r.Exact || r.Rank != want {
		t.Fatalf("got %+v, want exactly %d, for\n%v", r, want, a)
	}
	if err := completion.Verify(a, r); err != nil {
		t.Fatalf("%v, for\n%v", err, a)
	}
}

func expectAnswer[E any](t fataler, a *matrix.Space[E], d *completion.Decision[E], want bool) {
	t.Helper()
	if d.Answer != map[bool]completion.Answer{true: completion.Yes, false: completion.No}[want] {
		t.Fatalf("got %v with %+v, want %t, for\n%v", d.Answer, d.Result, want, a)
	}
	if err := completion.VerifyDecision(a, d); err != nil {
		t.Fatalf("%v, for\n%v", err, a)
	}
}

// plant returns a random n×n instance in m variables that has the given rank somewhere.
func plant[E any](f field.Field[E], seed uint64, n, m, rank int) *matrix.Space[E] {
	source := planted.New(f, seed)
	constant, mats := source.OfRank(n, n, rank), make([]*matrix.Dense[E], m)
	for v := range mats {
		mats[v] = source.Dense(n, n)
		constant = constant.Sub(mats[v].Scale(source.Element()))
	}
	return testutil.Must(matrix.NewAffineSpace(constant, mats...))
}
