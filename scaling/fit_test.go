package scaling_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling"
)

func drawRandom(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
}

func filled(rows, cols int, entry func(i, j int) float64) *mat.Dense {
	a := mat.NewDense(rows, cols, nil)
	a.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, a)
	return a
}

func lineSums(a *mat.Dense) (rowSums, colSums []float64) {
	rows, cols := a.Dims()
	colSums = make([]float64, cols)
	for i := range rows {
		rowSums = append(rowSums, floats.Sum(a.RawRowView(i)))
		floats.Add(colSums, a.RawRowView(i))
	}
	return rowSums, colSums
}

// wantFit checks that a result has the sums, and is a scaling of the matrix with these logarithms.
func wantFit(t failer, result *scaling.MatrixFit, logs *mat.Dense, rowSums, colSums []float64) {
	t.Helper()
	if result.Stop != scaling.Converged {
		t.Fatalf("%v after %d steps, at distance %v", result.Stop, result.Steps, result.Distance)
	}
	rebuilt := filled(len(rowSums), len(colSums), func(i, j int) float64 {
		return math.Exp(result.LogLeft[i] + logs.At(i, j) + result.LogRight[j])
	})
	if !mat.EqualApprox(rebuilt, result.Scaled, 1e-7) {
		t.Fatalf("the factors do not give the scaled matrix")
	}
	gotRows, gotCols := lineSums(result.Scaled)
	for k, want := range slices.Concat(rowSums, colSums) {
		if got := slices.Concat(gotRows, gotCols)[k]; !(math.Abs(got-want) <= 1.1e-6*want+1e-320) {
			t.Fatalf("sum %d is %v, want %v", k, got, want)
		}
	}
}

func logsOf(a *mat.Dense) *mat.Dense {
	rows, cols := a.Dims()
	return filled(rows, cols, func(i, j int) float64 { return math.Log(a.At(i, j)) })
}

// A matrix has only one scaling with given sums, so a hidden one must come back.
func TestFitRecoversAHiddenScaling(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := drawRandom(t)
		rows, cols := 1+random.IntN(9), 1+random.IntN(9)
		plan := filled(rows, cols, func(int, int) float64 { return max(0, random.NormFloat64()+0.5) })
		plan.Set(0, 0, 1)
		factors := filled(2, 9, func(int, int) float64 { return math.Exp(600*random.Float64() - 300) })
		a := filled(rows, cols, func(i, j int) float64 { return factors.At(0, i) * plan.At(i, j) * factors.At(1, j) })
		rowSums, colSums := lineSums(plan)
		opts := &scaling.Options{Tolerance: 1e-20}
		result := testutil.Must(scaling.Fit(t.Context(), a, rowSums, colSums, opts))
		wantFit(t, result, logsOf(a), rowSums, colSums)
		if !mat.EqualApprox(result.Scaled, plan, 1e-7) {
			t.Fatalf("got\n%v\nwant\n%v", mat.Formatted(result.Scaled), mat.Formatted(plan))
		}
	})
}

// With whole sums, the marginals can be approached just if no set of columns wants more than its rows have.
func TestFitAgreesWithHallsCondition(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := drawRandom(t)
		for range 8 {
			rows, cols := 1+random.IntN(5), 1+random.IntN(5)
			a := filled(rows, cols, func(int, int) float64 { return float64(random.IntN(3)) * random.Float64() })
			rowSums, colSums := make([]float64, rows), make([]float64, cols)
			for range 7 {
				rowSums[random.IntN(rows)]++
				colSums[random.IntN(cols)]++
			}
			shortfall := func(set []int) (short float64, reached []int) {
				for i, sum := range rowSums {
					if sum > 0 && slices.ContainsFunc(set, func(j int) bool { return a.At(i, j) > 0 }) {
						short, reached = short-sum, append(reached, i)
					}
				}
				for _, j := range set {
					short += colSums[j]
				}
				return short, reached
			}
			worst := 0.0
			for mask := range 1 << cols {
				set := slices.DeleteFunc([]int{0, 1, 2, 3, 4}, func(j int) bool { return mask>>j&1 == 0 })
				short, _ := shortfall(set)
				worst = max(worst, short)
			}
			result := testutil.Must(scaling.Fit(t.Context(), a, rowSums, colSums, &scaling.Options{Budget: 400}))
			if worst == 0 {
				wantFit(t, result, logsOf(a), rowSums, colSums)
				continue
			}
			short, reached := shortfall(result.Cols)
			outside := slices.ContainsFunc(reached, func(i int) bool { return !slices.Contains(result.Rows, i) })
			if result.Stop != scaling.Singular || short <= 0 || outside {
				t.Fatalf("%v with rows %v and columns %v, but the sums are short by %v",
					result.Stop, result.Rows, result.Cols, worst)
			}
		}
	})
}

// lineTransport returns −(x − y)²/ε for sorted points on a line, far apart.
func lineTransport(random *rand.Rand, rows, cols int, epsilon float64) *mat.Dense {
	var points [2][]float64
	for s, n := range []int{rows, cols} {
		for i := range n {
			points[s] = append(points[s], float64(2*s)+(float64(i)+random.Float64()/2)/float64(n))
		}
	}
	return filled(rows, cols, func(i, j int) float64 {
		distance := points[0][i] - points[1][j]
		return -distance * distance / epsilon
	})
}

// As ε falls, transport on a line tends to the plan that keeps the order of the points.
func TestFitLogDoesNotUnderflow(t *testing.T) {
	const rows, cols = 20, 30
	rowSums, colSums := slices.Repeat([]float64{cols}, rows), slices.Repeat([]float64{rows}, cols)
	monotone := filled(rows, cols, func(i, j int) float64 {
		return float64(max(0, min((i+1)*cols, (j+1)*rows)-max(i*cols, j*rows)))
	})
	for _, epsilon := range []float64{1, 1e-3, 1e-5, 1e-7} {
		logs := lineTransport(rand.New(rand.NewPCG(1, 2)), rows, cols, epsilon)
		result := testutil.Must(scaling.FitLog(t.Context(), logs, rowSums, colSums, &scaling.Options{Budget: 1000}))
		wantFit(t, result, logs, rowSums, colSums)
		if epsilon <= 1e-5 && !mat.EqualApprox(result.Scaled, monotone, 1e-3) {
			t.Errorf("for ε = %v the plan is not the monotone one", epsilon)
		}
	}
	logs := lineTransport(rand.New(rand.NewPCG(1, 2)), rows, cols, 1e-14)
	result := testutil.Must(scaling.FitLog(t.Context(), logs, nil, nil, nil))
	if result.Stop != scaling.IllConditioned {
		t.Errorf("logarithms without a fractional digit gave %v at distance %v", result.Stop, result.Distance)
	}
}

// The tails of a Gaussian pass through every magnitude on their way to zero.
func TestFitLogWithTinySums(t *testing.T) {
	const n = 60
	var sums [2][]float64
	for s := range sums {
		for i := range n {
			sums[s] = append(sums[s], math.Exp(-float64((i-15-25*s)*(i-15-25*s))/float64(2+s)))
		}
		floats.Scale(1/floats.Sum(sums[s]), sums[s])
	}
	for _, epsilon := range []float64{10, 0.1} {
		logs := filled(n, n, func(i, j int) float64 { return -float64((i-j)*(i-j)) / epsilon })
		wantFit(t, testutil.Must(scaling.FitLog(t.Context(), logs, sums[0], sums[1], nil)), logs, sums[0], sums[1])
	}
}

func TestFitDefaultsAndBudget(t *testing.T) {
	a := mat.NewDense(2, 3, []float64{1, 2, 3, 0, 5, 6})
	wantFit(t, testutil.Must(scaling.Fit(t.Context(), a, nil, nil, nil)), logsOf(a), []float64{1, 1},
		[]float64{2. / 3, 2. / 3, 2. / 3})
	wantFit(t, testutil.Must(scaling.Fit(t.Context(), a, nil, []float64{1, 2, 3}, nil)), logsOf(a), []float64{3, 3},
		[]float64{1, 2, 3})
	for budget := 1; budget < 5; budget++ {
		result := testutil.Must(scaling.Fit(t.Context(), a, nil, nil, &scaling.Options{Budget: budget}))
		if result.Stop != scaling.BudgetSpent || result.Steps > budget || !(result.Distance > 1e-12) {
			t.Errorf("with a budget of %d: %v after %d steps", budget, result.Stop, result.Steps)
		}
	}
}

func TestFitRefusesBadInput(t *testing.T) {
	ctx, a := t.Context(), mat.NewDense(1, 2, []float64{1, 2})
	row := func(x float64) *mat.Dense { return mat.NewDense(1, 2, []float64{1, x}) }
	wantError(t, second(scaling.Fit(ctx, nil, nil, nil, nil)), matrix.ErrShape, "nil")
	wantError(t, second(scaling.Fit(ctx, new(mat.Dense), nil, nil, nil)), matrix.ErrShape, "empty")
	wantError(t, second(scaling.Fit(ctx, a, nil, []float64{1}, nil)), matrix.ErrShape, "1 column sums for 2")
	wantError(t, second(scaling.Fit(ctx, a, []float64{-1}, nil, nil)), scaling.ErrArgument, "row 0")
	wantError(t, second(scaling.Fit(ctx, a, []float64{0}, nil, nil)), scaling.ErrArgument, "positive")
	wantError(t, second(scaling.Fit(ctx, a, []float64{1}, []float64{1, 1}, nil)), scaling.ErrArgument, "1 and 2")
	wantError(t, second(scaling.Fit(ctx, row(-1), nil, nil, nil)), scaling.ErrArgument, "-1 in row 0, column 1")
	wantError(t, second(scaling.FitLog(ctx, row(math.Inf(1)), nil, nil, nil)), scaling.ErrArgument, "column 1")
	wantError(t, second(scaling.FitLog(ctx, row(-1e300), nil, nil, nil)), scaling.ErrRange, "column 1")
	wantError(t, second(scaling.Fit(ctx, a, nil, nil, &scaling.Options{MemoryLimit: 1})), matrix.ErrTooLarge, "memory")
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	wantError(t, second(scaling.Fit(cancelled, a, nil, nil, nil)), context.Canceled, "scaling")
}

func ExampleFit() {
	// Last year's trips between two towns and three, brought to this year's totals.
	trips := mat.NewDense(2, 3, []float64{40, 30, 20, 35, 50, 100})
	result, err := scaling.Fit(context.Background(), trips, []float64{150, 150}, []float64{100, 100, 100}, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%v\n%.1f\n", result.Stop, mat.Formatted(result.Scaled))
	// Output:
	// converged
	// ⎡68.7  53.5  27.8⎤
	// ⎣31.3  46.5  72.2⎦
}

func ExampleFitLog() {
	// Entropic optimal transport. Every entry of exp(−cost/ε) would underflow to zero.
	const epsilon = 1e-3
	var logs mat.Dense
	logs.Scale(-1/epsilon, mat.NewDense(2, 3, []float64{1, 2, 4, 3, 2, 1}))
	result, err := scaling.FitLog(context.Background(), &logs, []float64{0.5, 0.5}, []float64{0.2, 0.4, 0.4}, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%v\n%.2f\n", result.Stop, mat.Formatted(result.Scaled))
	// Output:
	// converged
	// ⎡0.20  0.30  0.00⎤
	// ⎣0.00  0.10  0.40⎦
}

func BenchmarkFitLog(b *testing.B) {
	for _, epsilon := range []float64{1e-2, 1e-4} {
		logs := lineTransport(rand.New(rand.NewPCG(1, 2)), 800, 1000, epsilon)
		b.Run(fmt.Sprint("800x1000/epsilon=", epsilon), func(b *testing.B) {
			for b.Loop() {
				result := testutil.Must(scaling.FitLog(b.Context(), logs, nil, nil, nil))
				if result.Stop != scaling.Converged {
					b.Fatal(result.Stop)
				}
			}
		})
	}
}
