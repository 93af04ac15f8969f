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
