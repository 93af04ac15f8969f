package cat0

import (
	"fmt"
	"math"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// Infinite is the valuation of zero.
const Infinite = math.MaxInt

// Valuation returns the p-adic valuation of r: the k with r = pᵏ·a/b for
// integers a and b that p does not divide. It takes O(log |k|) divisions. The
// error matches [field.ErrComposite] unless p is prime.
func Valuation(r *big.Rat, p uint64) (int, error) {
	if _, err := field.NewPrime(p); err != nil {
		return 0, fmt.Errorf("cat0: %w", err)
	}
	if r == nil {
		return 0, argumentError("the number is nil")
	}
	return valuation(r, new(big.Int).SetUint64(p)), nil
}

func valuation(r *big.Rat, p *big.Int) int {
	if r.Sign() == 0 {
		return Infinite
	}
	above, _ := divideOut(r.Num(), p)
	below, _ := divideOut(r.Denom(), p)
	return above - below
}

// divideOut writes a nonzero n as baseᵏ·rest, with k as large as possible.
func divideOut(n, base *big.Int) (k int, rest *big.Int) {
	if new(big.Int).Rem(n, base).Sign() != 0 {
		return 0, n
	}
	k, rest = divideOut(n, new(big.Int).Mul(base, base))
	if quotient, remainder := new(big.Int).QuoRem(rest, base, new(big.Int)); remainder.Sign() == 0 {
		return 2*k + 1, quotient
	}
	return 2 * k, rest
}

// adic is a square matrix over Q, with a prime.
type adic struct {
	e       *kernel.Engine[*big.Rat]
	space   *linalg.Space[*big.Rat]
	residue *field.Prime
	p       *big.Int
}

func checkSquare(a *matrix.Space[*big.Rat]) error {
	if a.Field() == nil {
		return errNilSpace
	}
	if rows, cols := a.Dims(); rows != cols {
		return fmt.Errorf("cat0: %w: a %d×%d matrix has no determinant", matrix.ErrShape, rows, cols)
	}
	if !field.Same[*big.Rat](a.Field(), field.Rationals{}) {
		return fmt.Errorf("cat0: %w: the matrix is over %v, not Q", matrix.ErrField, a.Field())
	}
	return nil
}

// rowScales returns the least common denominator of each row.
func (a adic) rowScales() []*big.Int {
	entries := make([][]*big.Rat, a.space.Rows)
	for term := range a.space.Terms(a.e) {
		if !term.Coef.IsInt() {
			entries[term.Row] = append(entries[term.Row], term.Coef)
		}
	}
	scales := make([]*big.Int, len(entries))
	for i, row := range entries {
		a.e.Env.Check()
		scales[i] = kernel.CommonDenominator(row)
	}
	return scales
}

// bound returns the greatest valuation that an nc-regular matrix with entries
// of this size can have (Proposition 4.5). For integers of size at most D,
// inequality 4.4 gives p^2v ≤ n^3n·D^2n. Each row is first scaled to integers,
// and has its own D, since Hadamard's inequality takes one row at a time.
func (a adic) bound() int {
	n, scales := a.space.Rows, a.rowScales()
	largest := make([]*big.Int, n)
	for i := range largest {
		largest[i] = big.NewInt(1)
	}
	for term := range a.space.Terms(a.e) {
		a.e.Env.Check()
		if entry := kernel.Numerator(term.Coef, scales[term.Row]); entry.CmpAbs(largest[term.Row]) > 0 {
			largest[term.Row] = entry
		}
	}
	limit, shift := new(big.Int).Exp(big.NewInt(int64(n)), big.NewInt(3*int64(n)), nil), 0
	for i, entry := range largest {
		a.e.Env.Check()
		limit.Mul(limit, new(big.Int).Mul(entry, entry))
		k, _ := divideOut(scales[i], a.p)
		shift += k
	}
	return floorLog(limit, a.p)/2 - shift
}

// floorLog returns the greatest k with baseᵏ ≤ n, for a positive n.
func floorLog(n, base *big.Int) int {
	if n.Cmp(base) < 0 {
		return 0
	}
	k := 2 * floorLog(n, new(big.Int).Mul(base, base))
	if new(big.Int).Exp(base, big.NewInt(int64(k+1)), nil).Cmp(n) <= 0 {
		k++
	}
	return k
}

// leading returns space modulo p, and whether no denominator forbids that.
func (a adic) leading(space *linalg.Space[*big.Rat]) (*matrix.Space[uint64], bool) {
	word := kernel.New[uint64](a.residue, a.e.Env)
	reduced, ok := linalg.MapSpace(word, space, func(r *big.Rat) (uint64, bool) {
		value, err := field.FromRat[uint64](a.residue, r)
		return value, err == nil
	})
	if !ok {
		return nil, false
	}
	return raw.WrapSpace(word, reduced), true
}
