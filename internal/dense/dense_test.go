package dense

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/testutil"
)

// schoolbook returns the reduced echelon form by Gauss–Jordan on scalars.
func schoolbook(e *kernel.Engine[uint64], m kernel.Mat[uint64]) (form kernel.Mat[uint64], pivots []int) {
	form = e.Clone(m)
	for col := range m.Cols {
		rank, found := len(pivots), len(pivots)
		for found < m.Rows && form.At(found, col) == 0 {
			found++
		}
		if found == m.Rows {
			continue
		}
		kernel.SwapRows(form, rank, found)
		pivot, inverse := form.Row(rank), e.Inv(form.At(rank, col))
		for j := range pivot {
			pivot[j] = e.Mul(pivot[j], inverse)
		}
		for i := range m.Rows {
			for j, factor := col, e.Neg(form.At(i, col)); i != rank && j < m.Cols; j++ {
				form.Set(i, j, e.Add(form.At(i, j), e.Mul(factor, pivot[j])))
			}
		}
		pivots = append(pivots, col)
	}
	return form, pivots
}

// draw returns an engine of any tier, a matrix of any rank with many zeros, and
// a maker of more. It also sets the leaf size.
func draw(t *rapid.T) (*kernel.Engine[uint64], kernel.Mat[uint64], func(rows, cols int) kernel.Mat[uint64]) {
	previous := leaf
	t.Cleanup(func() { leaf = previous })
	leaf = rapid.SampledFrom([]int{1, 2, 3, previous, 1000}).Draw(t, "leaf")
	setPackedFrom(t, rapid.SampledFrom([]int{1, 32, 1000}).Draw(t, "packedFrom"))
	t.Cleanup(kernel.UseTier(rapid.SampledFrom(kernel.Tiers()).Draw(t, "tier")))
	p := rapid.SampledFrom([]uint64{2, 3, 65521, 1<<31 - 1, 1<<64 - 59}).Draw(t, "p")
	e := kernel.New[uint64](testutil.Must(field.NewPrime(p)), nil)
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	thinning := 1 + random.IntN(8)
	matrix := func(rows, cols int) kernel.Mat[uint64] {
		m := e.Zeros(rows, cols)
		for k := range m.Data {
			if random.IntN(thinning) == 0 {
				m.Data[k] = random.Uint64N(p)
			}
		}
		return m
	}
	inner := random.IntN(90)
	return e, e.Product(matrix(random.IntN(80), inner), matrix(inner, random.IntN(80))), matrix
}

func TestFactorAgreesWithSchoolbook(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		e, m, matrix := draw(t)
		_, pivots := schoolbook(e, m)
		_, rows := schoolbook(e, e.Transpose(m))
		lu := Factor(e, e.Clone(m))
		if !slices.Equal(slices.Sorted(slices.Values(lu.ColOrder[:lu.Rank])), pivots) || !slices.Equal(lu.RowOrder[:lu.Rank], rows) {
			t.Fatalf("pivots in rows %v and columns %v, want %v and %v", lu.RowOrder[:lu.Rank], lu.ColOrder[:lu.Rank], rows, pivots)
		}
		for _, count := range []int{1, 5} {
			b, x := e.Product(m, matrix(m.Cols, count)), matrix(m.Cols, count)
			if !lu.Solve(x, b) || !slices.Equal(e.Product(m, x).Data, b.Data) {
				t.Fatalf("%d right-hand sides are not solved", count)
			}
		}
		if solved := lu.Solve(matrix(m.Cols, m.Rows), e.Identity(m.Rows)); solved != (lu.Rank == m.Rows) {
			t.Fatalf("Solve reports %v at rank %d of %d", solved, lu.Rank, m.Rows)
		}
	})
}

func TestEchelonAgreesWithSchoolbook(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		e, m, _ := draw(t)
		want, wantPivots := schoolbook(e, m)
		form := NewEchelon(e, m.Cols, false)
		var independent []int
		for top := 0; top < m.Rows; {
			bottom := min(m.Rows, top+rapid.IntRange(1, 40).Draw(t, "batch"))
			for _, i := range form.Add(m.RowRange(top, bottom)) {
				independent = append(independent, top+i)
			}
			top = bottom
		}
		if _, rows := schoolbook(e, e.Transpose(m)); !slices.Equal(independent, rows) {
			t.Fatalf("independent rows %v, want %v", independent, rows)
		}
		pivots, free, tail := form.Form()
		if !slices.Equal(slices.Sorted(slices.Values(pivots)), wantPivots) {
			t.Fatalf("pivots %v, want %v", pivots, wantPivots)
		}
		for i, pivot := range pivots {
			for j, col := range free {
				if tail.At(i, j) != want.At(slices.Index(wantPivots, pivot), col) {
					t.Fatalf("the vector with pivot %d is wrong in column %d", pivot, col)
				}
			}
		}
	})
}
