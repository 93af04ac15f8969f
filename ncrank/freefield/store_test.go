package freefield

import (
	"io"
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix/matio"
)

func storedEquality(name string, left, right *Formula) codectest.Checker {
	type result = Result[*big.Rat]
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return Equal(ctx, rationals, left, right, nil) },
		Save:    func(w io.Writer, r *result) error { return SaveEquality(w, r, rationals) },
		Load:    func(r io.Reader) (*result, error) { return LoadEquality(r, rationals) },
		Verify:  func(r *result) error { return Verify(rationals, left, right, r) },
		Answer:  func(r *result) any { return r.Equal },
	}
}

func storedRankOf(name string, a *Matrix[*big.Rat]) codectest.Checker {
	type result = RankResult[*big.Rat]
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return Rank(ctx, a, nil) },
		Save:    Save[*big.Rat],
		Load:    func(r io.Reader) (*result, error) { return Load(r, rationals) },
		Verify:  func(r *result) error { return VerifyRank(a, r) },
		Answer:  func(r *result) any { return r.Rank },
	}
}

func storedInverse(name, text string) codectest.Checker {
	type result = InverseResult[uint64]
	a := testutil.Must(ParseMatrix(text, large))
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return InverseEntry(ctx, a, 1, 0, nil) },
		Save:    SaveInverseEntry[uint64],
		Load:    func(r io.Reader) (*result, error) { return LoadInverseEntry(r, large) },
		Verify:  func(r *result) error { return VerifyInverseEntry(a, 1, 0, r) },
		Answer:  func(r *result) any { return r.Zero },
	}
}

func storedFactor(name, text string) codectest.Checker {
	type result = Factorization[uint64]
	a := testutil.Must(matio.Parse(text, large))
	return codectest.Case[result]{
		Path:    "testdata/v1/" + name + ".json",
		Compute: func() (*result, error) { return Factor(ctx, a, nil) },
		Save:    SaveFactor[uint64],
		Load:    func(r io.Reader) (*result, error) { return LoadFactor(r, large) },
		Verify:  func(r *result) error { return VerifyFactor(a, r) },
		Answer:  func(r *result) any { return r.Rank },
	}
}

func storedCases() []codectest.Checker {
	// Two names that are not UTF-8, and that differ only where they are not.
	named := testutil.Must(testutil.Must(matio.Parse("x, y", rationals)).WithNames([]string{"caf\xe9", "caf\xe8"}))
	row := testutil.Must(FromSpace(named))
	first, second := row.At(0, 0), row.At(0, 1)
	latin := testutil.Must(NewMatrix(rationals, [][]*Formula{{Sum(first.Inv(), second.Inv())}}))
	return []codectest.Checker{
		storedEquality("equal", MustParse("(x*y)^-1"), MustParse("y^-1*x^-1")),
		storedEquality("different", Product(first, second), Product(second, first)),
		storedEquality("constants", Int(1), Int(2)),
		storedRankOf("latin1", latin),
		storedInverse("inverse", "[[x, y], [0, x^-1]]"),
		storedFactor("factor", "x, 2x\ny+1, 2y+2"),
	}
}

func TestResultsAreStored(t *testing.T) { codectest.Run(t, storedCases()...) }

func FuzzLoadEachKind(f *testing.F) { codectest.Fuzz(f, storedCases()...) }

func TestResultsPrintReadably(t *testing.T) {
	codectest.Print(t, storedCases(), map[string]string{
		"equal":     "equal: the difference has rank 0",
		"different": "different: there is a counterexample in 2×2 matrices",
		"constants": "different: there is a counterexample in scalars",
		"latin1":    "rank 1 over the free skew field, which is full",
		"inverse":   "the entry of the inverse is zero",
		"factor":    "inner rank 1, as the product of\n  2*x\n2*y+2\nand\n1152921504606846976, 1",
	})
}
