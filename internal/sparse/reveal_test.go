package sparse

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/internal/work"
)

func primeEngine(p uint64) *kernel.Engine[uint64] {
	return kernel.New[uint64](testutil.Must(field.NewPrime(p)), nil)
}

func wordEngines() []*kernel.Engine[uint64] {
	return []*kernel.Engine[uint64]{
		primeEngine(2), primeEngine(3), primeEngine(42013), primeEngine(1<<50 - 27), primeEngine(1<<64 - 59),
		kernel.New[uint64](testutil.Must(field.NewGalois(2, 4)), nil),
		kernel.New[uint64](testutil.Must(field.NewGalois(3, 2)), nil),
	}
}

// scattered returns a matrix with about so many random entries in each row.
func scattered(e *kernel.Engine[uint64], random *rand.Rand, rows, cols, each int) kernel.Mat[uint64] {
	m := e.Zeros(rows, cols)
	for k := 0; k < rows*each && cols > 0; k++ {
		m.Set(k%rows, random.IntN(cols), e.Element(random.Uint64()))
	}
	return m
}

// samples passes visit products of two sparse matrices, so that both kernels are
// often large and the pattern does not show it.
func samples(count int, visit func(e *kernel.Engine[uint64], random *rand.Rand, m kernel.Mat[uint64])) {
	engines := wordEngines()
	if testing.Short() {
		count /= 2
	}
	for seed := range count {
		e, random := engines[seed%len(engines)], rand.New(rand.NewPCG(uint64(seed), 1))
		size := []int{6, 40, 160}[seed%3]
		rows, inner, cols := random.IntN(size), random.IntN(size), random.IntN(size)
		left := scattered(e, random, rows, inner, 1+random.IntN(4))
		visit(e, random, e.Product(left, scattered(e, random, inner, cols, 1+random.IntN(12))))
	}
}

// checkMinor compares a minor with dense elimination.
func checkMinor(t *testing.T, e *kernel.Engine[uint64], m kernel.Mat[uint64], pivots []Pivot) {
	t.Helper()
	part := e.Zeros(len(pivots), len(pivots))
	for i, p := range pivots {
		for j, q := range pivots {
			part.Set(i, j, m.At(int(p.Row), int(q.Col)))
		}
	}
	want, own := dense.Factor(e, e.Clone(m)).Rank, dense.Factor(e, part).Rank
	if len(pivots) != want || own != want {
		t.Fatalf("%d×%d over %v: %d pivots of rank %d, want %d", m.Rows, m.Cols, e.Field, len(pivots), own, want)
	}
}

func TestRevealAgreesWithDenseElimination(t *testing.T) {
	samples(84, func(e *kernel.Engine[uint64], random *rand.Rand, m kernel.Mat[uint64]) {
		a := FromDense(e, m)
		minor := Reveal(e, a, Goal{})
		checkMinor(t, e, m, minor.Pivots)
		checkMinor(t, e, m, Reveal(e, a, Goal{Random: random}).Pivots)
		checkMinor(t, e, m, Factor(e, a).Pivots())
		if err := errors.Join(VerifyMinor(e, a, minor), VerifyMinor(e, a.Transpose(), minor.Transpose())); err != nil {
			t.Fatal(err)
		}
		if got := Rank(e, a, 0); got != minor.Rank() {
			t.Fatalf("Rank gives %d, not %d", got, minor.Rank())
		}
		if enough := (minor.Rank() + 1) / 2; Reveal(e, a, Goal{Enough: enough}).Rank() < enough {
			t.Fatal("the search stopped short of its goal")
		}
	})
}

func TestDirectEliminationAgreesWithDenseElimination(t *testing.T) {
	defer func(before func(int) int) { longFrom = before }(longFrom)
	samples(42, func(e *kernel.Engine[uint64], _ *rand.Rand, m kernel.Mat[uint64]) {
		a := FromDense(e, m)
		checkMinor(t, e, m, eliminateDirectly(e, a, Goal{}, math.Inf(1)).Pivots)
		for _, length := range []int{1, 4, 12, math.MaxInt} {
			longFrom = func(int) int { return length }
			checkMinor(t, e, m, orderFronts(e, a, math.Inf(1)).eliminate(e, a, Goal{}))
		}
	})
}

// zeroSource makes every probe miss.
type zeroSource struct{}

func (zeroSource) Uint64() uint64 { return 0 }

func TestTheProofFindsWhatProbesMiss(t *testing.T) {
	e, random := primeEngine(2), rand.New(rand.NewPCG(5, 5))
	m := e.Product(scattered(e, random, 150, 60, 20), scattered(e, random, 60, 140, 40))
	s := plan(e, FromDense(e, m))
	missed := s.finish(Goal{Random: rand.New(zeroSource{})}).Rank()
	minor := s.finish(Goal{})
	if checkMinor(t, e, m, minor.Pivots); missed == minor.Rank() {
		t.Error("the probes missed nothing, so the test shows nothing")
	}
}

func TestSolverSolves(t *testing.T) {
	samples(42, func(e *kernel.Engine[uint64], random *rand.Rand, m kernel.Mat[uint64]) {
		a, count := FromDense(e, m), 1+random.IntN(40)
		minor := Reveal(e, a, Goal{})
		solver := NewSolver(e, a, minor)
		b, x := e.Product(m, scattered(e, random, m.Cols, count, count)), scattered(e, random, m.Cols, count, count)
		before := e.Clone(x)
		if !solver.Solve(x, b) || !slices.Equal(e.Product(m, x).Data, b.Data) {
			t.Fatal("a solvable system was not solved")
		}
		rows, cols := others(minor.Pivots, m.Rows, m.Cols)
		for _, col := range cols {
			if !slices.Equal(x.Row(int(col)), before.Row(int(col))) {
				t.Fatal("a free unknown was changed")
			}
		}
		if len(rows) > 0 {
			b.Set(int(rows[0]), 0, e.Add(b.At(int(rows[0]), 0), 1))
			if solver.Solve(x, b) {
				t.Fatal("a system with no solution was solved")
			}
		}
	})
}

func TestFactorSolvesEitherWay(t *testing.T) {
	defer func(before float64) { rivalFrom = before }(rivalFrom)
	ways := map[bool]int{}
	for _, rivalFrom = range []float64{0, math.Inf(1)} {
		samples(42, func(e *kernel.Engine[uint64], random *rand.Rand, m kernel.Mat[uint64]) {
			lu := Factor(e, FromDense(e, m))
			ways[lu.peeled != nil]++
			checkMinor(t, e, m, lu.Pivots())
			for _, count := range []int{1, 2, 1, 130} {
				b, x := e.Product(m, scattered(e, random, m.Cols, count, count)), scattered(e, random, m.Cols, count, 1)
				if !lu.Solve(x, b) || !slices.Equal(e.Product(m, x).Data, b.Data) {
					t.Fatal("a solvable system was not solved")
				}
			}
			if lu.Rank < m.Rows && lu.Solve(e.Zeros(m.Cols, m.Rows), e.Identity(m.Rows)) {
				t.Fatal("a system with no solution was solved")
			}
			basis := lu.Kernel().Dense(e, 0, m.Cols-lu.Rank)
			if !e.AllZero(e.Product(m, e.Transpose(basis))) || dense.Factor(e, basis).Rank != m.Cols-lu.Rank {
				t.Fatal("that is no basis of the kernel")
			}
		})
	}
	if min(ways[false], ways[true]) < 5 {
		t.Errorf("the two ways were taken %v times", ways)
	}
}

func TestVerifyMinorRefusesForgeries(t *testing.T) {
	e := primeEngine(101)
	square := func(entries ...uint64) *Matrix[uint64] {
		n := int(math.Sqrt(float64(len(entries))))
		return FromDense(e, kernel.Wrap(n, n, entries))
	}
	ones, corner := square(1, 1, 1, 1), square(1, 0, 0, 0)
	twins := square(1, 1, 0, 1, 1, 1, 0, 0, 1) // of rank 2, with two equal columns
	for _, c := range []struct {
		m          *Matrix[uint64]
		pivots     []Pivot
		structural int
		want       string
	}{
		{ones, []Pivot{{0, 0}}, 2, "said to be structural"},
		{ones, []Pivot{{0, 0}}, -1, "said to be structural"},
		{ones, []Pivot{{2, 0}}, 0, "outside"},
		{ones, []Pivot{{-1, 0}}, 0, "outside"},
		{ones, []Pivot{{0, 2}}, 0, "outside"},
		{ones, []Pivot{{0, -1}}, 0, "outside"},
		{square(1, 0, 1, 0), []Pivot{{0, 0}, {1, 0}}, 2, "shares a row"},
		{square(1, 1, 0, 0), []Pivot{{0, 0}, {0, 1}}, 1, "shares a row"},
		{square(0, 1, 0, 0), []Pivot{{0, 0}}, 1, "is zero"},
		{ones, []Pivot{{0, 0}, {1, 1}}, 2, "later pivot"},
		{ones, []Pivot{{0, 0}, {1, 1}}, 1, "singular"},
		{corner, []Pivot{{0, 0}, {1, 1}}, 1, "singular"},
		{twins, []Pivot{{0, 0}, {1, 1}}, 0, "singular"},
		{twins, []Pivot{{0, 0}}, 1, "remainder"},
	} {
		err := VerifyMinor(e, c.m, &Minor{Pivots: c.pivots, Structural: c.structural})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want an error with %q", c.pivots, err, c.want)
		}
	}
	if err := VerifyMinor(e, twins, &Minor{Pivots: []Pivot{{0, 0}, {1, 2}}, Structural: 1}); err != nil {
		t.Error(err)
	}
}

// laplacian returns that of a square grid, with a random diagonal in each cell if
// random is not nil. Its rank is one less than its order.
func laplacian(e *kernel.Engine[uint64], side int, random *rand.Rand) *Matrix[uint64] {
	near := make([][]int32, side*side)
	join := func(a, b int) { near[a], near[b] = append(near[a], int32(b)), append(near[b], int32(a)) }
	for v := range near {
		right, down := (v+1)%side > 0, v+side < len(near)
		if right {
			join(v, v+1)
		}
		if down {
			join(v, v+side)
		}
		if right && down && random != nil {
			flip := random.IntN(2)
			join(v+flip, v+side+1-flip)
		}
	}
	m := New[uint64](len(near))
	for v, list := range near {
		m.AppendRow(list, slices.Repeat([]uint64{e.Neg(1)}, len(list)))
		m.Put(int32(v), uint64(len(list)))
		m.Start[v+1]++
	}
	return m.Transpose()
}

func TestAGridIsMarchedAcross(t *testing.T) {
	const side = 50
	e := primeEngine(1<<31 - 1)
	minor := Reveal(e, laplacian(e, side, nil), Goal{})
	if minor.Rank() != side*side-1 || minor.Structural != side*side-side {
		t.Errorf("%d pivots, %d of them structural", minor.Rank(), minor.Structural)
	}
}

func TestManySmallBlocksAreEliminatedDirectly(t *testing.T) {
	const blocks = 6000
	e, m := primeEngine(42013), New[uint64](2*blocks)
	for i := range int32(2 * blocks) {
		// Every other block is singular.
		m.AppendRow([]int32{i &^ 1, i | 1}, []uint64{1, uint64(1 + i%4/3)})
	}
	if minor := Reveal(e, m, Goal{}); minor.Rank() != blocks*3/2 || !minor.Filled {
		t.Errorf("rank %d, filled %v", minor.Rank(), minor.Filled)
	}
}

func TestRevealKeepsToItsLimits(t *testing.T) {
	m := laplacian(primeEngine(42013), 40, nil)
	run := func(env *work.Env, goal Goal) (err error) {
		defer work.Catch("sparse", &err)
		Reveal(primeEngine(42013).With(env), m, goal)
		return nil
	}
	if err := run(work.New(t.Context(), 0, 100_000), Goal{}); !errors.Is(err, fault.ErrTooLarge) {
		t.Errorf("with little memory: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := run(work.New(ctx, 0, 0), Goal{Report: func(_ string, lower int) {
		if lower > 0 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: %v", err)
	}
}

func BenchmarkRevealMesh(b *testing.B) {
	e := primeEngine(42013)
	for name, random := range map[string]*rand.Rand{"grid": nil, "irregular": rand.New(rand.NewPCG(1, 2))} {
		b.Run(name, func(b *testing.B) {
			m := laplacian(e, 700, random)
			for b.Loop() {
				if rank := Reveal(e, m, Goal{}).Rank(); rank != m.Cols-1 {
					b.Fatalf("rank %d", rank)
				}
			}
		})
	}
}
