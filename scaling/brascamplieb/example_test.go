package brascamplieb_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling/brascamplieb"
)

func Example() {
	// Young's inequality: ∫∫ f(x)^p·g(y)^p·h(x − y)^p ≤ C·(∫ f · ∫ g · ∫ h)^p for p = 2/3.
	q, p := field.Rationals{}, big.NewRat(2, 3)
	maps := []*matrix.Dense[*big.Rat]{
		matrix.FromInts(q, [][]int64{{1, 0}}),
		matrix.FromInts(q, [][]int64{{0, 1}}),
		matrix.FromInts(q, [][]int64{{1, -1}}),
	}
	exponents := []*big.Rat{p, p, p}
	result, err := brascamplieb.Constant(context.Background(), maps, exponents, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.5f ≤ C ≤ %.5f\n", result.Lower, result.Upper)
	fmt.Println("verified:", brascamplieb.Verify(maps, exponents, result) == nil)
	// Output:
	// 0.86603 ≤ C ≤ 0.86603
	// verified: true
}

func ExampleDecide() {
	// The Loomis–Whitney inequality bounds a volume by three shadows. Two will not do.
	q := field.Rationals{}
	shadows := []*matrix.Dense[*big.Rat]{
		matrix.FromInts(q, [][]int64{{0, 1, 0}, {0, 0, 1}}),
		matrix.FromInts(q, [][]int64{{1, 0, 0}, {0, 0, 1}}),
		matrix.FromInts(q, [][]int64{{1, 0, 0}, {0, 1, 0}}),
	}
	half, most := big.NewRat(1, 2), big.NewRat(3, 4)
	for _, exponents := range [][]*big.Rat{{half, half, half}, {most, most, new(big.Rat)}} {
		decision, err := brascamplieb.Decide(context.Background(), shadows, exponents, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(decision)
	}
	// Output:
	// finite
	// infinite: the images of span{(1, 0, 0), (0, 1, 0)} are too small
}
