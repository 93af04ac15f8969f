package modular

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

// solveFrom is the order from which one solve saves more primes than it costs.
const solveFrom = 24

// Det returns the determinant of a square, dense matrix.
//
// The denominator of the solution of a·x = b divides the determinant, and for a
// random b it is nearly all of it. So few primes are needed for the cofactor
// (Abbott, Bronstein and Mulders, 1999).
func (a *Integers) Det(env *work.Env) *big.Int {
	divisor := big.NewInt(1)
	if a.Rows >= solveFrom {
		if divisor = a.divisorOfDet(env); divisor.Sign() == 0 {
			return divisor
		}
	}
	bound := a.hadamardBits(env, 0) - divisor.BitLen() + 1
	cofactor := a.combine(env, bound, divisor, func(e *kernel.Engine[uint64], m kernel.Mat[uint64]) []uint64 {
		return []uint64{dense.Factor(e, m).Det()}
	})[0]
	return cofactor.Mul(cofactor, divisor)
}

// CharPoly returns the coefficients of det(x·I − a), lowest first, for a square, dense matrix.
func (a *Integers) CharPoly(env *work.Env) []*big.Int {
	// Each is a sum of principal minors, and ∏(1 + the length of a row) bounds the sum of all.
	return a.combine(env, a.hadamardBits(env, 1), big.NewInt(1), dense.CharPoly[uint64])
}

// combine returns the integers that compute gives modulo each prime, divided by
// divisor. The quotients must be integers of at most so many bits.
func (a *Integers) combine(env *work.Env, length int, divisor *big.Int,
	compute func(*kernel.Engine[uint64], kernel.Mat[uint64]) []uint64,
) []*big.Int {
	var fields []*field.Prime
	for index := 0; len(fields) == 0 || float64(len(fields))*(PrimeBits-0.01) < float64(length+1); index++ {
		if env.Check(); Residue(divisor, Prime(index).Modulus()) != 0 {
			fields = append(fields, Prime(index))
		}
	}
	images, limits := make([][]uint64, len(fields)), env
	if len(fields) > 1 {
		limits = env.Serial()
	}
	cost := float64(len(fields)) * float64(len(a.Value)) * float64(10+a.Rows/64)
	env.Ranges(len(fields), 1, cost, func(k, _ int) {
		e, p := kernel.New[uint64](fields[k], limits), fields[k].Modulus()
		images[k] = compute(e, kernel.Wrap(a.Rows, a.Cols, a.Residues(limits, p)))
		e.Scale(images[k], e.Inv(Residue(divisor, p)))
	})
	var remainders Remainders
	for k, f := range fields {
		remainders.Add(env, f, images[k])
	}
	return remainders.Integers()
}

// divisorOfDet returns a divisor of the determinant, and zero if that is zero.
func (a *Integers) divisorOfDet(env *work.Env) *big.Int {
	n, divisor := a.Rows, big.NewInt(1)
	if !(&System{A: a}).Suits(env) {
		return divisor
	}
	random := rand.New(rand.NewPCG(1, 2))
	side := &Integers{Rows: 1, Cols: n, Value: make([]*big.Int, n)}
	for i := range side.Value {
		side.Value[i] = big.NewInt(random.Int64N(1 << 12))
	}
	for index := 0; ; index++ {
		system, independent := a.Factor(env, Prime(index))
		if len(independent) == n {
			system.Sides = side
			system.Lift(env, func(_ *work.Env, _ int, x Vector) {
				common := new(big.Int).Set(x.Denominator)
				for i := 0; i < n && common.BitLen() > 1; i++ {
					common.GCD(nil, nil, common, &x.Numerators[i])
				}
				divisor.Quo(x.Denominator, common)
			})
			return divisor
		}
		// One column that the independent ones give is proof enough.
		dependent := 0
		for dependent < len(independent) && independent[dependent] == dependent {
			dependent++
		}
		system, _ = a.Columns(independent).Factor(env, Prime(index))
		system.Sides = a.Columns([]int{dependent}).Transpose()
		if system.Lift(env, func(*work.Env, int, Vector) {}) {
			return new(big.Int)
		}
	}
}

// Factor factors a dense matrix modulo a prime, and returns its earliest
// independent columns there. If that is all of them, the System needs only its Sides.
func (a *Integers) Factor(env *work.Env, f *field.Prime) (s *System, independent []int) {
	lu := dense.Factor(kernel.New[uint64](f, env), kernel.Wrap(a.Rows, a.Cols, a.Residues(env, f.Modulus())))
	return &System{A: a, Prime: f, Solve: lu.Solve}, slices.Sorted(slices.Values(lu.ColOrder[:lu.Rank]))
}
