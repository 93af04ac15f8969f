package wong_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/wong"
)

// commonIndependent tries every set of columns.
func commonIndependent[E any](left, right *matrix.Dense[E]) (best int) {
	_, m := left.Dims()
	for set := range uint(1) << m {
		if size := bits.OnesCount(set); size == best+1 {
			var chosen []int
			for k := range m {
				if set>>k&1 == 1 {
					chosen = append(chosen, k)
				}
			}
			selector := matrix.CoordinateSubspace(left.Field(), m, chosen...).Basis().Transpose()
			if left.Mul(selector).Rank() == size && right.Mul(selector).Rank() == size {
				best = size
			}
		}
	}
	return best
}

// hiddenRankOne hides a matroid intersection, and then adds one matrix of any
// rank: as the constant term, and mixed in with the rest.
func (c trial[E]) hiddenRankOne() {
	rows, cols, m := c.dim(), c.dim(), c.dim()+c.IntN(3)
	left, right := thin(c.Source, rows, m, 2), thin(c.Source, cols, m, 2)
	plain := must(matrix.RankOne(left, right))
	want := commonIndependent(left, right)
	if got := maxRank(c.t, c.Hide(mix(plain, c.Invertible(m)))).Rank; got != want {
		c.t.Fatalf("rank %d, want %d", got, want)
	}
	extra := thin(c.Source, rows, cols, 1)
	affine := maxRank(c.t, c.Hide(mix(must(matrix.NewAffineSpace(extra, coefficients(plain)...)), c.Invertible(m))))
	joined := must(matrix.NewSpace(append(coefficients(plain), extra)...))
	linear := maxRank(c.t, c.Hide(mix(joined, c.Invertible(m+1))))
	if affine.Rank != linear.Rank || affine.Rank != maxRank(c.t, joined).Rank {
		c.t.Fatalf("rank %d with a constant term, and %d with a variable for it", affine.Rank, linear.Rank)
	}
}

// matchingSize finds a maximum matching by augmenting paths.
func matchingSize(rows int, edges [][2]int) (size int) {
	mate := map[int]int{}
	var augment func(row int, seen map[int]bool) bool
	augment = func(row int, seen map[int]bool) bool {
		for _, edge := range edges {
			if col := edge[1]; edge[0] == row && !seen[col] {
				seen[col] = true
				if other, taken := mate[col]; !taken || augment(other, seen) {
					mate[col] = row
					return true
				}
			}
		}
		return false
	}
	for row := range rows {
		if augment(row, map[int]bool{}) {
			size++
		}
	}
	return size
}

func (c trial[E]) matching() {
	rows, cols := 1+c.dim(), 1+c.dim()
	edges := make([][2]int, c.IntN(rows+cols+1))
	for k := range edges {
		edges[k] = [2]int{c.IntN(rows), c.IntN(cols)}
	}
	a, want := must(matrix.Bipartite(c.Field, rows, cols, edges)), matchingSize(rows, edges)
	result := maxRank(c.t, a)
	if hidden := maxRank(c.t, c.Hide(mix(a, c.Invertible(len(edges))))); result.Rank != want || hidden.Rank != want {
		c.t.Fatalf("ranks %d and %d, want %d", result.Rank, hidden.Rank, want)
	}
	if p := c.Field.Characteristic(); p.Sign() == 0 || p.BitLen() > 8 {
		values := result.Point
		var chosen [][2]int
		for k, value := range values {
			if !c.Field.IsZero(value) {
				chosen = append(chosen, edges[k])
			}
		}
		if len(chosen) != want || matchingSize(rows, chosen) != want {
			c.t.Fatalf("%v is not a maximum matching of %v", chosen, edges)
		}
	}
}

// anySpace makes no promise: each answer is proven, or is an honest error.
func (c trial[E]) anySpace() {
	n := 1 + c.dim()
	edges := make([][2]int, c.IntN(2*n))
	for k := range edges {
		edges[k] = [2]int{c.IntN(n), c.IntN(n)}
	}
	for _, a := range []*matrix.Space[E]{must(matrix.Tutte(c.Field, n, edges)), c.Sparse(n, n, 3, 2*n)} {
		result, maxErr := wong.MaxRank(background, a, nil)
		decision, triErr := wong.Nonsingular(background, a, nil)
		for i, err := range []error{maxErr, triErr} {
			if broken, ok := errors.AsType[*wong.PromiseError[E]](err); ok {
				if rankAt(a, broken.Point, broken.Modulus) != broken.Rank {
					c.t.Fatalf("the point of %+v has another rank in\n%v", broken, a)
				}
			} else if err := errors.Join(err, []error{wong.Verify(a, result), wong.VerifyDecision(a, decision)}[i]); err != nil {
				c.t.Fatalf("%v\n%v", err, a)
			}
		}
	}
}

// powerOverflow compares with the definition, power by power.
func (c trial[E]) powerOverflow() {
	n := 1 + c.dim()
	m := n + c.IntN(n+1)
	d := mix(must(matrix.RankOne(thin(c.Source, n, m, 1), thin(c.Source, n, m, 2))), c.Invertible(m))
	from, into := thin(c.Source, n, 1+c.IntN(2), 1).ColumnSpace(), thin(c.Source, n, 1, 1).ColumnSpace().Orthogonal()
	want := 0
	for power, reached := 1, from; power <= n && want == 0; power++ {
		if reached = must(d.Image(reached)); !into.Contains(reached) {
			want = power
		}
	}
	power, values, err := wong.PowerOverflow(background, d, from, into, nil)
	if err != nil || power != want {
		c.t.Fatalf("power %d and error %v, want %d", power, err, want)
	}
	if power > 0 {
		vectors, element := from.Basis().Transpose(), must(d.Evaluate(values))
		for range power {
			vectors = element.Mul(vectors)
		}
		if into.Contains(vectors.ColumnSpace()) {
			c.t.Fatalf("power %d of\n%v\ndoes not overflow", power, element)
		}
	}
}

// The product y·x overflows, but the squares of all elements cancel it.
func TestPowerOverflowBrokenPromise(t *testing.T) {
	f := prime(7)
	d := parse(f, "0 0 0 0\nx 0 0 0\ny 0 0 0\n0 y -x 0")
	_, _, err := wong.PowerOverflow(background, d, matrix.CoordinateSubspace(f, 4, 0), matrix.CoordinateSubspace(f, 4, 0, 1, 2), nil)
	if !errors.Is(err, wong.ErrPromise) {
		t.Errorf("got %v", err)
	}
}

// Only w has a coefficient of higher rank. The search reaches an element without
// it, where the power overflow problem gives no step.
func TestHiddenHyperplane(t *testing.T) {
	for _, text := range []string{
		"w, x, 2*w, w\n0, 0, 2*y, w\n0, 0, 0, 0\n0, w, z, 0",
		"0, 0, 0\n2*w, 2*z+2*w, x+y\n0, 0, 2*w",
		"w, 2*y, 0, 0\nz, 0, w, 2*x\n0, 0, 0, w\n0, w, 0, 0",
	} {
		maxRank(t, inOrder(parse(prime(3), text), "x", "y", "z", "w"))
		maxRank(t, inOrder(parse(rationals, text), "x", "y", "z", "w"))
	}
}

// inOrder renumbers the variables of a space without a constant term.
func inOrder[E any](a *matrix.Space[E], names ...string) *matrix.Space[E] {
	mats := make([]*matrix.Dense[E], len(names))
	for variable := range a.Vars() {
		mats[slices.Index(names, a.Name(variable))] = a.Coefficient(variable)
	}
	return must(matrix.NewSpace(mats...))
}

// path returns an n×n space whose constant term has rank n − 1, and whose only
// way up uses all n variables at once.
func path[E any](f field.Field[E], n int) *matrix.Space[E] {
	var terms []matrix.Term[E]
	for i := range n {
		if terms = append(terms, matrix.Term[E]{Var: i, Row: i, Col: i, Coef: f.One()}); i > 0 {
			terms = append(terms, matrix.Term[E]{Var: matrix.Constant, Row: i, Col: i - 1, Coef: f.One()})
		}
	}
	return must(matrix.NewSparseSpace(f, n, n, n, terms))
}

func TestLongPathWithSmallNumbers(t *testing.T) {
	const n = 14
	source := planted.New(rationals, 1)
	result := maxRank(t, source.Hide(mix(path(rationals, n), source.Invertible(n))))
	values := result.Point
	for _, value := range values {
		if !value.IsInt() || value.Sign() < 0 || value.Cmp(big.NewRat(n, 1)) > 0 {
			t.Errorf("the value %v is not an integer from 0 to %d", value, n)
		}
	}
	if result.Rank != n {
		t.Errorf("rank %d", result.Rank)
	}
}

// These blocks span two rank-one matrices over Q(i) and GF(p²) for p ≡ 3 (mod 4).
// Over the field itself x² + y² has no zero, so no element has rank one.
func TestRankOneOnlyOverAnExtension(t *testing.T) {
	conjugatePairs(t, rationals)
	conjugatePairs(t, prime(3))
	conjugatePairs(t, prime(1<<31-1))
}

func conjugatePairs[E any](t *testing.T, f field.Field[E]) {
	one, i := matrix.Identity(f, 2), matrix.FromInts(f, [][]int64{{0, -1}, {1, 0}})
	for seed := range uint64(20) {
		source := planted.New(f, seed)
		var edges [][2]int
		for range 6 {
			edges = append(edges, [2]int{source.IntN(4), source.IntN(4)})
		}
		var mats []*matrix.Dense[E]
		for _, unit := range coefficients(must(matrix.Bipartite(f, 4, 4, edges))) {
			mats = append(mats, unit.Kronecker(one), unit.Kronecker(i))
		}
		a := source.Hide(mix(must(matrix.NewSpace(mats...)), source.Invertible(len(mats))))
		if got, want := maxRank(t, a).Rank, 2*matchingSize(4, edges); got != want {
			t.Errorf("%v, seed %d: rank %d, want %d", f, seed, got, want)
		}
	}
}

// x·(x + 1) vanishes on GF(2), and x⁴ + x on GF(4).
func TestPointInAnExtension(t *testing.T) {
	vanishing(t, prime(2))
	vanishing(t, prime(5))
	vanishing(t, field.Field[uint64](must(field.NewGalois(2, 2))))
	vanishing(t, field.Field[testutil.Residue](testutil.UserField{P: 3}))
}

func vanishing[E any](t *testing.T, f field.Field[E]) {
	q := int(f.Order().Int64())
	elements := matrix.NewDense(f, q, q, nil)
	for i := range q {
		elements.Set(i, i, f.Element(uint64(i)))
	}
	source := planted.New(f, 1)
	a := source.Hide(must(matrix.NewAffineSpace(elements, matrix.Identity(f, q))))
	result, decision := maxRank(t, a), nonsingular(t, a)
	if result.Modulus == nil || result.Rank != q || decision.Modulus == nil || !triangularizable(t, a, decision.Point, decision.Modulus) {
		t.Errorf("%v: got %+v and %+v", f, result, decision)
	}
	// The subspaces of a singular space stay over the field itself.
	wide := source.Hide(must(a.DirectSum(source.Kronecker(4, 2))))
	if result := maxRank(t, wide); result.Modulus == nil || result.Image.Dim() != 2 {
		t.Errorf("%v: got %+v", f, result)
	}
	nonsingular(t, source.Hide(must(a.DirectSum(parse(f, "x y 1\n0 0 x\n0 0 y")))))
	full := source.Hide(must(a.DirectSum(parse(f, "w x\ny z"))))
	if best := maxRank(t, full); triangularizable(t, full, best.Point, best.Modulus) {
		t.Errorf("%v: all 2×2 matrices are called triangularizable", f)
	}
}

// Multiples of the primes in use make the space singular there, or break its
// promise, or have no residue at all.
func TestUnluckyPrimes(t *testing.T) {
	if p := modular.Prime(0).Modulus(); p != 1<<50-27 {
		t.Errorf("the comment of MaxRank does not name the prime %d", p)
	}
	p := big.NewInt(1)
	for index := range 3 {
		p.Mul(p, new(big.Int).SetUint64(modular.Prime(index).Modulus()))
	}
	for _, format := range []string{"x 0\n0 %v*y", "x 0\n0 y/%v", "x %v*x\n0 0", "%v*x x\n0 0", "x y 0\n0 %v 0\n0 0 0"} {
		a := parse(rationals, fmt.Sprintf(format, p))
		maxRank(t, a)
		if decision := nonsingular(t, a); decision.Nonsingular && !triangularizable(t, a, decision.Point, decision.Modulus) {
			t.Errorf("not triangularizable:\n%v", a)
		}
	}
	// All 3×3 matrices, from generators that are skew-symmetric modulo p.
	mats := coefficients(parse(rationals, skew3))
	for _, symmetric := range coefficients(parse(rationals, "a b c\nb d e\nc e f")) {
		mats = append(mats, symmetric.Scale(new(big.Rat).SetInt(p)))
	}
	if got := maxRank(t, must(matrix.NewSpace(mats...))).Rank; got != 3 {
		t.Errorf("rank %d", got)
	}
	if a := parse(rationals, fmt.Sprintf("x y\n%v*z w", p)); triangularizable(t, a, nonsingular(t, a).Point, nil) {
		t.Error("a space that is triangular only modulo p is called triangularizable")
	}
}

func TestSameResultEveryTime(t *testing.T) {
	source := planted.New(rationals, 2)
	a := source.Hide(mix(must(matrix.RankOne(thin(source, 9, 10, 1), thin(source, 9, 10, 1))), source.Invertible(10)))
	if diff := cmp.Diff(maxRank(t, a), must(wong.MaxRank(background, a, &wong.Options{Workers: 1})), cmp.Comparer(rationals.Equal)); diff != "" {
		t.Error(diff)
	}
}

// A graph large enough for sparse storage.
func TestSparseGraph(t *testing.T) {
	const n = 150
	source := planted.New(prime(65521), 3)
	edges := make([][2]int, 5*n/2)
	for k := range edges {
		edges[k] = [2]int{source.IntN(n), source.IntN(n)}
	}
	if got, want := maxRank(t, must(matrix.Bipartite(source.Field, n, n, edges))).Rank, matchingSize(n, edges); got != want {
		t.Errorf("rank %d, want %d", got, want)
	}
}

// The commutative rank is below the nc-rank, so no witness exists.
func TestSkewSymmetricBreaksBothPromises(t *testing.T) {
	skewSymmetric(t, rationals)
	skewSymmetric(t, prime(2))
	skewSymmetric(t, prime(101))
}

func skewSymmetric[E any](t *testing.T, f field.Field[E]) {
	a := planted.New(f, 1).Hide(parse(f, skew3))
	if got := must(ncrank.Compute(background, a, nil)).Rank; got != 3 {
		t.Fatalf("%v: nc-rank %d", f, got)
	}
	_, maxErr := wong.MaxRank(background, a, nil)
	_, triErr := wong.Nonsingular(background, a, nil)
	for _, err := range []error{maxErr, triErr} {
		broken, ok := errors.AsType[*wong.PromiseError[E]](err)
		if !ok || !errors.Is(err, wong.ErrPromise) || broken.Rank != 2 || rankAt(a, broken.Point, broken.Modulus) != 2 {
			t.Errorf("%v: got %v", f, err)
		}
	}
}
