package scaling

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// MatrixFit is the outcome of [Fit] and [FitLog].
type MatrixFit struct {
	// LogLeft and LogRight are the natural logarithms of the row and column factors.
	// They are −Inf where the wanted sum is zero.
	LogLeft, LogRight []float64
	// Scaled has the entries exp(LogLeft[i])·a[i,j]·exp(LogRight[j]).
	Scaled *mat.Dense
	// Distance is the sum of (s/t − 1)² over the row and column sums s of Scaled whose
	// wanted values t are positive.
	Distance float64
	// Steps counts the normalisations and the steps of Newton's method.
	Steps int
	// Stop is [Converged], [BudgetSpent], [IllConditioned] if the logarithms are too
	// large for float64 to reach the Tolerance, or [Singular] if no scaling comes near.
	Stop Stop
	// Rows and Cols are the proof of Singular. Those columns are zero outside those rows
	// and the rows whose wanted sum is zero, and yet they want more in all than those rows.
	// The factors are then 1.
	Rows, Cols []int
}

// Fit scales the rows and columns of a nonnegative matrix of any shape, so that they
// have the given sums. This is iterative proportional fitting, also called RAS or raking.
// A nil list of sums stands for equal ones; if both are nil, each row sums to 1.
//
// It alternates Sinkhorn's normalisations with steps of Newton's method, so it is quick
// even where the sums can only be approached. A normalisation takes O(rows·cols) time.
//
// A list of the wrong length is an error that matches [matrix.ErrShape]. An entry or a sum
// that is negative or not finite matches [ErrArgument], and so do lists whose totals are
// zero, or differ by more than the Tolerance can hide.
func Fit(ctx context.Context, a mat.Matrix, rowSums, colSums []float64, opts *Options) (*MatrixFit, error) {
	return fit(ctx, a, [2][]float64{rowSums, colSums}, opts, floatLog)
}

// FitLog is [Fit] for the matrix whose entries have the given natural logarithms, with
// −Inf for zero. For logs = −C/ε, Scaled is the plan of entropic optimal transport with
// the costs C. However small ε is, no entry underflows to a false zero.
//
// A finite logarithm beyond ±1e150 is an error that matches [ErrRange].
func FitLog(ctx context.Context, logs mat.Matrix, rowSums, colSums []float64, opts *Options) (*MatrixFit, error) {
	return fit(ctx, logs, [2][]float64{rowSums, colSums}, opts, func(log float64) float64 { return log })
}

func fit(ctx context.Context, a mat.Matrix, sums [2][]float64, opts *Options, logOf func(float64) float64) (
	_ *MatrixFit, err error,
) {
	settings, env, err := opts.resolve(ctx)
	if err != nil {
		return nil, err
	}
	rows, cols, err := shapeOf("the matrix", a)
	if err != nil {
		return nil, err
	}
	defer work.Catch("scaling", &err)
	env.Reserve("the scaled matrix", 40*float64(rows)*float64(cols))
	if sums, err = resolveSums(sums, [2]int{rows, cols}, settings.Tolerance); err != nil {
		return nil, err
	}
	logs, err := readLogs(env, a, logOf)
	if err != nil {
		return nil, err
	}
	t := newTransport(env, logs, sums, cmp.Or(settings.Budget, defaultBudget))
	result := &MatrixFit{Stop: t.solve(settings.Tolerance), Scaled: logs}
	result.Steps, result.Rows, result.Cols = t.steps, t.blocker[left], t.blocker[right]
	result.LogLeft, result.LogRight = t.logFactors(left, rows), t.logFactors(right, cols)
	if result.Stop == Singular {
		clear(result.LogLeft)
		clear(result.LogRight)
	}
	result.scale(env, sums)
	if result.Stop == Converged && !(result.Distance <= settings.Tolerance) {
		result.Stop = IllConditioned
	}
	return result, nil
}

// resolveSums checks the wanted sums, and fills in those that are nil.
func resolveSums(sums [2][]float64, sizes [2]int, tolerance float64) ([2][]float64, error) {
	for s, own := range sums {
		name := [...]string{left: "row", right: "column"}[s]
		if own != nil && len(own) != sizes[s] {
			return sums, failure(matrix.ErrShape, "there are %d %s sums for %d %ss", len(own), name, sizes[s], name)
		}
		if i := slices.IndexFunc(own, func(x float64) bool { return x < 0 || !finite(x) }); i >= 0 {
			return sums, failure(ErrArgument, "the sum of %s %d is to be %v", name, i, own[i])
		}
	}
	total := float64(sizes[left])
	for _, own := range sums {
		if own != nil {
			total = floats.SumCompensated(own)
		}
	}
	for s, own := range sums {
		if own == nil {
			sums[s] = slices.Repeat([]float64{total / float64(sizes[s])}, sizes[s])
		}
	}
	totals := [2]float64{floats.SumCompensated(sums[left]), floats.SumCompensated(sums[right])}
	return sums, checkTotals("the row and the column sums add up to", totals, max(sizes[0], sizes[1]), tolerance)
}

// checkTotals checks that the two marginals have one positive total, but for an error
// that, in each of so many entries, leaves most of the tolerance.
func checkTotals(what string, totals [2]float64, entries int, tolerance float64) error {
	const rounding = 1e-14
	allowed := max(rounding, math.Sqrt(tolerance/float64(entries))/4)
	if !(totals[left] > 0 && math.Abs(totals[right]/totals[left]-1) <= allowed) {
		return failure(ErrArgument, "%s %v and %v, which must be equal, positive and finite",
			what, totals[left], totals[right])
	}
	return nil
}

func readLogs(env *work.Env, a mat.Matrix, logOf func(float64) float64) (*mat.Dense, error) {
	const largest = 1e150
	logs := mat.DenseCopyOf(a)
	for i := range logs.RawMatrix().Rows {
		env.Check()
		row := logs.RawRowView(i)
		for j, x := range row {
			switch row[j] = logOf(x); {
			case math.IsNaN(row[j]) || math.IsInf(row[j], 1):
				return nil, failure(ErrArgument, "the matrix has %v in row %d, column %d", x, i, j)
			case finite(row[j]) && math.Abs(row[j]) > largest:
				return nil, failure(ErrRange, "the logarithm in row %d, column %d is %v; −Inf stands for zero", i, j, x)
			}
		}
	}
	return logs, nil
}

// scale turns Scaled from the logarithms of the input into the scaled matrix, and measures it.
func (f *MatrixFit) scale(env *work.Env, wanted [2][]float64) {
	sums := [2][]float64{make([]float64, len(f.LogLeft)), make([]float64, len(f.LogRight))}
	for i, own := range f.LogLeft {
		env.Check()
		row := f.Scaled.RawRowView(i)
		for j, log := range row {
			row[j] = math.Exp(log + f.LogRight[j] + own)
		}
		sums[left][i] = floats.Sum(row)
		floats.Add(sums[right], row)
	}
	// Rounding an entry to a subnormal number errs by up to this much, whatever its scaling.
	grain := float64(max(len(f.LogLeft), len(f.LogRight))) * math.SmallestNonzeroFloat64
	for s, own := range sums {
		for i, sum := range own {
			if want := wanted[s][i]; want > 0 && math.Abs(sum-want) > grain {
				f.Distance += (sum/want - 1) * (sum/want - 1)
			}
		}
	}
}
