package scaling

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/edmonds/edmonds/internal/work"
)

// An exactScaling holds the integer scalings of Decide, and passes between them
// and float64.
//
// Rounding a Kraus operator is harmful: it can change the verdict. Rounding a
// scaling is not, since any invertible matrix is as valid as another. So L·A·R
// is always formed anew from the input, while L and R are cut to a few more bits
// than their condition numbers have.
type exactScaling struct {
	env     *work.Env
	t       *integerOperator
	dense   []int    // the Kraus operators with several entries
	singles [][2]int // the places of the others, which are ±1

	scalings [2]square[big.Int] // L and Rᵀ
	floors   [2]int             // no singular value of a scaling is much below 2^floor
}

func newExactScaling(env *work.Env, t *integerOperator) *exactScaling {
	x := &exactScaling{env: env, t: t, scalings: [2]square[big.Int]{integerIdentity(t.n), integerIdentity(t.n)}}
	leading := slices.Repeat([]int{absent}, t.n)
	for k, a := range t.kraus[left] {
		if len(a.entries) > 1 {
			x.dense = append(x.dense, k)
		} else {
			x.singles = append(x.singles, [2]int{a.entries[0].row, a.entries[0].col})
		}
		for _, e := range a.entries {
			leading[e.row] = max(leading[e.row], e.value.BitLen())
		}
	}
	x.shiftRows(left, rowShifts(leading))
	return x
}

// stepBound returns twice the steps that Claim 2.15 allows before the bound on
// the capacity falls from its first value to n^−n.
func (x *exactScaling) stepBound() int {
	n := float64(x.t.n)
	normBits := squaredNorm(x.env, x.t).BitLen() + 2*largestBits(x.scalings[left])
	return int(min(2*(2+36*n*(1+n*float64(normBits)*math.Ln2)), math.MaxInt32))
}

func (x *exactScaling) shiftRows(s side, shifts []int) {
	shifted := newSquare[big.Int](x.t.n)
	for i, shift := range shifts {
		for j := range i + 1 {
			shifted.at(i, j).Lsh(x.scalings[s].at(i, j), uint(shift))
		}
	}
	x.scalings[s] = shifted
}

// A wide is fraction·2^exponent, a float64 without limits on its range.
type wide struct {
	fraction float64
	exponent int
}

func widen(x *big.Int) wide {
	if x.Sign() == 0 {
		return wide{0, absent}
	}
	var fraction big.Float
	exponent := fraction.SetPrec(53).SetInt(x).MantExp(&fraction)
	value, _ := fraction.Float64()
	return wide{value, exponent}
}

// over returns w/2^exponent.
func (w wide) over(exponent int) float64 { return math.Ldexp(w.fraction, w.exponent-exponent) }

// restart returns an iteration that starts from L·A·R over a power of two, and
// the logarithm of det L · det R with that power taken into L. It first levels
// the rows of the side that comes next, whose normalisation undoes that again.
func (x *exactScaling) restart(next side) (it *iteration, logDet float64) {
	n, width := x.t.n, x.t.n*len(x.dense)
	x.env.Reserve("the scaled operator", 24*float64(n*n)*float64(len(x.dense)+8))
	reserveProducts(x.env, x.t, x.scalings, 6, 1)
	near, far := x.scalings[next], x.scalings[next.other()]

	products, leading := make([]wide, n*width), slices.Repeat([]int{absent}, n)
	for slot, k := range x.dense {
		scaled := scaledKraus(x.env, x.t.kraus[next][k], near, far)
		for i := range n {
			for j := range n {
				w := widen(scaled.at(i, j))
				products[i*width+slot*n+j], leading[i] = w, max(leading[i], w.exponent)
			}
		}
	}
	more := x.scaledSingles(next, leading)

	kraus, top, shifts := newStack(n, len(x.dense)), slices.Max(leading), make([]int, n)
	for i := range n {
		for j := range width {
			kraus.row(i)[j] = products[i*width+j].over(leading[i])
		}
		shifts[i] = top - leading[i]
		for _, w := range []wide{widen(near.at(i, i)), widen(far.at(i, i))} {
			logDet += math.Log(w.fraction) + float64(w.exponent)*math.Ln2
		}
		logDet -= float64(leading[i]) * math.Ln2
	}
	x.shiftRows(next, shifts)
	return newIteration(x.env, next, kraus, more), logDet
}

// scaledSingles raises the leading exponent of each row to cover the Kraus
// operators with one entry, and returns those, with the rows divided accordingly.
func (x *exactScaling) scaledSingles(next side, leading []int) singles {
	if len(x.singles) == 0 {
		return singles{}
	}
	n, near, far := x.t.n, x.scalings[next], x.scalings[next.other()]
	// lengths has the size of each far column, and partners that of the longest
	// one that each near column meets.
	lengths, partners := make([]int, n), slices.Repeat([]int{absent}, n)
	for i := range n {
		for j := range i + 1 {
			lengths[j] = max(lengths[j], far.at(i, j).BitLen())
		}
	}
	for _, place := range x.singles {
		partners[place[next]] = max(partners[place[next]], lengths[place[next.other()]])
	}
	more := singles{frames: [2]stack{newStack(n, 1), newStack(n, 1)}, places: x.singles}
	for _, place := range x.singles {
		more.weights = append(more.weights, math.Ldexp(1, 2*(lengths[place[next.other()]]-partners[place[next]])))
	}
	for i := range n {
		x.env.Check()
		for j := range i + 1 {
			if partners[j] != absent && near.at(i, j).Sign() != 0 {
				leading[i] = max(leading[i], near.at(i, j).BitLen()+partners[j])
			}
		}
		for j := range i + 1 {
			if partners[j] != absent {
				more.frames[next].row(i)[j] = widen(near.at(i, j)).over(leading[i] - partners[j])
			}
			more.frames[next.other()].row(i)[j] = widen(far.at(i, j)).over(lengths[j])
		}
	}
	return more
}

// absorb multiplies the scalings of an iteration into the integer ones. Each
// rounding is a further scaling by I + E with ‖E‖ near 2^−24, which costs
// nothing that matters.
func (x *exactScaling) absorb(it *iteration) {
	n := x.t.n
	guard := 24 + bits.Len(uint(n))
	for s, change := range it.scalings {
		inverse := identityStack(n)
		inverse.solve(x.env, change)
		size := floats.Norm(inverse.data, 2)
		if !finite(size) || !finite(floats.Norm(change.data, 2)) {
			continue
		}
		_, exponent := math.Frexp(size)
		rounded := newSquare[big.Int](n)
		for i := range n {
			for j, value := range change.row(i)[:i+1] {
				truncate(rounded.at(i, j), big.NewFloat(value), guard+exponent)
			}
		}
		product := timesTransposed(x.env, rounded, x.scalings[s].transposed())
		// The least singular value of rounded is at least 2^guard.
		for i := range product.data {
			shiftTowardZero(&product.data[i], x.floors[s])
		}
		x.scalings[s], x.floors[s] = product, guard
	}
}

// truncate sets z to the integer part of x·2^shift.
func truncate(z *big.Int, x *big.Float, shift int) { new(big.Float).SetMantExp(x, shift).Int(z) }

// shiftTowardZero divides z by 2^shift. Unlike Rsh, it turns small negative
// numbers into zero.
func shiftTowardZero(z *big.Int, shift int) {
	negative := z.Sign() < 0
	if z.Rsh(z.Abs(z), uint(shift)); negative {
		z.Neg(z)
	}
}
