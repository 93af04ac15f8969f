package sparse

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/testutil"
)

// draw returns an engine, a sparse matrix in dense storage, and a maker of
// dense ones. Small primes make entries cancel.
func draw(t *rapid.T) (*kernel.Engine[uint64], kernel.Mat[uint64], func(rows, cols int) kernel.Mat[uint64]) {
	p := rapid.SampledFrom([]uint64{2, 3, 1<<31 - 1}).Draw(t, "p")
	e := kernel.New[uint64](testutil.Must(field.NewPrime(p)), nil)
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	scattered := func(rows, cols, count int) kernel.Mat[uint64] {
		m := e.Zeros(rows, cols)
		for range min(count, count*len(m.Data)) {
			m.Data[random.IntN(len(m.Data))] = random.Uint64N(p)
		}
		return m
	}
	return e, scattered(random.IntN(70), random.IntN(70), random.IntN(400)), func(rows, cols int) kernel.Mat[uint64] {
		return scattered(rows, cols, 3*rows*cols)
	}
}

func TestFactorAgreesWithDense(t *testing.T) {
	defer func(advantage float64) { denseAdvantage = advantage }(denseAdvantage)
	for _, denseAdvantage = range []float64{0, 20, 1e9} {
		testutil.Check(t, func(t *rapid.T) {
			e, m, matrix := draw(t)
			lu, rank := Factor(e, FromDense(e, m)), dense.Factor(e, e.Clone(m)).Rank
			if lu.Rank != rank {
				t.Fatalf("rank %d, want %d", lu.Rank, rank)
			}
			b, x := e.Product(m, matrix(m.Cols, 2)), matrix(m.Cols, 2)
			if !lu.Solve(x, b) || !slices.Equal(e.Product(m, x).Data, b.Data) {
				t.Fatalf("a consistent system is not solved")
			}
			if solved := lu.Solve(matrix(m.Cols, m.Rows), e.Identity(m.Rows)); solved != (rank == m.Rows) {
				t.Fatalf("Solve reports %v at rank %d of %d", solved, rank, m.Rows)
			}
			basis := lu.Kernel()
			vectors := basis.Dense(e, 0, basis.Rows())
			if !e.AllZero(e.Product(m, e.Transpose(vectors))) || dense.Factor(e, vectors).Rank != m.Cols-rank {
				t.Fatalf("Kernel is no basis of the kernel")
			}
		})
	}
}

func TestRankByBlocksAgreesWithDense(t *testing.T) {
	decided := 0
	testutil.Check(t, func(t *rapid.T) {
		e, m, _ := draw(t)
		rank, ok := RankByBlocks(e, FromDense(e, m), 0)
		if want := dense.Factor(e, m).Rank; ok && rank != want {
			t.Fatalf("rank %d, want %d", rank, want)
		}
		if ok {
			decided++
		}
	})
	if decided < 10 {
		t.Errorf("the blocks decided only %d ranks", decided)
	}
}

func TestEchelonAgreesWithDense(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		e, m, _ := draw(t)
		want, form, rows := dense.NewEchelon(e, m.Cols, false), NewEchelon(e, m.Cols), FromDense(e, m)
		want.Add(m)
		for i := range m.Rows {
			if form.Add(rows.Row(i)); i%17 == 16 {
				form.Reduce()
			}
		}
		pivots, free, tail := form.Form()
		wantPivots, wantFree, wantTail := want.Form()
		if !slices.Equal(pivots, slices.Sorted(slices.Values(wantPivots))) {
			t.Fatalf("pivots %v, want %v", pivots, wantPivots)
		}
		got := tail.Dense(e, 0, tail.Rows())
		for i, pivot := range wantPivots {
			for j, col := range wantFree {
				if got.At(slices.Index(pivots, pivot), slices.Index(free, col)) != wantTail.At(i, j) {
					t.Fatalf("the vector with pivot %d is wrong in column %d", pivot, col)
				}
			}
		}
	})
}
