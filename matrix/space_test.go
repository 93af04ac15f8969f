package matrix_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

// anySpace draws a space with sparse coefficients, dense ones, or both.
func anySpace[E any](s *planted.Source[E], size int) *matrix.Space[E] {
	rows, cols := s.IntN(size+1), s.IntN(size+1)
	sparse := s.Sparse(rows, cols, 1+s.IntN(3), s.IntN(2*size))
	if s.IntN(2) == 0 {
		return sparse
	}
	low := s.Dense(rows, 1).Mul(s.Dense(1, cols))
	return testutil.Must(matrix.NewAffineSpace(sparse.Coefficient(matrix.Constant), low, sparse.Coefficient(0)))
}

// action compares Image and Preimage with products of dense matrices.
func action[E any](t *rapid.T, s *planted.Source[E], size int) {
	a := anySpace(s, size)
	rows, cols := a.Dims()
	u, w := anySubspace(s, cols), anySubspace(s, rows)
	image, preimage := matrix.CoordinateSubspace(s.Field, rows), matrix.FullSubspace(s.Field, cols)
	for variable := matrix.Constant; variable < a.Vars(); variable++ {
		coefficient := a.Coefficient(variable)
		image = image.Sum(coefficient.Mul(u.Basis().Transpose()).ColumnSpace())
		preimage = preimage.Intersect(w.Orthogonal().Basis().Mul(coefficient).Kernel())
	}
	same(t, "Image", testutil.Must(a.Image(u)), image)
	same(t, "Preimage", testutil.Must(a.Preimage(w)), preimage)
}

// evaluation checks each construction by its value at a point.
func evaluation[E any](t *rapid.T, s *planted.Source[E], size int) {
	f, a, d := s.Field, anySpace(s, size), 1+s.IntN(2)
	rows, cols := a.Dims()
	point := s.Elements(a.Vars())
	value, blown := a.Coefficient(matrix.Constant), a.Coefficient(matrix.Constant).Kronecker(matrix.Identity(f, d))
	var mats []*matrix.Dense[E]
	var entries []E
	for variable, x := range point {
		entries = append(entries, s.Elements(d*d)...)
		mats = append(mats, matrix.NewDense(f, d, d, entries[variable*d*d:]))
		value, blown = value.Add(a.Coefficient(variable).Scale(x)), blown.Add(a.Coefficient(variable).Kronecker(mats[variable]))
	}
	same(t, "Evaluate", testutil.Must(a.Evaluate(point)), value)
	same(t, "EvaluateMatrices", testutil.Must(a.EvaluateMatrices(mats)), blown)
	same(t, "BlowUp", testutil.Must(testutil.Must(a.BlowUp(d)).Evaluate(entries)), blown)
	same(t, "Transpose", testutil.Must(a.Transpose().Evaluate(point)), value.Transpose())
	same(t, "twice", a.Transpose().Transpose(), a)
	left, right := s.Dense(s.IntN(4), rows), s.Dense(cols, s.IntN(4))
	same(t, "Transform", testutil.Must(testutil.Must(a.Transform(left, right)).Evaluate(point)), left.Mul(value).Mul(right))
	double := testutil.Must(testutil.Must(a.DirectSum(a)).Evaluate(append(point, point...)))
	same(t, "DirectSum", double, matrix.Identity(f, 2).Kronecker(value))
	same(t, "HasConstant", a.HasConstant(), !a.Coefficient(matrix.Constant).IsZero())
}

func TestStructuredSpaces(t *testing.T) {
	numbers := matrix.FromInts(rationals, [][]int64{{1, 2, 0}, {0, 3, -1}})
	named := testutil.Must(testutil.Must(matrix.NewAffineSpace(numbers, numbers)).WithNames([]string{"λ"}))
	for want, a := range map[string]*matrix.Space[*big.Rat]{
		"x1+x3, 0\n    0, 0\n   x2, 0":             testutil.Must(matrix.Bipartite(rationals, 3, 2, [][2]int{{0, 0}, {2, 0}, {0, 0}})),
		"  0, x1,   0\n-x1,  0, -x2\n  0, x2,   0": testutil.Must(matrix.Tutte(rationals, 3, [][2]int{{0, 1}, {2, 1}, {2, 2}})),
		"x1+4*x2,    6*x2\n   6*x2, 9*x2+x3":       testutil.Must(matrix.RankOne(numbers, numbers)),
		"x1, 2*x1,   0\n 0, 3*x3, -x4":             testutil.Must(matrix.Partitioned(numbers, []int{1, 1}, []int{2, 1})),
		"λ+1, 2*λ+2,    0\n  0, 3*λ+3, -λ-1":       named,
		"(empty 0×4)":                              testutil.Must(matrix.NewSparseSpace(rationals, 0, 4, 0, nil)),
	} {
		if got := a.String(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
	if sum := testutil.Must(named.DirectSum(testutil.Must(matrix.NewSpace(numbers)))); sum.Name(0) != "λ" || sum.Name(1) != "x1" {
		t.Errorf("names %s and %s", sum.Name(0), sum.Name(1))
	}
}

func TestHugeSparseValuesStayCheap(t *testing.T) {
	const n = 1_000_000
	a := testutil.Must(matrix.Bipartite(gf7, n, n, [][2]int{{5, n - 1}, {n - 1, n - 1}}))
	image := testutil.Must(a.Image(matrix.CoordinateSubspace(gf7, n, n-1)))
	if !image.Equal(matrix.CoordinateSubspace(gf7, n, 5, n-1)) {
		t.Errorf("the image has pivots %v", image.Pivots())
	}
	if text := a.String(); !strings.HasSuffix(text, "(the top left 40×40 of 1000000×1000000)") {
		t.Errorf("String ends %q", text[len(text)-60:])
	}
	if _, err := a.Evaluate([]uint64{1, 1}); !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("Evaluate: %v", err)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestBadDataIsAnError(t *testing.T) {
	small, large := matrix.Identity(gf7, 2), matrix.Identity(gf7, 3)
	a := testutil.Must(matrix.NewSpace(small, small))
	for text, c := range map[string][2]error{
		"no matrix":             {matrix.ErrShape, errorOf(matrix.NewSpace[uint64]())},
		"matrix 1 is nil":       {matrix.ErrShape, errorOf(matrix.NewSpace(small, nil))},
		"matrix 1 is 3×3":       {matrix.ErrShape, errorOf(matrix.NewSpace(small, large))},
		"term 0 is at (2, 0)":   {matrix.ErrShape, errorOf(matrix.NewSparseSpace(gf7, 2, 2, 1, []matrix.Term[uint64]{{Row: 2}}))},
		"term 0 has variable 1": {matrix.ErrShape, errorOf(matrix.NewSparseSpace(gf7, 2, 2, 1, []matrix.Term[uint64]{{Var: 1}}))},
		"term 0: wrong field":   {matrix.ErrField, errorOf(matrix.NewSparseSpace(rationals, 2, 2, 1, []matrix.Term[*big.Rat]{{}}))},
		"is not below 2^31":     {matrix.ErrTooLarge, errorOf(matrix.NewSparseSpace(gf7, 1<<31-1, 2, 1, nil))},
		"edge 0 is [0 2]":       {matrix.ErrShape, errorOf(matrix.Bipartite(gf7, 3, 2, [][2]int{{0, 2}}))},
		"edge 0 is [-1 0]":      {matrix.ErrShape, errorOf(matrix.Tutte(gf7, 3, [][2]int{{-1, 0}}))},
		"2 left vectors":        {matrix.ErrShape, errorOf(matrix.RankOne(small, large))},
		"widths add up to 1":    {matrix.ErrShape, errorOf(matrix.Partitioned(small, []int{2}, []int{1}))},
		"both named":            {matrix.ErrShape, errorOf(a.WithNames([]string{"x", "x"}))},
		"1 values for 2":        {matrix.ErrShape, errorOf(a.Evaluate([]uint64{1}))},
		"length 3 where length": {matrix.ErrShape, errorOf(a.Image(large.Kernel()))},
		"between a 3×3":         {matrix.ErrShape, errorOf(a.Transform(large, small))},
		"blow-up is 0":          {matrix.ErrShape, errorOf(a.BlowUp(0))},
		"the blow-up needs":     {matrix.ErrTooLarge, errorOf(a.BlowUp(1 << 30))},
	} {
		if !errors.Is(c[1], c[0]) || !strings.Contains(c[1].Error(), text) {
			t.Errorf("got %v, want %v with %q", c[1], c[0], text)
		}
	}
}
