package field_test

import (
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/edmonds/edmonds/field"
)

// harmonic returns 1 + 1/2 + 1/3 in any field that has those numbers.
func harmonic[E any](f field.Field[E]) string {
	sum := f.Zero()
	for n := int64(1); n <= 3; n++ {
		sum = f.Add(sum, f.Inv(field.FromInt(f, n)))
	}
	return f.Format(sum)
}

// Code written against Field runs over every field.
func Example() {
	gf7, err := field.NewPrime(7)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(harmonic(field.Rationals{}))
	fmt.Println(harmonic(gf7))
	// Output:
	// 11/6
	// 3
}

func ExampleNewPrime() {
	f, err := field.NewPrime(7)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f, f.Mul(3, 4), f.Inv(3), field.FromInt(f, -1))

	_, err = field.NewPrime(91)
	fmt.Println(err)
	// Output:
	// GF(7) 5 5 6
	// field: not a prime: 91
}

func ExampleNewGalois() {
	f, err := field.NewGalois(2, 8)
	if err != nil {
		log.Fatal(err)
	}
	// In characteristic 2 the bits of an element are its coefficients.
	fmt.Println(f.Format(0b1011))
	fmt.Printf("%#x\n", f.Mul(0x57, 0x83))
	// Output:
	// t^3+t+1
	// 0xc1
}

func ExampleRationals_Parse() {
	var q field.Rationals
	tenth, err := q.Parse("0.1")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(q.Format(q.Add(tenth, big.NewRat(1, 5))))
	// Output: 3/10
}

// The Gaussian rationals Q(i) are Q[t]/(t² + 1).
func ExampleNewExtension() {
	modulus := []*big.Rat{big.NewRat(1, 1), big.NewRat(0, 1), big.NewRat(1, 1)}
	f, err := field.NewExtension(field.Rationals{}, modulus)
	if err != nil {
		log.Fatal(err)
	}
	i := f.Generator()
	fmt.Println(f)
	fmt.Println(f.Format(f.Mul(i, i)))
	fmt.Println(f.Format(f.Inv(f.Add(f.One(), i))))
	// Output:
	// Q[t]/(t^2+1)
	// -1
	// -1/2*t+1/2
}

// adjoinRoot returns base(√n).
func adjoinRoot[E any](base field.Field[E], n int64) (*field.Extension[E], error) {
	return field.NewExtension(base, []E{field.FromInt(base, -n), base.Zero(), base.One()})
}

// Q(√2) can be extended by √3, but it already holds √8.
func ExampleNewExtension_tower() {
	base, err := adjoinRoot(field.Rationals{}, 2)
	if err != nil {
		log.Fatal(err)
	}
	f, err := adjoinRoot(base, 3)
	if err != nil {
		log.Fatal(err)
	}
	sum := f.Add(f.Embed(base.Generator()), f.Generator())
	fmt.Println(f)
	fmt.Println(f.Format(f.Mul(sum, sum)))

	_, err = adjoinRoot(base, 8)
	fmt.Println(errors.Is(err, field.ErrReducible))
	// Output:
	// Q[t]/(t^2-2)[u]/(u^2-3)
	// 2*t*u+5
	// true
}
