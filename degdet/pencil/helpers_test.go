package pencil_test

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/poly"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

var (
	ctx = context.Background()
	q   = field.Field[*big.Rat](field.Rationals{})

	smallFields = []field.Field[uint64]{
		testutil.Must(field.NewPrime(2)), testutil.Must(field.NewPrime(3)),
		testutil.Must(field.NewGalois(2, 2)), testutil.Must(field.NewPrime(1<<31 - 1)),
	}
)

type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func parse(text string) *pencil.Matrix[*big.Rat] { return testutil.Must(pencil.Parse(text, q)) }

// solve returns a result that has been verified.
func solve[E any](t tester, a *pencil.Matrix[E], opts *pencil.Options) *pencil.Result[E] {
	t.Helper()
	result, err := pencil.Compute(ctx, a, opts)
	if err == nil {
		err = pencil.Verify(a, result)
	}
	if err != nil {
		t.Fatalf("%v, for\n%v", err, a)
	}
	return result
}

func same(t tester, what string, got, want []int) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

// entriesOf returns the polynomials of a, at values for its parameters.
func entriesOf[E any](a *pencil.Matrix[E], values map[string]E) [][][]E {
	rows, cols := a.Dims()
	entries := make([][][]E, rows)
	for i := range entries {
		entries[i] = make([][]E, cols)
	}
	for power := range a.Degree() + 1 {
		c := testutil.Must(a.Coefficient(power, values))
		for i := range rows {
			for j := range cols {
				entries[i][j] = append(entries[i][j], c.At(i, j))
			}
		}
	}
	return entries
}

// allMinors expands every minor by its first row, and returns the greatest degree of each size.
func allMinors[E any](f field.Field[E], entries [][][]E, cols int) (degrees []int) {
	minors := map[[2]uint][]E{{0, 0}: {f.One()}}
	for size := 1; ; size++ {
		best := -1
		for rowSet := range uint(1) << len(entries) {
			for colSet := range uint(1) << cols {
				if bits.OnesCount(rowSet) != size || bits.OnesCount(colSet) != size {
					continue
				}
				var sum []E
				for i, j := bits.TrailingZeros(rowSet), 0; j < cols; j++ {
					if colSet>>j&1 == 1 {
						rest := minors[[2]uint{rowSet &^ (1 << i), colSet &^ (1 << j)}]
						sum = poly.Sub[E](f, poly.Mul[E](f, entries[i][j], rest), sum)
					}
				}
				minors[[2]uint{rowSet, colSet}], best = sum, max(best, len(sum)-1)
			}
		}
		if best < 0 {
			return degrees
		}
		degrees = append(degrees, best)
	}
}

// randomValues gives each parameter a value of 60 bits.
func randomValues[E any](random *rand.Rand, a *pencil.Matrix[E]) map[string]E {
	values := map[string]E{}
	for _, name := range a.Parameters() {
		values[name] = a.Field().Element(random.Uint64() >> 4)
	}
	return values
}

// kronecker is a Kronecker form with one finite Jordan block.
type kronecker struct {
	finite                int
	infinite, left, right []int
}

// plant returns the form behind random changes of both bases.
func plant[E any](f field.Field[E], random *rand.Rand, form kronecker) *pencil.Matrix[E] {
	var ones [2][][2]int // by the power of s
	rows, cols := 0, 0
	block := func(height, width, diagonal int) {
		for k := range min(height, width) {
			ones[diagonal] = append(ones[diagonal], [2]int{rows + k, cols + k})
			if height > width {
				ones[1-diagonal] = append(ones[1-diagonal], [2]int{rows + k + 1, cols + k})
			} else if k+1 < width {
				ones[1-diagonal] = append(ones[1-diagonal], [2]int{rows + k, cols + k + 1})
			}
		}
		rows += height
		cols += width
	}
	block(form.finite, form.finite, 1)
	for _, size := range form.infinite {
		block(size, size, 0)
	}
	for _, index := range form.left {
		block(index+1, index, 1)
	}
	for _, index := range form.right {
		block(index, index+1, 1)
	}
	left, right := invertible(f, random, rows), invertible(f, random, cols)
	var coefficients []*matrix.Dense[E]
	for _, places := range ones {
		c := matrix.NewDense(f, rows, cols, nil)
		for _, at := range places {
			c.Set(at[0], at[1], f.One())
		}
		coefficients = append(coefficients, left.Mul(c).Mul(right))
	}
	return testutil.Must(pencil.New(coefficients...))
}

func invertible[E any](f field.Field[E], random *rand.Rand, n int) *matrix.Dense[E] {
	for {
		data := make([]E, n*n)
		for k := range data {
			data[k] = f.Element(random.Uint64N(4))
		}
		if m := matrix.NewDense(f, n, n, data); m.Rank() == n {
			return m
		}
	}
}
