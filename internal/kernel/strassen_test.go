package kernel

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/internal/work"
)

func TestStrassenAtEveryLevel(t *testing.T) {
	force(t, &strassenMargin, 0)
	force(t, &packedFrom, 0)
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		floor int
		shape [3]int
	}{{1, [3]int{3, 3, 3}}, {1, [3]int{8, 8, 8}}, {3, [3]int{13, 22, 19}}, {32, [3]int{65, 97, 70}}} {
		force(t, &strassenFloor, c.floor)
		for _, p := range []uint64{3, 251, 65521, 1<<50 - 27, 1<<64 - 59} {
			engines := allTiers(testutil.Must(field.NewPrime(p)))
			checkProduct(t, engines, c.shape, func() uint64 { return random.Uint64N(p) })
			checkProduct(t, engines, c.shape, func() uint64 { return p - 1 })
			if narrow := narrowTiers(p); len(narrow) > 0 {
				checkProduct(t, narrow, c.shape, func() uint16 { return uint16(random.Uint64N(p)) })
			}
		}
	}
}

func TestStrassenSavesAProductIfMemoryAllows(t *testing.T) {
	force(t, &strassenMargin, 0)
	force(t, &strassenFloor, 4)
	for memory, want := range map[int64]int{1 << 20: 49, 100: 1} {
		k, products := newPrime(7, portable), 0
		s := strassen[uint64]{env: work.New(context.Background(), 1, memory), minusOne: 6, addScaled: k.addScaled}
		s.classical = func(*work.Env, Mat[uint64], Mat[uint64], Mat[uint64], bool) { products++ }
		square := func() Mat[uint64] { return Wrap(16, 16, make([]uint64, 256)) }
		if s.mulAdd(square(), square(), square(), false); products != want {
			t.Errorf("%d products within %d bytes, want %d", products, memory, want)
		}
	}
}
