package linalg

import (
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/cutoff"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/internal/work"
)

// liftDigits lifts the span or the kernel of vectors of integers from its image
// modulo one prime. It fails if the prime is unlucky, or if more primes are cheaper.
//
// Either image names a basis of the columns of the vectors, and its tail writes
// the other columns in that basis. So the tail solves a modular.System.
//
//go:noinline
func liftDigits(env *work.Env, prime *field.Prime, lists []Vectors[*big.Rat], image Subspace[uint64], what wanted,
) (lifted Subspace[*big.Rat], ok bool) {
	basis, others := image.Pivots, image.Free
	if what != theSpan {
		basis, others = others, basis
	}
	// The digits are stored densely, which is a waste for many sparse solutions.
	tail := image.Tail.Sparse
	if len(basis) < cutoff.DigitsFrom ||
		tail != nil && len(others) > 256 && 32*len(tail.Index)/len(others) < len(basis) {
		return lifted, false
	}
	all := stack(env, image.Ambient(), lists)
	system := &modular.System{A: all.Columns(basis), Sides: all.Columns(others).Transpose(), Prime: prime}
	if !system.Suits(env) {
		return lifted, false
	}
	system.Solve = solverFor(kernel.New[uint64](prime, env), system.A)
	lifted = Subspace[*big.Rat]{Pivots: image.Pivots, Free: image.Free}
	if what == thePivots {
		return lifted, system.Lift(env, func(*work.Env, int, modular.Vector) {})
	}
	e := kernel.New[*big.Rat](field.Rationals{}, env)
	solutions := e.Blank(len(others), len(basis))
	var held atomic.Int64
	var misplaced atomic.Bool
	ok = system.Lift(env, func(env *work.Env, side int, x modular.Vector) {
		words := 0
		for k := range x.Numerators {
			numerator := &x.Numerators[k]
			words += 16 + len(numerator.Bits())
			// In echelon form a pivot comes before the rest of its vector.
			if numerator.Sign() != 0 && (basis[k] < others[side]) != (what == theSpan) {
				misplaced.Store(true)
			}
			if what == theKernel {
				numerator.Neg(numerator)
			}
		}
		env.Reserve("an exact basis", 8*float64(held.Add(int64(words))))
		copy(solutions.Row(side), x.Rationals(env))
	})
	if !ok || misplaced.Load() {
		return lifted, false
	}
	if what == theSpan {
		solutions = e.Transpose(solutions)
	}
	lifted.Tail = Settle(e, sparse.FromDense(e, solutions))
	return lifted, true
}

// stack returns the vectors, which hold integers, as one matrix. It is dense if they all are.
func stack(env *work.Env, n int, lists []Vectors[*big.Rat]) *modular.Integers {
	e, all := kernel.New[*big.Rat](field.Rationals{}, env), &modular.Integers{Cols: n}
	if slices.ContainsFunc(lists, func(list Vectors[*big.Rat]) bool { return list.Sparse != nil }) {
		all.Start = []int{0}
	}
	for _, list := range lists {
		rows, _ := list.Dims()
		all.Rows += rows
		for i := range rows {
			env.Check()
			if all.Start == nil {
				for _, value := range list.Dense.Row(i) {
					all.Value = append(all.Value, value.Num())
				}
				continue
			}
			for j, value := range list.Entries(e, i) {
				all.Index, all.Value = append(all.Index, int32(j)), append(all.Value, value.Num())
			}
			all.Start = append(all.Start, len(all.Index))
		}
	}
	return all
}

// solverFor factors a modulo the prime of e.
func solverFor(e *kernel.Engine[uint64], a *modular.Integers) func(x, b kernel.Mat[uint64]) bool {
	residues := a.Residues(e.Env, modular.Order(e.Field))
	if a.Start == nil {
		return dense.Factor(e, kernel.Wrap(a.Rows, a.Cols, residues)).Solve
	}
	all := &sparse.Matrix[uint64]{Cols: a.Cols, Start: a.Start, Index: a.Index, Value: residues}
	nonzeros, _ := MapVectors(e, Vectors[uint64]{Sparse: all}, func(value uint64) (uint64, bool) { return value, true })
	return sparse.Factor(e, nonzeros.Sparse).Solve
}

// solveByDigits is Solve over Q, if the columns of a are independent modulo a
// prime. Otherwise it is not decided.
//
//go:noinline
func solveByDigits(env *work.Env, x, a, b kernel.Mat[*big.Rat]) (solved, decided bool) {
	if a.Cols < cutoff.DigitsFrom || a.Rows < a.Cols {
		return false, false
	}
	integers, rowFactors := modular.Cleared(env, a)
	if !(&modular.System{A: integers}).Suits(env) {
		return false, false
	}
	system, independent := integers.Factor(env, modular.Prime(0))
	if len(independent) < a.Cols {
		return false, false
	}
	e := kernel.New[*big.Rat](field.Rationals{}, env)
	scaled := e.Clone(b)
	for i, factor := range rowFactors {
		if env.Check(); factor.BitLen() > 1 {
			e.Scale(scaled.Row(i), new(big.Rat).SetInt(factor))
		}
	}
	var sideFactors []*big.Int
	system.Sides, sideFactors = modular.Cleared(env, e.Transpose(scaled))
	return system.Lift(env, func(env *work.Env, side int, solution modular.Vector) {
		solution.Denominator = new(big.Int).Mul(solution.Denominator, sideFactors[side])
		for i, value := range solution.Rationals(env) {
			x.Set(i, side, value)
		}
	}), true
}
