package symbolic_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/symbolic"
)

func Example() {
	a, err := symbolic.Parse("[[1, x], [y, x*y]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := symbolic.Rank(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Rank, result.Exact, symbolic.Verify(a, result))
	// Output: 1 true <nil>
}

// The identities of the trigonometric functions are known. Other functions are
// symbols, and the result says so.
func ExampleRank_functions() {
	for _, text := range []string{
		"[[cos(t), cos(t - 2*pi/3), cos(t + 2*pi/3)], [sin(t), sin(t - 2*pi/3), sin(t + 2*pi/3)], [1, 0, -1]]",
		"[[sin(2*q), sqrt(2)*sin(q)], [sqrt(6)*cos(q), sqrt(3)]]",
		"[[x(t), 1], [x(t)^2, x(t)]]",
		"[[1/(cosh(x)^2 - sinh(x)^2 - 1)]]",
	} {
		a, err := symbolic.Parse(text, field.Rationals{})
		if err != nil {
			log.Fatal(err)
		}
		if result, err := symbolic.Rank(context.Background(), a, nil); err != nil {
			fmt.Println(err)
		} else {
			fmt.Println(result)
		}
	}
	// Output:
	// rank 2 (proved: kernel)
	// rank 1 (proved: kernel)
	// rank 1 (proved: kernel; assuming that x(t) is an independent symbol)
	// symbolic: the entry in row 1, column 1 divides by zero, in 1/(cosh(x)^2 - sinh(x)^2 - 1)
}

// Squaring is additive in characteristic 2, so the rank depends on the field.
func ExampleNewMatrix() {
	x, y := symbolic.Var("x"), symbolic.Var("y")
	rows := [][]*symbolic.Formula{
		{x.Add(y), x.Pow(2).Add(y.Pow(2))},
		{symbolic.Int(1), x.Add(y)},
	}
	for _, p := range []uint64{2, 3} {
		f, err := field.NewPrime(p)
		if err != nil {
			log.Fatal(err)
		}
		a, err := symbolic.NewMatrix(f, rows)
		if err != nil {
			log.Fatal(err)
		}
		result, err := symbolic.Rank(context.Background(), a, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(a, "has rank", result.Rank, "over", f)
	}
	// Output:
	// [[x + y, x^2 + y^2], [1, x + y]] has rank 1 over GF(2)
	// [[x + y, x^2 + y^2], [1, x + y]] has rank 2 over GF(3)
}

// Only two of these three polynomials are algebraically independent.
func ExampleJacobian() {
	a, err := symbolic.Jacobian(field.Rationals{}, []*symbolic.Formula{
		symbolic.MustParse("x + y + z"),
		symbolic.MustParse("x*y + y*z + z*x"),
		symbolic.MustParse("x^2 + y^2 + z^2"),
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := symbolic.Rank(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Rank, result.Rows)
	// Output: 2 [0 1]
}

func ExampleExplain() {
	a, err := symbolic.Parse(`
		a  1    0    0
		0  1    x    0
		0  y    x*y  0
		0  0    0    b`, field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	structure, err := symbolic.Explain(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(structure)
	// Output:
	// rank 3 (proved: kernel)
	// dependent rows [1 2], minimally [1 2]
	// dependent columns [0 1 2], minimally [0 1 2]
	// singular block 3×3 of rank 2
	// well-determined block 1×1 of rank 1
}

// The ratios x/y, y/z and x/z do not change when all three are scaled alike.
func ExampleKernel() {
	ratios := []*symbolic.Formula{symbolic.MustParse("x/y"), symbolic.MustParse("y/z"), symbolic.MustParse("x/z")}
	a, err := symbolic.Jacobian(field.Rationals{}, ratios, []string{"x", "y", "z"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(symbolic.Kernel(context.Background(), a, nil))
	// Output: [[x], [y], [z]] <nil>
}

func ExampleSave() {
	q := field.Rationals{}
	a, err := symbolic.Parse("[[exp(x), exp(x + y)], [exp(-y), 1]]", q)
	if err != nil {
		log.Fatal(err)
	}
	result, err := symbolic.Rank(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := symbolic.Save(&file, result); err != nil {
		log.Fatal(err)
	}
	loaded, err := symbolic.Load(&file, q)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(loaded, loaded.Witness.Symbols, symbolic.Verify(a, loaded))
	// Output: rank 1 (proved: kernel) [x y exp(x) exp(y)] <nil>
}
