package scaling

import (
	"cmp"
	"context"
	"math/big"

	"github.com/edmonds/edmonds/internal/bigmath"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// PreciseScaling is the outcome of [ScalePrecise].
type PreciseScaling struct {
	// Left and Right are the scalings, row by row: lower and upper triangular, with
	// positive diagonals. The last two matrices Uj of Algorithm G′ are the inverses
	// of Leftᵀ·Left and Right·Rightᵀ.
	Left, Right [][]*big.Float
	// LogCapacity is −2·log(det Left · det Right), as in [Scaling].
	LogCapacity *big.Float
	// History has the distance to doubly stochastic after each step.
	History []*big.Float
	// Stop is [Converged], [BudgetSpent] or [IllConditioned].
	Stop Stop
}

// ScalePrecise is [Scale] on numbers with Precision bits and no practical limit
// on their range (Garg et al., Algorithm G′). The Kraus operators are the
// coefficients of the square matrix a, its constant term included. A step takes
// O(m·n³) operations on such numbers, and fewer for sparse coefficients.
//
// The paper's test is a Tolerance of 1/6n. It is a proof only at the precision of
// Lemma 2.22, which is far beyond reach, so use [Decide] for a verdict.
// ScalePrecise stops as [IllConditioned] when it estimates that fewer than 20
// bits would be left.
//
// If T(I) or T*(I) is singular, which it tests exactly, the error matches
// [matrix.ErrSingular]. If the precision is too low for even one step, the error
// matches [ErrRange].
func ScalePrecise(ctx context.Context, a *matrix.Space[*big.Rat], opts *Options) (_ *PreciseScaling, err error) {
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
	if n == 0 {
		return &PreciseScaling{LogCapacity: new(big.Float), Stop: Converged}, nil
	}
	t, denominator := clearedOperator(env, a, n)
	reserveNumbers(env, "the marginals", 4*float64(n*n), 2*entryBits(t))
	if s, vector := commonKernel(env, t); vector != nil {
		return nil, failure(matrix.ErrSingular, "%s is singular", s.marginal())
	}

	it := newPreciseIteration(env, t, denominator, settings.Precision)
	result, tolerance := &PreciseScaling{Stop: BudgetSpent}, big.NewFloat(settings.Tolerance)
	for len(result.History) < cmp.Or(settings.Budget, defaultBudget) && result.Stop == BudgetSpent {
		env.Reserve("the history", float64(len(result.History))*(64+float64(settings.Precision)/8))
		if !it.step(20) {
			result.Stop = IllConditioned
			break
		}
		distance := it.distance()
		result.History = append(result.History, distance)
		if distance.Cmp(tolerance) <= 0 {
			result.Stop = Converged
		}
	}
	if len(result.History) == 0 {
		return nil, failure(ErrRange, "%d bits are too few to invert T*(I)", settings.Precision)
	}
	result.Left, result.Right = it.export(it.scalings[left]), it.export(it.scalings[right].transposed())
	result.LogCapacity = bigmath.Log(env, it.determinant())
	result.LogCapacity.Mul(result.LogCapacity, big.NewFloat(-2))
	return result, nil
}

// A preciseIteration is Algorithm G′. It never scales the Kraus operators: from
// U0 = T*(I), it forms Uj = T(Uj−1⁻¹) and T*(Uj−1⁻¹) in turn.
//
// The paper truncates to a number of bits after the point. This rounds to a
// number of significant bits, so that the magnitude of the input plays no part.
type preciseIteration struct {
	env         *work.Env
	exact       *integerOperator
	denominator *big.Int

	precision uint
	t         *bigOperator[big.Float] // exact/denominator, rounded
	next      side
	marginal  square[big.Float]    // the newest Uj, which belongs to the side next
	inverses  [2]square[big.Float] // Uj−2⁻¹ on that side, and Uj−1⁻¹ on the other
	scalings  [2]square[big.Float] // the lower triangular K with Kᵀ·K that inverse
}

func newPreciseIteration(env *work.Env, t *integerOperator, denominator *big.Int, precision uint) *preciseIteration {
	it := &preciseIteration{env: env, exact: t, denominator: denominator, next: right}
	identity := scalarSquare(t.n, big.NewFloat(1))
	it.scalings = [2]square[big.Float]{identity, identity}
	it.setPrecision(precision)
	return it
}

func (it *preciseIteration) float() *big.Float { return new(big.Float).SetPrec(it.precision) }

// setPrecision keeps the scalings, and derives all else from them anew.
func (it *preciseIteration) setPrecision(precision uint) {
	n, count := it.exact.n, 0
	for _, a := range it.exact.kraus[left] {
		count += len(a.entries)
	}
	reserveNumbers(it.env, "the precise iteration", float64(count)+10*float64(n*n), 2*int(precision))
	it.precision, it.t = precision, &bigOperator[big.Float]{n: n}
	denominator := new(big.Float).SetInt(it.denominator)
	for _, a := range it.exact.kraus[left] {
		entries := make([]entry[big.Float], len(a.entries))
		for i, e := range a.entries {
			it.env.Check()
			entries[i] = entry[big.Float]{e.row, e.col, it.float().Quo(new(big.Float).SetInt(e.value), denominator)}
		}
		it.t.add(entries)
	}
	for s, old := range it.scalings {
		it.scalings[s] = newSquare[big.Float](n)
		for i := range old.data {
			it.scalings[s].data[i].SetPrec(precision).Set(&old.data[i])
		}
		it.inverses[s] = metric(it.env, it.scalings[s])
	}
	it.marginal = apply(it.env, it.t, it.next, it.inverses[it.next.other()])
}

// step inverts the newest Uj and forms the next. It reports false, and changes
// nothing, if rounding would leave fewer than the given number of bits.
func (it *preciseIteration) step(keep int) bool {
	scaling, ok := it.inverseCholesky(it.marginal)
	if !ok {
		return false
	}
	before := *it
	it.advance(scaling)
	near, far := it.inverses[it.next], it.inverses[it.next.other()]
	// Summands of this size cancel to leave a marginal of size 1.
	for _, a := range it.t.kraus[it.next] {
		for _, e := range a.entries {
			lost := near.at(e.row, e.row).MantExp(nil) + 2*e.value.MantExp(nil) + far.at(e.col, e.col).MantExp(nil)
			if int(it.precision)-lost < keep {
				*it = before
				return false
			}
		}
	}
	return true
}

// advance replaces the scaling of the side that comes next, and turns to the other.
func (it *preciseIteration) advance(scaling square[big.Float]) {
	inverse := metric(it.env, scaling)
	it.scalings[it.next], it.inverses[it.next] = scaling, inverse
	it.next = it.next.other()
	it.marginal = apply(it.env, it.t, it.next, inverse)
}

// determinant returns det L · det R.
func (it *preciseIteration) determinant() *big.Float { return determinants(it.env, it.scalings) }

// scaledMarginal returns K·Uj·Kᵀ, the marginal of the scaled operator on the side
// that comes next. It is similar to Uj−2⁻¹·Uj, and symmetric.
func (it *preciseIteration) scaledMarginal() square[big.Float] {
	k := it.scalings[it.next]
	return timesTransposed(it.env, timesTransposed(it.env, k, it.marginal), k)
}

// distance returns tr[(Uj−2⁻¹·Uj − I)²], the distance of the scaled operator.
//
// The paper prints tr[(Uj − I)²]. But Uj is an accumulated scaling, which need
// not approach I.
func (it *preciseIteration) distance() *big.Float {
	scaled := it.scaledMarginal()
	sum, term, one := it.float(), it.float(), big.NewFloat(1)
	for i := range scaled.n {
		it.env.Check()
		for j := range scaled.n {
			if term.Set(scaled.at(i, j)); i == j {
				term.Sub(term, one)
			}
			sum.Add(sum, term.Mul(term, term))
		}
	}
	return sum
}

// inverseCholesky returns the lower triangular K with K·u·Kᵀ = I, and whether u
// is positive definite to the working precision.
func (it *preciseIteration) inverseCholesky(u square[big.Float]) (square[big.Float], bool) {
	factor, inverse := newSquare[big.Float](u.n), newSquare[big.Float](u.n)
	sum, term := it.float(), it.float()
	for i := range u.n {
		for j := range i + 1 {
			it.env.Check()
			sum.Set(u.at(i, j))
			for k := range j {
				sum.Sub(sum, term.Mul(factor.at(i, k), factor.at(j, k)))
			}
			switch {
			case j < i:
				factor.at(i, j).Quo(sum, factor.at(j, j))
			case sum.Sign() <= 0:
				return inverse, false
			default:
				factor.at(i, i).Sqrt(sum)
			}
		}
		for j := range i + 1 {
			it.env.Check()
			if sum.SetInt64(0); j == i {
				sum.SetInt64(1)
			}
			for k := j; k < i; k++ {
				sum.Sub(sum, term.Mul(factor.at(i, k), inverse.at(k, j)))
			}
			inverse.at(i, j).Quo(sum, factor.at(i, i))
		}
	}
	return inverse, true
}

func (it *preciseIteration) export(a square[big.Float]) [][]*big.Float {
	rows := make([][]*big.Float, a.n)
	for i := range rows {
		for j := range a.n {
			rows[i] = append(rows[i], it.float().Set(a.at(i, j)))
		}
	}
	return rows
}
