package scaling

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/internal/work"
)

// A stack is count matrices of size n×n side by side, [A1 … Am], stored by rows.
type stack struct {
	n, count int
	data     []float64
}

func newStack(n, count int) stack { return stack{n, count, make([]float64, n*n*count)} }

func identityStack(n int) stack {
	s := newStack(n, 1)
	for i := range n {
		s.data[i*n+i] = 1
	}
	return s
}

func (s stack) width() int          { return s.n * s.count }
func (s stack) row(i int) []float64 { return s.data[i*s.width():][:s.width()] }
func (s stack) clone() stack        { return stack{s.n, s.count, slices.Clone(s.data)} }

// columns returns a view of the columns in [low, high).
func (s stack) columns(low, high int) blas64.General {
	return blas64.General{Rows: s.n, Cols: high - low, Stride: s.width(), Data: s.data[low:]}
}

// kraus returns a view of matrix k.
func (s stack) kraus(k int) *mat.Dense {
	var view mat.Dense
	view.SetRawMatrix(s.columns(k*s.n, (k+1)*s.n))
	return &view
}

// transpose transposes each matrix in place.
func (s stack) transpose() {
	width := s.width()
	for offset := 0; offset < width; offset += s.n {
		for i := range s.n {
			for j := range i {
				below, above := offset+i*width+j, offset+j*width+i
				s.data[below], s.data[above] = s.data[above], s.data[below]
			}
		}
	}
}

// panels calls body on groups of columns, narrow enough to stay in the cache and
// to let the context be heard.
func (s stack) panels(env *work.Env, body func(blas64.General)) {
	const panel = 128
	for low := 0; low < s.width(); low += panel {
		env.Check()
		body(s.columns(low, min(low+panel, s.width())))
	}
}

// gram returns the lower triangle of Σ Ai·Aiᵀ.
func (s stack) gram(env *work.Env) stack {
	sum := newStack(s.n, 1)
	s.addGram(env, sum)
	return sum
}

func (s stack) addGram(env *work.Env, sum stack) {
	s.panels(env, func(panel blas64.General) { blas64.Syrk(blas.NoTrans, 1, panel, 1, sum.symmetric()) })
}

func (s stack) symmetric() blas64.Symmetric {
	return blas64.Symmetric{Uplo: blas.Lower, N: s.n, Stride: s.n, Data: s.data}
}

func (s stack) lower() blas64.Triangular {
	return blas64.Triangular{Uplo: blas.Lower, Diag: blas.NonUnit, N: s.n, Stride: s.n, Data: s.data}
}

// solve multiplies s on the left by the inverse of a lower triangular factor.
func (s stack) solve(env *work.Env, factor stack) {
	lower := factor.lower()
	s.panels(env, func(panel blas64.General) { blas64.Trsm(blas.Left, blas.NoTrans, 1, lower, panel) })
}

// columnSquares returns the squared length of each column.
func (s stack) columnSquares() []float64 {
	squares := make([]float64, s.width())
	for i := range s.n {
		for j, x := range s.row(i) {
			squares[j] += x * x
		}
	}
	return squares
}

// logDet returns the logarithm of the product of the diagonal of one matrix.
func (s stack) logDet() (sum float64) {
	for i := range s.n {
		sum += math.Log(s.row(i)[i])
	}
	return sum
}

// deviation returns tr[(P − I)²], given the lower triangle of a symmetric P.
func deviation(p stack) (sum float64) {
	for i := range p.n {
		row := p.row(i)
		sum += 2*floats.Dot(row[:i], row[:i]) + (row[i]-1)*(row[i]-1)
	}
	return sum
}

// An iteration is Algorithm G in float64, for both Scale and Decide.
//
// The paper normalises by T(I)^(−1/2). This uses the inverse Cholesky factor of
// T(I), which differs from that by a unitary matrix. Distances and capacities
// are the same, a step is several times cheaper, and the accumulated scalings
// stay triangular, so that their determinants can be read off.
type iteration struct {
	env     *work.Env
	complex bool

	next     side     // the side of the coming normalisation
	kraus    stack    // the scaled Kraus operators, transposed if next is right
	singles  singles  // more of them
	scalings [2]stack // L and Rᵀ so far
	marginal stack    // the lower triangle of T(I), or of T*(I) if next is right
}

// singles holds the Kraus operators that had one nonzero entry before scaling.
// Each is a column of one frame times a column of the other, so together they
// cost as much as one dense operator. Patterns and Lemma 4.5 have up to n².
type singles struct {
	frames  [2]stack
	places  [][2]int  // the column in each frame
	weights []float64 // the square of the factor before that product
}

func newIteration(env *work.Env, next side, kraus stack, more singles) *iteration {
	it := &iteration{env: env, next: next, kraus: kraus, singles: more}
	it.scalings = [2]stack{identityStack(kraus.n), identityStack(kraus.n)}
	it.measure()
	return it
}

func (it *iteration) measure() {
	it.marginal = it.kraus.gram(it.env)
	if len(it.singles.places) == 0 {
		return
	}
	far := it.singles.frames[it.next.other()].columnSquares()
	mass := make([]float64, it.kraus.n)
	for k, place := range it.singles.places {
		mass[place[it.next]] += it.singles.weights[k] * far[place[it.next.other()]]
	}
	for j := range mass {
		mass[j] = math.Sqrt(mass[j])
	}
	weighted := it.singles.frames[it.next].clone()
	for i := range weighted.n {
		floats.Mul(weighted.row(i), mass)
	}
	weighted.addGram(it.env, it.marginal)
}

// distance returns ds of the operator, given that the last step was a full one.
func (it *iteration) distance() float64 { return deviation(it.marginal) }

// minPivot is the least share of a diagonal entry that may be left as its
// pivot. Below it, too much of the pivot is rounding error.
const minPivot = 0x1p-40

// cholesky factors the marginal with its diagonal enlarged by the given share.
func (it *iteration) cholesky(shift float64) (factor stack, ok bool) {
	it.env.Check()
	factor = it.marginal.clone()
	for i := range factor.n {
		factor.row(i)[i] *= 1 + shift
	}
	if _, ok := lapack64.Potrf(factor.symmetric()); !ok {
		return factor, false
	}
	for i := range factor.n {
		if pivot := factor.row(i)[i]; !(pivot*pivot > minPivot*it.marginal.row(i)[i]) {
			return factor, false
		}
	}
	if it.complex {
		restoreBlocks(factor.kraus(0))
	}
	return factor, true
}

func (it *iteration) divide(factor stack) {
	it.kraus.solve(it.env, factor)
	it.scalings[it.next].solve(it.env, factor)
	it.singles.frames[it.next].solve(it.env, factor)
}

// step normalises one side and turns to the other. It reports false, and
// changes nothing, if the marginal is too close to singular.
func (it *iteration) step() bool {
	factor, ok := it.cholesky(0)
	if ok {
		it.divide(factor)
		it.next = it.next.other()
		it.kraus.transpose()
		it.measure()
	}
	return ok
}

// partialStep goes part of the way where step cannot go: it stretches the
// directions that the marginal has lost by about 2^19, and stays on its side.
// It reports false if a row is zero.
func (it *iteration) partialStep() bool {
	for shift := 4 * minPivot; shift < 1; shift *= 16 {
		if factor, ok := it.cholesky(shift); ok {
			it.divide(factor)
			it.measure()
			return true
		}
	}
	return false
}

// stretch returns ‖L‖·‖R‖, which bounds how far the scalings magnify an error.
func (it *iteration) stretch() float64 {
	return floats.Norm(it.scalings[left].data, 2) * floats.Norm(it.scalings[right].data, 2)
}

// logDet returns log(det L · det R).
func (it *iteration) logDet() float64 {
	return it.scalings[left].logDet() + it.scalings[right].logDet()
}
