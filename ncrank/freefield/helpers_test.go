package freefield

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

var (
	ctx                             = context.Background()
	rationals field.Field[*big.Rat] = field.Rationals{}
	two                             = prime(2)
	large                           = prime(1<<61 - 1)
)

func prime(p uint64) field.Field[uint64] { return testutil.Must(field.NewPrime(p)) }

// failer is what testing.T and rapid.T share.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// withoutQuickSizes makes a rank decide whatever the first point leaves open.
func withoutQuickSizes(t *testing.T) {
	before := quickSize
	t.Cleanup(func() { quickSize = before })
	quickSize = 0
}

// naive evaluates a formula as written, with no circuit. It returns nil where
// the formula is undefined.
func naive[E any](f field.Field[E], a *Formula, size int, at map[string]*matrix.Dense[E]) *matrix.Dense[E] {
	value := matrix.Identity(f, size)
	switch a.op {
	case expr.Variable:
		return at[a.name]
	case expr.Number:
		return value.Scale(testutil.Must(field.FromRat(f, a.value)))
	case expr.Element:
		return value.Scale(testutil.Must(f.Parse(a.name)))
	case expr.Sum:
		value = value.Scale(f.Zero())
	}
	for _, arg := range a.args {
		m := naive(f, arg, size, at)
		if m != nil && a.exponent < 0 {
			m, _ = m.Inverse()
		}
		if m == nil {
			return nil
		}
		switch a.op {
		case expr.Sum:
			value = value.Add(m)
		case expr.Product:
			value = value.Mul(m)
		case expr.Negation:
			value = m.Scale(f.Neg(f.One()))
		default:
			for range max(a.exponent, -a.exponent) {
				value = value.Mul(m)
			}
		}
	}
	return value
}

// naiveMatrix returns the block matrix of the values of the entries, or nil.
func naiveMatrix[E any](a *Matrix[E], size int, at map[string]*matrix.Dense[E]) *matrix.Dense[E] {
	blocks := matrix.NewDense(a.field, a.rows*size, a.cols*size, nil)
	for _, place := range a.entries {
		value := naive(a.field, place.formula, size, at)
		if value == nil {
			return nil
		}
		for k := range size * size {
			blocks.Set(place.row*size+k/size, place.col*size+k%size, value.At(k/size, k%size))
		}
	}
	return blocks
}

func randomPoint[E any](f field.Field[E], seed uint64, size int, names ...string) map[string]*matrix.Dense[E] {
	source, at := planted.New(f, seed), map[string]*matrix.Dense[E]{}
	for _, name := range names {
		at[name] = source.Dense(size, size)
	}
	return at
}

// decide calls Equal, verifies the result, and evaluates a counterexample naively.
func decide[E any](t failer, f field.Field[E], left, right *Formula) (*Result[E], error) {
	t.Helper()
	result, err := Equal(ctx, f, left, right, nil)
	if err != nil {
		return nil, err
	}
	if err := Verify(f, left, right, result); err != nil {
		t.Fatalf("%v = %v over %v: %v", left, right, f, err)
	}
	if w := result.Counterexample; !result.Equal {
		l, r := naive(f, left, w.Size, w.Matrices), naive(f, right, w.Size, w.Matrices)
		if l == nil || r == nil || l.Equal(r) {
			t.Fatalf("%v = %v over %v: the counterexample %v gives %v and %v", left, right, f, w.Matrices, l, r)
		}
	}
	return result, nil
}

// generator draws formulas in x, y and z.
type generator struct{ *rand.Rand }

func newGenerator(seed uint64) generator { return generator{rand.New(rand.NewPCG(seed, 7))} }

var letters = []string{"x", "y", "z"}

// wild returns a formula that may well invert zero.
func (g generator) wild(leaves int) *Formula {
	var a *Formula
	switch split := 1 + g.IntN(max(1, leaves-1)); {
	case leaves == 1 && g.IntN(4) == 0:
		a = Int(g.Int64N(5) - 2)
	case leaves == 1:
		a = Var(letters[g.IntN(3)])
	default:
		a = []func(a, b *Formula) *Formula{(*Formula).Add, (*Formula).Sub, (*Formula).Mul, (*Formula).Mul}[g.IntN(4)](g.wild(split), g.wild(leaves-split))
	}
	if g.IntN(4) == 0 {
		a = a.Pow([]int{-1, -1, -1, -2, 0, 2}[g.IntN(6)])
	}
	return a
}

// positive returns a formula with no minus. Over Q it is positive at positive
// scalars, so no part of it is zero.
func (g generator) positive(leaves int) *Formula {
	var a *Formula
	switch split := 1 + g.IntN(max(1, leaves-1)); {
	case leaves == 1 && g.IntN(6) == 0:
		a = Int(1 + g.Int64N(9))
	case leaves == 1:
		a = Var(letters[g.IntN(3)])
	case g.IntN(2) == 0:
		a = g.positive(split).Add(g.positive(leaves - split))
	default:
		a = g.positive(split).Mul(g.positive(leaves - split))
	}
	if g.IntN(3) == 0 {
		a = a.Inv()
	}
	return a
}

// rewrite applies laws of skew fields at random places of a positive formula.
// At each place the chance is one in rarity.
func (g generator) rewrite(a *Formula, rarity int) *Formula {
	args := make([]*Formula, len(a.args))
	for i, arg := range a.args {
		args[i] = g.rewrite(arg, rarity)
	}
	if len(args) > 0 {
		a = complete(&Formula{op: a.op, args: args, exponent: a.exponent})
	}
	if g.IntN(rarity) != 0 {
		return a
	}
	v, inverse := Var(letters[g.IntN(3)]), a.op == expr.Power && a.exponent == -1
	switch {
	case inverse && args[0].op == expr.Product && len(args[0].args) == 2:
		return args[0].args[1].Inv().Mul(args[0].args[0].Inv())
	case inverse && args[0].op == expr.Sum: // Hua
		p, q := args[0].args[0], args[0].args[1]
		if p.size < 8 {
			return p.Inv().Sub(p.Add(Product(p, q.Inv(), p)).Inv())
		}
	case a.op == expr.Product && len(args) == 2 && args[1].op == expr.Sum && args[0].size < 8:
		return args[0].Mul(args[1].args[0]).Add(args[0].Mul(args[1].args[1]))
	case a.op == expr.Sum && args[1].op != expr.Negation:
		return v.Mul(v.Inv().Mul(args[1]).Add(v.Inv().Mul(args[0])))
	}
	return []*Formula{a.Inv().Inv(), a.Mul(v).Mul(v.Inv()), v.Mul(a.Inv().Mul(v).Inv())}[g.IntN(3)]
}

// standard returns the sum of the signed products of x1, …, xn in every order.
func standard(n int) *Formula {
	var terms []*Formula
	var extend func(word, rest []*Formula, negative bool)
	extend = func(word, rest []*Formula, negative bool) {
		if term := Product(word...); len(rest) == 0 && negative {
			terms = append(terms, term.Neg())
		} else if len(rest) == 0 {
			terms = append(terms, term)
		}
		for i, next := range rest {
			extend(append(word, next), append(rest[:i:i], rest[i+1:]...), negative != (i%2 == 1))
		}
	}
	var vars []*Formula
	for i := range n {
		vars = append(vars, Var("x"+string(rune('1'+i))))
	}
	extend(nil, vars, false)
	return Sum(terms...)
}

// tower returns the two sides of an identity with at least so many gates, which
// nests p·(1 + a·p)⁻¹ = (p⁻¹ + a)⁻¹ in itself. The sides share only each p.
func tower(gates int) (left, right *Formula) {
	g := newGenerator(1)
	left, right = Var("x"), Var("x")
	for left.size+right.size < gates {
		p := Int(1 + g.Int64N(9)).Mul(Var(letters[g.IntN(3)])).Add(Var(letters[g.IntN(3)]))
		if g.IntN(2) == 0 {
			left = p.Mul(Int(1).Add(left.Mul(p)).Inv())
		} else {
			left = Int(1).Add(p.Mul(left)).Inv().Mul(p)
		}
		right = p.Inv().Add(right).Inv()
	}
	return left, right
}

// rewritten returns a random formula and a rewriting, with at least so many gates.
func rewritten(gates int) (left, right *Formula) {
	for leaves := gates / 8; left.Size()+right.Size() < gates; leaves++ {
		g := newGenerator(2)
		left = g.positive(leaves)
		right = g.rewrite(left, 2)
	}
	return left, right
}
