package ncrank_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// sparseIntegers returns an n×n matrix with five one-digit entries in each
// column, and a few zero rows. Its kernel is dense, and has long entries.
func sparseIntegers(n, nullity int) *matrix.Space[*big.Rat] {
	random := rand.New(rand.NewPCG(1, uint64(n)))
	var terms []matrix.Term[*big.Rat]
	for k := range 5 * n {
		row := random.IntN(n - nullity)
		if k < n {
			row = k % (n - nullity)
		}
		value := big.NewRat((1+random.Int64N(9))*(1-2*random.Int64N(2)), 1)
		terms = append(terms, matrix.Term[*big.Rat]{Var: matrix.Constant, Row: row, Col: k % n, Coef: value})
	}
	return testutil.Must(matrix.NewSparseSpace(field.Rationals{}, n, n, 0, terms))
}

func TestLongSparseKernel(t *testing.T) {
	a := sparseIntegers(200, 3)
	result := testutil.Must(ncrank.Compute(t.Context(), a, nil))
	if err := ncrank.Verify(a, result); err != nil || result.Rank != 197 {
		t.Fatalf("rank %d: %v", result.Rank, err)
	}
	if !result.Shrunk.Equal(a.Coefficient(matrix.Constant).Kernel()) {
		t.Error("the shrunk subspace is not the kernel")
	}
}

// BenchmarkLongSparseKernel computes and verifies the whole kernel.
func BenchmarkLongSparseKernel(b *testing.B) {
	for _, size := range [][2]int{{1000, 10}, {10000, 1}, {10000, 10}, {10000, 67}} {
		b.Run(fmt.Sprintf("n=%d/nullity=%d", size[0], size[1]), func(b *testing.B) {
			a := sparseIntegers(size[0], size[1])
			for b.Loop() {
				if err := ncrank.Verify(a, testutil.Must(ncrank.Compute(b.Context(), a, nil))); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
