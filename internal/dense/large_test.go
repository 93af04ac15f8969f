//go:build thorough

package dense

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/work"
)

// These sizes reach several blocks, several workers and Strassen's recursion with no cut-off forced.

func TestLargeBitsHaveTheirPlantedRank(t *testing.T) {
	const rows, rank, cols = 2600, 2301, 4500
	for _, tier := range kernel.Tiers() {
		restore := kernel.UseTier(tier)
		e, random := kernel.NewBitEngine(work.New(context.Background(), 3, 0)), rand.New(rand.NewPCG(1, 2))
		restore()
		// echelon returns independent rows that start at random columns.
		echelon := func(length int) (kernel.Bits, []int) {
			m, starts := e.Zeros(rank, length), slices.Sorted(slices.Values(random.Perm(length)[:rank]))
			for i, start := range starts {
				m.Flip(i, start)
				for j := start + 1; j < length; j += 64 {
					m.AddWindow(i, j, random.Uint64()>>max(0, j+64-length))
				}
			}
			return m, starts
		}
		left, wantRows := echelon(rows)
		right, wantPivots := echelon(cols)
		m := e.Zeros(rows, cols)
		e.MulAdd(m, e.Transpose(left), right)
		lu := FactorBits(e, m)
		gotRows := slices.Sorted(slices.Values(lu.RowOrder[:lu.Rank]))
		if !slices.Equal(lu.Pivots, wantPivots) || !slices.Equal(gotRows, wantRows) {
			t.Fatalf("%s: rank %d, and other pivots than were planted", tier, lu.Rank)
		}
		if !slices.Equal(lu.Reduce().Data[:len(right.Data)], FactorBits(e, right).Reduce().Data) {
			t.Errorf("%s: one row space has two reduced forms", tier)
		}
	}
}

func TestLargeNarrowSystemsAreSolved(t *testing.T) {
	const n = 2700
	if testing.Short() || kernel.NewNarrow(3, nil) == nil {
		t.Skip("this needs the 16-bit kernels, and takes a second")
	}
	for _, p := range []uint64{251, 4093, 42013} {
		e, random := engineModulo(p, work.New(context.Background(), 3, 0)), rand.New(rand.NewPCG(3, 4))
		a, planted := e.Blank(n+9, n), e.Blank(n, 1)
		for _, entries := range [][]uint64{a.Data, planted.Data} {
			for k := range entries {
				entries[k] = random.Uint64N(p)
			}
		}
		if x, ok := Solve(e, a, e.Product(a, planted)); !ok || !slices.Equal(x.Data, planted.Data) {
			t.Errorf("modulo %d the planted solution is not found", p)
		}
	}
}
