package dense

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/internal/work"
)

func engineModulo(p uint64, env *work.Env) *kernel.Engine[uint64] {
	return kernel.New[uint64](testutil.Must(field.NewPrime(p)), env)
}

// setPackedFrom forces both cut-offs until the test ends.
func setPackedFrom(t interface{ Cleanup(func()) }, value int) {
	bits, narrow := bitsFrom, narrowFrom
	t.Cleanup(func() { bitsFrom, narrowFrom = bits, narrow })
	bitsFrom, narrowFrom = value, value
}

// uneven returns a matrix of rank at most inner whose pivots are far from the
// diagonal: its factors have zeros at the start of their rows and columns.
func uneven(e *kernel.Engine[uint64], random *rand.Rand, rows, inner, cols int) kernel.Mat[uint64] {
	factor := func(length int) kernel.Mat[uint64] {
		m := e.Zeros(inner, length)
		for i := range inner {
			for j := random.IntN(length) * random.IntN(2); j < length; j++ {
				m.Set(i, j, random.Uint64N(e.Modulus()))
			}
		}
		return m
	}
	return e.Product(e.Transpose(factor(rows)), factor(cols))
}

var packedShapes = [][3]int{
	{1, 1, 1}, {63, 70, 65}, {64, 64, 64}, {65, 9, 129}, {200, 0, 70}, {70, 100, 1100}, {1100, 40, 70},
	{260, 250, 270},
}

func TestPackedWorkLeavesWhatWordsLeave(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, p := range []uint64{2, 3, 65521} {
		for _, shape := range packedShapes {
			setPackedFrom(t, math.MaxInt)
			e := engineModulo(p, work.New(context.Background(), 3, 0))
			m, labels := uneven(e, random, shape[0], shape[1], shape[2]), random.Perm(shape[2])
			b := e.Product(m, uneven(e, random, m.Cols, 40, 70))
			sides := []kernel.Mat[uint64]{b, b.ColRange(0, 0), b.ColRange(0, 1), uneven(e, random, m.Rows, 9, 3)}
			// outcome lists everything that a caller can see.
			outcome := func(e *kernel.Engine[uint64]) [][]uint64 {
				lu, x := factorLabelled(e, e.Clone(m), slices.Clone(labels)), e.Zeros(m.Cols, b.Cols)
				facts := []uint64{uint64(Rank(e, m)), uint64(lu.Rank), lu.Det()}
				for _, index := range slices.Concat(lu.RowOrder, lu.ColOrder) {
					facts = append(facts, uint64(index))
				}
				if !lu.Solve(x, b) {
					t.Fatalf("modulo %d, shape %v: no solution", p, shape)
				}
				for _, side := range sides {
					solution, ok := Solve(e, m, side)
					if ok != slices.Equal(e.Product(m, solution).Data, e.Clone(side).Data) {
						t.Errorf("modulo %d, shape %v: Solve reports %v", p, shape, ok)
					}
					facts = append(facts, solution.Data...)
				}
				factors := slices.Clone(lu.M.Data)
				return [][]uint64{facts, factors, x.Data, e.Clone(lu.Reduce()).Data, slices.Clone(m.Data)}
			}
			want := outcome(e)
			setPackedFrom(t, 1)
			for _, tier := range kernel.Tiers() {
				restore := kernel.UseTier(tier)
				for part, got := range outcome(engineModulo(p, e.Env)) {
					if !slices.Equal(got, want[part]) {
						t.Errorf("modulo %d, shape %v, %s: part %d differs", p, shape, tier, part)
					}
				}
				restore()
			}
		}
	}
}

func TestBitsAgreeWithSchoolbook(t *testing.T) {
	random, e, packed := rand.New(rand.NewPCG(7, 8)), engineModulo(2, nil), kernel.NewBitEngine(nil)
	for _, shape := range [][3]int{{1, 1, 1}, {5, 0, 5}, {64, 80, 64}, {140, 135, 200}, {200, 70, 129}, {70, 80, 700}} {
		m := uneven(e, random, shape[0], shape[1], shape[2])
		want, pivots := schoolbook(e, m)
		_, rows := schoolbook(e, e.Transpose(m))
		lu := FactorBits(packed, packed.Pack(m))
		lu.Reduce()
		if packed.Unpack(m, lu.M); !slices.Equal(m.Data, want.Data) || !slices.Equal(lu.Pivots, pivots) {
			t.Errorf("shape %v: the reduced form is wrong", shape)
		}
		if got := slices.Sorted(slices.Values(lu.RowOrder[:lu.Rank])); !slices.Equal(got, rows) {
			t.Errorf("shape %v: independent rows %v, want %v", shape, got, rows)
		}
	}
	for _, shape := range [][2]int{{0, 0}, {0, 70}, {70, 0}} {
		if lu := FactorBits(packed, packed.Zeros(shape[0], shape[1])); lu.Rank != 0 || lu.Reduce().Rows != 0 {
			t.Errorf("shape %v has rank %d", shape, lu.Rank)
		}
	}
}

func TestPackedRankKeepsTheLimits(t *testing.T) {
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	m := engineModulo(2, nil).Identity(256)
	for _, c := range []struct {
		env  *work.Env
		want error
	}{
		{work.New(cancelled, 2, 0), context.Canceled},
		{work.New(context.Background(), 2, 1<<12), fault.ErrTooLarge},
		{work.New(context.Background(), 2, 1<<14), nil}, // far less than a copy in words
	} {
		err := func() (err error) {
			defer work.Catch("test", &err)
			Rank(engineModulo(2, c.env), m)
			return nil
		}()
		if !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
	}
}

// BenchmarkRank includes the conversion from words.
func BenchmarkRank(b *testing.B) {
	for _, c := range [][2]int{
		{2, 64}, {2, 1024}, {2, 8192}, {251, 128}, {251, 512}, {251, 4096}, {4093, 4096},
		{65521, 128}, {65521, 512}, {65521, 4096},
	} {
		for _, tier := range kernel.Tiers() {
			b.Run(fmt.Sprintf("p=%d/n=%d/%s", c[0], c[1], tier), func(b *testing.B) {
				defer kernel.UseTier(tier)()
				e, random := engineModulo(uint64(c[0]), work.Background()), rand.New(rand.NewPCG(1, 2))
				m := e.Zeros(c[1], c[1])
				for k := range m.Data {
					m.Data[k] = random.Uint64N(e.Modulus())
				}
				for b.Loop() {
					Rank(e, m)
				}
			})
		}
	}
}
