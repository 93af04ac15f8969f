package kernel

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/internal/work"
)

// edgePrimes are the primes on both sides of each size at which a tier changes
// its scheme or its depth.
func edgePrimes() []uint64 {
	primes := []uint64{2, 3, 65521, 1<<64 - 59}
	for _, size := range []uint{26, 28, 29, 30, 31, 32, 33, 50, 51, 52, 54, 56, 57, 58, 59, 61, 62, 63} {
		for _, step := range []uint64{2, 1<<64 - 2} {
			p := uint64(1)<<size + 1
			if step > 2 {
				p = 1<<size - 1
			}
			for !new(big.Int).SetUint64(p).ProbablyPrime(0) {
				p += step
			}
			primes = append(primes, p)
		}
	}
	return primes
}

// padded returns a matrix inside a larger one, and that one.
func padded[E any](rows, cols int, entry func() E) (inner, outer Mat[E]) {
	outer = Wrap(rows+2, cols+3, make([]E, (rows+2)*(cols+3)))
	for k := range outer.Data {
		outer.Data[k] = entry()
	}
	return outer.View(1, rows+1, 2, cols+2), outer
}

// checkProduct compares the engines with the scalar arithmetic of their field,
// and checks that they write nothing outside c.
func checkProduct[E any](t *testing.T, engines []*Engine[E], shape [3]int, entry func() E) {
	t.Helper()
	f, rows, depth, cols := engines[0].Field, shape[0], shape[1], shape[2]
	a, _ := padded(rows, depth, entry)
	b, _ := padded(depth, cols, entry)
	_, start := padded(rows, cols, entry)
	want := slices.Clone(start.Data)
	for i := range rows {
		for j := range cols {
			at := (i+1)*start.Stride + j + 2
			for k := range depth {
				want[at] = f.Add(want[at], f.Mul(a.At(i, k), b.At(k, j)))
			}
		}
	}
	for number, e := range engines {
		outer := e.Clone(start)
		c := outer.View(1, rows+1, 2, cols+2)
		if e.MulAdd(c, a, b); !slices.EqualFunc(outer.Data, want, f.Equal) {
			t.Fatalf("%v, engine %d: MulAdd of shape %v is wrong", f, number, shape)
		}
		if e.MulSub(c, a, b); !slices.EqualFunc(outer.Data, start.Data, f.Equal) {
			t.Fatalf("%v, engine %d: MulSub of shape %v is wrong", f, number, shape)
		}
	}
}

func checkRows[E any](t *testing.T, engines []*Engine[E], n int, entry func() E) {
	t.Helper()
	f, factor := engines[0].Field, entry()
	both, _ := padded(2, n+1, entry)
	x, y := both.Row(0), both.Row(1)
	sums, scaled, dot := slices.Clone(x), slices.Clone(x), f.Zero()
	for j := range n {
		sums[j], scaled[j] = f.Add(x[j], f.Mul(factor, y[j])), f.Mul(factor, x[j])
		dot = f.Add(dot, f.Mul(x[j], y[j]))
	}
	for number, e := range engines {
		gotSums, gotScaled := slices.Clone(x), slices.Clone(x)
		e.AddScaled(gotSums[:n], y[:n], factor)
		e.Scale(gotScaled[:n], factor)
		if !slices.EqualFunc(gotSums, sums, f.Equal) || !slices.EqualFunc(gotScaled, scaled, f.Equal) || !f.Equal(e.Dot(x[:n], y[:n]), dot) {
			t.Fatalf("%v, engine %d: a row operation of length %d is wrong", f, number, n)
		}
	}
}

func allTiers(f field.Field[uint64]) []*Engine[uint64] {
	var engines []*Engine[uint64]
	for _, name := range Tiers() {
		restore := UseTier(name)
		engines = append(engines, New(f, work.New(context.Background(), 3, 0)))
		restore()
	}
	return engines
}

func checkWordField(t *testing.T, f field.Field[uint64], shapes [][3]int) {
	order, random, engines := f.Order().Uint64(), rand.New(rand.NewPCG(1, 2)), allTiers(f)
	for _, entry := range []func() uint64{
		func() uint64 { return order - 1 },
		func() uint64 { return random.Uint64N(order) },
	} {
		for _, shape := range shapes {
			checkProduct(t, engines, shape, entry)
		}
		for _, n := range []int{0, 1, 3, 4, 7, 8, 9, 31, 32, 33, 2047, 2048, 2049, 4200} {
			checkRows(t, engines, n, entry)
		}
	}
}

func TestTiersAgreeAtBlockEdges(t *testing.T) {
	t.Log("tiers:", Tiers())
	shapes := [][3]int{
		{0, 3, 3}, {3, 0, 3}, {1, 1, 1}, {3, 3, 3}, {1, 40, 40}, {40, 40, 1}, {40, 40, 2}, {40, 1, 40},
		{5, 31, 15}, {6, 32, 16}, {7, 33, 17}, {11, 64, 7}, {12, 65, 8}, {13, 128, 9},
		{3, 129, 33}, {4, 255, 5}, {7, 256, 17}, {3, 257, 4}, {3, 512, 3}, {3, 1025, 3}, {3, 3, 1041},
		{12, 32, 48}, {13, 256, 49}, {12, 33, 48},
	}
	for _, p := range edgePrimes() {
		checkWordField(t, testutil.Must(field.NewPrime(p)), shapes)
	}
}

func TestTasksCoverLargeProducts(t *testing.T) {
	for _, p := range []uint64{65521, 1<<31 - 1, 1<<61 - 1} {
		checkWordField(t, testutil.Must(field.NewPrime(p)), [][3]int{{25, 256, 530}, {530, 260, 25}, {4200, 9, 17}})
	}
}

func TestGaloisKernels(t *testing.T) {
	for _, size := range [][2]uint64{{7, 1}, {2, 2}, {2, 6}, {2, 8}, {2, 9}, {2, 32}, {2, 63}, {3, 4}, {3, 5}, {3, 11}, {13, 2}, {127, 3}, {251, 2}, {4093, 2}, {1<<32 - 5, 2}} {
		f := testutil.Must(field.NewGalois(size[0], int(size[1])))
		shapes := [][3]int{{2, 9, 9}, {9, 9, 1}, {5, 9, 513}, {4*int(size[1]) + 6, 257, 5}, {4*int(size[1]) + 6, 256, 4}}
		if size[1] <= 6 {
			shapes = append(shapes, [3]int{257, 8, 257})
		}
		checkWordField(t, f, shapes)
	}
}

func checkField[E any](t *testing.T, f field.Field[E], entry func() E) {
	engines := []*Engine[E]{New(f, nil)}
	for _, shape := range [][3]int{{1, 1, 1}, {3, 0, 2}, {5, 7, 3}, {260, 2, 2}, {4, 9, 40}} {
		checkProduct(t, engines, shape, entry)
	}
	checkRows(t, engines, 9, entry)
}

func TestOtherFields(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	rational := func() *big.Rat { return big.NewRat(random.Int64N(9)-4, 1+random.Int64N(4)) }
	checkField(t, field.Rationals{}, rational)
	cubic := testutil.Must(field.NewExtension(field.Rationals{}, []*big.Rat{big.NewRat(1, 3), big.NewRat(1, 2), new(big.Rat), big.NewRat(1, 1)}))
	checkField(t, cubic, func() []*big.Rat { return []*big.Rat{rational(), rational(), rational()} })
	finite := testutil.Must(field.NewExtension(testutil.Must(field.NewPrime(2)), []uint64{1, 0, 1, 0, 0, 1}))
	checkField(t, finite, func() []uint64 { return finite.Element(random.Uint64()) })
	user := testutil.UserField{P: 7}
	checkField(t, user, func() testutil.Residue { return user.Element(random.Uint64()) })
}

func TestCancelledProductUnwinds(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	e := New[uint64](testutil.Must(field.NewPrime(7)), work.New(ctx, 2, 0))
	err := func() (err error) {
		defer work.Catch("test", &err)
		e.Product(e.Zeros(300, 300), e.Zeros(300, 300))
		return nil
	}()
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}

// BenchmarkTile is the peak: one tile, again and again, in the
// first-level cache of one core.
func BenchmarkTile(b *testing.B) {
	for _, p := range []uint64{65521, 1<<31 - 1, 1<<50 - 27, 1<<61 - 1} {
		for t := range bestTier() + 1 {
			b.Run(fmt.Sprintf("p=%d/%v", p, t), func(b *testing.B) {
				const depth = 64
				s, w := newPrime(p, t).scheme, new(workspace)
				for b.Loop() {
					if s.pairedTile != nil {
						s.pairedTile(&w.sums[0], &w.strip[0], &w.block[0], depth/2, &w.row[0])
					} else {
						s.tile(&w.sums[0], &w.strip[0], &w.block[0], depth*s.aLimbs)
					}
				}
				b.ReportMetric(float64(b.N)*float64(depth*s.rows*s.cols)/float64(b.Elapsed().Nanoseconds()), "Gmuladd/s")
			})
		}
	}
}
