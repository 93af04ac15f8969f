package scaling

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/internal/work"
)

// MatrixScaling is the outcome of [Sinkhorn]. Its logarithms are natural ones:
// factors and permanents soon leave the range of float64.
type MatrixScaling struct {
	// LogLeft and LogRight are the logarithms of the row and column factors.
	LogLeft, LogRight []float64
	// Scaled has the entries exp(LogLeft[i])·a[i,j]·exp(LogRight[j]).
	Scaled *mat.Dense
	// LogPermanentLower and LogPermanentUpper enclose the logarithm of the
	// permanent of the input, with a margin for rounding. They are −Inf for a bound
	// of zero. At convergence they differ by about log(nⁿ/n!), which is below n.
	LogPermanentLower, LogPermanentUpper float64
	// History has, after each step, the sum of (s − 1)² over all row and column sums s.
	History []float64
	// Stop is [Converged], [BudgetSpent], or [Singular] if the permanent is zero.
	Stop Stop
}

// Sinkhorn normalises the rows and the columns of a nonnegative square matrix in
// turn, until their sums are within the Tolerance of 1 (Sinkhorn, 1964; Garg et
// al., Algorithm S). It comes arbitrarily close exactly if the permanent is
// positive, and then bounds the permanent within a factor eⁿ (Linial,
// Samorodnitsky and Wigderson, 1998). A step takes O(n²) time.
//
// Entries may have any magnitude. One that is negative or not finite is an
// error that matches [ErrArgument]. For other shapes and sums, and for entries that
// float64 cannot hold, such as those of exp(−C/ε), see [Fit] and [FitLog].
func Sinkhorn(ctx context.Context, a mat.Matrix, opts *Options) (_ *MatrixScaling, err error) {
	settings, env, err := opts.resolve(ctx)
	if err != nil {
		return nil, err
	}
	n, err := squareSize("the matrix", a)
	if err != nil {
		return nil, err
	}
	defer work.Catch("scaling", &err)
	env.Reserve("the scaled matrix", 16*float64(n)*float64(n))
	b, err := newBalance(env, a, n)
	if err != nil {
		return nil, err
	}
	result := &MatrixScaling{LogLeft: b.factors[left], LogRight: b.factors[right], Scaled: b.scaled.kraus(0)}
	if slices.Contains(b.sums[left], 0) || slices.Contains(b.sums[right], 0) {
		result.Stop = Singular
	}
	for step := 0; result.Stop == 0; step++ {
		// A step multiplies an entry by at most n, but for the first two. So one
		// that has underflowed is rebuilt long before it matters.
		next := side(step % 2)
		if step < 2 || step%32 == 0 {
			b.level(next)
			b.rebuild()
		}
		b.normalize(next)
		distance := b.distance()
		result.History = append(result.History, distance)
		switch {
		case -b.logFactors()+b.margin() < b.leastPermanent-1:
			result.Stop = Singular
		case distance <= settings.Tolerance:
			result.Stop = Converged
		case step+1 == cmp.Or(settings.Budget, defaultBudget):
			result.Stop = BudgetSpent
		}
	}
	result.LogPermanentLower, result.LogPermanentUpper = math.Inf(-1), math.Inf(-1)
	if result.Stop != Singular {
		b.rebuild()
		result.LogPermanentLower, result.LogPermanentUpper = b.permanentBounds()
	}
	return result, nil
}

// A balance is the state of Algorithm S. The logarithms are the truth, and
// scaled is a copy that spares most steps their exponentials.
type balance struct {
	env            *work.Env
	logs, scaled   stack
	factors, sums  [2][]float64 // logarithms of the factors; row and column sums of scaled
	leastPermanent float64      // a positive permanent has at least this logarithm
}

func newBalance(env *work.Env, a mat.Matrix, n int) (*balance, error) {
	b := &balance{env: env, logs: newStack(n, 1), scaled: newStack(n, 1)}
	for s := range b.sums {
		b.factors[s], b.sums[s] = make([]float64, n), make([]float64, n)
	}
	for i := range n {
		env.Check()
		least := math.Inf(1)
		for j := range n {
			x := a.At(i, j)
			if x < 0 || !finite(x) {
				return nil, failure(ErrArgument, "the matrix has %v in row %d, column %d", x, i, j)
			}
			log := floatLog(x)
			b.scaled.row(i)[j], b.logs.row(i)[j] = x, log
			if x > 0 {
				least = min(least, log)
			}
		}
		b.leastPermanent += least
	}
	b.update(func(int, []float64) {})
	return b, nil
}

// floatLog is math.Log, which on some processors is wrong for subnormal numbers.
func floatLog(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Log(fraction) + float64(exponent)*math.Ln2
}

// update changes each row of scaled, and takes the sums anew.
func (b *balance) update(change func(i int, row []float64)) {
	clear(b.sums[right])
	for i := range b.scaled.n {
		b.env.Check()
		row := b.scaled.row(i)
		change(i, row)
		b.sums[left][i] = floats.Sum(row)
		floats.Add(b.sums[right], row)
	}
}

// level chooses the factors of one side that make its largest entries 1.
func (b *balance) level(s side) {
	own, far := b.factors[s], b.factors[s.other()]
	for i := range own {
		own[i] = math.Inf(1)
	}
	for i := range b.logs.n {
		b.env.Check()
		for j, log := range b.logs.row(i) {
			place := [2]int{i, j}
			own[place[s]] = min(own[place[s]], -log-far[place[s.other()]])
		}
	}
}

func (b *balance) rebuild() {
	b.update(func(i int, row []float64) {
		for j, log := range b.logs.row(i) {
			row[j] = math.Exp(log + b.factors[left][i] + b.factors[right][j])
		}
	})
}

func (b *balance) normalize(s side) {
	inverses := make([]float64, b.scaled.n)
	for i, sum := range b.sums[s] {
		inverses[i] = 1 / sum
		b.factors[s][i] -= math.Log(sum)
	}
	b.update(func(i int, row []float64) {
		if s == left {
			floats.Scale(inverses[i], row)
		} else {
			floats.Mul(row, inverses)
		}
	})
}

func (b *balance) distance() (total float64) {
	for _, sums := range b.sums {
		for _, sum := range sums {
			total += (sum - 1) * (sum - 1)
		}
	}
	return total
}

func (b *balance) logFactors() float64 {
	return floats.SumCompensated(b.factors[left]) + floats.SumCompensated(b.factors[right])
}

// margin generously bounds the rounding error in a sum of n logarithms or row
// sums. The logarithm of a float64 is below 750 in magnitude.
func (b *balance) margin() float64 {
	n, top := float64(b.scaled.n), math.Inf(1)
	return 0x1p-48 * n * (750 + n + floats.Norm(b.factors[left], top) + floats.Norm(b.factors[right], top))
}

// permanentBounds returns the logarithms of two bounds on the permanent.
//
// That of the scaled matrix B is at most the product of its row sums, and of its
// column sums. Let δ be the total by which rows fall short of 1 and columns
// exceed it. Any r rows and c columns of B with r + c > n share a mass of at
// least r + c − n − δ ≥ (1 − δ)(r + c − n). By max-flow min-cut, B is then at
// least 1 − δ times a doubly stochastic matrix, whose permanent is at least
// n!/nⁿ (Egorychev and Falikman, 1981).
func (b *balance) permanentBounds() (lower, upper float64) {
	n, margin := float64(b.scaled.n), b.margin()
	defect := 2 * margin
	var logSums [2]float64
	for i, row := range b.sums[left] {
		col := b.sums[right][i]
		defect += max(0, 1-row) + max(0, col-1)
		logSums[left] += math.Log(row + 0x1p-1000) // The summand covers underflow.
		logSums[right] += math.Log(col + 0x1p-1000)
	}
	logFactorial, _ := math.Lgamma(n + 1)
	lower = logFactorial - n*math.Log(n) + n*math.Log1p(-min(defect, 1))
	return lower - b.logFactors() - margin, min(logSums[left], logSums[right]) - b.logFactors() + margin
}
