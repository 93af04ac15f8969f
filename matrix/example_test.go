package matrix_test

import (
	"fmt"
	"log"
	"math/big"

	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
)

func Example() {
	a := matrix.FromInts(field.Rationals{}, [][]int64{
		{1, 2, 3},
		{4, 5, 6},
		{7, 8, 9},
	})
	fmt.Println("rank:", a.Rank())
	fmt.Println("kernel:", a.Kernel())
	// Output:
	// rank: 2
	// kernel: span{(1, -2, 1)}
}

func ExampleDense_Inverse() {
	f, err := field.NewPrime(7)
	if err != nil {
		log.Fatal(err)
	}
	inverse, err := matrix.NewDense(f, 2, 2, []uint64{1, 2, 3, 4}).Inverse()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(inverse)
	// Output:
	// 5, 1
	// 5, 3
}

func ExampleSubspace_Intersect() {
	q := field.Rationals{}
	plane := matrix.FromInts(q, [][]int64{{1, 1, 1}}).Kernel()
	fmt.Println(plane.Intersect(matrix.CoordinateSubspace(q, 3, 0, 2)))
	// Output: span{(1, 0, -1)}
}

func ExampleNewSparseSpace() {
	one, half := big.NewRat(1, 1), big.NewRat(1, 2)
	a, err := matrix.NewSparseSpace(field.Rationals{}, 2, 2, 2, []matrix.Term[*big.Rat]{
		{Var: 0, Row: 0, Col: 0, Coef: one},
		{Var: 1, Row: 1, Col: 0, Coef: half},
		{Var: 1, Row: 1, Col: 1, Coef: one},
		{Var: matrix.Constant, Row: 1, Col: 1, Coef: one},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a)
	// Output:
	//     x1,    0
	// 1/2*x2, x2+1
}

func ExampleTutte() {
	triangle, err := matrix.Tutte(field.Rationals{}, 3, [][2]int{{0, 1}, {0, 2}, {1, 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(triangle)
	// Output:
	//   0,  x1, x2
	// -x1,   0, x3
	// -x2, -x3,  0
}

func ExampleFromFloats() {
	exact, err := matrix.FromFloats(mat.NewDense(2, 2, []float64{0.5, 1, 1, 2.25}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(exact.Det())
	// Output: 1/8
}
