package freefield

import (
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// Each forgery in this file passes every check but one.

func TestForgedFactors(t *testing.T) {
	type result = Factorization[uint64]
	over := func(f field.Field[uint64], text string) *matrix.Space[uint64] {
		return testutil.Must(matio.Parse("#edmonds:variables x\n"+text, f))
	}
	a := over(large, "x, 0\n0, 0")
	valid := testutil.Must(Factor(ctx, a, nil))
	valid.Left, valid.Right = over(large, "x\n0"), over(large, "1, 0")
	testutil.Forge(t, valid, func(r *result) error { return VerifyFactor(a, r) }, map[string]func(*result){
		"not the narrowest": func(r *result) { r.Rank, r.Left, r.Right = 2, a, over(large, "1, 0\n0, 1") },
		"an empty proof":    func(r *result) { r.Linear = &ncrank.Result[uint64]{Rank: 1} },
		"no factor":         func(r *result) { r.Left = nil },
		"another field":     func(r *result) { r.Left = over(two, "x\n0") },
		"more rows":         func(r *result) { r.Left = over(large, "x\n0\n0") },
		"more columns":      func(r *result) { r.Right = over(large, "1, 0, 0") },
		"more variables":    func(r *result) { r.Left = testutil.Must(matio.Parse("x\n0y", large)) },
	})
	testutil.BadInput(t, VerifyFactor[uint64](nil, nil), matrix.ErrShape)
}

func TestForgedRanksAndInverses(t *testing.T) {
	type (
		rank    = RankResult[uint64]
		inverse = InverseResult[uint64]
	)
	a := testutil.Must(ParseMatrix("[[x, y], [0, x]]", large))
	testutil.Forge(t, testutil.Must(Rank(ctx, a, nil)), func(r *rank) error { return VerifyRank(a, r) },
		map[string]func(*rank){
			"a negative compression": func(r *rank) { r.Rank, r.Full, r.Compressed = -2, false, -1 },
		})
	wantInvalid(t, "nil", VerifyRank(a, nil))
	verify := func(r *inverse) error { return VerifyInverseEntry(a, 1, 0, r) }
	testutil.Forge(t, testutil.Must(InverseEntry(ctx, a, 1, 0, nil)), verify, map[string]func(*inverse){
		"full without a proof": func(r *inverse) { r.Invertible = &rank{Rank: 2, Full: true} },
	})
}

func TestVerifyDoesNotBlameTheResultForItsInput(t *testing.T) {
	x := Var("x")
	testutil.BadInput(t, Verify(large, x, nil, nil), ErrSyntax)
	testutil.BadInput(t, VerifyRank[uint64](nil, nil), matrix.ErrShape)
	a := testutil.Must(ParseMatrix("[[x]]", large))
	testutil.BadInput(t, VerifyInverseEntry(a, 0, 1, nil), matrix.ErrShape)

	half := Rat(big.NewRat(1, 2))
	testutil.BadInput(t, Verify(two, half, x, &Result[uint64]{Counterexample: new(Witness[uint64])}), matrix.ErrField)
	halved := testutil.Must(NewMatrix(two, [][]*Formula{{half}}))
	testutil.BadInput(t, VerifyRank(halved, new(RankResult[uint64])), matrix.ErrField)

	const order = 100_000
	huge := testutil.Must(FromSpace(testutil.Must(matrix.Bipartite(large, order, order, [][2]int{{0, 0}}))))
	testutil.BadInput(t, VerifyRank(huge, &RankResult[uint64]{Compressed: order}), matrix.ErrTooLarge)
}

func TestForgedCounterexamples(t *testing.T) {
	at := func(value *big.Rat, prime uint64) *Result[*big.Rat] {
		matrices := map[string]*matrix.Dense[*big.Rat]{"x": matrix.NewDense(rationals, 1, 1, []*big.Rat{value})}
		return &Result[*big.Rat]{Counterexample: &Witness[*big.Rat]{Size: 1, Matrices: matrices, Prime: prime}}
	}
	wantInvalid(t, "no residue", Verify(rationals, Var("x"), Int(0), at(big.NewRat(1, 7), 7)))
	long := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), maxEntryBits))
	testutil.BadInput(t, Verify(rationals, MustParse("x*x"), Int(0), at(long, 0)), matrix.ErrTooLarge)
}
