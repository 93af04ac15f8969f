package scaling

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/edmonds/edmonds/internal/work"
)

const (
	// maxGrowth is the largest factor by which float64 results may magnify a
	// relative error in an entry of the input. It leaves about six digits.
	maxGrowth = 1e10
	// maxStretch keeps squares of the scalings in range, and entries that have
	// underflowed negligible.
	maxStretch = 1e100
)

// Scaling is the outcome of [Scale].
type Scaling[M Matrix] struct {
	// Left and Right are the scalings: lower and upper triangular, with positive
	// diagonals.
	Left, Right M
	// Scaled has the Kraus operators Left·Ai·Right.
	Scaled *Operator[M]
	// LogCapacity is −2·log(det Left · det Right). Rounding apart, it is an upper
	// bound on the natural logarithm of the capacity (Propositions 2.7 and 2.8),
	// too high by at most −n·log(1 − √(n·ds/2)) for the last distance ds.
	LogCapacity float64
	// History has the distance to doubly stochastic after each step.
	History []float64
	// Stop is [Converged], [BudgetSpent] or [IllConditioned].
	Stop Stop
}

// Scale normalises t on the right and on the left in turn, until its distance to
// doubly stochastic is at most the Tolerance (Garg et al., Algorithm G). A step
// takes O(m·n³) time. The distance falls geometrically if an exact scaling
// exists, and only as 1/steps² if scalings merely come arbitrarily close.
//
// Convergence here is no proof that t is regular, nor is the lack of it a proof
// that t is singular. Rounding, in the input or on the way, turns a singular
// operator into a regular one. Scale stops as [IllConditioned] once it estimates
// that rounding errors have grown 1e10-fold, but only [Decide] gives a verdict.
//
// If T(I) or T*(I) is singular to working precision, the error matches
// matrix.ErrSingular. If the scalings do not fit float64, it matches [ErrRange].
func Scale[M Matrix](ctx context.Context, t *Operator[M], opts *Options) (_ *Scaling[M], err error) {
	settings, env, err := opts.resolve(ctx)
	if err != nil {
		return nil, err
	}
	if t == nil || t.stack.count == 0 {
		return nil, errNoOperator
	}
	defer work.Catch("scaling", &err)
	n, block := t.stack.n, float64(blockSize[M]())
	env.Reserve("the scaled operator", 8*float64(n*n)*float64(4*t.stack.count+10))

	kraus, shifts := equilibrate(t.stack, blockSize[M]())
	sizes := entrySizes(kraus)
	kraus.transpose()
	it := newIteration(env, right, kraus, singles{})
	it.complex = block == 2

	result := &Scaling[M]{Scaled: &Operator[M]{newStack(n, kraus.count)}, Stop: BudgetSpent}
	scalings := [2]stack{newStack(n, 1), newStack(n, 1)}
	for len(result.History) < cmp.Or(settings.Budget, defaultBudget) && result.Stop == BudgetSpent {
		if next := it.next; !it.guardedStep(sizes) {
			if len(result.History) < 2 {
				return nil, singularMarginal(next)
			}
			result.Stop = IllConditioned
			break
		}
		copy(scalings[left].data, it.scalings[left].data)
		copy(scalings[right].data, it.scalings[right].data)
		copy(result.Scaled.stack.data, it.kraus.data)
		if it.next == right {
			result.Scaled.stack.transpose()
		}
		distance := it.distance() / block
		if distance <= settings.Tolerance {
			// The side just normalised has rounding errors too.
			if distance = result.Scaled.Distance(); distance <= settings.Tolerance {
				result.Stop = Converged
			}
		}
		result.History = append(result.History, distance)
	}

	for s, scaling := range scalings {
		if !shiftColumns(scaling, shifts[s]) {
			return nil, failure(ErrRange, "the scalings after %d steps do not fit float64", len(result.History))
		}
		result.LogCapacity -= 2 * scaling.logDet() / block
	}
	result.Left, result.Right = extract[M](scalings[left].kraus(0)), extract[M](scalings[right].kraus(0).T())
	return result, nil
}

// guardedStep completes one normalisation, and reports whether it can be trusted.
func (it *iteration) guardedStep(sizes stack) bool {
	for !it.step() {
		if !it.partialStep() || !it.trusted(sizes) {
			return false
		}
	}
	return it.trusted(sizes)
}

// trusted reports whether a relative error in any one entry of the input, whose
// magnitudes are in sizes, is magnified by at most maxGrowth. Unlike a condition
// number, this does not object to diagonal scalings, which lose no digits.
func (it *iteration) trusted(sizes stack) bool {
	if !(it.stretch() <= maxStretch) {
		return false
	}
	rows, cols := it.scalings[left].columnSquares(), it.scalings[right].columnSquares()
	for i := range sizes.n {
		for j, size := range sizes.row(i) {
			if rows[i]*cols[j]*size*size > maxGrowth*maxGrowth {
				return false
			}
		}
	}
	return true
}

// entrySizes returns the largest magnitude in each place of the matrices.
func entrySizes(s stack) stack {
	sizes := newStack(s.n, 1)
	for i := range s.n {
		row := sizes.row(i)
		for j, x := range s.row(i) {
			row[j%s.n] = max(row[j%s.n], math.Abs(x))
		}
	}
	return sizes
}

// absent is the binary exponent of zero: below every other, and safe to add.
const absent = math.MinInt32 / 2

// equilibrate scales rows and columns by powers of two, which is exact, so that
// the largest entry of each is near 1. It returns the exponents too. Groups of
// block rows or columns share one.
func equilibrate(s stack, block int) (stack, [2][]int) {
	sizes := entrySizes(s)
	exponent := func(i, j int) int {
		size := slices.Max(sizes.row(i)[j-j%block:][:block])
		if size == 0 {
			return absent
		}
		return math.Ilogb(size)
	}
	rows, cols := make([]int, s.n), make([]int, s.n)
	for i := range rows {
		rows[i] = absent
		for j := range cols {
			rows[i] = max(rows[i], exponent(i, j))
		}
	}
	rows = rowShifts(rows)
	for j := range cols {
		top := absent
		for i := range rows {
			top = max(top, exponent(i, j)+rows[i])
		}
		if top > absent/2 {
			cols[j] = -top
		}
	}
	// A factor moves freely between the sides. Sharing it keeps both in range.
	move := (max(slices.Max(rows), -slices.Min(cols)) - max(slices.Max(cols), -slices.Min(rows))) / 2
	for i := range rows {
		rows[i] -= move
		cols[i] += move
	}
	scaled := s.clone()
	for i := range s.n {
		row := scaled.row(i)
		for j, x := range row {
			row[j] = math.Ldexp(x, rows[i]+cols[j%s.n])
		}
	}
	return scaled, [2][]int{rows, cols}
}

// rowShifts returns the exponents, none negative, that level rows with the given
// leading exponents. Algorithm G has no such stage, and it alters the path of
// the iteration, so rows within 2^16 of each other are left as they are. Scaling
// columns alters nothing, since the first step normalises them.
func rowShifts(leading []int) []int {
	shifts, top := make([]int, len(leading)), slices.Max(leading)
	for i, exponent := range leading {
		if exponent != absent {
			shifts[i] = top - exponent
		}
	}
	if slices.Max(shifts) <= 16 {
		clear(shifts)
	}
	return shifts
}

// shiftColumns multiplies column j of a triangular matrix by 2^shifts[j], and
// reports whether it stays finite, with a diagonal of full precision.
func shiftColumns(s stack, shifts []int) bool {
	for i := range s.n {
		row := s.row(i)
		for j := range row {
			if row[j] = math.Ldexp(row[j], shifts[j]); !finite(row[j]) {
				return false
			}
		}
		if row[i] < 0x1p-1022 {
			return false
		}
	}
	return true
}
