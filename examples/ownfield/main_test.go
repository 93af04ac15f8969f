package main

import (
	"testing"

	"github.com/edmonds/edmonds/field/fieldtest"
)

func TestLaws(t *testing.T) { fieldtest.Check(t, mersenne{}) }

func Example() {
	main()
	// Output:
	// nc-rank over GF(2^127-1): 1
	// kernel: span{(1, 170141183460469231713240559642174554111)}
	// verified: true
}
