package matio_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
)

// A matrix can be pasted from another system, and written out again.
func Example() {
	a, err := matio.Parse("{{x, 2 y}, {0.5, x - y + 1}}", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	if err := matio.WriteText(os.Stdout, a); err != nil {
		log.Fatal(err)
	}
	// Output:
	// #edmonds:shape 2 2
	// #edmonds:variables x y
	// x, 2*y
	// 1/2, x - y + 1
}

// The mixed reading trusts the integers, and takes measured values for unknowns.
func ExampleRead() {
	file := strings.NewReader(`%%MatrixMarket matrix coordinate real general
2 2 3
1 1 1.0
1 2 9.81
2 2 -0.3
`)
	a, err := matio.Read(file, field.Rationals{}, &matio.Options{Entries: matio.Mixed})
	if err != nil {
		log.Fatal(err)
	}
	if err := matio.WriteText(os.Stdout, a); err != nil {
		log.Fatal(err)
	}
	// Output:
	// #edmonds:shape 2 2
	// #edmonds:variables x1 x2
	// 1, x1
	// 0, x2
}

func ExampleParseError() {
	_, err := matio.Parse("1, x\ny, y*x", field.Rationals{})
	fmt.Println(err)
	var at *matio.ParseError
	if errors.As(err, &at) {
		fmt.Println(at.Line, at.Column, errors.Is(err, matio.ErrNonlinear))
	}
	// Output:
	// matio: line 2, column 4: "y*x" is not linear in the variables
	// 2 4 true
}

// Elements of an extension field stand between < and >.
func ExampleWriteText() {
	f, err := field.NewGalois(2, 2)
	if err != nil {
		log.Fatal(err)
	}
	a, err := matio.Parse("<t>^2 * x, 3y", f)
	if err != nil {
		log.Fatal(err)
	}
	if err := matio.WriteText(os.Stdout, a); err != nil {
		log.Fatal(err)
	}
	// Output:
	// #edmonds:field GF(2^2)
	// #edmonds:shape 1 2
	// #edmonds:variables x y
	// <t+1>*x, y
}

func ExampleWriteMarket() {
	a, err := matio.Parse("[2 -1/4; -1/4 0]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	if err := matio.WriteMarket(os.Stdout, a, &matio.MarketOptions{Triangle: true}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// %%MatrixMarket matrix coordinate real symmetric
	// 2 2 2
	// 1 1 2
	// 2 1 -0.25
}

// A pasted program may state its field. Reading it over another is an error that
// names the right one.
func ExampleFieldError() {
	const text = "A = matrix(GF(7), 2, 2, [1, 8, 0, -1], sparse=True)"
	_, err := matio.Parse(text, field.Rationals{})
	stated, ok := errors.AsType[*matio.FieldError](err)
	if !ok {
		log.Fatal(err)
	}
	name, err := field.ParseName(stated.Stated)
	if err != nil {
		log.Fatal(err)
	}
	a, err := matio.Parse(text, name.Finite())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Field())
	fmt.Println(a)
	// Output:
	// GF(7)
	// 1, 1
	// 0, 6
}

// A table may have labels, and decimals that were fractions before they were printed.
func ExampleOptions() {
	file := strings.NewReader(`,flow,heat
mass,0.33333333,0.3
energy,1,0.9
`)
	a, err := matio.Read(file, field.Rationals{}, &matio.Options{
		Fractions: true,
		Labels:    func(rows, cols []string) { fmt.Println(rows, cols) },
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a)
	// Output:
	// [mass energy] [flow heat]
	// 1/3, 3/10
	//   1, 9/10
}

func ExampleWriteSMS() {
	a, err := matio.Parse("[[0, 5], [-1, 0]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	if err := matio.WriteSMS(os.Stdout, a); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 2 2 M
	// 1 2 5
	// 2 1 -1
	// 0 0 0
}
