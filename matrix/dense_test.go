package matrix_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

var (
	rationals field.Field[*big.Rat] = field.Rationals{}
	gf7       field.Field[uint64]   = testutil.Must(field.NewPrime(7))
)

func TestProperties(t *testing.T) {
	for _, f := range []field.Field[uint64]{
		testutil.Must(field.NewPrime(2)), testutil.Must(field.NewPrime(1<<61 - 1)), testutil.Must(field.NewGalois(3, 3)),
	} {
		properties(t, f, 24)
	}
	// Sizes pass the one at which elimination moves to primes.
	properties(t, rationals, 10)
	properties(t, field.Field[testutil.Residue](testutil.UserField{P: 3}), 8)
}

func properties[E any](t *testing.T, f field.Field[E], size int) {
	for name, property := range map[string]func(*rapid.T, *planted.Source[E], int){
		"elimination": elimination[E], "determinant": determinant[E], "lattice": lattice[E],
		"action": action[E], "evaluation": evaluation[E],
	} {
		t.Run(f.String()+"/"+name, func(t *testing.T) {
			testutil.Check(t, func(t *rapid.T) { property(t, planted.New(f, rapid.Uint64().Draw(t, "seed")), size) })
		})
	}
}

func same[T any](t *rapid.T, what string, got, want T) {
	t.Helper()
	if !cmp.Equal(got, want) {
		t.Fatalf("%s: got\n%v\nwant\n%v", what, got, want)
	}
}

func elimination[E any](t *rapid.T, s *planted.Source[E], size int) {
	rows, cols := s.IntN(size+1), s.IntN(size+1)
	// Plant a reduced echelon form, and hide it by row operations.
	want, pivots := matrix.NewDense(s.Field, rows, cols, nil), []int{}
	for j := range cols {
		if len(pivots) < rows && s.IntN(4) > 0 {
			want.Set(len(pivots), j, s.Field.One())
			pivots = append(pivots, j)
			continue
		}
		for i := range pivots {
			want.Set(i, j, s.Field.Mul(s.Element(), s.Field.Inv(s.Nonzero())))
		}
	}
	a := s.Invertible(rows).Mul(want)
	before := a.Clone()
	form, gotPivots := a.Echelon()
	same(t, "Echelon", form, want)
	same(t, "pivots", append([]int{}, gotPivots...), pivots)
	same(t, "Rank", a.Rank(), len(pivots))
	kernel := a.Kernel()
	same(t, "kernel dimension", kernel.Dim(), cols-len(pivots))
	same(t, "a·kernel is zero", a.Mul(kernel.Basis().Transpose()).IsZero(), true)
	same(t, "the kernel is canonical", kernel, s.Invertible(kernel.Dim()).Mul(kernel.Basis()).RowSpace())
	b := a.Mul(s.Dense(cols, s.IntN(3)))
	same(t, "Solve", a.Mul(testutil.Must(a.Solve(b))), b)
	_, err := a.Solve(matrix.Identity(s.Field, rows))
	same(t, "no solution", errors.Is(err, matrix.ErrNoSolution), len(pivots) < rows)
	same(t, "the input", a, before)
}

// laplace expands the determinant along rows, remembering each minor.
func laplace[E any](a *matrix.Dense[E]) E {
	f := a.Field()
	n, _ := a.Dims()
	minors := make([]E, 1<<n)
	minors[0] = f.One()
	for set := 1; set < 1<<n; set++ {
		var cols []int
		for j := range n {
			if set>>j&1 == 1 {
				cols = append(cols, j)
			}
		}
		minors[set] = f.Zero()
		for _, j := range cols {
			minors[set] = field.Sub(f, f.Mul(a.At(len(cols)-1, j), minors[set&^(1<<j)]), minors[set])
		}
	}
	return minors[1<<n-1]
}

func determinant[E any](t *rapid.T, s *planted.Source[E], size int) {
	f, n := s.Field, s.IntN(min(size, 8)+1)
	a := s.Dense(n, n).Scale(f.Inv(s.Nonzero()))
	for range n {
		a.Set(s.IntN(n), s.IntN(n), f.Zero())
	}
	det := laplace(a)
	same(t, "Det", f.Format(a.Det()), f.Format(det))
	inverse, err := a.Inverse()
	same(t, "singular", errors.Is(err, matrix.ErrSingular), f.IsZero(det))
	if err == nil {
		same(t, "Inverse", a.Mul(inverse), matrix.Identity(f, n))
	}
	b, c, d := s.Dense(n, 2), s.Dense(2, s.IntN(3)), s.Dense(s.IntN(3), 2)
	same(t, "mixed product", a.Kronecker(d).Mul(b.Kronecker(c)), a.Mul(b).Kronecker(d.Mul(c)))
	same(t, "Add and Sub", a.Add(a).Sub(a), a)
}

// anySubspace draws a dense, a sparse or a coordinate subspace.
func anySubspace[E any](s *planted.Source[E], n int) *matrix.Subspace[E] {
	switch s.IntN(3) {
	case 0:
		return s.Dense(s.IntN(n+1), n).RowSpace()
	case 1:
		return testutil.Must(s.Sparse(n, 1, n, s.IntN(2*n+1)).Image(matrix.FullSubspace(s.Field, 1)))
	}
	return matrix.CoordinateSubspace(s.Field, n, s.Perm(n)[:s.IntN(n+1)]...)
}

func lattice[E any](t *rapid.T, s *planted.Source[E], size int) {
	n := s.IntN(size + 1)
	u, v := anySubspace(s, n), anySubspace(s, n)
	sum, meet := u.Sum(v), u.Intersect(v)
	same(t, "modular law", sum.Dim()+meet.Dim(), u.Dim()+v.Dim())
	same(t, "bounds", sum.Contains(u) && sum.Contains(v) && u.Contains(meet) && v.Contains(meet), true)
	same(t, "Contains", u.Contains(v), sum.Dim() == u.Dim())
	same(t, "Equal", u.Equal(v), sum.Dim() == meet.Dim())
	same(t, "Complement", u.Sum(u.Complement()), matrix.FullSubspace(s.Field, n))
	same(t, "its dimension", u.Complement().Dim(), n-u.Dim())
	same(t, "Orthogonal", u.Orthogonal(), u.Basis().Kernel())
	same(t, "canonical form", s.Invertible(u.Dim()).Mul(u.Basis()).RowSpace(), u)
	vector := s.Elements(n)
	same(t, "ContainsVector", u.ContainsVector(vector), u.Sum(matrix.NewDense(s.Field, 1, n, vector).RowSpace()).Dim() == u.Dim())
}

func TestLiftingSurvivesUnluckyPrimes(t *testing.T) {
	// The entry vanishes modulo the first primes that lifting tries, and its
	// inverse has no residue there.
	product := big.NewInt(1)
	for p, found := int64(1<<50-1), 0; found < 5; p -= 2 {
		if big.NewInt(p).ProbablyPrime(0) {
			product.Mul(product, big.NewInt(p))
			found++
		}
	}
	a := matrix.Identity(rationals, 9).Slice(0, 8, 0, 9)
	a.Set(0, 0, new(big.Rat).SetInt(product))
	a.Set(0, 8, big.NewRat(1, 1))
	form, pivots := a.Echelon()
	if len(pivots) != 8 || pivots[0] != 0 || form.At(0, 8).Cmp(new(big.Rat).SetFrac(big.NewInt(1), product)) != 0 {
		t.Errorf("pivots %v of\n%v", pivots, form)
	}
	if square := a.Slice(0, 8, 0, 8); square.Rank() != 8 || square.Det().Num().Cmp(product) != 0 {
		t.Errorf("rank %d, determinant %v", square.Rank(), square.Det())
	}
}

func TestConstructorsCopy(t *testing.T) {
	data := []*big.Rat{big.NewRat(1, 2)}
	a := matrix.NewDense(rationals, 1, 1, data)
	space := testutil.Must(matrix.NewSpace(a))
	data[0].SetInt64(5)
	if a.String() != "1/2" {
		t.Errorf("the matrix changed to %v", a)
	}
	if a.Set(0, 0, data[0]); space.String() != "1/2*x1" {
		t.Errorf("the space changed to %v", space)
	}
}

func TestGonumConvertsExactly(t *testing.T) {
	original := mat.NewDense(2, 2, []float64{0.1, -math.MaxFloat64, math.SmallestNonzeroFloat64, 3})
	a := testutil.Must(matrix.FromFloats(original))
	if got := a.At(0, 0).String(); got != "3602879701896397/36028797018963968" {
		t.Errorf("0.1 is %s", got)
	}
	if data, exact := matrix.Floats(a); !exact || !mat.Equal(mat.NewDense(2, 2, data), original) {
		t.Errorf("got %v, exact %v", data, exact)
	}
	if _, exact := matrix.Floats(a.Scale(big.NewRat(1, 3))); exact {
		t.Error("a third of 0.1 is called exact")
	}
	if _, err := matrix.FromFloats(mat.NewDense(1, 1, []float64{math.NaN()})); !errors.Is(err, matrix.ErrField) {
		t.Errorf("NaN: %v", err)
	}
}

func TestSlipsPanicWithMatchableErrors(t *testing.T) {
	a, other := matrix.NewDense(gf7, 2, 3, nil), matrix.NewDense(testutil.Must(field.NewPrime(5)), 3, 3, nil)
	for name, c := range map[string]struct {
		want error
		slip func()
	}{
		"length":   {matrix.ErrShape, func() { matrix.NewDense(gf7, 2, 2, []uint64{1}) }},
		"negative": {matrix.ErrShape, func() { matrix.NewDense(gf7, -1, 2, nil) }},
		"ragged":   {matrix.ErrShape, func() { matrix.FromInts(gf7, [][]int64{{1}, {1, 2}}) }},
		"index":    {matrix.ErrShape, func() { a.At(0, 3) }},
		"slice":    {matrix.ErrShape, func() { a.Slice(0, 3, 0, 1) }},
		"product":  {matrix.ErrShape, func() { a.Mul(a) }},
		"det":      {matrix.ErrShape, func() { a.Det() }},
		"ambient":  {matrix.ErrShape, func() { a.Kernel().Sum(a.ColumnSpace()) }},
		"field":    {matrix.ErrField, func() { a.Mul(other) }},
		"element":  {matrix.ErrField, func() { matrix.NewDense(rationals, 1, 1, []*big.Rat{nil}) }},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if err, _ := recover().(error); !errors.Is(err, c.want) {
					t.Errorf("panic %v, want %v", err, c.want)
				}
			}()
			c.slip()
		})
	}
}
