package kernel

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/field/fieldtest"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/internal/work"
)

// narrowPrimes lie on both sides of each change of scheme, and where the depth begins to fall.
var narrowPrimes = []uint64{3, 251, 257, 4093, 4099, 8191, 8209, 42013, 65521}

func narrowTiers(p uint64) []*Engine[uint16] {
	var engines []*Engine[uint16]
	for _, name := range Tiers() {
		restore := UseTier(name)
		if e := NewNarrow(p, work.New(context.Background(), 3, 0)); e != nil {
			engines = append(engines, e)
		}
		restore()
	}
	return engines
}

func TestNarrowKernelsAtBlockEdges(t *testing.T) {
	force(t, &packedFrom, 0)
	shapes := [][3]int{
		{1, 1, 1}, {40, 40, 1}, {3, 3, 3}, {6, 16, 16}, {7, 17, 15}, {12, 32, 32}, {13, 33, 33}, {11, 34, 64},
		{3, 128, 3}, {3, 129, 3}, {3, 257, 17}, {3, 513, 3}, {3, 1024, 32}, {3, 1025, 3}, {3, 5, 513}, {4100, 3, 3},
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, p := range narrowPrimes {
		words, engines := allTiers(testutil.Must(field.NewPrime(p))), narrowTiers(p)
		if len(engines) == 0 {
			t.Skip("this processor has no 16-bit kernels")
		}
		entry := func() uint16 { return uint16(random.Uint64N(p)) }
		for _, shape := range shapes {
			checkProduct(t, engines, shape, entry)
			checkProduct(t, words, shape, func() uint64 { return random.Uint64N(p) })
		}
		for _, n := range []int{0, 1, 15, 16, 17, 31, 32, 33, 100} {
			checkRows(t, engines, n, entry)
			checkRows(t, engines, n, func() uint16 { return uint16(p - 1) })
		}
	}
}

// Signed sums are largest at entries near p/2, not at p − 1. With two limbs, the
// residue of 256·b must be large too. So the worst b is searched for.
func TestNarrowSumsDoNotOverflow(t *testing.T) {
	for _, p := range narrowPrimes {
		size := func(x uint64) uint64 { return min(x%p, p-x%p) }
		var worst uint64
		for x := range p {
			if size(x)+size(256*x) > size(worst)+size(256*worst) {
				worst = x
			}
		}
		values := []uint64{p / 2, p/2 + 1, p - 1, worst, p - worst, (p/2&^255 + 128) % p, (p/2&^255 + 127) % p}
		for _, e := range narrowTiers(p) {
			const depth = 2 * narrowDepth
			a, b, c := e.Blank(len(values), depth), e.Blank(depth, len(values)), e.Blank(len(values), len(values))
			for i, value := range values {
				Fill(a.RowRange(i, i+1), uint16(value))
				Fill(b.ColRange(i, i+1), uint16(value))
			}
			Fill(c, uint16(p-1))
			e.MulAdd(c, a, b)
			for k, got := range c.Data {
				x, y := values[k/c.Cols], values[k%c.Cols]
				if want := (p - 1 + depth*x*y) % p; uint64(got) != want {
					t.Errorf("modulo %d, the sum of %d·%d is %d, want %d", p, x, y, got, want)
				}
			}
		}
	}
}

func TestNarrowIsAField(t *testing.T) {
	for _, p := range []uint64{0, 2, 9, 65537} {
		if len(narrowTiers(p)) > 0 {
			t.Errorf("%d has a 16-bit engine", p)
		}
	}
	for _, e := range narrowTiers(65521) {
		if err := fieldtest.Verify(e.Field); err != nil {
			t.Error(err)
		}
	}
}
