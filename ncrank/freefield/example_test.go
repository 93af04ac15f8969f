package freefield_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank/freefield"
)

// The Woodbury identity, with a proof that is checked.
func Example() {
	left := freefield.MustParse("(A + U*C*V)^-1")
	right := freefield.MustParse("A^-1 - A^-1*U*(C^-1 + V*A^-1*U)^-1*V*A^-1")
	result, err := freefield.Equal(context.Background(), field.Rationals{}, left, right, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Equal, freefield.Verify(field.Rationals{}, left, right, result))
	// Output: true <nil>
}

func ExampleEqual_counterexample() {
	x, y := freefield.Var("x"), freefield.Var("y")
	left, right := x.Mul(y).Inv(), x.Inv().Mul(y.Inv())
	result, err := freefield.Equal(context.Background(), field.Rationals{}, left, right, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(left, "=", right, "is", result.Equal, "at size", result.Counterexample.Size)
	// Output: (x*y)^-1 = x^-1*y^-1 is false at size 2
}

func ExampleIsZero_undefined() {
	formula := freefield.MustParse("0 * (x*(y*x)^-1*y - 1)^-1")
	_, err := freefield.IsZero(context.Background(), field.Rationals{}, formula, nil)
	fmt.Println(err)
	// Output: freefield: the formula is undefined: it inverts x*(y*x)^-1*y - 1, which is zero
}

func ExampleParse() {
	fmt.Println(freefield.Parse("2x y - inv(x + 1)/3"))
	_, err := freefield.Parse("x/y")
	fmt.Println(err)
	// Output:
	// 2*x*y - (x + 1)^-1/3 <nil>
	// freefield: line 1, column 2: the quotient "x/y" is ambiguous, because variables do not commute: for a/b write a*b^-1 or b^-1*a
}

func ExampleEvaluate() {
	q := field.Rationals{}
	at := map[string]*matrix.Dense[*big.Rat]{"x": matrix.FromInts(q, [][]int64{{1, 1}, {0, 1}})}
	value, err := freefield.Evaluate(context.Background(), q, freefield.MustParse("(x + 1)^-1"), at)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(value)
	// Output:
	// 1/2, -1/4
	//   0,  1/2
}

func ExampleRank() {
	for _, text := range []string{"[[1, x], [y, y*x]]", "[[1, x], [y, x*y]]"} {
		a, err := freefield.ParseMatrix(text, field.Rationals{})
		if err != nil {
			log.Fatal(err)
		}
		result, err := freefield.Rank(context.Background(), a, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(a, "has rank", result.Rank)
	}
	// Output:
	// [[1, x], [y, y*x]] has rank 1
	// [[1, x], [y, x*y]] has rank 2
}

func ExampleLinearize() {
	l, err := freefield.Linearize(context.Background(), field.Rationals{}, freefield.MustParse("x*(1 + y)^-1"), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(l)
	// Output:
	// 1,  -x,  0
	// 0, y+1, -1
	// 0,   0,  1
}

func ExampleHigman() {
	a, err := freefield.ParseMatrix("[[1, x], [y, z + x*y]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	linear, err := freefield.Higman(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(linear.Space)
	// Output:
	// 1,  x, 0
	// y,  z, x
	// 0, -y, 1
}

func ExampleCompress() {
	a, err := freefield.ParseMatrix("[[x, y^-1]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(freefield.Compress(a, 1))
	// Output: [[u[1,1]*(x*v[1,1] + y^-1*v[2,1])]] <nil>
}

// The two paths to the corner, x·y and its negative, cancel.
func ExampleInverseEntry() {
	a, err := freefield.ParseMatrix("[[1, x, x*y], [0, 1, y], [0, 0, 1]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := freefield.InverseEntry(context.Background(), a, 0, 2, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Zero)
	// Output: true
}

func ExampleFactor() {
	a, err := matio.Parse("[[x, y, z], [y, 0, 0], [z, 0, 0]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	factors, err := freefield.Factor(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v\ntimes\n%v\n", factors.Left, factors.Right)
	// Output:
	// 1, x
	// 0, y
	// 0, z
	// times
	// 0, y, z
	// 1, 0, 0
}
