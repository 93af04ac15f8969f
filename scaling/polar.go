package scaling

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/edmonds/edmonds/internal/work"
)

// polarFactor returns (W·Wᵀ)^(−1/2)·W for the wide matrix W in s, which it uses
// up. It reports false if the condition number of W is above maxGrowth.
//
// That is U·Vᵀ for the singular value decomposition W = U·Σ·Vᵀ, but the
// decomposition is slow and cannot be interrupted. So first W is written as L·Q,
// with L square and the rows of Q orthonormal. The answer is then the polar factor
// of L times Q, and Newton's iteration finds that by a few inversions. Nearly all
// the work is in products of panels, between which the context is heard.
func polarFactor(env *work.Env, s stack) (stack, bool) {
	_, exponent := math.Frexp(floats.Norm(s.data, math.Inf(1)))
	for i, x := range s.data {
		s.data[i] = math.Ldexp(x, -exponent)
	}
	if s.count == 1 {
		return s, orthogonalize(env, s)
	}
	lower, ok := orthonormalRows(env, s)
	if !ok || !orthogonalize(env, lower) {
		return s, false
	}
	return product(env, lower, s), true
}

// product returns a·b for a square a.
func product(env *work.Env, a, b stack) stack {
	result, low := newStack(b.n, b.count), 0
	b.panels(env, func(panel blas64.General) {
		blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, a.columns(0, a.n), panel, 0, result.columns(low, low+panel.Cols))
		low += panel.Cols
	})
	return result
}

// orthonormalRows overwrites W with Q, and returns L. It reports false if W is
// singular or nearly so.
//
// L is the Cholesky factor of W·Wᵀ. Forming that squares the condition number, so
// one pass leaves Q only closer to orthonormal, and the next starts from Q. Three
// or four suffice at any condition that float64 can hold (Fukaya, Kannan,
// Nakatsukasa, Yamamoto and Yanagisawa, 2020: shifted Cholesky QR).
func orthonormalRows(env *work.Env, s stack) (lower stack, ok bool) {
	const (
		maxPasses = 6
		roundoff  = 0x1p-52
	)
	for pass := range maxPasses {
		gram := s.gram(env)
		distance := math.Sqrt(deviation(gram))
		if pass > 0 && distance <= 4*roundoff*float64(s.n) {
			return lower, true
		}
		factor, ok := shiftedCholesky(env, gram)
		if !ok {
			return lower, false
		}
		s.solve(env, factor)
		if pass > 0 {
			factor = product(env, lower, factor)
		}
		lower = factor
		// From so well conditioned a start, this pass has left only rounding errors.
		if distance <= 0.5 {
			return lower, true
		}
	}
	return lower, false
}

// shiftedCholesky factors a Gram matrix, after adding as little to its diagonal
// as keeps the pivots above their rounding errors.
func shiftedCholesky(env *work.Env, gram stack) (factor stack, ok bool) {
	largest := floats.Norm(gram.data, math.Inf(1))
	for _, shift := range []float64{0, 0x1p-42, 0x1p-32} {
		env.Check()
		factor = gram.clone()
		for i := range factor.n {
			factor.row(i)[i] += shift * largest
		}
		_, ok = lapack64.Potrf(factor.symmetric())
		for i := 0; ok && i < factor.n; i++ {
			ok = factor.row(i)[i] > 0x1p-22*math.Sqrt(largest)
		}
		if ok {
			break
		}
	}
	return factor, ok
}

// orthogonalize overwrites a square X with its polar factor, and reports whether
// the condition number of X was at most maxGrowth.
//
// The step X ← (X + X⁻ᵀ)/2 keeps the singular vectors, and takes each singular
// value σ to (σ + 1/σ)/2, so they all go to 1 quadratically. Scaling X first, so
// that the largest and the least are reciprocal, takes the square root of the
// condition number each time, and no matrix needs more than nine steps (Byers and Xu, 2008).
func orthogonalize(env *work.Env, x stack) bool {
	const maxSteps = 30 // for estimates that are far off
	var least, greatest float64
	for step := range maxSteps {
		inverse := x.clone()
		if !invert(env, inverse) {
			return false
		}
		inverse.transpose()
		if step == 0 {
			least, greatest = 1/estimateNorm(env, inverse), estimateNorm(env, x)
			if !(greatest <= maxGrowth*least) {
				return false
			}
		}
		scale, change := 1/math.Sqrt(least*greatest), 0.0
		for k := range x.data {
			forward, backward := x.data[k]*scale, inverse.data[k]/scale
			x.data[k] = (forward + backward) / 2
			change += (forward - backward) * (forward - backward)
		}
		// The new singular values are within change/8 of 1.
		if change <= 0x1p-50 {
			return true
		}
		least, greatest = 1, (scale*greatest+1/(scale*greatest))/2
	}
	return false
}

// estimateNorm returns the largest singular value of a square matrix, or a little
// less, by the power method.
func estimateNorm(env *work.Env, a stack) (norm float64) {
	random := rand.New(rand.NewPCG(1, 1))
	x := blas64.Vector{N: a.n, Inc: 1, Data: make([]float64, a.n)}
	y := blas64.Vector{N: a.n, Inc: 1, Data: make([]float64, a.n)}
	for i := range x.Data {
		x.Data[i] = random.NormFloat64()
	}
	norm = blas64.Nrm2(x)
	for range 12 {
		for _, transpose := range []blas.Transpose{blas.NoTrans, blas.Trans} {
			env.Check()
			blas64.Gemv(transpose, 1/norm, a.columns(0, a.n), x, 0, y)
			x, y = y, x
			norm = blas64.Nrm2(x)
		}
	}
	return norm
}

// invert overwrites a square matrix with its inverse, by Gauss–Jordan elimination
// with row exchanges. It reports false at a zero pivot.
//
// Eliminating in place turns a group of columns into the same columns of the
// matrix that does the elimination. So one product applies it to all the others.
func invert(env *work.Env, a stack) bool {
	const group = 64
	exchanged := make([]int, a.n)
	pivotRows := make([]float64, min(group, a.n)*a.n)
	for low := 0; low < a.n; low += group {
		env.Check()
		high := min(low+group, a.n)
		if !eliminateColumns(a, low, high, exchanged) {
			return false
		}
		copy(pivotRows, a.data[low*a.n:high*a.n])
		for _, others := range [][2]int{{0, low}, {high, a.n}} {
			from, to := others[0], others[1]
			if from == to {
				continue
			}
			for i := low; i < high; i++ {
				clear(a.row(i)[from:to])
			}
			rows := blas64.General{Rows: high - low, Cols: to - from, Stride: a.n, Data: pivotRows[from:]}
			blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, a.columns(low, high), rows, 1, a.columns(from, to))
		}
	}
	// Exchanging rows of a matrix exchanges columns of its inverse.
	for i := range a.n {
		row := a.row(i)
		for j, other := range slices.Backward(exchanged) {
			row[j], row[other] = row[other], row[j]
		}
	}
	return true
}

// eliminateColumns is invert within the columns [low, high), except that it
// exchanges whole rows. It notes the row that each one was exchanged with.
func eliminateColumns(a stack, low, high int, exchanged []int) bool {
	for j := low; j < high; j++ {
		best := j + blas64.Iamax(blas64.Vector{N: a.n - j, Inc: a.n, Data: a.data[j*a.n+j:]})
		exchanged[j] = best
		blas64.Implementation().Dswap(a.n, a.row(j), 1, a.row(best), 1)
		pivotRow, pivot := a.row(j)[low:high], a.row(j)[j]
		if pivot == 0 {
			return false
		}
		pivotRow[j-low] = 1
		floats.Scale(1/pivot, pivotRow)
		for i := range a.n {
			if row := a.row(i); i != j {
				factor := row[j]
				row[j] = 0
				floats.AddScaled(row[low:high], -factor, pivotRow)
			}
		}
	}
	return true
}
