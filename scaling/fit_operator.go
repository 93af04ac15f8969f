package scaling

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/internal/work"
)

// OperatorFit is the outcome of [FitOperator].
type OperatorFit[M Matrix] struct {
	// Left and Right are the scalings. Each has the rank of the marginal on its side.
	Left, Right M
	// Scaled has the Kraus operators Left·Ai·Right.
	Scaled []M
	// History has, after each step, the sum of ‖P^(−1/2)·S·P^(−1/2) − I‖² over the two
	// marginals S, where P is the wanted one. Both are taken on the image of P.
	History []float64
	// Stop is [Converged], [BudgetSpent] or [IllConditioned].
	Stop Stop
}

// FitOperator seeks scalings after which Kraus operators Bi, of any one shape, have the
// marginals Σ Bi·Bi† = leftMarginal and Σ Bi†·Bi = rightMarginal. Those must be positive
// semidefinite and of equal trace. Eigenvalues below 1e-14 of the largest count as zero. A nil
// marginal stands for a multiple of the identity; if both are nil, the left one is the identity.
//
// It normalises the two sides in turn by triangular matrices, after a rotation into general
// position (Franks, "Operator scaling with specified marginals", 2018). The rotation is the same
// in every run. A step takes O(m·n³) time. As with [Scale], convergence is no proof that the
// marginals can be approached, nor is the lack of it a proof that they cannot.
//
// A wrong shape is an error that matches matrix.ErrShape, and a marginal that is not allowed
// matches [ErrArgument]. If the operator's own marginal has a lower rank than the wanted one, to
// working precision, the error matches matrix.ErrSingular.
func FitOperator[M Matrix](ctx context.Context, kraus []M, leftMarginal, rightMarginal M, opts *Options) (
	_ *OperatorFit[M], err error,
) {
	settings, env, err := opts.resolve(ctx)
	if err != nil {
		return nil, err
	}
	if len(kraus) == 0 {
		return nil, errNoOperator
	}
	rows, cols, err := shapeOf("Kraus operator 0", any(kraus[0]).(shaped))
	if err != nil {
		return nil, err
	}
	if err := checkSize(max(rows, cols), maxSize/blockSize[M]()); err != nil {
		return nil, err
	}
	defer work.Catch("scaling", &err)
	f := &operatorFitter{env: env, block: blockSize[M]()}
	area, longest := float64(rows*cols), float64(max(rows, cols))
	env.Reserve("the scaled operator", 8*float64(f.block*f.block)*(4*float64(len(kraus))*area+16*longest*longest))
	for k, a := range kraus {
		embedded, err := embedShape(fmt.Sprint("Kraus operator ", k), any(a).(shaped), rows, cols)
		if err != nil {
			return nil, err
		}
		f.kraus = append(f.kraus, embedded)
	}
	marginals := [2]shaped{any(leftMarginal).(shaped), any(rightMarginal).(shaped)}
	if f.targets, err = newTargets(marginals, [2]int{rows, cols}, f.block, settings.Tolerance); err != nil {
		return nil, err
	}
	f.start()
	result := new(OperatorFit[M])
	result.History, result.Stop = f.run(cmp.Or(settings.Budget, defaultBudget), settings.Tolerance)
	if result.Stop == 0 {
		return nil, singularMarginal(side(1 - len(result.History)))
	}
	scalings, scaled, ok := f.finish()
	if !ok {
		return nil, failure(ErrRange, "the scalings after %d steps do not fit float64", len(result.History))
	}
	result.Left, result.Right = extract[M](scalings[left]), extract[M](scalings[right].T())
	for _, b := range scaled {
		result.Scaled = append(result.Scaled, extract[M](b))
	}
	return result, nil
}

// An operatorFitter is the state of FitOperator, on real matrices. Write the wanted marginals
// as P and Q, diagonal and descending. It seeks g and h for which the Ci = g·Ai·hᵀ have
// Σ Ci·Q·Ciᵀ = I and Σ Ciᵀ·P·Ci = I. Then the √P·Ci·√Q have the marginals P and Q.
type operatorFitter struct {
	env      *work.Env
	block    int
	kraus    []*mat.Dense // with rows and columns levelled by powers of two
	shifts   [2][]int     // those powers
	targets  [2]target
	scalings [2]*mat.Dense // g and h
}

// start levels the Kraus operators, which is exact, and chooses the first scalings.
func (f *operatorFitter) start() {
	rows, cols := f.kraus[0].Dims()
	f.shifts = [2][]int{make([]int, rows), make([]int, cols)}
	for s := range f.shifts {
		tops := make([]int, len(f.shifts[s]))
		for i := range tops {
			tops[i] = absent
		}
		for _, a := range f.kraus {
			f.env.Check()
			for k, x := range a.RawMatrix().Data {
				place := [2]int{k / cols, k % cols}
				if first := place[s] - place[s]%f.block; x != 0 {
					tops[first] = max(tops[first], math.Ilogb(x)+f.shifts[left][place[left]])
				}
			}
		}
		for i := range tops {
			if top := tops[i-i%f.block]; top != absent {
				f.shifts[s][i] = -top
			}
		}
		f.scalings[s] = f.targets[s].rotation(f.block, uint64(s))
	}
	for _, a := range f.kraus {
		a.Apply(func(i, j int, x float64) float64 { return math.Ldexp(x, f.shifts[left][i]+f.shifts[right][j]) }, a)
	}
}

// marginals returns Σ Ci·Q·Ciᵀ and Σ Ciᵀ·P·Ci. It starts from the input, so errors do not add up.
func (f *operatorFitter) marginals(scalings [2]*mat.Dense) (sums [2]*mat.SymDense) {
	var half, scaled mat.Dense
	var weighted [2]mat.Dense
	for s, t := range f.targets {
		sums[s] = mat.NewSymDense(len(t.roots), nil)
	}
	for _, a := range f.kraus {
		f.env.Check()
		half.Mul(scalings[left], a)
		scaled.Mul(&half, scalings[right].T())
		for s, oriented := range []mat.Matrix{&scaled, scaled.T()} {
			roots := f.targets[side(s).other()].roots
			weighted[s].Apply(func(_, j int, x float64) float64 { return x * roots[j] }, oriented)
			sums[s].SymRankK(sums[s], 1, &weighted[s])
		}
	}
	return sums
}

// run returns the history and why it ended. That is 0 if a side could not be normalised even once.
func (f *operatorFitter) run(budget int, tolerance float64) (history []float64, stop Stop) {
	sums := f.marginals(f.scalings)
	for s := right; len(history) < budget; s = s.other() {
		next, ok := f.normalized(s, sums[s])
		switch {
		case !ok && len(history) < 2:
			return history, 0
		case !ok:
			return history, IllConditioned
		}
		f.scalings, sums = next, f.marginals(next)
		distance := 0.0
		for _, sum := range sums {
			distance += deviation(stackOf(sum)) / float64(f.block)
		}
		if history = append(history, distance); distance <= tolerance {
			return history, Converged
		}
	}
	return history, BudgetSpent
}

func stackOf(m *mat.SymDense) stack {
	return stack{m.SymmetricDim(), 1, mat.DenseCopyOf(m).RawMatrix().Data}
}

// normalized returns the scalings after a step on one side, and whether they can be trusted.
func (f *operatorFitter) normalized(s side, marginal *mat.SymDense) (scalings [2]*mat.Dense, ok bool) {
	scalings = f.scalings
	scalings[s] = mat.DenseCopyOf(scalings[s])
	for {
		it := iteration{env: f.env, complex: f.block == 2, marginal: stackOf(marginal)}
		factor, whole := it.cholesky(0)
		if !whole { // Go part of the way, as iteration.partialStep does.
			if factor, ok = it.cholesky(16 * minPivot); !ok {
				return scalings, false
			}
		}
		blas64.Trsm(blas.Left, blas.NoTrans, 1, factor.lower(), scalings[s].RawMatrix())
		growth := 1.0
		for own, scaling := range scalings {
			growth *= mat.Norm(f.targets[own].weighted(scaling), 2) / math.Sqrt(float64(f.block))
		}
		if ok = growth <= maxGrowth; whole || !ok {
			return scalings, ok
		}
		marginal = f.marginals(scalings)[s]
	}
}

// finish returns L and Rᵀ for the input, and the scaled operators, unless they are out of range.
func (f *operatorFitter) finish() (scalings [2]*mat.Dense, scaled []*mat.Dense, ok bool) {
	for s, t := range f.targets {
		scalings[s] = new(mat.Dense)
		scalings[s].Mul(t.vectors, t.weighted(f.scalings[s]))
		scalings[s].Scale(math.Sqrt(math.Sqrt(f.targets[left].trace)), scalings[s])
	}
	for _, a := range f.kraus {
		f.env.Check()
		b := new(mat.Dense)
		b.Product(scalings[left], a, scalings[right].T())
		scaled = append(scaled, b)
	}
	// A factor moves freely between the sides. Sharing it keeps both in range.
	var middles [2]int
	for s, shifts := range f.shifts {
		middles[s] = (slices.Min(shifts) + slices.Max(shifts)) / 2
	}
	for s, scaling := range scalings {
		move := (middles[left] - middles[right]) / 2 * (2*s - 1)
		scaling.Apply(func(_, j int, x float64) float64 { return math.Ldexp(x, f.shifts[s][j]+move) }, scaling)
		if _, _, found := findNonFinite(scaling); found {
			return scalings, nil, false
		}
	}
	return scalings, scaled, true
}
