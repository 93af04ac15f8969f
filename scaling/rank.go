package scaling

import (
	"context"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// RankResult is an nc-rank with its proof, which [VerifyRank] checks.
//
// The proof speaks of the bordered matrices of Garg et al., Lemma 4.5. For a
// rows×cols matrix A and a number r, append rows − r columns and cols − r rows of
// new variables, with zeros where they cross. The result is square, and it is
// regular exactly if A has nc-rank at least r.
type RankResult struct {
	// Rank is the noncommutative rank.
	Rank int
	// AtLeast proves the bordered matrix for Rank regular. It is nil if Rank is 0.
	AtLeast *Result
	// AtMost proves the one for Rank + 1 singular. It is nil if Rank is the number
	// of rows or of columns.
	AtMost *Result
	// Steps counts the normalisations of the whole search.
	Steps int
}

// CommutativeBounds returns ⌈Rank/2⌉ and Rank. The rank with commuting variables
// lies between them (Fortin and Reutenauer, 2004; Garg et al., Corollary 1.21).
func (r *RankResult) CommutativeBounds() (lower, upper int) { return (r.Rank + 1) / 2, r.Rank }

// Rank returns the nc-rank of a, which may have any shape, with a proof. It
// searches by bisection, after trying full rank, and so costs at most
// 1 + ⌈log₂ n⌉ runs of [Decide], on matrices of fewer than rows + cols rows. They
// share the Budget. If that runs out, the error matches [ErrUndecided].
func Rank(ctx context.Context, a *matrix.Space[*big.Rat], opts *Options) (_ *RankResult, err error) {
	settings, env, err := opts.resolve(ctx)
	if err != nil {
		return nil, err
	}
	defer work.Catch("scaling", &err)
	b, err := newBorders(env, a)
	if err != nil {
		return nil, err
	}
	result, upper := new(RankResult), min(b.rows, b.cols)
	for r := upper; result.Rank < upper; r = (result.Rank + upper + 1) / 2 {
		t, err := b.bordered(r)
		if err != nil {
			return nil, err
		}
		verdict, err := decide(env, t, settings.Budget, result.Steps)
		if err != nil {
			return nil, err
		}
		result.Steps += verdict.Steps
		if verdict.Regular {
			result.Rank, result.AtLeast = r, verdict
		} else {
			upper, result.AtMost = r-1, verdict
		}
	}
	return result, nil
}

// VerifyRank checks that result proves the nc-rank of a. It is [Verify] on two
// bordered matrices, and fails in the same ways.
func VerifyRank(a *matrix.Space[*big.Rat], result *RankResult) error {
	return VerifyRankContext(context.Background(), a, result, nil)
}

// VerifyRankContext is [VerifyRank] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyRankContext(ctx context.Context, a *matrix.Space[*big.Rat], result *RankResult, opts *Options) (err error) {
	_, env, err := opts.resolve(ctx)
	if err != nil {
		return err
	}
	defer work.Catch("scaling", &err)
	b, err := newBorders(env, a)
	if err != nil {
		return err
	}
	if result == nil {
		return failure(ErrCertificate, "the result is missing")
	}
	if result.Rank < 0 || result.Rank > min(b.rows, b.cols) {
		return failure(ErrCertificate, "a %d×%d matrix cannot have rank %d", b.rows, b.cols, result.Rank)
	}
	if result.Rank > 0 {
		if err := b.check("lower bound", result.Rank, result.AtLeast, true); err != nil {
			return err
		}
	}
	if result.Rank < min(b.rows, b.cols) {
		return b.check("upper bound", result.Rank+1, result.AtMost, false)
	}
	return nil
}

// borders makes the bordered operators of one matrix.
type borders struct {
	env        *work.Env
	rows, cols int
	core       *integerOperator
}

func newBorders(env *work.Env, a *matrix.Space[*big.Rat]) (*borders, error) {
	if err := checkRationals(a); err != nil {
		return nil, err
	}
	env.Check()
	rows, cols := a.Dims()
	if err := checkSize(max(rows, cols), maxSize); err != nil {
		return nil, err
	}
	return &borders{env, rows, cols, primitiveOperator(env, a, max(rows, cols))}, nil
}

// bordered returns the operator of Lemma 4.5 with c = n − r + 1. The paper has
// square matrices only, and leaves the Kraus operators to an eigendecomposition
// (Remark 4.7). They are simply the matrix units of the two borders, whose widths
// may differ.
func (b *borders) bordered(r int) (*integerOperator, error) {
	t := &integerOperator{n: b.rows + b.cols - r}
	if err := checkSize(t.n, maxSize); err != nil {
		return nil, err
	}
	b.env.Reserve("the borders", 512*float64(b.rows*(b.rows-r)+b.cols*(b.cols-r)))
	for s, kraus := range b.core.kraus {
		t.kraus[s] = slices.Clone(kraus)
	}
	one := big.NewInt(1)
	for i := range t.n {
		b.env.Check()
		for j := range t.n {
			if (i < b.rows) != (j < b.cols) {
				t.add([]entry[big.Int]{{i, j, one}})
			}
		}
	}
	return t, nil
}

func (b *borders) check(what string, r int, verdict *Result, regular bool) error {
	if verdict != nil && verdict.Regular != regular {
		return failure(ErrCertificate, "%s: it has the opposite verdict", what)
	}
	t, err := b.bordered(r)
	if err != nil {
		return err
	}
	if fault := checkResult(b.env, t, verdict); fault != nil {
		return failure(ErrCertificate, "%s: %v", what, fault)
	}
	return nil
}
