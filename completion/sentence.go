package completion

import (
	"fmt"
	"maps"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/matrix"
)

// Sentence is an existential sentence: it says that its variables have values
// that satisfy a Boolean combination of equations. Build one from
// [Formula.Equals]. And, Or and Not act under the quantifiers, so two sentences
// share their variables. It has the limits and the conventions of a [Formula].
type Sentence[E any] struct{ root *node[E] }

// Equals returns the equation p = q.
func (p Formula[E]) Equals(q Formula[E]) Sentence[E] { return p.Sub(q).isZero() }

func (p Formula[E]) isZero() Sentence[E] { return Sentence[E]{join(opIsZero, p.root)} }

// And returns the sentence that s and t hold at the same point.
func (s Sentence[E]) And(t Sentence[E]) Sentence[E] { return Sentence[E]{join(opAnd, s.root, t.root)} }

// Or returns the sentence that s or t holds at some point.
func (s Sentence[E]) Or(t Sentence[E]) Sentence[E] { return Sentence[E]{join(opOr, s.root, t.root)} }

// Not returns the sentence that s fails at some point.
func (s Sentence[E]) Not() Sentence[E] { return Sentence[E]{join(opNot, s.root)} }

// Vars returns one more than the greatest variable in s.
func (s Sentence[E]) Vars() int { return s.root.varCount() }

// Holds reports whether a point of f satisfies s. The point may have more
// values than s has variables, as one from a reduction does.
func (s Sentence[E]) Holds(f field.Field[E], point []E) (bool, error) {
	point, err := s.root.checkAt(f, point)
	return err == nil && s.root.holds(f, point), err
}

func (n *node[E]) holds(f field.Field[E], point []E) bool {
	switch n.op {
	case opIsZero:
		return f.IsZero(n.left.evaluate(f, point))
	case opNot:
		return !n.left.holds(f, point)
	case opAnd:
		return n.left.holds(f, point) && n.right.holds(f, point)
	default:
		return n.left.holds(f, point) || n.right.holds(f, point)
	}
}

// allOf returns the conjunction of any number of sentences.
func allOf[E any](f field.Field[E], sentences []Sentence[E]) Sentence[E] {
	if len(sentences) == 0 {
		return Constant(f.Zero()).isZero()
	}
	return expr.Fold(sentences, Sentence[E].And)
}

// SentenceToMinRank returns a matrix whose rank is never less than k, and is k
// at some point exactly if s is true (Buss, Frandsen and Shallit, Lemmas 9 to
// 11). That holds over f and over each extension. The first s.Vars() values of
// such a point satisfy s. The size is linear in the length of s.
func SentenceToMinRank[E any](f field.Field[E], s Sentence[E]) (a *matrix.Space[E], k int, err error) {
	system, err := newSystem(f, s)
	if err != nil {
		return nil, 0, err
	}
	if a, err = diagonalOf(f, system.vars, system.equations...); err != nil {
		return nil, 0, err
	}
	rows, _ := a.Dims()
	return a, rows - len(system.equations), nil
}

// SentenceToSingular returns a square matrix that is singular at some point of
// f exactly if s is true over f (Buss, Frandsen and Shallit, Lemmas 13 and 14).
// The first s.Vars() values of such a point satisfy s.
//
// It needs an irreducible polynomial over f of degree d ≥ 2, lowest coefficient
// first. With nil it finds one for a finite field or a simple extension of Q,
// and for Q it uses a sum of squares, which serves for the reals too. For any
// other field nil is an error that matches [ErrInfiniteField].
//
// For r equations the size is about the length of s times r^log₂(d²), or twice
// the length for a sum of squares.
func SentenceToSingular[E any](f field.Field[E], s Sentence[E], irreducible []E) (*matrix.Space[E], error) {
	p, vars, err := singleEquation(f, s, irreducible)
	if err != nil {
		return nil, err
	}
	return diagonalOf(f, vars, p)
}

// SentenceToNonsingular returns a square matrix that is invertible at some
// point of the finite field f exactly if s is true over f (Buss, Frandsen and
// Shallit, Theorem 16). The first s.Vars() values of such a point satisfy s.
// For q elements it is about q times as large as that of [SentenceToSingular].
// An infinite field is an error that matches [ErrInfiniteField].
func SentenceToNonsingular[E any](f field.Field[E], s Sentence[E]) (*matrix.Space[E], error) {
	if f == nil {
		return nil, errNilField
	}
	order := f.Order()
	if order.Sign() == 0 {
		return nil, failure(ErrInfiniteField, "over %v no polynomial is nonzero just where another is zero", f)
	}
	if !order.IsUint64() || order.Uint64() > maxLength {
		return nil, failure(matrix.ErrTooLarge, "over %v the formula is longer than %d symbols", f, maxLength)
	}
	p, vars, err := singleEquation(f, s, nil)
	if err != nil {
		return nil, err
	}
	return diagonalOf(f, vars, Constant(f.One()).Sub(power(p, order.Uint64()-1)))
}

// system is a list of formulas that must all be zero.
type system[E any] struct {
	f         field.Field[E]
	vars      int
	equations []Formula[E]
}

func newSystem[E any](f field.Field[E], s Sentence[E]) (*system[E], error) {
	if err := s.root.checkOver(f); err != nil {
		return nil, err
	}
	y := &system[E]{f: f, vars: s.Vars()}
	y.require(s.root, false)
	return y, nil
}

func (y *system[E]) fresh() Formula[E] {
	y.vars++
	return Variable[E](y.vars - 1)
}

// conjunction reports whether n, negated or not, is one by De Morgan's laws.
func (n *node[E]) conjunction(negated bool) bool {
	return n.op == opAnd && !negated || n.op == opOr && negated
}

// require adds equations that can be met exactly where n, or its negation,
// holds. A conjunction at the top needs no new variable.
func (y *system[E]) require(n *node[E], negated bool) {
	switch {
	case n.op == opNot:
		y.require(n.left, !negated)
	case n.conjunction(negated):
		y.require(n.left, negated)
		y.require(n.right, negated)
	default:
		p := y.indicator(n, negated)
		y.equations = append(y.equations, p)
	}
}

// indicator returns a formula that can be zero exactly where n, or its
// negation, holds (Lemmas 9 and 10). The equations that it adds can be met at
// every point. The paper names each indicator by a variable z. Each is used
// once, so it can stand for itself, which leaves fewer variables to search.
func (y *system[E]) indicator(n *node[E], negated bool) Formula[E] {
	switch {
	case n.op == opNot:
		return y.indicator(n.left, !negated)
	case n.op == opIsZero && negated:
		return Constant(y.f.One()).Sub(y.fresh().Mul(Formula[E]{n.left}))
	case n.op == opIsZero:
		return Formula[E]{n.left}
	}
	left, right := y.indicator(n.left, negated), y.indicator(n.right, negated)
	if !n.conjunction(negated) {
		return left.Mul(right)
	}
	// Table 6 has left·right = z and left + right = z. Those cannot always be met
	// where the conjunction is false, so they make (x = 1 ∧ x = 2) ∨ x = 0 false.
	// Here both are multiples of z, which z = 1 always allows.
	z := y.fresh()
	y.equations = append(y.equations, left.Sub(y.fresh().Mul(z)), right.Sub(y.fresh().Mul(z)))
	return z
}

// singleEquation returns one formula that has a zero in f exactly if s is true
// (Lemma 13), and the number of its variables.
func singleEquation[E any](f field.Field[E], s Sentence[E], modulus []E) (p Formula[E], vars int, err error) {
	y, err := newSystem(f, s)
	if err != nil {
		return p, 0, err
	}
	if _, rational := any(f).(field.Rationals); rational && modulus == nil {
		for k, equation := range y.equations {
			y.equations[k] = equation.Mul(equation)
		}
		return sum(f, y.equations), y.vars, nil
	}
	if modulus, err = rootless(f, modulus); err != nil {
		return p, 0, err
	}
	// The homogeneous form of the modulus is zero only where both arguments are.
	return expr.Fold(y.equations, func(left, right Formula[E]) Formula[E] {
		form := left
		for k, degree := 1, len(modulus)-1; k <= degree; k++ {
			if c := modulus[degree-k]; !f.IsZero(c) {
				form = form.Add(scale(f, c, power(right, uint64(k))))
			}
			if k < degree {
				form = form.Mul(left)
			}
		}
		return form
	}), y.vars, nil
}

// rootless returns a monic polynomial with no root in f: the given one, checked,
// or for nil a quadratic.
func rootless[E any](f field.Field[E], given []E) ([]E, error) {
	switch {
	case given != nil:
		extension, err := field.NewExtension(f, given)
		if err != nil {
			return nil, failure(matrix.ErrField, "the polynomial must be irreducible: %w", err)
		}
		if extension.Degree() < 2 {
			return nil, failure(matrix.ErrField, "the polynomial has degree 1, and so a root")
		}
		return extension.Modulus(), nil
	case modular.Finite(f):
		modulus, err := modular.Irreducible(f, 2)
		if err != nil {
			return nil, fmt.Errorf("completion: %w", err)
		}
		return modulus, nil
	case modular.DomainOf(f) != nil:
		// A number field has the square roots of only a few of these.
		for c := range int64(32) {
			if modulus, err := rootless(f, []E{field.FromInt(f, c+1), f.Zero(), f.One()}); err == nil {
				return modulus, nil
			}
		}
	}
	return nil, failure(ErrInfiniteField, "give a polynomial that is irreducible over %v", f)
}

// MinRankToSentence returns a sentence that is true exactly if a has rank at
// most k at some point (Buss, Frandsen and Shallit, Lemmas 17 and 19). That
// holds over the field of a and over each extension. Its first a.Vars()
// variables are those of a. [WriteSMTLIB] hands it to a solver for the reals.
//
// With n the smaller side, it says that a·X = 0 and Y·X = I for an n×(n − k)
// matrix X and some Y. The paper has them square, but the other columns of X
// play no part. The length is O((n − k)·(terms of a) + n³).
func MinRankToSentence[E any](a *matrix.Space[E], k int) (Sentence[E], error) {
	if a.Field() == nil {
		return Sentence[E]{}, failure(matrix.ErrShape, "the space is nil or uninitialised")
	}
	f := a.Field()
	rows, cols := a.Dims()
	if k < 0 {
		return Constant(f.One()).isZero(), nil
	}
	n := min(rows, cols)
	nullity, terms := max(0, n-k), 0.0
	for range a.Terms() {
		terms++
	}
	if d := float64(nullity); 4*d*(terms+d*float64(n)) > maxLength {
		return Sentence[E]{}, failure(matrix.ErrTooLarge, "the sentence is longer than %d symbols", maxLength)
	}
	if rows < cols {
		a = a.Transpose()
	}
	x := func(i, j int) Formula[E] { return Variable[E](a.Vars() + j*n + i) }
	y := func(i, j int) Formula[E] { return Variable[E](a.Vars() + (nullity+i)*n + j) }
	var equations []Sentence[E]
	for j := range nullity {
		products := map[int][]Formula[E]{}
		for term := range a.Terms() {
			product := x(term.Col, j)
			if term.Var != matrix.Constant {
				product = Variable[E](term.Var).Mul(product)
			}
			products[term.Row] = append(products[term.Row], scale(f, term.Coef, product))
		}
		for _, row := range slices.Sorted(maps.Keys(products)) {
			equations = append(equations, sum(f, products[row]).isZero())
		}
		for i := range nullity {
			var entry []Formula[E]
			for m := range n {
				entry = append(entry, y(i, m).Mul(x(m, j)))
			}
			if i == j {
				entry = append(entry, Constant(f.One()).Neg())
			}
			equations = append(equations, sum(f, entry).isZero())
		}
	}
	s := allOf(f, equations)
	return s, s.root.check()
}
