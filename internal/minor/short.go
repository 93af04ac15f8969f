package minor

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
)

// shortTest shows that systems have short solutions.
type shortTest struct {
	*basis
	sides  *modular.Integers
	images []image
	scaled [][]uint64 // for each prime p, the entries of d·b over the product of the other primes
	margin uint64     // X is short if X/P is within margin/2^64 of zero
}

// newShortTest returns nil if the numbers are so long that lifting suits them better.
func (b *basis) newShortTest(first image, sides *modular.Integers, denominator *big.Int, length int) *shortTest {
	const mostPrimes, mostNormBits = 256, 48
	norm := slices.Max(normBits(b.a))
	// Then |d·b| < P/4, and there is room to spare for solutions as long as the guess.
	needed := max(length+norm+6, denominator.BitLen()+slices.Max(normBits(sides))+3)
	primes, core := float64(needed/(modular.PrimeBits-1)+1), float64(b.minor.Rank()-b.minor.Structural)
	eachPrime := 24*float64(len(b.a.Value)+b.a.Rows) + 8*core*core
	// Each prime costs a dense factorisation, which only many systems repay.
	if norm > mostNormBits || primes > mostPrimes || core > 8*float64(sides.Rows) || !b.env.Allows(primes*eachPrime) {
		return nil
	}
	t := &shortTest{basis: b, images: []image{first}}
	product := first.prime.Order()
	for index := 0; product.BitLen() < needed; index++ {
		if prime := modular.Prime(index); prime.Modulus() != first.prime.Modulus() {
			// Only finitely many primes divide a pivot or the determinant.
			if m, err := b.modulo(prime); err == nil {
				t.images = append(t.images, m)
				product.Mul(product, prime.Order())
			}
		}
	}
	// So |A·X| < P/4. Each fraction is rounded down by less than 4/2^64.
	t.margin = 1<<(62-norm) - 4*uint64(len(t.images))
	t.use(sides, denominator)
	return t
}

// use sets the systems.
func (t *shortTest) use(sides *modular.Integers, denominator *big.Int) {
	t.sides, t.scaled = sides, nil
	for n, m := range t.images {
		f, p, others := m.prime, m.prime.Modulus(), uint64(1)
		for _, other := range slices.Concat(t.images[:n], t.images[n+1:]) {
			others = f.Mul(others, f.Element(other.prime.Modulus()))
		}
		scaled := sides.Residues(t.env, p)
		kernel.New[uint64](f, t.env).Scale(scaled, f.Mul(modular.Residue(denominator, p), f.Inv(others)))
		t.scaled = append(t.scaled, scaled)
	}
}

// failures returns the systems that the test does not settle.
func (t *shortTest) failures(report func()) []int {
	workers := t.env.Workers()
	if !t.env.Allows(float64(workers) * 8 * kernel.Lanes * 3 * float64(t.a.Rows+t.a.Cols)) {
		workers = 1
	}
	failed, benches := make([]bool, t.sides.Rows), make([]*bench, workers)
	// Progress is reported on the caller's goroutine, between rounds of blocks.
	cost := float64(len(t.images) * kernel.Lanes * (len(t.a.Value) + t.a.Rows))
	share := kernel.Lanes * max(1, int(2e8/cost))
	for first := 0; first < len(failed); first += workers * share {
		report()
		t.env.Ranges(workers, 1, cost, func(worker, _ int) {
			end := min(len(failed), first+workers*share)
			for low := first + worker*kernel.Lanes; low < end; low += workers * kernel.Lanes {
				if benches[worker] == nil {
					benches[worker] = t.newBench()
				}
				t.block(benches[worker], low, failed[low:min(end, low+kernel.Lanes)])
			}
		})
	}
	return slices.DeleteFunc(dense.Count(len(failed)), func(side int) bool { return !failed[side] })
}

// bench is the memory of one worker.
type bench struct {
	x, b, sums kernel.Mat[uint64]
	values     kernel.Scratch[uint64]
}

func (t *shortTest) newBench() *bench {
	e := kernel.New[uint64](t.images[0].prime, t.env)
	return &bench{
		x: e.Zeros(t.a.Cols, kernel.Lanes), b: e.Zeros(t.a.Rows, kernel.Lanes), sums: e.Zeros(t.a.Cols, kernel.Lanes),
	}
}

// block tests the systems from low on, and marks those that fail.
func (t *shortTest) block(w *bench, low int, failed []bool) {
	clear(w.b.Data)
	clear(w.sums.Data)
	for n, m := range t.images {
		for lane := range failed {
			for k := t.sides.Start[low+lane]; k < t.sides.Start[low+lane+1]; k++ {
				w.b.Set(int(t.sides.Index[k]), lane, t.scaled[n][k])
			}
		}
		if !m.solver.SolveWith(&w.values, w.x, w.b) {
			for lane := range failed {
				failed[lane] = true
			}
			return
		}
		// The prime is above 2^49, so 2^113/p fits a word.
		reciprocal, _ := bits.Div64(1<<49, 0, m.prime.Modulus())
		for k, value := range w.x.Data {
			high, low := bits.Mul64(value, reciprocal)
			w.sums.Data[k] += high<<15 | low>>49
		}
	}
	for k, sum := range w.sums.Data {
		if sum+t.margin >= 2*t.margin && k%kernel.Lanes < len(failed) {
			failed[k%kernel.Lanes] = true
		}
	}
}
