package scaling_test

import (
	"errors"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling"
)

func integers(rows ...[]int64) *matrix.Dense[*big.Rat] { return matrix.FromInts(rationals, rows) }

// proves evaluates the inequalities in the comment on Result literally, over Q,
// for a space whose coefficients are primitive integer matrices.
func proves(a *space, r *scaling.Result) bool {
	n, _ := a.Dims()
	scaled := testutil.Must(a.Transform(r.Left, r.Right))
	p, q := matrix.NewDense(rationals, n, n, nil), matrix.NewDense(rationals, n, n, nil)
	for variable := matrix.Constant; variable < a.Vars(); variable++ {
		b := scaled.Coefficient(variable)
		p, q = p.Add(b.Mul(b.Transpose())), q.Add(b.Transpose().Mul(b))
	}
	traceOf := func(m *matrix.Dense[*big.Rat]) *big.Rat {
		sum := new(big.Rat)
		for i := range n {
			sum.Add(sum, m.At(i, i))
		}
		return sum
	}
	s, identity := traceOf(p), matrix.Identity(rationals, n)
	if !r.Regular {
		det := r.Left.Mul(r.Right).Det()
		return identity.Scale(s).Det().Cmp(rationals.Mul(det, det)) < 0
	}
	if s.Sign() == 0 {
		return false
	}
	factor := new(big.Rat).Quo(big.NewRat(int64(n), 1), s)
	p, q = p.Scale(factor).Sub(identity), q.Scale(factor).Sub(identity)
	return traceOf(p.Mul(p).Add(q.Mul(q))).Cmp(big.NewRat(1, int64(3*n))) <= 0
}

// Changed certificates are judged as the documented inequalities judge them, and
// none proves the wrong verdict.
func TestVerifyChangedCertificates(t *testing.T) {
	accepted, rejected := 0, 0
	testutil.Check(t, func(t *rapid.T) {
		s := drawSource(t)
		n, regular := 2+s.IntN(3), s.IntN(2) == 0
		width := 1 + s.IntN(n-1)
		height := n - width
		if !regular {
			height++
		}
		hidden := s.HiddenBlock(n, n, 3, height, width)
		var mats []*matrix.Dense[*big.Rat]
		for variable := range 3 {
			content := new(big.Int)
			for term := range hidden.Terms() {
				if term.Var == variable {
					content.GCD(nil, nil, content, term.Coef.Num())
				}
			}
			if content.Sign() != 0 {
				mats = append(mats, hidden.Coefficient(variable).Scale(new(big.Rat).SetFrac(big.NewInt(1), content)))
			}
		}
		a := testutil.Must(matrix.NewAffineSpace(mats[0], mats[1:]...))
		result := wantVerdict(t, a, regular)
		for changes := range 4 {
			for _, claim := range []bool{false, true} {
				result.Regular = claim
				err := scaling.Verify(a, result)
				if (err == nil) != proves(a, result) || err == nil && claim != regular {
					t.Fatalf("claim %v of a matrix with Regular %v: %v", claim, regular, err)
				}
				if claim == regular && err == nil && changes > 0 {
					accepted++
				} else if claim == regular && errors.Is(err, scaling.ErrCertificate) {
					rejected++
				}
			}
			i := s.IntN(n)
			j, m := s.IntN(i+1), result.Left
			if s.IntN(2) == 0 {
				i, j, m = j, i, result.Right
			}
			change := new(big.Int).Rsh(m.At(i, j).Num(), uint(s.IntN(8)))
			m.Set(i, j, rationals.Add(m.At(i, j), new(big.Rat).SetInt(change.Neg(change))))
		}
	})
	if accepted == 0 || rejected == 0 {
		t.Errorf("%d accepted and %d rejected: the changes do not probe the boundary", accepted, rejected)
	}
}

func TestVerifyBoundaries(t *testing.T) {
	one, identity := integers([]int64{1}), matrix.Identity(rationals, 2)
	// The bound n^−n is attained at n = 1, so the inequality must be strict.
	wantError(t, scaling.Verify(parse("x"), &scaling.Result{Left: one, Right: one}), scaling.ErrCertificate, "singular")
	// Small coefficients have a small capacity, and are regular all the same.
	for _, text := range []string{"x/1000, 0\n0, x/1000", "1/1000, 0\n0, 1/1000", "1e-9, 0\n0, 1e-9*x"} {
		wantError(t, scaling.Verify(parse(text), &scaling.Result{Left: identity, Right: identity}), scaling.ErrCertificate, "singular")
	}
	// The constant term counts: without it this certificate would be right.
	stretch := &scaling.Result{Left: integers([]int64{1, 0}, []int64{0, 100}), Right: identity}
	if err := scaling.Verify(parse("x, 0\n0, 0"), stretch); err != nil {
		t.Error(err)
	}
	wantError(t, scaling.Verify(parse("x, 0\n0, 1"), stretch), scaling.ErrCertificate, "singular")

	// diag(p, q) has ds = 4·((p² − q²)/(p² + q²))², which is 1/6 near p/q = 1.23002.
	a := parse("x, 0\n0, x")
	if err := scaling.Verify(a, &scaling.Result{Regular: true, Left: integers([]int64{1230, 0}, []int64{0, 1000}), Right: identity}); err != nil {
		t.Error(err)
	}
	wantError(t, scaling.Verify(a, &scaling.Result{Regular: true, Left: integers([]int64{1231, 0}, []int64{0, 1000}), Right: identity}), scaling.ErrCertificate, "above 1/6")
}

func TestVerifyMalformed(t *testing.T) {
	a, identity, zero := parse("x, 0\n0, x"), matrix.Identity(rationals, 2), matrix.NewDense(rationals, 2, 2, nil)
	full := integers([]int64{9, 9}, []int64{9, 9})
	for words, result := range map[string]*scaling.Result{
		"result is missing":               nil,
		"left scaling is missing":         {},
		"right scaling is missing":        {Left: identity, Right: new(matrix.Dense[*big.Rat])},
		"is 3×3, and must be 2×2":         {Left: matrix.Identity(rationals, 3), Right: identity},
		"fraction in row 0, column 0":     {Left: identity.Scale(big.NewRat(1, 2)), Right: identity},
		"not triangular: row 0, column 1": {Left: full, Right: identity},
		"not triangular: row 1, column 0": {Left: identity, Right: full},
		"scaled matrix is zero":           {Regular: true, Left: zero, Right: identity},
		"bound on the capacity":           {Left: zero, Right: zero},
	} {
		wantError(t, scaling.Verify(a, result), scaling.ErrCertificate, words)
	}
	empty := matrix.Identity(rationals, 0)
	wantError(t, scaling.Verify(emptySpace(0, 0), &scaling.Result{Left: empty, Right: empty}), scaling.ErrCertificate, "empty")
}

func TestVerifyRankRejects(t *testing.T) {
	a := source(1).HiddenBlock(4, 5, 3, 3, 4)
	good := wantRank(t, a, 2)
	for words, result := range map[string]*scaling.RankResult{
		"result is missing":        nil,
		"cannot have rank 5":       {Rank: 5},
		"cannot have rank -1":      {Rank: -1},
		"lower bound: the result":  {Rank: 2, AtMost: good.AtMost},
		"upper bound: the result":  {Rank: 2, AtLeast: good.AtLeast},
		"lower bound: it has":      {Rank: 3, AtLeast: good.AtMost, AtMost: good.AtMost},
		"upper bound: it has":      {Rank: 2, AtLeast: good.AtLeast, AtMost: good.AtLeast},
		"lower bound: the left":    {Rank: 1, AtLeast: good.AtLeast, AtMost: good.AtMost},
		"upper bound: the left":    {Rank: 0, AtMost: good.AtMost},
		"lower bound: regular: th": {Rank: 3, AtLeast: &scaling.Result{Regular: true, Left: good.AtMost.Left, Right: good.AtMost.Right}},
	} {
		wantError(t, scaling.VerifyRank(a, result), scaling.ErrCertificate, words)
	}
}
