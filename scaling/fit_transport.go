package scaling

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/work"
)

// negligible is a logarithm whose number adds nothing to 1.
const negligible = -50

// A transport is the state of Fit, on the rows and columns whose wanted sums are positive.
// It works on logarithms throughout, and on sums that add up to 1.
//
// A matrix like exp(−C/ε) is nearly a sparse one, across which normalisations carry mass
// only slowly. But its factors, as multiples of 1/ε, change little with ε. So a transport
// first fits a small power of the matrix, and then ever higher ones.
type transport struct {
	env      *work.Env
	kept     [2][]int
	logs     [2]*mat.Dense // the matrix and its transpose
	hasZeros bool
	shares   [2][]float64 // the wanted sums
	logShare [2][]float64
	logTotal float64
	mismatch float64 // the relative difference of the two totals

	power         float64      // of the matrix that is being fitted
	factors       [2][]float64 // their logarithms
	steps, budget int
	blocker       [2][]int
	plan          *mat.Dense // for Newton's method
}

func newTransport(env *work.Env, logs *mat.Dense, sums [2][]float64, budget int) *transport {
	t := &transport{env: env, power: 1, budget: budget}
	var logTotals [2]float64
	for s, own := range sums {
		total := floats.SumCompensated(own)
		logTotals[s] = floatLog(total)
		for i, sum := range own {
			if sum > 0 {
				t.kept[s] = append(t.kept[s], i)
				t.shares[s] = append(t.shares[s], sum/total)
				t.logShare[s] = append(t.logShare[s], floatLog(sum)-logTotals[s])
			}
		}
		t.factors[s] = make([]float64, len(t.kept[s]))
	}
	t.logTotal = logTotals[left]
	t.mismatch = math.Abs(logTotals[left] - logTotals[right])
	t.logs[left] = mat.NewDense(len(t.kept[left]), len(t.kept[right]), nil)
	for i, from := range t.kept[left] {
		env.Check()
		row := t.logs[left].RawRowView(i)
		for j, col := range t.kept[right] {
			row[j] = logs.At(from, col)
			t.hasZeros = t.hasZeros || math.IsInf(row[j], -1)
		}
	}
	t.logs[right] = mat.DenseCopyOf(t.logs[left].T())
	return t
}

// logFactors returns the factors for all n rows or columns of the input.
func (t *transport) logFactors(s side, n int) []float64 {
	all := slices.Repeat([]float64{math.Inf(-1)}, n)
	for i, place := range t.kept[s] {
		if all[place] = t.factors[s][i]; s == left {
			all[place] += t.logTotal
		}
	}
	return all
}

func (t *transport) solve(tolerance float64) Stop {
	if t.hasEmptyLine() {
		return Singular
	}
	// What is left of the tolerance covers the rounding of the result, and unequal totals.
	tolerance /= 2
	const directSteps = 24
	stop := t.converge(tolerance, min(t.budget, directSteps))
	if stop != BudgetSpent || t.steps >= t.budget {
		return stop
	}
	const rough, growth = 0.25, 4
	for t.setPower(t.firstPower()); t.power < 1; t.setPower(min(1, growth*t.power)) {
		if stop = t.converge(rough, t.budget); stop != Converged {
			t.setPower(1)
			return stop
		}
	}
	return t.converge(tolerance, t.budget)
}

// firstPower returns a power that brings half of the scaled entries near the largest.
func (t *transport) firstPower() float64 {
	const samples, near, least = 4096, 8, 1e-12
	var depths []float64
	data, cols := t.logs[left].RawMatrix().Data, len(t.kept[right])
	for k := 0; k < len(data); k += 1 + len(data)/samples {
		i, j := k/cols, k%cols
		if depth := t.logShare[left][i] - data[k] - t.factors[left][i] - t.factors[right][j]; finite(depth) {
			depths = append(depths, depth)
		}
	}
	if len(depths) == 0 {
		return 1
	}
	slices.Sort(depths)
	return max(least, near/max(near, depths[len(depths)/2]))
}

// setPower changes the power of the matrix, and the factors in proportion.
func (t *transport) setPower(power float64) {
	if power == t.power {
		return
	}
	for s, factors := range t.factors {
		for i, share := range t.logShare[s] {
			factors[i] = share + (factors[i]-share)*power/t.power
		}
	}
	// A constant moves freely between the sides, and must not grow with them.
	middle := floats.Dot(t.factors[right], t.shares[right])
	floats.AddConst(middle, t.factors[left])
	floats.AddConst(-middle, t.factors[right])
	t.power = power
}

// converge iterates until the distance is within the tolerance, or steps reaches the limit.
// It leaves the rows normalised.
func (t *transport) converge(tolerance float64, limit int) Stop {
	const slow, hopeless = 0.25, 16
	previous, best, stalls := math.Inf(1), math.Inf(1), 0
	for t.steps < limit {
		t.factors[left] = t.normalized(left)
		t.steps++
		next, distance := t.normalized(right), 0.0
		for j, factor := range next {
			off := math.Expm1(t.factors[right][j] - factor)
			distance += off * off
		}
		if distance <= tolerance {
			return Converged
		}
		if t.hasZeros && t.findBlocker() {
			return Singular
		}
		if stalls++; distance < best/2 {
			best, stalls = distance, 0
		}
		if stalls > hopeless && distance <= t.noise() {
			return IllConditioned
		}
		if t.steps+1 >= limit {
			break
		}
		t.steps++
		if distance < slow*previous || !t.newton(next, distance) {
			t.factors[right] = next
		}
		previous = distance
	}
	t.steps = limit
	return BudgetSpent
}

// noise returns a distance that rounding the logarithms could account for.
func (t *transport) noise() float64 {
	size := 1 + floats.Norm(t.factors[left], math.Inf(1)) + floats.Norm(t.factors[right], math.Inf(1))
	return float64(len(t.kept[right])) * (0x1p-48 * size) * (0x1p-48 * size)
}

// eachRow calls body for every row or every column, in parallel if that pays.
func (t *transport) eachRow(s side, body func(i int, logs []float64)) {
	rows, cols := t.logs[s].Dims()
	t.env.Ranges(rows, 1+(1<<14)/cols, 8*float64(rows)*float64(cols), func(low, high int) {
		for i := low; i < high; i++ {
			body(i, t.logs[s].RawRowView(i))
		}
	})
}

// normalized returns the factors that would give one side its sums.
func (t *transport) normalized(s side) []float64 {
	factors, far := make([]float64, len(t.kept[s])), t.factors[s.other()]
	t.eachRow(s, func(i int, logs []float64) {
		top, sum := math.Inf(-1), 0.0
		for j, log := range logs {
			if term := t.power*log + far[j]; term > top {
				top = term
			}
		}
		for j, log := range logs {
			if term := t.power*log + far[j] - top; term > negligible {
				sum += math.Exp(term)
			}
		}
		factors[i] = t.logShare[s][i] - top - math.Log(sum)
	})
	return factors
}

// hasEmptyLine reports whether a row or a column is zero, and makes a blocker of that.
func (t *transport) hasEmptyLine() bool {
	for _, s := range []side{right, left} {
		for i, place := range t.kept[s] {
			if !math.IsInf(slices.Max(t.logs[s].RawRowView(i)), -1) {
				continue
			}
			t.blocker[right] = []int{place}
			if s == left {
				t.blocker = [2][]int{slices.Delete(slices.Clone(t.kept[left]), i, i+1), t.kept[right]}
			}
			return true
		}
	}
	return false
}

// findBlocker looks for columns that want more than their rows have, against Hall's
// condition. The factors of such columns grow for ever, so it tries those with the largest.
func (t *transport) findBlocker() bool {
	order := dense.Count(len(t.kept[right]))
	slices.SortFunc(order, func(j, k int) int { return cmp.Compare(t.factors[right][k], t.factors[right][j]) })
	const margin = 1e-11 // for the rounding of the sums
	var rows, cols []int
	reached, have, want := make([]bool, len(t.kept[left])), 0.0, 0.0
	for _, j := range order {
		t.env.Check()
		for i, log := range t.logs[right].RawRowView(j) {
			if !reached[i] && !math.IsInf(log, -1) {
				reached[i], rows = true, append(rows, t.kept[left][i])
				have += t.shares[left][i]
			}
		}
		if len(rows) == len(reached) {
			break
		}
		cols = append(cols, t.kept[right][j])
		if want += t.shares[right][j]; want > have*(1+margin+t.mismatch) {
			slices.Sort(rows)
			slices.Sort(cols)
			t.blocker = [2][]int{rows, cols}
			return true
		}
	}
	return false
}
