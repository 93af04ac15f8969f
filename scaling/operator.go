package scaling

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/matrix"
)

// Operator is the completely positive operator T(X) = Σ Ai·X·Ai† with the n×n
// Kraus operators A1, …, Am (Garg et al., Definition 2.1). It never changes, and
// shares storage with no argument or result. The zero value is not usable.
type Operator[M Matrix] struct {
	stack stack
}

// NewOperator returns the operator with copies of the given real Kraus
// operators. There must be at least one, and they must be square, finite and of
// one size, at most 2,048. Otherwise the error matches [matrix.ErrShape],
// [ErrArgument] or [matrix.ErrTooLarge].
func NewOperator(kraus ...mat.Matrix) (*Operator[*mat.Dense], error) {
	return newOperator[*mat.Dense](kraus)
}

// NewComplexOperator is [NewOperator] for complex Kraus operators, of size at
// most 1,024.
func NewComplexOperator(kraus ...mat.CMatrix) (*Operator[*mat.CDense], error) {
	return newOperator[*mat.CDense](kraus)
}

func newOperator[M Matrix, K shaped](kraus []K) (*Operator[M], error) {
	if len(kraus) == 0 {
		return nil, failure(matrix.ErrShape, "there are no Kraus operators")
	}
	n, err := squareSize("Kraus operator 0", kraus[0])
	if err != nil {
		return nil, err
	}
	if err := checkSize(n, maxSize/blockSize[M]()); err != nil {
		return nil, err
	}
	s := newStack(n*blockSize[M](), len(kraus))
	for k, a := range kraus {
		embedded, err := embed(fmt.Sprint("Kraus operator ", k), a, n)
		if err != nil {
			return nil, err
		}
		s.kraus(k).Copy(embedded)
	}
	return &Operator[M]{s}, nil
}

// Size returns n, the number of rows of a Kraus operator.
func (t *Operator[M]) Size() int { return t.stack.n / blockSize[M]() }

// Kraus returns copies of the Kraus operators.
func (t *Operator[M]) Kraus() []M {
	kraus := make([]M, t.stack.count)
	for k := range kraus {
		kraus[k] = extract[M](t.stack.kraus(k))
	}
	return kraus
}

// Apply returns T(x), for any finite n×n matrix x, in O(m·n³) time. If an entry
// overflows, the error matches [ErrRange].
func (t *Operator[M]) Apply(x M) (M, error) {
	embedded, err := embed("the argument", any(x).(shaped), t.Size())
	if err != nil {
		return nil, err
	}
	sum := mat.NewDense(t.stack.n, t.stack.n, nil)
	var half, term mat.Dense
	for k := range t.stack.count {
		a := t.stack.kraus(k)
		half.Mul(a, embedded)
		term.Mul(&half, a.T())
		sum.Add(sum, &term)
	}
	if i, j, found := findNonFinite(sum); found {
		return nil, failure(ErrRange, "T(X) overflows in row %d, column %d", i/blockSize[M](), j/blockSize[M]())
	}
	return extract[M](sum), nil
}

// Dual returns T*(X) = Σ Ai†·X·Ai (Definition 2.4).
func (t *Operator[M]) Dual() *Operator[M] {
	s := t.stack.clone()
	s.transpose()
	return &Operator[M]{s}
}

// Distance returns the distance to doubly stochastic, tr[(T(I) − I)²] +
// tr[(T*(I) − I)²] (Definition 2.9), in O(m·n³) time. It is +Inf if it is beyond
// the range of float64.
func (t *Operator[M]) Distance() float64 {
	sum := deviation(t.stack.gram(nil)) + deviation(t.Dual().stack.gram(nil))
	if math.IsNaN(sum) { // The entries are finite, so two overflows have met.
		return math.Inf(1)
	}
	return sum / float64(blockSize[M]())
}

// NormalizeLeft returns the operator with the Kraus operators T(I)^(−1/2)·Ai,
// which maps I to I (Definition 2.12), in O(m·n³) time. If T(I) is singular, or
// its square root has a condition number above 1e10, the error matches
// [matrix.ErrSingular].
func (t *Operator[M]) NormalizeLeft() (*Operator[M], error) { return t.normalize(left) }

// NormalizeRight returns the operator with the Kraus operators Ai·T*(I)^(−1/2),
// whose dual maps I to I (Definition 2.11). It fails as [Operator.NormalizeLeft]
// does, with T*(I) for T(I).
func (t *Operator[M]) NormalizeRight() (*Operator[M], error) {
	dual, err := t.Dual().normalize(right)
	if err != nil {
		return nil, err
	}
	return dual.Dual(), nil
}

// normalize returns the polar factor U·Vᵀ of [A1 … Am] = U·Σ·Vᵀ. It never forms
// T(I), which would square both the range and the condition number.
func (t *Operator[M]) normalize(named side) (*Operator[M], error) {
	if t.stack.count == 0 {
		return nil, errNoOperator
	}
	s := t.stack.clone()
	_, exponent := math.Frexp(floats.Norm(s.data, math.Inf(1)))
	for i, x := range s.data {
		s.data[i] = math.Ldexp(x, -exponent)
	}
	wide := mat.NewDense(s.n, s.width(), s.data)
	var svd mat.SVD
	if !svd.Factorize(wide, mat.SVDThin) || !(svd.Cond() <= maxGrowth) {
		return nil, singularMarginal(named)
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	wide.Mul(&u, v.T())
	return &Operator[M]{s}, nil
}

var errNoOperator = failure(matrix.ErrShape, "the operator is nil or has no Kraus operators")

func singularMarginal(s side) error {
	return failure(matrix.ErrSingular, "%s is singular, or too nearly so for float64", s.marginal())
}
