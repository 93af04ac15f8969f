package minor

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/internal/work"
)

// Proving a rank over Q
//
// A minor is a largest one if its columns A span every other column b, that is,
// if each A·x = b has a solution. A few such systems are solved by p-adic lifting.
// But a boundary map has thousands, and their solutions are short, since pivots of
// ±1 keep them in Z but for one common denominator d. Then it is enough to see
// that they are short, without ever writing them down.
//
// Solve A·x = d·b modulo a few primes, whose product is P. Let X be the vector of
// integers of least magnitude with those residues. Then A·X − d·b is a multiple
// of P. If X is so short that A·X − d·b is below P, it is zero. And X/P is, modulo 1,
// a sum of one fraction for each prime, so the leading word of that sum tells
// whether X is short.
//
// The denominator and the number of primes are guessed from random combinations of
// the b. A bad guess costs only time: the systems that fail are lifted instead.

// basis is the columns of a minor, and the other columns.
type basis struct {
	env   *work.Env
	a     *modular.Integers // the columns of the minor
	sides *modular.Integers // the other nonzero columns, as rows
	minor *sparse.Minor     // of a
}

// newBasis works with rows in place of columns if fewer of those are left over.
func newBasis(env *work.Env, a *modular.Integers, minor *sparse.Minor) *basis {
	env.Reserve("the columns of a minor", 48*float64(len(a.Value))+32*float64(a.Rows+a.Cols))
	transposed := a.Transpose()
	if len(nonzeroRows(a)) < len(nonzeroRows(transposed)) {
		a, transposed, minor = transposed, a, minor.Transpose()
	}
	cols := make([]int, minor.Rank())
	for k, p := range minor.Pivots {
		cols[k] = int(p.Col)
	}
	slices.Sort(cols)
	b := &basis{env: env, a: a.Columns(cols), minor: &sparse.Minor{Structural: minor.Structural}}
	for _, p := range minor.Pivots {
		position, _ := slices.BinarySearch(cols, int(p.Col))
		b.minor.Pivots = append(b.minor.Pivots, sparse.Pivot{Row: p.Row, Col: int32(position)})
	}
	b.sides = pickRows(transposed, slices.DeleteFunc(nonzeroRows(transposed), func(col int) bool {
		_, inMinor := slices.BinarySearch(cols, col)
		return inMinor
	}))
	return b
}

func nonzeroRows(a *modular.Integers) (rows []int) {
	for i := range a.Rows {
		if a.Start[i+1] > a.Start[i] {
			rows = append(rows, i)
		}
	}
	return rows
}

func pickRows(a *modular.Integers, rows []int) *modular.Integers {
	picked := &modular.Integers{Rows: len(rows), Cols: a.Cols, Start: []int{0}}
	for _, i := range rows {
		picked.Index = append(picked.Index, a.Index[a.Start[i]:a.Start[i+1]]...)
		picked.Value = append(picked.Value, a.Value[a.Start[i]:a.Start[i+1]]...)
		picked.Start = append(picked.Start, len(picked.Index))
	}
	return picked
}

// image is the basis modulo one prime.
type image struct {
	prime  *field.Prime
	solver *sparse.Solver
}

func (b *basis) modulo(prime *field.Prime) (image, error) {
	e := kernel.New[uint64](prime, b.env)
	solver, err := sparse.CheckedSolver(e, modulo(e, b.a), b.minor)
	return image{prime, solver}, err
}

// fewSides is the most systems that are simply lifted. Tests force it to extremes.
var fewSides = 24

// spans reports whether the columns of the minor span the others. The error says
// why the minor is of no use modulo this prime.
func (b *basis) spans(prime *field.Prime, report func()) (bool, error) {
	first, err := b.modulo(prime)
	if err != nil {
		return false, err
	}
	sides, random := b.sides, rand.New(rand.NewPCG(0, 0x6261736973))
	for round := 0; round < 2 && sides.Rows > fewSides; round++ {
		denominator, length, ok := b.guess(first, combinations(random, sides))
		if !ok {
			return false, nil
		}
		test := b.newShortTest(first, sides, denominator, length)
		if test == nil {
			break
		}
		sides = pickRows(sides, test.failures(report))
	}
	return b.lift(first, sides, func(modular.Vector) {}), nil
}

// lift reports whether all the systems have solutions, and passes found each of them.
func (b *basis) lift(m image, sides *modular.Integers, found func(modular.Vector)) bool {
	var lock sync.Mutex
	system := modular.System{A: b.a, Sides: sides, Prime: m.prime, Solve: m.solver.Solve}
	return sides.Rows == 0 || system.Lift(b.env, func(_ *work.Env, _ int, x modular.Vector) {
		lock.Lock()
		defer lock.Unlock()
		found(x)
	})
}

// combinations returns a few random combinations of the rows. Each may miss a
// factor q of the common denominator, with a chance of about 1/q.
func combinations(random *rand.Rand, rows *modular.Integers) *modular.Integers {
	const count = 6
	sums := &modular.Integers{Rows: count, Cols: rows.Cols, Start: []int{0}}
	var weight, product big.Int
	for range count {
		sum := make([]big.Int, rows.Cols)
		for i := range rows.Rows {
			weight.SetUint64(random.Uint64N(64))
			for k := rows.Start[i]; k < rows.Start[i+1]; k++ {
				sum[rows.Index[k]].Add(&sum[rows.Index[k]], product.Mul(&weight, rows.Value[k]))
			}
		}
		for j := range sum {
			if sum[j].Sign() != 0 {
				sums.Index, sums.Value = append(sums.Index, int32(j)), append(sums.Value, &sum[j])
			}
		}
		sums.Start = append(sums.Start, len(sums.Index))
	}
	return sums
}

// guess returns a common denominator of the solutions of some systems, and the
// length of their longest numerator over it, if they have solutions.
func (b *basis) guess(m image, sides *modular.Integers) (denominator *big.Int, length int, ok bool) {
	denominator = big.NewInt(1)
	ok = b.lift(m, sides, func(x modular.Vector) {
		shared := new(big.Int).GCD(nil, nil, denominator, x.Denominator)
		denominator.Mul(denominator, shared.Quo(x.Denominator, shared))
		for k := range x.Numerators {
			length = max(length, x.Numerators[k].BitLen()-x.Denominator.BitLen()+1)
		}
	})
	return denominator, length + denominator.BitLen(), ok
}
