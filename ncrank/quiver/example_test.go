package quiver_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

func Example() {
	// Two maps from a space of dimension 3 to a plane, over GF(2). Both kill (1, 1, 0).
	f, _ := field.NewPrime(2)
	r, err := quiver.New(f, []int{3, 2}, []quiver.Arrow[uint64]{
		{From: 0, To: 1, Map: matrix.FromInts(f, [][]int64{{1, 1, 0}, {0, 0, 1}})},
		{From: 0, To: 1, Map: matrix.FromInts(f, [][]int64{{0, 0, 1}, {1, 1, 1}})},
	})
	if err != nil {
		log.Fatal(err)
	}
	theta, kappa := []int64{1, 0}, []int64{1, 1}
	filtration, err := quiver.HarderNarasimhan(context.Background(), r, theta, kappa, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(filtration)
	fmt.Println("the steepest:", filtration.Subrepresentations[0][0])
	fmt.Println("verified:", quiver.Verify(r, theta, kappa, filtration) == nil)
	// Output:
	// slope 1: [1 0]
	// slope 1/2: [2 2]
	// the steepest: span{(1, 1, 0)}
	// verified: true
}

func ExampleSemistable() {
	// Three points of the projective line, of which the last two coincide.
	r, err := quiver.Read(strings.NewReader(`{"dims": [1, 1, 1, 2], "arrows": [
		{"from": 0, "to": 3, "map": [[1], [0]]},
		{"from": 1, "to": 3, "map": [[1], ["1/2"]]},
		{"from": 2, "to": 3, "map": [[2], [1]]}]}`), field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	// They are semistable if no point has more than half of the weight.
	for _, weight := range [][]int64{{2, 1, 1, -2}, {2, 2, 2, -3}} {
		result, err := quiver.Semistable(context.Background(), r, weight, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result)
	}
	// Output:
	// semistable
	// not semistable: a subrepresentation of dimensions [0 1 1 1] has positive weight
}

func ExampleSkyscraper() {
	// Two classes are born in the corner of a 2×2 grid. One survives to the right, and both downward.
	f, _ := field.NewPrime(2)
	right := [][]*matrix.Dense[uint64]{{matrix.FromInts(f, [][]int64{{1, 1}})}}
	down := [][]*matrix.Dense[uint64]{{matrix.Identity(f, 2)}}
	r, err := quiver.Grid(f, [][]int{{2, 1}, {2, 0}}, right, down)
	if err != nil {
		log.Fatal(err)
	}
	invariant, err := quiver.Skyscraper(context.Background(), r, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(invariant)
	// Output:
	// vertex 0: 1 of slope 1/2, 1 of slope 1/3
	// vertex 1: 1 of slope 1
	// vertex 2: 2 of slope 1
	// vertex 3: nothing
}

func ExampleWrite() {
	// Two generators at (0, 0), whose sum dies at (0, 1).
	f, _ := field.NewPrime(3)
	sum := matrix.FromInts(f, [][]int64{{1}, {1}})
	r, err := quiver.Presented(1, 2, [][2]int{{0, 0}, {0, 0}}, [][2]int{{0, 1}}, sum)
	if err != nil {
		log.Fatal(err)
	}
	if err := quiver.Write(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"format": "edmonds.quiver.representation", "version": 1, "field": "GF(3)", "dims": [2,1], "arrows": [
	// {"from": 0, "to": 1, "map": [[2,1]]}
	// ]}
}
