package scaling

import (
	"context"
	"math"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Result is a verdict with its proof. It is an ordinary value: go-cmp can
// compare it, and [Verify] trusts nothing in it.
//
// The proof speaks of the matrices Bi = Left·Ai·Right. Here Ai runs over the
// nonzero coefficients, the constant term included, each multiplied by the
// positive number that makes its entries coprime integers. Let s be the sum of
// the squares of all entries of all Bi.
//
//   - Regular: the operator with the Kraus operators √(n/s)·Bi is within 1/3n of
//     doubly stochastic (Garg et al., Theorem 2.10).
//   - Singular: sⁿ < (det Left · det Right)². That puts the capacity below n^−n,
//     the least that a regular integer operator can have.
type Result struct {
	// Regular says whether the matrix is invertible over the free skew field: it
	// has nc-rank n, it has no shrunk subspace, and its capacity is positive.
	Regular bool
	// Left and Right are integer matrices, lower and upper triangular.
	Left, Right *matrix.Dense[*big.Rat]

	// Steps counts the normalisations, and Restarts the times that the iteration
	// began anew from the exact input. They are no part of the proof.
	Steps, Restarts int
}

// Decide says whether the square matrix a over Q is regular or singular when its
// variables do not commute, with a certificate that has passed the check of
// [Verify]. It uses no randomness. If the Budget runs out first, the error
// matches [ErrUndecided].
//
// It runs Algorithm G of Garg et al. in float64. Whenever the scalings have grown
// enough to magnify rounding errors, it rounds them to integers, applies them
// exactly to the input, and goes on from there. So floating point only steers.
//
// A step takes O(m·n³) time, where all coefficients with a single entry count as
// one. With entries of b bits there are O(n²·(b + log mn)) steps (Theorem 2.14).
// Singular input tends to need that many, and regular input far fewer.
func Decide(ctx context.Context, a *matrix.Space[*big.Rat], opts *Options) (_ *Result, err error) {
	settings, env, err := opts.resolve(ctx)
	if err != nil {
		return nil, err
	}
	n, err := checkSquare(a)
	if err != nil {
		return nil, err
	}
	defer work.Catch("scaling", &err)
	env.Check()
	return decide(env, primitiveOperator(env, a, n), settings.Budget, 0)
}

// restartStretch is the magnification of rounding errors at which the iteration
// restarts. It leaves them near 1e-7.
const restartStretch = 1e9

// decide takes at most budget − spent steps, or all it needs if budget is 0.
func decide(env *work.Env, t *integerOperator, budget, spent int) (*Result, error) {
	reserveNumbers(env, "the scalings", 8*float64(t.n*t.n), 2*entryBits(t))
	if t.n == 0 {
		return certificate(env, true, [2]square[big.Int]{}), nil
	}
	// Step 1 of Algorithm G.
	if s, vector := commonKernel(env, t); vector != nil {
		scalings := stretchKernel(env, t, s, vector)
		if checkSingular(env, t, scalings) == nil {
			return certificate(env, false, scalings), nil
		}
	}

	exact, next := newExactScaling(env, t), right
	limit := budget - spent
	if budget == 0 {
		limit = exact.stepBound()
	}
	steps := 0
	for restarts := 0; steps < limit; restarts++ {
		it, logDet := exact.restart(next)
		taken, hint := steer(it, logDet, limit-steps)
		steps, next = steps+taken, it.next
		exact.absorb(it)
		if hint == seemsRegular && checkRegular(env, t, exact.scalings) == nil ||
			hint == seemsSingular && checkSingular(env, t, exact.scalings) == nil {
			result := certificate(env, hint == seemsRegular, exact.scalings)
			result.Steps, result.Restarts = steps, restarts
			return result, nil
		}
	}
	return nil, failure(ErrUndecided, "no verdict within %d steps", spent+steps)
}

// A hint is what floating point makes of the operator.
type hint int

const (
	unclear hint = iota
	seemsRegular
	seemsSingular
)

// steer takes from 1 to limit steps, until a certificate seems to be in hand or
// a restart is due. logDet belongs to the scalings that came before these.
func steer(it *iteration, logDet float64, limit int) (steps int, _ hint) {
	n := float64(it.kraus.n)
	for steps < limit && (steps == 0 || it.stretch() < restartStretch) {
		if !it.step() {
			if steps == 0 { // The marginal is fresh, so a restart alone cannot help.
				it.partialStep()
				steps++
			}
			break
		}
		steps++
		// Both tests leave room for rounding. After a step, Σ‖Bi‖² is n.
		if it.distance() <= 1/(12*n) {
			return steps, seemsRegular
		}
		if n*math.Log(n)+1 < 2*(logDet+it.logDet()) {
			return steps, seemsSingular
		}
	}
	return steps, unclear
}

// commonKernel returns a side whose marginal is singular, with a nonzero integer
// vector in its kernel. The vector is nil if there is no such side.
func commonKernel(env *work.Env, t *integerOperator) (side, []*big.Int) {
	e := kernel.New[*big.Rat](field.Rationals{}, env)
	for _, s := range []side{left, right} {
		marginal := linalg.Vectors[*big.Rat]{Dense: rationalMatrix(env, apply(env, t, s, integerIdentity(t.n)))}
		null := linalg.Kernel(e, t.n, linalg.From(marginal))
		if null.Dim() == 0 {
			continue
		}
		var entries []entry[big.Rat]
		for j, value := range null.Entries(e, 0) {
			entries = append(entries, entry[big.Rat]{col: j, value: value})
		}
		vector := make([]*big.Int, entries[len(entries)-1].col+1)
		for _, x := range numerators(env, entries, commonDenominator(env, entries)) {
			vector[x.col] = x.value
		}
		return s, vector
	}
	return left, nil
}

// stretchKernel returns the singular certificate of a vector that every Kraus
// operator annihilates. The vector ends at its last nonzero, and has nil for
// zero. As a row of a scaling it adds nothing to Σ‖Bi‖², however long it is made.
func stretchKernel(env *work.Env, t *integerOperator, s side, vector []*big.Int) [2]square[big.Int] {
	scalings := [2]square[big.Int]{integerIdentity(t.n), integerIdentity(t.n)}
	shift := (t.n*squaredNorm(env, t).BitLen() + 1) / 2
	reserveNumbers(env, "the certificate", float64(len(vector)), shift)
	for j, value := range vector {
		if value != nil {
			scalings[s].at(len(vector)-1, j).Lsh(value, uint(shift))
		}
	}
	return scalings
}

// squaredNorm returns Σ‖Ai‖².
func squaredNorm(env *work.Env, t *integerOperator) *big.Int {
	sum, term := new(big.Int), new(big.Int)
	for _, a := range t.kraus[left] {
		for _, e := range a.entries {
			env.Check()
			sum.Add(sum, term.Mul(e.value, e.value))
		}
	}
	return sum
}

func rationalMatrix(env *work.Env, a square[big.Int]) kernel.Mat[*big.Rat] {
	data := make([]*big.Rat, len(a.data))
	for i := range data {
		env.Check()
		data[i] = new(big.Rat).SetInt(&a.data[i])
	}
	return kernel.Wrap(a.n, a.n, data)
}

func certificate(env *work.Env, regular bool, scalings [2]square[big.Int]) *Result {
	e := kernel.New[*big.Rat](field.Rationals{}, env)
	return &Result{
		Regular: regular,
		Left:    raw.WrapMat(e, rationalMatrix(env, scalings[left])),
		Right:   raw.WrapMat(e, rationalMatrix(env, scalings[right].transposed())),
	}
}
