package cat0

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// ValDetOptions tune [ValDet]. A nil pointer and zero fields mean the defaults.
type ValDetOptions struct {
	// Proximal has [Solve] find the vanishing pairs over GF(p). By default
	// [ncrank.Compute] does, which is faster.
	Proximal bool
	// Budget bounds the sweeps of each call of Solve. The default is 10,000.
	Budget int
	// Seed selects the witness in Leading. Nothing else depends on it.
	Seed uint64
	// Workers and MemoryLimit are as in [Options].
	Workers     int
	MemoryLimit int64
}

// ValDetResult is the valuation of a determinant, with its proof.
type ValDetResult struct {
	// Singular says that the nc-rank is below the size of the matrix.
	Singular bool
	// Valuation is v_p Det′ A, or [Infinite] if Singular. For a matrix of
	// numbers it is the valuation of the ordinary determinant.
	Valuation int
	// Bound is the greatest finite valuation that Proposition 4.5 allows for
	// entries of this size.
	Bound int

	// P and Q are invertible, and p divides no denominator of P·A·Q. So the
	// valuation is at least −v_p(det P) − v_p(det Q) (Lemma 4.2). That number is
	// above Bound if Singular, and otherwise equals Valuation.
	P, Q *matrix.Dense[*big.Rat]
	// Leading proves that P·A·Q is nc-regular modulo p, so that no P and Q do
	// better (Proposition 4.3). It is nil if Singular.
	Leading *ncrank.Result[uint64]

	// Steps is the number of times that P and Q were improved.
	Steps int
}

// ValDet decides whether a square matrix over Q is nc-singular, and finds the
// p-adic valuation of its determinant, by Algorithm Val-Det of §4. Any prime
// will do. The error matches [field.ErrComposite] for another p, and
// [matrix.ErrShape] for a matrix that is not square.
//
// Each step finds a vanishing pair modulo p, and divides its zero block by p.
// For entries of size D there are O(n·log_p(nD)) steps, each of O(m·n³)
// operations on integers that grow by O(log np) bits a step. A singular matrix
// takes them all, so a large prime settles it soonest.
func ValDet(ctx context.Context, a *matrix.Space[*big.Rat], p uint64, opts *ValDetOptions) (result *ValDetResult, err error) {
	o := cmp.Or(opts, &ValDetOptions{})
	if o.Budget < 0 {
		return nil, argumentError("the budget %d is negative", o.Budget)
	}
	defer work.Catch("cat0", &err)
	input, err := newAdic(a, p, work.New(ctx, o.Workers, o.MemoryLimit))
	if err != nil {
		return nil, err
	}
	e, n := input.e, input.space.Rows
	reserveSquares(e, 4, n, n)
	// The paper takes integers. Scaling the rows is the first feasible solution.
	left, right, value := e.Identity(n), e.Identity(n), 0
	for i, scale := range input.rowScales() {
		left.Set(i, i, new(big.Rat).SetInt(scale))
		value -= valuation(left.At(i, i), input.p)
	}
	found := ValDetResult{Singular: true, Valuation: Infinite, Bound: input.bound()}
	for current := input.transform(input.space, left, right); value <= found.Bound; found.Steps++ {
		leading, _ := input.leading(current)
		pair, proof, err := o.vanishingPair(ctx, e.Env, leading)
		if err != nil {
			return nil, err
		}
		if proof.Rank == n {
			found.Singular, found.Valuation, found.Leading = false, value, proof
			break
		}
		if pair.rank() >= n {
			return nil, fmt.Errorf("cat0: %w: %d sweeps found no descent in step %d", ErrUndecided, pair.sweeps, found.Steps+1)
		}
		s, t := input.descent(pair)
		current, left, right = input.transform(current, s, t), e.Product(s, left), e.Product(right, t)
		value += n - pair.rank()
	}
	found.P, found.Q = raw.WrapMat(e, left), raw.WrapMat(e, right)
	return &found, nil
}

func newAdic(a *matrix.Space[*big.Rat], p uint64, env *work.Env) (adic, error) {
	if err := checkSquare(a); err != nil {
		return adic{}, err
	}
	residue, err := field.NewPrime(p)
	if err != nil {
		return adic{}, fmt.Errorf("cat0: %w", err)
	}
	return adic{e: kernel.New(a.Field(), env), space: raw.Space(a), residue: residue, p: residue.Order()}, nil
}

// vanishingPair is step 1 of Val-Det.
func (o *ValDetOptions) vanishingPair(ctx context.Context, env *work.Env, a *matrix.Space[uint64]) (vanishing[uint64], *ncrank.Result[uint64], error) {
	if o.Proximal {
		r, err := Solve(ctx, a, &Options{Budget: o.Budget, Seed: o.Seed, Workers: o.Workers, MemoryLimit: o.MemoryLimit})
		if err != nil {
			return vanishing[uint64]{}, nil, err
		}
		return vanishing[uint64]{raw.Subspace(r.X), raw.Subspace(r.Y), r.Sweeps}, r.LowerProof, nil
	}
	r, err := ncrank.Compute(ctx, a, &ncrank.Options{Seed: o.Seed, Workers: o.Workers, MemoryLimit: o.MemoryLimit})
	if err != nil {
		return vanishing[uint64]{}, nil, fmt.Errorf("cat0: the rank over %v: %w", a.Field(), err)
	}
	x := linalg.Annihilator(kernel.New(a.Field(), env), raw.Subspace(r.Image))
	return vanishing[uint64]{x: x, y: raw.Subspace(r.Shrunk)}, r, nil
}

// descent is step 2 of Val-Det. It returns S with its rows in X divided by p,
// and T with its columns outside Y multiplied by p.
func (a adic) descent(pair vanishing[uint64]) (s, t kernel.Mat[*big.Rat]) {
	e, word := a.e, kernel.New[uint64](a.residue, a.e.Env)
	integers := func(u linalg.Subspace[uint64]) kernel.Mat[*big.Rat] {
		lifted, _ := linalg.MapVectors(e, linalg.Vectors[uint64]{Dense: extendBasis(word, u)}, func(residue uint64) (*big.Rat, bool) {
			return e.Element(residue), true
		})
		return lifted.Dense
	}
	s, t = integers(pair.x), integers(pair.y)
	p := new(big.Rat).SetInt(a.p)
	for i := range s.Rows {
		if i < pair.x.Dim() {
			e.Scale(s.Row(i), e.Inv(p))
		}
		if i >= pair.y.Dim() {
			e.Scale(t.Row(i), p)
		}
	}
	return s, e.Transpose(t)
}

// transform returns left·space·right, if there is room for it.
func (a adic) transform(space *linalg.Space[*big.Rat], left, right kernel.Mat[*big.Rat]) *linalg.Space[*big.Rat] {
	words := 0
	for term := range space.Terms(a.e) {
		words = max(words, len(term.Coef.Num().Bits()))
	}
	area := float64(len(space.Used())+1) * float64(space.Rows) * float64(space.Cols)
	a.e.Env.Reserve("the transformed coefficients", area*(a.e.Bytes()+8*float64(words)))
	return space.Transform(a.e, left, right)
}
