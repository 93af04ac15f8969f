package scaling

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/internal/work"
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
// its square root has a condition number above about 1e10, the error matches
// [matrix.ErrSingular].
func (t *Operator[M]) NormalizeLeft() (*Operator[M], error) { return t.normalize(nil, left) }

// NormalizeLeftContext is [Operator.NormalizeLeft] under a context, and the
// MemoryLimit of opts.
func (t *Operator[M]) NormalizeLeftContext(ctx context.Context, opts *Options) (*Operator[M], error) {
	return t.normalizeContext(ctx, opts, left)
}

// NormalizeRight returns the operator with the Kraus operators Ai·T*(I)^(−1/2),
// whose dual maps I to I (Definition 2.11). It fails as [Operator.NormalizeLeft]
// does, with T*(I) for T(I).
func (t *Operator[M]) NormalizeRight() (*Operator[M], error) { return t.normalize(nil, right) }

// NormalizeRightContext is [Operator.NormalizeRight] under a context, and the
// MemoryLimit of opts.
func (t *Operator[M]) NormalizeRightContext(ctx context.Context, opts *Options) (*Operator[M], error) {
	return t.normalizeContext(ctx, opts, right)
}

func (t *Operator[M]) normalizeContext(ctx context.Context, opts *Options, on side) (_ *Operator[M], err error) {
	_, env, err := opts.resolve(ctx)
	if err != nil {
		return nil, err
	}
	defer work.Catch("scaling", &err)
	env.Check()
	return t.normalize(env, on)
}

// normalize replaces [A1 … Am], or on the right their transposes, by its polar factor.
func (t *Operator[M]) normalize(env *work.Env, on side) (*Operator[M], error) {
	if t == nil || t.stack.count == 0 {
		return nil, errNoOperator
	}
	env.Reserve("the normalisation", 8*(2*float64(len(t.stack.data))+5*float64(t.stack.n*t.stack.n)))
	s := t.stack.clone()
	if on == right {
		s.transpose()
	}
	s, ok := polarFactor(env, s)
	if !ok {
		return nil, singularMarginal(on)
	}
	if on == right {
		s.transpose()
	}
	return &Operator[M]{s}, nil
}

var errNoOperator = failure(matrix.ErrShape, "the operator is nil or has no Kraus operators")

func singularMarginal(s side) error {
	return failure(matrix.ErrSingular, "%s is singular, or too nearly so for float64", s.marginal())
}
