package scaling

import (
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// An integerOperator has integer Kraus operators.
type integerOperator = bigOperator[big.Int]

// checkSquare returns the size of a, which must be square.
func checkSquare(a *matrix.Space[*big.Rat]) (int, error) {
	if err := checkRationals(a); err != nil {
		return 0, err
	}
	rows, cols := a.Dims()
	if rows != cols {
		return 0, failure(matrix.ErrShape, "the matrix is %d×%d, and must be square", rows, cols)
	}
	return rows, checkSize(rows, maxSize)
}

// checkRationals refuses nil, and a field that merely stores its elements as *big.Rat.
func checkRationals(a *matrix.Space[*big.Rat]) error {
	if a.Field() == nil {
		return failure(matrix.ErrShape, "the space is nil or uninitialised")
	}
	if f := a.Field(); !field.Same[*big.Rat](f, field.Rationals{}) {
		return failure(matrix.ErrField, "the matrix is over %v, and must be over Q", f)
	}
	return nil
}

// coefficients returns the entries of each nonzero coefficient of a. The
// constant term is one of them: giving it a variable of its own leaves the
// nc-rank as it is (Garg et al., Remark 1.19).
func coefficients(env *work.Env, a *matrix.Space[*big.Rat]) (all [][]entry[big.Rat]) {
	variable, count := 0, 0.0
	for term := range a.Terms() {
		env.Check()
		count++
		reserveNumbers(env, "the terms of the matrix", 2*count, 0)
		if all == nil || term.Var != variable {
			all, variable = append(all, nil), term.Var
		}
		last := &all[len(all)-1]
		*last = append(*last, entry[big.Rat]{term.Row, term.Col, term.Coef})
	}
	return all
}

// commonDenominator returns the least common multiple of all denominators.
func commonDenominator(env *work.Env, lists ...[]entry[big.Rat]) *big.Int {
	common, factor, count := big.NewInt(1), new(big.Int), 0
	for _, entries := range lists {
		count += len(entries)
	}
	for _, entries := range lists {
		for _, e := range entries {
			if !e.value.IsInt() {
				env.Check()
				factor.GCD(nil, nil, common, e.value.Denom())
				common.Mul(common, factor.Quo(e.value.Denom(), factor))
				reserveNumbers(env, "clearing denominators", float64(count), common.BitLen())
			}
		}
	}
	return common
}

// numerators returns the entries times a common denominator, in new storage.
func numerators(env *work.Env, entries []entry[big.Rat], denominator *big.Int) []entry[big.Int] {
	integers := make([]entry[big.Int], len(entries))
	for i, e := range entries {
		env.Check()
		integers[i] = entry[big.Int]{e.row, e.col, new(big.Int).Set(kernel.Numerator(e.value, denominator))}
	}
	return integers
}

// primitiveOperator returns the operator that certificates speak of: each
// coefficient of a, times the positive number that makes its entries coprime
// integers. That only rescales the variables. It has n rows, at least those of a.
func primitiveOperator(env *work.Env, a *matrix.Space[*big.Rat], n int) *integerOperator {
	t := &integerOperator{n: n}
	for _, entries := range coefficients(env, a) {
		integers, content := numerators(env, entries, commonDenominator(env, entries)), new(big.Int)
		for _, e := range integers {
			env.Check()
			content.GCD(nil, nil, content, e.value)
		}
		for _, e := range integers {
			env.Check()
			e.value.Quo(e.value, content)
		}
		t.add(integers)
	}
	return t
}

// clearedOperator returns the operator whose Kraus operators are the
// coefficients of a square a times one common denominator, and that denominator.
func clearedOperator(env *work.Env, a *matrix.Space[*big.Rat], n int) (*integerOperator, *big.Int) {
	all := coefficients(env, a)
	t, denominator := &integerOperator{n: n}, commonDenominator(env, all...)
	for _, entries := range all {
		t.add(numerators(env, entries, denominator))
	}
	return t, denominator
}

// entryBits returns the size of the largest entry of any Kraus operator.
func entryBits(t *integerOperator) (bits int) {
	for _, a := range t.kraus[left] {
		for _, e := range a.entries {
			bits = max(bits, e.value.BitLen())
		}
	}
	return bits
}

// reserveProducts checks that count matrices may be held whose entries are
// products of the given number of entries of L·A·R.
func reserveProducts(env *work.Env, t *integerOperator, scalings [2]square[big.Int], count float64, factors int) {
	bits := largestBits(scalings[left]) + entryBits(t) + largestBits(scalings[right])
	reserveNumbers(env, "scaling the matrix exactly", count*float64(t.n*t.n), factors*bits)
}
