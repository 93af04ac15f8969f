package pencil_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

// A capacitor joins two nodes, and each has a resistor to ground. Both equations
// have derivatives, so the pattern promises two degrees of freedom. There is one.
func Example() {
	a, err := pencil.Parse(`
		C*s + 1/R1,  -C*s
		-C*s,        C*s + 1/R2`, field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pencil.Compute(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result)
	// Output:
	// index 1, degrees of freedom 1 (proved)
	// degrees of minors: 1 1
	// blocks at infinity: 1
	// the pattern estimates: 1 2, and so index 0
	// terms cancel in equations: 0 1
}

// One equation repeats the other, and there are three unknowns.
func ExampleCompute_singular() {
	a, err := pencil.Parse("[[s, -1, 0], [2*s, -2, 0]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pencil.Compute(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Regular, result.Degrees, result.Left, result.Right)
	// Output: false [1] [0] [0 1]
}

// A skew-symmetric matrix of odd size is singular only because its entries
// commute. No combination of rows shows that, so the bounds do not meet.
func ExampleResult_DegreesExact() {
	a, err := pencil.Parse("[[1, a*s, b*s], [-a*s, 1, c*s], [-b*s, -c*s, 1]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pencil.Compute(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Degrees, result.Upper, result.DegreesExact(), result.ErrorBound < 1e-19)
	// Output: [1 2 2] [1 2 3] false true
}

// A mass whose position is prescribed: x′ = v, v′ = λ and x = f.
func ExampleDescriptor() {
	q := field.Rationals{}
	e := matrix.FromInts(q, [][]int64{{1, 0, 0}, {0, 1, 0}, {0, 0, 0}})
	a := matrix.FromInts(q, [][]int64{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}})
	system, err := pencil.Descriptor(e, a)
	if err != nil {
		log.Fatal(err)
	}
	result, err := pencil.Compute(context.Background(), system, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("index", result.Index, "fault:", pencil.Verify(system, result))
	// Output: index 3 fault: <nil>
}

// As exact numbers the rows of E are equal. As four measurements they are not.
func ExampleReadDescriptor() {
	for _, entries := range []matio.Entries{matio.Constant, matio.Mixed} {
		e, a := strings.NewReader("0.5 1.5\n0.5 1.5"), strings.NewReader("1 0\n0 1")
		opts := &pencil.ReadOptions{Options: matio.Options{Entries: entries}}
		system, err := pencil.ReadDescriptor(e, a, field.Rationals{}, opts)
		if err != nil {
			log.Fatal(err)
		}
		result, err := pencil.Compute(context.Background(), system, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(entries, "reading: index", result.Index)
	}
	// Output:
	// constant reading: index 1
	// mixed reading: index 0
}

// A voltage source holds a capacitor: C·v′ − i = 0 and v = f. So i needs f′.
func ExampleReduce() {
	a, err := pencil.Parse("[[C*s, -1], [1, 0]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	reduction, err := pencil.Reduce(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(reduction)
	fmt.Println(reduction.System)
	fmt.Println("fault:", pencil.VerifyReduction(a, reduction))
	// Output:
	// 1 of 2 equations change
	// new[0] = (1)·old[0] + (-C*s)·old[1]
	// 0, -1
	// 1,  0
	// fault: <nil>
}
