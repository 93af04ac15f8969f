package matrix_test

import (
	"fmt"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
)

func ExampleDense_CharPoly() {
	fibonacci := matrix.FromInts(field.Rationals{}, [][]int64{{1, 1}, {1, 0}})
	fmt.Println(fibonacci.CharPoly()) // −1 − x + x²
	// Output: [-1/1 -1/1 1/1]
}

func BenchmarkRational(b *testing.B) {
	for _, job := range planted.RationalJobs {
		b.Run(job.Name, func(b *testing.B) {
			left, right := job.Input()
			for b.Loop() {
				job.Run(left, right)
			}
		})
	}
}
