package planted

import (
	"math/big"
	"math/rand/v2"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
)

// RationalJob is an operation over Q that the benchmarks and the comparison with
// other libraries both time.
type RationalJob struct {
	Name string
	// Rows and Cols give the shape of a. If Inner is not zero, a is a product of that rank.
	Rows, Cols, Inner int
	// Run returns a number that any right answer shares: a dimension, or a length in bits.
	Run func(a, b *matrix.Dense[*big.Rat]) int
}

// RationalJobs lists them.
var RationalJobs = []RationalJob{
	{"Solve", 1000, 1000, 0, func(a, b *matrix.Dense[*big.Rat]) int {
		return must(a.Solve(b)).At(0, 0).Num().BitLen()
	}},
	{"Det", 1000, 1000, 0, func(a, _ *matrix.Dense[*big.Rat]) int { return a.Det().Num().BitLen() }},
	{"Kernel", 400, 402, 0, func(a, _ *matrix.Dense[*big.Rat]) int { return a.Kernel().Dim() }},
	{"Rank", 500, 500, 250, func(a, _ *matrix.Dense[*big.Rat]) int { return a.Rank() }},
	{"Inverse", 200, 200, 0, func(a, _ *matrix.Dense[*big.Rat]) int {
		return must(a.Inverse()).At(0, 0).Num().BitLen()
	}},
}

// Input returns the matrix and one column. They, or the factors, have entries in [−99, 99].
func (j RationalJob) Input() (a, b *matrix.Dense[*big.Rat]) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(rows, cols int) *matrix.Dense[*big.Rat] {
		entries := make([]*big.Rat, rows*cols)
		for k := range entries {
			entries[k] = big.NewRat(random.Int64N(199)-99, 1)
		}
		return matrix.NewDense(field.Rationals{}, rows, cols, entries)
	}
	if j.Inner > 0 {
		return draw(j.Rows, j.Inner).Mul(draw(j.Inner, j.Cols)), draw(j.Rows, 1)
	}
	return draw(j.Rows, j.Cols), draw(j.Rows, 1)
}
