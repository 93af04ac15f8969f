package scaling

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Verify checks that result proves its verdict on a. It returns nil only if it
// does. Otherwise the error says which check failed and matches
// [ErrCertificate], unless [Decide] too would refuse a, or the check would pass
// the default memory limit.
//
// It checks one of the two inequalities given at [Result], in integer
// arithmetic: no floating point and no randomness. [Decide] ends with the same
// check. It costs O(m·n³) products of integers, and fewer for sparse coefficients.
func Verify(a *matrix.Space[*big.Rat], result *Result) error {
	return VerifyContext(context.Background(), a, result, nil)
}

// VerifyContext is [Verify] under a context, and the Workers and MemoryLimit of opts.
func VerifyContext(ctx context.Context, a *matrix.Space[*big.Rat], result *Result, opts *Options) (err error) {
	_, env, err := opts.resolve(ctx)
	if err != nil {
		return err
	}
	n, err := checkSquare(a)
	if err != nil {
		return err
	}
	defer work.Catch("scaling", &err)
	env.Check()
	if fault := checkResult(env, primitiveOperator(env, a, n), result); fault != nil {
		return failure(ErrCertificate, "%v", fault)
	}
	return nil
}

func checkResult(env *work.Env, t *integerOperator, result *Result) error {
	if result == nil {
		return errors.New("the result is missing")
	}
	var scalings [2]square[big.Int]
	for s, given := range [...]*matrix.Dense[*big.Rat]{left: result.Left, right: result.Right} {
		var err error
		if scalings[s], err = unpack(env, given, side(s), t.n); err != nil {
			return fmt.Errorf("the %s scaling %w", [...]string{left: "left", right: "right"}[s], err)
		}
	}
	if result.Regular {
		return checkRegular(env, t, scalings)
	}
	return checkSingular(env, t, scalings)
}

// unpack checks the form of a scaling, and returns it as a lower triangular matrix.
func unpack(env *work.Env, given *matrix.Dense[*big.Rat], s side, n int) (lower square[big.Int], err error) {
	if given.Field() == nil {
		return lower, errors.New("is missing")
	}
	if rows, cols := given.Dims(); rows != n || cols != n {
		return lower, fmt.Errorf("is %d×%d, and must be %d×%d", rows, cols, n, n)
	}
	reserveNumbers(env, "the certificate", 2*float64(n*n), 0)
	lower = newSquare[big.Int](n)
	for i := range n {
		env.Check()
		for j := range n {
			value, place := given.At(i, j), [2]int{i, j}
			switch {
			case !value.IsInt():
				return lower, fmt.Errorf("has a fraction in row %d, column %d", i, j)
			case place[s] < place[s.other()] && value.Sign() != 0:
				return lower, fmt.Errorf("is not triangular: row %d, column %d is not zero", i, j)
			}
			lower.at(place[s], place[s.other()]).Set(value.Num())
		}
	}
	return lower, nil
}

// checkRegular checks that B = L·A·R, scaled so that tr T(I) = n, has ds ≤ 1/3n
// (Garg et al., Theorem 2.10).
//
// Why that suffices: if A has a shrunk subspace then so has B, whatever L and R
// are. Let every Bi send U into W, with dim W = dim U − 1, and let ΠU and ΠW be
// the orthogonal projections. Then
//
//	tr(ΠU·T*(I)) = Σ‖Bi·ΠU‖² = Σ‖ΠW·Bi·ΠU‖² ≤ Σ‖ΠW·Bi‖² = tr(ΠW·T(I)).
//
// So 1 ≤ tr(ΠW·(T(I) − I)) − tr(ΠU·(T*(I) − I)), and by Cauchy–Schwarz that is
// at most √((dim W + dim U)·ds). Hence ds > 1/2n.
func checkRegular(env *work.Env, t *integerOperator, scalings [2]square[big.Int]) error {
	if t.n == 0 {
		return nil
	}
	norm, spread := exactDistance(env, t, scalings)
	if norm.Sign() == 0 {
		return errors.New("regular: the scaled matrix is zero")
	}
	if spread.Mul(spread, big.NewInt(3*int64(t.n))).Cmp(norm.Mul(norm, norm)) > 0 {
		return fmt.Errorf("regular: the distance to doubly stochastic is above 1/%d", 3*t.n)
	}
	return nil
}

// exactDistance returns norm = Σ‖Bi‖² for B = L·A·R, and the spread for which
// spread/norm² is the distance to doubly stochastic of B·√(n/norm).
func exactDistance(env *work.Env, t *integerOperator, scalings [2]square[big.Int]) (norm, spread *big.Int) {
	reserveProducts(env, t, scalings, 4, 2)
	n, spread, term := big.NewInt(int64(t.n)), new(big.Int), new(big.Int)
	for s, outer := range scalings {
		// On the left, Σ Bi·Biᵀ = L·T(R·Rᵀ)·Lᵀ.
		inner := apply(env, t, side(s), metric(env, scalings[side(s).other()]))
		marginal := timesTransposed(env, timesTransposed(env, outer, inner), outer)
		norm = trace(marginal)
		for i := range t.n {
			for j := range t.n {
				env.Check()
				term.Mul(n, marginal.at(i, j))
				if i == j {
					term.Sub(term, norm)
				}
				spread.Add(spread, term.Mul(term, term))
			}
		}
	}
	return norm, spread
}

// checkSingular checks that (Σ‖L·Ai·R‖²)ⁿ < (det L · det R)².
//
// Why that suffices: let A be regular, with integer coefficients. For some d,
// f = det(Σ Ai ⊗ Xi) is a nonzero polynomial in the entries of the d×d matrices
// Xi (Theorem 1.4). It has integer coefficients and degree N = n·d. Take one of
// its monomials, and set the unknowns outside it to zero. The monomial's
// coefficient is the mean of f/monomial as the others, at most N, range over the
// complex unit circle. So there is a point with |f| ≥ 1 and Σ‖Xi‖² ≤ N.
//
// There, let D = Σ Bi ⊗ Xi with Bi = L·Ai·R. By Cauchy–Schwarz,
// ‖D‖² ≤ N·Σ‖Bi‖², and by the AM–GM inequality on the singular values of D,
//
//	(det L · det R)^2d ≤ |det D|² ≤ (‖D‖²/N)^N ≤ (Σ‖Bi‖²)^N.
//
// The d-th root contradicts the check. Put otherwise, a regular integer operator
// has capacity at least n^−n. This replaces the bound of Theorem 2.21, which is
// far smaller and depends on d and m: the steps needed grow with its logarithm.
func checkSingular(env *work.Env, t *integerOperator, scalings [2]square[big.Int]) error {
	if t.n == 0 {
		return errors.New("singular: the empty matrix is regular")
	}
	reserveProducts(env, t, scalings, 4, 2)
	// Σ‖Bi‖² = tr(Lᵀ·L·T(R·Rᵀ)).
	outer, inner := metric(env, scalings[left]), apply(env, t, left, metric(env, scalings[right]))
	norm, term := new(big.Int), new(big.Int)
	for i := range outer.data {
		env.Check()
		norm.Add(norm, term.Mul(&outer.data[i], &inner.data[i]))
	}
	det := determinants(env, scalings)
	if !powerBelow(env, norm, t.n, det.Mul(det, det)) {
		return errors.New("singular: the bound on the capacity is not below the least that a regular matrix has")
	}
	return nil
}

// powerBelow reports whether baseⁿ < bound, for base ≥ 0 and n ≥ 1. It forms no
// power that is much larger than bound.
func powerBelow(env *work.Env, base *big.Int, n int, bound *big.Int) bool {
	power := new(big.Int).Set(base)
	for i := 1; i < n && power.Cmp(bound) < 0; i++ {
		env.Check()
		power.Mul(power, base)
	}
	return power.Cmp(bound) < 0
}
